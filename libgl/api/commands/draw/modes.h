/* The rules for what a draw can name. */
#pragma once

#include "api/state/context.h"

/* Draws take a mode as its topology, with no translation. */
#define SAME(name) (GL_##name == TOPOLOGY_##name)
_Static_assert(SAME(POINTS) && SAME(LINES) && SAME(LINE_LOOP) && SAME(LINE_STRIP) && SAME(TRIANGLES) &&
                   SAME(TRIANGLE_STRIP) && SAME(TRIANGLE_FAN) && SAME(QUADS) && SAME(QUAD_STRIP) &&
                   SAME(POLYGON) && SAME(LINES_ADJACENCY) && SAME(LINE_STRIP_ADJACENCY) &&
                   SAME(TRIANGLES_ADJACENCY) && SAME(TRIANGLE_STRIP_ADJACENCY) && SAME(PATCHES),
               "a mode is a topology");
#undef SAME

static inline bool is_draw_mode(const struct context *ctx, GLenum mode)
{
    if (mode <= GL_POLYGON)
        return mode <= GL_TRIANGLE_FAN || ctx->offer.has.legacy;
    if (mode == GL_PATCHES)
        return offer_stages(&ctx->offer) & TESSELLATION_STAGES;
    return mode < TOPOLOGY_COUNT && offer_has_geometry_shaders(&ctx->offer);
}

/* 0 for a wrong type. */
static inline unsigned index_size_of(GLenum type)
{
    return type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : type == GL_UNSIGNED_INT ? 4 : 0;
}

/* Without geometry shaders, OpenGL ES records only what it can tell beforehand to fit. */
static inline bool records_by_es3_rules(const struct context *ctx)
{
    return ctx->offer.api == API_ES && transform_feedback_records(ctx->vertex.transform_feedback) &&
           !offer_has_geometry_shaders(&ctx->offer);
}
