/*
 * Vertices are written straight into the stream, and stay pending after glEnd, so that a run of glBegin and
 * glEnd pairs with no other change of state becomes one draw.
 */
#include "api/commands/draw/immediate.h"

#include <stdlib.h>

#include "api/derive/fetch.h"
#include "api/derive/validate.h"
#include "api/state/arrays.h"
#include "api/state/hooks.h"
#include "api/state/stream.h"
#include "base/array.h"
#include "base/fpmode.h"
#include "core/geometry/assemble.h"

/* A bundle starts in another chunk when fewer bytes than this are left. */
enum { LEAST_ROOM = 4096 };

/*
 * How a primitive can be cut in two: after a multiple of `step` vertices, with the last `shared` of them in
 * both parts. Line strips carry a stipple counter and loops and polygons close, and a strip with adjacency
 * has special ends, so those stay whole. So do patches, whose size a list does not know.
 */
static const struct {
    uint8_t step, shared;
} cuts[TOPOLOGY_COUNT] = {
    [TOPOLOGY_POINTS] = {1, 0},
    [TOPOLOGY_LINES] = {2, 0},
    [TOPOLOGY_TRIANGLES] = {3, 0},
    [TOPOLOGY_TRIANGLE_STRIP] = {2, 2},
    [TOPOLOGY_TRIANGLE_FAN] = {1, 1},
    [TOPOLOGY_QUADS] = {4, 0},
    [TOPOLOGY_QUAD_STRIP] = {2, 2},
    [TOPOLOGY_LINES_ADJACENCY] = {4, 0},
    [TOPOLOGY_TRIANGLES_ADJACENCY] = {6, 0},
};

size_t ranges_append(struct draw_range *ranges, size_t count, struct draw_range range)
{
    unsigned step = cuts[range.topology].step;
    if (count && step && !cuts[range.topology].shared) {
        struct draw_range *last = &ranges[count - 1];
        if (last->topology == range.topology && last->first + last->count == range.first &&
            range.count % step == 0 && range.count == (last->run ? last->run : last->count) &&
            !last->earlier) {
            last->run = range.count;
            last->count += range.count;
            return count;
        }
    }
    ranges[count] = range;
    return count + 1;
}

static void leave_storage(struct immediate *immediate)
{
    if (immediate->owns_storage)
        storage_release(immediate->storage);
    immediate->owns_storage = false;
    immediate->storage = NULL;
    immediate->start = immediate->next = immediate->limit = immediate->end = NULL;
    immediate->count = immediate->open.first = 0;
}

static void update_limit(struct context *ctx)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    bool open = ctx->gates & GATE_INSIDE_BEGIN && immediate->storage;
    immediate->limit = open ? immediate->end - immediate->width + 1 : NULL;
}

static void draw_ranges(struct context *ctx)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    if (!immediate->range_count)
        return;
    if (!immediate->owns_storage)
        stream_commit(&ctx->vertex.stream, immediate->next);

    struct draw_call call = {
        .ranges = immediate->ranges, .range_count = immediate->range_count, .instance_count = 1};
    fetch_draw_bundle(ctx, immediate->format, immediate->storage, immediate->start, &call);
    immediate->range_count = 0;
}

void immediate_draw_finished(struct context *ctx)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    draw_ranges(ctx);
    if (immediate->width > 1)
        ctx->stale_banks |= BIT(BANK_CURRENT);
    leave_storage(immediate);
    immediate_reset_format(immediate);
    ctx->gates &= ~GATE_VERTICES;
}

void vertex_flush(struct context *ctx)
{
    immediate_draw_finished(ctx);
}

/* glBegin has reserved the place. */
static void close_range(struct immediate *immediate, uint32_t count)
{
    struct draw_range range = immediate->open;
    range.count = count;
    if (count)
        immediate->range_count = ranges_append(immediate->ranges, immediate->range_count, range);
}

