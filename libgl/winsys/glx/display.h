/*
 * GLX is carried out entirely on the client's side, with its own configs and names for drawables, so the
 * server needs no GLX extension. Errors still reach the application as X errors.
 */
#pragma once

#define GLX_GLXEXT_PROTOTYPES 1
#include <GL/glx.h>

#include "winsys/client.h"
#include "winsys/config.h"
#include "winsys/x11/connection.h"

#include <X11/Xproto.h>

#include <GL/glxproto.h>

struct glx_visual {
    xcb_visualid_t id;
    const struct config *config;
};

struct glx_screen {
    struct config configs[MAX_CONFIGS];
    size_t config_count;
    /* The XVisualInfo that the application was last given for each config. */
    const XVisualInfo *handed_out[MAX_CONFIGS];
    struct glx_visual *visuals;
    size_t visual_count;
};

struct glx_display {
    struct x11_watcher watcher;
    struct x11_connection *connection;
    int major_opcode, first_event, first_error;
    int screen_count;
    struct glx_screen screens[];
};

/* A GLX call in progress. It holds the winsys lock, and an error to raise once that is given up. */
struct glx_call {
    Display *xlib;
    struct glx_display *display;
    int minor_opcode;
    int error;
    XID resource;
};

/* `display` is NULL in the result if GLX cannot work on it. */
struct glx_call glx_call_begin(Display *xlib, int minor_opcode);
void glx_call_end(struct glx_call *call);

/* Declares `call`, or returns `failure`, which is empty in a void function. */
#define GLX_ENTER(xlib, minor_opcode, failure)                                                        \
    __attribute__((cleanup(glx_call_end))) struct glx_call call = glx_call_begin(xlib, minor_opcode); \
    if (!call.display)                                                                                \
    return failure

/* The error is one of the core protocol's, or GLX_ERROR(one of GLX's). Returns false. */
bool glx_fail(struct glx_call *call, int error, XID resource);
enum { GLX_ERROR_FLAG = 0x100 };
#define GLX_ERROR(error) (GLX_ERROR_FLAG | (error))

/* For functions that report failure with a zero. */
#define GLX_REQUIRE(call, condition, error, resource) \
    do {                                              \
        if (!(condition)) {                           \
            glx_fail(call, error, resource);          \
            return 0;                                 \
        }                                             \
    } while (0)

/* False when memory runs out. */
bool glx_screen_init(struct glx_screen *screen, xcb_connection_t *server, int index);
/* NULL for a handle that is no config of the display, or a visual that GL cannot draw to. */
const struct config *glx_find_config(const struct glx_display *display, GLXFBConfig handle);
const struct config *glx_config_of_visual(const struct glx_display *display, const XVisualInfo *visual);
/* The application frees it. NULL if the config has no visual. */
XVisualInfo *glx_visual_of_config(struct glx_display *display, const struct config *config);

enum glx_kind {
    GLX_KIND_BARE, /* an X window used as a GLX drawable, as before GLX 1.3 */
    GLX_KIND_WINDOW,
    GLX_KIND_PIXMAP,
    GLX_KIND_PBUFFER,
};

struct glx_drawable {
    struct handle handle;
    struct glx_display *display; /* closing it destroys the drawable */
    enum glx_kind kind;
    XID id, native;
    struct config config;
    struct drawable *drawable;
    unsigned long event_mask;
    int swap_interval;
    bool largest_pbuffer, preserved;
    bool provisional; /* a bare window that no context has been bound to */
};

enum { GLX_MAX_INTERVAL = 1000 };

/*
 * Adopts an X window that has not been seen before, with `config` or else that of its visual. NULL, with the
 * error set, if there is no such drawable.
 */
struct glx_drawable *glx_get_drawable(struct glx_call *call, XID id, const struct config *config);
/* Frees the buffers of bare windows that have been destroyed, which nobody tells GLX about. */
void glx_sweep_drawables(struct glx_display *display);
void glx_destroy_drawables(struct glx_display *display);

struct glx_context {
    struct client client;
    Display *xlib;        /* closing it destroys the context */
    struct config config; /* the ID is 0 if it has none */

    /* While current. */
    Display *current_display;
    XID draw, read;
};

void glx_destroy_contexts(const Display *dpy);
