/* How two snapshots of one size differ. */
#pragma once

#include "replay.h"

enum plane { PLANE_COLOR, PLANE_DEPTH, PLANE_COUNT };

struct limits {
    double tolerance[PLANE_COUNT];
    double threshold; /* percent */
};

struct difference {
    bool measured; /* both sides have this plane */
    size_t differing, beyond_tolerance;
    double largest;
    unsigned largest_x, largest_y; /* as GL counts, from the bottom left */
    double psnr;                   /* infinite for equal planes */
    bool passed;
};

struct frame_result {
    struct trace_frame frame;
    unsigned width, height;
    struct difference planes[PLANE_COUNT];
};

/* Also paints `map`: grey where the planes agree, amber within the tolerance, and red beyond it. */
struct difference difference_measure(const struct snapshot snapshots[SIDE_COUNT], enum plane plane,
                                     const struct limits *limits, const struct picture *map);

static inline double frame_percent(const struct frame_result *result, size_t pixels)
{
    return 100.0 * pixels / ((double)result->width * result->height);
}

static inline bool frame_passed(const struct frame_result *result)
{
    return result->planes[PLANE_COLOR].passed && result->planes[PLANE_DEPTH].passed;
}
