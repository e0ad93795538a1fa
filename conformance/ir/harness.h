/* Runs programs on every executor that this CPU has, with guard pages right behind all their memory. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "ir/kernel.h"
#include "ir/program.h"
#include "support/guard.h"
#include "support/random.h"

/* The portable executor counts once for each instruction set that it is compiled for. */
enum { VARIANT_COUNT = 2 * EXECUTOR_COUNT - 1 };

bool variant_supported(unsigned variant);
const char *variant_name(unsigned variant);
/* Fills in the call's uniforms and scratch. */
void run_variant(unsigned variant, const struct ir_program *program, const void *const banks[IR_MAX_BANKS],
                 struct ir_call *call);

/* Often an edge case of some operation. */
uint32_t random_word(uint64_t *state);

/* Each pure opcode, stated again on scalars. Masks are zeros or ones. */
void reference_run(enum ir_opcode opcode, uint32_t *result, const uint32_t *a, const uint32_t *b,
                   const uint32_t *c);
/* True if a NaN among the results may have any sign and payload. */
bool reference_is_float(enum ir_opcode opcode);
/* A valid second operand of an IR_IMMEDIATE opcode. */
uint32_t random_immediate(uint64_t *state, enum ir_opcode opcode);
ir_value build_opcode(struct ir_builder *b, enum ir_opcode opcode, const ir_value operands[3]);
