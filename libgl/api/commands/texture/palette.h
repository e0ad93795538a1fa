#pragma once

#include "api/formats/paletted.h"
#include "api/objects/texture.h"

/* glCompressedTexImage2D for such a format. */
void paletted_tex_image(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                        const struct paletted_format *format, GLsizei width, GLsizei height, GLint border,
                        GLsizei size, const void *data);
