/*
 * Finds block masks such that lanes outside all of them have no effect. A target that runs a block in parts
 * can then skip a part with no such lane, for the price of one test of memory for each mask. The search gives
 * up on all but the plainest mask logic, and then every part runs.
 *
 * It relies on every effect having its mask as an operand, so it comes before a target fuses instructions.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/native/native.h"

enum { UNGUARDED = 0x8000 };

/* The block masks whose union holds this mask, given those of the values before it. */
static uint16_t guards_of(const struct ir_instruction *instruction, const uint16_t *guards)
{
    uint16_t x = guards[instruction->args[0]], y = guards[instruction->args[1]];
    switch (instruction->opcode) {
    case OP_block_mask:
        return BIT(instruction->immediate);
    case OP_constant:
        return instruction->immediate ? UNGUARDED : 0;
    case OP_mand:
        return MIN(x, y);
    case OP_mor:
    case OP_mxor:
        return x | y;
    case OP_get:
        return x;
    default:
        return UNGUARDED;
    }
}

bool native_find_guarding_masks(struct ir_code *code)
{
    enum { MAX_ROUNDS = 4 };
    uint16_t *guards = calloc(code->count, sizeof(*guards));
    if (!guards)
        return false;
    uint16_t needed = 0;
    bool changed = true;
    /* Variables start with no lanes, and widen until all their stores fit. */
    for (int round = 0; changed && round < MAX_ROUNDS; round++) {
        changed = false;
        for (ir_value v = 1; v < code->count; v++) {
            const struct ir_instruction *instruction = &code->at[v];
            const ir_value *args = instruction->args;
            if (instruction->opcode == OP_store_plane || instruction->opcode == OP_count ||
                instruction->opcode == OP_store || instruction->opcode == OP_atomic) {
                ir_value mask = args[ir_opcodes[instruction->opcode].operands - 1];
                ASSERT(code->at[mask].is_mask);
                needed |= guards[mask];
            } else if (instruction->opcode == OP_store_row) {
                needed |= UNGUARDED;
            } else if (instruction->opcode == OP_set) {
                changed |= guards[args[1]] & ~guards[args[0]];
                guards[args[0]] |= guards[args[1]];
            } else if (instruction->is_mask && instruction->opcode != OP_variable) {
                guards[v] = guards_of(instruction, guards);
            }
        }
    }
    free(guards);

    struct ir_instruction *blocks = code->at;
    while (blocks->opcode != OP_blocks)
        blocks++;
    blocks->source = changed || needed & UNGUARDED ? 0 : needed;
    return true;
}
