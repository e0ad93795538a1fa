#include "ir/program.h"

#include <stdlib.h>

#include "base/assert.h"

#define DESCRIBE(name, operands, traits) [OP_##name] = {#name, operands, traits},

const struct ir_opcode_info ir_opcodes[OP_COUNT] = {[OP_nop] = {"nop", 0, IR_EFFECT},
                                                    IR_PURE_OPCODES(DESCRIBE) IR_OTHER_OPCODES(DESCRIBE)};

void ir_program_destroy(struct ir_program *program)
{
    if (!program)
        return;
    free(program->code.at);
    free(program->lanes);
    free(program->ranges);
    free(program);
}

bool ir_contains(const struct ir_code *code, enum ir_opcode opcode)
{
    for (ir_value v = 1; v < code->count; v++)
        if (code->at[v].opcode == opcode)
            return true;
    return false;
}

/* Until its construct ends, a marker's `immediate` links to the open marker before it. */
void ir_link_markers(struct ir_code *code)
{
    struct ir_instruction *at = code->at;
    ir_value open = IR_NONE;
    for (ir_value v = 1; v < code->count; v++) {
        if (ir_has(&at[v], IR_BREAKS)) {
            ir_value loop = open;
            while (loop && at[loop].opcode != OP_loop)
                loop = at[loop].immediate;
            at[v].immediate = loop;
        } else if (ir_has(&at[v], IR_OPENS)) {
            at[v].immediate = open;
            open = v;
        } else if (ir_has(&at[v], IR_CLOSES)) {
            ir_value last = open, first = at[last].opcode == OP_else ? at[last].immediate : last;
            ASSERT(first);
            open = at[first].immediate;
            at[first].immediate = last;
            at[last].immediate = v;
            at[v].immediate = first;
        }
    }
    ASSERT(!open);
}

void ir_program_map_indirect(struct ir_program *program, uint32_t (*map)(void *data, uint32_t offset),
                             void *data)
{
    for (ir_value v = 1; v < program->code.count; v++) {
        struct ir_instruction *instruction = &program->code.at[v];
        if (instruction->opcode == OP_indirect)
            instruction->immediate = map(data, instruction->immediate);
    }
}
