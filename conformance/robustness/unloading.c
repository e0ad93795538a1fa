/*
 * Usage: unloading DRIVER
 * It is not linked with the driver, which it loads and unloads as a plug-in's host does.
 */
#include "robustness/trial.h"

#include <dlfcn.h>
#include <malloc.h>

#include <GL/osmesa.h>

#define CALL(name) ((__typeof__(name) *)dlsym(driver, #name))

enum { SIZE = 200, ROUNDS = 100 };

static void load_draw_and_unload(const char *path)
{
    static uint32_t pixels[SIZE * SIZE];
    void *driver = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    assert_non_null(driver);
    OSMesaContext context = CALL(OSMesaCreateContext)(OSMESA_RGBA, NULL);
    pixels[SIZE * SIZE - 1] = 0;
    assert_true(CALL(OSMesaMakeCurrent)(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE));
    CALL(glRecti)(-1, -1, 1, 1);
    CALL(glFinish)();
    assert_int_equal(pixels[SIZE * SIZE - 1], 0xffffffff);
    CALL(OSMesaDestroyContext)(context);
    assert_int_equal(dlclose(driver), 0);
}

static size_t heap_in_use(void)
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static void gathers_neither_threads_nor_memory(void **state)
{
    for (int i = 0; i < ROUNDS; i++)
        load_draw_and_unload(*state);
    int threads = count_threads();
    size_t heap = heap_in_use();
    for (int i = 0; i < ROUNDS; i++)
        load_draw_and_unload(*state);
    assert_int_equal(count_threads(), threads);
    assert_in_range(heap_in_use(), 0, heap + (64 << 10));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(gathers_neither_threads_nor_memory, argv[argc - 1])};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
