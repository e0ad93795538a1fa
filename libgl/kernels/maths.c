/* Scalar arithmetic. The polynomials are minimax fits for relative error, lowest power first. */
#include "kernels/maths.h"

#include <float.h>
#include <math.h>

enum { MANTISSA_BITS = 23, EXPONENT_BIAS = 127, MAX_UNROLLED_POWER = 256 };

/* Nothing is spent on NaNs when either operand is a constant. */
static ir_value extreme(struct ir_builder *b, ir_binary operation, ir_value x, ir_value y)
{
    uint32_t bits;
    if (ir_constant(b, x, &bits) && !isnan(float_from_bits(bits)))
        return operation(b, y, x);
    return ir_select(b, ir_fne(b, y, y), x, operation(b, x, y));
}

ir_value build_minimum(struct ir_builder *b, ir_value x, ir_value y)
{
    return extreme(b, ir_fmin, x, y);
}

ir_value build_maximum(struct ir_builder *b, ir_value x, ir_value y)
{
    return extreme(b, ir_fmax, x, y);
}

ir_value build_clamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_fmin(b, ir_fmax(b, x, low), high);
}

ir_value build_saturate(struct ir_builder *b, ir_value x)
{
    return build_clamp(b, x, ir_float(b, 0), ir_float(b, 1));
}

static ir_value clamp_keeping_nan(struct ir_builder *b, ir_value x, float low, float high)
{
    return ir_fmin(b, ir_float(b, high), ir_fmax(b, ir_float(b, low), x));
}

ir_value build_scale(struct ir_builder *b, ir_value x, float factor)
{
    return ir_fmul(b, x, ir_float(b, factor));
}

ir_value build_lerp(struct ir_builder *b, ir_value from, ir_value to, ir_value t)
{
    return ir_ffma(b, ir_fsub(b, to, from), t, from);
}

ir_value build_fract(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, x, ir_ffloor(b, x));
}

ir_value build_reciprocal(struct ir_builder *b, ir_value x)
{
    return ir_fdiv(b, ir_float(b, 1), x);
}

ir_value build_rsqrt(struct ir_builder *b, ir_value x)
{
    return build_reciprocal(b, ir_fsqrt(b, x));
}

ir_value build_u2f(struct ir_builder *b, ir_value word)
{
    ir_value high = ir_i2f(b, ir_shr(b, word, ir_int(b, 16)));
    ir_value low = ir_i2f(b, ir_and(b, word, ir_int(b, 0xffff)));
    return ir_ffma(b, high, ir_float(b, 65536), low);
}

ir_value build_f2u(struct ir_builder *b, ir_value x)
{
    ir_value half = ir_float(b, 0x1p31f);
    ir_value large = ir_xor(b, ir_f2i(b, ir_fsub(b, x, half)), ir_int(b, IR_SIGN_BIT));
    large = ir_select(b, ir_flt(b, x, ir_float(b, 0x1p32f)), large, ir_int(b, UINT32_MAX));
    return ir_select(b, ir_fle(b, half, x), large, ir_f2i(b, x));
}

ir_value build_extend(struct ir_builder *b, ir_value word, unsigned bits, bool is_signed)
{
    if (!is_signed)
        return ir_and(b, word, ir_int(b, UINT32_MAX >> (32 - bits)));
    return ir_sar(b, ir_shl(b, word, ir_int(b, 32 - bits)), ir_int(b, 32 - bits));
}

ir_value build_polynomial(struct ir_builder *b, ir_value x, const float *coefficients, size_t count)
{
    ir_value sum = ir_float(b, coefficients[count - 1]);
    for (size_t i = count - 1; i-- > 0;)
        sum = ir_ffma(b, sum, x, ir_float(b, coefficients[i]));
    return sum;
}

/* For -127 <= x <= 128, whose ends give 0 and infinity. The polynomial is 2^f on [0, 1). */
static ir_value exp2_in_range(struct ir_builder *b, ir_value x, const float *coefficients, size_t count)
{
    ir_value whole = ir_ffloor(b, x);
    ir_value exponent = ir_iadd(b, ir_f2i(b, whole), ir_int(b, EXPONENT_BIAS));
    ir_value power = ir_shl(b, exponent, ir_int(b, MANTISSA_BITS));
    return ir_fmul(b, build_polynomial(b, ir_fsub(b, x, whole), coefficients, count), power);
}

ir_value build_exp2(struct ir_builder *b, ir_value x)
{
    static const float fit[] = {1, 0.693151295f, 0.240164444f, 0.0557999127f, 0.00901702978f, 0.00186713017f};
    return exp2_in_range(b, clamp_keeping_nan(b, x, -127, 128), fit, ARRAY_SIZE(fit));
}

