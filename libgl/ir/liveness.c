/*
 * How long the values of scheduled code live, and which of them can share memory. A lifetime is one interval
 * with no holes. That holds a slot for too long where a branch does not use its value, but takes one walk.
 *
 * It relies on linked markers, and on each value being defined before the loops that it lives across.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/program.h"

/* A loop runs again until its end, and a function can be invoked until the end of the block. */
static ir_value end_of_repeats(const struct ir_code *code, ir_value marker)
{
    ir_value end =
        code->at[marker].opcode == OP_function ? ir_end_of_blocks(code) : code->at[marker].immediate;
    ASSERT(end > marker);
    return end;
}

uint32_t *ir_find_last_uses(const struct ir_code *code)
{
    uint32_t *last_uses = malloc(code->count * sizeof(*last_uses));
    ir_value *repeating = malloc(code->count * sizeof(*repeating)); /* the open loops and functions */
    if (!last_uses || !repeating) {
        free(last_uses);
        free(repeating);
        return NULL;
    }

    size_t depth = 0;
    for (ir_value v = 0; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        last_uses[v] = v;
        FOR_EACH_OPERAND(operand, instruction) {
            if (last_uses[*operand] > v)
                continue;
            /* A value from outside such a region is needed again each time that it runs. */
            size_t outermost = depth;
            while (outermost > 0 && repeating[outermost - 1] > *operand)
                outermost--;
            last_uses[*operand] = outermost < depth ? end_of_repeats(code, repeating[outermost]) : v;
        }
        if (ir_has(instruction, IR_REPEATS) && ir_has(instruction, IR_OPENS))
            repeating[depth++] = v;
        else if (ir_has(instruction, IR_REPEATS) && depth > 0)
            depth--;
    }
    free(repeating);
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
        /* A function may run while any later value lives, so none of those can have its slots. */
        if (code->at[v].opcode == OP_end_function)
            first_free = IR_NONE;
    }
    free(links);
    return total;
}
