/* Running IR programs: a call runs over groups (primitives), and each group over its blocks. */
#pragma once

#include "base/settings.h"
#include "ir/ir.h"

struct ir_block {
    uint32_t offset;   /* added to the call's planes */
    uint32_t position; /* ir_block_position() */
    uint16_t masks[8]; /* ir_block_mask(): one bit for each lane */
};

struct ir_group {
    const void *record; /* starts with IR_RECORD_POINTERS pointers, if the program loads through them */
    const struct ir_block *blocks;
    size_t block_count; /* at least 1 */
};

enum { IR_MIN_LOOP_BUDGET = 4096 };

struct ir_call {
    const void *uniforms; /* from ir_kernel_pack(), aligned to 64 bytes */
    void *planes;
    void *scratch; /* ir_kernel_scratch() bytes, aligned to 64: kernels keep next to nothing on the stack */
    const struct ir_group *groups;
    size_t group_count; /* at least 1 */
    uint32_t argument;  /* ir_call_argument() */
    uint64_t counter;   /* ir_count() adds to it */
    /*
     * What ir_break_if_spent() may take for each block. A block that overdraws it sets `ran_away`, and halves
     * it if it is above IR_MIN_LOOP_BUDGET, so that later blocks give up sooner.
     */
    int32_t loop_budget;
    bool ran_away;
    struct ir_buffer shared; /* IR_SHARED */
};

/* Any number of threads may run a kernel at once. It outlives its program. */
struct ir_kernel {
    void (*run)(const struct ir_kernel *kernel, struct ir_call *call);
    uint64_t banks; /* a bit for each bank that is read */
    size_t uniform_size;
    size_t scratch_size;
    size_t footprint;  /* the bytes of memory that it holds */
    bool has_barriers; /* Each block of a group then needs a scratch of its own. */
};

static inline size_t ir_kernel_scratch(const struct ir_kernel *kernel, size_t most_blocks_in_group)
{
    return kernel->scratch_size * (kernel->has_barriers ? most_blocks_in_group : 1);
}

/* Falls back to the portable executor when executable memory is refused. NULL when memory runs out. */
struct ir_kernel *ir_kernel_create(const struct ir_program *program, enum executor executor,
                                   const char *name);
void ir_kernel_destroy(struct ir_kernel *kernel);

/* Copies the uniforms that the kernel reads into uniform_size bytes at `packed`. */
void ir_kernel_pack(const struct ir_kernel *kernel, const void *const banks[IR_MAX_BANKS], void *packed);
