/* This file gives the vertex stage's inputs their locations (OpenGL 2.1, section 2.15.3). */
#include "glsl/link/link.h"

static bool is_active_input(const struct global *global)
{
    return global->variable.storage == STORAGE_INPUT && global->active_stages;
}

/* Each column of each element takes a location, even if it has eight words. A count past the limit is cut
 * short. */
static unsigned location_count(const struct global *global)
{
    const struct glsl_type *element = type_without_arrays(global->variable.type);
    return MIN(global->size / element->size * element->columns, MAX_GENERIC_ATTRIBUTES + 1);
}

/* This returns a bit for each location that is taken. */
static unsigned place_attribute(struct linker *linker, struct global *global, unsigned location)
{
    unsigned count = location_count(global);
    global->place = ATTRIBUTE_GENERIC + location;
    LINK_REQUIRE_OR(0, location + count <= MAX_GENERIC_ATTRIBUTES,
                    "attribute `%s' does not fit within the %u locations", global->variable.name,
                    MAX_GENERIC_ATTRIBUTES);
    return (BIT(count) - 1) << location;
}

/* The widest go first, so that they find room. */
static void place_unbound_attributes(struct linker *linker, const struct linked_stage *stage, unsigned taken)
{
    for (unsigned count = MAX_GENERIC_ATTRIBUTES + 1; count; count--) {
        for (size_t i = 0; i < stage->globals.count; i++) {
            struct global *global = stage->globals.items[i];
            if (!is_active_input(global) || global->variable.builtin || global->place != NO_PLACE ||
                location_count(global) != count)
                continue;
            unsigned location = 0;
            while (taken >> location & (BIT(count) - 1))
                location++;
            taken |= place_attribute(linker, global, location);
        }
    }
}

/* No two attributes may be declared at one location, active or not (OpenGL ES 3.0, section 2.12.5). */
static void check_no_aliases(struct linker *linker, const struct linked_stage *stage)
{
    unsigned taken = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct variable *variable = &stage->globals.items[i]->variable;
        int location = variable->storage == STORAGE_INPUT
                           ? link_choice(&linker->request->attributes, variable).location
                           : NO_PLACE;
        if (location == NO_PLACE || location >= MAX_GENERIC_ATTRIBUTES)
            continue;
        unsigned bits = (BIT(variable->type->columns) - 1) << location;
        LINK_CHECK(!(taken & bits), "attribute `%s' shares a location with another", variable->name);
        taken |= bits;
    }
}

void link_attributes(struct linker *linker, struct linked_stage *stage)
{
    if (linker->es_version >= 300 && !linker->request->from_binary)
        check_no_aliases(linker, stage);
    unsigned taken = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        struct global *global = stage->globals.items[i];
        if (!is_active_input(global))
            continue;
        int location = link_choice(&linker->request->attributes, &global->variable).location;
        if (global_has_role(global, ROLE_ATTRIBUTE) &&
            global->variable.builtin->argument == ATTRIBUTE_POSITION)
            taken |= BIT(0); /* which is the same attribute */
        else if (location != NO_PLACE)
            taken |= place_attribute(linker, global, location);
    }
    place_unbound_attributes(linker, stage, taken);
}
