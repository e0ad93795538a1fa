/* Every pass in its order, from what the builder leaves to what an executor runs. */
#include <stdlib.h>
#include <unistd.h>

#include "base/assert.h"
#include "base/log.h"
#include "ir/executor.h"
#include "ir/native/native.h"

/* NULL if the executor is the portable one, or belongs to another kind of processor. */
static const struct target *pick_target(enum executor executor)
{
    static const struct target *const targets[EXECUTOR_COUNT] = {
        [EXECUTOR_PORTABLE] = NULL,
#if defined(__x86_64__)
        [EXECUTOR_AVX2] = &target_avx2,
        [EXECUTOR_AVX512] = &target_avx512,
#endif
    };
    return targets[executor];
}

static bool is_valid(const struct ir_code *code, enum ir_stage stage, const char *pass)
{
    struct ir_fault fault = {0};
    if (!ASSERTIONS_ENABLED || ir_validate(code, stage, &fault))
        return true;
    if (fault.problem)
        log_line("internal error: after %s, instruction %u (%s) %s", pass, fault.value,
                 ir_opcodes[code->at[fault.value].opcode].name, fault.problem);
    ASSERT(!fault.problem);
    return false;
}

/* Runs a pass, and checks that it has left `code` as that stage requires. */
#define PASS(call, code, stage) ((call) && is_valid(code, stage, #call))

bool ir_optimize(struct ir_program *program)
{
    struct ir_code *code = &program->code;
    return is_valid(code, IR_BUILT, "building") && PASS(ir_settle_nans(code), code, IR_BUILT) &&
           PASS(ir_remove_dead_code(code), code, IR_BUILT) &&
           PASS(ir_lay_out_uniforms(program), code, IR_BUILT);
}

static bool generate_code(struct kernel *kernel, const struct ir_program *program, struct ir_code *code,
                          const struct target *target, const char *name)
{
    struct allocation allocation = {0};
    struct machine_code generated = {0};
    if ((target->whole_blocks || PASS(native_find_guarding_masks(code), code, IR_SCHEDULED)) &&
        PASS(native_join_accesses(code), code, IR_SELECTED) &&
        PASS(target->fuse(target, code), code, IR_SELECTED) &&
        PASS(native_read_variables_in_place(code), code, IR_SELECTED) &&
        PASS(native_merge_gathers(code), code, IR_SELECTED) && native_allocate(target, code, &allocation) &&
        target->emit(target, program, code, &allocation, &generated)) {
        kernel->machine_code = native_install(&generated, name);
        kernel->machine_code_size = generated.size;
        kernel->public.run = kernel->machine_code;
        kernel->public.scratch_size = generated.scratch_size;
        kernel->public.footprint += kernel->machine_code ? align_up(generated.size, getpagesize()) : 0;
    }
    allocation_free(&allocation);
    free(generated.bytes);
    return kernel->machine_code;
}

bool ir_compile(struct kernel *kernel, const struct ir_program *program, enum executor executor,
                const char *name)
{
    const struct target *target = pick_target(executor);
    struct ir_code code;
    bool compiled =
        PASS(ir_schedule(&program->code, !target || target->whole_blocks, &code), &code, IR_SCHEDULED);
    if (compiled && settings_get()->debug & DEBUG_IR)
        ir_print(program, &code, name);
    if (compiled)
        compiled = target ? generate_code(kernel, program, &code, target, name)
                          : portable_compile(kernel, program, &code);
    free(code.at);
    return compiled;
}
