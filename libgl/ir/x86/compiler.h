/*
 * What the files of the x86 code generator share. It walks scheduled code once, choosing registers as it
 * goes. A value that ever has to be read back from memory is stored where it is defined, so taking a register
 * away costs no code, and paths that meet need none. A silent first walk finds out which values those are.
 */
#pragma once

#include "base/hash.h"
#include "ir/executor.h"
#include "ir/x86/encoder.h"

/*
 * Lowered code differs from the scheduler's in these ways. A mask that is always true, and a zero in the
 * third operand of a select, are IR_NONE. A constant count or pattern is in `immediate`. A variable can be an
 * operand of anything. With AVX-512, a binary operation may have a mask as its fourth operand, and then the
 * lanes outside it get the third, or zero. An ffma has an enum negation in `immediate`.
 */
enum negation { NEGATE_ADDEND = 1, NEGATE_PRODUCT = 2 };

/* General registers have fixed jobs. RAX and RCX are free for any instruction. */
enum {
    REG_CALL = RSI,
    REG_UNIFORMS = RDI,
    REG_HALF = RDX, /* AVX2 runs a block as two halves: the offset of this one in a vector */
    REG_SCRATCH = R8,
    REG_POOL = R9,
    REG_GROUP = R10,
    REG_BLOCK = R11,
    REG_PLANES = RBP, /* of this block, or half */
    REG_RECORD = RBX,
    REG_POINTERS = R12, /* the first of the record's */
};

/* The start of the scratch. */
struct scratch_header {
    uint32_t indices[IR_LANES], words[IR_LANES]; /* for single lanes to be read from */
    const void *groups_end, *blocks_end;
    uint32_t discarded;
};

#define CALL_FIELD(name) x86_memory(REG_CALL, offsetof(struct ir_call, name))
#define GROUP_FIELD(name) x86_memory(REG_GROUP, offsetof(struct ir_group, name))
#define BLOCK_FIELD(name) x86_memory(REG_BLOCK, offsetof(struct ir_block, name))
#define SCRATCH_FIELD(name) x86_memory(REG_SCRATCH, offsetof(struct scratch_header, name))

enum {
    VECTOR_REGISTERS = 32,
    FIRST_MASK = VECTOR_REGISTERS,
    REGISTER_COUNT = FIRST_MASK + 8,
    NO_REGISTER = 0xff
};
#define NEVER UINT32_MAX

typedef uint64_t register_set;

struct value_state {
    uint32_t first_use, next_use; /* or NEVER */
    uint32_t operands_next_use[IR_MAX_OPERANDS];
    uint32_t benefit; /* while a loop chooses what to keep in registers */
    uint8_t reg;
    bool spilled;
};

/* An open region. */
struct frame {
    ir_value holders[REGISTER_COUNT]; /* on the path that skips the region */
    register_set pinned;              /* by this loop */
    struct x86_label start, end;
    struct frame *loop; /* the innermost one, which may be this */
};

struct constant_pool {
    uint32_t *words;
    size_t count, capacity;
    size_t next_single; /* in a vector that is being filled with single words */
    struct hash_table offsets;
    struct x86_label label;
};

struct compiler {
    struct x86_assembler as;
    const struct ir_program *program;
    struct ir_code code;
    bool avx512;
    unsigned guarding_masks;

    struct value_state *values;
    uint32_t *last_uses, *slots;
    ir_value *candidates;

    ir_value now;
    const struct ir_instruction *instruction;
    ir_value holders[REGISTER_COUNT];
    register_set held;
    register_set pinned; /* hold one value throughout a loop */
    register_set locked; /* until the end of this instruction */
    unsigned target;     /* the register of the variable that the result is about to be stored in */
    bool hit_target;

    struct frame *frames, *frame;
    struct x86_label next_block, half_block;
    struct constant_pool pool;
};

#define EMIT(c, ...) x86_emit(&(c)->as, &(struct x86_instruction){__VA_ARGS__})

static inline void emit2(struct compiler *c, enum x86_form form, unsigned reg, struct x86_operand rm)
{
    EMIT(c, form, .reg = reg, .rm = rm);
}

