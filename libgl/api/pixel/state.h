/* Pixel storage and transfer modes, and the framebuffer bindings. */
#pragma once

#include <GL/gl.h>

#include "core/resource.h"
#include "kernels/abi.h"

struct context;
struct framebuffer;
struct renderbuffer;
struct surface;

enum { MAX_PIXEL_MAP_SIZE = 256, PIXEL_MAP_COUNT = GL_PIXEL_MAP_A_TO_A - GL_PIXEL_MAP_I_TO_I + 1 };

struct pixel_store {
    int alignment, row_length, image_height;
    int skip_pixels, skip_rows, skip_images;
    bool swap_bytes, lsb_first, invert;
};

struct pixel_transfer {
    float scale[4], bias[4];
    float depth_scale, depth_bias;
    int index_shift, index_offset;
    bool map_color, map_stencil;
    float zoom[2];
};

struct pixel_table {
    int size;
    float values[MAX_PIXEL_MAP_SIZE];
};

struct pixel_state {
    struct pixel_store pack, unpack;
    bool unpack_recorded; /* images come from a display list: tightly packed, and in no buffer object */
    struct pixel_transfer transfer;
    struct pixel_table maps[PIXEL_MAP_COUNT]; /* from GL_PIXEL_MAP_I_TO_I on */

    struct surface *draw_surface, *read_surface;
};

bool pixel_init(struct context *ctx);
void pixel_destroy(struct context *ctx);
void pixel_derive(struct context *ctx);

/* For context_bind(). Either surface may be NULL. */
void pixel_bind_surfaces(struct context *ctx, struct surface *draw, struct surface *read);
/* For glViewport: lets the window system look at the window's size. */
void pixel_update_surfaces(struct context *ctx);
/* For glFlush and glFinish: completes and shows the front buffer, if it has been drawn to. */
void pixel_show_front(struct context *ctx);
/*
 * Comes first in every draw, before ctx->dirty is read. Brings pipeline.target up to date, and sets the dirty
 * bit if it changed. False, with the error set, if the draw framebuffer is incomplete.
 */
bool pixel_validate_target(struct context *ctx);
