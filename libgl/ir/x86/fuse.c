/*
 * Rewrites scheduled code so that each instruction is as much as x86 can do at once. Work that moves into its
 * user saves an instruction and a register, but its operands then live for longer. So it moves only if it has
 * no other user, and never past control flow.
 *
 * It relies on SSA form, in which an operand still has its value at the later place.
 */
#include <stdlib.h>

#include "ir/x86/emitter.h"

struct fuser_node {
    uint32_t use_count;
    uint32_t stretch; /* equal for instructions with no control flow between them */
};

struct fuser {
    struct ir_code code;
    struct fuser_node *nodes;
    bool avx512;
};

static void drop_use(struct fuser *f, ir_value v)
{
    struct ir_instruction *value = &f->code.at[v];
    if (--f->nodes[v].use_count)
        return;
    FOR_EACH_OPERAND(operand, value)
        f->nodes[*operand].use_count--;
    *value = (struct ir_instruction){.opcode = OP_nop};
}

/* Replaces an operand with its own first operand. */
static void skip_operand(struct fuser *f, ir_value *operand)
{
    ir_value skipped = *operand;
    *operand = f->code.at[skipped].args[0];
    f->nodes[*operand].use_count++;
    drop_use(f, skipped);
}

/* True if the work of `inner` can move into its only user. */
static bool can_absorb(const struct fuser *f, ir_value user, ir_value inner)
{
    return f->nodes[inner].use_count == 1 && f->nodes[inner].stretch == f->nodes[user].stretch &&
           f->code.at[inner].args[1] && !f->code.at[inner].args[2] && !f->code.at[inner].args[3];
}

/* `user` becomes `inner`, with two more operands. */
static void absorb(struct fuser *f, ir_value user, ir_value inner, ir_value third, ir_value fourth)
{
    struct ir_instruction *at = f->code.at;
    at[user].opcode = at[inner].opcode;
    at[user].args[0] = at[inner].args[0];
    at[user].args[1] = at[inner].args[1];
    at[user].args[2] = third;
    at[user].args[3] = fourth;
    at[inner] = (struct ir_instruction){.opcode = OP_nop};
}

static void fuse_fma(struct fuser *f, struct ir_instruction *fma)
{
    for (unsigned i = 0; i < 3; i++) {
        const struct ir_instruction *operand = &f->code.at[fma->args[i]];
        if (operand->opcode == OP_fneg &&
            (operand->rate == fma->rate || f->nodes[fma->args[i]].use_count == 1)) {
            skip_operand(f, &fma->args[i]);
            fma->immediate ^= i == 2 ? NEGATE_ADDEND : NEGATE_PRODUCT;
        }
    }
}

static void fuse_mask_and(struct fuser *f, ir_value v)
{
    struct ir_instruction *both = &f->code.at[v];
    /* The later operand is the likelier to be in reach of its own operands. */
    ir_value operands[2] = {MAX(both->args[0], both->args[1]), MIN(both->args[0], both->args[1])};
    for (unsigned i = 0; i < 2; i++) {
        ir_value inner = operands[i], other = operands[!i];
        enum ir_opcode opcode = f->code.at[inner].opcode;
        if (f->avx512 && opcode_compares(opcode) && can_absorb(f, v, inner)) {
            absorb(f, v, inner, IR_NONE, other);
            return;
        }
        if (opcode == OP_mnot) {
            both->opcode = OP_mand_not;
            both->args[0] = inner;
            both->args[1] = other;
            skip_operand(f, &both->args[0]);
            return;
        }
    }
}

static bool is_bitwise(enum ir_opcode opcode)
{
    return opcode == OP_and || opcode == OP_or || opcode == OP_xor;
}

static uint32_t apply_bitwise(enum ir_opcode opcode, uint32_t a, uint32_t b)
{
    return opcode == OP_and ? a & b : opcode == OP_or ? a | b : a ^ b;
}

static void fuse_bitwise(struct fuser *f, ir_value v)
{
    struct ir_instruction *outer = &f->code.at[v];
    for (unsigned i = 0; i < 2 && f->avx512; i++) {
        ir_value inner = outer->args[i];
        enum ir_opcode opcode = f->code.at[inner].opcode;
        if (is_bitwise(opcode) && can_absorb(f, v, inner)) {
            outer->immediate = apply_bitwise(outer->opcode, apply_bitwise(opcode, 0xf0, 0xcc), 0xaa);
            absorb(f, v, inner, outer->args[!i], IR_NONE);
            outer->opcode = OP_logic;
            return;
        }
    }
}

static void fuse_select(struct fuser *f, ir_value v)
{
    struct ir_instruction *select = &f->code.at[v];
    if (ir_is_zero(&f->code.at[select->args[2]]))
        select->args[2] = IR_NONE;
    ir_value inner = select->args[1];
    if (f->avx512 && takes_mask(f->code.at[inner].opcode) && can_absorb(f, v, inner))
        absorb(f, v, inner, select->args[2], select->args[0]);
}

static void take_immediate(const struct fuser *f, struct ir_instruction *instruction)
{
    const struct ir_instruction *constant = &f->code.at[instruction->args[1]];
    ASSERT(constant->opcode == OP_constant);
    instruction->immediate = constant->immediate;
    instruction->args[1] = IR_NONE;
}

static void fuse_instruction(struct fuser *f, ir_value v)
{
    struct ir_instruction *instruction = &f->code.at[v];
    ir_value *args = instruction->args;
    switch (instruction->opcode) {
    case OP_ffma:
        fuse_fma(f, instruction);
        break;
    case OP_mand:
        fuse_mask_and(f, v);
        break;
    case OP_and:
    case OP_or:
    case OP_xor:
        fuse_bitwise(f, v);
        break;
    case OP_select:
        fuse_select(f, v);
        break;
    case OP_shl:
    case OP_shr:
    case OP_sar:
        if (f->code.at[args[1]].opcode == OP_constant)
            take_immediate(f, instruction);
        break;
    case OP_gather:
    case OP_load:
    case OP_store:
    case OP_atomic:
    case OP_store_plane:
    case OP_array_set: {
        ir_value *mask = &args[ir_opcodes[instruction->opcode].operands - 1];
        *mask = ir_is_true(&f->code.at[*mask]) ? IR_NONE : *mask;
        break;
    }
    default:
        if (ir_has(instruction, IR_IMMEDIATE))
            take_immediate(f, instruction);
    }
}

static void survey(struct fuser *f)
{
    uint32_t stretch = 0;
    for (ir_value v = 1; v < f->code.count; v++) {
        const struct ir_instruction *instruction = &f->code.at[v];
        ASSERT(instruction->opcode != OP_nop);
        stretch += opcode_is_control(instruction->opcode);
        f->nodes[v].stretch = stretch;
        FOR_EACH_OPERAND(operand, instruction)
            f->nodes[*operand].use_count++;
    }
}

bool x86_fuse(const struct target *target, struct ir_code *code)
{
    struct fuser f = {
        .code = *code, .nodes = calloc(code->count, sizeof(*f.nodes)), .avx512 = target == &target_avx512};
    if (!f.nodes)
        return false;
    survey(&f);
    for (ir_value v = 1; v < code->count; v++)
        fuse_instruction(&f, v);
    free(f.nodes);
    return true;
}
