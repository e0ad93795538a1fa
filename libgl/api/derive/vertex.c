/* The part of the pipeline that follows from the arrays and the queries, apart from what each draw binds in
 * fetch.c. */
#include "api/derive/validate.h"
#include "api/state/arrays.h"

/* Each draw binds its own source of vertices (fetch.c). Only another context's changes arrive here. */
bool vertex_derive(struct context *ctx)
{
    if (ctx->dirty & DIRTY_ARRAYS)
        arrays_changed(&ctx->vertex);

    const struct patch_state *patch = &ctx->vertex.patch;
    unsigned tessellation = draw_optional_stages(&ctx->pipeline, ctx->draw_kind) & TESSELLATION_STAGES;
    if (UNLIKELY(tessellation)) {
        REQUIRE_OR(false,
                   tessellation == TESSELLATION_STAGES ||
                       (tessellation == BIT(STAGE_TESS_EVALUATION) && ctx->offer.api == API_DESKTOP),
                   GL_INVALID_OPERATION, "one tessellation shader lacks the other");
        ctx->pipeline.patch_vertices = patch->vertices;
        ctx->pipeline.default_levels = patch->levels;
    }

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

static struct counter *active_counter(const struct context *ctx, enum query_kind kind)
{
    return ctx->vertex.queries[kind] ? ctx->vertex.queries[kind]->counter : NULL;
}

void validate_counter(struct context *ctx)
{
    ctx->pipeline.counter = active_counter(ctx, QUERY_SAMPLES);
    ctx->pipeline.fragment_runs = active_counter(ctx, QUERY_FRAGMENT_RUNS);
    ctx->pipeline.compute_runs = active_counter(ctx, QUERY_COMPUTE_RUNS);
    ctx->pipeline.fragment_key.count_samples = ctx->pipeline.counter != NULL;
    ctx->pipeline.changed |= CHANGED_COUNTER | CHANGED_FRAGMENT_KEY;
}
