#include "core/viewport.h"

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
    start = CLAMP(start, -MAX_ORIGIN, MAX_ORIGIN);
    float guard = GUARD_BAND;
    while (guard * size > GUARD_BAND)
        guard /= 2;

    /* Blinn: -1 maps to start and +1 to start + size - epsilon. */
    double half = size ? (size - epsilon[map]) / 2 : 0;
    return (struct viewport_axis){flipped ? -half : half, start + half, start, size, guard};
}

struct viewport viewport_make(int x, int y, int width, int height, bool upper_left, enum pixel_map map)
{
    return (struct viewport){
        {make_axis(x, width, false, map), make_axis(y, height, upper_left, map)}, map, upper_left};
}

struct rect viewport_rect(const struct viewport *viewport)
{
    const struct viewport_axis *x = &viewport->axes[0], *y = &viewport->axes[1];
    return (struct rect){x->start, y->start, x->start + x->size, y->start + y->size};
}

double viewport_exact(const struct viewport *viewport, unsigned axis, double ndc)
{
    const struct viewport_axis *along = &viewport->axes[axis];
    if (axis == 1 && viewport->upper_left)
        ndc = -ndc;
    return along->start + (ndc + 1) * along->size / 2;
}

int32_t viewport_snap_inside(const struct viewport *viewport, unsigned axis, double ndc)
{
    const struct viewport_axis *along = &viewport->axes[axis];
    double window = viewport_apply(along, CLAMP(ndc, -1.0, 1.0));
    if (viewport->map == PIXEL_MAP_MESA)
        return viewport_round(window);

    /*
     * The map pulls a coordinate down by 0 to epsilon. Rounding from the middle of that range leaves room for
     * the float error of the largest viewport, so integers stay integers. Only the far edge is never rounded
     * up to.
     */
    int32_t snapped = viewport_round(window + epsilon[viewport->map] / 2);
    return MIN(snapped, (along->start + along->size) * SUBPIXELS - 1);
}
