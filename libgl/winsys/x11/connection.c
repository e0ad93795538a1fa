#include "winsys/x11/connection.h"

#include <X11/Xproto.h>
#include <X11/extensions/shmproto.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/pool.h"
#include "winsys/x11/courier.h"

/* Those with an open Display, which holds a reference. */
static struct handle *xlib_connections;

static bool is_local(xcb_connection_t *connection)
{
    int domain = 0;
    socklen_t size = sizeof(domain);
    getsockopt(xcb.get_file_descriptor(connection), SOL_SOCKET, SO_DOMAIN, &domain, &size);
    return domain == AF_UNIX;
}

/*
 * Memory is shared by file descriptor (MIT-SHM 1.2). That crosses into containers, where a System V segment's
 * number would mean nothing to the server, or another program's memory.
 */
static bool can_share_memory(xcb_connection_t *connection)
{
    if (!x11_has_extension(connection, &x11_shm_extension))
        return false;

    xShmQueryVersionReq request = {0};
    xShmQueryVersionReply *reply = x11_wait_for_reply(
        connection, x11_ask(connection, &x11_shm_extension, X_ShmQueryVersion, &request, sizeof(request)));
    bool recent = reply && (reply->majorVersion > 1 || reply->minorVersion >= 2);
    free(reply);
    return recent;
}

struct x11_connection *x11_connection_from_xcb(xcb_connection_t *xcb_connection)
{
    if (!xcb_load() || xcb.connection_has_error(xcb_connection))
        return NULL;
    struct x11_connection *connection = calloc(1, sizeof(*connection));
    if (!connection)
        return NULL;
    connection->references = 1;
    connection->xcb = xcb_connection;
    connection->local = is_local(xcb_connection);
    connection->has_shm = connection->local && can_share_memory(xcb_connection);
    connection->has_present = x11_has_extension(xcb_connection, &x11_present_extension);
    return connection;
}

struct x11_connection *x11_connection_open(int *screen)
{
    if (!xcb_load())
        return NULL;
    xcb_connection_t *xcb_connection = xcb.connect(NULL, screen);
    struct x11_connection *connection = x11_connection_from_xcb(xcb_connection);
    if (connection)
        connection->owned = true;
    else
        xcb.disconnect(xcb_connection);
    return connection;
}

static struct x11_connection *find_xlib_connection(const Display *display)
{
    struct handle *handle = xlib_connections;
    while (handle && ((struct x11_connection *)handle)->xlib != display)
        handle = handle->next;
    return (struct x11_connection *)handle;
}

static int display_closing(Display *display, XExtCodes *codes UNUSED)
{
    WINSYS_LOCK_SCOPE();
    struct x11_connection *connection = find_xlib_connection(display);
    while (connection->watchers) {
        struct x11_watcher *watcher = (struct x11_watcher *)connection->watchers;
        watcher->closing(watcher);
    }
    if (connection->courier)
        xcb.disconnect(connection->courier);
    handle_remove(&xlib_connections, &connection->handle);
    connection->xcb = NULL;
    connection->xlib = NULL;
    x11_connection_release(connection);
    return 0;
}

/* A server has many names, and tunnels give it more, so only the server itself can tell. */
static void identify_server(struct x11_connection *connection)
{
    enum { MAX_SIDE = 251 };
    static unsigned count;
    connection->server = ++count;
    for (const struct handle *handle = xlib_connections; handle; handle = handle->next) {
        const struct x11_connection *other = (const struct x11_connection *)handle;
        if (x11_finds_landmark(connection->xcb, &other->landmark)) {
            connection->server = other->server;
            break;
        }
    }

    /* The size differs from those that this process, and most others, have left on other servers. */
    struct x11_landmark *landmark = &connection->landmark;
    *landmark = (struct x11_landmark){xcb.generate_id(connection->xcb), 1 + (int)(count % MAX_SIDE),
                                      1 + getpid() % MAX_SIDE};
    x11_succeeded(connection->xcb, xcb.create_pixmap_checked(connection->xcb, 1, landmark->id,
                                                             DefaultRootWindow(connection->xlib),
                                                             landmark->width, landmark->height));
}

struct x11_connection *x11_connection_from_xlib(Display *display)
{
    struct x11_connection *connection = find_xlib_connection(display);
    if (!connection) {
        XExtCodes *codes = xlib_load() ? xlib.XAddExtension(display) : NULL;
        connection = codes ? x11_connection_from_xcb(xlib_connection(display)) : NULL;
        if (!connection)
            return NULL;
        connection->xlib = display;
        identify_server(connection);
        xlib.XESetCloseDisplay(display, codes->extension, display_closing);
        xlib.XESetBeforeFlush(display, codes->extension, courier_before_flush);
        handle_add(&xlib_connections, &connection->handle);
    }
    connection->references++;
    return connection;
}

xcb_connection_t *x11_connection_courier(struct x11_connection *connection)
{
    if (pool_threads() == 1)
        return NULL;
    if (connection->owned)
        return connection->xcb;
    /* XCB has no hook with which the requests of a bare connection could be kept behind a frame. */
    if (connection->xlib && !atomic_exchange(&connection->courier_tried, true))
        connection->courier = courier_connect(DisplayString(connection->xlib), &connection->landmark);
    return connection->courier;
}

void x11_connection_release(struct x11_connection *connection)
{
    if (!connection || --connection->references > 0)
        return;
    if (connection->owned)
        xcb.disconnect(connection->xcb);
    free(connection);
}
