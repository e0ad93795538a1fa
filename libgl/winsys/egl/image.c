/* EGL images (EGL 1.5, section 3.9). */
#include "base/log.h"
#include "winsys/egl/display.h"

EXPORT EGLImage eglCreateImage(EGLDisplay handle, EGLContext context UNUSED, EGLenum target UNUSED,
                               EGLClientBuffer buffer UNUSED, const EGLAttrib *attributes UNUSED)
{
    EGL_ENTER_DISPLAY(handle);
    LOG_ONCE("eglCreateImage is not implemented");
    EGL_REQUIRE(false, EGL_BAD_PARAMETER);
}

EXPORT EGLBoolean eglDestroyImage(EGLDisplay handle, EGLImage image UNUSED)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(false, EGL_BAD_PARAMETER);
}

void egl_destroy_images(struct egl_display *display UNUSED)
{
}
