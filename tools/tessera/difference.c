#include "difference.h"

#include <math.h>

/* The largest difference among a pixel's channels. Adds the mean of their squares to `squares`. */
static double pixel_difference(const struct snapshot snapshots[SIDE_COUNT], enum plane plane, size_t pixel,
                               double *squares)
{
    if (plane == PLANE_DEPTH) {
        double gap = fabs((double)snapshots[0].depth[pixel] - snapshots[1].depth[pixel]);
        gap = gap <= 1 ? gap : 1;
        *squares += gap * gap;
        return gap;
    }
    double largest = 0;
    for (size_t i = 3 * pixel; i < 3 * pixel + 3; i++) {
        double gap = fabs((double)snapshots[0].color.pixels[i] - snapshots[1].color.pixels[i]);
        *squares += gap * gap / 3;
        largest = MAX(largest, gap);
    }
    return largest;
}

struct difference difference_measure(const struct snapshot snapshots[SIDE_COUNT], enum plane plane,
                                     const struct limits *limits, const struct picture *map)
{
    static const uint8_t amber[3] = {170, 130, 20}, red[3] = {255, 40, 90};

    struct difference result = {.measured = true};
    size_t count = (size_t)map->width * map->height;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double gap = pixel_difference(snapshots, plane, i, &squares);
        result.differing += gap > 0;
        result.beyond_tolerance += gap > limits->tolerance[plane];
        if (gap > result.largest) {
            result.largest = gap;
            result.largest_x = i % map->width;
            result.largest_y = map->height - 1 - i / map->width;
        }

        const uint8_t *color = &snapshots[SIDE_MESA].color.pixels[3 * i];
        if (gap > 0)
            memcpy(&map->pixels[3 * i], gap > limits->tolerance[plane] ? red : amber, 3);
        else
            memset(&map->pixels[3 * i], (color[0] + color[1] + color[2]) / 8, 3);
    }

    double peak = plane == PLANE_COLOR ? 255 : 1;
    result.psnr = squares > 0 ? 10 * log10(peak * peak * count / squares) : INFINITY;
    result.passed = 100.0 * result.beyond_tolerance <= limits->threshold * count;
    return result;
}
