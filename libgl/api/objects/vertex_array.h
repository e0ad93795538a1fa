/* Vertex array objects (OpenGL 4.6, section 10.3.1). */
#pragma once

#include "api/objects/buffer.h"
#include "kernels/keys.h"

enum {
    MAX_VERTEX_BINDINGS = MAX_GENERIC_ATTRIBUTES,
    MAX_VERTEX_STRIDE = 2048,
    MAX_RELATIVE_OFFSET = 2047,
};

/* How an attribute's elements are laid out. */
struct array_attribute {
    struct attribute_format format;
    uint8_t binding; /* among the state's */
    bool is_long;    /* doubles stay doubles */
    GLenum type;
    GLuint relative_offset;
    /* Only queries see these arguments of the last gl*Pointer call. */
    GLsizei given_stride;
    const void *given_pointer;
};

/* Where the elements of any number of attributes lie. */
struct array_binding {
    struct buffer *buffer;
    uintptr_t offset;
    uint32_t stride;
    GLuint divisor;
    bool in_client; /* `offset` is an address. With neither this nor a buffer, it leads nowhere. */
};

/* Both lists go by enum attribute, so GL's binding 0 is at ATTRIBUTE_GENERIC. */
struct vertex_array_state {
    struct array_attribute attributes[VERTEX_ARRAY_COUNT];
    struct array_binding bindings[VERTEX_ARRAY_COUNT];
    uint32_t enabled; /* a bit for each array */
    struct buffer *indices;
};

struct vertex_array_object {
    struct object object;
    struct vertex_array_state state;
};

/* NULL when memory runs out. */
struct vertex_array_object *vao_create(GLuint name);
void arrays_init(struct vertex_array_state *state);
/* For a copy of the state, which holds references too. */
void arrays_retain_buffers(const struct vertex_array_state *state);
void arrays_release_buffers(const struct vertex_array_state *state);
/* Detaches a buffer that is being deleted. */
void arrays_forget_buffer(struct vertex_array_state *state, const struct buffer *buffer);

static inline unsigned attribute_format_bytes(struct attribute_format format)
{
    return element_type_bytes(format.type) * format.size;
}
