/* These built-in functions work on each component (GLSL ES 3.00, sections 8.1 to 8.3 and 8.9). */
#include <float.h>
#include <math.h>

#include "glsl/builtin/builtin.h"

static ir_value radians(struct ir_builder *b, ir_value x)
{
    return build_scale(b, x, (float)(M_PI / 180));
}

static ir_value degrees(struct ir_builder *b, ir_value x)
{
    return build_scale(b, x, (float)(180 / M_PI));
}

static ir_value with_sign_of(struct ir_builder *b, ir_value magnitude, ir_value x)
{
    ir_value sign = ir_and(b, ir_word(b, x, 1), ir_int(b, BIT(31)));
    ir_value high = ir_or(b, ir_fabs(b, ir_word(b, magnitude, 1)), sign);
    return ir_is_wide(b, x) ? ir_join_double(b, ir_word(b, magnitude, 0), high) : high;
}

/* Near zero the two exponentials cancel, and the series takes over. */
static ir_value hyperbolic_sine(struct ir_builder *b, ir_value x)
{
    static const float series[] = {1, 1.0f / 6, 1.0f / 120, 1.0f / 5040};
    ir_value size = ir_fabs(b, x), power = build_exp(b, size);
    ir_value near = ir_fmul(b, size, BUILD_POLYNOMIAL(b, ir_fmul(b, x, x), series));
    ir_value far = build_scale(b, ir_fsub(b, power, build_reciprocal(b, power)), 0.5f);
    return with_sign_of(b, ir_select(b, ir_flt(b, size, ir_float(b, 0.5f)), near, far), x);
}

static ir_value hyperbolic_cosine(struct ir_builder *b, ir_value x)
{
    ir_value power = build_exp(b, ir_fabs(b, x));
    return build_scale(b, ir_fadd(b, power, build_reciprocal(b, power)), 0.5f);
}

/* The result rounds to 1 from 10 on. Without the clamp, a large x would divide two infinities. */
static ir_value hyperbolic_tangent(struct ir_builder *b, ir_value x)
{
    x = build_clamp(b, x, ir_float(b, -10), ir_float(b, 10));
    ir_value sine = hyperbolic_sine(b, x);
    return ir_fdiv(b, sine, hyperbolic_cosine(b, x));
}

/* Computes log(1 + x) for x >= 0. The factor makes up for what a small x loses in the sum. */
static ir_value log_of_one_plus(struct ir_builder *b, ir_value x)
{
    ir_value one = ir_float(b, 1), sum = ir_fadd(b, x, one);
    ir_value factor = ir_select(b, ir_flt(b, x, one), ir_fdiv(b, x, ir_fsub(b, sum, one)), one);
    return ir_select(b, ir_feq(b, sum, one), x, ir_fmul(b, build_log(b, sum), factor));
}

/*
 * This is log(x + sqrt(x^2 + 1)). It writes sqrt(x^2 + 1) - 1 as x times a ratio, which reaches 1 long before
 * x^2 would overflow.
 */
static ir_value inverse_hyperbolic_sine(struct ir_builder *b, ir_value x)
{
    ir_value one = ir_float(b, 1), size = ir_fabs(b, x), bounded = ir_fmin(b, size, ir_float(b, 1e9f));
    ir_value ratio = ir_fdiv(b, bounded, ir_fadd(b, one, ir_fsqrt(b, ir_ffma(b, bounded, bounded, one))));
    return with_sign_of(b, log_of_one_plus(b, ir_ffma(b, size, ratio, size)), x);
}

static ir_value inverse_hyperbolic_cosine(struct ir_builder *b, ir_value x)
{
    ir_value one = ir_float(b, 1), excess = ir_fsub(b, x, one), root = ir_fsqrt(b, excess);
    return log_of_one_plus(b, ir_ffma(b, root, ir_fsqrt(b, ir_fadd(b, x, one)), excess));
}

static ir_value inverse_hyperbolic_tangent(struct ir_builder *b, ir_value x)
{
    ir_value size = ir_fabs(b, x), rest = ir_fsub(b, ir_float(b, 1), size);
    return with_sign_of(
        b, build_scale(b, log_of_one_plus(b, ir_fdiv(b, build_scale(b, size, 2), rest)), 0.5f), x);
}

ir_value builtin_sign(struct ir_builder *b, ir_value x)
{
    ir_value zero = ir_float(b, 0);
    ir_value negative = ir_select(b, ir_flt(b, x, zero), ir_float(b, -1), zero);
    return ir_select(b, ir_flt(b, zero, x), ir_float(b, 1), negative);
}

static ir_value modulo(struct ir_builder *b, ir_value x, ir_value y)
{
    return ir_fsub(b, x, builtin_multiply(b, y, ir_ffloor(b, builtin_divide(b, x, y))));
}

