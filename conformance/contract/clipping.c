/* Rules 1 to 4 of docs/pixels.md. */
#include <math.h>

#include "contract/canvas.h"

static void draw_quad(float z, float w)
{
    glBegin(GL_QUADS);
    glVertex4f(-w, -w, z, w);
    glVertex4f(w, -w, z, w);
    glVertex4f(w, w, z, w);
    glVertex4f(-w, w, z, w);
    glEnd();
}

static void rule_1_the_volume_is_closed(UNUSED void **state)
{
    struct canvas canvas = canvas_open(20, 12);
    const float ws[] = {1, 3, 1e-30f, 1e30f};
    for (size_t i = 0; i < ARRAY_SIZE(ws); i++) {
        for (int side = -1; side <= 1; side += 2) {
            draw_quad(side * ws[i], ws[i]);
            assert_drawn_once(&canvas, 0, 0, 20, 12);
            draw_quad(side * nextafterf(ws[i], INFINITY), ws[i]);
            assert_int_equal(canvas_collect(&canvas), 0);
        }
        draw_quad(0, -ws[i]);
        assert_int_equal(canvas_collect(&canvas), 0);
    }
    canvas_close(&canvas);
}

/* Draws a rectangle, a line, a point and a raster position at one z, and fails if any is clipped. */
static void check_kept(struct canvas *canvas, float z, float reach)
{
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++)
        glVertex3f(corner & 2 ? reach : -reach, (corner + 1) & 2 ? reach : -reach, z);
    glEnd();
    glBegin(GL_LINES);
    glVertex3f(-reach, 0, z);
    glVertex3f(reach, 0, z);
    glEnd();
    glBegin(GL_POINTS);
    glVertex3f(0, 0, z);
    glEnd();
    glRasterPos3f(0, 0, z);
    glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[]){0x80});
    if (canvas_collect(canvas) != canvas->width * canvas->height + canvas->width + 2)
        fail_msg("something is lost at z = %g", z);
}

/* A row of the projection times (0, 0, z, 1), in floats. */
static float projected(unsigned row, float z)
{
    float matrix[16];
    glGetFloatv(GL_PROJECTION_MATRIX, matrix);
    return matrix[8 + row] * z + matrix[12 + row];
}

static void rule_1_what_floats_keep_is_drawn(UNUSED void **state)
{
    struct canvas canvas = canvas_open(4, 4);
    glMatrixMode(GL_PROJECTION);
    int tried = 0;
    for (int far = 2; far <= 1000; far++) {
        const float near = far / 77.0f, planes[] = {-near, (float)-far};
        for (int i = 0; i < 4; i++) {
            float z = planes[i % 2];
            glLoadIdentity();
            (i / 2 ? glFrustum : glOrtho)(-near, near, -near, near, i / 2 || i % 2 == 0 ? near : 0, far);
            if (fabsf(projected(2, z)) <= projected(3, z)) {
                check_kept(&canvas, z, 2.0f * far);
                tried++;
            }
        }

        const double plane[4] = {0, 0, 1.0 / far, 1};
        glLoadIdentity();
        glOrtho(-1, 1, -1, 1, 0, 2000);
        glClipPlane(GL_CLIP_PLANE0, plane);
        glEnable(GL_CLIP_PLANE0);
        check_kept(&canvas, (float)-far, 1);
        glDisable(GL_CLIP_PLANE0);
    }
    assert_true(tried > 2000);
    canvas_close(&canvas);
}

/* The two sides of one plane part the pixels between them, also where it runs through their centres. */
static void rule_3_opposite_planes_share_out_the_pixels(UNUSED void **state)
{
    static const double planes[][4] = {
        {1, 0, 0, -10.5}, {0, 1, 0, -3.5}, {1, -1, 0, 0}, {0.3, 0.7, 0, -19.1}};
    struct canvas canvas = canvas_open(37, 29);
    use_pixel_coordinates(37, 29);
    glEnable(GL_CLIP_PLANE0);
    for (size_t i = 0; i < ARRAY_SIZE(planes); i++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            const double *at = planes[i];
            glClipPlane(GL_CLIP_PLANE0, (double[]){sign * at[0], sign * at[1], 0, sign * at[3]});
            glRectf(-3, -2, 41, 33);
        }
        assert_drawn_once(&canvas, 0, 0, 37, 29);
    }
    glClipPlane(GL_CLIP_PLANE0, planes[0]);
    glRectf(-3, -2, 41, 33);
    assert_drawn_once(&canvas, 10, 0, 27, 29);
    canvas_close(&canvas);
}