/* Finds room for over `count` vertices of `width` attributes, and leaves the old storage to the caller. */
static bool take_storage(struct context *ctx, size_t count, unsigned width)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    uint64_t bytes = (uint64_t)count * width * sizeof(vec4) * 2 + LEAST_ROOM;
    bool own = bytes > STREAM_CHUNK_BYTES;
    struct storage *storage = NULL;
    void *start = NULL;
    if (!own) {
        start = stream_reserve(ctx, bytes);
        storage = stream_storage(&ctx->vertex.stream);
    } else if (bytes <= MAX_FETCH_BYTES) {
        storage = storage_create(bytes);
        start = storage ? storage->data : NULL;
    }
    if (!start)
        return false;

    immediate->storage = storage;
    immediate->owns_storage = own;
    immediate->start = start;
    immediate->end = (vec4 *)(storage->data + storage->size / sizeof(vec4) * sizeof(vec4));
    return true;
}

/* Draws all that can be drawn, and moves what the open primitive still needs to where `width` will fit. */
static bool move_on(struct context *ctx, unsigned width)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    enum topology topology = immediate->open.topology;
    uint32_t first = immediate->open.first, count = immediate->count - first;
    uint32_t skipped = 0, hub = 0;
    if (cuts[topology].step && count >= 4) {
        uint32_t drawn = count - count % cuts[topology].step;
        close_range(immediate, drawn);
        immediate->open.earlier +=
            range_primitive_count(&(struct draw_range){.topology = topology, .count = drawn});
        skipped = drawn - cuts[topology].shared;
        hub = topology == TOPOLOGY_TRIANGLE_FAN;
    }
    draw_ranges(ctx);

    const vec4 *old = immediate->start;
    struct storage *old_storage = immediate->owns_storage ? immediate->storage : NULL;
    size_t old_width = immediate->width, kept = count - skipped;
    if (!take_storage(ctx, hub + kept, width)) {
        api_out_of_memory(ctx);
        leave_storage(immediate);
        return false;
    }

    if (hub)
        memmove(immediate->start, old + first * old_width, old_width * sizeof(vec4));
    if (kept) {
        memmove(immediate->start + hub * old_width, old + (first + skipped) * old_width,
                kept * old_width * sizeof(vec4));
    }
    storage_release(old_storage);
    immediate->open.first = 0;
    immediate->count = hub + kept;
    immediate->next = immediate->start + immediate->count * old_width;
    update_limit(ctx);
    return true;
}

bool immediate_make_room(struct context *ctx)
{
    if (!(ctx->gates & GATE_INSIDE_BEGIN))
        return false;
    fp_mode saved_mode = fp_mode_enter();
    bool moved = move_on(ctx, ctx->vertex.immediate.width);
    fp_mode_leave(saved_mode);
    return moved;
}

/* Spreads the vertices out from the last one down, and puts `value` at `place` in each. */
static void insert_column(struct immediate *immediate, unsigned place, vec4 value)
{
    size_t width = immediate->width;
    for (size_t i = immediate->count; i-- > 0;) {
        const vec4 *from = immediate->start + i * width;
        vec4 *to = immediate->start + i * (width + 1);
        for (size_t k = width; k-- > 0;)
            to[k + (k >= place)] = from[k];
        to[place] = value;
    }
    immediate->next += immediate->count;
}

void immediate_add_attribute(struct context *ctx, unsigned slot)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    if ((size_t)(immediate->end - immediate->next) < immediate->count) {
        fp_mode saved_mode = fp_mode_enter();
        if (ctx->gates & GATE_INSIDE_BEGIN)
            move_on(ctx, immediate->width + 1);
        else
            immediate_draw_finished(ctx);
        fp_mode_leave(saved_mode);
        if (!immediate->count)
            return;
    }

    unsigned place = immediate->width;
    for (; immediate->slots[place - 1] > slot; place--)
        immediate->slots[place] = immediate->slots[place - 1];
    immediate->slots[place] = slot;
    insert_column(immediate, place, ctx->vertex.current[slot]);
    immediate->format.attributes |= attribute_bit(slot);
    immediate->width++;
    update_limit(ctx);
}

