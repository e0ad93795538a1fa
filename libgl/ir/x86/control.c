/* Code for the kernel's entry and exit, its loops over groups and blocks, and the program's control flow. */
#include "ir/x86/compiler.h"

enum { LOOP_ALIGNMENT = 16, HALF_BYTES = IR_VECTOR_BYTES / 2 };

static const uint8_t callee_saved[] = {RBX, RBP, R12, R13, R14, R15};

void emit_prologue(struct compiler *c)
{
    static const uint8_t endbr64[] = {0xf3, 0x0f, 0x1e, 0xfa};
    x86_data(&c->as, endbr64, sizeof(endbr64));
    for (size_t i = 0; i < ARRAY_SIZE(callee_saved); i++)
        EMIT(c, X86_push, .rm = x86_register(callee_saved[i]));
    emit2(c, X86_mov_load, REG_UNIFORMS, CALL_FIELD(uniforms));
    emit2(c, X86_mov_load, REG_SCRATCH, CALL_FIELD(scratch));
    x86_load_address(&c->as, (enum x86_register)REG_POOL, &c->pool.label);
}

void emit_epilogue(struct compiler *c)
{
    for (size_t i = ARRAY_SIZE(callee_saved); i-- > 0;)
        EMIT(c, X86_pop, .rm = x86_register(callee_saved[i]));
    EMIT(c, .form = X86_vzeroupper);
    EMIT(c, .form = X86_ret);
}

void test_mask(struct compiler *c, unsigned reg)
{
    emit2(c, c->avx512 ? X86_kortestw : X86_vtestps, reg, x86_register(reg));
}

void jump_if_different(struct compiler *c, unsigned x, unsigned y, unsigned spare_mask,
                       struct x86_label *label)
{
    enum { NOT_EQUAL = 4 };
    EMIT(c, c->avx512 ? X86_vpcmpd : X86_vpcmpeqd, .reg = spare_mask, .second = x, .rm = x86_register(y),
         .immediate = NOT_EQUAL);
    if (!c->avx512)
        emit3(c, X86_vpxor, spare_mask, spare_mask, pool_splat(c, ~0u, X86_vpxor));
    test_mask(c, spare_mask);
    x86_jump(&c->as, IF_NOT_ZERO, label);
}

static void jump_if_none(struct compiler *c, struct x86_label *label)
{
    test_mask(c, use_register(c, c->instruction->args[0]));
    x86_jump(&c->as, IF_ZERO, label);
}

static struct frame *push_frame(struct compiler *c)
{
    struct frame *loop = c->frame->loop;
    *++c->frame = (struct frame){.loop = loop};
    return c->frame;
}

static void begin_if(struct compiler *c)
{
    struct frame *frame = push_frame(c);
    jump_if_none(c, &frame->end);
    memcpy(frame->holders, c->holders, sizeof(c->holders));
}

static void begin_else(struct compiler *c)
{
    struct frame skipped = *c->frame;
    c->frame->end = (struct x86_label){0};
    memcpy(c->frame->holders, c->holders, sizeof(c->holders));
    x86_jump(&c->as, ALWAYS, &c->frame->end);
    x86_place(&c->as, &skipped.end);
    switch_path(c, skipped.holders);
}

static void end_if(struct compiler *c)
{
    x86_place(&c->as, &c->frame->end);
    join_path(c, c->frame->holders);
    c->frame--;
}

static void begin_loop(struct compiler *c)
{
    struct frame *frame = push_frame(c);
    frame->loop = frame;
    frame->pinned = pin_for_loop(c);
    x86_align(&c->as, LOOP_ALIGNMENT);
    x86_place(&c->as, &frame->start);
}

static void end_loop(struct compiler *c, enum x86_condition again)
{
    x86_jump(&c->as, again, &c->frame->start);
    x86_place(&c->as, &c->frame->end);
    unpin_after_loop(c, c->frame->pinned);
    c->frame--;
}

/* Points `reg` at the first of `count` items, and stores where they end. */
static void begin_items(struct compiler *c, unsigned reg, struct x86_operand first, struct x86_operand count,
                        size_t size, struct x86_operand end)
{
    emit2(c, X86_mov_load, reg, first);
    EMIT(c, X86_imul_immediate, .reg = RAX, .rm = count, .immediate = size);
    emit2(c, X86_add, RAX, x86_register(reg));
    emit2(c, X86_mov_store, RAX, end);
    begin_loop(c);
}

