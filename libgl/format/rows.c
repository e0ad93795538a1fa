#include "format/rows.h"

#if defined(__SSSE3__)
#include <tmmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

enum { DOUBLE_LANES = SIMD_BYTES / sizeof(double) };

#define VECTOR(type, name, bytes) typedef type name __attribute__((vector_size(bytes), aligned(1), may_alias))
VECTOR(uint8_t, byte_quad, 16);
VECTOR(uint16_t, shorts, SIMD_BYTES);
VECTOR(double, doubles, SIMD_BYTES);
VECTOR(uint64_t, longs, SIMD_BYTES);
VECTOR(uint32_t, half_words, SIMD_BYTES / 2);
VECTOR(float, half_floats, SIMD_BYTES / 2);

/* Returns how many pixels it converted. Whole vectors are moved, so it stops short of either row's end. */
static size_t shuffle_quads(const struct byte_shuffle *shuffle, const uint8_t *from, uint8_t *to,
                            size_t count)
{
    size_t done = 0;
#if defined(__SSSE3__) || defined(__aarch64__)
    const byte_quad sources = *(const byte_quad *)shuffle->sources, ones = *(const byte_quad *)shuffle->ones;
    const size_t from_bytes = shuffle->from_bytes, to_bytes = shuffle->to_bytes;
    const size_t reach = divide_up(sizeof(byte_quad), MIN(from_bytes, to_bytes));

    for (; done + reach <= count; done += 4) {
        byte_quad in = *(const byte_quad *)(from + done * from_bytes);
#if defined(__SSSE3__)
        byte_quad out = (byte_quad)_mm_shuffle_epi8((__m128i)in, (__m128i)sources);
#else
        byte_quad out = (byte_quad)vqtbl1q_u8((uint8x16_t)in, (uint8x16_t)sources);
#endif
        *(byte_quad *)(to + done * to_bytes) = out | ones;
    }
#else
    (void)shuffle, (void)from, (void)to, (void)count;
#endif
    return done;
}

void SIMD_NAME(row_shuffle)(const struct byte_shuffle *shuffle, const uint8_t *from, uint8_t *to,
                            size_t count)
{
    const size_t done = shuffle_quads(shuffle, from, to, count);
    const size_t from_bytes = shuffle->from_bytes, to_bytes = shuffle->to_bytes;

    for (size_t byte = 0; byte < to_bytes; byte++) {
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

static ALWAYS_INLINE doubles load_words(const uint32_t *words)
{
    longs wide = __builtin_convertvector(*(const half_words *)words, longs);
    return (doubles)(wide | DOUBLE_ROUNDER_BITS) - DOUBLE_ROUNDER;
}

void SIMD_NAME(row_scale_to_floats)(const uint32_t *words, double scale, uint8_t *to, size_t count)
{
    size_t i = 0;
    for (; i + DOUBLE_LANES <= count; i += DOUBLE_LANES)
        *(half_floats *)(to + 4 * i) = __builtin_convertvector(load_words(words + i) * scale, half_floats);
    for (; i < count; i++)
        memcpy(to + 4 * i, &(float){(float)(words[i] * scale)}, 4);
}

void SIMD_NAME(row_scale_to_words)(const uint32_t *words, double scale, uint8_t *to, size_t count)
{
    size_t i = 0;
    for (; i + DOUBLE_LANES <= count; i += DOUBLE_LANES) {
        doubles rounded = load_words(words + i) * scale + DOUBLE_ROUNDER;
        *(half_words *)(to + 4 * i) = __builtin_convertvector((longs)rounded, half_words);
    }
    for (; i < count; i++)
        memcpy(to + 4 * i, &(double){words[i] * scale + DOUBLE_ROUNDER}, 4);
}

void SIMD_NAME(row_average_four)(const uint8_t *from, size_t stride, uint8_t *to, size_t bytes)
{
    size_t i = 0;
    for (; i + SIMD_BYTES <= bytes; i += SIMD_BYTES) {
        shorts even = (shorts){0} + 2, odd = even;
#pragma GCC unroll 4
        for (unsigned sample = 0; sample < 4; sample++) {
            shorts pairs = *(const shorts *)(from + sample * stride + i);
            even += pairs & 0xff;
            odd += pairs >> 8;
        }
        *(shorts *)(to + i) = even >> 2 | odd >> 2 << 8;
    }
    for (; i < bytes; i++)
        to[i] = (from[i] + from[stride + i] + from[2 * stride + i] + from[3 * stride + i] + 2) / 4;
}
