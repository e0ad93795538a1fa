/* The portable executor's form of a program. Every value has a slot of IR_LANES words in the scratch. */
#pragma once

#include "base/simd.h"
#include "ir/executor.h"

struct portable_step {
    uint8_t opcode;
    uint8_t scale, operation;
    bool shared;
    uint32_t result, a, b, c, d; /* offsets in the scratch */
    uint32_t immediate;          /* as in the instruction; for a jump, the step that it goes to */
    uint32_t source;
};

/* The words of an OP_lanes fill the steps after it. */
enum { STEPS_FOR_LANES = (IR_VECTOR_BYTES - 1) / sizeof(struct portable_step) + 1 };

/* The operands of a load, a store or an atomic. */
struct portable_access {
    struct ir_buffer memory;
    const uint32_t *index, *word, *expected, *mask;
    uint32_t *result;
};

void portable_access_memory(const struct portable_access *access, const struct portable_step *step);

SIMD_DECLARE(void, portable_run, const struct ir_kernel *kernel, struct ir_call *call);
