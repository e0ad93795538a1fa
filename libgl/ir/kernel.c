#include <stdlib.h>
#include <sys/mman.h>

#include "ir/executor.h"

struct ir_kernel *ir_kernel_create(const struct ir_program *program, enum executor executor, const char *name)
{
    size_t size = sizeof(struct kernel) + program->range_count * sizeof(struct ir_range);
    struct kernel *kernel = calloc(1, size);
    if (!kernel)
        return NULL;
    kernel->public.footprint = size;
    kernel->public.uniform_size = program->uniform_size;
    kernel->public.has_barriers = ir_contains(&program->code, OP_barrier);
    kernel->range_count = program->range_count;
    for (uint32_t i = 0; i < program->range_count; i++) {
        kernel->ranges[i] = program->ranges[i];
        kernel->public.banks |= BIT64(program->ranges[i].source >> IR_BANK_SHIFT);
    }
    if (ir_compile(kernel, program, executor, name) ||
        (executor != EXECUTOR_PORTABLE && ir_compile(kernel, program, EXECUTOR_PORTABLE, name)))
        return &kernel->public;
    free(kernel);
    return NULL;
}

void ir_kernel_destroy(struct ir_kernel *public)
{
    if (!public)
        return;
    struct kernel *kernel = CONTAINER_OF(public, struct kernel, public);
    if (kernel->machine_code)
        munmap(kernel->machine_code, kernel->machine_code_size);
    free(kernel->steps);
    free(kernel);
}

/* Most ranges are a few words, for which a call of memcpy() costs more than the copy. */
static ALWAYS_INLINE void copy_ends(char *to, const char *from, size_t size, size_t half)
{
    memcpy(to, from, half);
    memcpy(to + size - half, from + size - half, half);
}

static void copy_range(char *to, const char *from, size_t size)
{
    if (size <= 16) {
        if (size <= 8)
            copy_ends(to, from, size, 4);
        else
            copy_ends(to, from, size, 8);
    } else if (size <= 32) {
        copy_ends(to, from, size, 16);
    } else if (size <= 64) {
        copy_ends(to, from, size, 32);
    } else if (size <= 128) {
        copy_ends(to, from, size, 64);
    } else {
        memcpy(to, from, size);
    }
}

void ir_kernel_pack(const struct ir_kernel *public, const void *const banks[IR_MAX_BANKS], void *packed)
{
    const struct kernel *kernel = CONTAINER_OF(public, const struct kernel, public);
    char *to = packed, *end = to + public->uniform_size;
    for (const struct ir_range *range = kernel->ranges, *last = range + kernel->range_count; range < last;
         range++) {
        const size_t size = range->size;
        copy_range(to,
                   (const char *)banks[range->source >> IR_BANK_SHIFT] + range->source % BIT(IR_BANK_SHIFT),
                   size);
        to += size;
    }
    if (to < end)
        memset(to, 0, end - to);
}
