/*
 * A pixel is spread over four lanes of a vector, a channel to each. A byte shuffle takes it there and back,
 * and the shifts and scales differ from lane to lane, so one loop for each type of channel serves all
 * formats.
 */
#include "format/pixels.h"

#include "format/convert.h"
#include "format/vectors.h"

enum {
    VECTOR_PIXELS = LANES / 4,
    CHUNK_PIXELS = 128,
    HALF_BITS = 16,
    HALF_INFINITY = 0x7c00,
    FLOAT_INFINITY = 0x7f800000,
};

/* How a channel's bits and its float map to each other. */
enum coding {
    CODING_UNORM,
    CODING_SNORM,
    CODING_FLOAT,
    CODING_HALF,
    CODING_SMALL_FLOAT,
    CODING_UINT,
    CODING_SINT
};

/* Where each lane's channel lies, once the bytes that it touches are at the bottom of the lane. */
struct channel_places {
    words shift;
    words spare;   /* 32 less its bits */
    words max;     /* its largest code; 0 if it is absent */
    floats one;    /* the code that stands for 1.0, if it is normalised */
    words missing; /* the bits that stand in for an absent channel */
};

static ALWAYS_INLINE words repeat(quad_words quad)
{
#if SIMD_BYTES == 64
    return __builtin_shufflevector(quad, quad, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3);
#elif SIMD_BYTES == 32
    return __builtin_shufflevector(quad, quad, 0, 1, 2, 3, 0, 1, 2, 3);
#else
    return quad;
#endif
}

static ALWAYS_INLINE struct channel_places find_lanes(const struct format_info *format)
{
    const struct format_channel *c = format->channels;
    const words bits = repeat((quad_words){c[0].bits, c[1].bits, c[2].bits, c[3].bits});
    const words present = (words)(bits != 0), spare = (32 - bits) & 31, max = UINT32_MAX >> spare & present;

    return (struct channel_places){
        .shift = repeat((quad_words){c[0].shift, c[1].shift, c[2].shift, c[3].shift}) % 8,
        .spare = spare,
        .max = max,
        .one = __builtin_convertvector(max >> (format->type == CHANNEL_SNORM) | 1, floats),
        .missing =
            repeat((quad_words){0, 0, 0, channel_is_integer(format->type) ? 1 : float_to_bits(1)}) & ~present,
    };
}

static unsigned widest_channel(const struct format_info *format)
{
    const struct format_channel *c = format->channels;
    return MAX(MAX(c[0].bits, c[1].bits), MAX(c[2].bits, c[3].bits));
}

static enum coding find_coding(const struct format_info *format)
{
    if (channel_is_integer(format->type))
        return format->type == CHANNEL_SINT ? CODING_SINT : CODING_UINT;
    if (format->type != CHANNEL_FLOAT)
        return format->type == CHANNEL_SNORM ? CODING_SNORM : CODING_UNORM;
    const unsigned bits = widest_channel(format);
    return bits > HALF_BITS ? CODING_FLOAT : bits == HALF_BITS ? CODING_HALF : CODING_SMALL_FLOAT;
}

static ALWAYS_INLINE words choose(ints mask, words chosen, words other)
{
    return (chosen & (words)mask) | (other & ~(words)mask);
}

static unsigned bytes_touched(struct format_channel channel)
{
    return divide_up(channel.shift % 8 + channel.bits, 8);
}

/* The size of the channels, if all four are there in order and have one size; else 0. */
static unsigned plain_channel_bytes(const struct format_info *format)
{
    const unsigned bits = 2 * format->bytes;
    for (unsigned c = 0; c < 4; c++) {
        if (format->channels[c].bits != bits || format->channels[c].shift != c * bits)
            return 0;
    }
    return bits % 8 ? 0 : bits / 8;
}

/* Plain channels are widened to lanes a whole vector at a time. Gives the number of pixels that it has done.
 */
static size_t spread_plain(const struct format_info *format, const uint8_t *pixels, words *lanes,
                           size_t count)
{
    const size_t size = plain_channel_bytes(format), vectors = size ? count / VECTOR_PIXELS : 0;

    for (size_t i = 0; i < vectors; i++) {
        if (size == 1)
            lanes[i] = __builtin_convertvector(
                __builtin_convertvector(((const lane_bytes *)pixels)[i], lane_shorts), words);
        else
            lanes[i] = size == 2 ? __builtin_convertvector(((const lane_shorts *)pixels)[i], words)
                                 : ((const words *)pixels)[i];
    }
    return vectors * VECTOR_PIXELS;
}

