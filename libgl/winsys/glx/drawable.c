/* Windows, pixmaps and pbuffers (GLX 1.4, sections 3.3.4 to 3.3.6). */
#include <stdlib.h>

#include "winsys/glx/display.h"
#include "winsys/x11/drawable.h"
#include "winsys/x11/visual.h"

/* Those of all displays, since a name that one connection has made is good on all others to that server. */
static struct handle *drawables;

static void destroy_drawable(struct glx_drawable *drawable)
{
    handle_remove(&drawables, &drawable->handle);
    drawable_release(drawable->drawable);
    free(drawable);
}

/*
 * A window that has a GLXWindow is found under both names. Each display adopts a bare window for itself,
 * since the program has not tied that to any one of them, and may close the others.
 */
static bool has_name(const struct glx_drawable *drawable, const struct glx_display *display, XID id)
{
    if (drawable->kind == GLX_KIND_BARE)
        return drawable->id == id && drawable->display == display;
    return (drawable->id == id || (drawable->kind == GLX_KIND_WINDOW && drawable->native == id)) &&
           drawable->display->connection->server == display->connection->server;
}

/* Nobody tells GLX when an X window is destroyed, so here it forgets those whose IDs have been used again. */
static struct glx_drawable *find_drawable(const struct glx_display *display, XID id)
{
    for (struct handle *handle = drawables, *next; handle && id != None; handle = next) {
        next = handle->next;
        struct glx_drawable *drawable = (struct glx_drawable *)handle;
        if (!has_name(drawable, display, id))
            continue;
        if (id != drawable->native || !x11_drawable_replaced(drawable->drawable))
            return drawable;
        if (drawable->kind == GLX_KIND_BARE)
            destroy_drawable(drawable);
        else
            drawable->native = None;
    }
    return NULL;
}

static void destroy_drawables(const struct glx_display *display, bool only_stale)
{
    for (struct handle *handle = drawables, *next; handle; handle = next) {
        next = handle->next;
        struct glx_drawable *drawable = (struct glx_drawable *)handle;
        if (drawable->display != display)
            continue;
        if (!only_stale || (drawable->kind == GLX_KIND_BARE && drawable->drawable->bindings == 0 &&
                            !x11_window_visual(display->connection->xcb, drawable->native)))
            destroy_drawable(drawable);
    }
}

void glx_sweep_drawables(struct glx_display *display)
{
    destroy_drawables(display, true);
}

void glx_destroy_drawables(struct glx_display *display)
{
    destroy_drawables(display, false);
}

/* Takes over the reference in `draft`, which may be NULL. */
static struct glx_drawable *add_drawable(struct glx_call *call, struct glx_drawable draft)
{
    struct glx_drawable *drawable = draft.drawable ? malloc(sizeof(*drawable)) : NULL;
    if (!drawable)
        drawable_release(draft.drawable);
    GLX_REQUIRE(call, drawable, BadAlloc, 0);
    *drawable = draft;
    drawable->display = call->display;
    drawable->id =
        draft.kind == GLX_KIND_BARE ? draft.native : xcb.generate_id(call->display->connection->xcb);
    handle_add(&drawables, &drawable->handle);
    return drawable;
}

static struct glx_drawable *add_native(struct glx_call *call, enum glx_kind kind, XID native,
                                       const struct config *config)
{
    struct glx_drawable draft = {.kind = kind, .native = native, .config = *config};
    enum x11_result result = x11_drawable_create(call->display->connection, native,
                                                 kind == GLX_KIND_PIXMAP ? X11_PIXMAP : X11_WINDOW,
                                                 &config->format, &draft.drawable);
    GLX_REQUIRE(call, result != X11_NO_SUCH_DRAWABLE, kind == GLX_KIND_PIXMAP ? BadPixmap : BadWindow,
                native);
    GLX_REQUIRE(call, result != X11_WRONG_DEPTH, BadMatch, native);
    if (draft.drawable)
        x11_drawable_raise_io_errors(draft.drawable);
    return add_drawable(call, draft);
}

