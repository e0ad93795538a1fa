#include "core/queue/snapshot.h"

#include "core/geometry/intercept.h"

static bool reads_banks(const struct cached_kernel *cached, uint64_t banks)
{
    return !cached || (cached->kernel->banks & banks);
}

void snapshot_note_changes(struct snapshot *snapshot, struct pipeline *pipeline)
{
    unsigned changed = pipeline->changed;
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (changed & CHANGED_KEY << stage)
            snapshot->kernels[stage] = NULL;
    }
    if (changed & CHANGED_EPILOGUE_KEY)
        snapshot->kernels[STAGE_VERTEX] = NULL;

    if (changed & (CHANGED_TARGET | CHANGED_RASTER))
        snapshot->setup = NULL;
    if ((changed & (CHANGED_TARGET | CHANGED_TEXTURES | CHANGED_COUNTER)) ||
        reads_banks(snapshot->kernels[STAGE_FRAGMENT], pipeline->changed_banks))
        snapshot->shading = NULL;
    if (reads_banks(snapshot->kernels[STAGE_VERTEX], pipeline->changed_banks))
        snapshot->vertex_kernel = NULL;
    pipeline->changed = pipeline->changed_banks = 0;
}

void snapshot_forget(struct snapshot *snapshot)
{
    snapshot->setup = NULL;
    snapshot->shading = NULL;
    snapshot->vertex_kernel = NULL;
}

bool snapshot_find_kernels(struct snapshot *snapshot, const struct pipeline *pipeline, enum draw_kind kind)
{
    struct cached_kernel **vertex = &snapshot->kernels[STAGE_VERTEX],
                         **fragment = &snapshot->kernels[STAGE_FRAGMENT];
    if (draw_makes_fragments(kind) && !*fragment) {
        *fragment = kernel_cache_fragment(&snapshot->caches[STAGE_FRAGMENT], &pipeline->fragment_key);
        if (!*fragment)
            return false;
    }
    if (kind == DRAW_PIXELS)
        return true;

    struct varying_set varyings = kind == DRAW_PRIMITIVES  ? (*fragment)->fragment.varyings
                                  : kind == DRAW_INTERCEPT ? intercept_varyings()
                                                           : (struct varying_set){0};
    if (!*vertex || memcmp(&(*vertex)->vertex.varyings, &varyings, sizeof(varyings)) != 0) {
        *vertex = kernel_cache_vertex(&snapshot->caches[STAGE_VERTEX], &pipeline->vertex_key,
                                      &(struct epilogue_request){pipeline->epilogue_key, varyings});
        snapshot->vertex_kernel = NULL;
    }
    return *vertex != NULL;
}

bool snapshot_take_setup(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    if (snapshot->setup)
        return true;
    struct raster_setup *setup = ARENA_NEW(&scene->arena, struct raster_setup);
    if (!setup)
        return false;
    raster_setup_init(setup, &pipeline->raster, &pipeline->target);
    snapshot->setup = setup;
    if (snapshot->shading && snapshot->shading->multisample != setup->state.multisample)
        snapshot->shading = NULL;
    return true;
}

static bool use_all(struct scene *scene, const struct resource_list *list, enum resource_use use)
{
    for (unsigned i = 0; i < list->count; i++) {
        if (!scene_use(scene, list->items[i], use))
            return false;
    }
    return true;
}

static bool use_buffers(struct scene *scene, const struct storage_range_list *list, enum resource_use use)
{
    for (unsigned i = 0; i < list->count; i++) {
        const struct storage_range *range = &list->items[i];
        if (!scene_use_bytes(scene, &range->storage->resource, use, range->offset, range->size))
            return false;
    }
    return true;
}

/* Enters the kernel into the scene, and binds it to the current uniforms. */
static struct bound_kernel *take_kernel(struct cached_kernel *cached, const struct pipeline *pipeline,
                                        struct scene *scene)
{
    const struct ir_kernel *kernel = cached->kernel;
    void *uniforms = arena_alloc_aligned(&scene->arena, kernel->uniform_size, CACHE_LINE);
    struct bound_kernel *bound = ARENA_NEW(&scene->arena, struct bound_kernel);
    if (!uniforms || !bound || !scene_use(scene, &cached->resource, USE_FRAGMENT_READ))
        return NULL;
    ir_kernel_pack(kernel, pipeline->banks, uniforms);
    scene->scratch_size = MAX(scene->scratch_size, kernel->scratch_size);
    *bound = (struct bound_kernel){kernel, uniforms, settings_get()->loop_limit, &scene->studio->ran_away};
    return bound;
}

bool snapshot_take_fragment(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    if (!snapshot_take_setup(snapshot, pipeline, scene))
        return false;
    if (snapshot->shading)
        return true;

    struct cached_kernel *cached = snapshot->kernels[STAGE_FRAGMENT];
    struct shading *shading = ARENA_NEW(&scene->arena, struct shading);
    struct bound_kernel *kernel = take_kernel(cached, pipeline, scene);
    if (!shading || !kernel || !use_all(scene, &pipeline->textures[STAGE_FRAGMENT], USE_FRAGMENT_READ) ||
        !use_buffers(scene, &pipeline->buffers[STAGE_FRAGMENT], USE_FRAGMENT_READ) ||
        (pipeline->counter && !scene_use(scene, &pipeline->counter->resource, USE_WRITE)))
        return false;
    *shading = (struct shading){
        .kernel = kernel,
        .counter = pipeline->counter,
        .linear = &cached->fragment.linear,
        .used = cached->fragment.used,
        .written = cached->fragment.written,
        .reads_local_planes = cached->fragment.reads_local_planes,
        .multisample = snapshot->setup->state.multisample,
    };
    snapshot->shading = shading;
    return true;
}

bool snapshot_take_vertex(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    if (!snapshot->vertex_kernel)
        snapshot->vertex_kernel = take_kernel(snapshot->kernels[STAGE_VERTEX], pipeline, scene);
    return snapshot->vertex_kernel && use_all(scene, &pipeline->arrays, USE_VERTEX_READ) &&
           use_all(scene, &pipeline->textures[STAGE_VERTEX], USE_VERTEX_READ) &&
           use_buffers(scene, &pipeline->buffers[STAGE_VERTEX], USE_VERTEX_READ);
}
