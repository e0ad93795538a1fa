#include "winsys/glx/display.h"

#include <stdlib.h>

/* For a server without GLX: the numbers at the top of each range, which extensions are given last. */
enum { SPARE_OPCODE = 255, SPARE_FIRST_EVENT = 111, SPARE_FIRST_ERROR = 240 };

static const char extensions[] =
    "GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error "
    "GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_fbconfig_float "
    "GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address GLX_ARB_multisample "
    "GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile GLX_EXT_framebuffer_sRGB "
    "GLX_EXT_no_config_context GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating "
    "GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIS_multisample GLX_SGIX_fbconfig GLX_SGIX_pbuffer "
    "GLX_SGI_make_current_read GLX_SGI_swap_control";

static void free_display(struct glx_display *display)
{
    for (int i = 0; i < display->screen_count; i++)
        free(display->screens[i].visuals);
    free(display);
}

static void display_closing(struct x11_watcher *watcher)
{
    struct glx_display *display = CONTAINER_OF(watcher, struct glx_display, watcher);
    glx_destroy_contexts(display->connection->xlib);
    glx_destroy_drawables(display);

    handle_remove(&display->connection->watchers, &watcher->handle);
    display->connection->glx = NULL;
    free_display(display);
}

static struct glx_display *create_display(struct x11_connection *connection)
{
    int screen_count = ScreenCount(connection->xlib);
    struct glx_display *display = calloc(1, sizeof(*display) + screen_count * sizeof(struct glx_screen));
    if (!display)
        return NULL;
    display->connection = connection;
    display->screen_count = screen_count;
    for (int i = 0; i < screen_count; i++) {
        if (!glx_screen_init(&display->screens[i], connection->xcb, i)) {
            free_display(display);
            return NULL;
        }
    }

    /* With the server's numbers, Xlib can put names to the errors. */
    const XExtCodes *codes = xlib.XInitExtension(connection->xlib, GLX_EXTENSION_NAME);
    display->major_opcode = codes ? codes->major_opcode : SPARE_OPCODE;
    display->first_event = codes ? codes->first_event : SPARE_FIRST_EVENT;
    display->first_error = codes ? codes->first_error : SPARE_FIRST_ERROR;

    display->watcher.closing = display_closing;
    handle_add(&connection->watchers, &display->watcher.handle);
    return display;
}

struct glx_call glx_call_begin(Display *xlib_display, int minor_opcode)
{
    struct glx_call call = {.minor_opcode = minor_opcode};
    if (!xlib_display || !xlib_load())
        return call;
    call.xlib = xlib_display;
    /* The application may hold this lock already, so it has to come first. */
    xlib.XLockDisplay(xlib_display);
    winsys_lock();

    struct x11_connection *connection = x11_connection_from_xlib(xlib_display);
    if (connection && !connection->glx)
        connection->glx = create_display(connection);
    call.display = connection ? connection->glx : NULL;
    /* The open Display keeps the connection alive. */
    x11_connection_release(connection);
    return call;
}

void glx_call_end(struct glx_call *call)
{
    if (!call->xlib)
        return;
    winsys_unlock();
    xlib.XUnlockDisplay(call->xlib);
    if (call->error != Success)
        xlib_raise_error(call->xlib, call->error, call->display->major_opcode, call->minor_opcode,
                         call->resource);
}

bool glx_fail(struct glx_call *call, int error, XID resource)
{
    call->error = error & GLX_ERROR_FLAG ? call->display->first_error + (error & ~GLX_ERROR_FLAG) : error;
    call->resource = resource;
    return false;
}

EXPORT Bool glXQueryExtension(Display *dpy, int *first_error, int *first_event)
{
    GLX_ENTER(dpy, X_GLXQueryVersion, False);
    if (first_error)
        *first_error = call.display->first_error;
    if (first_event)
        *first_event = call.display->first_event;
    return True;
}

EXPORT Bool glXQueryVersion(Display *dpy, int *major, int *minor)
{
    GLX_ENTER(dpy, X_GLXQueryVersion, False);
    if (major)
        *major = 1;
    if (minor)
        *minor = 4;
    return True;
}

EXPORT const char *glXGetClientString(Display *dpy UNUSED, int name)
{
    switch (name) {
    case GLX_VENDOR:
        return api_vendor();
    case GLX_VERSION:
        return "1.4";
    case GLX_EXTENSIONS:
        return extensions;
    default:
        return NULL;
    }
}

EXPORT const char *glXQueryServerString(Display *dpy, int screen, int name)
{
    return dpy && screen >= 0 && screen < ScreenCount(dpy) ? glXGetClientString(dpy, name) : NULL;
}

EXPORT const char *glXQueryExtensionsString(Display *dpy, int screen)
{
    return glXQueryServerString(dpy, screen, GLX_EXTENSIONS);
}
