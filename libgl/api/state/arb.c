#include <stdlib.h>

#include "api/state/context.h"

bool arb_init(struct context *ctx)
{
    ctx->arb.error_position = -1;
    return true;
}

void arb_destroy(struct context *ctx)
{
    for (unsigned stage = 0; stage < ARB_STAGE_COUNT; stage++) {
        struct arb_stage_state *state = &ctx->arb.stages[stage];
        OBJECT_ASSIGN(state->running, NULL);
        OBJECT_ASSIGN(state->bound, NULL);
        OBJECT_ASSIGN(state->fallback, NULL);
        free(state->env);
    }
}

struct arb_code *arb_acquire_code(struct context *ctx, const struct arb_object *object)
{
    pthread_mutex_lock(&ctx->shared->arb_programs.lock);
    struct arb_code *code = object->code;
    object_retain((struct object *)code);
    pthread_mutex_unlock(&ctx->shared->arb_programs.lock);
    return code;
}
