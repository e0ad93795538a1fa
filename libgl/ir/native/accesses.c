/*
 * Joins loads, and stores, of neighbouring words, so that their indices are checked once and each lane moves
 * its words together. Joined stores take effect lane by lane and no longer word by word, which shows only
 * where lanes overwrite each other.
 *
 * It relies on SSA form, and on code without nops, so it comes before a target fuses instructions.
 */
#include "ir/native/native.h"

static ir_value mask_of(const struct ir_instruction *access)
{
    return access->args[ir_opcodes[access->opcode].operands - 1];
}

/* True if `next` is for the word that comes `words` after that of `first`. */
static bool continues(const struct ir_instruction *first, const struct ir_instruction *next, unsigned words)
{
    return words < MAX_RESULTS && next->opcode == first->opcode && next->scale == 4 &&
           next->args[0] == first->args[0] && mask_of(next) == mask_of(first) &&
           next->shared == first->shared && next->source == first->source &&
           next->immediate == first->immediate + words * 4;
}

static void join_loads(struct ir_instruction *first)
{
    for (unsigned words = 1; continues(first, first + words, words); words++)
        first[words] = (struct ir_instruction){.opcode = OP_gathered, .rate = RATE_BLOCK, .varies = true};
}

static struct ir_instruction *next_in_order(struct ir_instruction *instruction)
{
    do
        instruction++;
    while (!ir_has(instruction, IR_ACCESSES | IR_WRITES) && !opcode_is_control(instruction->opcode));
    return instruction;
}

/* The words are computed between the stores, so each waits in the scratch for the last. Returns that one. */
static struct ir_instruction *join_stores(struct ir_instruction *last)
{
    const struct ir_instruction first = *last;
    unsigned words = 1;
    for (struct ir_instruction *next; continues(&first, next = next_in_order(last), words); words++) {
        *last = (struct ir_instruction){.opcode = OP_stage,
                                        .rate = RATE_BLOCK,
                                        .varies = true,
                                        .args = {last->args[1]},
                                        .immediate = words - 1};
        last = next;
    }
    last->immediate = first.immediate;
    last->operation = words - 1;
    return last;
}

bool native_join_accesses(struct ir_code *code)
{
    for (struct ir_instruction *at = code->at; at < code->at + code->count; at++) {
        if (at->opcode == OP_load)
            join_loads(at);
        else if (at->opcode == OP_store && at->scale == 4 && at->spread != SPREAD_CONSECUTIVE)
            at = join_stores(at);
    }
    return true;
}