/* More planes than a primitive has edges: an octagon, whose sides miss every centre. */
static void rule_1_eight_planes_cut_at_once(UNUSED void **state)
{
    static const int normals[8][2] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    struct canvas canvas = canvas_open(128, 128);
    use_pixel_coordinates(128, 128);
    for (int i = 0; i < 8; i++) {
        const int *n = normals[i];
        glClipPlane(GL_CLIP_PLANE0 + i,
                    (double[]){n[0], n[1], 0, (i % 2 ? 70.25 : 50.25) - 64 * (n[0] + n[1])});
        glEnable(GL_CLIP_PLANE0 + i);
    }
    glRectf(1, 1, 127, 127);
    canvas_collect(&canvas);
    for (int i = 0; i < 128 * 128; i++) {
        int column = i % 128, row = i / 128;
        double x = fabs(column - 63.5), y = fabs(row - 63.5);
        assert_int_equal(canvas_count(&canvas, column, row), x < 50.25 && y < 50.25 && x + y < 70.25);
    }
    canvas_close(&canvas);
}

static void rule_1_user_planes_cut_every_primitive(UNUSED void **state)
{
    struct canvas canvas = canvas_open(32, 32);
    use_pixel_coordinates(32, 32);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){1, 0, 0, -8});
    glClipPlane(GL_CLIP_PLANE5, (const double[]){0, -1, 0, 20});
    glEnable(GL_CLIP_PLANE0);
    glEnable(GL_CLIP_PLANE5);

    glRectf(-100, -100, 100, 100);
    assert_drawn_once(&canvas, 8, 0, 24, 20);
    draw_line(0, 3, 30, 3);
    assert_drawn_once(&canvas, 8, 3, 22, 1);
    draw_point(7.9f, 3);
    draw_point(8, 3);
    assert_drawn_once(&canvas, 8, 3, 1, 1);
    canvas_close(&canvas);
}

/* Every mix of odd coordinates, in every kind of primitive, stays inside the viewport. */
static void rules_1_and_2_wild_vertices_stay_inside(UNUSED void **state)
{
    const float values[] = {0,       -0.0f,  1,     -1,      0.5f,     2,        -7,        1e-45f,
                            -1e-40f, 1e-20f, 1e20f, 3.4e38f, -3.4e38f, INFINITY, -INFINITY, NAN};
    const GLenum fills[] = {GL_FILL, GL_LINE, GL_POINT};
    struct canvas canvas = canvas_open(90, 80);
    glViewport(13, 9, 57, 61);
    glPolygonOffset(3, 1e30f);
    glEnable(GL_POLYGON_OFFSET_LINE);

    uint64_t seed = 1;
    long drawn = 0;
    for (int round = 0; round < 600; round++) {
        (round % 7 < 3 ? glEnable : glDisable)(GL_DEPTH_CLAMP);
        glPolygonMode(GL_FRONT_AND_BACK, fills[round % 3]);
        glBegin(round % (GL_POLYGON + 1));
        for (int i = 0; i < 60; i++) {
            float vertex[4];
            for (int k = 0; k < 4; k++)
                vertex[k] = values[random_between(&seed, 0, ARRAY_SIZE(values) - 1)];
            glVertex4fv(vertex);
        }
        glEnd();

        long total = canvas_collect(&canvas), inside = 0;
        for (int y = 9; y < 9 + 61; y++) {
            for (int x = 13; x < 13 + 57; x++)
                inside += canvas_count(&canvas, x, y);
        }
        assert_int_equal(inside, total);
        drawn += total;
    }
    assert_true(drawn > 100000);
    canvas_close(&canvas);
}

static void rule_2_empty_and_distant_viewports_draw_nothing(UNUSED void **state)
{
    const int viewports[][4] = {
        {4, 4, 0, 8}, {4, 4, 8, 0}, {INT32_MAX, 0, 16384, 9}, {0, INT32_MIN, 9, INT32_MAX}};
    struct canvas canvas = canvas_open(16, 16);
    for (size_t i = 0; i < ARRAY_SIZE(viewports); i++) {
        glViewport(viewports[i][0], viewports[i][1], viewports[i][2], viewports[i][3]);
        glRectf(-9, -9, 9, 9);
        draw_line(-1, -1, 1, 1);
        draw_point(0, 0);
        assert_int_equal(canvas_collect(&canvas), 0);
    }
    canvas_close(&canvas);
}

static void rule_3_a_floor_through_the_near_plane_is_watertight(UNUSED void **state)
{
    struct canvas canvas = canvas_open(200, 150);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.075, 0.075, 0.1, 1000);
    glMatrixMode(GL_MODELVIEW);

    /* Tilted so far that the floor fills the view and still runs on behind the eye. */
    for (int turn = 0; turn < 90; turn += 7) {
        glLoadIdentity();
        glRotatef(50, 1, 0, 0);
        glRotatef(turn, 0, 1, 0);
        for (int z = -30; z < 30; z += 3) {
            glBegin(GL_TRIANGLE_STRIP);
            for (int x = -30; x <= 30; x += 3) {
                glVertex3f(x, -1.3f, z);
                glVertex3f(x, -1.3f, z + 3);
            }
            glEnd();
        }
        assert_drawn_once(&canvas, 0, 0, 200, 150);
    }
    canvas_close(&canvas);
}

