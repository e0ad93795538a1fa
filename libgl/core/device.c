#include "core/device.h"

#include <stdlib.h>

#include "base/assert.h"
#include "base/log.h"
#include "core/geometry/amplify.h"
#include "core/geometry/intercept.h"
#include "core/geometry/stream_out.h"
#include "core/queue/dispatch.h"
#include "core/queue/record.h"
#include "core/queue/snapshot.h"
#include "core/queue/stamp.h"

struct device {
    struct studio studio;
    struct scene *scene;    /* the one that is being recorded, or NULL */
    struct resource counts; /* each scene that ends a count writes this */
    struct snapshot snapshot;
    bool has_target;           /* the recording scene has the pipeline's target */
    unsigned written, sampled; /* a bit for each attachment that the recording scene has used so */
    struct {
        unsigned scenes, draws;
        size_t primitives;
    } counters;
    device_listener listener;
    void *listener_data;
};

struct device *device_create(void)
{
    struct device *device = calloc(1, sizeof(*device));
    if (!device)
        return NULL;
    resource_init(&device->counts, NULL);
    workspaces_retain();
    return device;
}

void device_set_listener(struct device *device, device_listener listener, void *data)
{
    device->listener = listener;
    device->listener_data = data;
}

static void tell_listener(struct device *device)
{
    atomic_bool *ran_away = &device->studio.ran_away;
    if (UNLIKELY(*ran_away) && atomic_exchange(ran_away, false) && device->listener)
        device->listener(device->listener_data, RUNAWAY_MESSAGE);
}

void device_destroy(struct device *device)
{
    if (!device)
        return;
    device_finish(device);
    studio_destroy(&device->studio);
    workspaces_release();
    kernel_cache_free(&device->snapshot.cache);
    free(device);
}

static void submit_scene(struct device *device)
{
    struct scene *scene = device->scene;
    if (!scene)
        return;
    device->counters.scenes += scene->has_segments;
    device->counters.primitives += scene->primitive_count;
    device->scene = NULL;
    scene_submit(scene);
    snapshot_forget(&device->snapshot);
    device->has_target = false;
    device->written = device->sampled = 0;
}

static ALWAYS_INLINE void note_changes(struct device *device, struct pipeline *pipeline)
{
    if (!(pipeline->changed | pipeline->changed_banks))
        return;
    if (UNLIKELY(pipeline->changed & CHANGED_TARGET) && device->has_target &&
        !render_target_equal(&device->scene->target, &pipeline->target))
        submit_scene(device);
    snapshot_note_changes(&device->snapshot, pipeline);
}

/* A scene that has room, or NULL when memory runs out. */
static ALWAYS_INLINE struct scene *open_scene(struct device *device)
{
    if (device->scene && scene_is_full(device->scene))
        submit_scene(device);
    if (!device->scene)
        device->scene = scene_begin(&device->studio);
    return device->scene;
}

/* False when memory runs out. */
static bool give_target(struct device *device, const struct render_target *target)
{
    struct scene *scene = device->scene;
    scene->target = *target;
    scene->layer_count = render_target_layers(target).most;
    FOR_EACH_BIT(i, device->snapshot.attachments) {
        if (!scene_use(scene, &target->images[i].storage->resource, USE_WRITE))
            return false;
    }
    device->has_target = true;
    return true;
}

/*
 * A scene that has room and draws to the pipeline's target, or NULL when memory runs out. Tiles are drawn in
 * private copies and in any order, so one draw cannot sample what another draw of the same scene writes.
 */
static ALWAYS_INLINE struct scene *recording_scene(struct device *device, const struct pipeline *pipeline,
                                                   unsigned written, unsigned sampled)
{
    if ((sampled & device->written) || (written & device->sampled))
        submit_scene(device);
    struct scene *scene = open_scene(device);
    if (!scene)
        return NULL;
    device->written |= written;
    device->sampled |= sampled;
    return LIKELY(device->has_target) || give_target(device, &pipeline->target) ? scene : NULL;
}

