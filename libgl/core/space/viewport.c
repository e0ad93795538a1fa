#include "core/space/viewport.h"

/* Blinn's epsilon, in pixels: it keeps +1 inside the last pixel. */
static const double epsilon[] = {[PIXEL_MAP_BLINN] = 0.001, [PIXEL_MAP_MESA] = 0};

enum {
    /* A viewport that starts further out than this touches no framebuffer. */
    MAX_ORIGIN = 2 * MAX_VIEWPORT_SIZE,
    /* The guard band's width in pixels. An edge this long still has a 32-bit edge function within a tile. */
    GUARD_BAND = 32768,
};

static struct viewport_axis make_axis(int start, int size, bool flipped, enum pixel_map map)
{
    float guard = GUARD_BAND;
    while (guard * size > GUARD_BAND)
        guard /= 2;

    /* Blinn: -1 maps to start and +1 to start + size - epsilon. */
    double half = size ? (size - epsilon[map]) / 2 : 0;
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

struct viewport viewport_make(int x, int y, int width, int height, bool upper_left, enum pixel_map map)
{
    x = CLAMP(x, -MAX_ORIGIN, MAX_ORIGIN);
    y = CLAMP(y, -MAX_ORIGIN, MAX_ORIGIN);
    struct viewport_axis across = make_axis(x, width, false, map), up = make_axis(y, height, upper_left, map);
    return (struct viewport){
        .axes = {across, up},
        .inside = {keep_inside(across, x + width, map), keep_inside(up, y + height, map)},
        .rect = {x, y, x + width, y + height},
        .map = map,
        .upper_left = upper_left,
    };
}

double viewport_exact(const struct viewport *viewport, unsigned axis, double ndc)
{
    const struct rect *rect = &viewport->rect;
    if (axis == 0)
        return rect->x0 + (1 + ndc) * (rect->x1 - rect->x0) / 2;
    return rect->y0 + (viewport->upper_left ? 1 - ndc : 1 + ndc) * (rect->y1 - rect->y0) / 2;
}
