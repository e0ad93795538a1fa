/*
 * ETC2 and EAC (OpenGL ES 3.0, appendix C). A block is one or two big-endian words of 64 bits. Within a word,
 * texels are numbered column by column.
 */
#include <stdlib.h>

#include "format/compressed/codec.h"

enum { BLOCK = COMPRESSED_BLOCK_SIZE, TEXELS = COMPRESSED_BLOCK_TEXELS };

/* In a punchthrough block, the mode bit tells instead that the block is opaque. */
enum { FLIP_BIT = 32, DIFFERENTIAL_BIT = 33, TRANSPARENT_INDEX = 2 };

struct etc_color {
    int rgb[3];
};

static uint64_t load_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof(word));
    return __builtin_bswap64(word);
}

static int field(uint64_t word, unsigned high, unsigned low)
{
    return (int)(word >> low & (BIT(high - low + 1) - 1));
}

static int bit(uint64_t word, unsigned position)
{
    return field(word, position, position);
}

static unsigned texel_place(unsigned number)
{
    return number % BLOCK * BLOCK + number / BLOCK;
}

/* To 8 bits, by repeating the highest. */
static int widen(int value, unsigned bits)
{
    return value << (8 - bits) | value >> (2 * bits - 8);
}

static struct etc_color from_nibbles(int red, int green, int blue)
{
    return (struct etc_color){{widen(red, 4), widen(green, 4), widen(blue, 4)}};
}

static uint32_t opaque_texel(struct etc_color color, int change)
{
    uint32_t texel = UINT8_MAX;
    for (unsigned c = 0; c < 3; c++)
        texel = texel << 8 | CLAMP(color.rgb[c] + change, 0, UINT8_MAX);
    return texel;
}

/* The individual and differential modes: each half has four steps of brightness around its colour. */
static void paint_halves(uint64_t word, const struct etc_color colors[2], bool opaque,
                         uint32_t palettes[2][4])
{
    static const uint8_t steps[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                        {18, 60}, {24, 80}, {33, 106}, {47, 183}};

    for (unsigned half = 0; half < 2; half++) {
        const uint8_t *step = steps[half ? field(word, 36, 34) : field(word, 39, 37)];
        const int changes[4] = {opaque ? step[0] : 0, step[1], -step[0], -step[1]};
        for (unsigned i = 0; i < 4; i++)
            palettes[half][i] = opaque_texel(colors[half], changes[i]);
    }
}

static const uint8_t distances[8] = {3, 6, 11, 16, 23, 32, 41, 64};

static void paint_t(uint64_t word, uint32_t palette[4])
{
    const struct etc_color lone = from_nibbles(field(word, 60, 59) << 2 | field(word, 57, 56),
                                               field(word, 55, 52), field(word, 51, 48));
    const struct etc_color middle =
        from_nibbles(field(word, 47, 44), field(word, 43, 40), field(word, 39, 36));
    const int distance = distances[field(word, 35, 34) << 1 | bit(word, 32)];

    palette[0] = opaque_texel(lone, 0);
    palette[1] = opaque_texel(middle, distance);
    palette[2] = opaque_texel(middle, 0);
    palette[3] = opaque_texel(middle, -distance);
}

static void paint_h(uint64_t word, uint32_t palette[4])
{
    const struct etc_color colors[2] = {
        from_nibbles(field(word, 62, 59), field(word, 58, 56) << 1 | bit(word, 52),
                     bit(word, 51) << 3 | field(word, 49, 47)),
        from_nibbles(field(word, 46, 43), field(word, 42, 39), field(word, 38, 35)),
    };
    /* The order of the colours is the distance's lowest bit. */
    const bool descending = opaque_texel(colors[0], 0) >= opaque_texel(colors[1], 0);
    const int distance = distances[bit(word, 34) << 2 | bit(word, 32) << 1 | descending];

    for (unsigned i = 0; i < 4; i++)
        palette[i] = opaque_texel(colors[i / 2], i % 2 ? -distance : distance);
}

static void decode_plane(uint64_t word, uint32_t *texels)
{
    static const uint8_t bits[3] = {6, 7, 6};
    const int origin[3] = {field(word, 62, 57), bit(word, 56) << 6 | field(word, 54, 49),
                           bit(word, 48) << 5 | field(word, 44, 43) << 3 | field(word, 41, 39)};
    const int across[3] = {field(word, 38, 34) << 1 | bit(word, 32), field(word, 31, 25),
                           field(word, 24, 19)};
    const int up[3] = {field(word, 18, 13), field(word, 12, 6), field(word, 5, 0)};

    for (int i = 0; i < TEXELS; i++) {
        const int x = i % BLOCK, y = i / BLOCK;
        struct etc_color color;
        for (unsigned c = 0; c < 3; c++)
            color.rgb[c] = ((BLOCK - x - y) * widen(origin[c], bits[c]) + x * widen(across[c], bits[c]) +
                            y * widen(up[c], bits[c]) + 2) >>
                           2;
        texels[i] = opaque_texel(color, 0);
    }
}

