/*
 * What a code generator provides, and what it is given. A target selects instructions and encodes them. The
 * files of this folder do the rest for all targets, and never look at machine code.
 */
#pragma once

#include "ir/program.h"

/* A target numbers its vector and mask registers together, in any way that it likes. */
enum { MAX_REGISTERS = 40, NO_REGISTER = 0xff };
typedef uint64_t register_set;

struct register_file {
    register_set registers;
    uint8_t most_for_instruction; /* the most that the demands of one instruction can take */
    uint8_t usual_temporaries;    /* what a loop leaves free, beyond the registers for its own values */
};

/*
 * A value's home is where it is when it is in no register. A leaf has one from the start: a constant lies
 * beside the code, and an input in the caller's memory. Any other value gets a slot of the scratch.
 */
enum operand_demand {
    OPERAND_ANYWHERE, /* in a register or in its home */
    /* Likewise, unless the home is a single word that has to be spread over the lanes. */
    OPERAND_AS_VECTOR,
    OPERAND_IN_REGISTER,
    OPERAND_OVERWRITTEN, /* in the register that then receives the result */
};

enum operand_freedom {
    OPERANDS_IN_ORDER,
    OPERANDS_EXCHANGE, /* the first two may change places */
    OPERANDS_PERMUTE,  /* the first three may come in any order; the first of them is overwritten */
};

enum { MAX_TEMPORARIES = 6, MAX_RESULTS = 4 };

/*
 * What the machine code for one instruction needs. Temporaries share no register with an operand. The result
 * may, so it has to be written last, unless it is built in a temporary and left there.
 */
struct demands {
    uint8_t operands[IR_MAX_OPERANDS]; /* enum operand_demand, for each place */
    uint8_t freedom;                   /* enum operand_freedom */
    uint8_t temporaries;
    bool temporary_mask;
    /* The temporaries that become the result, and the values of any OP_gathered after it. */
    uint8_t result_count, results[MAX_RESULTS];
};

/* The registers that meet those demands. */
struct assignment {
    uint8_t order[IR_MAX_OPERANDS];    /* which operand is in each place */
    uint8_t operands[IR_MAX_OPERANDS]; /* for each place; NO_REGISTER means the operand's home */
    uint8_t temporaries[MAX_TEMPORARIES], temporary_mask;
    uint8_t result;
};

/* A copy between registers. It is a load if `from` is NO_REGISTER, and a store if `to` is. */
struct move {
    ir_value before; /* the instruction whose code follows it */
    ir_value value;
    uint8_t to, from;
};

struct allocation {
    struct assignment *assignments; /* for each instruction that needs_machine_code() */
    struct move *moves;             /* in the order in which they run */
    size_t move_count;
    uint32_t *slots; /* for each value that has its home in the scratch, counted from 1 */
    uint32_t slot_count;
};

struct machine_code {
    uint8_t *bytes; /* from malloc(); the entry point comes first, and data follows the instructions */
    size_t size, instruction_size;
    size_t scratch_size;
};

struct target {
    /* False if a register holds only a part of a block, and the parts run one after another. */
    bool whole_blocks;
    /* Without registers for masks, a mask is a vector like any other. */
    struct register_file vectors, masks;

    /*
     * Rewrites scheduled code in place, so that each instruction is as much as the machine does at once. It
     * may leave nops, and give or take operands. False when memory runs out.
     */
    bool (*fuse)(const struct target *target, struct ir_code *code);
    /* Fills in zeroed demands. */
    void (*demand)(const struct target *target, const struct ir_code *code, ir_value v,
                   struct demands *demands);
    /* False when memory runs out, or the target has no instructions for an opcode. */
    bool (*emit)(const struct target *target, const struct ir_program *program, const struct ir_code *code,
                 const struct allocation *allocation, struct machine_code *out);
};

extern const struct target target_avx2, target_avx512;

/* A block's mask lies in memory as bits, which only a mask register can load directly. */
static inline bool is_leaf(const struct target *target, const struct ir_instruction *value)
{
    return opcode_is_input(value->opcode) || (value->opcode == OP_block_mask && target->masks.registers);
}

/* Moves alone do the work of variables, and a gather gives the words that follow it. */
static inline bool needs_machine_code(const struct target *target, const struct ir_instruction *instruction)
{
    enum ir_opcode opcode = instruction->opcode;
    return opcode != OP_variable && opcode != OP_get && opcode != OP_set && opcode != OP_gathered &&
           !is_leaf(target, instruction);
}
