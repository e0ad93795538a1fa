/* The way from an exported function to a command: the current context, and the gates of api/base/dirty.h. */
#pragma once

#include "api/state/context.h"
#include "base/fpmode.h"

/*
 * One load away. The C library keeps a reserve of such storage for libraries that come by dlopen. It is never
 * NULL: a thread without a context has one that lacks every command, so a stub makes one test for both.
 */
extern THREAD_LOCAL struct context *current_context __attribute__((visibility("hidden")));

/* These two use NULL for no context. */
struct context *call_current(void);
void call_set_current(struct context *ctx);

/* Raises the error of a command that the context lacks. */
__attribute__((cold)) void call_refuse(const char *name);
/* The same for an enum. */
__attribute__((cold)) void call_refuse_enum(struct context *ctx, const char *parameter, GLenum value);

static ALWAYS_INLINE bool call_begin(struct context *ctx, enum command command, const char *name)
{
    if (UNLIKELY(!ctx->vocabulary.commands[command])) {
        call_refuse(name);
        return false;
    }
    ctx->command = name;
    return true;
}

static ALWAYS_INLINE bool call_knows_enum(struct context *ctx, const char *parameter, GLenum value)
{
    if (LIKELY(enum_exists(ctx, value)))
        return true;
    call_refuse_enum(ctx, parameter, value);
    return false;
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
