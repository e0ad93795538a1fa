/*
 * Values of 64 bits. Only the builder knows them: each is a name for two words, and an operation on it
 * becomes operations on those. So variables, memory, the passes and the allocator have no third type to
 * handle.
 */
#include "base/log.h"
#include "ir/builder.h"

static ir_value join(struct ir_builder *b, enum ir_opcode opcode, ir_value low, ir_value high)
{
    struct ir_instruction wide = {.opcode = opcode, .args = {low, high}};
    return builder_check(b, &wide) ? builder_intern(b, &wide) : IR_ZERO;
}

ir_value ir_join_double(struct ir_builder *b, ir_value low, ir_value high)
{
    return join(b, OP_double, low, high);
}

ir_value ir_join_int64(struct ir_builder *b, ir_value low, ir_value high)
{
    return join(b, OP_int64, low, high);
}

ir_value ir_double(struct ir_builder *b, double value)
{
    uint64_t bits = double_to_bits(value);
    ir_value low = ir_int(b, bits);
    return ir_join_double(b, low, ir_int(b, bits >> 32));
}

ir_value ir_int64(struct ir_builder *b, uint64_t bits)
{
    ir_value low = ir_int(b, bits);
    return ir_join_int64(b, low, ir_int(b, bits >> 32));
}

bool ir_is_wide(const struct ir_builder *b, ir_value value)
{
    return opcode_is_wide(b->code.at[value].opcode);
}

ir_value ir_word(const struct ir_builder *b, ir_value value, unsigned index)
{
    return ir_is_wide(b, value) ? b->code.at[value].args[index] : value;
}

/* The magnitude of a 64-bit integer may not fit a double, and rounding it twice could miss the nearest float.
 */
static ir_value round_to_odd(struct ir_builder *b, ir_value x, bool is_signed)
{
    enum { DROPPED = BIT(11) - 1 };
    ir_value low = ir_word(b, x, 0), high = ir_word(b, x, 1), dropped = ir_int(b, DROPPED);
    ir_value sticky = ir_or(b, low, ir_iadd(b, ir_and(b, low, dropped), dropped));
    ir_value size = is_signed ? ir_iabs(b, high) : high;
    ir_value fits = ir_ult(b, size, ir_int(b, BIT(20)));
    return ir_join_int64(b, ir_select(b, fits, low, ir_and(b, sticky, ir_int(b, ~DROPPED))), high);
}

ir_value ir_convert(struct ir_builder *b, ir_value value, enum ir_number from, enum ir_number to)
{
    if (from == to)
        return value;
    if (from == IR_DOUBLE)
        return builder_from_double(b, value, to);
    if (from == IR_FLOAT || to == IR_FLOAT || to == IR_DOUBLE) {
        if (to == IR_FLOAT && ir_is_wide(b, value))
            value = round_to_odd(b, value, from == IR_INT64);
        return ir_convert(b, builder_to_double(b, value, from), IR_DOUBLE, to);
    }
    if (to == IR_INT || to == IR_UINT)
        return ir_word(b, value, 0);
    if (ir_is_wide(b, value))
        return value;
    return ir_join_int64(b, value, from == IR_INT ? ir_sar(b, value, ir_int(b, 31)) : IR_ZERO);
}

ir_value builder_split(struct ir_builder *b, const struct ir_instruction *instruction)
{
    enum ir_opcode opcode = instruction->opcode, type = OP_int64;
    FOR_EACH_OPERAND(operand, instruction)
        if (b->code.at[*operand].opcode == OP_double)
            type = OP_double;

    bool shifts = opcode >= OP_shl && opcode <= OP_sar;
    ir_value x[3] = {0};
    for (unsigned i = 0; i < ir_opcodes[opcode].operands; i++) {
        x[i] = instruction->args[i];
        if (!ir_is_wide(b, x[i]) && !ir_has(instruction, IR_MASK_OPERAND(i)) && !(shifts && i == 1))
            x[i] = type == OP_double ? ir_convert(b, x[i], IR_FLOAT, IR_DOUBLE)
                                     : ir_convert(b, x[i], IR_INT, IR_INT64);
    }

    if (opcode == OP_select) {
        ir_value low = ir_select(b, x[0], ir_word(b, x[1], 0), ir_word(b, x[2], 0));
        return join(b, type, low, ir_select(b, x[0], ir_word(b, x[1], 1), ir_word(b, x[2], 1)));
    }
    ir_value result = (type == OP_double ? builder_on_doubles : builder_on_int64)(b, opcode, x);
    if (result)
        return result;
    LOG_ONCE("internal error: the IR's %s takes no %s", ir_opcodes[opcode].name, ir_opcodes[type].name);
    return builder_fail(b);
}
