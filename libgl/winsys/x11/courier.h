/*
 * The courier is a second connection, on which a worker sends a frame when it is drawn. Workers cannot use
 * the application's own: Xlib may have no locks, and reading from it would hide events from a thread in
 * select().
 *
 * Programs still count on a swap keeping its place among their X requests, as it does on Mesa. So the driver
 * makes a round trip on the application's connection if that has had requests before the swap, and a barrier
 * holds back those that the same thread makes after it. Looking for events makes no request, and never waits.
 */
#pragma once

#include "core/resource.h"
#include "winsys/x11/request.h"

/* NULL if the server refuses, cannot serve it during a grab, or keeps it waiting. */
xcb_connection_t *courier_connect(const char *display_name, const struct x11_landmark *landmark);

/* One window's frames. A zeroed barrier is down. */
struct courier_barrier {
    Display *_Atomic display; /* whose requests it holds back; NULL while it is down */
    xcb_connection_t *_Atomic courier;
    struct resource *frames; /* the task that sends a frame writes it */
};

/* A thread has one barrier, and calls courier_forget_barrier() before the memory of that can go. */
void courier_raise_barrier(struct courier_barrier *barrier, Display *display, xcb_connection_t *courier);
void courier_forget_barrier(const struct courier_barrier *barrier);

/* For XESetBeforeFlush(). */
void courier_before_flush(Display *display, XExtCodes *codes, const char *data, long size);