static ir_value is_nan(struct ir_builder *b, ir_value x)
{
    return ir_fne(b, x, x);
}

static ir_value is_infinite(struct ir_builder *b, ir_value x)
{
    ir_value size = ir_fabs(b, x);
    return ir_feq(b, size, ir_float(b, INFINITY));
}

/* An infinity has no fraction. */
static ir_value fractional_part(struct ir_builder *b, ir_value x)
{
    ir_value whole = ir_ftrunc(b, x), exact = ir_feq(b, x, whole), rest = ir_fsub(b, x, whole);
    return with_sign_of(b, ir_select(b, exact, ir_float(b, 0), rest), x);
}

enum { EXPONENT_SHIFT = 23, EXPONENT_BIAS = 127, EXPONENT_BITS = 0xff << EXPONENT_SHIFT, DENORMAL_LIFT = 32 };

static ir_value is_below_normal(struct ir_builder *b, ir_value x)
{
    ir_value size = ir_fabs(b, x);
    return ir_flt(b, size, ir_float(b, FLT_MIN));
}

/* Returns x, or for a denormal x times 2^DENORMAL_LIFT. */
static ir_value lifted(struct ir_builder *b, ir_value x)
{
    ir_value small = is_below_normal(b, x);
    return ir_select(b, small, build_scale(b, x, (float)BIT64(DENORMAL_LIFT)), x);
}

/* A zero, an infinity and a NaN are their own significand, and have the exponent 0. */
static ir_value has_exponent(struct ir_builder *b, ir_value x)
{
    ir_value size = ir_fabs(b, x), finite = ir_flt(b, size, ir_float(b, INFINITY));
    return ir_mand(b, finite, ir_ine(b, size, ir_int(b, 0)));
}

static ir_value significand_of(struct ir_builder *b, ir_value x)
{
    ir_value normal = lifted(b, x), rest = ir_and(b, normal, ir_int(b, ~EXPONENT_BITS));
    ir_value fraction = ir_or(b, rest, ir_float(b, 0.5f));
    return ir_select(b, has_exponent(b, x), fraction, x);
}

static ir_value exponent_of(struct ir_builder *b, ir_value x)
{
    ir_value size = ir_fabs(b, lifted(b, x)), biased = ir_shr(b, size, ir_int(b, EXPONENT_SHIFT));
    ir_value usual = ir_int(b, EXPONENT_BIAS - 1), raised = ir_int(b, EXPONENT_BIAS - 1 + DENORMAL_LIFT);
    ir_value power = ir_isub(b, biased, ir_select(b, is_below_normal(b, x), raised, usual));
    ir_value zero = ir_int(b, 0);
    return ir_select(b, has_exponent(b, x), power, zero);
}

/* Three factors reach from the least denormal to the greatest float. The largest step comes last. */
static ir_value scale_by_power(struct ir_builder *b, ir_value x, ir_value power)
{
    ir_value least = ir_int(b, 1 - EXPONENT_BIAS), greatest = ir_int(b, EXPONENT_BIAS), factors[3];
    ir_value shift = ir_int(b, EXPONENT_SHIFT);
    for (size_t i = 0; i < ARRAY_SIZE(factors); i++) {
        ir_value part = ir_imin(b, ir_imax(b, power, least), greatest);
        factors[i] = ir_shl(b, ir_iadd(b, part, greatest), shift);
        power = ir_isub(b, power, part);
    }
    for (size_t i = ARRAY_SIZE(factors); i-- > 0;)
        x = ir_fmul(b, x, factors[i]);
    /* As on GPUs, a result that would be a denormal is a zero. */
    ir_value zero = ir_and(b, x, ir_int(b, IR_SIGN_BIT));
    return ir_select(b, is_below_normal(b, x), zero, x);
}

static ir_value same_bits(UNUSED struct ir_builder *b, ir_value x)
{
    return x;
}

/* Mesa takes max(min(x, 1), 0) for a clamp, so a NaN becomes 0 there, and not 1. */
static ir_value maximum(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value zero = ir_float(b, 0), other = x == zero ? y : x;
    ir_value clamped = x == zero || y == zero ? ir_minimum_operand(b, other, ir_float(b, 1)) : IR_NONE;
    return clamped ? build_saturate(b, clamped) : build_maximum(b, x, y);
}

static ir_value clamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return build_minimum(b, build_maximum(b, x, low), high);
}

static ir_value clamp_integer(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_imin(b, ir_imax(b, x, low), high);
}

static ir_value clamp_unsigned(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_umin(b, ir_umax(b, x, low), high);
}

static ir_value sign_integer(struct ir_builder *b, ir_value x)
{
    return clamp_integer(b, x, ir_int(b, -1), ir_int(b, 1));
}

