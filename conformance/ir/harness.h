/* Runs programs on every executor that this CPU has, with guard pages right behind all their memory. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "ir/kernel.h"
#include "ir/program.h"

/* The portable executor counts once for each instruction set that it is compiled for. */
enum { VARIANT_COUNT = 2 * EXECUTOR_COUNT - 1 };

bool variant_supported(unsigned variant);
const char *variant_name(unsigned variant);
/* Fills in the call's uniforms and scratch. */
void run_variant(unsigned variant, const struct ir_program *program, const void *const banks[IR_MAX_BANKS],
                 struct ir_call *call);

/* Zeroed memory that ends at an unmapped page. A whole number of pages starts behind one too. */
void *guarded_alloc(size_t size);
void guarded_free(void *memory, size_t size);

uint32_t random_next(uint64_t *state);
uint32_t random_below(uint64_t *state, uint32_t limit);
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
