#include "api/derive/fetch.h"

#include "api/derive/validate.h"
#include "api/state/arrays.h"
#include "api/state/render_mode.h"
#include "api/state/stream.h"
#include "core/geometry/assemble.h"

/* Up to this size, a copy of the client's data costs less than waiting for the draw to read it. */
enum { MAX_COPIED_BYTES = STREAM_CHUNK_BYTES / 2 };

static ALWAYS_INLINE void set_format(struct context *ctx, unsigned slot, struct attribute_format format)
{
    if (update_bytes(&ctx->pipeline.vertex_key.attributes[slot], &format, sizeof(format)))
        ctx->pipeline.changed |= CHANGED_VERTEX_KEY;
}

/* Takes the arrays of all other attributes out of the key. */
static void keep_formats(struct context *ctx, uint64_t attributes)
{
    FOR_EACH_BIT(slot, ctx->vertex.fetch.attributes & ~attributes)
        set_format(ctx, slot, (struct attribute_format){0});
    ctx->vertex.fetch.attributes = attributes;
}

static void use_storage(struct context *ctx, struct storage *storage)
{
    struct resource_list *list = &ctx->pipeline.arrays;
    if (storage && !(list->count && list->items[list->count - 1] == &storage->resource))
        list->items[list->count++] = &storage->resource;
}

static void route_unrasterized(struct context *ctx, const struct draw_call *call)
{
    if (!ctx->state.rasterizer_discard) {
        struct draw_call unstreamed = *call;
        unstreamed.stream = NULL;
        unstreamed.tally = NULL;
        intercept_sink sink = ctx->vertex.render_mode == GL_SELECT ? selection_sink : feedback_sink;
        REQUIRE_MEMORY(device_intercept(ctx->device, &ctx->pipeline, DRAW_INTERCEPT, &unstreamed, sink, ctx));
    }
    /* The kernel that only streams reads no bank that the prepared one does not. */
    if (call->stream || call->tally ||
        (ctx->state.rasterizer_discard && pipeline_stores_before_fragments(&ctx->pipeline)))
        REQUIRE_MEMORY(device_draw(ctx->device, &ctx->pipeline, DRAW_STREAM_OUT, call));
}

static ALWAYS_INLINE void route(struct context *ctx, const struct draw_call *call)
{
    if (LIKELY(ctx->vertex.render_mode == GL_RENDER && !ctx->state.rasterizer_discard))
        REQUIRE_MEMORY(device_draw(ctx->device, &ctx->pipeline, DRAW_PRIMITIVES, call));
    else
        route_unrasterized(ctx, call);
}

/* Moves transform feedback on, and adds to the queries. */
static void take_tally(struct context *ctx, const struct primitive_tally *tally)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    unsigned recorded = transform_feedback_records(feedback) ? transform_feedback_streams(feedback) : 0;
    for (unsigned stream = 0; stream < MAX_VERTEX_STREAMS; stream++) {
        uint64_t generated = tally->generated[stream], written = tally->written[stream];
        uint64_t lost = recorded & BIT(stream) ? generated - written : 0;
        if (written)
            transform_feedback_advance(feedback, stream, written * class_vertex_count(drawn_class(ctx)));
        query_add_primitives(ctx, QUERY_PRIMITIVES_GENERATED + stream, generated);
        query_add_primitives(ctx, QUERY_PRIMITIVES_WRITTEN + stream, written);
        query_add_primitives(ctx, QUERY_STREAM_OVERFLOW + stream, lost);
        query_add_primitives(ctx, QUERY_OVERFLOW, lost);
    }
}

/* A quad or a polygon is one primitive here, however many triangles it becomes. */
static uint32_t submitted_primitives(const struct context *ctx, const struct draw_range *range)
{
    uint32_t count = range_primitive_count(range);
    switch (range->topology) {
    case TOPOLOGY_PATCHES:
        return range->count / ctx->vertex.patch.vertices;
    case TOPOLOGY_QUADS:
    case TOPOLOGY_QUAD_STRIP:
        return count / 2;
    default:
        return range->topology == TOPOLOGY_POLYGON ? MIN(count, 1) : count;
    }
}

