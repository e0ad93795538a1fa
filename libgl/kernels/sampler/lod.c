/* The level of detail (OpenGL 2.1, section 3.8.8). */
#include "kernels/sampler/lookup.h"

static ir_value to_texels(const struct lookup *lookup, unsigned axis, ir_value distance)
{
    if (lookup->key->target == SAMPLER_RECTANGLE)
        return distance;
    return ir_fmul(lookup->b, distance, ir_i2f(lookup->b, LOOKUP_LOAD(lookup, size[axis])));
}

static ir_value squared_length(const struct lookup *lookup, const ir_value gradient[3])
{
    ir_value sum = IR_NONE;
    for (unsigned axis = 0; axis < lookup->axes; axis++) {
        ir_value step = to_texels(lookup, axis, gradient[axis]);
        sum = sum ? ir_ffma(lookup->b, step, step, sum) : ir_fmul(lookup->b, step, step);
    }
    return sum;
}

/*
 * log2(sqrt(x)), since a float's bits are its logarithm drawn with straight lines. It is exact at every half
 * level and within 0.044 between. A NaN gives a number far outside the levels.
 */
static ir_value half_log2(struct ir_builder *b, ir_value x)
{
    return build_scale(b, ir_i2f(b, ir_isub(b, ir_fabs(b, x), ir_float(b, 1))), 0x1p-24f);
}

ir_value lookup_isotropic_lod(const struct lookup *lookup, const struct gradients *gradients)
{
    struct ir_builder *b = lookup->b;
    return half_log2(b, ir_fmax(b, squared_length(lookup, gradients->along[0]),
                                squared_length(lookup, gradients->along[1])));
}

/* The level of the shorter gradient, unless the longer would then span more texels than is allowed. */
ir_value lookup_anisotropic_lod(const struct lookup *lookup, const struct gradients *gradients,
                                struct footprint *footprint)
{
    struct ir_builder *b = lookup->b;
    ir_value x = squared_length(lookup, gradients->along[0]), y = squared_length(lookup, gradients->along[1]);
    ir_value major = ir_fmax(b, x, y), x_is_major = ir_flt(b, y, x);
    footprint->length = ir_fsqrt(b, major);
    for (unsigned axis = 0; axis < 2; axis++) {
        footprint->major[axis] =
            ir_select(b, x_is_major, gradients->along[0][axis], gradients->along[1][axis]);
        footprint->minor[axis] =
            ir_select(b, x_is_major, gradients->along[1][axis], gradients->along[0][axis]);
    }

    ir_value limit = LOOKUP_LOAD(lookup, max_anisotropy);
    return half_log2(b, ir_fmax(b, ir_fmin(b, x, y), ir_fdiv(b, major, ir_fmul(b, limit, limit))));
}

ir_value lookup_clamp_to_levels(const struct lookup *lookup, ir_value lod)
{
    struct ir_builder *b = lookup->b;
    return build_clamp(b, lod, ir_float(b, 0), ir_i2f(b, LOOKUP_LOAD(lookup, last_level)));
}