static void rule_4_huge_triangles_fill_the_viewport(UNUSED void **state)
{
    struct canvas canvas = canvas_open(100, 70);
    for (int step = 0; step < 42; step++) {
        float size = 4 * powf(7.3f, step);
        glBegin(GL_TRIANGLES);
        glVertex2f(-size, -size);
        glVertex2f(3 * size, -size);
        glVertex2f(-size, 3 * size);
        glEnd();
        assert_drawn_once(&canvas, 0, 0, 100, 70);

        glBegin(GL_TRIANGLES);
        glVertex2f(-1, -1);
        glVertex2f(size, -1);
        glVertex2f(-1, size);
        glEnd();
        assert_drawn_once(&canvas, 0, 0, 100, 70);

        glRectf(-size, -size, size, size);
        assert_drawn_once(&canvas, 0, 0, 100, 70);
    }
    canvas_close(&canvas);
}

static void rule_4_a_huge_edge_keeps_its_place(UNUSED void **state)
{
    struct canvas canvas = canvas_open(64, 64);
    glBegin(GL_TRIANGLES);
    glVertex2f(-1e30f, -1e30f);
    glVertex2f(1e30f, 1e30f);
    glVertex2f(-1e30f, 1e30f);
    glEnd();
    canvas_collect(&canvas);
    for (int y = 0; y < 64; y++) {
        for (int x = 0; x < 64; x++) {
            if (x != y)
                assert_int_equal(canvas_count(&canvas, x, y), y > x);
        }
    }
    canvas_close(&canvas);
}

static void rule_2_es_cuts_wide_points_and_lines_at_the_viewport(UNUSED void **state)
{
    enum { START = 16, SIZE = 32 };
    const uint32_t white = 0xffffffff;
    GLuint program = build_program("attribute vec4 position; uniform float size;"
                                   "void main() { gl_Position = position; gl_PointSize = size; }",
                                   "void main() { gl_FragColor = vec4(1); }");
    /* A pixel is a sixteenth. Each case has the rectangle that it lights, from the viewport's corner. */
    static const struct {
        float position[4], size;
        int x, y, width, height;
    } cases[] = {
        {{1, 0, 0, 1}, 8, 28, 12, 4, 8},
        {{1.125f, 0, 0, 1}, 8, 30, 12, 2, 8},
        {{-2.25f, -2.125f, 0, 2}, 8, 0, 0, 2, 3},
        {{0, 1.1875f, 0, 1}, 8, 12, 31, 8, 1},
        {{1.25f, 0, 0, 1}, .size = 8},
        {{1.125f, 0, 1.01f, 1}, .size = 8},
        {{1e30f, 0, 0, 1}, .size = 8},
        {{0, 0, 0, -1}, .size = 8},
        {{-1.00001f, 0, 0, 1}, .size = 1},
    };
    glViewport(START, START, SIZE, SIZE);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glUniform1f(glGetUniformLocation(program, "size"), cases[i].size);
        glVertexAttrib4fv(0, cases[i].position);
        glDrawArrays(GL_POINTS, 0, 1);
        assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, white), cases[i].width * cases[i].height);
        if (cases[i].width)
            assert_rect(START + cases[i].x, START + cases[i].y, cases[i].width, cases[i].height, white);
    }

    /* Each lies two pixels outside the viewport, and the second goes on far beyond the guard band. */
    const float below_and_above[] = {-1, -1.125f, 1, -1.125f, -1e20f, 1.125f, 1e20f, 1.125f};
    glClear(GL_COLOR_BUFFER_BIT);
    glLineWidth(8);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, below_and_above);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_LINES, 0, 4);
    assert_rect(START, START, SIZE, 2, white);
    assert_rect(START, START + SIZE - 2, SIZE, 2, white);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, white), SIZE * 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rule_1_the_volume_is_closed),
        cmocka_unit_test(rule_1_what_floats_keep_is_drawn),
        cmocka_unit_test(rule_1_eight_planes_cut_at_once),
        cmocka_unit_test(rule_3_opposite_planes_share_out_the_pixels),
        cmocka_unit_test(rule_1_user_planes_cut_every_primitive),
        cmocka_unit_test(rules_1_and_2_wild_vertices_stay_inside),
        GLES3_TEST(rule_2_es_cuts_wide_points_and_lines_at_the_viewport),
        cmocka_unit_test(rule_2_empty_and_distant_viewports_draw_nothing),
        cmocka_unit_test(rule_3_a_floor_through_the_near_plane_is_watertight),
        cmocka_unit_test(rule_4_huge_triangles_fill_the_viewport),
        cmocka_unit_test(rule_4_a_huge_edge_keeps_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
