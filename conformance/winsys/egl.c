/* EGL without a display. */
#include "base/util.h"
#include "support/harness.h"

#include <EGL/eglext.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define assert_egl_fails(call, error)           \
    do {                                        \
        assert_false(call);                     \
        assert_int_equal(eglGetError(), error); \
    } while (0)

static EGLConfig choose(EGLDisplay display, EGLint attribute, EGLint value)
{
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, attribute, value, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    assert_true(eglChooseConfig(display, wanted, &config, 1, &count));
    return count ? config : NULL;
}

static EGLint attribute_of(EGLDisplay display, EGLConfig config, EGLint attribute)
{
    EGLint value = -1;
    assert_true(eglGetConfigAttrib(display, config, attribute, &value));
    return value;
}

static EGLConfig config_of(const struct test_context *test)
{
    EGLint id = 0;
    assert_true(eglQueryContext(test->display, test->context, EGL_CONFIG_ID, &id));
    return choose(test->display, EGL_CONFIG_ID, id);
}

static void clear_to_green(void)
{
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void sorts_the_smallest_sufficient_config_first(void **state)
{
    EGLDisplay display = ((struct test_context *)*state)->display;
    static const struct {
        EGLint asked, value, looked_at, expected;
    } cases[] = {
        {EGL_DEPTH_SIZE, 0, EGL_DEPTH_SIZE, 0},    {EGL_DEPTH_SIZE, 1, EGL_DEPTH_SIZE, 16},
        {EGL_DEPTH_SIZE, 17, EGL_DEPTH_SIZE, 24},  {EGL_DEPTH_SIZE, 25, EGL_DEPTH_SIZE, 32},
        {EGL_STENCIL_SIZE, 1, EGL_DEPTH_SIZE, 24}, {EGL_RED_SIZE, 1, EGL_ALPHA_SIZE, 0},
        {EGL_RED_SIZE, 1, EGL_SAMPLES, 0},         {EGL_SAMPLES, 3, EGL_SAMPLES, 4},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        EGLConfig config = choose(display, cases[i].asked, cases[i].value);
        assert_int_equal(attribute_of(display, config, cases[i].looked_at), cases[i].expected);
    }
    assert_null(choose(display, EGL_SAMPLES, 9));
    assert_null(choose(display, EGL_SURFACE_TYPE, EGL_WINDOW_BIT));
}

static void holds_deep_colour_in_pbuffers(void **state)
{
    const struct test_context *test = *state;
    static const struct {
        EGLint attribute, value, bits;
        float red, green; /* what 513 / 1023 and 2.5 become */
    } cases[] = {
        {EGL_RED_SIZE, 9, 10, 513 / 1023.f, 1},
        {EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT, 16, 1027 / 2048.f, 2.5f},
    };
    assert_int_equal(attribute_of(test->display, choose(test->display, EGL_RED_SIZE, 1), EGL_RED_SIZE), 8);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        EGLConfig config = choose(test->display, cases[i].attribute, cases[i].value);
        assert_int_equal(attribute_of(test->display, config, EGL_RED_SIZE), cases[i].bits);
        EGLint wanted[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
        assert_egl_fails(eglCreatePbufferSurface(test->display, config, wanted), EGL_BAD_MATCH);
        wanted[4] = EGL_NONE;
        EGLSurface surface = eglCreatePbufferSurface(test->display, config, wanted);
        assert_egl_fails(eglMakeCurrent(test->display, surface, surface, test->context), EGL_BAD_MATCH);
        EGLContext context = eglCreateContext(test->display, EGL_NO_CONFIG_KHR, NULL, NULL);
        assert_true(eglMakeCurrent(test->display, surface, surface, context));

        GLint bits = 0;
        glGetIntegerv(GL_RED_BITS, &bits);
        assert_int_equal(bits, cases[i].bits);
        build_program(NULL, "void main() { gl_FragColor = vec4(513. / 1023., 2.5, 0, 0); }");
        glRectf(-1, -1, 1, 1);
        float pixel[4] = {0};
        glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT, pixel);
        assert_float_equal(pixel[0], cases[i].red, 1e-6);
        assert_float_equal(pixel[1], cases[i].green, 0);
        assert_float_equal(pixel[3], 1, 0);
        assert_no_gl_error();
        test_context_bind(test);
        assert_true(eglDestroyContext(test->display, context) && eglDestroySurface(test->display, surface));
    }
}