/* The reverse. */
static size_t collect_plain(const struct format_info *format, const words *lanes, uint8_t *pixels,
                            size_t count)
{
    const size_t size = plain_channel_bytes(format), vectors = size ? count / VECTOR_PIXELS : 0;

    for (size_t i = 0; i < vectors; i++) {
        const lane_shorts narrow = __builtin_convertvector(lanes[i], lane_shorts);
        if (size == 1)
            ((lane_bytes *)pixels)[i] = __builtin_convertvector(narrow, lane_bytes);
        else if (size == 2)
            ((lane_shorts *)pixels)[i] = narrow;
        else
            ((words *)pixels)[i] = lanes[i];
    }
    return vectors * VECTOR_PIXELS;
}

/* Puts each channel's bytes at the bottom of its lane. */
static void spread(const struct format_info *format, const uint8_t *pixels, quad_bytes *quads, size_t count)
{
    const size_t bytes = format->bytes, size = count * bytes;
    quad_bytes sources = (quad_bytes){0} + NO_BYTE;
    for (unsigned c = 0; c < 4; c++) {
        for (unsigned i = 0; i < bytes_touched(format->channels[c]); i++)
            sources[4 * c + i] = format->channels[c].shift / 8 + i;
    }

    size_t at = 0;
#pragma GCC unroll 4
    for (; at + QUAD_BYTES <= size; at += bytes)
        *quads++ = shuffle_quad(*(const quad_bytes *)(pixels + at), sources);

    /* A whole load of the last few would pass the end of the row. */
    uint8_t rest[2 * QUAD_BYTES] = {0};
    memcpy(rest, pixels + at, size - at);
    for (size_t i = 0; at + i < size; i += bytes)
        *quads++ = shuffle_quad(*(const quad_bytes *)(rest + i), sources);
}

/* The reverse, for at most CHUNK_PIXELS. Where channels share a byte, each gets a shuffle of its own. */
static void collect(const struct format_info *format, const quad_bytes *quads, uint8_t *pixels, size_t count)
{
    enum { MAX_SHARERS = 3 };
    const size_t bytes = format->bytes, size = count * bytes;
    quad_bytes sources[MAX_SHARERS];
    uint8_t sharers[QUAD_BYTES] = {0};
    bool shared = false;

    memset(sources, NO_BYTE, sizeof(sources));
    for (unsigned c = 0; c < 4; c++) {
        for (unsigned i = 0; i < bytes_touched(format->channels[c]); i++) {
            const unsigned byte = format->channels[c].shift / 8 + i;
            shared |= sharers[byte];
            sources[sharers[byte]++][byte] = 4 * c + i;
        }
    }

    /* Each store also covers the pixels after its own, so they go to a buffer that has room for that. */
    uint8_t row[(CHUNK_PIXELS + 1) * QUAD_BYTES];
    for (size_t at = 0; at < size; at += bytes, quads++) {
        quad_bytes pixel = shuffle_quad(*quads, sources[0]);
        if (shared)
            pixel |= shuffle_quad(*quads, sources[1]) | shuffle_quad(*quads, sources[2]);
        *(quad_bytes *)(row + at) = pixel;
    }
    memcpy(pixels, row, size);
}

/* half_to_float(), without its branches. */
static ALWAYS_INLINE words halves_to_floats(words halves)
{
    const words magnitude = (halves & 0x7fff) << 13;
    const words finite = (words)((floats)magnitude * 0x1p112f);
    return choose((ints)magnitude >= HALF_INFINITY << 13, magnitude | FLOAT_INFINITY, finite) |
           (halves & 0x8000) << 16;
}

