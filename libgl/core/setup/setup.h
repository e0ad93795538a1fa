/* Setup: from vertices on the screen to binned primitives. */
#pragma once

#include "core/geometry/geometry.h"

/* What a point or a line takes over from the polygon that it outlines. */
struct face_state {
    bool back_facing;
    double depth_offset;
};

/* All of the assembly's primitives, with triangles filled. Those to be clipped go to draw_clipped(). */
SIMD_DECLARE(void, setup_assembled_triangles, struct geometry *geometry);
SIMD_DECLARE(void, setup_assembled_lines, struct geometry *geometry);
SIMD_DECLARE(void, setup_assembled_points, struct geometry *geometry);

/* A triangle whose corners run counter-clockwise around an area that is not zero. */
struct triangle {
    struct screen_vertex corners[3];
    const float *provoking;
    bool back_facing;
};

/* The planes that may pass through a triangle, with each corner's distance from them, divided by w. */
struct triangle_cuts {
    uint32_t planes; /* a bit for each enum clip_plane below PLANE_LEFT */
    double distances[PLANE_LEFT][3];
};

/*
 * A line within the sides of the clip volume, and the part of it that the other planes leave. The whole line
 * decides the pixels and their values, so that a cut only takes fragments away.
 */
struct line {
    const struct screen_vertex *ends, *visible; /* two of each */
    const float *provoking;
    struct face_state face;
    unsigned held_ends; /* enum held_end */
};

/* `cuts` may be NULL. */
SIMD_DECLARE(void, setup_triangle, struct geometry *geometry, const struct triangle *triangle,
             const struct triangle_cuts *cuts);
SIMD_DECLARE(void, setup_line, struct geometry *geometry, const struct line *line);
SIMD_DECLARE(void, setup_point, struct geometry *geometry, unsigned number,
             const struct screen_vertex *centre, const float *provoking, const struct face_state *face);

/* A pixel rectangle or a clear. `vertex` and `pixels` are NULL for a clear. */
struct rectangle {
    struct rect box;
    const struct shading *shading;
    const struct raster_setup *setup;
    const struct pixel_rect *pixels;
    const float *vertex;
    unsigned layer;
};

SIMD_DECLARE(void, setup_rectangle, struct binner *binner, const struct rectangle *rectangle);

/* Twice the signed area, in square subpixels: positive when counter-clockwise. */
static inline int64_t triangle_area(const struct screen_vertex *a, const struct screen_vertex *b,
                                    const struct screen_vertex *c)
{
    return (int64_t)(b->x - a->x) * (c->y - a->y) - (int64_t)(c->x - a->x) * (b->y - a->y);
}

/* OpenGL 2.1, 3.5.5. The slopes are in depth for each pixel. */
static inline double polygon_offset(const struct raster_setup *setup, double slope_x, double slope_y,
                                    double highest)
{
    double slope = MAX(__builtin_fabs(slope_x), __builtin_fabs(slope_y));
    double offset = setup->state.offset_factor * slope +
                    setup->state.offset_units * depth_offset_unit(&setup->depth_encoding, highest);
    double limit = setup->state.offset_clamp;
    return limit > 0 ? MIN(offset, limit) : limit < 0 ? MAX(offset, limit) : offset;
}
