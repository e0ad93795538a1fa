#include "core/queue/snapshot.h"

#include "core/geometry/intercept.h"

static bool reads_banks(const struct cached_kernel *cached, uint64_t banks)
{
    return !cached || (cached->kernel->banks & banks);
}

void snapshot_note_changes(struct snapshot *snapshot, struct pipeline *pipeline)
{
    unsigned changed = pipeline->changed;
    FOR_EACH_BIT(stage, changed / CHANGED_KEY & ALL_STAGES)
        snapshot->kernels[stage] = NULL;
    if (changed & (CHANGED_EPILOGUE_KEY | CHANGED_KEY << STAGE_GEOMETRY))
        snapshot->kernels[STAGE_VERTEX] = snapshot->kernels[STAGE_GEOMETRY] = NULL;

    if (changed & (CHANGED_TARGET | CHANGED_RASTER))
        snapshot->setup = NULL;
    if ((changed & (CHANGED_TARGET | CHANGED_TEXTURES | CHANGED_COUNTER)) ||
        reads_banks(snapshot->kernels[STAGE_FRAGMENT], pipeline->changed_banks))
        snapshot->shading = NULL;
    if (reads_banks(snapshot->kernels[STAGE_VERTEX], pipeline->changed_banks))
        snapshot->vertex_kernel = NULL;
    if (reads_banks(snapshot->kernels[STAGE_GEOMETRY], pipeline->changed_banks))
        snapshot->geometry_kernel = NULL;
    pipeline->changed = pipeline->changed_banks = 0;
}

void snapshot_forget(struct snapshot *snapshot)
{
    snapshot->setup = NULL;
    snapshot->shading = NULL;
    snapshot->vertex_kernel = snapshot->geometry_kernel = NULL;
}

static bool writes_varyings(const struct cached_kernel *cached, const struct varying_set *varyings)
{
    return cached && memcmp(&cached->vertex.varyings, varyings, sizeof(*varyings)) == 0;
}

/* The geometry kernel gets the pipeline's epilogue, and the vertex kernel only hands over what that reads. */
static bool find_amplifying_kernels(struct snapshot *snapshot, const struct pipeline *pipeline,
                                    const struct varying_set *varyings)
{
    struct cached_kernel **vertex = &snapshot->kernels[STAGE_VERTEX],
                         **geometry = &snapshot->kernels[STAGE_GEOMETRY];
    if (!writes_varyings(*geometry, varyings)) {
        *geometry = kernel_cache_geometry(&snapshot->caches[STAGE_GEOMETRY], &pipeline->geometry_key,
                                          &(struct epilogue_request){pipeline->epilogue_key, *varyings});
        *vertex = NULL;
        snapshot->geometry_kernel = NULL;
    }
    if (*geometry && !*vertex) {
        const struct geometry_info *info = &(*geometry)->geometry;
        const struct epilogue_key key = {
            .point_sizes = info->inputs[INPUT_SLOT_POINT_SIZE],
            .has_projection = pipeline->epilogue_key.has_projection && pipeline->vertex_key.shader.id,
            .unclamped_colors = pipeline->epilogue_key.unclamped_colors || pipeline->vertex_key.shader.id,
        };
        *vertex = kernel_cache_vertex(&snapshot->caches[STAGE_VERTEX], &pipeline->vertex_key,
                                      &(struct epilogue_request){key, info->varyings});
        snapshot->vertex_kernel = NULL;
    }
    return *vertex != NULL;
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

    struct varying_set varyings = kind == DRAW_PRIMITIVES   ? (*fragment)->fragment.varyings
                                  : kind == DRAW_STREAM_OUT ? (struct varying_set){0}
                                                            : intercept_varyings();
    if (UNLIKELY(draw_geometry_shader(pipeline, kind)))
        return find_amplifying_kernels(snapshot, pipeline, &varyings);
    if (snapshot->kernels[STAGE_GEOMETRY] || !writes_varyings(*vertex, &varyings)) {
        snapshot->kernels[STAGE_GEOMETRY] = NULL;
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
    snapshot->viewports = NULL;
    if (snapshot->shading && snapshot->shading->covered_samples != setup->covered_samples)
        snapshot->shading = NULL;
    return true;
}

/* After the setup. */
bool snapshot_take_viewports(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    if (snapshot->viewports)
        return true;
    struct viewport_setups *viewports = ARENA_NEW(&scene->arena, struct viewport_setups);
    if (viewports)
        viewport_setups_init(viewports, pipeline);
    snapshot->viewports = viewports;
    return viewports != NULL;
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
        if (UNLIKELY(range->access == ACCESS_WRITE)
                ? !scene_use_stored(scene, range, use == USE_FRAGMENT_READ)
                : !scene_use_bytes(scene, &range->storage->resource, use, range->offset, range->size))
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
        .covered_samples = snapshot->setup->covered_samples,
        .per_sample = cached->fragment.per_sample,
    };
    snapshot->shading = shading;
    return true;
}

static bool take_amplifier(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    struct cached_kernel *cached = snapshot->kernels[STAGE_GEOMETRY];
    if (!snapshot->geometry_kernel)
        snapshot->geometry_kernel = take_kernel(cached, pipeline, scene);
    struct amplifier *amplifier = ARENA_NEW(&scene->arena, struct amplifier);
    if (!snapshot->geometry_kernel || !amplifier)
        return false;
    *amplifier = (struct amplifier){snapshot->geometry_kernel, &cached->geometry,
                                    &snapshot->kernels[STAGE_VERTEX]->vertex};
    snapshot->amplifier = amplifier;
    return use_all(scene, &pipeline->textures[STAGE_GEOMETRY], USE_VERTEX_READ) &&
           use_buffers(scene, &pipeline->buffers[STAGE_GEOMETRY], USE_VERTEX_READ);
}

bool snapshot_take_vertex(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    if (!snapshot->vertex_kernel)
        snapshot->vertex_kernel = take_kernel(snapshot->kernels[STAGE_VERTEX], pipeline, scene);
    snapshot->amplifier = NULL;
    if (UNLIKELY(snapshot->kernels[STAGE_GEOMETRY]) && !take_amplifier(snapshot, pipeline, scene))
        return false;
    return snapshot->vertex_kernel && use_all(scene, &pipeline->arrays, USE_VERTEX_READ) &&
           use_all(scene, &pipeline->textures[STAGE_VERTEX], USE_VERTEX_READ) &&
           use_buffers(scene, &pipeline->buffers[STAGE_VERTEX], USE_VERTEX_READ);
}
