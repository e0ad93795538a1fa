/* Rules 5 to 9 of docs/pixels.md. */
#include <stdlib.h>

#include "contract/canvas.h"

static const int sizes[] = {1,    2,    3,    7,     100,   255,   480,   512,  1023,
                            1280, 4097, 8191, 11111, 15013, 16001, 16383, 16384};
enum { SIZE_COUNT = ARRAY_SIZE(sizes), THIN = 3 };

static void rule_5_a_point_lands_where_floor_says(UNUSED void **state)
{
    struct canvas canvas = canvas_open(16, 8);
    use_pixel_coordinates(16, 8);
    const float fractions[] = {0, 0.25f, 0.5f, 0.99f};
    for (int i = 0; i < 16; i++) {
        draw_point(5 + fractions[i % 4], 2 + fractions[i / 4]);
        assert_drawn_once(&canvas, 5, 2, 1, 1);
    }
    canvas_close(&canvas);
}

static void rule_6_upper_left_gives_the_papers_orientation(UNUSED void **state)
{
    struct canvas canvas = canvas_open(512, 480);
    glClipControl(GL_UPPER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    draw_point(-1, 1);
    assert_drawn_once(&canvas, 0, 0, 1, 1);
    draw_point(1, -1);
    assert_drawn_once(&canvas, 511, 479, 1, 1);
    glRectf(-1, 0.5f, 0, 1);
    assert_drawn_once(&canvas, 0, 0, 256, 120);
    canvas_close(&canvas);
}

static void check_border(struct canvas *canvas, int x0, int y0, int width, int height)
{
    canvas_collect(canvas);
    for (int y = -y0; y < canvas->height - y0; y++) {
        for (int x = -x0; x < canvas->width - x0; x++) {
            bool inside = x >= 0 && y >= 0 && x < width && y < height;
            bool border = inside && (x == 0 || y == 0 || x == width - 1 || y == height - 1);
            if ((canvas_count(canvas, x0 + x, y0 + y) > 0) != border)
                fail_msg("%d by %d: pixel (%d, %d) is wrong", width, height, x, y);
        }
    }
}

static void rule_7_the_closed_edge_is_kept(UNUSED void **state)
{
    const float corners[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    for (int i = 0; i < 2 * SIZE_COUNT; i++) {
        int width = i % 2 ? THIN : sizes[i / 2], height = i % 2 ? sizes[i / 2] : THIN;
        int margin = sizes[i / 2] < 16383;
        struct canvas canvas = canvas_open(width + 2 * margin, height + 2 * margin);
        glViewport(margin, margin, width, height);

        for (int step = 1; step <= 3; step += 2) {
            glBegin(GL_LINE_LOOP);
            for (int k = 0; k < 4; k++)
                glVertex2fv(corners[k * step % 4]);
            glEnd();
            check_border(&canvas, margin, margin, width, height);
        }
        for (int k = 0; k < 4; k++) {
            draw_point(corners[k][0], corners[k][1]);
            assert_drawn_once(&canvas, margin + (corners[k][0] > 0) * (width - 1),
                              margin + (corners[k][1] > 0) * (height - 1), 1, 1);
        }
        canvas_close(&canvas);
    }
}

enum mark { POINT, BITMAP, PIXELS, RECTANGLE, LINE, MARK_COUNT };

static void draw_mark(enum mark mark, int x, int y, bool upright)
{
    if (mark == POINT) {
        draw_point(x, y);
    } else if (mark == RECTANGLE) {
        glRecti(x, y, x + 1, y + 1);
    } else if (mark == LINE) {
        draw_line(x, y, x + upright, y + !upright);
    } else {
        glRasterPos2i(x, y);
        if (mark == BITMAP)
            glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[]){0x80});
        else
            glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const GLubyte[]){1, 0, 0, 0});
    }
}