/* Splits a positive normal x into 2^e * (1 + t) with 1 + t within sqrt(2) of 1, and fits log2(1 + t) / t. */
static ir_value log2_of_normal(struct ir_builder *b, ir_value x, const float *coefficients, size_t count)
{
    ir_value shift = ir_int(b, MANTISSA_BITS);
    ir_value exponent = ir_sar(b, ir_isub(b, x, ir_float(b, (float)M_SQRT1_2)), shift);
    ir_value t = ir_fsub(b, ir_isub(b, x, ir_shl(b, exponent, shift)), ir_float(b, 1));
    return ir_ffma(b, build_polynomial(b, t, coefficients, count), t, ir_i2f(b, exponent));
}

/* For a normal x > 0, an infinity or a NaN. */
static ir_value log2_of_positive(struct ir_builder *b, ir_value x)
{
    static const float fit[] = {1.44269502f,   -0.721347332f, 0.480910629f,  -0.360703677f, 0.287916243f,
                                -0.238944829f, 0.215715617f,  -0.207269728f, 0.125836998f};
    ir_value result = log2_of_normal(b, x, fit, ARRAY_SIZE(fit));
    return ir_select(b, ir_fle(b, x, ir_float(b, FLT_MAX)), result, x);
}

/* Gives NaN for a negative x, and otherwise `at_zero`, which also serves for denormals of either sign. */
static ir_value unless_negative(struct ir_builder *b, ir_value x, float at_zero)
{
    return ir_select(b, ir_fle(b, x, ir_float(b, -FLT_MIN)), ir_float(b, NAN), ir_float(b, at_zero));
}

ir_value build_log2(struct ir_builder *b, ir_value x)
{
    return ir_select(b, ir_flt(b, x, ir_float(b, FLT_MIN)), unless_negative(b, x, -INFINITY),
                     log2_of_positive(b, x));
}

ir_value build_exp(struct ir_builder *b, ir_value x)
{
    return build_exp2(b, build_scale(b, x, (float)M_LOG2E));
}

ir_value build_log(struct ir_builder *b, ir_value x)
{
    return build_scale(b, build_log2(b, x), (float)M_LN2);
}

/* NaN for a value that is not a constant. */
static float known_float(const struct ir_builder *b, ir_value x)
{
    uint32_t bits;
    return ir_constant(b, x, &bits) ? float_from_bits(bits) : NAN;
}

static ir_value power_of_positive(struct ir_builder *b, ir_value x, ir_value y)
{
    float exponent = known_float(b, y);
    if (exponent == 0.5f)
        return ir_fsqrt(b, x);
    if (!(exponent >= 0 && exponent <= MAX_UNROLLED_POWER && exponent == floorf(exponent)))
        return build_exp2(b, ir_fmul(b, log2_of_positive(b, x), y));
    ir_value result = ir_float(b, 1);
    for (unsigned left = (unsigned)exponent; left; left >>= 1, x = ir_fmul(b, x, x))
        if (left & 1)
            result = ir_fmul(b, result, x);
    return result;
}

/* The special cases of C's pow(), which Mesa folds constants with. */
static ir_value power_of_constants(struct ir_builder *b, float base, float exponent)
{
    if (exponent == 0 || base == 1)
        return ir_float(b, 1);
    if (base < 0 && exponent != floorf(exponent))
        return ir_float(b, NAN);
    ir_value size = fabsf(base) < FLT_MIN
                        ? ir_float(b, exponent < 0 ? INFINITY : 0)
                        : power_of_positive(b, ir_float(b, fabsf(base)), ir_float(b, exponent));
    bool odd = exponent / 2 != floorf(exponent / 2);
    return base < 0 && odd ? ir_fneg(b, size) : size;
}

ir_value build_pow(struct ir_builder *b, ir_value x, ir_value y)
{
    float base = known_float(b, x), exponent = known_float(b, y);
    if (!isnan(base) && !isnan(exponent))
        return power_of_constants(b, base, exponent);
    if (exponent == 0)
        x = ir_fabs(b, x);
    ir_value power = power_of_positive(b, x, y);
    /* Mesa multiplies these out, so shaders square numbers of either sign with them. */
    if (exponent == 1 || exponent == 2 || exponent == 4)
        return power;
    return ir_select(b, ir_fle(b, ir_float(b, FLT_MIN), x), power, unless_negative(b, x, 0));
}

ir_value build_exp2_color(struct ir_builder *b, ir_value x)
{
    static const float fit[] = {1, 0.693044841f, 0.241280198f, 0.0522424765f, 0.0134266829f};
    /* The lower bound keeps later products clear of denormals, which are slow. */
    return exp2_in_range(b, build_clamp(b, x, ir_float(b, -64), ir_float(b, 64)), fit, ARRAY_SIZE(fit));
}

ir_value build_pow_color(struct ir_builder *b, ir_value x, ir_value y)
{
    static const float fit[] = {1.44264627f, -0.720554948f, 0.485306501f, -0.390892386f, 0.254751891f};
    ir_value logarithm = ir_select(b, ir_flt(b, ir_float(b, 0), x),
                                   log2_of_normal(b, x, fit, ARRAY_SIZE(fit)), ir_float(b, -1e30f));
    return build_exp2_color(b, ir_fmul(b, logarithm, y));
}

