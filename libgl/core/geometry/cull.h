/* Sifting an assembly's triangles, and rasterizing the small ones, a vector of triangles at a time. */
#pragma once

#include "core/geometry/geometry.h"

struct survivor {
    uint16_t primitive;
    bool clockwise, needs_clipping;
};

enum { SURVIVOR_ROOM = ASSEMBLY_PRIMITIVES + IR_LANES };

/* The triangles that face the right way. Those that may draw something are listed in `order`. */
struct survivors {
    _Alignas(CACHE_LINE) int32_t x[3][SURVIVOR_ROOM], y[3][SURVIVOR_ROOM]; /* counter-clockwise */
    int32_t box[4][SURVIVOR_ROOM];
    uint32_t masks[2][SURVIVOR_ROOM]; /* the halves of a small triangle's primitive.small_masks, else 0 */
    struct survivor triangles[SURVIVOR_ROOM];
    uint16_t order[SURVIVOR_ROOM];
    unsigned count;
};

SIMD_DECLARE(void, cull_triangles, const struct geometry *geometry, struct survivors *survivors);
