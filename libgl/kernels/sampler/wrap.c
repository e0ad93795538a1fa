/* From a coordinate to texel indices (OpenGL 2.1, sections 3.8.7 and 3.8.8). */
#include "kernels/sampler/lookup.h"

static bool repeats(enum sampler_wrap wrap)
{
    return wrap == WRAP_REPEAT || wrap == WRAP_REPEAT_POWER_OF_TWO;
}

/* Brings a coordinate into [0, 1], for the modes that cannot wrap the index instead. */
static ir_value fold_coordinate(const struct lookup *lookup, unsigned axis)
{
    struct ir_builder *b = lookup->b;
    ir_value s = lookup->coords[axis];
    switch (lookup->key->wrap[axis]) {
    case WRAP_REPEAT:
        return build_fract(b, s);
    case WRAP_MIRRORED_REPEAT: /* the distance to the nearest even number */
        return ir_fabs(b, ir_ffma(b, ir_fround(b, build_scale(b, s, 0.5f)), ir_float(b, -2), s));
    case WRAP_MIRROR_CLAMP_TO_EDGE:
        return ir_fabs(b, s);
    default:
        return s;
    }
}

static ir_value texels_per_unit(const struct lookup *lookup, ir_value size)
{
    return lookup->key->target == SAMPLER_RECTANGLE ? ir_float(lookup->b, 1) : ir_i2f(lookup->b, size);
}

/* Indices one step beyond the image stand for the border colour, unless a border is stored there. */
static void divert_to_border_color(const struct lookup *lookup, struct taps *taps, unsigned tap,
                                   ir_value last)
{
    taps->outside[tap] = ir_ult(lookup->b, last, taps->index[tap]);
    taps->index[tap] = ir_umin(lookup->b, taps->index[tap], last);
}

struct taps lookup_nearest_tap(const struct lookup *lookup, unsigned axis, ir_value size)
{
    struct ir_builder *b = lookup->b;
    enum sampler_wrap wrap = lookup->key->wrap[axis];
    ir_value last = ir_isub(b, size, ir_int(b, 1));
    ir_value u = ir_fmul(b, fold_coordinate(lookup, axis), texels_per_unit(lookup, size));
    struct taps taps = {0};

    if (wrap == WRAP_REPEAT_POWER_OF_TWO) {
        taps.index[0] = ir_and(b, ir_f2i(b, ir_ffloor(b, u)), last);
    } else if (wrap == WRAP_CLAMP_TO_BORDER) {
        taps.index[0] = ir_f2i(b, build_clamp(b, ir_ffloor(b, u), ir_float(b, -1), ir_i2f(b, size)));
        if (!(lookup->key->flags & SAMPLER_BORDER_TEXELS))
            divert_to_border_color(lookup, &taps, 0, last);
    } else {
        /* An overflow gives INT32_MIN, which is large as unsigned. */
        taps.index[0] = ir_umin(b, ir_f2i(b, ir_fmax(b, u, ir_float(b, 0))), last);
    }
    return taps;
}

ir_value fixed_point_weight(struct ir_builder *b, ir_value position)
{
    /* The fraction in both halves, with the 15 bits that mulhrs16 expects. */
    return ir_shr16(b, ir_bytes(b, position, ir_int(b, 0x00800080)), ir_int(b, 1));
}

/* How far a linear filter's position may pass the centres of the outermost texels. */
static float overhang(enum sampler_wrap wrap)
{
    return wrap == WRAP_CLAMP_TO_BORDER ? 1 : wrap == WRAP_CLAMP || wrap == WRAP_NEXT_FACE ? 0.5f : 0;
}

/* Finds the weight and the first index, which is in [-1, size] unless the axis repeats. */
static struct taps locate(const struct lookup *lookup, unsigned axis, ir_value size)
{
    struct ir_builder *b = lookup->b;
    enum sampler_wrap wrap = lookup->key->wrap[axis];
    float texel = lookup->fixed_point ? FRACTION_ONE : 1;
    ir_value u = ir_ffma(b, fold_coordinate(lookup, axis),
                         build_scale(b, texels_per_unit(lookup, size), texel), ir_float(b, -texel / 2));
    if (!repeats(wrap)) {
        ir_value high =
            ir_ffma(b, ir_i2f(b, size), ir_float(b, texel), ir_float(b, (overhang(wrap) - 1) * texel));
        u = build_clamp(b, u, ir_float(b, -overhang(wrap) * texel), high);
    }

    if (lookup->fixed_point) {
        ir_value position = ir_f2i_round(b, u);
        return (struct taps){.index = {ir_sar(b, position, ir_int(b, FRACTION_BITS))},
                             .weight = fixed_point_weight(b, position)};
    }
    ir_value whole = ir_ffloor(b, u);
    return (struct taps){.index = {ir_f2i(b, whole)}, .weight = ir_fsub(b, u, whole)};
}

struct taps lookup_linear_taps(const struct lookup *lookup, unsigned axis, ir_value size)
{
    struct ir_builder *b = lookup->b;
    enum sampler_wrap wrap = lookup->key->wrap[axis];
    ir_value one = ir_int(b, 1), last = ir_isub(b, size, one);
    struct taps taps = locate(lookup, axis, size);

    if (repeats(wrap)) {
        /* After the fold, the only indices out of range are -1 and that of a NaN. */
        taps.index[0] =
            wrap == WRAP_REPEAT ? ir_umin(b, taps.index[0], last) : ir_and(b, taps.index[0], last);
        taps.seam = ir_ieq(b, taps.index[0], last);
        taps.index[1] = ir_select(b, taps.seam, ir_int(b, 0), ir_iadd(b, taps.index[0], one));
        return taps;
    }

    taps.index[1] = ir_iadd(b, taps.index[0], one);
    if (wrap == WRAP_NEXT_FACE) {
        for (unsigned tap = 0; tap < 2; tap++)
            taps.outside[tap] = ir_ult(b, last, taps.index[tap]);
        return taps;
    }

    /* Where the second index is cut back, its weight is 0 or its texel is the border colour. */
    if (overhang(wrap) == 0) {
        taps.index[1] = ir_imin(b, taps.index[1], last);
    } else if (lookup->key->flags & SAMPLER_BORDER_TEXELS) {
        taps.index[1] = ir_imin(b, taps.index[1], size);
    } else {
        taps.seam = ir_ieq(b, taps.index[1], ir_int(b, 0));
        divert_to_border_color(lookup, &taps, 0, last);
        divert_to_border_color(lookup, &taps, 1, last);
    }
    return taps;
}