/* Such a scene, which also has the setup and the shading. */
static ALWAYS_INLINE struct scene *scene_for_fragments(struct device *device, const struct pipeline *pipeline)
{
    struct snapshot *snapshot = &device->snapshot;
    struct scene *scene = recording_scene(
        device, pipeline, snapshot->kernels[STAGE_FRAGMENT]->fragment.written, snapshot->sampled_attachments);
    bool taken = scene && (snapshot->setup || snapshot_take_setup(snapshot, pipeline, scene)) &&
                 (snapshot->shading || snapshot_take_fragment(snapshot, pipeline, scene));
    return taken ? scene : NULL;
}

bool device_prepare(struct device *device, struct pipeline *pipeline, enum draw_kind kind, uint64_t *banks)
{
    note_changes(device, pipeline);
    if (!snapshot_find_kernels(&device->snapshot, pipeline, kind))
        return false;
    *banks = device->snapshot.banks;
    if (kind != DRAW_PIXELS)
        pipeline->fetched_attributes = device->snapshot.kernels[STAGE_VERTEX]->vertex.layout.attributes;
    return true;
}

/* Takes in what has changed since device_prepare(). */
static ALWAYS_INLINE bool begin_draw(struct device *device, struct pipeline *pipeline, enum draw_kind kind)
{
    note_changes(device, pipeline);
    device->counters.draws++;
    return snapshot_find_kernels(&device->snapshot, pipeline, kind);
}

/* Where llvmpipe cuts unclipped quads along their other diagonal. An indexed draw has only one topology. */
static ALWAYS_INLINE bool recuts_quads(const struct pipeline *pipeline, const struct draw_call *call)
{
    const struct fragment_key *key = &pipeline->fragment_key;
    return pipeline->raster.viewport.map == PIXEL_MAP_MESA && !call->keeps_diagonals &&
           !pipeline->raster.first_vertex_provokes && !key->shading.flat && !key->coverage.polygon_stipple &&
           (!call->index_size || call->ranges[0].topology == TOPOLOGY_QUADS);
}

/* Each gives the draw some stages, and the scene the scratch for those. False when memory runs out. */
static bool add_tessellation(struct draw *draw, const struct snapshot *snapshot,
                             const struct pipeline *pipeline, struct scene *scene)
{
    struct cached_kernel *const *kernels = snapshot->kernels;
    struct tessellation *tessellation = ARENA_NEW(&scene->arena, struct tessellation);
    if (!tessellation)
        return false;
    *tessellation = (struct tessellation){
        .evaluation = {snapshot->bound[STAGE_TESS_EVALUATION], &kernels[STAGE_TESS_EVALUATION]->patch},
        .inputs = draw->program,
        .patch_vertices = pipeline->patch_vertices,
        .default_levels = pipeline->default_levels,
    };
    if (snapshot->optional_stages & BIT(STAGE_TESS_CONTROL))
        tessellation->control =
            (struct patch_stage){snapshot->bound[STAGE_TESS_CONTROL], &kernels[STAGE_TESS_CONTROL]->patch};
    draw->tessellation = tessellation;
    draw->program = &kernels[STAGE_TESS_EVALUATION]->vertex;
    draw->class = topology_class(tessellated_topology(tessellation->evaluation.info->shape));
    scene->scratch_size = MAX(scene->scratch_size, control_scratch_size(draw));
    return true;
}

static bool add_amplifier(struct draw *draw, const struct snapshot *snapshot, struct scene *scene)
{
    const struct cached_kernel *cached = snapshot->kernels[STAGE_GEOMETRY];
    struct amplifier *amplifier = ARENA_NEW(&scene->arena, struct amplifier);
    if (!amplifier)
        return false;
    *amplifier = (struct amplifier){snapshot->bound[STAGE_GEOMETRY], &cached->geometry, draw->program};
    draw->amplifier = amplifier;
    draw->program = &cached->vertex;
    draw->class = geometry_output_class(cached->geometry.shape);
    scene->scratch_size = MAX(scene->scratch_size, amplify_scratch_size(draw));
    return true;
}

