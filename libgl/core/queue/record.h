/* Adding work to a scene. Each call copies what it is given, and returns false when memory runs out. */
#pragma once

#include "core/queue/patch_feed.h"

/* How far the recording of a draw call has come. It is complete when `instance` reaches the call's count. */
struct cursor {
    uint32_t instance, primitive;
    size_t range;
    uint64_t taken;            /* primitives so far, in all instances */
    struct patch_feed patches; /* With tessellation, this stands for `range` and `primitive`. */
    /* With a tally: a spool for each segment, in order. The caller takes them away. */
    struct spool *first_spool, *last_spool;
};

/* Records as much of the call as the scene has room for. The draw already lies in the scene. */
bool record_draw(struct scene *scene, struct draw *draw, const struct draw_call *call, struct cursor *cursor);
bool record_pixels(struct scene *scene, const struct raster_setup *setup, const struct shading *shading,
                   const struct varying_set *varyings, const struct pixel_rect *pixels);
/* Clears each layer of each image. */
bool record_clear(struct scene *scene, struct rect box, const struct clear *clear);

/* A bit for each attachment. A clear writes those of which it sets any bit, and uses those where it keeps
 * any. */
struct attachment_usage {
    unsigned used, written;
};

struct attachment_usage clear_usage(const struct clear *clear, const struct render_target *target);
