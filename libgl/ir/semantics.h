/*
 * The one definition of each pure opcode, on as many lanes as the compiler's target has in a register. The
 * builder folds constants with it and the portable executor runs it. A mask is a word of zeros or ones.
 */
#pragma once

#include <math.h>

#include "base/simd.h"
#include "ir/program.h"

#define PART_LANES (SIMD_BYTES / 4)

#define PART_OF(type) type __attribute__((vector_size(PART_LANES * 4)))
typedef PART_OF(uint32_t) words;
typedef PART_OF(int32_t) ints;
typedef PART_OF(float) floats;
typedef PART_OF(uint16_t) halves;
typedef PART_OF(uint8_t) octets;
typedef PART_OF(double) zipped_doubles;
typedef PART_OF(uint64_t) zipped_bits;
typedef double doubles __attribute__((vector_size(PART_LANES * 8)));
typedef int64_t longs __attribute__((vector_size(PART_LANES * 8)));

enum { PARTS = IR_LANES / PART_LANES };

union lanes {
    words parts[PARTS];
    uint32_t words[IR_LANES];
    uint64_t zipped[IR_LANES / 2];
};

#define CHOOSE(mask, yes, no) (((words)(mask) & (words)(yes)) | (~(words)(mask) & (words)(no)))

static ALWAYS_INLINE words splat(uint32_t word)
{
    return (words){0} + word;
}

#ifdef __FP_FAST_FMAF
static ALWAYS_INLINE floats fused_multiply_add(floats a, floats b, floats c)
{
    floats result;
    for (int i = 0; i < PART_LANES; i++)
        result[i] = fmaf(a[i], b[i], c[i]);
    return result;
}
#else
/*
 * The product is exact in a double, so only the sum is rounded twice. That can matter when the first rounding
 * lands halfway between two floats, or among the denormals, whose halfway points lie elsewhere.
 */
static ALWAYS_INLINE floats fused_multiply_add(floats a, floats b, floats c)
{
    doubles product = __builtin_convertvector(a, doubles) * __builtin_convertvector(b, doubles);
    doubles sum = product + __builtin_convertvector(c, doubles);
    floats result = __builtin_convertvector(sum, floats);
    words dropped = __builtin_convertvector((longs)sum, words) << 3;
    ints doubtful = (dropped == IR_SIGN_BIT) | (((words)result & ~IR_SIGN_BIT) - 1 < 0x00800000);
    int32_t any = 0;
    for (int i = 0; i < PART_LANES; i++)
        any |= doubtful[i];
    for (int i = 0; UNLIKELY(any) && i < PART_LANES; i++)
        result[i] = fmaf(a[i], b[i], c[i]);
    return result;
}
#endif

static ALWAYS_INLINE floats square_root(floats a)
{
    floats result;
    for (int i = 0; i < PART_LANES; i++)
        result[i] = sqrtf(a[i]);
    return result;
}

static ALWAYS_INLINE floats magnitude(words a)
{
    return (floats)(a & ~IR_SIGN_BIT);
}

/* Adding 2^23 leaves no room for a fraction. */
static ALWAYS_INLINE words round_to_even(words a)
{
    floats rounded = (magnitude(a) + 0x1p23f) - 0x1p23f;
    return CHOOSE(magnitude(a) < 0x1p23f, (words)rounded | (a & IR_SIGN_BIT), a);
}

static ALWAYS_INLINE words round_down(words a)
{
    floats nearest = (floats)round_to_even(a);
    return CHOOSE(nearest > (floats)a, nearest - 1.0f, nearest);
}

static ALWAYS_INLINE words float_to_int(words a)
{
    floats in_range = (floats)CHOOSE(magnitude(a) < 0x1p31f, a, splat(float_to_bits(-0x1p31f)));
    return (words) __builtin_convertvector(in_range, ints);
}

static ALWAYS_INLINE words half_to_float(words a)
{
    words shifted = (a & 0x7fff) << 13;
    words finite = (words)((floats)shifted * 0x1p112f);
    return CHOOSE((a & 0x7c00) == 0x7c00, shifted | 0x7f800000, finite) | (a & 0x8000) << 16;
}

