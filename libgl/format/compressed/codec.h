/* Between compressed blocks and texels in the format that those decode to. */
#pragma once

#include "format/format.h"

/* Each function converts one block, whose texels lie row by row. */
struct block_codec {
    void (*decode)(enum format format, const uint8_t *block, void *texels);
    void (*encode)(enum format format, const void *texels, uint8_t *block); /* or NULL */
};

/* An image in both forms. The strides are in bytes, and the size is in texels. */
struct transcoding {
    enum format format; /* of the blocks */
    uint8_t *blocks, *texels;
    ptrdiff_t block_stride, texel_stride;
    int width, height;
};

void blocks_decode(struct transcoding image);
bool format_has_encoder(enum format format);
/* For a format that has an encoder. */
void blocks_encode(struct transcoding image);
