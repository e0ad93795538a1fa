/* The base library. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/hash.h"
#include "base/machine.h"
#include "base/maths.h"
#include "base/pool.h"

#include <cmocka.h>

static void a_table_finds_what_is_left_after_removals(UNUSED void **state)
{
    static char values[3000];
    struct hash_table table = {0};
    for (size_t i = 0; i < sizeof(values); i++)
        assert_true(hash_insert(&table, i * i, &values[i]));
    for (size_t i = 0; i < sizeof(values); i += 3)
        hash_remove(&table, i * i, &values[i]);
    for (size_t i = 0; i < sizeof(values); i++)
        assert_ptr_equal(hash_find(&table, i * i), i % 3 ? &values[i] : NULL);
    assert_int_equal(table.count, 2000);
    hash_free(&table);
}

static void an_arena_aligns_and_reuses(UNUSED void **state)
{
    struct arena arena = {0};
    char *first = arena_alloc(&arena, 3);
    assert_int_equal((uintptr_t)arena_alloc_aligned(&arena, 1, 256) % 256, 0);
    assert_null(arena_alloc(&arena, SIZE_MAX - 8));
    arena_reset(&arena);
    assert_ptr_equal(arena_alloc(&arena, 3), first);
    arena_free(&arena);
}

static void the_maths_agrees_with_libm(UNUSED void **state)
{
    double sine, cosine;
    for (int step = -2000; step <= 2000; step++) {
        double x = step * 0.37;
        maths_sincos_degrees(x, &sine, &cosine);
        assert_true(fabs(sine - sin(x * M_PI / 180)) < 1e-14 && fabs(cosine - cos(x * M_PI / 180)) < 1e-14);
        assert_true(fabs(maths_exp2(x) / exp2(x) - 1) < 1e-15);
        assert_true(fabs(maths_log2(exp2(x)) - x) < 1e-12);
    }
    maths_sincos_degrees(-270, &sine, &cosine);
    assert_true(sine == 1 && cosine == 0);
    assert_true(maths_pow(0, 0) == 1 && maths_pow(0, 2) == 0 && maths_pow(4, 1.5) == 8);
}

static void count_visits(void *data, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        ((unsigned *)data)[i]++;
}

static void the_pool_visits_each_item_once(UNUSED void **state)
{
    static unsigned visits[1001];
    for (unsigned round = 0; round < 500; round++)
        pool_for(ARRAY_SIZE(visits), round + 1, count_visits, visits);
    for (size_t i = 0; i < ARRAY_SIZE(visits); i++)
        assert_int_equal(visits[i], 500);
}

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void the_tightest_cgroup_quota_counts(UNUSED void **state)
{
    char folder[] = "/tmp/tessera-XXXXXX";
    assert_non_null(mkdtemp(folder));
    assert_int_equal(chdir(folder) | mkdir("job", 0700), 0);
    assert_int_equal(machine_cgroup_quota(folder, "/job"), 0);

    write_file("job/cpu.max", "max 100000\n");
    write_file("cpu.cfs_quota_us", "450000\n");
    write_file("cpu.cfs_period_us", "100000\n");
    assert_int_equal(machine_cgroup_quota(folder, "/job"), 5);
    write_file("job/cpu.max", "150000 100000\n");
    assert_int_equal(machine_cgroup_quota(folder, "/job"), 2);

    assert_int_equal(remove("job/cpu.max") | remove("job") | remove("cpu.cfs_quota_us") |
                         remove("cpu.cfs_period_us") | remove(folder),
                     0);
}

int main(void)
{
    setenv("TESSERA_THREADS", "5", 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_finds_what_is_left_after_removals),
        cmocka_unit_test(an_arena_aligns_and_reuses),
        cmocka_unit_test(the_maths_agrees_with_libm),
        cmocka_unit_test(the_pool_visits_each_item_once),
        cmocka_unit_test(the_tightest_cgroup_quota_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