/* For ARB_pipeline_statistics_query. */
static void take_statistics(struct context *ctx, const struct draw_call *call,
                            const struct primitive_tally *tally)
{
    unsigned stages = ctx->pipeline.optional_stages;
    for (size_t i = 0; i < call->range_count; i++) {
        uint64_t primitives = (uint64_t)submitted_primitives(ctx, &call->ranges[i]) * call->instance_count;
        query_add_primitives(ctx, QUERY_VERTICES_SUBMITTED,
                             (uint64_t)call->ranges[i].count * call->instance_count);
        query_add_primitives(ctx, QUERY_PRIMITIVES_SUBMITTED, primitives);
        query_add_primitives(ctx, QUERY_CONTROL_PATCHES, stages & BIT(STAGE_TESS_CONTROL) ? primitives : 0);
    }
    for (unsigned stream = 0; stages & BIT(STAGE_GEOMETRY) && stream < MAX_VERTEX_STREAMS; stream++)
        query_add_primitives(ctx, QUERY_GEOMETRY_OUTPUTS, tally->generated[stream]);
    for (enum statistic i = 0; i < STATISTIC_COUNT; i++)
        query_add_primitives(ctx, QUERY_STATISTICS + i, tally->statistics[i]);
}

/* What the optional stages make is known only once they have run, and so are the statistics of any stage. */
static void route_and_count(struct context *ctx, struct draw_call call)
{
    struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    bool records = transform_feedback_records(feedback);
    REQUIRE(!records || !transform_feedback_locked(feedback), GL_INVALID_OPERATION,
            "a transform feedback buffer is mapped");

    struct primitive_tally tally = {0};
    struct stream_output output =
        records ? transform_feedback_output(feedback, drawn_class(ctx)) : (struct stream_output){0};
    if (ctx->pipeline.optional_stages || ctx->vertex.active_queries >= BIT(QUERY_STATISTICS)) {
        call.tally = &tally;
    } else {
        tally.generated[0] = draw_call_primitive_count(&call);
        tally.written[0] = output.primitives[0] = MIN(output.primitives[0], tally.generated[0]);
    }
    call.stream = output.buffer_count && (call.tally || tally.written[0]) ? &output : NULL;
    route(ctx, &call);
    take_tally(ctx, &tally);
    if (ctx->vertex.active_queries >= BIT(QUERY_VERTICES_SUBMITTED))
        take_statistics(ctx, &call, &tally);
}

static void set_parameters(struct context *ctx, const struct draw_call *call, uint32_t draw_id)
{
    struct fetch_state *fetch = &ctx->vertex.fetch;
    const uint32_t parameters[DRAW_PARAMETER_COUNT] = {[DRAW_BASE_VERTEX] = call->base_vertex,
                                                       [DRAW_BASE_INSTANCE] = fetch->base_instance,
                                                       [DRAW_ID] = draw_id};
    if (update_bytes(fetch->parameters, parameters, sizeof(parameters)))
        ctx->pipeline.changed_banks |= BIT(BANK_DRAW);
}

static ALWAYS_INLINE void submit(struct context *ctx, const struct draw_call *call, uint32_t draw_id)
{
    if (UNLIKELY(ctx->state.condition.fails))
        return;
    if (UNLIKELY(ctx->vertex.fetch.reads_parameters))
        set_parameters(ctx, call, draw_id);
    if (UNLIKELY(transform_feedback_records(ctx->vertex.transform_feedback) ||
                 ctx->vertex.active_queries >= BIT(QUERY_PRIMITIVES_GENERATED)))
        route_and_count(ctx, *call);
    else
        route(ctx, call);
}

bool fetch_bind_bundle(struct context *ctx, enum draw_kind kind, enum primitive_class primitive_class,
                       struct bundle_format format, struct storage *storage, const vec4 *vertices)
{
    struct fetch_state *fetch = &ctx->vertex.fetch;
    if (!validate_state(ctx, kind, primitive_class))
        return false;

