/* The indexed binding points of buffers: those of uniform blocks, and of transform feedback. */
#include "api/state/context.h"

struct buffer_range *buffer_range_binding(struct context *ctx, GLenum target, GLuint index)
{
    bool uniform = target == GL_UNIFORM_BUFFER;
    unsigned count = uniform ? MAX_UNIFORM_BUFFER_BINDINGS : GLSL_MAX_FEEDBACK_BUFFERS;
    REQUIRE_ENUM_OR(NULL, uniform || target == GL_TRANSFORM_FEEDBACK_BUFFER, target);
    REQUIRE_OR(NULL, index < count, GL_INVALID_VALUE, "index %u is not below %u", index, count);
    return uniform ? &ctx->vertex.uniform_buffers[index] : &ctx->vertex.transform_feedback->buffers[index];
}

/* A size of 0 stands for the rest of the buffer. */
static void bind_range(struct context *ctx, GLenum target, GLuint index, GLuint buffer, GLintptr offset,
                       GLsizeiptr size)
{
    bool uniform = target == GL_UNIFORM_BUFFER;
    int alignment = uniform ? UNIFORM_BUFFER_ALIGNMENT : (int)sizeof(float);
    struct buffer_range *range = buffer_range_binding(ctx, target, index);
    if (!range)
        return;
    REQUIRE(uniform || !ctx->vertex.transform_feedback->program, GL_INVALID_OPERATION,
            "transform feedback is active");
    if (!buffer)
        offset = size = 0;
    REQUIRE(offset >= 0 && offset % alignment == 0, GL_INVALID_VALUE,
            "offset %td is negative, or no multiple of %d", offset, alignment);
    REQUIRE(uniform || size % alignment == 0, GL_INVALID_VALUE, "size %td is no multiple of %d", size,
            alignment);

    struct buffer **general = buffer_binding(ctx, target);
    if (!buffer_bind(ctx, general, buffer))
        return;
    OBJECT_ASSIGN(range->buffer, *general);
    range->offset = offset;
    range->size = size;
}

void api_BindBufferRange(struct context *ctx, GLenum target, GLuint index, GLuint buffer, GLintptr offset,
                         GLsizeiptr size)
{
    REQUIRE(size > 0 || !buffer, GL_INVALID_VALUE, "size %td is not positive", size);
    bind_range(ctx, target, index, buffer, offset, size);
}

void api_BindBufferBase(struct context *ctx, GLenum target, GLuint index, GLuint buffer)
{
    bind_range(ctx, target, index, buffer, 0, 0);
}

void api_BindBufferOffsetEXT(struct context *ctx, GLenum target, GLuint index, GLuint buffer, GLintptr offset)
{
    REQUIRE_ENUM(target == GL_TRANSFORM_FEEDBACK_BUFFER, target);
    bind_range(ctx, target, index, buffer, offset, 0);
}
