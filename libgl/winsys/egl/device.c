/* EGL_EXT_device_base. */
#include "winsys/egl/display.h"

EGLDeviceEXT egl_device(void)
{
    static const char device = 0;
    return (EGLDeviceEXT)&device;
}

EXPORT EGLBoolean eglQueryDevicesEXT(EGLint capacity, EGLDeviceEXT *devices, EGLint *count)
{
    EGL_REQUIRE(count && (!devices || capacity > 0), EGL_BAD_PARAMETER);
    if (devices)
        devices[0] = egl_device();
    *count = 1;
    egl_set_error(EGL_SUCCESS);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglQueryDeviceAttribEXT(EGLDeviceEXT device, EGLint attribute UNUSED,
                                          EGLAttrib *value UNUSED)
{
    /* Only the extensions for kinds of hardware define attributes. */
    egl_set_error(device == egl_device() ? EGL_BAD_ATTRIBUTE : EGL_BAD_DEVICE_EXT);
    return EGL_FALSE;
}

EXPORT const char *eglQueryDeviceStringEXT(EGLDeviceEXT device, EGLint name)
{
    EGL_REQUIRE(device == egl_device(), EGL_BAD_DEVICE_EXT);
    egl_set_error(EGL_SUCCESS);
    switch (name) {
    case EGL_EXTENSIONS:
        return "EGL_EXT_device_query_name EGL_MESA_device_software";
    case EGL_VENDOR:
        return api_vendor();
    case EGL_RENDERER_EXT:
        return api_renderer();
    default:
        EGL_FAIL(EGL_BAD_PARAMETER);
    }
}

EXPORT EGLBoolean eglQueryDisplayAttribEXT(EGLDisplay handle, EGLint attribute, EGLAttrib *value)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(attribute == EGL_DEVICE_EXT, EGL_BAD_ATTRIBUTE);
    EGL_REQUIRE(value, EGL_BAD_PARAMETER);
    *value = (EGLAttrib)egl_device();
    return EGL_TRUE;
}
