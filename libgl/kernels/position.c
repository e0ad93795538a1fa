/*
 * Far from the eye, a float z agrees with w in nearly all its bits, and depth lies in their difference. The
 * IR follows the rounding errors of both through whatever computes them, so no spelling is a special case.
 */
#include "kernels/position.h"

#include <math.h>

#include "base/settings.h"
#include "kernels/uniforms.h"

/* The elements of the rows for z and w, in a matrix that is stored column by column. */
enum { DEPTH_ELEMENTS = 0xcccc };

static ir_value mvp_element(struct ir_builder *b, unsigned index)
{
    return ir_load_uniform(b, uniform_word(UNIFORM(BANK_MVP, struct mvp_uniforms, matrix), index));
}

static ir_value mvp_error(struct ir_builder *b, unsigned index)
{
    return ir_load_uniform(b, uniform_word(UNIFORM(BANK_MVP, struct mvp_uniforms, errors), index));
}

/* The modelview-projection matrix was rounded before the kernel saw it. */
static ir_value error_of_state(void *builder, ir_value uniform, ir_value error)
{
    FOR_EACH_BIT(i, DEPTH_ELEMENTS) {
        if (uniform == mvp_element(builder, i))
            return mvp_error(builder, i);
    }
    return error;
}

/* A program may also hand its shader a copy of that matrix, which has to give the same depth. */
static ir_value error_of_state_or_copy(void *builder, ir_value uniform, ir_value error)
{
    ir_value of_state = error_of_state(builder, uniform, IR_NONE);
    if (of_state)
        return of_state;
    FOR_EACH_BIT(i, DEPTH_ELEMENTS) {
        ir_value is_copy = ir_feq(builder, uniform, mvp_element(builder, i));
        error = ir_select(builder, is_copy, mvp_error(builder, i), error);
    }
    return error;
}

static bool has_extra_precision(void)
{
    return settings_get()->pixel_map != PIXEL_MAP_MESA;
}

void position_begin(struct ir_builder *b, bool has_projection)
{
    /* A product that a shader writes out has two roundings, so dot() and matrices must have them too. */
    ir_round_products(b);
    if (has_extra_precision())
        ir_follow_errors(b, has_projection ? error_of_state_or_copy : error_of_state, b);
}

ir_value position_gap(struct ir_builder *b, struct ir_vector position)
{
    ir_value z = position.c[2], w = position.c[3], none = ir_float(b, NAN);
    if (!has_extra_precision())
        return none;
    ir_value z_error = ir_rounding_error(b, z), w_error = ir_rounding_error(b, w);
    ir_value difference = ir_fsub(b, w, z), gap = ir_fadd(b, difference, ir_fsub(b, w_error, z_error));
    /* Without perspective nothing cancels, and programs expect the depth that floats give, as in a clear. */
    return ir_select(b, ir_feq(b, w, ir_float(b, 1)), none, gap);
}

void position_inherit_gap(struct ir_builder *b, struct ir_vector position, ir_value gap)
{
    ir_value z_error = ir_fsub(b, ir_fsub(b, position.c[3], position.c[2]), gap);
    ir_inherit_error(b, position.c[2], ir_select(b, ir_feq(b, gap, gap), z_error, ir_float(b, 0)));
}
