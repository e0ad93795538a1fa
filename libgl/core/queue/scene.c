#include "core/queue/scene.h"

#include <stdlib.h>

#include "base/assert.h"
#include "core/geometry/stream_out.h"

enum {
    /* Less work than this is done sooner than a worker wakes. */
    FEW_TILES = 2,
};

static unsigned own_thread(void)
{
    return pool_threads();
}

/* Uses */

static uint64_t next_stamp(void)
{
    static _Atomic uint64_t stamp;
    return atomic_fetch_add_explicit(&stamp, 1, memory_order_relaxed) + 1;
}

/* No resource counts for more than a share, or one huge texture would fill every scene that uses it. */
static size_t counted_footprint(const struct resource *resource, enum resource_use use)
{
    return use == USE_WRITE ? 0 : MIN(resource->footprint, MAX_WORK_FOOTPRINT / 8);
}

bool scene_add_use(struct scene *scene, struct resource *resource, enum resource_use use)
{
    enum access access = use == USE_WRITE || use == USE_VERTEX_WRITE ? ACCESS_WRITE : ACCESS_READ;
    if (!work_claim(use_is_in_tiles(use) ? &scene->tiles : &scene->geometry, resource, access))
        return false;
    scene->footprint += counted_footprint(resource, use);
    resource->recorded[use]++;
    atomic_store_explicit(&resource->noted_by[use], scene_stamp(scene, use), memory_order_relaxed);
    return true;
}

/* Takes back what scene_add_use() has counted for one of the two works, but for its claims. */
static void forget_uses(struct scene *scene, const struct work *work, enum resource_use read,
                        enum resource_use write)
{
    for (size_t i = 0; i < work->claim_count; i++) {
        const struct claim *claim = &work->claims[i];
        enum resource_use use = claim->access == ACCESS_WRITE ? write : read;
        if (claim->resource == &scene->bins)
            continue;
        ASSERT(claim->resource->recorded[use] > 0);
        claim->resource->recorded[use]--;
        scene->footprint -= counted_footprint(claim->resource, use);
    }
}

/* A draw whose geometry stores waits for every earlier use. Between fragments, that takes a barrier. */
bool scene_use_stored(struct scene *scene, const struct storage_range *range, bool in_tiles)
{
    struct resource *resource = &range->storage->resource;
    resource_note_bytes(resource, range->offset, range->size);
    if (in_tiles) {
        scene->feeds_itself |= scene->is_past_barrier;
        scene->fragments_store = true;
        return scene_note_use(scene, resource, USE_WRITE);
    }
    for (enum resource_use use = 0; use < USE_COUNT; use++)
        scene->feeds_itself |= resource->recorded[use] > 0;
    scene->geometry_is_held |= resource->claims[ACCESS_READ] || resource->claims[ACCESS_WRITE];
    return scene_note_use(scene, resource, USE_VERTEX_WRITE);
}

bool scene_use_stream(struct scene *scene, const struct stream_output *output, enum primitive_class class)
{
    for (unsigned i = 0; i < output->buffer_count; i++) {
        const struct stream_buffer *buffer = &output->buffers[i];
        struct resource *resource = &buffer->storage->resource;
        size_t size = stream_bytes(&buffer->layout, class, output->primitives[0]);
        bool appends = scene->stream_ends[i] == buffer->storage->data + buffer->offset;

        scene->feeds_itself |= resource->recorded[USE_VERTEX_READ] || resource->recorded[USE_FRAGMENT_READ] ||
                               resource->recorded[USE_WRITE] ||
                               (resource->recorded[USE_VERTEX_WRITE] && !appends);
        scene->geometry_is_held |= resource->claims[ACCESS_READ] || resource->claims[ACCESS_WRITE];
        scene->stream_ends[i] = buffer->storage->data + buffer->offset + size;
        resource_note_bytes(resource, buffer->offset, size);
        if (!scene_note_use(scene, resource, USE_VERTEX_WRITE))
            return false;
    }
    return true;
}

/* Batches */

