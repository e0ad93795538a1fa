/*
 * For cmocka tests that go through libtessera.so's exported API. A usual test file ends like this:
 *
 *     int main(void)
 *     {
 *         const struct CMUnitTest tests[] = {GL_TEST(clears_to_red), GLES2_TEST(rejects_quads)};
 *         return cmocka_run_group_tests(tests, NULL, NULL);
 *     }
 */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <EGL/egl.h>
#include <GL/gl.h>
#include <GL/glext.h>
#include <cmocka.h>

enum { TEST_SIZE = 64 };

/* Zeroed options give desktop GL on TEST_SIZE² pixels of RGBA8, with depth 32, stencil and accum. */
struct test_options {
    int width, height;
    int depth_bits; /* 24 or 32 with stencil, 16 without; negative for neither */
    int samples;    /* 0 or 4 */
    bool gles1, gles3;
    bool gles2;  /* exactly 2.0, which takes an environment variable: not while other threads make contexts */
    int version; /* like 33; of ES with `gles3`. If given it is exact, by the same means */
    bool core, forward_compatible; /* with a version */
    bool debug, robust;
    bool bindable; /* the pbuffer suits eglBindTexImage() */
    const struct test_context *share;
};

/* A context on a pbuffer of its own, with no display. */
struct test_context {
    EGLDisplay display;
    EGLSurface surface;
    EGLContext context;
    int width, height;
};

/* Makes the new context current. Fails the test unless the renderer is Tessera. */
struct test_context *test_context_open(struct test_options options);
void test_context_bind(const struct test_context *context);
void test_context_close(struct test_context *context);

/* Fixtures. The state is the test_context; a test that leaves a GL error behind fails. */
int test_setup_gl(void **state);
int test_setup_gl21(void **state);
int test_setup_gl33(void **state);
int test_setup_gl46(void **state);
int test_setup_core(void **state);
int test_setup_gles1(void **state);
int test_setup_gles2(void **state);
int test_setup_gles3(void **state);
int test_setup_gles32(void **state);
int test_teardown(void **state);

#define GL_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gl, test_teardown)
#define GL21_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gl21, test_teardown)
#define GL33_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gl33, test_teardown)
#define GL46_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gl46, test_teardown)
#define CORE_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_core, test_teardown)
#define GLES1_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gles1, test_teardown)
#define GLES2_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gles2, test_teardown)
#define GLES3_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gles3, test_teardown)
#define GLES32_TEST(test) cmocka_unit_test_setup_teardown(test, test_setup_gles32, test_teardown)

/* Takes the error, too. */
#define assert_gl_error(expected) assert_int_equal(glGetError(), expected)
#define assert_no_gl_error() assert_gl_error(GL_NO_ERROR)

/* Colours are written 0xRRGGBBAA. All of these use the current read buffer. */
uint32_t read_pixel(int x, int y);
/* The bottom row comes first. The caller frees it. */
uint32_t *read_pixels(int x, int y, int width, int height);
float read_depth(int x, int y);
unsigned read_stencil(int x, int y);
/* How many pixels of the rectangle have exactly this colour. */
int count_pixels(int x, int y, int width, int height, uint32_t color);
/* For looking at what a failing test has drawn. */
void save_png(const char *path, int width, int height);

/* Each channel may be off by `tolerance`. */
#define assert_rect_near(x, y, width, height, color, tolerance) \
    check_rect(x, y, width, height, color, tolerance, __FILE__, __LINE__)
#define assert_rect(x, y, width, height, color) assert_rect_near(x, y, width, height, color, 0)
#define assert_pixel_near(x, y, color, tolerance) assert_rect_near(x, y, 1, 1, color, tolerance)
#define assert_pixel(x, y, color) assert_pixel_near(x, y, color, 0)

void check_rect(int x, int y, int width, int height, uint32_t color, int tolerance, const char *file,
                int line);

/* These fail the test, and print the log, unless the text compiles and links. */
GLuint build_shader(GLenum stage, const char *text);
/* Either text may be NULL. An attribute named `position` gets location 0. The program is left in use. */
GLuint build_program(const char *vertex_text, const char *fragment_text);
GLuint build_compute_program(const char *text);
/* The same, but the link may fail, and the program is not put in use. */
GLuint link_program(const char *vertex_text, const char *fragment_text);

/* Draws a rectangle from vertex attribute 0, in GL or ES. */
void draw_rect(float x0, float y0, float x1, float y1);
