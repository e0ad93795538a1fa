#include "core/bound_kernel.h"

#include "base/log.h"

static void note_runaway(struct bound_kernel *bound, int32_t lower_budget)
{
    int32_t budget = atomic_load(&bound->loop_budget);
    while (lower_budget < budget && !atomic_compare_exchange_weak(&bound->loop_budget, &budget, lower_budget))
        continue;
    atomic_store(bound->ran_away, true);
    LOG_ONCE(RUNAWAY_MESSAGE);
}

void bound_kernel_run(struct bound_kernel *bound, struct ir_call *call)
{
    call->uniforms = bound->uniforms;
    call->loop_budget = atomic_load_explicit(&bound->loop_budget, memory_order_relaxed);
    bound->kernel->run(bound->kernel, call);
    if (UNLIKELY(call->ran_away))
        note_runaway(bound, call->loop_budget);
}
