/*
 * KHR_texture_compression_astc_ldr. Blocks decode to FORMAT_RGBA8, with each channel rounded to the nearest
 * byte. That is exactly what sRGB asks for, so both encodings share a format.
 */
#include "format/compressed/astc.h"

#include "format/compressed/codec.h"

enum {
    MAX_PARTITIONS = 4,
    MAX_COLOR_VALUES = 18,
    MAX_WEIGHTS = 64,
    MIN_WEIGHT_BITS = 24,
    MAX_WEIGHT_BITS = 96
};
enum { VOID_EXTENT = 0x1fc, EXTENT_BITS = 13, NO_CHANNEL = 4 };

static const uint8_t error_color[4] = {UINT8_MAX, 0, UINT8_MAX, UINT8_MAX};

struct astc_block {
    unsigned size[2], grid[2]; /* in texels, and in weights */
    unsigned planes, second_plane_channel, weight_range;
    unsigned partitions, seed;
    uint8_t ends[MAX_PARTITIONS][2][4];
    /* Interpolation reads a row and a column past the grid, and gives those no weight. */
    uint8_t weights[MAX_WEIGHTS + 2 * (MAX_COMPRESSED_BLOCK_SIZE + 1)];
};

/* Table C.2.8. False for a reserved mode. */
static bool read_block_mode(unsigned mode, struct astc_block *block)
{
    const unsigned a = mode >> 5 & 3, b = mode >> 7 & 3, middle = mode >> 2 & 3;
    const bool usual = mode & 3, large_square = !usual && b == 2;
    const unsigned narrow[2][2] = {{a + 2, b % 2 + 6}, {b % 2 + 2, a + 2}};
    const unsigned usual_grids[4][2] = {
        {b + 4, a + 2}, {b + 8, a + 2}, {a + 2, b + 8}, {narrow[b / 2][0], narrow[b / 2][1]}};
    const unsigned large_grids[4][2] = {
        {12, a + 2}, {a + 2, 12}, {a + 6, (mode >> 9 & 3) + 6}, {a ? 10 : 6, a ? 6 : 10}};

    if (!usual && (!middle || (b == 3 && a > 1)))
        return false;
    memcpy(block->grid, usual ? usual_grids[middle] : large_grids[b], sizeof(block->grid));
    block->planes = 1 + (!large_square && mode & BIT(10));
    block->weight_range =
        2 * ((usual ? mode & 3 : middle) - 1) + (mode >> 4 & 1) + (!large_square && mode & BIT(9) ? 6 : 0);
    return true;
}

/* Section C.2.11. Some bits lie just below `*end`, which moves down past them. */
static void read_endpoint_modes(bit_stream stream, unsigned partitions, unsigned *end, unsigned *modes)
{
    const unsigned selector = partitions > 1 ? stream_field(stream, 23, 2) : 0;
    const unsigned more = selector ? 3 * partitions - 4 : 0;

    *end -= more;
    const unsigned bits = stream_field(stream, partitions > 1 ? 25 : 13, 4) | stream_field(stream, *end, more)
                                                                                  << 4;
    for (unsigned i = 0; i < partitions; i++)
        modes[i] =
            selector ? 4 * (selector - 1 + (bits >> i & 1)) + (bits >> (partitions + 2 * i) & 3) : bits;
}

