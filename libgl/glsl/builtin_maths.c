/* The built-in functions other than texture lookups (GLSL 1.20, sections 8.1 to 8.6, 8.8 and 8.9). */
#include <float.h>
#include <math.h>

#include "glsl/builtin.h"

static ir_value builtin_divide(struct ir_builder *b, ir_value x, ir_value y)
{
    /* Only a power of two has an exact reciprocal. */
    uint32_t bits;
    bool exact = ir_constant(b, y, &bits) && !(bits & 0x7fffff) && isnormal(1 / float_from_bits(bits));
    return exact ? build_scale(b, x, 1 / float_from_bits(bits)) : ir_fdiv(b, x, y);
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

ir_value builtin_arithmetic(struct ir_builder *b, enum operation operation, enum glsl_base base, ir_value x,
                            ir_value y)
{
    static const ir_binary operations[][GLSL_UINT + 1] = {
        [OP_ADD] = {ir_fadd, ir_iadd, ir_iadd},      [OP_SUBTRACT] = {ir_fsub, ir_isub, ir_isub},
        [OP_MULTIPLY] = {ir_fmul, ir_imul, ir_imul}, [OP_DIVIDE] = {builtin_divide, ir_idiv, divide_unsigned},
        [OP_BIT_AND] = {NULL, ir_and, ir_and},       [OP_BIT_OR] = {NULL, ir_or, ir_or},
        [OP_BIT_XOR] = {NULL, ir_xor, ir_xor},       [OP_SHIFT_LEFT] = {NULL, ir_shl, ir_shl},
        [OP_SHIFT_RIGHT] = {NULL, ir_sar, ir_shr},
    };
    if (operation == OP_REMAINDER)
        return ir_isub(b, x, ir_imul(b, operations[OP_DIVIDE][base](b, x, y), y));
    /* As on GPUs, only five bits of a shift's count matter. */
    return operations[operation][base](b, x, operation >= OP_SHIFT_LEFT ? ir_and(b, y, ir_int(b, 31)) : y);
}

static bool is_zero(const struct ir_builder *b, ir_value x)
{
    uint32_t bits;
    return ir_constant(b, x, &bits) && float_from_bits(bits) == 0;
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
    ir_binary compare = comparisons[operation][base];
    return operation == OP_GREATER || operation == OP_GREATER_EQUAL ? compare(b, y, x) : compare(b, x, y);
}

static ir_value radians(struct ir_builder *b, ir_value x)
{
    return build_scale(b, x, (float)(M_PI / 180));
}

static ir_value degrees(struct ir_builder *b, ir_value x)
{
    return build_scale(b, x, (float)(180 / M_PI));
}

/* A constant whole exponent, as in specular lighting, needs only squaring. */
static ir_value power(struct ir_builder *b, ir_value x, ir_value y)
{
    enum { MAX_SQUARED_EXPONENT = 256 };
    uint32_t bits;
    float exponent = ir_constant(b, y, &bits) ? float_from_bits(bits) : NAN;
    if (exponent == 0.5f)
        return ir_fsqrt(b, ir_fabs(b, x));
    if (!(exponent >= 1 && exponent <= MAX_SQUARED_EXPONENT && exponent == floorf(exponent)))
        return build_pow(b, x, y);
    ir_value result = ir_float(b, 1);
    for (unsigned left = (unsigned)exponent; left; left /= 2) {
        if (left % 2)
            result = ir_fmul(b, x, result);
        x = ir_fmul(b, x, x);
    }
    return result;
}

static ir_value sign(struct ir_builder *b, ir_value x)
{
    ir_value zero = ir_float(b, 0);
    ir_value negative = ir_select(b, ir_flt(b, x, zero), ir_float(b, -1), zero);
    return ir_select(b, ir_flt(b, zero, x), ir_float(b, 1), negative);
}

static ir_value modulo(struct ir_builder *b, ir_value x, ir_value y)
{
    return ir_fsub(b, x, ir_fmul(b, y, ir_ffloor(b, builtin_divide(b, x, y))));
}

/* As on GPUs, a NaN gives way to the other operand. That costs nothing when either is a constant. */
static ir_value extreme(struct ir_builder *b, ir_binary operation, ir_value x, ir_value y)
{
    uint32_t bits;
    if (ir_constant(b, x, &bits) && !isnan(float_from_bits(bits)))
        return operation(b, y, x);
    return ir_select(b, ir_fne(b, y, y), x, operation(b, x, y));
}

static ir_value minimum(struct ir_builder *b, ir_value x, ir_value y)
{
    return extreme(b, ir_fmin, x, y);
}

static ir_value maximum(struct ir_builder *b, ir_value x, ir_value y)
{
    return extreme(b, ir_fmax, x, y);
}

static ir_value clamp_integer(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_imin(b, ir_imax(b, x, low), high);
}

static ir_value clamp_unsigned(struct ir_builder *b, ir_value x, ir_value low, ir_value high)
{
    return ir_umin(b, ir_umax(b, x, low), high);
}

static ir_value abs_integer(struct ir_builder *b, ir_value x)
{
    return ir_imax(b, x, ir_isub(b, ir_int(b, 0), x));
}

static ir_value sign_integer(struct ir_builder *b, ir_value x)
{
    return clamp_integer(b, x, ir_int(b, -1), ir_int(b, 1));
}

/* Unlike x + (y - x) * a, this is exact at both ends. */
static ir_value mix(struct ir_builder *b, ir_value x, ir_value y, ir_value a)
{
    return ir_ffma(b, y, a, ir_ffma(b, ir_fneg(b, a), x, x));
}

static ir_value step(struct ir_builder *b, ir_value edge, ir_value x)
{
    return ir_select(b, ir_flt(b, x, edge), ir_float(b, 0), ir_float(b, 1));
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

/* The functions below build one word each. The builder merges the work that their words share. */

static struct ir_vector argument(const struct builtin_call *call, unsigned index)
{
    struct ir_vector vector = vector_splat(call->arguments[index][0]);
    memcpy(vector.c, call->arguments[index], call->signature.parameters[index]->rows * sizeof(ir_value));
    return vector;
}

static ir_value dot_of(const struct builtin_call *call, unsigned first, unsigned second)
{
    return vector_dot(call->b, argument(call, first), argument(call, second),
                      call->signature.parameters[0]->rows);
}

static ir_value dot(const struct builtin_call *call, UNUSED unsigned index)
{
    return dot_of(call, 0, 1);
}

/* Of the first argument, or of its difference from the second. */
static ir_value length(const struct builtin_call *call, UNUSED unsigned index)
{
    unsigned rows = call->signature.parameters[0]->rows;
    struct ir_vector x = argument(call, 0);
    if (call->signature.count == 2)
        x = vector_map(call->b, ir_fsub, x, argument(call, 1));
    return rows == 1 ? ir_fabs(call->b, x.c[0]) : ir_fsqrt(call->b, vector_dot(call->b, x, x, rows));
}

static ir_value normalize(const struct builtin_call *call, unsigned index)
{
    ir_value x = call->arguments[0][index];
    if (call->signature.result == TYPE_FLOAT)
        return sign(call->b, x);
    return ir_fmul(call->b, x, build_rsqrt(call->b, dot_of(call, 0, 0)));
}

/* Without fusing, so that parallel vectors give exactly zero. */
static ir_value cross(const struct builtin_call *call, unsigned index)
{
    const ir_value *x = call->arguments[0], *y = call->arguments[1];
    unsigned i = (index + 1) % 3, j = (index + 2) % 3;
    ir_value first = ir_fmul(call->b, x[i], y[j]);
    return ir_fsub(call->b, first, ir_fmul(call->b, y[i], x[j]));
}

static ir_value faceforward(const struct builtin_call *call, unsigned index)
{
    struct ir_builder *b = call->b;
    ir_value normal = call->arguments[0][index];
    return ir_select(b, ir_flt(b, dot_of(call, 2, 1), ir_float(b, 0)), normal, ir_fneg(b, normal));
}

static ir_value reflect(const struct builtin_call *call, unsigned index)
{
    ir_value factor = build_scale(call->b, dot_of(call, 1, 0), -2);
    return ir_ffma(call->b, factor, call->arguments[1][index], call->arguments[0][index]);
}

static ir_value refract(const struct builtin_call *call, unsigned index)
{
    struct ir_builder *b = call->b;
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1), eta = call->arguments[2][0],
             cosine = dot_of(call, 1, 0);
    ir_value sine_squared = ir_fsub(b, one, ir_fmul(b, cosine, cosine));
    ir_value k = ir_fsub(b, one, ir_fmul(b, ir_fmul(b, eta, eta), sine_squared));
    ir_value along_normal = ir_fmul(b, ir_ffma(b, eta, cosine, ir_fsqrt(b, k)), call->arguments[1][index]);
    return ir_select(b, ir_flt(b, k, zero), zero,
                     ir_fsub(b, ir_fmul(b, eta, call->arguments[0][index]), along_normal));
}

static ir_value outer_product(const struct builtin_call *call, unsigned index)
{
    unsigned rows = call->signature.result->rows;
    return ir_fmul(call->b, call->arguments[0][index % rows], call->arguments[1][index / rows]);
}

static ir_value transpose(const struct builtin_call *call, unsigned index)
{
    const struct glsl_type *result = call->signature.result;
    return call->arguments[0][index % result->rows * result->columns + index / result->rows];
}

#define COMPARISON(name, operation)                                                     \
    static ir_value name(const struct builtin_call *call, unsigned index)               \
    {                                                                                   \
        return builtin_compare(call->b, operation, call->signature.parameters[0]->base, \
                               call->arguments[0][index], call->arguments[1][index]);   \
    }
COMPARISON(less, OP_LESS)
COMPARISON(less_equal, OP_LESS_EQUAL)
COMPARISON(greater, OP_GREATER)
COMPARISON(greater_equal, OP_GREATER_EQUAL)
COMPARISON(equal, OP_EQUAL)
COMPARISON(not_equal, OP_NOT_EQUAL)

static ir_value reduce(const struct builtin_call *call, ir_binary operation)
{
    ir_value result = call->arguments[0][0];
    for (unsigned i = 1; i < call->signature.parameters[0]->rows; i++)
        result = operation(call->b, result, call->arguments[0][i]);
    return result;
}

static ir_value any(const struct builtin_call *call, UNUSED unsigned index)
{
    return reduce(call, ir_mor);
}

static ir_value all(const struct builtin_call *call, UNUSED unsigned index)
{
    return reduce(call, ir_mand);
}

/* Zero, as in Mesa, and as GLSL 4.40 came to define it. */
static ir_value noise(const struct builtin_call *call, UNUSED unsigned index)
{
    return ir_float(call->b, 0);
}

const struct builtin_function builtin_functions[] = {
    {"radians", "g:g", 1, .unary = radians},
    {"degrees", "g:g", 1, .unary = degrees},
    {"sin", "g:g", 30, .unary = build_sin},
    {"cos", "g:g", 30, .unary = build_cos},
    {"tan", "g:g", 50, .unary = build_tan},
    {"asin", "g:g", 40, .unary = build_asin},
    {"acos", "g:g", 40, .unary = build_acos},
    {"atan", "g:g", 40, .unary = build_atan},
    {"atan", "g:gg", 40, .binary = build_atan2},
    {"pow", "g:gg", 50, .binary = power},
    {"exp", "g:g", 20, .unary = build_exp},
    {"log", "g:g", 30, .unary = build_log},
    {"exp2", "g:g", 20, .unary = build_exp2},
    {"log2", "g:g", 30, .unary = build_log2},
    {"sqrt", "g:g", 8, .unary = ir_fsqrt},
    {"inversesqrt", "g:g", 16, .unary = build_rsqrt},
    {"abs", "g:g", 0, .unary = ir_fabs},
    {"sign", "g:g", 3, .unary = sign},
    {"floor", "g:g", 0, .unary = ir_ffloor},
    {"ceil", "g:g", 0, .unary = ir_fceil},
    {"fract", "g:g", 2, .unary = build_fract},
    {"mod", "g:gg v:vf", 8, .binary = modulo},
    {"min", "g:gg v:vf", 2, .binary = minimum},
    {"max", "g:gg v:vf", 2, .binary = maximum},
    {"clamp", "g:ggg v:vff", 1, .ternary = build_clamp},
    /* Mesa has these in every version, and shaders have come to rely on that. */
    {"abs", "n:n", 1, .unary = abs_integer},
    {"sign", "n:n", 1, .unary = sign_integer},
    {"min", "n:nn i:iI", 0, .binary = ir_imin},
    {"max", "n:nn i:iI", 0, .binary = ir_imax},
    {"clamp", "n:nnn i:iII", 1, .ternary = clamp_integer},
    {"min", "w:ww u:uU", 0, BUILTIN_NEEDS_SHADER4, .binary = ir_umin},
    {"max", "w:ww u:uU", 0, BUILTIN_NEEDS_SHADER4, .binary = ir_umax},
    {"clamp", "w:www u:uUU", 1, BUILTIN_NEEDS_SHADER4, .ternary = clamp_unsigned},
    {"truncate", "g:g", 0, BUILTIN_NEEDS_SHADER4, .unary = ir_ftrunc},
    {"round", "g:g", 0, BUILTIN_NEEDS_SHADER4, .unary = ir_fround},
    {"mix", "g:ggg v:vvf", 2, .ternary = mix},
    {"step", "g:gg v:fv", 1, .binary = step},
    {"smoothstep", "g:ggg v:ffv", 12, .ternary = smoothstep},
    {"length", "f:g", 12, .word = length},
    {"distance", "f:gg", 16, .word = length},
    {"dot", "f:gg", 3, .word = dot},
    {"cross", "3:33", 2, .word = cross},
    {"normalize", "g:g", 7, .word = normalize},
    {"faceforward", "g:ggg", 3, .word = faceforward},
    {"reflect", "g:gg", 2, .word = reflect},
    {"refract", "g:ggf", 12, .word = refract},
    {"matrixCompMult", "m:mm", 0, .binary = ir_fmul},
    {"outerProduct", "m:vr", 0, BUILTIN_NEEDS_120, .word = outer_product},
    {"transpose", "t:m", 0, BUILTIN_NEEDS_120, .word = transpose},
    {"lessThan", "b:vv b:ii b:uu", 0, .word = less},
    {"lessThanEqual", "b:vv b:ii b:uu", 0, .word = less_equal},
    {"greaterThan", "b:vv b:ii b:uu", 0, .word = greater},
    {"greaterThanEqual", "b:vv b:ii b:uu", 0, .word = greater_equal},
    {"equal", "b:vv b:ii b:uu b:bb", 1, .word = equal},
    {"notEqual", "b:vv b:ii b:uu b:bb", 0, .word = not_equal},
    {"any", "B:b", 2, .word = any},
    {"all", "B:b", 2, .word = all},
    {"not", "b:b", 0, .unary = ir_mnot},
    {"dFdx", "g:g", 2, BUILTIN_DERIVATIVE, .unary = build_ddx},
    {"dFdy", "g:g", 2, BUILTIN_DERIVATIVE, .unary = build_ddy},
    {"fwidth", "g:g", 8, BUILTIN_DERIVATIVE, .unary = filter_width},
    {"noise1", "f:g", 0, BUILTIN_DESKTOP | BUILTIN_VARIES, .word = noise},
    {"noise2", "2:g", 0, BUILTIN_DESKTOP | BUILTIN_VARIES, .word = noise},
    {"noise3", "3:g", 0, BUILTIN_DESKTOP | BUILTIN_VARIES, .word = noise},
    {"noise4", "4:g", 0, BUILTIN_DESKTOP | BUILTIN_VARIES, .word = noise},
    {0},
};
