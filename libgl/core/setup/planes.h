/* The parts of setup that all primitives share: boxes, edges and interpolation planes. */
#pragma once

#include "core/setup/edges.h"
#include "core/setup/setup.h"

/* A linear function of the pixel position: {at the origin, for each pixel in x, for each pixel in y, 0}. */
typedef double gradient __attribute__((vector_size(4 * sizeof(double))));

enum { HALF_PIXEL = SUBPIXELS / 2 };

/* The first pixel whose centre is at or above this subpixel. */
static ALWAYS_INLINE int first_pixel_from(int32_t subpixel)
{
    return (subpixel + HALF_PIXEL - 1) >> SUBPIXEL_BITS;
}

/* The pixels that have a sample within these subpixel bounds. A sample on the upper bounds is outside. */
static ALWAYS_INLINE struct rect pixels_within(struct rect subpixels, int sample_reach)
{
    return (struct rect){
        first_pixel_from(subpixels.x0 - sample_reach), first_pixel_from(subpixels.y0 - sample_reach),
        first_pixel_from(subpixels.x1 + sample_reach), first_pixel_from(subpixels.y1 + sample_reach)};
}

static ALWAYS_INLINE int32_t pixel_centre(int pixel)
{
    return pixel * SUBPIXELS + HALF_PIXEL;
}

/*
 * Where the planes of a primitive with this box start. Rounding depends on it, so it must not move with the
 * scissor or with a cut.
 */
struct origin {
    int x, y;
};

static ALWAYS_INLINE struct origin origin_of(struct rect box)
{
    return (struct origin){MAX(box.x0, 0), MAX(box.y0, 0)};
}

static ALWAYS_INLINE void set_origin(struct primitive_record *record, struct origin origin)
{
    record->origin = origin.x | origin.y << 16;
}

/* Starts a primitive. It is kept only if binner_commit() follows. */
static ALWAYS_INLINE struct primitive *reserve_primitive(struct binner *binner, const struct shading *shading,
                                                         struct rect box, uint64_t small_masks,
                                                         uint32_t flags)
{
    struct primitive *primitive = binner_reserve(binner);
    primitive->shading = shading;
    primitive->box = (__typeof__(primitive->box)){box.x0, box.y0, box.x1, box.y1};
    primitive->small_masks = small_masks;
    set_origin(&primitive->record, (struct origin){box.x0, box.y0});
    primitive->record.flags = flags;
    /* What a kernel may read must not depend on what the memory held before. */
    if (shading->reads_local_planes)
        primitive->record.local[0] = primitive->record.local[1] = (struct plane){0};
    return primitive;
}

static ALWAYS_INLINE bool fits_two_blocks(int from, int to)
{
    return to - (from & -BLOCK_SIZE) <= SMALL_SIZE;
}

/* The same from edges, or for the whole box if those are NULL. NULL if it is small and covers nothing. */
static ALWAYS_INLINE struct primitive *begin_primitive(struct binner *binner, const struct shading *shading,
                                                       struct rect box, const struct edges *edges,
                                                       uint32_t flags)
{
    if (shading->covered_samples <= 1 && fits_two_blocks(box.x0, box.x1) && fits_two_blocks(box.y0, box.y1)) {
        uint64_t masks = cover_small(edges, box);
        return masks ? reserve_primitive(binner, shading, box, masks, flags) : NULL;
    }
    struct primitive *primitive = reserve_primitive(binner, shading, box, 0, flags);
    primitive->edges = edges ? *edges : (struct edges){0};
    return primitive;
}

/*
 * The edges that keep what lies left of each side of a polygon; a triangle repeats a side. A sample exactly
 * on an edge is kept only if that is a left or a bottom edge.
 */
static ALWAYS_INLINE void make_edges(struct edges *edges, struct rect box, edge_values from_x,
                                     edge_values from_y, edge_values to_x, edge_values to_y)
{
    edges->dx = from_y - to_y;
    edges->dy = to_x - from_x;
    edges->at = WIDEN(edges->dx) * WIDEN(pixel_centre(box.x0) - from_x) +
                WIDEN(edges->dy) * WIDEN(pixel_centre(box.y0) - from_y) +
                WIDEN(TIE_BREAK(edges->dx, edges->dy));
}

/* For four corners in counter-clockwise order. */
static ALWAYS_INLINE void make_quad_edges(struct edges *edges, struct rect box, edge_values x, edge_values y)
{
    make_edges(edges, box, x, y, __builtin_shufflevector(x, x, 1, 2, 3, 0),
               __builtin_shufflevector(y, y, 1, 2, 3, 0));
}

static ALWAYS_INLINE void set_plane(struct plane *plane, const gradient *value)
{
    typedef float floats __attribute__((vector_size(4 * sizeof(float))));
    floats narrow = __builtin_convertvector(*value, floats);
    *plane = (struct plane){narrow[0], narrow[1], narrow[2]};
}

