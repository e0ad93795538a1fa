/* What an executor makes of a program. */
#pragma once

#include "ir/kernel.h"
#include "ir/program.h"

struct kernel {
    struct ir_kernel public;
    struct portable_step *steps; /* from malloc() */
    void *machine_code;          /* from mmap() */
    size_t machine_code_size;
    uint32_t range_count;
    struct ir_range ranges[];
};

/* Each sets `run` and `scratch_size`, and returns false if it cannot. The second takes scheduled code. */
bool ir_compile(struct kernel *kernel, const struct ir_program *program, enum executor executor,
                const char *name);
bool portable_compile(struct kernel *kernel, const struct ir_program *program, const struct ir_code *code);
