/* What the geometry stage hands to the tiles. */
#pragma once

#include "core/device.h"
#include "ir/kernel.h"

/* How a run of primitives is drawn: by a fragment kernel, or as a clear. */
struct shading {
    const struct ir_kernel *kernel;
    const void *uniforms;
    struct sample_counter *counter;
    const struct clear *clear;
    uint16_t used, written; /* a bit for each enum attachment */
    bool multisample;       /* each sample has its own coverage */
};

enum { MAX_EDGES = 4 };

/*
 * A sample is inside edge i if at[i] + dx[i] * x + dy[i] * y >= 0, with x and y in subpixels from the centre
 * of the primitive's first pixel. |dx| and |dy| are at most 2^23. An edge of zeros holds everything.
 */
struct edges {
    int64_t at[MAX_EDGES];
    int32_t dx[MAX_EDGES], dy[MAX_EDGES];
};

/* Points, lines, triangles and rectangles all have this one shape: a box, cut by edges. */
struct primitive {
    struct edges edges;
    const struct shading *shading;
    struct {
        uint16_t x0, y0, x1, y1;
    } box; /* not empty, and within the target */
    struct primitive_record record;
};

/* A primitive that does not use the last members of its record is stored without them. */
enum { SHORT_PRIMITIVE_BYTES = offsetof(struct primitive, record.depth_low) };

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