static void refuses_what_is_not_a_handle(void **state)
{
    const struct test_context *test = *state;
    EGLint value;
    void *stranger = &value;
    assert_egl_fails(eglInitialize(stranger, NULL, NULL), EGL_BAD_DISPLAY);
    assert_egl_fails(eglGetConfigAttrib(test->display, stranger, EGL_RED_SIZE, &value), EGL_BAD_CONFIG);
    assert_egl_fails(eglDestroyContext(test->display, stranger), EGL_BAD_CONTEXT);
    assert_egl_fails(eglSwapBuffers(test->display, stranger), EGL_BAD_SURFACE);
    assert_egl_fails(eglDestroySync(test->display, stranger), EGL_BAD_PARAMETER);
    assert_egl_fails(eglChooseConfig(test->display, (EGLint[]){1, 1, EGL_NONE}, NULL, 0, &value),
                     EGL_BAD_ATTRIBUTE);
    assert_int_equal(eglGetError(), EGL_SUCCESS);
}

static void lets_a_program_fall_back_from_a_high_version(void **state)
{
    const struct test_context *test = *state;
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    setenv("MESA_GL_VERSION_OVERRIDE", "3.0", true);
    setenv("MESA_GLES_VERSION_OVERRIDE", "3.0", true);
    assert_egl_fails(eglCreateContext(test->display, config_of(test), NULL, version), EGL_BAD_MATCH);
    unsetenv("MESA_GL_VERSION_OVERRIDE");
    unsetenv("MESA_GLES_VERSION_OVERRIDE");
    assert_ptr_equal(eglGetCurrentContext(), test->context);
}

static void assert_es_request_gets(const struct test_context *test, EGLint major, const char *version,
                                   EGLint actual_major)
{
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_NONE};
    /* Version 1 is the default. */
    EGLContext context = eglCreateContext(test->display, EGL_NO_CONFIG_KHR, NULL, major > 1 ? wanted : NULL);
    assert_true(eglMakeCurrent(test->display, test->surface, test->surface, context));
    assert_memory_equal(glGetString(GL_VERSION), version, strlen(version));
    EGLint reported = 0;
    assert_true(eglQueryContext(test->display, context, EGL_CONTEXT_CLIENT_VERSION, &reported));
    assert_int_equal(reported, actual_major);
    assert_true(eglDestroyContext(test->display, context));
    test_context_bind(test);
}

static void gives_the_highest_compatible_version_of_es(void **state)
{
    assert_es_request_gets(*state, 1, "OpenGL ES-CM 1.1 ", 1);
    assert_es_request_gets(*state, 2, "OpenGL ES 3.2 ", 3);
    assert_es_request_gets(*state, 3, "OpenGL ES 3.2 ", 3);
}