static ALWAYS_INLINE words float_to_half(words a)
{
    words size = a & ~IR_SIGN_BIT;
    /* The last place of 0.5 is that of a denormal half. */
    words denormal = (words)((floats)size + 0.5f) - float_to_bits(0.5f);
    words normal = (size - (112u << 23) + 0xfff + (size >> 13 & 1)) >> 13;
    words half = CHOOSE((floats)size < 0x1p-14f, denormal, normal);
    half = CHOOSE((floats)size < 0x1p16f, half, splat(0x7c00));
    return CHOOSE(size > 0x7f800000, (size >> 13 & 0x3ff) | 0x7e00, half) | (a >> 16 & 0x8000);
}

static ALWAYS_INLINE words divide(words a, words b)
{
    words undefined = (words)((b == 0) | ((a == IR_SIGN_BIT) & (b == ~0u)));
    return CHOOSE(undefined, splat(IR_SIGN_BIT), (ints)a / (ints)CHOOSE(undefined, splat(1), b));
}

static ALWAYS_INLINE ints low_product(words a, words b)
{
    return ((ints)(a << 16) >> 16) * ((ints)(b << 16) >> 16);
}

static ALWAYS_INLINE ints high_product(words a, words b)
{
    return ((ints)a >> 16) * ((ints)b >> 16);
}

static ALWAYS_INLINE words join_halves(ints low, ints high)
{
    return ((words)low & 0xffff) | (words)high << 16;
}

static ALWAYS_INLINE words pick_bytes(words a, uint32_t pattern)
{
    words result = {0};
#pragma GCC unroll 4
    for (unsigned shift = 0; shift < 32; shift += 8)
        if (!(pattern >> shift & IR_ZERO_BYTE))
            result |= (a >> (pattern >> shift & 3) * 8 & 0xff) << shift;
    return result;
}

/* Takes lanes `first` and `first + step` of each four. A step of 1 zips the operands, and 2 unzips them. */
static ALWAYS_INLINE words shuffle(words a, words b, unsigned first, unsigned step)
{
    words result = {0};
#pragma GCC unroll 4
    for (unsigned i = 0; i < PART_LANES; i += 4) {
        result[i] = a[i + first];
        result[i + 3 - step] = a[i + first + step];
        result[i + step] = b[i + first];
        result[i + 3] = b[i + first + step];
    }
    return result;
}

#define DOUBLE_SIGN_BIT 0x8000000000000000u

/* The expression is in x, y and z, which are the operands' doubles. */
#define ON_EACH_DOUBLE(name, type, expression)                                    \
    static ALWAYS_INLINE words name(words a, words b, words c)                    \
    {                                                                             \
        PART_OF(type) result = {0};                                               \
        for (int i = 0; i < PART_LANES / 2; i++) {                                \
            UNUSED double x = ((zipped_doubles)a)[i], y = ((zipped_doubles)b)[i], \
                          z = ((zipped_doubles)c)[i];                             \
            result[i] = (expression);                                             \
        }                                                                         \
        return (words)result;                                                     \
    }
ON_EACH_DOUBLE(double_root, double, sqrt(x))
ON_EACH_DOUBLE(double_multiply_add, double, fma(x, y, z))
ON_EACH_DOUBLE(float_to_double, double, float_from_bits(a[2 * i]))
ON_EACH_DOUBLE(double_to_float, uint64_t, float_to_bits((float)x))
ON_EACH_DOUBLE(double_to_int, uint64_t, fabs(x) < 0x1p31 ? (uint32_t)(int32_t)x : IR_SIGN_BIT)
#undef ON_EACH_DOUBLE

static ALWAYS_INLINE zipped_bits round_double_to_even(zipped_bits a)
{
    zipped_doubles size = (zipped_doubles)(a & ~DOUBLE_SIGN_BIT), rounded = (size + 0x1p52) - 0x1p52;
    return (zipped_bits)CHOOSE(size < 0x1p52, (zipped_bits)rounded | (a & DOUBLE_SIGN_BIT), a);
}

