/* This file applies the operators to one component (GLSL ES 3.00, section 5.9). */
#include <float.h>
#include <math.h>

#include "glsl/builtin/builtin.h"

static bool is_zero(const struct ir_builder *b, ir_value x)
{
    uint32_t bits;
    return ir_constant(b, x, &bits) && float_from_bits(bits) == 0;
}

static bool is_constant(const struct ir_builder *b, ir_value x)
{
    uint32_t bits;
    return ir_constant(b, ir_word(b, x, 0), &bits) && ir_constant(b, ir_word(b, x, 1), &bits);
}

/* Shaders switch a term off with a constant factor of zero, and in Mesa that removes even a NaN. */
static bool cancels(const struct ir_builder *b, ir_value factor, ir_value term)
{
    return is_zero(b, factor) && !is_constant(b, term);
}

ir_value builtin_join(struct ir_builder *b, enum glsl_base base, const ir_value *words)
{
    if (base_words(base) == 1)
        return *words;
    return (base == GLSL_DOUBLE ? ir_join_double : ir_join_int64)(b, words[0], words[1]);
}

ir_value builtin_multiply(struct ir_builder *b, ir_value x, ir_value y)
{
    return cancels(b, x, y) || cancels(b, y, x) ? ir_float(b, 0) : ir_fmul(b, x, y);
}

ir_value builtin_divide(struct ir_builder *b, ir_value x, ir_value y)
{
    return cancels(b, x, y) ? ir_float(b, 0) : ir_fdiv(b, x, y);
}

/* A signed division of half the dividend leaves the quotient at most one short. */
static ir_value divide_unsigned(struct ir_builder *b, ir_value x, ir_value y)
{
    uint32_t divisor;
    if (ir_constant(b, y, &divisor) && __builtin_popcount(divisor) == 1)
        return ir_shr(b, x, ir_int(b, __builtin_ctz(divisor)));
    ir_value zero = ir_int(b, 0), one = ir_int(b, 1);
    ir_value quotient =
        ir_select(b, ir_ilt(b, y, zero), zero, ir_shl(b, ir_idiv(b, ir_shr(b, x, one), y), one));
    ir_value rest = ir_isub(b, x, ir_imul(b, quotient, y));
    return ir_select(b, ir_ule(b, y, rest), ir_iadd(b, quotient, one), quotient);
}

/* A zero divisor gives what it gives on llvmpipe: all ones, but 0 for a signed quotient or for constants. */
static ir_value divide_integers(struct ir_builder *b, enum operation operation, enum glsl_base base,
                                ir_value x, ir_value y)
{
    ir_value result = base_narrowed(base) == GLSL_UINT ? divide_unsigned(b, x, y) : ir_idiv(b, x, y);
    if (operation == OP_REMAINDER)
        result = ir_isub(b, x, ir_imul(b, result, y));
    bool gives_zero = (operation == OP_DIVIDE && base_narrowed(base) == GLSL_INT) ||
                      (is_constant(b, x) && is_constant(b, y));
    return ir_select(b, ir_ieq(b, y, ir_int(b, 0)), ir_int(b, gives_zero ? 0 : UINT32_MAX), result);
}

ir_value builtin_arithmetic(struct ir_builder *b, enum operation operation, enum glsl_base base, ir_value x,
                            ir_value y)
{
    static const ir_binary operations[][GLSL_UINT + 1] = {
        [OP_ADD] = {ir_fadd, ir_iadd, ir_iadd},
        [OP_SUBTRACT] = {ir_fsub, ir_isub, ir_isub},
        [OP_MULTIPLY] = {builtin_multiply, ir_imul, ir_imul},
        [OP_DIVIDE] = {builtin_divide, NULL, NULL},
        [OP_BIT_AND] = {NULL, ir_and, ir_and},
        [OP_BIT_OR] = {NULL, ir_or, ir_or},
        [OP_BIT_XOR] = {NULL, ir_xor, ir_xor},
        [OP_SHIFT_LEFT] = {NULL, ir_shl, ir_shl},
        [OP_SHIFT_RIGHT] = {NULL, ir_sar, ir_shr},
    };
    if (base_narrowed(base) != GLSL_FLOAT && (operation == OP_DIVIDE || operation == OP_REMAINDER))
        return divide_integers(b, operation, base, x, y);
    /* As on GPUs, only five bits of a shift's count matter, or six for 64 bits. */
    if (operation >= OP_SHIFT_LEFT)
        y = ir_and(b, ir_word(b, y, 0), ir_int(b, 32 * base_words(base) - 1));
    return operations[operation][base_narrowed(base)](b, x, y);
}

/* A denormal counts as zero, as on GPUs: shaders test against zero before they divide. */
static ir_value compare_with_zero(struct ir_builder *b, enum operation operation, ir_value x)
{
    ir_value least = ir_float(b, FLT_MIN), minus_least = ir_float(b, -FLT_MIN);
    switch (operation) {
    case OP_LESS:
        return ir_fle(b, x, minus_least);
    case OP_GREATER:
        return ir_fle(b, least, x);
    case OP_LESS_EQUAL:
        return ir_flt(b, x, least);
    case OP_GREATER_EQUAL:
        return ir_flt(b, minus_least, x);
    default: {
        ir_value equal = ir_flt(b, ir_fabs(b, x), least);
        return operation == OP_EQUAL ? equal : ir_mnot(b, equal);
    }
    }
}

ir_value builtin_compare(struct ir_builder *b, enum operation operation, enum glsl_base base, ir_value x,
                         ir_value y)
{
    static const ir_binary comparisons[][GLSL_UINT + 1] = {
        [OP_LESS] = {ir_flt, ir_ilt, ir_ult},       [OP_GREATER] = {ir_flt, ir_ilt, ir_ult},
        [OP_LESS_EQUAL] = {ir_fle, ir_ile, ir_ule}, [OP_GREATER_EQUAL] = {ir_fle, ir_ile, ir_ule},
        [OP_EQUAL] = {ir_feq, ir_ieq, ir_ieq},      [OP_NOT_EQUAL] = {ir_fne, ir_ine, ir_ine},
    };
    if (base == GLSL_BOOL)
        return operation == OP_EQUAL ? ir_mnot(b, ir_mxor(b, x, y)) : ir_mxor(b, x, y);
    if (base == GLSL_FLOAT && is_zero(b, y))
        return compare_with_zero(b, operation, x);
    if (base == GLSL_FLOAT && is_zero(b, x))
        return compare_with_zero(b, operation, ir_fneg(b, y));
    ir_binary compare = comparisons[operation][base_narrowed(base)];
    return operation == OP_GREATER || operation == OP_GREATER_EQUAL ? compare(b, y, x) : compare(b, x, y);
}
