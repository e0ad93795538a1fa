/* Stipple, antialiasing, the multisample operations and the alpha test (OpenGL 2.1, chapter 3 and 4.1). */
#include "kernels/fragment.h"

void coverage_keep(struct fragment_builder *f, ir_value mask)
{
    for (unsigned sample = 0; sample < f->samples; sample++)
        f->covered[sample] = ir_mand(f->base.b, f->covered[sample], mask);
}

ir_value coverage_any(struct fragment_builder *f, const ir_value masks[MAX_SAMPLES])
{
    ir_value any = masks[0];
    for (unsigned sample = 1; sample < f->samples; sample++)
        any = ir_mor(f->base.b, any, masks[sample]);
    return any;
}

static ir_value bit_is_set(struct ir_builder *b, ir_value word, ir_value index)
{
    return ir_ine(b, ir_and(b, ir_shr(b, word, index), ir_int(b, 1)), ir_int(b, 0));
}

static ir_value line_stipple(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value factor = ir_load_uniform(b, FRAGMENT_OP(line_stipple_factor));
    ir_value counter = ir_f2i(b, ir_fdiv(b, plane_at_fragment(f, RECORD(local[0])), factor));
    ir_value pattern = ir_select(b, primitive_is(b, PRIMITIVE_LINE),
                                 ir_load_uniform(b, FRAGMENT_OP(line_stipple)), ir_int(b, UINT32_MAX));
    return bit_is_set(b, pattern, ir_and(b, counter, ir_int(b, 15)));
}

static ir_value polygon_stipple(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value last = ir_int(b, 31);
    ir_value row =
        ir_load_table(b, uniform_vector(BANK_POLYGON_STIPPLE, 0), 32, ir_and(b, window_position(f, 1), last));
    ir_value set = bit_is_set(b, row, ir_xor(b, ir_and(b, window_position(f, 0), last), last));
    return ir_mor(b, set, primitive_is(b, PRIMITIVE_POINT | PRIMITIVE_LINE));
}

/* How much of a pixel lies inside an edge, from its centre's distance to that edge. */
static ir_value inside_edge(struct ir_builder *b, ir_value distance)
{
    return build_saturate(b, ir_fadd(b, distance, ir_float(b, 0.5f)));
}

/* The same between two parallel edges, which may both cross the pixel. */
static ir_value inside_strip(struct ir_builder *b, ir_value position, ir_value from, ir_value to)
{
    return ir_fsub(b, inside_edge(b, ir_fsub(b, position, from)), inside_edge(b, ir_fsub(b, position, to)));
}

static ir_value point_coverage(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value half = ir_float(b, 0.5f);
    struct ir_vector from_center = {{IR_NONE}};

    for (unsigned axis = 0; axis < 2; axis++)
        from_center.c[axis] = ir_fsub(b, plane_at_fragment(f, RECORD(local[axis])), half);
    ir_value to_rim = ir_fsub(b, half, ir_fsqrt(b, vector_dot(b, from_center, from_center, 2)));
    return inside_edge(b, ir_fmul(b, to_rim, ir_load_record(b, RECORD(extent[0]))));
}

static ir_value line_coverage(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value half_width = ir_load_record(b, RECORD(extent[2]));
    ir_value along = inside_strip(b, plane_at_fragment(f, RECORD(local[0])),
                                  ir_load_record(b, RECORD(extent[0])), ir_load_record(b, RECORD(extent[1])));
    return ir_fmul(
        b, along,
        inside_strip(b, plane_at_fragment(f, RECORD(local[1])), ir_fneg(b, half_width), half_width));
}

/* IR_NONE without antialiasing. */
static ir_value smooth_coverage(struct fragment_builder *f)
{
    const struct coverage_key *key = &f->key->coverage;
    struct ir_builder *b = f->base.b;
    if (!key->point_smooth && !key->line_smooth)
        return IR_NONE;

    ir_value coverage = ir_float(b, 1);
    if (key->point_smooth)
        coverage = ir_select(b, primitive_is(b, PRIMITIVE_POINT), point_coverage(f), coverage);
    if (key->line_smooth)
        coverage = ir_select(b, primitive_is(b, PRIMITIVE_LINE), line_coverage(f), coverage);
    return coverage;
}