/* Unlike x + (y - x) * a, this is exact at both ends. A constant weight of 0 or 1 even ignores a NaN. */
static ir_value mix(struct ir_builder *b, ir_value x, ir_value y, ir_value a)
{
    if (a == ir_float(b, 0))
        return x;
    if (a == ir_float(b, 1))
        return y;
    return ir_ffma(b, y, a, ir_ffma(b, ir_fneg(b, a), x, x));
}

static ir_value mix_by_bool(struct ir_builder *b, ir_value x, ir_value y, ir_value a)
{
    return ir_select(b, a, y, x);
}

static ir_value mix_booleans(struct ir_builder *b, ir_value x, ir_value y, ir_value a)
{
    ir_value taken = ir_mand(b, a, y);
    return ir_mor(b, taken, ir_mand(b, ir_mnot(b, a), x));
}

static ir_value step(struct ir_builder *b, ir_value edge, ir_value x)
{
    return ir_select(b, ir_fle(b, edge, x), ir_float(b, 1), ir_float(b, 0));
}

static ir_value smoothstep(struct ir_builder *b, ir_value low, ir_value high, ir_value x)
{
    ir_value t = build_saturate(b, builtin_divide(b, ir_fsub(b, x, low), ir_fsub(b, high, low)));
    return ir_fmul(b, ir_fmul(b, t, t), ir_ffma(b, t, ir_float(b, -2), ir_float(b, 3)));
}

static ir_value filter_width(struct ir_builder *b, ir_value x)
{
    return ir_fadd(b, ir_fabs(b, build_ddx(b, x)), ir_fabs(b, build_ddy(b, x)));
}

/* A coarse derivative is that of the quad's lower left pixel. */
static ir_value coarse_ddx(struct ir_builder *b, ir_value x)
{
    return ir_quad_lower(b, build_ddx(b, x));
}

static ir_value coarse_ddy(struct ir_builder *b, ir_value x)
{
    return ir_quad_left(b, build_ddy(b, x));
}

static ir_value coarse_filter_width(struct ir_builder *b, ir_value x)
{
    ir_value across = ir_fabs(b, coarse_ddx(b, x));
    return ir_fadd(b, across, ir_fabs(b, coarse_ddy(b, x)));
}

#define WITH_INTEGERS GLSL_FROM_130_OR_300, EXTENSION_GPU_SHADER4
/* This is for an overload for signed integers. GLSL 1.20 allows such calls, by converting to float. */
#define OF_INTEGERS GLSL_FROM_120_OR_300, EXTENSION_GPU_SHADER4, BUILTIN_TOLERATED
#define BIT_ENCODING GLSL_FROM_330_OR_300, EXTENSION_BIT_ENCODING | EXTENSION_GPU_SHADER5
#define DERIVATIVE GLSL_DESKTOP | GLSL_FROM_ES_300, EXTENSION_DERIVATIVES, BUILTIN_DERIVATIVE
#define CONTROLLED_DERIVATIVE 0, EXTENSION_DERIVATIVE_CONTROL, BUILTIN_DERIVATIVE

