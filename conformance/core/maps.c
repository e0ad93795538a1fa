/* The three seeds of the core, against the papers' worked numbers and the clipper's own promises. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include "core/space/clip.h"
#include "core/space/depth.h"
#include "core/space/viewport.h"

#include <cmocka.h>

static void assert_axis(struct viewport_axis axis, double scale, double offset)
{
    assert_true(fabs(axis.scale - scale) < 1e-9 && fabs(axis.offset - offset) < 1e-9);
}

/* The papers give y the range of the aspect ratio, which here lives in the projection. */
static void the_viewport_has_the_papers_numbers(UNUSED void **state)
{
    struct viewport blinn = viewport_make(0, 0, 512, 480, true, PIXEL_MAP_BLINN);
    assert_axis(blinn.axes[0], 255.9995, 255.9995);
    assert_axis(blinn.axes[1], -239.9995, 239.9995);

    struct viewport shoaff = viewport_make(0, 0, 1280, 1024, true, PIXEL_MAP_BLINN);
    assert_axis(shoaff.axes[0], 639.9995, 639.9995);
    assert_axis(shoaff.axes[1], -511.9995, 511.9995);
    assert_true(fabs(shoaff.axes[1].scale / 0.8 + 639.9993) < 1e-4);

    assert_axis(viewport_make(10, 0, 512, 480, false, PIXEL_MAP_MESA).axes[0], 256, 266);
}

/* In a vertex kernel's float arithmetic under glOrtho, near the far edge, where the error is largest. */
static void every_viewport_size_keeps_its_grid(UNUSED void **state)
{
    for (int size = 1; size <= MAX_VIEWPORT_SIZE; size++) {
        struct viewport viewport = viewport_make(0, 0, size, 1, false, PIXEL_MAP_BLINN);
        assert_int_equal(viewport_snap(&viewport.inside[0], -1), 0);
        assert_int_equal(viewport_snap(&viewport.inside[0], 1), size * SUBPIXELS - 1);
        for (int pixel = MAX(size - 200, 0); pixel < size; pixel++) {
            float ndc = fmaf((float)(2.0 / size), (float)pixel, -1);
            assert_int_equal(viewport_snap(&viewport.inside[0], ndc), pixel * SUBPIXELS);
        }
    }
}

static void depth_has_hoffs_scale(UNUSED void **state)
{
    assert_int_equal(depth_to_word(FORMAT_DEPTH32, 1), 4294967040);
    assert_int_equal(depth_to_word(FORMAT_DEPTH32, 0.5), 2147483520);
    assert_int_equal(depth_to_word(FORMAT_DEPTH24, 1), 0xffffff00);
    assert_int_equal(depth_to_word(FORMAT_DEPTH16, 1), 0xffff0000);
    assert_int_equal(depth_to_word(FORMAT_DEPTH32, NAN), 0);
    assert_true(depth_from_word(FORMAT_DEPTH32, 0xffffff00) == 1);
}

static struct clip_vertex random_vertex(uint64_t *seed)
{
    struct clip_vertex vertex = {0};
    for (unsigned i = 0; i < 4; i++) {
        *seed = *seed * 6364136223846793005u + 1442695040888963407u;
        vertex.at[i] = (float)((int32_t)(*seed >> 32) / 1e8) + (i == CLIP_W ? 10 : 0);
    }
    return vertex;
}

static void cuts_are_the_same_both_ways_and_on_their_plane(UNUSED void **state)
{
    struct clip_volume volume = clip_volume_make(false, false, 0, 2, 2);
    uint64_t seed = 7;
    unsigned cuts = 0;
    for (unsigned round = 0; round < 20000; round++) {
        struct clip_vertex forward[2];
        forward[0] = random_vertex(&seed);
        forward[1] = random_vertex(&seed);
        struct clip_vertex backward[2] = {forward[1], forward[0]};
        bool visible = clip_line(&volume, ~PLANES_GUARD, forward);
        assert_int_equal(clip_line(&volume, ~PLANES_GUARD, backward), visible);
        for (unsigned end = 0; visible && end < 2; end++) {
            const double *at = forward[end].at;
            assert_memory_equal(at, backward[!end].at, 4 * sizeof(double));
            if (forward[end].corner < 0) {
                assert_true(fabs(at[CLIP_X]) == at[CLIP_W] || fabs(at[CLIP_Y]) == at[CLIP_W] ||
                            fabs(at[CLIP_Z]) == at[CLIP_W]);
                cuts++;
            }
        }
    }
    assert_true(cuts > 5000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_viewport_has_the_papers_numbers),
        cmocka_unit_test(every_viewport_size_keeps_its_grid),
        cmocka_unit_test(depth_has_hoffs_scale),
        cmocka_unit_test(cuts_are_the_same_both_ways_and_on_their_plane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
