/* A listing of a program, for TESSERA_DEBUG. */
#include <stdarg.h>
#include <stdio.h>

#include "base/log.h"
#include "ir/program.h"

struct printed_line {
    char text[256];
    size_t length;
};

static PRINTF_LIKE(2) void add(struct printed_line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(line->text + line->length, sizeof(line->text) - line->length, format, arguments);
    va_end(arguments);
    line->length = MIN(line->length + MAX(added, 0), sizeof(line->text) - 1);
}

/* Words have no type, so this guesses from the size of the float that they would be. */
static void add_word(struct printed_line *line, uint32_t bits)
{
    uint32_t exponent = bits >> 23 & 0xff;
    if (exponent > 127 - 40 && exponent < 127 + 40)
        add(line, " %#.7g", float_from_bits(bits));
    else
        add(line, bits < 1024 ? " %u" : " %#x", bits);
}

static void add_operand(struct printed_line *line, const struct ir_code *code, ir_value v)
{
    const struct ir_instruction *operand = &code->at[v];
    if (operand->opcode != OP_constant)
        add(line, " %c%u", operand->is_mask ? 'm' : 'v', v);
    else if (operand->is_mask)
        add(line, operand->immediate ? " true" : " false");
    else
        add_word(line, operand->immediate);
}

static void add_fields(struct printed_line *line, const struct ir_program *program,
                       const struct ir_instruction *instruction)
{
    if (instruction->opcode == OP_lanes) {
        for (unsigned lane = 0; lane < IR_LANES; lane++)
            add_word(line, program->lanes[instruction->immediate].words[lane]);
        return;
    }
    if (instruction->shared)
        add(line, " shared");
    if (instruction->spread)
        add(line, instruction->spread == SPREAD_SAME ? " same" : " consecutive");
    if (instruction->opcode == OP_atomic)
        add(line, " operation %u", instruction->operation);
    if (ir_reads_bank(instruction) || instruction->opcode == OP_indirect || instruction->source)
        add(line, " @%u", instruction->source);
    if (instruction->scale)
        add(line, " *%u", instruction->scale);
    if (instruction->immediate && !opcode_is_control(instruction->opcode))
        add(line, " #%d", (int32_t)instruction->immediate);
}

void ir_print(const struct ir_program *program, const struct ir_code *code, const char *name)
{
    log_line("kernel %s: %u instructions, %zu bytes of uniforms in %u ranges", name, code->count,
             program->uniform_size, program->range_count);
    int depth = 1;
    for (ir_value v = 1; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        if (instruction->opcode == OP_constant)
            continue;
        struct printed_line line = {.length = 0};
        depth -= ir_has(instruction, IR_CLOSES);
        add(&line, "%*s", MIN(depth, 32) * 2, "");
        depth += ir_has(instruction, IR_OPENS);
        if (!ir_has(instruction, IR_EFFECT)) {
            add_operand(&line, code, v);
            add(&line, " =");
        }
        add(&line, " %s", ir_opcodes[instruction->opcode].name);
        FOR_EACH_OPERAND(operand, instruction)
            add_operand(&line, code, *operand);
        add_fields(&line, program, instruction);
        log_line("%s", line.text);
    }
}
