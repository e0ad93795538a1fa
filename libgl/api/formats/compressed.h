/* Images of compressed blocks. `format` is always one that has INTERNAL_COMPRESSED. */
#pragma once

#include "api/formats/internal_format.h"

/* The bytes of an image's blocks. */
size_t compressed_size(const struct internal_format *format, int width, int height, int layers);

/* The image has the format that the blocks decode to, and its rows of blocks lie `stride` bytes apart. */
void compressed_decode(const struct internal_format *format, const uint8_t *blocks, size_t stride,
                       const struct image *to);

bool compressed_has_encoder(const struct internal_format *format);
/* Also replaces the texels with what the blocks decode to. Does nothing without an encoder. */
void compressed_encode(const struct internal_format *format, const struct image *texels, uint8_t *blocks,
                       size_t stride);
