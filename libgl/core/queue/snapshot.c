#include "core/queue/snapshot.h"

#include "base/assert.h"
#include "core/geometry/intercept.h"

static bool reads_banks(const struct cached_kernel *cached, uint64_t banks)
{
    return !cached || (cached->kernel->banks & banks);
}

static void note_target(struct snapshot *snapshot, const struct render_target *target)
{
    snapshot->last_layer = render_target_layers(target).least - 1;
    snapshot->attachments = 0;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++)
        snapshot->attachments |= target->images[i].storage ? BIT(i) : 0;
}

static unsigned find_sampled_attachments(const struct snapshot *snapshot, const struct pipeline *pipeline)
{
    const struct resource_list *textures = &pipeline->textures[STAGE_FRAGMENT];
    unsigned sampled = 0;
    FOR_EACH_BIT(attachment, snapshot->attachments) {
        for (unsigned i = 0; i < textures->count; i++) {
            if (UNLIKELY(textures->items[i] == &pipeline->target.images[attachment].storage->resource))
                sampled |= BIT(attachment);
        }
    }
    return sampled;
}

static ALWAYS_INLINE void note_state_changes(struct snapshot *snapshot, const struct pipeline *pipeline)
{
    unsigned changed = pipeline->changed;
    if (changed & (CHANGED_EPILOGUE_KEY | CHANGED_KEY * ALL_STAGES)) {
        snapshot->found_kinds = 0;
        FOR_EACH_BIT(stage, changed / CHANGED_KEY & ALL_STAGES)
            snapshot->kernels[stage] = NULL;
        if (changed & (CHANGED_EPILOGUE_KEY | CHANGED_KEY * OPTIONAL_STAGES))
            snapshot->kernels[STAGE_VERTEX] = NULL;
    }
    if (UNLIKELY(changed & CHANGED_TARGET))
        note_target(snapshot, &pipeline->target);
    if (changed & (CHANGED_TARGET | CHANGED_TEXTURES))
        snapshot->sampled_attachments = find_sampled_attachments(snapshot, pipeline);
    if (changed & (CHANGED_TARGET | CHANGED_RASTER))
        snapshot->setup = NULL;
    if (changed & (CHANGED_TARGET | CHANGED_TEXTURES | CHANGED_COUNTER))
        snapshot->shading = NULL;
}

void snapshot_note_changes(struct snapshot *snapshot, struct pipeline *pipeline)
{
    if (pipeline->changed)
        note_state_changes(snapshot, pipeline);
    if (reads_banks(snapshot->kernels[STAGE_FRAGMENT], pipeline->changed_banks))
        snapshot->shading = NULL;
    if (reads_banks(snapshot->kernels[STAGE_VERTEX], pipeline->changed_banks))
        snapshot->bound[STAGE_VERTEX] = NULL;
    FOR_EACH_BIT(stage, snapshot->optional_stages) {
        if (reads_banks(snapshot->kernels[stage], pipeline->changed_banks))
            snapshot->bound[stage] = NULL;
    }
    pipeline->changed = pipeline->changed_banks = 0;
}

void snapshot_forget(struct snapshot *snapshot)
{
    snapshot->setup = NULL;
    snapshot->shading = NULL;
    memset(snapshot->bound, 0, sizeof(snapshot->bound));
}

static bool writes_varyings(const struct cached_kernel *cached, const struct varying_set *varyings)
{
    return cached && memcmp(&cached->vertex.varyings, varyings, sizeof(*varyings)) == 0;
}

static void request_input(struct epilogue_request *request, unsigned slot)
{
    if (slot == INPUT_SLOT_POINT_SIZE)
        request->key.point_sizes = true;
    else if (slot >= SLOT_VARYINGS)
        varying_set_add(&request->varyings, slot - SLOT_VARYINGS);
}

/* The stage before an optional one only hands over what that reads. */
static struct epilogue_request request_of(const struct pipeline *pipeline, enum stage stage,
                                          const struct cached_kernel *cached)
{
    struct epilogue_request request = {0};
    bool has_shader = pipeline->vertex_key.shader.id;
    request.key.has_projection = pipeline->epilogue_key.has_projection && has_shader;
    request.key.unclamped_colors = pipeline->epilogue_key.unclamped_colors || has_shader;
    if (stage == STAGE_GEOMETRY) {
        request.key.point_sizes = cached->geometry.inputs[INPUT_SLOT_POINT_SIZE];
        request.varyings = cached->geometry.varyings;
        return request;
    }
    for (unsigned i = 0; i < cached->patch.inputs.vertex.count; i++)
        request_input(&request, cached->patch.inputs.vertex.slots[i]);
    return request;
}

