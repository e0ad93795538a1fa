/* The code for the kernels of real drawing is sound for each executor, whether or not this processor runs it.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "executors/watched.h"
#include "robustness/scenes.h"

static void the_scenes_give_sound_code(UNUSED void **state)
{
    for (const struct scene *scene = scenes; scene < scenes + SCENE_COUNT; scene++) {
        struct stage *stage = stage_open(scene);
        assert_non_null(stage);
        scene_draw(scene);
        glFinish();
        stage_close(stage);
        if (watched_fault_count() > 0)
            fail_msg("the scene %s has faulty code", scene->name);
    }
    print_message("%u kernels\n", watched_kernel_count());
    assert_true(watched_kernel_count() > SCENE_COUNT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_scenes_give_sound_code)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
