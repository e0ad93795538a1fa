#include "core/queue/record.h"

#include "core/geometry/stream_out.h"

/* Moves the cursor over about `room` primitives of its instance, and lists them. Returns their number. */
static size_t take_pieces(struct piece *pieces, size_t *piece_count, const struct draw_call *call,
                          struct cursor *cursor, size_t room, bool splittable)
{
    size_t taken = 0;
    while (taken < room && cursor->range < call->range_count) {
        const struct draw_range *range = &call->ranges[cursor->range];
        uint32_t left = range_primitive_count(range) - cursor->primitive;
        uint32_t count = splittable ? MIN(left, room - taken) : left;
        if (count)
            pieces[(*piece_count)++] = (struct piece){*range, cursor->primitive, count};
        taken += count;
        cursor->primitive = count < left ? cursor->primitive + count : 0;
        cursor->range += count == left;
    }
    cursor->taken += taken;
    if (cursor->range == call->range_count) {
        cursor->instance++;
        cursor->range = 0;
    }
    return taken;
}

/* After a whole instance of `each` primitives, moves the cursor over as many more as `room` holds. */
static uint32_t take_repeats(const struct draw *draw, const struct draw_call *call, struct cursor *cursor,
                             size_t each, size_t room)
{
    if (!each || draw->amplifier || draw->far_arrays || call->tally)
        return 0;
    uint32_t repeats = MIN(call->instance_count - cursor->instance, room / each);
    cursor->instance += repeats;
    cursor->taken += repeats * each;
    return repeats;
}

/*
 * The stipple pattern runs on from one line of a range to the next, so one thread must see them all. A
 * geometry shader's strips end with their invocation.
 */
static bool can_split_ranges(const struct draw *draw)
{
    const struct raster_state *state = &draw->setup->state;
    bool outlines = state->fill[FACE_FRONT] == FILL_LINE || state->fill[FACE_BACK] == FILL_LINE;
    return !state->line_stipple_factor || draw->amplifier ||
           !(draw->class == CLASS_LINE || (draw->class == CLASS_POLYGON && outlines));
}

/* False when memory runs out. */
static bool copy_lists(struct scene *scene, struct draw *draw)
{
    const struct stream_output *stream = draw->stream;
    const struct far_array_list *far_arrays = draw->far_arrays;
    if (stream)
        draw->stream = arena_copy(&scene->arena, stream, sizeof(*stream));
    if (far_arrays)
        draw->far_arrays = arena_copy(&scene->arena, far_arrays, sizeof(*far_arrays));
    return (!stream || draw->stream) && (!far_arrays || draw->far_arrays);
}

static bool add_spool(struct segment *segment, size_t primitive_count, struct cursor *cursor)
{
    const struct draw *draw = segment->draw;
    segment->spool = spool_create(
        draw, primitive_count * (draw->amplifier ? geometry_most_vertices(draw->amplifier->info->shape) : 1));
    if (!segment->spool)
        return false;
    *(cursor->last_spool ? &cursor->last_spool->next : &cursor->first_spool) = segment->spool;
    cursor->last_spool = segment->spool;
    return true;
}

/* It ends when the feed is empty, so that the evaluation of these patches overlaps the next fill. */
static __attribute__((noinline)) bool record_patches(struct scene *scene, const struct draw *draw,
                                                     const struct draw_call *call, struct cursor *cursor)
{
    /* A patch that is cut has the vertices along the cut evaluated twice, so these batches are longer. */
    enum { ASSEMBLIES_IN_BATCH = 4 };
    struct patch_feed *feed = &cursor->patches;
    if (patch_feed_is_empty(feed) && !patch_feed_fill(feed, scene, draw, call))
        return false;
    while (!patch_feed_is_empty(feed)) {
        struct segment *segment = ARENA_NEW(&scene->arena, struct segment);
        struct patch_span *span = ARENA_NEW(&scene->arena, struct patch_span);
        if (!segment || !span)
            return false;
        *span = patch_feed_take(feed, draw,
                                scene_room(scene, draw) * (draw->amplifier ? 1 : ASSEMBLIES_IN_BATCH));
        span->records = arena_copy(&scene->arena, span->records, span->word_count * sizeof(uint32_t));
        *segment = (struct segment){.draw = draw, .span = span};
        if (!span->records || (call->tally && !add_spool(segment, span->count, cursor)))
            return false;
        scene_add(scene, segment, span->count);
        if (scene_is_full(scene))
            break;
    }
    if (patch_feed_has_ended(feed, call))
        cursor->instance = call->instance_count;
    return true;
}

