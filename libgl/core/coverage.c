#include "core/coverage.h"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

/* Sixteen edge values: one for each pixel of a block, or for each block of a row. */
enum { PART_LANES = SIMD_BYTES / sizeof(int32_t), PARTS = IR_LANES / PART_LANES };
typedef int32_t part __attribute__((vector_size(SIMD_BYTES)));

static const union lanes {
    int32_t lane[IR_LANES];
    part parts[PARTS];
} lane_x = {{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3}},
  lane_y = {{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3}},
  block_x = {{0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60}};

static ALWAYS_INLINE uint32_t sign_bits(part values)
{
#if defined(__AVX512F__)
    return _mm512_movepi32_mask((__m512i)values);
#elif defined(__AVX2__)
    return _mm256_movemask_ps((__m256)values);
#elif defined(__SSE2__)
    return _mm_movemask_ps((__m128)values);
#else
    part bits = (values < 0) & (part){1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}

/* One value for each edge. */
typedef int32_t edge_values __attribute__((vector_size(MAX_EDGES * sizeof(int32_t))));

/* A primitive within one tile, where its edge functions fit 32 bits and step by whole pixels. */
struct shape {
    struct rect box;             /* from the tile's corner */
    edge_values at[MAX_SAMPLES]; /* at the tile's first pixel */
    edge_values dx, dy;
    union lanes in_block[MAX_EDGES]; /* from a block's first pixel to each of its pixels */
};

/* The lanes where `at` plus `offsets` is inside every edge. */
static ALWAYS_INLINE uint32_t inside(const union lanes offsets[MAX_EDGES], edge_values at)
{
    uint32_t outside = 0;
#pragma GCC unroll 4
    for (unsigned i = 0; i < PARTS; i++) {
        part any = (offsets[0].parts[i] + at[0]) | (offsets[1].parts[i] + at[1]) |
                   (offsets[2].parts[i] + at[2]) | (offsets[3].parts[i] + at[3]);
        outside |= sign_bits(any) << i * PART_LANES;
    }
    return outside ^ 0xffff;
}

/*
 * Dropping the subpixel bits keeps the sign of an edge function at every whole step. One that is further from
 * zero than it can move within a tile is held at a value that is just as far.
 */
static ALWAYS_INLINE int32_t narrow(int64_t at)
{
    return (int32_t)CLAMP(at >> SUBPIXEL_BITS, -(1 << 30), 1 << 30);
}

static ALWAYS_INLINE void place_shape(struct shape *shape, const struct primitive *primitive, int x, int y,
                                      unsigned samples)
{
    const struct edges *edges = &primitive->edges;
    struct rect box = primitive_box(primitive);
    shape->box = rect_intersect((struct rect){box.x0 - x, box.y0 - y, box.x1 - x, box.y1 - y},
                                (struct rect){0, 0, TILE_SIZE, TILE_SIZE});
    memcpy(&shape->dx, edges->dx, sizeof(shape->dx));
    memcpy(&shape->dy, edges->dy, sizeof(shape->dy));

    for (unsigned sample = 0; sample < samples; sample++) {
        int64_t right = (x - box.x0) * SUBPIXELS, up = (y - box.y0) * SUBPIXELS;
        if (samples > 1) {
            right += sample_offsets[sample][0] * (SUBPIXELS / 8);
            up += sample_offsets[sample][1] * (SUBPIXELS / 8);
        }
        for (unsigned edge = 0; edge < MAX_EDGES; edge++)
            shape->at[sample][edge] =
                narrow(edges->at[edge] + edges->dx[edge] * right + edges->dy[edge] * up);
    }

#pragma GCC unroll 4
    for (unsigned edge = 0; edge < MAX_EDGES; edge++) {
#pragma GCC unroll 4
        for (unsigned i = 0; i < PARTS; i++)
            shape->in_block[edge].parts[i] =
                lane_x.parts[i] * edges->dx[edge] + lane_y.parts[i] * edges->dy[edge];
    }
}

/* Bits [from, to) of a word, for 0 <= from < to <= 64. */
static ALWAYS_INLINE uint64_t bit_range(int from, int to)
{
    return ~0ull >> (64 - (to - from)) << from;
}

/* Coverage of the block at pixel (x, y) of the tile. */
static ALWAYS_INLINE struct ir_block make_block(int x, int y, uint64_t masks)
{
    struct ir_block block = {.offset = (y * TILE_SIZE + x * BLOCK_SIZE) * sizeof(uint32_t),
                             .position = x | y << 16};
    memcpy(block.masks, &masks, sizeof(masks));
    return block;
}

/* Writes the block at (x, y) to `out`, and moves on if it holds anything. */
static ALWAYS_INLINE struct ir_block *cover_block(const struct shape *shape, int x, int y,
                                                  struct ir_block *out, unsigned samples)
{
    /* From a bit for each of a block's rows to that row's first lane. */
    static const uint16_t row_lanes[16] = {0x0000, 0x0001, 0x0010, 0x0011, 0x0100, 0x0101, 0x0110, 0x0111,
                                           0x1000, 0x1001, 0x1010, 0x1011, 0x1100, 0x1101, 0x1110, 0x1111};
    uint64_t columns = bit_range(shape->box.x0, shape->box.x1),
             rows = bit_range(shape->box.y0, shape->box.y1);
    uint32_t in_box = (columns >> x & 0xf) * row_lanes[rows >> y & 0xf];

    edge_values step = shape->dx * x + shape->dy * y;
    uint64_t masks = 0;
#pragma GCC unroll 4
    for (unsigned sample = 0; sample < samples; sample++)
        masks |= (uint64_t)(inside(shape->in_block, shape->at[sample] + step) & in_box) << sample * IR_LANES;
    *out = make_block(x, y, samples > 1 ? masks : masks * 0x0001000100010001);
    return out + (masks != 0);
}

/* For a few blocks, trying each is quicker than sorting them. */
static ALWAYS_INLINE struct ir_block *cover_small(const struct shape *shape, struct rect blocks,
                                                  struct ir_block *out, unsigned samples)
{
    /* One loop rather than two: its end is the only branch that cannot be predicted. */
    int x = blocks.x0, y = blocks.y0;
    do {
        out = cover_block(shape, x * BLOCK_SIZE, y * BLOCK_SIZE, out, samples);
        bool row_ends = ++x == blocks.x1;
        x = row_ends ? blocks.x0 : x;
        y += row_ends;
    } while (y < blocks.y1);
    return out;
}

static ALWAYS_INLINE edge_values pick(edge_values condition, edge_values yes, edge_values no)
{
    return (condition & yes) | (~condition & no);
}

/* Sorts a row of blocks at a time into empty, whole and partly covered, by each edge's best and worst sample.
 */
static ALWAYS_INLINE struct ir_block *cover_large(const struct shape *shape, struct rect blocks,
                                                  struct ir_block *out, unsigned samples)
{
    edge_values best = shape->at[0], worst = best;
    for (unsigned sample = 1; sample < samples; sample++) {
        best = pick(shape->at[sample] > best, shape->at[sample], best);
        worst = pick(shape->at[sample] < worst, shape->at[sample], worst);
    }
    best += ((shape->dx & (shape->dx > 0)) + (shape->dy & (shape->dy > 0))) * (BLOCK_SIZE - 1);
    worst += ((shape->dx & (shape->dx < 0)) + (shape->dy & (shape->dy < 0))) * (BLOCK_SIZE - 1);

    union lanes in_row[MAX_EDGES];
    for (unsigned edge = 0; edge < MAX_EDGES; edge++) {
        for (unsigned i = 0; i < PARTS; i++)
            in_row[edge].parts[i] = block_x.parts[i] * shape->dx[edge];
    }

    struct rect box = shape->box;
    uint32_t columns = bit_range(blocks.x0, blocks.x1);
    uint32_t whole_columns = (BIT(box.x1 / BLOCK_SIZE) - 1) & -BIT((box.x0 + BLOCK_SIZE - 1) / BLOCK_SIZE);
    uint64_t whole[TILE_BLOCKS / 64] = {0}, partial[TILE_BLOCKS / 64] = {0};
    for (unsigned row = blocks.y0; row < (unsigned)blocks.y1; row++) {
        int y = (int)row * BLOCK_SIZE;
        edge_values step = shape->dy * y;
        uint64_t touched = inside(in_row, best + step) & columns;
        uint64_t filled =
            inside(in_row, worst + step) & (y >= box.y0 && y + BLOCK_SIZE <= box.y1 ? whole_columns : 0);
        whole[row / 4] |= filled << row % 4 * TILE_BLOCKS_ACROSS;
        partial[row / 4] |= (touched & ~filled) << row % 4 * TILE_BLOCKS_ACROSS;
    }

    for (int word = blocks.y0 / 4; word * 4 < blocks.y1; word++) {
        int bottom = word * 4 * BLOCK_SIZE;
        FOR_EACH_BIT(bit, whole[word])
            *out++ = make_block(bit % TILE_BLOCKS_ACROSS * BLOCK_SIZE,
                                bottom + bit / TILE_BLOCKS_ACROSS * BLOCK_SIZE, ~0ull);
        FOR_EACH_BIT(bit, partial[word])
            out = cover_block(shape, bit % TILE_BLOCKS_ACROSS * BLOCK_SIZE,
                              bottom + bit / TILE_BLOCKS_ACROSS * BLOCK_SIZE, out, samples);
    }
    return out;
}

static ALWAYS_INLINE size_t cover(struct run *run, const struct shading *shading,
                                  const struct primitive *const *primitives, size_t count, int x, int y,
                                  unsigned samples)
{
    enum { FEW_BLOCKS = 9 };
    struct ir_group *group = &run->groups[run->group_count];
    struct ir_block *out = &run->blocks[run->block_count];

    size_t done = 0;
    for (; done < count && primitives[done]->shading == shading; done++) {
        if (group == &run->groups[ARRAY_SIZE(run->groups)] ||
            out > &run->blocks[ARRAY_SIZE(run->blocks) - TILE_BLOCKS])
            break;
        struct shape shape;
        place_shape(&shape, primitives[done], x, y, samples);
        struct rect blocks = {shape.box.x0 >> 2, shape.box.y0 >> 2, (shape.box.x1 + 3) >> 2,
                              (shape.box.y1 + 3) >> 2};
        struct ir_block *first = out;
        if ((blocks.x1 - blocks.x0) * (blocks.y1 - blocks.y0) <= FEW_BLOCKS)
            out = cover_small(&shape, blocks, out, samples);
        else
            out = cover_large(&shape, blocks, out, samples);
        *group = (struct ir_group){&primitives[done]->record, first, out - first};
        group += out != first;
    }

    run->group_count = group - run->groups;
    run->block_count = out - run->blocks;
    return done;
}

size_t SIMD_NAME(cover_primitives)(struct run *run, const struct shading *shading,
                                   const struct primitive *const *primitives, size_t count, int x, int y)
{
    return shading->multisample ? cover(run, shading, primitives, count, x, y, MAX_SAMPLES)
                                : cover(run, shading, primitives, count, x, y, 1);
}
