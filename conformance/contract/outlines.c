/* Rule 7 of docs/pixels.md: an outline lights each pixel of its border once. */
#include "contract/canvas.h"

enum { WIDTH = 97, HEIGHT = 61 };
enum way { LOOP, STRIP, LINES, SEPARATE_DRAWS, QUAD, POLYGON, WAY_COUNT };

/* Starts at corner `first`, and goes round by `step`, which is 1 or 3. */
static void draw_outline(enum way way, const float low[2], const float high[2], int first, int step)
{
    static const GLenum modes[WAY_COUNT] = {GL_LINE_LOOP, GL_LINE_STRIP, GL_LINES,
                                            GL_LINES,     GL_QUADS,      GL_POLYGON};
    const float corners[4][2] = {{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}};
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glBegin(modes[way]);
    for (int i = 0; i < (way == STRIP ? 5 : 4); i++) {
        glVertex2fv(corners[(first + i * step) % 4]);
        if (modes[way] == GL_LINES)
            glVertex2fv(corners[(first + (i + 1) * step) % 4]);
        if (way == SEPARATE_DRAWS) {
            glEnd();
            glFinish();
            glBegin(GL_LINES);
        }
    }
    glEnd();
}

/* The bounds are pixels, and both belong to the border. */
static void check_border(struct canvas *canvas, int x0, int y0, int x1, int y1, enum way way)
{
    canvas_collect(canvas);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            bool inside = x >= x0 && x <= x1 && y >= y0 && y <= y1;
            if (canvas_count(canvas, x, y) != (inside && (x == x0 || x == x1 || y == y0 || y == y1)))
                fail_msg("way %d, from (%d, %d) to (%d, %d): pixel (%d, %d) was drawn %d times", way, x0, y0,
                         x1, y1, x, y, canvas_count(canvas, x, y));
        }
    }
}

static void corners_are_drawn_once(UNUSED void **state)
{
    static const int boxes[][4] = {
        {1, 1, 40, 30}, {0, 0, 96, 60}, {5, 7, 7, 9}, {30, 30, 31, 38}, {-5, 9, 20, 70}};
    static const float offsets[][2] = {{0, 0}, {0.5f, 0.5f}, {0, 0.5f}, {0.5f, 0}, {0.375f, 0.375f}};
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    use_pixel_coordinates(WIDTH, HEIGHT);
    for (size_t i = 0; i < ARRAY_SIZE(boxes) * ARRAY_SIZE(offsets); i++) {
        const int *box = boxes[i / ARRAY_SIZE(offsets)];
        const float *offset = offsets[i % ARRAY_SIZE(offsets)];
        const float low[2] = {box[0] + offset[0], box[1] + offset[1]},
                    high[2] = {box[2] + offset[0], box[3] + offset[1]};
        for (int k = 0; k < WAY_COUNT * 8; k++) {
            draw_outline(k / 8, low, high, k % 4, k & 4 ? 1 : 3);
            check_border(&canvas, box[0], box[1], box[2], box[3], k / 8);
        }
    }
    canvas_close(&canvas);
}

static void the_border_of_the_viewport_is_drawn_once(UNUSED void **state)
{
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    for (int k = 0; k < WAY_COUNT * 8; k++) {
        if (k / 8 != SEPARATE_DRAWS) {
            draw_outline(k / 8, (float[]){-1, -1}, (float[]){1, 1}, k % 4, k & 4 ? 1 : 3);
            check_border(&canvas, 0, 0, WIDTH - 1, HEIGHT - 1, k / 8);
        }
    }
    canvas_close(&canvas);
}

static void a_line_across_the_viewport_fills_its_row(UNUSED void **state)
{
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    use_pixel_coordinates(WIDTH, HEIGHT);
    for (int i = 0; i < 9; i++) {
        float beyond = (float[]){0, 0.5f, 7}[i % 3], row = (float[]){7, 7.5f, 7.4f}[i / 3], column = row + 2;
        draw_line(-beyond, row, WIDTH + beyond, row);
        assert_drawn_once(&canvas, 0, 7, WIDTH, 1);
        draw_line(WIDTH + beyond, row, -beyond, row);
        assert_drawn_once(&canvas, 0, 7, WIDTH, 1);
        draw_line(column, -beyond, column, HEIGHT + beyond);
        assert_drawn_once(&canvas, 9, 0, 1, HEIGHT);
        draw_line(column, HEIGHT + beyond, column, -beyond);
        assert_drawn_once(&canvas, 9, 0, 1, HEIGHT);
    }
    canvas_close(&canvas);
}

static void a_joint_with_a_slanted_line_has_no_gap(UNUSED void **state)
{
    static const int points[][2] = {{40, 10}, {30, 10}, {20, 14}, {12, 14}, {4, 11}};
    struct canvas canvas = canvas_open(WIDTH, HEIGHT);
    use_pixel_coordinates(WIDTH, HEIGHT);
    glBegin(GL_LINE_STRIP);
    for (size_t i = 0; i < ARRAY_SIZE(points); i++)
        glVertex2iv(points[i]);
    glEnd();
    canvas_collect(&canvas);
    for (int x = 4; x <= 40; x++) {
        int drawn = 0;
        for (int y = 0; y < HEIGHT; y++)
            drawn += canvas_count(&canvas, x, y);
        assert_int_equal(drawn, 1);
    }
    canvas_close(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(corners_are_drawn_once),
        cmocka_unit_test(the_border_of_the_viewport_is_drawn_once),
        cmocka_unit_test(a_line_across_the_viewport_fills_its_row),
        cmocka_unit_test(a_joint_with_a_slanted_line_has_no_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
