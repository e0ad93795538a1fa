/* The programmable stages. Whatever differs between them is a row of some table that they index. */
#pragma once

#include <stdint.h>

/* In the order in which a draw passes through them. A dispatch has only the last. */
enum stage {
    STAGE_VERTEX,
    STAGE_TESS_CONTROL,
    STAGE_TESS_EVALUATION,
    STAGE_GEOMETRY,
    STAGE_FRAGMENT,
    STAGE_COMPUTE,
    STAGE_COUNT,
};

/* Sets of stages, with a bit for each. */
enum {
    ALL_STAGES = (1 << STAGE_COUNT) - 1,
    /* Every draw has these, as shaders or as fixed function. */
    BASIC_STAGES = 1 << STAGE_VERTEX | 1 << STAGE_FRAGMENT,
    TESSELLATION_STAGES = 1 << STAGE_TESS_CONTROL | 1 << STAGE_TESS_EVALUATION,
    /* A draw has these only if they have a shader. */
    OPTIONAL_STAGES = TESSELLATION_STAGES | 1 << STAGE_GEOMETRY,
    GRAPHICS_STAGES = BASIC_STAGES | OPTIONAL_STAGES,
};

/* The set is not empty. */
static inline enum stage last_of_stages(unsigned stages)
{
    return 31 - __builtin_clz(stages);
}

/* A stage has this many uniform blocks, as many storage blocks, and as many buffers of counters. */
enum { MAX_BLOCKS_OF_KIND = 16, MAX_STAGE_BUFFERS = 3 * MAX_BLOCKS_OF_KIND };
enum { MAX_STAGE_IMAGES = 32 };

static inline const char *stage_name(enum stage stage)
{
    static const char *const names[STAGE_COUNT] = {
        [STAGE_VERTEX] = "vertex",
        [STAGE_TESS_CONTROL] = "tessellation control",
        [STAGE_TESS_EVALUATION] = "tessellation evaluation",
        [STAGE_GEOMETRY] = "geometry",
        [STAGE_FRAGMENT] = "fragment",
        [STAGE_COMPUTE] = "compute",
    };
    return names[stage];
}

enum { MAX_PATCH_VERTICES = 32, MAX_TESS_LEVEL = 64 };

enum tess_domain { DOMAIN_TRIANGLES, DOMAIN_QUADS, DOMAIN_ISOLINES };
enum tess_spacing { SPACING_EQUAL, SPACING_FRACTIONAL_EVEN, SPACING_FRACTIONAL_ODD };

/* What a control shader makes, or what an evaluation shader asks of the tessellator. */
struct tessellation_shape {
    uint8_t vertices; /* the control shader's: 1 to MAX_PATCH_VERTICES */
    uint8_t domain;   /* enum tess_domain */
    uint8_t spacing;  /* enum tess_spacing */
    bool clockwise, point_mode;
};

enum geometry_input {
    GEOMETRY_POINTS,
    GEOMETRY_LINES,
    GEOMETRY_TRIANGLES,
    GEOMETRY_LINES_ADJACENCY,
    GEOMETRY_TRIANGLES_ADJACENCY,
    GEOMETRY_INPUT_COUNT,
};

enum geometry_output { GEOMETRY_OUT_POINTS, GEOMETRY_OUT_LINE_STRIP, GEOMETRY_OUT_TRIANGLE_STRIP };

enum {
    MAX_GEOMETRY_INPUT_VERTICES = 6,
    MAX_GEOMETRY_VERTICES = 1024,
    MAX_GEOMETRY_TOTAL_COMPONENTS = 4096,
    MAX_GEOMETRY_INVOCATIONS = 32,
    MAX_VERTEX_STREAMS = 4,
};

static inline unsigned geometry_input_vertices(enum geometry_input input)
{
    static const uint8_t counts[GEOMETRY_INPUT_COUNT] = {1, 2, 3, 4, 6};
    return counts[input];
}

/* What a geometry shader takes and makes. */
struct geometry_shape {
    uint8_t input;         /* enum geometry_input */
    uint8_t output;        /* enum geometry_output */
    uint16_t max_vertices; /* 0 to MAX_GEOMETRY_VERTICES, from each invocation */
    uint8_t invocations;   /* 1 to MAX_GEOMETRY_INVOCATIONS, for each primitive */
};

/* From one input primitive. */
static inline unsigned geometry_most_vertices(struct geometry_shape shape)
{
    return (unsigned)shape.invocations * shape.max_vertices;
}

enum { MAX_GROUP_INVOCATIONS = 1024, MAX_GROUP_COUNT = 65535, MAX_SHARED_WORDS = 16384 };

/* The work group of a compute shader. */
struct group_shape {
    uint32_t size[3];
    uint32_t shared_words;
};

static inline uint32_t group_invocations(const struct group_shape *shape)
{
    return shape->size[0] * shape->size[1] * shape->size[2];
}
