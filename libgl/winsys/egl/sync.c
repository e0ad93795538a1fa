/* Fences (EGL 1.5, section 3.8.1). */
#include <stdlib.h>

#include "winsys/egl/display.h"

struct egl_sync {
    struct handle handle;
    struct fence fence;
};

/* The fence is a copy, so the object may be destroyed while a thread waits for it. */
static bool find_fence(EGLDisplay handle, EGLSync sync_handle, struct fence *fence)
{
    EGL_ENTER_DISPLAY(handle);
    const struct egl_sync *sync = handle_find(display->syncs, sync_handle);
    EGL_REQUIRE(sync, EGL_BAD_PARAMETER);
    *fence = sync->fence;
    return true;
}

/* The extension and EGL 1.5 differ in the error for an unknown type. */
static EGLSync create_fence(EGLDisplay handle, EGLenum type, struct egl_attributes attributes,
                            EGLint bad_type)
{
    const struct egl_context *context = client_current(SYSTEM_EGL);
    struct fence fence = context ? context_flush(context->client.gl) : (struct fence){0};
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(type == EGL_SYNC_FENCE, bad_type);
    EGL_REQUIRE(!egl_next_attribute(&attributes), EGL_BAD_ATTRIBUTE);
    EGL_REQUIRE(context && context->display == display, EGL_BAD_MATCH);

    struct egl_sync *sync = malloc(sizeof(*sync));
    EGL_REQUIRE(sync, EGL_BAD_ALLOC);
    sync->fence = fence;
    handle_add(&display->syncs, &sync->handle);
    return sync;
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

/* Making a fence has flushed already, so the one flag asks for nothing more. */
EXPORT EGLint eglClientWaitSync(EGLDisplay display, EGLSync sync, EGLint flags UNUSED, EGLTime timeout)
{
    _Static_assert(EGL_FOREVER == FENCE_FOREVER, "a timeout means the same to both");
    struct fence fence;
    if (!find_fence(display, sync, &fence))
        return EGL_FALSE;
    return fence_wait(fence, timeout) ? EGL_CONDITION_SATISFIED : EGL_TIMEOUT_EXPIRED;
}

EXPORT EGLBoolean eglWaitSync(EGLDisplay display, EGLSync sync, EGLint flags)
{
    struct fence fence;
    if (!find_fence(display, sync, &fence))
        return EGL_FALSE;
    EGL_REQUIRE(flags == 0, EGL_BAD_PARAMETER);
    const struct client *client = client_current(SYSTEM_EGL);
    EGL_REQUIRE(client, EGL_BAD_MATCH);
    context_follow(client->gl, fence);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglGetSyncAttribKHR(EGLDisplay display, EGLSyncKHR sync, EGLint attribute, EGLint *value)
{
    struct fence fence;
    if (!find_fence(display, sync, &fence))
        return EGL_FALSE;
    EGL_REQUIRE(value, EGL_BAD_PARAMETER);
    const struct attribute_value values[] = {
        {EGL_SYNC_TYPE, EGL_SYNC_FENCE},
        {EGL_SYNC_STATUS, fence_wait(fence, 0) ? EGL_SIGNALED : EGL_UNSIGNALED},
        {EGL_SYNC_CONDITION, EGL_SYNC_PRIOR_COMMANDS_COMPLETE},
    };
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
