/* What the kernel cache keeps, told by how often it compiles. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include "core/queue/kernel_cache.h"

#include <cmocka.h>

/* Each number below 10,000 has a fragment kernel of its own. */
static struct cached_kernel *look_up(struct kernel_cache *cache, unsigned number)
{
    const struct fragment_key key = {
        .target.colors = {{.format = FORMAT_BGRA8, .base = BASE_RGBA}},
        .blend = {{.enabled = true,
                   .rgb = {BLEND_ADD, number % 10, number / 10 % 10},
                   .alpha = {BLEND_ADD, number / 100 % 10, number / 1000}}},
    };
    assert_in_range(number, 0, 9999);
    struct cached_kernel *cached = kernel_cache_fragment(cache, &key);
    assert_non_null(cached);
    assert_memory_equal(cached->key, &key, sizeof(key));
    assert_in_range(cache->bytes, 1, settings_get()->kernel_memory);
    return cached;
}

/* Gives the number of compilations. */
static unsigned run_frame(struct kernel_cache *cache, unsigned first, unsigned count)
{
    unsigned before = cache->compiled;
    for (unsigned i = 0; i < count; i++)
        look_up(cache, first + i);
    return cache->compiled - before;
}

/* Adds kernels until one is evicted, and gives their number. */
static unsigned fill(struct kernel_cache *cache)
{
    while (cache->table.count == cache->compiled)
        look_up(cache, cache->compiled);
    return cache->compiled;
}

static void kernels_that_fit_are_compiled_once(UNUSED void **state)
{
    struct kernel_cache cache = {0};
    unsigned count = 0;
    while (cache.bytes < settings_get()->kernel_memory / 16 * 15)
        look_up(&cache, count++);
    assert_int_equal(cache.compiled, count);
    assert_int_equal(run_frame(&cache, 0, count), 0);
    kernel_cache_free(&cache);
}

static void a_frame_that_is_a_little_too_large_compiles_a_little(UNUSED void **state)
{
    struct kernel_cache cache = {0};
    const unsigned capacity = fill(&cache), excess = capacity / 20;
    run_frame(&cache, 0, capacity + excess);
    for (unsigned frame = 0; frame < 3; frame++) {
        unsigned compiled = run_frame(&cache, 0, capacity + excess);
        print_message("room for %u, and %u more: %u compiled\n", capacity, excess, compiled);
        assert_in_range(compiled, 1, 4 * excess);
    }
    kernel_cache_free(&cache);
}

static void new_kernels_displace_unused_ones(UNUSED void **state)
{
    struct kernel_cache cache = {0};
    const unsigned capacity = fill(&cache), count = capacity / 4;
    unsigned compiled = 0;
    for (unsigned frame = 0; frame < 10; frame++)
        compiled += run_frame(&cache, capacity, count);
    assert_in_range(compiled, count, count * 3 / 2);
    assert_int_equal(run_frame(&cache, capacity, count), 0);
    kernel_cache_free(&cache);
}

/* A draw holds the kernels of its other stages without a reference. */
static void the_latest_kernel_of_each_stage_stays(UNUSED void **state)
{
    struct kernel_cache cache = {0};
    const struct vertex_key key = {0};
    const struct epilogue_request epilogue = {0};
    assert_non_null(kernel_cache_vertex(&cache, &key, &epilogue));
    const unsigned capacity = fill(&cache);
    run_frame(&cache, capacity, MIN(4 * capacity, 10000 - capacity));
    const unsigned compiled = cache.compiled;
    assert_non_null(kernel_cache_vertex(&cache, &key, &epilogue));
    assert_int_equal(cache.compiled, compiled);
    kernel_cache_free(&cache);
}

int main(void)
{
    setenv("TESSERA_KERNEL_MEMORY", "2", true);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kernels_that_fit_are_compiled_once),
        cmocka_unit_test(a_frame_that_is_a_little_too_large_compiles_a_little),
        cmocka_unit_test(new_kernels_displace_unused_ones),
        cmocka_unit_test(the_latest_kernel_of_each_stage_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
