#include "core/queue/scene.h"

#include <stdlib.h>

#include "base/array.h"

enum {
    /* Small enough for a scene's geometry to stay in the last-level cache. */
    MAX_OUTPUT_SIZE = 12 << 20,
    MAX_FOOTPRINT = 256 << 20,
    /* What starting on a segment costs, in primitives. */
    SEGMENT_COST = 8,
    /* Less work than this is done sooner than a worker wakes. */
    FEW_TILES = 2,
};

struct geometry_job {
    struct job job;
    struct scene *scene;
    struct batch *batches;
    size_t scratch_size;
    struct geometry_job *next;
};

static uint64_t next_serial(void)
{
    static _Atomic uint64_t serial;
    return atomic_fetch_add_explicit(&serial, 1, memory_order_relaxed) + 1;
}

static void open_batch(struct scene *scene)
{
    struct batch *batch = &scene->batches[scene->batch_count];
    *batch = (struct batch){0};
    scene->open_link = &batch->segments;
    scene->open_cost = 0;
}

static void close_batch(struct scene *scene)
{
    if (!scene->open_cost)
        return;
    scene->batch_count++;
    open_batch(scene);
}

/* No resource counts for more than a share, or one huge texture would fill every scene that uses it. */
static size_t counted_footprint(const struct resource *resource, enum resource_use use)
{
    return use == USE_WRITE ? 0 : MIN(resource->footprint, MAX_FOOTPRINT / 8);
}

static void release_uses(struct scene *scene, enum resource_use use)
{
    struct use_list *list = &scene->uses[use];
    for (size_t i = 0; i < list->count; i++) {
        scene->footprint -= counted_footprint(list->items[i], use);
        atomic_fetch_sub(&list->items[i]->queued[use], 1);
        resource_release(list->items[i]);
    }
    list->count = 0;
    list->serial = next_serial();
}

static void reset(struct scene *scene)
{
    for (unsigned use = 0; use < USE_COUNT; use++)
        release_uses(scene, use);
    arena_reset(&scene->arena);
    scene->scratch_size = scene->output_size = scene->primitive_count = 0;
    scene->batch_count = scene->started_batches = 0;
    scene->drawing_tiles = false;
    open_batch(scene);
}

void scene_init(struct scene *scene, unsigned number, struct workspace **workspaces)
{
    scene->number = number;
    scene->workspaces = workspaces;
    reset(scene);
}

void scene_destroy(struct scene *scene)
{
    for (unsigned use = 0; use < USE_COUNT; use++)
        free(scene->uses[use].items);
    arena_free(&scene->arena);
}

bool scene_is_empty(const struct scene *scene)
{
    return !scene->batch_count && !scene->open_cost;
}

bool scene_is_full(const struct scene *scene)
{
    /* One segment can close a batch, and the open batch needs a place too. */
    return scene->batch_count + 3 > MAX_BATCHES ||
           scene->output_size + scene->arena.total > MAX_OUTPUT_SIZE || scene->footprint > MAX_FOOTPRINT;
}

bool scene_use(struct scene *scene, struct resource *resource, enum resource_use use)
{
    struct use_list *list = &scene->uses[use];
    if (atomic_load_explicit(&resource->noted_by[use], memory_order_relaxed) == list->serial)
        return true;
    if (!ARRAY_RESERVE(list->items, list->capacity, list->count + 1))
        return false;

    list->items[list->count++] = resource;
    scene->footprint += counted_footprint(resource, use);
    resource_retain(resource);
    atomic_fetch_add(&resource->queued[use], 1);
    atomic_store_explicit(&resource->noted_by[use], list->serial, memory_order_relaxed);
    return true;
}

unsigned scene_room(const struct scene *scene)
{
    return ASSEMBLY_PRIMITIVES - scene->open_cost;
}

void scene_add(struct scene *scene, struct segment *segment, size_t primitive_count)
{
    segment->next = NULL;
    *scene->open_link = segment;
    scene->open_link = &segment->next;

    size_t vertex_size = segment->draw ? segment->draw->program->vertex_words * sizeof(float) : 0;
    scene->output_size += primitive_count * (sizeof(struct primitive) + 2 * vertex_size);
    scene->primitive_count += primitive_count;
    scene->open_cost += MIN(primitive_count, ASSEMBLY_PRIMITIVES) + SEGMENT_COST;
    if (scene->open_cost >= ASSEMBLY_PRIMITIVES)
        close_batch(scene);
}

static void run_batch(struct scene *scene, struct batch *batch, unsigned thread, size_t scratch_size)
{
    struct workspace *workspace = workspace_get(&scene->workspaces[thread], scratch_size);
    if (!workspace) {
        scene->failed = true;
        return;
    }

    scene->has_geometry_from[thread] = true;
    struct geometry *geometry = &workspace->geometry;
    geometry->sink = NULL;
    geometry->stipple_counter = 0;
    binner_begin(&geometry->binner, &workspace->arenas[scene->number], &batch->pages);
    for (const struct segment *segment = batch->segments; segment; segment = segment->next) {
        if (segment->draw)
            geometry_run(geometry, segment->draw, segment->pieces, segment->piece_count, segment->instance);
        else
            SIMD_SELECT(setup_rectangle)(&geometry->binner, segment->rectangle);
    }
    binner_close_page(&geometry->binner);
    if (geometry->binner.failed)
        scene->failed = true;
}

