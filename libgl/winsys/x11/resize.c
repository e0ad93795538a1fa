#include "winsys/x11/resize.h"

#include <X11/Xproto.h>
#include <X11/extensions/presentproto.h>
#include <stdlib.h>

static bool select_events(const struct resize_watch *watch, xcb_connection_t *server, xcb_window_t window,
                          uint32_t mask)
{
    xPresentSelectInputReq request = {.eid = watch->event_id, .window = window, .eventMask = mask};
    return x11_succeeded(server, x11_send(server, &x11_present_extension, X_PresentSelectInput, &request,
                                          sizeof(request), -1));
}

void resize_watch_start(struct resize_watch *watch, const struct x11_connection *connection,
                        xcb_window_t window)
{
    xcb_connection_t *server = connection->xcb;
    *watch = (struct resize_watch){.doubtful = true};
    if (!connection->has_present)
        return;
    watch->event_id = xcb.generate_id(server);
    watch->queue =
        xcb.register_for_special_xge(server, &x11_present_extension, watch->event_id, &watch->arrived);
    if (watch->queue && !select_events(watch, server, window, PresentConfigureNotifyMask))
        resize_watch_stop(watch, server, window);
}

void resize_watch_stop(struct resize_watch *watch, xcb_connection_t *server, xcb_window_t window)
{
    if (!watch->queue)
        return;
    /* The round trip brings in the last events, which would otherwise go to the application. */
    select_events(watch, server, window, 0);
    xcb.unregister_for_special_event(server, watch->queue);
    watch->queue = NULL;
}

void resize_watch_pause(struct resize_watch *watch, xcb_connection_t *server)
{
    if (watch->queue)
        watch->doubtful |= xcb.no_operation(server).sequence != watch->sequence + 1;
}

void resize_watch_resume(struct resize_watch *watch, xcb_connection_t *server)
{
    if (watch->queue)
        watch->sequence = xcb.no_operation(server).sequence;
}

void resize_watch_resume_after(struct resize_watch *watch, unsigned sequence)
{
    watch->sequence = sequence;
}

bool resize_watch_take_news(struct resize_watch *watch, xcb_connection_t *server)
{
    if (!watch->queue)
        return true;
    bool news = watch->doubtful;
    watch->doubtful = false;

    uint32_t arrived = __atomic_load_n(&watch->arrived, __ATOMIC_RELAXED);
    for (; watch->handled != arrived; watch->handled++) {
        free(xcb.poll_for_special_event(server, watch->queue));
        news = true;
    }
    return news;
}
