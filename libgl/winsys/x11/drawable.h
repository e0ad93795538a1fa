/* Drawables that stand for an X window or pixmap. */
#pragma once

#include "winsys/drawable.h"
#include "winsys/x11/connection.h"

enum x11_kind { X11_WINDOW, X11_PIXMAP };

enum x11_result {
    X11_SUCCESS,
    X11_NO_SUCH_DRAWABLE, /* of that kind */
    X11_WRONG_DEPTH,
    X11_OUT_OF_MEMORY,
};

/* Needs the winsys lock. */
enum x11_result x11_drawable_create(struct x11_connection *connection, xcb_drawable_t id, enum x11_kind kind,
                                    const struct surface_format *format, struct drawable **created);

/* From now on, a swap or a flush that finds the server dead runs the Display's I/O error handler. */
void x11_drawable_raise_io_errors(struct drawable *drawable);

/* True once presenting has shown that the window is destroyed. Asks the server nothing. */
bool x11_drawable_gone(const struct drawable *drawable);
/* Whether the window has been destroyed and its ID now names another. It may ask the server. */
bool x11_drawable_replaced(struct drawable *drawable);

/* Copies an image into the top left corner of a pixmap. */
enum x11_result x11_copy_to_pixmap(struct x11_connection *connection, xcb_pixmap_t pixmap,
                                   const struct image *image);
