/* ASTC's sequences of integers, and their scaling (sections C.2.12, C.2.13 and C.2.17). */
#include "format/compressed/astc.h"

enum { TRIT_GROUP = 5, QUINT_GROUP = 3 };

/* The digit is multiplied by `factor`, and each plain bit but the lowest adds its term. */
struct integer_scale {
    uint16_t factor, terms[5];
};

/* An integer is a digit of `base` above some plain bits. A base of 1 stands for no digit. */
struct integer_range {
    uint8_t base, bits;
    struct integer_scale color, weight;
};

/* clang-format off */
static const struct integer_range ranges[ASTC_RANGES] = {
    {1, .bits = 1},
    {3, .bits = 0},
    {1, .bits = 2},
    {5, .bits = 0},
    {3, .bits = 1, {204, {0}},                             .weight = {50, {0}}},
    {1, .bits = 3},
    {5, .bits = 1, {113, {0}},                             .weight = {28, {0}}},
    {3, .bits = 2, {93,  {0x116}},                         .weight = {23, {0x45}}},
    {1, .bits = 4},
    {5, .bits = 2, {54,  {0x10c}},                         .weight = {13, {0x42}}},
    {3, .bits = 3, {44,  {0x85, 0x10a}},                   .weight = {11, {0x21, 0x42}}},
    {1, .bits = 5},
    {5, .bits = 3, {26,  {0x82, 0x105}}},
    {3, .bits = 4, {22,  {0x41, 0x82, 0x104}}},
    {1, .bits = 6},
    {5, .bits = 4, {13,  {0x40, 0x81, 0x102}}},
    {3, .bits = 5, {11,  {0x20, 0x40, 0x81, 0x102}}},
    {1, .bits = 7},
    {5, .bits = 5, {6,   {0x20, 0x40, 0x80, 0x101}}},
    {3, .bits = 6, {5,   {0x10, 0x20, 0x40, 0x80, 0x101}}},
    {1, .bits = 8},
};
/* clang-format on */

unsigned astc_sequence_bits(unsigned range, unsigned count)
{
    const unsigned base = ranges[range].base, plain = count * ranges[range].bits;
    return plain + (base == 3   ? divide_up(8 * count, TRIT_GROUP)
                    : base == 5 ? divide_up(7 * count, QUINT_GROUP)
                                : 0);
}

/* Two bits as a trit, where 3 counts as 2. */
static unsigned low_trit(unsigned bits)
{
    return MIN(bits & 3, 2);
}

static void unpack_trits(unsigned packed, uint8_t trits[TRIT_GROUP])
{
    unsigned rest = packed & 0x1f;

    if ((packed >> 2 & 7) == 7) {
        rest = packed >> 5 << 2 | (packed & 3);
        trits[4] = trits[3] = 2;
    } else {
        const bool full = (packed >> 5 & 3) == 3;
        trits[4] = full ? 2 : packed >> 7;
        trits[3] = full ? packed >> 7 : packed >> 5 & 3;
    }
    const bool first_full = (rest & 3) == 3, second_full = (rest >> 2 & 3) == 3;
    trits[2] = first_full || second_full ? 2 : rest >> 4;
    trits[1] = first_full ? rest >> 4 : low_trit(rest >> 2);
    trits[0] = low_trit(first_full ? rest >> 2 : rest);
}

static void unpack_quints(unsigned packed, uint8_t quints[QUINT_GROUP])
{
    const bool full = (packed >> 1 & 3) == 3;
    const unsigned top = packed >> 5;

    if (full && !top) {
        quints[2] = packed & 1 ? 4 : packed >> 3;
        quints[1] = quints[0] = 4;
        return;
    }
    const unsigned rest = full ? (packed & 0x19) | (top ^ 3) << 1 : packed & 0x1f;
    quints[2] = full ? 4 : top;
    quints[1] = (rest & 7) == 5 ? 4 : rest >> 3;
    quints[0] = (rest & 7) == 5 ? rest >> 3 : rest & 7;
}

static uint8_t scale_integer(const struct integer_range *range, const struct integer_scale *scale,
                             unsigned width, unsigned digit, unsigned plain)
{
    if (range->base == 1)
        return replicate_bits(plain, range->bits, width);
    if (!range->bits)
        return (digit * (BIT(width) - 1) + range->base / 2) / (range->base - 1);

    /* The lowest bit mirrors the value. */
    const unsigned mirror = plain & 1 ? BIT(width + 1) - 1 : 0;
    unsigned sum = digit * scale->factor;
    FOR_EACH_BIT(i, plain >> 1)
        sum += scale->terms[i];
    return (mirror & BIT(width - 1)) | (sum ^ mirror) >> 2;
}

/* The digits of a group are packed together, and a few bits of that follow each integer's plain bits. */
static void read_sequence(bit_stream stream, unsigned number, const struct integer_scale *scale,
                          unsigned width, unsigned count, uint8_t *values)
{
    static const uint8_t shares[][TRIT_GROUP] = {[1] = {0}, [3] = {2, 2, 1, 2, 1}, [5] = {3, 2, 2}};
    const struct integer_range *range = &ranges[number];
    const unsigned group = range->base == 5 ? QUINT_GROUP : TRIT_GROUP;

    stream &= ((bit_stream)1 << astc_sequence_bits(number, count)) - 1;
    for (unsigned first = 0; first < count; first += group) {
        uint8_t plain[TRIT_GROUP], digits[TRIT_GROUP] = {0};
        unsigned packed = 0;
        for (unsigned i = 0, shift = 0; i < group; shift += shares[range->base][i++]) {
            plain[i] = stream_take(&stream, range->bits);
            packed |= stream_take(&stream, shares[range->base][i]) << shift;
        }
        if (range->base > 1)
            (range->base == 3 ? unpack_trits : unpack_quints)(packed, digits);
        for (unsigned i = 0; i < group && first + i < count; i++)
            values[first + i] = scale_integer(range, scale, width, digits[i], plain[i]);
    }
}

void astc_read_colors(bit_stream stream, unsigned range, unsigned count, uint8_t *values)
{
    read_sequence(stream, range, &ranges[range].color, 8, count, values);
}

void astc_read_weights(bit_stream stream, unsigned range, unsigned count, uint8_t *weights)
{
    read_sequence(stream, range, &ranges[range].weight, 6, count, weights);
    for (unsigned i = 0; i < count; i++)
        weights[i] += weights[i] > ASTC_WEIGHT_ONE / 2;
}