/* A window that was only asked about so far takes the config of the first context that draws to it. */
static struct glx_drawable *settle(struct glx_call *call, struct glx_drawable *provisional,
                                   const struct config *config)
{
    struct glx_drawable *settled = add_native(call, GLX_KIND_BARE, provisional->native, config);
    if (settled) {
        settled->event_mask = provisional->event_mask;
        settled->swap_interval = provisional->swap_interval;
        destroy_drawable(provisional);
    }
    return settled;
}

struct glx_drawable *glx_get_drawable(struct glx_call *call, XID id, const struct config *config)
{
    struct glx_display *display = call->display;
    struct glx_drawable *drawable = find_drawable(display, id);
    if (drawable)
        return drawable->provisional && config && !config_is_deep(&config->format)
                   ? settle(call, drawable, config)
                   : drawable;

    XVisualInfo visual = {.visualid = x11_window_visual(display->connection->xcb, id)};
    GLX_REQUIRE(call, visual.visualid, GLX_ERROR(GLXBadDrawable), id);
    GLX_REQUIRE(call, !config || !config_is_deep(&config->format), BadMatch, id);
    const struct config *chosen = config;
    for (; !chosen && visual.screen < display->screen_count; visual.screen++)
        chosen = glx_config_of_visual(display, &visual);
    GLX_REQUIRE(call, chosen, GLX_ERROR(GLXBadDrawable), id);

    glx_sweep_drawables(display);
    drawable = add_native(call, GLX_KIND_BARE, id, chosen);
    if (drawable)
        drawable->provisional = !config;
    return drawable;
}

static XID name_of(const struct glx_drawable *drawable)
{
    return drawable ? drawable->id : None;
}

EXPORT GLXWindow glXCreateWindow(Display *dpy, GLXFBConfig handle, Window window,
                                 const int *attributes UNUSED)
{
    GLX_ENTER(dpy, X_GLXCreateWindow, None);
    const struct config *config = glx_find_config(call.display, handle);
    GLX_REQUIRE(&call, config, GLX_ERROR(GLXBadFBConfig), 0);
    GLX_REQUIRE(&call, config->visual, BadMatch, window);
    struct glx_drawable *existing = find_drawable(call.display, window);
    GLX_REQUIRE(&call, !existing || existing->kind == GLX_KIND_BARE, BadAlloc, window);
    if (existing)
        destroy_drawable(existing);
    return name_of(add_native(&call, GLX_KIND_WINDOW, window, config));
}

EXPORT GLXPixmap glXCreatePixmap(Display *dpy, GLXFBConfig handle, Pixmap pixmap,
                                 const int *attributes UNUSED)
{
    GLX_ENTER(dpy, X_GLXCreatePixmap, None);
    const struct config *config = glx_find_config(call.display, handle);
    GLX_REQUIRE(&call, config, GLX_ERROR(GLXBadFBConfig), 0);
    GLX_REQUIRE(&call, config->visual, BadMatch, pixmap);
    return name_of(add_native(&call, GLX_KIND_PIXMAP, pixmap, config));
}

EXPORT GLXPixmap glXCreateGLXPixmap(Display *dpy, XVisualInfo *visual, Pixmap pixmap)
{
    GLX_ENTER(dpy, X_GLXCreateGLXPixmap, None);
    const struct config *config = glx_config_of_visual(call.display, visual);
    GLX_REQUIRE(&call, config, BadValue, visual ? visual->visualid : 0);
    return name_of(add_native(&call, GLX_KIND_PIXMAP, pixmap, config));
}

EXPORT GLXPixmap glXCreateGLXPixmapWithConfigSGIX(Display *dpy, GLXFBConfigSGIX config, Pixmap pixmap)
{
    return glXCreatePixmap(dpy, config, pixmap, NULL);
}

