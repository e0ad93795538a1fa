/* The kernel's entry and exit, its loops over groups and blocks, and the program's control flow. */
#include "ir/x86/emitter.h"

enum { LOOP_ALIGNMENT = 16, HALF_BYTES = IR_VECTOR_BYTES / 2 };

static const uint8_t callee_saved[] = {RBX, RBP, R12, R13, R14, R15};

static void fill_budget(struct emitter *e)
{
    emit2(e, X86_mov_load32, RAX, CALL_FIELD(loop_budget));
    emit2(e, X86_mov_store32, RAX, SCRATCH_FIELD(budget_left));
}

static void renew_budget(struct emitter *e)
{
    struct x86_label settled = {0};
    EMIT(e, X86_cmp_32, .rm = SCRATCH_FIELD(budget_left), .immediate = -1);
    x86_jump(&e->as, IF_GREATER, &settled);
    EMIT(e, X86_mov_byte, .rm = CALL_FIELD(ran_away), .immediate = true);
    EMIT(e, X86_cmp_32, .rm = CALL_FIELD(loop_budget), .immediate = IR_MIN_LOOP_BUDGET);
    x86_jump(&e->as, IF_NOT_GREATER, &settled);
    EMIT(e, X86_shr_32, .rm = CALL_FIELD(loop_budget), .immediate = 1);
    x86_place(&e->as, &settled);
    fill_budget(e);
}

static void allow_indirect_jumps(struct emitter *e)
{
    static const uint8_t endbr64[] = {0xf3, 0x0f, 0x1e, 0xfa};
    x86_data(&e->as, endbr64, sizeof(endbr64));
}

void emit_prologue(struct emitter *e)
{
    allow_indirect_jumps(e);
    for (size_t i = 0; i < ARRAY_SIZE(callee_saved); i++)
        EMIT(e, X86_push, .rm = x86_register(callee_saved[i]));
    emit2(e, X86_mov_load, REG_UNIFORMS, CALL_FIELD(uniforms));
    emit2(e, X86_mov_load, REG_SCRATCH, CALL_FIELD(scratch));
    x86_load_address(&e->as, (enum x86_register)REG_POOL, &e->pool_start);
    if (e->spends)
        fill_budget(e);
}

void emit_epilogue(struct emitter *e)
{
    for (size_t i = ARRAY_SIZE(callee_saved); i-- > 0;)
        EMIT(e, X86_pop, .rm = x86_register(callee_saved[i]));
    EMIT(e, .form = X86_vzeroupper);
    EMIT(e, .form = X86_ret);
}

void test_mask(struct emitter *e, unsigned reg)
{
    emit2(e, e->avx512 ? X86_kortestw : X86_vtestps, reg, x86_register(reg));
}

void jump_if_different(struct emitter *e, unsigned x, unsigned y, struct x86_label *label)
{
    enum { NOT_EQUAL = 4 };
    unsigned mask = e->assigned->temporary_mask;
    EMIT(e, e->avx512 ? X86_vpcmpd : X86_vpcmpeqd, .reg = mask, .second = x, .rm = x86_register(y),
         .immediate = NOT_EQUAL);
    if (!e->avx512)
        emit3(e, X86_vpxor, mask, mask, pool_splat(e, ~0u, X86_vpxor));
    test_mask(e, mask);
    x86_jump(&e->as, IF_NOT_ZERO, label);
}

static void jump(struct emitter *e, enum x86_condition condition)
{
    x86_jump(&e->as, condition, &e->labels[ir_jump_destination(&e->code, e->now)]);
}

/* Jumps to the current marker go on from here. */
static void land(struct emitter *e)
{
    if (ir_has(e->instruction, IR_OPENS) && ir_has(e->instruction, IR_REPEATS))
        x86_align(&e->as, LOOP_ALIGNMENT);
    x86_place(&e->as, &e->labels[e->now]);
}

/* Points `reg` at the first of `count` items, and stores where they end. */
static void begin_items(struct emitter *e, unsigned reg, struct x86_operand first, struct x86_operand count,
                        size_t size, struct x86_operand end)
{
    emit2(e, X86_mov_load, reg, first);
    EMIT(e, X86_imul_immediate, .reg = RAX, .rm = count, .immediate = size);
    emit2(e, X86_add, RAX, x86_register(reg));
    emit2(e, X86_mov_store, RAX, end);
    land(e);
}

static void end_items(struct emitter *e, unsigned reg, size_t size, struct x86_operand end)
{
    EMIT(e, X86_add_immediate, .rm = x86_register(reg), .immediate = size);
    emit2(e, X86_cmp, reg, end);
    jump(e, IF_NOT_ZERO);
    land(e);
}

