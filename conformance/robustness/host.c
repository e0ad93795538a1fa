/* Life in someone else's process. It is run with TESSERA_THREADS=4. */
#include "robustness/trial.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { SECONDS = 120, SMALL_STACK = 128 << 10 };

static struct digest expected[SCENE_COUNT];
static const struct scene *scene_under_way;
static atomic_bool stopping;
static atomic_int mistakes, frames;

static int draw_in_peace(UNUSED void **state)
{
    for (int i = 0; i < SCENE_COUNT; i++)
        expected[i] = expected_digest(&scenes[i]);
    return 0;
}

/* cmocka's assertions are for the main thread, so the others count their mistakes. */
static void check_scene(int index)
{
    mistakes += !same_digest(scene_digest(&scenes[index]), expected[index]);
    frames++;
}

static void *check_each_scene(void *unused)
{
    for (int i = 0; i < SCENE_COUNT; i++)
        check_scene(i);
    return unused;
}

static void *check_scenes_until_stopped(void *unused)
{
    for (int i = 0; !stopping; i++)
        check_scene(i % SCENE_COUNT);
    return unused;
}

static pthread_t start_thread(void *(*run)(void *), void *data)
{
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, run, data), 0);
    return thread;
}

static void finish_the_frame(void)
{
    assert_true(same_digest(digest_framebuffer(scene_under_way), expected[scene_under_way - scenes]));
}

static void finish_the_frame_and_draw_another(void)
{
    finish_the_frame();
    check_scene(0);
    assert_int_equal(mistakes, 0);
    assert_true(count_threads() > 1);
}

static void parent_and_child_both_finish_a_frame(UNUSED void **state)
{
    /* run_in_child() would skip too, but with a stage still open. */
    if (SANITIZED)
        skip();
    for (scene_under_way = scenes; scene_under_way < scenes + SCENE_COUNT; scene_under_way++) {
        struct stage *stage = stage_open(scene_under_way);
        scene_draw(scene_under_way);
        run_in_child(finish_the_frame_and_draw_another, SECONDS);
        finish_the_frame();
        stage_close(stage);
    }
}

static void draw_a_frame(void)
{
    check_scene(0);
    assert_int_equal(mistakes, 0);
}

static void forks_while_other_threads_draw(UNUSED void **state)
{
    if (SANITIZED)
        skip();
    pthread_t threads[2];
    for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
        threads[i] = start_thread(check_scenes_until_stopped, NULL);
    for (int i = 0; i < (full_trial ? 500 : 15); i++)
        run_in_child(draw_a_frame, SECONDS);
    stopping = true;
    for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
        pthread_join(threads[i], NULL);
    stopping = false;
    assert_int_equal(mistakes, 0);
}

/* eglBindTexImage() has the workers resolve the samples while it holds the window systems' lock. */
static void *bind_images_until_stopped(void *data)
{
    const struct test_context *test = data;
    mistakes += !eglMakeCurrent(test->display, test->surface, test->surface, test->context);
    for (; !stopping; frames++) {
        mistakes += !eglBindTexImage(test->display, test->surface, EGL_BACK_BUFFER) ||
                    !eglReleaseTexImage(test->display, test->surface, EGL_BACK_BUFFER);
    }
    return NULL;
}

static void ask_egl(void)
{
    assert_non_null(eglGetDisplay(EGL_DEFAULT_DISPLAY));
}

static void fork_amid_egl_calls(void)
{
    struct test_context *test =
        test_context_open((struct test_options){.width = 512, .height = 512, .samples = 4, .bindable = true});
    glClear(GL_COLOR_BUFFER_BIT);
    assert_true(eglReleaseThread());
    frames = 0;
    start_thread(bind_images_until_stopped, test);
    for (int i = 0; i < 50; i++) {
        for (int seen = frames; frames == seen;)
            usleep(100);
        run_in_child(ask_egl, SECONDS);
    }
    assert_int_equal(mistakes, 0);
}

static void forks_while_another_thread_is_in_egl(UNUSED void **state)
{
    run_in_child(fork_amid_egl_calls, SECONDS);
}

static void exit_mid_frame(void)
{
    frames = 0;
    start_thread(check_scenes_until_stopped, NULL);
    while (!frames)
        usleep(100);
    assert_non_null(stage_open(scene_under_way));
    scene_draw(scene_under_way);
    /* As a static destructor might. */
    atexit(finish_the_frame);
    exit(EXIT_SUCCESS);
}

static void exits_during_a_frame(UNUSED void **state)
{
    for (scene_under_way = scenes; scene_under_way < scenes + SCENE_COUNT; scene_under_way++)
        run_in_child(exit_mid_frame, SECONDS);
}

static void draws_on_a_small_stack(UNUSED void **state)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, SMALL_STACK), 0);
    /* Wide enough that no frame can step over it. */
    assert_int_equal(pthread_attr_setguardsize(&attributes, 8 << 20), 0);
    assert_int_equal(pthread_create(&thread, &attributes, check_each_scene, NULL), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    assert_int_equal(mistakes, 0);
}

/* The workers start while nothing is blocked. One that took a signal would end the process, or stop it. */
static void send_every_signal(void)
{
    sigset_t all, mask, pending;
    check_scene(0);
    assert_true(count_threads() > 1);
    sigfillset(&all);
    sigdelset(&all, SIGALRM);
    pthread_sigmask(SIG_BLOCK, &all, &mask);
    for (int number = 1; number <= SIGRTMAX; number++) {
        if (number == SIGKILL || number == SIGSTOP || sigismember(&all, number) != 1)
            continue;
        assert_false(sigismember(&mask, number));
        kill(getpid(), number);
        check_scene(0);
        sigpending(&pending);
        assert_true(sigismember(&pending, number));
    }
    assert_int_equal(mistakes, 0);
}

static void workers_take_no_signals(UNUSED void **state)
{
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    run_in_child(send_every_signal, SECONDS);
}

int main(int argc, char **argv)
{
    read_trial_flags(argc, argv);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_on_a_small_stack),
        cmocka_unit_test(parent_and_child_both_finish_a_frame),
        cmocka_unit_test(exits_during_a_frame),
        cmocka_unit_test(workers_take_no_signals),
        cmocka_unit_test(forks_while_other_threads_draw),
        cmocka_unit_test(forks_while_another_thread_is_in_egl),
    };
    return cmocka_run_group_tests(tests, draw_in_peace, NULL);
}
