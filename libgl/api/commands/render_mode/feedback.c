/* The render mode, and feedback (OpenGL 2.1, section 5.3). */
#include "api/state/render_mode.h"

void api_PassThrough(struct context *ctx, GLfloat token)
{
    if (ctx->vertex.render_mode == GL_FEEDBACK) {
        feedback_write(&ctx->vertex.feedback, GL_PASS_THROUGH_TOKEN);
        feedback_write(&ctx->vertex.feedback, token);
    }
}

void api_FeedbackBuffer(struct context *ctx, GLsizei size, GLenum type, GLfloat *buffer)
{
    REQUIRE(ctx->vertex.render_mode != GL_FEEDBACK, GL_INVALID_OPERATION, "the render mode is GL_FEEDBACK");
    REQUIRE(size >= 0, GL_INVALID_VALUE, "size %d is negative", size);
    REQUIRE(buffer || !size, GL_INVALID_VALUE, "buffer is NULL");
    REQUIRE_ENUM(type >= GL_2D && type <= GL_4D_COLOR_TEXTURE, type);
    ctx->vertex.feedback = (struct feedback_state){buffer, size, type, true, 0};
}

static GLint feedback_finish(struct feedback_state *feedback)
{
    GLint result = feedback->count > (size_t)feedback->size ? -1 : (GLint)feedback->count;
    feedback->count = 0;
    return result;
}

GLint api_RenderMode(struct context *ctx, GLenum mode)
{
    struct vertex_state *vertex = &ctx->vertex;
    REQUIRE_ENUM_OR(0, mode == GL_RENDER || mode == GL_FEEDBACK || mode == GL_SELECT, mode);
    REQUIRE_OR(0, mode != GL_FEEDBACK || vertex->feedback.has_buffer, GL_INVALID_OPERATION,
               "glFeedbackBuffer has not been called");
    REQUIRE_OR(0, mode != GL_SELECT || vertex->selection.has_buffer, GL_INVALID_OPERATION,
               "glSelectBuffer has not been called");

    GLenum old = vertex->render_mode;
    vertex->render_mode = mode;
    if (old == GL_SELECT)
        return selection_finish(&vertex->selection);
    return old == GL_FEEDBACK ? feedback_finish(&vertex->feedback) : 0;
}
