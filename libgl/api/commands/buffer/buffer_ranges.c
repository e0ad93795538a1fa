/* The indexed binding points of buffers (OpenGL 4.6, section 6.1.1). */
#include "api/commands/buffer/functions.h"
#include "api/state/context.h"

/* The binding points of one target, and what they ask of a range. */
struct range_points {
    struct buffer_range *ranges;
    unsigned count;
    int offset_alignment, size_alignment;
    bool frozen; /* by active transform feedback */
};

static struct range_points feedback_points(struct transform_feedback *feedback)
{
    return (struct range_points){feedback->buffers, GLSL_MAX_FEEDBACK_BUFFERS, sizeof(GLfloat),
                                 sizeof(GLfloat), feedback->program != NULL};
}

/* None, with the error raised, for a wrong target. */
static struct range_points target_points(struct context *ctx, GLenum target)
{
    struct vertex_state *vertex = &ctx->vertex;
    switch (target) {
    case GL_UNIFORM_BUFFER:
        return (struct range_points){vertex->uniform_buffers, MAX_UNIFORM_BUFFER_BINDINGS,
                                     UNIFORM_BUFFER_ALIGNMENT, 1, false};
    case GL_SHADER_STORAGE_BUFFER:
        return (struct range_points){vertex->storage_buffers, MAX_STORAGE_BUFFER_BINDINGS,
                                     STORAGE_BUFFER_ALIGNMENT, 1, false};
    case GL_ATOMIC_COUNTER_BUFFER:
        return (struct range_points){vertex->atomic_buffers, MAX_ATOMIC_BUFFER_BINDINGS, sizeof(GLuint), 1,
                                     false};
    case GL_TRANSFORM_FEEDBACK_BUFFER:
        return feedback_points(vertex->transform_feedback);
    default:
        api_bad_enum(ctx, "target", target);
        return (struct range_points){0};
    }
}

static bool check_index(struct context *ctx, const struct range_points *points, GLuint index)
{
    REQUIRE_OR(false, index < points->count, GL_INVALID_VALUE, "index %u is not below %u", index,
               points->count);
    return true;
}

struct buffer_range *buffer_range_binding(struct context *ctx, GLenum target, GLuint index)
{
    const struct range_points points = target_points(ctx, target);
    return points.ranges && check_index(ctx, &points, index) ? &points.ranges[index] : NULL;
}

/* What a command wants bound. A size of 0 stands for the rest of the buffer. */
struct range_request {
    GLuint name;
    GLintptr offset;
    GLsizeiptr size;
};

static bool check_size(struct context *ctx, GLuint name, GLsizeiptr size)
{
    REQUIRE_OR(false, size > 0 || !name, GL_INVALID_VALUE, "size %td is not positive", size);
    return true;
}

static bool check_request(struct context *ctx, const struct range_points *points, GLuint index,
                          struct range_request request)
{
    if (!check_index(ctx, points, index))
        return false;
    REQUIRE_OR(false, !points->frozen, GL_INVALID_OPERATION, "transform feedback is active");
    if (!request.name)
        return true;
    REQUIRE_OR(false, request.offset >= 0 && request.offset % points->offset_alignment == 0, GL_INVALID_VALUE,
               "offset %td is negative, or no multiple of %d", request.offset, points->offset_alignment);
    REQUIRE_OR(false, request.size % points->size_alignment == 0, GL_INVALID_VALUE,
               "size %td is no multiple of %d", request.size, points->size_alignment);
    return true;
}

static void store_range(struct buffer_range *range, struct buffer *buffer, struct range_request request)
{
    OBJECT_ASSIGN(range->buffer, buffer);
    range->offset = buffer ? request.offset : 0;
    range->size = buffer ? request.size : 0;
}

/* Binds the buffer to the target's general point too, and makes it if its name is new. */
static void bind_with_target(struct context *ctx, GLenum target, GLuint index, struct range_request request)
{
    const struct range_points points = target_points(ctx, target);
    if (!points.ranges || !check_request(ctx, &points, index, request))
        return;
    REQUIRE(target != GL_SHADER_STORAGE_BUFFER || request.offset % points.offset_alignment == 0,
            GL_INVALID_VALUE, "offset %td is no multiple of %d, even for no buffer", request.offset,
            points.offset_alignment);
    struct buffer **general = buffer_binding(ctx, target);
    if (buffer_bind(ctx, general, request.name))
        store_range(&points.ranges[index], *general, request);
}

/* `error` is for a name that no buffer has. */
static void bind_existing(struct context *ctx, struct range_points points, GLuint index,
                          struct range_request request, GLenum error)
{
    struct buffer *buffer = names_find(&ctx->shared->buffers, request.name);
    REQUIRE(buffer || !request.name, error, "%u is not a buffer", request.name);
    if (check_request(ctx, &points, index, request))
        store_range(&points.ranges[index], buffer, request);
}

void api_BindBufferRange(struct context *ctx, GLenum target, GLuint index, GLuint buffer, GLintptr offset,
                         GLsizeiptr size)
{
    if (check_size(ctx, buffer, size))
        bind_with_target(ctx, target, index, (struct range_request){buffer, offset, size});
}

void api_BindBufferBase(struct context *ctx, GLenum target, GLuint index, GLuint buffer)
{
    bind_with_target(ctx, target, index, (struct range_request){.name = buffer});
}

void api_BindBufferOffsetEXT(struct context *ctx, GLenum target, GLuint index, GLuint buffer, GLintptr offset)
{
    REQUIRE_ENUM(target == GL_TRANSFORM_FEEDBACK_BUFFER, target);
    bind_with_target(ctx, target, index, (struct range_request){buffer, offset, 0});
}

/* A wrong entry leaves its own point as it is, and no other. Without `sizes`, whole buffers are bound. */
void api_BindBuffersRange(struct context *ctx, GLenum target, GLuint first, GLsizei count,
                          const GLuint *buffers, const GLintptr *offsets, const GLsizeiptr *sizes)
{
    const struct range_points points = target_points(ctx, target);
    if (!points.ranges || !check_binding_run(ctx, first, count, points.count))
        return;
    for (GLsizei i = 0; i < count; i++) {
        struct range_request request = {.name = buffers ? buffers[i] : 0};
        if (request.name && offsets && sizes) {
            request = (struct range_request){buffers[i], offsets[i], sizes[i]};
            if (!check_size(ctx, request.name, request.size))
                continue;
        }
        bind_existing(ctx, points, first + i, request, GL_INVALID_OPERATION);
    }
}

void api_BindBuffersBase(struct context *ctx, GLenum target, GLuint first, GLsizei count,
                         const GLuint *buffers)
{
    api_BindBuffersRange(ctx, target, first, count, buffers, NULL, NULL);
}

void transform_feedback_bind_whole(struct context *ctx, struct transform_feedback *feedback, GLuint index,
                                   GLuint buffer)
{
    bind_existing(ctx, feedback_points(feedback), index, (struct range_request){.name = buffer},
                  GL_INVALID_VALUE);
}

void transform_feedback_bind_range(struct context *ctx, struct transform_feedback *feedback, GLuint index,
                                   GLuint buffer, GLintptr offset, GLsizeiptr size)
{
    if (check_size(ctx, buffer, size))
        bind_existing(ctx, feedback_points(feedback), index, (struct range_request){buffer, offset, size},
                      GL_INVALID_VALUE);
}