static ALWAYS_INLINE bool add_optional_stages(struct draw *draw, const struct snapshot *snapshot,
                                              const struct pipeline *pipeline, struct scene *scene)
{
    unsigned stages = snapshot->optional_stages;
    if (LIKELY(!stages))
        return true;
    draw->recuts_quads = false;
    return (!(stages & TESSELLATION_STAGES) || add_tessellation(draw, snapshot, pipeline, scene)) &&
           (!(stages & BIT(STAGE_GEOMETRY)) || add_amplifier(draw, snapshot, scene));
}

/* It sets each member by itself, since compilers would clear a whole copy first, and slowly. */
static ALWAYS_INLINE void init_draw(struct draw *draw, const struct snapshot *snapshot,
                                    const struct pipeline *pipeline, enum draw_kind kind,
                                    const struct draw_call *call)
{
    draw->setup = snapshot->setup;
    draw->viewports = NULL;
    draw->program = &snapshot->kernels[STAGE_VERTEX]->vertex;
    draw->kernel = snapshot->bound[STAGE_VERTEX];
    draw->tessellation = NULL;
    draw->amplifier = NULL;
    draw->shading = draw_makes_fragments(kind) ? snapshot->shading : NULL;
    draw->stream = call->stream;
    draw->far_arrays = pipeline->far_arrays.count ? &pipeline->far_arrays : NULL;
    draw->source = (struct index_source){call->indices, call->index_size, call->base_vertex};
    draw->class = topology_class(call->ranges[0].topology);
    draw->stores = false;
    draw->instance_in_lanes = pipeline->vertex_key.instance_in_lanes;
    draw->recuts_quads = recuts_quads(pipeline, call);
}

/* Gives the draw the viewports to choose from, if it chooses. False when memory runs out. */
static bool add_viewports(struct draw *draw, struct snapshot *snapshot, const struct pipeline *pipeline,
                          struct scene *scene)
{
    if (LIKELY(!pipeline->viewports) || !draw->program->layout.viewport)
        return true;
    bool taken = snapshot_take_viewports(snapshot, pipeline, scene);
    draw->viewports = snapshot->viewports;
    return taken;
}

/* A scene that holds all that the call uses, or NULL when memory runs out. */
static ALWAYS_INLINE struct scene *scene_for_call(struct device *device, const struct pipeline *pipeline,
                                                  enum draw_kind kind, const struct draw_call *call)
{
    struct snapshot *snapshot = &device->snapshot;
    bool has_fragments = draw_makes_fragments(kind);
    for (;;) {
        struct scene *scene = has_fragments ? scene_for_fragments(device, pipeline) : open_scene(device);
        if (!scene || !(snapshot->setup || snapshot_take_setup(snapshot, pipeline, scene)) ||
            !snapshot_take_vertex(snapshot, pipeline, scene) ||
            (call->stream && !call->tally &&
             !scene_use_stream(scene, call->stream, topology_class(call->ranges[0].topology))))
            return NULL;

        /* In a new scene, the queue orders the call behind the draws that it has a hazard with. */
        bool needs_new_scene = scene->feeds_itself && scene->has_segments;
        scene->feeds_itself = false;
        if (!needs_new_scene)
            return scene;
        submit_scene(device);
    }
}

/* The caller's memory is its own again after this. */
static void finish_geometry(struct device *device)
{
    if (!device->scene->geometry_is_held) {
        scene_finish_geometry(device->scene);
        return;
    }
    submit_scene(device);
    queue_finish(&device->studio.queue);
}

/* The geometry is complete, and the calling thread writes the stream's buffers. */
static void drain_spools(struct device *device, const struct draw_call *call, enum primitive_class class,
                         struct cursor *cursor)
{
    for (unsigned i = 0; call->stream && i < call->stream->buffer_count; i++)
        device_sync(device, &call->stream->buffers[i].storage->resource, ACCESS_WRITE);
    spools_drain(cursor->first_spool, call->stream, class, call->tally);
    cursor->first_spool = cursor->last_spool = NULL;
}

