/*
 * Triangles that the near, the far or a user plane passes through. Each such plane becomes one more edge on
 * the screen, and the triangle keeps its own edges and planes. Its fragments are therefore a subset of those
 * that it has without the cut, with the same bits (docs/pixels.md, rule 15).
 */
#pragma once

#include "core/geometry/geometry.h"

enum { MAX_CUTS = PLANE_LEFT, MAX_SIDES = 3 + MAX_CUTS };

/* What lies left of the way from one point to the other, in subpixels, is inside. */
struct side {
    int32_t from[2], to[2];
};

struct sides {
    struct side at[MAX_SIDES];
    unsigned count;
};

/*
 * Adds the side that keeps the part of a triangle where `distances`, given at its corners and linear on the
 * screen, are not negative. The side is exact to a subpixel within `box`. False if no part is left.
 */
bool sides_add_cut(struct sides *sides, const struct screen_vertex corners[3], const double distances[3],
                   struct rect box);

/*
 * A primitive has room for only MAX_EDGES sides, but few bound any one row. Takes rows from the bottom of
 * `box`, at least one, and returns them with the sides that matter there.
 */
struct rect sides_take_rows(const struct sides *sides, struct rect *box, int sample_reach,
                            struct sides *needed);