static ALWAYS_INLINE zipped_bits round_double_down(zipped_bits a)
{
    zipped_doubles nearest = (zipped_doubles)round_double_to_even(a);
    return (zipped_bits)CHOOSE(nearest > (zipped_doubles)a, nearest - 1.0, nearest);
}

#define MEANING(name, result)                                                           \
    static ALWAYS_INLINE words evaluate_##name(words a, UNUSED words b, UNUSED words c) \
    {                                                                                   \
        return (words)(result);                                                         \
    }

/* clang-format off */
MEANING(fadd, (floats)a + (floats)b)
MEANING(fsub, (floats)a - (floats)b)
MEANING(fmul, (floats)a * (floats)b)
MEANING(fdiv, (floats)a / (floats)b)
MEANING(fsqrt, square_root((floats)a))
MEANING(ffma, fused_multiply_add((floats)a, (floats)b, (floats)c))
MEANING(fmin, CHOOSE((floats)a < (floats)b, a, b))
MEANING(fmax, CHOOSE((floats)a > (floats)b, a, b))
MEANING(fabs, magnitude(a))
MEANING(fneg, a ^ IR_SIGN_BIT)
MEANING(ffloor, round_down(a))
MEANING(fceil, round_down(a ^ IR_SIGN_BIT) ^ IR_SIGN_BIT)
MEANING(ftrunc, round_down(a & ~IR_SIGN_BIT) | (a & IR_SIGN_BIT))
MEANING(fround, round_to_even(a))
MEANING(i2f, __builtin_convertvector((ints)a, floats))
MEANING(f2i, float_to_int(a))
MEANING(f2i_round, float_to_int(round_to_even(a)))
MEANING(half2f, half_to_float(a))
MEANING(f2half, float_to_half(a))
MEANING(iadd, a + b)
MEANING(isub, a - b)
MEANING(imul, a * b)
MEANING(idiv, divide(a, b))
MEANING(iabs, CHOOSE((ints)a < 0, -a, a))
MEANING(imin, CHOOSE((ints)a < (ints)b, a, b))
MEANING(imax, CHOOSE((ints)a > (ints)b, a, b))
MEANING(umin, CHOOSE(a < b, a, b))
MEANING(umax, CHOOSE(a > b, a, b))
MEANING(and, a & b)
MEANING(or, a | b)
MEANING(xor, a ^ b)
MEANING(shl, (a << (b & 31)) & (words)(b < 32))
MEANING(shr, (a >> (b & 31)) & (words)(b < 32))
MEANING(sar, (ints)a >> (ints)((b | (words)(b > 31)) & 31))
MEANING(add16, (halves)a + (halves)b)
MEANING(sub16, (halves)a - (halves)b)
MEANING(mul16, (halves)a * (halves)b)
MEANING(mulhi_u16, (a & 0xffff) * (b & 0xffff) >> 16 | ((a >> 16) * (b >> 16) & 0xffff0000))
MEANING(mulhrs16, join_halves((low_product(a, b) + 0x4000) >> 15, (high_product(a, b) + 0x4000) >> 15))
MEANING(madd16, (words)low_product(a, b) + (words)high_product(a, b))
MEANING(min_u16, CHOOSE((halves)a < (halves)b, a, b))
MEANING(shl16, (halves)a << (uint16_t)(b[0] & 15))
MEANING(shr16, (halves)a >> (uint16_t)(b[0] & 15))
MEANING(addsat_u8, ((octets)a + (octets)b) | (octets)((octets)a > ~(octets)b))
MEANING(subsat_u8, ((octets)a - (octets)b) & (octets)((octets)a > (octets)b))
MEANING(bytes, pick_bytes(a, b[0]))
MEANING(feq, (floats)a == (floats)b)
MEANING(fne, (floats)a != (floats)b)
MEANING(flt, (floats)a < (floats)b)
MEANING(fle, (floats)a <= (floats)b)
MEANING(ieq, a == b)
MEANING(ine, a != b)
MEANING(ilt, (ints)a < (ints)b)
MEANING(ile, (ints)a <= (ints)b)
MEANING(ult, a < b)
MEANING(ule, a <= b)
MEANING(mand, a & b)
MEANING(mor, a | b)
MEANING(mxor, a ^ b)
MEANING(mnot, ~a)
MEANING(select, CHOOSE(a, b, c))
/* run_quad_left() and the like have moved the lanes. */
MEANING(quad_left, a)
MEANING(quad_right, a)
MEANING(quad_lower, a)
MEANING(quad_upper, a)
MEANING(zip_first, shuffle(a, b, 0, 1))
MEANING(zip_second, shuffle(a, b, 2, 1))
MEANING(unzip_low, shuffle(a, b, 0, 2))
MEANING(unzip_high, shuffle(a, b, 1, 2))
MEANING(f2d, float_to_double(a, b, c))
MEANING(dadd, (zipped_doubles)a + (zipped_doubles)b)
MEANING(dsub, (zipped_doubles)a - (zipped_doubles)b)
MEANING(dmul, (zipped_doubles)a * (zipped_doubles)b)
MEANING(ddiv, (zipped_doubles)a / (zipped_doubles)b)
MEANING(dsqrt, double_root(a, b, c))
MEANING(dfma, double_multiply_add(a, b, c))
MEANING(dfloor, round_double_down((zipped_bits)a))
MEANING(dceil, round_double_down((zipped_bits)a ^ DOUBLE_SIGN_BIT) ^ DOUBLE_SIGN_BIT)
MEANING(dtrunc, round_double_down((zipped_bits)a & ~DOUBLE_SIGN_BIT) | ((zipped_bits)a & DOUBLE_SIGN_BIT))
MEANING(dround, round_double_to_even((zipped_bits)a))
MEANING(dmin, CHOOSE((zipped_doubles)a < (zipped_doubles)b, a, b))
MEANING(dmax, CHOOSE((zipped_doubles)a > (zipped_doubles)b, a, b))
MEANING(d2f, double_to_float(a, b, c))
MEANING(d2i, double_to_int(a, b, c))
MEANING(deq, (zipped_doubles)a == (zipped_doubles)b)
MEANING(dlt, (zipped_doubles)a < (zipped_doubles)b)
MEANING(dle, (zipped_doubles)a <= (zipped_doubles)b)
MEANING(mul64, ((zipped_bits)a & UINT32_MAX) * ((zipped_bits)b & UINT32_MAX))
/* clang-format on */

