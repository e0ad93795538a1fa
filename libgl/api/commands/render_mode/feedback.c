/* The render mode, and feedback (section 5.3). */
#include "api/commands/render_mode/capture.h"

static void write_value(struct feedback_state *feedback, double value)
{
    if (feedback->count < (size_t)feedback->size)
        feedback->buffer[feedback->count] = (GLfloat)value;
    feedback->count++;
}

/* Table 5.2. Each type adds to the one before it. */
static void write_vertex(struct feedback_state *feedback, const double window[3], float clip_w,
                         const float color[4], const float texcoord[4])
{
    for (unsigned i = 0; i < (feedback->type == GL_2D ? 2 : 3); i++)
        write_value(feedback, window[i]);
    if (feedback->type == GL_4D_COLOR_TEXTURE)
        write_value(feedback, clip_w);
    for (unsigned i = 0; i < 4 && feedback->type >= GL_3D_COLOR; i++)
        write_value(feedback, color[i]);
    for (unsigned i = 0; i < 4 && feedback->type >= GL_3D_COLOR_TEXTURE; i++)
        write_value(feedback, texcoord[i]);
}

static bool two_sided(const struct context *ctx)
{
    if (ctx->pipeline.vertex_key.shader.shader)
        return ctx->state.program_two_side;
    return ctx->pipeline.vertex_key.lighting.two_sided;
}

void feedback_sink(void *data, const struct captured_primitive *primitive)
{
    struct context *ctx = data;
    struct feedback_state *feedback = &ctx->vertex.feedback;
    if (primitive->count == 1) {
        write_value(feedback, GL_POINT_TOKEN);
    } else if (primitive->count == 2) {
        write_value(feedback, primitive->resets_stipple ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
    } else {
        write_value(feedback, GL_POLYGON_TOKEN);
        write_value(feedback, primitive->count);
    }

    bool flat = ctx->state.lighting.shade_model == GL_FLAT;
    unsigned color = primitive->back_facing && two_sided(ctx) ? VARYING_BACK_COLOR : VARYING_COLOR;
    for (unsigned i = 0; i < primitive->count; i++) {
        const struct captured_vertex *vertex = &primitive->vertices[i];
        write_vertex(feedback, vertex->window, vertex->clip_w,
                     &(flat ? primitive->provoking : vertex)->varyings[color],
                     &vertex->varyings[VARYING_TEXCOORD]);
    }
}

/* In selection mode only glRasterPos itself can hit. */
bool vertex_capture_pixels(struct context *ctx, GLenum token)
{
    const struct raster_position *raster = &ctx->vertex.raster;
    if (ctx->state.rasterizer_discard)
        return true;
    if (ctx->vertex.render_mode == GL_FEEDBACK) {
        write_value(&ctx->vertex.feedback, token);
        write_vertex(&ctx->vertex.feedback, raster->window, raster->clip_w, &raster->varyings[VARYING_COLOR],
                     &raster->varyings[VARYING_TEXCOORD]);
    }
    return ctx->vertex.render_mode != GL_RENDER;
}

void api_PassThrough(struct context *ctx, GLfloat token)
{
    if (ctx->vertex.render_mode == GL_FEEDBACK) {
        write_value(&ctx->vertex.feedback, GL_PASS_THROUGH_TOKEN);
        write_value(&ctx->vertex.feedback, token);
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