static void begin_groups(struct emitter *e)
{
    begin_items(e, REG_GROUP, CALL_FIELD(groups), CALL_FIELD(group_count), sizeof(struct ir_group),
                SCRATCH_FIELD(groups_end));
    emit2(e, X86_mov_load, REG_RECORD, GROUP_FIELD(record));
    unsigned pointers = 0;
    for (ir_value v = e->now; v < e->code.count; v++)
        if (e->code.at[v].opcode == OP_indirect)
            pointers |= BIT(e->code.at[v].source);
    FOR_EACH_BIT(pointer, pointers)
        emit2(e, X86_mov_load, REG_POINTERS + pointer, x86_memory(REG_RECORD, pointer * sizeof(void *)));
}

/* Jumps to the start of the work if this half of the block has lanes that matter. */
static void enter_half(struct emitter *e, unsigned half, struct x86_label *work)
{
    EMIT(e, X86_mov_immediate, .rm = x86_register(REG_HALF), .immediate = half * HALF_BYTES);
    FOR_EACH_BIT(mask, e->guarding_masks) {
        EMIT(e, X86_test_byte, .rm = x86_memory(REG_BLOCK, offsetof(struct ir_block, masks[mask]) + half),
             .immediate = 0xff);
        x86_jump(&e->as, IF_NOT_ZERO, work);
    }
}

static void find_planes(struct emitter *e)
{
    emit2(e, X86_mov_load32, REG_PLANES, BLOCK_FIELD(offset));
    emit2(e, X86_add, REG_PLANES, CALL_FIELD(planes));
}

static void begin_blocks(struct emitter *e)
{
    begin_items(e, REG_BLOCK, GROUP_FIELD(blocks), GROUP_FIELD(block_count), sizeof(struct ir_block),
                SCRATCH_FIELD(blocks_end));
    find_planes(e);
    if (e->avx512)
        return;
    e->guarding_masks = e->instruction->source;
    enter_half(e, 0, &e->half_block);
    if (e->guarding_masks)
        x86_jump(&e->as, ALWAYS, &e->next_block);
    x86_place(&e->as, &e->half_block);
}

static void end_blocks(struct emitter *e)
{
    x86_place(&e->as, &e->next_block);
    if (e->spends)
        renew_budget(e);
    if (!e->avx512) {
        struct x86_label done = {0};
        emit2(e, X86_test, REG_HALF, x86_register(REG_HALF));
        x86_jump(&e->as, IF_NOT_ZERO, &done);
        EMIT(e, X86_add_immediate, .rm = x86_register(REG_PLANES), .immediate = HALF_BYTES);
        enter_half(e, 1, &e->half_block);
        if (!e->guarding_masks)
            x86_jump(&e->as, ALWAYS, &e->half_block);
        x86_place(&e->as, &done);
    }
    end_items(e, REG_BLOCK, sizeof(struct ir_block), SCRATCH_FIELD(blocks_end));
}

/*
 * With barriers, the blocks of a group take turns, and AVX2's halves count as blocks. A turn goes on from the
 * block's `resume` to its next barrier or its end. Rounds of turns repeat for as long as some block waits.
 */
#define ROUND_FIELD(name) x86_memory(RCX, offsetof(struct scratch_header, name))

static void find_round_fields(struct emitter *e)
{
    emit2(e, X86_mov_load, RCX, CALL_FIELD(scratch));
}

static void store_address(struct emitter *e, struct x86_label *label, struct x86_operand place)
{
    x86_load_address(&e->as, RAX, label);
    emit2(e, X86_mov_store, RAX, place);
}

/* Jumps to `label`, and leaves in `place` where to come back to. */
static void jump_and_link(struct emitter *e, struct x86_label *label, struct x86_operand place)
{
    struct x86_label back = {0};
    store_address(e, &back, place);
    x86_jump(&e->as, ALWAYS, label);
    x86_place(&e->as, &back);
    allow_indirect_jumps(e);
}

static void begin_rounds(struct emitter *e)
{
    struct x86_label start = {0};
    EMIT(e, X86_mov_byte, .rm = SCRATCH_FIELD(is_first_round), .immediate = true);
    begin_items(e, REG_BLOCK, GROUP_FIELD(blocks), GROUP_FIELD(block_count), sizeof(struct ir_block),
                SCRATCH_FIELD(blocks_end));
    emit2(e, X86_mov_load, REG_BLOCK, GROUP_FIELD(blocks));
    EMIT(e, X86_mov_byte, .rm = SCRATCH_FIELD(some_block_waits), .immediate = false);
    find_round_fields(e);

    x86_place(&e->as, &e->block_turn);
    find_planes(e);
    if (!e->avx512)
        enter_half(e, 0, NULL);
    x86_place(&e->as, &e->half_block);
    EMIT(e, X86_test_byte, .rm = ROUND_FIELD(is_first_round), .immediate = true);
    x86_jump(&e->as, IF_NOT_ZERO, &start);
    EMIT(e, X86_jmp, .rm = SCRATCH_FIELD(resume));
    x86_place(&e->as, &start);
    if (e->spends)
        fill_budget(e);
}