EXPORT GLXPbufferSGIX glXCreateGLXPbufferSGIX(Display *dpy, GLXFBConfigSGIX handle, unsigned width,
                                              unsigned height, int *list)
{
    GLX_ENTER(dpy, X_GLXCreatePbuffer, None);
    const struct config *config = glx_find_config(call.display, handle);
    GLX_REQUIRE(&call, config, GLX_ERROR(GLXBadFBConfig), 0);

    struct glx_drawable draft = {.kind = GLX_KIND_PBUFFER, .config = *config, .preserved = true};
    for (; list && *list != None; list += 2) {
        if (list[0] == GLX_PBUFFER_WIDTH)
            width = list[1];
        else if (list[0] == GLX_PBUFFER_HEIGHT)
            height = list[1];
        else if (list[0] == GLX_LARGEST_PBUFFER)
            draft.largest_pbuffer = list[1];
        else if (list[0] == GLX_PRESERVED_CONTENTS)
            draft.preserved = list[1];
    }
    GLX_REQUIRE(&call, MAX(width, height) <= MAX_IMAGE_SIZE || draft.largest_pbuffer, BadAlloc, 0);
    draft.drawable = pbuffer_create(&config->format, (int)MIN(width, MAX_IMAGE_SIZE),
                                    (int)MIN(height, MAX_IMAGE_SIZE), false);
    return name_of(add_drawable(&call, draft));
}

EXPORT GLXPbuffer glXCreatePbuffer(Display *dpy, GLXFBConfig config, const int *attributes)
{
    return glXCreateGLXPbufferSGIX(dpy, config, 0, 0, (int *)attributes);
}

static void destroy_named(Display *dpy, int minor_opcode, XID id, enum glx_kind kind, int error)
{
    GLX_ENTER(dpy, minor_opcode, );
    struct glx_drawable *drawable = find_drawable(call.display, id);
    bool known = drawable && drawable->kind == kind && drawable->id == id;
    /* A GLXWindow has gone with its X window, but its buffers are only freed now. */
    bool alive = known && (kind != GLX_KIND_WINDOW ||
                           x11_window_visual(call.display->connection->xcb, drawable->native));
    if (known)
        destroy_drawable(drawable);
    if (!alive && id != None)
        glx_fail(&call, GLX_ERROR(error), id);
}

EXPORT void glXDestroyWindow(Display *dpy, GLXWindow window)
{
    destroy_named(dpy, X_GLXDestroyWindow, window, GLX_KIND_WINDOW, GLXBadWindow);
}

EXPORT void glXDestroyPixmap(Display *dpy, GLXPixmap pixmap)
{
    destroy_named(dpy, X_GLXDestroyPixmap, pixmap, GLX_KIND_PIXMAP, GLXBadPixmap);
}

EXPORT void glXDestroyPbuffer(Display *dpy, GLXPbuffer pbuffer)
{
    destroy_named(dpy, X_GLXDestroyPbuffer, pbuffer, GLX_KIND_PBUFFER, GLXBadPbuffer);
}

EXPORT void glXQueryDrawable(Display *dpy, GLXDrawable id, int attribute, unsigned *value)
{
    GLX_ENTER(dpy, X_GLXGetDrawableAttributes, );
    const struct glx_drawable *drawable = glx_get_drawable(&call, id, NULL);
    if (!drawable)
        return;
    struct drawable_size size = drawable_current_size(drawable->drawable);
    const struct attribute_value values[] = {
        {GLX_WIDTH, size.width},
        {GLX_HEIGHT, size.height},
        {GLX_FBCONFIG_ID, drawable->config.id},
        {GLX_SCREEN, drawable->config.screen},
        {GLX_PRESERVED_CONTENTS, drawable->preserved},
        {GLX_LARGEST_PBUFFER, drawable->largest_pbuffer},
        {GLX_EVENT_MASK, (int)drawable->event_mask},
        {GLX_SWAP_INTERVAL_EXT, drawable->swap_interval},
        {GLX_MAX_SWAP_INTERVAL_EXT, GLX_MAX_INTERVAL},
    };
    attribute_look_up(values, ARRAY_SIZE(values), attribute, (int *)value);
}

/* The only event tells of a clobbered pbuffer, and none ever is. */
EXPORT void glXSelectEvent(Display *dpy, GLXDrawable id, unsigned long mask)
{
    GLX_ENTER(dpy, X_GLXChangeDrawableAttributes, );
    struct glx_drawable *drawable = glx_get_drawable(&call, id, NULL);
    if (drawable)
        drawable->event_mask = mask;
}

EXPORT void glXGetSelectedEvent(Display *dpy, GLXDrawable id, unsigned long *mask)
{
    GLX_ENTER(dpy, X_GLXGetDrawableAttributes, );
    const struct glx_drawable *drawable = glx_get_drawable(&call, id, NULL);
    if (drawable)
        *mask = drawable->event_mask;
}
