/* The kinds of primitive that a draw can name. */
#pragma once

#include "api/state/context.h"

/* Draws take a mode as its topology, with no translation. */
#define SAME(name) (GL_##name == TOPOLOGY_##name)
_Static_assert(SAME(POINTS) && SAME(LINES) && SAME(LINE_LOOP) && SAME(LINE_STRIP) && SAME(TRIANGLES) &&
                   SAME(TRIANGLE_STRIP) && SAME(TRIANGLE_FAN) && SAME(QUADS) && SAME(QUAD_STRIP) &&
                   SAME(POLYGON) && SAME(LINES_ADJACENCY) && SAME(LINE_STRIP_ADJACENCY) &&
                   SAME(TRIANGLES_ADJACENCY) && SAME(TRIANGLE_STRIP_ADJACENCY),
               "a mode is a topology");
#undef SAME

static inline bool is_draw_mode(const struct context *ctx, GLenum mode)
{
    if (mode <= GL_POLYGON)
        return mode <= GL_TRIANGLE_FAN || ctx->offer.has.legacy;
    return mode < TOPOLOGY_COUNT && ctx->offer.has.GL_3_2;
}
