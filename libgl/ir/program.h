/* The form of a program, for the builder, the passes and the executors. Other folders use ir/ir.h. */
#pragma once

#include "ir/ir.h"

enum ir_trait {
    /* The four lowest bits tell which operands are masks. */
    IR_GIVES_MASK = BIT(4),
    IR_COMMUTES = BIT(5), /* the first two operands */
    IR_ASSOCIATES = BIT(6),
    IR_IDEMPOTENT = BIT(7),
    IR_ZERO_NEUTRAL = BIT(8), /* these four speak of the second operand */
    IR_ZERO_ABSORBS = BIT(9),
    IR_ONES_NEUTRAL = BIT(10),
    IR_ONES_ABSORB = BIT(11),
    IR_IMMEDIATE = BIT(12), /* the second operand is a constant */
    IR_WHOLE = BIT(13),     /* gives a float with no fraction */
    IR_QUAD = BIT(14),

    IR_PINNED = BIT(15),  /* stays where it was built */
    IR_EFFECT = BIT(16),  /* gives no value */
    IR_BANKED = BIT(17),  /* reads uniforms at `source` */
    IR_STORAGE = BIT(18), /* the first operand is a variable or an array */
    IR_OPENS = BIT(19),   /* starts a region */
    IR_CLOSES = BIT(20),
    IR_REPEATS = BIT(21),  /* the region is a loop or a function */
    IR_BREAKS = BIT(22),   /* may leave the innermost loop */
    IR_ACCESSES = BIT(23), /* memory that may change: an index comes first, and a mask last */
    IR_WRITES = BIT(24),   /* matters outside the program, whether or not its value is used */
};

#define IR_MASK_OPERAND(index) BIT(index)
#define IR_MASK_LOGIC (IR_GIVES_MASK | IR_MASK_OPERAND(0) | IR_MASK_OPERAND(1))
#define IR_LATTICE (IR_COMMUTES | IR_ASSOCIATES | IR_IDEMPOTENT)
#define IR_STATEMENT (IR_PINNED | IR_EFFECT)
#define IR_ACCESS (IR_PINNED | IR_BANKED | IR_ACCESSES)

