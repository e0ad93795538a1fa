/*
 * These built-in functions depend on the bits of doubles and 64-bit integers (GLSL 4.60, sections 8.3
 * and 8.4, and ARB_gpu_shader_int64). All others share their rows with the types of 32 bits: see function.c.
 */
#include <float.h>
#include <math.h>

#include "glsl/builtin/builtin.h"

/* These describe the high word of a double. */
enum { EXPONENT_SHIFT = 20, EXPONENT_BIAS = 1023, EXPONENT_BITS = 0x7ff << EXPONENT_SHIFT };
enum { DENORMAL_LIFT = 64 };

static ir_value is_below(struct ir_builder *b, ir_value x, double limit)
{
    ir_value size = ir_fabs(b, x);
    return ir_flt(b, size, ir_double(b, limit));
}

/* Returns x, or for a denormal x times 2^DENORMAL_LIFT. */
static ir_value lifted(struct ir_builder *b, ir_value x)
{
    ir_value small = is_below(b, x, DBL_MIN);
    return ir_select(b, small, ir_fmul(b, x, ir_double(b, ldexp(1, DENORMAL_LIFT))), x);
}

/* A zero, an infinity and a NaN are their own significand, and have the exponent 0. */
static ir_value has_exponent(struct ir_builder *b, ir_value x)
{
    ir_value finite = is_below(b, x, INFINITY);
    return ir_mand(b, finite, ir_fne(b, x, ir_float(b, 0)));
}

static ir_value normalized_part(struct ir_builder *b, ir_value x)
{
    ir_value normal = lifted(b, x), rest = ir_and(b, ir_word(b, normal, 1), ir_int(b, ~EXPONENT_BITS));
    ir_value high = ir_or(b, rest, ir_int(b, (EXPONENT_BIAS - 1) << EXPONENT_SHIFT));
    ir_value fraction = ir_join_double(b, ir_word(b, normal, 0), high);
    return ir_select(b, has_exponent(b, x), fraction, x);
}

static ir_value exponent(struct ir_builder *b, ir_value x)
{
    ir_value high = ir_word(b, lifted(b, x), 1), field = ir_and(b, high, ir_int(b, EXPONENT_BITS));
    ir_value biased = ir_shr(b, field, ir_int(b, EXPONENT_SHIFT)), zero = ir_int(b, 0);
    ir_value usual = ir_int(b, EXPONENT_BIAS - 1), raised = ir_int(b, EXPONENT_BIAS - 1 + DENORMAL_LIFT);
    ir_value power = ir_isub(b, biased, ir_select(b, is_below(b, x, DBL_MIN), raised, usual));
    return ir_select(b, has_exponent(b, x), power, zero);
}

/* Three factors reach from the least denormal to the greatest double. The largest step comes last. */
static ir_value scale_by_power(struct ir_builder *b, ir_value x, ir_value power)
{
    ir_value least = ir_int(b, 1 - EXPONENT_BIAS), greatest = ir_int(b, EXPONENT_BIAS), factors[3];
    ir_value shift = ir_int(b, EXPONENT_SHIFT), zero = ir_int(b, 0);
    for (size_t i = 0; i < ARRAY_SIZE(factors); i++) {
        ir_value part = ir_imin(b, ir_imax(b, power, least), greatest);
        factors[i] = ir_join_double(b, zero, ir_shl(b, ir_iadd(b, part, greatest), shift));
        power = ir_isub(b, power, part);
    }
    for (size_t i = ARRAY_SIZE(factors); i-- > 0;)
        x = ir_fmul(b, x, factors[i]);
    return x;
}

/* The result has the argument's words, in whatever type. */
static ir_value same_words(const struct builtin_call *call, unsigned index)
{
    struct ir_builder *b = call->b;
    const struct glsl_type *from = call->signature.parameters[0], *to = call->signature.result;
    const ir_value *x = call->arguments[0];
    if (!type_is_64bit(from))
        return builtin_join(b, to->base, x);
    if (!type_is_64bit(to))
        return ir_word(b, from->base == GLSL_DOUBLE ? ir_expose_bits(b, *x) : *x, index);
    ir_value value = from->base == GLSL_DOUBLE ? ir_expose_bits(b, x[index]) : x[index];
    return builtin_join(b, to->base, (ir_value[]){ir_word(b, value, 0), ir_word(b, value, 1)});
}

const struct builtin_function builtin_wide_functions[] = {
    {"frexp", "d:dn", 8, 0, EXTENSION_FP64, .unary = normalized_part,
     OUTPUTS({.cost = 16, .unary = exponent})},
    {"ldexp", "d:dn", 8, 0, EXTENSION_FP64, .binary = scale_by_power},
    {"packDouble2x32", "D:W", 0, 0, EXTENSION_FP64, .word = same_words},
    {"unpackDouble2x32", "W:D", 0, 0, EXTENSION_FP64, .word = same_words},
    {"packInt2x32", "L:N", 0, 0, EXTENSION_INT64, .word = same_words},
    {"unpackInt2x32", "N:L", 0, 0, EXTENSION_INT64, .word = same_words},
    {"packUint2x32", "Q:W", 0, 0, EXTENSION_INT64, .word = same_words},
    {"unpackUint2x32", "W:Q", 0, 0, EXTENSION_INT64, .word = same_words},
    {"doubleBitsToInt64", "l:d", 0, 0, EXTENSION_INT64, .word = same_words},
    {"doubleBitsToUint64", "q:d", 0, 0, EXTENSION_INT64, .word = same_words},
    {"int64BitsToDouble", "d:l", 0, 0, EXTENSION_INT64, .word = same_words},
    {"uint64BitsToDouble", "d:q", 0, 0, EXTENSION_INT64, .word = same_words},
    {0},
};
