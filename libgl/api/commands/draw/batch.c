#include "api/commands/draw/batch.h"

#include "api/commands/draw/immediate.h"
#include "api/commands/draw/weld.h"
#include "api/derive/fetch.h"
#include "api/derive/validate.h"
#include "api/state/arrays.h"
#include "api/state/hooks.h"

struct batch {
    struct batch_format format;
    struct storage *vertices;
    const uint32_t *indices; /* in the same storage, or NULL */
    uint64_t assigned;
    size_t range_count;
    bool from_begin;
    vec4 values[]; /* one for each assigned attribute; the ranges follow */
};

static const struct draw_range *batch_ranges(const struct batch *batch)
{
    return (const struct draw_range *)&batch->values[__builtin_popcountll(batch->assigned)];
}

static void assign_values(struct context *ctx, const struct batch *batch)
{
    const vec4 *value = batch->values;
    FOR_EACH_BIT(slot, batch->assigned)
        immediate_set(ctx, slot, *value++);
}

/* Inside glBegin the first glBegin fails, so its vertices go to the primitive that is open. */
static void replay_as_calls(struct context *ctx, const struct batch *batch)
{
    size_t width = __builtin_popcountll(batch->format.attributes);
    for (size_t r = 0; r < batch->range_count; r++) {
        struct draw_range range = batch_ranges(batch)[r];
        api_Begin(ctx, range.topology);
        if (r == 0)
            assign_values(ctx, batch);
        for (size_t i = range.first; i < range.first + range.count; i++) {
            size_t number = batch->indices ? batch->indices[i] : i;
            const vec4 *position = (const vec4 *)batch->vertices->data + number * width, *value = position;
            FOR_EACH_BIT(slot, batch->format.attributes & ~attribute_bit(ATTRIBUTE_POSITION))
                immediate_set(ctx, slot, *++value);
            immediate_set(ctx, ATTRIBUTE_POSITION, *position);
        }
        api_End(ctx);
    }
    assign_values(ctx, batch);
}

/* A vertex shader takes materials from the state, so it needs them set between the primitives. */
static bool needs_calls(struct context *ctx, const struct batch *batch)
{
    if (ctx->gates & GATE_INSIDE_BEGIN)
        return batch->from_begin;
    return batch->assigned >> ATTRIBUTE_MATERIAL &&
           validate_state(ctx, fetch_draw_kind(ctx), topology_class(batch_ranges(batch)->topology)) &&
           ctx->pipeline.vertex_key.shader.id;
}

/* Values come first: those that vary are in the vertices, and the others hold for the whole batch. */
static void replay_batch(struct context *ctx, const void *data)
{
    const struct batch *batch = data;
    if (ctx->gates & GATE_VERTICES)
        vertex_flush(ctx);
    if (UNLIKELY(needs_calls(ctx, batch))) {
        replay_as_calls(ctx, batch);
        return;
    }

    assign_values(ctx, batch);
    REQUIRE(!(ctx->gates & GATE_INSIDE_BEGIN), GL_INVALID_OPERATION,
            "a list draws between glBegin and glEnd");
    struct draw_call call = {
        .ranges = batch_ranges(batch),
        .range_count = batch->range_count,
        .indices = batch->indices,
        .index_size = batch->indices ? sizeof(*batch->indices) : 0,
        .instance_count = 1,
        .keeps_diagonals = true, /* as llvmpipe draws lists */
    };
    fetch_draw_batch(ctx, batch->format, batch->vertices, (const vec4 *)batch->vertices->data, &call);
}

static void destroy_batch(void *data)
{
    storage_release(((struct batch *)data)->vertices);
}

static const struct list_entry_type batch_entry = {"glCallList", 0, replay_batch, destroy_batch};

struct storage *batch_storage(struct context *ctx, uint64_t attributes, uint64_t vertex_count)
{
    uint64_t bytes = vertex_count * __builtin_popcountll(attributes) * sizeof(vec4);
    struct storage *storage = bytes <= MAX_FETCH_BYTES ? storage_create(bytes) : NULL;
    if (!storage)
        list_out_of_memory(ctx);
    return storage;
}

void batch_record(struct context *ctx, const struct batch_contents *contents)
{
    size_t value_bytes = __builtin_popcountll(contents->assigned) * sizeof(vec4);
    size_t range_bytes = contents->range_count * sizeof(struct draw_range);
    struct batch *batch = list_append(ctx, &batch_entry, sizeof(*batch) + value_bytes + range_bytes);
    if (!batch) {
        storage_release(contents->vertices);
        return;
    }

    *batch = (struct batch){contents->format,   contents->vertices,    NULL,
                            contents->assigned, contents->range_count, contents->from_begin};
    vec4 *value = batch->values;
    FOR_EACH_BIT(slot, contents->assigned)
        *value++ = contents->values[slot];
    memcpy(value, contents->ranges, range_bytes);

    struct storage *welded = weld_vertices((const vec4 *)batch->vertices->data, contents->vertex_count,
                                           __builtin_popcountll(batch->format.attributes), &batch->indices);
    if (welded) {
        storage_release(batch->vertices);
        batch->vertices = welded;
    }
}

static uint32_t element_at(const struct draw_call *call, size_t i)
{
    union {
        uint8_t byte;
        uint16_t half;
        uint32_t word;
    } index = {.word = i};
    if (call->index_size)
        memcpy(&index, (const char *)call->indices + i * call->index_size, call->index_size);
    return (call->index_size == 1   ? index.byte
            : call->index_size == 2 ? index.half
                                    : index.word) +
           (uint32_t)call->base_vertex;
}

static void record_range(struct context *ctx, const struct draw_call *call, struct draw_range range)
{
    const struct vertex_array_state *state = &ctx->vertex.vao->state;
    struct attribute_format position = arrays_source(state, ATTRIBUTE_POSITION)->format;
    struct batch_contents contents = {
        .format = {arrays_attributes(state), position.size == 4 || position.integer},
        .vertices = batch_storage(ctx, arrays_attributes(state), range.count),
        .vertex_count = range.count,
        .ranges = &(struct draw_range){.topology = range.topology, .count = range.count},
        .range_count = 1,
    };
    if (!contents.vertices)
        return;

    vec4 *out = (vec4 *)contents.vertices->data;
    for (size_t i = 0; i < range.count; i++) {
        uint32_t element = element_at(call, range.first + i);
        FOR_EACH_BIT(slot, contents.format.attributes)
            *out++ = array_read(ctx->device, arrays_source(state, slot), element);
    }
    batch_record(ctx, &contents);
}

static void replay_nothing(UNUSED struct context *ctx, UNUSED const void *data)
{
}

void batch_record_arrays(struct context *ctx, const struct draw_call *call)
{
    /* With no positions nothing is drawn, but the command is still out of place inside glBegin. */
    static const struct list_entry_type empty_entry = {"glCallList", GATE_INSIDE_BEGIN, replay_nothing, NULL};
    if (!(arrays_attributes(&ctx->vertex.vao->state) & attribute_bit(ATTRIBUTE_POSITION))) {
        list_append(ctx, &empty_entry, 0);
        return;
    }
    for (size_t r = 0; r < call->range_count; r++)
        record_range(ctx, call, call->ranges[r]);
}
