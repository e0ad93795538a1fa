/* The two x86 targets. AVX-512 holds a block in a register, and AVX2 runs it as two halves. */
#include <stdlib.h>

#include "ir/x86/access.h"

static bool is_arithmetic(enum ir_opcode opcode)
{
    return opcode_is_pure(opcode) || opcode == OP_logic || opcode == OP_mand_not;
}

static void demand(const struct target *target, const struct ir_code *code, ir_value v,
                   struct demands *demands)
{
    const struct ir_instruction *instruction = &code->at[v];
    if (is_arithmetic(instruction->opcode))
        demand_arithmetic(target == &target_avx512, instruction, demands);
    else if (opcode_is_control(instruction->opcode))
        demand_control(instruction, demands);
    else
        demand_memory(target == &target_avx512, code, v, demands);
}

static void emit_instructions(struct emitter *e, const struct allocation *allocation)
{
    size_t moved = 0;
    for (e->now = 1; e->now < e->code.count; e->now++) {
        while (moved < allocation->move_count && allocation->moves[moved].before == e->now)
            emit_move(e, allocation->moves[moved++]);
        e->instruction = &e->code.at[e->now];
        e->assigned = &allocation->assignments[e->now];
        if (is_arithmetic(e->instruction->opcode))
            emit_arithmetic(e);
        else if (opcode_is_control(e->instruction->opcode))
            emit_control(e);
        else if (needs_machine_code(e->target, e->instruction))
            emit_memory(e);
    }
    ASSERT(moved == allocation->move_count);
}

static void emit_detours(struct emitter *e, const struct allocation *allocation)
{
    for (e->now = 1; e->now < e->code.count; e->now++) {
        e->instruction = &e->code.at[e->now];
        e->assigned = &allocation->assignments[e->now];
        emit_detour(e);
    }
}

static bool emit(const struct target *target, const struct ir_program *program, const struct ir_code *code,
                 const struct allocation *allocation, struct machine_code *out)
{
    struct emitter e = {
        .as.evex = target == &target_avx512,
        .target = target,
        .program = program,
        .code = *code,
        .slots = allocation->slots,
        .avx512 = target == &target_avx512,
        .access_area = slot_offset(allocation->slot_count),
        .labels = calloc(2 * (size_t)code->count, sizeof(*e.labels)),
    };
    if (!e.labels)
        return false;
    e.rejoins = e.labels + code->count;
    bool accesses = false;
    for (ir_value v = 1; v < code->count; v++) {
        accesses |= ir_has(&code->at[v], IR_ACCESSES);
        e.spends |= code->at[v].opcode == OP_spend;
        e.has_barriers |= code->at[v].opcode == OP_barrier;
    }
    e.scratch_size = e.access_area + (accesses ? sizeof(struct access_area) : 0);

    emit_prologue(&e);
    emit_instructions(&e, allocation);
    emit_epilogue(&e);
    if (accesses)
        emit_detours(&e, allocation);
    out->instruction_size = e.as.size;

    x86_align(&e.as, IR_VECTOR_BYTES);
    x86_place(&e.as, &e.pool_start);
    x86_data(&e.as, e.pool.words, e.pool.count * sizeof(*e.pool.words));
    out->bytes = e.as.bytes;
    out->size = e.as.size;
    out->scratch_size = e.scratch_size * (e.has_barriers ? IR_LANES / lanes_of_register(e.avx512) : 1);
    free(e.labels);
    constant_pool_free(&e.pool);
    return !e.as.failed && !e.pool.failed;
}

const struct target target_avx2 = {
    .vectors = {.registers = 0xffff, .most_for_instruction = 8, .usual_temporaries = 3},
    .fuse = x86_fuse,
    .demand = demand,
    .emit = emit,
};

const struct target target_avx512 = {
    .whole_blocks = true,
    .vectors = {.registers = 0xffffffff, .most_for_instruction = 8, .usual_temporaries = 3},
    /* k0 is left out, since it cannot mask an instruction. */
    .masks = {.registers = (register_set)0xfe << FIRST_MASK,
              .most_for_instruction = 4,
              .usual_temporaries = 1},
    .fuse = x86_fuse,
    .demand = demand,
    .emit = emit,
};
