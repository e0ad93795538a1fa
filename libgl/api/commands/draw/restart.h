/* Primitive restart (OpenGL 4.6, section 10.3.6). */
#pragma once

#include "api/state/context.h"

static inline bool restart_applies(const struct restart_state *state)
{
    return state->enabled || state->fixed;
}

/*
 * Replaces the one range of an indexed call, which starts at 0, by the runs between its restart indices. They
 * last until the next call, and there may be none. False, with the error raised, when memory runs out.
 */
bool restart_split(struct context *ctx, struct draw_call *call);
