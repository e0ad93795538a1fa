/* The fixed-point format of ARB_texture_compression_bptc. It decodes to FORMAT_RGBA8. */
#include "format/compressed/bptc.h"

enum { ALPHA = SWIZZLE_A, ENCODED_MODE = 6 };

/* All but `subsets` count bits. An extra bit lies below all channels of an end, or of both ends. */
struct unorm_mode {
    uint8_t subsets, partition, rotation, selection, color, alpha, own_extra, shared_extra, index[2];
};

/* clang-format off */
/* Table M of the extension. */
static const struct unorm_mode modes[] = {
    {3, 4, 0, 0, 4, 0, 1, 0, {3, 0}},
    {2, 6, 0, 0, 6, 0, 0, 1, {3, 0}},
    {3, 6, 0, 0, 5, 0, 0, 0, {2, 0}},
    {2, 6, 0, 0, 7, 0, 1, 0, {2, 0}},
    {1, 0, 2, 1, 5, 6, 0, 0, {2, 3}},
    {1, 0, 2, 0, 7, 8, 0, 0, {2, 2}},
    {1, 0, 0, 0, 7, 7, 1, 0, {4, 0}},
    {2, 6, 0, 0, 5, 5, 1, 0, {2, 0}},
};
/* clang-format on */

static void take_ends(bit_stream *stream, const struct unorm_mode *mode, uint8_t ends[][4])
{
    const unsigned count = 2 * mode->subsets, extra_bits = mode->own_extra + mode->shared_extra;
    unsigned extra = 0;

    for (unsigned c = 0; c < 4; c++) {
        for (unsigned i = 0; i < count; i++)
            ends[i][c] = stream_take(stream, c == ALPHA ? mode->alpha : mode->color);
    }
    for (unsigned i = 0; i < count; i++) {
        if (mode->own_extra || i % 2 == 0)
            extra = stream_take(stream, extra_bits);
        for (unsigned c = 0; c < 4; c++) {
            const unsigned bits = c == ALPHA ? mode->alpha : mode->color;
            ends[i][c] =
                bits ? replicate_bits(ends[i][c] << extra_bits | extra, bits + extra_bits, 8) : UINT8_MAX;
        }
    }
}

static void decode_unorm(UNUSED enum format format, const uint8_t *block, void *texels)
{
    uint8_t(*colors)[4] = texels, ends[2 * BPTC_MAX_SUBSETS][4] = {0}, weights[2][BPTC_TEXELS] = {0};

    if (!block[0]) { /* a reserved mode */
        memset(colors, 0, BPTC_TEXELS * sizeof(*colors));
        return;
    }
    const unsigned number = __builtin_ctz(block[0]);
    const struct unorm_mode *mode = &modes[number];
    bit_stream stream = stream_load(block) >> (number + 1);
    const struct bptc_partition partition =
        bptc_partition(mode->subsets, stream_take(&stream, mode->partition));
    /* This channel and alpha change places. */
    const unsigned rotated = (stream_take(&stream, mode->rotation) + ALPHA) % 4;
    const unsigned color_set = stream_take(&stream, mode->selection);
    const unsigned alpha_set = mode->index[1] && !color_set;

    take_ends(&stream, mode, ends);
    for (unsigned set = 0; set < 2 && mode->index[set]; set++)
        bptc_take_weights(&stream, mode->index[set], partition.anchors, weights[set]);
    for (unsigned i = 0; i < BPTC_TEXELS; i++) {
        const unsigned first = 2 * partition.subsets[i];
        for (unsigned c = 0; c < 4; c++) {
            const unsigned to = c == ALPHA ? rotated : c == rotated ? ALPHA : c;
            colors[i][to] = bptc_interpolate(ends[first][c], ends[first + 1][c],
                                             weights[c == ALPHA ? alpha_set : color_set][i]);
        }
    }
}

/* All channels of an end share their lowest bit. Opaque and clear ends stay so, and else most decide. */
static void quantize_end(int end[4])
{
    const int votes = end[0] % 2 + end[1] % 2 + end[2] % 2 + end[ALPHA] % 2;
    const int lowest = end[ALPHA] == UINT8_MAX || (end[ALPHA] && votes > 2);

    for (unsigned c = 0; c < 4; c++)
        end[c] = (end[c] & ~1) | lowest;
}

static void encode_unorm(UNUSED enum format format, const void *texels, uint8_t *block)
{
    const uint8_t *bytes = texels;
    struct bptc_line line;
    bit_stream stream = 0;

    for (unsigned i = 0; i < 4 * BPTC_TEXELS; i++)
        line.texels[i / 4][i % 4] = bytes[i];
    bptc_choose_ends(&line);
    quantize_end(line.ends[0]);
    quantize_end(line.ends[1]);
    const bool reversed = bptc_choose_indices(&line);

    stream_append(&stream, BIT(ENCODED_MODE), ENCODED_MODE + 1);
    for (unsigned i = 0; i < 2 * 4; i++)
        stream_append(&stream, line.ends[i % 2 ^ reversed][i / 2] >> 1, modes[ENCODED_MODE].color);
    for (unsigned i = 0; i < 2; i++)
        stream_append(&stream, line.ends[i ^ reversed][0] & 1, 1);
    bptc_append_indices(&stream, &line);
    memcpy(block, &stream, sizeof(stream));
}

const struct block_codec bptc_unorm_codec = {decode_unorm, encode_unorm};
