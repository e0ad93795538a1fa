/* A connection to an X server, and what the server can do. Making and releasing one needs the winsys lock. */
#pragma once

#include "winsys/lock.h"
#include "winsys/x11/library.h"

/* A bitmap of an odd size. Any connection that finds it under its ID leads to the same server. */
struct x11_landmark {
    xcb_pixmap_t id;
    int width, height;
};

struct x11_connection {
    struct handle handle;
    unsigned references;
    xcb_connection_t *xcb; /* NULL once the application has closed its Display */
    Display *xlib;         /* NULL for a bare XCB connection */
    bool owned;            /* the driver has opened it, and the application does not know of it */
    bool local;            /* it is a Unix socket */
    bool has_present;
    _Atomic bool has_shm;

    /* These are for a Display only. */
    struct x11_landmark landmark;
    unsigned server;         /* equal for Displays of one server, however its name was spelled */
    struct glx_display *glx; /* made by the first GLX call */

    /* Told when the application closes its Display, the newest first. Each takes itself off the list. */
    struct handle *watchers;
};

struct x11_watcher {
    struct handle handle;
    void (*closing)(struct x11_watcher *watcher);
};

/* Each gives a new reference, or NULL. */
struct x11_connection *x11_connection_from_xlib(Display *display);
struct x11_connection *x11_connection_from_xcb(xcb_connection_t *connection);
/* Connects to $DISPLAY. */
struct x11_connection *x11_connection_open(int *screen);
/* Takes NULL too. */
void x11_connection_release(struct x11_connection *connection);

extern xcb_extension_t x11_shm_extension, x11_present_extension;

/* Writes out all requests, Xlib's too, and gives the number of the last. That takes no request of its own. */
uint64_t x11_flush(xcb_connection_t *connection);
/* Sends an extension's request, and keeps its error for x11_succeeded(). Closes `fd`, unless that is -1. */
xcb_void_cookie_t x11_send(xcb_connection_t *connection, xcb_extension_t *extension, int opcode,
                           void *request, size_t size, int fd);
/* Waits for the server's verdict on a request. */
bool x11_succeeded(xcb_connection_t *connection, xcb_void_cookie_t cookie);
/* The reply, which the caller frees, or NULL after an error. */
void *x11_wait_for_reply(xcb_connection_t *connection, unsigned sequence);
/* Drops the request's error, if it gets one. */
void x11_ignore(xcb_connection_t *connection, xcb_void_cookie_t cookie);

struct x11_geometry {
    int width, height, depth;
    xcb_window_t root;
};

/* False if there is no such window or pixmap. */
bool x11_get_geometry(xcb_connection_t *connection, xcb_drawable_t drawable, struct x11_geometry *geometry);
/* Whether the ID is among those that only this connection can give to a new resource. */
bool x11_owns_id(xcb_connection_t *connection, uint32_t id);
/* 0 if there is no such window. */
xcb_visualid_t x11_window_visual(xcb_connection_t *connection, xcb_window_t window);
