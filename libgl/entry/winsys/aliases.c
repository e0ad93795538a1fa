/* The names that extensions gave to calls before GLX took them in. */
#include "winsys/glx/display.h"

EXPORT GLXFBConfigSGIX *glXChooseFBConfigSGIX(Display *dpy, int screen, int *attributes, int *count)
{
    return glXChooseFBConfig(dpy, screen, attributes, count);
}

EXPORT int glXGetFBConfigAttribSGIX(Display *dpy, GLXFBConfigSGIX config, int attribute, int *value)
{
    return glXGetFBConfigAttrib(dpy, config, attribute, value);
}

EXPORT XVisualInfo *glXGetVisualFromFBConfigSGIX(Display *dpy, GLXFBConfigSGIX config)
{
    return glXGetVisualFromFBConfig(dpy, config);
}

EXPORT GLXContext glXCreateContextWithConfigSGIX(Display *dpy, GLXFBConfigSGIX config, int render_type,
                                                 GLXContext share, Bool direct)
{
    return glXCreateNewContext(dpy, config, render_type, share, direct);
}

EXPORT int glXQueryContextInfoEXT(Display *dpy, GLXContext context, int attribute, int *value)
{
    return glXQueryContext(dpy, context, attribute, value);
}

EXPORT Bool glXMakeCurrentReadSGI(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext context)
{
    return glXMakeContextCurrent(dpy, draw, read, context);
}

EXPORT GLXDrawable glXGetCurrentReadDrawableSGI(void)
{
    return glXGetCurrentReadDrawable();
}

EXPORT Display *glXGetCurrentDisplayEXT(void)
{
    return glXGetCurrentDisplay();
}

EXPORT void glXDestroyGLXPixmap(Display *dpy, GLXPixmap pixmap)
{
    glXDestroyPixmap(dpy, pixmap);
}

EXPORT void glXDestroyGLXPbufferSGIX(Display *dpy, GLXPbufferSGIX pbuffer)
{
    glXDestroyPbuffer(dpy, pbuffer);
}

EXPORT void glXQueryGLXPbufferSGIX(Display *dpy, GLXPbufferSGIX pbuffer, int attribute, unsigned *value)
{
    glXQueryDrawable(dpy, pbuffer, attribute, value);
}

EXPORT void glXSelectEventSGIX(Display *dpy, GLXDrawable drawable, unsigned long mask)
{
    glXSelectEvent(dpy, drawable, mask);
}

EXPORT void glXGetSelectedEventSGIX(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
    glXGetSelectedEvent(dpy, drawable, mask);
}