/* The sine of x - half_turns * pi, negated where the integer `flips` is odd. */
static ir_value reduced_sine(struct ir_builder *b, ir_value x, ir_value half_turns, ir_value flips)
{
    static const float pi_parts[] = {3.14159274f, -8.74227766e-08f, -3.43024902e-15f};
    static const float fit[] = {-0.166666597f, 0.00833306648f, -0.000198096022f, 2.60578076e-06f};

    for (size_t i = 0; i < ARRAY_SIZE(pi_parts); i++)
        x = ir_ffma(b, half_turns, ir_float(b, -pi_parts[i]), x);
    ir_value square = ir_fmul(b, x, x);
    ir_value sine = ir_ffma(b, BUILD_POLYNOMIAL(b, square, fit), ir_fmul(b, square, x), x);
    return ir_xor(b, clamp_keeping_nan(b, sine, -1, 1), ir_shl(b, flips, ir_int(b, 31)));
}

ir_value build_sin(struct ir_builder *b, ir_value x)
{
    ir_value half_turns = ir_fround(b, build_scale(b, x, (float)M_1_PI));
    return reduced_sine(b, x, half_turns, ir_f2i(b, half_turns));
}

/* cos x = (-1)^n sin(x - (n - 1/2) pi) */
ir_value build_cos(struct ir_builder *b, ir_value x)
{
    ir_value half = ir_float(b, 0.5f);
    ir_value n = ir_fround(b, ir_ffma(b, x, ir_float(b, (float)M_1_PI), half));
    return reduced_sine(b, x, ir_fsub(b, n, half), ir_f2i(b, n));
}

ir_value build_tan(struct ir_builder *b, ir_value x)
{
    return ir_fdiv(b, build_sin(b, x), build_cos(b, x));
}

/* The angle of the point (x, y), for operands that are not NaN. */
static ir_value angle_of(struct ir_builder *b, ir_value y, ir_value x)
{
    static const float fit[] = {-0.333331525f,  0.199937731f, -0.142110556f,  0.106660046f,
                                -0.0755221397f, 0.043211855f, -0.0163679235f, 0.00292069116f};
    ir_value across = ir_fabs(b, x), up = ir_fabs(b, y);

    /* This is the angle within the first octant. The bound turns 0 / 0 and infinity / infinity into 1. */
    ir_value slope = ir_fmin(b, ir_fdiv(b, ir_fmin(b, across, up), ir_fmax(b, across, up)), ir_float(b, 1));
    ir_value square = ir_fmul(b, slope, slope);
    ir_value angle = ir_ffma(b, BUILD_POLYNOMIAL(b, square, fit), ir_fmul(b, square, slope), slope);

    angle = ir_select(b, ir_flt(b, across, up), ir_fsub(b, ir_float(b, (float)M_PI_2), angle), angle);
    angle = ir_select(b, ir_fle(b, x, ir_float(b, 0)), ir_fsub(b, ir_float(b, (float)M_PI), angle), angle);
    return ir_xor(b, angle, ir_and(b, y, ir_int(b, IR_SIGN_BIT)));
}

ir_value build_atan2(struct ir_builder *b, ir_value y, ir_value x)
{
    if (known_float(b, y) == 0 && known_float(b, x) == 0)
        return y;
    return ir_select(b, ir_mand(b, ir_feq(b, y, y), ir_feq(b, x, x)), angle_of(b, y, x), ir_float(b, 0));
}

ir_value build_atan(struct ir_builder *b, ir_value x)
{
    return build_atan2(b, x, ir_float(b, 1));
}

/* sqrt(1 - x^2), or 0 where rounding has carried x past 1. */
static ir_value other_leg(struct ir_builder *b, ir_value x)
{
    return ir_fsqrt(b, ir_fmax(b, ir_ffma(b, ir_fneg(b, x), x, ir_float(b, 1)), ir_float(b, 0)));
}

/* A dot product of unit vectors that is 1 on another driver may be rounded a little higher here. */
static ir_value within_domain(struct ir_builder *b, ir_value x, ir_value angle)
{
    ir_value inside = ir_fle(b, ir_fabs(b, x), ir_float(b, 1 + 8 * FLT_EPSILON));
    return ir_select(b, inside, angle, ir_float(b, NAN));
}

ir_value build_asin(struct ir_builder *b, ir_value x)
{
    return within_domain(b, x, angle_of(b, x, other_leg(b, x)));
}

ir_value build_acos(struct ir_builder *b, ir_value x)
{
    return within_domain(b, x, angle_of(b, other_leg(b, x), x));
}

ir_value build_ddx(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, ir_quad_right(b, x), ir_quad_left(b, x));
}

ir_value build_ddy(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, ir_quad_upper(b, x), ir_quad_lower(b, x));
}
