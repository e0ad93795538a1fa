/* Vertex array objects (OpenGL 3.0, section 2.10). */
#pragma once

#include "api/objects/buffer.h"
#include "kernels/keys.h"

struct vertex_array {
    const void *pointer; /* an offset, with a buffer */
    struct buffer *buffer;
    struct attribute_format format;
    bool orphaned; /* its buffer was deleted, so `pointer` leads nowhere */
    GLenum type;
    GLsizei given_stride;
    uint32_t stride; /* never 0 */
    GLuint divisor;
};

struct vertex_array_state {
    struct vertex_array arrays[ATTRIBUTE_MATERIAL];
    uint32_t enabled; /* a bit for each array */
    struct buffer *indices;
};

struct vertex_array_object {
    struct object object;
    struct vertex_array_state state;
};

/* NULL when memory runs out. */
struct vertex_array_object *vao_create(GLuint name);
/* For a copy of the state, which holds references too. */
void arrays_retain_buffers(const struct vertex_array_state *state);
void arrays_release_buffers(const struct vertex_array_state *state);
/* Detaches a buffer that is being deleted. */
void arrays_forget_buffer(struct vertex_array_state *state, const struct buffer *buffer);

static inline unsigned array_element_bytes(const struct vertex_array *array)
{
    return element_type_bytes(array->format.type) * array->format.size;
}
