/* Compute shaders, and the order of what shaders store (OpenGL 4.6, chapter 19 and section 7.13.2). */
#include "api/derive/validate.h"
#include "api/state/context.h"

static void dispatch(struct context *ctx, const struct dispatch_call *call)
{
    if (validate_dispatch(ctx) && !ctx->state.condition.fails)
        REQUIRE_MEMORY(device_dispatch(ctx->device, &ctx->pipeline, call));
}

void api_DispatchCompute(struct context *ctx, GLuint num_groups_x, GLuint num_groups_y, GLuint num_groups_z)
{
    const struct dispatch_call call = {.counts = {num_groups_x, num_groups_y, num_groups_z}};
    for (unsigned axis = 0; axis < 3; axis++)
        REQUIRE(call.counts[axis] <= MAX_GROUP_COUNT, GL_INVALID_VALUE, "num_groups_%c is more than %u",
                'x' + axis, MAX_GROUP_COUNT);
    dispatch(ctx, &call);
}

void api_DispatchComputeIndirect(struct context *ctx, GLintptr indirect)
{
    const struct buffer *buffer = ctx->vertex.buffers[BUFFER_DISPATCH_INDIRECT];
    struct dispatch_call call = {.offset = indirect};
    REQUIRE(!ctx->lists.mode, GL_INVALID_OPERATION, "an indirect dispatch cannot be compiled into a list");
    REQUIRE(indirect >= 0 && indirect % sizeof(GLuint) == 0, GL_INVALID_VALUE,
            "indirect %td is negative, or no multiple of 4", indirect);
    REQUIRE(buffer, GL_INVALID_OPERATION, "no buffer is bound to GL_DISPATCH_INDIRECT_BUFFER");
    REQUIRE(!buffer_locked(buffer), GL_INVALID_OPERATION, "the buffer is mapped");
    REQUIRE(call.offset + sizeof(call.counts) <= buffer->size, GL_INVALID_OPERATION,
            "the arguments reach past the end of the buffer");
    call.arguments = buffer->storage;
    dispatch(ctx, &call);
}

enum {
    BARRIERS_BY_REGION = GL_ATOMIC_COUNTER_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT |
                         GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT |
                         GL_TEXTURE_FETCH_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT,
    BARRIERS_OF_ES = BARRIERS_BY_REGION | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT | GL_ELEMENT_ARRAY_BARRIER_BIT |
                     GL_COMMAND_BARRIER_BIT | GL_PIXEL_BUFFER_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT |
                     GL_BUFFER_UPDATE_BARRIER_BIT | GL_TRANSFORM_FEEDBACK_BARRIER_BIT |
                     GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT,
    BARRIERS_OF_DESKTOP = BARRIERS_OF_ES | GL_QUERY_BUFFER_BARRIER_BIT,
};

static bool check_barriers(struct context *ctx, GLbitfield barriers, GLbitfield known)
{
    REQUIRE_OR(false, barriers == GL_ALL_BARRIER_BITS || !(barriers & ~known), GL_INVALID_VALUE,
               "barriers has the invalid bits %#x", barriers & ~known);
    return true;
}

void api_MemoryBarrier(struct context *ctx, GLbitfield barriers)
{
    if (check_barriers(ctx, barriers, ctx->offer.api == API_ES ? BARRIERS_OF_ES : BARRIERS_OF_DESKTOP))
        device_memory_barrier(ctx->device);
}

/* One thread draws all of a tile, in order, so the fragments of a region need no barrier. */
void api_MemoryBarrierByRegion(struct context *ctx, GLbitfield barriers)
{
    check_barriers(ctx, barriers, BARRIERS_BY_REGION);
}