/* The largest power of two that is at most `value`, or with `invert` its reciprocal. */
static ALWAYS_INLINE double power_of_two(double value, bool invert)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof(bits));
    bits &= 0x7ffull << 52;
    bits = invert ? (0x7feull << 52) - bits : bits;
    memcpy(&value, &bits, sizeof(bits));
    return value;
}

/* `second` and `third` are the weights of b and c on the screen. */
static ALWAYS_INLINE void set_perspective(struct primitive_record *record, const struct screen_vertex *a,
                                          const struct screen_vertex *b, const struct screen_vertex *c,
                                          const gradient *second, const gradient *third)
{
    /* Only the ratios of 1 / w matter, so they are scaled into the range of a float. */
    double largest = MAX(a->inverse_w, MAX(b->inverse_w, c->inverse_w)), scale = power_of_two(largest, true);
    double qa = a->inverse_w * scale, qb = b->inverse_w * scale, qc = c->inverse_w * scale;
    gradient weight_b = *second * qb, weight_c = *third * qc;
    gradient divisor = (gradient){qa} + *second * (qb - qa) + *third * (qc - qa);

    record->vertices[0] = a->varyings;
    record->vertices[1] = b->varyings;
    record->vertices[2] = c->varyings;
    set_plane(&record->weights[0], &weight_b);
    set_plane(&record->weights[1], &weight_c);
    set_plane(&record->divisor, &divisor);
    record->inverse_w_scale = (float)power_of_two(largest, false);
}

static ALWAYS_INLINE void set_float_depth(struct primitive_record *record, const struct raster_setup *setup,
                                          const gradient *depth, double offset, double lowest, double highest)
{
    const double low = float_from_bits(setup->depth_low), high = float_from_bits(setup->depth_high);
    const gradient steps = *depth * (gradient){1, setup->depth_step, setup->depth_step};

    set_plane(&record->float_depth.plane, &steps);
    record->float_depth.offset = (float)offset;
    record->float_depth.low = (float)CLAMP(lowest, low, high);
    record->float_depth.high = (float)CLAMP(highest, low, high);
}

/*
 * `depth` stays within [lowest, highest] at every covered sample, or with `clamps` is held within it. The
 * polygon offset then moves all three.
 */
static ALWAYS_INLINE void set_depth(struct primitive_record *record, const struct raster_setup *setup,
                                    const gradient *depth, double offset, double lowest, double highest,
                                    bool clamps)
{
    typedef uint64_t bit_patterns __attribute__((vector_size(sizeof(gradient))));
    const struct depth_encoding *encoding = &setup->depth_encoding;
    lowest += offset;
    highest += offset;
    if (UNLIKELY(encoding->floating)) {
        set_float_depth(record, setup, depth, offset, lowest, highest);
        return;
    }
    double step = encoding->scale * setup->depth_step;
    gradient words = (*depth + (gradient){offset}) * (gradient){encoding->scale, step, step} +
                     (gradient){encoding->rounding};
    lowest = depth_encode(encoding, lowest);
    highest = depth_encode(encoding, highest);

    /* Only a sliver seen edge-on, or a wild offset, gets this large. One depth from its range serves it. */
    double size = __builtin_fabs(words[0]) + __builtin_fabs(words[1]) + __builtin_fabs(words[2]);
    if (UNLIKELY(!(size < 0x1p50)))
        words = (gradient){CLAMP(lowest, 0, 0x1p32)};

    /* Adding 1.5 * 2^52 leaves the nearest integer in the low bits. The rest is small enough for a float. */
    gradient shifted = words + 0x1.8p52, fraction = words - (shifted - 0x1.8p52);
    record->depth_whole.at = (uint32_t)((bit_patterns)shifted)[0];
    record->depth_whole.dx = (uint32_t)((bit_patterns)shifted)[1];
    record->depth_whole.dy = (uint32_t)((bit_patterns)shifted)[2];
    set_plane(&record->depth_fraction, &fraction);

    double low = setup->depth_low, high = setup->depth_high, error = size * 0x1p-36;
    if (UNLIKELY(clamps || !(lowest - error >= low && highest + error < high + 2 * encoding->rounding))) {
        record->flags |= PRIMITIVE_CLAMPS_DEPTH;
        record->depth_low = (uint32_t)CLAMP(lowest, low, high);
        record->depth_high = (uint32_t)CLAMP(highest, low, high);
        set_plane(&record->depth_estimate, &words);
    }
}

/* For a primitive with one depth and one set of varyings. */
static ALWAYS_INLINE void set_constant(struct primitive_record *record, const struct raster_setup *setup,
                                       const struct screen_vertex *vertex, double depth)
{
    const gradient none = {0}, flat = {depth};
    set_perspective(record, vertex, vertex, vertex, &none, &none);
    set_depth(record, setup, &flat, 0, depth, depth, false);
}
