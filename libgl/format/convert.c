#include "format/convert.h"

#include "format/pixels.h"

typedef float float4 __attribute__((vector_size(16), aligned(4)));
typedef int32_t int4 __attribute__((vector_size(16)));

float half_to_float(uint16_t half)
{
    uint32_t sign = (uint32_t)(half & 0x8000) << 16, magnitude = (uint32_t)(half & 0x7fff) << 13;
    if (magnitude >= 0x7c00 << 13)
        return float_from_bits(sign | 0x7f800000 | magnitude);
    /* The product moves the exponent's bias, and normalises a denormal. */
    return float_from_bits(sign | float_to_bits(float_from_bits(magnitude) * 0x1p112f));
}

uint16_t half_from_float(float value)
{
    uint32_t sign = float_to_bits(value) >> 16 & 0x8000, magnitude = float_to_bits(value) & 0x7fffffff;
    if (magnitude > 0x7f800000)
        return sign | 0x7c00 | MAX(magnitude >> 13 & 0x3ff, 1); /* a NaN keeps its payload */
    if (magnitude >= float_to_bits(65520.0f))
        return sign | 0x7c00;
    if (magnitude < float_to_bits(0x1p-14f))
        return sign | (float_to_bits(float_from_bits(magnitude) * 0x1p24f + ROUNDER) & 0x7ff);
    magnitude -= (127 - 15) << 23;
    return sign | (magnitude + 0xfff + (magnitude >> 13 & 1)) >> 13;
}

void format_decode(const struct format_info *format, const void *pixels, float (*rgba)[4], size_t count)
{
    if (format->type == CHANNEL_SHARED_EXPONENT) {
        for (size_t i = 0; i < count; i++)
            shared_exponent_decode(load_unit((const uint8_t *)pixels + 4 * i, 4), rgba[i]);
        return;
    }
    SIMD_SELECT(pixels_decode)(format, pixels, rgba, count);
}

void format_encode(const struct format_info *format, const float (*rgba)[4], void *pixels, size_t count)
{
    if (format->type == CHANNEL_SHARED_EXPONENT) {
        for (size_t i = 0; i < count; i++)
            memcpy((uint8_t *)pixels + 4 * i, &(uint32_t){shared_exponent_encode(rgba[i])}, 4);
        return;
    }
    SIMD_SELECT(pixels_encode)(format, rgba, pixels, count);
}

void rgba_swizzle(const uint8_t swizzle[4], float (*rgba)[4], size_t count)
{
    if (!memcmp(swizzle, format_base_swizzle[BASE_RGBA], 4))
        return;
    for (size_t i = 0; i < count; i++) {
        const float sources[] = {rgba[i][0], rgba[i][1], rgba[i][2], rgba[i][3], 0, 1};
        for (unsigned c = 0; c < 4; c++)
            rgba[i][c] = sources[swizzle[c]];
    }
}

static ALWAYS_INLINE float4 saturate(float4 value)
{
    const float4 one = {1, 1, 1, 1};
    int4 above = value >= one;
    return (float4)(((int4)value & (value > 0.0f) & ~above) | ((int4)one & above));
}

void rgba_clamp(float (*rgba)[4], size_t count)
{
    for (size_t i = 0; i < count; i++)
        *(float4 *)rgba[i] = saturate(*(float4 *)rgba[i]);
}
