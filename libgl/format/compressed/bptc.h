/* What the two formats of ARB_texture_compression_bptc share: subsets, indices, and fitting a line. */
#pragma once

#include "format/compressed/bit_stream.h"
#include "format/compressed/codec.h"

enum { BPTC_MAX_SUBSETS = 3, BPTC_TEXELS = COMPRESSED_BLOCK_TEXELS };

struct bptc_partition {
    uint8_t subsets[BPTC_TEXELS];
    unsigned anchors; /* a bit for each texel whose index lacks its highest bit */
};

struct bptc_partition bptc_partition(unsigned subset_count, unsigned number);
/* Reads an index for each texel, and gives the weights that they stand for. */
void bptc_take_weights(bit_stream *stream, unsigned bits, unsigned anchors, uint8_t weights[BPTC_TEXELS]);

static inline int bptc_interpolate(int first, int second, int weight)
{
    return (first * (64 - weight) + second * weight + 32) >> 6;
}

/* The encoders use one subset, with indices of four bits. */
struct bptc_line {
    int texels[BPTC_TEXELS][4];
    int ends[2][4];
    uint8_t indices[BPTC_TEXELS];
};

/* Sets the ends to the two texels that lie furthest apart. */
void bptc_choose_ends(struct bptc_line *line);
/* Call once the ends are as a decoder will see them. True if they are to be stored in the other order. */
bool bptc_choose_indices(struct bptc_line *line);
void bptc_append_indices(bit_stream *stream, const struct bptc_line *line);