/* half_from_float(), likewise. */
static ALWAYS_INLINE words floats_to_halves(floats values)
{
    const words magnitude = (words)values & INT32_MAX;
    const ints is_nan = (ints)magnitude > FLOAT_INFINITY;

    /* The instruction differs only in the payload that it gives a NaN. */
#if defined(__F16C__) && SIMD_BYTES == 32
    if (LIKELY(!_mm256_movemask_ps((__m256)is_nan)))
        return (words)_mm256_cvtepu16_epi32(_mm256_cvtps_ph((__m256)values, _MM_FROUND_TO_NEAREST_INT));
#elif SIMD_BYTES == 64
    if (LIKELY(!_mm512_movepi32_mask((__m512i)is_nan)))
        return (words)_mm512_cvtepu16_epi32(_mm512_cvtps_ph((__m512)values, _MM_FROUND_TO_NEAREST_INT));
#endif
    const words rebased = magnitude - ((127 - 15) << 23), payload = magnitude >> 13 & 0x3ff;
    const floats size = (floats)magnitude;
    words half = (rebased + 0xfff + (rebased >> 13 & 1)) >> 13;
    half = choose(size < 0x1p-14f, (words)(size * 0x1p24f + ROUNDER) & 0x7ff, half);
    half = choose(size < 65520.0f, half, HALF_INFINITY | ((words)is_nan & (payload - (words)(payload == 0))));
    return half | ((words)values >> 16 & 0x8000);
}

/* A float of 11 or 10 bits is a half without its sign and this many of its lowest bits. */
static ALWAYS_INLINE words dropped_bits(const struct channel_places *lanes)
{
    return (lanes->spare - (32 - (HALF_BITS - 1))) & 15;
}

/* Negative values give 0, and finite ones stay finite (OpenGL 4.6, section 2.3.4.3). */
static ALWAYS_INLINE words floats_to_small_floats(const struct channel_places *lanes, floats values)
{
    const words dropped = dropped_bits(lanes), infinity = HALF_INFINITY >> dropped;
    const words halves = floats_to_halves((floats)((ints)values & (values > 0)));
    const words rounded = (halves + (1 << dropped >> 1)) >> dropped;
    const words code = choose((ints)rounded < (ints)infinity, rounded, infinity - 1);
    const ints is_nan = ((ints)values & INT32_MAX) > FLOAT_INFINITY;
    return choose(values == __builtin_inff(), infinity, code) | (words)is_nan;
}

static ALWAYS_INLINE words decode_vector(const struct channel_places *lanes, enum coding coding, bool wide,
                                         words spread)
{
    const words code = spread >> lanes->shift & lanes->max;

    switch (coding) {
    case CODING_UNORM:
        return (words)((wide ? __builtin_convertvector(code, floats)
                             : __builtin_convertvector((ints)code, floats)) /
                       lanes->one);
    case CODING_SNORM: {
        const ints extended = (ints)(code << lanes->spare) >> (ints)lanes->spare;
        const floats value = __builtin_convertvector(extended, floats) / lanes->one;
        return choose(value < -1, (words){0} + float_to_bits(-1), (words)value);
    }
    case CODING_SINT:
        return (words)((ints)(code << lanes->spare) >> (ints)lanes->spare);
    case CODING_HALF:
        return halves_to_floats(code);
    case CODING_SMALL_FLOAT:
        return halves_to_floats(code << dropped_bits(lanes));
    default:
        return code;
    }
}

/* A float has too few bits to round a channel of more than 16. */
static words encode_wide(const struct channel_places *lanes, bool is_signed, floats clamped)
{
    words codes;
    for (unsigned i = 0; i < LANES; i++) {
        const double scaled = clamped[i] * (double)(lanes->max[i] >> is_signed);
        codes[i] = (uint32_t)(int64_t)(scaled + (scaled < 0 ? -0.5 : 0.5));
    }
    return codes;
}

/* Above the channel's bits, the result may hold anything. */
static ALWAYS_INLINE words encode_vector(const struct channel_places *lanes, enum coding coding, bool wide,
                                         floats values)
{
    if (coding == CODING_FLOAT)
        return (words)values;
    if (coding == CODING_UINT)
        return choose((words)values < lanes->max, (words)values, lanes->max);
    if (coding == CODING_SINT) {
        const ints high = (ints)(lanes->max >> 1), value = (ints)values;
        return choose(value > high, (words)high, choose(value < ~high, (words)~high, (words)value));
    }
    if (coding == CODING_HALF)
        return floats_to_halves(values);
    if (coding == CODING_SMALL_FLOAT)
        return floats_to_small_floats(lanes, values);

    const bool is_signed = coding == CODING_SNORM;
    const floats high = (floats){0} + 1, low = (floats){0} - (float)is_signed;
    const words at_least_low = choose(values > low, (words)values, (words)low & (words)(values <= low));
    const floats clamped = (floats)choose(values >= high, (words)high, at_least_low);
    /* With half as much again, the rounder leaves a negative integer too in the low bits. */
    return wide ? encode_wide(lanes, is_signed, clamped) : (words)(clamped * lanes->one + 1.5f * ROUNDER);
}

