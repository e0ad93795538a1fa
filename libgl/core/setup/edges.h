/* Evaluating a primitive's edges on blocks, for files that are compiled for each instruction set. */
#pragma once

#include "base/simd.h"
#include "core/setup/primitive.h"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

/* Compilers make a long detour of the portable forms. */
#if defined(__AVX2__)
#define WIDEN(values) ((wide_edge_values)_mm256_cvtepi32_pd((__m128i)(values)))
#define NARROW(values, high)           \
    ((edge_values)_mm256_cvttpd_epi32( \
        _mm256_min_pd(_mm256_max_pd(values, _mm256_setzero_pd()), _mm256_set1_pd(high))))
#else
#define WIDEN(values) __builtin_convertvector(values, wide_edge_values)
#define NARROW(values, high)                                                                              \
    ((edge_values){CLAMP((values)[0], 0, high), CLAMP((values)[1], 0, high), CLAMP((values)[2], 0, high), \
                   CLAMP((values)[3], 0, high)})
#endif

/* For vectors of edges: 0 for a left or a bottom edge, and -1 for the others. */
#define TIE_BREAK(dx, dy) (((dx) < 0) | (((dx) == 0) & ((dy) <= 0)))

/* Sixteen edge values: one for each pixel of a block, or for each block of a row. */
enum { PART_LANES = SIMD_BYTES / sizeof(int32_t), PARTS = IR_LANES / PART_LANES };
typedef int32_t part __attribute__((vector_size(SIMD_BYTES)));

static const union lanes {
    int32_t lane[IR_LANES];
    part parts[PARTS];
} lane_x = {{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3}},
  lane_y = {{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3}};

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

/* For each edge, from its value in lane 0 to that in every lane, if those lie `x` and `y` pixels further. */
static ALWAYS_INLINE void spread_edges(union lanes offsets[MAX_EDGES], const struct edges *edges,
                                       const union lanes *x, const union lanes *y)
{
#pragma GCC unroll 4
    for (unsigned edge = 0; edge < MAX_EDGES; edge++) {
#pragma GCC unroll 4
        for (unsigned i = 0; i < PARTS; i++)
            offsets[edge].parts[i] = x->parts[i] * edges->dx[edge] + y->parts[i] * edges->dy[edge];
    }
}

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
 * The edge functions at `x` and `y` subpixels from the origin, in 32 bits. Dropping the subpixel bits keeps
 * their signs at every whole step. One that is further from zero than it can move within a tile is held just
 * that far.
 */
static ALWAYS_INLINE edge_values edges_at(const struct edges *edges, int x, int y)
{
    enum { FAR = (1 << 30) - 1 };
    wide_edge_values at = edges->at + WIDEN(edges->dx) * x + WIDEN(edges->dy) * y;
    /* Made positive, so that the conversion rounds down. */
    at = at * (1.0 / SUBPIXELS) + FAR;
    return NARROW(at, 2.0 * FAR) - FAR;
}

/* Bits [from, to) of a word, for 0 <= from < to <= 64. */
static ALWAYS_INLINE uint64_t bit_range(int from, int to)
{
    return ~0ull >> (64 - (to - from)) << from;
}

/* The masks of the two by two blocks that hold the box. `edges` may be NULL. */
static ALWAYS_INLINE uint64_t cover_small(const struct edges *edges, struct rect box)
{
    int x = box.x0 & (BLOCK_SIZE - 1), y = box.y0 & (BLOCK_SIZE - 1);
    uint64_t columns = bit_range(x, x + box.x1 - box.x0), rows = bit_range(4 * y, 4 * (y + box.y1 - box.y0));
    uint64_t masks = ((columns & 0xf) | columns >> 4 << 16) * 0x111100001111 &
                     ((rows & 0xffff) | rows >> 16 << 32) * 0x10001;
    if (!edges)
        return masks;

    union lanes offsets[MAX_EDGES];
    spread_edges(offsets, edges, &lane_x, &lane_y);
    edge_values at = edges_at(edges, -x * SUBPIXELS, -y * SUBPIXELS);
    edge_values right = edges->dx * BLOCK_SIZE, up = edges->dy * BLOCK_SIZE;
    return masks &
           (inside(offsets, at) | inside(offsets, at + right) << 16 |
            (uint64_t)inside(offsets, at + up) << 32 | (uint64_t)inside(offsets, at + right + up) << 48);
}
