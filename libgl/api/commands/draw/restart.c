#include "api/commands/draw/restart.h"

#include "base/array.h"

/* The first restart index from `from` on, or `count`. It is the one whose every byte is all ones. */
static size_t find_restart(const uint8_t *indices, size_t index_size, size_t from, size_t count)
{
    static const uint32_t restart = UINT32_MAX;
    while (from < count) {
        const uint8_t *byte = memchr(indices + from * index_size, UINT8_MAX, (count - from) * index_size);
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
    size_t count = 0;
    for (size_t first = 0, end = 0; first < whole.count; first = end + 1) {
        end = find_restart(call->indices, call->index_size, first, whole.count);
        if (end == first)
            continue;
        REQUIRE_MEMORY_OR(false, ARRAY_RESERVE(state->ranges, state->range_capacity, count + 1));
        state->ranges[count++] =
            (struct draw_range){.topology = whole.topology, .first = first, .count = end - first};
    }
    call->ranges = state->ranges;
    call->range_count = count;
    return true;
}
