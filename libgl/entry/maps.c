/* The functions of tessera.h. */
#include "tessera.h"

#include "base/fpmode.h"
#include "core/space/clip.h"
#include "core/space/depth.h"
#include "core/space/viewport.h"
#include "winsys/config.h"

_Static_assert((int)MAX_CLIPPED_VERTICES <= TESSERA_MAX_CLIPPED_VERTICES,
               "the caller has room for any polygon");

static void restore_fp_mode(const fp_mode *saved)
{
    fp_mode_leave(*saved);
}

/* Holds the driver's floating-point mode until the enclosing block is left. */
#define FP_MODE_SCOPE() \
    __attribute__((cleanup(restore_fp_mode))) UNUSED const fp_mode saved_mode = fp_mode_enter()

enum { VOLUME_PLANES = PLANES_DEPTH | PLANES_SIDES };

EXPORT const char *tessera_version(void)
{
    return TESSERA_VERSION;
}

static struct clip_volume volume_for(bool zero_to_one)
{
    return clip_volume_make(zero_to_one, false, 0, 1, 1);
}

EXPORT unsigned tessera_clip_outcode(const double position[4], bool zero_to_one)
{
    FP_MODE_SCOPE();
    struct clip_volume volume = volume_for(zero_to_one);
    uint32_t outcode = clip_outcode(&volume, position[0], position[1], position[2], position[3]);
    return (outcode & PLANES_SIDES) >> PLANE_LEFT | (outcode & BIT(PLANE_NEAR) ? TESSERA_OUTSIDE_NEAR : 0) |
           (outcode & BIT(PLANE_FAR) ? TESSERA_OUTSIDE_FAR : 0) |
           (outcode & (OUTCODE_BEHIND | OUTCODE_INVALID) ? TESSERA_NOT_DIVISIBLE : 0);
}

/* False if a position is not finite. */
static bool load_corners(const struct clip_volume *volume, struct clip_vertex *vertices,
                         const double (*positions)[4], int count)
{
    for (int i = 0; i < count; i++) {
        const double *at = positions[i];
        if (clip_outcode(volume, at[0], at[1], at[2], at[3]) & OUTCODE_INVALID)
            return false;
        vertices[i] = (struct clip_vertex){.at = {at[0], at[1], at[2], at[3]}, .corner = i};
    }
    return true;
}

EXPORT unsigned tessera_clip_triangle(const double triangle[3][4], bool zero_to_one,
                                      double polygon[TESSERA_MAX_CLIPPED_VERTICES][4])
{
    FP_MODE_SCOPE();
    struct clip_volume volume = volume_for(zero_to_one);
    struct clip_vertex vertices[MAX_CLIPPED_VERTICES];
    unsigned count =
        load_corners(&volume, vertices, triangle, 3) ? clip_polygon(&volume, VOLUME_PLANES, vertices, 3) : 0;
    for (unsigned i = 0; i < count; i++)
        memcpy(polygon[i], vertices[i].at, sizeof(polygon[i]));
    return count;
}

EXPORT bool tessera_clip_line(double ends[2][4], bool zero_to_one)
{
    FP_MODE_SCOPE();
    struct clip_volume volume = volume_for(zero_to_one);
    struct clip_vertex vertices[2];
    if (!load_corners(&volume, vertices, ends, 2) || !clip_line(&volume, VOLUME_PLANES, vertices))
        return false;
    for (unsigned i = 0; i < 2; i++)
        memcpy(ends[i], vertices[i].at, sizeof(ends[i]));
    return true;
}

static struct viewport viewport_for(const struct tessera_viewport *given)
{
    return viewport_make(given->x, given->y, CLAMP(given->width, 0, MAX_VIEWPORT_SIZE),
                         CLAMP(given->height, 0, MAX_VIEWPORT_SIZE), given->upper_left,
                         given->like_mesa ? PIXEL_MAP_MESA : PIXEL_MAP_BLINN);
}

EXPORT void tessera_viewport_map(const struct tessera_viewport *given, const double ndc[2], double window[2])
{
    FP_MODE_SCOPE();
    struct viewport viewport = viewport_for(given);
    for (unsigned axis = 0; axis < 2; axis++)
        window[axis] = viewport_apply(&viewport.axes[axis], ndc[axis]);
}

EXPORT void tessera_viewport_unmap(const struct tessera_viewport *given, const double window[2],
                                   double ndc[2])
{
    FP_MODE_SCOPE();
    struct viewport viewport = viewport_for(given);
    for (unsigned axis = 0; axis < 2; axis++)
        ndc[axis] = (window[axis] - viewport.axes[axis].offset) / viewport.axes[axis].scale;
}

EXPORT bool tessera_viewport_pixel(const struct tessera_viewport *given, const double ndc[2], int pixel[2])
{
    FP_MODE_SCOPE();
    struct viewport viewport = viewport_for(given);
    if (rect_empty(viewport.rect) || tessera_clip_outcode((double[]){ndc[0], ndc[1], 0, 1}, false))
        return false;

    for (unsigned axis = 0; axis < 2; axis++)
        pixel[axis] = viewport_snap(&viewport.inside[axis], ndc[axis]) >> SUBPIXEL_BITS;
    /* Without epsilon, the far edges belong to pixels outside. */
    return pixel[0] < viewport.rect.x1 && pixel[1] < viewport.rect.y1;
}

static struct depth_map depth_map_for(const struct tessera_depth_range *range)
{
    return depth_map_make(CLAMP(range->near_value, 0, 1), CLAMP(range->far_value, 0, 1), range->zero_to_one);
}

EXPORT double tessera_depth_map(const struct tessera_depth_range *range, double z_ndc)
{
    FP_MODE_SCOPE();
    struct depth_map map = depth_map_for(range);
    double depth = depth_map_apply(&map, z_ndc);
    return CLAMP(depth, map.low, map.high);
}

EXPORT double tessera_depth_unmap(const struct tessera_depth_range *range, double depth)
{
    FP_MODE_SCOPE();
    struct depth_map map = depth_map_for(range);
    return map.scale != 0 ? (depth - map.offset) / map.scale : __builtin_nan("");
}

EXPORT uint32_t tessera_depth_to_word(int bits, double depth)
{
    FP_MODE_SCOPE();
    return depth_to_word(config_depth_format(MAX(bits, 1)), depth);
}

EXPORT double tessera_depth_from_word(int bits, uint32_t word)
{
    FP_MODE_SCOPE();
    return depth_from_word(config_depth_format(MAX(bits, 1)), word);
}
