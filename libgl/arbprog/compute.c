/*
 * This file builds what each arithmetic instruction computes (ARB_vertex_program, section 2.14.5;
 * ARB_fragment_program, section 3.11.5).
 */
#include "arbprog/program.h"

/* Unlike GLSL, which leaves it open, OpenGL 2.1 (section 2.1.1) defines 0^0 as 1. */
static ir_value power(struct ir_builder *b, ir_value x, ir_value y)
{
    return ir_select(b, ir_feq(b, y, ir_float(b, 0)), ir_float(b, 1), build_pow(b, x, y));
}

static struct ir_vector lighting_coefficients(struct ir_builder *b, struct ir_vector x)
{
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1);
    ir_value exponent = build_clamp(b, x.c[3], ir_float(b, -128), ir_float(b, 128));
    ir_value specular = power(b, ir_fmax(b, x.c[1], zero), exponent);
    return (struct ir_vector){
        {one, ir_fmax(b, x.c[0], zero), ir_select(b, ir_flt(b, zero, x.c[0]), specular, zero), one}};
}

/* The whole and fractional parts come straight from the float's fields, and so are exact. */
static struct ir_vector logarithm_parts(struct ir_builder *b, ir_value x)
{
    ir_value magnitude = ir_fabs(b, x), one = ir_float(b, 1);
    ir_value exponent = ir_isub(b, ir_shr(b, magnitude, ir_int(b, 23)), ir_int(b, 127));
    ir_value mantissa = ir_or(b, ir_and(b, ir_expose_bits(b, x), ir_int(b, BIT(23) - 1)), one);
    return (struct ir_vector){{ir_i2f(b, exponent), mantissa, build_log2(b, magnitude), one}};
}

static struct ir_vector cross_product(struct ir_builder *b, struct ir_vector x, struct ir_vector y)
{
    struct ir_vector result = vector_constant(b, 0, 0, 0, 1);
    for (unsigned i = 0; i < 3; i++) {
        unsigned j = (i + 1) % 3, k = (i + 2) % 3;
        result.c[i] = ir_fsub(b, ir_fmul(b, x.c[j], y.c[k]), ir_fmul(b, x.c[k], y.c[j]));
    }
    return result;
}

static ir_value compute_component(struct ir_builder *b, enum opcode opcode, ir_value x, ir_value y,
                                  ir_value z)
{
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1);

    switch (opcode) {
    case OPCODE_ABS:
        return ir_fabs(b, x);
    case OPCODE_ADD:
        return ir_fadd(b, x, y);
    case OPCODE_ARL:
        return ir_f2i(b, ir_ffloor(b, x));
    case OPCODE_CMP:
        return ir_select(b, ir_flt(b, x, zero), y, z);
    case OPCODE_COS:
        return build_cos(b, x);
    case OPCODE_EX2:
        return build_exp2(b, x);
    case OPCODE_FLR:
        return ir_ffloor(b, x);
    case OPCODE_FRC:
        return build_fract(b, x);
    case OPCODE_LG2:
        return build_log2(b, x);
    case OPCODE_LRP:
        return ir_ffma(b, x, y, ir_fmul(b, ir_fsub(b, one, x), z));
    case OPCODE_MAD:
        return ir_ffma(b, x, y, z);
    case OPCODE_MAX:
        return build_maximum(b, x, y);
    case OPCODE_MIN:
        return build_minimum(b, x, y);
    case OPCODE_MUL:
        return ir_fmul(b, x, y);
    case OPCODE_POW:
        return power(b, x, y);
    case OPCODE_RCP:
        return build_reciprocal(b, x);
    case OPCODE_RSQ:
        return build_rsqrt(b, ir_fabs(b, x));
    case OPCODE_SGE:
        return ir_select(b, ir_fle(b, y, x), one, zero);
    case OPCODE_SIN:
        return build_sin(b, x);
    case OPCODE_SLT:
        return ir_select(b, ir_flt(b, x, y), one, zero);
    case OPCODE_SUB:
        return ir_fsub(b, x, y);
    default:
        return x;
    }
}

struct ir_vector arb_compute(struct ir_builder *b, enum opcode opcode, const struct ir_vector sources[3])
{
    struct ir_vector x = sources[0], y = sources[1];
    ir_value one = ir_float(b, 1);

    switch (opcode) {
    case OPCODE_DP3:
        return vector_splat(vector_dot(b, x, y, 3));
    case OPCODE_DP4:
        return vector_splat(vector_dot(b, x, y, 4));
    case OPCODE_DPH:
        x.c[3] = one;
        return vector_splat(vector_dot(b, x, y, 4));
    case OPCODE_DST:
        return (struct ir_vector){{one, ir_fmul(b, x.c[1], y.c[1]), x.c[2], y.c[3]}};
    case OPCODE_EXP:
        return (struct ir_vector){
            {build_exp2(b, ir_ffloor(b, x.c[0])), build_fract(b, x.c[0]), build_exp2(b, x.c[0]), one}};
    case OPCODE_LIT:
        return lighting_coefficients(b, x);
    case OPCODE_LOG:
        return logarithm_parts(b, x.c[0]);
    case OPCODE_SCS:
        return (struct ir_vector){{build_cos(b, x.c[0]), build_sin(b, x.c[0]), ir_float(b, 0), one}};
    case OPCODE_XPD:
        return cross_product(b, x, y);
    default:
        if (arb_opcodes[opcode].traits & SCALAR_SOURCES)
            return vector_splat(compute_component(b, opcode, x.c[0], y.c[0], IR_NONE));
        for (unsigned i = 0; i < 4; i++)
            x.c[i] = compute_component(b, opcode, x.c[i], y.c[i], sources[2].c[i]);
        return x;
    }
}
