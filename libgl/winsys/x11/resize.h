/*
 * Knowing when a window's size cannot have changed, so that a frame needs no round trip.
 *
 * The Present extension sends its ConfigureNotify to a queue of the driver's own, ahead of the core event
 * that the application acts on. A resize that the application has asked for and not yet waited for shows as a
 * gap in the sequence numbers.
 */
#pragma once

#include "winsys/x11/connection.h"

struct resize_watch {
    xcb_special_event_t *queue; /* NULL if the server cannot tell */
    uint32_t event_id;
    uint32_t arrived, handled; /* XCB counts the events as they arrive */
    unsigned sequence;         /* of a request with none but the driver's since the last look at the size */
    bool doubtful;
};

void resize_watch_start(struct resize_watch *watch, const struct x11_connection *connection,
                        xcb_window_t window);
void resize_watch_stop(struct resize_watch *watch, xcb_connection_t *server, xcb_window_t window);

/* Put these around the driver's own requests. */
void resize_watch_pause(struct resize_watch *watch, xcb_connection_t *server);
void resize_watch_resume(struct resize_watch *watch, xcb_connection_t *server);
/* The same, where the number of the last request is known. */
void resize_watch_resume_after(struct resize_watch *watch, unsigned sequence);

/* While paused: whether the size has to be asked for. The caller then does so. */
bool resize_watch_take_news(struct resize_watch *watch, xcb_connection_t *server);
