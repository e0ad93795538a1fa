/*
 * A scene is a run of work on one target. While it is recorded, its batches go through the geometry stage on
 * any threads. Then its tiles are drawn on any threads, each taking the batches' pages in order.
 */
#pragma once

#include "base/pool.h"
#include "core/queue/shares.h"
#include "core/queue/workspace.h"
#include "core/setup/setup.h"

/* Either pieces of a draw, or a rectangle. */
struct segment {
    struct segment *next;
    const struct draw *draw;
    const struct rectangle *rectangle;
    uint32_t instance;
    size_t piece_count;
    struct piece pieces[];
};

/* What one thread takes through the geometry stage in one go: part of a large draw, or many small ones. */
struct batch {
    struct segment *segments;
    struct page *pages;
};

enum { MAX_BATCHES = 1024 };

struct scene {
    unsigned number;               /* which of each workspace's arenas is this scene's */
    struct workspace **workspaces; /* one for each of the pool's threads */
    struct render_target target;
    struct arena arena;  /* for what the recording thread makes */
    size_t scratch_size; /* the most that a kernel of the scene needs */
    size_t output_size;  /* an estimate of what its geometry makes */
    size_t primitive_count;
    atomic_bool failed; /* work was dropped for lack of memory; stays set until that has been told */

    /* Resources in use, and the serial numbers by which they remember being noted. */
    struct use_list {
        struct resource **items;
        size_t count, capacity;
        uint64_t serial;
    } uses[USE_COUNT];
    size_t footprint;

    struct batch batches[MAX_BATCHES];
    unsigned batch_count, started_batches; /* the batch after the counted ones is open */
    unsigned open_cost;
    struct segment **open_link;
    struct geometry_job *geometry_jobs;
    bool has_geometry_from[MAX_THREADS]; /* the others may be making their workspaces for the next scene */

    struct job tile_job; /* one call for each share */
    struct share *shares;
    bool drawing_tiles;
    struct rect tiles;
    struct page_entry *pages;
    size_t page_count;
};

/* For a zeroed scene. */
void scene_init(struct scene *scene, unsigned number, struct workspace **workspaces);
void scene_destroy(struct scene *scene);

bool scene_is_empty(const struct scene *scene);
/* True when it should be drawn before more is added: this is what bounds the memory of queued work. */
bool scene_is_full(const struct scene *scene);

/* Keeps the resource until the scene has finished with it. False when memory runs out. */
bool scene_use(struct scene *scene, struct resource *resource, enum resource_use use);

/* How many more primitives the open batch should get. At least 1. */
unsigned scene_room(const struct scene *scene);
void scene_add(struct scene *scene, struct segment *segment, size_t primitive_count);

/* Hands the closed batches to the pool. */
void scene_start_geometry(struct scene *scene);
/* Completes the geometry of everything added so far, and lets go of what only that needed. */
void scene_finish_geometry(struct scene *scene);
/* After scene_finish_geometry(), and after the scene before this one has finished. */
void scene_start_tiles(struct scene *scene);
/* Waits for the tiles, if they were started, and empties the scene. */
void scene_finish(struct scene *scene);
