/* From normalised z to the 0.32 words of a depth buffer (Hoff; docs/pixels.md, rules 11 to 16). */
#pragma once

#include "format/format.h"

/* depth = scale * z_ndc + offset, which stays within [low, high]. */
struct depth_map {
    double scale, offset;
    double low, high;
    bool zero_to_one; /* the clip volume is 0 <= z <= w */
};

struct depth_map depth_map_make(double near, double far, bool zero_to_one);

/* The one conversion each way. `depth` is clamped to [0, 1], and a NaN gives 0. */
uint32_t depth_to_word(enum format format, double depth);
double depth_from_word(enum format format, uint32_t word);
