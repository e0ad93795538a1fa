/* This file lists uniform and storage blocks with their members (OpenGL 4.6, sections 7.3.1.1, 7.6.2
 * and 7.8). */
#include "glsl/link/link.h"

/* This is the state of a walk over the members of a block. */
struct member_walk {
    struct linker *linker;
    struct glsl_resource_list *resources;
    struct glsl_member common; /* what all parts of the member in hand have alike */
    uint8_t stages;
};

/* Lists a scalar, a vector, a matrix, or an array of one of those. */
static void list_basic(struct member_walk *walk, const char *name, const struct glsl_type *whole,
                       const struct glsl_placement *placement, uint32_t offset)
{
    const struct glsl_type *type = type_without_array(whole);
    const struct glsl_placement *matrix = type_is_array(whole) ? placement->parts : placement;
    struct glsl_member *member = PHASE_NEW(&walk->linker->phase, struct glsl_member);
    *member = walk->common;
    member->offset = offset;
    member->array_stride = type_is_array(whole) ? placement->stride : 0;
    if (type_is_matrix(type)) {
        member->row_major = matrix->parts->stride > matrix->stride;
        member->matrix_stride = MAX(matrix->parts->stride, matrix->stride);
    }
    LIST_ADD(&walk->linker->phase, *walk->resources,
             (struct glsl_resource){.name = name,
                                    .type = type,
                                    .length = whole->length,
                                    .location = -1,
                                    .stages = walk->stages,
                                    .unsized = type_is_unsized(whole),
                                    .member = member});
}

static void list_parts(struct member_walk *walk, const char *name, const struct glsl_type *type,
                       const struct glsl_placement *placement, uint32_t offset)
{
    if (type_is_basic(type_without_array(type))) {
        list_basic(walk, name, type, placement, offset);
        return;
    }
    for (uint32_t i = 0; i < type->length; i++) {
        const struct glsl_placement *part = &placement->parts[type->fields ? i : 0];
        list_parts(walk, link_part_name(&walk->linker->phase, name, type, i), type_part(type, i), part,
                   offset + (type->fields ? part->offset : i * placement->stride));
    }
}

/* An unsized array at the end of a uniform block is as long as its highest index needs. */
static uint32_t implicit_length(const struct variable *block, const struct glsl_field *field)
{
    return block->storage == STORAGE_UNIFORM && type_is_unsized(field->type) ? MAX(block->inner_extent, 1)
                                                                             : 0;
}

static uint64_t block_words(const struct variable *block)
{
    const struct glsl_type *type = type_without_arrays(block->type);
    uint32_t last = type->length - 1, length = implicit_length(block, &type->fields[last]);
    return block->placement->size + (uint64_t)(MAX(length, 1) - 1) * block->placement->parts[last].stride;
}

/* A storage block lists only the first element of a member that is an array of structs or of arrays. */
static void list_members(struct member_walk *walk, const struct variable *block)
{
    struct phase *phase = &walk->linker->phase;
    const struct glsl_type *type = type_without_arrays(block->type);
    for (uint32_t i = 0; i < type->length; i++) {
        const struct glsl_field *field = &type->fields[i];
        const struct glsl_placement *placement = &block->placement->parts[i];
        const char *name = block->anonymous ? field->name : link_part_name(phase, type->name, type, i);
        bool is_abridged = block->storage == STORAGE_BUFFER && type_is_array(field->type) &&
                           !type_is_basic(field->type->element);
        walk->common.top_level_length = is_abridged ? field->type->length : 1;
        walk->common.top_level_stride = is_abridged ? placement->stride : 0;
        if (is_abridged)
            list_parts(walk, link_part_name(phase, name, field->type, 0), field->type->element,
                       placement->parts, placement->offset);
        else if (implicit_length(block, field))
            list_parts(walk, name, type_array(phase, field->type->element, implicit_length(block, field)),
                       placement, placement->offset);
        else
            list_parts(walk, name, field->type, placement, placement->offset);
    }
}

static bool names_match(const void *value, const void *wanted)
{
    return strcmp(value, wanted) == 0;
}

/* Without an instance name, members are named like any uniform, and no other stage may use those names. */
static void claim_member_names(struct linker *linker, const struct variable *block)
{
    const struct glsl_type *type = block->type;
    for (const struct glsl_field *field = type->fields; field < type->fields + type->length; field++) {
        uint64_t key = hash_bytes(field->name, strlen(field->name)) + block->storage;
        LINK_CHECK((block->storage != STORAGE_UNIFORM || !link_find_uniform(linker, field->name)) &&
                       !hash_find_match(&linker->member_names, key, names_match, field->name),
                   "`%s' is declared both in block `%s' and outside it", field->name, type->name);
        phase_insert(&linker->phase, &linker->member_names, key, (char *)field->name);
    }
}

