/* Conditional rendering (OpenGL 4.6, section 10.9). */
#include "api/state/context.h"

/* Every mode waits for the result, so that the picture does not depend on how far the threads have come. */
void api_BeginConditionalRender(struct context *ctx, GLuint id, GLenum mode)
{
    const bool inverted =
        enum_listed(mode, ENUM_LIST(GL_QUERY_WAIT_INVERTED, GL_QUERY_NO_WAIT_INVERTED,
                                    GL_QUERY_BY_REGION_WAIT_INVERTED, GL_QUERY_BY_REGION_NO_WAIT_INVERTED));
    const struct query *query = names_find(&ctx->names.queries, id);
    REQUIRE(!ctx->state.condition.active, GL_INVALID_OPERATION, "rendering is conditional already");
    REQUIRE(query, GL_INVALID_VALUE, "id %u names no query", id);
    REQUIRE_ENUM(inverted ||
                     enum_listed(mode, ENUM_LIST(GL_QUERY_WAIT, GL_QUERY_NO_WAIT, GL_QUERY_BY_REGION_WAIT,
                                                 GL_QUERY_BY_REGION_NO_WAIT)),
                 mode);
    REQUIRE(query->target->kind == QUERY_SAMPLES || query->target->boolean, GL_INVALID_OPERATION,
            "query %u is of neither samples nor an overflow", id);
    REQUIRE(!query->active, GL_INVALID_OPERATION, "query %u is active", id);

    device_sync(ctx->device, &query->counter->resource, ACCESS_READ);
    ctx->state.condition.active = true;
    ctx->state.condition.fails = (query->counter->value != 0) == inverted;
}

void api_EndConditionalRender(struct context *ctx)
{
    REQUIRE(ctx->state.condition.active, GL_INVALID_OPERATION, "rendering is not conditional");
    ctx->state.condition.active = ctx->state.condition.fails = false;
}
