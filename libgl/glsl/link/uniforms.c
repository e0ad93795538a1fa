/*
 * This file gives uniforms their storage, names and locations, and lists the samplers and images among them
 * (OpenGL 2.1, section 2.15.3).
 */
#include "glsl/link/link.h"

static bool is_active_uniform(const struct global *global)
{
    return global->variable.storage == STORAGE_UNIFORM && global->active_stages &&
           !variable_is_block(&global->variable) && !variable_is_counter(&global->variable);
}

static bool needs_table(const struct global *global)
{
    return global_is_constant(global) && global->variable.indexed && global->active_stages &&
           global->size > MAX_SELECTED_CONSTANT_WORDS;
}

/* The elements after the last one in use are not active. */
static void trim_array(struct global *global)
{
    const struct variable *variable = &global->variable;
    if (type_is_array(variable->type) && !global->used_whole && !variable->value && !variable->builtin)
        global->size = MAX(variable->extent, 1) * variable->type->element->size;
}

static void check_stage_limits(struct linker *linker, const struct linked_stage *stage)
{
    uint64_t components = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        if (is_active_uniform(global) && global->active_stages & BIT(stage->stage) &&
            !global->variable.builtin && !type_is_opaque(type_without_arrays(global->variable.type)))
            components += global->size;
    }
    const char *name = stage_name(stage->stage);
    LINK_LIMIT(components, GLSL_MAX_UNIFORM_COMPONENTS, "components of uniforms in the %s shader", name);
    LINK_LIMIT(stage->base.sampler_count, MAX_TEXTURE_IMAGES, "samplers in the %s shader", name);
    LINK_LIMIT(stage->base.shader.image_count, MAX_STAGE_IMAGES, "images in the %s shader", name);
}

static void lay_out_values(struct linker *linker)
{
    size_t words = 0;
    for (size_t i = 0; i < linker->globals.count; i++) {
        struct global *global = linker->globals.items[i];
        if (is_active_uniform(global))
            trim_array(global);
        if ((is_active_uniform(global) && !global->variable.builtin) || needs_table(global)) {
            global->place = (int32_t)words;
            words += global->size;
            phase_check_limit(&linker->phase, words, GLSL_MAX_VARIABLE_WORDS,
                              "components of uniforms and indexed constants");
        }
    }
    uint32_t *values = linker->program->values = PHASE_ARRAY(&linker->phase, uint32_t, words);
    for (size_t i = 0; i < linker->globals.count; i++) {
        const struct global *global = linker->globals.items[i];
        if (global->variable.value && global->place != NO_PLACE)
            memcpy(values + global->place, global->variable.value, global->size * sizeof(*values));
        uint32_t units =
            type_is_images(global->variable.type) ? GLSL_MAX_IMAGE_UNITS : GLSL_MAX_TEXTURE_UNITS;
        for (uint32_t j = 0;
             global->variable.layout.given & LAYOUT_BINDING && global->place != NO_PLACE && j < global->size;
             j++)
            values[global->place + j] = MIN(global->variable.layout.binding + j, units - 1);
    }
}

/* Samplers past the limit are only counted. */
static void add_sampler(const struct linker *linker, struct glsl_stage *stage, const struct glsl_type *type,
                        uint32_t word)
{
    unsigned index = stage->sampler_count++;
    if (index >= MAX_TEXTURE_IMAGES)
        return;
    stage->shader.samplers[index] =
        (struct shader_sampler){.target = type->target,
                                .shadow = type->shadow,
                                .gives_scalar = type->shadow && linker->version >= 130,
                                .unit = linker->program->values[word]};
    stage->shader.used_samplers |= BIT(index);
    stage->sampler_words[index] = word;
}

static void add_image(const struct linker *linker, struct glsl_stage *stage, const struct global *global,
                      const struct glsl_type *type, uint32_t word)
{
    unsigned index = stage->shader.image_count++;
    if (index >= MAX_STAGE_IMAGES)
        return;
    stage->shader.images[index] =
        (struct shader_image){.target = type->target,
                              .read_only = global->variable.qualifiers & QUALIFIER_READONLY,
                              .unit = linker->program->values[word]};
    stage->image_words[index] = word;
}

static struct glsl_resource resource_of(const char *name, const struct glsl_type *type, uint32_t word)
{
    return (struct glsl_resource){.name = name,
                                  .type = type_without_array(type),
                                  .length = type_is_array(type) ? type->length : 0,
                                  .word = word};
}

