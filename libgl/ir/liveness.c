/*
 * How long the values of scheduled code live, and which of them can share memory. A lifetime is one interval
 * with no holes. That holds a slot for too long where a branch does not use its value, but takes one walk.
 *
 * It relies on linked markers, and on each value being defined before the loops that it lives across.
 */
#include <stdlib.h>

#include "base/assert.h"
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
        if (ir_has(instruction, IR_REPEATS) && ir_has(instruction, IR_OPENS)) {
            ASSERT(instruction->immediate > v);
            loops[depth++] = v;
        } else if (ir_has(instruction, IR_REPEATS) && depth > 0) {
            depth--;
        }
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