static inline void emit3(struct compiler *c, enum x86_form form, unsigned reg, unsigned second,
                         struct x86_operand rm)
{
    EMIT(c, form, .reg = reg, .second = second, .rm = rm);
}

/* lower.c: makes the compiler's code, and spoils `code`. */
bool x86_lower(struct compiler *c, struct ir_code *code);

/* pool.c */
struct x86_operand pool_word(struct compiler *c, uint32_t word);
/* The same for both halves of a block. */
struct x86_operand pool_vector(struct compiler *c, const uint32_t words[IR_LANES]);
struct x86_operand pool_lanes(struct compiler *c, const uint32_t words[IR_LANES]);
/* `word` in all lanes, as an operand of `form`. */
struct x86_operand pool_splat(struct compiler *c, uint32_t word, enum x86_form form);
void pool_clear(struct constant_pool *pool);

/* homes.c: where values are when they are in no register. */
bool is_leaf(const struct compiler *c, ir_value v); /* needs neither code nor a slot to have a home */
/* `form` is the instruction that would read it. If that cannot broadcast, the result may still need to be. */
struct x86_operand home_of(struct compiler *c, ir_value v, enum x86_form form);
size_t slot_offset(uint32_t slot);
void load_value(struct compiler *c, unsigned reg, ir_value v); /* from its register, or else its home */
void store_value(struct compiler *c, ir_value v, unsigned reg);
void clear_register(struct compiler *c, unsigned reg);

/*
 * registers.c. An instruction first asks for its operands and temporaries, and then defines its result, which
 * may take the register of an operand that is not needed again.
 */
void registers_reset(struct compiler *c);
void begin_instruction(struct compiler *c, ir_value v);
void end_instruction(struct compiler *c);
unsigned use_register(struct compiler *c, ir_value v);
struct x86_operand use_operand(struct compiler *c, ir_value v, enum x86_form form);
unsigned temporary(struct compiler *c);
unsigned temporary_mask(struct compiler *c);
unsigned define(struct compiler *c);
/* The result's register starts with the value of `v`. It is free of charge if can_overwrite(). */
unsigned define_over(struct compiler *c, ir_value v);
bool can_overwrite(const struct compiler *c, ir_value v);
void define_in(struct compiler *c, ir_value v, unsigned reg);
void assign_variable(struct compiler *c, ir_value variable, ir_value v);
void spill_if_needed(struct compiler *c, ir_value v);
void release_register(struct compiler *c, unsigned reg);
register_set registers_for(const struct compiler *c, bool masks);
/* Goes on from the path that `holders` describes, in place of this one or as well as it. */
void switch_path(struct compiler *c, const ir_value holders[REGISTER_COUNT]);
void join_path(struct compiler *c, const ir_value holders[REGISTER_COUNT]);

static inline bool in_register(const struct compiler *c, ir_value v)
{
    return c->values[v].reg != NO_REGISTER;
}

/* loops.c: at both ends of a loop, only pinned registers hold values. */
register_set pin_for_loop(struct compiler *c);
void unpin_after_loop(struct compiler *c, register_set pinned);

/* Each makes the code of the current instruction. */
void emit_arithmetic(struct compiler *c);
void emit_memory(struct compiler *c);
void emit_gather(struct compiler *c);
void emit_control(struct compiler *c);

/* The form that does all of a binary opcode's work, or X86_NO_FORM. */
enum x86_form binary_form(enum ir_opcode opcode);
/* Sets the zero flag if no lane is set. */
void test_mask(struct compiler *c, unsigned reg);
/* Jumps if the two vectors differ in any lane. */
void jump_if_different(struct compiler *c, unsigned x, unsigned y, unsigned spare_mask,
                       struct x86_label *label);
/* Lanes outside the mask (IR_NONE for all) get zero. Uses up `spare`, a temporary mask. */
void gather_words(struct compiler *c, unsigned result, struct x86_operand address, ir_value mask,
                  unsigned spare);
void emit_prologue(struct compiler *c);
void emit_epilogue(struct compiler *c);
