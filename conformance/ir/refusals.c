/* A system that refuses memory, or refuses to execute it. The linker routes these calls through here. */
#include <errno.h>
#include <sys/mman.h>

#include "ir/executor.h"
#include "script.h"

static bool refuses_execution;
static unsigned allocations_until_failure; /* 0 for never */

int real_mprotect(void *pages, size_t size, int protection) __asm__("__real_mprotect");
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_reallocarray(void *old, size_t count, size_t size) __asm__("__real_reallocarray");
int wrap_mprotect(void *pages, size_t size, int protection) __asm__("__wrap_mprotect");
void *wrap_malloc(size_t size) __asm__("__wrap_malloc");
void *wrap_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *wrap_reallocarray(void *old, size_t count, size_t size) __asm__("__wrap_reallocarray");

int wrap_mprotect(void *pages, size_t size, int protection)
{
    assert_false(protection & PROT_EXEC && protection & PROT_WRITE);
    if (!refuses_execution || !(protection & PROT_EXEC))
        return real_mprotect(pages, size, protection);
    errno = EACCES;
    return -1;
}

static bool allocation_fails(void)
{
    return allocations_until_failure && --allocations_until_failure == 0;
}

void *wrap_malloc(size_t size)
{
    return allocation_fails() ? NULL : real_malloc(size);
}

void *wrap_calloc(size_t count, size_t size)
{
    return allocation_fails() ? NULL : real_calloc(count, size);
}

void *wrap_reallocarray(void *old, size_t count, size_t size)
{
    return allocation_fails() ? NULL : real_reallocarray(old, count, size);
}

static void refused_execution_falls_back_to_the_portable_executor(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_count(b, ir_block_mask(b, 0));
    struct ir_program *program = ir_finish(b);
    refuses_execution = true;
    struct ir_kernel *kernel = ir_kernel_create(program, EXECUTOR_AVX2, "test");
    refuses_execution = false;
    ir_program_destroy(program);
    assert_non_null(kernel);
    assert_null(CONTAINER_OF(kernel, struct kernel, public)->machine_code);

    struct ir_group group = {.blocks = &(struct ir_block){.masks = {0x8103}}, .block_count = 1};
    struct ir_call call = {
        .scratch = guarded_alloc(kernel->scratch_size), .groups = &group, .group_count = 1};
    kernel->run(kernel, &call);
    assert_int_equal(call.counter, 4);
    guarded_free(call.scratch, kernel->scratch_size);
    ir_kernel_destroy(kernel);
}

/* The leak checker of a sanitized build sees the rest. */
static void any_allocation_may_fail(UNUSED void **state)
{
    struct script *script = test_malloc(sizeof(*script));
    for (uint64_t seed = 0; seed < 12; seed++) {
        script_generate(script, seed);
        for (unsigned failing = 1, left = 0; !left; failing++) {
            allocations_until_failure = failing;
            struct ir_program *program = script_build(script);
            assert_true(!program == !allocations_until_failure);
            struct ir_kernel *kernel =
                program ? ir_kernel_create(program, seed % EXECUTOR_COUNT, "test") : NULL;
            left = allocations_until_failure;
            allocations_until_failure = 0;
            assert_true(kernel || !left);
            ir_kernel_destroy(kernel);
            ir_program_destroy(program);
        }
    }
    test_free(script);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(refused_execution_falls_back_to_the_portable_executor),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
