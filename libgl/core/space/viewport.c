#include "core/space/viewport.h"

/* Blinn's epsilon, in pixels: it keeps +1 inside the last pixel. */
static const double epsilon[] = {[PIXEL_MAP_BLINN] = 0.001, [PIXEL_MAP_MESA] = 0};

/* The guard band's width in pixels. An edge this long still has a 32-bit edge function within a tile. */
enum { GUARD_BAND = 32768 };

static struct viewport_axis make_axis(double start, double size, bool flipped, enum pixel_map map)
{
    float guard = GUARD_BAND;
    while (guard * size > GUARD_BAND)
        guard /= 2;

    /* Blinn: -1 maps to start and +1 to start + size - epsilon. */
    double half = MAX(size - epsilon[map], 0) / 2;
    return (struct viewport_axis){flipped ? -half : half, start + half, guard, INT32_MAX};
}

/*
 * The map pulls a coordinate down by 0 to epsilon. Rounding from the middle of that range leaves room for the
 * float error of the largest viewport, so integers stay integers. Only the far edge is never rounded up to.
 */
static struct viewport_axis keep_inside(struct viewport_axis axis, int far_edge, enum pixel_map map)
{
    int32_t last = map == PIXEL_MAP_BLINN ? far_edge * SUBPIXELS - 1 : INT32_MAX;
    return (struct viewport_axis){axis.scale, axis.offset + epsilon[map] / 2, 1, last};
}

/* How many pixels have the subpixel `mark` within them below an edge. */
static int pixels_below(double edge, int32_t mark)
{
    return (viewport_round(edge) + (SUBPIXELS - 1 - mark)) >> SUBPIXEL_BITS;
}

struct viewport viewport_make(float x, float y, float width, float height, bool upper_left,
                              enum pixel_map map)
{
    enum { FIRST = 0, CENTRE = SUBPIXELS / 2, LAST = SUBPIXELS - 1 };
    x = CLAMP(x, -MAX_VIEWPORT_ORIGIN, MAX_VIEWPORT_ORIGIN);
    y = CLAMP(y, -MAX_VIEWPORT_ORIGIN, MAX_VIEWPORT_ORIGIN);
    const double right = (double)x + width, top = (double)y + height;
    const struct rect touched = {pixels_below(x, LAST), pixels_below(y, LAST), pixels_below(right, FIRST),
                                 pixels_below(top, FIRST)};
    struct viewport_axis across = make_axis(x, width, false, map), up = make_axis(y, height, upper_left, map);
    return (struct viewport){
        .axes = {across, up},
        .inside = {keep_inside(across, touched.x1, map), keep_inside(up, touched.y1, map)},
        .rect = {pixels_below(x, CENTRE), pixels_below(y, CENTRE), pixels_below(right, CENTRE),
                 pixels_below(top, CENTRE)},
        .touched = touched,
        .start = {x, y},
        .size = {width, height},
        .map = map,
        .upper_left = upper_left,
    };
}

double viewport_exact(const struct viewport *viewport, unsigned axis, double ndc)
{
    bool flipped = axis == 1 && viewport->upper_left;
    return viewport->start[axis] + (flipped ? 1 - ndc : 1 + ndc) * viewport->size[axis] / 2;
}
