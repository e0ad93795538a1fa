/*
 * One NaN on every processor. x86 and aarch64 make different NaNs, and pass on different ones of two. That
 * shows only where a float's bits are seen, so this pass starts at those values, follows them back through
 * all that merely moves bits, and adds a select to each arithmetic operation that it reaches. Each
 * costs two instructions, which is why it is not done to all arithmetic.
 *
 * It relies on markers that are not linked yet, since it renumbers operands only.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/builder.h"

struct trace {
    ir_value first_store, next_store; /* The stores to each variable and array form a list. */
    ir_value next_pending;
    ir_value new_index;
    bool seen;
};

ir_value ir_expose_bits(struct ir_builder *b, ir_value value)
{
    b->code.at[value].exposed = true;
    return value;
}

/* False if its result is the same for any NaN in an operand, once its own NaNs have been settled. */
static bool passes_bits_on(const struct ir_instruction *instruction)
{
    enum ir_opcode opcode = instruction->opcode;
    if (instruction->is_mask || opcode_makes_nans(opcode) || opcode == OP_f2i || opcode == OP_f2i_round ||
        opcode == OP_i2f)
        return false;
    return opcode_is_pure(opcode) || ir_has(instruction, IR_STORAGE);
}

static void see(struct trace *traces, ir_value *pending, ir_value v)
{
    if (!traces[v].seen) {
        traces[v].seen = true;
        traces[v].next_pending = *pending;
        *pending = v;
    }
}

/* Marks every value whose bits can reach an exposed one, and returns how many of them need a select. */
static uint32_t follow_back(const struct ir_code *code, struct trace *traces)
{
    ir_value pending = IR_NONE;
    for (ir_value v = 1; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        if (instruction->exposed)
            see(traces, &pending, v);
        if (ir_has(instruction, IR_STORAGE) && ir_has(instruction, IR_EFFECT)) {
            traces[v].next_store = traces[instruction->args[0]].first_store;
            traces[instruction->args[0]].first_store = v;
        }
    }
    uint32_t count = 0;
    while (pending) {
        ir_value v = pending;
        pending = traces[v].next_pending;
        count += opcode_makes_nans(code->at[v].opcode);
        for (ir_value store = traces[v].first_store; store; store = traces[store].next_store)
            see(traces, &pending, store);
        if (passes_bits_on(&code->at[v]))
            FOR_EACH_OPERAND(operand, &code->at[v])
                see(traces, &pending, *operand);
    }
    return count;
}

static ir_value append(struct ir_code *code, struct ir_instruction instruction)
{
    code->at[code->count] = instruction;
    return code->count++;
}

static ir_value append_select(struct ir_code *code, ir_value value, ir_value nan)
{
    struct ir_instruction like = {.rate = code->at[value].rate, .varies = code->at[value].varies};
    struct ir_instruction compare = like, select = like;
    compare.opcode = OP_fne;
    compare.is_mask = true;
    compare.args[0] = compare.args[1] = value;
    select.opcode = OP_select;
    select.args[0] = append(code, compare);
    select.args[1] = nan;
    select.args[2] = value;
    return append(code, select);
}

static bool add_selects(struct ir_code *code, struct trace *traces, uint32_t count)
{
    struct ir_code settled = {malloc((code->count + 2 * (size_t)count + 1) * sizeof(*code->at)), 0};
    if (!settled.at)
        return false;
    append(&settled, code->at[IR_NONE]);
    ir_value nan =
        append(&settled, (struct ir_instruction){.opcode = OP_constant, .immediate = IR_QUIET_NAN});
    for (ir_value v = 1; v < code->count; v++) {
        struct ir_instruction instruction = code->at[v];
        ASSERT(!opcode_is_control(instruction.opcode) || !instruction.immediate);
        FOR_EACH_OPERAND(operand, &instruction)
            *operand = traces[*operand].new_index;
        traces[v].new_index = append(&settled, instruction);
        if (traces[v].seen && opcode_makes_nans(instruction.opcode))
            traces[v].new_index = append_select(&settled, traces[v].new_index, nan);
    }
    free(code->at);
    *code = settled;
    return true;
}

bool ir_settle_nans(struct ir_code *code)
{
    ir_value first = 1;
    while (first < code->count && !code->at[first].exposed)
        first++;
    if (first >= code->count)
        return true;

    struct trace *traces = calloc(code->count, sizeof(*traces));
    if (!traces)
        return false;
    uint32_t count = follow_back(code, traces);
    bool settled = !count || add_selects(code, traces, count);
    free(traces);
    return settled;
}