#undef MEANING

#define UNROLLED _Pragma("GCC unroll 16")
#define EACH_PART(i) \
    UNROLLED         \
    for (unsigned(i) = 0; (i) < PARTS; (i)++)
#define EACH_LANE(lane) for (unsigned(lane) = 0; (lane) < IR_LANES; (lane)++)

static ALWAYS_INLINE void move_in_quads(union lanes *moved, const union lanes *a, enum ir_opcode opcode)
{
    unsigned step = opcode == OP_quad_left || opcode == OP_quad_right ? 1 : 4;
    unsigned side = opcode == OP_quad_right || opcode == OP_quad_upper ? step : 0;
    UNROLLED
    EACH_LANE(lane)
        moved->words[lane] = a->words[(lane & ~step) | side];
}

/* run_fadd(result, a, b, c) and so on, for all lanes. The result may be one of the operands. */
#define DEFINE_RUN(name, operands, traits)                                                                \
    static ALWAYS_INLINE void run_##name(union lanes *result, const union lanes *a, const union lanes *b, \
                                         const union lanes *c)                                            \
    {                                                                                                     \
        union lanes moved;                                                                                \
        if ((traits)&IR_QUAD) {                                                                           \
            move_in_quads(&moved, a, OP_##name);                                                          \
            a = &moved;                                                                                   \
        }                                                                                                 \
        EACH_PART(i)                                                                                      \
            result->parts[i] = evaluate_##name(a->parts[i], b->parts[i], c->parts[i]);                    \
    }
IR_PURE_OPCODES(DEFINE_RUN)
#undef DEFINE_RUN
