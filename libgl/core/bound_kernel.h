/*
 * A kernel with the uniforms of some draws, and the guard against its endless loops. The draws share one loop
 * budget, which halves whenever a block overdraws it. A loop that is endless at every pixel therefore costs
 * little more than one that is endless at a single pixel.
 */
#pragma once

#include <stdatomic.h>

#include "ir/kernel.h"

struct bound_kernel {
    const struct ir_kernel *kernel;
    const void *uniforms;
    _Atomic int32_t loop_budget;
    atomic_bool *ran_away; /* This is set when a loop has been cut off. */
};

#define RUNAWAY_MESSAGE \
    "a shader ran into the loop limit and was cut short; if its loops do end, raise TESSERA_LOOP_LIMIT"

/* Fills in the call's uniforms and loop budget, and runs it. Any number of threads may do so at once. */
void bound_kernel_run(struct bound_kernel *bound, struct ir_call *call);
