#include "format/convert.h"

#include "format/rows.h"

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

/* A float of 11 or 10 bits is a half without its sign and its lowest bits. */
static uint32_t small_float_from_float(float value, uint32_t mask)
{
    const uint32_t step = 0x8000 / (mask + 1), infinity = 0x7c00 / step;
    if (value != value)
        return mask;
    if (value == __builtin_inff())
        return infinity;
    uint32_t rounded = (half_from_float(value > 0 ? value : 0) + step / 2) / step;
    return MIN(rounded, infinity - 1);
}

/* Where a channel lies: in a unit of 1, 2 or 4 bytes, which is its own or the whole pixel. */
struct field {
    unsigned offset, unit, shift;
    uint32_t mask;
};

static struct field locate(const struct format_info *format, struct format_channel channel)
{
    uint32_t mask = UINT32_MAX >> (32 - channel.bits);
    if (channel.bits % 8 == 0 && channel.shift % 8 == 0)
        return (struct field){channel.shift / 8, channel.bits / 8, 0, mask};
    return (struct field){0, format->bytes, channel.shift, mask};
}

static ALWAYS_INLINE void decode_field(const struct format_info *format, struct field field, unsigned unit,
                                       const uint8_t *at, float *to, size_t count)
{
    const size_t step = format->bytes;

    if (format->type == CHANNEL_FLOAT && field.mask < UINT16_MAX) {
        for (size_t i = 0; i < count; i++, at += step)
            to[4 * i] = half_to_float((load_unit(at, unit) >> field.shift & field.mask) *
                                      (0x8000 / (field.mask + 1)));
    } else if (format->type == CHANNEL_FLOAT) {
        for (size_t i = 0; i < count; i++, at += step)
            to[4 * i] = unit == 2 ? half_to_float(load_unit(at, unit)) : float_from_bits(load_unit(at, unit));
    } else if (format->type == CHANNEL_SNORM) {
        for (size_t i = 0; i < count; i++, at += step) {
            int32_t value = (int32_t)(load_unit(at, unit) << (32 - 8 * unit)) >> (32 - 8 * unit);
            to[4 * i] = MAX((float)value / (float)(field.mask >> 1), -1.0f);
        }
    } else {
        for (size_t i = 0; i < count; i++, at += step)
            to[4 * i] = (float)(load_unit(at, unit) >> field.shift & field.mask) / (float)field.mask;
    }
}

static ALWAYS_INLINE uint32_t encode_value(unsigned type, unsigned unit, uint32_t mask, float value)
{
    if (type == CHANNEL_FLOAT && mask < UINT16_MAX)
        return small_float_from_float(value, mask);
    if (type == CHANNEL_FLOAT)
        return unit == 2 ? half_from_float(value) : float_to_bits(value);
    if (type == CHANNEL_SNORM) {
        double scaled = value == value ? CLAMP(value, -1.0f, 1.0f) * (double)(mask >> 1) : 0;
        return (uint32_t)(int32_t)(scaled + (scaled < 0 ? -0.5 : 0.5)) & mask;
    }
    value = CLAMP(value, 0.0f, 1.0f);
    if (mask > UINT16_MAX)
        return (uint32_t)(value * (double)mask + 0.5);
    return float_to_bits(value * (float)mask + ROUNDER) & mask;
}

/* The pixels start as zeros. */
static ALWAYS_INLINE void encode_field(const struct format_info *format, struct field field, unsigned unit,
                                       const float *from, uint8_t *at, size_t count)
{
    const size_t step = format->bytes;
    const unsigned type = format->type;

    for (size_t i = 0; i < count; i++, at += step) {
        uint32_t word = load_unit(at, unit) | encode_value(type, unit, field.mask, from[4 * i])
                                                  << field.shift;
        memcpy(at, &word, unit);
    }
}

static bool has_four(const struct format_info *format, unsigned bits, enum channel_type type)
{
    for (unsigned c = 0; c < 4; c++) {
        if (format->channels[c].bits != bits)
            return false;
    }
    return format->type == type;
}

static bool is_like(const struct format_info *format, enum format stored)
{
    const struct format_info *rgba = &format_table[stored];
    return format->type == rgba->type && !memcmp(format->channels, rgba->channels, sizeof(rgba->channels));
}

static void decode_four_bytes(const struct format_info *format, const uint8_t *at, float (*rgba)[4],
                              size_t count)
{
    const struct format_channel *channels = format->channels;
    const unsigned r = channels[0].shift / 8, g = channels[1].shift / 8, b = channels[2].shift / 8,
                   a = channels[3].shift / 8;

    for (size_t i = 0; i < count; i++, at += 4)
        *(float4 *)rgba[i] = __builtin_convertvector((int4){at[r], at[g], at[b], at[a]}, float4) / 255.0f;
}

