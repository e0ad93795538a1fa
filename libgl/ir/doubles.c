/*
 * Arithmetic on doubles. The two words of a double are zipped into two values, each with the doubles of half
 * the lanes, and the results are unzipped. ir/simplify.c cancels the shuffles between one operation and the
 * next, so a chain of them costs two instructions for each.
 */
#include "ir/builder.h"

struct zipped {
    ir_value halves[2];
};

static struct zipped apply_to_halves(struct ir_builder *b, enum ir_opcode opcode, const ir_value *operands)
{
    struct zipped result;
    for (unsigned half = 0; half < 2; half++) {
        ir_value x[3] = {0};
        for (unsigned i = 0; i < ir_opcodes[opcode].operands; i++)
            x[i] = (half ? ir_zip_second : ir_zip_first)(b, ir_word(b, operands[i], 0),
                                                         ir_word(b, operands[i], 1));
        result.halves[half] = builder_pure(b, opcode, x[0], x[1], x[2]);
    }
    return result;
}

/* This is for an opcode that leaves its result in the low word. */
static ir_value word_from(struct ir_builder *b, enum ir_opcode opcode, const ir_value *operands)
{
    struct zipped result = apply_to_halves(b, opcode, operands);
    return ir_unzip_low(b, result.halves[0], result.halves[1]);
}

static ir_value double_from(struct ir_builder *b, enum ir_opcode opcode, const ir_value *operands)
{
    struct zipped result = apply_to_halves(b, opcode, operands);
    ir_value low = ir_unzip_low(b, result.halves[0], result.halves[1]);
    return ir_join_double(b, low, ir_unzip_high(b, result.halves[0], result.halves[1]));
}

ir_value builder_on_doubles(struct ir_builder *b, enum ir_opcode opcode, const ir_value *x)
{
    static const uint8_t twins[OP_COUNT] = {
        [OP_fadd] = OP_dadd,     [OP_fsub] = OP_dsub,   [OP_fmul] = OP_dmul,     [OP_fdiv] = OP_ddiv,
        [OP_fsqrt] = OP_dsqrt,   [OP_ffma] = OP_dfma,   [OP_fmin] = OP_dmin,     [OP_fmax] = OP_dmax,
        [OP_ffloor] = OP_dfloor, [OP_fceil] = OP_dceil, [OP_ftrunc] = OP_dtrunc, [OP_fround] = OP_dround,
        [OP_feq] = OP_deq,       [OP_flt] = OP_dlt,     [OP_fle] = OP_dle,
    };
    if (opcode == OP_fabs)
        return double_from(b, OP_and, (ir_value[3]){x[0], ir_int64(b, INT64_MAX)});
    if (opcode == OP_fneg)
        return double_from(b, OP_xor, (ir_value[3]){x[0], ir_int64(b, INT64_MIN)});
    if (opcode == OP_fne)
        return ir_mnot(b, ir_feq(b, x[0], x[1]));
    if (!twins[opcode])
        return IR_NONE;
    return opcode_compares(opcode) ? ir_ine(b, word_from(b, twins[opcode], x), IR_ZERO)
                                   : double_from(b, twins[opcode], x);
}

ir_value ir_multiply_unsigned(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value product = double_from(b, OP_mul64, (ir_value[3]){x, y});
    return ir_join_int64(b, ir_word(b, product, 0), ir_word(b, product, 1));
}

/* The last place of 2^52 is 1, so the low word of that double counts whole numbers. */
static const double INTEGER_BIAS = 0x1p52;

static ir_value from_integer(struct ir_builder *b, ir_value word, bool is_signed)
{
    uint32_t offset = is_signed ? IR_SIGN_BIT : 0;
    ir_value low = ir_xor(b, word, ir_int(b, offset));
    ir_value biased = ir_join_double(b, low, ir_int(b, double_to_bits(INTEGER_BIAS) >> 32));
    return ir_fsub(b, biased, ir_double(b, INTEGER_BIAS + offset));
}

ir_value builder_to_double(struct ir_builder *b, ir_value x, enum ir_number from)
{
    if (from == IR_FLOAT)
        return double_from(b, OP_f2d, (ir_value[3]){x});
    if (from == IR_INT || from == IR_UINT)
        return from_integer(b, x, from == IR_INT);
    ir_value high = from_integer(b, ir_word(b, x, 1), from == IR_INT64);
    high = ir_fmul(b, high, ir_double(b, 0x1p32));
    return ir_fadd(b, high, from_integer(b, ir_word(b, x, 0), false));
}

static ir_value word_of_whole(struct ir_builder *b, ir_value whole)
{
    return ir_word(b, ir_fadd(b, whole, ir_double(b, INTEGER_BIAS)), 0);
}

ir_value builder_whole_part(struct ir_builder *b, ir_value x)
{
    ir_value whole = ir_ftrunc(b, x), high = ir_ftrunc(b, ir_fmul(b, x, ir_double(b, 0x1p-32)));
    ir_value low = word_of_whole(b, ir_fsub(b, whole, ir_fmul(b, high, ir_double(b, 0x1p32))));
    return ir_join_int64(b, low, word_of_whole(b, high));
}

static ir_value to_int64(struct ir_builder *b, ir_value x, double limit)
{
    ir_value size = ir_fabs(b, x), whole = builder_whole_part(b, size), negated = ir_isub(b, IR_ZERO, whole);
    ir_value value = ir_select(b, ir_flt(b, x, IR_ZERO), negated, whole);
    ir_value in_range = ir_flt(b, ir_double(b, -0x1p63), x);
    in_range = ir_mand(b, in_range, ir_flt(b, x, ir_double(b, limit)));
    return ir_select(b, in_range, value, ir_int64(b, INT64_MIN));
}

static ir_value saturate_from(struct ir_builder *b, ir_value x, double limit, ir_value value)
{
    ir_value too_large = ir_fle(b, ir_double(b, limit), x);
    return ir_select(b, too_large, ir_int(b, UINT32_MAX), value);
}

ir_value builder_from_double(struct ir_builder *b, ir_value x, enum ir_number to)
{
    switch (to) {
    case IR_FLOAT:
        return word_from(b, OP_d2f, (ir_value[3]){x});
    case IR_INT:
        return word_from(b, OP_d2i, (ir_value[3]){x});
    case IR_UINT: {
        ir_value positive = ir_flt(b, IR_ZERO, x), whole = word_of_whole(b, ir_ftrunc(b, x));
        return saturate_from(b, x, 0x1p32, ir_select(b, positive, whole, builder_from_double(b, x, IR_INT)));
    }
    case IR_INT64:
        return to_int64(b, x, 0x1p63);
    default:
        return saturate_from(b, x, 0x1p64, to_int64(b, x, 0x1p64));
    }
}
