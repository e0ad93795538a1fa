/* Fences (EGL 1.5, section 3.8.1). Making one completes the drawing before it, so each is born signaled. */
#include <stdlib.h>

#include "winsys/egl/display.h"

/* The extension and EGL 1.5 differ in the error for an unknown type. */
static EGLSync create_fence(EGLDisplay handle, EGLenum type, struct egl_attributes attributes,
                            EGLint bad_type)
{
    if (context_current())
        context_finish(context_current());
    EGL_ENTER_DISPLAY(handle);
    const struct egl_context *context = client_current(SYSTEM_EGL);
    EGL_REQUIRE(type == EGL_SYNC_FENCE, bad_type);
    EGL_REQUIRE(!egl_next_attribute(&attributes), EGL_BAD_ATTRIBUTE);
    EGL_REQUIRE(context && context->display == display, EGL_BAD_MATCH);

    struct handle *fence = malloc(sizeof(*fence));
    EGL_REQUIRE(fence, EGL_BAD_ALLOC);
    handle_add(&display->syncs, fence);
    return fence;
}

EXPORT EGLSync eglCreateSync(EGLDisplay display, EGLenum type, const EGLAttrib *attributes)
{
    return create_fence(display, type, (struct egl_attributes){.wide = attributes}, EGL_BAD_PARAMETER);
}

EXPORT EGLSyncKHR eglCreateSyncKHR(EGLDisplay display, EGLenum type, const EGLint *attributes)
{
    return create_fence(display, type, (struct egl_attributes){.narrow = attributes}, EGL_BAD_ATTRIBUTE);
}

static void destroy_fence(struct egl_display *display, struct handle *fence)
{
    handle_remove(&display->syncs, fence);
    free(fence);
}

EXPORT EGLBoolean eglDestroySync(EGLDisplay handle, EGLSync sync)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(handle_find(display->syncs, sync), EGL_BAD_PARAMETER);
    destroy_fence(display, sync);
    return EGL_TRUE;
}

void egl_destroy_syncs(struct egl_display *display)
{
    while (display->syncs)
        destroy_fence(display, display->syncs);
}

EXPORT EGLint eglClientWaitSync(EGLDisplay handle, EGLSync sync, EGLint flags UNUSED, EGLTime timeout UNUSED)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(handle_find(display->syncs, sync), EGL_BAD_PARAMETER);
    return EGL_CONDITION_SATISFIED;
}

EXPORT EGLBoolean eglWaitSync(EGLDisplay handle, EGLSync sync, EGLint flags)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(handle_find(display->syncs, sync) && flags == 0, EGL_BAD_PARAMETER);
    EGL_REQUIRE(client_current(SYSTEM_EGL), EGL_BAD_MATCH);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglGetSyncAttribKHR(EGLDisplay handle, EGLSyncKHR sync, EGLint attribute, EGLint *value)
{
    static const struct attribute_value values[] = {
        {EGL_SYNC_TYPE, EGL_SYNC_FENCE},
        {EGL_SYNC_STATUS, EGL_SIGNALED},
        {EGL_SYNC_CONDITION, EGL_SYNC_PRIOR_COMMANDS_COMPLETE},
    };
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(handle_find(display->syncs, sync) && value, EGL_BAD_PARAMETER);
    EGL_REQUIRE(attribute_look_up(values, ARRAY_SIZE(values), attribute, value), EGL_BAD_ATTRIBUTE);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglGetSyncAttrib(EGLDisplay display, EGLSync sync, EGLint attribute, EGLAttrib *value)
{
    EGLint narrow;
    EGLBoolean found = eglGetSyncAttribKHR(display, sync, attribute, value ? &narrow : NULL);
    if (found)
        *value = narrow;
    return found;
}

EXPORT EGLBoolean eglDestroySyncKHR(EGLDisplay display, EGLSyncKHR sync)
{
    return eglDestroySync(display, sync);
}

EXPORT EGLint eglClientWaitSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLint flags, EGLTimeKHR timeout)
{
    return eglClientWaitSync(display, sync, flags, timeout);
}

EXPORT EGLint eglWaitSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLint flags)
{
    return (EGLint)eglWaitSync(display, sync, flags);
}