    if (format.attributes != fetch->bundle.attributes || format.homogeneous != fetch->bundle.homogeneous) {
        keep_formats(ctx, format.attributes);
        FOR_EACH_BIT(slot, format.attributes) {
            unsigned size = slot == ATTRIBUTE_POSITION && !format.homogeneous ? 3 : 4;
            set_format(ctx, slot, (struct attribute_format){.type = ELEMENT_FLOAT, .size = size});
        }
        fetch->bundle = format;
        fetch->arrays_bound = false;
    }

    uint32_t stride = __builtin_popcountll(format.attributes) * sizeof(vec4);
    uint32_t limit = MAX_FETCH_BYTES / stride;
    FOR_EACH_BIT(slot, format.attributes)
        fetch->uniforms[slot] = (struct array_uniforms){vertices++, stride, limit, 1};
    ctx->stale_banks |= BIT(BANK_ARRAYS);
    ctx->pipeline.arrays.count = ctx->pipeline.far_arrays.count = 0;
    use_storage(ctx, storage);
    return validate_kernels(ctx);
}

void fetch_draw_bundle(struct context *ctx, struct bundle_format format, struct storage *storage,
                       const vec4 *vertices, const struct draw_call *call)
{
    enum primitive_class primitive_class = topology_class(call->ranges[0].topology);
    if (!fetch_bind_bundle(ctx, fetch_draw_kind(ctx), primitive_class, format, storage, vertices))
        return;
    for (size_t i = 0; i < call->range_count; i++) {
        enum topology topology = call->ranges[i].topology;
        if (UNLIKELY(ctx->pipeline.optional_stages || topology == TOPOLOGY_PATCHES) &&
            !validate_topology(ctx, topology))
            return;
    }
    submit(ctx, call, 0);
}

/* False for an array that a kernel can reach to its end. */
static bool list_if_far(struct far_array_list *list, unsigned slot, const struct vertex_array *array,
                        const struct array_uniforms *extent)
{
    if (LIKELY(!extent->limit || (uint64_t)(extent->limit - 1) * extent->stride <= MAX_FETCH_BYTES))
        return false;
    list->items[list->count++] = (struct far_array){
        .elements = extent->pointer,
        .stride = extent->stride,
        .limit = extent->limit,
        .divisor = array->format.instanced ? extent->divisor : 0,
        .attribute = slot,
        .bytes = attribute_format_bytes(array->format),
    };
    return true;
}

/* An array as the draw in progress sees it: an instanced one starts at the base instance. */
static ALWAYS_INLINE struct vertex_array drawn_array(const struct context *ctx, unsigned slot)
{
    struct vertex_array array = arrays_source(&ctx->vertex.vao->state, slot);
    if (array.divisor && (array.buffer || array.start) &&
        __builtin_add_overflow(array.start, (uint64_t)ctx->vertex.fetch.base_instance * array.stride,
                               &array.start))
        array.start = array.buffer ? UINTPTR_MAX : 0;
    return array;
}

static bool bind_arrays(struct context *ctx)
{
    struct fetch_state *fetch = &ctx->vertex.fetch;
    const struct vertex_array_state *state = &ctx->vertex.vao->state;
    REQUIRE_VAO_OR(false, ctx->vertex.vao);
    REQUIRE_OR(false, !arrays_mapped(state), GL_INVALID_OPERATION,
               "the buffer of an enabled array is mapped");

    uint32_t attributes = arrays_attributes(state);
    keep_formats(ctx, attributes);
    fetch->client_arrays = 0;
    ctx->pipeline.arrays.count = ctx->pipeline.far_arrays.count = 0;
    FOR_EACH_BIT(slot, attributes) {
        struct vertex_array array = drawn_array(ctx, slot);
        fetch->uniforms[slot] = array_extent(&array);
        array.format.far = list_if_far(&ctx->pipeline.far_arrays, slot, &array, &fetch->uniforms[slot]);
        set_format(ctx, slot, array.format);
        if (array.buffer)
            use_storage(ctx, array.buffer->storage);
        else if (fetch->uniforms[slot].limit)
            fetch->client_arrays |= BIT(slot);
    }
    fetch->buffer_count = ctx->pipeline.arrays.count;
    fetch->bundle.attributes = 0;
    fetch->arrays_bound = true;
    ctx->stale_banks |= BIT(BANK_ARRAYS);
    return true;
}

