/* Something that contexts draw on: a window, a pixmap, a pbuffer or the application's memory. */
#pragma once

#include <pthread.h>

#include "api/objects/surface.h"

struct drawable;

struct drawable_size {
    int width, height;
};

struct drawable_class {
    struct surface_hooks hooks;
    /* The window's size, without resizing the buffers under a thread that draws. NULL if it is fixed. */
    struct drawable_size (*measure)(struct drawable *drawable);
    /* Makes the back buffer the front, behind the work that draws it. The back buffer keeps its contents. */
    void (*swap)(struct drawable *drawable, struct context *ctx);
    /* Returns when all that has been swapped is where others can see it. May be NULL. */
    void (*wait_until_shown)(struct drawable *drawable);
    /* Takes over what others have drawn to the front buffer. May be NULL. */
    void (*reload_front)(struct drawable *drawable);
    void (*destroy)(struct drawable *drawable);
};

struct drawable {
    struct surface surface;
    const struct drawable_class *class;
    /*
     * Guards the colour images, since GLX lets several threads draw at once. It is recursive for the same
     * reason as the winsys lock.
     */
    pthread_mutex_t mutex;

    /* Guarded by the winsys lock. */
    unsigned references;
    unsigned bindings; /* as the draw or the read surface of a current context */
};

/* Starts with one reference. */
void drawable_init(struct drawable *drawable, const struct drawable_class *class,
                   const struct surface_format *format, int width, int height);
/* These two need the winsys lock, and take NULL too. */
struct drawable *drawable_retain(struct drawable *drawable);
void drawable_release(struct drawable *drawable);

/* The size that the next frame will have. Any thread may ask. */
struct drawable_size drawable_current_size(struct drawable *drawable);
/* The buffer's image, with all that this thread's context has drawn to it. NULL when memory runs out. */
const struct image *drawable_complete(struct drawable *drawable, enum surface_buffer buffer);
/*
 * `ctx` is this thread's context if it draws to the drawable, and then the swap becomes part of its work
 * where that can be done. With NULL, it is carried out before this returns.
 */
void drawable_swap(struct drawable *drawable, struct context *ctx);
/* For the classes: copies a colour image as work of `ctx`, or at once if that is NULL. */
void drawable_copy(struct context *ctx, const struct image *from, const struct image *to);
/* Takes NULL too. */
void drawable_wait_until_shown(struct drawable *drawable);
/* Does the drawable's part of glFinish. Call it without the winsys lock. */
void drawable_finish(struct drawable *drawable);

/* With `one_image`, both colour buffers are the same pixels. NULL when memory runs out. */
struct drawable *pbuffer_create(const struct surface_format *format, int width, int height, bool one_image);
