/* The loops behind format_decode() and format_encode(), for any format whose channels stand alone. */
#pragma once

#include "base/simd.h"
#include "format/format.h"

SIMD_DECLARE(void, pixels_decode, const struct format_info *format, const uint8_t *pixels, float (*rgba)[4],
             size_t count);
SIMD_DECLARE(void, pixels_encode, const struct format_info *format, const float (*rgba)[4], uint8_t *pixels,
             size_t count);
