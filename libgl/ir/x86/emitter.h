/*
 * What the files of the x86 targets share. For each kind of instruction, one function states its demands to
 * the register allocator, and another writes its machine code with the registers that it was assigned.
 */
#pragma once

#include "base/assert.h"
#include "ir/kernel.h"
#include "ir/native/constant_pool.h"
#include "ir/native/target.h"
#include "ir/x86/encoder.h"

/*
 * Fused code differs from the scheduler's in these ways. A mask that is always true, and a zero in the third
 * operand of a select, are IR_NONE. A constant count or pattern is in `immediate`. With AVX-512, a binary
 * operation may have a mask as its fourth operand, and then the lanes outside it get the third, or zero. An
 * ffma has an enum negation in `immediate`.
 */
enum negation { NEGATE_ADDEND = 1, NEGATE_PRODUCT = 2 };

/* General registers have fixed jobs. RAX and RCX are free for any instruction. */
enum {
    REG_CALL = RSI,
    REG_UNIFORMS = RDI,
    REG_HALF =
        RDX, /* AVX2 runs a block as two halves, and this is the offset of the current one in a vector. */
    REG_SCRATCH = R8,
    REG_POOL = R9,
    REG_GROUP = R10,
    REG_BLOCK = R11,
    REG_PLANES = RBP, /* of this block, or half */
    REG_RECORD = RBX,
    REG_POINTERS = R12, /* the first of the record's */
};

/* The allocator knows AVX-512's mask registers by the numbers after those of its 32 vectors. */
enum { FIRST_MASK = 32 };

/* The start of the scratch. */
struct scratch_header {
    uint32_t indices[IR_LANES], words[IR_LANES]; /* for single lanes to be read from */
    const void *groups_end, *blocks_end;
    uint32_t discarded;
    int32_t budget_left;
    /* With barriers, each block or half has a scratch. Only the first one's has the ends and these flags. */
    bool is_first_round, some_block_waits;
    const void *resume;
};

#define CALL_FIELD(name) x86_memory(REG_CALL, offsetof(struct ir_call, name))
#define GROUP_FIELD(name) x86_memory(REG_GROUP, offsetof(struct ir_group, name))
#define BLOCK_FIELD(name) x86_memory(REG_BLOCK, offsetof(struct ir_block, name))
#define SCRATCH_FIELD(name) x86_memory(REG_SCRATCH, offsetof(struct scratch_header, name))

struct emitter {
    struct x86_assembler as;
    const struct target *target;
    const struct ir_program *program;
    struct ir_code code;
    const uint32_t *slots;
    bool avx512;
    unsigned guarding_masks; /* see native_find_guarding_masks() */
    bool spends;             /* The code has an OP_spend. */
    bool has_barriers;
    size_t access_area;  /* its offset in the scratch */
    size_t scratch_size; /* for one block, or half */

    ir_value now;
    const struct ir_instruction *instruction;
    const struct assignment *assigned;

    struct x86_label *labels;  /* for each marker, where the jumps to it go on; for an access, its detour */
    struct x86_label *rejoins; /* for each access, where its detour comes back */
    struct x86_label next_block, half_block, pool_start;
    struct x86_label block_turn, next_turn; /* with barriers: where a block is resumed, and where it pauses */
    struct constant_pool pool;
};

#define EMIT(e, ...) x86_emit(&(e)->as, &(struct x86_instruction){__VA_ARGS__})

static inline void emit2(struct emitter *e, enum x86_form form, unsigned reg, struct x86_operand rm)
{
    EMIT(e, form, .reg = reg, .rm = rm);
}

static inline void emit3(struct emitter *e, enum x86_form form, unsigned reg, unsigned second,
                         struct x86_operand rm)
{
    EMIT(e, form, .reg = reg, .second = second, .rm = rm);
}

static inline unsigned lanes_of_register(bool avx512)
{
    return avx512 ? IR_LANES : IR_LANES / 2;
}

/* fuse.c */
bool x86_fuse(const struct target *target, struct ir_code *code);

/* operands.c */
struct x86_operand pool_word(struct emitter *e, uint32_t word);
/* With AVX2, both halves of a block read the first eight words of a pool_vector(), but their own lanes. */
struct x86_operand pool_vector(struct emitter *e, const uint32_t words[IR_LANES]);
struct x86_operand pool_lanes(struct emitter *e, const uint32_t words[IR_LANES]);
struct x86_operand pool_lane_numbers(struct emitter *e); /* within a register */
/* `word` in all lanes, as an operand of `form`. */
struct x86_operand pool_splat(struct emitter *e, uint32_t word, enum x86_form form);

size_t slot_offset(uint32_t slot);
/* `form` is the instruction that is to read it. */
struct x86_operand home_of(struct emitter *e, ir_value v, enum x86_form form);
/* The least that the r/m operand of `form` has to demand. */
enum operand_demand demand_of_form(bool avx512, enum x86_form form);
/* The register or the home of the operand in that place, as the r/m operand of `form`. */
struct x86_operand operand_at(struct emitter *e, unsigned place, enum x86_form form);
void emit_move(struct emitter *e, struct move move);
void clear_register(struct emitter *e, unsigned reg);

/* arithmetic.c */
void demand_arithmetic(bool avx512, const struct ir_instruction *instruction, struct demands *demands);
void emit_arithmetic(struct emitter *e);
/* True if AVX-512 does a binary opcode in one instruction that takes a mask. */
bool takes_mask(enum ir_opcode opcode);

/* memory.c */
void demand_memory(bool avx512, const struct ir_code *code, ir_value v, struct demands *demands);
void emit_memory(struct emitter *e);
/* Adds what the instruction has left for behind the kernel's end, if anything. */
void emit_detour(struct emitter *e);

/* gather.c */
void demand_gather(bool avx512, const struct ir_instruction *gather, struct demands *demands);
void emit_gather(struct emitter *e);
/* Loads several words for each lane of the mask, from the memory at RCX. */
void emit_wide_gather(struct emitter *e, unsigned words);
/* These two use up the instruction's temporary mask. The second takes the lanes to load from it. */
void gather_all_lanes(struct emitter *e, unsigned result, struct x86_operand address);
void gather_masked_lanes(struct emitter *e, unsigned result, struct x86_operand address);

/* control.c */
void demand_control(const struct ir_instruction *instruction, struct demands *demands);
void emit_control(struct emitter *e);
void emit_prologue(struct emitter *e);
void emit_epilogue(struct emitter *e);
/* Sets the zero flag if no lane is set. */
void test_mask(struct emitter *e, unsigned reg);
/* Jumps if the two vectors differ in any lane. It uses up the instruction's temporary mask. */
void jump_if_different(struct emitter *e, unsigned x, unsigned y, struct x86_label *label);
