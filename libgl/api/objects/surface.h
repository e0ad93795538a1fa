/* What a window system gives a context to draw on, and how it makes and binds contexts. */
#pragma once

#include "core/resource.h"

struct context;
struct device;

/* How a context takes the colour buffers. Only desktop OpenGL has a switch, GL_FRAMEBUFFER_SRGB. */
enum surface_encoding {
    SURFACE_LINEAR,
    /* sRGB where there is that switch, else linear: programs turn it on without having asked for sRGB. */
    SURFACE_SRGB_IF_SWITCHED,
    SURFACE_SRGB,
};

/* Only a pbuffer has other than 8 bits. Those colours are linear. */
enum surface_precision { SURFACE_8_BITS, SURFACE_10_BITS, SURFACE_HALF_FLOAT, SURFACE_PRECISION_COUNT };

struct surface_format {
    enum surface_precision precision;
    bool alpha, double_buffered, accum, stencil;
    enum surface_encoding encoding;
    enum format depth; /* or FORMAT_NONE */
    unsigned samples;  /* 1, 2, 4 or 8 */
};

enum surface_buffer { SURFACE_FRONT, SURFACE_BACK };

struct surface;

struct surface_hooks {
    /*
     * Looks at the window's size, and calls surface_resize(). Runs at binding, at glViewport and after a new
     * stamp. May be NULL.
     */
    void (*update)(struct surface *surface);
    /*
     * The single-sampled image behind a colour buffer, at the surface's size, made on first use. It is asked
     * for again after `stamp` changes. NULL when memory runs out.
     */
    const struct image *(*color)(struct surface *surface, enum surface_buffer buffer);
    /* The buffer is about to be overwritten, so `color` need not keep its pixels. May be NULL. */
    void (*discard)(struct surface *surface, enum surface_buffer buffer);
    /* Shows the front buffer, which has been drawn to and is complete. May be NULL. */
    void (*show_front)(struct surface *surface);
    /*
     * The application has asked for a flush, and with `finished` for all that was drawn or swapped to have
     * arrived. It runs after `show_front`, with no lock held. May be NULL.
     */
    void (*flushed)(struct surface *surface, bool finished);
};

/* The window system embeds it, zeroed, and sets the first two members. */
struct surface {
    const struct surface_hooks *hooks;
    struct surface_format format;
    int width, height;
    atomic_uint stamp; /* the window system raises it whenever `color` would answer differently */

    /* Made on first use by the functions below. */
    struct image multisampled[2], depth, stencil, accum;
    bool front_has_samples; /* else the front buffer is its `color` image alone, as after a swap */
    unsigned updated_at;    /* the stamp after `update` last ran */
};

/* Drops those buffers if the size is new, and raises the stamp. */
void surface_resize(struct surface *surface, int width, int height);
/* Raises the stamp, without having `update` run again for that. */
void surface_note_new_image(struct surface *surface);
void surface_destroy_buffers(struct surface *surface);
/*
 * Has the samples of all flushed drawing resolved into the `color` image: as work of `device`, or at once if
 * that is NULL. Gives that image, or NULL when memory runs out.
 */
const struct image *surface_resolve(struct surface *surface, struct device *device,
                                    enum surface_buffer buffer);
/* The same, but it waits until the CPU may read the image. */
const struct image *surface_complete(struct surface *surface, enum surface_buffer buffer);

/* For contexts. Those that return an image give NULL when memory runs out. */

/* Lets the window system look at the size, if the stamp has changed. */
void surface_refresh(struct surface *surface);
/* What drawing goes to, or else what reading comes from. */
const struct image *surface_color(struct surface *surface, struct device *device, enum surface_buffer buffer,
                                  bool drawing);
const struct image *surface_depth(struct surface *surface);
const struct image *surface_stencil(struct surface *surface);
const struct image *surface_accum(struct surface *surface);
