/* Points the pipeline at vertices, which come from a bundle or from the vertex arrays, and submits draws. */
#pragma once

#include "api/state/arrays.h"
#include "api/state/context.h"

static inline enum draw_kind fetch_draw_kind(const struct context *ctx)
{
    return ctx->vertex.render_mode == GL_RENDER ? DRAW_PRIMITIVES : DRAW_INTERCEPT;
}

/* Readies the pipeline for vertices in `storage`, which may be NULL to intercept. False to skip the draw. */
bool fetch_bind_bundle(struct context *ctx, enum draw_kind kind, enum primitive_class primitive_class,
                       struct bundle_format format, struct storage *storage, const vec4 *vertices);
void fetch_draw_bundle(struct context *ctx, struct bundle_format format, struct storage *storage,
                       const vec4 *vertices, const struct draw_call *call);

/*
 * Tells of the instances of the draw in progress, which have `vertices` each. True if the arrays must be
 * bound again. Whoever calls this calls fetch_end_instances() after the draw.
 */
bool fetch_set_instances(struct context *ctx, uint32_t base, uint32_t count, uint32_t vertices);

static inline void fetch_end_instances(struct context *ctx)
{
    fetch_set_instances(ctx, 0, 1, 0);
}

/* Readies the pipeline for the vertex arrays. False, with any error raised, to skip the draw. */
bool fetch_bind_arrays(struct context *ctx, enum topology topology);
/* The call's indices lie in `index_storage`, or in the client's memory if that is NULL. */
void fetch_draw_arrays(struct context *ctx, struct draw_call call, struct storage *index_storage,
                       uint32_t draw_id);
