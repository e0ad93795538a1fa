#include "api/commands/draw/restart.h"

#include "base/array.h"
#include "core/geometry/assemble.h"

/* The first restart index from `from` on, or `count`. The search goes by its lowest byte. */
static size_t find_restart(const uint8_t *indices, size_t index_size, uint32_t restart, size_t from,
                           size_t count)
{
    while (from < count) {
        const uint8_t *byte =
            memchr(indices + from * index_size, (uint8_t)restart, (count - from) * index_size);
        if (!byte)
            break;
        size_t found = (size_t)(byte - indices) / index_size;
        if (memcmp(indices + found * index_size, &restart, index_size) == 0)
            return found;
        from = found + 1;
    }
    return count;
}

bool restart_split(struct context *ctx, struct draw_call *call)
{
    struct restart_state *state = &ctx->vertex.restart;
    const struct draw_range whole = call->ranges[0];
    const uint32_t highest = UINT32_MAX >> (32 - 8 * call->index_size);
    const uint32_t restart = state->fixed ? highest : state->index;
    if (restart > highest)
        return true;

    size_t count = 0;
    uint32_t earlier = 0; /* A restart does not reset gl_PrimitiveID. */
    for (size_t first = 0, end = 0; first < whole.count; first = end + 1) {
        end = find_restart(call->indices, call->index_size, restart, first, whole.count);
        if (end == first)
            continue;
        REQUIRE_MEMORY_OR(false, ARRAY_RESERVE(state->ranges, state->range_capacity, count + 1));
        state->ranges[count] = (struct draw_range){
            .topology = whole.topology, .first = first, .count = end - first, .earlier = earlier};
        earlier += whole.topology == TOPOLOGY_PATCHES ? (end - first) / ctx->vertex.patch.vertices
                                                      : range_primitive_count(&state->ranges[count]);
        count++;
    }
    call->ranges = state->ranges;
    call->range_count = count;
    return true;
}

void api_PrimitiveRestartIndex(struct context *ctx, GLuint index)
{
    ctx->vertex.restart.index = index;
}

void api_PrimitiveRestartNV(struct context *ctx)
{
    REQUIRE(ctx->gates & GATE_INSIDE_BEGIN, GL_INVALID_OPERATION, "there is no glBegin to restart");
    const GLenum mode = ctx->vertex.immediate.open.topology;
    api_End(ctx);
    api_Begin(ctx, mode);
}
