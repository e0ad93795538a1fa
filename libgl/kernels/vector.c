/* Arithmetic on vectors of four values. */
#include "kernels/maths.h"

#include <float.h>

#include "kernels/uniforms.h"

struct ir_vector vector_splat(ir_value x)
{
    return (struct ir_vector){{x, x, x, x}};
}

struct ir_vector vector_constant(struct ir_builder *b, float x, float y, float z, float w)
{
    return (struct ir_vector){{ir_float(b, x), ir_float(b, y), ir_float(b, z), ir_float(b, w)}};
}

struct ir_vector vector_load(struct ir_builder *b, struct ir_uniform first, unsigned count)
{
    struct ir_vector result = vector_constant(b, 0, 0, 0, 1);
    for (unsigned i = 0; i < count; i++)
        result.c[i] = ir_load_uniform(b, uniform_word(first, i));
    return result;
}

struct ir_vector vector_load_row(struct ir_builder *b, struct ir_uniform matrix, unsigned row)
{
    struct ir_vector result;
    for (unsigned column = 0; column < 4; column++)
        result.c[column] = ir_load_uniform(b, uniform_word(matrix, column * 4 + row));
    return result;
}

struct ir_vector vector_map(struct ir_builder *b, ir_binary operation, struct ir_vector x, struct ir_vector y)
{
    for (unsigned i = 0; i < 4; i++)
        x.c[i] = operation(b, x.c[i], y.c[i]);
    return x;
}

struct ir_vector vector_scale(struct ir_builder *b, struct ir_vector x, ir_value factor)
{
    return vector_map(b, ir_fmul, x, vector_splat(factor));
}

struct ir_vector vector_add_scaled(struct ir_builder *b, struct ir_vector sum, struct ir_vector x,
                                   ir_value factor)
{
    for (unsigned i = 0; i < 4; i++)
        sum.c[i] = ir_ffma(b, x.c[i], factor, sum.c[i]);
    return sum;
}

struct ir_vector vector_saturate(struct ir_builder *b, struct ir_vector x)
{
    for (unsigned i = 0; i < 4; i++)
        x.c[i] = build_saturate(b, x.c[i]);
    return x;
}

/* From the first component on, as a shader would write the sum out. */
ir_value vector_dot(struct ir_builder *b, struct ir_vector x, struct ir_vector y, unsigned count)
{
    ir_value sum = ir_fmul(b, x.c[0], y.c[0]);
    for (unsigned i = 1; i < count; i++)
        sum = ir_fmad(b, x.c[i], y.c[i], sum);
    return sum;
}

struct ir_vector vector_normalize(struct ir_builder *b, struct ir_vector x)
{
    return vector_scale(b, x, build_rsqrt(b, ir_fmax(b, vector_dot(b, x, x, 3), ir_float(b, FLT_MIN))));
}

struct ir_vector vector_transform(struct ir_builder *b, struct ir_uniform matrix, struct ir_vector x)
{
    struct ir_vector result;
    for (unsigned row = 0; row < 4; row++)
        result.c[row] = vector_dot(b, vector_load_row(b, matrix, row), x, 4);
    return result;
}
