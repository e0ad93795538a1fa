/* The functions over vertex array objects that commands.txt makes commands of. */
#pragma once

#include "api/state/arrays.h"

/* What becomes of elements that are integers. */
enum treatment { AS_FLOATS, AS_FRACTIONS, AS_INTEGERS };

static inline struct buffer *array_buffer(const struct context *ctx)
{
    return ctx->vertex.buffers[BUFFER_ARRAY];
}

/* `slot` is an enum attribute. Without a buffer, `pointer` leads to the application's memory. */
void vao_set_array(struct context *ctx, struct vertex_array_object *vao, struct buffer *buffer, unsigned slot,
                   enum treatment treatment, GLint size, GLenum type, GLsizei stride, const void *pointer);

static inline void vao_set_generic(struct context *ctx, struct vertex_array_object *vao,
                                   struct buffer *buffer, enum treatment treatment, GLuint index, GLint size,
                                   GLenum type, GLsizei stride, const void *pointer)
{
    REQUIRE_GENERIC(index);
    vao_set_array(ctx, vao, buffer, ATTRIBUTE_GENERIC + index, treatment, size, type, stride, pointer);
}

void vao_set_divisor(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint divisor);
void vao_switch_generic(struct context *ctx, struct vertex_array_object *vao, bool enable, GLuint index);
/* For an array like GL_COLOR_ARRAY. */
void vao_switch_named(struct context *ctx, struct vertex_array_object *vao, bool enable, GLenum array);

void vao_get_doubles(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     GLdouble *params);
void vao_get_floats(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                    GLfloat *params);
void vao_get_ints(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                  GLint *params);
void vao_get_pure_ints(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                       GLint *params);
void vao_get_pointer(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     void **pointer);
