/* Vertex arrays (OpenGL 2.1, section 2.8), as draws see them. */
#pragma once

#include "api/state/context.h"

/* Kernels reach this far from the start of an array (struct array_uniforms). */
enum { MAX_FETCH_BYTES = INT32_MAX - 32 };

#define REQUIRE_GENERIC_OR(result, index)                                  \
    REQUIRE_OR(result, (index) < MAX_GENERIC_ATTRIBUTES, GL_INVALID_VALUE, \
               "index %u is not below GL_MAX_VERTEX_ATTRIBS", index)
#define REQUIRE_GENERIC(index) REQUIRE_GENERIC_OR(, index)

/* The core profile has no default vertex array object. */
#define REQUIRE_VAO_OR(result, vao)                                                            \
    REQUIRE_OR(result, ctx->offer.profile != PROFILE_CORE || (vao) != ctx->vertex.default_vao, \
               GL_INVALID_OPERATION, "no vertex array object is bound")
#define REQUIRE_VAO(vao) REQUIRE_VAO_OR(, vao)

/* The attributes that get an array: generic array 0 gives the position, and wins over the vertex array. */
static inline uint32_t arrays_attributes(const struct vertex_array_state *state)
{
    uint32_t generic = state->enabled & BIT(ATTRIBUTE_GENERIC);
    return generic ? (state->enabled & ~generic) | BIT(ATTRIBUTE_POSITION) : state->enabled;
}

/* An attribute together with its binding. */
struct vertex_array {
    uintptr_t start; /* an offset in the buffer, or an address of the application's, or 0 with neither */
    struct buffer *buffer;
    struct attribute_format format;
    uint32_t stride; /* 0 only in a buffer */
    GLuint divisor;
};

static inline const struct array_attribute *arrays_attribute(const struct vertex_array_state *state,
                                                             unsigned slot)
{
    bool generic = slot == ATTRIBUTE_POSITION && state->enabled & BIT(ATTRIBUTE_GENERIC);
    return &state->attributes[generic ? ATTRIBUTE_GENERIC : slot];
}

static inline struct vertex_array arrays_source(const struct vertex_array_state *state, unsigned slot)
{
    const struct array_attribute *attribute = arrays_attribute(state, slot);
    const struct array_binding *binding = &state->bindings[attribute->binding];
    struct vertex_array array = {
        .start = binding->buffer || binding->in_client ? binding->offset + attribute->relative_offset : 0,
        .buffer = binding->buffer,
        .format = attribute->format,
        .stride = binding->stride,
        .divisor = binding->divisor,
    };
    array.format.instanced = binding->divisor != 0;
    return array;
}

/* For addresses that may lie outside any object, where pointer arithmetic is undefined. */
static inline const void *address_pointer(uintptr_t address)
{
    return (const void *)address; /* NOLINT(performance-no-int-to-ptr) */
}

/* Whether some enabled array lies in a mapped buffer. */
bool arrays_mapped(const struct vertex_array_state *state);
/* Where the elements are, and how many can be read. */
struct array_uniforms array_extent(const struct vertex_array *array);
/* The attributes that an element gives values to: those of the arrays, and the overflow of doubles. */
uint64_t arrays_values(const struct vertex_array_state *state);
/* An element's value for one of those, which is that of zero bytes past the end of a buffer. */
vec4 arrays_read(struct device *device, const struct vertex_array_state *state, unsigned slot,
                 uint32_t index);

/* No other state is derived from the arrays, so this spares the next draw a round of validation. */
static inline void arrays_changed(struct vertex_state *vertex)
{
    vertex->fetch.arrays_bound = false;
}
