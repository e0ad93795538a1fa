/* Decoding texels, and arithmetic on them. */
#include "kernels/sampler/lookup.h"

unsigned texel_channel_byte(const struct lookup *lookup, unsigned channel)
{
    const struct format_info *format = &format_table[lookup->format];
    if (!format_has_byte_channels(format))
        return format_table[FORMAT_BGRA8].channels[channel].shift / 8;
    /* Two channels go to the even bytes, where they are filtered as one part. */
    return format->channels[channel].shift / 8 * (format->bytes == 2 ? 2 : 1);
}

/* One part of a texel of at most 16 bits, which `doubled` has in both halves. Each channel is rounded to 8.
 */
static ir_value expand_part(const struct lookup *lookup, ir_value doubled, unsigned part)
{
    /* A channel is moved to end at this bit, which leaves its factor below 1 and yet precise. */
    enum { TOP = 9 };
    struct ir_builder *b = lookup->b;
    uint32_t raises = 0, masks = 0, factors = 0;

    for (unsigned c = 0; c < 4; c++) {
        const struct format_channel channel = format_table[lookup->format].channels[c];
        const unsigned byte = texel_channel_byte(lookup, c), half = byte / 2 * 16;
        if (!channel.bits || byte % 2 != part)
            continue;
        const uint32_t mask = channel_max(channel) << (TOP - channel.bits);
        raises |= BIT(16 - channel.shift - channel.bits) << half;
        masks |= mask << half;
        factors |= ((UINT8_MAX << 15) + mask / 2) / mask << half;
    }
    ir_value moved = ir_shr16(b, ir_mul16(b, doubled, ir_int(b, raises)), ir_int(b, 16 - TOP));
    return ir_mulhrs16(b, ir_and(b, moved, ir_int(b, masks)), ir_int(b, factors));
}

static struct texel widen(const struct lookup *lookup, ir_value word)
{
    struct ir_builder *b = lookup->b;
    const struct format_info *format = &format_table[lookup->format];

    if (!format_has_byte_channels(format)) {
        ir_value doubled = ir_bytes(b, word, ir_int(b, 0x01000100));
        return (struct texel){.parts = {expand_part(lookup, doubled, 0), expand_part(lookup, doubled, 1)}};
    }
    if (format->bytes == 2) {
        word = ir_bytes(b, word, ir_int(b, IR_ZERO_BYTE * 0x01000100u | 0x00010000));
        return (struct texel){{word}, word};
    }
    return (struct texel){{ir_and(b, word, ir_int(b, 0x00ff00ff)), ir_shr16(b, word, ir_int(b, 8))}, word};
}

static ir_value passes(struct ir_builder *b, unsigned outcomes, ir_value reference, ir_value depth)
{
    switch (outcomes) {
    case SHADOW_LESS:
        return ir_flt(b, reference, depth);
    case SHADOW_LESS | SHADOW_EQUAL:
        return ir_fle(b, reference, depth);
    case SHADOW_EQUAL:
        return ir_feq(b, reference, depth);
    case SHADOW_GREATER | SHADOW_EQUAL:
        return ir_fle(b, depth, reference);
    case SHADOW_GREATER:
        return ir_flt(b, depth, reference);
    case SHADOW_LESS | SHADOW_GREATER:
        return ir_fne(b, reference, depth);
    default:
        return ir_bool(b, outcomes != 0);
    }
}

static ir_value compare_depth(const struct lookup *lookup, ir_value reference, ir_value depth)
{
    struct ir_builder *b = lookup->b;
    return ir_select(b, passes(b, lookup->key->compare & ~SHADOW_ENABLED, reference, depth), ir_float(b, 1),
                     ir_float(b, 0));
}

/* ARB_depth_buffer_float clamps the reference and the border for fixed-point formats only. */
static ir_value decode_float_depth(const struct lookup *lookup, ir_value depth, ir_value outside)
{
    if (outside)
        depth = ir_select(lookup->b, outside, LOOKUP_LOAD(lookup, border[0]), depth);
    return lookup->key->compare ? compare_depth(lookup, lookup->reference, depth) : depth;
}

/* Comparisons are made in the format's own steps, so that a depth equals the value that it was made from. */
static ir_value decode_depth(const struct lookup *lookup, ir_value word, ir_value outside)
{
    struct ir_builder *b = lookup->b;
    const struct format_info *format = &format_table[lookup->format];
    unsigned shift = MAX(format->channels[0].shift, 1);
    float steps = (float)(format->depth_scale >> shift);

    ir_value depth = ir_i2f(b, ir_shr(b, word, ir_int(b, shift)));
    if (outside)
        depth =
            ir_select(b, outside, ir_fround(b, build_scale(b, LOOKUP_LOAD(lookup, border[0]), steps)), depth);
    if (!lookup->key->compare)
        return build_scale(b, depth, 1 / steps);

    ir_value reference = ir_fround(b, build_scale(b, build_saturate(b, lookup->reference), steps));
    return compare_depth(lookup, reference, depth);
}

