/* Sync objects: fences (EGL 1.5, section 3.8.1), and the reusable ones of EGL_KHR_reusable_sync. */
#include <stdlib.h>

#include "winsys/egl/beacon.h"
#include "winsys/egl/display.h"

struct condition {
    struct fence fence;
    struct beacon *beacon; /* with a reference; NULL for a fence */
};

struct egl_sync {
    struct handle handle;
    struct condition condition;
};

static void release_condition(const struct condition *condition)
{
    if (condition->beacon)
        beacon_release(condition->beacon);
}

/* The condition is a copy, so the object may be destroyed while a thread waits for it. */
static bool find_condition(EGLDisplay handle, EGLSync sync_handle, struct condition *condition)
{
    EGL_ENTER_DISPLAY(handle);
    const struct egl_sync *sync = handle_find(display->syncs, sync_handle);
    EGL_REQUIRE(sync, EGL_BAD_PARAMETER);
    *condition = sync->condition;
    if (condition->beacon)
        beacon_retain(condition->beacon);
    return true;
}

/* Declares `condition`, or returns. */
#define ENTER_CONDITION(display, sync)                                            \
    __attribute__((cleanup(release_condition))) struct condition condition = {0}; \
    if (!find_condition(display, sync, &condition))                               \
    return EGL_FALSE

static bool wait_for(const struct condition *condition, EGLTime timeout)
{
    _Static_assert(EGL_FOREVER == FENCE_FOREVER, "a timeout means the same to both");
    return condition->beacon ? beacon_wait(condition->beacon, timeout)
                             : fence_wait(condition->fence, timeout);
}

/* The extensions and EGL 1.5 differ in the error for an unknown type. */
static EGLSync create_sync(EGLDisplay handle, EGLenum type, struct egl_attributes attributes, EGLint bad_type)
{
    const bool reusable = type == EGL_SYNC_REUSABLE_KHR;
    const struct egl_context *context = client_current(SYSTEM_EGL);
    struct fence fence = context && !reusable ? context_flush(context->client.gl) : (struct fence){0};
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(type == EGL_SYNC_FENCE || reusable, bad_type);
    EGL_REQUIRE(!egl_next_attribute(&attributes), EGL_BAD_ATTRIBUTE);
    EGL_REQUIRE(reusable || (context && context->display == display), EGL_BAD_MATCH);

    const struct condition condition = {fence, reusable ? beacon_create() : NULL};
    struct egl_sync *sync = !reusable || condition.beacon ? malloc(sizeof(*sync)) : NULL;
    if (!sync)
        release_condition(&condition);
    EGL_REQUIRE(sync, EGL_BAD_ALLOC);
    sync->condition = condition;
    handle_add(&display->syncs, &sync->handle);
    return sync;
}

EXPORT EGLSync eglCreateSync(EGLDisplay display, EGLenum type, const EGLAttrib *attributes)
{
    return create_sync(display, type, (struct egl_attributes){.wide = attributes}, EGL_BAD_PARAMETER);
}

EXPORT EGLSyncKHR eglCreateSyncKHR(EGLDisplay display, EGLenum type, const EGLint *attributes)
{
    return create_sync(display, type, (struct egl_attributes){.narrow = attributes}, EGL_BAD_ATTRIBUTE);
}

/* The threads that wait for a reusable one go on as if it had been signalled. */
static void destroy_sync(struct egl_display *display, struct egl_sync *sync)
{
    if (sync->condition.beacon)
        beacon_set(sync->condition.beacon, true);
    release_condition(&sync->condition);
    handle_remove(&display->syncs, &sync->handle);
    free(sync);
}

EXPORT EGLBoolean eglDestroySync(EGLDisplay handle, EGLSync sync)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(handle_find(display->syncs, sync), EGL_BAD_PARAMETER);
    destroy_sync(display, sync);
    return EGL_TRUE;
}

void egl_destroy_syncs(struct egl_display *display)
{
    while (display->syncs)
        destroy_sync(display, (struct egl_sync *)display->syncs);
}

EXPORT EGLint eglClientWaitSync(EGLDisplay display, EGLSync sync, EGLint flags, EGLTime timeout)
{
    ENTER_CONDITION(display, sync);
    /* Making a fence has flushed already. */
    if (flags & EGL_SYNC_FLUSH_COMMANDS_BIT && condition.beacon)
        client_flush();
    return wait_for(&condition, timeout) ? EGL_CONDITION_SATISFIED : EGL_TIMEOUT_EXPIRED;
}

EXPORT EGLBoolean eglSignalSyncKHR(EGLDisplay display, EGLSyncKHR sync, EGLenum mode)
{
    ENTER_CONDITION(display, sync);
    EGL_REQUIRE(condition.beacon, EGL_BAD_MATCH);
    EGL_REQUIRE(mode == EGL_SIGNALED || mode == EGL_UNSIGNALED, EGL_BAD_ATTRIBUTE);
    beacon_set(condition.beacon, mode == EGL_SIGNALED);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglWaitSync(EGLDisplay display, EGLSync sync, EGLint flags)
{
    ENTER_CONDITION(display, sync);
    EGL_REQUIRE(flags == 0, EGL_BAD_PARAMETER);
    const struct client *client = client_current(SYSTEM_EGL);
    EGL_REQUIRE(client && !condition.beacon, EGL_BAD_MATCH);
    context_follow(client->gl, condition.fence);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglGetSyncAttribKHR(EGLDisplay display, EGLSyncKHR sync, EGLint attribute, EGLint *value)
{
    ENTER_CONDITION(display, sync);
    EGL_REQUIRE(value, EGL_BAD_PARAMETER);
    EGL_REQUIRE(attribute != EGL_SYNC_CONDITION || !condition.beacon, EGL_BAD_MATCH);
    const struct attribute_value values[] = {
        {EGL_SYNC_TYPE, condition.beacon ? EGL_SYNC_REUSABLE_KHR : EGL_SYNC_FENCE},
        {EGL_SYNC_STATUS, wait_for(&condition, 0) ? EGL_SIGNALED : EGL_UNSIGNALED},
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
