/*
 * Register allocation, in one walk over the code. A value that is ever read from its home is stored there
 * where it is defined. That wastes a store on paths that never need it. In return, taking a register away
 * costs no code, and neither does the meeting of two paths: a value keeps its register only if it has the
 * same one on both.
 *
 * No register keeps its value across a barrier, or into or out of a function. Arguments and results go
 * through the homes of variables, which costs a store and a load each, and needs no calling convention.
 *
 * It relies on structured control flow, in which each region has one way in, and on linked markers.
 */
#include <stdlib.h>

#include "ir/native/allocator.h"

struct open_region {
    ir_value holders[MAX_REGISTERS]; /* of a branch: those on the path that skips it */
    register_set pinned;             /* of a loop */
};

static size_t deepest_nesting(const struct ir_code *code)
{
    size_t depth = 0, deepest = 0;
    for (ir_value v = 1; v < code->count; v++) {
        depth += ir_has(&code->at[v], IR_OPENS) - ir_has(&code->at[v], IR_CLOSES);
        deepest = MAX(deepest, depth);
    }
    return deepest;
}

static void find_next_uses(struct allocator *a)
{
    struct value_state *values = a->values;
    for (ir_value v = 0; v < a->code.count; v++) {
        values[v].first_use = NEVER;
        values[v].reg = NO_REGISTER;
    }
    for (ir_value v = a->code.count - 1; v > 0; v--) {
        const struct ir_instruction *instruction = &a->code.at[v];
        for (unsigned i = 0; i < IR_MAX_OPERANDS; i++)
            values[v].operands_next_use[i] = values[instruction->args[i]].first_use;
        FOR_EACH_OPERAND(operand, instruction)
            values[*operand].first_use = v;
        values[v].next_use = values[v].first_use;
    }
}

/* `region` is the innermost one before the current instruction. Returns the innermost one after it. */
static struct open_region *follow_control_flow(struct allocator *a, struct open_region *region)
{
    switch (a->instruction->opcode) {
    case OP_if:
        memcpy(region[1].holders, a->holders, sizeof(a->holders));
        return region + 1;
    case OP_else: {
        struct open_region skipped = *region;
        memcpy(region->holders, a->holders, sizeof(a->holders));
        registers_switch_path(a, skipped.holders);
        return region;
    }
    case OP_end_if:
        registers_join_path(a, region->holders);
        return region - 1;
    case OP_loop:
    case OP_groups:
    case OP_blocks:
        region[1].pinned = pin_for_loop(a);
        return region + 1;
    case OP_end_loop:
    case OP_end_groups:
    case OP_end_blocks:
        unpin_after_loop(a, region->pinned);
        return region - 1;
    case OP_function:
    case OP_end_function:
    case OP_invoke:
    case OP_barrier:
        ASSERT(!a->pinned);
        registers_release(a, a->held);
        return region;
    default:
        return region;
    }
}

static void walk(struct allocator *a, struct open_region *region)
{
    for (ir_value v = 1; v < a->code.count; v++) {
        const struct ir_instruction *instruction = &a->code.at[v];
        if (is_leaf(a->target, instruction))
            continue;
        registers_begin_instruction(a, v);
        if (instruction->opcode == OP_get) {
            registers_read_variable(a, instruction->args[0]);
        } else if (instruction->opcode == OP_set) {
            registers_write_variable(a, instruction->args[0], instruction->args[1]);
        } else if (needs_machine_code(a->target, instruction)) {
            struct demands demands = {0};
            a->target->demand(a->target, &a->code, v, &demands);
            registers_meet_demands(a, &demands);
            region = follow_control_flow(a, region);
        }
        registers_end_instruction(a);
    }
    ASSERT(!a->pinned);
}

/* Only now is it known which values need a home. The stores of the others are dropped. */
static bool settle_homes(struct allocator *a)
{
    struct allocation *out = a->out;
    size_t kept = 0;
    for (size_t i = 0; i < out->move_count; i++)
        if (out->moves[i].to != NO_REGISTER || a->values[out->moves[i].value].read_from_home)
            out->moves[kept++] = out->moves[i];
    out->move_count = kept;

    for (ir_value v = 1; v < a->code.count; v++) {
        const struct ir_instruction *value = &a->code.at[v];
        out->slots[v] = value->opcode == OP_array ? value->immediate
                                                  : a->values[v].read_from_home && !is_leaf(a->target, value);
    }
    out->slot_count = ir_assign_slots(&a->code, a->last_uses, out->slots);
    return out->slot_count;
}

bool native_allocate(const struct target *target, const struct ir_code *code, struct allocation *allocation)
{
    struct allocator a = {
        .target = target,
        .code = *code,
        .out = allocation,
        .values = calloc(code->count, sizeof(*a.values)),
        .last_uses = ir_find_last_uses(code),
        .candidates = malloc(code->count * sizeof(*a.candidates)),
    };
    struct open_region *regions = calloc(deepest_nesting(code) + 1, sizeof(*regions));
    allocation->assignments = malloc(code->count * sizeof(*allocation->assignments));
    allocation->slots = calloc(code->count, sizeof(*allocation->slots));
    bool done =
        a.values && a.last_uses && a.candidates && regions && allocation->assignments && allocation->slots;
    if (done) {
        find_next_uses(&a);
        walk(&a, regions);
        done = !a.failed && settle_homes(&a);
    }
    free(a.values);
    free(a.last_uses);
    free(a.candidates);
    free(regions);
    return done;
}

void allocation_free(struct allocation *allocation)
{
    free(allocation->assignments);
    free(allocation->moves);
    free(allocation->slots);
}
