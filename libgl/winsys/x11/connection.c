#include "winsys/x11/connection.h"

#include <X11/Xproto.h>
#include <X11/extensions/shmproto.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

/* XCB numbers these under a lock of its own. */
xcb_extension_t x11_shm_extension = {.name = "MIT-SHM"};
xcb_extension_t x11_present_extension = {.name = "Present"};

/* Those with an open Display, which holds a reference. */
static struct handle *xlib_connections;

static void give_socket_back(void *data UNUSED)
{
}

uint64_t x11_flush(xcb_connection_t *connection)
{
    uint64_t last = 0;
    xcb.take_socket(connection, give_socket_back, NULL, 0, &last);
    return last;
}

static unsigned send_request(xcb_connection_t *connection, const xcb_protocol_request_t *kind, void *request,
                             size_t size, int fd)
{
    /* XCB uses the two vectors before the request's. */
    struct iovec parts[3] = {[2] = {request, size}};
    return xcb.send_request_with_fds(connection, XCB_REQUEST_CHECKED, parts + 2, kind, fd >= 0, &fd);
}

xcb_void_cookie_t x11_send(xcb_connection_t *connection, xcb_extension_t *extension, int opcode,
                           void *request, size_t size, int fd)
{
    xcb_protocol_request_t kind = {.count = 1, .ext = extension, .opcode = opcode, .isvoid = true};
    return (xcb_void_cookie_t){send_request(connection, &kind, request, size, fd)};
}

bool x11_succeeded(xcb_connection_t *connection, xcb_void_cookie_t cookie)
{
    xcb_generic_error_t *error = xcb.request_check(connection, cookie);
    bool succeeded = !error && !xcb.connection_has_error(connection);
    free(error);
    return succeeded;
}

void x11_ignore(xcb_connection_t *connection, xcb_void_cookie_t cookie)
{
    xcb.discard_reply(connection, cookie.sequence);
}

void *x11_wait_for_reply(xcb_connection_t *connection, unsigned sequence)
{
    xcb_generic_error_t *error = NULL;
    void *reply = xcb.wait_for_reply(connection, sequence, &error);
    free(error);
    return reply;
}

bool x11_get_geometry(xcb_connection_t *connection, xcb_drawable_t drawable, struct x11_geometry *geometry)
{
    xcb_get_geometry_reply_t *reply =
        x11_wait_for_reply(connection, xcb.get_geometry(connection, drawable).sequence);
    if (!reply)
        return false;
    *geometry = (struct x11_geometry){reply->width, reply->height, reply->depth, reply->root};
    free(reply);
    return true;
}

bool x11_owns_id(xcb_connection_t *connection, uint32_t id)
{
    const xcb_setup_t *setup = xcb.get_setup(connection);
    return setup && (id & ~setup->resource_id_mask) == setup->resource_id_base;
}

xcb_visualid_t x11_window_visual(xcb_connection_t *connection, xcb_window_t window)
{
    xcb_get_window_attributes_reply_t *reply =
        x11_wait_for_reply(connection, xcb.get_window_attributes(connection, window).sequence);
    xcb_visualid_t visual = reply ? reply->visual : 0;
    free(reply);
    return visual;
}

static bool has_extension(xcb_connection_t *connection, xcb_extension_t *extension)
{
    const xcb_query_extension_reply_t *reply = xcb.get_extension_data(connection, extension);
    return reply && reply->present;
}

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
    if (!has_extension(connection, &x11_shm_extension))
        return false;

    xShmQueryVersionReq request = {0};
    xcb_protocol_request_t kind = {.count = 1, .ext = &x11_shm_extension, .opcode = X_ShmQueryVersion};
    xShmQueryVersionReply *reply =
        x11_wait_for_reply(connection, send_request(connection, &kind, &request, sizeof(request), -1));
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
    connection->has_present = has_extension(xcb_connection, &x11_present_extension);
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
    handle_remove(&xlib_connections, &connection->handle);
    connection->xcb = NULL;
    connection->xlib = NULL;
    x11_connection_release(connection);
    return 0;
}

static bool finds_landmark(xcb_connection_t *connection, const struct x11_landmark *landmark)
{
    struct x11_geometry found;
    return x11_get_geometry(connection, landmark->id, &found) && found.depth == 1 &&
           found.width == landmark->width && found.height == landmark->height;
}

/* A server has many names, and tunnels give it more, so only the server itself can tell. */
static void identify_server(struct x11_connection *connection)
{
    enum { MAX_SIDE = 251 };
    static unsigned count;
    connection->server = ++count;
    for (const struct handle *handle = xlib_connections; handle; handle = handle->next) {
        const struct x11_connection *other = (const struct x11_connection *)handle;
        if (finds_landmark(connection->xcb, &other->landmark)) {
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
        handle_add(&xlib_connections, &connection->handle);
    }
    connection->references++;
    return connection;
}

void x11_connection_release(struct x11_connection *connection)
{
    if (!connection || --connection->references > 0)
        return;
    if (connection->owned)
        xcb.disconnect(connection->xcb);
    free(connection);
}
