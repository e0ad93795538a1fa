#include "core/device.h"

#include <stdlib.h>

#include "base/log.h"
#include "core/geometry/capture.h"
#include "core/geometry/stream_out.h"
#include "core/queue/queue.h"
#include "core/queue/record.h"
#include "core/queue/snapshot.h"

struct device {
    struct queue queue;
    struct snapshot snapshot;
    bool has_target;           /* the recording scene has the pipeline's target */
    unsigned written, sampled; /* a bit for each attachment that the recording scene has used so */
    struct {
        unsigned scenes, draws;
        size_t primitives;
    } counters;
};

struct device *device_create(void)
{
    struct device *device = calloc(1, sizeof(*device));
    if (device)
        queue_init(&device->queue);
    return device;
}

void device_destroy(struct device *device)
{
    if (!device)
        return;
    queue_destroy(&device->queue);
    for (unsigned stage = 0; stage < STAGE_COUNT; stage++)
        kernel_cache_free(&device->snapshot.caches[stage]);
    free(device);
}

static void flush(struct device *device)
{
    device->counters.scenes += !scene_is_empty(device->queue.recording);
    device->counters.primitives += device->queue.recording->primitive_count;
    queue_flush(&device->queue);
    snapshot_forget(&device->snapshot);
    device->has_target = false;
    device->written = device->sampled = 0;
}

static void note_changes(struct device *device, struct pipeline *pipeline)
{
    if (!(pipeline->changed | pipeline->changed_banks))
        return;
    if ((pipeline->changed & CHANGED_TARGET) && device->has_target &&
        !render_target_equal(&device->queue.recording->target, &pipeline->target))
        flush(device);
    snapshot_note_changes(&device->snapshot, pipeline);
}

/* A bit for each attachment that lies in a texture of the fragment stage. */
static unsigned sampled_attachments(const struct pipeline *pipeline)
{
    const struct resource_list *textures = &pipeline->textures[STAGE_FRAGMENT];
    unsigned sampled = 0;
    for (unsigned i = 0; i < textures->count; i++) {
        for (unsigned attachment = 0; attachment < ATTACHMENT_COUNT; attachment++) {
            const struct storage *storage = pipeline->target.images[attachment].storage;
            sampled |= storage && &storage->resource == textures->items[i] ? BIT(attachment) : 0;
        }
    }
    return sampled;
}

/*
 * A scene that has room and draws to the pipeline's target, or NULL when memory runs out. Tiles are drawn in
 * private copies and in any order, so one draw cannot sample what another draw of the same scene writes.
 */
static struct scene *recording_scene(struct device *device, const struct pipeline *pipeline, unsigned written,
                                     unsigned sampled)
{
    if (scene_is_full(device->queue.recording) || (sampled & device->written) || (written & device->sampled))
        flush(device);
    device->written |= written;
    device->sampled |= sampled;
    struct scene *scene = device->queue.recording;
    if (device->has_target)
        return scene;

    scene->target = pipeline->target;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        struct storage *storage = scene->target.images[i].storage;
        if (storage && !scene_use(scene, &storage->resource, USE_WRITE))
            return NULL;
    }
    device->has_target = true;
    return scene;
}

static struct scene *scene_for_fragments(struct device *device, const struct pipeline *pipeline)
{
    return recording_scene(device, pipeline, device->snapshot.kernels[STAGE_FRAGMENT]->fragment.written,
                           sampled_attachments(pipeline));
}

bool device_prepare(struct device *device, struct pipeline *pipeline, enum draw_kind kind, uint64_t *banks)
{
    note_changes(device, pipeline);
    if (!snapshot_find_kernels(&device->snapshot, pipeline, kind))
        return false;

    struct cached_kernel *const *kernels = device->snapshot.kernels;
    *banks = draw_makes_fragments(kind) ? kernels[STAGE_FRAGMENT]->kernel->banks : 0;
    if (kind != DRAW_PIXELS) {
        *banks |= kernels[STAGE_VERTEX]->kernel->banks;
        pipeline->fetched_attributes = kernels[STAGE_VERTEX]->vertex.layout.attributes;
    }
    return true;
}

/* Takes in what has changed since device_prepare(). */
static bool begin_draw(struct device *device, struct pipeline *pipeline, enum draw_kind kind)
{
    /* Geometry runs ahead of the tiles, so it must wait for those that draw a texture which it samples. */
    const struct resource_list *textures = &pipeline->textures[STAGE_VERTEX];
    for (unsigned i = 0; kind != DRAW_PIXELS && i < textures->count; i++)
        device_sync(device, textures->items[i], ACCESS_READ);

    note_changes(device, pipeline);
    device->counters.draws++;
    return snapshot_find_kernels(&device->snapshot, pipeline, kind);
}

/* Where llvmpipe cuts unclipped quads along their other diagonal. An indexed draw has only one topology. */
static bool recuts_quads(const struct pipeline *pipeline, const struct draw_call *call)
{
    const struct fragment_key *key = &pipeline->fragment_key;
    return pipeline->raster.viewport.map == PIXEL_MAP_MESA && !call->keeps_diagonals &&
           !pipeline->raster.first_vertex_provokes && !key->shading.flat && !key->coverage.polygon_stipple &&
           (!call->index_size || call->ranges[0].topology == TOPOLOGY_QUADS);
}

