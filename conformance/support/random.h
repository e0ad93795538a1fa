/* Seeded random numbers, the same on every machine. Any seed will do. */
#pragma once

#include <assert.h>
#include <stdint.h>

static inline uint32_t random_next(uint64_t *seed)
{
    uint64_t mixed = *seed += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 31) * 0xd6e8feb86659fd93;
    return (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93 >> 32;
}

static inline uint32_t random_below(uint64_t *seed, uint32_t limit)
{
    assert(limit > 0);
    return random_next(seed) % limit;
}

/* From `low` to `high`, both included. */
static inline int random_between(uint64_t *seed, int low, int high)
{
    return low + (int)random_below(seed, high - low + 1);
}
