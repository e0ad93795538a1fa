/* Arithmetic on 64-bit integers, a word at a time. Carries come from comparisons. */
#include "ir/builder.h"

struct int64 {
    ir_value low, high;
};

static struct int64 words_of(const struct ir_builder *b, ir_value x)
{
    return (struct int64){ir_word(b, x, 0), ir_word(b, x, 1)};
}

static ir_value add_carry(struct ir_builder *b, ir_value word, ir_value carries, int32_t carry)
{
    return ir_select(b, carries, ir_iadd(b, word, ir_int(b, carry)), word);
}

static ir_value add(struct ir_builder *b, struct int64 x, struct int64 y)
{
    ir_value low = ir_iadd(b, x.low, y.low), high = ir_iadd(b, x.high, y.high);
    return ir_join_int64(b, low, add_carry(b, high, ir_ult(b, low, x.low), 1));
}

static ir_value subtract(struct ir_builder *b, struct int64 x, struct int64 y)
{
    ir_value low = ir_isub(b, x.low, y.low), high = ir_isub(b, x.high, y.high);
    return ir_join_int64(b, low, add_carry(b, high, ir_ult(b, x.low, y.low), -1));
}

static ir_value multiply(struct ir_builder *b, struct int64 x, struct int64 y)
{
    struct int64 product = words_of(b, ir_multiply_unsigned(b, x.low, y.low));
    ir_value high = ir_iadd(b, product.high, ir_imul(b, x.low, y.high));
    return ir_join_int64(b, product.low, ir_iadd(b, high, ir_imul(b, x.high, y.low)));
}

static ir_value negate_if(struct ir_builder *b, ir_value sign_word, ir_value x)
{
    ir_value negative = ir_ilt(b, sign_word, IR_ZERO);
    return ir_select(b, negative, ir_isub(b, IR_ZERO, x), x);
}

/*
 * Each of two rounds estimates the quotient of what is left in doubles. The reciprocal is made smaller than
 * four roundings can make up for, so an estimate is never too large, and gets 49 bits right. The second then
 * leaves the quotient at most one short.
 */
static ir_value divide_magnitudes(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value almost_one = ir_double(b, 1 - 0x1p-50), quotient = ir_int64(b, 0);
    ir_value reciprocal = ir_fdiv(b, almost_one, builder_to_double(b, y, IR_UINT64));
    for (unsigned round = 0; round < 2; round++) {
        ir_value part = builder_whole_part(b, ir_fmul(b, builder_to_double(b, x, IR_UINT64), reciprocal));
        quotient = ir_iadd(b, part, quotient);
        x = ir_isub(b, x, ir_imul(b, part, y));
    }
    ir_value one_short = ir_ule(b, y, x);
    return ir_select(b, one_short, ir_iadd(b, quotient, ir_int(b, 1)), quotient);
}

static ir_value divide(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value dividend = ir_iabs(b, x), size = divide_magnitudes(b, dividend, ir_iabs(b, y));
    ir_value quotient = negate_if(b, ir_xor(b, ir_word(b, x, 1), ir_word(b, y, 1)), size);
    ir_value undefined = ir_ieq(b, y, IR_ZERO);
    return ir_select(b, undefined, ir_int64(b, INT64_MIN), quotient);
}

/* A count above 31, which a negative one is too, shifts all bits out of a word. */
static ir_value shift(struct ir_builder *b, enum ir_opcode opcode, struct int64 x, ir_value count)
{
    bool left = opcode == OP_shl;
    ir_value giver = left ? x.low : x.high, taker = left ? x.high : x.low, width = ir_int(b, 32);
    ir_value crossing = (left ? ir_shr : ir_shl)(b, giver, ir_isub(b, width, count));
    ir_value near = ir_or(b, crossing, (left ? ir_shl : ir_shr)(b, taker, count));
    ir_value far = builder_pure(b, opcode, giver, ir_isub(b, count, width), IR_NONE);
    taker = ir_select(b, ir_ult(b, count, width), near, far);
    giver = builder_pure(b, opcode, giver, count, IR_NONE);
    return left ? ir_join_int64(b, giver, taker) : ir_join_int64(b, taker, giver);
}

/* The high words decide, unless they are equal. */
static ir_value compare(struct ir_builder *b, enum ir_opcode opcode, struct int64 x, struct int64 y)
{
    ir_value tie = ir_ieq(b, x.high, y.high);
    if (opcode == OP_ieq)
        return ir_mand(b, tie, ir_ieq(b, x.low, y.low));
    ir_value by_low = (opcode == OP_ilt || opcode == OP_ult ? ir_ult : ir_ule)(b, x.low, y.low);
    ir_value by_high = (opcode == OP_ilt || opcode == OP_ile ? ir_ilt : ir_ult)(b, x.high, y.high);
    return ir_mor(b, by_high, ir_mand(b, tie, by_low));
}

ir_value builder_on_int64(struct ir_builder *b, enum ir_opcode opcode, const ir_value *operands)
{
    ir_value first = operands[0], second = operands[1];
    struct int64 x = words_of(b, first), y = words_of(b, second);
    switch (opcode) {
    case OP_iadd:
        return add(b, x, y);
    case OP_isub:
        return subtract(b, x, y);
    case OP_imul:
        return multiply(b, x, y);
    case OP_idiv:
        return divide(b, first, second);
    case OP_iabs:
        return negate_if(b, x.high, first);
    case OP_imin:
    case OP_umin:
        return ir_select(b, compare(b, opcode == OP_imin ? OP_ilt : OP_ult, x, y), first, second);
    case OP_imax:
    case OP_umax:
        return ir_select(b, compare(b, opcode == OP_imax ? OP_ilt : OP_ult, x, y), second, first);
    case OP_and:
    case OP_or:
    case OP_xor: {
        ir_value low = builder_pure(b, opcode, x.low, y.low, IR_NONE);
        return ir_join_int64(b, low, builder_pure(b, opcode, x.high, y.high, IR_NONE));
    }
    case OP_shl:
    case OP_shr:
    case OP_sar:
        return ir_is_wide(b, second) ? IR_NONE : shift(b, opcode, x, second);
    case OP_ine:
        return ir_mnot(b, compare(b, OP_ieq, x, y));
    default:
        return opcode_compares_integers(opcode) ? compare(b, opcode, x, y) : IR_NONE;
    }
}
