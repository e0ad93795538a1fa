#include "api/commands/draw/bundle.h"

#include "api/commands/draw/immediate.h"
#include "api/commands/draw/weld.h"
#include "api/derive/fetch.h"
#include "api/derive/validate.h"
#include "api/state/arrays.h"
#include "api/state/hooks.h"

struct bundle {
    struct bundle_format format;
    struct storage *vertices;
    const uint32_t *indices; /* in the same storage, or NULL */
    uint64_t assigned;
    size_t range_count;
    bool from_begin;
    vec4 values[]; /* one for each assigned attribute; the ranges follow */
};

static const struct draw_range *bundle_ranges(const struct bundle *bundle)
{
    return (const struct draw_range *)&bundle->values[__builtin_popcountll(bundle->assigned)];
}

static void assign_values(struct context *ctx, const struct bundle *bundle)
{
    const vec4 *value = bundle->values;
    FOR_EACH_BIT(slot, bundle->assigned)
        immediate_set(ctx, slot, *value++);
}

/* Inside glBegin the first glBegin fails, so its vertices go to the primitive that is open. */
static void replay_as_calls(struct context *ctx, const struct bundle *bundle)
{
    size_t width = __builtin_popcountll(bundle->format.attributes);
    for (size_t r = 0; r < bundle->range_count; r++) {
        struct draw_range range = bundle_ranges(bundle)[r];
        api_Begin(ctx, range.topology);
        if (r == 0)
            assign_values(ctx, bundle);
        for (size_t i = range.first; i < range.first + range.count; i++) {
            size_t number = bundle->indices ? bundle->indices[i] : i;
            const vec4 *position = (const vec4 *)bundle->vertices->data + number * width, *value = position;
            FOR_EACH_BIT(slot, bundle->format.attributes & ~attribute_bit(ATTRIBUTE_POSITION))
                immediate_set(ctx, slot, *++value);
            immediate_set(ctx, ATTRIBUTE_POSITION, *position);
        }
        api_End(ctx);
    }
    assign_values(ctx, bundle);
}

/* A vertex shader takes materials from the state, so it needs them set between the primitives. */
static bool needs_calls(struct context *ctx, const struct bundle *bundle)
{
    if (ctx->gates & GATE_INSIDE_BEGIN)
        return bundle->from_begin;
    return bundle->assigned >> ATTRIBUTE_MATERIAL &&
           validate_state(ctx, fetch_draw_kind(ctx), topology_class(bundle_ranges(bundle)->topology)) &&
           ctx->pipeline.vertex_key.shader.id;
}

/* Values come first: those that vary are in the vertices, and the others hold for the whole bundle. */
static void replay_bundle(struct context *ctx, const void *data)
{
    const struct bundle *bundle = data;
    if (ctx->gates & GATE_VERTICES)
        vertex_flush(ctx);
    if (UNLIKELY(needs_calls(ctx, bundle))) {
        replay_as_calls(ctx, bundle);
        return;
    }

    assign_values(ctx, bundle);
    REQUIRE(!(ctx->gates & GATE_INSIDE_BEGIN), GL_INVALID_OPERATION,
            "a list draws between glBegin and glEnd");
    struct draw_call call = {
        .ranges = bundle_ranges(bundle),
        .range_count = bundle->range_count,
        .indices = bundle->indices,
        .index_size = bundle->indices ? sizeof(*bundle->indices) : 0,
        .instance_count = 1,
        .keeps_diagonals = true, /* as llvmpipe draws lists */
    };
    fetch_draw_bundle(ctx, bundle->format, bundle->vertices, (const vec4 *)bundle->vertices->data, &call);
}

static void destroy_bundle(void *data)
{
    storage_release(((struct bundle *)data)->vertices);
}

static const struct list_entry_type bundle_entry = {"glCallList", 0, replay_bundle, destroy_bundle};

struct storage *bundle_storage(struct context *ctx, uint64_t attributes, uint64_t vertex_count)
{
    uint64_t bytes = vertex_count * __builtin_popcountll(attributes) * sizeof(vec4);
    struct storage *storage = bytes <= MAX_FETCH_BYTES ? storage_create(bytes) : NULL;
    if (!storage)
        list_out_of_memory(ctx);
    return storage;
}

void bundle_record(struct context *ctx, const struct bundle_contents *contents)
{
    size_t value_bytes = __builtin_popcountll(contents->assigned) * sizeof(vec4);
    size_t range_bytes = contents->range_count * sizeof(struct draw_range);
    struct bundle *bundle = list_append(ctx, &bundle_entry, sizeof(*bundle) + value_bytes + range_bytes);
    if (!bundle) {
        storage_release(contents->vertices);
        return;
    }

    *bundle = (struct bundle){contents->format,   contents->vertices,    NULL,
                              contents->assigned, contents->range_count, contents->from_begin};
    vec4 *value = bundle->values;
    FOR_EACH_BIT(slot, contents->assigned)
        *value++ = contents->values[slot];
    memcpy(value, contents->ranges, range_bytes);

    struct storage *welded = weld_vertices((const vec4 *)bundle->vertices->data, contents->vertex_count,
                                           __builtin_popcountll(bundle->format.attributes), &bundle->indices);
    if (welded) {
        storage_release(bundle->vertices);
        bundle->vertices = welded;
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
    const struct array_attribute *position = arrays_attribute(state, ATTRIBUTE_POSITION);
    struct bundle_contents contents = {
        .format = {arrays_values(state),
                   position->format.size == 4 || position->format.integer || position->is_long},
        .vertices = bundle_storage(ctx, arrays_values(state), range.count),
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
            *out++ = arrays_read(ctx->device, state, slot, element);
    }
    bundle_record(ctx, &contents);
}

static void replay_nothing(UNUSED struct context *ctx, UNUSED const void *data)
{
}

void bundle_record_arrays(struct context *ctx, const struct draw_call *call)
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