static void open_batch(struct scene *scene)
{
    struct batch *batch = &scene->batches[scene->batch_count];
    *batch = (struct batch){.page_link = &batch->pages};
    scene->open_link = &batch->segments;
    scene->open_cost = 0;
}

static void end_batch(struct scene *scene, struct batch *batch, struct geometry *geometry)
{
    batch->page_link = binner_end(&geometry->binner);
    if (geometry->binner.failed)
        scene->studio->failed = true;
}

/* Before the open batch is closed, or the recording thread's geometry stage does anything else. */
static void close_own_page(struct scene *scene)
{
    if (scene->has_own_page)
        end_batch(scene, &scene->batches[scene->batch_count], &scene->own_workspace->geometry);
    scene->has_own_page = false;
}

/* NULL when memory runs out. */
static struct workspace *get_own_workspace(struct scene *scene)
{
    if (!scene->own_workspace)
        scene->own_workspace = workspace_borrow(scene->scratch_size);
    struct workspace *workspace = scene->own_workspace;
    return workspace && workspace_grow(workspace, scene->scratch_size) ? workspace : NULL;
}

struct geometry *scene_lend_geometry(struct scene *scene)
{
    close_own_page(scene);
    for (size_t i = 0; scene->geometry_is_held && i < scene->geometry.claim_count; i++)
        resource_wait(scene->geometry.claims[i].resource, scene->geometry.claims[i].access);
    struct workspace *workspace = get_own_workspace(scene);
    return workspace ? &workspace->geometry : NULL;
}

unsigned scene_amplified_room(const struct scene *scene, const struct draw *draw)
{
    size_t per_vector = divide_up(IR_LANES, draw->amplifier->info->shape.invocations);
    return divide_up(ASSEMBLY_PRIMITIVES - scene->open_cost, draw_primitive_cost(draw) * per_vector) *
           per_vector;
}

/* Each emitted vertex ends at most one primitive. Gives the cost of the segment in its batch. */
static size_t charge_amplified(struct scene *scene, const struct segment *segment, size_t primitive_count)
{
    const struct draw *draw = segment->draw;
    size_t vertices = primitive_count * geometry_most_vertices(draw->amplifier->info->shape);
    if (draw->shading)
        scene->amplified_size +=
            vertices * (sizeof(struct primitive) + draw->program->vertex_words * sizeof(float));
    return primitive_count * draw_primitive_cost(draw);
}

void scene_add(struct scene *scene, struct segment *segment, size_t primitive_count)
{
    segment->next = NULL;
    *scene->open_link = segment;
    scene->open_link = &segment->next;
    scene->has_segments = true;

    const struct draw *draw = segment->draw;
    size_t vertex_size = draw ? draw->program->vertex_words * sizeof(float) : 0;
    size_t cost = primitive_count;
    if (UNLIKELY(draw && draw->amplifier))
        cost = charge_amplified(scene, segment, primitive_count);
    else if (!draw || draw->shading)
        scene->output_size += primitive_count * (sizeof(struct primitive) + 2 * vertex_size);
    if (UNLIKELY(segment->spool))
        scene->amplified_size += sizeof(*segment->spool) + segment->spool->size;
    scene->primitive_count += primitive_count;
    scene->backlog += cost + SEGMENT_COST;
    scene->open_cost += MIN(cost, ASSEMBLY_PRIMITIVES) + SEGMENT_COST;
    if (scene->open_cost >= ASSEMBLY_PRIMITIVES) {
        close_own_page(scene);
        scene->batch_count++;
        open_batch(scene);
    }
}

/* Begins the workspace's binner for the batch. Without a workspace, the batch is dropped and this is false.
 */
static bool begin_batch(struct scene *scene, struct batch *batch, unsigned thread,
                        struct workspace *workspace)
{
    struct studio *studio = scene->studio;
    if (!workspace) {
        studio->failed = true;
        batch->segments = NULL;
        return false;
    }
    scene->outputs[thread].arena.stock = thread == own_thread() ? &studio->recorder_stock
                                         : thread == 0          ? &studio->helper_stock
                                                                : worker_stock(thread);
    binner_begin(&workspace->geometry.binner, &scene->outputs[thread], batch->page_link);
    return true;
}

