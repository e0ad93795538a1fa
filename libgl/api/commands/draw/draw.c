/* Drawing from vertex arrays (OpenGL 2.1, section 2.8). While a list is compiled, this fills a bundle. */
#include "api/commands/draw/bundle.h"
#include "api/commands/draw/modes.h"
#include "api/commands/draw/restart.h"
#include "api/derive/fetch.h"
#include "api/state/arrays.h"

/* A multiple draw goes to the device in groups of this many. */
enum { RANGES_AT_ONCE = 64 };

/* As REQUIRE, but a list gets the error to raise when it runs. */
#define REQUIRE_DRAW(condition, error, message) GUARD(, condition, refuse(ctx, error, message))

static bool compiling(const struct context *ctx)
{
    return ctx->gates & GATE_COMPILING;
}

static __attribute__((cold)) void refuse(struct context *ctx, GLenum error, const char *message)
{
    if (compiling(ctx))
        list_append_error(ctx, error, message);
    else
        api_error(ctx, error, "%s", message);
}

static bool none_negative(const GLint *values, GLsizei count)
{
    for (GLsizei i = 0; i < count; i++) {
        if (values[i] < 0)
            return false;
    }
    return true;
}

static bool check_es_feedback(struct context *ctx, GLenum mode, GLsizei count, GLsizei instances)
{
    const struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    enum primitive_class primitive_class = topology_class(mode);
    uint64_t primitives = (uint64_t)(count / class_vertex_count(primitive_class)) * instances;
    REQUIRE_OR(false, mode == feedback->mode, GL_INVALID_OPERATION,
               "mode is not the one that transform feedback began with");
    REQUIRE_OR(false, primitives <= transform_feedback_output(feedback, primitive_class).primitives[0],
               GL_INVALID_OPERATION, "the vertices do not fit the transform feedback buffers");
    return true;
}

static ALWAYS_INLINE void send(struct context *ctx, struct draw_call call, struct storage *index_storage,
                               uint32_t draw_id)
{
    if (!call.range_count)
        return;
    if (compiling(ctx))
        bundle_record_arrays(ctx, &call);
    else if (call.instance_count)
        fetch_draw_arrays(ctx, call, index_storage, draw_id);
}

static ALWAYS_INLINE void draw_arrays(struct context *ctx, GLenum mode, const GLint *first,
                                      const GLsizei *count, GLsizei draws, GLsizei instances)
{
    REQUIRE_DRAW(is_draw_mode(ctx, mode), GL_INVALID_ENUM, "mode is no kind of primitive");
    REQUIRE_DRAW(draws >= 0 && instances >= 0, GL_INVALID_VALUE,
                 "the number of draws or instances is negative");
    REQUIRE_DRAW(none_negative(count, draws), GL_INVALID_VALUE, "count is negative");
    REQUIRE_DRAW(none_negative(first, draws), GL_INVALID_VALUE, "first is negative");
    if (draws && records_by_es3_rules(ctx) && !check_es_feedback(ctx, mode, *count, instances))
        return;
    if (!compiling(ctx) && !fetch_bind_arrays(ctx, mode))
        return;

    struct draw_range ranges[RANGES_AT_ONCE];
    size_t at_once = ctx->vertex.fetch.reads_parameters ? 1 : RANGES_AT_ONCE;
    for (GLsizei i = 0; i < draws;) {
        struct draw_call call = {.ranges = ranges, .instance_count = instances};
        for (; i < draws && call.range_count < at_once; i++) {
            if (count[i])
                ranges[call.range_count++] =
                    (struct draw_range){.topology = mode, .first = first[i], .count = count[i]};
        }
        send(ctx, call, NULL, i - 1);
    }
}

static bool indices_fit(const struct buffer *buffer, const GLsizei *count, unsigned index_size,
                        const void *const *indices, GLsizei draws)
{
    for (GLsizei i = 0; i < draws; i++) {
        uintptr_t offset = (uintptr_t)indices[i];
        if (count[i] && (offset > buffer->size || (uint64_t)count[i] * index_size > buffer->size - offset))
            return false;
    }
    return true;
}

