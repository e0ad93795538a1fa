#include "ir/program.h"

#include <stdlib.h>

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

void ir_program_map_indirect(struct ir_program *program, uint32_t (*map)(void *data, uint32_t offset),
                             void *data)
{
    for (ir_value v = 1; v < program->code.count; v++) {
        struct ir_instruction *instruction = &program->code.at[v];
        if (instruction->opcode == OP_indirect)
            instruction->immediate = map(data, instruction->immediate);
    }
}
