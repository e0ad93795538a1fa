/* The way from an exported function to a command: the current context, and the gates of api/base/dirty.h. */
#pragma once

#include "api/state/context.h"
#include "base/fpmode.h"

/* One load away. The C library keeps a reserve of such storage for libraries that come by dlopen. */
extern THREAD_LOCAL struct context *current_context __attribute__((visibility("hidden")));

/* NULL when no context is current. */
static ALWAYS_INLINE struct context *call_begin(const char *command)
{
    struct context *ctx = current_context;
    if (LIKELY(ctx))
        ctx->command = command;
    return ctx;
}

static ALWAYS_INLINE bool call_is_clear(const struct context *ctx, unsigned gates)
{
    return LIKELY(!(ctx->gates & gates));
}

bool call_pass_gates(struct context *ctx, unsigned gates);

/* Raises the error of a call that is out of place, or else flushes what must come before it. */
static ALWAYS_INLINE bool call_admit(struct context *ctx, unsigned gates)
{
    return call_is_clear(ctx, gates) || call_pass_gates(ctx, gates);
}

/* The steps of a command that display lists can hold, once it has met a gate. */
unsigned call_gates_for_target(unsigned gates, GLenum target);

static inline bool call_compiles(const struct context *ctx, unsigned gates)
{
    return ctx->gates & gates & GATE_COMPILING;
}

bool call_executes(struct context *ctx, unsigned gates);
void call_finish(struct context *ctx, fp_mode saved_mode);