/* A mark that slips shows as one pixel drawn twice or not at all. */
static void rule_7_the_grid_stays_put(UNUSED void **state)
{
    for (int i = 0; i < 2 * SIZE_COUNT; i++) {
        bool upright = i % 2;
        int size = sizes[i / 2], width = upright ? THIN : size, height = upright ? size : THIN;
        struct canvas canvas = canvas_open(width, height);
        use_pixel_coordinates(width, height);
        for (enum mark mark = 0; mark < MARK_COUNT; mark++) {
            for (int k = 0; k < size; k++)
                draw_mark(mark, upright ? 1 : k, upright ? k : 1, upright);
            assert_drawn_once(&canvas, upright, !upright, upright ? 1 : size, upright ? size : 1);
        }
        canvas_close(&canvas);
    }
}

static void rule_7_queries_and_feedback_have_no_epsilon(UNUSED void **state)
{
    glViewport(8, 16, 512, 480);
    float position[4], feedback[3];
    glRasterPos2f(1, 0);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
    assert_true(position[0] == 520 && position[1] == 256);

    glFeedbackBuffer(3, GL_2D, feedback);
    glRenderMode(GL_FEEDBACK);
    draw_point(0, 1);
    assert_int_equal(glRenderMode(GL_RENDER), 3);
    assert_true(feedback[1] == 264 && feedback[2] == 496);
}

static void rule_8_left_and_bottom_edges_own_their_centres(UNUSED void **state)
{
    struct canvas canvas = canvas_open(16, 16);
    use_pixel_coordinates(16, 16);
    glRectf(2.5f, 3.5f, 6.5f, 9.5f);
    assert_drawn_once(&canvas, 2, 3, 4, 6);
    const float subpixel = 1.0f / 256;
    glRectf(6.5f + subpixel, 3.5f + subpixel, 2.5f + subpixel, 9.5f + subpixel);
    assert_drawn_once(&canvas, 3, 4, 4, 6);
    canvas_close(&canvas);
}

static void draw_scene_part(int x, int y, int size, int whole)
{
    glViewport(x, y, size, size);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(2.0 * x / whole - 1, 2.0 * (x + size) / whole - 1, 2.0 * y / whole - 1,
              2.0 * (y + size) / whole - 1, 2, 50);

    uint64_t seed = 9;
    glShadeModel(GL_FLAT);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3 * 40; i++) {
        glColor3ub(i * 2, 255 - i, i * 37);
        float vertex[3];
        for (int k = 0; k < 3; k++)
            vertex[k] = random_between(&seed, -3000, 3000) / 997.0f;
        glVertex3f(vertex[0], vertex[1], vertex[2] - 7);
    }
    glEnd();
}

static void rule_9_quadrants_have_no_seams(UNUSED void **state)
{
    enum { SIZE = 512, HALF = SIZE / 2 };
    struct test_context *context = test_context_open((struct test_options){.width = SIZE, .height = SIZE});
    glClear(GL_COLOR_BUFFER_BIT);
    draw_scene_part(0, 0, SIZE, SIZE);
    uint32_t *whole = read_pixels(0, 0, SIZE, SIZE);
    assert_true(count_pixels(0, 0, SIZE, SIZE, 0) < SIZE * SIZE / 2);

    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < 4; i++)
        draw_scene_part(i % 2 * HALF, i / 2 * HALF, HALF, SIZE);
    uint32_t *parts = read_pixels(0, 0, SIZE, SIZE);

    int different = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        different += whole[i] != parts[i];
    print_message("%d pixels differ\n", different);
    assert_in_range(different, 0, 8);
    free(whole);
    free(parts);
    test_context_close(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rule_5_a_point_lands_where_floor_says),
        cmocka_unit_test(rule_6_upper_left_gives_the_papers_orientation),
        cmocka_unit_test(rule_7_the_closed_edge_is_kept),
        cmocka_unit_test(rule_7_the_grid_stays_put),
        GL_TEST(rule_7_queries_and_feedback_have_no_epsilon),
        cmocka_unit_test(rule_8_left_and_bottom_edges_own_their_centres),
        cmocka_unit_test(rule_9_quadrants_have_no_seams),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
