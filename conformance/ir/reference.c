/* What ir/opcodes.h promises, written with scalars and libm, and sharing nothing with ir/semantics.h. */
#include <math.h>

#include "harness.h"

static uint32_t to_int(float whole)
{
    return whole >= -0x1p31f && whole < 0x1p31f ? (uint32_t)(int32_t)whole : 0x80000000;
}

static float from_half(uint32_t half)
{
    int exponent = half >> 10 & 31, mantissa = half & 1023;
    float size = exponent == 0    ? ldexpf(mantissa, -24)
                 : exponent != 31 ? ldexpf(1024 + mantissa, exponent - 25)
                 : mantissa       ? NAN
                                  : INFINITY;
    return half & 0x8000 ? -size : size;
}

static uint32_t to_half(float value)
{
    uint32_t sign = signbit(value) ? 0x8000 : 0;
    if (isnan(value))
        return sign | 0x7e00 | (float_to_bits(value) >> 13 & 1023);
    if (fabsf(value) >= 65520)
        return sign | 0x7c00;
    int exponent = fabsf(value) < 0x1p-14f ? -14 : ilogbf(value);
    return sign | ((exponent + 14) * 1024 + (uint32_t)rintf(ldexpf(fabsf(value), 10 - exponent)));
}

static float on_floats(enum ir_opcode opcode, float a, float b, float c)
{
    /* clang-format off */
    switch (opcode) {
    case OP_fadd: return a + b;
    case OP_fsub: return a - b;
    case OP_fmul: return a * b;
    case OP_fdiv: return a / b;
    case OP_fsqrt: return sqrtf(a);
    case OP_ffma: return fmaf(a, b, c);
    case OP_fmin: return a < b ? a : b;
    case OP_fmax: return a > b ? a : b;
    case OP_fabs: return fabsf(a);
    case OP_fneg: return -a;
    case OP_ffloor: return floorf(a);
    case OP_fceil: return ceilf(a);
    case OP_ftrunc: return truncf(a);
    default: return rintf(a);
    }
    /* clang-format on */
}

static uint32_t on_halves(enum ir_opcode opcode, uint16_t a, uint16_t b, unsigned count)
{
    /* clang-format off */
    switch (opcode) {
    case OP_add16: return a + b;
    case OP_sub16: return a - b;
    case OP_mul16: return (uint32_t)a * b;
    case OP_mulhi_u16: return (uint32_t)a * b / 65536;
    case OP_mulhrs16: return ((int16_t)a * (int16_t)b + 0x4000) >> 15;
    case OP_min_u16: return MIN(a, b);
    case OP_shl16: return (uint32_t)a << count;
    case OP_shr16: return a >> count;
    default: fail_msg("%s has no reference", ir_opcodes[opcode].name); return 0;
    }
    /* clang-format on */
}

static uint32_t on_bytes(enum ir_opcode opcode, uint32_t a, uint32_t b)
{
    uint8_t x[4] = {a, a >> 8, a >> 16, a >> 24}, y[4] = {b, b >> 8, b >> 16, b >> 24};
    uint32_t result = 0;
    for (int i = 3; i >= 0; i--)
        result = result << 8 | (opcode == OP_addsat_u8   ? MIN(x[i] + y[i], 255)
                                : opcode == OP_subsat_u8 ? MAX(x[i] - y[i], 0)
                                : y[i] == 0x80           ? 0
                                                         : x[y[i]]);
    return result;
}

static uint32_t on_words(enum ir_opcode opcode, uint32_t a, uint32_t b, uint32_t c)
{
    float x = float_from_bits(a), y = float_from_bits(b);
    int64_t i = (int32_t)a, j = (int32_t)b;
    if (opcode <= OP_fround)
        return float_to_bits(on_floats(opcode, x, y, float_from_bits(c)));

    /* clang-format off */
    switch (opcode) {
    case OP_i2f: return float_to_bits((float)i);
    case OP_f2i: return to_int(truncf(x));
    case OP_f2i_round: return to_int(rintf(x));
    case OP_half2f: return float_to_bits(from_half(a));
    case OP_f2half: return to_half(x);
    case OP_iadd: return i + j;
    case OP_isub: return i - j;
    case OP_imul: return i * j;
    case OP_idiv: return j ? i / j : INT32_MIN;
    case OP_iabs: return i < 0 ? -i : i;
    case OP_imin: return MIN(i, j);
    case OP_imax: return MAX(i, j);
    case OP_umin: return MIN(a, b);
    case OP_umax: return MAX(a, b);
    case OP_and: case OP_mand: return a & b;
    case OP_or: case OP_mor: return a | b;
    case OP_xor: case OP_mxor: return a ^ b;
    case OP_shl: return b > 31 ? 0 : a << b;
    case OP_shr: return b > 31 ? 0 : a >> b;
    case OP_sar: return i >> MIN(b, 32);
    case OP_madd16: return (int64_t)(int16_t)a * (int16_t)b + (i >> 16) * (j >> 16);
    case OP_addsat_u8: case OP_subsat_u8: case OP_bytes: return on_bytes(opcode, a, b);
    case OP_feq: return -(x == y);
    case OP_fne: return -(x != y);
    case OP_flt: return -(x < y);
    case OP_fle: return -(x <= y);
    case OP_ieq: return -(a == b);
    case OP_ine: return -(a != b);
    case OP_ilt: return -(i < j);
    case OP_ile: return -(i <= j);
    case OP_ult: return -(a < b);
    case OP_ule: return -(a <= b);
    case OP_mnot: return ~a;
    case OP_select: return a ? b : c;
    default: return (on_halves(opcode, a, b, b) & 0xffff) | on_halves(opcode, a >> 16, b >> 16, b) << 16;
    }
    /* clang-format on */
}

void reference_run(enum ir_opcode opcode, uint32_t *result, const uint32_t *a, const uint32_t *b,
                   const uint32_t *c)
{
    for (int lane = 0; lane < IR_LANES; lane++) {
        int x = lane % 4, y = lane / 4;
        if (opcode == OP_quad_left || opcode == OP_quad_right)
            result[lane] = a[4 * y + x / 2 * 2 + (opcode == OP_quad_right)];
        else if (opcode == OP_quad_lower || opcode == OP_quad_upper)
            result[lane] = a[4 * (y / 2 * 2 + (opcode == OP_quad_upper)) + x];
        else
            result[lane] = on_words(opcode, a[lane], b[lane], c[lane]);
    }
}

bool reference_is_float(enum ir_opcode opcode)
{
    return opcode <= OP_fround || opcode == OP_half2f;
}
