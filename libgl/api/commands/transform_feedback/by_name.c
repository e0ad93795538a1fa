/* Making and querying transform feedback objects that are not bound (OpenGL 4.6, section 22.4). */
#include "api/commands/transform_feedback/functions.h"
#include "api/state/context.h"

void api_CreateTransformFeedbacks(struct context *ctx, GLsizei n, GLuint *ids)
{
    NAMES_CREATE(&ctx->names.transform_feedbacks, n, ids, transform_feedback_create(name));
}

struct transform_feedback *named_transform_feedback(struct context *ctx, GLuint name)
{
    struct transform_feedback *feedback =
        name ? names_find(&ctx->names.transform_feedbacks, name) : ctx->vertex.default_transform_feedback;
    REQUIRE_OR(NULL, feedback, GL_INVALID_OPERATION, "%u is not a transform feedback object", name);
    return feedback;
}

void transform_feedback_get_state(struct context *ctx, const struct transform_feedback *feedback,
                                  GLenum pname, GLint *param)
{
    REQUIRE_ENUM(pname == GL_TRANSFORM_FEEDBACK_ACTIVE || pname == GL_TRANSFORM_FEEDBACK_PAUSED, pname);
    *param = pname == GL_TRANSFORM_FEEDBACK_ACTIVE ? feedback->program != NULL : feedback->paused;
}

static bool check_index(struct context *ctx, GLuint index)
{
    REQUIRE_OR(false, index < GLSL_MAX_FEEDBACK_BUFFERS, GL_INVALID_VALUE, "index %u is not below %d", index,
               GLSL_MAX_FEEDBACK_BUFFERS);
    return true;
}

void transform_feedback_get_buffer(struct context *ctx, const struct transform_feedback *feedback,
                                   GLenum pname, GLuint index, GLint *param)
{
    REQUIRE_ENUM(pname == GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, pname);
    if (check_index(ctx, index))
        *param = (GLint)buffer_name(feedback->buffers[index].buffer);
}

void transform_feedback_get_range(struct context *ctx, const struct transform_feedback *feedback,
                                  GLenum pname, GLuint index, GLint64 *param)
{
    REQUIRE_ENUM(pname == GL_TRANSFORM_FEEDBACK_BUFFER_START || pname == GL_TRANSFORM_FEEDBACK_BUFFER_SIZE,
                 pname);
    if (!check_index(ctx, index))
        return;
    const struct buffer_range *range = &feedback->buffers[index];
    *param = (GLint64)(pname == GL_TRANSFORM_FEEDBACK_BUFFER_START ? range->offset : range->size);
}
