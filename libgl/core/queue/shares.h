/*
 * Dealing out tiles. Each thread has a share of neighbouring tiles, the same one in every scene, so that
 * their pixels stay in its cache. A thread that has finished its own takes from the far ends of the others.
 */
#pragma once

#include <stdatomic.h>

#include "base/util.h"

/* The tiles that are left, as first | end << 32. */
struct share {
    _Alignas(CACHE_LINE) _Atomic uint64_t left;
};

static inline void shares_deal(struct share *shares, unsigned share_count, uint64_t tiles)
{
    for (unsigned i = 0; i < share_count; i++)
        atomic_init(&shares[i].left, tiles * i / share_count | tiles * (i + 1) / share_count << 32);
}

/* False when the share is empty. */
static inline bool share_take(struct share *share, bool is_own, unsigned *tile)
{
    uint64_t left = atomic_load_explicit(&share->left, memory_order_relaxed);
    do {
        uint32_t first = (uint32_t)left, end = left >> 32;
        if (first == end)
            return false;
        *tile = is_own ? first : end - 1;
    } while (!atomic_compare_exchange_weak(&share->left, &left, is_own ? left + 1 : left - (1ull << 32)));
    return true;
}
