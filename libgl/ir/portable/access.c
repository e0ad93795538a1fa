/* What loads, stores and atomics mean, a lane at a time. Other threads may use the same words meanwhile. */
#include <math.h>

#include "ir/portable/step.h"

/* NULL if the lane is outside the mask or the memory. */
static void *address_of(const struct portable_access *access, const struct portable_step *step, unsigned lane)
{
    uint64_t offset = (uint64_t)(access->index[lane] + step->immediate / step->scale) * step->scale;
    bool inside = access->mask[lane] && offset / sizeof(uint32_t) < access->memory.word_count;
    return inside ? (char *)access->memory.words + offset : NULL;
}

static void store(void *address, unsigned size, uint32_t word)
{
    if (size == 1)
        __atomic_store_n((uint8_t *)address, word, __ATOMIC_RELAXED);
    else if (size == 2)
        __atomic_store_n((uint16_t *)address, word, __ATOMIC_RELAXED);
    else
        __atomic_store_n((uint32_t *)address, word, __ATOMIC_RELAXED);
}

static uint32_t combine(enum ir_atomic operation, uint32_t old, uint32_t word, uint32_t expected)
{
    switch (operation) {
    case IR_ATOMIC_ADD:
        return old + word;
    case IR_ATOMIC_IMIN:
        return MIN((int32_t)old, (int32_t)word);
    case IR_ATOMIC_UMIN:
        return MIN(old, word);
    case IR_ATOMIC_IMAX:
        return MAX((int32_t)old, (int32_t)word);
    case IR_ATOMIC_UMAX:
        return MAX(old, word);
    case IR_ATOMIC_AND:
        return old & word;
    case IR_ATOMIC_OR:
        return old | word;
    case IR_ATOMIC_XOR:
        return old ^ word;
    case IR_ATOMIC_FADD: {
        float sum = float_from_bits(old) + float_from_bits(word);
        return isnan(sum) ? IR_QUIET_NAN : float_to_bits(sum);
    }
    case IR_ATOMIC_COMPARE_EXCHANGE:
        return old == expected ? word : old;
    default:
        return word;
    }
}

static uint32_t update(uint32_t *address, enum ir_atomic operation, uint32_t word, uint32_t expected)
{
    uint32_t old = __atomic_load_n(address, __ATOMIC_RELAXED);
    while (!__atomic_compare_exchange_n(address, &old, combine(operation, old, word, expected), true,
                                        __ATOMIC_SEQ_CST, __ATOMIC_RELAXED))
        continue;
    return old;
}

void portable_access_memory(const struct portable_access *access, const struct portable_step *step)
{
    for (unsigned lane = 0; lane < IR_LANES; lane++) {
        void *address = address_of(access, step, lane);
        if (step->opcode == OP_load)
            access->result[lane] = address ? __atomic_load_n((uint32_t *)address, __ATOMIC_RELAXED) : 0;
        else if (step->opcode == OP_atomic)
            access->result[lane] =
                address ? update(address, step->operation, access->word[lane], access->expected[lane]) : 0;
        else if (address)
            store(address, step->scale, access->word[lane]);
    }
}