bool device_draw(struct device *device, struct pipeline *pipeline, enum draw_kind kind,
                 const struct draw_call *call)
{
    ASSERT(kind == DRAW_PRIMITIVES || kind == DRAW_STREAM_OUT);
    ASSERT(!pipeline->optional_stages || call->tally || !call->stream);
    if (!call->range_count)
        return true;
    bool recorded = begin_draw(device, pipeline, kind);
    for (struct cursor cursor = {0}; recorded && cursor.instance < call->instance_count;) {
        struct scene *scene = scene_for_call(device, pipeline, kind, call);
        struct draw *draw = scene ? ARENA_RESERVE(&scene->arena, struct draw) : NULL;
        if (!draw)
            return false;
        init_draw(draw, &device->snapshot, pipeline, kind, call);
        draw->stores = kind == DRAW_STREAM_OUT && pipeline_stores_before_fragments(pipeline);
        recorded = add_optional_stages(draw, &device->snapshot, pipeline, scene) &&
                   add_viewports(draw, &device->snapshot, pipeline, scene) &&
                   record_draw(scene, draw, call, &cursor);
        /* The draw lies in the scene, which may be gone once its geometry is complete. */
        const enum primitive_class class = draw->class;
        const bool is_amplified = draw->amplifier;
        if (call->borrowed || call->tally)
            finish_geometry(device);
        else if (scene->started_batches < scene->batch_count)
            scene_start_geometry(scene);
        if (UNLIKELY(call->tally))
            drain_spools(device, call, class, &cursor);
        if (UNLIKELY(is_amplified || call->tally) && device->scene && !scene_settle(device->scene))
            submit_scene(device);
    }
    return recorded;
}

bool device_draw_pixels(struct device *device, struct pipeline *pipeline, const struct pixel_rect *pixels)
{
    struct snapshot *snapshot = &device->snapshot;
    struct scene *scene =
        begin_draw(device, pipeline, DRAW_PIXELS) ? scene_for_fragments(device, pipeline) : NULL;
    if (!scene)
        return false;
    return record_pixels(scene, snapshot->setup, snapshot->shading,
                         &snapshot->kernels[STAGE_FRAGMENT]->fragment.varyings, pixels);
}

bool device_clear(struct device *device, struct pipeline *pipeline, const struct clear *clear)
{
    note_changes(device, pipeline);
    struct scene *scene = recording_scene(device, pipeline, clear_usage(clear, &pipeline->target).written, 0);
    return scene && (device->snapshot.setup || snapshot_take_setup(&device->snapshot, pipeline, scene)) &&
           record_clear(scene, device->snapshot.setup->bounds, clear);
}

static bool intercept_patches(struct scene *scene, struct geometry *geometry, const struct draw *draw,
                              const struct draw_call *call, intercept_sink sink, void *data)
{
    bool done = true;
    for (struct patch_feed feed = {0}; done && !patch_feed_has_ended(&feed, call);) {
        if (patch_feed_is_empty(&feed)) {
            done = patch_feed_fill(&feed, scene, draw, call);
        } else {
            struct patch_span span =
                patch_feed_take(&feed, draw, ASSEMBLY_PRIMITIVES / draw_primitive_cost(draw));
            done = intercept_span(geometry, draw, &span, sink, data);
        }
    }
    return done;
}

bool device_intercept(struct device *device, struct pipeline *pipeline, enum draw_kind kind,
                      const struct draw_call *call, intercept_sink sink, void *data)
{
    ASSERT(kind == DRAW_INTERCEPT || kind == DRAW_RASTER_POSITION);
    if (!call->range_count)
        return true;
    struct scene *scene =
        begin_draw(device, pipeline, kind) ? scene_for_call(device, pipeline, kind, call) : NULL;
    if (!scene)
        return false;
    struct draw draw;
    init_draw(&draw, &device->snapshot, pipeline, kind, call);
    if (!add_optional_stages(&draw, &device->snapshot, pipeline, scene) ||
        !add_viewports(&draw, &device->snapshot, pipeline, scene))
        return false;
    struct geometry *geometry = scene_lend_geometry(scene);
    if (geometry && draw.tessellation)
        return intercept_patches(scene, geometry, &draw, call, sink, data);
    return geometry && intercept_draw(geometry, &draw, call, sink, data);
}

