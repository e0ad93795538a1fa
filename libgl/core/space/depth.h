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

static inline double depth_map_apply(const struct depth_map *map, double z_ndc)
{
    return map->scale * z_ndc + map->offset;
}

/* A depth's word is the floor of this, with the bits below the format's precision cleared. */
struct depth_encoding {
    double scale, rounding;
    double offset_unit; /* one unit of polygon offset, as a depth */
    bool floating;      /* FORMAT_DEPTH32F, which has no use for the others */
};

struct depth_encoding depth_encoding_for(enum format format);

static inline double depth_encode(const struct depth_encoding *encoding, double depth)
{
    return depth * encoding->scale + encoding->rounding;
}

/* depth_to_word(), for loops over a fixed-point format. */
static inline uint32_t depth_encode_word(const struct depth_encoding *encoding, double depth)
{
    return (uint32_t)depth_encode(encoding, CLAMP(depth, 0.0, 1.0)) & -(uint32_t)(2 * encoding->rounding);
}

/* One unit of polygon offset. In a float format it is the last bit of the primitive's highest depth. */
static inline double depth_offset_unit(const struct depth_encoding *encoding, double highest)
{
    if (LIKELY(!encoding->floating))
        return encoding->offset_unit;
    return float_from_bits(float_to_bits((float)highest) & 0x7f800000) * 0x1p-23;
}

/*
 * Clip z in double precision. Far from the eye, z and w agree in most of their bits and a float z has lost
 * the difference, which `gap` (w - z, or NaN) still holds. Whichever of the two is smaller has the smaller
 * error.
 */
static inline double depth_precise_z(float z, float w, float gap)
{
    /* Extra precision never takes a vertex out of the volume that the floats keep in it (rule 1). */
    bool would_lose = (z <= w) & (gap <= 0);
    bool is_closer = __builtin_fabsf(gap) < __builtin_fabsf(z);
    return (is_closer & !would_lose) ? (double)w - gap : z;
}