static void run_geometry_job(struct job *job, unsigned index, unsigned thread)
{
    struct geometry_job *geometry = CONTAINER_OF(job, struct geometry_job, job);
    run_batch(geometry->scene, &geometry->batches[index], thread, geometry->scratch_size);
}

static void run_batches_here(struct scene *scene)
{
    while (scene->started_batches < scene->batch_count)
        run_batch(scene, &scene->batches[scene->started_batches++], 0, scene->scratch_size);
}

void scene_start_geometry(struct scene *scene)
{
    if (scene->started_batches == scene->batch_count)
        return;
    struct geometry_job *job = ARENA_NEW(&scene->arena, struct geometry_job);
    if (!job) {
        run_batches_here(scene);
        return;
    }
    *job = (struct geometry_job){
        .job = {.run = run_geometry_job, .count = scene->batch_count - scene->started_batches},
        .scene = scene,
        .batches = &scene->batches[scene->started_batches],
        .scratch_size = scene->scratch_size,
        .next = scene->geometry_jobs,
    };
    scene->geometry_jobs = job;
    scene->started_batches = scene->batch_count;
    pool_submit(&job->job);
}

void scene_finish_geometry(struct scene *scene)
{
    scene_start_geometry(scene);
    close_batch(scene);
    run_batches_here(scene);

    /* Workers take the oldest jobs first, and this thread the newest. */
    for (struct geometry_job *job = scene->geometry_jobs; job; job = job->next)
        pool_help(&job->job);
    for (struct geometry_job *job = scene->geometry_jobs; job; job = job->next)
        pool_wait(&job->job);
    scene->geometry_jobs = NULL;
    release_uses(scene, USE_VERTEX_READ);
}

static bool list_pages(struct scene *scene)
{
    size_t count = 0;
    for (unsigned i = 0; i < scene->batch_count; i++) {
        for (const struct page *page = scene->batches[i].pages; page; page = page->next)
            count++;
    }
    scene->pages = arena_alloc(&scene->arena, count * sizeof(*scene->pages));
    if (!scene->pages)
        return false;

    scene->page_count = 0;
    scene->tiles = (struct rect){0};
    for (unsigned i = 0; i < scene->batch_count; i++) {
        for (const struct page *page = scene->batches[i].pages; page; page = page->next) {
            scene->tiles = scene->page_count ? rect_union(scene->tiles, page->tiles) : page->tiles;
            scene->pages[scene->page_count++] = (struct page_entry){page->tiles, page};
        }
    }
    return true;
}

static void run_tile_job(struct job *job, UNUSED unsigned index, unsigned thread)
{
    struct scene *scene = CONTAINER_OF(job, struct scene, tile_job);
    struct workspace *workspace = workspace_get(&scene->workspaces[thread], scene->scratch_size);
    if (!workspace) {
        scene->failed = true;
        return;
    }
    struct rect tiles = scene->tiles;
    unsigned across = tiles.x1 - tiles.x0, tile;
    for (unsigned i = 0; i < job->count; i++) {
        while (share_take(&scene->shares[(thread + i) % job->count], i == 0, &tile))
            tile_draw(&workspace->tile, &scene->target, scene->pages, scene->page_count,
                      tiles.x0 + (int)(tile % across), tiles.y0 + (int)(tile / across));
    }
}

void scene_start_tiles(struct scene *scene)
{
    scene->shares = arena_alloc_aligned(&scene->arena, pool_threads() * sizeof(struct share), CACHE_LINE);
    if (!scene->shares || !list_pages(scene)) {
        scene->failed = true;
        return;
    }
    struct rect tiles = scene->tiles;
    unsigned tile_count = (tiles.x1 - tiles.x0) * (tiles.y1 - tiles.y0);
    scene->tile_job.run = run_tile_job;
    scene->tile_job.count = MIN(tile_count, pool_threads());
    shares_deal(scene->shares, scene->tile_job.count, tile_count);
    scene->drawing_tiles = true;
    if (tile_count < FEW_TILES)
        pool_submit_quietly(&scene->tile_job);
    else
        pool_submit(&scene->tile_job);
}

void scene_finish(struct scene *scene)
{
    if (scene->drawing_tiles)
        pool_wait(&scene->tile_job);
    for (unsigned thread = 0; thread < pool_threads(); thread++) {
        if (scene->has_geometry_from[thread])
            arena_reset(&scene->workspaces[thread]->arenas[scene->number]);
        scene->has_geometry_from[thread] = false;
    }
    reset(scene);
}
