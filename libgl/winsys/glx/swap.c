/* Swapping. An interval is only recorded: copying to an X window has no vertical blank to wait for. */
#include "winsys/glx/display.h"

static struct drawable *retain_named(Display *dpy, GLXDrawable id)
{
    GLX_ENTER(dpy, X_GLXSwapBuffers, NULL);
    const struct glx_drawable *drawable = glx_get_drawable(&call, id, NULL);
    return drawable ? drawable_retain(drawable->drawable) : NULL;
}

EXPORT void glXSwapBuffers(Display *dpy, GLXDrawable id)
{
    const struct glx_context *context = client_current(SYSTEM_GLX);
    if (context && id != None && context->draw == id && context->current_display == dpy) {
        drawable_swap(context->client.draw, context->client.gl);
        return;
    }
    struct drawable *drawable = retain_named(dpy, id);
    if (drawable)
        drawable_swap(drawable, NULL);
    drawable_wait_until_shown(drawable);
    WINSYS_LOCK_SCOPE();
    drawable_release(drawable);
}

EXPORT void glXSwapIntervalEXT(Display *dpy, GLXDrawable id, int interval)
{
    GLX_ENTER(dpy, X_GLXVendorPrivate, );
    struct glx_drawable *drawable = glx_get_drawable(&call, id, NULL);
    if (!drawable)
        glx_fail(&call, BadWindow, id);
    else if (interval < 0)
        glx_fail(&call, BadValue, interval);
    else
        drawable->swap_interval = MIN(interval, GLX_MAX_INTERVAL);
}

EXPORT int glXSwapIntervalMESA(unsigned interval)
{
    if (interval > INT32_MAX)
        return GLX_BAD_VALUE;
    if (!glXGetCurrentDrawable())
        return GLX_BAD_CONTEXT;
    glXSwapIntervalEXT(glXGetCurrentDisplay(), glXGetCurrentDrawable(), (int)interval);
    return Success;
}

EXPORT int glXSwapIntervalSGI(int interval)
{
    return interval > 0 ? glXSwapIntervalMESA(interval) : GLX_BAD_VALUE;
}

EXPORT int glXGetSwapIntervalMESA(void)
{
    unsigned interval = 0;
    if (glXGetCurrentDrawable())
        glXQueryDrawable(glXGetCurrentDisplay(), glXGetCurrentDrawable(), GLX_SWAP_INTERVAL_EXT, &interval);
    return (int)interval;
}
