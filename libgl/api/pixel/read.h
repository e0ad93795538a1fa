/* The read framebuffer as a source for textures. */
#pragma once

#include "api/pixel/internal_format.h"
#include "api/pixel/picture.h"

/*
 * Sets an error and fails unless the read framebuffer is complete, may be copied from, and has what an image
 * of this format needs.
 */
bool read_framebuffer_check(struct context *ctx, const struct internal_format *format);

/*
 * After the check, fills the corner of `to` from the rectangle, through the pixel transfer operations. Pixels
 * outside the framebuffer leave `to` as it is. Waits for queued work on both. False after GL_OUT_OF_MEMORY.
 */
bool read_framebuffer_copy(struct context *ctx, int x, int y, int width, int height,
                           const struct picture *to);