/* clang-format off */
#define IR_OTHER_OPCODES(X) \
    X(constant, 0, 0)                                  /* immediate: the bits */ \
    X(lanes, 0, 0)                                     /* immediate: an index into the program's lanes */ \
    X(uniform, 0, IR_BANKED) \
    X(argument, 0, 0) \
    X(record, 0, 0)                                    /* immediate: the offset */ \
    X(indirect, 0, 0)                                  /* source: the pointer; immediate: the offset */ \
    X(position, 0, 0) \
    X(block_mask, 0, IR_GIVES_MASK)                    /* immediate: which */ \
    X(table, 1, IR_BANKED)                             /* index, in range; immediate: the count */ \
    X(buffer, 1, IR_BANKED)                            /* any index */ \
    X(gather, 2, IR_BANKED | IR_MASK_OPERAND(1))       /* index, mask; immediate: the offset */ \
    X(load_plane, 0, IR_PINNED)                        /* immediate: the offset */ \
    X(store_plane, 2, IR_STATEMENT | IR_WRITES | IR_MASK_OPERAND(1)) \
    X(store_row, 2, IR_STATEMENT | IR_WRITES)          /* row in range, word; immediate: the offset */ \
    X(count, 1, IR_STATEMENT | IR_WRITES | IR_MASK_OPERAND(0)) \
    /* Of these three, scale is the size, and immediate an offset in bytes. */ \
    X(load, 2, IR_ACCESS | IR_MASK_OPERAND(1)) \
    X(store, 3, IR_ACCESS | IR_EFFECT | IR_WRITES | IR_MASK_OPERAND(2)) \
    X(atomic, 4, IR_ACCESS | IR_WRITES | IR_MASK_OPERAND(3)) /* index, word, expected word, mask */ \
    X(fence, 0, IR_STATEMENT | IR_WRITES) \
    X(variable, 0, IR_PINNED) \
    X(get, 1, IR_PINNED | IR_STORAGE) \
    X(set, 2, IR_STATEMENT | IR_STORAGE) \
    X(array, 0, 0)                                     /* immediate: the count */ \
    X(array_get, 2, IR_PINNED | IR_STORAGE)            /* array, index in range */ \
    X(array_set, 4, IR_STATEMENT | IR_STORAGE | IR_MASK_OPERAND(3)) \
    /* These name the low and the high word of a wide value. Nothing uses them, so they are dead code. */ \
    X(double, 2, 0) \
    X(int64, 2, 0) \
    /* An executor may fuse instructions into these. */ \
    X(gathered, 0, 0)                                  /* the next word of the gather or load before it */ \
    X(stage, 1, IR_STATEMENT)                          /* immediate: which word of the next store */ \
    X(logic, 3, 0)                                     /* immediate: the truth table */ \
    X(mand_not, 2, IR_MASK_LOGIC)                      /* not a, and b */ \
    /* Control flow comes last. */ \
    X(if, 1, IR_STATEMENT | IR_OPENS | IR_MASK_OPERAND(0)) \
    X(else, 0, IR_STATEMENT | IR_CLOSES | IR_OPENS) \
    X(end_if, 0, IR_STATEMENT | IR_CLOSES) \
    X(loop, 0, IR_STATEMENT | IR_OPENS | IR_REPEATS) \
    X(break, 1, IR_STATEMENT | IR_BREAKS | IR_MASK_OPERAND(0)) \
    X(spend, 0, IR_STATEMENT | IR_BREAKS)              /* source: the cost */ \
    X(end_loop, 0, IR_STATEMENT | IR_CLOSES | IR_REPEATS) \
    X(return, 1, IR_STATEMENT | IR_WRITES | IR_MASK_OPERAND(0)) \
    X(barrier, 0, IR_STATEMENT | IR_WRITES) \
    X(function, 0, IR_PINNED | IR_OPENS | IR_REPEATS)  /* Its slot has room for a return address. */ \
    X(end_function, 0, IR_STATEMENT | IR_CLOSES | IR_REPEATS) \
    X(invoke, 1, IR_STATEMENT)                         /* function */ \
    /* The scheduler adds these. */ \
    X(groups, 0, IR_STATEMENT | IR_OPENS | IR_REPEATS) \
    X(blocks, 0, IR_STATEMENT | IR_OPENS | IR_REPEATS) \
    X(end_blocks, 0, IR_STATEMENT | IR_CLOSES | IR_REPEATS) \
    X(end_groups, 0, IR_STATEMENT | IR_CLOSES | IR_REPEATS)

enum ir_opcode {
    OP_nop,
#define IR_ENUMERATE(name, operands, traits) OP_##name,
    IR_PURE_OPCODES(IR_ENUMERATE)
    IR_OTHER_OPCODES(IR_ENUMERATE)
#undef IR_ENUMERATE
    OP_COUNT
};
/* clang-format on */

/* Kinds of opcode. Each is a run of rows in the two tables. */

static inline bool opcode_is_pure(enum ir_opcode opcode)
{
    return opcode > OP_nop && opcode < OP_constant;
}

static inline bool opcode_is_float(enum ir_opcode opcode)
{
    return opcode >= OP_fadd && opcode < OP_iadd;
}

/* The sign and payload of a NaN that it gives depend on the processor, or on the order of its operands. */
static inline bool opcode_makes_nans(enum ir_opcode opcode)
{
    return (opcode >= OP_fadd && opcode <= OP_ffma) || (opcode >= OP_ffloor && opcode <= OP_fround) ||
           opcode == OP_half2f || opcode == OP_d2f;
}

static inline bool opcode_makes_double_nans(enum ir_opcode opcode)
{
    return opcode >= OP_f2d && opcode <= OP_dround;
}

