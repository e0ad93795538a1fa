/*
 * These built-in functions work on whole vectors and matrices (GLSL ES 3.00, sections 8.4 to 8.7). Each
 * builds one component of its result, and the IR's builder merges the work that they share.
 */
#include "glsl/builtin/builtin.h"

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

/* This serves distance() too, as the length of the difference of two arguments. */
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
    if (type_is_scalar(call->signature.result))
        return builtin_sign(call->b, x);
    return builtin_multiply(call->b, x, build_rsqrt(call->b, dot_of(call, 0, 0)));
}

/* The products are not fused, so that parallel vectors give exactly zero. */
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

/* Returns the determinant of the rows and columns whose bits are set, expanded along the first column. */
static ir_value subdeterminant(const struct builtin_call *call, unsigned rows, unsigned columns)
{
    struct ir_builder *b = call->b;
    const ir_value *column =
        call->arguments[0] + (size_t)__builtin_ctz(columns) * call->signature.parameters[0]->rows;
    unsigned other_columns = columns & (columns - 1), terms = 0;
    if (!other_columns)
        return column[__builtin_ctz(rows)];
    ir_value sum = IR_NONE;
    FOR_EACH_BIT(row, rows) {
        ir_value term = ir_fmul(b, column[row], subdeterminant(call, rows & ~BIT(row), other_columns));
        sum = !terms ? term : terms % 2 ? ir_fsub(b, sum, term) : ir_fadd(b, sum, term);
        terms++;
    }
    return sum;
}

static ir_value determinant(const struct builtin_call *call, UNUSED unsigned index)
{
    unsigned all = BIT(call->signature.parameters[0]->rows) - 1;
    return subdeterminant(call, all, all);
}

