/* Primitive assembly: from ranges and indices to the vertices to shade, and each primitive's corners. */
#pragma once

#include "core/device.h"

/* Some of a range's points, lines or triangles. A quad counts as two triangles. */
struct piece {
    struct draw_range range;
    uint32_t first, count;
};

uint32_t range_primitive_count(const struct draw_range *range);

enum corner_flag {
    /* Bits 0 to 2: the edge that starts at that corner is on the polygon's outline. */
    CORNERS_OUTLINE = 7,
    CORNERS_USE_EDGE_FLAGS = BIT(3),
    CORNERS_RESET_STIPPLE = BIT(4),
    CORNERS_START_QUAD = BIT(5), /* the first triangle of two, in TOPOLOGY_QUADS */
    CORNERS_END_QUAD = BIT(6),   /* the second */
};

/* Vertex numbers. A point or a line repeats its last one. */
struct corners {
    uint16_t vertex[3], provoking;
};

enum {
    ASSEMBLY_PRIMITIVES = 512,
    /* Half a quad at each end of an assembly brings one more vertex each. The rest pads the last chunk. */
    ASSEMBLY_VERTICES = 3 * ASSEMBLY_PRIMITIVES + 2 * IR_LANES,
};

struct assembly {
    unsigned primitive_count, vertex_count;
    struct corners corners[ASSEMBLY_PRIMITIVES];
    uint8_t flags[ASSEMBLY_PRIMITIVES]; /* enum corner_flag */
    uint32_t ids[ASSEMBLY_PRIMITIVES];  /* only after assembly_number() */
    uint32_t indices[ASSEMBLY_VERTICES];
};

struct index_source {
    const void *indices;
    unsigned size; /* 0 without indices */
    int32_t base_vertex;
};

/* Appends the piece, which must fit. */
void assembly_add(struct assembly *assembly, const struct piece *piece, const struct index_source *source,
                  bool first_vertex_provokes);

/* The same for a geometry shader: each primitive's `vertex_count` indices in a row, and no corners. */
void assembly_add_inputs(struct assembly *assembly, const struct piece *piece,
                         const struct index_source *source, bool first_vertex_provokes,
                         unsigned vertex_count);

/* The same for patches of that many vertices. */
void assembly_add_patches(struct assembly *assembly, const struct piece *piece,
                          const struct index_source *source, unsigned vertex_count);

/* Appends the corners of points or of a strip, with no indices. It must fit, and have a whole primitive. */
void assembly_add_strip(struct assembly *assembly, enum primitive_class class, unsigned vertex_count,
                        bool first_vertex_provokes);

/* Gives the piece that was added last its values of gl_PrimitiveID. */
void assembly_number(struct assembly *assembly, const struct piece *piece);

/* Appends so many copies of all that it holds, with vertices of their own. They must fit. */
void assembly_repeat(struct assembly *assembly, unsigned repeats);

/* Cuts quads from their first vertex to their third. Their vertices must not be shared. */
void assembly_recut_quads(struct assembly *assembly);

/* Drops repeated indices, and tells the new number of each old vertex. There is at least one. */
void assembly_merge_indices(struct assembly *assembly, uint16_t numbers[restrict ASSEMBLY_VERTICES]);
/* Lets corners with the same index share a vertex. */
void assembly_share_vertices(struct assembly *assembly);
