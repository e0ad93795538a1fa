/* This file checks the locations and components of inputs and outputs (GLSL 4.60, sections 4.4.1 and 4.4.2).
 */
#include "glsl/location.h"

#include "glsl/compiler.h"

static void check_component(struct compiler *c, const struct declarator *d)
{
    const struct layout *layout = &d->qualifiers.layout;
    const struct glsl_type *type = type_without_arrays(d->type);
    CHECK(layout->given & LAYOUT_LOCATION, d->location, "`%s' has a component but no location",
          d->name->text);
    CHECK(type_is_basic(type) && !type_is_matrix(type), d->location,
          "a component qualifies %s, expected scalars or vectors", type->name);
    CHECK(layout->component + type->size <= LOCATION_WORDS && layout->component % base_words(type->base) == 0,
          d->location, "%s cannot start at component %u", type->name, layout->component);
}

void check_location(struct compiler *c, const struct declarator *d, bool varying)
{
    const struct qualifiers *q = &d->qualifiers;
    bool separate = c->dialect->extensions & EXTENSION_SEPARATE_SHADERS, es = c->dialect->language & GLSL_ES;
    if (q->layout.given & LAYOUT_COMPONENT)
        check_component(c, d);
    if (!(q->layout.given & LAYOUT_LOCATION) || (separate && (varying || es)))
        return;
    CHECK(!varying && q->direction, d->location,
          "only a vertex shader's `in' or a fragment shader's `out' can have a location");
    CHECK(dialect_has(c->dialect, GLSL_FROM_330_OR_300, EXTENSION_EXPLICIT_LOCATION), d->location,
          "the location of `%s' needs GLSL 3.30 or GL_ARB_explicit_attrib_location", d->name->text);
}

/* GLSL ES has no components, so the members of a block are known to collide before the link. */
static void check_apart(struct compiler *c, declarator_list members)
{
    bool taken[GLSL_MAX_VARYING_COMPONENTS / LOCATION_WORDS] = {0};
    for (const struct declarator *member = members.items; member < members.items + members.count; member++) {
        uint32_t first = member->qualifiers.layout.location,
                 end = first + varying_location_count(member->type);
        for (uint32_t i = first; i < MIN(end, ARRAY_SIZE(taken)); i++) {
            CHECK(!taken[i], member->location, "member `%s' shares location %u with another",
                  member->name->text, i);
            taken[i] = true;
        }
    }
}

void check_member_locations(struct compiler *c, const struct variable *block,
                            const struct declarator *instance, declarator_list members)
{
    const struct layout *own = &instance->qualifiers.layout;
    size_t placed = 0;
    for (size_t i = 0; i < members.count; i++)
        placed += (members.items[i].qualifiers.layout.given & LAYOUT_LOCATION) != 0;
    if (!placed && !(own->given & LAYOUT_LOCATION))
        return;
    CHECK(c->dialect->extensions & EXTENSION_SEPARATE_SHADERS, instance->location,
          "the location of a block needs GLSL 4.10 or GL_ARB_separate_shader_objects");
    CHECK(!placed || dialect_has(c->dialect, GLSL_ES, EXTENSION_ENHANCED_LAYOUTS), instance->location,
          "the location of a member needs GLSL 4.40 or GL_ARB_enhanced_layouts");
    CHECK(own->given & LAYOUT_LOCATION || placed == members.count, instance->location,
          "without a location of its own, a block needs one on each member or on none");
    CHECK(!placed || !type_is_array(variable_vertex_type(block, c->dialect->stage)), instance->location,
          "the members of an array of blocks cannot have locations");

    uint32_t next = own->location;
    for (struct declarator *member = members.items; member < members.items + members.count; member++) {
        struct layout *layout = &member->qualifiers.layout;
        if (!(layout->given & LAYOUT_LOCATION))
            layout->location = next;
        layout->given |= LAYOUT_LOCATION;
        next = MIN((uint64_t)layout->location + varying_location_count(member->type), INT32_MAX);
    }
    if (c->dialect->language & GLSL_ES)
        check_apart(c, members);
}
