/*
 * The floating-point formats of ARB_texture_compression_bptc. They decode to FORMAT_RGBA16F, and interpolate
 * the bits of halves as integers.
 */
#include <stdlib.h>

#include "format/compressed/bptc.h"

enum { HALF_SIGN = 0x8000, HALF_ONE = 0x3c00, HALF_LARGEST = 0x7bff, MAX_FIELDS = 23, PARTITION_BITS = 5 };
enum { ENCODED_NUMBER = 3, ENCODED_BITS = 10, LONG_NUMBER_BITS = 5 };

/* The block's next bits go to these of one channel of an end, from `first` to `last`, up or down. */
struct float_field {
    uint8_t end, channel, last, first;
};

struct float_mode {
    uint8_t number, subsets;
    bool relative;               /* the other ends are stored as steps from the first */
    uint8_t bits, other_bits[3]; /* of the first end, and of each channel of the others */
    struct float_field fields[MAX_FIELDS];
};

/* clang-format off */
#define R0(last, first) {0, SWIZZLE_R, last, first}
#define G0(last, first) {0, SWIZZLE_G, last, first}
#define B0(last, first) {0, SWIZZLE_B, last, first}
#define R1(last, first) {1, SWIZZLE_R, last, first}
#define G1(last, first) {1, SWIZZLE_G, last, first}
#define B1(last, first) {1, SWIZZLE_B, last, first}
#define R2(last, first) {2, SWIZZLE_R, last, first}
#define G2(last, first) {2, SWIZZLE_G, last, first}
#define B2(last, first) {2, SWIZZLE_B, last, first}
#define R3(last, first) {3, SWIZZLE_R, last, first}
#define G3(last, first) {3, SWIZZLE_G, last, first}
#define B3(last, first) {3, SWIZZLE_B, last, first}

