/* The memory that the core shares with kernels. */
#pragma once

#include "ir/ir.h"
#include "kernels/samples.h"
#include "kernels/stage.h"

enum { MAX_COLOR_BUFFERS = 8, MAX_CLIP_PLANES = 8, MAX_VIEWPORTS = 16 };

/*
 * Vertices lie in chunks of IR_LANES: one row of words for each slot. A vertex kernel's block is a chunk, its
 * first mask tells the lanes in use, and its call argument is the instance.
 */
enum { VERTEX_SLOT_BYTES = IR_LANES * sizeof(float) };

enum vertex_slot {
    SLOT_INDEX, /* from the core: which element of the arrays to fetch; unused lanes repeat a used one */
    SLOT_X,
    SLOT_Y,
    SLOT_Z,
    SLOT_W,
    SLOT_GAP, /* w - z, found without cancellation (docs/pixels.md), or NaN when there is no such value */
    SLOT_VARYINGS,
    /* From the core, in place of the call argument, if the key asks. The position then overwrites it. */
    SLOT_INSTANCE = SLOT_X,
};

/* Scalar varyings. A component's slot is SLOT_VARYINGS plus its varying_index(). */
enum varying {
    VARYING_COLOR = 0,
    VARYING_SECONDARY_COLOR = 4,
    VARYING_BACK_COLOR = 8,
    VARYING_BACK_SECONDARY_COLOR = 12,
    VARYING_FOG = 16,
    VARYING_EYE_DISTANCE = 17,  /* for the raster position only */
    VARYING_PRIMITIVE_ID = 18,  /* an integer, which the core gives to the provoking vertex */
    VARYING_CLIP_W = 19,        /* the position's w, with which interpolation can undo the perspective */
    VARYING_CLIP_VERTEX = 20,   /* for a geometry shader to read */
    VARYING_CLIP_DISTANCE = 24, /* MAX_CLIP_PLANES of them */
    VARYING_CULL_DISTANCE = 32, /* as many */
    VARYING_LAYER = 40,         /* an integer, which counts at the provoking vertex */
    VARYING_VIEWPORT = 41,      /* likewise */
    VARYING_TEXCOORD = 44,      /* 8 times 4 */
    VARYING_GENERIC = 76,       /* 32 times 4 */
    VARYING_COUNT = 204,
};

static inline bool varying_is_color(unsigned varying)
{
    return varying < VARYING_FOG;
}

struct varying_set {
    uint64_t words[(VARYING_COUNT + 63) / 64];
};

static inline void varying_set_add(struct varying_set *set, unsigned varying)
{
    set->words[varying / 64] |= 1ull << varying % 64;
}

static inline bool varying_set_has(const struct varying_set *set, unsigned varying)
{
    return set->words[varying / 64] >> varying % 64 & 1;
}

/* How many used components come before this one, which may be VARYING_COUNT. */
static inline unsigned varying_index(const struct varying_set *set, unsigned varying)
{
    unsigned index = 0;
    for (unsigned i = 0; i < varying / 64; i++)
        index += __builtin_popcountll(set->words[i]);
    if (varying % 64)
        index += __builtin_popcountll(set->words[varying / 64] << (64 - varying % 64));
    return index;
}

static inline bool varying_set_has_any(const struct varying_set *set, unsigned first, unsigned count)
{
    return varying_index(set, first + count) != varying_index(set, first);
}

enum {
    MAX_STREAM_BUFFERS = 4,
    MAX_STREAM_STRIDE = 128,  /* in words */
    MAX_STREAMED_WORDS = 256, /* of a vertex, in all buffers */
    /* The five are the point size, the edge flag, the layer, the viewport and the cull planes. */
    MAX_VERTEX_SLOTS = SLOT_VARYINGS + VARYING_COUNT + 5 + MAX_CLIP_PLANES + MAX_STREAMED_WORDS,
};

/* What one buffer of transform feedback gets from each vertex of its stream. */
struct stream_layout {
    uint64_t written[MAX_STREAM_STRIDE / 64]; /* a bit for each word of the stride; the others are kept */
    uint16_t first_word;                      /* they take the vertex's streamed words from this one on */
    uint16_t stride;
    uint8_t stream;
};

/*
 * A kernel's offsets have 32 bits, so for an array of 2 GiB or more the core copies each element's bytes into
 * slots behind those of any layout. The odd number of slots keeps the chunks out of each other's cache sets.
 */
enum {
    FAR_ELEMENT_WORDS = 8,
    MAX_FAR_ARRAYS = 32,
    FIRST_FAR_SLOT = MAX_VERTEX_SLOTS | 1,
    FAR_CHUNK_SLOTS = FIRST_FAR_SLOT + MAX_FAR_ARRAYS * FAR_ELEMENT_WORDS,
};

static inline size_t far_slot(unsigned attribute)
{
    return FIRST_FAR_SLOT + attribute * FAR_ELEMENT_WORDS;
}

/* Slots after the varyings; 0 for one that the kernel does not write. */
struct vertex_layout {
    uint16_t slot_count;
    uint16_t point_size;
    uint16_t edge_flag;      /* a float, not zero on a boundary edge */
    uint16_t layer;          /* an integer */
    uint16_t viewport;       /* an integer */
    uint16_t cull_planes;    /* a bit for each cull distance that is negative */
    uint16_t clip_distances; /* the first of clip_count: negative outside a user plane */
    uint16_t clip_count;
    uint16_t streamed;   /* the first of the words for transform feedback, in the order of their buffers */
    uint64_t attributes; /* a bit for each attribute whose array is fetched */
};

/*
 * A geometry kernel's block has an invocation in each lane, and its planes are rows like a chunk's. Each
 * input vertex has a row for every slot that it could have, and the core fills those that the kernel reads.
 */
