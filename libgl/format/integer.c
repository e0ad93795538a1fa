/* Colours that are integers (EXT_texture_integer). They never pass through a float. */
#include "format/conversion.h"

const struct format_info format_words[2] = {
    {"rgba32ui", 16, CHANNEL_UINT, {{0, 32}, {32, 32}, {64, 32}, {96, 32}}, 0},
    {"rgba32i", 16, CHANNEL_SINT, {{0, 32}, {32, 32}, {64, 32}, {96, 32}}, 0},
};

int64_t integer_clamp(int64_t value, bool is_signed, unsigned bits)
{
    const int64_t high = (INT64_C(1) << (bits - is_signed)) - 1, low = is_signed ? -high - 1 : 0;
    return CLAMP(value, low, high);
}

static int64_t load_channel(const struct format_info *format, unsigned c, const uint32_t *words)
{
    const struct format_channel channel = format->channels[c];
    if (!channel.bits)
        return c == SWIZZLE_A;

    const unsigned spare = 32 - channel.bits;
    const uint32_t on_top = words[channel.shift / 32] << (spare - channel.shift % 32);
    return format->type == CHANNEL_SINT ? (int64_t)((int32_t)on_top >> spare) : on_top >> spare;
}

void conversion_run_integers(const struct conversion *conversion, const uint8_t *from, uint8_t *to,
                             size_t count)
{
    const struct format_info *format = conversion->to;

    for (size_t i = 0; i < count; i++, from += conversion->from->bytes, to += format->bytes) {
        uint32_t in[4] = {0}, out[4] = {0};
        int64_t rgba[4];

        memcpy(in, from, conversion->from->bytes);
        for (unsigned c = 0; c < 4; c++) {
            unsigned source = conversion->swizzle[c];
            rgba[c] =
                source <= SWIZZLE_A ? load_channel(conversion->from, source, in) : source == SWIZZLE_ONE;
        }
        if (conversion->sum_into_red)
            rgba[0] += rgba[1] + rgba[2];

        for (unsigned c = 0; c < 4; c++) {
            const struct format_channel channel = format->channels[c];
            if (!channel.bits)
                continue;
            unsigned bits =
                range_is_integer(conversion->range) ? range_bits(conversion->range, c) : channel.bits;
            uint32_t value = (uint32_t)integer_clamp(rgba[c], format->type == CHANNEL_SINT, bits);
            out[channel.shift / 32] |= value << channel.shift % 32 & channel_mask(channel);
        }
        memcpy(to, out, format->bytes);
    }
}
