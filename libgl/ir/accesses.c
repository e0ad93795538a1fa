/* Loads, stores and atomics, on memory that may change during a call. */
#include "ir/builder.h"

enum { MAX_SUM_DEPTH = 8, MAX_FOLDED_INDEX = 1 << 24 };

static bool find_step_of_lanes(const uint32_t words[IR_LANES], uint32_t *step)
{
    *step = words[1] - words[0];
    for (unsigned lane = 2; lane < IR_LANES; lane++)
        if (words[lane] - words[lane - 1] != *step)
            return false;
    return true;
}

/* True if each lane of `value` is known to exceed the one before it by the same constant. */
static bool find_step(const struct ir_builder *b, ir_value value, unsigned depth, uint32_t *step)
{
    const struct ir_instruction *instruction = &b->code.at[value];
    const ir_value *args = instruction->args;
    *step = 0;
    if (!instruction->varies)
        return true;
    if (instruction->opcode == OP_lanes)
        return find_step_of_lanes(b->lanes[instruction->immediate].words, step);

    uint32_t first, second;
    bool is_sum = instruction->opcode == OP_iadd || instruction->opcode == OP_isub;
    if (!is_sum || depth == MAX_SUM_DEPTH || !find_step(b, args[0], depth + 1, &first) ||
        !find_step(b, args[1], depth + 1, &second))
        return false;
    *step = instruction->opcode == OP_iadd ? first + second : first - second;
    return true;
}

static enum ir_spread find_spread(const struct ir_builder *b, ir_value index)
{
    uint32_t step;
    if (!find_step(b, index, 0, &step) || step > 1)
        return SPREAD_UNKNOWN;
    return step ? SPREAD_CONSECUTIVE : SPREAD_SAME;
}

/* A small constant moves from the index into the offset, so that neighbouring accesses share their index. */
static uint32_t take_constant(const struct ir_builder *b, ir_value *index)
{
    const struct ir_instruction *sum = &b->code.at[*index];
    bool is_sum = sum->opcode == OP_iadd;
    uint32_t constant;
    if (!ir_constant(b, is_sum ? sum->args[1] : *index, &constant) || constant >= MAX_FOLDED_INDEX)
        return 0;
    *index = is_sum ? sum->args[0] : IR_ZERO;
    return constant;
}

static ir_value add_access(struct ir_builder *b, struct ir_uniform memory, struct ir_instruction access)
{
    ir_value mask = access.args[ir_opcodes[access.opcode].operands - 1];
    if (!builder_check(b, &access) || b->unreachable || ir_is_zero(&b->code.at[mask]))
        return IR_ZERO;
    access.shared = memory.bank == IR_SHARED.bank;
    access.source = access.shared ? 0 : builder_encode_source(b, memory, sizeof(struct ir_buffer));
    access.immediate = take_constant(b, &access.args[0]) * access.scale;
    access.spread = find_spread(b, access.args[0]);
    return builder_append(b, &access);
}

ir_value ir_load(struct ir_builder *b, struct ir_uniform memory, ir_value index, ir_value mask)
{
    return add_access(b, memory,
                      (struct ir_instruction){.opcode = OP_load, .scale = 4, .args = {index, mask}});
}

void ir_store(struct ir_builder *b, struct ir_uniform memory, unsigned size, ir_value index, ir_value word,
              ir_value mask)
{
    if (size != 1 && size != 2 && size != 4)
        builder_fail(b);
    add_access(b, memory,
               (struct ir_instruction){
                   .opcode = OP_store, .scale = size, .args = {index, ir_expose_bits(b, word), mask}});
}

ir_value ir_atomic(struct ir_builder *b, struct ir_uniform memory, enum ir_atomic operation, ir_value index,
                   ir_value word, ir_value mask)
{
    return add_access(b, memory,
                      (struct ir_instruction){.opcode = OP_atomic,
                                              .scale = 4,
                                              .operation = operation,
                                              .args = {index, ir_expose_bits(b, word), IR_ZERO, mask}});
}

ir_value ir_compare_exchange(struct ir_builder *b, struct ir_uniform memory, ir_value index,
                             ir_value expected, ir_value word, ir_value mask)
{
    return add_access(
        b, memory,
        (struct ir_instruction){.opcode = OP_atomic,
                                .scale = 4,
                                .operation = IR_ATOMIC_COMPARE_EXCHANGE,
                                .args = {index, ir_expose_bits(b, word), ir_expose_bits(b, expected), mask}});
}

void ir_fence(struct ir_builder *b)
{
    if (!b->unreachable)
        builder_append(b, &(struct ir_instruction){.opcode = OP_fence});
}

void ir_barrier(struct ir_builder *b)
{
    if (!b->unreachable)
        builder_append(b, &(struct ir_instruction){.opcode = OP_barrier});
}
