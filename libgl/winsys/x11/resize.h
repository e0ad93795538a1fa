/*
 * Knowing when a window's size cannot have changed, so that a frame needs no round trip.
 *
 * The Present extension sends its ConfigureNotify to a queue of the driver's own. The server writes it before
 * it tells any client of the resize, so a local socket has it by the time the application can know, through
 * whichever connection. A resize that the application has asked for and not yet waited for shows as a gap in
 * the sequence numbers.
 */
#pragma once

#include "winsys/x11/connection.h"

struct resize_watch {
    xcb_window_t window, root;
    xcb_special_event_t *queue; /* NULL if the server cannot tell */
    uint32_t event_id;
    uint32_t arrived, handled; /* XCB counts the events as they arrive */
    uint64_t sequence;         /* of a request with none but the driver's since the last look at the size */
    bool doubtful;             /* there is a reason to look, other than an event */
};

void resize_watch_start(struct resize_watch *watch, const struct x11_connection *connection,
                        xcb_window_t window, xcb_window_t root);
void resize_watch_stop(struct resize_watch *watch, const struct x11_connection *connection);

/* Put these around the driver's own requests. Both flush the connection. */
void resize_watch_pause(struct resize_watch *watch, const struct x11_connection *connection);
void resize_watch_resume(struct resize_watch *watch, const struct x11_connection *connection);

/* While paused: whether the size has to be asked for. The caller then does so. */
bool resize_watch_has_news(struct resize_watch *watch, const struct x11_connection *connection);

enum window_fate {
    WINDOW_EXISTS,
    WINDOW_DESTROYED,
    WINDOW_REPLACED, /* it has been destroyed, and a new one has its ID */
};

/* While paused: makes a round trip. The watch moves on to a window that has replaced its own. */
enum window_fate resize_watch_ask(struct resize_watch *watch, const struct x11_connection *connection,
                                  struct x11_geometry *geometry);
