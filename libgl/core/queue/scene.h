/*
 * A scene is a run of drawing on one target, and makes two works. Its geometry takes the batches through the
 * geometry stage, and starts while the scene is still recorded unless it has a hazard. Then its tiles are
 * drawn, each taking the batches' pages in order.
 */
#pragma once

#include "base/assert.h"
#include "base/settings.h"
#include "core/queue/queue.h"
#include "core/queue/shares.h"
#include "core/queue/workspace.h"
#include "core/setup/setup.h"
#include "core/tessellation/evaluate.h"

/* Pieces of a draw, or a span of its tessellated primitives, or a rectangle. */
struct segment {
    struct segment *next;
    const struct draw *draw;
    union {
        const struct rectangle *rectangle;
        const struct patch_span *span;
    };
    uint32_t instance;
    uint32_t repeats;    /* if the pieces are a whole instance: how many more follow it */
    uint64_t earlier;    /* primitives of the draw before these, in all instances */
    struct spool *spool; /* or NULL */
    size_t piece_count;
    struct piece pieces[];
};

/* What one thread takes through the geometry stage in one go: part of a large draw, or many small ones. */
struct batch {
    struct segment *segments; /* those that have yet to go */
    struct page *pages, **page_link;
};

/* Some of a scene's batches. */
struct geometry_job {
    struct work_job job;
    struct scene *scene;
    struct batch *batches;
    size_t scratch_size;
};

/* What all the scenes of a device share. Zeroed, it is ready. */
struct studio {
    struct queue queue;
    struct scene *spare_scenes;
    struct arena_stock stock; /* for what the recording thread makes */
    uint32_t *patch_records;  /* those of a struct patch_feed */
    size_t patch_capacity;
    atomic_bool failed;   /* work was dropped for lack of memory; stays set until that has been told */
    atomic_bool ran_away; /* an endless loop was cut off; likewise */
    /* For what is binned while recording, and by a thread that waits. Workers have their own. */
    struct arena_stock recorder_stock, helper_stock;
};

enum {
    MAX_BATCHES = 1024,
    SEGMENT_COST = 8, /* of starting on one, in primitives */
};

struct scene {
    struct studio *studio;
    struct scene *next_spare;
    struct render_target target;
    unsigned layer_count;  /* the most that an image of the target has; at least 1 */
    struct arena arena;    /* for what the recording thread makes */
    size_t scratch_size;   /* the most that a kernel of the scene needs */
    size_t output_size;    /* an estimate of what its geometry makes, and what else only it keeps alive */
    size_t amplified_size; /* the most that its geometry shaders can have made, and its spools */
    size_t footprint;
    size_t primitive_count;
    bool has_segments;

    struct work geometry, tiles;
    struct resource bins;                           /* which the one writes and the other reads */
    uint64_t geometry_stamp, tile_stamp;            /* by which resources remember being noted */
    const uint8_t *stream_ends[MAX_STREAM_BUFFERS]; /* where the last draw that streamed stopped writing */
    bool geometry_is_held; /* it has a hazard with submitted work, and so waits its turn in the queue */
    bool feeds_itself;     /* the last draw's geometry has a hazard with the draws before it */
    bool fragments_store, is_past_barrier; /* see device_memory_barrier() */

    unsigned batch_count, started_batches; /* the batch after the counted ones is open */
    unsigned open_cost;
    size_t backlog; /* the cost of what has been added since the geometry last caught up */
    struct segment **open_link;
    struct workspace *own_workspace; /* the recording thread's, from its first need until the submission */
    bool has_own_page;               /* that workspace is binning for the open batch */
    struct geometry_job held_job;

    struct work_job tile_job; /* one call for each share */
    struct arena tile_arena;  /* for the thread that starts the tiles */
    struct share *shares;
    struct rect touched_tiles;
    struct page_entry *pages;
    /* The pages are sorted by layer. These are where each layer begins, and then where the last one ends. */
    size_t *layer_starts;

    struct batch batches[MAX_BATCHES];
    struct bin_memory outputs[]; /* what the geometry has made on each thread, and then while recording */
};

/* All its work has retired. */
void studio_destroy(struct studio *studio);

