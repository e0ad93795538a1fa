/* What the executors need to know about scheduled code. */
#include <stdlib.h>

#include "ir/program.h"

uint32_t *ir_find_last_uses(const struct ir_code *code)
{
    uint32_t *last_uses = malloc(code->count * sizeof(*last_uses));
    ir_value *loops = malloc(code->count * sizeof(*loops));
    if (!last_uses || !loops) {
        free(last_uses);
        free(loops);
        return NULL;
    }

    size_t depth = 0;
    for (ir_value v = 0; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        last_uses[v] = v;
        FOR_EACH_OPERAND(operand, instruction) {
            if (last_uses[*operand] > v)
                continue;
            /* A value from outside a loop is needed again in its next round. */
            size_t outermost = depth;
            while (outermost > 0 && loops[outermost - 1] > *operand)
                outermost--;
            last_uses[*operand] = outermost < depth ? code->at[loops[outermost]].immediate : v;
        }
        if (ir_has(instruction, IR_REPEATS) && ir_has(instruction, IR_OPENS))
            loops[depth++] = v;
        else if (ir_has(instruction, IR_REPEATS) && depth > 0)
            depth--;
    }
    free(loops);
    return last_uses;
}

uint32_t ir_assign_slots(const struct ir_code *code, const uint32_t *last_uses, uint32_t *slots)
{
    /* Lists of the values that die at each instruction, and of dead values whose slot is free. */
    struct {
        ir_value first_dying, next;
    } *links = calloc(code->count, sizeof(*links));
    if (!links)
        return 0;

    uint32_t total = 1;
    ir_value first_free = IR_NONE;
    for (ir_value v = 1; v < code->count; v++) {
        uint32_t size = slots[v];
        if (size == 1 && first_free) {
            slots[v] = slots[first_free];
            first_free = links[first_free].next;
        } else if (size) {
            slots[v] = total;
            total += size;
        }
        if (size == 1) {
            links[v].next = links[last_uses[v]].first_dying;
            links[last_uses[v]].first_dying = v;
        }
        for (ir_value dying = links[v].first_dying, next; dying; dying = next) {
            next = links[dying].next;
            links[dying].next = first_free;
            first_free = dying;
        }
    }
    free(links);
    return total;
}

enum { UNGUARDED = 0x80 };

/* The block masks whose union holds this mask, given those of the values before it. */
static uint8_t guards_of(const struct ir_instruction *instruction, const uint8_t *guards)
{
    uint8_t x = guards[instruction->args[0]], y = guards[instruction->args[1]];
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

unsigned ir_find_guarding_masks(const struct ir_code *code)
{
    enum { MAX_ROUNDS = 4 };
    uint8_t *guards = calloc(code->count, 1);
    uint8_t needed = 0;
    bool changed = true;
    /* Variables start with no lanes, and widen until all their stores fit. */
    for (int round = 0; guards && changed && round < MAX_ROUNDS; round++) {
        changed = false;
        for (ir_value v = 1; v < code->count; v++) {
            const struct ir_instruction *instruction = &code->at[v];
            const ir_value *args = instruction->args;
            if (instruction->opcode == OP_store_plane || instruction->opcode == OP_count) {
                needed |= guards[args[instruction->opcode == OP_store_plane]];
            } else if (instruction->opcode == OP_set) {
                changed |= guards[args[1]] & ~guards[args[0]];
                guards[args[0]] |= guards[args[1]];
            } else if (instruction->is_mask && instruction->opcode != OP_variable) {
                guards[v] = guards_of(instruction, guards);
            }
        }
    }
    free(guards);
    return changed || needed & UNGUARDED ? 0 : needed;
}
