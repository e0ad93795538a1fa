/* The parts of the ASTC decoder. Sections are those of KHR_texture_compression_astc_hdr, appendix C. */
#pragma once

#include "format/compressed/bit_stream.h"

/* The ranges of integers are numbered from the smallest: 2, 3, 4, 5, 6, 8, 10, 12 values, and so on to 256.
 */
enum { ASTC_RANGES = 21, ASTC_LEAST_COLOR_RANGE = 4, ASTC_WEIGHT_ONE = 64 };

/* astc_sequence.c */
unsigned astc_sequence_bits(unsigned range, unsigned count);
/* Each reads `count` integers from the bottom of `stream`, and scales them: to 255, or to ASTC_WEIGHT_ONE. */
void astc_read_colors(bit_stream stream, unsigned range, unsigned count, uint8_t *values);
void astc_read_weights(bit_stream stream, unsigned range, unsigned count, uint8_t *weights);

/* astc_endpoints.c */
static inline unsigned astc_endpoint_values(unsigned mode)
{
    return 2 * (mode / 4 + 1);
}

/* False for a mode of high dynamic range. */
bool astc_decode_endpoints(unsigned mode, const uint8_t *values, uint8_t ends[2][4]);
