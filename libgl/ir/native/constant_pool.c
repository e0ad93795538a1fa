#include "ir/native/constant_pool.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/assert.h"

struct wanted_constant {
    const struct constant_pool *pool;
    const uint32_t *words;
    size_t size;
};

/* The table's values are the index of a constant's first word, plus one. */
static bool matches(const void *value, const void *data)
{
    const struct wanted_constant *wanted = data;
    return memcmp(wanted->pool->words + (uintptr_t)value - 1, wanted->words, wanted->size) == 0;
}

uint32_t constant_pool_add(struct constant_pool *pool, const uint32_t *words, size_t count)
{
    ASSERT(count == 1 || count == IR_LANES);
    if (pool->failed)
        return 0;
    struct wanted_constant wanted = {pool, words, count * sizeof(*words)};
    uint64_t key = hash_bytes(words, wanted.size) << 1 | (count == 1);
    size_t index = (uintptr_t)hash_find_match(&pool->indices, key, matches, &wanted);
    if (index)
        return (index - 1) * sizeof(*words);

    index = count == 1 && pool->next_single % IR_LANES ? pool->next_single : pool->count;
    pool->failed = !ARRAY_RESERVE(pool->words, pool->capacity, pool->count + IR_LANES) ||
                   !hash_insert(&pool->indices, key, (void *)(index + 1));
    if (pool->failed)
        return 0;
    if (index == pool->count) {
        memset(pool->words + index, 0, IR_VECTOR_BYTES);
        pool->count += IR_LANES;
    }
    if (count == 1)
        pool->next_single = index + 1;
    memcpy(pool->words + index, words, wanted.size);
    return index * sizeof(*words);
}

void constant_pool_free(struct constant_pool *pool)
{
    free(pool->words);
    hash_free(&pool->indices);
}
