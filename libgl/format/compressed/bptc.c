#include "format/compressed/bptc.h"

enum { PARTITIONS = 64, ENCODED_INDEX_BITS = 4, LAST_INDEX = BIT(ENCODED_INDEX_BITS) - 1 };

/* clang-format off */
/* Tables P2 and P3 of the extension: the subset of each texel. */
static const char patterns[BPTC_MAX_SUBSETS - 1][PARTITIONS][BPTC_TEXELS + 1] = {{
    "0011001100110011", "0001000100010001", "0111011101110111", "0001001100110111",
    "0000000100010011", "0011011101111111", "0001001101111111", "0000000100110111",
    "0000000000010011", "0011011111111111", "0000000101111111", "0000000000010111",
    "0001011111111111", "0000000011111111", "0000111111111111", "0000000000001111",
    "0000100011101111", "0111000100000000", "0000000010001110", "0111001100010000",
    "0011000100000000", "0000100011001110", "0000000010001100", "0111001100110001",
    "0011000100010000", "0000100010001100", "0110011001100110", "0011011001101100",
    "0001011111101000", "0000111111110000", "0111000110001110", "0011100110011100",
    "0101010101010101", "0000111100001111", "0101101001011010", "0011001111001100",
    "0011110000111100", "0101010110101010", "0110100101101001", "0101101010100101",
    "0111001111001110", "0001001111001000", "0011001001001100", "0011101111011100",
    "0110100110010110", "0011110011000011", "0110011010011001", "0000011001100000",
    "0100111001000000", "0010011100100000", "0000001001110010", "0000010011100100",
    "0110110010010011", "0011011011001001", "0110001110011100", "0011100111000110",
    "0110110011001001", "0110001100111001", "0111111010000001", "0001100011100111",
    "0000111100110011", "0011001111110000", "0010001011101110", "0100010001110111",
}, {
    "0011001102212222", "0001001122112221", "0000200122112211", "0222002200110111",
    "0000000011221122", "0011001100220022", "0022002211111111", "0011001122112211",
    "0000000011112222", "0000111111112222", "0000111122222222", "0012001200120012",
    "0112011201120112", "0122012201220122", "0011011211221222", "0011200122002220",
    "0001001101121122", "0111001120012200", "0000112211221122", "0022002200221111",
    "0111011102220222", "0001000122212221", "0000001101220122", "0000110022102210",
    "0122012200110000", "0012001211222222", "0110122112210110", "0000011012211221",
    "0022110211020022", "0110011020022222", "0011012201220011", "0000200022112221",
    "0000000211221222", "0222002200120011", "0011001200220222", "0120012001200120",
    "0000111122220000", "0120120120120120", "0120201212010120", "0011220011220011",
    "0011112222000011", "0101010122222222", "0000000021212121", "0022112200221122",
    "0022001100220011", "0220122102201221", "0101222222220101", "0000212121212121",
    "0101010101012222", "0222011102220111", "0002111200021112", "0000211221122112",
    "0222011101110222", "0002111211120002", "0110011001102222", "0000000021122112",
    "0110011022222222", "0022001100110022", "0022112211220022", "0000000000002112",
    "0002000100020001", "0222122202221222", "0101222222222222", "0111201122012220",
}};

/* Tables A2, A3a and A3b: the anchor of the second subset of two, and of the second and third of three. */
static const uint8_t anchor_texels[3][PARTITIONS] = {{
    15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
    15,  2,  8,  2,  2,  8,  8, 15,  2,  8,  2,  2,  8,  8,  2,  2,
    15, 15,  6,  8,  2,  8, 15, 15,  2,  8,  2,  2,  2, 15, 15,  6,
     6,  2,  6,  8, 15, 15,  2,  2, 15, 15, 15, 15, 15,  2,  2, 15,
}, {
     3,  3, 15, 15,  8,  3, 15, 15,  8,  8,  6,  6,  6,  5,  3,  3,
     3,  3,  8, 15,  3,  3,  6, 10,  5,  8,  8,  6,  8,  5, 15, 15,
     8, 15,  3,  5,  6, 10,  8, 15, 15,  3, 15,  5, 15, 15, 15, 15,
     3, 15,  5,  5,  5,  8,  5, 10,  5, 10,  8, 13, 15, 12,  3,  3,
}, {
    15,  8,  8,  3, 15, 15,  3,  8, 15, 15, 15, 15, 15, 15, 15,  8,
    15,  8, 15,  3, 15,  8, 15,  8,  3, 15,  6, 10, 15, 15, 10,  8,
    15,  3, 15, 10, 10,  8,  9, 10,  6, 15,  8, 15,  3,  6,  6,  8,
    15,  3, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,  3, 15, 15,  8,
}};
/* clang-format on */

/* By the bits of an index, from 2. */
static const uint8_t index_weights[3][LAST_INDEX + 1] = {
    {0, 21, 43, 64},
    {0, 9, 18, 27, 37, 46, 55, 64},
    {0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64},
};

struct bptc_partition bptc_partition(unsigned subset_count, unsigned number)
{
    struct bptc_partition partition = {.anchors = BIT(0)};

    for (unsigned i = 0; subset_count > 1 && i < BPTC_TEXELS; i++)
        partition.subsets[i] = patterns[subset_count - 2][number][i] - '0';
    for (unsigned subset = 1; subset < subset_count; subset++)
        partition.anchors |= BIT(anchor_texels[subset_count + subset - 3][number]);
    return partition;
}

void bptc_take_weights(bit_stream *stream, unsigned bits, unsigned anchors, uint8_t weights[BPTC_TEXELS])
{
    for (unsigned i = 0; i < BPTC_TEXELS; i++)
        weights[i] = index_weights[bits - 2][stream_take(stream, bits - (anchors >> i & 1))];
}

/* The dot product of the steps from `origin` to `a` and to `b`. */
static int64_t reach_along(const int origin[4], const int a[4], const int b[4])
{
    int64_t sum = 0;
    for (unsigned c = 0; c < 4; c++)
        sum += (int64_t)(a[c] - origin[c]) * (b[c] - origin[c]);
    return sum;
}

void bptc_choose_ends(struct bptc_line *line)
{
    int64_t longest = -1;

    for (unsigned i = 0; i < BPTC_TEXELS; i++) {
        for (unsigned j = 0; j < i; j++) {
            const int64_t length = reach_along(line->texels[j], line->texels[i], line->texels[i]);
            if (length <= longest)
                continue;
            longest = length;
            memcpy(line->ends[0], line->texels[j], sizeof(line->ends[0]));
            memcpy(line->ends[1], line->texels[i], sizeof(line->ends[1]));
        }
    }
}

bool bptc_choose_indices(struct bptc_line *line)
{
    const int64_t length = reach_along(line->ends[0], line->ends[1], line->ends[1]);

    for (unsigned i = 0; i < BPTC_TEXELS; i++) {
        const int64_t reach = reach_along(line->ends[0], line->ends[1], line->texels[i]);
        line->indices[i] = length ? (CLAMP(reach, 0, length) * LAST_INDEX + length / 2) / length : 0;
    }
    const bool reversed = line->indices[0] > LAST_INDEX / 2;
    for (unsigned i = 0; reversed && i < BPTC_TEXELS; i++)
        line->indices[i] = LAST_INDEX - line->indices[i];
    return reversed;
}

void bptc_append_indices(bit_stream *stream, const struct bptc_line *line)
{
    for (unsigned i = 0; i < BPTC_TEXELS; i++)
        stream_append(stream, line->indices[i], ENCODED_INDEX_BITS - (i == 0));
}
