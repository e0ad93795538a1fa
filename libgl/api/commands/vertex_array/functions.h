/* The functions over vertex array objects that commands.txt makes commands of, and their finders. */
#pragma once

#include "api/state/arrays.h"

/* What becomes of an array's elements. */
enum treatment { AS_FLOATS, AS_FRACTIONS, AS_INTEGERS, AS_DOUBLES };

#define REQUIRE_BINDING_OR(result, index)                               \
    REQUIRE_OR(result, (index) < MAX_VERTEX_BINDINGS, GL_INVALID_VALUE, \
               "index %u is not below GL_MAX_VERTEX_ATTRIB_BINDINGS", index)

/* For the commands on bindings, which only the compatibility profile has for the default object. */
struct vertex_array_object *bound_vao(struct context *ctx);
struct vertex_array_object *named_vao(struct context *ctx, GLuint name);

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

void vao_set_format(struct context *ctx, struct vertex_array_object *vao, enum treatment treatment,
                    GLuint index, GLint size, GLenum type, GLuint relative_offset);
void vao_choose_binding(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint binding);
void vao_set_binding_divisor(struct context *ctx, struct vertex_array_object *vao, GLuint binding,
                             GLuint divisor);
void vao_bind_buffer(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint name,
                     GLintptr offset, GLsizei stride);
void vao_bind_buffers(struct context *ctx, struct vertex_array_object *vao, GLuint first, GLsizei count,
                      const GLuint *buffers, const GLintptr *offsets, const GLsizei *strides);
void vao_bind_indices(struct context *ctx, struct vertex_array_object *vao, GLuint name);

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
void vao_get_pure_doubles(struct context *ctx, const struct vertex_array_object *vao, GLuint index,
                          GLenum pname, GLdouble *params);
void vao_get_pointer(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     void **pointer);
void vao_get_parameter(struct context *ctx, const struct vertex_array_object *vao, GLenum pname,
                       GLint *param);
void vao_get_indexed(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                     GLint *param);
void vao_get_offset(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                    GLint64 *param);

static inline bool is_binding_query(GLenum pname)
{
    return enum_listed(pname, ENUM_LIST(GL_VERTEX_BINDING_BUFFER, GL_VERTEX_BINDING_OFFSET,
                                        GL_VERTEX_BINDING_STRIDE, GL_VERTEX_BINDING_DIVISOR));
}

/* For such a `pname`. False after an error. */
bool vao_query_binding(struct context *ctx, const struct vertex_array_object *vao, GLuint index, GLenum pname,
                       GLint64 *value);
