/* The constants of a kernel, each of them once. A target puts them behind its code. */
#pragma once

#include "base/hash.h"
#include "ir/program.h"

/* A zeroed pool is empty and ready. It grows by whole vectors. */
struct constant_pool {
    uint32_t *words;
    size_t count, capacity;
    size_t next_single; /* in a vector that is being filled with single words */
    struct hash_table indices;
    bool failed; /* Memory has run out, and offsets mean nothing. */
};

/* The offset in bytes of one word, or of IR_LANES of them, which are then aligned as a vector. */
uint32_t constant_pool_add(struct constant_pool *pool, const uint32_t *words, size_t count);
void constant_pool_free(struct constant_pool *pool);
