/* A system that gives no threads or no executable memory. It is run with TESSERA_THREADS=4. */
#include "robustness/frail.h"
#include "robustness/trial.h"

#include <string.h>

enum { SECONDS = 120 };

static struct digest expected[SCENE_COUNT];
static int threads_granted;

static int draw_unhindered(UNUSED void **state)
{
    for (int i = 0; i < SCENE_COUNT; i++)
        expected[i] = expected_digest(&scenes[i]);
    return 0;
}

static void check_scenes(void)
{
    for (int i = 0; i < SCENE_COUNT; i++)
        assert_true(same_digest(scene_digest(&scenes[i]), expected[i]));
}

static void draw_short_of_threads(void)
{
    frail_limit_threads(threads_granted);
    check_scenes();
    assert_true(frail_refusals() > 0);
    assert_int_equal(count_threads(), 1 + threads_granted);
}

/* A child starts with no workers. */
static void makes_do_with_fewer_threads(UNUSED void **state)
{
    for (threads_granted = 0; threads_granted < 3; threads_granted++)
        run_in_child(draw_short_of_threads, SECONDS);
}

static void falls_back_to_the_portable_executor(UNUSED void **state)
{
    struct stage *stage = stage_open(scenes);
    bool generates_code = !strstr((const char *)glGetString(GL_RENDERER), "portable");
    stage_close(stage);

    frail_refuse_execution();
    check_scenes();
    assert_int_equal(frail_refusals() > 0, generates_code);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(makes_do_with_fewer_threads),
        cmocka_unit_test(falls_back_to_the_portable_executor),
    };
    return cmocka_run_group_tests(tests, draw_unhindered, NULL);
}
