/* Writing the vertices of a draw to memory, for transform feedback. */
#pragma once

#include "core/geometry/geometry.h"

/* Writes the shaded assembly. Each primitive has a place of its own, so batches may do this in any order. */
void stream_out_assembly(struct geometry *geometry);

/*
 * Behind a geometry shader, a primitive's place in the stream depends on all that came before it. So each
 * segment of the draw streams into a spool of its own, and these are emptied in order afterwards.
 */
struct spool {
    struct spool *next;
    uint64_t primitives[MAX_VERTEX_STREAMS]; /* that were made, whether or not they were kept */
    uint64_t statistics[STATISTIC_COUNT];
    uint8_t *buffers[MAX_STREAM_BUFFERS];
    size_t size;
    uint8_t bytes[];
};

static inline void spool_count(struct spool *spool, enum statistic statistic, uint64_t count)
{
    if (UNLIKELY(spool))
        spool->statistics[statistic] += count;
}

/* With room for so many primitives in each stream. NULL when memory runs out. */
struct spool *spool_create(const struct draw *draw, size_t most_primitives);
/* For a stream that is not drawn. The vertex has a word for each slot, and they are `spacing` words apart. */
void spool_point(struct geometry *geometry, unsigned stream, const float *vertex, size_t spacing);
/* Adds a list of spools to the tally and to the stream, which may be NULL, and frees them. */
void spools_drain(struct spool *first, const struct stream_output *output, enum primitive_class class,
                  struct primitive_tally *tally);
