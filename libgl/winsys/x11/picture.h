/* Moving pixels between the driver's images and an X window or pixmap. */
#pragma once

#include "api/lifecycle.h"
#include "winsys/x11/connection.h"
#include "winsys/x11/visual.h"

struct x11_target {
    struct x11_connection *connection; /* NULL once the application has closed its Display */
    xcb_drawable_t drawable;
    xcb_gcontext_t gc;
    struct x11_layout layout;
    int width, height; /* as the server gave them when it was last asked */
    bool changed;      /* a receipt has disagreed with that since */
    _Atomic bool gone; /* the server is known to have destroyed the drawable, or to have died */
};

/* False unless the drawable has the depth of a TrueColor visual. */
bool x11_target_init(struct x11_target *target, struct x11_connection *connection, xcb_drawable_t drawable,
                     const struct x11_geometry *geometry);
void x11_target_finish(struct x11_target *target);

/* Sends BGRA8 pixels through the socket. They are free again on return. */
void x11_target_put(const struct x11_target *target, const struct image *image);
/* Leaves the image as it is if the server has no pixels to give, as for a window that is not mapped. */
void x11_target_get(const struct x11_target *target, const struct image *image);

/* An image that the server reads in place, where it can. A zeroed one is empty. */
struct x11_picture {
    struct image image;
    uint32_t segment; /* 0 if the memory is not shared */
    /* The connection on which it has been shown, while the server may not have copied it yet; else NULL. */
    xcb_connection_t *carrier;
    unsigned receipt; /* the request whose reply ends that */
    bool sent;        /* there is such a request; a child of fork() leaves a queued one out */
};

bool x11_picture_create(struct x11_picture *picture, const struct x11_target *target, int width, int height);
void x11_picture_destroy(struct x11_picture *picture, struct x11_target *target);
/* Waits until the picture is drawn, and sends it on the target's own connection. */
void x11_picture_show(struct x11_picture *picture, struct x11_target *target);
/* Has a worker show a shared picture once it is drawn, after earlier tasks that write `frames`. */
void x11_picture_queue(struct x11_picture *picture, struct x11_target *target, struct context *ctx,
                       xcb_connection_t *courier, struct resource *frames);
/* Returns when the server has copied the picture, which may then be drawn to again. */
void x11_picture_wait(struct x11_picture *picture, struct x11_target *target);