static inline bool opcode_shuffles(enum ir_opcode opcode)
{
    return opcode >= OP_zip_first && opcode <= OP_unzip_high;
}

static inline bool opcode_is_wide(enum ir_opcode opcode)
{
    return opcode == OP_double || opcode == OP_int64;
}

static inline bool opcode_compares(enum ir_opcode opcode)
{
    return opcode >= OP_feq && opcode <= OP_ule;
}

static inline bool opcode_compares_integers(enum ir_opcode opcode)
{
    return opcode >= OP_ieq && opcode <= OP_ule;
}

/* Its words lie in memory before the block starts. */
static inline bool opcode_is_input(enum ir_opcode opcode)
{
    return opcode >= OP_constant && opcode <= OP_position;
}

static inline bool opcode_is_control(enum ir_opcode opcode)
{
    return opcode >= OP_if;
}

struct ir_opcode_info {
    char name[15];
    uint8_t operands;
    uint32_t traits;
};

extern const struct ir_opcode_info ir_opcodes[OP_COUNT];

/* How often a value changes. */
enum ir_rate { RATE_CONSTANT, RATE_CALL, RATE_GROUP, RATE_BLOCK };

enum { IR_MAX_OPERANDS = 4, IR_VECTOR_BYTES = IR_LANES * 4, IR_BANK_SHIFT = 26 };

/* What is known of the indices of an access, from one lane to the next. */
enum ir_spread { SPREAD_UNKNOWN, SPREAD_SAME, SPREAD_CONSECUTIVE };

struct ir_instruction {
    uint8_t opcode;
    uint8_t scale; /* of a gather's index */
    uint8_t rate : 4;
    uint8_t operation : 4; /* an enum ir_atomic, or the number of words that are staged for a store */
    uint8_t spread : 2;    /* enum ir_spread */
    bool shared : 1;       /* accesses IR_SHARED, and so has no `source` */
    bool is_mask : 1;
    bool varies : 1;                /* may differ between lanes, or if zipped, between its numbers */
    bool exposed : 1;               /* see ir_expose_bits() */
    ir_value args[IR_MAX_OPERANDS]; /* IR_NONE where unused */
    uint32_t immediate;
    uint32_t source; /* IR_BANKED: bank << IR_BANK_SHIFT | offset, and once laid out the packed offset */
};

/* Instruction 0 is a nop, and an operand comes before its users. */
struct ir_code {
    struct ir_instruction *at;
    uint32_t count;
};

struct ir_lane_words {
    uint32_t words[IR_LANES];
};

/* Bytes of a bank. Ranges lie one after another in the packed uniforms. */
struct ir_range {
    uint32_t source, size;
};

struct ir_program {
    struct ir_code code;
    struct ir_lane_words *lanes;
    struct ir_range *ranges;
    uint32_t range_count;
    size_t uniform_size;
};

static inline bool ir_has(const struct ir_instruction *instruction, uint32_t traits)
{
    return ir_opcodes[instruction->opcode].traits & traits;
}

static inline bool ir_reads_bank(const struct ir_instruction *instruction)
{
    return ir_has(instruction, IR_BANKED) && !instruction->shared;
}

/* True if other code runs in its place, and leaves no register as it was. */
static inline bool ir_hands_over(const struct ir_instruction *instruction)
{
    return instruction->opcode == OP_invoke || instruction->opcode == OP_barrier;
}

static inline bool ir_is_true(const struct ir_instruction *instruction)
{
    return instruction->opcode == OP_constant && instruction->immediate;
}

/* A word of zero, or a mask with no lanes. */
static inline bool ir_is_zero(const struct ir_instruction *instruction)
{
    return instruction->opcode == OP_constant && !instruction->immediate;
}

/* True if it may skip the rest of its region. */
static inline bool ir_is_exit(const struct ir_instruction *instruction)
{
    return ir_has(instruction, IR_BREAKS) || instruction->opcode == OP_return;
}

