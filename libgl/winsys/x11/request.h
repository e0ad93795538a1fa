/* Requests whose errors and replies stay with the driver. Any thread may make them. */
#pragma once

#include "winsys/x11/library.h"

extern xcb_extension_t x11_shm_extension, x11_present_extension, x11_test_extension;

bool x11_has_extension(xcb_connection_t *connection, xcb_extension_t *extension);

/* Writes out all requests, Xlib's too, and gives the number of the last. That takes no request of its own. */
uint64_t x11_flush(xcb_connection_t *connection);
/* Sends an extension's request, and keeps its error for x11_succeeded(). Closes `fd`, unless that is -1. */
xcb_void_cookie_t x11_send(xcb_connection_t *connection, xcb_extension_t *extension, int opcode,
                           void *request, size_t size, int fd);
/* Sends an extension's request that has a reply, and gives its number. */
unsigned x11_ask(xcb_connection_t *connection, xcb_extension_t *extension, int opcode, void *request,
                 size_t size);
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

/* A bitmap of an odd size. Any connection that finds it under its ID leads to the same server. */
struct x11_landmark {
    xcb_pixmap_t id;
    int width, height;
};

bool x11_finds_landmark(xcb_connection_t *connection, const struct x11_landmark *landmark);