/* Lists a uniform, or each of its members and elements. `part` is the global or a part of it. */
static void add_resources(struct linker *linker, const struct global *global, struct glsl_resource part,
                          uint32_t *location)
{
    struct glsl_program *program = linker->program;
    const struct glsl_type *type = part.type;
    if (type->base < GLSL_STRUCT) {
        part.location = global->variable.builtin ? -1 : (int32_t)*location;
        *location += global->variable.builtin ? 0 : MAX(part.length, 1);
        part.stages = global->active_stages;
        LIST_ADD(&linker->phase, program->uniforms, part);
        for (uint32_t i = 0; type->base == GLSL_SAMPLER && i < MAX(part.length, 1); i++)
            FOR_EACH_BIT(stage, global->active_stages)
                add_sampler(linker, &linker->stages[stage]->base, type, part.word + i);
        for (uint32_t i = 0; type->base == GLSL_IMAGE && i < MAX(part.length, 1); i++)
            FOR_EACH_BIT(stage, global->active_stages)
                add_image(linker, &linker->stages[stage]->base, global, type, part.word + i);
        return;
    }
    for (uint32_t i = 0; i < MAX(part.length, 1); i++) {
        const char *prefix = part.length ? phase_format(&linker->phase, "%s[%u]", part.name, i) : part.name;
        uint32_t word = part.word + i * type->size;
        if (type_is_array(type))
            add_resources(linker, global, resource_of(prefix, type, word), location);
        for (uint32_t j = 0; type->fields && j < type->length; j++) {
            const struct glsl_field *field = &type->fields[j];
            const char *name = phase_format(&linker->phase, "%s.%s", prefix, field->name);
            add_resources(linker, global, resource_of(name, field->type, word + field->offset), location);
        }
    }
}

/* Returns 0 unless the global is a uniform with a location in its layout. */
static uint32_t end_of_chosen_locations(const struct global *global)
{
    const struct variable *variable = &global->variable;
    if (variable->storage != STORAGE_UNIFORM || !(variable->layout.given & LAYOUT_LOCATION))
        return 0;
    const struct glsl_type *type = variable->type;
    return variable->layout.location + (type_is_unsized(type)
                                            ? MAX(variable->extent, 1) * type_location_count(type->element)
                                            : type_location_count(type));
}

/* Such a uniform keeps all its locations, whether or not it is active. */
static void reserve_locations(struct linker *linker, const struct global *global)
{
    static const struct glsl_resource inactive;
    for (uint32_t i = global->variable.layout.location, end = end_of_chosen_locations(global); i < end; i++) {
        LINK_REQUIRE(!linker->program->locations[i], "uniform `%s' shares location %u with another",
                     global->variable.name, i);
        linker->program->locations[i] = &inactive;
    }
}

/* This is the state of a search for locations that no layout has given. It never goes back. */
struct free_locations {
    uint32_t end;  /* of all that are in use */
    uint32_t next; /* where the search for a gap goes on */
};

/* A uniform follows all others, and only takes a gap between those with layouts when there is no room left.
 */
static uint32_t take_locations(struct linker *linker, struct free_locations *vacant, const char *name,
                               uint32_t count)
{
    const struct glsl_program *program = linker->program;
    if ((uint64_t)vacant->end + count > GLSL_MAX_UNIFORM_LOCATIONS) {
        for (uint32_t run = 0; vacant->next < program->location_count;) {
            run = program->locations[vacant->next++] ? 0 : run + 1;
            if (run == count)
                return vacant->next - count;
        }
        phase_report(&linker->phase, NULL,
                     "uniform `%s' does not fit beside the others within the %u locations", name,
                     GLSL_MAX_UNIFORM_LOCATIONS);
    }
    vacant->end += count;
    return vacant->end - count;
}

/* Makes the table of locations longer, and keeps what it holds. */
static void grow_locations(struct linker *linker, uint32_t count)
{
    struct glsl_program *program = linker->program;
    const struct glsl_resource **locations = PHASE_ARRAY(&linker->phase, const struct glsl_resource *, count);
    for (uint32_t i = 0; i < program->location_count; i++)
        locations[i] = program->locations[i];
    program->locations = locations;
    program->location_count = count;
}

void link_uniforms(struct linker *linker)
{
    struct glsl_program *program = linker->program;
    lay_out_values(linker);
    struct free_locations vacant = {0};
    for (size_t i = 0; i < linker->globals.count; i++)
        vacant.end = MAX(vacant.end, end_of_chosen_locations(linker->globals.items[i]));
    grow_locations(linker, vacant.end);
    for (size_t i = 0; i < linker->globals.count; i++)
        reserve_locations(linker, linker->globals.items[i]);
    for (size_t i = 0; i < linker->globals.count; i++) {
        const struct global *global = linker->globals.items[i];
        if (!is_active_uniform(global))
            continue;
        const struct variable *variable = &global->variable;
        struct glsl_resource whole = resource_of(variable->name, variable->type, global->place);
        if (type_is_array(variable->type))
            whole.length =
                global->used_whole || !variable->builtin ? global->size / whole.type->size : variable->extent;
        uint32_t location = variable->layout.location;
        if (!(variable->layout.given & LAYOUT_LOCATION) && !variable->builtin)
            location = take_locations(linker, &vacant, variable->name,
                                      MAX(whole.length, 1) * type_location_count(whole.type));
        add_resources(linker, global, whole, &location);
    }
    link_blocks(linker);
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        if (linker->stages[i])
            check_stage_limits(linker, linker->stages[i]);

    grow_locations(linker, vacant.end);
    for (size_t i = 0; i < program->uniforms.count; i++) {
        const struct glsl_resource *uniform = &program->uniforms.items[i];
        for (uint32_t j = 0; uniform->location >= 0 && j < MAX(uniform->length, 1); j++)
            program->locations[uniform->location + j] = uniform;
    }
}
