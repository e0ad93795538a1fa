/* Rows of pixels to and from float RGBA. Pixels may have any alignment. */
#pragma once

#include "format/format.h"

/* Adding this to a float in [0, 2^23) leaves the nearest integer in the low bits of the sum. */
#define ROUNDER 0x1p23f

/* The value of 1 to 4 bytes. */
static ALWAYS_INLINE uint32_t load_unit(const uint8_t *at, unsigned unit)
{
    uint32_t value = 0;
    memcpy(&value, at, unit);
    return value;
}

/* Absent channels read as (0, 0, 0, 1). A format of integers has integers in the place of the floats. */
void format_decode(const struct format_info *format, const void *pixels, float (*rgba)[4], size_t count);
/* Normalised channels are clamped and rounded to nearest, and a NaN gives them 0. */
void format_encode(const struct format_info *format, const float (*rgba)[4], void *pixels, size_t count);

/* `swizzle` holds four of enum swizzle. */
void rgba_swizzle(const uint8_t swizzle[4], float (*rgba)[4], size_t count);
void rgba_clamp(float (*rgba)[4], size_t count);
/* These leave alpha alone. sRGB is only ever stored in 8 bits, so an encoded value is a multiple of 1/255. */
void rgba_from_srgb(float (*rgba)[4], size_t count);
void rgba_to_srgb(float (*rgba)[4], size_t count);

float half_to_float(uint16_t half);
/* Rounds to nearest even. */
uint16_t half_from_float(float value);

enum { SHARED_EXPONENT_BITS = 5, SHARED_EXPONENT_BIAS = 15 };

void shared_exponent_decode(uint32_t word, float rgba[4]);
uint32_t shared_exponent_encode(const float rgba[4]);

/* For a format of integers: one pixel, with each value clamped to what its channel holds. */
void format_encode_integers(const struct format_info *format, const int64_t rgba[4], void *pixel);