enum {
    INPUT_SLOT_POINT_SIZE = SLOT_VARYINGS + VARYING_COUNT, /* a varying is at SLOT_VARYINGS plus its number */
    INPUT_SLOT_COUNT,
    /* In place of an index, an emitted vertex has a mark: its stream, and whether it begins a strip. */
    SLOT_MARK = SLOT_INDEX,
    MARK_STREAM = MAX_VERTEX_STREAMS - 1,
    MARK_BEGINS_STRIP = MAX_VERTEX_STREAMS,
};

enum geometry_row {
    ROW_PRIMITIVE_ID, /* from the core */
    ROW_INVOCATION,   /* from the core */
    ROW_EMITTED,      /* from the kernel: the number of vertices */
    ROW_INPUTS,
    ROW_OUTPUTS = ROW_INPUTS + MAX_GEOMETRY_INPUT_VERTICES * INPUT_SLOT_COUNT,
};

static inline unsigned geometry_input_row(unsigned vertex, unsigned slot)
{
    return ROW_INPUTS + vertex * INPUT_SLOT_COUNT + slot;
}

/*
 * Each slot of the output has a row for each vertex, and at least one more, where lanes that are full store.
 * The odd number keeps a vertex's slots out of each other's cache sets.
 */
static inline unsigned geometry_rows_per_slot(struct geometry_shape shape)
{
    return (shape.max_vertices + 1u) | 1;
}

static inline unsigned geometry_output_row(struct geometry_shape shape, unsigned slot)
{
    return ROW_OUTPUTS + slot * geometry_rows_per_slot(shape);
}

/*
 * A fragment kernel draws into a tile: planes of one word for each pixel, in 4x4 blocks. A pixel of fewer
 * than four bytes is widened to a word, and a larger one is spread over several planes. The call argument is
 * the tile's window position and a block's position is relative to it, both as x | y << 16. A block has a
 * mask for each sample, or only the first while multisampling is off. A kernel that shades one sample at a
 * time has that sample's number in the lowest bits of its argument, and its coverage in the first mask.
 */
enum {
    TILE_SHIFT = 6,
    TILE_SIZE = 1 << TILE_SHIFT,
    /* The padding keeps the same block of different planes out of the same cache set. */
    TILE_PLANE_BYTES = TILE_SIZE * TILE_SIZE * 4 + 9 * CACHE_LINE,
    MAX_PIXEL_WORDS = 4,
};

enum attachment {
    ATTACHMENT_DEPTH,
    ATTACHMENT_STENCIL,
    ATTACHMENT_COLOR,
    ATTACHMENT_COUNT = ATTACHMENT_COLOR + MAX_COLOR_BUFFERS,
};

static inline uint32_t tile_plane_offset(unsigned attachment, unsigned sample, unsigned word)
{
    return ((word * MAX_SAMPLES + sample) * ATTACHMENT_COUNT + attachment) * TILE_PLANE_BYTES;
}

/* at + dx * x + dy * y, where x and y count whole pixels from the primitive's origin. */
struct plane {
    float at, dx, dy;
};

enum primitive_flag {
    PRIMITIVE_BACK_FACING = BIT(0),
    PRIMITIVE_POINT = BIT(1),
    PRIMITIVE_LINE = BIT(2),
    PRIMITIVE_CLAMPS_DEPTH = BIT(3), /* its depth may leave [depth_low, depth_high] */
};

enum { PROVOKING_VERTEX = 3 };

/* A fragment kernel's record. Planes give values at pixel centres. */
struct primitive_record {
    /*
     * Each vertex is its varyings, by varying_index(). A varying is v0 + (v1 - v0) * weights[0] / divisor +
     * (v2 - v0) * weights[1] / divisor, or else the provoking vertex's.
     */
    const float *vertices[IR_RECORD_POINTERS];
    uint32_t origin; /* window x | y << 16; lanes of a block may lie left of it or below it */
    uint32_t flags;  /* enum primitive_flag */
    struct plane weights[2], divisor;
    float inverse_w_scale; /* 1 / w is divisor times this */

    /*
     * The depth word is whole.at + whole.dx * x + whole.dy * y + floor(fraction), modulo 2^32, with the bits
     * below the format's precision then cleared; rounding is already in the planes. With several samples, x
     * and y count the steps of their struct sample_pattern. Without a depth buffer they
     * are for FORMAT_DEPTH32.
     */
    union {
        struct {
            struct {
                uint32_t at, dx, dy;
            } depth_whole;
            struct plane depth_fraction;
        };
        /* For FORMAT_DEPTH32F: the depth itself, in the same steps, and the bounds that it is clamped to. */
        struct {
            struct plane plane;
            float offset; /* added last, as the plane's rounding would swallow one unit of polygon offset */
            float low, high;
        } float_depth;
    };

    /* With PRIMITIVE_CLAMPS_DEPTH: the bounds, and a rough plane in the same steps that tells of a wrap. */
    uint32_t depth_low, depth_high;
    struct plane depth_estimate;

    /*
     * A point has its sprite coordinates here, (0, 0) at the lower left, and extent[0] is its size. A line
     * has the distance along it (its stipple counter, once floored) and the signed distance from its axis; it
     * spans extent[0] to extent[1] and has the half width extent[2]. A pixel rectangle has its position in
     * the source image.
     */
    struct plane local[2];
    float extent[3];
};

/*
 * A compute kernel takes a work group as a group of blocks. A block's position is the local index of its
 * first invocation, and its first mask has the lanes that are invocations. There are no planes.
 */
struct group_record {
    uint32_t id[3], counts[3];
};
