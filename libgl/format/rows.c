#include "format/rows.h"

#include "format/convert.h"
#include "format/vectors.h"

enum { DOUBLE_LANES = SIMD_BYTES / sizeof(double) };

/* Returns how many pixels it converted. Whole vectors are moved, so it stops short of either row's end. */
static size_t shuffle_quads(const struct byte_shuffle *shuffle, const uint8_t *from, uint8_t *to,
                            size_t count)
{
    const quad_bytes sources = *(const quad_bytes *)shuffle->sources,
                     ones = *(const quad_bytes *)shuffle->ones;
    const size_t from_bytes = shuffle->from_bytes, to_bytes = shuffle->to_bytes;
    const size_t step = shuffle->pixels, from_step = step * from_bytes, to_step = step * to_bytes;
    const size_t reach = divide_up(sizeof(quad_bytes), MIN(from_bytes, to_bytes));
    const size_t quads = count < reach ? 0 : (count - reach) / step + 1;

#pragma GCC unroll 4
    for (size_t i = 0; i < quads; i++)
        *(quad_bytes *)(to + i * to_step) =
            shuffle_quad(*(const quad_bytes *)(from + i * from_step), sources) | ones;
    return quads * step;
}

void SIMD_NAME(row_shuffle)(const struct byte_shuffle *shuffle, const uint8_t *from, uint8_t *to,
                            size_t count)
{
    const size_t done = HAS_BYTE_SHUFFLE ? shuffle_quads(shuffle, from, to, count) : 0;
    const size_t from_bytes = shuffle->from_bytes, to_bytes = shuffle->to_bytes;

    for (size_t byte = 0; done < count && byte < to_bytes; byte++) {
        const bool constant = shuffle->sources[byte] & 0x80;
        const uint8_t source = constant ? 0 : shuffle->sources[byte], keep = constant ? 0 : 0xff;
        const uint8_t ones = shuffle->ones[byte];
        for (size_t i = done; i < count; i++)
            to[i * to_bytes + byte] = (from[i * from_bytes + source] & keep) | ones;
    }
}

/* A double in [2^52, 2^53) has an integer in its low bits. Few CPUs convert unsigned words directly. */
#define DOUBLE_ROUNDER 0x1p52
#define DOUBLE_ROUNDER_BITS 0x4330000000000000u

static ALWAYS_INLINE doubles load_words(const uint32_t *from)
{
    longs wide = __builtin_convertvector(*(const half_words *)from, longs);
    return (doubles)(wide | DOUBLE_ROUNDER_BITS) - DOUBLE_ROUNDER;
}

void SIMD_NAME(row_scale_to_floats)(const uint32_t *from, double scale, uint8_t *to, size_t count)
{
    size_t i = 0;
    for (; i + DOUBLE_LANES <= count; i += DOUBLE_LANES)
        *(half_floats *)(to + 4 * i) = __builtin_convertvector(load_words(from + i) * scale, half_floats);
    for (; i < count; i++)
        memcpy(to + 4 * i, &(float){(float)(from[i] * scale)}, 4);
}

void SIMD_NAME(row_scale_to_words)(const uint32_t *from, double scale, unsigned shift, uint8_t *to,
                                   size_t count)
{
    size_t i = 0;
    for (; i + DOUBLE_LANES <= count; i += DOUBLE_LANES) {
        doubles rounded = load_words(from + i) * scale + DOUBLE_ROUNDER;
        *(half_words *)(to + 4 * i) = __builtin_convertvector((longs)rounded, half_words) << shift;
    }
    for (; i < count; i++) {
        const double rounded = from[i] * scale + DOUBLE_ROUNDER;
        const uint32_t word = load_unit((const uint8_t *)&rounded, sizeof(word)) << shift;
        memcpy(to + 4 * i, &word, sizeof(word));
    }
}

/* The rounded mean of each byte. */
static ALWAYS_INLINE shorts average(shorts a, shorts b, shorts c, shorts d)
{
    const shorts even = (a & 0xff) + (b & 0xff) + (c & 0xff) + (d & 0xff) + 2;
    const shorts odd = (a >> 8) + (b >> 8) + (c >> 8) + (d >> 8) + 2;
    return even >> 2 | odd >> 2 << 8;
}

void SIMD_NAME(row_average)(const uint8_t *from, size_t stride, unsigned rows, uint8_t *to, size_t bytes)
{
    const uint16_t half = rows / 2, shift = __builtin_ctz(rows);
    size_t i = 0;
    for (; i + SIMD_BYTES <= bytes; i += SIMD_BYTES) {
        shorts even = (shorts){0} + half, odd = even;
        for (size_t row = 0; row < rows; row++) {
            const shorts pairs = *(const shorts *)(from + row * stride + i);
            even += pairs & 0xff;
            odd += pairs >> 8;
        }
        *(shorts *)(to + i) = even >> shift | odd >> shift << 8;
    }
    for (; i < bytes; i++) {
        unsigned sum = half;
        for (size_t row = 0; row < rows; row++)
            sum += from[row * stride + i];
        to[i] = sum >> shift;
    }
}

