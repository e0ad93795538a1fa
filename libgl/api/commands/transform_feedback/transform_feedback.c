/* The commands of transform feedback (OpenGL 4.6, section 13.3). */
#include "api/objects/transform_feedback.h"

#include "api/objects/program.h"
#include "api/state/context.h"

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

void api_BeginTransformFeedback(struct context *ctx, GLenum primitiveMode)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    struct glsl_program *program = program_for_feedback(&ctx->program);
    REQUIRE_ENUM(primitiveMode == GL_POINTS || primitiveMode == GL_LINES || primitiveMode == GL_TRIANGLES,
                 primitiveMode);
    REQUIRE(!feedback->program, GL_INVALID_OPERATION, "transform feedback is active already");
    REQUIRE(program && program->feedback.buffers, GL_INVALID_OPERATION,
            "no program that names varyings to capture is in use");
    FOR_EACH_BIT(i, program->feedback.buffers)
        REQUIRE(feedback->buffers[i].buffer, GL_INVALID_OPERATION, "no buffer is bound at index %u",
                (unsigned)i);

    transform_feedback_begin(feedback, program, primitiveMode);
    ctx->dirty |= DIRTY_TRANSFORM_FEEDBACK;
}

void api_EndTransformFeedback(struct context *ctx)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    REQUIRE(feedback->program, GL_INVALID_OPERATION, "transform feedback is not active");
    feedback->has_ended = true;
    memcpy(feedback->ended_vertices, feedback->vertices, sizeof(feedback->vertices));
    transform_feedback_end(feedback);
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
    REQUIRE(feedback->program == program_for_feedback(&ctx->program), GL_INVALID_OPERATION,
            "the program in use is not the one that transform feedback began with");
    feedback->paused = false;
    ctx->dirty |= DIRTY_TRANSFORM_FEEDBACK;
}

void api_DrawTransformFeedbackStreamInstanced(struct context *ctx, GLenum mode, GLuint id, GLuint stream,
                                              GLsizei instancecount)
{
    const struct transform_feedback *feedback =
        id ? names_find(&ctx->names.transform_feedbacks, id) : ctx->vertex.default_transform_feedback;
    REQUIRE(feedback, GL_INVALID_VALUE, "id %u names no transform feedback object", id);
    REQUIRE(stream < MAX_VERTEX_STREAMS, GL_INVALID_VALUE, "stream %u is not below GL_MAX_VERTEX_STREAMS",
            stream);
    REQUIRE(feedback->has_ended, GL_INVALID_OPERATION, "object %u has never ended transform feedback", id);
    api_InstancedArrays(ctx, mode, 0, (GLsizei)MIN(feedback->ended_vertices[stream], INT32_MAX),
                        instancecount, 0);
}
