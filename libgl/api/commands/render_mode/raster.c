/* The raster position (OpenGL 2.1, section 2.13). */
#include "api/derive/fetch.h"
#include "api/state/render_mode.h"

static void note_hit(struct context *ctx)
{
    if (ctx->vertex.render_mode == GL_SELECT)
        selection_hit(&ctx->vertex.selection, ctx->vertex.raster.window[2]);
}

static void raster_sink(void *data, const struct intercepted_primitive *primitive)
{
    struct context *ctx = data;
    struct raster_position *raster = &ctx->vertex.raster;
    const struct intercepted_vertex *vertex = primitive->vertices;

    raster->valid = true;
    memcpy(raster->window, vertex->window, sizeof(raster->window));
    memcpy(raster->snapped, vertex->snapped, sizeof(raster->snapped));
    memcpy(raster->varyings, vertex->varyings, sizeof(vertex->varyings));
    raster->clip_w = vertex->clip_w;
    if (ctx->state.fog.source == GL_FOG_COORD)
        raster->varyings[VARYING_EYE_DISTANCE] = raster->varyings[VARYING_FOG];
    note_hit(ctx);
}

/* It goes down the pipeline as a point, so that lighting, shaders and clipping treat it as they would one. */
void api_RasterPos4f(struct context *ctx, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    const vec4 position = {x, y, z, w};
    struct bundle_format format = {attribute_bit(ATTRIBUTE_POSITION), true};
    if (!fetch_bind_bundle(ctx, DRAW_RASTER_POSITION, CLASS_POINT, format, NULL, &position))
        return;

    struct draw_call call = {.ranges = &(struct draw_range){.topology = TOPOLOGY_POINTS, .count = 1},
                             .range_count = 1,
                             .instance_count = 1,
                             .borrowed = true};
    ctx->vertex.raster.valid = false;
    REQUIRE_MEMORY(
        device_intercept(ctx->device, &ctx->pipeline, DRAW_RASTER_POSITION, &call, raster_sink, ctx));
}

void api_WindowPos3d(struct context *ctx, GLdouble x, GLdouble y, GLdouble z)
{
    struct raster_position *raster = &ctx->vertex.raster;
    const struct depth_range *range = &ctx->state.viewport.ranges[0];
    const vec4 *current = ctx->vertex.current;

    raster->valid = true;
    raster->window[0] = raster->snapped[0] = x;
    raster->window[1] = raster->snapped[1] = y;
    raster->window[2] = range->near + CLAMP(z, 0, 1) * (range->far - range->near);
    raster->clip_w = 1;

    for (unsigned i = 0; i < 4; i++) {
        raster->varyings[VARYING_COLOR + i] = pixel_clamped(ctx, CLAMP_VERTEX, current[ATTRIBUTE_COLOR][i]);
        raster->varyings[VARYING_SECONDARY_COLOR + i] =
            pixel_clamped(ctx, CLAMP_VERTEX, current[ATTRIBUTE_SECONDARY_COLOR][i]);
    }
    float distance = ctx->state.fog.source == GL_FOG_COORD ? current[ATTRIBUTE_FOG_COORD][0] : 0;
    raster->varyings[VARYING_FOG] = raster->varyings[VARYING_EYE_DISTANCE] = distance;
    memcpy(&raster->varyings[VARYING_TEXCOORD], &current[ATTRIBUTE_TEXCOORD],
           MAX_TEXTURE_COORDS * sizeof(vec4));
    note_hit(ctx);
}

void vertex_move_raster(struct context *ctx, float x, float y)
{
    struct raster_position *raster = &ctx->vertex.raster;
    raster->window[0] += x;
    raster->window[1] += y;
    raster->snapped[0] += x;
    raster->snapped[1] += y;
}
