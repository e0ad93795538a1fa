/* Checks generated x86 code by reading it back with Zydis, which needs no processor that can run it. */
#pragma once

#include "ir/kernel.h"

/* What is wrong with the code, which starts at its entry point and has its data behind it. NULL if nothing
 * is. */
const char *find_code_fault(const uint8_t *code, size_t size, enum executor executor, size_t *offset);

/* Compiles the program for AVX2 and for AVX-512, prints each fault, and gives their number. */
unsigned count_code_faults(const struct ir_program *program, const char *name);
