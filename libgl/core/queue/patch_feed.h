/*
 * One patch can make 8,192 triangles, so a scene that was charged for the worst case would hold only a few.
 * The draw call therefore runs the vertex and control kernels ahead, on all threads and for a bounded number
 * of patches at a time. It then knows exactly what they make, and records that like the primitives of any
 * draw.
 */
#pragma once

#include "core/queue/scene.h"
#include "core/tessellation/control.h"

/* Zeroed, it is at the start of a call. */
struct patch_feed {
    struct patch_cursor cursor; /* the first patch that the kernels have not seen */
    const uint32_t *next, *end; /* records in the studio's buffer that still have primitives to take */
    uint32_t taken;             /* the primitives that have been taken from the first of those */
};

static inline bool patch_feed_is_empty(const struct patch_feed *feed)
{
    return feed->next == feed->end;
}

static inline bool patch_feed_has_ended(const struct patch_feed *feed, const struct draw_call *call)
{
    return patch_feed_is_empty(feed) && feed->cursor.instance == call->instance_count;
}

/* For an empty feed. It stays so if all the next patches are discarded. False when memory runs out. */
bool patch_feed_fill(struct patch_feed *feed, struct scene *scene, const struct draw *draw,
                     const struct draw_call *call);
/* At most `room` primitives. The span's records last until the next fill. */
struct patch_span patch_feed_take(struct patch_feed *feed, const struct draw *draw, uint32_t room);