static ALWAYS_INLINE void draw_elements(struct context *ctx, GLenum mode, const GLsizei *count, GLenum type,
                                        const void *const *indices, GLsizei draws, const GLint *base_vertex,
                                        GLsizei instances)
{
    const struct buffer *buffer = ctx->vertex.vao->state.indices;
    unsigned index_size = index_size_of(type);
    REQUIRE_DRAW(is_draw_mode(ctx, mode), GL_INVALID_ENUM, "mode is no kind of primitive");
    REQUIRE_DRAW(draws >= 0 && instances >= 0, GL_INVALID_VALUE,
                 "the number of draws or instances is negative");
    REQUIRE_DRAW(none_negative(count, draws), GL_INVALID_VALUE, "count is negative");
    REQUIRE_DRAW(index_size, GL_INVALID_ENUM, "type is no unsigned byte, short or int");
    REQUIRE_DRAW(!records_by_es3_rules(ctx), GL_INVALID_OPERATION,
                 "transform feedback takes no indexed draws");
    if (buffer) {
        REQUIRE_DRAW(!buffer_locked(buffer), GL_INVALID_OPERATION, "the element array buffer is mapped");
        REQUIRE_DRAW(indices_fit(buffer, count, index_size, indices, draws), GL_INVALID_OPERATION,
                     "the indices reach past the end of the element array buffer");
    }
    if (!compiling(ctx) && !fetch_bind_arrays(ctx, mode))
        return;
    /* Only draws of no indices fit a buffer that has no storage. */
    if (buffer && !buffer->storage)
        return;
    /* In these cases the indices are read here and now. */
    if (buffer && (restart_applies(&ctx->vertex.restart) || compiling(ctx)))
        device_sync(ctx->device, &buffer->storage->resource, ACCESS_READ);

    for (GLsizei i = 0; i < draws; i++) {
        if (!count[i] || (!buffer && !indices[i]))
            continue;
        struct draw_call call = {
            .ranges = &(struct draw_range){.topology = mode, .count = count[i]},
            .range_count = 1,
            .indices = buffer ? buffer->storage->data + (uintptr_t)indices[i] : indices[i],
            .index_size = index_size,
            .base_vertex = base_vertex ? base_vertex[i] : 0,
            .instance_count = instances,
        };
        if (restart_applies(&ctx->vertex.restart) && !restart_split(ctx, &call))
            return;
        send(ctx, call, buffer ? buffer->storage : NULL, i);
    }
}

/* The usual single draw gets copies without the loops. */
static void draw_arrays_once(struct context *ctx, GLenum mode, GLint first, GLsizei count, GLsizei instances)
{
    draw_arrays(ctx, mode, &first, &count, 1, instances);
}

static void draw_elements_once(struct context *ctx, GLenum mode, GLsizei count, GLenum type,
                               const void *indices, GLint base_vertex, GLsizei instances)
{
    draw_elements(ctx, mode, &count, type, &indices, 1, &base_vertex, instances);
}

void api_Arrays(struct context *ctx, GLenum mode, const GLint *first, const GLsizei *count, GLsizei drawcount)
{
    if (drawcount == 1)
        draw_arrays_once(ctx, mode, *first, *count, 1);
    else
        draw_arrays(ctx, mode, first, count, drawcount, 1);
}

void save_Arrays(struct context *ctx, GLenum mode, const GLint *first, const GLsizei *count,
                 GLsizei drawcount)
{
    api_Arrays(ctx, mode, first, count, drawcount);
}

void api_Elements(struct context *ctx, GLenum mode, const GLsizei *count, GLenum type,
                  const void *const *indices, GLsizei drawcount, const GLint *basevertex)
{
    if (drawcount == 1 && *count)
        draw_elements_once(ctx, mode, *count, type, *indices, basevertex ? *basevertex : 0, 1);
    else
        draw_elements(ctx, mode, count, type, indices, drawcount, basevertex, 1);
}

void save_Elements(struct context *ctx, GLenum mode, const GLsizei *count, GLenum type,
                   const void *const *indices, GLsizei drawcount, const GLint *basevertex)
{
    api_Elements(ctx, mode, count, type, indices, drawcount, basevertex);
}

/* Programs get the range wrong often enough that nothing relies on it. */
void api_DrawRangeElementsBaseVertex(struct context *ctx, GLenum mode, GLuint start, GLuint end,
                                     GLsizei count, GLenum type, const void *indices, GLint basevertex)
{
    REQUIRE_DRAW(start <= end, GL_INVALID_VALUE, "end is less than start");
    draw_elements_once(ctx, mode, count, type, indices, basevertex, 1);
}

void save_DrawRangeElementsBaseVertex(struct context *ctx, GLenum mode, GLuint start, GLuint end,
                                      GLsizei count, GLenum type, const void *indices, GLint basevertex)
{
    api_DrawRangeElementsBaseVertex(ctx, mode, start, end, count, type, indices, basevertex);
}

void api_InstancedArrays(struct context *ctx, GLenum mode, GLint first, GLsizei count, GLsizei instancecount,
                         GLuint baseinstance)
{
    fetch_set_instances(ctx, baseinstance, instancecount, count);
    draw_arrays_once(ctx, mode, first, count, instancecount);
    fetch_end_instances(ctx);
}

void api_InstancedElements(struct context *ctx, GLenum mode, GLsizei count, GLenum type, const void *indices,
                           GLsizei instancecount, GLint basevertex, GLuint baseinstance)
{
    fetch_set_instances(ctx, baseinstance, instancecount, count);
    draw_elements_once(ctx, mode, count, type, indices, basevertex, instancecount);
    fetch_end_instances(ctx);
}

static void refuse_instances(struct context *ctx)
{
    api_error(ctx, GL_INVALID_OPERATION, "an instanced draw cannot go into a display list");
}

void save_InstancedArrays(struct context *ctx, UNUSED GLenum mode, UNUSED GLint first, UNUSED GLsizei count,
                          UNUSED GLsizei instancecount, UNUSED GLuint baseinstance)
{
    refuse_instances(ctx);
}

void save_InstancedElements(struct context *ctx, UNUSED GLenum mode, UNUSED GLsizei count, UNUSED GLenum type,
                            UNUSED const void *indices, UNUSED GLsizei instancecount, UNUSED GLint basevertex,
                            UNUSED GLuint baseinstance)
{
    refuse_instances(ctx);
}