static void emit_barrier(struct emitter *e)
{
    find_round_fields(e);
    EMIT(e, X86_mov_byte, .rm = ROUND_FIELD(some_block_waits), .immediate = true);
    jump_and_link(e, &e->next_turn, SCRATCH_FIELD(resume));
}

static void end_rounds(struct emitter *e)
{
    x86_place(&e->as, &e->next_block);
    if (e->spends)
        renew_budget(e);
    store_address(e, &e->next_turn, SCRATCH_FIELD(resume));

    x86_place(&e->as, &e->next_turn);
    allow_indirect_jumps(e);
    find_round_fields(e);
    EMIT(e, X86_add_immediate, .rm = x86_register(REG_SCRATCH), .immediate = e->scratch_size);
    if (!e->avx512) {
        EMIT(e, X86_add_immediate, .rm = x86_register(REG_PLANES), .immediate = HALF_BYTES);
        emit2(e, X86_test, REG_HALF, x86_register(REG_HALF));
        enter_half(e, 1, NULL);
        x86_jump(&e->as, IF_ZERO, &e->half_block);
    }
    EMIT(e, X86_add_immediate, .rm = x86_register(REG_BLOCK), .immediate = sizeof(struct ir_block));
    emit2(e, X86_cmp, REG_BLOCK, ROUND_FIELD(blocks_end));
    x86_jump(&e->as, IF_NOT_ZERO, &e->block_turn);

    emit2(e, X86_mov_load, REG_SCRATCH, x86_register(RCX));
    EMIT(e, X86_mov_byte, .rm = SCRATCH_FIELD(is_first_round), .immediate = false);
    EMIT(e, X86_test_byte, .rm = SCRATCH_FIELD(some_block_waits), .immediate = true);
    jump(e, IF_NOT_ZERO);
}

/* Blocks that take turns cannot share the stack, so a function keeps its return address in its slot. */
static void emit_invoke(struct emitter *e)
{
    struct x86_label *function = &e->labels[ir_jump_destination(&e->code, e->now)];
    if (e->has_barriers)
        jump_and_link(e, function, home_of(e, e->instruction->args[0], X86_NO_FORM));
    else
        x86_call(&e->as, function);
}

static void emit_end_function(struct emitter *e)
{
    if (e->has_barriers)
        EMIT(e, X86_jmp, .rm = home_of(e, e->instruction->immediate, X86_NO_FORM));
    else
        EMIT(e, .form = X86_ret);
    land(e);
}

void demand_control(const struct ir_instruction *instruction, struct demands *demands)
{
    if (ir_has(instruction, IR_MASK_OPERAND(0)))
        demands->operands[0] = OPERAND_IN_REGISTER;
}

void emit_control(struct emitter *e)
{
    switch (e->instruction->opcode) {
    case OP_if:
    case OP_break:
        test_mask(e, e->assigned->operands[0]);
        jump(e, IF_ZERO);
        break;
    case OP_spend:
        EMIT(e, X86_sub_32, .rm = SCRATCH_FIELD(budget_left), .immediate = e->instruction->source);
        jump(e, IF_NEGATIVE);
        break;
    case OP_return:
        test_mask(e, e->assigned->operands[0]);
        x86_jump(&e->as, IF_ZERO, &e->next_block);
        break;
    case OP_else:
    case OP_end_loop:
    case OP_function:
        jump(e, ALWAYS);
        land(e);
        break;
    case OP_invoke:
        emit_invoke(e);
        break;
    case OP_barrier:
        emit_barrier(e);
        break;
    case OP_end_function:
        emit_end_function(e);
        break;
    case OP_end_if:
    case OP_loop:
        land(e);
        break;
    case OP_groups:
        begin_groups(e);
        break;
    case OP_blocks:
        (e->has_barriers ? begin_rounds : begin_blocks)(e);
        break;
    case OP_end_blocks:
        (e->has_barriers ? end_rounds : end_blocks)(e);
        break;
    case OP_end_groups:
        end_items(e, REG_GROUP, sizeof(struct ir_group), SCRATCH_FIELD(groups_end));
        break;
    default:
        e->as.failed = true;
    }
}
