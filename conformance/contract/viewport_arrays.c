/* The rules of the viewport map and of depth, for each viewport of an array and for fractional ones. */
#include "contract/canvas.h"

enum { VIEWPORTS = 16, WIDTH = 150, HEIGHT = 140 };

/* The texture coordinate chooses the viewport. */
static void use_indexed_viewports(const char *fragment_text)
{
    build_program("#version 150 compatibility\n#extension GL_ARB_shader_viewport_layer_array : require\n"
                  "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color;"
                  "              gl_ViewportIndex = int(gl_MultiTexCoord0.s); }",
                  fragment_text);
}

struct box {
    int x, y, width, height;
};

/* They differ in size, and share no pixel. */
static struct box cell(int index)
{
    return (struct box){index % 4 * 37 + 1, index / 4 * 35 + index % 3, 20 + index, 31 - index};
}

static void set_cells(void)
{
    for (int i = 0; i < VIEWPORTS; i++)
        glViewportIndexedf(i, (float)cell(i).x, (float)cell(i).y, (float)cell(i).width,
                           (float)cell(i).height);
}

static void draw_corners(GLenum mode)
{
    glBegin(mode);
    glVertex2f(-1, -1);
    glVertex2f(1, -1);
    glVertex2f(1, 1);
    glVertex2f(-1, 1);
    glEnd();
}

static void rule_04_a_huge_triangle_fills_its_own_viewport(UNUSED void **state)
{
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    use_indexed_viewports(NULL);
    set_cells();
    for (int i = 0; i < VIEWPORTS; i++) {
        glTexCoord1i(i);
        glRectf(-1e30f, -1e30f, 1e30f, 1e30f);
        assert_drawn_once(&canvas, cell(i).x, cell(i).y, cell(i).width, cell(i).height);
    }
    canvas_close(&canvas);
}

static void rule_07_each_viewport_keeps_its_closed_edge(UNUSED void **state)
{
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    use_indexed_viewports(NULL);
    set_cells();
    for (int points = 0; points < 2; points++) {
        for (int i = 0; i < VIEWPORTS; i++) {
            glTexCoord1i(i);
            draw_corners(points ? GL_POINTS : GL_LINE_LOOP);
        }
        long total = canvas_collect(&canvas);
        for (int i = 0; i < VIEWPORTS; i++) {
            const struct box box = cell(i);
            for (int k = 0; k < box.width * box.height; k++) {
                int x = k % box.width, y = k / box.width;
                int edges = (x == 0 || x == box.width - 1) + (y == 0 || y == box.height - 1);
                assert_int_equal(canvas_count(&canvas, box.x + x, box.y + y), edges > points);
                total -= edges > points;
            }
        }
        assert_int_equal(total, 0);
    }
    canvas_close(&canvas);
}

static void rule_02_fractional_neighbours_share_no_pixel(UNUSED void **state)
{
    static const float edges[] = {3.5f, 20.25f, 41.5f, 77.75f, 100.51f};
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    use_indexed_viewports(NULL);
    for (int i = 0; i < VIEWPORTS; i++) {
        const float *x = &edges[i % 4], *y = &edges[i / 4];
        glViewportIndexedf(i, x[0], y[0], x[1] - x[0], y[1] - y[0]);
    }
    for (int size = 1; size <= 3; size += 2) {
        for (int i = 0; i < VIEWPORTS; i++) {
            glTexCoord1i(i);
            glRecti(-size, -size, size, size);
        }
        assert_drawn_once(&canvas, 3, 3, 98, 98);
    }
    canvas_close(&canvas);
}

static void rule_05_a_point_in_a_fractional_viewport_takes_the_floor(UNUSED void **state)
{
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    glViewportIndexedf(0, 10.75f, 20.25f, 30.5f, 9.75f);
    draw_point(-1, -1);
    assert_drawn_once(&canvas, 10, 20, 1, 1);
    draw_point(1, 1);
    assert_drawn_once(&canvas, 41, 29, 1, 1);
    canvas_close(&canvas);
}

static void rule_07_feedback_reports_each_viewport_without_epsilon(UNUSED void **state)
{
    float tokens[8];
    use_indexed_viewports(NULL);
    glViewportIndexedf(5, 1.5f, 2.25f, 10, 20.5f);
    glDepthRangeIndexed(5, 0.25, 0.5);
    glFeedbackBuffer(8, GL_3D, tokens);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_POINTS);
    glTexCoord1i(5);
    glVertex3f(1, 1, 0);
    glTexCoord1i(4);
    glVertex3f(1, 1, 0);
    glEnd();
    assert_int_equal(glRenderMode(GL_RENDER), 8);
    const float expected[] = {GL_POINT_TOKEN, 11.5f,     22.75f,    0.375f,
                              GL_POINT_TOKEN, TEST_SIZE, TEST_SIZE, 0.5f};
    assert_memory_equal(tokens, expected, sizeof(expected));
}

static uint32_t depth_word(int x, int y)
{
    uint32_t word;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &word);
    return word;
}

static void draw_columns(void)
{
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    for (int i = 0; i < VIEWPORTS; i++) {
        glTexCoord1i(i);
        glRecti(-1, -1, 1, 1);
    }
}

/* The ranges are closer together than floats can be. */
static void rule_14_each_depth_range_has_all_its_bits(UNUSED void **state)
{
    use_indexed_viewports(NULL);
    for (int i = 0; i < VIEWPORTS; i++) {
        glViewportIndexedf(i, (float)i, 0, 1, TEST_SIZE);
        glDepthRangeIndexed(i, 0.75 + i * 0x1p-29, 0.75);
    }
    draw_columns();
    for (int i = 0; i < VIEWPORTS; i++) {
        uint32_t indexed = depth_word(i, 5);
        glViewport(i, 0, 1, TEST_SIZE);
        glDepthRange(0.75 + i * 0x1p-29, 0.75);
        glRecti(-1, -1, 1, 1);
        assert_int_equal(depth_word(i, 5), indexed);
        assert_int_equal(indexed - depth_word(0, 5), 4 * i);
    }
}

static void rule_11_a_written_depth_is_clamped_to_its_own_range(UNUSED void **state)
{
    use_indexed_viewports("void main() { gl_FragDepth = 0.5; }");
    glEnable(GL_DEPTH_CLAMP);
    for (int i = 0; i < VIEWPORTS; i++) {
        glViewportIndexedf(i, (float)i, 0, 1, TEST_SIZE);
        glDepthRangeIndexed(i, (i + 1) / 16.0, i / 16.0);
    }
    draw_columns();
    for (int i = 0; i < VIEWPORTS; i++)
        assert_float_equal(read_depth(i, 5), (float)(i < 8 ? i + 1 : i) / 16, 1e-7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rule_02_fractional_neighbours_share_no_pixel),
        cmocka_unit_test(rule_04_a_huge_triangle_fills_its_own_viewport),
        cmocka_unit_test(rule_05_a_point_in_a_fractional_viewport_takes_the_floor),
        cmocka_unit_test(rule_07_each_viewport_keeps_its_closed_edge),
        GL_TEST(rule_07_feedback_reports_each_viewport_without_epsilon),
        GL_TEST(rule_11_a_written_depth_is_clamped_to_its_own_range),
        GL_TEST(rule_14_each_depth_range_has_all_its_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
