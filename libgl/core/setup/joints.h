/*
 * The corners of outlines (docs/pixels.md, rule 7). A corner on the pixel grid lies in no pixel's diamond, so
 * the diamond-exit rule would draw one corner of a rectangle twice and leave the opposite one out. Instead, a
 * horizontal or vertical line on the grid takes an end to lie in the pixel that a point there would light.
 */
#pragma once

#include "core/geometry/geometry.h"

/* The ends of a line that lie in their pixel, whatever the diamonds say. */
enum held_end { HELD_START = BIT(0), HELD_END = BIT(1) };

static inline bool is_axial(const struct screen_vertex *from, const struct screen_vertex *to)
{
    return from->x == to->x || from->y == to->y;
}

/* For a line of the assembly. */
unsigned held_ends_of_line(const struct geometry *geometry, unsigned line);
/* For an edge of a triangle that is drawn in line mode. */
unsigned held_ends_of_edge(const struct geometry *geometry, const struct corners *corners);
