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

static int64_t load_channel(const struct format_info *format, unsigned c, const uint8_t *pixel)
{
    const struct format_channel channel = format->channels[c];
    uint32_t bits = 0;

    if (!channel.bits)
        return c == SWIZZLE_A;
    memcpy(&bits, pixel + channel.shift / 8, channel.bits / 8);
    if (format->type == CHANNEL_SINT)
        return (int32_t)(bits << (32 - channel.bits)) >> (32 - channel.bits);
    return bits;
}

void conversion_run_integers(const struct conversion *conversion, const uint8_t *from, uint8_t *to,
                             size_t count)
{
    const struct format_info *format = conversion->to;

    for (size_t i = 0; i < count; i++, from += conversion->from->bytes, to += format->bytes) {
        int64_t rgba[4];
        for (unsigned c = 0; c < 4; c++) {
            unsigned source = conversion->swizzle[c];
            rgba[c] =
                source <= SWIZZLE_A ? load_channel(conversion->from, source, from) : source == SWIZZLE_ONE;
        }
        if (conversion->sum_into_red)
            rgba[0] += rgba[1] + rgba[2];
        for (unsigned c = 0; c < 4; c++) {
            const struct format_channel channel = format->channels[c];
            if (!channel.bits)
                continue;
            unsigned bits = range_is_integer(conversion->range) ? conversion->range.bits : channel.bits;
            int64_t value = integer_clamp(rgba[c], format->type == CHANNEL_SINT, bits);
            memcpy(to + channel.shift / 8, &value, channel.bits / 8);
        }
    }
}
