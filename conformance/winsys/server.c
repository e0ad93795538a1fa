/* Servers that stall and die. Each test starts its own, and touches no other. */
#include "window.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* A loop that draws this many frames has not noticed that its server is gone. */
enum { ENDLESS = 100 };

static pid_t server;

/* Sets DISPLAY to the new server. `lacking` is an extension. */
static pid_t start_server(const char *lacking)
{
    int ends[2];
    char fd[16], name[16] = ":";
    assert_int_equal(pipe(ends), 0);
    snprintf(fd, sizeof(fd), "%d", ends[1]);
    pid_t started = fork();
    if (started == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execlp("Xvfb", "Xvfb", "-displayfd", fd, "-noreset", "-nolisten", "tcp", "-screen", "0", "320x240x24",
               "-extension", "GLX", "-extension", lacking, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    FILE *answer = fdopen(ends[0], "r");
    assert_non_null(fgets(name + 1, sizeof(name) - 1, answer));
    fclose(answer);
    name[strcspn(name, "\n")] = 0;
    setenv("DISPLAY", name, true);
    return started;
}

static void end_server(pid_t pid)
{
    kill(pid, SIGTERM);
    kill(pid, SIGCONT);
    waitpid(pid, NULL, 0);
}

static int start_usual(UNUSED void **state)
{
    server = start_server("GLX");
    return 0;
}

static int start_without_shm(UNUSED void **state)
{
    server = start_server("MIT-SHM");
    return 0;
}

static int stop(UNUSED void **state)
{
    end_server(server);
    return 0;
}

static atomic_bool stalled;
static pthread_t waker;

/* A right driver passes however long or short this pause turns out. */
static void *wake_server(UNUSED void *data)
{
    usleep(50 * 1000);
    stalled = false;
    kill(server, SIGCONT);
    return NULL;
}

static void stall_server(void)
{
    kill(server, SIGSTOP);
    waitpid(server, NULL, WUNTRACED);
    stalled = true;
    assert_int_equal(pthread_create(&waker, NULL, wake_server, NULL), 0);
}

static void assert_waited_for_server(void)
{
    bool early = stalled;
    pthread_join(waker, NULL);
    assert_false(early);
}

static void draw_frames(int count)
{
    for (int frame = 0; frame < count; frame++) {
        clear_to(RED);
        glXSwapBuffers(display, window);
    }
}

/* Leaves a frame that is ready to swap, with nothing else for the driver to ask the server. */
static void stall_in_mid_frame(void)
{
    draw_frames(4);
    glFinish();
    clear_to(GREEN);
    stall_server();
}

static void finish_on_a_pbuffer(void)
{
    GLXFBConfig config = choose_config(GLX_DOUBLEBUFFER, True);
    assert_true(glXMakeCurrent(display, glXCreatePbuffer(display, config, NULL),
                               glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True)));
    glFinish();
}

static void finishes_only_when_the_server_has_the_frame(UNUSED void **state)
{
    void (*const finishers[])(void) = {glFinish, glXWaitGL, finish_on_a_pbuffer};
    for (size_t i = 0; i < ARRAY_SIZE(finishers); i++) {
        open_double(NULL);
        stall_in_mid_frame();
        glXSwapBuffers(display, window);
        finishers[i]();
        assert_waited_for_server();
        assert_int_equal(shown(window, 0, 0), GREEN);
        assert_int_equal(close_display(NULL), 0);
    }
}

static void finishes_the_front_buffer_on_the_server(UNUSED void **state)
{
    open_single(NULL);
    clear_to(RED);
    glFinish();
    clear_to(GREEN);
    stall_server();
    glFinish();
    assert_waited_for_server();
    assert_int_equal(close_display(NULL), 0);
}

static EGLSurface open_egl_window(EGLDisplay egl)
{
    EGLConfig config = open_egl(egl);
    window = create_window();
    XSync(display, False);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    assert_true(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    for (int frame = 0; frame < 4; frame++) {
        clear_to(RED);
        assert_true(eglSwapBuffers(egl, surface));
    }
    return surface;
}

static void waits_for_the_server_through_egl(UNUSED void **state)
{
    open_double(NULL);
    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLSurface surface = open_egl_window(egl);
    assert_true(eglWaitClient());
    clear_to(GREEN);
    stall_server();
    assert_true(eglSwapBuffers(egl, surface) && eglWaitClient());
    assert_waited_for_server();
    assert_true(eglReleaseThread() && eglTerminate(egl));
    assert_int_equal(close_display(NULL), 0);
}

static void queues_no_more_than_two_frames(UNUSED void **state)
{
    open_double(NULL);
    stall_in_mid_frame();
    draw_frames(3);
    assert_waited_for_server();
    assert_int_equal(close_display(NULL), 0);
}

static void tells_two_servers_apart(UNUSED void **state)
{
    open_double(NULL);
    GLXPbuffer pbuffer = glXCreatePbuffer(display, choose_config(GLX_DOUBLEBUFFER, True), NULL);
    pid_t second = start_server("GLX");
    Display *other = XOpenDisplay(NULL);
    unsigned width;
    glXQueryDrawable(other, pbuffer, GLX_WIDTH, &width);
    XCloseDisplay(other);
    end_server(second);
    assert_int_not_equal(take_error(), Success);
    assert_int_equal(close_display(NULL), 0);
}

/* The rest run in a child, which ends with this status if all is well. */
enum { CLEAN_END = 42 };

static void clean_up_as_toolkits_do(void)
{
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    _exit(CLEAN_END);
}

static void lose_server(void)
{
    glFinish();
    atexit(clean_up_as_toolkits_do);
    end_server(server);
}

static void swap_for_ever(void)
{
    open_double(NULL);
    draw_frames(4);
    lose_server();
    draw_frames(ENDLESS);
}

static void flush_for_ever(void)
{
    open_single(NULL);
    lose_server();
    for (int frame = 0; frame < ENDLESS; frame++) {
        clear_to(RED);
        glFlush();
    }
}

/* Xlib finds out when the driver, with its locks held, has it write this request. */
static void bind_with_a_request_unsent(void)
{
    open_double(NULL);
    draw_frames(4);
    lose_server();
    XNoOp(display);
    glXMakeCurrent(display, window, context);
}

static void fail_to_swap_through_egl(void)
{
    open_double(NULL);
    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLSurface surface = open_egl_window(egl);
    end_server(server);
    for (int frame = 0; frame < ENDLESS && eglSwapBuffers(egl, surface); frame++)
        clear_to(GREEN);
    assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);
    assert_true(eglReleaseThread() && eglTerminate(egl));
    _exit(CLEAN_END);
}

static void ends_cleanly_when_the_server_dies(UNUSED void **state)
{
    static const struct {
        void (*run)(void);
        const char *lacking;
    } programs[] = {
        {swap_for_ever, "GLX"},
        {swap_for_ever, "MIT-SHM"},
        {flush_for_ever, "GLX"},
        {bind_with_a_request_unsent, "GLX"},
        {fail_to_swap_through_egl, "GLX"},
        {fail_to_swap_through_egl, "MIT-SHM"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(programs); i++) {
        fflush(NULL);
        pid_t child = fork();
        if (child == 0) {
            /* A failed assertion or a deadlock must end the child, and not lead to the next test. */
            setenv("CMOCKA_TEST_ABORT", "1", true);
            alarm(60);
            server = start_server(programs[i].lacking);
            programs[i].run();
            _exit(EXIT_FAILURE);
        }
        int status;
        assert_int_equal(waitpid(child, &status, 0), child);
        if (!WIFEXITED(status) || WEXITSTATUS(status) != CLEAN_END)
            fail_msg("program %zu ended with the status 0x%x", i, status);
    }
}

#define SERVER_TEST(test)                                     \
    cmocka_unit_test_setup_teardown(test, start_usual, stop), \
        cmocka_unit_test_setup_teardown(test, start_without_shm, stop)

int main(void)
{
    const struct CMUnitTest tests[] = {
        /* It comes first, so that it forks a process with no threads. */
        cmocka_unit_test(ends_cleanly_when_the_server_dies),
        SERVER_TEST(finishes_only_when_the_server_has_the_frame),
        SERVER_TEST(finishes_the_front_buffer_on_the_server),
        SERVER_TEST(waits_for_the_server_through_egl),
        SERVER_TEST(queues_no_more_than_two_frames),
        cmocka_unit_test_setup_teardown(tells_two_servers_apart, start_usual, stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
