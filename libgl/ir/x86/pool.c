/* Constants, which follow the code in whole vectors. */
#include <stdlib.h>

#include "base/array.h"
#include "ir/x86/compiler.h"

struct wanted {
    const struct constant_pool *pool;
    const uint32_t *words;
    size_t size;
};

/* The table's values are the index of a constant's first word, plus one. */
static bool matches(const void *value, const void *data)
{
    const struct wanted *wanted = data;
    return memcmp(wanted->pool->words + (uintptr_t)value - 1, wanted->words, wanted->size) == 0;
}

static struct x86_operand find_or_add(struct compiler *c, const uint32_t *words, size_t count)
{
    struct constant_pool *pool = &c->pool;
    if (c->as.muted || c->as.failed)
        return x86_memory(REG_POOL, 0);
    struct wanted wanted = {pool, words, count * sizeof(*words)};
    uint64_t key = hash_bytes(words, wanted.size) << 1 | (count == 1);
    size_t index = (uintptr_t)hash_find_match(&pool->offsets, key, matches, &wanted);
    if (index)
        return x86_memory(REG_POOL, (index - 1) * sizeof(*words));

    index = count == 1 && pool->next_single % IR_LANES ? pool->next_single : pool->count;
    if (!ARRAY_RESERVE(pool->words, pool->capacity, pool->count + IR_LANES) ||
        !hash_insert(&pool->offsets, key, (void *)(index + 1))) {
        c->as.failed = true;
        return x86_memory(REG_POOL, 0);
    }
    if (index == pool->count) {
        memset(pool->words + index, 0, IR_VECTOR_BYTES);
        pool->count += IR_LANES;
    }
    if (count == 1)
        pool->next_single = index + 1;
    memcpy(pool->words + index, words, wanted.size);
    return x86_memory(REG_POOL, index * sizeof(*words));
}

struct x86_operand pool_word(struct compiler *c, uint32_t word)
{
    return find_or_add(c, &word, 1);
}

struct x86_operand pool_vector(struct compiler *c, const uint32_t words[IR_LANES])
{
    return find_or_add(c, words, IR_LANES);
}

struct x86_operand pool_lanes(struct compiler *c, const uint32_t words[IR_LANES])
{
    return x86_indexed(pool_vector(c, words), REG_HALF, !c->avx512);
}

struct x86_operand pool_splat(struct compiler *c, uint32_t word, enum x86_form form)
{
    if (form == X86_vpbroadcastd || (c->avx512 && x86_forms[form].flags & X86_BROADCASTS)) {
        struct x86_operand operand = pool_word(c, word);
        operand.broadcast = true;
        return operand;
    }
    uint32_t words[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        words[lane] = word;
    return pool_vector(c, words);
}

void pool_clear(struct constant_pool *pool)
{
    free(pool->words);
    hash_free(&pool->offsets);
    *pool = (struct constant_pool){0};
}
