/* Primitives that a display list keeps assembled, and replays as one draw. */
#pragma once

#include "api/state/context.h"

struct batch_contents {
    struct batch_format format;
    struct storage *vertices; /* from batch_storage() */
    uint32_t vertex_count;
    const struct draw_range *ranges; /* of one class */
    size_t range_count;

    uint64_t assigned;  /* the attributes whose current values the primitives leave changed */
    const vec4 *values; /* those values, by enum attribute */
    bool from_begin;    /* else from commands that are refused as a whole inside glBegin */
};

/* NULL, with the error raised, when memory runs out. */
struct storage *batch_storage(struct context *ctx, uint64_t attributes, uint64_t vertex_count);
/* Appends a batch to the open list. It takes over the reference to the vertices, also if it fails. */
void batch_record(struct context *ctx, const struct batch_contents *contents);
/* Appends a batch with the elements that a draw from the vertex arrays would read. */
void batch_record_arrays(struct context *ctx, const struct draw_call *call);
