/* The functions over buffers that commands.txt makes commands of, and their finders. */
#pragma once

#include "api/objects/buffer.h"
#include "api/objects/transform_feedback.h"

struct buffer *bound_buffer(struct context *ctx, GLenum target);
struct buffer *named_buffer(struct context *ctx, GLuint name);

void buffer_set_data(struct context *ctx, struct buffer *buffer, GLsizeiptr size, const void *data,
                     GLenum usage);
void buffer_set_storage(struct context *ctx, struct buffer *buffer, GLsizeiptr size, const void *data,
                        GLbitfield flags);
void buffer_set_range(struct context *ctx, struct buffer *buffer, GLintptr offset, GLsizeiptr size,
                      const void *data);
/* Repeats an element over a range, which must hold a whole number of them. */
void buffer_fill(struct context *ctx, struct buffer *buffer, GLintptr offset, GLsizeiptr size,
                 const void *element, size_t element_bytes);
void buffer_get_range(struct context *ctx, const struct buffer *buffer, GLintptr offset, GLsizeiptr size,
                      void *data);
void buffer_copy_range(struct context *ctx, struct buffer *from, struct buffer *to, GLintptr readOffset,
                       GLintptr writeOffset, GLsizeiptr size);

void *buffer_map(struct context *ctx, struct buffer *buffer, GLenum access);
void *buffer_map_range(struct context *ctx, struct buffer *buffer, GLintptr offset, GLsizeiptr length,
                       GLbitfield access);
void buffer_flush_range(struct context *ctx, const struct buffer *buffer, GLintptr offset, GLsizeiptr length);
GLboolean buffer_unmap(struct context *ctx, struct buffer *buffer);

void buffer_get_int64(struct context *ctx, const struct buffer *buffer, GLenum pname, GLint64 *params);
void buffer_get_int(struct context *ctx, const struct buffer *buffer, GLenum pname, GLint *params);
void buffer_get_pointer(struct context *ctx, const struct buffer *buffer, GLenum pname, void **params);

void transform_feedback_bind_whole(struct context *ctx, struct transform_feedback *feedback, GLuint index,
                                   GLuint buffer);
void transform_feedback_bind_range(struct context *ctx, struct transform_feedback *feedback, GLuint index,
                                   GLuint buffer, GLintptr offset, GLsizeiptr size);
