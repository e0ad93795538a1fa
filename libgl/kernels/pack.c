/* Between floats and the words of a pixel, as the format table describes them. */
#include "base/assert.h"
#include "format/convert.h"
#include "kernels/maths.h"

enum { HALF_BITS = 16, HALF_INFINITY = 0x7c00, FLOAT_BIAS = 127, FLOAT_MANTISSA_BITS = 23 };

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

/* The same, with copies of the sign above. */
static ir_value extract_signed(struct ir_builder *b, const ir_value *words, struct format_channel channel)
{
    const unsigned spare = 32 - channel.bits;
    return ir_sar(b, ir_shl(b, words[channel.shift / 32], ir_int(b, spare - channel.shift % 32)),
                  ir_int(b, spare));
}

/* A float of 11 or 10 bits is a half without its sign and this many of its lowest bits. */
static unsigned dropped_bits(struct format_channel channel)
{
    return channel.bits < HALF_BITS ? HALF_BITS - 1 - channel.bits : 0;
}

/* What a mantissa of 1 stands for. */
static ir_value shared_exponent_unit(struct ir_builder *b, ir_value word, unsigned mantissa_bits)
{
    ir_value exponent = ir_iadd(b, ir_shr(b, word, ir_int(b, 32 - SHARED_EXPONENT_BITS)),
                                ir_int(b, FLOAT_BIAS - SHARED_EXPONENT_BIAS - mantissa_bits));
    return ir_shl(b, exponent, ir_int(b, FLOAT_MANTISSA_BITS));
}

static ir_value unpack_channel(struct ir_builder *b, enum channel_type type, struct format_channel channel,
                               const ir_value *words)
{
    const bool is_signed = type == CHANNEL_SNORM || type == CHANNEL_SINT;
    ir_value code = (is_signed ? extract_signed : extract)(b, words, channel);

    switch (type) {
    case CHANNEL_UNORM:
        return build_scale(b, ir_i2f(b, code), 1.0f / (float)channel_max(channel));
    case CHANNEL_SNORM:
        return ir_fmax(b, build_scale(b, ir_i2f(b, code), 1.0f / (float)(channel_max(channel) >> 1)),
                       ir_float(b, -1));
    case CHANNEL_FLOAT:
        return channel.bits > HALF_BITS ? code
                                        : ir_half2f(b, ir_shl(b, code, ir_int(b, dropped_bits(channel))));
    case CHANNEL_SHARED_EXPONENT:
        return ir_fmul(b, ir_i2f(b, code), shared_exponent_unit(b, words[0], channel.bits));
    default:
        return code;
    }
}

struct ir_vector build_unpack(struct ir_builder *b, enum format format, const ir_value *words)
{
    const struct format_info *info = &format_table[format];
    struct ir_vector color = vector_constant(b, 0, 0, 0, 1);

    for (unsigned i = 0; i < 4; i++) {
        if (info->channels[i].bits)
            color.c[i] = unpack_channel(b, info->type, info->channels[i], words);
    }
    return color;
}

/* Negative values give 0, and finite ones stay finite (OpenGL 4.6, section 2.3.4.3). */
static ir_value pack_small_float(struct ir_builder *b, struct format_channel channel, ir_value value)
{
    const unsigned dropped = dropped_bits(channel);
    ir_value infinity = ir_int(b, HALF_INFINITY >> dropped);
    ir_value largest = ir_float(b, half_to_float(HALF_INFINITY - BIT(dropped)));
    ir_value half = ir_f2half(b, build_clamp(b, value, ir_float(b, 0), largest));
    ir_value code = ir_shr(b, ir_iadd(b, half, ir_int(b, BIT(dropped) / 2)), ir_int(b, dropped));

    code = ir_select(b, ir_feq(b, value, ir_float(b, __builtin_inff())), infinity, code);
    return ir_select(b, ir_feq(b, value, value), code, ir_int(b, channel_max(channel)));
}

/* The code has zeros above the channel's bits. */
static ir_value pack_channel(struct ir_builder *b, enum channel_type type, struct format_channel channel,
                             ir_value value)
{
    const uint32_t max = channel_max(channel), signed_max = max >> 1;

    switch (type) {
    case CHANNEL_UNORM:
        return ir_f2i_round(b, build_scale(b, build_saturate(b, value), (float)max));
    case CHANNEL_SNORM:
        value = ir_select(b, ir_feq(b, value, value), value, ir_float(b, 0));
        value = build_clamp(b, value, ir_float(b, -1), ir_float(b, 1));
        return ir_and(b, ir_f2i_round(b, build_scale(b, value, (float)signed_max)), ir_int(b, max));
    case CHANNEL_UINT:
        return ir_umin(b, value, ir_int(b, max));
    case CHANNEL_SINT:
        value = ir_imax(b, ir_imin(b, value, ir_int(b, signed_max)), ir_int(b, ~signed_max));
        return ir_and(b, value, ir_int(b, max));
    default:
        ASSERT(type == CHANNEL_FLOAT); /* nothing draws to a shared exponent */
        return channel.bits > HALF_BITS    ? value
               : channel.bits == HALF_BITS ? ir_f2half(b, value)
                                           : pack_small_float(b, channel, value);
    }
}

void build_pack(struct ir_builder *b, enum format format, struct ir_vector color, ir_value *words)
{
    const struct format_info *info = &format_table[format];

    for (unsigned i = 0; i < format_words(format); i++)
        words[i] = ir_int(b, 0);
    for (unsigned i = 0; i < 4; i++) {
        struct format_channel channel = info->channels[i];
        if (!channel.bits)
            continue;
        ir_value code = pack_channel(b, info->type, channel, color.c[i]);
        ir_value *word = &words[channel.shift / 32];
        *word = ir_or(b, *word, ir_shl(b, code, ir_int(b, channel.shift % 32)));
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