static ALWAYS_INLINE float4 saturate(float4 value)
{
    const float4 one = {1, 1, 1, 1};
    int4 above = value >= one;
    return (float4)(((int4)value & (value > 0.0f) & ~above) | ((int4)one & above));
}

static void encode_four_bytes(const struct format_info *format, const float (*rgba)[4], uint8_t *at,
                              size_t count)
{
    const struct format_channel *channels = format->channels;
    const unsigned r = channels[0].shift / 8, g = channels[1].shift / 8, b = channels[2].shift / 8,
                   a = channels[3].shift / 8;

    for (size_t i = 0; i < count; i++, at += 4) {
        int4 codes = (int4)(saturate(*(const float4 *)rgba[i]) * 255.0f + ROUNDER);
        at[r] = codes[0];
        at[g] = codes[1];
        at[b] = codes[2];
        at[a] = codes[3];
    }
}

void format_decode(const struct format_info *format, const void *pixels, float (*rgba)[4], size_t count)
{
    if (has_four(format, 8, CHANNEL_UNORM)) {
        decode_four_bytes(format, pixels, rgba, count);
        return;
    }
    if (is_like(format, FORMAT_RGBA32F)) {
        memcpy(rgba, pixels, count * sizeof(*rgba));
        return;
    }
    if (format->type == CHANNEL_SHARED_EXPONENT) {
        for (size_t i = 0; i < count; i++)
            shared_exponent_decode(load_unit((const uint8_t *)pixels + 4 * i, 4), rgba[i]);
        return;
    }
    for (unsigned c = 0; c < 4; c++) {
        if (!format->channels[c].bits) {
            for (size_t i = 0; i < count; i++)
                rgba[i][c] = c == 3;
            continue;
        }
        struct field field = locate(format, format->channels[c]);
        const uint8_t *at = (const uint8_t *)pixels + field.offset;
        if (field.unit == 1)
            decode_field(format, field, 1, at, (float *)rgba + c, count);
        else if (field.unit == 2)
            decode_field(format, field, 2, at, (float *)rgba + c, count);
        else
            decode_field(format, field, 4, at, (float *)rgba + c, count);
    }
}

void format_encode(const struct format_info *format, const float (*rgba)[4], void *pixels, size_t count)
{
    if (has_four(format, 8, CHANNEL_UNORM)) {
        encode_four_bytes(format, rgba, pixels, count);
        return;
    }
    if (is_like(format, FORMAT_RGBA16F)) {
        SIMD_SELECT(row_floats_to_halves)((const float *)rgba, pixels, 4 * count);
        return;
    }
    if (is_like(format, FORMAT_RGBA32F)) {
        memcpy(pixels, rgba, count * sizeof(*rgba));
        return;
    }
    if (format->type == CHANNEL_SHARED_EXPONENT) {
        for (size_t i = 0; i < count; i++)
            memcpy((uint8_t *)pixels + 4 * i, &(uint32_t){shared_exponent_encode(rgba[i])}, 4);
        return;
    }
    memset(pixels, 0, count * format->bytes);
    for (unsigned c = 0; c < 4; c++) {
        if (!format->channels[c].bits)
            continue;
        struct field field = locate(format, format->channels[c]);
        uint8_t *at = (uint8_t *)pixels + field.offset;
        if (field.unit == 1)
            encode_field(format, field, 1, (const float *)rgba + c, at, count);
        else if (field.unit == 2)
            encode_field(format, field, 2, (const float *)rgba + c, at, count);
        else
            encode_field(format, field, 4, (const float *)rgba + c, at, count);
    }
}

void rgba_swizzle(const uint8_t swizzle[4], float (*rgba)[4], size_t count)
{
    if (swizzle_is_identity(swizzle))
        return;
    for (size_t i = 0; i < count; i++) {
        const float sources[] = {rgba[i][0], rgba[i][1], rgba[i][2], rgba[i][3], 0, 1};
        for (unsigned c = 0; c < 4; c++)
            rgba[i][c] = sources[swizzle[c]];
    }
}

void rgba_clamp(float (*rgba)[4], size_t count)
{
    for (size_t i = 0; i < count; i++)
        *(float4 *)rgba[i] = saturate(*(float4 *)rgba[i]);
}

void rgba_limit(enum range_kind kind, float (*rgba)[4], size_t count)
{
    if (kind != RANGE_SIGNED_UNIT && kind != RANGE_NOT_NEGATIVE)
        return;
    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 4; c++)
            rgba[i][c] = CLAMP(rgba[i][c], range_low(kind), range_high(kind));
    }
}
