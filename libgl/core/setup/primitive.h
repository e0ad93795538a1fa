/* What the geometry stage hands to the tiles. */
#pragma once

#include "core/bound_kernel.h"
#include "core/device.h"

/* How a run of primitives is drawn: by a fragment kernel, or as a clear. */
struct shading {
    struct bound_kernel *kernel;
    struct counter *counter, *runs; /* of samples and of invocations; either may be NULL */
    const struct clear *clear;
    const struct varying_set *linear; /* as in struct fragment_info */
    uint16_t used, written;           /* a bit for each enum attachment */
    uint8_t covered_samples;          /* those that have a coverage of their own, or else 1 */
    bool per_sample;                  /* as in struct fragment_info */
    bool reads_local_planes;
};

enum { MAX_EDGES = 4, BLOCK_SIZE = 4, SMALL_SIZE = 2 * BLOCK_SIZE };

/* One value for each edge. The doubles hold integers, which stay below 2^53 and so are exact. */
typedef int32_t edge_values __attribute__((vector_size(MAX_EDGES * sizeof(int32_t))));
typedef double wide_edge_values __attribute__((vector_size(MAX_EDGES * sizeof(double))));

/*
 * A sample is inside an edge if at + dx * x + dy * y >= 0, with x and y in subpixels from the centre of the
 * primitive's first pixel. |dx| and |dy| are at most 2^23. An edge of zeros holds everything.
 */
struct edges {
    wide_edge_values at;
    edge_values dx, dy;
};

/*
 * Points, lines, triangles and rectangles all have this one shape: a box, cut by edges. One that fits two by
 * two blocks has been rasterized in setup, and is stored without the members that it does not use.
 */
struct primitive {
    const struct shading *shading;
    struct {
        uint16_t x0, y0, x1, y1;
    } box;                /* not empty, and within the target */
    uint64_t small_masks; /* for the two lower blocks and then the two upper ones, or 0 to use the edges */
    struct primitive_record record;
    _Alignas(CACHE_LINE) struct edges edges;
};

_Static_assert(offsetof(struct primitive, record.depth_low) == 2 * CACHE_LINE,
               "a small primitive fills two lines");

static inline size_t primitive_size(const struct primitive *primitive)
{
    if (!primitive->small_masks)
        return sizeof(*primitive);
    bool whole_record =
        primitive->shading->reads_local_planes || (primitive->record.flags & PRIMITIVE_CLAMPS_DEPTH);
    return whole_record ? offsetof(struct primitive, edges) : offsetof(struct primitive, record.depth_low);
}

static inline struct rect primitive_box(const struct primitive *primitive)
{
    return (struct rect){primitive->box.x0, primitive->box.y0, primitive->box.x1, primitive->box.y1};
}

/* The tiles that a box of pixels touches. */
static inline struct rect tiles_of(struct rect box)
{
    return (struct rect){box.x0 >> TILE_SHIFT, box.y0 >> TILE_SHIFT, ((box.x1 - 1) >> TILE_SHIFT) + 1,
                         ((box.y1 - 1) >> TILE_SHIFT) + 1};
}
