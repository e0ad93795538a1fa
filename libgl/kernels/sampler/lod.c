/* Cube map faces and the level of detail (OpenGL 2.1, sections 3.8.6 and 3.8.8). */
#include "kernels/sampler/lookup.h"

struct cube_face {
    ir_value x_major, z_major; /* masks; z wins */
    ir_value sign;             /* the sign bit of the major coordinate */
};

static ir_value major_component(struct ir_builder *b, const struct cube_face *face, const ir_value v[3])
{
    return ir_select(b, face->z_major, v[2], ir_select(b, face->x_major, v[0], v[1]));
}

/* Table 3.19: sc, tc and the major coordinate, the last with the face's sign taken off. */
static void orient_to_face(struct ir_builder *b, const struct cube_face *face, const ir_value v[3],
                           ir_value oriented[3])
{
    ir_value signed_x = ir_xor(b, v[0], face->sign), signed_z = ir_xor(b, v[2], face->sign);
    ir_value sideways = ir_mor(b, face->x_major, face->z_major);
    oriented[0] =
        ir_select(b, face->z_major, signed_x, ir_select(b, face->x_major, ir_fneg(b, signed_z), v[0]));
    oriented[1] = ir_select(b, sideways, ir_fneg(b, v[1]), signed_z);
    oriented[2] = ir_xor(b, major_component(b, face, v), face->sign);
}

void lookup_project_cube(struct lookup *lookup, struct gradients *gradients)
{
    struct ir_builder *b = lookup->b;
    ir_value x = ir_fabs(b, lookup->coords[0]), y = ir_fabs(b, lookup->coords[1]);
    struct cube_face face = {.x_major = ir_flt(b, y, x),
                             .z_major = ir_fle(b, ir_fmax(b, x, y), ir_fabs(b, lookup->coords[2]))};
    face.sign = ir_and(b, major_component(b, &face, lookup->coords), ir_int(b, BIT(31)));
    ir_value positive_faces[3] = {ir_int(b, 0), ir_int(b, 2), ir_int(b, 4)};
    lookup->slice = ir_or(b, major_component(b, &face, positive_faces), ir_shr(b, face.sign, ir_int(b, 31)));

    ir_value position[3], half = ir_float(b, 0.5f);
    orient_to_face(b, &face, lookup->coords, position);
    ir_value scale = ir_fdiv(b, half, position[2]);
    for (unsigned axis = 0; axis < 2; axis++)
        lookup->coords[axis] = ir_ffma(b, position[axis], scale, half);

    /* The quotient rule holds for each lane on its own, so a quad may straddle faces. */
    for (unsigned direction = 0; direction < 2; direction++) {
        ir_value change[3];
        orient_to_face(b, &face, gradients->along[direction], change);
        for (unsigned axis = 0; axis < 2; axis++) {
            ir_value slope = ir_ffma(b, lookup->coords[axis], ir_float(b, -2), ir_float(b, 1));
            gradients->along[direction][axis] = ir_fmul(b, ir_ffma(b, slope, change[2], change[axis]), scale);
        }
    }
}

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
