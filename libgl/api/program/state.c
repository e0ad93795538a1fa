#include "api/context.h"

bool program_init(struct context *ctx)
{
    ctx->program = (struct program_state){0};
    return true;
}

void program_destroy(struct context *ctx)
{
    ctx->program.current = NULL;
}

void program_derive(UNUSED struct context *ctx)
{
}