static void end_items(struct compiler *c, unsigned reg, size_t size, struct x86_operand end)
{
    EMIT(c, X86_add_immediate, .rm = x86_register(reg), .immediate = size);
    emit2(c, X86_cmp, reg, end);
    end_loop(c, IF_NOT_ZERO);
}

static void begin_groups(struct compiler *c)
{
    begin_items(c, REG_GROUP, CALL_FIELD(groups), CALL_FIELD(group_count), sizeof(struct ir_group),
                SCRATCH_FIELD(groups_end));
    emit2(c, X86_mov_load, REG_RECORD, GROUP_FIELD(record));
    unsigned pointers = 0;
    for (ir_value v = c->now; c->code.at[v].opcode != OP_blocks; v++)
        if (c->code.at[v].opcode == OP_indirect)
            pointers |= BIT(c->code.at[v].source);
    FOR_EACH_BIT(pointer, pointers)
        emit2(c, X86_mov_load, REG_POINTERS + pointer, x86_memory(REG_RECORD, pointer * sizeof(void *)));
}

/* Jumps to the start of the work if this half of the block has lanes that matter. */
static void enter_half(struct compiler *c, unsigned half, struct x86_label *work)
{
    EMIT(c, X86_mov_immediate, .rm = x86_register(REG_HALF), .immediate = half * HALF_BYTES);
    FOR_EACH_BIT(mask, c->guarding_masks) {
        EMIT(c, X86_test_byte, .rm = x86_memory(REG_BLOCK, offsetof(struct ir_block, masks[mask]) + half),
             .immediate = 0xff);
        x86_jump(&c->as, IF_NOT_ZERO, work);
    }
}

static void begin_blocks(struct compiler *c)
{
    begin_items(c, REG_BLOCK, GROUP_FIELD(blocks), GROUP_FIELD(block_count), sizeof(struct ir_block),
                SCRATCH_FIELD(blocks_end));
    emit2(c, X86_mov_load32, REG_PLANES, BLOCK_FIELD(offset));
    emit2(c, X86_add, REG_PLANES, CALL_FIELD(planes));
    c->next_block = c->half_block = (struct x86_label){0};
    if (c->avx512)
        return;
    enter_half(c, 0, &c->half_block);
    if (c->guarding_masks)
        x86_jump(&c->as, ALWAYS, &c->next_block);
    x86_place(&c->as, &c->half_block);
}

static void end_blocks(struct compiler *c)
{
    x86_place(&c->as, &c->next_block);
    if (!c->avx512) {
        struct x86_label done = {0};
        emit2(c, X86_test, REG_HALF, x86_register(REG_HALF));
        x86_jump(&c->as, IF_NOT_ZERO, &done);
        EMIT(c, X86_add_immediate, .rm = x86_register(REG_PLANES), .immediate = HALF_BYTES);
        enter_half(c, 1, &c->half_block);
        if (!c->guarding_masks)
            x86_jump(&c->as, ALWAYS, &c->half_block);
        x86_place(&c->as, &done);
    }
    end_items(c, REG_BLOCK, sizeof(struct ir_block), SCRATCH_FIELD(blocks_end));
}

void emit_control(struct compiler *c)
{
    switch (c->instruction->opcode) {
    case OP_if:
        begin_if(c);
        break;
    case OP_else:
        begin_else(c);
        break;
    case OP_end_if:
        end_if(c);
        break;
    case OP_loop:
        begin_loop(c);
        break;
    case OP_break:
        jump_if_none(c, &c->frame->loop->end);
        break;
    case OP_end_loop:
        end_loop(c, ALWAYS);
        break;
    case OP_return:
        jump_if_none(c, &c->next_block);
        break;
    case OP_groups:
        begin_groups(c);
        break;
    case OP_blocks:
        begin_blocks(c);
        break;
    case OP_end_blocks:
        end_blocks(c);
        break;
    default:
        end_items(c, REG_GROUP, sizeof(struct ir_group), SCRATCH_FIELD(groups_end));
    }
}
