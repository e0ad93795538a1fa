/* GLX_MESA_query_renderer. */
#include <unistd.h>

#include "offer/override.h"
#include "tessera.h"
#include "winsys/glx/display.h"

/* The extension's value for a renderer that is no PCI device. */
#define NO_PCI_ID 0xffffffffu

static Bool store_version(unsigned version, unsigned *values)
{
    values[0] = version / 10;
    values[1] = version % 10;
    return True;
}

/* Profiles start with OpenGL 3.2. */
static unsigned core_profile_version(void)
{
    unsigned version = override_highest_version(PROFILE_CORE);
    return version >= 32 ? version : 0;
}

static Bool query_integer(int attribute, unsigned *values)
{
    switch (attribute) {
    case GLX_RENDERER_VENDOR_ID_MESA:
    case GLX_RENDERER_DEVICE_ID_MESA:
        values[0] = NO_PCI_ID;
        return True;
    case GLX_RENDERER_VERSION_MESA:
        values[0] = TESSERA_VERSION_MAJOR;
        values[1] = TESSERA_VERSION_MINOR;
        values[2] = TESSERA_VERSION_PATCH;
        return True;
    case GLX_RENDERER_ACCELERATED_MESA:
    case GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA:
        values[0] = attribute == GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA;
        return True;
    case GLX_RENDERER_VIDEO_MEMORY_MESA:
        values[0] = (uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) >> 20;
        return True;
    case GLX_RENDERER_PREFERRED_PROFILE_MESA:
        values[0] = core_profile_version() ? GLX_CONTEXT_CORE_PROFILE_BIT_ARB
                                           : GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB;
        return True;
    case GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA:
        return store_version(core_profile_version(), values);
    case GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA:
        return store_version(override_highest_version(PROFILE_ES1), values);
    case GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA:
        return store_version(override_highest_version(PROFILE_COMPATIBILITY), values);
    case GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA:
        return store_version(override_highest_version(PROFILE_ES2), values);
    default:
        return False;
    }
}

static const char *query_string(int attribute)
{
    return attribute == GLX_RENDERER_VENDOR_ID_MESA   ? api_vendor()
           : attribute == GLX_RENDERER_DEVICE_ID_MESA ? api_renderer()
                                                      : NULL;
}

static bool renderer_exists(Display *dpy, int screen, int renderer)
{
    return dpy && screen >= 0 && screen < ScreenCount(dpy) && renderer == 0;
}

EXPORT Bool glXQueryRendererIntegerMESA(Display *dpy, int screen, int renderer, int attribute,
                                        unsigned *values)
{
    return renderer_exists(dpy, screen, renderer) && query_integer(attribute, values);
}

EXPORT Bool glXQueryCurrentRendererIntegerMESA(int attribute, unsigned *values)
{
    return glXGetCurrentContext() && query_integer(attribute, values);
}

EXPORT const char *glXQueryRendererStringMESA(Display *dpy, int screen, int renderer, int attribute)
{
    return renderer_exists(dpy, screen, renderer) ? query_string(attribute) : NULL;
}

EXPORT const char *glXQueryCurrentRendererStringMESA(int attribute)
{
    return glXGetCurrentContext() ? query_string(attribute) : NULL;
}

/* No header has this call of Mesa's, by which programs look up the faults that they know of a driver. */
EXPORT const char *glXGetScreenDriver(Display *dpy, int screen);

const char *glXGetScreenDriver(Display *dpy, int screen)
{
    return renderer_exists(dpy, screen, 0) ? "tessera" : NULL;
}
