/* A fragment's 0.32 depth word (docs/pixels.md, rules 12 to 14). */
#include "kernels/fragment.h"

static const struct format_info *depth_format(const struct fragment_builder *f)
{
    return &format_table[f->key->target.depth_format ? f->key->target.depth_format : FORMAT_DEPTH32];
}

/* The word is known only modulo 2^32. The estimate tells whether the true value lies below or above that. */
static ir_value clamp_word(struct ir_builder *b, ir_value word, ir_value x, ir_value y)
{
    ir_variable result = ir_variable_create(b, word);
    ir_value clamps = primitive_is(b, PRIMITIVE_CLAMPS_DEPTH);

    ir_if_any(b, clamps);
    ir_value low = ir_load_record(b, RECORD(depth_low)), high = ir_load_record(b, RECORD(depth_high));
    ir_value wraps = ir_fsub(b, plane_at(b, RECORD(depth_estimate), x, y), build_u2f(b, word));
    ir_value clamped = ir_umin(b, ir_umax(b, word, low), high);
    clamped = ir_select(b, ir_flt(b, wraps, ir_float(b, -0x1p31f)), low, clamped);
    ir_set(b, result, ir_select(b, ir_flt(b, ir_float(b, 0x1p31f), wraps), high, clamped));
    ir_end_if(b);
    return ir_get(b, result);
}

static ir_value plane_steps(struct fragment_builder *f, unsigned sample, unsigned axis)
{
    struct ir_builder *b = f->base.b;
    ir_value pixels = axis ? f->y : f->x;
    ir_value center = ir_shl(b, pixels, ir_int(b, target_pattern(f->key)->step_shift));
    return sample == PIXEL_CENTER ? center
                                  : ir_iadd(b, center, sample_steps(f, sample_number(f, sample), axis));
}

static ir_value whole_part(struct fragment_builder *f, unsigned sample)
{
    struct ir_builder *b = f->base.b;
    ir_value word = ir_load_record(b, RECORD(depth_whole.at));
    ir_value slopes[2] = {ir_load_record(b, RECORD(depth_whole.dx)),
                          ir_load_record(b, RECORD(depth_whole.dy))};

    /* The sample's own share is the same in every block, and the centre's for every sample. */
    if (sample != PIXEL_CENTER && multisampling(f->key))
        for (unsigned axis = 0; axis < 2; axis++)
            word =
                ir_iadd(b, word, ir_imul(b, slopes[axis], sample_steps(f, sample_number(f, sample), axis)));
    return ir_iadd(b, word,
                   ir_iadd(b, ir_imul(b, slopes[0], plane_steps(f, PIXEL_CENTER, 0)),
                           ir_imul(b, slopes[1], plane_steps(f, PIXEL_CENTER, 1))));
}

ir_value depth_word(struct fragment_builder *f, unsigned sample)
{
    struct ir_builder *b = f->base.b;
    if (f->key->pixels.depth)
        return pixel_source_depth(f);

    ir_value x = ir_i2f(b, plane_steps(f, sample, 0)), y = ir_i2f(b, plane_steps(f, sample, 1));
    if (depth_format(f)->type == CHANNEL_FLOAT) {
        ir_value depth = plane_at(b, RECORD(float_depth.plane), x, y);
        depth = ir_fadd(b, depth, ir_load_record(b, RECORD(float_depth.offset)));
        depth = ir_fmax(b, depth, ir_load_record(b, RECORD(float_depth.low)));
        return ir_fmin(b, depth, ir_load_record(b, RECORD(float_depth.high)));
    }
    ir_value carry = ir_f2i(b, ir_ffloor(b, plane_at(b, RECORD(depth_fraction), x, y)));
    ir_value word = clamp_word(b, ir_iadd(b, whole_part(f, sample), carry), x, y);
    return ir_and(b, word, ir_int(b, UINT32_MAX << depth_format(f)->channels[0].shift));
}

ir_value depth_as_float(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value word = depth_word(f, f->key->coverage.per_sample ? 0 : PIXEL_CENTER);
    if (depth_format(f)->type == CHANNEL_FLOAT)
        return word;
    return ir_fdiv(b, build_u2f(b, word), ir_float(b, (float)depth_format(f)->depth_scale));
}

/* For a whole number from 0 to 2^32, modulo 2^32. */
static ir_value whole_to_word(struct ir_builder *b, ir_value whole)
{
    ir_value high = ir_ffloor(b, build_scale(b, whole, 0x1p-16f));
    ir_value low = ir_ffma(b, high, ir_float(b, -0x1p16f), whole);
    return ir_iadd(b, ir_shl(b, ir_f2i(b, high), ir_int(b, 16)), ir_f2i(b, low));
}

/*
 * The scale is a difference of two powers of two, so the product is a difference of two exact floats. Their
 * whole parts are subtracted as integers, and comparing their fractions rounds the result, halves upward.
 */
static ir_value depth_to_word(struct ir_builder *b, ir_value depth, const struct format_info *format)
{
    if (format->type == CHANNEL_FLOAT)
        return ir_and(b, depth, ir_int(b, INT32_MAX)); /* a negative zero would sort last */

    unsigned shift = format->channels[0].shift;
    ir_value large = build_scale(b, depth, (float)(1ull << (32 - shift)));
    ir_value small = build_scale(b, depth, (float)(-format->depth_scale >> shift));
    ir_value steps = ir_isub(b, whole_to_word(b, ir_ffloor(b, large)), ir_f2i(b, small));

    ir_value half = ir_float(b, 0.5f), one = ir_int(b, 1);
    ir_value added = build_fract(b, large), taken = build_fract(b, small);
    steps = ir_select(b, ir_fle(b, taken, ir_fsub(b, added, half)), ir_iadd(b, steps, one), steps);
    steps = ir_select(b, ir_flt(b, added, ir_fsub(b, taken, half)), ir_isub(b, steps, one), steps);
    return ir_shl(b, steps, ir_int(b, shift));
}

void shader_write_depth(struct shader_builder *s, ir_value depth)
{
    struct fragment_builder *f = fragment_builder(s);
    struct ir_builder *b = s->b;

    /* As on llvmpipe, a NaN lies at the far end, where it hides nothing. */
    depth = ir_fmin(b, depth, ir_float(b, 1));
    if (f->key->shading.depth_clamp) {
        ir_value viewport = f->key->shading.depth_clamp == DEPTH_CLAMP_OWN_VIEWPORT
                                ? shader_varying_as(s, VARYING_VIEWPORT, INTERPOLATION_FLAT)
                                : ir_int(b, 0);
        const struct ir_uniform lows = UNIFORM(BANK_DEPTH_RANGE, struct depth_range_uniforms, lows),
                                highs = UNIFORM(BANK_DEPTH_RANGE, struct depth_range_uniforms, highs);
        depth = build_clamp(b, depth, ir_load_table(b, lows, MAX_VIEWPORTS, viewport),
                            ir_load_table(b, highs, MAX_VIEWPORTS, viewport));
    }
    f->shader_depth = depth_to_word(b, build_saturate(b, depth), depth_format(f));
}
