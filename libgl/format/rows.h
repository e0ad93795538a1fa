/* The row loops that read-back, upload and resolving spend their time in. Rows may have any alignment. */
#pragma once

#include "base/simd.h"
#include "format/format.h"

/* For `pixels` pixels: output byte i is input byte sources[i], or 0 if its top bit is set, ORed with ones[i].
 */
struct byte_shuffle {
    uint8_t sources[16], ones[16];
    unsigned from_bytes, to_bytes, pixels;
};

SIMD_DECLARE(void, row_shuffle, const struct byte_shuffle *shuffle, const uint8_t *from, uint8_t *to,
             size_t count);

/* Each word times `scale` in double precision, rounded to a float, or to a word that is then shifted. */
SIMD_DECLARE(void, row_scale_to_floats, const uint32_t *from, double scale, uint8_t *to, size_t count);
SIMD_DECLARE(void, row_scale_to_words, const uint32_t *from, double scale, unsigned shift, uint8_t *to,
             size_t count);

/* The rounded means of the bytes of `rows` rows, which is a power of two. */
SIMD_DECLARE(void, row_average, const uint8_t *from, size_t stride, unsigned rows, uint8_t *to, size_t bytes);

/* The rounded means of the 2x2 squares in two rows of `2 * count` pixels, which have 1, 2 or 4 bytes. */
SIMD_DECLARE(void, row_halve, const uint8_t *lower, const uint8_t *upper, size_t pixel_bytes, uint8_t *to,
             size_t count);

/* Bytes are normalised. Each gives the bits of format_decode() or format_encode(). */
SIMD_DECLARE(void, row_bytes_to_floats, const uint8_t *from, uint8_t *to, size_t count);
SIMD_DECLARE(void, row_floats_to_bytes, const uint8_t *from, uint8_t *to, size_t count);
/* From normalised channels in 16 bits to four bytes. */
SIMD_DECLARE(void, row_expand, const struct format_info *from_format, const uint8_t *from,
             const struct format_info *to_format, uint8_t *to, size_t count);

/*
 * Moves the bytes of each word of `a` towards those of `b`, by its weight from 0 to MIX_ONE. `count` is a
 * multiple of 16.
 */
enum { MIX_ONE = 256 };
SIMD_DECLARE(void, row_mix, uint32_t *a, const uint32_t *b, const uint32_t *weights, size_t count);
