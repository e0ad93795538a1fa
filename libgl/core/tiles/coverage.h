/* Rasterization: which samples of a tile a primitive covers. */
#pragma once

#include "base/simd.h"
#include "core/setup/primitive.h"

enum { TILE_BLOCKS_ACROSS = TILE_SIZE / BLOCK_SIZE, TILE_BLOCKS = TILE_BLOCKS_ACROSS * TILE_BLOCKS_ACROSS };

enum { PREFETCH_DISTANCE = 8 };

static inline void prefetch_primitive(const struct primitive *primitive)
{
    __builtin_prefetch(primitive);
    __builtin_prefetch((const char *)primitive + CACHE_LINE);
}

/* For the block at pixel (x, y) of the tile. Its masks are left to the caller. */
static ALWAYS_INLINE void place_block(struct ir_block *block, unsigned x, unsigned y)
{
    block->offset = (y * TILE_SIZE + x * BLOCK_SIZE) * sizeof(uint32_t);
    block->position = x | y << 16;
}

static ALWAYS_INLINE void place_whole_block(struct ir_block *block, unsigned x, unsigned y)
{
    place_block(block, x, y);
    memset(block->masks, 0xff, sizeof(block->masks));
}

/* The work for one call of a fragment kernel: few enough blocks to stay in the first-level cache. */
struct run {
    unsigned group_count, block_count;
    struct ir_group groups[TILE_BLOCKS / 2];
    struct ir_block blocks[2 * TILE_BLOCKS];
    struct ir_block whole_tile[TILE_BLOCKS]; /* shared by the primitives that cover it all */
};

static inline void run_init(struct run *run)
{
    for (unsigned i = 0; i < TILE_BLOCKS; i++)
        place_whole_block(&run->whole_tile[i], i % TILE_BLOCKS_ACROSS * BLOCK_SIZE,
                          i / TILE_BLOCKS_ACROSS * BLOCK_SIZE);
}

/*
 * Appends a group for each primitive that covers something of the tile at pixel (x, y). It stops when the run
 * is full or the shading changes, and returns how many primitives it has dealt with.
 */
SIMD_DECLARE(size_t, cover_primitives, struct run *run, const struct shading *shading,
             const struct primitive *const *primitives, size_t count, int x, int y);