/* The last stage gets the pipeline's epilogue. A change to any of these kernels has dropped the vertex
 * kernel. */
static bool find_chain(struct snapshot *snapshot, const struct pipeline *pipeline, unsigned stages,
                       const struct varying_set *varyings)
{
    struct cached_kernel **kernels = snapshot->kernels;
    ASSERT(!(stages & BIT(STAGE_TESS_CONTROL)) || stages & BIT(STAGE_TESS_EVALUATION));
    if (kernels[STAGE_VERTEX] && stages == snapshot->optional_stages &&
        writes_varyings(kernels[last_of_stages(stages)], varyings))
        return true;

    struct epilogue_request request = {pipeline->epilogue_key, *varyings};
    memset(snapshot->bound, 0, sizeof(snapshot->bound));
    kernels[STAGE_VERTEX] = NULL;
    snapshot->optional_stages = 0;
    for (enum stage stage = STAGE_GEOMETRY; stage > STAGE_VERTEX; stage--) {
        if (!(stages & BIT(stage)))
            continue;
        /* The core links a control kernel's outputs, so one kernel serves whatever follows it. */
        if (stage == STAGE_TESS_CONTROL)
            request = (struct epilogue_request){.key.has_projection = request.key.has_projection};
        const struct shader_key *key = pipeline_shader_key((struct pipeline *)pipeline, stage);
        kernels[stage] = kernel_cache_optional(&snapshot->cache, stage, key, &request);
        if (!kernels[stage])
            return false;
        request = request_of(pipeline, stage, kernels[stage]);
    }
    kernels[STAGE_VERTEX] = kernel_cache_vertex(&snapshot->cache, &pipeline->vertex_key, &request);
    snapshot->optional_stages = stages;
    return kernels[STAGE_VERTEX] != NULL;
}

static bool find_kernels(struct snapshot *snapshot, const struct pipeline *pipeline, enum draw_kind kind)
{
    struct cached_kernel **vertex = &snapshot->kernels[STAGE_VERTEX],
                         **fragment = &snapshot->kernels[STAGE_FRAGMENT];
    if (draw_makes_fragments(kind) && !*fragment) {
        *fragment = kernel_cache_fragment(&snapshot->cache, &pipeline->fragment_key);
        if (!*fragment)
            return false;
    }
    if (kind == DRAW_PIXELS)
        return true;

    struct varying_set varyings = kind == DRAW_PRIMITIVES   ? (*fragment)->fragment.varyings
                                  : kind == DRAW_STREAM_OUT ? (struct varying_set){0}
                                                            : intercept_varyings();
    if (UNLIKELY(draw_optional_stages(pipeline, kind)))
        return find_chain(snapshot, pipeline, pipeline->optional_stages, &varyings);
    if (snapshot->optional_stages || !writes_varyings(*vertex, &varyings)) {
        snapshot->optional_stages = 0;
        *vertex = kernel_cache_vertex(&snapshot->cache, &pipeline->vertex_key,
                                      &(struct epilogue_request){pipeline->epilogue_key, varyings});
        snapshot->bound[STAGE_VERTEX] = NULL;
    }
    return *vertex != NULL;
}

bool snapshot_look_up_kernels(struct snapshot *snapshot, const struct pipeline *pipeline, enum draw_kind kind)
{
    snapshot->found_kinds = 0;
    if (!find_kernels(snapshot, pipeline, kind))
        return false;
    snapshot->found_kinds = BIT(kind);
    snapshot->banks = draw_makes_fragments(kind) ? snapshot->kernels[STAGE_FRAGMENT]->kernel->banks : 0;
    FOR_EACH_BIT(stage, kind == DRAW_PIXELS ? 0 : BIT(STAGE_VERTEX) | snapshot->optional_stages)
        snapshot->banks |= snapshot->kernels[stage]->kernel->banks;
    return true;
}

