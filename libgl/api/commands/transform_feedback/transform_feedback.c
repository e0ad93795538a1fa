#include "api/objects/transform_feedback.h"

#include "api/derive/fetch.h"
#include "api/derive/validate.h"
#include "api/objects/program.h"
#include "api/objects/query.h"

_Static_assert((int)GLSL_MAX_FEEDBACK_BUFFERS <= (int)MAX_STREAM_BUFFERS, "the core has too few buffers");

void api_GenTransformFeedbacks(struct context *ctx, GLsizei n, GLuint *ids)
{
    names_generate(ctx, &ctx->names.transform_feedbacks, n, ids);
}

void api_BindTransformFeedback(struct context *ctx, GLenum target, GLuint id)
{
    struct vertex_state *vertex = &ctx->vertex;
    struct name_table *names = &ctx->names.transform_feedbacks;
    REQUIRE_ENUM(target == GL_TRANSFORM_FEEDBACK, target);
    REQUIRE(!transform_feedback_records(vertex->transform_feedback), GL_INVALID_OPERATION,
            "transform feedback is active and not paused");

    struct transform_feedback *feedback = id ? names_find(names, id) : vertex->default_transform_feedback;
    if (!feedback) {
        REQUIRE(names_in_use(names, id), GL_INVALID_OPERATION, "id %u is not from glGenTransformFeedbacks",
                id);
        feedback = names_adopt(names, (struct object *)transform_feedback_create(id));
        REQUIRE_MEMORY(feedback);
    }
    OBJECT_ASSIGN(vertex->transform_feedback, feedback);
}

void api_DeleteTransformFeedbacks(struct context *ctx, GLsizei n, const GLuint *ids)
{
    struct vertex_state *vertex = &ctx->vertex;
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        const struct transform_feedback *feedback = names_find(&ctx->names.transform_feedbacks, ids[i]);
        REQUIRE(!feedback || !feedback->program, GL_INVALID_OPERATION, "object %u is active", ids[i]);
    }
    for (GLsizei i = 0; i < n; i++) {
        struct transform_feedback *feedback = names_remove(&ctx->names.transform_feedbacks, ids[i]);
        if (feedback == vertex->transform_feedback)
            OBJECT_ASSIGN(vertex->transform_feedback, vertex->default_transform_feedback);
        object_release((struct object *)feedback);
    }
}

GLboolean api_IsTransformFeedback(struct context *ctx, GLuint id)
{
    return names_find(&ctx->names.transform_feedbacks, id) != NULL;
}

static struct glsl_program *current_executable(const struct context *ctx)
{
    return ctx->program.current ? ctx->program.current->executable : NULL;
}

void api_BeginTransformFeedback(struct context *ctx, GLenum primitiveMode)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    struct glsl_program *program = current_executable(ctx);
    REQUIRE_ENUM(primitiveMode == GL_POINTS || primitiveMode == GL_LINES || primitiveMode == GL_TRIANGLES,
                 primitiveMode);
    REQUIRE(!feedback->program, GL_INVALID_OPERATION, "transform feedback is active already");
    REQUIRE(program && program->feedback.buffer_count, GL_INVALID_OPERATION,
            "no program that names varyings to capture is in use");
    for (unsigned i = 0; i < program->feedback.buffer_count; i++)
        REQUIRE(feedback->buffers[i].buffer, GL_INVALID_OPERATION, "no buffer is bound at index %u", i);

    glsl_program_retain(program);
    atomic_fetch_add(&program->active_feedbacks, 1);
    feedback->program = program;
    feedback->mode = primitiveMode;
    feedback->vertices = 0;
    ctx->dirty |= DIRTY_TRANSFORM_FEEDBACK;
}

void api_EndTransformFeedback(struct context *ctx)
{
    REQUIRE(ctx->vertex.transform_feedback->program, GL_INVALID_OPERATION,
            "transform feedback is not active");
    transform_feedback_deactivate(ctx->vertex.transform_feedback);
    ctx->dirty |= DIRTY_TRANSFORM_FEEDBACK;
}

