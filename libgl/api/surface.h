/* What a window system gives a context to draw on, and how it makes and binds contexts. */
#pragma once

#include "core/resource.h"

struct context;

struct surface_format {
    bool alpha, double_buffered, srgb_capable, accum;
    enum format depth; /* or FORMAT_NONE */
    bool stencil;
    unsigned samples; /* 1 or MAX_SAMPLES */
};

enum surface_buffer { SURFACE_FRONT, SURFACE_BACK };

struct surface;

struct surface_hooks {
    /* Looks at the window's size, and calls surface_resize(). Runs at binding, and at glViewport. May be
     * NULL. */
    void (*update)(struct surface *surface);
    /*
     * The single-sampled image behind a colour buffer, at the surface's size, made on first use. It is asked
     * for again after `stamp` changes. NULL when memory runs out.
     */
    const struct image *(*color)(struct surface *surface, enum surface_buffer buffer);
    /* Shows the front buffer, which has been drawn to and is complete. May be NULL. */
    void (*show_front)(struct surface *surface);
};

/* The window system embeds it, zeroed, and sets the first two members. */
struct surface {
    const struct surface_hooks *hooks;
    struct surface_format format;
    int width, height;
    atomic_uint stamp; /* the window system raises it whenever `color` would answer differently */

    /* Made on first use by this folder. */
    struct image multisampled[2], depth, stencil, accum;
};

/* Drops this folder's buffers if the size is new, and raises the stamp. */
void surface_resize(struct surface *surface, int width, int height);
void surface_destroy_buffers(struct surface *surface);
/* Completes the drawing of `ctx` (which may be NULL), and resolves the buffer's samples into its `color`
 * image. */
void surface_complete(struct surface *surface, struct context *ctx, enum surface_buffer buffer);