/* Section C.2.22. The weights begin at `end`. False for an illegal block. */
static bool read_ends(bit_stream stream, unsigned end, struct astc_block *block)
{
    const unsigned start = block->partitions > 1 ? 29 : 17;
    unsigned modes[MAX_PARTITIONS] = {0}, count = 0, range = ASTC_RANGES - 1;
    uint8_t values[MAX_COLOR_VALUES];

    read_endpoint_modes(stream, block->partitions, &end, modes);
    end -= 2 * (block->planes - 1);
    block->second_plane_channel = block->planes > 1 ? stream_field(stream, end, 2) : NO_CHANNEL;
    for (unsigned i = 0; i < block->partitions; i++)
        count += astc_endpoint_values(modes[i]);
    while (range >= ASTC_LEAST_COLOR_RANGE && start + astc_sequence_bits(range, count) > end)
        range--;
    if (count > MAX_COLOR_VALUES || range < ASTC_LEAST_COLOR_RANGE)
        return false;

    astc_read_colors(stream >> start, range, count, values);
    for (unsigned i = 0, first = 0; i < block->partitions; first += astc_endpoint_values(modes[i++])) {
        if (astc_decode_endpoints(modes[i], values + first, block->ends[i]))
            continue;
        memcpy(block->ends[i][0], error_color, sizeof(error_color));
        memcpy(block->ends[i][1], error_color, sizeof(error_color));
    }
    return true;
}

static uint64_t mirror_bits(uint64_t bits)
{
    bits = __builtin_bswap64(bits);
    bits = (bits >> 4 & 0x0f0f0f0f0f0f0f0f) | (bits & 0x0f0f0f0f0f0f0f0f) << 4;
    bits = (bits >> 2 & 0x3333333333333333) | (bits & 0x3333333333333333) << 2;
    return (bits >> 1 & 0x5555555555555555) | (bits & 0x5555555555555555) << 1;
}

/* False for an illegal block (section C.2.24). */
static bool read_block(bit_stream stream, struct astc_block *block)
{
    if (!read_block_mode(stream_field(stream, 0, 11), block))
        return false;
    block->partitions = stream_field(stream, 11, 2) + 1;
    block->seed = stream_field(stream, 13, 10);

    const unsigned count = block->grid[0] * block->grid[1] * block->planes;
    const unsigned bits = astc_sequence_bits(block->weight_range, count);
    if (count > MAX_WEIGHTS || bits < MIN_WEIGHT_BITS || bits > MAX_WEIGHT_BITS ||
        block->grid[0] > block->size[0] || block->grid[1] > block->size[1] ||
        (block->planes > 1 && block->partitions == MAX_PARTITIONS))
        return false;
    /* The weights run down from the top of the block. */
    astc_read_weights((bit_stream)mirror_bits((uint64_t)stream) << 64 | mirror_bits((uint64_t)(stream >> 64)),
                      block->weight_range, count, block->weights);
    return read_ends(stream, STREAM_BITS - bits, block);
}

/* Section C.2.21. Each partition has a sawtooth over the block, and a texel belongs to the highest. */
struct sawtooth {
    unsigned slope[2], phase;
};

static uint32_t hash_seed(uint32_t seed)
{
    seed ^= seed >> 15;
    seed *= (1 - BIT(17)) * (1 + BIT(7)) * (1 + BIT(4));
    seed ^= seed >> 5;
    seed *= 1 + BIT(16);
    seed ^= seed >> 7;
    seed ^= seed >> 3;
    seed ^= seed << 6;
    return seed ^ seed >> 17;
}

static void find_sawteeth(const struct astc_block *block, struct sawtooth teeth[MAX_PARTITIONS])
{
    const uint32_t random = hash_seed(block->seed + 1024 * (block->partitions - 1));
    const unsigned shifts[2] = {block->partitions == 3 ? 6 : 5, block->seed & 2 ? 4 : 5};
    const unsigned stretch = block->size[0] * block->size[1] < 31 ? 2 : 1;

    for (unsigned i = 0; i < block->partitions; i++) {
        for (unsigned axis = 0; axis < 2; axis++) {
            const unsigned root = random >> (8 * i + 4 * axis) & 0xf;
            teeth[i].slope[axis] = stretch * (root * root >> shifts[(block->seed ^ axis) & 1]);
        }
        teeth[i].phase = random >> (14 - 4 * i);
    }
}

