/* The geometry stage: assemble, shade, project, clip, set up and bin. Each thread has one of these. */
#pragma once

#include "base/simd.h"
#include "core/queue/draw.h"
#include "core/tiles/bin.h"

/* A vertex after the divide. */
struct screen_vertex {
    int32_t x, y; /* subpixels */
    double depth, inverse_w;
    const float *varyings;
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
    intercept_sink sink; /* when set, primitives go here and not into bins */
    void *sink_data;

    size_t chunk_words, vertex_words;
    float *varyings;     /* the assembly's, vertex by vertex. Only these are kept for the tiles. */
    uint64_t streamed;   /* the place in the draw's stream of the next primitive */
    struct spool *spool; /* when set, primitives are counted and streamed here */
    unsigned stipple_counter;
    bool stipple_was_reset;

    struct assembly assembly;
    struct projection projection;
    struct binner binner;
    _Alignas(CACHE_LINE) float chunks[ASSEMBLY_VERTICES * FAR_CHUNK_SLOTS]; /* the last stage's vertices */
};

/* Runs the stage on the pieces of a draw. `geometry->binner` has been begun, and tells if memory ran out.
 * With `repeats`, so many more instances follow, and all fit one assembly. */
void geometry_run(struct geometry *geometry, const struct draw *draw, const struct piece *pieces,
                  size_t count, uint32_t instance, unsigned repeats);

/* Where the vertex kernel writes. */
struct vertex_chunks {
    float *words;
    size_t chunk_words;
};

static inline float *chunk_vertex(struct vertex_chunks chunks, unsigned number)
{
    return chunks.words + number / IR_LANES * chunks.chunk_words + number % IR_LANES;
}

static inline size_t vertex_chunk_words(const struct draw *draw, const struct vertex_program *program)
{
    return (size_t)(draw->far_arrays ? FAR_CHUNK_SLOTS : program->layout.slot_count) * IR_LANES;
}

/* Puts the assembly's indices into the chunks, and gives a kernel's block for each. Returns their number. */
unsigned assembly_list_chunks(struct assembly *assembly, struct vertex_chunks chunks,
                              struct ir_block blocks[ASSEMBLY_VERTICES / IR_LANES]);
/* Runs the vertex kernel on the assembly's indices. */
void geometry_shade(struct geometry *geometry, struct vertex_chunks chunks, uint32_t instance);
/* Streams and draws the assembly, whose vertices are in `geometry->chunks`, and empties it. */
void geometry_finish_assembly(struct geometry *geometry);

/* Takes up a draw, and leaves the assembly as it is. */
void geometry_set_draw(struct geometry *geometry, const struct draw *draw);

SIMD_DECLARE(void, project_vertices, struct geometry *geometry);
/* For another viewport. `first` is the number of the chunk's first vertex. */
SIMD_DECLARE(void, project_chunk_again, struct geometry *geometry, size_t first);

/* In its chunk, for vertex_slot(). */
static inline const float *geometry_vertex(const struct geometry *geometry, unsigned number)
{
    return geometry->chunks + number / IR_LANES * geometry->chunk_words + number % IR_LANES;
}

static inline float vertex_slot(const float *vertex, unsigned slot)
{
    return vertex[slot * IR_LANES];
}

static inline const float *geometry_varyings(const struct geometry *geometry, unsigned number)
{
    return geometry->varyings + number * geometry->vertex_words;
}

/* For a vertex that needs no clipping. */
static ALWAYS_INLINE struct screen_vertex geometry_projected(const struct geometry *geometry, unsigned number)
{
    const struct projection *all = &geometry->projection;
    return (struct screen_vertex){all->x[number], all->y[number], all->depth[number], all->inverse_w[number],
                                  geometry_varyings(geometry, number)};
}

/* Fills in a vertex's clip coordinates. */
void geometry_clip_vertex(const struct geometry *geometry, const struct corners *corners, unsigned corner,
                          struct clip_vertex *vertex);
/* The varyings of a corner, or new ones for a cut. */
const float *geometry_clipped_varyings(struct geometry *geometry, const struct corners *corners,
                                       const struct clip_vertex *vertex);

/* The varyings of the provoking vertex. With a primitive ID among them, they are a copy. */
const float *geometry_provoking_varyings(struct geometry *geometry, const struct corners *corners);

static inline void geometry_note_flags(struct geometry *geometry, unsigned corner_flags)
{
    if (corner_flags & CORNERS_RESET_STIPPLE) {
        geometry->stipple_counter = 0;
        geometry->stipple_was_reset = true;
    }
}