/* Waits for room in the queue first. NULL when memory runs out. */
struct scene *scene_begin(struct studio *studio);
/* Hands the scene to the queue, which frees it. */
void scene_submit(struct scene *scene);

static inline size_t scene_memory(const struct scene *scene)
{
    return scene->output_size + scene->amplified_size + scene->arena.total;
}

/* True when it should be submitted before more is added. */
static inline bool scene_is_full(const struct scene *scene)
{
    /* One segment can close a batch, a clear has one for each layer, and the open batch needs a place too. */
    enum { CLEAR_BATCHES = MAX_LAYERS * (1 + SEGMENT_COST) / ASSEMBLY_PRIMITIVES };
    return scene->batch_count + CLEAR_BATCHES + 3 > MAX_BATCHES || scene_memory(scene) > MAX_WORK_MEMORY ||
           scene->footprint > MAX_WORK_FOOTPRINT;
}

static inline bool use_is_in_tiles(enum resource_use use)
{
    return use == USE_FRAGMENT_READ || use == USE_WRITE;
}

static inline uint64_t scene_stamp(const struct scene *scene, enum resource_use use)
{
    return use_is_in_tiles(use) ? scene->tile_stamp : scene->geometry_stamp;
}

/* Each keeps the resource until the scene has finished with it. False when memory runs out. */
bool scene_add_use(struct scene *scene, struct resource *resource, enum resource_use use);

/* The same unless it has that use already. This is enough for what nothing writes, such as a kernel. */
static ALWAYS_INLINE bool scene_note_use(struct scene *scene, struct resource *resource,
                                         enum resource_use use)
{
    return atomic_load_explicit(&resource->noted_by[use], memory_order_relaxed) == scene_stamp(scene, use) ||
           scene_add_use(scene, resource, use);
}

/*
 * This also looks for hazards. Batches run in any order, and before the tiles. A use that another device is
 * recording looks the same as one of this scene, which at worst ends the scene early.
 */
static ALWAYS_INLINE bool scene_use_bytes(struct scene *scene, struct resource *resource,
                                          enum resource_use use, size_t offset, size_t size)
{
    ASSERT(use != USE_VERTEX_WRITE);
    if (use == USE_VERTEX_READ &&
        UNLIKELY(resource->recorded[USE_WRITE] || resource->recorded[USE_VERTEX_WRITE]))
        scene->feeds_itself = true;
    if (use == USE_VERTEX_READ && UNLIKELY(resource->claims[ACCESS_WRITE]))
        scene->geometry_is_held = true;
    if (offset < resource->used_from || offset + size > resource->used_to)
        resource_note_bytes(resource, offset, size);
    return scene_note_use(scene, resource, use);
}

/* The same for what a shader stores to, in the geometry or in the tiles. */
bool scene_use_stored(struct scene *scene, const struct storage_range *range, bool in_tiles);
bool scene_use_stream(struct scene *scene, const struct stream_output *output, enum primitive_class class);

static ALWAYS_INLINE bool scene_use(struct scene *scene, struct resource *resource, enum resource_use use)
{
    return scene_use_bytes(scene, resource, use, 0, SIZE_MAX);
}

/* How many more of a draw's primitives the open batch should get, with a geometry shader and in any case. At
 * least 1. */
unsigned scene_amplified_room(const struct scene *scene, const struct draw *draw);

static inline unsigned scene_room(const struct scene *scene, const struct draw *draw)
{
    return UNLIKELY(draw->amplifier) ? scene_amplified_room(scene, draw)
                                     : ASSEMBLY_PRIMITIVES - scene->open_cost;
}

void scene_add(struct scene *scene, struct segment *segment, size_t primitive_count);

/* Hands the closed batches to the pool, unless the geometry is held. */
void scene_start_geometry(struct scene *scene);
/* Completes the geometry so far, which is not held, and lets go of what only that needed. */
void scene_finish_geometry(struct scene *scene);
/*
 * A geometry shader is charged for the most that it can make. If that fills the scene, this completes the
 * geometry, and charges what was really made instead. True if the scene is then worth going on with.
 */
bool scene_settle(struct scene *scene);
/*
 * The recording thread's own geometry stage, for a draw that it runs at once. What the scene's geometry reads
 * has been written. NULL when memory runs out.
 */
struct geometry *scene_lend_geometry(struct scene *scene);