bool fetch_set_instances(struct context *ctx, uint32_t base, uint32_t count, uint32_t vertices)
{
    /*
     * Instances that share a vector must gather their arrays, which pays only for small ones. And only a
     * value that all lanes share can stand for an element of the projection (docs/pixels.md, rule 15).
     */
    enum { LEAST_PACKED_INSTANCES = 4, MAX_PACKED_VERTICES = 96 };
    bool packs =
        count >= LEAST_PACKED_INSTANCES && vertices <= MAX_PACKED_VERTICES && !ctx->state.has_projection;
    bool moves = ctx->vertex.fetch.base_instance != base,
         changes = ctx->pipeline.vertex_key.instance_in_lanes != packs;
    if (moves)
        arrays_changed(&ctx->vertex);
    if (changes)
        ctx->pipeline.changed |= CHANGED_VERTEX_KEY;
    ctx->vertex.fetch.base_instance = base;
    ctx->pipeline.vertex_key.instance_in_lanes = packs;
    return moves || changes;
}

bool fetch_bind_arrays(struct context *ctx, enum topology topology)
{
    struct fetch_state *fetch = &ctx->vertex.fetch;
    if (!validate_state(ctx, fetch_draw_kind(ctx), topology_class(topology)) ||
        !validate_topology(ctx, topology))
        return false;
    if (!fetch->arrays_bound && !bind_arrays(ctx))
        return false;
    /* Without a position, fixed function gets no vertices (section 2.8). A shader may need none. */
    if (!(fetch->attributes & attribute_bit(ATTRIBUTE_POSITION)) && !ctx->pipeline.vertex_key.shader.shader)
        return false;
    return validate_kernels(ctx);
}

/* Elements `first` to `last`. */
struct element_span {
    int64_t first, last;
};

#define WIDEN_BY_INDICES(type)                                                            \
    do {                                                                                  \
        type least = ~(type)0, most = 0, index;                                           \
        for (size_t i = range.first; i < range.first + (size_t)range.count; i++) {        \
            memcpy(&index, (const char *)call->indices + i * sizeof(type), sizeof(type)); \
            least = MIN(least, index);                                                    \
            most = MAX(most, index);                                                      \
        }                                                                                 \
        used = (struct element_span){least, most};                                        \
    } while (0)

static struct element_span elements_used(const struct draw_call *call)
{
    struct element_span span = {INT64_MAX, 0};
    for (size_t r = 0; r < call->range_count; r++) {
        struct draw_range range = call->ranges[r];
        struct element_span used = {range.first, (int64_t)range.first + range.count - 1};
        if (call->index_size == 1)
            WIDEN_BY_INDICES(uint8_t);
        else if (call->index_size == 2)
            WIDEN_BY_INDICES(uint16_t);
        else if (call->index_size == 4)
            WIDEN_BY_INDICES(uint32_t);
        span = (struct element_span){MIN(span.first, used.first), MAX(span.last, used.last)};
    }
    return (struct element_span){span.first + call->base_vertex, span.last + call->base_vertex};
}

/* The client's memory that a draw reads. Interleaved arrays share a block. */
struct copy_plan {
    struct copy_block {
        uintptr_t start, end;
        uint32_t attributes;
    } blocks[VERTEX_ARRAY_COUNT];
    unsigned count;
    size_t bytes;
};

static void plan_block(struct copy_plan *plan, struct copy_block added)
{
    for (unsigned i = 0; i < plan->count; i++) {
        struct copy_block *block = &plan->blocks[i];
        if (added.start <= block->end && block->start <= added.end) {
            plan->bytes -= block->end - block->start;
            *block = (struct copy_block){MIN(block->start, added.start), MAX(block->end, added.end),
                                         block->attributes | added.attributes};
            plan->bytes += block->end - block->start;
            return;
        }
    }
    plan->blocks[plan->count++] = added;
    plan->bytes += added.end - added.start + CACHE_LINE;
}

