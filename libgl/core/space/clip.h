/* Clipping in homogeneous space, before any divide (docs/pixels.md, rules 1 to 4). */
#pragma once

#include "kernels/abi.h"

/* An outcode has a bit for each plane that a vertex lies outside of. */
enum clip_plane {
    PLANE_NEAR,
    PLANE_FAR,
    PLANE_USER,
    PLANE_LEFT = PLANE_USER + MAX_CLIP_PLANES,
    PLANE_RIGHT,
    PLANE_BOTTOM,
    PLANE_TOP,
    PLANE_GUARD, /* the same four sides, moved out to the guard band */
    PLANE_COUNT = PLANE_GUARD + 4,
};

enum {
    PLANES_DEPTH = BIT(PLANE_NEAR) | BIT(PLANE_FAR),
    PLANES_CUTTING = BIT(PLANE_LEFT) - 1, /* those and the user planes */
    PLANES_SIDES = 0xf << PLANE_LEFT,
    PLANES_GUARD = 0xf << PLANE_GUARD,
    OUTCODE_BEHIND = BIT(PLANE_COUNT),      /* w <= 0, so it cannot be divided by */
    OUTCODE_INVALID = BIT(PLANE_COUNT + 1), /* infinite or NaN */
};

enum clip_coordinate {
    CLIP_X,
    CLIP_Y,
    CLIP_Z,
    CLIP_W,
    CLIP_DISTANCE,
    CLIP_COORDINATES = CLIP_DISTANCE + MAX_CLIP_PLANES
};

struct clip_volume {
    double near;     /* z >= -near * w: 1, or 0 under glClipControl's ZERO_TO_ONE */
    double guard[2]; /* powers of two, so that guard * w is exact */
    unsigned user_planes;
    uint32_t planes; /* those in force */
};

struct clip_volume clip_volume_make(bool zero_to_one, bool depth_clamp, unsigned user_planes, float guard_x,
                                    float guard_y);

/* Without the user planes. The volume is closed: a vertex on a plane is inside. */
static inline uint32_t clip_outcode(const struct clip_volume *volume, double x, double y, double z, double w)
{
    double guard_x = volume->guard[0] * w, guard_y = volume->guard[1] * w;
    uint32_t outside = (z < -volume->near * w ? BIT(PLANE_NEAR) : 0) | (z > w ? BIT(PLANE_FAR) : 0) |
                       (x < -w ? BIT(PLANE_LEFT) : 0) | (x > w ? BIT(PLANE_RIGHT) : 0) |
                       (y < -w ? BIT(PLANE_BOTTOM) : 0) | (y > w ? BIT(PLANE_TOP) : 0) |
                       (x < -guard_x ? BIT(PLANE_GUARD) : 0) | (x > guard_x ? BIT(PLANE_GUARD + 1) : 0) |
                       (y < -guard_y ? BIT(PLANE_GUARD + 2) : 0) | (y > guard_y ? BIT(PLANE_GUARD + 3) : 0);
    /* Four floats cannot overflow a double. */
    bool finite = __builtin_fabs(x + y + z + w) <= __DBL_MAX__;
    return (outside & volume->planes) | (w > 0 ? 0 : OUTCODE_BEHIND) | (finite ? 0 : OUTCODE_INVALID);
}

struct clip_vertex {
    double at[CLIP_COORDINATES]; /* finite */
    double weights[2];           /* of the primitive's second and third corner in this vertex */
    int corner;                  /* which corner it is, or -1 for a cut */
    bool boundary;               /* the edge that starts here is drawn in line and point mode */
};

/* Negative outside the plane. */
double clip_distance(const struct clip_volume *volume, unsigned plane, const struct clip_vertex *vertex);

/* Each plane adds a vertex to a convex polygon. Rounding can add more to one that has next to no area. */
enum { MAX_CLIPPED_VERTICES = 3 + PLANE_COUNT + 5 };

/* Both work in place, with those of `planes` that are in force. What is left has w > 0. */
unsigned clip_polygon(const struct clip_volume *volume, uint32_t planes,
                      struct clip_vertex vertices[MAX_CLIPPED_VERTICES], unsigned count);
bool clip_line(const struct clip_volume *volume, uint32_t planes, struct clip_vertex ends[2]);