/* True if it stands for a word or a mask in each lane, which fits a register. */
static inline bool ir_gives_lanes(const struct ir_instruction *instruction)
{
    return !ir_has(instruction, IR_EFFECT) && instruction->opcode != OP_array &&
           instruction->opcode != OP_function;
}

/* True if it belongs to the region that it was built in. Other values are hoisted out of all regions. */
static inline bool ir_is_local(const struct ir_instruction *instruction)
{
    return instruction->rate == RATE_BLOCK && (instruction->args[0] || ir_has(instruction, IR_PINNED));
}

/* Visits a pointer to each operand that is present. */
#define FOR_EACH_OPERAND(operand, instruction)                                \
    for (__typeof__ (&(instruction)->args[0])(operand) = (instruction)->args; \
         (operand) < (instruction)->args + IR_MAX_OPERANDS; (operand)++)      \
        if (*(operand))

bool ir_contains(const struct ir_code *code, enum ir_opcode opcode);

/* What is true of code between passes. Each stage keeps the promises of those before it, unless it says so.
 */
enum ir_stage {
    IR_BUILT,     /* Operands have the right types, and come before their users. Regions nest. */
    IR_SCHEDULED, /* Each value stands where it is computed, and markers are linked. */
    IR_SELECTED,  /* Operands mean what the target makes of them, and a variable can be one. */
};

struct ir_fault {
    ir_value value;
    const char *problem;
};

/* False if the code breaks a promise of its stage, or if memory runs out, which leaves `problem` NULL. */
bool ir_validate(const struct ir_code *code, enum ir_stage stage, struct ir_fault *fault);

/* Runs the passes that do not depend on the executor (ir/passes.c). False when memory runs out. */
bool ir_optimize(struct ir_program *program);

/* The passes. Each returns false when memory runs out. */

/* Makes the arithmetic behind each exposed value give IR_QUIET_NAN for every NaN. */
bool ir_settle_nans(struct ir_code *code);
/* Drops what nothing with IR_WRITES depends on. */
bool ir_remove_dead_code(struct ir_code *code);
/* Fills in the ranges, and turns each `source` into an offset in the packed uniforms. */
bool ir_lay_out_uniforms(struct ir_program *program);
/*
 * Makes new code that spells out the loops over groups and blocks, with every value where it is best
 * computed. Without `whole_blocks`, values that differ between lanes stay inside the loop over blocks.
 * With barriers all values do, since each block then has a scratch of its own.
 */
bool ir_schedule(const struct ir_code *code, bool whole_blocks, struct ir_code *scheduled);

/*
 * Sets the `immediate` of control flow. A marker that opens a region points to the one that closes it, the
 * last marker of a construct points back to the first, and a break points to the start of its loop.
 */
void ir_link_markers(struct ir_code *code);

/* The marker after which linked code goes on when `v` jumps, unless that is a return or ends a function. */
static inline ir_value ir_jump_destination(const struct ir_code *code, ir_value v)
{
    ir_value marker = code->at[v].opcode == OP_invoke ? code->at[v].args[0] : code->at[v].immediate;
    return ir_has(&code->at[v], IR_BREAKS) ? code->at[marker].immediate : marker;
}

/* Scheduled code ends with the markers of its two outermost loops. */
static inline ir_value ir_end_of_blocks(const struct ir_code *code)
{
    return code->count - 2;
}

/* For each value of scheduled code, the last instruction that needs it, loops included. The caller frees. */
uint32_t *ir_find_last_uses(const struct ir_code *code);
/*
 * `slots` holds the number of vectors of memory that each value needs, and receives the first of them.
 * Values that do not live at once share memory. Returns the total, or 0 when memory runs out.
 */
uint32_t ir_assign_slots(const struct ir_code *code, const uint32_t *last_uses, uint32_t *slots);

void ir_print(const struct ir_program *program, const struct ir_code *code, const char *name);
