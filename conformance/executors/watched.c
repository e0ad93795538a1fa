#include "executors/watched.h"

#include <stdatomic.h>

#include "executors/decode.h"

static atomic_uint kernel_count, fault_count;

unsigned watched_kernel_count(void)
{
    return kernel_count;
}

unsigned watched_fault_count(void)
{
    return fault_count;
}

/* The linker puts this between the driver and ir_kernel_create(). */
__typeof__(ir_kernel_create) create_watched __asm__("__wrap_ir_kernel_create");
__typeof__(ir_kernel_create) create_unwatched __asm__("__real_ir_kernel_create");

struct ir_kernel *create_watched(const struct ir_program *program, enum executor executor, const char *name)
{
    /* The check's own kernels come this way too. */
    static THREAD_LOCAL bool checking;
    if (!checking) {
        checking = true;
        fault_count += count_code_faults(program, name);
        kernel_count++;
        checking = false;
    }
    return create_unwatched(program, executor, name);
}
