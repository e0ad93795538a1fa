/* Moving pixels between an image, which lies in rows, and a tile's planes, which lie in blocks. */
#pragma once

#include "base/simd.h"
#include "core/pipeline.h"

/* One attachment's part of one tile. */
struct tile_window {
    const struct image *image;
    char *planes;
    unsigned attachment;
    int x, y, width, height; /* the tile's pixels within the target */
};

SIMD_DECLARE(void, tile_load, const struct tile_window *window);
SIMD_DECLARE(void, tile_store, const struct tile_window *window);
/* Sets the bits of `mask` in the planes, within `box`, which counts from the tile's corner. */
SIMD_DECLARE(void, tile_fill_planes, const struct tile_window *window, struct rect box,
             const uint32_t value[MAX_PIXEL_WORDS], const uint32_t mask[MAX_PIXEL_WORDS]);
/* Writes one pixel value over the whole window, past the planes. */
SIMD_DECLARE(void, tile_fill_image, const struct tile_window *window, const uint32_t value[MAX_PIXEL_WORDS]);