static void run_segments(struct geometry *geometry, struct batch *batch)
{
    geometry->sink = NULL;
    geometry->stipple_counter = 0;
    for (const struct segment *segment = batch->segments; segment; segment = segment->next) {
        geometry->spool = segment->spool;
        geometry->streamed = segment->spool ? 0 : segment->earlier;
        if (segment->draw && UNLIKELY(segment->span)) {
            evaluate_span(geometry, segment->draw, segment->span);
        } else if (segment->draw) {
            geometry_run(geometry, segment->draw, segment->pieces, segment->piece_count, segment->instance,
                         segment->repeats);
        } else {
            binner_set_layer(&geometry->binner, segment->rectangle->layer);
            SIMD_SELECT(setup_rectangle)(&geometry->binner, segment->rectangle);
            binner_set_layer(&geometry->binner, 0);
        }
    }
    batch->segments = NULL;
}

static void run_batch(struct scene *scene, struct batch *batch, unsigned thread, size_t scratch_size)
{
    if (!batch->segments)
        return;
    struct workspace *workspace = workspace_borrow(scratch_size);
    if (begin_batch(scene, batch, thread, workspace)) {
        run_segments(&workspace->geometry, batch);
        end_batch(scene, batch, &workspace->geometry);
    }
    workspace_return(workspace);
}

/*
 * The open batch is too little to hand over. It stays open, and so does its last page, so that doing this
 * after each draw neither fills the scene nor slows its tiles.
 */
static void run_open_batch(struct scene *scene)
{
    struct batch *batch = &scene->batches[scene->batch_count];
    if (!batch->segments)
        return;
    struct workspace *workspace = get_own_workspace(scene);
    if (!workspace)
        close_own_page(scene);
    if (!scene->has_own_page)
        scene->has_own_page = begin_batch(scene, batch, own_thread(), workspace);
    if (workspace)
        run_segments(&workspace->geometry, batch);
    scene->open_link = &batch->segments;
    scene->open_cost = 0;
}

static void run_geometry_job(struct job *job, unsigned index, unsigned thread)
{
    struct geometry_job *geometry = CONTAINER_OF(job, struct geometry_job, job.job);
    run_batch(geometry->scene, &geometry->batches[index], thread, geometry->scratch_size);
}

/* Gives the job the closed batches that no other has. */
static struct work_job *take_batches(struct scene *scene, struct geometry_job *job)
{
    *job = (struct geometry_job){
        .job.job = {.run = run_geometry_job, .count = scene->batch_count - scene->started_batches},
        .scene = scene,
        .batches = &scene->batches[scene->started_batches],
        .scratch_size = scene->scratch_size,
    };
    scene->started_batches = scene->batch_count;
    return &job->job;
}

void scene_start_geometry(struct scene *scene)
{
    if (scene->started_batches == scene->batch_count || scene->geometry_is_held)
        return;
    struct geometry_job *job = ARENA_NEW(&scene->arena, struct geometry_job);
    if (job)
        work_run_ahead(&scene->geometry, take_batches(scene, job));
    while (scene->started_batches < scene->batch_count)
        run_batch(scene, &scene->batches[scene->started_batches++], own_thread(), scene->scratch_size);
}

static void start_all_geometry(struct scene *scene)
{
    ASSERT(!scene->geometry_is_held);
    scene_start_geometry(scene);
    run_open_batch(scene);
}

static void drop_geometry_uses(struct scene *scene)
{
    forget_uses(scene, &scene->geometry, USE_VERTEX_READ, USE_VERTEX_WRITE);
    work_drop_claims(&scene->geometry);
    scene->geometry_stamp = next_stamp();
    scene->backlog = 0;
}

void scene_finish_geometry(struct scene *scene)
{
    start_all_geometry(scene);
    work_catch_up(&scene->geometry);
    drop_geometry_uses(scene);
}

