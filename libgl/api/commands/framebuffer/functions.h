/* The functions over framebuffers and renderbuffers that commands.txt makes commands of, and their finders.
 */
#pragma once

#include "api/state/context.h"

struct framebuffer *bound_framebuffer(struct context *ctx, GLenum target);
struct renderbuffer *bound_renderbuffer(struct context *ctx, GLenum target);
/* 0 names the window's. */
struct framebuffer *named_framebuffer(struct context *ctx, GLuint name);
struct renderbuffer *named_renderbuffer(struct context *ctx, GLuint name);

/*
 * Clears and blits go through the bindings, so for another framebuffer they borrow one. This moves no
 * reference, and returns what the caller must put back.
 */
struct framebuffer *framebuffer_exchange(struct context *ctx, enum framebuffer_role role,
                                         struct framebuffer *framebuffer);

/* For these two, `target` tells which surface a window's framebuffer stands for. */
GLenum framebuffer_check_status(struct context *ctx, struct framebuffer *framebuffer, GLenum target);
void framebuffer_get_attachment(struct context *ctx, const struct framebuffer *framebuffer, GLenum target,
                                GLenum attachment, GLenum pname, GLint *params);

void framebuffer_set_parameter(struct context *ctx, struct framebuffer *framebuffer, GLenum pname,
                               GLint param);
void framebuffer_get_parameter(struct context *ctx, struct framebuffer *framebuffer, GLenum pname,
                               GLint *params);

void framebuffer_attach_renderbuffer(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                                     GLenum renderbuffertarget, GLuint renderbuffer);
void framebuffer_attach_texture(struct context *ctx, struct framebuffer *framebuffer, unsigned dimensions,
                                GLint slice, GLenum attachment, GLenum textarget, GLuint texture,
                                GLint level);
void framebuffer_attach_level(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                              GLuint texture, GLint level);
void framebuffer_attach_layer(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                              GLuint texture, GLint level, GLint layer);

void framebuffer_set_draw_buffer(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer);
void framebuffer_set_draw_buffers(struct context *ctx, struct framebuffer *framebuffer, GLsizei n,
                                  const GLenum *bufs);
void framebuffer_set_read_buffer(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer);

void framebuffer_clear_ints(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                            GLint drawbuffer, const GLint *value);
void framebuffer_clear_uints(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                             GLint drawbuffer, const GLuint *value);
void framebuffer_clear_floats(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                              GLint drawbuffer, const GLfloat *value);
void framebuffer_clear_depth_stencil(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                                     GLint drawbuffer, GLfloat depth, GLint stencil);
void framebuffer_blit(struct context *ctx, struct framebuffer *read, struct framebuffer *draw, GLint srcX0,
                      GLint srcY0, GLint srcX1, GLint srcY1, GLint dstX0, GLint dstY0, GLint dstX1,
                      GLint dstY1, GLbitfield mask, GLenum filter);
void framebuffer_invalidate(struct context *ctx, const struct framebuffer *framebuffer, GLsizei count,
                            const GLenum *attachments);
void framebuffer_invalidate_part(struct context *ctx, const struct framebuffer *framebuffer, GLsizei count,
                                 const GLenum *attachments, GLint x, GLint y, GLsizei width, GLsizei height);

void renderbuffer_allocate(struct context *ctx, struct renderbuffer *renderbuffer, GLsizei samples,
                           GLenum internalformat, GLsizei width, GLsizei height);
void renderbuffer_get_parameter(struct context *ctx, const struct renderbuffer *renderbuffer, GLenum pname,
                                GLint *params);
