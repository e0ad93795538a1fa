/*
 * A read of a variable is a copy, which costs a register and a move. It needs none if the variable keeps its
 * value for as long as the copy would live, and then its users take the variable itself as their operand.
 * The code is no longer in SSA form after that, so this comes after every pass that moves instructions.
 * It relies on no other nop having an operand.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/native/native.h"

bool native_read_variables_in_place(struct ir_code *code)
{
    uint32_t *last_uses = ir_find_last_uses(code);
    ir_value *next_writes = calloc(code->count, sizeof(*next_writes)); /* of each variable */
    ir_value next_invoke = code->count;                                /* A function may write any of them. */
    bool allocated = last_uses && next_writes;
    for (ir_value v = code->count - 1; allocated && v > 0; v--) {
        struct ir_instruction *instruction = &code->at[v];
        ASSERT(instruction->opcode != OP_nop || !instruction->args[0]);
        ir_value *next_write = &next_writes[instruction->args[0]];
        if (instruction->opcode == OP_set)
            *next_write = v;
        else if (instruction->opcode == OP_invoke)
            next_invoke = v;
        else if (instruction->opcode == OP_get && next_invoke > last_uses[v] &&
                 (!*next_write || *next_write > last_uses[v]))
            instruction->opcode = OP_nop; /* Its operand stays, and stands for it. */
    }
    free(last_uses);
    free(next_writes);
    return allocated;
}
