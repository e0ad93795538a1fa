/*
 * Preloaded into apitrace's replayer on Mesa. The replayer makes a tiny window and enlarges it at the first
 * glViewport, and llvmpipe only notices that after the next swap, so its first frame would be lost. This
 * gives the window its final size from the start.
 */
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <stdlib.h>

#include "replay_window.h"

Window XCreateWindow(Display *display, Window parent, int x, int y, unsigned width, unsigned height,
                     unsigned border, int depth, unsigned class, Visual *visual, unsigned long mask,
                     XSetWindowAttributes *attributes)
{
    char *size = getenv(REPLAY_SIZE_VARIABLE);
    if (size) {
        width = strtoul(size, &size, 10);
        height = strtoul(size, NULL, 10);
    }
    __typeof__(XCreateWindow) *create = dlsym(RTLD_NEXT, "XCreateWindow");
    return create(display, parent, x, y, width, height, border, depth, class, visual, mask, attributes);
}

/* The replayer waits for the event, which a window that has this size already would not get. */
int XResizeWindow(Display *display, Window window, unsigned width, unsigned height)
{
    __typeof__(XResizeWindow) *resize = dlsym(RTLD_NEXT, "XResizeWindow");
    resize(display, window, width + 1, height);
    return resize(display, window, width, height);
}
