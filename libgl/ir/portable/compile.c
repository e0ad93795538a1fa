/*
 * Turns scheduled code into steps: slots for values, and jumps for regions. Every value lives in memory and
 * nothing is fused. That is slower than it could be, but leaves little between this executor and
 * ir/semantics.h, so that it can be the oracle for the others. It relies on linked markers.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/portable/step.h"

static uint32_t steps_for(const struct ir_instruction *instruction)
{
    switch (instruction->opcode) {
    case OP_nop:
    case OP_variable:
    case OP_end_if:
    case OP_loop:
        return 0;
    case OP_lanes:
        return 1 + STEPS_FOR_LANES;
    default:
        return 1;
    }
}

static struct portable_step translate(const struct ir_instruction *instruction, ir_value v,
                                      const uint32_t *slots)
{
    const ir_value *args = instruction->args;
    return (struct portable_step){
        .opcode = instruction->opcode,
        .scale = instruction->scale,
        .operation = instruction->operation,
        .shared = instruction->shared,
        .result = slots[v] * IR_VECTOR_BYTES,
        .a = slots[args[0]] * IR_VECTOR_BYTES,
        .b = slots[args[1]] * IR_VECTOR_BYTES,
        .c = slots[args[2]] * IR_VECTOR_BYTES,
        .d = slots[args[3]] * IR_VECTOR_BYTES,
        .immediate = instruction->immediate,
        .source = instruction->source,
    };
}

/* `starts` holds the first step of each instruction. */
static void write_steps(struct portable_step *steps, const struct ir_program *program,
                        const struct ir_code *code, const uint32_t *slots, const uint32_t *starts)
{
    ir_value end_blocks = ir_end_of_blocks(code);
    ASSERT(code->at[end_blocks].opcode == OP_end_blocks);
    for (ir_value v = 1; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        if (!steps_for(instruction))
            continue;
        struct portable_step *step = &steps[starts[v]];
        *step = translate(instruction, v, slots);
        if (instruction->opcode == OP_return || instruction->opcode == OP_barrier)
            step->immediate = starts[end_blocks];
        else if (instruction->opcode == OP_end_function)
            step->a = slots[instruction->immediate] * IR_VECTOR_BYTES;
        else if (opcode_is_control(instruction->opcode))
            step->immediate = starts[ir_jump_destination(code, v) + 1];
        else if (instruction->opcode == OP_lanes)
            memcpy(step + 1, &program->lanes[instruction->immediate], IR_VECTOR_BYTES);
    }
}

static bool make_steps(struct kernel *kernel, const struct ir_program *program, const struct ir_code *code,
                       const uint32_t *last_uses, uint32_t *slots, uint32_t *starts)
{
    uint32_t step_count = 0;
    for (ir_value v = 1; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        slots[v] = instruction->opcode == OP_array ? instruction->immediate : !ir_has(instruction, IR_EFFECT);
        starts[v] = step_count;
        step_count += steps_for(instruction);
    }
    uint32_t slot_count = ir_assign_slots(code, last_uses, slots);
    kernel->steps = slot_count && step_count ? malloc(step_count * sizeof(*kernel->steps)) : NULL;
    if (!kernel->steps)
        return false;
    write_steps(kernel->steps, program, code, slots, starts);
    kernel->public.footprint += step_count * sizeof(*kernel->steps);
    kernel->public.scratch_size = (size_t)slot_count * IR_VECTOR_BYTES;
    /* A system that forbids generated code still has its vector instructions. */
    enum executor target = executor_best();
    kernel->public.run = SIMD_SELECT_FOR(target, portable_run);
    return true;
}

bool portable_compile(struct kernel *kernel, const struct ir_program *program, const struct ir_code *code)
{
    uint32_t *last_uses = ir_find_last_uses(code);
    uint32_t *slots = calloc(code->count, sizeof(*slots));
    uint32_t *starts = calloc(code->count + 1, sizeof(*starts));
    bool made = last_uses && slots && starts && make_steps(kernel, program, code, last_uses, slots, starts);
    free(last_uses);
    free(slots);
    free(starts);
    return made;
}
