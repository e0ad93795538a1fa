/*
 * Tessera as a glvnd GLX vendor: libGLX_tessera.so.0, chosen by __GLX_VENDOR_LIBRARY_NAME=tessera.
 *
 * glvnd dispatches core GLX itself, and asks a vendor for the dispatchers of extension calls. The variable
 * gives Tessera every screen, so its own functions serve, except that glvnd has to hear of the objects that
 * they make, and of each binding.
 */
#include "entry/winsys/lookup.h"
#include "winsys/glx/display.h"

#include <dlfcn.h>
#include <glvnd/libglxabi.h>

/* Written once, before glvnd calls anything else. */
static const __GLXapiExports *glvnd;
static __GLXvendorInfo *self;

static GLXFBConfigSGIX *choose_config(Display *dpy, int screen, int *attributes, int *count)
{
    GLXFBConfig *configs = glXChooseFBConfig(dpy, screen, attributes, count);
    for (int i = 0; configs && i < *count; i++)
        glvnd->addVendorFBConfigMapping(dpy, configs[i], self);
    return configs;
}

static GLXFBConfigSGIX config_from_visual(Display *dpy, XVisualInfo *visual)
{
    GLXFBConfig config = glXGetFBConfigFromVisualSGIX(dpy, visual);
    if (config)
        glvnd->addVendorFBConfigMapping(dpy, config, self);
    return config;
}

static GLXContext create_context(Display *dpy, GLXFBConfigSGIX config, int render_type, GLXContext share,
                                 Bool direct)
{
    GLXContext context = glXCreateNewContext(dpy, config, render_type, share, direct);
    if (context)
        glvnd->addVendorContextMapping(dpy, context, self);
    return context;
}

static GLXDrawable note_drawable(Display *dpy, GLXDrawable drawable)
{
    if (drawable != None)
        glvnd->addVendorDrawableMapping(dpy, drawable, self);
    return drawable;
}

static GLXPixmap create_pixmap(Display *dpy, GLXFBConfigSGIX config, Pixmap pixmap)
{
    return note_drawable(dpy, glXCreatePixmap(dpy, config, pixmap, NULL));
}

static GLXPbufferSGIX create_pbuffer(Display *dpy, GLXFBConfigSGIX config, unsigned width, unsigned height,
                                     int *attributes)
{
    return note_drawable(dpy, glXCreateGLXPbufferSGIX(dpy, config, width, height, attributes));
}

static void destroy_pbuffer(Display *dpy, GLXPbufferSGIX pbuffer)
{
    glvnd->removeVendorDrawableMapping(dpy, pbuffer);
    glXDestroyPbuffer(dpy, pbuffer);
}

/* Asks the loader itself, where dlopen() would give this library. */
static void *open_glvnd(void)
{
#ifdef __GLIBC__
    return dlmopen(LM_ID_BASE, "libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
#else
    /* A vendor is not in the global scope, so this is libc's. */
    __typeof__(dlopen) *open_library = dlsym(RTLD_DEFAULT, "dlopen");
    return open_library("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
#endif
}

/* Only glvnd's own call switches its GL dispatch. */
static Bool make_current_read(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext context)
{
    void *library = open_glvnd();
    if (!library)
        return False;
    __typeof__(glXMakeContextCurrent) *make_current = dlsym(library, "glXMakeContextCurrent");
    Bool bound = make_current && make_current(dpy, draw, read, context);
    dlclose(library);
    return bound;
}

static void *get_function(const GLubyte *name)
{
    return entry_find((const char *)name);
}

static void *get_dispatcher(const GLubyte *name)
{
    static const struct {
        const char *name;
        void *function;
    } dispatchers[] = {
        {"glXChooseFBConfigSGIX", choose_config},
        {"glXGetFBConfigFromVisualSGIX", config_from_visual},
        {"glXCreateContextWithConfigSGIX", create_context},
        {"glXCreateGLXPixmapWithConfigSGIX", create_pixmap},
        {"glXCreateGLXPbufferSGIX", create_pbuffer},
        {"glXDestroyGLXPbufferSGIX", destroy_pbuffer},
        {"glXMakeCurrentReadSGI", make_current_read},
    };
    for (size_t i = 0; i < ARRAY_SIZE(dispatchers); i++) {
        if (strcmp((const char *)name, dispatchers[i].name) == 0)
            return dispatchers[i].function;
    }
    return strncmp((const char *)name, "glX", 3) == 0 ? get_function(name) : NULL;
}

static void ignore_dispatch_index(const GLubyte *name UNUSED, int index UNUSED)
{
}

static Bool supports_screen(Display *dpy UNUSED, int screen UNUSED)
{
    return True;
}

EXPORT __GLX_MAIN_PROTO(version, exports, vendor, imports)
{
    if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION)
        return False;
    glvnd = exports;
    self = vendor;
    imports->isScreenSupported = supports_screen;
    imports->getProcAddress = get_function;
    imports->getDispatchAddress = get_dispatcher;
    imports->setDispatchIndex = ignore_dispatch_index;
    return True;
}