bool scene_settle(struct scene *scene)
{
    if (scene_memory(scene) <= MAX_WORK_MEMORY)
        return true;
    if (scene->geometry_is_held)
        return false;
    scene_finish_geometry(scene);
    scene->amplified_size = 0;
    for (unsigned thread = 0; thread <= own_thread(); thread++)
        scene->amplified_size += scene->outputs[thread].arena.total;
    return scene_memory(scene) < MAX_WORK_MEMORY / 2;
}

static void start_held_geometry(struct work *work)
{
    struct scene *scene = CONTAINER_OF(work, struct scene, geometry);
    if (scene->started_batches < scene->batch_count) {
        struct work_job *job = take_batches(scene, &scene->held_job);
        work_add_job(work, job, job->job.count == 1);
    }
}

/* Tiles */

/* A counting sort, which keeps the order within each layer. */
static bool list_pages(struct scene *scene)
{
    /* A layer's count goes two places on, so that placing its pages leaves each start where it belongs. */
    size_t *starts = arena_alloc(&scene->tile_arena, (scene->layer_count + 2) * sizeof(*starts));
    if (!starts)
        return false;
    struct rect all = {0};
    size_t count = 0;
    for (unsigned i = 0; i < scene->batch_count; i++) {
        ASSERT(!scene->batches[i].segments);
        for (const struct page *page = scene->batches[i].pages; page; page = page->next) {
            ASSERT(page->layer < scene->layer_count);
            all = count++ ? rect_union(all, page->tiles) : page->tiles;
            starts[page->layer + 2]++;
        }
    }
    scene->pages = arena_alloc(&scene->tile_arena, count * sizeof(*scene->pages));
    if (!scene->pages)
        return false;

    for (unsigned layer = 1; layer < scene->layer_count; layer++)
        starts[layer + 1] += starts[layer];
    for (unsigned i = 0; i < scene->batch_count; i++) {
        for (const struct page *page = scene->batches[i].pages; page; page = page->next)
            scene->pages[starts[page->layer + 1]++] = (struct page_entry){page->tiles, page};
    }
    scene->layer_starts = starts;
    scene->touched_tiles = all;
    return true;
}

/* Tiles are numbered along the rows of `touched_tiles`, a layer after the other. */
static void draw_tile(const struct scene *scene, struct tile *tile, unsigned number)
{
    struct rect tiles = scene->touched_tiles;
    unsigned across = tiles.x1 - tiles.x0, up = tiles.y1 - tiles.y0, layer = number / across / up;
    int x = tiles.x0 + (int)(number % across), y = tiles.y0 + (int)(number / across % up);
    const struct page_entry *pages = scene->pages + scene->layer_starts[layer];
    size_t page_count = scene->layer_starts[layer + 1] - scene->layer_starts[layer];
    if (layer == 0) {
        tile_draw(tile, &scene->target, pages, page_count, x, y);
    } else if (page_count) {
        const struct render_target target = render_target_layer(&scene->target, layer);
        tile_draw(tile, &target, pages, page_count, x, y);
    }
}

static void run_tile_job(struct job *job, UNUSED unsigned index, unsigned thread)
{
    struct scene *scene = CONTAINER_OF(job, struct scene, tile_job.job);
    struct workspace *workspace = workspace_borrow(scene->scratch_size);
    if (!workspace) {
        scene->studio->failed = true;
        return;
    }
    unsigned tile;
    for (unsigned i = 0; i < job->count; i++) {
        while (share_take(&scene->shares[(thread + i) % job->count], i == 0, &tile))
            draw_tile(scene, &workspace->tile, tile);
    }
    workspace_return(workspace);
}

static void start_tiles(struct work *work)
{
    struct scene *scene = CONTAINER_OF(work, struct scene, tiles);
    scene->shares =
        arena_alloc_aligned(&scene->tile_arena, pool_threads() * sizeof(struct share), CACHE_LINE);
    if (!scene->shares || !list_pages(scene)) {
        scene->studio->failed = true;
        return;
    }
    struct rect tiles = scene->touched_tiles;
    unsigned tile_count = (tiles.x1 - tiles.x0) * (tiles.y1 - tiles.y0) * scene->layer_count;
    if (!tile_count)
        return;
    scene->tile_job.job = (struct job){.run = run_tile_job, .count = MIN(tile_count, pool_threads())};
    shares_deal(scene->shares, scene->tile_job.job.count, tile_count);
    work_add_job(work, &scene->tile_job, tile_count < FEW_TILES);
}

