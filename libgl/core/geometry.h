/* The geometry stage: assemble, shade, project, clip, set up and bin. Each thread has one of these. */
#pragma once

#include "base/simd.h"
#include "core/bin.h"
#include "core/draw.h"

/* A vertex after the divide. */
struct screen_vertex {
    int32_t x, y; /* subpixels */
    double depth, inverse_w;
    const float *data;
};

/* The assembly's vertices. All but the outcode mean something only for a vertex that needs no clipping. */
struct projection {
    _Alignas(CACHE_LINE) uint32_t outcode[ASSEMBLY_VERTICES];
    int32_t x[ASSEMBLY_VERTICES], y[ASSEMBLY_VERTICES];
    double depth[ASSEMBLY_VERTICES], inverse_w[ASSEMBLY_VERTICES];
};

struct geometry {
    const struct draw *draw;
    struct clip_volume volume;
    void *scratch;
    capture_sink sink; /* when set, primitives go here and not into bins */
    void *sink_data;

    float *vertices; /* the assembly's, in chunks */
    size_t chunk_words;
    float *cut_chunk; /* for the vertices that clipping makes */
    unsigned cut_lanes_left;
    unsigned stipple_counter;
    bool stipple_was_reset;

    struct assembly assembly;
    struct projection projection;
    struct binner binner;
};

/* Runs the stage on the pieces of a draw. `geometry->binner` has been begun, and tells if memory ran out. */
void geometry_run(struct geometry *geometry, const struct draw *draw, const struct piece *pieces,
                  size_t count, uint32_t instance);

SIMD_DECLARE(void, project_vertices, struct geometry *geometry);

static inline const float *geometry_vertex(const struct geometry *geometry, unsigned number)
{
    return geometry->vertices + number / IR_LANES * geometry->chunk_words + number % IR_LANES;
}

static inline float vertex_slot(const float *vertex, unsigned slot)
{
    return vertex[slot * IR_LANES];
}

/* Fills in a vertex's clip coordinates. */
void geometry_clip_vertex(const struct geometry *geometry, const struct corners *corners, unsigned corner,
                          struct clip_vertex *vertex);
/* The shaded data of a corner, or new data for a cut. */
const float *geometry_vertex_data(struct geometry *geometry, const struct corners *corners,
                                  const struct clip_vertex *vertex);

static inline void geometry_note_flags(struct geometry *geometry, unsigned corner_flags)
{
    if (corner_flags & CORNERS_RESET_STIPPLE) {
        geometry->stipple_counter = 0;
        geometry->stipple_was_reset = true;
    }
}
