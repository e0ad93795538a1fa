/* This file checks the declarations of atomic counters (GLSL 4.60, sections 4.1.7.3 and 4.4.6). */
#include "glsl/compiler.h"

/* Returns where the next counter of the declarator's binding goes, once its layout has had its say. */
static uint32_t *next_offset(struct compiler *c, const struct declarator *d)
{
    const struct layout *layout = &d->qualifiers.layout;
    CHECK(layout->given & LAYOUT_BINDING, d->location, "an atomic counter needs a binding");
    CHECK(layout->binding < GLSL_MAX_COUNTER_BUFFERS, d->location, "the binding is %u, expected it below %u",
          layout->binding, GLSL_MAX_COUNTER_BUFFERS);
    CHECK(layout->offset % sizeof(uint32_t) == 0, d->location, "the offset is %u, expected a multiple of 4",
          layout->offset);
    uint32_t *next = &c->counter_offsets[layout->binding];
    if (layout->given & LAYOUT_OFFSET)
        *next = layout->offset;
    return next;
}

void check_counter_defaults(struct compiler *c, const struct declarator *d)
{
    if (d->qualifiers.layout.given)
        next_offset(c, d);
}

void check_counter(struct compiler *c, const struct declarator *d, struct variable *variable)
{
    CHECK(type_without_arrays(d->type) == &type_atomic_uint, d->location,
          "a struct cannot hold an atomic counter");
    CHECK(d->type->size, d->location, "an array of atomic counters needs a size");
    CHECK(!(d->qualifiers.layout.given & LAYOUT_LOCATION), d->location, "an atomic counter has no location");
    uint32_t *next = next_offset(c, d);
    phase_check_limit(&c->phase, *next / sizeof(uint32_t) + d->type->size, GLSL_MAX_COUNTERS,
                      "words in a buffer of atomic counters");
    variable->layout.given |= LAYOUT_OFFSET;
    variable->layout.offset = *next;
    *next += d->type->size * sizeof(uint32_t);
}