/* Tables MF and F of the extension. */
static const struct float_mode modes[] = {
    {0, 2, true, 10, {5, 5, 5}, {
        G2(4,4), B2(4,4), B3(4,4), R0(9,0), G0(9,0), B0(9,0), R1(4,0), G3(4,4), G2(3,0), G1(4,0), B3(0,0),
        G3(3,0), B1(4,0), B3(1,1), B2(3,0), R2(4,0), B3(2,2), R3(4,0), B3(3,3)}},
    {1, 2, true, 7, {6, 6, 6}, {
        G2(5,5), G3(4,4), G3(5,5), R0(6,0), B3(0,0), B3(1,1), B2(4,4), G0(6,0), B2(5,5), B3(2,2), G2(4,4),
        B0(6,0), B3(3,3), B3(5,5), B3(4,4), R1(5,0), G2(3,0), G1(5,0), G3(3,0), B1(5,0), B2(3,0), R2(5,0),
        R3(5,0)}},
    {2, 2, true, 11, {5, 4, 4}, {
        R0(9,0), G0(9,0), B0(9,0), R1(4,0), R0(10,10), G2(3,0), G1(3,0), G0(10,10), B3(0,0), G3(3,0),
        B1(3,0), B0(10,10), B3(1,1), B2(3,0), R2(4,0), B3(2,2), R3(4,0), B3(3,3)}},
    {6, 2, true, 11, {4, 5, 4}, {
        R0(9,0), G0(9,0), B0(9,0), R1(3,0), R0(10,10), G3(4,4), G2(3,0), G1(4,0), G0(10,10), G3(3,0),
        B1(3,0), B0(10,10), B3(1,1), B2(3,0), R2(3,0), B3(0,0), B3(2,2), R3(3,0), G2(4,4), B3(3,3)}},
    {10, 2, true, 11, {4, 4, 5}, {
        R0(9,0), G0(9,0), B0(9,0), R1(3,0), R0(10,10), B2(4,4), G2(3,0), G1(3,0), G0(10,10), B3(0,0),
        G3(3,0), B1(4,0), B0(10,10), B2(3,0), R2(3,0), B3(1,1), B3(2,2), R3(3,0), B3(4,4), B3(3,3)}},
    {14, 2, true, 9, {5, 5, 5}, {
        R0(8,0), B2(4,4), G0(8,0), G2(4,4), B0(8,0), B3(4,4), R1(4,0), G3(4,4), G2(3,0), G1(4,0), B3(0,0),
        G3(3,0), B1(4,0), B3(1,1), B2(3,0), R2(4,0), B3(2,2), R3(4,0), B3(3,3)}},
    {18, 2, true, 8, {6, 5, 5}, {
        R0(7,0), G3(4,4), B2(4,4), G0(7,0), B3(2,2), G2(4,4), B0(7,0), B3(3,3), B3(4,4), R1(5,0), G2(3,0),
        G1(4,0), B3(0,0), G3(3,0), B1(4,0), B3(1,1), B2(3,0), R2(5,0), R3(5,0)}},
    {22, 2, true, 8, {5, 6, 5}, {
        R0(7,0), B3(0,0), B2(4,4), G0(7,0), G2(5,5), G2(4,4), B0(7,0), G3(5,5), B3(4,4), R1(4,0), G3(4,4),
        G2(3,0), G1(5,0), G3(3,0), B1(4,0), B3(1,1), B2(3,0), R2(4,0), B3(2,2), R3(4,0), B3(3,3)}},
    {26, 2, true, 8, {5, 5, 6}, {
        R0(7,0), B3(1,1), B2(4,4), G0(7,0), B2(5,5), G2(4,4), B0(7,0), B3(5,5), B3(4,4), R1(4,0), G3(4,4),
        G2(3,0), G1(4,0), B3(0,0), G3(3,0), B1(5,0), B2(3,0), R2(4,0), B3(2,2), R3(4,0), B3(3,3)}},
    {30, 2, false, 6, {6, 6, 6}, {
        R0(5,0), G3(4,4), B3(0,0), B3(1,1), B2(4,4), G0(5,0), G2(5,5), B2(5,5), B3(2,2), G2(4,4), B0(5,0),
        G3(5,5), B3(3,3), B3(5,5), B3(4,4), R1(5,0), G2(3,0), G1(5,0), G3(3,0), B1(5,0), B2(3,0), R2(5,0),
        R3(5,0)}},
    {3, 1, false, 10, {10, 10, 10}, {
        R0(9,0), G0(9,0), B0(9,0), R1(9,0), G1(9,0), B1(9,0)}},
    {7, 1, true, 11, {9, 9, 9}, {
        R0(9,0), G0(9,0), B0(9,0), R1(8,0), R0(10,10), G1(8,0), G0(10,10), B1(8,0), B0(10,10)}},
    {11, 1, true, 12, {8, 8, 8}, {
        R0(9,0), G0(9,0), B0(9,0), R1(7,0), R0(10,11), G1(7,0), G0(10,11), B1(7,0), B0(10,11)}},
    {15, 1, true, 16, {4, 4, 4}, {
        R0(9,0), G0(9,0), B0(9,0), R1(3,0), R0(10,15), G1(3,0), G0(10,15), B1(3,0), B0(10,15)}},
};
/* clang-format on */

static bool is_signed(enum format format)
{
    return format == FORMAT_BPTC_FLOAT;
}

/* NULL for a reserved mode. */
static const struct float_mode *take_mode(bit_stream *stream)
{
    const unsigned number = stream_take(stream, *stream & BIT(1) ? LONG_NUMBER_BITS : 2);

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        if (modes[i].number == number)
            return &modes[i];
    }
    return NULL;
}

static int extend_sign(int code, unsigned bits)
{
    return code - 2 * (code & (int)BIT(bits - 1));
}

/* To 16 bits, with the sign if there is one. */
static int unquantize(int code, unsigned bits, bool has_sign)
{
    const int magnitude = abs(code), largest = (int)BIT(bits - has_sign) - 1;

    if (bits == 16 || !code)
        return code;
    const int wide = magnitude >= largest ? UINT16_MAX >> has_sign : (2 * magnitude + 1) << (15 - bits);
    return code < 0 ? -wide : wide;
}