/* False if the arrays are better left where they are. */
static bool plan_copy(const struct context *ctx, const struct draw_call *call, uint32_t attributes,
                      struct copy_plan *plan)
{
    struct element_span vertices = elements_used(call);
    FOR_EACH_BIT(slot, attributes) {
        const struct vertex_array array = drawn_array(ctx, slot);
        struct element_span span = vertices;
        if (array.divisor)
            span = (struct element_span){0, (call->instance_count - 1) / array.divisor};
        if (span.first < 0 || span.last >= ctx->vertex.fetch.uniforms[slot].limit)
            return false;

        uintptr_t last = array.start + span.last * array.stride;
        plan_block(plan, (struct copy_block){array.start + span.first * array.stride,
                                             last + attribute_format_bytes(array.format), BIT(slot)});
        if (plan->bytes > MAX_COPIED_BYTES)
            return false;
    }
    return true;
}

/* An array's pointer stays that of element 0, which may lie before the copy. */
static uint8_t *copy_blocks(struct context *ctx, const struct copy_plan *plan, uint8_t *to)
{
    for (unsigned i = 0; i < plan->count; i++) {
        const struct copy_block *block = &plan->blocks[i];
        to += (block->start - (uintptr_t)to) % sizeof(vec4); /* the same alignment */
        memcpy(to, address_pointer(block->start), block->end - block->start);
        FOR_EACH_BIT(slot, block->attributes) {
            uintptr_t base = drawn_array(ctx, slot).start;
            ctx->vertex.fetch.uniforms[slot].pointer = address_pointer((uintptr_t)to + base - block->start);
        }
        to += block->end - block->start;
    }
    return to;
}

/*
 * Moves a small draw's client data into the stream. The indices go along even from a buffer: a later write
 * through an unsynchronised mapping must not lead a fetch out of the copied elements.
 */
static bool stream_client_data(struct context *ctx, struct draw_call *call, uint32_t attributes)
{
    const struct draw_range *last = &call->ranges[call->range_count - 1];
    uint64_t index_bytes = ((uint64_t)last->first + last->count) * call->index_size;
    struct copy_plan plan;
    plan.count = 0;
    plan.bytes = index_bytes;
    if (index_bytes > MAX_COPIED_BYTES || (attributes && !plan_copy(ctx, call, attributes, &plan)))
        return false;
    uint8_t *to = stream_reserve(ctx, plan.bytes);
    if (!to)
        return false;

    if (index_bytes)
        call->indices = memcpy(to, call->indices, index_bytes);
    stream_commit(&ctx->vertex.stream, copy_blocks(ctx, &plan, to + index_bytes));
    use_storage(ctx, stream_storage(&ctx->vertex.stream));
    return true;
}

/* Undoes what stream_client_data() did for an earlier draw. */
static void point_at_client(struct context *ctx, uint32_t attributes)
{
    FOR_EACH_BIT(slot, attributes)
        ctx->vertex.fetch.uniforms[slot].pointer = address_pointer(drawn_array(ctx, slot).start);
}

void fetch_draw_arrays(struct context *ctx, struct draw_call call, struct storage *index_storage,
                       uint32_t draw_id)
{
    struct fetch_state *fetch = &ctx->vertex.fetch;
    ctx->pipeline.arrays.count = fetch->buffer_count;

    /* Programs leave arrays enabled that lead nowhere, so only those that the kernel reads are touched. */
    uint32_t client_arrays = fetch->client_arrays & ctx->pipeline.fetched_attributes;
    if (client_arrays || (call.index_size && !index_storage)) {
        if (index_storage)
            device_sync(ctx->device, &index_storage->resource, ACCESS_READ);
        call.borrowed = !stream_client_data(ctx, &call, client_arrays);
        if (call.borrowed)
            point_at_client(ctx, client_arrays);
        if (client_arrays)
            ctx->pipeline.changed_banks |= BIT(BANK_ARRAYS);
    }
    use_storage(ctx, index_storage);
    submit(ctx, &call, draw_id);
}
