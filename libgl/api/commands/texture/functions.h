/* The functions over textures and samplers that commands.txt makes commands of, and their finders. */
#pragma once

#include "api/objects/texture.h"
#include "api/state/context.h"

enum { BOUND_TEXTURE = -1 };

/* The texture of that name, or with BOUND_TEXTURE the target's. It is of one of the enum target_kind. */
struct texture *find_texture(struct context *ctx, GLint64 name, GLenum target, unsigned kinds);
struct texture *named_texture(struct context *ctx, GLuint name);
struct sampler *named_sampler(struct context *ctx, GLuint name);
struct buffer *buffer_to_clear(struct context *ctx, GLenum target);

/* For what a texture's target does not allow. `target` is the command's, so GL_NONE if it took a name. */
static inline GLenum target_error(GLenum target)
{
    return target ? GL_INVALID_ENUM : GL_INVALID_OPERATION;
}

/* `form` is an enum value_form. */
void texture_set_parameter(struct context *ctx, struct texture *texture, GLenum target, GLenum pname,
                           GLuint form, const void *params);
void texture_get_parameter(struct context *ctx, const struct texture *texture, GLenum pname, GLuint form,
                           void *params);
void sampler_set_parameter(struct context *ctx, struct sampler *sampler, GLenum pname, GLuint form,
                           const void *params);
void sampler_get_parameter(struct context *ctx, const struct sampler *sampler, GLenum pname, GLuint form,
                           void *params);

void texture_set_buffer(struct context *ctx, struct texture *texture, GLenum internalformat, GLuint buffer);
void texture_set_buffer_range(struct context *ctx, struct texture *texture, GLenum internalformat,
                              GLuint buffer, GLintptr offset, GLsizeiptr size);

void texture_set_egl_image(struct context *ctx, struct texture *texture, GLeglImageOES image);
void texture_set_egl_storage(struct context *ctx, struct texture *texture, GLeglImageOES image,
                             const GLint *attributes);

/* These fill a buffer with a texel of a buffer texture. */
void buffer_clear(struct context *ctx, struct buffer *buffer, GLenum internalformat, GLenum format,
                  GLenum type, const void *data);
void buffer_clear_range(struct context *ctx, struct buffer *buffer, GLenum internalformat, GLintptr offset,
                        GLsizeiptr size, GLenum format, GLenum type, const void *data);

void texture_make_mipmap(struct context *ctx, struct texture *texture, GLenum target);

/* From here on, `target` chooses a face or a proxy, and belongs to the texture. GL_NONE is the texture's own.
 */
void texture_set_image(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                       GLint level, GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                       GLint border, GLenum format, GLenum type, const void *pixels);
void texture_set_blocks(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                        GLint level, GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                        GLint border, GLsizei size, const void *data);
void texture_set_multisample(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                             GLsizei samples, GLenum internalformat, GLsizei width, GLsizei height,
                             GLsizei depth, GLboolean fixed, bool immutable);
void texture_copy_framebuffer(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                              GLint level, GLenum internalformat, GLint x, GLint y, GLsizei width,
                              GLsizei height, GLint border);
void texture_set_storage(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                         GLsizei levels, GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth);

void texture_update_image(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                          GLint level, GLint x, GLint y, GLint z, GLsizei width, GLsizei height,
                          GLsizei depth, GLenum format, GLenum type, const void *pixels);
void texture_update_blocks(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                           GLint level, GLint x, GLint y, GLint z, GLsizei width, GLsizei height,
                           GLsizei depth, GLenum format, GLsizei size, const void *data);
void texture_update_from_framebuffer(struct context *ctx, struct texture *texture, GLuint dimensions,
                                     GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                                     GLint x, GLint y, GLsizei width, GLsizei height);

void texture_get_image(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                       GLenum format, GLenum type, size_t capacity, void *pixels);
void texture_get_blocks(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                        size_t capacity, void *img);
void texture_get_image_part(struct context *ctx, struct texture *texture, GLint level, GLint xoffset,
                            GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                            GLenum format, GLenum type, GLsizei bufSize, void *pixels);
void texture_get_blocks_part(struct context *ctx, struct texture *texture, GLint level, GLint xoffset,
                             GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                             GLsizei bufSize, void *pixels);
void texture_get_level(struct context *ctx, struct texture *texture, GLenum target, GLint level, GLenum pname,
                       struct reply reply);
