/* The read framebuffer as a source of pixels. */
#pragma once

#include "api/commands/pixel/client_image.h"
#include "api/objects/framebuffer.h"

/*
 * Sets an error and fails unless the read framebuffer is complete, may be copied from, and has what an image
 * of this format needs. `defines` tells that the copy also makes the image.
 */
bool read_framebuffer_check(struct context *ctx, const struct internal_format *format, bool defines);

/*
 * After the check, fills the corner of `to` from the rectangle, through the pixel transfer operations. Pixels
 * outside the framebuffer leave `to` as it is. Waits for queued work on both. False after GL_OUT_OF_MEMORY.
 */
bool read_framebuffer_copy(struct context *ctx, int x, int y, int width, int height,
                           const struct picture *to);

/* A rectangle of the read framebuffer, with one sample, that the CPU may read. */
struct readable {
    struct picture picture;
    struct storage *resolved; /* or NULL; the caller releases it */
};

/* Sets an error and fails unless the read framebuffer may be read, and has `buffers` (as for glClear). */
bool readable_view(struct context *ctx, GLbitfield buffers, struct framebuffer_view *view);
/* `rect` is not empty, and lies inside the view. False after GL_OUT_OF_MEMORY. */
bool readable_open(struct context *ctx, const struct framebuffer_view *view, struct rect rect,
                   struct readable *readable);

/* The buffers, as for glClear, that an image of this content comes from or goes to. */
GLbitfield buffers_of_content(enum pixel_content content);
