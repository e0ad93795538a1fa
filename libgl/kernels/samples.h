/* Where the samples of a pixel lie. */
#pragma once

#include "base/util.h"

/* An image has 1, 2, 4 or 8 samples. */
enum { MAX_SAMPLES = 8 };

/* Offsets count steps from the pixel's centre, with y up. They are the standard ones of Vulkan and Direct3D.
 */
struct sample_pattern {
    uint8_t step_shift; /* a pixel has 1 << step_shift steps */
    uint8_t reach;      /* the largest offset */
    int8_t offsets[MAX_SAMPLES][2];
};

static inline const struct sample_pattern *sample_pattern(unsigned samples)
{
    static const struct sample_pattern patterns[] = {
        {0, 0, {{0, 0}}},
        {2, 1, {{1, 1}, {-1, -1}}},
        {3, 3, {{-1, -3}, {3, -1}, {-3, 1}, {1, 3}}},
        {4, 7, {{1, -3}, {-1, 3}, {5, 1}, {-3, -5}, {-5, 5}, {-7, -1}, {3, 7}, {7, -7}}},
    };
    return &patterns[samples > 1 ? __builtin_ctz(samples) : 0];
}

/* In pixels. */
static inline float sample_pattern_step(const struct sample_pattern *pattern)
{
    return 1.0f / (float)(1 << pattern->step_shift);
}

/* What a request for 1 to MAX_SAMPLES samples gets. */
static inline unsigned samples_granted(unsigned requested)
{
    return requested <= 2 ? 2 : requested <= 4 ? 4 : 8;
}