static void stops_at_es_2_under_the_override(void **state)
{
    const struct test_context *test = *state;
    setenv("MESA_GLES_VERSION_OVERRIDE", "2.0", true);
    assert_es_request_gets(test, 1, "OpenGL ES-CM 1.1 ", 1);
    assert_es_request_gets(test, 2, "OpenGL ES 2.0 ", 2);
    const EGLint es3[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    assert_egl_fails(eglCreateContext(test->display, EGL_NO_CONFIG_KHR, NULL, es3), EGL_BAD_MATCH);
    unsetenv("MESA_GLES_VERSION_OVERRIDE");
}

static void limits_the_size_of_a_pbuffer(void **state)
{
    const struct test_context *test = *state;
    EGLint size[] = {EGL_WIDTH, 16385, EGL_HEIGHT, 1, EGL_LARGEST_PBUFFER, EGL_FALSE, EGL_NONE}, width;
    assert_egl_fails(eglCreatePbufferSurface(test->display, config_of(test), size), EGL_BAD_ALLOC);
    size[5] = EGL_TRUE;
    EGLSurface largest = eglCreatePbufferSurface(test->display, config_of(test), size);
    assert_true(eglQuerySurface(test->display, largest, EGL_WIDTH, &width));
    assert_int_equal(width, 16384);
    assert_true(eglDestroySurface(test->display, largest));
    size[1] = -1;
    assert_egl_fails(eglCreatePbufferSurface(test->display, config_of(test), size), EGL_BAD_PARAMETER);
}

static void draws_to_an_empty_pbuffer_without_harm(void **state)
{
    const struct test_context *test = *state;
    EGLSurface empty = eglCreatePbufferSurface(test->display, config_of(test), NULL);
    assert_true(eglMakeCurrent(test->display, empty, empty, test->context));
    clear_to_green();
    glRectf(-1, -1, 1, 1);
    assert_true(eglSwapBuffers(test->display, empty));
    assert_true(eglDestroySurface(test->display, empty));
}

static void *bind_and_exit(void *data)
{
    const struct test_context *test = data;
    eglMakeCurrent(test->display, test->surface, test->surface, test->context);
    return (void *)(intptr_t)eglGetError();
}

static EGLint bind_on_another_thread(struct test_context *test)
{
    pthread_t thread;
    void *error;
    assert_int_equal(pthread_create(&thread, NULL, bind_and_exit, test), 0);
    pthread_join(thread, &error);
    return (EGLint)(intptr_t)error;
}

static void gives_a_context_to_one_thread_at_a_time(void **state)
{
    struct test_context *test = *state;
    assert_int_equal(bind_on_another_thread(test), EGL_BAD_ACCESS);
    assert_true(eglMakeCurrent(test->display, NULL, NULL, NULL));
    assert_int_equal(bind_on_another_thread(test), EGL_SUCCESS);
    /* That thread has ended without releasing it. */
    test_context_bind(test);
}

static void keeps_the_current_context_after_terminate(UNUSED void **state)
{
    struct test_context *test = test_context_open((struct test_options){0});
    assert_true(eglTerminate(test->display));
    clear_to_green();
    assert_pixel(1, 1, 0x00ff00ff);
    assert_egl_fails(eglDestroyContext(test->display, test->context), EGL_NOT_INITIALIZED);
    assert_true(eglMakeCurrent(test->display, NULL, NULL, NULL));
    assert_null(glGetString(GL_RENDERER));
    free(test);
}

static void draw_on(EGLDisplay display)
{
    assert_true(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLConfig config = choose(display, EGL_ALPHA_SIZE, 8);
    EGLSurface surface =
        eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 3, EGL_HEIGHT, 5, EGL_NONE});
    assert_true(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    clear_to_green();
    assert_rect(0, 0, 3, 5, 0x00ff00ff);
    assert_true(eglReleaseThread() && eglTerminate(display));
}

static void draws_on_the_device_and_the_default_display(UNUSED void **state)
{
    EGLDeviceEXT devices[4];
    EGLint count;
    assert_true(eglQueryDevicesEXT(4, devices, &count));
    assert_int_equal(count, 1);
    draw_on(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[0], NULL));
    unsetenv("DISPLAY");
    draw_on(eglGetDisplay(EGL_DEFAULT_DISPLAY));
}

static void binds_a_pbuffer_to_a_texture(void **state)
{
    const struct test_context *test = *state;
    const EGLint wanted[] = {
        EGL_WIDTH,      4,       EGL_HEIGHT, 4, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGBA, EGL_TEXTURE_TARGET,
        EGL_TEXTURE_2D, EGL_NONE};
    EGLSurface source = eglCreatePbufferSurface(test->display, config_of(test), wanted);
    assert_true(eglMakeCurrent(test->display, source, source, test->context));
    clear_to_green();
    test_context_bind(test);

    assert_true(eglBindTexImage(test->display, source, EGL_BACK_BUFFER));
    assert_egl_fails(eglBindTexImage(test->display, source, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff00ff);

    assert_true(eglMakeCurrent(test->display, source, source, test->context));
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    test_context_bind(test);
    glRectf(-1, -1, 1, 1);
    assert_pixel(0, 0, 0xff0000ff);
    assert_true(eglDestroySurface(test->display, source));
}

static void binds_no_pbuffer_to_an_immutable_texture(UNUSED void **state)
{
    struct test_context *test = test_context_open((struct test_options){.bindable = true});
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2);
    assert_egl_fails(eglBindTexImage(test->display, test->surface, EGL_BACK_BUFFER), EGL_BAD_MATCH);
    glBindTexture(GL_TEXTURE_2D, 2);
    assert_true(eglBindTexImage(test->display, test->surface, EGL_BACK_BUFFER));
    test_context_close(test);
}