static ALWAYS_INLINE void code_vectors(const struct channel_places *lanes, enum coding coding, bool wide,
                                       bool encodes, const words *from, words *to, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[i] = encodes ? (encode_vector(lanes, coding, wide, (floats)from[i]) & lanes->max) << lanes->shift
                        : decode_vector(lanes, coding, wide, from[i]) | lanes->missing;
    }
}

/* Pixels that do not fill a vector go through a copy. */
static ALWAYS_INLINE void code_pixels(const struct channel_places *lanes, enum coding coding, bool wide,
                                      bool encodes, const void *from, void *to, size_t count)
{
    const size_t whole = count / VECTOR_PIXELS, rest = count % VECTOR_PIXELS * QUAD_BYTES;

    code_vectors(lanes, coding, wide, encodes, from, to, whole);
    if (!rest)
        return;
    words last = {0};
    memcpy(&last, (const words *)from + whole, rest);
    code_vectors(lanes, coding, wide, encodes, &last, &last, 1);
    memcpy((words *)to + whole, &last, rest);
}

/* Between spread channels and floats. Each coding gets a loop of its own. */
static ALWAYS_INLINE void code_row(const struct format_info *format, bool encodes, const void *from, void *to,
                                   size_t count)
{
    const struct channel_places lanes = find_lanes(format);
    const enum coding coding = find_coding(format);

    if (coding == CODING_FLOAT)
        code_pixels(&lanes, CODING_FLOAT, false, encodes, from, to, count);
    else if (coding == CODING_UINT)
        code_pixels(&lanes, CODING_UINT, false, encodes, from, to, count);
    else if (coding == CODING_SINT)
        code_pixels(&lanes, CODING_SINT, false, encodes, from, to, count);
    else if (widest_channel(format) > HALF_BITS)
        code_pixels(&lanes, coding, true, encodes, from, to, count);
    else if (coding == CODING_UNORM)
        code_pixels(&lanes, CODING_UNORM, false, encodes, from, to, count);
    else if (coding == CODING_SNORM)
        code_pixels(&lanes, CODING_SNORM, false, encodes, from, to, count);
    else if (coding == CODING_HALF)
        code_pixels(&lanes, CODING_HALF, false, encodes, from, to, count);
    else
        code_pixels(&lanes, CODING_SMALL_FLOAT, false, encodes, from, to, count);
}

/* True if a pixel already is its four floats or integers. */
static bool needs_no_coding(const struct format_info *format)
{
    return plain_channel_bytes(format) == sizeof(float) && format->type != CHANNEL_UNORM &&
           format->type != CHANNEL_SNORM;
}

void SIMD_NAME(pixels_decode)(const struct format_info *format, const uint8_t *pixels, float (*rgba)[4],
                              size_t count)
{
    if (needs_no_coding(format)) {
        memcpy(rgba, pixels, count * sizeof(*rgba));
        return;
    }

    const size_t done = spread_plain(format, pixels, (words *)rgba, count);
    if (done < count)
        spread(format, pixels + done * format->bytes, (quad_bytes *)rgba + done, count - done);
    code_row(format, false, rgba, rgba, count);
}

void SIMD_NAME(pixels_encode)(const struct format_info *format, const float (*rgba)[4], uint8_t *pixels,
                              size_t count)
{
    if (needs_no_coding(format)) {
        memcpy(pixels, rgba, count * sizeof(*rgba));
        return;
    }
    for (size_t done = 0; done < count; done += CHUNK_PIXELS) {
        const size_t part = MIN(count - done, CHUNK_PIXELS);
        quad_bytes quads[CHUNK_PIXELS];
        code_row(format, true, rgba + done, quads, part);
        const size_t plain = collect_plain(format, (const words *)quads, pixels + done * format->bytes, part);
        if (plain < part)
            collect(format, quads + plain, pixels + (done + plain) * format->bytes, part - plain);
    }
}
