#include "winsys/x11/request.h"

#include <stdlib.h>

/* XCB numbers these under a lock of its own. */
xcb_extension_t x11_shm_extension = {.name = "MIT-SHM"};
xcb_extension_t x11_present_extension = {.name = "Present"};
xcb_extension_t x11_test_extension = {.name = "XTEST"};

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

unsigned x11_ask(xcb_connection_t *connection, xcb_extension_t *extension, int opcode, void *request,
                 size_t size)
{
    xcb_protocol_request_t kind = {.count = 1, .ext = extension, .opcode = opcode};
    return send_request(connection, &kind, request, size, -1);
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

bool x11_has_extension(xcb_connection_t *connection, xcb_extension_t *extension)
{
    const xcb_query_extension_reply_t *reply = xcb.get_extension_data(connection, extension);
    return reply && reply->present;
}

bool x11_finds_landmark(xcb_connection_t *connection, const struct x11_landmark *landmark)
{
    struct x11_geometry found;
    return x11_get_geometry(connection, landmark->id, &found) && found.depth == 1 &&
           found.width == landmark->width && found.height == landmark->height;
}
