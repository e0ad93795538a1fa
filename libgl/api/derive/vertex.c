/* The part of the pipeline that follows from the arrays and the queries, apart from what each draw binds in
 * fetch.c. */
#include "api/derive/validate.h"
#include "api/state/arrays.h"

/* Each draw binds its own source of vertices (fetch.c). Only another context's changes arrive here. */
bool vertex_derive(struct context *ctx)
{
    if (ctx->dirty & DIRTY_ARRAYS)
        arrays_changed(&ctx->vertex);

    const struct transform_feedback *feedback = ctx->vertex.transform_feedback;
    REQUIRE_OR(false,
               ctx->draw_kind != DRAW_PRIMITIVES || !transform_feedback_records(feedback) ||
                   drawn_class(ctx) == topology_class(feedback->mode),
               GL_INVALID_OPERATION, "transform feedback is recording another kind of primitive");
    return true;
}

/* Both banks are kept as kernels read them. */
void vertex_fill_banks(struct context *ctx, UNUSED uint32_t banks)
{
    ctx->pipeline.banks[BANK_ARRAYS] = ctx->vertex.fetch.uniforms;
    ctx->pipeline.banks[BANK_CURRENT] = ctx->vertex.current;
}

void validate_counter(struct context *ctx)
{
    const struct query *query = ctx->vertex.queries[QUERY_SAMPLES];
    ctx->pipeline.counter = query ? query->counter : NULL;
    ctx->pipeline.fragment_key.count_samples = query != NULL;
    ctx->pipeline.changed |= CHANGED_COUNTER | CHANGED_FRAGMENT_KEY;
}
