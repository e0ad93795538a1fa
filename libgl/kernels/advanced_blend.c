/* The advanced blend equations (OpenGL ES 3.2, section 15.1.5.4), of colours with premultiplied alpha. */
#include "kernels/fragment.h"

/* These take one channel of the source and of the destination, no longer premultiplied. */
static ir_value complement(struct ir_builder *b, ir_value x)
{
    return ir_fsub(b, ir_float(b, 1), x);
}

static ir_value screen(struct ir_builder *b, ir_value s, ir_value d)
{
    return ir_fsub(b, ir_fadd(b, s, d), ir_fmul(b, s, d));
}

static ir_value hard_light(struct ir_builder *b, ir_value s, ir_value d)
{
    ir_value dark = build_scale(b, ir_fmul(b, s, d), 2);
    ir_value light = complement(b, build_scale(b, ir_fmul(b, complement(b, s), complement(b, d)), 2));
    return ir_select(b, ir_fle(b, s, ir_float(b, 0.5f)), dark, light);
}

static ir_value overlay(struct ir_builder *b, ir_value s, ir_value d)
{
    return hard_light(b, d, s);
}

/* min(1, x / y), but 0 where x is not positive, and otherwise 1 where y is not. */
static ir_value bounded_ratio(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value zero = ir_float(b, 0), one = ir_float(b, 1);
    ir_value ratio = ir_select(b, ir_fle(b, y, zero), one, ir_fmin(b, ir_fdiv(b, x, y), one));
    return ir_select(b, ir_fle(b, x, zero), zero, ratio);
}

static ir_value color_dodge(struct ir_builder *b, ir_value s, ir_value d)
{
    return bounded_ratio(b, d, complement(b, s));
}

static ir_value color_burn(struct ir_builder *b, ir_value s, ir_value d)
{
    return complement(b, bounded_ratio(b, complement(b, d), s));
}

static ir_value soft_light(struct ir_builder *b, ir_value s, ir_value d)
{
    ir_value quadratic = ir_ffma(b, ir_ffma(b, d, ir_float(b, 16), ir_float(b, -12)), d, ir_float(b, 3));
    ir_value lift = ir_select(b, ir_fle(b, d, ir_float(b, 0.25f)), ir_fmul(b, d, quadratic),
                              ir_fsub(b, ir_fsqrt(b, d), d));
    lift = ir_select(b, ir_fle(b, s, ir_float(b, 0.5f)), ir_fmul(b, d, complement(b, d)), lift);
    return ir_ffma(b, ir_ffma(b, s, ir_float(b, 2), ir_float(b, -1)), lift, d);
}

static ir_value difference(struct ir_builder *b, ir_value s, ir_value d)
{
    return ir_fabs(b, ir_fsub(b, d, s));
}

static ir_value exclusion(struct ir_builder *b, ir_value s, ir_value d)
{
    return ir_fsub(b, screen(b, s, d), ir_fmul(b, s, d));
}

/* These take whole colours. */
static ir_value across_rgb(struct ir_builder *b, ir_binary pick, struct ir_vector color)
{
    return pick(b, pick(b, color.c[0], color.c[1]), color.c[2]);
}

static ir_value luminance(struct ir_builder *b, struct ir_vector color)
{
    return vector_dot(b, color, vector_constant(b, 0.30f, 0.59f, 0.11f, 0), 3);
}

static ir_value saturation(struct ir_builder *b, struct ir_vector color)
{
    return ir_fsub(b, across_rgb(b, ir_fmax, color), across_rgb(b, ir_fmin, color));
}

static struct ir_vector with_saturation_of(struct ir_builder *b, struct ir_vector color,
                                           struct ir_vector model)
{
    ir_value zero = ir_float(b, 0), least = across_rgb(b, ir_fmin, color), range = saturation(b, color);
    ir_value scale = ir_select(b, ir_flt(b, zero, range), ir_fdiv(b, saturation(b, model), range), zero);
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_fmul(b, ir_fsub(b, color.c[i], least), scale);
    return color;
}

/* A colour that then leaves [0, 1] is drawn towards the grey of its luminance, until it fits. */
static struct ir_vector with_luminance_of(struct ir_builder *b, struct ir_vector color,
                                          struct ir_vector model)
{
    ir_value grey = luminance(b, model), shift = ir_fsub(b, grey, luminance(b, color));
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_fadd(b, color.c[i], shift);

    ir_value least = across_rgb(b, ir_fmin, color), most = across_rgb(b, ir_fmax, color),
             one = ir_float(b, 1);
    ir_value from_below =
        ir_select(b, ir_flt(b, least, ir_float(b, 0)), bounded_ratio(b, grey, ir_fsub(b, grey, least)), one);
    ir_value from_above = ir_select(b, ir_flt(b, one, most),
                                    bounded_ratio(b, complement(b, grey), ir_fsub(b, most, grey)), one);
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_ffma(b, ir_fsub(b, color.c[i], grey), ir_fmul(b, from_below, from_above), grey);
    return color;
}

/* The colour where the source and the destination overlap. */
static struct ir_vector overlap(struct ir_builder *b, enum blend_equation equation, struct ir_vector s,
                                struct ir_vector d)
{
    static const ir_binary separable[BLEND_HSL_HUE] = {
        [BLEND_MULTIPLY] = ir_fmul,      [BLEND_SCREEN] = screen,         [BLEND_OVERLAY] = overlay,
        [BLEND_DARKEN] = ir_fmin,        [BLEND_LIGHTEN] = ir_fmax,       [BLEND_COLOR_DODGE] = color_dodge,
        [BLEND_COLOR_BURN] = color_burn, [BLEND_HARD_LIGHT] = hard_light, [BLEND_SOFT_LIGHT] = soft_light,
        [BLEND_DIFFERENCE] = difference, [BLEND_EXCLUSION] = exclusion,
    };
    switch (equation) {
    case BLEND_HSL_HUE:
        return with_luminance_of(b, with_saturation_of(b, s, d), d);
    case BLEND_HSL_SATURATION:
        return with_luminance_of(b, with_saturation_of(b, d, s), d);
    case BLEND_HSL_COLOR:
        return with_luminance_of(b, s, d);
    case BLEND_HSL_LUMINOSITY:
        return with_luminance_of(b, d, s);
    default:
        for (unsigned i = 0; i < 3; i++)
            s.c[i] = separable[equation](b, s.c[i], d.c[i]);
        return s;
    }
}

static struct ir_vector without_alpha(struct ir_builder *b, struct ir_vector color)
{
    ir_value zero = ir_float(b, 0), alpha = color.c[3];
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = ir_select(b, ir_feq(b, alpha, zero), zero, ir_fdiv(b, color.c[i], alpha));
    return color;
}

struct ir_vector blend_advanced(struct ir_builder *b, enum blend_equation equation, struct ir_vector source,
                                struct ir_vector destination)
{
    struct ir_vector s = without_alpha(b, source), d = without_alpha(b, destination);
    struct ir_vector result = overlap(b, equation, s, d);
    ir_value both = ir_fmul(b, s.c[3], d.c[3]);
    ir_value only_source = ir_fsub(b, s.c[3], both), only_destination = ir_fsub(b, d.c[3], both);
    for (unsigned i = 0; i < 3; i++) {
        ir_value apart = ir_ffma(b, s.c[i], only_source, ir_fmul(b, d.c[i], only_destination));
        result.c[i] = ir_ffma(b, result.c[i], both, apart);
    }
    result.c[3] = ir_fadd(b, s.c[3], only_destination);
    return result;
}
