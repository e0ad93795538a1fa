/* A swap leaves its frame to the workers, and yet keeps its place among the program's X requests. */
#include "window.h"

#include <unistd.h>

enum { LARGE = 200, MOST_LAYERS = 1 << 14 };

/* The more layers, the longer it takes. Each adds nothing to the colour. */
static void draw_slowly(uint32_t color, int layers)
{
    clear_to(color);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4f(0, 0, 0, 0);
    for (int i = 0; i < layers; i++)
        glRectf(-1, -1, 1, 1);
    glDisable(GL_BLEND);
}

static void enlarge_window(void)
{
    XResizeWindow(display, window, LARGE, LARGE);
    glViewport(0, 0, LARGE, LARGE);
}

static bool is_pending(GLuint query)
{
    GLuint available;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, &available);
    return !available;
}

/*
 * A driver that finishes the frame in the swap, while looking for events, or at the start of the next frame
 * never passes. One that does not passes as soon as the workers are the slower, so the frames grow until they
 * are.
 */
static void assert_frames_overlap(void (*swap)(void))
{
    GLuint query;
    glGenQueries(1, &query);
    bool overlapped = false;
    for (int layers = 64; !overlapped && layers <= MOST_LAYERS; layers += layers / 2) {
        glFinish();
        glBeginQuery(GL_SAMPLES_PASSED, query);
        draw_slowly(GREEN, layers);
        glEndQuery(GL_SAMPLES_PASSED);
        swap();
        XPending(display);
        XFlush(display);
        draw_slowly(RED, 1);
        overlapped = is_pending(query);
    }
    assert_true(overlapped);
    glFinish();
    assert_int_equal(shown(window, LARGE - 1, LARGE - 1), GREEN);
}

static void swap_through_glx(void)
{
    glXSwapBuffers(display, window);
}

static void swap_through_egl(void)
{
    assert_true(eglSwapBuffers(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW)));
}

static void overlaps_glx_frames(UNUSED void **state)
{
    enlarge_window();
    assert_frames_overlap(swap_through_glx);
}

static void bind_egl_window(EGLDisplay egl)
{
    EGLConfig config = open_egl(egl);
    window = create_window_on(display, LARGE);
    XSync(display, False);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    assert_true(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
}

static void overlaps_egl_frames(UNUSED void **state)
{
    const EGLNativeDisplayType natives[] = {display, EGL_DEFAULT_DISPLAY};
    for (size_t i = 0; i < ARRAY_SIZE(natives); i++) {
        EGLDisplay egl = eglGetDisplay(natives[i]);
        bind_egl_window(egl);
        assert_frames_overlap(swap_through_egl);
        assert_true(eglReleaseThread() && eglTerminate(egl));
    }
}

static void signals_an_egl_fence_only_after_the_drawing(UNUSED void **state)
{
    EGLDisplay egl = eglGetDisplay(display);
    bind_egl_window(egl);
    GLuint query;
    glGenQueries(1, &query);
    bool expired = false;
    for (int layers = 64; !expired && layers <= MOST_LAYERS; layers += layers / 2) {
        glBeginQuery(GL_SAMPLES_PASSED, query);
        draw_slowly(GREEN, layers);
        glEndQuery(GL_SAMPLES_PASSED);
        EGLSync fence = eglCreateSync(egl, EGL_SYNC_FENCE, NULL);
        assert_true(eglWaitSync(egl, fence, 0));
        expired = eglClientWaitSync(egl, fence, 0, 0) == EGL_TIMEOUT_EXPIRED;
        assert_int_equal(eglClientWaitSync(egl, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
        assert_false(is_pending(query));
    }
    assert_true(expired);
    assert_true(eglReleaseThread() && eglTerminate(egl));
}

static void shows_the_frame_with_no_further_call(UNUSED void **state)
{
    Display *own = display, *other = XOpenDisplay(NULL);
    enlarge_window();
    draw_slowly(GREEN, 100);
    glXSwapBuffers(display, window);
    display = other;
    /* If the frame never comes, the test's time limit ends this. */
    while (shown(window, LARGE - 1, LARGE - 1) != GREEN)
        usleep(1000);
    display = own;
    XCloseDisplay(other);
}

static void keeps_a_swap_between_the_requests_around_it(UNUSED void **state)
{
    GC gc = XCreateGC(display, window, GCForeground, &(XGCValues){.foreground = visual->blue_mask});
    enlarge_window();
    for (int frame = 0; frame < 20; frame++) {
        uint32_t color = frame % 2 ? RED : GREEN;
        draw_slowly(color, frame % 4 < 2 ? 0 : 100);
        XFillRectangle(display, window, gc, 0, 0, LARGE, LARGE);
        glXSwapBuffers(display, window);
        XFillRectangle(display, window, gc, 0, 0, 1, 1);
        assert_int_equal(shown(window, 0, 0), BLUE);
        assert_int_equal(shown(window, 1, 1), color);
    }
    XFreeGC(display, gc);
}

static void shows_the_last_of_many_frames(UNUSED void **state)
{
    enlarge_window();
    for (int round = 0; round < 10; round++) {
        for (int frame = 0; frame < 4; frame++) {
            draw_slowly(frame == 3 ? GREEN : RED, frame == 2 ? 30 : 0);
            glXSwapBuffers(display, window);
        }
        assert_int_equal(shown(window, 0, 0), GREEN);
    }
}

static void swap_under_a_grab(void)
{
    XLockDisplay(display);
    XGrabServer(display);
    XSync(display, False);
    for (int frame = 0; frame < 4; frame++) {
        clear_to(frame == 3 ? BLUE : RED);
        glXSwapBuffers(display, window);
    }
    glFinish();
    assert_int_equal(shown(window, 0, 0), BLUE);
    XUngrabServer(display);
    XUnlockDisplay(display);
}

static void swaps_while_the_program_has_grabbed_the_server(UNUSED void **state)
{
    clear_to(GREEN);
    glXSwapBuffers(display, window);
    swap_under_a_grab();
}

static void swaps_for_the_first_time_during_a_grab(UNUSED void **state)
{
    swap_under_a_grab();
}

static void leaves_no_frame_behind_at_the_end(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    enlarge_window();
    XSync(display, False);
    assert_true(glXMakeCurrent(other, window, glXCreateContext(other, visual, NULL, True)));
    draw_slowly(GREEN, 100);
    glXSwapBuffers(other, window);
    XCloseDisplay(other);
    assert_int_equal(shown(window, LARGE - 1, LARGE - 1), GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        /* It comes first, so that the thread that it leaves waiting has long ended when the process does. */
        X_TEST(swaps_for_the_first_time_during_a_grab, open_double),
        X_TEST(swaps_while_the_program_has_grabbed_the_server, open_double),
        X_TEST(overlaps_glx_frames, open_double),
        X_TEST(overlaps_glx_frames, open_multisampled),
        X_TEST(overlaps_egl_frames, open_double),
        X_TEST(signals_an_egl_fence_only_after_the_drawing, open_double),
        X_TEST(shows_the_frame_with_no_further_call, open_double),
        X_TEST(keeps_a_swap_between_the_requests_around_it, open_double),
        X_TEST(shows_the_last_of_many_frames, open_double),
        X_TEST(shows_the_last_of_many_frames, open_multisampled),
        X_TEST(leaves_no_frame_behind_at_the_end, open_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
