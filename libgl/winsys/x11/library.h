/*
 * The X libraries, loaded when a display is first used so that the driver runs where there are none.
 *
 * Requests go through the XCB connection under the application's Display. There each request can keep its
 * error to itself, and a reply can be collected a frame later, so the application's event queue and error
 * handler see nothing of the driver.
 */
#pragma once

#include <X11/Xlibint.h>
#include <X11/Xutil.h>
#include <xcb/xcb.h>
#include <xcb/xcbext.h>

#include "base/util.h"

/* clang-format off */
#define XCB_FUNCTIONS(F) \
    F(connect) F(connection_has_error) F(create_gc_checked) F(create_pixmap_checked) F(depth_next) \
    F(depth_visuals) F(discard_reply) F(disconnect) F(flush) F(free_gc_checked) F(generate_id) \
    F(get_extension_data) F(get_file_descriptor) F(get_geometry) F(get_image) F(get_image_data) \
    F(get_image_data_length) F(get_setup) F(get_window_attributes) F(poll_for_special_event) \
    F(put_image_checked) F(register_for_special_xge) F(request_check) F(screen_allowed_depths_iterator) \
    F(screen_next) F(send_request_with_fds) F(setup_pixmap_formats) F(setup_roots_iterator) F(take_socket) \
    F(unregister_for_special_event) F(wait_for_reply)

#define XLIB_FUNCTIONS(F) \
    F(AddExtension) F(CreateGC) F(CreatePixmap) F(DrawString16) F(ESetBeforeFlush) F(ESetCloseDisplay) \
    F(FillRectangle) F(FreeFontInfo) F(FreeGC) F(FreePixmap) F(GetImage) F(GetVisualInfo) \
    F(InitExtension) F(LockDisplay) F(QueryFont) F(SetForeground) F(Sync) F(TextExtents16) F(UnlockDisplay)
/* clang-format on */

/* xcb.flush is xcb_flush, and xlib.XSync is XSync. */
struct xcb_library {
#define DECLARE(name) __typeof__(xcb_##name) *(name);
    XCB_FUNCTIONS(DECLARE)
#undef DECLARE
};

struct xlib_library {
#define DECLARE(name) __typeof__(X##name) *X##name;
    XLIB_FUNCTIONS(DECLARE)
#undef DECLARE
};

extern struct xcb_library xcb;
extern struct xlib_library xlib;

/* False if the library is missing. xlib_load() loads both. */
bool xcb_load(void);
bool xlib_load(void);

/* Whether a pointer of unknown kind, which need not be readable, is to an open Display. Loads nothing. */
bool xlib_is_display(const void *pointer);
xcb_connection_t *xlib_connection(Display *display);
/* Calls the application's error handler, as if the server had refused a request. */
void xlib_raise_error(Display *display, int code, int major_opcode, int minor_opcode, XID resource);
