/*
 * The memory that the core shares with the two tessellation kernels. A patch is a record of words: its own,
 * and then those of each vertex. Records lie in the call's IR_SHARED, and each lane finds its record's first
 * word in the plane of SLOT_INDEX. So the lanes of a block may belong to any patches.
 *
 * A control kernel has a patch in each lane, a group for 16 patches, and a block for each invocation, whose
 * position is gl_InvocationID. An evaluation kernel's block is a chunk, as a vertex kernel's is.
 */
#pragma once

#include "kernels/abi.h"

struct patch_levels {
    float outer[4], inner[2];
};

/* Every record starts with this. */
struct patch_header {
    struct patch_levels levels;
    uint32_t id;
    uint32_t primitives; /* that the levels lead to; only for the core */
};

static inline struct patch_header patch_header_at(const uint32_t *record)
{
    struct patch_header header;
    memcpy(&header, record, sizeof(header));
    return header;
}

/* A patch's own slots: the words of its header, its varyings from VARYING_GENERIC on, and gl_BoundingBox. */
enum {
    PATCH_SLOT_OUTER = offsetof(struct patch_header, levels.outer) / sizeof(uint32_t),
    PATCH_SLOT_INNER = offsetof(struct patch_header, levels.inner) / sizeof(uint32_t),
    PATCH_SLOT_ID = offsetof(struct patch_header, id) / sizeof(uint32_t),
    PATCH_SLOT_VARYINGS = sizeof(struct patch_header) / sizeof(uint32_t),
    PATCH_SLOT_BOUNDS = PATCH_SLOT_VARYINGS + VARYING_COUNT - VARYING_GENERIC,
};

/* A vertex has the slots of a geometry kernel's input. A control kernel adds two, for its own use. */
enum { PATCH_SLOT_Z_ERROR = INPUT_SLOT_COUNT, PATCH_SLOT_W_ERROR, PATCH_SLOT_COUNT };

/* The core brings gl_TessCoord in two slots that the kernel later overwrites. */
enum { SLOT_TESS_U = SLOT_X, SLOT_TESS_V = SLOT_Y };

/* The slot that each word holds. A record has words only for what its kernel touches. */
struct slot_list {
    uint16_t count;
    uint16_t slots[PATCH_SLOT_COUNT];
};

/* The word that holds the slot, or `count`. */
static inline unsigned slot_list_find(const struct slot_list *list, unsigned slot)
{
    unsigned word = 0;
    while (word < list->count && list->slots[word] != slot)
        word++;
    return word;
}

struct patch_layout {
    struct slot_list own, vertex;
};

/* Where a patch's parts lie, in words from where its lane points. */
struct patch_extent {
    uint32_t start, first_vertex, end;
    uint32_t vertex_words, last_vertex;
};

static inline struct patch_extent patch_extent(const struct patch_layout *layout, unsigned vertices,
                                               uint32_t start)
{
    uint32_t first_vertex = start + layout->own.count, vertex_words = layout->vertex.count;
    return (struct patch_extent){start, first_vertex, first_vertex + vertices * vertex_words, vertex_words,
                                 vertices - 1};
}

/* The record of each group. Only a control kernel has outputs there. */
struct patch_extents {
    struct patch_extent inputs, outputs;
};

/* What a control or evaluation program touches. */
struct patch_info {
    struct tessellation_shape shape;
    struct patch_layout inputs, outputs;
};
