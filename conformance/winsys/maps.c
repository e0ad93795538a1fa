/* tessera.h predicts what the driver draws. */
#include "base/util.h"
#include "support/harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tessera.h"

static void agrees_on_the_version(UNUSED void **state)
{
    char header[32];
    snprintf(header, sizeof(header), "%d.%d.%d", TESSERA_VERSION_MAJOR, TESSERA_VERSION_MINOR,
             TESSERA_VERSION_PATCH);
    assert_string_equal(tessera_version(), header);
}

static void maps_as_blinn_does(UNUSED void **state)
{
    const struct tessera_viewport viewport = {.width = 512, .height = 1280};
    double window[2], ndc[2];
    tessera_viewport_map(&viewport, (double[]){0, 0}, window);
    assert_true(fabs(window[0] - 255.9995) < 1e-9 && fabs(window[1] - 639.9995) < 1e-9);
    tessera_viewport_unmap(&viewport, window, ndc);
    assert_true(ndc[0] == 0 && ndc[1] == 0);
}

static void predicts_the_pixel_of_a_point(UNUSED void **state)
{
    const struct tessera_viewport viewport = {3, 5, 40, 32, .like_mesa = getenv("TESSERA_PIXEL_MAP") != NULL};
    glViewport(viewport.x, viewport.y, viewport.width, viewport.height);
    int pixel[2], lit_count = 0;
    for (int step = -32; step <= 32; step++) {
        const double ndc[2] = {step / 32.0, -step / 32.0};
        glClear(GL_COLOR_BUFFER_BIT);
        glBegin(GL_POINTS);
        glVertex2dv(ndc);
        glEnd();
        bool lit = tessera_viewport_pixel(&viewport, ndc, pixel);
        assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff), lit);
        if (lit)
            assert_pixel(pixel[0], pixel[1], 0xffffffff);
        lit_count += lit;
    }
    /* Without epsilon, the two ends lie on the far edges. */
    assert_int_equal(lit_count, viewport.like_mesa ? 63 : 65);
    assert_false(tessera_viewport_pixel(&viewport, (double[]){1.5, 0}, pixel));
    assert_false(tessera_viewport_pixel(&viewport, (double[]){NAN, 0}, pixel));
}

static void predicts_and_unprojects_depth(UNUSED void **state)
{
    const struct tessera_depth_range range = {.near_value = 0.75, .far_value = 0.125};
    glDepthRange(range.near_value, range.far_value);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glTranslatef(0, 0, 0.375f);
    glRectf(-1, -1, 1, 1);

    double depth = tessera_depth_from_word(32, tessera_depth_to_word(32, tessera_depth_map(&range, 0.375)));
    assert_true(read_depth(1, 1) == (float)depth);
    assert_true(fabs(tessera_depth_unmap(&range, depth) - 0.375) < 1e-9);
    assert_int_equal(tessera_depth_to_word(32, 1), 0xffffff00);
    assert_true(isnan(tessera_depth_unmap(&(struct tessera_depth_range){0.5, 0.5, false}, 0.5)));
}

static void clips_to_the_closed_volume(UNUSED void **state)
{
    assert_int_equal(tessera_clip_outcode((double[]){2, -2, -2, 2}, false), 0);
    assert_int_equal(tessera_clip_outcode((double[]){3, -3, -1, 2}, true),
                     TESSERA_OUTSIDE_RIGHT | TESSERA_OUTSIDE_BOTTOM | TESSERA_OUTSIDE_NEAR);

    const double huge[3][4] = {{-9, -9, 0, 1}, {9, -9, 0, 1}, {0, 9, 0, 1}};
    double polygon[TESSERA_MAX_CLIPPED_VERTICES][4];
    assert_int_equal(tessera_clip_triangle(huge, false, polygon), 4);
    for (int i = 0; i < 4; i++)
        assert_true(fabs(polygon[i][0]) == 1 && fabs(polygon[i][1]) == 1);

    double ends[2][4] = {{0, 0, 0, 1}, {4, 2, 0, 1}};
    assert_true(tessera_clip_line(ends, false));
    assert_true(ends[1][0] == 1 && ends[1][1] == 0.5);
    ends[0][0] = INFINITY;
    assert_false(tessera_clip_line(ends, false));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_on_the_version),      cmocka_unit_test(maps_as_blinn_does),
        GL_TEST(predicts_the_pixel_of_a_point),       GL_TEST(predicts_and_unprojects_depth),
        cmocka_unit_test(clips_to_the_closed_volume),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
