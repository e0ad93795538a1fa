/* Primitive restart with a fixed index (OpenGL ES 3.0, section 2.9.1). */
#pragma once

#include "api/state/context.h"

/*
 * Replaces the one range of an indexed call, which starts at 0, by the runs between its restart indices. They
 * last until the next call, and there may be none. False, with the error raised, when memory runs out.
 */
bool restart_split(struct context *ctx, struct draw_call *call);