static unsigned choose_partition(const struct sawtooth *teeth, unsigned count, unsigned x, unsigned y)
{
    unsigned chosen = 0, highest = 0;

    for (unsigned i = 0; i < count; i++) {
        const unsigned height = (teeth[i].slope[0] * x + teeth[i].slope[1] * y + teeth[i].phase) & 0x3f;
        chosen = height > highest ? i : chosen;
        highest = MAX(highest, height);
    }
    return chosen;
}

/* Section C.2.18: where a texel lies among the weights, in sixteenths. */
static unsigned grid_position(const struct astc_block *block, unsigned axis, unsigned texel)
{
    const unsigned step = (1024 + block->size[axis] / 2) / (block->size[axis] - 1);
    return (step * texel * (block->grid[axis] - 1) + 32) >> 6;
}

static unsigned infill_weight(const struct astc_block *block, unsigned plane, unsigned s, unsigned t)
{
    const unsigned across = block->planes, up = across * block->grid[0];
    const uint8_t *weight = &block->weights[t / 16 * up + s / 16 * across + plane];
    const unsigned right = s % 16, upper = t % 16, both = (right * upper + 8) >> 4;

    return (weight[0] * (16 - right - upper + both) + weight[across] * (right - both) +
            weight[up] * (upper - both) + weight[up + across] * both + 8) >>
           4;
}

static void paint_block(const struct astc_block *block, uint8_t (*colors)[4])
{
    struct sawtooth teeth[MAX_PARTITIONS];
    unsigned columns[MAX_COMPRESSED_BLOCK_SIZE];

    find_sawteeth(block, teeth);
    for (unsigned x = 0; x < block->size[0]; x++)
        columns[x] = grid_position(block, 0, x);
    for (unsigned y = 0; y < block->size[1]; y++) {
        const unsigned row = grid_position(block, 1, y);
        for (unsigned x = 0; x < block->size[0]; x++, colors++) {
            const uint8_t(*ends)[4] = block->ends[choose_partition(teeth, block->partitions, x, y)];
            const unsigned first = infill_weight(block, 0, columns[x], row);
            for (unsigned c = 0; c < 4; c++) {
                const unsigned weight =
                    c == block->second_plane_channel ? infill_weight(block, 1, columns[x], row) : first;
                (*colors)[c] =
                    (ends[0][c] * (ASTC_WEIGHT_ONE - weight) + ends[1][c] * weight + ASTC_WEIGHT_ONE / 2) /
                    ASTC_WEIGHT_ONE;
            }
        }
    }
}

/* Section C.2.23: a block of one colour, which must be of low range, and have a valid extent or none. */
static bool is_plain_block(bit_stream stream)
{
    unsigned limits[4], common = BIT(EXTENT_BITS) - 1;

    for (unsigned i = 0; i < 4; i++)
        common &= limits[i] = stream_field(stream, 12 + EXTENT_BITS * i, EXTENT_BITS);
    return stream_field(stream, 0, 12) == (VOID_EXTENT | BIT(10) | BIT(11)) &&
           (common == BIT(EXTENT_BITS) - 1 || (limits[0] < limits[1] && limits[2] < limits[3]));
}

static void decode_astc(enum format format, const uint8_t *bytes, void *texels)
{
    struct astc_block block = {.size = {format_unit_size(format, 0), format_unit_size(format, 1)}};
    const bit_stream stream = stream_load(bytes);
    const uint8_t plain_color[4] = {bytes[9], bytes[11], bytes[13], bytes[15]};
    uint8_t(*colors)[4] = texels;

    /* The mode of a plain block is among the reserved ones. */
    if (read_block(stream, &block)) {
        paint_block(&block, colors);
        return;
    }
    const uint8_t *color = is_plain_block(stream) ? plain_color : error_color;
    for (unsigned i = 0; i < block.size[0] * block.size[1]; i++)
        memcpy(colors[i], color, sizeof(colors[i]));
}

const struct block_codec astc_codec = {decode_astc, NULL};
