#include "winsys/x11/resize.h"

#include <X11/Xproto.h>
#include <X11/extensions/presentproto.h>
#include <stdlib.h>
#include <sys/ioctl.h>

static xcb_void_cookie_t select_events(const struct resize_watch *watch, xcb_connection_t *server,
                                       xcb_window_t window, uint32_t mask)
{
    xPresentSelectInputReq request = {.eid = watch->event_id, .window = window, .eventMask = mask};
    return x11_send(server, &x11_present_extension, X_PresentSelectInput, &request, sizeof(request), -1);
}

/* A resize may have come just before, so the size is in doubt. */
static bool subscribe(struct resize_watch *watch, xcb_connection_t *server)
{
    watch->doubtful = true;
    return x11_succeeded(server, select_events(watch, server, watch->window, PresentConfigureNotifyMask));
}

void resize_watch_start(struct resize_watch *watch, const struct x11_connection *connection,
                        xcb_window_t window, xcb_window_t root)
{
    xcb_connection_t *server = connection->xcb;
    *watch = (struct resize_watch){.window = window, .root = root};
    if (!connection->has_present)
        return;
    watch->event_id = xcb.generate_id(server);
    watch->queue =
        xcb.register_for_special_xge(server, &x11_present_extension, watch->event_id, &watch->arrived);
    if (watch->queue && !subscribe(watch, server))
        resize_watch_stop(watch, connection);
}

void resize_watch_stop(struct resize_watch *watch, const struct x11_connection *connection)
{
    if (!watch->queue)
        return;
    /* The round trip brings in the last events, which would otherwise go to the application. */
    x11_succeeded(connection->xcb, select_events(watch, connection->xcb, watch->window, 0));
    xcb.unregister_for_special_event(connection->xcb, watch->queue);
    watch->queue = NULL;
}

void resize_watch_pause(struct resize_watch *watch, const struct x11_connection *connection)
{
    if (!connection->owned)
        watch->doubtful |= x11_flush(connection->xcb) != watch->sequence;
}

void resize_watch_resume(struct resize_watch *watch, const struct x11_connection *connection)
{
    watch->sequence = x11_flush(connection->xcb);
}

/* The receipt for a frame is too short to be taken for one. */
static bool socket_may_hold_event(xcb_connection_t *server)
{
    int unread = 0;
    return ioctl(xcb.get_file_descriptor(server), FIONREAD, &unread) != 0 ||
           unread >= (int)sizeof(xPresentConfigureNotify);
}

/* With no event in the queue, XCB reads from the socket. */
static void take_event(struct resize_watch *watch, xcb_connection_t *server)
{
    xcb_generic_event_t *event = xcb.poll_for_special_event(server, watch->queue);
    watch->handled += event != NULL;
    watch->doubtful |= event != NULL;
    free(event);
}

bool resize_watch_has_news(struct resize_watch *watch, const struct x11_connection *connection)
{
    if (!watch->queue || !connection->local)
        return true;
    /*
     * It may be that nobody else ever reads from this connection, or that another thread is just doing so.
     * With more input than one read takes in, the socket may have been full, and the server may be holding
     * more back.
     */
    bool had_input = socket_may_hold_event(connection->xcb);
    take_event(watch, connection->xcb);
    watch->doubtful |= had_input && socket_may_hold_event(connection->xcb);
    return watch->doubtful;
}

enum window_fate resize_watch_ask(struct resize_watch *watch, const struct x11_connection *connection,
                                  struct x11_geometry *geometry)
{
    xcb_connection_t *server = connection->xcb;
    uint32_t unhandled = __atomic_load_n(&watch->arrived, __ATOMIC_RELAXED) - watch->handled;
    for (; watch->queue && unhandled > 0; unhandled--)
        take_event(watch, server);
    watch->doubtful = false;

    /*
     * A subscription ends with its window. While it lasts, it is an error to name it with another window, and
     * afterwards this request does nothing.
     */
    bool probes = watch->queue && watch->window != watch->root;
    xcb_void_cookie_t probe = probes ? select_events(watch, server, watch->root, 0) : (xcb_void_cookie_t){0};
    bool exists = x11_get_geometry(server, watch->window, geometry);
    bool lapsed = probes && x11_succeeded(server, probe);
    if (!exists)
        return WINDOW_DESTROYED;
    return lapsed && subscribe(watch, server) ? WINDOW_REPLACED : WINDOW_EXISTS;
}