static void makes_one_image_of_a_texture_level(void **state)
{
    const struct test_context *test = *state;
    EGLClientBuffer name = (EGLClientBuffer)1;
    glBindTexture(GL_TEXTURE_2D, 1);
    assert_egl_fails(eglCreateImage(test->display, test->context, EGL_GL_TEXTURE_2D, name, NULL),
                     EGL_BAD_PARAMETER);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    EGLImage image = eglCreateImage(test->display, test->context, EGL_GL_TEXTURE_2D, name, NULL);
    assert_non_null(image);
    assert_egl_fails(eglCreateImage(test->display, test->context, EGL_GL_TEXTURE_2D, name, NULL),
                     EGL_BAD_ACCESS);
    assert_egl_fails(eglCreateImage(test->display, test->context, EGL_GL_TEXTURE_3D, name, NULL),
                     EGL_BAD_PARAMETER);
    assert_true(eglDestroyImage(test->display, image));
}

static void signals_a_fence(void **state)
{
    const struct test_context *test = *state;
    clear_to_green();
    EGLSync fence = eglCreateSync(test->display, EGL_SYNC_FENCE, NULL);
    assert_int_equal(eglClientWaitSync(test->display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    EGLAttrib status;
    assert_true(eglGetSyncAttrib(test->display, fence, EGL_SYNC_STATUS, &status));
    assert_int_equal(status, EGL_SIGNALED);
    assert_true(eglDestroySync(test->display, fence));
}

static void *signal_sync(void *sync)
{
    eglSignalSyncKHR(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL), sync,
                     EGL_SIGNALED);
    return NULL;
}

static void signals_a_reusable_sync_from_another_thread(void **state)
{
    EGLDisplay display = ((struct test_context *)*state)->display;
    EGLSync sync = eglCreateSync(display, EGL_SYNC_REUSABLE_KHR, NULL);
    for (int round = 0; round < 2; round++) {
        assert_int_equal(eglClientWaitSync(display, sync, 0, 1000), EGL_TIMEOUT_EXPIRED);
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, NULL, signal_sync, sync), 0);
        assert_int_equal(eglClientWaitSync(display, sync, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
        pthread_join(thread, NULL);
        assert_true(eglSignalSyncKHR(display, sync, EGL_UNSIGNALED));
    }
    assert_true(eglDestroySync(display, sync));

    EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
    assert_egl_fails(eglSignalSyncKHR(display, fence, EGL_SIGNALED), EGL_BAD_MATCH);
    assert_true(eglDestroySync(display, fence));
}

static void looks_up_the_functions_that_are_linked(UNUSED void **state)
{
    assert_ptr_equal(eglGetProcAddress("glClear"), glClear);
    assert_ptr_equal(eglGetProcAddress("eglSwapBuffers"), eglSwapBuffers);
    assert_null(eglGetProcAddress("glNothing"));
    assert_null(eglGetProcAddress(""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(sorts_the_smallest_sufficient_config_first),
        GL_TEST(holds_deep_colour_in_pbuffers),
        GL_TEST(refuses_what_is_not_a_handle),
        GL_TEST(lets_a_program_fall_back_from_a_high_version),
        GLES2_TEST(lets_a_program_fall_back_from_a_high_version),
        GLES3_TEST(gives_the_highest_compatible_version_of_es),
        GLES3_TEST(stops_at_es_2_under_the_override),
        GL_TEST(limits_the_size_of_a_pbuffer),
        GL_TEST(draws_to_an_empty_pbuffer_without_harm),
        GL_TEST(gives_a_context_to_one_thread_at_a_time),
        cmocka_unit_test(keeps_the_current_context_after_terminate),
        cmocka_unit_test(draws_on_the_device_and_the_default_display),
        GL_TEST(binds_a_pbuffer_to_a_texture),
        cmocka_unit_test(binds_no_pbuffer_to_an_immutable_texture),
        GL_TEST(makes_one_image_of_a_texture_level),
        GL_TEST(signals_a_fence),
        GL_TEST(signals_a_reusable_sync_from_another_thread),
        cmocka_unit_test(looks_up_the_functions_that_are_linked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
