/*
 * Preloaded into apitrace's replayer on Mesa. The replayer makes a tiny window and enlarges it at the first
 * glViewport, and llvmpipe only notices that after the next swap, so its first frame would be lost. This
 * gives the window its final size from the start.
 */
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <xcb/xcb.h>

#include "replay_window.h"

static unsigned size_along(int axis, unsigned asked)
{
    char *sizes = getenv(REPLAY_SIZE_VARIABLE);
    if (!sizes)
        return asked;
    unsigned width = strtoul(sizes, &sizes, 10);
    return axis == 0 ? width : strtoul(sizes, NULL, 10);
}

Window XCreateWindow(Display *display, Window parent, int x, int y, unsigned width, unsigned height,
                     unsigned border, int depth, unsigned class, Visual *visual, unsigned long mask,
                     XSetWindowAttributes *attributes)
{
    __typeof__(XCreateWindow) *create = dlsym(RTLD_NEXT, "XCreateWindow");
    return create(display, parent, x, y, size_along(0, width), size_along(1, height), border, depth, class,
                  visual, mask, attributes);
}

/* The replayer waits for the event, which a window that has this size already would not get. */
int XResizeWindow(Display *display, Window window, unsigned width, unsigned height)
{
    __typeof__(XResizeWindow) *resize = dlsym(RTLD_NEXT, "XResizeWindow");
    resize(display, window, width + 1, height);
    return resize(display, window, width, height);
}

/* For the EGL replayer, which makes its windows with waffle. */
xcb_void_cookie_t xcb_create_window_checked(xcb_connection_t *connection, uint8_t depth, xcb_window_t window,
                                            xcb_window_t parent, int16_t x, int16_t y, uint16_t width,
                                            uint16_t height, uint16_t border, uint16_t class,
                                            xcb_visualid_t visual, uint32_t mask, const void *values)
{
    __typeof__(xcb_create_window_checked) *create = dlsym(RTLD_NEXT, "xcb_create_window_checked");
    return create(connection, depth, window, parent, x, y, size_along(0, width), size_along(1, height),
                  border, class, visual, mask, values);
}
