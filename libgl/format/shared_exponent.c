/* Three 9-bit mantissas under one 5-bit exponent (EXT_texture_shared_exponent, section 3.8.1). */
#include "format/convert.h"

enum { MANTISSA_BITS = 9, MANTISSA_MASK = BIT(MANTISSA_BITS) - 1, FLOAT_BIAS = 127 };

#define LARGEST 65408.0f

/* What a mantissa of 1 stands for. */
static float unit_of(unsigned exponent)
{
    return float_from_bits((exponent + FLOAT_BIAS - SHARED_EXPONENT_BIAS - MANTISSA_BITS) << 23);
}

/* The reciprocal of that, which is exact too. */
static float mantissas_per_one(unsigned exponent)
{
    return float_from_bits((FLOAT_BIAS + SHARED_EXPONENT_BIAS + MANTISSA_BITS - exponent) << 23);
}

void shared_exponent_decode(uint32_t word, float rgba[4])
{
    for (unsigned c = 0; c < 3; c++)
        rgba[c] = (float)(word >> c * MANTISSA_BITS & MANTISSA_MASK) * unit_of(word >> 3 * MANTISSA_BITS);
    rgba[3] = 1;
}

uint32_t shared_exponent_encode(const float rgba[4])
{
    float rgb[3], largest = 0;
    for (unsigned c = 0; c < 3; c++) {
        rgb[c] = CLAMP(rgba[c], 0.0f, LARGEST);
        largest = MAX(largest, rgb[c]);
    }

    int floor_log = (int)(float_to_bits(largest) >> 23) - FLOAT_BIAS;
    unsigned exponent = MAX(floor_log + 1 + SHARED_EXPONENT_BIAS, 0);
    exponent += largest * mantissas_per_one(exponent) >= MANTISSA_MASK + 0.5f;

    uint32_t word = exponent << 3 * MANTISSA_BITS;
    for (unsigned c = 0; c < 3; c++)
        word |= (uint32_t)(rgb[c] * mantissas_per_one(exponent) + 0.5) << c * MANTISSA_BITS;
    return word;
}
