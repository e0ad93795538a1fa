/* Fences (ARB_sync). Making one completes all drawing, so each is signalled from the start. */
#include <stdlib.h>

#include "api/state/arrays.h"

static bool is_sync(struct context *ctx, GLsync sync)
{
    return (uintptr_t)sync <= UINT32_MAX && names_find(&ctx->shared->syncs, (uintptr_t)sync);
}

static void destroy_sync(struct object *object)
{
    free(object);
}

GLsync api_FenceSync(struct context *ctx, GLenum condition, GLbitfield flags)
{
    REQUIRE_ENUM_OR(NULL, condition == GL_SYNC_GPU_COMMANDS_COMPLETE, condition);
    REQUIRE_OR(NULL, !flags, GL_INVALID_VALUE, "flags %#x are not 0", flags);
    REQUIRE_MEMORY_OR(NULL, device_finish(ctx->device));

    struct object *sync = calloc(1, sizeof(*sync));
    REQUIRE_MEMORY_OR(NULL, sync);
    object_init(sync, GL_SYNC_FENCE, 0, destroy_sync);
    REQUIRE_MEMORY_OR(NULL, names_adopt(&ctx->shared->syncs, sync));
    return (GLsync)address_pointer(sync->name);
}

GLboolean api_IsSync(struct context *ctx, GLsync sync)
{
    return is_sync(ctx, sync);
}

void api_DeleteSync(struct context *ctx, GLsync sync)
{
    if (!sync)
        return;
    REQUIRE(is_sync(ctx, sync), GL_INVALID_VALUE, "sync is no sync object");
    object_release(names_remove(&ctx->shared->syncs, (uintptr_t)sync));
}

GLenum api_ClientWaitSync(struct context *ctx, GLsync sync, GLbitfield flags, UNUSED GLuint64 timeout)
{
    REQUIRE_OR(GL_WAIT_FAILED, is_sync(ctx, sync), GL_INVALID_VALUE, "sync is no sync object");
    REQUIRE_OR(GL_WAIT_FAILED, !(flags & ~GL_SYNC_FLUSH_COMMANDS_BIT), GL_INVALID_VALUE,
               "flags %#x have unknown bits", flags);
    return GL_ALREADY_SIGNALED;
}

void api_WaitSync(struct context *ctx, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    REQUIRE(is_sync(ctx, sync), GL_INVALID_VALUE, "sync is no sync object");
    REQUIRE(!flags, GL_INVALID_VALUE, "flags %#x are not 0", flags);
    REQUIRE(timeout == GL_TIMEOUT_IGNORED, GL_INVALID_VALUE, "timeout is not GL_TIMEOUT_IGNORED");
}

void api_GetSynciv(struct context *ctx, GLsync sync, GLenum pname, GLsizei count, GLsizei *length,
                   GLint *values)
{
    /* For GL_OBJECT_TYPE, GL_SYNC_CONDITION, GL_SYNC_STATUS and GL_SYNC_FLAGS. */
    static const GLint properties[] = {GL_SYNC_FENCE, GL_SYNC_GPU_COMMANDS_COMPLETE, GL_SIGNALED, 0};
    REQUIRE(is_sync(ctx, sync), GL_INVALID_VALUE, "sync is no sync object");
    REQUIRE_ENUM(pname - GL_OBJECT_TYPE < ARRAY_SIZE(properties), pname);
    REQUIRE(count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    if (count)
        *values = properties[pname - GL_OBJECT_TYPE];
    if (length)
        *length = MIN(count, 1);
}
