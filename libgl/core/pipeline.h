/* All that a draw depends on. The layer above keeps one of these current, and marks what it changes. */
#pragma once

#include "core/resource.h"
#include "core/space/depth.h"
#include "core/space/viewport.h"
#include "kernels/kernels.h"
#include "kernels/shader.h"

enum { MAX_POINT_SIZE = 256, MAX_LINE_WIDTH = 255, MAX_STAGE_RESOURCES = 40 };

/* Every image is at least width by height, and has `samples` samples. */
struct render_target {
    struct image images[ATTACHMENT_COUNT];
    int width, height;
    unsigned samples;
};

static inline bool render_target_equal(const struct render_target *a, const struct render_target *b)
{
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct image *x = &a->images[i], *y = &b->images[i];
        if (x->storage != y->storage || (x->storage && !image_views_equal(x, y)))
            return false;
    }
    return a->width == b->width && a->height == b->height && a->samples == b->samples;
}

/* A clear reaches the layers that any image has, and a draw those that all have. */
struct layer_counts {
    unsigned least, most;
};

static inline struct layer_counts render_target_layers(const struct render_target *target)
{
    struct layer_counts counts = {0, 1};
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        unsigned layers = target->images[i].layers;
        counts.least = layers && (!counts.least || layers < counts.least) ? layers : counts.least;
        counts.most = MAX(counts.most, layers);
    }
    return (struct layer_counts){MAX(counts.least, 1), counts.most};
}

/* One layer of a layered target, without the images that end before it. */
static inline struct render_target render_target_layer(const struct render_target *target, unsigned layer)
{
    struct render_target one = *target;
    for (struct image *image = one.images; image < one.images + ATTACHMENT_COUNT; image++) {
        if (layer < image->layers)
            image->pixels += layer * image->layer_stride;
        else
            *image = (struct image){0};
    }
    return one;
}

enum face { FACE_FRONT, FACE_BACK };
enum fill_mode { FILL_SOLID, FILL_LINE, FILL_POINT };

struct raster_state {
    struct viewport viewport;
    struct depth_map depth;
    struct rect scissor; /* may reach past the target */

    uint8_t culled_faces; /* a bit for each enum face */
    bool front_clockwise; /* as the application set it; the core allows for viewport.upper_left */
    uint8_t fill[2];      /* enum fill_mode, for each enum face */
    uint8_t offset_modes; /* a bit for each enum fill_mode that has polygon offset */
    float offset_factor, offset_units;
    float offset_clamp; /* the offset goes no further from 0 than this, in its direction; 0 for no limit */
    bool depth_clamp;
    bool first_vertex_provokes;
    bool multisample; /* false: all samples of a pixel share the coverage and depth of its centre */

    float point_size; /* unless the vertex kernel writes one */
    bool point_smooth, point_sprite;
    /* The viewport cuts the fragments of wide points and lines, whose vertices may then lie beyond it. */
    bool viewport_cuts_wide;
    float line_width;
    bool line_smooth;
    uint16_t line_stipple_factor; /* 0 without stipple */
};

/* What a viewport index chooses, in place of those members of the raster state. */
struct indexed_viewport {
    struct viewport viewport;
    struct depth_map depth;
    struct rect scissor;
};

struct resource_list {
    struct resource *items[MAX_STAGE_RESOURCES];
    unsigned count;
};

/* The bytes that a stage's kernel uses in place, for as long as its work is queued. */
struct storage_range_list {
    unsigned count;
    struct storage_range {
        struct storage *storage;
        size_t offset, size;
        enum access access;
    } items[MAX_STAGE_BUFFERS + MAX_STAGE_IMAGES];
};

/* The arrays whose format in the vertex key is `far`. */
struct far_array_list {
    unsigned count;
    struct far_array {
        const uint8_t *elements;
        uint32_t stride, limit; /* elements from `limit` on read as zeros */
        uint32_t divisor;       /* 0 unless it is instanced */
        uint8_t attribute, bytes;
    } items[MAX_FAR_ARRAYS];
};

enum pipeline_change {
    CHANGED_TARGET = BIT(0),
    CHANGED_RASTER = BIT(1),
    CHANGED_TEXTURES = BIT(2),
    CHANGED_COUNTER = BIT(3),
    CHANGED_EPILOGUE_KEY = BIT(4),
    CHANGED_KEY = BIT(5), /* shifted left by an enum stage */
    CHANGED_VERTEX_KEY = CHANGED_KEY << STAGE_VERTEX,
    CHANGED_FRAGMENT_KEY = CHANGED_KEY << STAGE_FRAGMENT,
};

/* It holds no references: whatever it points to only has to be alive during the device's calls. */
struct pipeline {
    struct render_target target;
    struct raster_state raster;
    /* MAX_VIEWPORTS of them, which change with the raster state; NULL if all are the same. */
    const struct indexed_viewport *viewports;
    struct vertex_key vertex_key;
    struct shader_key control_key, evaluation_key, geometry_key, compute_key;
    unsigned optional_stages; /* those of OPTIONAL_STAGES that have a shader; the rest are left out of date */
    unsigned patch_vertices;
    struct patch_levels default_levels; /* for patches without a control shader */
    struct epilogue_key epilogue_key;
    struct fragment_key fragment_key;
    const void *banks[IR_MAX_BANKS];
    struct far_array_list far_arrays;
    struct resource_list arrays; /* what the vertex arrays and indices of the next draw lie in */
    struct resource_list textures[STAGE_COUNT];
    struct storage_range_list
        buffers[STAGE_COUNT]; /* what BANK_BLOCKS and BANK_IMAGES point into; it changes with those */
    /* Each may be NULL. They get the samples that pass, and the invocations of two stages. */
    struct counter *counter, *fragment_runs, *compute_runs;

    /* Set by device_prepare(): a bit for each attribute whose array the vertex kernel reads. */
    uint64_t fetched_attributes;

    /* The device clears these as it takes the changes in. */
    unsigned changed;       /* enum pipeline_change */
    uint64_t changed_banks; /* a bit for each bank */
};

/* A bit for each stage that a draw passes through. Loops over these cost nothing for the absent ones. */
static inline unsigned pipeline_stages(const struct pipeline *pipeline)
{
    return BASIC_STAGES | pipeline->optional_stages;
}

static inline struct shader_key *pipeline_shader_key(struct pipeline *pipeline, enum stage stage)
{
    static const size_t offsets[STAGE_COUNT] = {
        [STAGE_VERTEX] = offsetof(struct pipeline, vertex_key.shader),
        [STAGE_TESS_CONTROL] = offsetof(struct pipeline, control_key),
        [STAGE_TESS_EVALUATION] = offsetof(struct pipeline, evaluation_key),
        [STAGE_GEOMETRY] = offsetof(struct pipeline, geometry_key),
        [STAGE_FRAGMENT] = offsetof(struct pipeline, fragment_key.shader),
        [STAGE_COMPUTE] = offsetof(struct pipeline, compute_key),
    };
    return (struct shader_key *)((char *)pipeline + offsets[stage]);
}

/* If so, a draw has to run even when it makes no fragments. */
static inline bool pipeline_stores_before_fragments(struct pipeline *pipeline)
{
    FOR_EACH_BIT(stage, pipeline_stages(pipeline) & ~BIT(STAGE_FRAGMENT)) {
        const struct shader *shader = pipeline_shader_key(pipeline, stage)->shader;
        if (shader && shader->has_effects)
            return true;
    }
    return false;
}