/* Returns the name of one block of an array, which may have several dimensions. */
static const char *element_name(struct phase *phase, const struct glsl_type *type, uint32_t element)
{
    const char *name = type_without_arrays(type)->name;
    for (; type_is_array(type); type = type->element)
        name = link_part_name(phase, name, type, element / type_block_count(type->element) % type->length);
    return name;
}

/* Of an array that has only constant indices, a stage references just the blocks that it names. */
static unsigned referencing_stages(const struct global *global, uint32_t block)
{
    const struct glsl_type *type = global->variable.type;
    if (!type_is_array(type) || global->used_whole)
        return global->active_stages;
    unsigned referencing = 0;
    FOR_EACH_BIT(stage, global->active_stages)
        if (global->indexed_blocks[stage] & BIT(block / type_block_count(type->element)))
            referencing |= BIT(stage);
    return referencing;
}

static void add_blocks(struct linker *linker, struct global *global, enum block_kind kind)
{
    struct glsl_program *program = linker->program;
    const struct variable *variable = &global->variable;
    struct glsl_block_list *blocks = glsl_blocks_of_kind(program, kind);
    struct member_walk walk = {linker,
                               kind == BLOCK_OF_STORAGE ? &program->buffer_variables : &program->uniforms,
                               .common.block = blocks->count, .stages = global->active_stages};
    list_members(&walk, variable);

    FOR_EACH_BIT(stage, global->active_stages)
        global->first_block[stage] = program->stages[stage]->block_count;
    for (uint32_t i = 0; i < type_block_count(variable->type); i++) {
        FOR_EACH_BIT(stage, global->active_stages) {
            struct glsl_stage *user = program->stages[stage];
            user->blocks[user->block_count++] =
                (struct glsl_block_use){blocks->count, kind, global->writing_stages & BIT(stage)};
        }
        LIST_ADD(&linker->phase, *blocks,
                 (struct glsl_block){
                     .name = element_name(&linker->phase, variable->type, i),
                     .element = i,
                     .size = block_words(variable),
                     .stages = referencing_stages(global, i),
                     .binding = variable->layout.given & LAYOUT_BINDING ? variable->layout.binding + i : 0,
                 });
    }
}

static const struct block_rules {
    const char *name;
    enum storage_class storage;
    uint32_t most_in_stage, most_words;
} block_rules[] = {
    [BLOCK_OF_UNIFORMS] = {"uniform", STORAGE_UNIFORM, GLSL_MAX_UNIFORM_BLOCKS, GLSL_MAX_BLOCK_WORDS},
    [BLOCK_OF_STORAGE] = {"storage", STORAGE_BUFFER, GLSL_MAX_STORAGE_BLOCKS, GLSL_MAX_STORAGE_WORDS},
};

static void link_kind(struct linker *linker, enum block_kind kind)
{
    const struct block_rules *rules = &block_rules[kind];
    uint64_t counts[STAGE_COUNT] = {0};
    for (size_t i = 0; i < linker->globals.count; i++) {
        struct global *global = linker->globals.items[i];
        const struct variable *variable = &global->variable;
        if (variable->storage != rules->storage || !variable_is_block(variable))
            continue;
        if (variable->anonymous)
            claim_member_names(linker, variable);
        /* Only a packed block needs to be used to be active. */
        unsigned stages = variable->layout.given & LAYOUT_PACKED ? global->active_stages : global->stages;
        bool fits = block_words(variable) <= rules->most_words;
        LINK_CHECK(fits || !stages, "limit exceeded: more than %u components in %s block `%s'",
                   rules->most_words, rules->name, type_without_arrays(variable->type)->name);
        FOR_EACH_BIT(stage, stages) {
            counts[stage] += type_block_count(variable->type);
            fits &= counts[stage] <= rules->most_in_stage;
        }
        if (stages && fits)
            add_blocks(linker, global, kind);
    }
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        LINK_LIMIT(counts[i], rules->most_in_stage, "%s blocks in the %s shader", rules->name, stage_name(i));
}

void link_blocks(struct linker *linker)
{
    link_kind(linker, BLOCK_OF_UNIFORMS);
    link_kind(linker, BLOCK_OF_STORAGE);
    link_counters(linker);
}