/* These two tell if the open scene may have a hazard with an access. */
static bool geometry_is_in_the_way(const struct resource *resource, enum access access)
{
    return resource->recorded[USE_VERTEX_WRITE] ||
           (access == ACCESS_WRITE && resource->recorded[USE_VERTEX_READ]);
}

static bool tiles_are_in_the_way(const struct resource *resource, enum access access)
{
    return resource->recorded[USE_WRITE] || (access == ACCESS_WRITE && resource->recorded[USE_FRAGMENT_READ]);
}

static bool scene_is_in_the_way(const struct resource *resource, enum access access)
{
    return geometry_is_in_the_way(resource, access) || tiles_are_in_the_way(resource, access);
}

/* A task goes ahead of the open scene, unless it has a hazard with it. */
void device_queue_task(struct device *device, const struct task *task)
{
    for (unsigned i = 0; i < TASK_RESOURCES; i++) {
        if ((task->reads[i] && scene_is_in_the_way(task->reads[i], ACCESS_READ)) ||
            (task->writes[i] && scene_is_in_the_way(task->writes[i], ACCESS_WRITE)))
            submit_scene(device);
    }
    task_submit(&device->studio.queue, task);
}

bool device_prepare_dispatch(struct device *device, struct pipeline *pipeline, uint64_t *banks)
{
    struct cached_kernel **cached = &device->snapshot.kernels[STAGE_COMPUTE];
    note_changes(device, pipeline);
    if (!*cached)
        *cached = kernel_cache_compute(&device->snapshot.cache, &pipeline->compute_key);
    *banks = *cached ? (*cached)->kernel->banks : 0;
    return *cached;
}

/* Like a task, it goes ahead of the open scene unless it has a hazard with it. */
bool device_dispatch(struct device *device, struct pipeline *pipeline, const struct dispatch_call *call)
{
    const struct resource_list *textures = &pipeline->textures[STAGE_COMPUTE];
    const struct storage_range_list *buffers = &pipeline->buffers[STAGE_COMPUTE];
    bool has_hazard = call->arguments && scene_is_in_the_way(&call->arguments->resource, ACCESS_READ);
    for (unsigned i = 0; i < textures->count; i++)
        has_hazard |= scene_is_in_the_way(textures->items[i], ACCESS_READ);
    for (unsigned i = 0; i < buffers->count; i++)
        has_hazard |= scene_is_in_the_way(&buffers->items[i].storage->resource, buffers->items[i].access);
    if (has_hazard)
        submit_scene(device);
    return dispatch_submit(&device->studio, pipeline, device->snapshot.kernels[STAGE_COMPUTE], call);
}

/* Claims order all but the tiles of one scene. So a scene ends here if its shaders store, or else once they
 * do. */
void device_memory_barrier(struct device *device)
{
    if (device->scene && device->scene->fragments_store)
        submit_scene(device);
    if (device->scene)
        device->scene->is_past_barrier = device->scene->has_segments;
}

static bool is_being_written(const struct resource *resource)
{
    return scene_is_in_the_way(resource, ACCESS_READ) || resource->claims[ACCESS_WRITE];
}

void device_run_task(struct device *device, const struct task *task)
{
    for (unsigned i = 0; i < TASK_RESOURCES; i++) {
        if ((task->reads[i] && is_being_written(task->reads[i])) ||
            (task->writes[i] && resource_busy(task->writes[i]))) {
            device_queue_task(device, task);
            return;
        }
    }
    pool_for(task->count, task->grain, task->run, (void *)task->data);
}

