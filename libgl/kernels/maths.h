/*
 * Arithmetic as IR. The transcendentals use only exactly rounded operations, so they give the same bits
 * everywhere. They are within a few units in the last place; exp and pow lose more as their results grow.
 */
#pragma once

#include "format/format.h"
#include "ir/ir.h"

struct ir_vector {
    ir_value c[4];
};

/* As on GPUs, a NaN gives way to the other operand. */
ir_value build_minimum(struct ir_builder *b, ir_value x, ir_value y);
ir_value build_maximum(struct ir_builder *b, ir_value x, ir_value y);
/* These give the lower bound for a NaN. */
ir_value build_clamp(struct ir_builder *b, ir_value x, ir_value low, ir_value high);
ir_value build_saturate(struct ir_builder *b, ir_value x);

ir_value build_scale(struct ir_builder *b, ir_value x, float factor);
ir_value build_lerp(struct ir_builder *b, ir_value from, ir_value to, ir_value t);
ir_value build_fract(struct ir_builder *b, ir_value x);
ir_value build_reciprocal(struct ir_builder *b, ir_value x);
ir_value build_rsqrt(struct ir_builder *b, ir_value x);
ir_value build_u2f(struct ir_builder *b, ir_value word); /* of an unsigned integer */
ir_value build_f2u(struct ir_builder *b, ir_value x);    /* toward zero, up to UINT32_MAX */
/* The integer in the low `bits` of a word. */
ir_value build_extend(struct ir_builder *b, ir_value word, unsigned bits, bool is_signed);
/* The lowest power comes first. */
ir_value build_polynomial(struct ir_builder *b, ir_value x, const float *coefficients, size_t count);
#define BUILD_POLYNOMIAL(b, x, array) build_polynomial(b, x, array, ARRAY_SIZE(array))

/* Exact for whole powers of two. */
ir_value build_exp2(struct ir_builder *b, ir_value x);
ir_value build_log2(struct ir_builder *b, ir_value x);
ir_value build_exp(struct ir_builder *b, ir_value x);
ir_value build_log(struct ir_builder *b, ir_value x);
/* As on llvmpipe, a negative x gives NaN, and a zero or NaN gives 0. docs/shaders.md has the exceptions. */
ir_value build_pow(struct ir_builder *b, ir_value x, ir_value y);

/* Quicker, for results that are colours: within 2^-14 up to 1. The power takes y >= 0, and 0 for x < 0. */
ir_value build_exp2_color(struct ir_builder *b, ir_value x);
ir_value build_pow_color(struct ir_builder *b, ir_value x, ir_value y);

ir_value build_sin(struct ir_builder *b, ir_value x);
ir_value build_cos(struct ir_builder *b, ir_value x);
ir_value build_tan(struct ir_builder *b, ir_value x);
/* These two give NaN outside [-1, 1], but for a margin of rounding. */
ir_value build_asin(struct ir_builder *b, ir_value x);
ir_value build_acos(struct ir_builder *b, ir_value x);
/* As on llvmpipe, these give 0 for a NaN, and 3 pi / 4 for two zeros that are not constants. */
ir_value build_atan(struct ir_builder *b, ir_value x);
ir_value build_atan2(struct ir_builder *b, ir_value y, ir_value x);

/* Differences within the lane's 2x2 quad. */
ir_value build_ddx(struct ir_builder *b, ir_value x);
ir_value build_ddy(struct ir_builder *b, ir_value x);

struct ir_vector vector_splat(ir_value x);
struct ir_vector vector_constant(struct ir_builder *b, float x, float y, float z, float w);
/* Reads `count` words. The other components are those of (0, 0, 0, 1). */
struct ir_vector vector_load(struct ir_builder *b, struct ir_uniform first, unsigned count);
struct ir_vector vector_load_row(struct ir_builder *b, struct ir_uniform matrix, unsigned row);
/* Applies an operation such as ir_fadd to each component. Those that go unused cost nothing. */
typedef ir_value (*ir_binary)(struct ir_builder *b, ir_value x, ir_value y);
struct ir_vector vector_map(struct ir_builder *b, ir_binary operation, struct ir_vector x,
                            struct ir_vector y);
struct ir_vector vector_scale(struct ir_builder *b, struct ir_vector x, ir_value factor);
struct ir_vector vector_add_scaled(struct ir_builder *b, struct ir_vector sum, struct ir_vector x,
                                   ir_value factor);
struct ir_vector vector_saturate(struct ir_builder *b, struct ir_vector x);
ir_value vector_dot(struct ir_builder *b, struct ir_vector x, struct ir_vector y, unsigned count);
/* Of the first three components. A zero vector stays zero. */
struct ir_vector vector_normalize(struct ir_builder *b, struct ir_vector x);
/* A 4x4 matrix of uniforms, stored column by column, times x. */
struct ir_vector vector_transform(struct ir_builder *b, struct ir_uniform matrix, struct ir_vector x);

/*
 * A pixel is format_words() words of a colour format, and any bits beyond it are ignored. The channels of a
 * format of integers stay integers. Absent channels unpack as the floats (0, 0, 0, 1).
 */
struct ir_vector build_unpack(struct ir_builder *b, enum format format, const ir_value *words);
/* Clamps and rounds as the format needs. */
void build_pack(struct ir_builder *b, enum format format, struct ir_vector color, ir_value *words);
/* `swizzle` holds four of enum swizzle. */
struct ir_vector build_swizzle(struct ir_builder *b, struct ir_vector color, const uint8_t swizzle[4]);

/* For one channel in [0, 1]. Each undoes the other on 8-bit values. */
ir_value build_srgb_to_linear(struct ir_builder *b, ir_value x);
ir_value build_linear_to_srgb(struct ir_builder *b, ir_value x);
