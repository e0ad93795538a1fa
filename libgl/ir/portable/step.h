/* The portable executor's form of a program. Every value has a slot of IR_LANES words in the scratch. */
#pragma once

#include "base/simd.h"
#include "ir/executor.h"

struct portable_step {
    uint8_t opcode;
    uint8_t scale;
    /* Offsets in the scratch. A statement's fourth operand takes the place of the result. */
    uint32_t result, a, b, c;
    uint32_t immediate; /* as in the instruction; for a jump, the step that it goes to */
    uint32_t source;
};

/* The words of an OP_lanes fill the steps after it. */
enum { STEPS_FOR_LANES = (IR_VECTOR_BYTES - 1) / sizeof(struct portable_step) + 1 };

SIMD_DECLARE(void, portable_run, const struct ir_kernel *kernel, struct ir_call *call);
