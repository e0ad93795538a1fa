/* A block of 128 bits, read or written from its lowest bit up. */
#pragma once

#include "base/util.h"

typedef unsigned __int128 bit_stream;
enum { STREAM_BITS = 128 };

static inline bit_stream stream_load(const uint8_t *block)
{
    bit_stream stream;
    memcpy(&stream, block, sizeof(stream));
    return stream;
}

/* `count` is below 32. */
static inline uint32_t stream_field(bit_stream stream, unsigned first, unsigned count)
{
    return (uint32_t)(stream >> first) & (BIT(count) - 1);
}

/* Zeros follow the last bit. */
static inline uint32_t stream_take(bit_stream *stream, unsigned count)
{
    const uint32_t field = stream_field(*stream, 0, count);
    *stream >>= count;
    return field;
}

/* Fields enter at the top, so all are in place once they add up to STREAM_BITS. `count` is not 0. */
static inline void stream_append(bit_stream *stream, uint32_t field, unsigned count)
{
    *stream = *stream >> count | (bit_stream)field << (STREAM_BITS - count);
}

/* Widens a code by repeating its bits. */
static inline unsigned replicate_bits(unsigned code, unsigned bits, unsigned wider_bits)
{
    unsigned wide = code << (wider_bits - bits);
    for (; bits < wider_bits; bits *= 2)
        wide |= wide >> bits;
    return wide;
}
