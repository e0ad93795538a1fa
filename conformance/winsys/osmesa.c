/* Drawing into the application's memory. */
#include "base/util.h"
#include "support/harness.h"

#include <GL/osmesa.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static OSMesaContext open_on(GLenum format, int depth_bits, void *pixels, GLenum type, int width, int height)
{
    OSMesaContext context = OSMesaCreateContextExt(format, depth_bits, 0, 0, NULL);
    assert_true(OSMesaMakeCurrent(context, pixels, type, width, height));
    assert_memory_equal(glGetString(GL_RENDERER), "Tessera", strlen("Tessera"));
    return context;
}

static void writes_each_format(UNUSED void **state)
{
    static const struct {
        GLenum format, type;
        uint8_t bytes[17];
    } cases[] = {
        {OSMESA_RGBA, GL_UNSIGNED_BYTE, {255, 51, 102, 204}},
        {OSMESA_BGRA, GL_UNSIGNED_BYTE, {102, 51, 255, 204}},
        {OSMESA_ARGB, GL_UNSIGNED_BYTE, {204, 255, 51, 102}},
        {OSMESA_RGB, GL_UNSIGNED_BYTE, {255, 51, 102}},
        {OSMESA_BGR, GL_UNSIGNED_BYTE, {102, 51, 255}},
        {OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, {0xac, 0xf9}},
        {OSMESA_RGBA, GL_UNSIGNED_SHORT, {255, 255, 51, 51, 102, 102, 204, 204}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        uint8_t pixel[sizeof(cases[i].bytes)] = {0};
        OSMesaContext context = open_on(cases[i].format, 0, pixel, cases[i].type, 1, 1);
        glClearColor(1, 0.2f, 0.4f, 0.8f);
        glClear(GL_COLOR_BUFFER_BIT);
        glFinish();
        assert_memory_equal(pixel, cases[i].bytes, sizeof(pixel));
        OSMesaDestroyContext(context);
    }
}

static void keeps_the_precision_of_floats(UNUSED void **state)
{
    const float color[4] = {0.001f, 0.5f, 0.123f, 1};
    float pixel[4] = {0};
    OSMesaContext context = open_on(OSMESA_RGBA, 0, pixel, GL_FLOAT, 1, 1);
    glColor4fv(color);
    glRectf(-1, -1, 1, 1);
    glFinish();
    assert_memory_equal(pixel, color, sizeof(color));
    OSMesaDestroyContext(context);
}

static void follows_the_pixel_store_and_keeps_what_is_not_drawn(UNUSED void **state)
{
    uint32_t pixels[2][3] = {{1, 2, 3}, {4, 5, 6}};
    OSMesaContext context = open_on(OSMESA_RGBA, 0, pixels, GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    glRectf(-1, -1, 0, 0);
    glFlush();
    const uint32_t expected[2][3] = {{1, 2, 3}, {0xffffffff, 5, 6}};
    assert_memory_equal(pixels, expected, sizeof(expected));
    OSMesaDestroyContext(context);
}

static void moves_between_buffers(UNUSED void **state)
{
    uint32_t first = 0, second[2] = {0};
    OSMesaContext context = open_on(OSMESA_RGBA, 0, &first, GL_UNSIGNED_BYTE, 1, 1);
    glRectf(-1, -1, 1, 1);
    assert_true(OSMesaMakeCurrent(context, second, GL_UNSIGNED_BYTE, 2, 1));
    assert_int_equal(first, 0);
    glClearColor(1, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);

    GLint width, height, format;
    void *buffer;
    assert_true(OSMesaGetColorBuffer(context, &width, &height, &format, &buffer));
    assert_true(width == 2 && height == 1 && format == OSMESA_RGBA && buffer == second);
    assert_int_equal(second[1], 0xff);
    OSMesaDestroyContext(context);
}

enum { SIDE = 4 };
#define WHITE 0xffffffffu

/* Draws without a flush to memory that then faults on any access. */
static OSMesaContext draw_to_doomed_memory(bool clears)
{
    void *memory = mmap(NULL, SIDE * SIDE * 4, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    OSMesaContext context = open_on(OSMESA_RGBA, 24, memory, GL_UNSIGNED_BYTE, SIDE, SIDE);
    if (clears)
        glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(mprotect(memory, SIDE * SIDE * 4, PROT_NONE), 0);
    return context;
}

static void leaves_the_old_buffer_alone_on_rebinding(UNUSED void **state)
{
    for (int side = SIDE - 1; side <= SIDE + 1; side++) {
        for (int clears = 0; clears <= 1; clears++) {
            uint32_t next[(SIDE + 1) * (SIDE + 1)] = {0};
            OSMesaContext context = draw_to_doomed_memory(clears);
            assert_false(OSMesaMakeCurrent(context, next, GL_UNSIGNED_BYTE, 0, 0));
            assert_true(OSMesaMakeCurrent(context, next, GL_UNSIGNED_BYTE, side, side));
            glFinish();
            /* What was not flushed moves along, if it fits. */
            assert_int_equal(next[0], side == SIDE ? WHITE : 0);
            OSMesaDestroyContext(context);
        }
    }
}

static void stays_within_a_smaller_buffer_at_the_same_address(UNUSED void **state)
{
    const size_t page = sysconf(_SC_PAGESIZE);
    uint32_t *memory = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    OSMesaContext context = open_on(OSMESA_RGBA, 0, memory, GL_UNSIGNED_BYTE, (int)page / 4, 2);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(mprotect((char *)memory + page, page, PROT_NONE), 0);
    assert_true(OSMesaMakeCurrent(context, memory, GL_UNSIGNED_BYTE, (int)page / 4, 1));
    glFinish();
    assert_int_equal(memory[0], 0);
    OSMesaDestroyContext(context);
    munmap(memory, 2 * page);
}

static void *draw_and_exit(UNUSED void *data)
{
    return draw_to_doomed_memory(true);
}

static void stores_nothing_unless_asked(UNUSED void **state)
{
    OSMesaDestroyContext(draw_to_doomed_memory(false));

    pthread_t thread;
    void *context;
    assert_int_equal(pthread_create(&thread, NULL, draw_and_exit, NULL), 0);
    pthread_join(thread, &context);
    OSMesaDestroyContext(context);

    context = draw_to_doomed_memory(true);
    assert_pixel(0, 0, WHITE);
    test_context_close(test_context_open((struct test_options){0}));
    OSMesaDestroyContext(context);
}

static void flushes_a_context_that_is_left(UNUSED void **state)
{
    uint32_t pixels[2] = {0};
    OSMesaContext first = open_on(OSMESA_RGBA, 0, &pixels[0], GL_UNSIGNED_BYTE, 1, 1);
    glRectf(-1, -1, 1, 1);
    OSMesaContext second = open_on(OSMESA_RGBA, 0, &pixels[1], GL_UNSIGNED_BYTE, 1, 1);
    assert_int_equal(pixels[0], WHITE);
    glRectf(-1, -1, 1, 1);
    assert_true(OSMesaMakeCurrent(NULL, NULL, GL_NONE, 0, 0));
    assert_int_equal(pixels[1], WHITE);
    OSMesaDestroyContext(first);
    OSMesaDestroyContext(second);
}

static void keeps_the_depth_pointer_current(UNUSED void **state)
{
    uint32_t pixels[2][SIDE * SIDE];
    OSMesaContext context = open_on(OSMESA_RGBA, 24, pixels[0], GL_UNSIGNED_BYTE, SIDE, SIDE);
    GLint width, height, size;
    uint32_t *depth, *again;
    glClear(GL_DEPTH_BUFFER_BIT);
    assert_true(OSMesaGetDepthBuffer(context, &width, &height, &size, (void **)&depth));

    glEnable(GL_DEPTH_TEST);
    glRectf(-1, -1, 1, 0);
    glFlush();
    assert_in_range(depth[0], 0x7fffff, 0x800000);
    assert_int_equal(depth[SIDE * SIDE - 1], 0xffffff);

    /* Also in other memory, and when no colour is drawn. */
    assert_true(OSMesaMakeCurrent(context, pixels[1], GL_UNSIGNED_BYTE, SIDE, SIDE));
    glDrawBuffer(GL_NONE);
    glClearDepth(0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glFinish();
    assert_int_equal(depth[SIDE * SIDE - 1], 0);
    assert_true(OSMesaGetDepthBuffer(context, &width, &height, &size, (void **)&again));
    assert_ptr_equal(again, depth);
    OSMesaDestroyContext(context);
}

static void hands_out_depth_in_its_own_precision(UNUSED void **state)
{
    for (int bits = 16; bits <= 32; bits += 8) {
        uint32_t pixel, value = 0;
        OSMesaContext context = open_on(OSMESA_RGBA, bits, &pixel, GL_UNSIGNED_BYTE, 1, 1);
        glClear(GL_DEPTH_BUFFER_BIT);
        GLint width, height, size;
        void *buffer;
        assert_true(OSMesaGetDepthBuffer(context, &width, &height, &size, &buffer));
        assert_int_equal(size, bits == 16 ? 2 : 4);
        memcpy(&value, buffer, size);
        assert_int_equal(value, UINT32_MAX >> (32 - bits));
        OSMesaDestroyContext(context);
    }
}

static void refuses_bad_input(UNUSED void **state)
{
    uint32_t pixel;
    assert_null(OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL));
    assert_null(OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 5, 0}, NULL));
    OSMesaContext context = OSMesaCreateContextAttribs((int[]){0}, NULL);
    assert_non_null(context);
    assert_false(OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 0, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 16385, 1));
    assert_false(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_SHORT_5_6_5, 1, 1));
    assert_null(OSMesaGetCurrentContext());
    OSMesaDestroyContext(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_each_format),
        cmocka_unit_test(keeps_the_precision_of_floats),
        cmocka_unit_test(follows_the_pixel_store_and_keeps_what_is_not_drawn),
        cmocka_unit_test(moves_between_buffers),
        cmocka_unit_test(leaves_the_old_buffer_alone_on_rebinding),
        cmocka_unit_test(stays_within_a_smaller_buffer_at_the_same_address),
        cmocka_unit_test(stores_nothing_unless_asked),
        cmocka_unit_test(flushes_a_context_that_is_left),
        cmocka_unit_test(keeps_the_depth_pointer_current),
        cmocka_unit_test(hands_out_depth_in_its_own_precision),
        cmocka_unit_test(refuses_bad_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