void coverage_keep_samples(struct fragment_builder *f, ir_value bits)
{
    struct ir_builder *b = f->base.b;
    for (unsigned sample = 0; sample < f->samples; sample++)
        f->covered[sample] = ir_mand(b, f->covered[sample], bit_is_set(b, bits, sample_number(f, sample)));
}

void coverage_before_shading(struct fragment_builder *f)
{
    const struct coverage_key *key = &f->key->coverage;
    struct ir_builder *b = f->base.b;

    if (multisampling(f->key) && key->sample_coverage)
        coverage_keep_samples(f, ir_load_uniform(b, FRAGMENT_OP(sample_masks[f->key->target.samples / 4])));
    if (multisampling(f->key) && key->sample_mask)
        coverage_keep_samples(f, ir_load_uniform(b, FRAGMENT_OP(sample_mask_value)));
    if (f->key->pixels.bitmap)
        coverage_keep(f, pixel_source_bit(f));
    if (draws_pixels(f->key))
        return;

    if (key->line_stipple)
        coverage_keep(f, line_stipple(f));
    if (key->polygon_stipple)
        coverage_keep(f, polygon_stipple(f));
    ir_value coverage = smooth_coverage(f);
    if (coverage)
        coverage_keep(f, ir_flt(b, ir_float(b, 0), coverage));
}

static ir_value clamped_alpha(struct fragment_builder *f, const struct color *color)
{
    return targets_clamp(f->key) ? build_saturate(f->base.b, color->floats.c[3]) : color->floats.c[3];
}

/* Replaces each output's alpha by alpha * scale, or by 1 for IR_NONE. */
static void change_alphas(struct fragment_builder *f, ir_value scale)
{
    struct ir_builder *b = f->base.b;
    for (struct color *color = f->outputs; color < f->outputs + MAX_COLOR_BUFFERS; color++) {
        if (!color->floats.c[3])
            continue;
        color->floats.c[3] = scale ? ir_fmul(b, clamped_alpha(f, color), scale) : ir_float(b, 1);
        color->bytes = IR_NONE;
    }
}

/* Both sides are compared at the precision of the colour buffer. */
static ir_value alpha_test(struct fragment_builder *f, const struct color *color)
{
    struct ir_builder *b = f->base.b;
    ir_value reference = ir_load_uniform(b, FRAGMENT_OP(alpha_reference));
    enum compare_func func = f->key->shading.alpha_func;

    if (!targets_are_bytes(f->key))
        return build_compare(b, func, NUMBER_FLOAT, clamped_alpha(f, color),
                             targets_clamp(f->key) ? build_saturate(b, reference) : reference);

    ir_value alpha = color->bytes ? ir_shr(b, color->bytes, ir_int(b, 24))
                                  : ir_f2i_round(b, build_scale(b, clamped_alpha(f, color), 255));
    return build_compare(b, func, NUMBER_UNSIGNED, alpha,
                         ir_f2i_round(b, build_scale(b, build_saturate(b, reference), 255)));
}

void coverage_after_shading(struct fragment_builder *f)
{
    const struct coverage_key *key = &f->key->coverage;
    const struct color *first = &f->outputs[0];
    struct ir_builder *b = f->base.b;

    /* EXT_texture_integer: an integer alpha is neither changed nor tested. */
    if (holds_integers(&f->key->target.colors[0]))
        return;
    ir_value coverage = draws_pixels(f->key) ? IR_NONE : smooth_coverage(f);
    if (coverage)
        change_alphas(f, coverage);
    if (multisampling(f->key) && key->alpha_to_coverage && first->floats.c[3]) {
        for (unsigned sample = 0; sample < f->samples; sample++) {
            ir_value middle = ir_fadd(b, ir_i2f(b, sample_number(f, sample)), ir_float(b, 0.5f));
            ir_value threshold = build_scale(b, middle, 1.0f / (float)target_samples(f->key));
            f->covered[sample] = ir_mand(b, f->covered[sample], ir_fle(b, threshold, first->floats.c[3]));
        }
    }
    if (multisampling(f->key) && key->alpha_to_one)
        change_alphas(f, IR_NONE);
    if (f->key->shading.alpha_test && first->floats.c[3])
        coverage_keep(f, alpha_test(f, first));
}
