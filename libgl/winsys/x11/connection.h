/* A connection to an X server, and what the server can do. Making and releasing one needs the winsys lock. */
#pragma once

#include <stdatomic.h>

#include "winsys/lock.h"
#include "winsys/x11/request.h"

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
    unsigned server; /* equal for Displays of one server, however its name was spelled */
    xcb_connection_t *_Atomic courier;
    atomic_bool courier_tried;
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

/* A connection to the same server on which workers may send frames, or NULL. It needs no lock. */
xcb_connection_t *x11_connection_courier(struct x11_connection *connection);
