/* What is refused gets one line on stderr, and a line that cannot be written harms nobody. */
#include "window.h"

#include <EGL/eglext.h>
#include <GL/osmesa.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/guard.h"

static int real_stderr, caught;

static void catch_stderr(int file)
{
    real_stderr = dup(STDERR_FILENO);
    caught = file;
    dup2(caught, STDERR_FILENO);
}

static const char *release_stderr(void)
{
    static char text[4096];
    ssize_t length = pread(caught, text, sizeof(text) - 1, 0);
    text[MAX(length, 0)] = 0;
    dup2(real_stderr, STDERR_FILENO);
    close(real_stderr);
    close(caught);
    return text;
}

static void check_line(const char *line, const char *asked, const char *offered)
{
    const char *middle = strstr(line, "; Tessera has "), *question = strstr(line, asked);
    if (strncmp(line, "tessera: ", strlen("tessera: ")) != 0 ||
        strchr(line, '\n') != line + strlen(line) - 1 || !middle || !question || question > middle ||
        !strstr(middle, offered))
        fail_msg("expected one line with \"%s\" and then \"%s\", but got: %s", asked, offered, line);
}

/* The call is made twice, since no line may come again. */
#define assert_refused(call, asked, offered)     \
    do {                                         \
        catch_stderr(memfd_create("stderr", 0)); \
        int granted = !!(call);                  \
        granted += !!(call);                     \
        const char *line = release_stderr();     \
        assert_int_equal(granted, 0);            \
        check_line(line, asked, offered);        \
    } while (0)

static GLXContext glx_context(int major, int minor)
{
    const int wanted[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor, None};
    return glXCreateContextAttribsARB(display, choose_config(GLX_DEPTH_SIZE, 1), NULL, True, wanted);
}

static void explains_glx(UNUSED void **state)
{
    assert_refused(glx_context(4, 6), "OpenGL 4.6 (core profile)", "OpenGL 3.3");
    assert_refused(glx_context(4, 5), "OpenGL 4.5 (core profile)", "OpenGL 3.3");
    assert_int_not_equal(take_error(), Success);
    assert_refused(choose_config(GLX_SAMPLES, 16), "GLX_SAMPLES 16", "GLX_SAMPLES 0 to 8");
    assert_refused(glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_STEREO, None}), "GLX_STEREO 1",
                   "GLX_STEREO 0");
    assert_refused(glXChooseVisual(display, 0, (int[]){GLX_DOUBLEBUFFER, None}), "colour index", "RGBA");
}

static void says_nothing_on_success(UNUSED void **state)
{
    catch_stderr(memfd_create("stderr", 0));
    GLXContext granted = glx_context(2, 1);
    assert_string_equal(release_stderr(), "");
    assert_non_null(granted);
}

static EGLint count_egl_configs(EGLDisplay egl, EGLint attribute, EGLint value)
{
    EGLint count = 0;
    eglChooseConfig(egl, (EGLint[]){attribute, value, EGL_NONE}, NULL, 0, &count);
    return count;
}

static void explains_egl(UNUSED void **state)
{
    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config = open_egl(egl);
    assert_refused(count_egl_configs(egl, EGL_RED_SIZE, 32), "EGL_RED_SIZE 32", "EGL_RED_SIZE 8 to 16");
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2, EGL_NONE};
    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
    assert_refused(eglCreateContext(egl, config, NULL, version), "OpenGL ES 3.2", "OpenGL ES 3.0");
    assert_refused(eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, NULL, NULL), "Wayland", "X11");
    assert_true(eglTerminate(egl));
}

static void explains_osmesa(UNUSED void **state)
{
    const int core[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 4, 0};
    assert_refused(OSMesaCreateContextAttribs(core, NULL), "OpenGL 4.0 (core profile)", "OpenGL 3.3");
    assert_refused(OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL), "format 0x1900", "OSMESA_RGBA");
}

static void reads_no_further_than_a_bad_attribute(UNUSED void **state)
{
    int *list = guarded_alloc(2 * sizeof(int));
    list[0] = 0x7777;

    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config = open_egl(egl);
    assert_refused(eglCreateContext(egl, config, NULL, list), "OpenGL (attribute 0x7777)", "no attribute");
    assert_refused(OSMesaCreateContextAttribs(list, NULL), "OpenGL (attribute 0x7777)", "no attribute");
    assert_true(eglTerminate(egl));
    guarded_free(list, 2 * sizeof(int));
}

static void takes_only_a_display_for_a_display(UNUSED void **state)
{
    enum { WORDS = 512 };
    void **memory = guarded_alloc(WORDS * sizeof(void *)), **end = memory + WORDS;
    /* Wayland's and GBM's displays are full of good pointers. */
    for (void **word = memory; word < end; word++)
        *word = word < memory + 128 ? (void *)display : NULL;

    assert_refused(eglGetDisplay((void *)memory), "not Xlib's", "X11");
    void *const strangers[] = {memory, memory + 128, end - 1, end, (void *)1, (void *)UINTPTR_MAX, visual};
    for (size_t i = 0; i < ARRAY_SIZE(strangers); i++) {
        assert_null(eglGetDisplay(strangers[i]));
        assert_null(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, strangers[i], NULL));
    }
    guarded_free(memory, WORDS * sizeof(void *));
}

static void limit_file_size(rlim_t size, struct rlimit *saved)
{
    assert_int_equal(getrlimit(RLIMIT_FSIZE, saved), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){size, saved->rlim_max}), 0);
}

static void survives_a_line_that_cannot_be_written(UNUSED void **state)
{
    struct rlimit saved;
    catch_stderr(memfd_create("stderr", 0));
    limit_file_size(0, &saved);
    GLXFBConfig config = choose_config(GLX_DEPTH_SIZE, 33);
    setrlimit(RLIMIT_FSIZE, &saved);
    assert_string_equal(release_stderr(), "");
    assert_null(config);

    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    catch_stderr(ends[1]);
    config = choose_config(GLX_DEPTH_SIZE, 34);
    release_stderr();
    assert_null(config);
}

static void shows_a_window_larger_than_a_file_may_be(UNUSED void **state)
{
    struct rlimit saved;
    limit_file_size(1024, &saved);
    for (int frame = 0; frame < 3; frame++) {
        clear_to(frame < 2 ? RED : GREEN);
        glXSwapBuffers(display, window);
    }
    setrlimit(RLIMIT_FSIZE, &saved);
    assert_int_equal(shown(window, SIZE - 1, SIZE - 1), GREEN);
}

int main(void)
{
    /* Python ignores both, and its children could inherit that. */
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    /* Otherwise there is no version to refuse. */
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3", true);
    setenv("MESA_GLES_VERSION_OVERRIDE", "3.0", true);
    const struct CMUnitTest tests[] = {
        X_TEST(explains_glx, open_double),
        X_TEST(says_nothing_on_success, open_double),
        X_TEST(explains_egl, open_double),
        cmocka_unit_test(explains_osmesa),
        X_TEST(reads_no_further_than_a_bad_attribute, open_double),
        X_TEST(takes_only_a_display_for_a_display, open_double),
        X_TEST(survives_a_line_that_cannot_be_written, open_double),
        X_TEST(shows_a_window_larger_than_a_file_may_be, open_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