/* The life of a scene */

static void retire_scene(struct work *work)
{
    struct scene *scene = CONTAINER_OF(work, struct scene, tiles);
    arena_reset(&scene->arena);
    arena_reset(&scene->tile_arena);
    for (unsigned thread = 0; thread <= own_thread(); thread++)
        bin_memory_reset(&scene->outputs[thread]);
    scene->next_spare = scene->studio->spare_scenes;
    scene->studio->spare_scenes = scene;
}

static const struct work_class geometry_class = {start_held_geometry, NULL};
static const struct work_class tile_class = {start_tiles, retire_scene};

struct scene *scene_begin(struct studio *studio)
{
    queue_make_room(&studio->queue);
    struct scene *scene = studio->spare_scenes;
    if (scene)
        studio->spare_scenes = scene->next_spare;
    else
        scene = calloc(1, sizeof(*scene) + (own_thread() + 1) * sizeof(*scene->outputs));
    if (!scene)
        return NULL;

    scene->studio = studio;
    scene->arena.stock = &studio->stock;
    scene->scratch_size = scene->output_size = scene->footprint = scene->primitive_count = scene->backlog = 0;
    scene->amplified_size = 0;
    scene->fragments_store = scene->is_past_barrier = false;
    scene->has_segments = scene->geometry_is_held = scene->feeds_itself = false;
    work_init(&scene->geometry, &geometry_class, &studio->queue);
    work_init(&scene->tiles, &tile_class, &studio->queue);
    /* The scene's own reference is never released. */
    resource_init(&scene->bins, NULL);
    scene->geometry_stamp = next_stamp();
    scene->tile_stamp = next_stamp();
    memset(scene->stream_ends, 0, sizeof(scene->stream_ends));
    scene->batch_count = scene->started_batches = 0;
    scene->layer_count = 1;
    open_batch(scene);
    return scene;
}

/* Without the memory to order the tiles behind it, the geometry is completed here. */
static void submit_geometry(struct scene *scene)
{
    bool is_ordered = work_claim(&scene->geometry, &scene->bins, ACCESS_WRITE) &&
                      work_claim(&scene->tiles, &scene->bins, ACCESS_READ);
    queue_submit(&scene->geometry);
    forget_uses(scene, &scene->geometry, USE_VERTEX_READ, USE_VERTEX_WRITE);
    if (!is_ordered)
        queue_finish(&scene->studio->queue);
}

void scene_submit(struct scene *scene)
{
    scene->tiles.memory = scene_memory(scene);
    if (!scene->geometry_is_held) {
        start_all_geometry(scene);
        scene->started_batches++;
    }
    /* The open batch is closed, and no other is opened. */
    close_own_page(scene);
    scene->batch_count++;
    workspace_return(scene->own_workspace);
    scene->own_workspace = NULL;

    if (scene->geometry_is_held || scene->geometry.unfinished_jobs)
        submit_geometry(scene);
    else
        drop_geometry_uses(scene);
    queue_submit(&scene->tiles);
    forget_uses(scene, &scene->tiles, USE_FRAGMENT_READ, USE_WRITE);
    ASSERT(scene->footprint == 0);
}

void studio_destroy(struct studio *studio)
{
    ASSERT(!studio->queue.first);
    for (struct scene *scene = studio->spare_scenes, *next; scene; scene = next) {
        next = scene->next_spare;
        work_destroy(&scene->geometry);
        work_destroy(&scene->tiles);
        arena_free(&scene->tile_arena);
        free(scene);
    }
    arena_stock_free(&studio->stock);
    arena_stock_free(&studio->recorder_stock);
    arena_stock_free(&studio->helper_stock);
    free(studio->patch_records);
}