struct texel texel_decode(const struct lookup *lookup, const ir_value *words, ir_value outside)
{
    struct ir_builder *b = lookup->b;
    if (lookup->fixed_point)
        return widen(lookup, outside ? ir_select(b, outside, LOOKUP_LOAD(lookup, packed_border), words[0])
                                     : words[0]);
    if (lookup->format == FORMAT_DEPTH32F)
        return (struct texel){.parts = {decode_float_depth(lookup, words[0], outside)}};
    if (format_is_depth(lookup->format))
        return (struct texel){.parts = {decode_depth(lookup, words[0], outside)}};

    struct ir_vector color = build_unpack(b, lookup->format, words);
    struct texel texel = {0};
    FOR_EACH_BIT(i, lookup->parts) {
        bool encoded = (lookup->key->flags & SAMPLER_SRGB) && i != SWIZZLE_A;
        texel.parts[i] = encoded ? build_srgb_to_linear(b, color.c[i]) : color.c[i];
        if (outside)
            texel.parts[i] = ir_select(b, outside, LOOKUP_LOAD(lookup, border[i]), texel.parts[i]);
    }
    return texel;
}

static ir_value reduce(const struct lookup *lookup, ir_value start, ir_value end, ir_value weight)
{
    struct ir_builder *b = lookup->b;
    ir_value extreme = (lookup->key->reduction == REDUCTION_MIN ? ir_fmin : ir_fmax)(b, start, end);
    return ir_select(b, ir_feq(b, weight, ir_float(b, 0)), start, extreme);
}

struct texel texel_lerp(const struct lookup *lookup, struct texel from, struct texel to, ir_value weight)
{
    struct ir_builder *b = lookup->b;
    struct texel texel = {0};
    FOR_EACH_BIT(i, lookup->parts) {
        ir_value start = from.parts[i], end = to.parts[i];
        texel.parts[i] = lookup->fixed_point
                             ? ir_add16(b, start, ir_mulhrs16(b, ir_sub16(b, end, start), weight))
                         : lookup->key->reduction ? reduce(lookup, start, end, weight)
                                                  : build_lerp(b, start, end, weight);
    }
    return texel;
}

struct texel texel_select(const struct lookup *lookup, ir_value mask, struct texel chosen, struct texel other)
{
    struct texel texel = {0};
    FOR_EACH_BIT(i, lookup->parts)
        texel.parts[i] = ir_select(lookup->b, mask, chosen.parts[i], other.parts[i]);
    return texel;
}

struct texel texel_zero(const struct lookup *lookup)
{
    ir_value zero = ir_int(lookup->b, 0);
    return (struct texel){.parts = {zero, zero, zero, zero}};
}

struct texel texel_add(const struct lookup *lookup, struct texel x, struct texel y)
{
    struct texel sum = {0};
    FOR_EACH_BIT(i, lookup->parts)
        sum.parts[i] = (lookup->fixed_point ? ir_add16 : ir_fadd)(lookup->b, x.parts[i], y.parts[i]);
    return sum;
}

struct texel texel_scale(const struct lookup *lookup, struct texel texel, ir_value factor)
{
    struct ir_builder *b = lookup->b;
    struct texel product = {0};

    if (lookup->fixed_point)
        factor = ir_bytes(b, ir_f2i_round(b, build_scale(b, factor, INT16_MAX)), ir_int(b, 0x01000100));
    FOR_EACH_BIT(i, lookup->parts)
        product.parts[i] = (lookup->fixed_point ? ir_mulhrs16 : ir_fmul)(b, texel.parts[i], factor);
    return product;
}

struct texel_variable texel_variable_create(const struct lookup *lookup, struct texel first)
{
    struct texel_variable variable = {0};
    FOR_EACH_BIT(i, lookup->parts)
        variable.parts[i] = ir_variable_create(lookup->b, first.parts[i]);
    return variable;
}

struct texel texel_get(const struct lookup *lookup, struct texel_variable variable)
{
    struct texel texel = {0};
    FOR_EACH_BIT(i, lookup->parts)
        texel.parts[i] = ir_get(lookup->b, variable.parts[i]);
    return texel;
}

void texel_set(const struct lookup *lookup, struct texel_variable variable, struct texel texel)
{
    FOR_EACH_BIT(i, lookup->parts)
        ir_set(lookup->b, variable.parts[i], texel.parts[i]);
}
