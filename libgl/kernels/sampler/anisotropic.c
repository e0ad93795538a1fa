/* Filtering along a pixel's footprint. */
#include <float.h>

#include "kernels/sampler/lookup.h"

/* An even number, about one for each texel along the footprint; or one alone under clear magnification. */
static ir_value count_probes(const struct lookup *lookup, ir_value level, const struct footprint *footprint)
{
    struct ir_builder *b = lookup->b;
    ir_value level_scale = ir_isub(b, ir_float(b, 1), ir_shl(b, level, ir_int(b, FLT_MANT_DIG - 1)));
    ir_value texels = build_clamp(b, ir_fmul(b, footprint->length, level_scale), ir_float(b, 0),
                                  LOOKUP_LOAD(lookup, max_anisotropy));
    ir_value pairs = ir_fceil(b, ir_ffma(b, texels, ir_float(b, 0.5f), ir_float(b, -0.25f)));
    return ir_fmax(b, ir_fadd(b, pairs, pairs), ir_float(b, 1));
}

/*
 * EXT_texture_filter_anisotropic leaves the scheme open. llvmpipe weighs the texels of the finer level with a
 * Gaussian (Heckbert's elliptical weighted average). Bilinear probes that zigzag along the footprint with the
 * same variance come close to that. The filter's width follows the footprint and not the level, so there is
 * no need to blend two levels.
 */
struct texel lookup_anisotropic(const struct lookup *lookup, ir_value lod, const struct footprint *footprint)
{
    const float deviation = 0.415f; /* in pixels, of exp(-2 r^2) cut off at r = 1 */
    struct ir_builder *b = lookup->b;
    ir_value one = ir_float(b, 1);
    ir_value level =
        lookup->key->mipmap == MIPMAP_NONE ? ir_int(b, 0) : ir_f2i(b, lookup_clamp_to_levels(lookup, lod));
    ir_value count = count_probes(lookup, level, footprint), lone = ir_feq(b, count, one);
    /* n points that lie two apart have a variance of (n^2 - 1) / 3. */
    ir_value half_step = ir_fsqrt(
        b, ir_fdiv(b, ir_float(b, 3 * deviation * deviation), ir_ffma(b, count, count, ir_float(b, -1))));
    struct texel_variable sum = texel_variable_create(lookup, texel_zero(lookup));
    ir_variable position = ir_variable_create(b, ir_fsub(b, one, count));
    ir_variable side = ir_variable_create(b, ir_float(b, deviation));

    ir_loop(b);
    struct lookup moved = *lookup;
    ir_value half_steps = ir_get(b, position), across = ir_get(b, side);
    moved.mask = ir_mand(b, lookup->mask, ir_flt(b, half_steps, count));
    ir_break_if_none(b, moved.mask);
    ir_value along = ir_fmul(b, half_steps, half_step);
    for (unsigned axis = 0; axis < 2; axis++) {
        ir_value centre = lookup->coords[axis], aside = ir_ffma(b, footprint->minor[axis], across, centre);
        moved.coords[axis] = ir_select(b, lone, centre, ir_ffma(b, footprint->major[axis], along, aside));
    }
    struct texel texel = lookup_level(&moved, level, true), before = texel_get(lookup, sum);
    texel_set(lookup, sum, texel_select(lookup, moved.mask, texel_add(lookup, before, texel), before));

    ir_set(b, position, ir_fadd(b, half_steps, ir_float(b, 2)));
    ir_set(b, side, ir_fneg(b, across));
    ir_end_loop(b);

    return texel_scale(lookup, texel_get(lookup, sum), build_reciprocal(b, count));
}