const struct builtin_function builtin_component_functions[] = {
    {"radians", "g:g", 1, .unary = radians},
    {"degrees", "g:g", 1, .unary = degrees},
    {"sin", "g:g", 30, .unary = build_sin},
    {"cos", "g:g", 30, .unary = build_cos},
    {"tan", "g:g", 50, .unary = build_tan},
    {"asin", "g:g", 40, .unary = build_asin},
    {"acos", "g:g", 40, .unary = build_acos},
    {"atan", "g:g", 40, .unary = build_atan},
    {"atan", "g:gg", 40, .binary = build_atan2},
    {"sinh", "g:g", 40, GLSL_FROM_130_OR_300, .unary = hyperbolic_sine},
    {"cosh", "g:g", 30, GLSL_FROM_130_OR_300, .unary = hyperbolic_cosine},
    {"tanh", "g:g", 50, GLSL_FROM_130_OR_300, .unary = hyperbolic_tangent},
    {"asinh", "g:g", 60, GLSL_FROM_130_OR_300, .unary = inverse_hyperbolic_sine},
    {"acosh", "g:g", 60, GLSL_FROM_130_OR_300, .unary = inverse_hyperbolic_cosine},
    {"atanh", "g:g", 55, GLSL_FROM_130_OR_300, .unary = inverse_hyperbolic_tangent},
    {"pow", "g:gg", 50, .binary = build_pow},
    {"exp", "g:g", 20, .unary = build_exp},
    {"log", "g:g", 30, .unary = build_log},
    {"exp2", "g:g", 20, .unary = build_exp2},
    {"log2", "g:g", 30, .unary = build_log2},
    {"sqrt", "+g:g", 8, .unary = ir_fsqrt},
    {"inversesqrt", "+g:g", 16, .unary = build_rsqrt},
    {"abs", "+g:g", 0, .unary = ir_fabs},
    {"sign", "+g:g", 3, .unary = builtin_sign},
    {"floor", "+g:g", 0, .unary = ir_ffloor},
    {"ceil", "+g:g", 0, .unary = ir_fceil},
    {"fract", "+g:g", 2, .unary = build_fract},
    {"mod", "+g:gg +v:vf", 8, .binary = modulo},
    {"min", "+g:gg +v:vf", 2, .binary = build_minimum},
    {"max", "+g:gg +v:vf", 2, .binary = maximum},
    {"clamp", "+g:ggg +v:vff", 1, .ternary = clamp},
    {"abs", "+n:n", 1, OF_INTEGERS, .unary = ir_iabs},
    {"sign", "+n:n", 1, OF_INTEGERS, .unary = sign_integer},
    {"min", "+n:nn +i:iI", 0, OF_INTEGERS, .binary = ir_imin},
    {"max", "+n:nn +i:iI", 0, OF_INTEGERS, .binary = ir_imax},
    {"clamp", "+n:nnn +i:iII", 1, OF_INTEGERS, .ternary = clamp_integer},
    {"min", "+w:ww +u:uU", 0, WITH_INTEGERS, .binary = ir_umin},
    {"max", "+w:ww +u:uU", 0, WITH_INTEGERS, .binary = ir_umax},
    {"clamp", "+w:www +u:uUU", 1, WITH_INTEGERS, .ternary = clamp_unsigned},
    {"truncate", "g:g", 0, 0, EXTENSION_GPU_SHADER4, .unary = ir_ftrunc},
    {"round", "+g:g", 0, WITH_INTEGERS, .unary = ir_fround},
    {"trunc", "+g:g", 0, GLSL_FROM_130_OR_300, .unary = ir_ftrunc},
    {"roundEven", "+g:g", 0, GLSL_FROM_130_OR_300, .unary = ir_fround},
    {"modf", "+g:gg", 5, GLSL_FROM_130_OR_300, .unary = fractional_part, OUTPUTS({.unary = ir_ftrunc})},
    {"frexp", "g:gn", 8, GLSL_FROM_ES_310, EXTENSION_GPU_SHADER5, .unary = significand_of,
     OUTPUTS({.cost = 8, .unary = exponent_of})},
    {"ldexp", "g:gn", 14, GLSL_FROM_ES_310, EXTENSION_GPU_SHADER5, .binary = scale_by_power},
    {"fma", "+g:ggg", 0, 0, EXTENSIONS_GPU_SHADER5, .ternary = ir_ffma},
    {"isnan", "+c:g", 0, GLSL_FROM_130_OR_300, .unary = is_nan},
    {"isinf", "+c:g", 1, GLSL_FROM_130_OR_300, .unary = is_infinite},
    {"floatBitsToInt", "n:g", 0, BIT_ENCODING, .unary = ir_expose_bits},
    {"floatBitsToUint", "w:g", 0, BIT_ENCODING, .unary = ir_expose_bits},
    {"intBitsToFloat", "g:n", 0, BIT_ENCODING, .unary = same_bits},
    {"uintBitsToFloat", "g:w", 0, BIT_ENCODING, .unary = same_bits},
    {"mix", "+g:ggg +v:vvf", 2, .ternary = mix},
    {"mix", "+g:ggc", 0, GLSL_FROM_130_OR_300, .ternary = mix_by_bool},
    {"mix", "+n:nnc +w:wwc", 0, 0, EXTENSION_INTEGER_MIX, .ternary = mix_by_bool},
    {"mix", "c:ccc", 2, 0, EXTENSION_INTEGER_MIX, .ternary = mix_booleans},
    {"step", "+g:gg +v:fv", 1, .binary = step},
    {"smoothstep", "+g:ggg +v:ffv", 12, .ternary = smoothstep},
    {"not", "b:b", 0, .unary = ir_mnot},
    {"dFdx", "g:g", 2, DERIVATIVE, .unary = build_ddx},
    {"dFdy", "g:g", 2, DERIVATIVE, .unary = build_ddy},
    {"fwidth", "g:g", 8, DERIVATIVE, .unary = filter_width},
    {"dFdxFine", "g:g", 2, CONTROLLED_DERIVATIVE, .unary = build_ddx},
    {"dFdyFine", "g:g", 2, CONTROLLED_DERIVATIVE, .unary = build_ddy},
    {"fwidthFine", "g:g", 8, CONTROLLED_DERIVATIVE, .unary = filter_width},
    {"dFdxCoarse", "g:g", 3, CONTROLLED_DERIVATIVE, .unary = coarse_ddx},
    {"dFdyCoarse", "g:g", 3, CONTROLLED_DERIVATIVE, .unary = coarse_ddy},
    {"fwidthCoarse", "g:g", 10, CONTROLLED_DERIVATIVE, .unary = coarse_filter_width},
    {0},
};
