/* GetProcAddress. All give the exported functions, which work on whichever context is current. */
#include "entry/winsys/lookup.h"
#include "winsys/egl/call.h"
#include "winsys/glx/display.h"

#include <GL/osmesa.h>

EXPORT __GLXextFuncPtr glXGetProcAddress(const GLubyte *name)
{
    return entry_find((const char *)name);
}

EXPORT __GLXextFuncPtr glXGetProcAddressARB(const GLubyte *name)
{
    return entry_find((const char *)name);
}

EXPORT __eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *name)
{
    egl_set_error(EGL_SUCCESS);
    return entry_find(name);
}

EXPORT OSMESAproc OSMesaGetProcAddress(const char *name)
{
    return entry_find(name);
}
