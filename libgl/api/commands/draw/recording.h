/* Compiles runs of glBegin, glEnd and attribute calls into a display list. */
#pragma once

#include "api/state/context.h"

/* Compiles what immediate_set() executes. */
void recording_set(struct context *ctx, unsigned slot, vec4 value);