void api_PauseTransformFeedback(struct context *ctx)
{
    REQUIRE(transform_feedback_records(ctx->vertex.transform_feedback), GL_INVALID_OPERATION,
            "transform feedback is not active, or is paused already");
    ctx->vertex.transform_feedback->paused = true;
    ctx->dirty |= DIRTY_TRANSFORM_FEEDBACK;
}

void api_ResumeTransformFeedback(struct context *ctx)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    REQUIRE(feedback->paused, GL_INVALID_OPERATION, "transform feedback is not paused");
    REQUIRE(feedback->program == current_executable(ctx), GL_INVALID_OPERATION,
            "the program in use is not the one that transform feedback began with");
    feedback->paused = false;
    ctx->dirty |= DIRTY_TRANSFORM_FEEDBACK;
}

bool transform_feedback_check_class(struct context *ctx)
{
    REQUIRE_OR(false, ctx->primitive_class == topology_class(ctx->vertex.transform_feedback->mode),
               GL_INVALID_OPERATION, "transform feedback is recording another kind of primitive");
    return true;
}

/* How many more primitives of a class the buffers hold. */
static uint64_t room(const struct transform_feedback *feedback, enum primitive_class primitive_class)
{
    const struct glsl_feedback *layout = &feedback->program->feedback;
    uint64_t vertices = UINT64_MAX;
    for (unsigned i = 0; i < layout->buffer_count; i++)
        vertices =
            MIN(vertices, buffer_range_bytes(&feedback->buffers[i]) / sizeof(float) / layout->words[i]);
    return (vertices - MIN(vertices, feedback->vertices)) / class_vertex_count(primitive_class);
}

bool transform_feedback_check_es(struct context *ctx, GLenum mode, GLsizei count, GLsizei instances)
{
    const struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    enum primitive_class primitive_class = topology_class(mode);
    uint64_t primitives = (uint64_t)(count / class_vertex_count(primitive_class)) * instances;
    REQUIRE_OR(false, mode == feedback->mode, GL_INVALID_OPERATION,
               "mode is not the one that transform feedback began with");
    REQUIRE_OR(false, primitives <= room(feedback, primitive_class), GL_INVALID_OPERATION,
               "the vertices do not fit the transform feedback buffers");
    return true;
}

static bool stream_out(struct context *ctx, const struct draw_call *call, uint64_t primitives)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    const struct glsl_feedback *layout = &feedback->program->feedback;
    uint64_t vertices = primitives * class_vertex_count(ctx->primitive_class);

    struct stream_output output = {.buffer_count = layout->buffer_count, .primitives = primitives};
    for (unsigned i = 0; i < layout->buffer_count; i++) {
        const struct buffer_range *range = &feedback->buffers[i];
        size_t stride = layout->words[i] * sizeof(float),
               offset = range->offset + feedback->vertices * stride;
        output.buffers[i] = (struct stream_buffer){range->buffer->storage, offset, layout->words[i]};
        buffer_note_written(range->buffer, offset + vertices * stride);
    }
    struct draw_call streaming = *call;
    streaming.stream = &output;
    REQUIRE_MEMORY_OR(false, device_draw(ctx->device, &ctx->pipeline, DRAW_STREAM_OUT, &streaming));
    feedback->vertices += vertices;
    query_add_primitives(ctx, QUERY_PRIMITIVES_WRITTEN, primitives);
    return true;
}

bool transform_feedback_record(struct context *ctx, const struct draw_call *call)
{
    const struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    const struct glsl_feedback *layout = &feedback->program->feedback;
    for (unsigned i = 0; i < layout->buffer_count; i++) {
        const struct buffer *buffer = feedback->buffers[i].buffer;
        REQUIRE_OR(false, !buffer || !buffer_locked(buffer), GL_INVALID_OPERATION,
                   "a transform feedback buffer is mapped");
    }

    enum primitive_class primitive_class = ctx->primitive_class;
    uint64_t primitives = MIN(draw_call_primitive_count(call), room(feedback, primitive_class));
    return !primitives ||
           (validate_draw(ctx, DRAW_STREAM_OUT, primitive_class) && stream_out(ctx, call, primitives) &&
            validate_draw(ctx, fetch_draw_kind(ctx), primitive_class));
}
