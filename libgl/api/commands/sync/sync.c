/* Sync objects (OpenGL 4.6, section 4.1). */
#include <stdlib.h>

#include "api/state/arrays.h"

struct sync {
    struct object object;
    struct fence fence;
};

/* False for a wrong handle. The fence is a copy, so another thread may delete the object during a wait. */
static bool find_fence(struct context *ctx, GLsync handle, struct fence *fence)
{
    struct sync *sync =
        (uintptr_t)handle <= UINT32_MAX ? names_acquire(&ctx->shared->syncs, (uintptr_t)handle) : NULL;
    if (!sync)
        return false;
    *fence = sync->fence;
    object_release(&sync->object);
    return true;
}

static void destroy_sync(struct object *object)
{
    free(CONTAINER_OF(object, struct sync, object));
}

/* Flushing here lets every later wait end, in any context and with or without GL_SYNC_FLUSH_COMMANDS_BIT. */
GLsync api_FenceSync(struct context *ctx, GLenum condition, GLbitfield flags)
{
    REQUIRE_ENUM_OR(NULL, condition == GL_SYNC_GPU_COMMANDS_COMPLETE, condition);
    REQUIRE_OR(NULL, !flags, GL_INVALID_VALUE, "flags %#x are not 0", flags);

    struct sync *sync = calloc(1, sizeof(*sync));
    REQUIRE_MEMORY_OR(NULL, sync);
    object_init(&sync->object, GL_SYNC_FENCE, 0, destroy_sync);
    sync->fence = device_flush(ctx->device);
    REQUIRE_MEMORY_OR(NULL, names_adopt(&ctx->shared->syncs, &sync->object));
    return (GLsync)address_pointer(sync->object.name);
}

GLboolean api_IsSync(struct context *ctx, GLsync sync)
{
    return find_fence(ctx, sync, &(struct fence){0});
}

void api_DeleteSync(struct context *ctx, GLsync sync)
{
    if (!sync)
        return;
    REQUIRE(api_IsSync(ctx, sync), GL_INVALID_VALUE, "sync is no sync object");
    object_release(names_remove(&ctx->shared->syncs, (uintptr_t)sync));
}

GLenum api_ClientWaitSync(struct context *ctx, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    struct fence fence;
    REQUIRE_OR(GL_WAIT_FAILED, find_fence(ctx, sync, &fence), GL_INVALID_VALUE, "sync is no sync object");
    REQUIRE_OR(GL_WAIT_FAILED, !(flags & ~GL_SYNC_FLUSH_COMMANDS_BIT), GL_INVALID_VALUE,
               "flags %#x have unknown bits", flags);
    if (fence_wait(fence, 0))
        return GL_ALREADY_SIGNALED;
    return timeout && fence_wait(fence, timeout) ? GL_CONDITION_SATISFIED : GL_TIMEOUT_EXPIRED;
}

void api_WaitSync(struct context *ctx, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    struct fence fence;
    REQUIRE(find_fence(ctx, sync, &fence), GL_INVALID_VALUE, "sync is no sync object");
    REQUIRE(!flags, GL_INVALID_VALUE, "flags %#x are not 0", flags);
    REQUIRE(timeout == GL_TIMEOUT_IGNORED, GL_INVALID_VALUE, "timeout is not GL_TIMEOUT_IGNORED");
    device_follow(ctx->device, fence);
}

/* -1 for a wrong `pname`. */
static GLint sync_property(struct fence fence, GLenum pname)
{
    switch (pname) {
    case GL_OBJECT_TYPE:
        return GL_SYNC_FENCE;
    case GL_SYNC_CONDITION:
        return GL_SYNC_GPU_COMMANDS_COMPLETE;
    case GL_SYNC_STATUS:
        return fence_wait(fence, 0) ? GL_SIGNALED : GL_UNSIGNALED;
    case GL_SYNC_FLAGS:
        return 0;
    default:
        return -1;
    }
}

void api_GetSynciv(struct context *ctx, GLsync sync, GLenum pname, GLsizei count, GLsizei *length,
                   GLint *values)
{
    struct fence fence;
    REQUIRE(find_fence(ctx, sync, &fence), GL_INVALID_VALUE, "sync is no sync object");
    const GLint value = sync_property(fence, pname);
    REQUIRE_ENUM(value >= 0, pname);
    REQUIRE(count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    if (count)
        *values = value;
    if (length)
        *length = MIN(count, 1);
}
