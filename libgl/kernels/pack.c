/* Between floats and the words of a pixel, as the format table describes them. */
#include "kernels/maths.h"

static uint32_t channel_max(struct format_channel channel)
{
    return UINT32_MAX >> (32 - channel.bits);
}

/* The channel's bits at the bottom of a word, with zeros above. */
static ir_value extract(struct ir_builder *b, const ir_value *words, struct format_channel channel)
{
    unsigned shift = channel.shift % 32;
    ir_value word = words[channel.shift / 32];

    if (channel.bits == 8 && shift % 8 == 0)
        return ir_bytes(b, word, ir_int(b, 0x80808000 | shift / 8));
    word = ir_shr(b, word, ir_int(b, shift));
    return shift + channel.bits == 32 ? word : ir_and(b, word, ir_int(b, channel_max(channel)));
}

struct ir_vector build_unpack(struct ir_builder *b, enum format format, const ir_value *words)
{
    const struct format_info *info = &format_table[format];
    struct ir_vector color = vector_constant(b, 0, 0, 0, 1);

    for (unsigned i = 0; i < 4; i++) {
        struct format_channel channel = info->channels[i];
        if (!channel.bits)
            continue;
        ir_value bits = extract(b, words, channel);
        if (info->type == CHANNEL_FLOAT)
            color.c[i] = channel.bits == 16 ? ir_half2f(b, bits) : bits;
        else
            color.c[i] = build_scale(b, ir_i2f(b, bits), 1.0f / (float)channel_max(channel));
    }
    return color;
}

void build_pack(struct ir_builder *b, enum format format, struct ir_vector color, ir_value *words)
{
    const struct format_info *info = &format_table[format];

    for (unsigned i = 0; i < divide_up(info->bytes, 4); i++)
        words[i] = ir_int(b, 0);
    for (unsigned i = 0; i < 4; i++) {
        struct format_channel channel = info->channels[i];
        if (!channel.bits)
            continue;
        ir_value bits = color.c[i];
        if (info->type != CHANNEL_FLOAT)
            bits = ir_f2i_round(b, build_scale(b, build_saturate(b, bits), (float)channel_max(channel)));
        else if (channel.bits == 16)
            bits = ir_f2half(b, bits);
        ir_value *word = &words[channel.shift / 32];
        *word = ir_or(b, *word, ir_shl(b, bits, ir_int(b, channel.shift % 32)));
    }
}

struct ir_vector build_swizzle(struct ir_builder *b, struct ir_vector color, const uint8_t swizzle[4])
{
    struct ir_vector result;
    for (unsigned i = 0; i < 4; i++)
        result.c[i] = swizzle[i] <= SWIZZLE_A ? color.c[swizzle[i]] : ir_float(b, swizzle[i] == SWIZZLE_ONE);
    return result;
}

/* u^2.4 is u^2 * sqrt(u)^0.8. The fit is in sqrt(u) - 1, so that 1 stays 1. */
ir_value build_srgb_to_linear(struct ir_builder *b, ir_value x)
{
    static const float fit[] = {1, 0.800591469f, -0.0703752264f, 0.0824719444f, 0.0920805782f, 0.102578841f};
    ir_value one = ir_float(b, 1);
    ir_value u = ir_ffma(b, ir_fsub(b, x, one), ir_float(b, 1 / 1.055f), one);
    ir_value curve = ir_fmul(b, ir_fmul(b, u, u), BUILD_POLYNOMIAL(b, ir_fsub(b, ir_fsqrt(b, u), one), fit));
    return ir_select(b, ir_fle(b, x, ir_float(b, 0.04045f)), build_scale(b, x, 1 / 12.92f), curve);
}

/* x^(1 / 2.4) is the fourth root to the power of 5 / 3. The fit includes sRGB's scale and offset. */
ir_value build_linear_to_srgb(struct ir_builder *b, ir_value x)
{
    static const float fit[] = {1, 1.7579565f, 0.579934f, -0.09716395f, -0.04652842f, -0.06597396f};
    ir_value curve = BUILD_POLYNOMIAL(b, ir_fsub(b, ir_fsqrt(b, ir_fsqrt(b, x)), ir_float(b, 1)), fit);
    return ir_select(b, ir_fle(b, x, ir_float(b, 0.0031308f)), build_scale(b, x, 12.92f), curve);
}
