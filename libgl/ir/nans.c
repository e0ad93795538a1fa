/*
 * One NaN on every processor. x86 and aarch64 make different NaNs, and pass on different ones of two. That
 * shows only where a float's bits are seen, so this pass starts at those values, follows them back through
 * all that merely moves bits, and adds a select to each arithmetic operation that it reaches. Each
 * costs two or three instructions, which is why it is not done to all arithmetic.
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
    for (unsigned i = 0; i < 2; i++)
        b->code.at[ir_word(b, value, i)].exposed = true;
    return value;
}

static bool needs_settling(enum ir_opcode opcode)
{
    return opcode_makes_nans(opcode) || opcode_makes_double_nans(opcode);
}

/* False if its result is the same for any NaN in an operand, once its own NaNs have been settled. */
static bool passes_bits_on(const struct ir_instruction *instruction)
{
    enum ir_opcode opcode = instruction->opcode;
    if (instruction->is_mask || needs_settling(opcode) || opcode == OP_f2i || opcode == OP_f2i_round ||
        opcode == OP_i2f || (opcode >= OP_d2i && opcode <= OP_dle))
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
        count += needs_settling(code->at[v].opcode);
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

/* Appends an instruction that changes as often as its first operand. */
static ir_value append_pure(struct ir_code *code, enum ir_opcode opcode, ir_value x, ir_value y, ir_value z)
{
    return append(code, (struct ir_instruction){.opcode = opcode,
                                                .rate = MAX(code->at[x].rate, RATE_CALL),
                                                .is_mask = opcode_compares(opcode),
                                                .varies = code->at[x].varies,
                                                .args = {x, y, z}});
}

static ir_value append_constant(struct ir_code *code, uint32_t bits)
{
    return append(code, (struct ir_instruction){.opcode = OP_constant, .immediate = bits});
}

struct quiet_nans {
    ir_value zero, of_floats, of_doubles;
};

static ir_value append_select(struct ir_code *code, ir_value value, const struct quiet_nans *nans)
{
    if (opcode_makes_nans(code->at[value].opcode))
        return append_pure(code, OP_select, append_pure(code, OP_fne, value, value, IR_NONE), nans->of_floats,
                           value);
    ir_value is_number = append_pure(code, OP_deq, value, value, IR_NONE);
    return append_pure(code, OP_select, append_pure(code, OP_ieq, is_number, nans->zero, IR_NONE),
                       nans->of_doubles, value);
}

static bool add_selects(struct ir_code *code, struct trace *traces, uint32_t count)
{
    enum { MOST_FOR_A_SELECT = 3, FOR_CONSTANTS = 4 };
    size_t capacity = code->count + MOST_FOR_A_SELECT * (size_t)count + FOR_CONSTANTS;
    struct ir_code settled = {malloc(capacity * sizeof(*code->at)), 0};
    if (!settled.at)
        return false;
    append(&settled, code->at[IR_NONE]);
    struct quiet_nans nans;
    nans.zero = append_constant(&settled, 0);
    nans.of_floats = append_constant(&settled, IR_QUIET_NAN);
    nans.of_doubles = append_pure(&settled, OP_zip_first, nans.zero,
                                  append_constant(&settled, IR_QUIET_DOUBLE_NAN >> 32), IR_NONE);
    for (ir_value v = 1; v < code->count; v++) {
        struct ir_instruction instruction = code->at[v];
        ASSERT(!opcode_is_control(instruction.opcode) || !instruction.immediate);
        FOR_EACH_OPERAND(operand, &instruction)
            *operand = traces[*operand].new_index;
        traces[v].new_index = append(&settled, instruction);
        if (traces[v].seen && needs_settling(instruction.opcode))
            traces[v].new_index = append_select(&settled, traces[v].new_index, &nans);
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
