#include "core/tiles/coverage.h"

#include "core/setup/edges.h"

/* A primitive within one tile, where its edge functions fit 32 bits and step by whole pixels. */
struct shape {
    struct rect box;             /* from the tile's corner */
    edge_values at[MAX_SAMPLES]; /* at the tile's first pixel */
    edge_values dx, dy;
    union lanes in_block[MAX_EDGES]; /* from a block's first pixel to each of its pixels */
};

static ALWAYS_INLINE void place_shape(struct shape *shape, const struct primitive *primitive, int x, int y,
                                      unsigned samples)
{
    const struct edges *edges = &primitive->edges;
    struct rect box = primitive_box(primitive);
    shape->box = rect_intersect((struct rect){box.x0 - x, box.y0 - y, box.x1 - x, box.y1 - y},
                                (struct rect){0, 0, TILE_SIZE, TILE_SIZE});
    shape->dx = edges->dx;
    shape->dy = edges->dy;
    spread_edges(shape->in_block, edges, &lane_x, &lane_y);

    const struct sample_pattern *pattern = sample_pattern(samples);
    int step = SUBPIXELS >> pattern->step_shift;
#pragma GCC unroll 4
    for (unsigned sample = 0; sample < samples; sample++)
        shape->at[sample] = edges_at(edges, (x - box.x0) * SUBPIXELS + pattern->offsets[sample][0] * step,
                                     (y - box.y0) * SUBPIXELS + pattern->offsets[sample][1] * step);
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
    uint32_t any = 0;
#pragma GCC unroll 4
    for (unsigned sample = 0; sample < samples; sample++) {
        out->masks[sample] = inside(shape->in_block, shape->at[sample] + step) & in_box;
        any |= out->masks[sample];
    }
    place_block(out, x, y);
    return out + (any != 0);
}

/* For a few blocks, trying each is quicker than sorting them. */
static ALWAYS_INLINE struct ir_block *cover_few(const struct shape *shape, struct rect blocks,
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

/*
 * Sorts a row of blocks at a time into empty, whole and partly covered, by each edge's best and worst sample.
 * NULL if the whole tile is covered.
 */
static ALWAYS_INLINE struct ir_block *cover_many(const struct shape *shape, struct rect blocks,
                                                 struct ir_block *out, unsigned samples)
{
    edge_values best = shape->at[0], worst = best;
    for (unsigned sample = 1; sample < samples; sample++) {
        best = pick(shape->at[sample] > best, shape->at[sample], best);
        worst = pick(shape->at[sample] < worst, shape->at[sample], worst);
    }
    best += ((shape->dx & (shape->dx > 0)) + (shape->dy & (shape->dy > 0))) * (BLOCK_SIZE - 1);
    worst += ((shape->dx & (shape->dx < 0)) + (shape->dy & (shape->dy < 0))) * (BLOCK_SIZE - 1);

    static const union lanes block_x = {{0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60}};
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

    if (!~(whole[0] & whole[1] & whole[2] & whole[3]))
        return NULL;
    for (int word = blocks.y0 / 4; word * 4 < blocks.y1; word++) {
        int bottom = word * 4 * BLOCK_SIZE;
        FOR_EACH_BIT(bit, whole[word])
            place_whole_block(out++, bit % TILE_BLOCKS_ACROSS * BLOCK_SIZE,
                              bottom + bit / TILE_BLOCKS_ACROSS * BLOCK_SIZE);
        FOR_EACH_BIT(bit, partial[word])
            out = cover_block(shape, bit % TILE_BLOCKS_ACROSS * BLOCK_SIZE,
                              bottom + bit / TILE_BLOCKS_ACROSS * BLOCK_SIZE, out, samples);
    }
    return out;
}

/* Setup has found the masks. Those of its blocks that lie in the tile are listed without a branch. */
static ALWAYS_INLINE struct ir_block *list_small(const struct primitive *primitive, int tile_x, int tile_y,
                                                 struct ir_block *out)
{
    int left = (primitive->box.x0 & -BLOCK_SIZE) - tile_x,
        bottom = (primitive->box.y0 & -BLOCK_SIZE) - tile_y;
    uint64_t masks = primitive->small_masks;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++, masks >>= IR_LANES) {
        unsigned x = left + i % 2 * BLOCK_SIZE, y = bottom + i / 2 * BLOCK_SIZE;
        place_block(out, x, y);
        out->masks[0] = masks;
        out += ((masks & 0xffff) != 0) & ((x | y) < TILE_SIZE);
    }
    return out;
}

static ALWAYS_INLINE struct ir_block *cover_by_edges(const struct primitive *primitive, int x, int y,
                                                     struct ir_block *out, unsigned samples)
{
    enum { FEW_BLOCKS = 9 };
    struct shape shape;
    place_shape(&shape, primitive, x, y, samples);
    struct rect blocks = {shape.box.x0 >> 2, shape.box.y0 >> 2, (shape.box.x1 + 3) >> 2,
                          (shape.box.y1 + 3) >> 2};
    if ((blocks.x1 - blocks.x0) * (blocks.y1 - blocks.y0) <= FEW_BLOCKS)
        return cover_few(&shape, blocks, out, samples);
    return cover_many(&shape, blocks, out, samples);
}

static ALWAYS_INLINE size_t cover(struct run *run, const struct shading *shading,
                                  const struct primitive *const *primitives, size_t count, int x, int y,
                                  unsigned samples)
{
    struct ir_group *group = &run->groups[run->group_count];
    struct ir_block *out = &run->blocks[run->block_count];

    size_t done = 0;
    for (; done < count && primitives[done]->shading == shading; done++) {
        if (group == &run->groups[ARRAY_SIZE(run->groups)] ||
            out > &run->blocks[ARRAY_SIZE(run->blocks) - TILE_BLOCKS])
            break;
        /* Another core wrote these primitives, some time ago. */
        if (done + 2 * PREFETCH_DISTANCE < count)
            prefetch_primitive(primitives[done + 2 * PREFETCH_DISTANCE]);
        if (done + PREFETCH_DISTANCE < count && !primitives[done + PREFETCH_DISTANCE]->small_masks)
            __builtin_prefetch(&primitives[done + PREFETCH_DISTANCE]->edges);

        const struct primitive *primitive = primitives[done];
        for (unsigned i = 0; i < 3; i++)
            __builtin_prefetch(primitive->record.vertices[i]);
        struct ir_block *first = out;
        out = primitive->small_masks ? list_small(primitive, x, y, out)
                                     : cover_by_edges(primitive, x, y, out, samples);
        if (!out) {
            *group++ = (struct ir_group){&primitive->record, run->whole_tile, TILE_BLOCKS};
            out = first;
            continue;
        }
        *group = (struct ir_group){&primitive->record, first, out - first};
        group += out != first;
    }

    run->group_count = group - run->groups;
    run->block_count = out - run->blocks;
    return done;
}

size_t SIMD_NAME(cover_primitives)(struct run *run, const struct shading *shading,
                                   const struct primitive *const *primitives, size_t count, int x, int y)
{
    /* The usual counts get loops of their own. */
    unsigned samples = shading->covered_samples;
    return samples == 1   ? cover(run, shading, primitives, count, x, y, 1)
           : samples == 4 ? cover(run, shading, primitives, count, x, y, 4)
                          : cover(run, shading, primitives, count, x, y, samples);
}
