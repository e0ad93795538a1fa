/* OpenGL ES converts little, so it lists which formats go together. These checks set the error and fail. */
#pragma once

#include "api/formats/internal_format.h"

/* That some texture image takes pixels of this format and type. */
bool es_check_pair(struct context *ctx, const struct offer *offer, GLenum format, GLenum type);
/* What glTexImage makes of the format that it names. NULL, with no error, if the three do not match. */
const struct internal_format *es_effective_format(const struct internal_format *named, GLenum format,
                                                  GLenum type);
/* Whether an image of an effective format takes such pixels in ES 3.0. */
bool es3_image_takes(const struct internal_format *internal, GLenum format, GLenum type);
/* The client pixels that are most like an uncompressed format's own. False if ES cannot name it. */
bool es_native_pair(const struct internal_format *internal, GLenum *format, GLenum *type);

/* For glCopyTexSubImage, and with `defines` for glCopyTexImage. */
bool es_check_copy(struct context *ctx, const struct offer *offer, const struct internal_format *from,
                   const struct internal_format *to, bool defines);
/* Whether two colour formats count as identical in ES 3.0. */
bool es3_formats_identical(const struct internal_format *a, const struct internal_format *b);
