#include "format/format.h"

/* clang-format off */
#define R(shift, bits) [SWIZZLE_R] = {shift, bits}
#define G(shift, bits) [SWIZZLE_G] = {shift, bits}
#define B(shift, bits) [SWIZZLE_B] = {shift, bits}
#define A(shift, bits) [SWIZZLE_A] = {shift, bits}

#define FORMAT(name, bytes, type, ...) [FORMAT_##name] = {#name, bytes, CHANNEL_##type, .channels = {__VA_ARGS__}},
#define DEPTH(name, type, channel, one) [FORMAT_##name] = {#name, 4, CHANNEL_##type, {channel}, .depth_scale = (one)},
#define BLOCKS(name, width, height, bytes, type, bits, to, codec) \
    [FORMAT_##name] = {#name, bytes, CHANNEL_##type, {R(0, bits), G(0, bits), B(0, bits), A(0, bits)}, \
                       .block = {width, height}, .decoded = FORMAT_##to},
/* clang-format on */

const struct format_info format_table[FORMAT_COUNT] = {
    [FORMAT_NONE] = {.name = "NONE"},
#include "format/formats.def"
};

const uint8_t format_base_swizzle[BASE_COUNT][4] = {
    [BASE_RGBA] = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_B, SWIZZLE_A},
    [BASE_RGB] = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_B, SWIZZLE_ONE},
    [BASE_RG] = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_ZERO, SWIZZLE_ONE},
    [BASE_RED] = {SWIZZLE_R, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_ONE},
    [BASE_ALPHA] = {SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_A},
    [BASE_LUMINANCE] = {SWIZZLE_R, SWIZZLE_R, SWIZZLE_R, SWIZZLE_ONE},
    [BASE_LUMINANCE_ALPHA] = {SWIZZLE_R, SWIZZLE_R, SWIZZLE_R, SWIZZLE_A},
    [BASE_INTENSITY] = {SWIZZLE_R, SWIZZLE_R, SWIZZLE_R, SWIZZLE_R},
};

const uint8_t format_readback_swizzle[BASE_COUNT][4] = {
    [BASE_RGBA] = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_B, SWIZZLE_A},
    [BASE_RGB] = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_B, SWIZZLE_ONE},
    [BASE_RG] = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_ZERO, SWIZZLE_ONE},
    [BASE_RED] = {SWIZZLE_R, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_ONE},
    [BASE_ALPHA] = {SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_A},
    [BASE_LUMINANCE] = {SWIZZLE_R, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_ONE},
    [BASE_LUMINANCE_ALPHA] = {SWIZZLE_R, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_A},
    [BASE_INTENSITY] = {SWIZZLE_R, SWIZZLE_ZERO, SWIZZLE_ZERO, SWIZZLE_ONE},
};

uint32_t format_channel_bits(enum format format, unsigned channels, unsigned word)
{
    uint32_t bits = 0;
    FOR_EACH_BIT(c, channels & 0xf) {
        const struct format_channel channel = format_table[format].channels[c];
        if (channel.bits && channel.shift / 32 == word)
            bits |= channel_mask(channel);
    }
    return bits;
}

unsigned format_unit_bits(enum format format)
{
    const struct format_info *info = &format_table[format];
    unsigned bits = 0;

    if (info->decoded || info->type == CHANNEL_SHARED_EXPONENT)
        return 8 * info->bytes;
    for (unsigned c = 0; c < 4; c++)
        bits += info->channels[c].bits;
    return bits;
}

bool format_has_byte_channels(const struct format_info *format)
{
    for (unsigned c = 0; c < 4; c++) {
        if (format->channels[c].bits && (format->channels[c].bits != 8 || format->channels[c].shift % 8))
            return false;
    }
    return format->type == CHANNEL_UNORM;
}

bool format_fits_bytes(enum format format)
{
    const struct format_info *info = &format_table[format];

    for (unsigned c = 0; c < 4; c++) {
        if (info->channels[c].bits > 8)
            return false;
    }
    return info->type == CHANNEL_UNORM;
}