/* A word of the inverse is the cofactor of the transposed position, divided by the determinant. */
static ir_value inverse(const struct builtin_call *call, unsigned index)
{
    unsigned size = call->signature.result->rows, all = BIT(size) - 1, row = index % size,
             column = index / size;
    ir_value cofactor = subdeterminant(call, all & ~BIT(column), all & ~BIT(row));
    if ((row + column) % 2)
        cofactor = ir_fneg(call->b, cofactor);
    return ir_fmul(call->b, cofactor, build_reciprocal(call->b, determinant(call, 0)));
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

/* The components of a vector share one word equally. This returns the largest number in the bits of one. */
static float largest_packed(const struct glsl_type *vector, bool is_signed)
{
    return (float)(BIT(32 / vector->rows - is_signed) - 1);
}

/* `encode` may leave any bits above the component's own. */
static ir_value pack(const struct builtin_call *call,
                     ir_value (*encode)(const struct builtin_call *call, ir_value x))
{
    struct ir_builder *b = call->b;
    unsigned count = call->signature.parameters[0]->rows, bits = 32 / count;
    ir_value word = ir_int(b, 0);
    for (unsigned i = 0; i < count; i++) {
        ir_value field = build_extend(b, encode(call, call->arguments[0][i]), bits, false);
        word = ir_or(b, word, ir_shl(b, field, ir_int(b, i * bits)));
    }
    return word;
}

static ir_value encode_snorm(const struct builtin_call *call, ir_value x)
{
    struct ir_builder *b = call->b;
    x = build_clamp(b, x, ir_float(b, -1), ir_float(b, 1));
    return ir_f2i_round(b, build_scale(b, x, largest_packed(call->signature.parameters[0], true)));
}

static ir_value encode_unorm(const struct builtin_call *call, ir_value x)
{
    struct ir_builder *b = call->b;
    return ir_f2i_round(
        b, build_scale(b, build_saturate(b, x), largest_packed(call->signature.parameters[0], false)));
}

static ir_value encode_half(const struct builtin_call *call, ir_value x)
{
    return ir_expose_bits(call->b, ir_f2half(call->b, x));
}

static ir_value pack_snorm(const struct builtin_call *call, UNUSED unsigned index)
{
    return pack(call, encode_snorm);
}

static ir_value pack_unorm(const struct builtin_call *call, UNUSED unsigned index)
{
    return pack(call, encode_unorm);
}

static ir_value pack_half(const struct builtin_call *call, UNUSED unsigned index)
{
    return pack(call, encode_half);
}

static ir_value packed_field(const struct builtin_call *call, unsigned index, bool is_signed)
{
    unsigned bits = 32 / call->signature.result->rows;
    return build_extend(call->b, ir_shr(call->b, call->arguments[0][0], ir_int(call->b, bits * index)), bits,
                        is_signed);
}

static ir_value unpack_fraction(const struct builtin_call *call, unsigned index, bool is_signed)
{
    ir_value whole = ir_i2f(call->b, packed_field(call, index, is_signed));
    return ir_fdiv(call->b, whole, ir_float(call->b, largest_packed(call->signature.result, is_signed)));
}

static ir_value unpack_snorm(const struct builtin_call *call, unsigned index)
{
    ir_value value = unpack_fraction(call, index, true);
    return ir_fmax(call->b, value, ir_float(call->b, -1));
}

static ir_value unpack_unorm(const struct builtin_call *call, unsigned index)
{
    return unpack_fraction(call, index, false);
}

static ir_value unpack_half(const struct builtin_call *call, unsigned index)
{
    return ir_half2f(call->b, packed_field(call, index, false));
}

/* Noise is zero, as in Mesa, and as GLSL 4.40 came to define it. */
static ir_value noise(const struct builtin_call *call, UNUSED unsigned index)
{
    return ir_float(call->b, 0);
}

const struct builtin_function builtin_vector_functions[] = {
    {"length", "+f:g", 12, .word = length},
    {"distance", "+f:gg", 16, .word = length},
    {"dot", "+f:gg", 3, .word = dot},
    {"cross", "+3:33", 2, .word = cross},
    {"normalize", "+g:g", 7, .word = normalize},
    {"faceforward", "+g:ggg", 3, .word = faceforward},
    {"reflect", "+g:gg", 2, .word = reflect},
    {"refract", "+g:ggf", 12, .word = refract},
    {"matrixCompMult", "+m:mm", 0, .binary = ir_fmul},
    {"outerProduct", "+m:vr", 0, GLSL_FROM_120_OR_300, .word = outer_product},
    {"transpose", "+t:m", 0, GLSL_FROM_120_OR_300, .word = transpose},
    {"determinant", "+f:s", 40, GLSL_FROM_150 | GLSL_FROM_ES_300, 0, BUILTIN_TOLERATED_FROM_120,
     .word = determinant},
    {"inverse", "+s:s", 10, GLSL_FROM_140_OR_300, .word = inverse},
    {"lessThan", "+b:vv +b:ii +b:uu", 0, .word = less},
    {"lessThanEqual", "+b:vv +b:ii +b:uu", 0, .word = less_equal},
    {"greaterThan", "+b:vv +b:ii +b:uu", 0, .word = greater},
    {"greaterThanEqual", "+b:vv +b:ii +b:uu", 0, .word = greater_equal},
    {"equal", "+b:vv +b:ii +b:uu b:bb", 1, .word = equal},
    {"notEqual", "+b:vv +b:ii +b:uu b:bb", 0, .word = not_equal},
    {"any", "B:b", 2, .word = any},
    {"all", "B:b", 2, .word = all},
    {"packSnorm2x16", "U:2", 12, GLSL_FROM_ES_300, EXTENSION_PACKING, .word = pack_snorm},
    {"packUnorm2x16", "U:2", 12, GLSL_FROM_ES_300, EXTENSION_PACKING | EXTENSION_GPU_SHADER5,
     .word = pack_unorm},
    {"packHalf2x16", "U:2", 4, GLSL_FROM_ES_300, EXTENSION_PACKING, .word = pack_half},
    {"unpackSnorm2x16", "2:U", 8, GLSL_FROM_ES_300, EXTENSION_PACKING, .word = unpack_snorm},
    {"unpackUnorm2x16", "2:U", 8, GLSL_FROM_ES_300, EXTENSION_PACKING | EXTENSION_GPU_SHADER5,
     .word = unpack_unorm},
    {"unpackHalf2x16", "2:U", 2, GLSL_FROM_ES_300, EXTENSION_PACKING, .word = unpack_half},
    {"packSnorm4x8", "U:4", 24, GLSL_FROM_ES_310, EXTENSION_PACKING | EXTENSION_GPU_SHADER5,
     .word = pack_snorm},
    {"packUnorm4x8", "U:4", 24, GLSL_FROM_ES_310, EXTENSION_PACKING | EXTENSION_GPU_SHADER5,
     .word = pack_unorm},
    {"unpackSnorm4x8", "4:U", 8, GLSL_FROM_ES_310, EXTENSION_PACKING | EXTENSION_GPU_SHADER5,
     .word = unpack_snorm},
    {"unpackUnorm4x8", "4:U", 8, GLSL_FROM_ES_310, EXTENSION_PACKING | EXTENSION_GPU_SHADER5,
     .word = unpack_unorm},
    {"noise1", "f:g", 0, GLSL_DESKTOP, 0, BUILTIN_VARIES, .word = noise},
    {"noise2", "2:g", 0, GLSL_DESKTOP, 0, BUILTIN_VARIES, .word = noise},
    {"noise3", "3:g", 0, GLSL_DESKTOP, 0, BUILTIN_VARIES, .word = noise},
    {"noise4", "4:g", 0, GLSL_DESKTOP, 0, BUILTIN_VARIES, .word = noise},
    {0},
};
