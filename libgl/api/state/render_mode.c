#include "api/state/render_mode.h"

void feedback_write(struct feedback_state *feedback, double value)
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
        feedback_write(feedback, window[i]);
    if (feedback->type == GL_4D_COLOR_TEXTURE)
        feedback_write(feedback, clip_w);
    for (unsigned i = 0; i < 4 && feedback->type >= GL_3D_COLOR; i++)
        feedback_write(feedback, color[i]);
    for (unsigned i = 0; i < 4 && feedback->type >= GL_3D_COLOR_TEXTURE; i++)
        feedback_write(feedback, texcoord[i]);
}

static bool two_sided(const struct context *ctx)
{
    if (ctx->pipeline.vertex_key.shader.id || ctx->pipeline.optional_stages)
        return ctx->state.program_two_side;
    return ctx->pipeline.vertex_key.lighting.two_sided;
}

void feedback_sink(void *data, const struct intercepted_primitive *primitive)
{
    struct context *ctx = data;
    struct feedback_state *feedback = &ctx->vertex.feedback;
    if (primitive->count == 1) {
        feedback_write(feedback, GL_POINT_TOKEN);
    } else if (primitive->count == 2) {
        feedback_write(feedback, primitive->resets_stipple ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
    } else {
        feedback_write(feedback, GL_POLYGON_TOKEN);
        feedback_write(feedback, primitive->count);
    }

    bool flat = ctx->state.lighting.shade_model == GL_FLAT;
    unsigned color = primitive->back_facing && two_sided(ctx) ? VARYING_BACK_COLOR : VARYING_COLOR;
    for (unsigned i = 0; i < primitive->count; i++) {
        const struct intercepted_vertex *vertex = &primitive->vertices[i];
        write_vertex(feedback, vertex->window, vertex->clip_w,
                     &(flat ? primitive->provoking : vertex)->varyings[color],
                     &vertex->varyings[VARYING_TEXCOORD]);
    }
}

/* In selection mode only glRasterPos itself can hit. */
bool vertex_intercept_pixels(struct context *ctx, GLenum token)
{
    const struct raster_position *raster = &ctx->vertex.raster;
    if (state_discards_pixels(&ctx->state))
        return true;
    if (ctx->vertex.render_mode == GL_FEEDBACK) {
        feedback_write(&ctx->vertex.feedback, token);
        write_vertex(&ctx->vertex.feedback, raster->window, raster->clip_w, &raster->varyings[VARYING_COLOR],
                     &raster->varyings[VARYING_TEXCOORD]);
    }
    return ctx->vertex.render_mode != GL_RENDER;
}

void selection_hit(struct selection_state *selection, double depth)
{
    depth = CLAMP(depth, 0, 1);
    selection->nearest = selection->hit ? MIN(selection->nearest, depth) : depth;
    selection->farthest = selection->hit ? MAX(selection->farthest, depth) : depth;
    selection->hit = true;
}

void selection_sink(void *data, const struct intercepted_primitive *primitive)
{
    struct context *ctx = data;
    for (unsigned i = 0; i < primitive->count; i++)
        selection_hit(&ctx->vertex.selection, primitive->vertices[i].window[2]);
}