static void take_ends(bit_stream *stream, const struct float_mode *mode, bool has_sign, int ends[4][3])
{
    int codes[4][3] = {0};

    /* No mode stores the lowest bit of the first red alone, so such a field is padding. */
    for (const struct float_field *field = mode->fields;
         field < mode->fields + MAX_FIELDS && (field->end || field->last); field++) {
        int *code = &codes[field->end][field->channel];
        if (field->last >= field->first)
            *code |= (int)stream_take(stream, field->last - field->first + 1) << field->first;
        for (int bit = field->first; field->last < field->first && bit >= field->last; bit--)
            *code |= (int)stream_take(stream, 1) << bit;
    }
    for (unsigned end = 0; end < 4; end++) {
        for (unsigned c = 0; c < 3; c++) {
            int code = codes[end][c];
            if (end && mode->relative)
                code = (codes[0][c] + extend_sign(code, mode->other_bits[c])) & (int)(BIT(mode->bits) - 1);
            ends[end][c] = unquantize(has_sign ? extend_sign(code, mode->bits) : code, mode->bits, has_sign);
        }
    }
}

static void decode_float(enum format format, const uint8_t *block, void *texels)
{
    uint16_t(*halves)[4] = texels;
    bit_stream stream = stream_load(block);
    const struct float_mode *mode = take_mode(&stream);
    const bool has_sign = is_signed(format);
    struct bptc_partition partition = {0};
    uint8_t weights[BPTC_TEXELS] = {0};
    int ends[4][3] = {0};

    if (mode) {
        const bool split = mode->subsets > 1;
        take_ends(&stream, mode, has_sign, ends);
        partition = bptc_partition(mode->subsets, stream_take(&stream, split ? PARTITION_BITS : 0));
        bptc_take_weights(&stream, split ? 3 : 4, partition.anchors, weights);
    }
    for (unsigned i = 0; i < BPTC_TEXELS; i++) {
        const unsigned first = 2 * partition.subsets[i];
        for (unsigned c = 0; c < 3; c++) {
            const int value = bptc_interpolate(ends[first][c], ends[first + 1][c], weights[i]);
            halves[i][c] = abs(value) * 31 >> (6 - has_sign) | (value < 0 ? HALF_SIGN : 0);
        }
        halves[i][SWIZZLE_A] = HALF_ONE;
    }
}

/* The value that decodes to a half, or to the nearest that the format has. */
static int value_of_half(uint16_t half, bool has_sign)
{
    const int value = (int)divide_up(MIN(half & ~HALF_SIGN, HALF_LARGEST) << (6 - has_sign), 31);
    return !(half & HALF_SIGN) ? value : has_sign ? -value : 0;
}

static void encode_float(enum format format, const void *texels, uint8_t *block)
{
    const uint16_t *halves = texels;
    const bool has_sign = is_signed(format);
    struct bptc_line line = {0};
    bit_stream stream = 0;
    int codes[2][3];

    for (unsigned i = 0; i < BPTC_TEXELS; i++) {
        for (unsigned c = 0; c < 3; c++)
            line.texels[i][c] = value_of_half(halves[4 * i + c], has_sign);
    }
    bptc_choose_ends(&line);
    for (unsigned end = 0; end < 2; end++) {
        for (unsigned c = 0; c < 3; c++) {
            codes[end][c] = line.ends[end][c] / (int)BIT(16 - ENCODED_BITS);
            line.ends[end][c] = unquantize(codes[end][c], ENCODED_BITS, has_sign);
        }
    }
    const bool reversed = bptc_choose_indices(&line);

    stream_append(&stream, ENCODED_NUMBER, LONG_NUMBER_BITS);
    for (unsigned i = 0; i < 2 * 3; i++)
        stream_append(&stream, codes[i / 3 ^ reversed][i % 3], ENCODED_BITS);
    bptc_append_indices(&stream, &line);
    memcpy(block, &stream, sizeof(stream));
}

const struct block_codec bptc_float_codec = {decode_float, encode_float};