void immediate_set(struct context *ctx, unsigned slot, vec4 value)
{
    if (slot == ATTRIBUTE_POSITION)
        emit_vertex(ctx, value);
    else if (slot >= ATTRIBUTE_MATERIAL)
        material_set_property(ctx, slot - ATTRIBUTE_MATERIAL, value);
    else
        set_attribute(ctx, slot, value);
}

void api_Generic(struct context *ctx, GLuint index, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    REQUIRE(index < MAX_GENERIC_ATTRIBUTES, GL_INVALID_VALUE, "index %u is not below GL_MAX_VERTEX_ATTRIBS",
            index);
    immediate_set(ctx, generic_attribute(index), (vec4){x, y, z, w});
}

void api_LongGeneric(struct context *ctx, GLuint index, GLdouble x, GLdouble y, GLdouble z, GLdouble w)
{
    REQUIRE_GENERIC(index);
    set_attribute(ctx, ATTRIBUTE_OVERFLOW + index, vec4_of_doubles(z, w));
    immediate_set(ctx, generic_attribute(index), vec4_of_doubles(x, y));
}

void api_Begin(struct context *ctx, GLenum mode)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    REQUIRE(!(ctx->gates & GATE_INSIDE_BEGIN), GL_INVALID_OPERATION, "the last glBegin has had no glEnd");
    REQUIRE_ENUM(is_draw_mode(ctx, mode), mode);
    REQUIRE_MEMORY(ARRAY_RESERVE(immediate->ranges, immediate->range_capacity, immediate->range_count + 1));

    enum topology topology = mode;
    if (immediate->count && topology_class(topology) != topology_class(immediate->open.topology))
        immediate_draw_finished(ctx);
    if (!immediate->count) {
        /* The draw's errors are due now. With vertices pending, the state has passed already. */
        if (!validate_state(ctx, fetch_draw_kind(ctx), topology_class(topology)) && ctx->error)
            return;
    }
    if (UNLIKELY(ctx->pipeline.optional_stages || topology == TOPOLOGY_PATCHES) &&
        !validate_topology(ctx, topology))
        return;
    if (!immediate->count) {
        REQUIRE_MEMORY(take_storage(ctx, 0, immediate->width));
        immediate->next = immediate->start;
    }

    immediate->open = (struct draw_range){.topology = topology, .first = immediate->count};
    ctx->gates = (ctx->gates | GATE_INSIDE_BEGIN) & ~GATE_VERTICES;
    update_limit(ctx);
}

static void apply_late_materials(struct context *ctx)
{
    fp_mode saved_mode = fp_mode_enter();
    immediate_draw_finished(ctx);
    FOR_EACH_BIT(property, ctx->vertex.immediate.late_materials)
        material_set_property(ctx, property, ctx->vertex.current[ATTRIBUTE_MATERIAL + property]);
    ctx->vertex.immediate.late_materials = 0;
    fp_mode_leave(saved_mode);
}

void api_End(struct context *ctx)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    REQUIRE(ctx->gates & GATE_INSIDE_BEGIN, GL_INVALID_OPERATION, "there is no glBegin to end");

    close_range(immediate, immediate->count - immediate->open.first);
    immediate->limit = NULL;
    ctx->gates &= ~GATE_INSIDE_BEGIN;
    if (immediate->count)
        ctx->gates |= GATE_VERTICES;
    else
        immediate_draw_finished(ctx); /* which only forgets the format */
    if (UNLIKELY(immediate->late_materials))
        apply_late_materials(ctx);
}

void api_Rectf(struct context *ctx, GLfloat x1, GLfloat y1, GLfloat x2, GLfloat y2)
{
    api_Begin(ctx, GL_QUADS);
    if (!(ctx->gates & GATE_INSIDE_BEGIN))
        return;
    const vec4 corners[] = {{x1, y1, 0, 1}, {x2, y1, 0, 1}, {x2, y2, 0, 1}, {x1, y2, 0, 1}};
    for (size_t i = 0; i < ARRAY_SIZE(corners); i++)
        emit_vertex(ctx, corners[i]);
    api_End(ctx);
}