bool snapshot_take_setup(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    struct raster_setup *setup = ARENA_RESERVE(&scene->arena, struct raster_setup);
    if (!setup)
        return false;
    raster_setup_init(setup, &pipeline->raster, &pipeline->target, snapshot->last_layer);
    snapshot->setup = setup;
    snapshot->viewports = NULL;
    if (snapshot->shading && snapshot->shading->covered_samples != setup->covered_samples)
        snapshot->shading = NULL;
    return true;
}

bool snapshot_take_viewports(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    if (snapshot->viewports)
        return true;
    struct viewport_setups *viewports = ARENA_NEW(&scene->arena, struct viewport_setups);
    if (viewports)
        viewport_setups_init(viewports, pipeline, snapshot->last_layer);
    snapshot->viewports = viewports;
    return viewports != NULL;
}

static ALWAYS_INLINE bool use_all(struct scene *scene, const struct resource_list *list,
                                  enum resource_use use)
{
    for (unsigned i = 0; i < list->count; i++) {
        if (!scene_use(scene, list->items[i], use))
            return false;
    }
    return true;
}

static bool use_ranges(struct scene *scene, const struct storage_range_list *list, enum resource_use use)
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

static ALWAYS_INLINE bool use_stage_resources(struct scene *scene, const struct pipeline *pipeline,
                                              enum stage stage)
{
    enum resource_use use = stage == STAGE_FRAGMENT ? USE_FRAGMENT_READ : USE_VERTEX_READ;
    return use_all(scene, &pipeline->textures[stage], use) &&
           (!pipeline->buffers[stage].count || use_ranges(scene, &pipeline->buffers[stage], use));
}

/* Enters the kernel into the scene, and binds it to the current uniforms. */
static ALWAYS_INLINE struct bound_kernel *take_kernel(struct cached_kernel *cached,
                                                      const struct pipeline *pipeline, struct scene *scene)
{
    const struct ir_kernel *kernel = cached->kernel;
    size_t offset = align_up(kernel->uniform_size, _Alignof(struct bound_kernel));
    char *uniforms = arena_alloc_aligned(&scene->arena, offset + sizeof(struct bound_kernel), CACHE_LINE);
    if (!uniforms || !scene_note_use(scene, &cached->resource, USE_FRAGMENT_READ))
        return NULL;
    struct bound_kernel *bound = (struct bound_kernel *)(uniforms + offset);
    ir_kernel_pack(kernel, pipeline->banks, uniforms);
    scene->scratch_size = MAX(scene->scratch_size, kernel->scratch_size);
    *bound = (struct bound_kernel){kernel, uniforms, settings_get()->loop_limit, &scene->studio->ran_away};
    return bound;
}

bool snapshot_take_fragment(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    struct cached_kernel *cached = snapshot->kernels[STAGE_FRAGMENT];
    struct shading *shading = ARENA_RESERVE(&scene->arena, struct shading);
    struct bound_kernel *kernel = take_kernel(cached, pipeline, scene);
    if (!shading || !kernel || !use_stage_resources(scene, pipeline, STAGE_FRAGMENT) ||
        (pipeline->counter && !scene_use(scene, &pipeline->counter->resource, USE_WRITE)) ||
        (pipeline->fragment_runs && !scene_use(scene, &pipeline->fragment_runs->resource, USE_WRITE)))
        return false;
    *shading = (struct shading){
        .kernel = kernel,
        .counter = pipeline->counter,
        .runs = pipeline->fragment_runs,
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

static ALWAYS_INLINE bool take_stage(struct snapshot *snapshot, const struct pipeline *pipeline,
                                     struct scene *scene, enum stage stage)
{
    if (!snapshot->bound[stage])
        snapshot->bound[stage] = take_kernel(snapshot->kernels[stage], pipeline, scene);
    return snapshot->bound[stage] && use_stage_resources(scene, pipeline, stage);
}

static __attribute__((noinline)) bool
take_optional_stages(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    FOR_EACH_BIT(stage, snapshot->optional_stages) {
        if (!take_stage(snapshot, pipeline, scene, stage))
            return false;
    }
    return true;
}

bool snapshot_take_vertex(struct snapshot *snapshot, const struct pipeline *pipeline, struct scene *scene)
{
    return (LIKELY(!snapshot->optional_stages) || take_optional_stages(snapshot, pipeline, scene)) &&
           take_stage(snapshot, pipeline, scene, STAGE_VERTEX) &&
           use_all(scene, &pipeline->arrays, USE_VERTEX_READ);
}