void SIMD_NAME(row_halve)(const uint8_t *lower, const uint8_t *upper, size_t pixel_bytes, uint8_t *to,
                          size_t count)
{
    const size_t bytes = count * pixel_bytes, shift = 8 * pixel_bytes;
    size_t i = 0;

    for (; i + SIMD_BYTES / 2 <= bytes; i += SIMD_BYTES / 2) {
        /* The left pixel of each pair gets the mean, and narrowing drops the right one. */
        const longs a = *(const longs *)(lower + 2 * i), b = *(const longs *)(upper + 2 * i);
        const shorts means = average((shorts)a, (shorts)(a >> shift), (shorts)b, (shorts)(b >> shift));
        if (pixel_bytes == 4)
            *(half_words *)(to + i) = __builtin_convertvector((longs)means, half_words);
        else if (pixel_bytes == 2)
            *(lane_shorts *)(to + i) = __builtin_convertvector((words)means, lane_shorts);
        else
            *(half_bytes *)(to + i) = __builtin_convertvector(means, half_bytes);
    }
    for (; i < bytes; i++) {
        const size_t left = 2 * i - (i & (pixel_bytes - 1)), right = left + pixel_bytes;
        to[i] = (lower[left] + lower[right] + upper[left] + upper[right] + 2) / 4;
    }
}

/* Runs `step` on LANES items at a time, and on copies of the last few. */
static ALWAYS_INLINE void for_each_vector(void (*step)(const void *data, const uint8_t *from, uint8_t *to),
                                          const void *data, const uint8_t *from, size_t from_bytes,
                                          uint8_t *to, size_t to_bytes, size_t count)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        step(data, from + i * from_bytes, to + i * to_bytes);
    if (i == count)
        return;
    uint8_t in[SIMD_BYTES] = {0}, out[SIMD_BYTES];
    memcpy(in, from + i * from_bytes, (count - i) * from_bytes);
    step(data, in, out);
    memcpy(to + i * to_bytes, out, (count - i) * to_bytes);
}

static ALWAYS_INLINE void bytes_to_floats(UNUSED const void *data, const uint8_t *from, uint8_t *to)
{
    ints wide =
        __builtin_convertvector(__builtin_convertvector(*(const lane_bytes *)from, lane_shorts), ints);
    *(floats *)to = __builtin_convertvector(wide, floats) / 255.0f;
}

void SIMD_NAME(row_bytes_to_floats)(const uint8_t *from, uint8_t *to, size_t count)
{
    for_each_vector(bytes_to_floats, NULL, from, 1, to, sizeof(float), count);
}

static ALWAYS_INLINE void floats_to_bytes(UNUSED const void *data, const uint8_t *from, uint8_t *to)
{
    floats value = *(const floats *)from;
    ints codes = ((ints)(value * 255.0f + ROUNDER) & (value > 0)) | (value >= 1);
    *(lane_bytes *)to = __builtin_convertvector(__builtin_convertvector(codes, lane_shorts), lane_bytes);
}

void SIMD_NAME(row_floats_to_bytes)(const uint8_t *from, uint8_t *to, size_t count)
{
    for_each_vector(floats_to_bytes, NULL, from, sizeof(float), to, 1, count);
}

struct field_widening {
    int32_t from_shift, mask, to_shift;
    float scale, bias;
};

static ALWAYS_INLINE void expand(const void *data, const uint8_t *from, uint8_t *to)
{
    const struct field_widening *channels = data;
    const ints packed = __builtin_convertvector(*(const lane_shorts *)from, ints);
    words pixel = {0};

#pragma GCC unroll 4
    for (unsigned c = 0; c < 4; c++) {
        floats code = __builtin_convertvector(packed >> channels[c].from_shift & channels[c].mask, floats);
        pixel |= ((words)(code * channels[c].scale + channels[c].bias) & 0xff) << channels[c].to_shift;
    }
    *(words *)to = pixel;
}

void SIMD_NAME(row_expand)(const struct format_info *from_format, const uint8_t *from,
                           const struct format_info *to_format, uint8_t *to, size_t count)
{
    struct field_widening channels[4];
    for (unsigned c = 0; c < 4; c++) {
        const int32_t mask = BIT(from_format->channels[c].bits) - 1;
        const float one = to_format->channels[c].bits ? 255 : 0;
        channels[c] =
            (struct field_widening){from_format->channels[c].shift, mask, to_format->channels[c].shift,
                                    one / MAX(mask, 1), ROUNDER + (c == SWIZZLE_A && !mask ? one : 0)};
    }
    for_each_vector(expand, channels, from, sizeof(uint16_t), to, sizeof(uint32_t), count);
}

static ALWAYS_INLINE void mix(uint32_t *a, const uint32_t *b, const uint32_t *weights)
{
    const shorts from = *(const shorts *)a, to = *(const shorts *)b;
    const shorts weight = (shorts)(*(const ints *)weights | *(const ints *)weights << 16),
                 rest = MIX_ONE - weight;
    const shorts even = (from & 0xff) * rest + (to & 0xff) * weight + MIX_ONE / 2;
    const shorts odd = (from >> 8) * rest + (to >> 8) * weight + MIX_ONE / 2;
    *(shorts *)a = even >> 8 | (odd & 0xff00);
}

void SIMD_NAME(row_mix)(uint32_t *a, const uint32_t *b, const uint32_t *weights, size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        mix(a + i, b + i, weights + i);
}
