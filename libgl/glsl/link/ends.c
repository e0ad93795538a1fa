/* This file lists the inputs of a program's first stage and the outputs of its last (OpenGL 4.6,
 * section 7.3.1.1). */
#include "glsl/link/link.h"
#include "glsl/location.h"

struct end_listing {
    struct linker *linker;
    struct glsl_resource_list *list;
    struct glsl_resource shared; /* what all parts of the variable have in common */
    bool is_attribute;
};

/* An attribute has a location for each column, however wide. */
static uint32_t locations_of(const struct end_listing *listing, const struct glsl_type *type)
{
    const struct glsl_type *element = type_without_arrays(type);
    return listing->is_attribute ? type->size / element->size * element->columns
                                 : varying_location_count(type);
}

static int32_t step_location(int32_t location, uint32_t count)
{
    return location < 0 ? location : (int32_t)MIN((uint64_t)location + count, INT32_MAX);
}

/* With `per_vertex`, the type is an array whose elements all have the same location. */
static void list_parts(struct end_listing *listing, const char *name, const struct glsl_type *type,
                       int32_t location, bool per_vertex)
{
    struct phase *phase = &listing->linker->phase;
    const struct glsl_type *element = type_without_array(type);
    uint32_t stride = per_vertex ? 0 : locations_of(listing, element);
    if (type_is_basic(element)) {
        struct glsl_resource resource = listing->shared;
        resource.name = name;
        resource.type = element;
        resource.length = type_is_array(type) ? type->length : 0;
        resource.location = location;
        resource.location_stride = stride;
        LIST_ADD(phase, *listing->list, resource);
        return;
    }
    for (uint32_t i = 0; i < type->length; i++) {
        if (type_is_array(type)) {
            list_parts(listing, link_part_name(phase, name, type, i), element, location, false);
            location = step_location(location, stride);
        } else {
            list_parts(listing, link_part_name(phase, name, type, i), type->fields[i].type, location, false);
            location = step_location(location, locations_of(listing, type->fields[i].type));
        }
    }
}

/* Only attributes and colours get a location that the shader has not given them. */
static int32_t visible_location(const struct global *global)
{
    const struct variable *variable = &global->variable;
    if (variable->builtin)
        return -1;
    if (global->role == ROLE_VARYING)
        return variable->layout.given & LAYOUT_LOCATION ? (int32_t)variable->layout.location : -1;
    return global->role == ROLE_ATTRIBUTE ? global->place - ATTRIBUTE_GENERIC : global->place;
}

static void list_global(struct linker *linker, const struct linked_stage *stage, const struct global *global)
{
    const struct variable *variable = &global->variable;
    struct end_listing listing = {
        .linker = linker,
        .list = variable->storage == STORAGE_INPUT ? &linker->program->inputs : &linker->program->outputs,
        .shared = {.stages = BIT(stage->stage),
                   .second_source = global->second_source,
                   .per_patch = variable->qualifiers & QUALIFIER_PATCH,
                   .component = variable->layout.component},
        .is_attribute = global->role == ROLE_ATTRIBUTE,
    };
    const struct glsl_type *type = variable->type;
    if (type_is_unsized(type))
        type = type_array(&linker->phase, type->element, global->size / type->element->size);
    const char *name = variable->name;
    bool per_vertex = variable_is_per_vertex(variable, stage->stage);
    if (variable->block) {
        /* An array of blocks is listed as if it were one. */
        for (int i = 0; i < variable->block_arrays + per_vertex; i++)
            type = type->element;
        name = variable->anonymous ? strchr(name, '.') + 1 : name;
        per_vertex = false;
    }
    list_parts(&listing, name, type, visible_location(global), per_vertex);
}

static bool is_listed(const struct global *global)
{
    const struct variable *variable = &global->variable;
    if (variable_is_block(variable))
        return false;
    if (global->role == ROLE_FRAG_DATA && !variable->builtin)
        return global->place != NO_PLACE;
    if (variable->storage == STORAGE_OUTPUT)
        return variable->assigned || global->captured;
    return global->active_stages;
}

void link_list_end(struct linker *linker, const struct linked_stage *stage, enum storage_class storage)
{
    for (size_t i = 0; i < stage->globals.count && !linker->phase.error_count; i++) {
        const struct global *global = stage->globals.items[i];
        if (global->variable.storage == storage && is_listed(global))
            list_global(linker, stage, global);
    }
}