static struct draw make_draw(const struct snapshot *snapshot, const struct pipeline *pipeline,
                             const struct draw_call *call)
{
    return (struct draw){
        .setup = snapshot->setup,
        .program = &snapshot->kernels[STAGE_VERTEX]->vertex,
        .uniforms = snapshot->vertex_uniforms,
        .shading = snapshot->shading,
        .source = {call->indices, call->index_size, call->base_vertex},
        .class = topology_class(call->ranges[0].topology),
        .recuts_quads = recuts_quads(pipeline, call),
    };
}

bool device_draw(struct device *device, struct pipeline *pipeline, const struct draw_call *call)
{
    if (!call->range_count)
        return true;
    bool recorded = begin_draw(device, pipeline, DRAW_PRIMITIVES);
    for (struct cursor cursor = {0}; recorded && cursor.instance < call->instance_count;) {
        struct scene *scene = scene_for_fragments(device, pipeline);
        recorded = scene && snapshot_take_fragment(&device->snapshot, pipeline, scene) &&
                   snapshot_take_vertex(&device->snapshot, pipeline, scene);
        if (recorded) {
            struct draw draw = make_draw(&device->snapshot, pipeline, call);
            recorded = record_draw(scene, &draw, call, &cursor);
        }
    }

    if (call->borrowed)
        scene_finish_geometry(device->queue.recording);
    else
        scene_start_geometry(device->queue.recording);
    return recorded;
}

bool device_draw_pixels(struct device *device, struct pipeline *pipeline, const struct pixel_rect *pixels)
{
    struct snapshot *snapshot = &device->snapshot;
    struct scene *scene =
        begin_draw(device, pipeline, DRAW_PIXELS) ? scene_for_fragments(device, pipeline) : NULL;
    if (!scene || !snapshot_take_fragment(snapshot, pipeline, scene))
        return false;
    return record_pixels(scene, snapshot->setup, snapshot->shading,
                         &snapshot->kernels[STAGE_FRAGMENT]->fragment.varyings, pixels);
}

bool device_clear(struct device *device, struct pipeline *pipeline, const struct clear *clear)
{
    note_changes(device, pipeline);
    struct scene *scene = recording_scene(device, pipeline, clear_usage(clear, &pipeline->target).written, 0);
    return scene && snapshot_take_setup(&device->snapshot, pipeline, scene) &&
           record_clear(scene, device->snapshot.setup->bounds, clear);
}

/* Readies the geometry stage for a draw that runs at once, on this thread. NULL when memory runs out. */
static struct geometry *begin_direct_draw(struct device *device, struct pipeline *pipeline,
                                          enum draw_kind kind)
{
    if (scene_is_full(device->queue.recording))
        flush(device);
    if (!begin_draw(device, pipeline, kind))
        return NULL;
    struct scene *scene = device->queue.recording;
    if (!snapshot_take_setup(&device->snapshot, pipeline, scene) ||
        !snapshot_take_vertex(&device->snapshot, pipeline, scene))
        return NULL;
    struct workspace *workspace = workspace_get(&device->queue.workspaces[0], scene->scratch_size);
    return workspace ? &workspace->geometry : NULL;
}

bool device_capture(struct device *device, struct pipeline *pipeline, const struct draw_call *call,
                    capture_sink sink, void *data)
{
    if (!call->range_count)
        return true;
    struct geometry *geometry = begin_direct_draw(device, pipeline, DRAW_CAPTURE);
    if (!geometry)
        return false;
    struct draw draw = make_draw(&device->snapshot, pipeline, call);
    return capture_draw(geometry, &draw, call, sink, data);
}

bool device_stream_out(struct device *device, struct pipeline *pipeline, const struct draw_call *call,
                       struct stream_output *output)
{
    struct geometry *geometry = begin_direct_draw(device, pipeline, DRAW_STREAM_OUT);
    if (!geometry)
        return false;
    struct draw draw = make_draw(&device->snapshot, pipeline, call);
    stream_out_draw(geometry, &draw, call, output);
    return true;
}

void device_sync(struct device *device, struct resource *resource, enum access access)
{
    struct queue *queue = &device->queue;
    if (access == ACCESS_WRITE && resource->queued[USE_VERTEX_READ])
        scene_finish_geometry(queue->recording);

    /* The older scene may be the only one in the way. */
    for (unsigned step = 0; step < SCENE_COUNT; step++) {
        if (!resource->queued[USE_WRITE] && !(access == ACCESS_WRITE && resource->queued[USE_FRAGMENT_READ]))
            return;
        if (step)
            flush(device);
        queue_wait(queue);
    }
}

bool device_finish(struct device *device)
{
    flush(device);
    queue_wait(&device->queue);

    if ((settings_get()->debug & DEBUG_COUNTERS) && device->counters.scenes) {
        const struct kernel_cache *caches = device->snapshot.caches;
        log_line("frame: %u draws, %zu primitives, %u scenes; %u kernels compiled so far",
                 device->counters.draws, device->counters.primitives, device->counters.scenes,
                 caches[0].compiled + caches[1].compiled);
        memset(&device->counters, 0, sizeof(device->counters));
    }
    return !device_take_dropped_work(device);
}

bool device_take_dropped_work(struct device *device)
{
    bool dropped = false;
    for (unsigned i = 0; i < SCENE_COUNT; i++) {
        atomic_bool *failed = &device->queue.scenes[i].failed;
        dropped |= *failed && atomic_exchange(failed, false);
    }
    return dropped;
}
