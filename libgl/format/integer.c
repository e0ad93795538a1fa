/* Single pixels of integers (EXT_texture_integer), with room for a sum or a value of either sign. */
#include "format/conversion.h"

void format_encode_integers(const struct format_info *format, const int64_t rgba[4], void *pixel)
{
    const bool is_signed = format->type == CHANNEL_SINT;
    uint32_t words[4] = {0};

    for (unsigned c = 0; c < 4; c++) {
        const struct format_channel channel = format->channels[c];
        if (!channel.bits)
            continue;
        const int64_t high = channel_max(channel) >> is_signed, low = is_signed ? -high - 1 : 0;
        const uint32_t code = (uint32_t)CLAMP(rgba[c], low, high);
        words[channel.shift / 32] |= code << channel.shift % 32 & channel_mask(channel);
    }
    memcpy(pixel, words, format->bytes);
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
        uint32_t in[4] = {0};
        int64_t rgba[4];

        memcpy(in, from, conversion->from->bytes);
        for (unsigned c = 0; c < 4; c++)
            rgba[c] = load_channel(&conversion->source, c, in);
        if (conversion->sum_into_red)
            rgba[0] += rgba[1] + rgba[2];
        format_encode_integers(format, rgba, to);
    }
}
