#include "format/format.h"

const struct format_info format_table[FORMAT_COUNT] = {
    [FORMAT_NONE] = {"none", 0, CHANNEL_UNORM, {{0}}, 0},
    [FORMAT_BGRA8] = {"bgra8", 4, CHANNEL_UNORM, {{16, 8}, {8, 8}, {0, 8}, {24, 8}}, 0},
    [FORMAT_RGBA8] = {"rgba8", 4, CHANNEL_UNORM, {{0, 8}, {8, 8}, {16, 8}, {24, 8}}, 0},
    [FORMAT_RGBA16] = {"rgba16", 8, CHANNEL_UNORM, {{0, 16}, {16, 16}, {32, 16}, {48, 16}}, 0},
    [FORMAT_RGBA16F] = {"rgba16f", 8, CHANNEL_FLOAT, {{0, 16}, {16, 16}, {32, 16}, {48, 16}}, 0},
    [FORMAT_RGBA32F] = {"rgba32f", 16, CHANNEL_FLOAT, {{0, 32}, {32, 32}, {64, 32}, {96, 32}}, 0},
    [FORMAT_DEPTH16] = {"depth16", 4, CHANNEL_UNORM, {{16, 16}}, 0xffff0000},
    [FORMAT_DEPTH24] = {"depth24", 4, CHANNEL_UNORM, {{8, 24}}, 0xffffff00},
    [FORMAT_DEPTH32] = {"depth32", 4, CHANNEL_UNORM, {{0, 32}}, 0xffffff00},
    [FORMAT_DEPTH32F] = {"depth32f", 4, CHANNEL_FLOAT, {{0, 32}}, 0x3f800000},
    [FORMAT_STENCIL8] = {"stencil8", 1, CHANNEL_UINT, {{0, 8}}, 0},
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

bool format_has_byte_channels(const struct format_info *format)
{
    for (unsigned c = 0; c < 4; c++) {
        if (format->channels[c].bits && (format->channels[c].bits != 8 || format->channels[c].shift % 8))
            return false;
    }
    return format->type == CHANNEL_UNORM;
}
