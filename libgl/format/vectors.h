/* The vector types of this folder's SIMD sources. They may lie at any address. */
#pragma once

#include "base/simd.h"
#include "base/util.h"

#if defined(__SSSE3__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

enum {
    LANES = SIMD_BYTES / sizeof(float),
    QUAD_BYTES = 16, /* four lanes, and also the largest pixel */
    NO_BYTE = 0x80,
};

#define VECTOR(type, name, bytes) typedef type name __attribute__((vector_size(bytes), aligned(1), may_alias))
VECTOR(uint16_t, shorts, SIMD_BYTES);
VECTOR(int32_t, ints, SIMD_BYTES);
VECTOR(uint32_t, words, SIMD_BYTES);
VECTOR(uint64_t, longs, SIMD_BYTES);
VECTOR(float, floats, SIMD_BYTES);
VECTOR(double, doubles, SIMD_BYTES);
VECTOR(uint8_t, half_bytes, SIMD_BYTES / 2);
VECTOR(uint32_t, half_words, SIMD_BYTES / 2);
VECTOR(float, half_floats, SIMD_BYTES / 2);
VECTOR(uint8_t, lane_bytes, LANES);
VECTOR(uint16_t, lane_shorts, 2 * LANES);
VECTOR(uint8_t, quad_bytes, QUAD_BYTES);
VECTOR(uint32_t, quad_words, QUAD_BYTES);

#if defined(__SSSE3__) || defined(__aarch64__)
enum { HAS_BYTE_SHUFFLE = true };
#else
enum { HAS_BYTE_SHUFFLE = false };
#endif

/* Byte i of the result is byte sources[i], or 0 for NO_BYTE. */
static ALWAYS_INLINE quad_bytes shuffle_quad(quad_bytes bytes, quad_bytes sources)
{
#if defined(__SSSE3__)
    return (quad_bytes)_mm_shuffle_epi8((__m128i)bytes, (__m128i)sources);
#elif defined(__aarch64__)
    return (quad_bytes)vqtbl1q_u8((uint8x16_t)bytes, (uint8x16_t)sources);
#else
    quad_bytes result;
    for (unsigned i = 0; i < QUAD_BYTES; i++)
        result[i] = sources[i] & NO_BYTE ? 0 : bytes[sources[i]];
    return result;
#endif
}