/* A difference that overflows selects another mode, by the first channel where it does. */
enum mode { MODE_T, MODE_H, MODE_PLANAR, MODE_HALVES };

/* The colours count only in MODE_HALVES. */
static enum mode find_mode(uint64_t word, bool differential, struct etc_color colors[2])
{
    for (unsigned c = 0; c < 3; c++) {
        const int byte = field(word, 63 - 8 * c, 56 - 8 * c);
        const int first = byte >> 3, second = first + (byte & 3) - (byte & 4);
        if (differential && (second < 0 || second > 31))
            return c;
        colors[0].rgb[c] = differential ? widen(first, 5) : widen(byte >> 4, 4);
        colors[1].rgb[c] = differential ? widen(second, 5) : widen(byte & 15, 4);
    }
    return MODE_HALVES;
}

static void decode_colors(uint64_t word, bool punchthrough, uint32_t *texels)
{
    const bool opaque = !punchthrough || bit(word, DIFFERENTIAL_BIT);
    struct etc_color colors[2];
    uint32_t palettes[2][4];
    const enum mode mode = find_mode(word, punchthrough || bit(word, DIFFERENTIAL_BIT), colors);

    if (mode == MODE_PLANAR) {
        decode_plane(word, texels);
        return;
    }
    if (mode == MODE_HALVES)
        paint_halves(word, colors, opaque, palettes);
    else
        (mode == MODE_T ? paint_t : paint_h)(word, palettes[0]);
    if (!opaque)
        palettes[0][TRANSPARENT_INDEX] = palettes[1][TRANSPARENT_INDEX] = 0;

    for (unsigned i = 0; i < TEXELS; i++) {
        const bool second_half =
            mode == MODE_HALVES && (bit(word, FLIP_BIT) ? i % BLOCK : i / BLOCK) >= BLOCK / 2;
        texels[texel_place(i)] = palettes[second_half][bit(word, TEXELS + i) << 1 | bit(word, i)];
    }
}

/* How many multipliers a texel of an EAC word lies from the word's base. */
static int eac_modifier(uint64_t word, unsigned number)
{
    /* For the indices 4 to 7. Those from 0 to 3 have the complements. */
    static const uint8_t modifiers[16][4] = {
        {2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12}, {2, 5, 7, 11}, {2, 6, 8, 10},
        {3, 6, 7, 10}, {2, 4, 7, 10}, {1, 5, 7, 9},  {1, 4, 7, 9},  {1, 3, 7, 9},  {1, 4, 6, 9},
        {2, 3, 6, 9},  {0, 1, 2, 9},  {3, 5, 7, 8},  {2, 4, 6, 8},
    };
    const int index = field(word, 47 - 3 * number, 45 - 3 * number);
    const int modifier = modifiers[field(word, 51, 48)][index % 4];
    return index < 4 ? ~modifier : modifier;
}

static void decode_etc2(enum format format, const uint8_t *block, void *texels)
{
    const bool has_alpha = format == FORMAT_ETC2_EAC;
    const uint64_t first = load_word(block);

    decode_colors(has_alpha ? load_word(block + sizeof(first)) : first, format == FORMAT_ETC2_PUNCHTHROUGH,
                  texels);
    for (unsigned i = 0; has_alpha && i < TEXELS; i++) {
        const int alpha = field(first, 63, 56) + eac_modifier(first, i) * field(first, 55, 52);
        ((uint8_t(*)[4])texels)[texel_place(i)][3] = CLAMP(alpha, 0, UINT8_MAX);
    }
}

/* A texel of 11 bits, as it is stored in 16. */
static uint16_t eac_value(uint64_t word, unsigned number, bool is_signed)
{
    const int base = field(word, 63, 56),
              change = eac_modifier(word, number) * MAX(8 * field(word, 55, 52), 1);

    if (is_signed) {
        const int value = CLAMP(8 * MAX((int8_t)base, -INT8_MAX) + change, -1023, 1023);
        const int size = abs(value) << 5 | abs(value) >> 5;
        return (uint16_t)(value < 0 ? -size : size);
    }
    const int value = CLAMP(8 * base + 4 + change, 0, 2047);
    return value << 5 | value >> 6;
}

static void decode_eac(enum format format, const uint8_t *block, void *texels)
{
    const size_t channels = format_table[format].bytes / sizeof(uint64_t);
    const bool is_signed = format_table[format].type == CHANNEL_SNORM;

    for (size_t c = 0; c < channels; c++) {
        const uint64_t word = load_word(block + c * sizeof(word));
        for (unsigned i = 0; i < TEXELS; i++)
            ((uint16_t *)texels)[texel_place(i) * channels + c] = eac_value(word, i, is_signed);
    }
}

const struct block_codec etc2_codec = {.decode = decode_etc2}, eac_codec = {.decode = decode_eac};