struct byte_copy {
    uint8_t *to;
    const uint8_t *from;
};

static void copy_bytes(void *data, size_t first, size_t end)
{
    const struct byte_copy *copy = data;
    memcpy(copy->to + first, copy->from + first, end - first);
}

void device_copy(struct device *device, struct storage *to, size_t to_offset, struct storage *from,
                 size_t from_offset, size_t size)
{
    enum { BYTES_PER_CALL = 1 << 20 };
    struct byte_copy copy = {to->data + to_offset, from->data + from_offset};
    if (!is_being_written(&from->resource) && !resource_bytes_busy(&to->resource, to_offset, size)) {
        pool_for(size, BYTES_PER_CALL, copy_bytes, &copy);
        return;
    }
    device_queue_task(device, &(struct task){copy_bytes, size, BYTES_PER_CALL, &copy, sizeof(copy),
                                             .reads = {&from->resource}, .writes = {&to->resource}});
}

void device_end_count(struct device *device, struct counter *counter)
{
    if (!resource_busy(&counter->resource) && !resource_busy(&device->counts))
        return;
    struct scene *scene = open_scene(device);
    if (!scene || !scene_use(scene, &counter->resource, USE_WRITE) ||
        !scene_use(scene, &device->counts, USE_WRITE)) {
        submit_scene(device);
        queue_finish(&device->studio.queue);
    }
}

void device_stamp(struct device *device, struct counter *counter)
{
    submit_scene(device);
    stamp_submit(&device->studio.queue, counter);
    queue_flush(&device->studio.queue);
}

void device_sync(struct device *device, struct resource *resource, enum access access)
{
    if (device->scene && scene_is_in_the_way(resource, access)) {
        if (tiles_are_in_the_way(resource, access) || device->scene->geometry_is_held)
            submit_scene(device);
        else
            scene_finish_geometry(device->scene);
    }
    resource_wait(resource, access);
    tell_listener(device);
}

bool device_poll(struct device *device, const struct resource *resource)
{
    if (scene_is_in_the_way(resource, ACCESS_READ))
        submit_scene(device);
    if (is_being_written(resource))
        queue_flush(&device->studio.queue);
    return !is_being_written(resource);
}

struct obstacle device_obstacle(const struct device *device, const struct resource *resource)
{
    bool only_geometry = device->scene && !device->scene->geometry_is_held &&
                         !tiles_are_in_the_way(resource, ACCESS_WRITE) && !resource->claims[ACCESS_READ] &&
                         !resource->claims[ACCESS_WRITE];
    return (struct obstacle){is_being_written(resource), only_geometry ? device->scene->backlog : SIZE_MAX};
}

void device_release_replaced(struct device *device, struct storage *storage)
{
    if (storage && device->scene && scene_is_in_the_way(&storage->resource, ACCESS_WRITE))
        device->scene->output_size += storage->size;
    storage_release(storage);
}

static void end_frame(struct device *device)
{
    submit_scene(device);
    if ((settings_get()->debug & DEBUG_COUNTERS) && device->counters.scenes) {
        log_line("frame: %u draws, %zu primitives, %u scenes; %u kernels compiled so far",
                 device->counters.draws, device->counters.primitives, device->counters.scenes,
                 device->snapshot.cache.compiled);
        memset(&device->counters, 0, sizeof(device->counters));
    }
}

struct fence device_flush(struct device *device)
{
    end_frame(device);
    struct fence fence = queue_flush(&device->studio.queue);
    tell_listener(device);
    return fence;
}

void device_follow(struct device *device, struct fence fence)
{
    queue_follow(&device->studio.queue, fence);
}

bool device_finish(struct device *device)
{
    end_frame(device);
    queue_finish(&device->studio.queue);
    tell_listener(device);
    return !device_take_dropped_work(device);
}

bool device_take_dropped_work(struct device *device)
{
    return device->studio.failed && atomic_exchange(&device->studio.failed, false);
}