static __attribute__((noinline)) bool record_pieces(struct scene *scene, const struct draw *draw,
                                                    const struct draw_call *call, struct cursor *cursor)
{
    do {
        struct piece pieces[ASSEMBLY_PRIMITIVES];
        struct segment head = {.draw = draw, .instance = cursor->instance, .earlier = cursor->taken};
        bool begins_instance = !cursor->range && !cursor->primitive;
        size_t room = scene_room(scene, draw);
        size_t taken = take_pieces(pieces, &head.piece_count, call, cursor, room, can_split_ranges(draw));
        if (UNLIKELY(draw->instance_in_lanes) && begins_instance && taken < room) {
            head.repeats = take_repeats(draw, call, cursor, taken, room - taken);
            taken += taken * head.repeats;
        }
        size_t size = head.piece_count * sizeof(*pieces);
        struct segment *segment =
            arena_alloc_aligned(&scene->arena, sizeof(head) + size, _Alignof(struct segment));
        if (!segment || (call->tally && !add_spool(&head, taken, cursor)))
            return false;
        *segment = head;
        memcpy(segment->pieces, pieces, size);
        scene_add(scene, segment, taken);
        /* What neither fits the stream, nor makes fragments, nor stores has no effect. */
        if (!draw->shading && !call->tally && !draw->stores && cursor->taken >= draw->stream->primitives[0])
            cursor->instance = call->instance_count;
    } while (cursor->instance < call->instance_count && !scene_is_full(scene));
    return true;
}

static bool record_whole_range(struct scene *scene, const struct draw *draw, const struct draw_range *range,
                               uint32_t count)
{
    struct segment *segment =
        arena_alloc_aligned(&scene->arena, sizeof(*segment) + sizeof(struct piece), _Alignof(struct segment));
    if (!segment)
        return false;
    *segment = (struct segment){.draw = draw, .piece_count = 1};
    segment->pieces[0] = (struct piece){*range, 0, count};
    scene_add(scene, segment, count);
    return true;
}

bool record_draw(struct scene *scene, struct draw *draw, const struct draw_call *call, struct cursor *cursor)
{
    if (UNLIKELY(draw->stream || draw->far_arrays) && !copy_lists(scene, draw))
        return false;
    if (UNLIKELY(draw->tessellation))
        return record_patches(scene, draw, call, cursor);

    /* The cost of a call matters when it is small, and then it is usually one piece. */
    bool is_single =
        call->range_count == 1 && call->instance_count == 1 && !call->tally && !cursor->primitive;
    uint32_t count = is_single ? range_primitive_count(call->ranges) : 0;
    if (!count || count > scene_room(scene, draw))
        return record_pieces(scene, draw, call, cursor);
    cursor->instance = 1;
    return record_whole_range(scene, draw, call->ranges, count);
}

static bool record_rectangle(struct scene *scene, const struct rectangle *rectangle)
{
    struct segment *segment = ARENA_NEW(&scene->arena, struct segment);
    rectangle = arena_copy(&scene->arena, rectangle, sizeof(*rectangle));
    if (!segment || !rectangle)
        return false;
    segment->rectangle = rectangle;
    scene_add(scene, segment, 1);
    return true;
}

/* The varyings that the fragment kernel reads, laid out as a vertex. */
static const float *make_vertex(struct scene *scene, const struct varying_set *used, const float *varyings)
{
    float *vertex = arena_alloc(&scene->arena, varying_index(used, VARYING_COUNT) * sizeof(float));
    size_t index = 0;
    for (unsigned word = 0; vertex && word < ARRAY_SIZE(used->words); word++) {
        FOR_EACH_BIT(bit, used->words[word])
            vertex[index++] = varyings[word * 64 + bit];
    }
    return vertex;
}

bool record_pixels(struct scene *scene, const struct raster_setup *setup, const struct shading *shading,
                   const struct varying_set *varyings, const struct pixel_rect *pixels)
{
    struct rectangle rectangle = {
        .box = rect_intersect(pixels->rect, setup->bounds), .shading = shading, .setup = setup};
    if (rect_empty(rectangle.box))
        return true;
    rectangle.pixels = arena_copy(&scene->arena, pixels, sizeof(*pixels));
    rectangle.vertex = make_vertex(scene, varyings, pixels->varyings);
    return rectangle.pixels && rectangle.vertex && record_rectangle(scene, &rectangle);
}

struct attachment_usage clear_usage(const struct clear *clear, const struct render_target *target)
{
    struct attachment_usage usage = {0};
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct image *image = &target->images[i];
        unsigned bytes = image->storage ? format_table[image->format].bytes : 0;
        uint32_t all = bytes < 4 ? BIT(8 * bytes) - 1 : ~0u;
        for (unsigned word = 0; word * 4 < bytes; word++) {
            uint32_t mask = clear->masks[i][word] & all;
            usage.written |= mask ? BIT(i) : 0;
            usage.used |= mask != all ? BIT(i) : 0;
        }
    }
    return usage;
}

static bool record_layer_clear(struct scene *scene, struct rect box, const struct clear *clear,
                               const struct render_target *target, unsigned layer)
{
    struct shading *shading = ARENA_NEW(&scene->arena, struct shading);
    if (!shading)
        return false;
    struct attachment_usage usage = clear_usage(clear, target);
    *shading = (struct shading){.clear = clear, .used = usage.used, .written = usage.written};
    return record_rectangle(scene, &(struct rectangle){.box = box, .shading = shading, .layer = layer});
}

bool record_clear(struct scene *scene, struct rect box, const struct clear *clear)
{
    if (rect_empty(box))
        return true;
    clear = arena_copy(&scene->arena, clear, sizeof(*clear));
    bool recorded = clear && record_layer_clear(scene, box, clear, &scene->target, 0);
    for (unsigned layer = 1; recorded && layer < scene->layer_count; layer++) {
        const struct render_target target = render_target_layer(&scene->target, layer);
        recorded = record_layer_clear(scene, box, clear, &target, layer);
    }
    return recorded;
}
