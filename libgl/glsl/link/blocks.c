/* This file lays out uniform blocks. Every packing is treated as std140 (OpenGL ES 3.0, section 2.12.6.4). */
#include "glsl/link/link.h"

enum { VEC4_WORDS = 4 };

/* This is the state of a walk over the members of a block, in their order. */
struct layout_walk {
    struct linker *linker;
    uint32_t *offsets; /* of the next word of the block's value */
    uint32_t end;      /* of all that has been placed */
    bool row_major;
};

/* A matrix lies as an array of its columns, or of its rows. */
static uint32_t alignment_of(const struct glsl_type *type, bool row_major)
{
    if (type_is_array(type))
        return MAX(alignment_of(type->element, row_major), VEC4_WORDS);
    if (!type_is_basic(type)) {
        uint32_t alignment = VEC4_WORDS;
        for (uint32_t i = 0; type_contains_64bit(type) && i < type->length; i++) {
            uint32_t own = alignment_of(type->fields[i].type, row_major);
            alignment = MAX(alignment, own);
        }
        return alignment;
    }
    unsigned components = type_is_matrix(type) && row_major ? type->columns : type->rows;
    uint32_t alignment = (components == 3 ? 4 : components) * base_words(type->base);
    return type_is_matrix(type) ? MAX(alignment, VEC4_WORDS) : alignment;
}

/* Places a scalar, a vector, a matrix, or an array of one of those. */
static void place_uniform(struct layout_walk *walk, const char *name, const struct glsl_type *whole)
{
    struct linker *linker = walk->linker;
    const struct glsl_type *type = type_without_array(whole);
    bool matrix = type_is_matrix(type), padded = matrix || type_is_array(whole);
    bool row_major = matrix && walk->row_major;
    uint32_t stride = alignment_of(whole, row_major), width = base_words(type->base);
    uint32_t size = padded ? stride * (row_major ? type->rows : type->columns) : type->size;
    walk->end = align_up(walk->end, stride);

    struct glsl_member *member = PHASE_NEW(&linker->phase, struct glsl_member);
    *member = (struct glsl_member){
        .block = linker->program->blocks.count,
        .offset = walk->end,
        .array_stride = type_is_array(whole) ? size : 0,
        .matrix_stride = matrix ? stride : 0,
        .row_major = row_major,
    };
    LIST_ADD(&linker->phase, linker->program->uniforms,
             (struct glsl_resource){
                 .name = name, .type = type, .length = whole->length, .location = -1, .member = member});

    for (uint32_t element = 0; element < MAX(whole->length, 1); element++) {
        for (unsigned column = 0; column < type->columns; column++)
            for (unsigned word = 0; word < type->rows * width; word++)
                *walk->offsets++ =
                    walk->end + (row_major ? word / width * stride + column * width + word % width
                                           : column * stride + word);
        walk->end += size;
    }
}

static void place(struct layout_walk *walk, const char *name, const struct glsl_type *type)
{
    struct phase *phase = &walk->linker->phase;
    if (type_is_basic(type_without_array(type))) {
        place_uniform(walk, name, type);
        return;
    }
    uint32_t alignment = alignment_of(type, walk->row_major);
    walk->end = align_up(walk->end, alignment);
    for (uint32_t i = 0; i < type->length; i++) {
        if (type_is_array(type))
            place(walk, phase_format(phase, "%s[%u]", name, i), type->element);
        else
            place(walk, phase_format(phase, "%s.%s", name, type->fields[i].name), type->fields[i].type);
    }
    walk->end = align_up(walk->end, alignment);
}

/* Lists the members as uniforms, fills in the global's offsets, and returns the size of one block. */
static uint32_t lay_out(struct linker *linker, struct global *global)
{
    const struct glsl_type *type = type_without_array(global->variable.type);
    uint32_t *offsets = PHASE_ARRAY(&linker->phase, uint32_t, type->size);
    struct layout_walk walk = {.linker = linker, .offsets = offsets};
    for (const struct glsl_field *field = type->fields; field < type->fields + type->length; field++) {
        walk.row_major = field->row_major;
        place(&walk,
              global->variable.anonymous ? field->name
                                         : phase_format(&linker->phase, "%s.%s", type->name, field->name),
              field->type);
    }
    uint32_t size = align_up(walk.end, VEC4_WORDS);
    LINK_LIMIT(size, GLSL_MAX_BLOCK_WORDS, "components in uniform block `%s'", type->name);
    global->offsets = offsets;
    return size;
}

static bool names_match(const void *value, const void *wanted)
{
    return strcmp(value, wanted) == 0;
}

/* Without an instance name, members are named like any uniform, and no other stage may use those names. */
static void claim_member_names(struct linker *linker, const struct glsl_type *type)
{
    for (const struct glsl_field *field = type->fields; field < type->fields + type->length; field++) {
        uint64_t key = hash_bytes(field->name, strlen(field->name));
        LINK_CHECK(!link_find_uniform(linker, field->name) &&
                       !hash_find_match(&linker->member_names, key, names_match, field->name),
                   "uniform `%s' is declared both in block `%s' and outside it", field->name, type->name);
        phase_insert(&linker->phase, &linker->member_names, key, (char *)field->name);
    }
}

static void add_blocks(struct linker *linker, struct global *global, unsigned stages)
{
    struct glsl_program *program = linker->program;
    const struct glsl_type *whole = global->variable.type, *type = type_without_array(whole);
    struct glsl_block block = {.stages = stages};
    size_t first_member = program->uniforms.count;
    block.size = lay_out(linker, global);
    for (size_t i = first_member; i < program->uniforms.count; i++)
        program->uniforms.items[i].stages = global->active_stages;
    FOR_EACH_BIT(stage, global->active_stages)
        global->first_block[stage] = program->stages[stage]->block_count;
    for (uint32_t i = 0; i < whole->size / type->size; i++) {
        block.name =
            type_is_array(whole) ? phase_format(&linker->phase, "%s[%u]", type->name, i) : type->name;
        block.element = i;
        block.binding =
            global->variable.layout.given & LAYOUT_BINDING ? global->variable.layout.binding + i : 0;
        FOR_EACH_BIT(stage, global->active_stages) {
            struct glsl_stage *reader = program->stages[stage];
            reader->blocks[reader->block_count++] = program->blocks.count;
        }
        LIST_ADD(&linker->phase, program->blocks, block);
    }
}

void link_blocks(struct linker *linker)
{
    uint64_t counts[STAGE_COUNT] = {0};
    for (size_t i = 0; i < linker->globals.count; i++) {
        struct global *global = linker->globals.items[i];
        const struct variable *variable = &global->variable;
        if (!variable_is_uniform_block(variable))
            continue;
        if (variable->anonymous)
            claim_member_names(linker, variable->type);
        /* Only a packed block needs to be used to be active. */
        unsigned stages = variable->layout.given & LAYOUT_PACKED ? global->active_stages : global->stages;
        bool fits = true;
        FOR_EACH_BIT(stage, stages) {
            counts[stage] += type_is_array(variable->type) ? variable->type->length : 1;
            fits &= counts[stage] <= GLSL_MAX_UNIFORM_BLOCKS;
        }
        if (stages && fits)
            add_blocks(linker, global, stages);
    }
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        LINK_LIMIT(counts[i], GLSL_MAX_UNIFORM_BLOCKS, "uniform blocks in the %s shader", stage_name(i));
}
