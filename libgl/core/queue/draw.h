/* A draw as the geometry stage sees it: a snapshot that stays the same while any thread works on it. */
#pragma once

#include "core/geometry/assemble.h"
#include "core/setup/primitive.h"
#include "core/space/clip.h"

/* The raster state, with what follows from it and from the target. */
struct raster_setup {
    struct raster_state state;
    struct rect bounds;          /* the scissor within the target */
    struct rect viewport_bounds; /* the viewport within that */
    struct rect touched_bounds;  /* and the pixels that it touches */
    struct depth_encoding depth_encoding;
    uint32_t depth_low, depth_high; /* words that no fragment goes beyond */
    double depth_step;              /* pixels for each step of the depth planes */
    unsigned covered_samples;       /* as in struct shading */
    int sample_reach; /* subpixels from a pixel's centre to its furthest sample, along an axis */
    unsigned last_layer;
    bool front_is_negative; /* the sign of a front face's area on the screen */
};

void raster_setup_init(struct raster_setup *setup, const struct raster_state *state,
                       const struct render_target *target, unsigned last_layer);

/* A setup for each viewport index. */
struct viewport_setups {
    struct raster_setup setups[MAX_VIEWPORTS];
    /* For each, a bit for each other one that may draw to the same pixel. */
    uint16_t triangle_overlaps[MAX_VIEWPORTS], scissor_overlaps[MAX_VIEWPORTS];
};

void viewport_setups_init(struct viewport_setups *all, const struct pipeline *pipeline, unsigned last_layer);

/* What a vertex, evaluation or geometry kernel writes. */
struct vertex_program {
    struct vertex_layout layout;
    struct varying_set varyings;
    unsigned vertex_words; /* of a vertex's varyings, side by side */
};

/* Where the next stage finds one of its input slots. A point size that was not written is undefined. */
static inline unsigned vertex_program_slot(const struct vertex_program *program, unsigned input_slot)
{
    if (input_slot == INPUT_SLOT_POINT_SIZE)
        return program->layout.point_size ? program->layout.point_size : SLOT_W;
    return input_slot < SLOT_VARYINGS
               ? input_slot
               : SLOT_VARYINGS + varying_index(&program->varyings, input_slot - SLOT_VARYINGS);
}

/* A draw's tessellation shaders. */
struct tessellation {
    struct patch_stage {
        struct bound_kernel *kernel;
        const struct patch_info *info;
    } control, evaluation;               /* the first is zeroed if there is no such shader */
    const struct vertex_program *inputs; /* the vertex kernel's */
    unsigned patch_vertices;
    struct patch_levels default_levels;
};

/* A patch as the evaluation kernel reads it. */
static inline struct patch_extent tessellation_record(const struct tessellation *tessellation)
{
    const struct patch_info *control = tessellation->control.info;
    return patch_extent(&tessellation->evaluation.info->inputs,
                        control ? control->shape.vertices : tessellation->patch_vertices, 0);
}

/* A draw's geometry shader. */
struct amplifier {
    struct bound_kernel *kernel;
    const struct geometry_info *info;
    const struct vertex_program *inputs; /* the vertex or the evaluation kernel's */
};

struct draw {
    const struct raster_setup *setup;
    const struct viewport_setups *viewports; /* NULL unless its primitives choose among different ones */
    const struct vertex_program *program;    /* the last stage's */
    struct bound_kernel *kernel;             /* the vertex kernel */
    const struct tessellation *tessellation; /* or NULL */
    const struct amplifier *amplifier;       /* or NULL */
    const struct shading *shading;           /* NULL if it makes no fragments */
    const struct stream_output *stream;      /* or NULL */
    const struct far_array_list *far_arrays; /* or NULL */
    struct index_source source;
    enum primitive_class class; /* of what is clipped and drawn */
    bool stores;                /* before the fragments; only known if it makes none */
    bool instance_in_lanes;     /* as in the vertex key */
    bool recuts_quads;          /* as llvmpipe does, for TESSERA_PIXEL_MAP=mesa */
};

/* What one of its primitives counts for in a batch. However much each makes, a batch can fill a vector. */
static inline unsigned draw_primitive_cost(const struct draw *draw)
{
    if (!draw->amplifier)
        return 1;
    struct geometry_shape shape = draw->amplifier->info->shape;
    unsigned lane_cost = CLAMP(shape.max_vertices, 1, ASSEMBLY_PRIMITIVES / IR_LANES);
    return MIN(lane_cost * shape.invocations, ASSEMBLY_PRIMITIVES);
}
