/* Primitives that a display list keeps assembled, and replays as one draw. */
#pragma once

#include "api/state/context.h"

struct bundle_contents {
    struct bundle_format format;
    struct storage *vertices; /* from bundle_storage() */
    uint32_t vertex_count;
    const struct draw_range *ranges; /* of one class */
    size_t range_count;

    uint64_t assigned;  /* the attributes whose current values the primitives leave changed */
    const vec4 *values; /* those values, by enum attribute */
    bool from_begin;    /* else from commands that are refused as a whole inside glBegin */
};

/* NULL, with the error raised, when memory runs out. */
struct storage *bundle_storage(struct context *ctx, uint64_t attributes, uint64_t vertex_count);
/* Appends a bundle to the open list. It takes over the reference to the vertices, also if it fails. */
void bundle_record(struct context *ctx, const struct bundle_contents *contents);
/* Appends a bundle with the elements that a draw from the vertex arrays would read. */
void bundle_record_arrays(struct context *ctx, const struct draw_call *call);
