/*
 * Draws whose arguments lie in a buffer (OpenGL 4.6, section 10.4). How a draw is cut into batches depends on
 * them, so they are read here, after any work that writes them.
 */
#include "api/commands/draw/modes.h"
#include "api/commands/draw/restart.h"
#include "api/derive/fetch.h"

struct arrays_command {
    GLuint count, instance_count, first, base_instance;
};

struct elements_command {
    GLuint count, instance_count, first;
    GLint base_vertex;
    GLuint base_instance;
};

/* A command's draws, but for where they are. */
struct indirect_draws {
    GLenum mode;
    unsigned index_size; /* 0 for arrays */
    GLsizei count, stride;
};

static size_t command_size(const struct indirect_draws *draws)
{
    return draws->index_size ? sizeof(struct elements_command) : sizeof(struct arrays_command);
}

static struct elements_command read_command(const struct indirect_draws *draws, const uint8_t *bytes)
{
    if (draws->index_size) {
        struct elements_command elements;
        memcpy(&elements, bytes, sizeof(elements));
        return elements;
    }
    struct arrays_command arrays;
    memcpy(&arrays, bytes, sizeof(arrays));
    return (struct elements_command){arrays.count, arrays.instance_count, arrays.first, 0,
                                     arrays.base_instance};
}

/* Nobody can be told of indices beyond the buffer, so they are left out. False to give up the other draws. */
static bool draw_command(struct context *ctx, const struct indirect_draws *draws,
                         struct elements_command command, uint32_t draw_id)
{
    const struct buffer *indices = draws->index_size ? ctx->vertex.vao->state.indices : NULL;
    uint64_t end = indices ? indices->size / draws->index_size : (uint64_t)UINT32_MAX + 1;
    struct draw_range range = {.topology = draws->mode,
                               .first = indices ? 0 : command.first,
                               .count = MIN(command.count, end - MIN(end, command.first))};
    if (!range.count || !command.instance_count)
        return true;

    struct draw_call call = {
        .ranges = &range,
        .range_count = 1,
        .indices = indices ? indices->storage->data + (size_t)command.first * draws->index_size : NULL,
        .index_size = draws->index_size,
        .base_vertex = command.base_vertex,
        .instance_count = command.instance_count,
    };
    if (fetch_set_instances(ctx, command.base_instance, command.instance_count, range.count) &&
        !fetch_bind_arrays(ctx, draws->mode))
        return false;
    if (indices && restart_applies(&ctx->vertex.restart)) {
        device_sync(ctx->device, &indices->storage->resource, ACCESS_READ);
        if (!restart_split(ctx, &call))
            return false;
    }
    if (call.range_count)
        fetch_draw_arrays(ctx, call, indices ? indices->storage : NULL, draw_id);
    return true;
}

static bool has_client_arrays(const struct vertex_array_state *state)
{
    FOR_EACH_BIT(slot, arrays_attributes(state)) {
        if (!arrays_source(state, slot).buffer)
            return true;
    }
    return false;
}

/* OpenGL ES 3.1, section 10.5. */
static bool check_es_rules(struct context *ctx)
{
    REQUIRE_OR(false, ctx->vertex.vao != ctx->vertex.default_vao, GL_INVALID_OPERATION,
               "no vertex array object is bound");
    REQUIRE_OR(false, !has_client_arrays(&ctx->vertex.vao->state), GL_INVALID_OPERATION,
               "an enabled array is in no buffer");
    REQUIRE_OR(false, !records_by_es3_rules(ctx), GL_INVALID_OPERATION,
               "transform feedback takes no indirect draws");
    return true;
}

/* `name` is that of the binding point. */
static bool check_source(struct context *ctx, const struct buffer *buffer, const char *name, uintptr_t offset,
                         uint64_t size)
{
    REQUIRE_OR(false, offset % sizeof(GLuint) == 0, GL_INVALID_VALUE,
               "the offset in the %s buffer is no multiple of 4", name);
    REQUIRE_OR(false, buffer, GL_INVALID_OPERATION, "no %s buffer is bound", name);
    REQUIRE_OR(false, !buffer_locked(buffer), GL_INVALID_OPERATION, "the %s buffer is mapped", name);
    REQUIRE_OR(false, offset <= buffer->size && size <= buffer->size - offset, GL_INVALID_OPERATION,
               "the command reads past the end of the %s buffer", name);
    return true;
}

/* `count_offset` is NULL, or tells where the parameter buffer has a count that `draws.count` limits. */
static void draw_indirect(struct context *ctx, struct indirect_draws draws, const void *indirect,
                          const GLintptr *count_offset)
{
    const struct buffer *commands = ctx->vertex.buffers[BUFFER_DRAW_INDIRECT],
                        *parameters = ctx->vertex.buffers[BUFFER_PARAMETER],
                        *indices = ctx->vertex.vao->state.indices;
    REQUIRE(is_draw_mode(ctx, draws.mode), GL_INVALID_ENUM, "mode is no kind of primitive");
    REQUIRE(draws.count >= 0, GL_INVALID_VALUE, "the number of draws is negative");
    REQUIRE(draws.stride >= 0 && draws.stride % sizeof(GLuint) == 0, GL_INVALID_VALUE,
            "stride %d is negative, or no multiple of 4", draws.stride);
    REQUIRE(!draws.index_size || indices, GL_INVALID_OPERATION, "no element array buffer is bound");
    REQUIRE(!draws.index_size || !buffer_locked(indices), GL_INVALID_OPERATION,
            "the element array buffer is mapped");

    size_t stride = draws.stride ? (size_t)draws.stride : command_size(&draws);
    uint64_t size = draws.count ? (uint64_t)(draws.count - 1) * stride + command_size(&draws) : 0;
    /* The compatibility profile also takes commands from the client's memory. */
    bool in_buffer = commands || count_offset || !ctx->offer.has.legacy || !indirect;
    if ((ctx->offer.api == API_ES && !check_es_rules(ctx)) ||
        (in_buffer && !check_source(ctx, commands, "draw indirect", (uintptr_t)indirect, size)) ||
        (count_offset && !check_source(ctx, parameters, "parameter", *count_offset, sizeof(GLuint))) ||
        !fetch_bind_arrays(ctx, draws.mode))
        return;

    GLuint count = UINT32_MAX;
    if (count_offset)
        memcpy(&count, buffer_read(ctx->device, parameters, *count_offset), sizeof(count));
    count = MIN(count, (GLuint)draws.count);
    const uint8_t *bytes =
        in_buffer && count ? buffer_read(ctx->device, commands, (uintptr_t)indirect) : indirect;
    for (GLuint i = 0; i < count && draw_command(ctx, &draws, read_command(&draws, bytes + i * stride), i);
         i++)
        continue;
    fetch_end_instances(ctx);
}

void api_IndirectArrays(struct context *ctx, GLenum mode, const void *indirect, const GLintptr *count_offset,
                        GLsizei drawcount, GLsizei stride)
{
    draw_indirect(ctx, (struct indirect_draws){mode, 0, drawcount, stride}, indirect, count_offset);
}

void api_IndirectElements(struct context *ctx, GLenum mode, GLenum type, const void *indirect,
                          const GLintptr *count_offset, GLsizei drawcount, GLsizei stride)
{
    REQUIRE_ENUM(index_size_of(type), type);
    draw_indirect(ctx, (struct indirect_draws){mode, index_size_of(type), drawcount, stride}, indirect,
                  count_offset);
}
