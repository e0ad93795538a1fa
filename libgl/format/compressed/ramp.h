/*
 * A block of 8 bytes for one channel: two ends, and for each texel 3 bits that choose a value between them.
 * Ends that descend give eight values. Others give six, and also 0 and 255.
 */
#pragma once

#include "format/format.h"

/* The values lie `stride` bytes apart. */
void ramp_decode(const uint8_t *block, uint8_t *values, size_t stride);
void ramp_encode(const uint8_t *values, size_t stride, uint8_t *block);
