/* Rule 10 of docs/pixels.md. The expected pixels are llvmpipe's. */
#include <stdlib.h>

#include "contract/canvas.h"

static void rule_10_a_line_at_k_lights_the_pixel_before(UNUSED void **state)
{
    struct canvas canvas = canvas_open(16, 16);
    use_pixel_coordinates(16, 16);
    draw_line(2, 5, 12, 5);
    assert_drawn_once(&canvas, 2, 4, 10, 1);
    draw_line(7, 3, 7, 9);
    assert_drawn_once(&canvas, 6, 3, 1, 6);
    draw_point(7, 3);
    assert_drawn_once(&canvas, 7, 3, 1, 1);
    canvas_close(&canvas);
}

static void rule_10_half_a_point_size_rounds_down(UNUSED void **state)
{
    static const struct {
        float size;
        int pixels;
    } sizes[] = {{0.3f, 1}, {1.49f, 1}, {1.5f, 1}, {1.501f, 1}, {1.51f, 2},
                 {2.5f, 2}, {2.6f, 3},  {3.5f, 3}, {8.5f, 8}};
    struct canvas canvas = canvas_open(16, 16);
    use_pixel_coordinates(16, 16);
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        glPointSize(sizes[i].size);
        draw_point(7, 8);
        assert_int_equal(canvas_collect(&canvas), sizes[i].pixels * sizes[i].pixels);
    }
    canvas_close(&canvas);
}

/* Floats cannot part these walls, which the default map does (rule 15). */
static void rule_10_depth_comes_from_floats(UNUSED void **state)
{
    struct canvas canvas = canvas_open(4, 4);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
    float matrix[16];
    glGetFloatv(GL_PROJECTION_MATRIX, matrix);
    for (int step = 0; step < 8; step++) {
        float z = -1000 - step / 128.0f, clip_z = matrix[10] * z + matrix[14];
        glBegin(GL_POINTS);
        glVertex3f(0, 0, z);
        glEnd();
        uint32_t depth;
        glReadPixels(2, 2, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &depth);
        uint32_t expected = (uint32_t)((0.5 + 0.5 * clip_z / -z) * UINT32_MAX);
        assert_in_range(depth, expected - 1, expected + 2);
    }
    canvas_close(&canvas);
}

/* This edge lies 0.0024 right of a pixel's centre. It rounds away, where epsilon would round it onto it. */
static void rule_10_there_is_no_epsilon(UNUSED void **state)
{
    struct canvas canvas = canvas_open(512, 4);
    use_pixel_coordinates(512, 4);
    glRectf(500.5024f, 0, 512, 4);
    assert_drawn_once(&canvas, 501, 0, 11, 4);
    canvas_close(&canvas);
}

/* Only the first vertex is red, so the centre has some red only if the cut starts there. */
static void draw_quad_with_red_corner(float reach)
{
    glBegin(GL_QUADS);
    glColor3f(1, 0, 0);
    glVertex2f(-reach, reach);
    glColor3f(0, 0, 0);
    glVertex2f(-reach, -reach);
    glVertex2f(reach, -reach);
    glVertex2f(reach, reach);
    glEnd();
}

static unsigned red_at_centre(void)
{
    uint8_t rgba[4];
    glReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0];
}

static void rule_10_quads_are_cut_as_in_llvmpipe(UNUSED void **state)
{
    struct canvas canvas = canvas_open(16, 16);
    glDisable(GL_BLEND);
    draw_quad_with_red_corner(1);
    assert_in_range(red_at_centre(), 119, 120);
    draw_quad_with_red_corner(1.5f);
    assert_int_equal(red_at_centre(), 0);
    glNewList(1, GL_COMPILE);
    draw_quad_with_red_corner(1);
    glEndList();
    glCallList(1);
    assert_int_equal(red_at_centre(), 0);
    canvas_close(&canvas);
}

int main(void)
{
    setenv("TESSERA_PIXEL_MAP", "mesa", 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rule_10_a_line_at_k_lights_the_pixel_before),
        cmocka_unit_test(rule_10_half_a_point_size_rounds_down),
        cmocka_unit_test(rule_10_depth_comes_from_floats),
        cmocka_unit_test(rule_10_there_is_no_epsilon),
        cmocka_unit_test(rule_10_quads_are_cut_as_in_llvmpipe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
