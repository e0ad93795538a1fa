/* Seeded property tests: the rasterizer against exact references in wide integers. */
#include <math.h>
#include <stdlib.h>

#include "contract/canvas.h"

/* A power of two, so that subpixel positions are exact as floats. The viewport lies in a larger canvas. */
enum { SIZE = 128, MARGIN = 11, UNIT = 256 };

struct point {
    int64_t x, y; /* subpixels from the viewport's corner */
};

static void send_vertex(struct point point, float w)
{
    glVertex4f(((float)point.x / (SIZE * UNIT / 2.0f) - 1) * w,
               ((float)point.y / (SIZE * UNIT / 2.0f) - 1) * w, 0, w);
}

/* On a grid of the given step, so that coarse grids make many ties. */
static struct point random_point(uint64_t *seed, struct point near, int reach, int step)
{
    int64_t x = near.x + random_between(seed, -reach, reach),
            y = near.y + random_between(seed, -reach, reach);
    return (struct point){x / step * step, y / step * step};
}

static int64_t cross(struct point a, struct point b, struct point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool triangle_holds(const struct point corners[3], struct point sample)
{
    int64_t area = cross(corners[0], corners[1], corners[2]);
    for (int i = 0; i < 3; i++) {
        struct point from = corners[area > 0 ? i : (i + 1) % 3], to = corners[area > 0 ? (i + 1) % 3 : i];
        int64_t side = cross(from, to, sample);
        bool left_or_bottom = to.y < from.y || (to.y == from.y && to.x > from.x);
        if (side < 0 || (side == 0 && !left_or_bottom))
            return false;
    }
    return area != 0;
}

static bool in_viewport(int x, int y)
{
    return x >= 0 && y >= 0 && x < SIZE && y < SIZE;
}

static void draw_random_triangles(uint64_t *seed, int round, struct point (*triangles)[3], int count)
{
    const int reaches[] = {1, 4, 20, 100, 180}, steps[] = {1, UNIT / 8, UNIT / 2};
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < count; i++) {
        struct point centre =
            random_point(seed, (struct point){SIZE * UNIT / 2, SIZE * UNIT / 2}, SIZE * UNIT / 2, 1);
        for (int k = 0; k < 3; k++) {
            /* Within this reach epsilon is under half a subpixel, so a vertex stays on the grid. */
            triangles[i][k] = random_point(seed, centre, reaches[round % 5] * UNIT, steps[round % 3]);
            triangles[i][k].x = MIN(triangles[i][k].x, 240 * UNIT);
            triangles[i][k].y = MIN(triangles[i][k].y, 240 * UNIT);
            send_vertex(triangles[i][k], ldexpf(1, random_between(seed, -8, 8)));
        }
    }
    glEnd();
}

static void triangles_match_the_reference(UNUSED void **state)
{
    enum { COUNT = 12 };
    struct canvas canvas = canvas_open(SIZE + 2 * MARGIN, SIZE + 2 * MARGIN);
    glViewport(MARGIN, MARGIN, SIZE, SIZE);
    uint64_t seed = 2;
    for (int round = 0; round < 450; round++) {
        struct point triangles[COUNT][3];
        draw_random_triangles(&seed, round, triangles, COUNT);
        canvas_collect(&canvas);
        for (int y = -MARGIN; y < SIZE + MARGIN; y++) {
            for (int x = -MARGIN; x < SIZE + MARGIN; x++) {
                int expected = 0;
                for (int i = 0; i < COUNT && in_viewport(x, y); i++)
                    expected += triangle_holds(triangles[i],
                                               (struct point){x * UNIT + UNIT / 2, y * UNIT + UNIT / 2});
                if (canvas_count(&canvas, x + MARGIN, y + MARGIN) != expected)
                    fail_msg("round %d: pixel (%d, %d) should be drawn %d times", round, x, y, expected);
            }
        }
    }
    canvas_close(&canvas);
}

/* Each covered sample adds 4 to itself, and so 1 to its resolved pixel. */
static void samples_match_the_reference(UNUSED void **state)
{
    enum { COUNT = 6 };
    static const int positions[4][2] = {{3, 1}, {7, 3}, {1, 5}, {5, 7}};
    struct test_context *context =
        test_context_open((struct test_options){.width = SIZE, .height = SIZE, .samples = 4});
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(0, 0, 0, 4);
    uint64_t seed = 3;
    for (int round = 0; round < 150; round++) {
        struct point triangles[COUNT][3];
        glClear(GL_COLOR_BUFFER_BIT);
        draw_random_triangles(&seed, round, triangles, COUNT);
        uint32_t *pixels = read_pixels(0, 0, SIZE, SIZE);
        for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
            uint32_t expected = 0;
            for (int i = 0; i < 4 * COUNT; i++) {
                struct point sample = {pixel % SIZE * UNIT + positions[i % 4][0] * UNIT / 8,
                                       pixel / SIZE * UNIT + positions[i % 4][1] * UNIT / 8};
                expected += triangle_holds(triangles[i / 4], sample);
            }
            assert_int_equal(pixels[pixel], expected);
        }
        free(pixels);
    }
    test_context_close(context);
}

enum verdict { OUTSIDE, INSIDE, TIE };

/* The diamond-exit rule. Turned by 45 degrees a diamond is a square: three axes can part it from a line. */
static enum verdict line_lights(struct point from, struct point to, int x, int y)
{
    int64_t cx = x * UNIT + UNIT / 2, cy = y * UNIT + UNIT / 2, half = UNIT / 2;
    struct point a = {from.x - cx + from.y - cy, from.x - cx - from.y + cy},
                 b = {to.x - cx + to.y - cy, to.x - cx - to.y + cy};
    const int64_t clearances[] = {
        llabs(a.x + b.x) - llabs(a.x - b.x) - 2 * half, llabs(a.y + b.y) - llabs(a.y - b.y) - 2 * half,
        llabs(cross(a, b, (struct point){0, 0})) - half * (llabs(a.x - b.x) + llabs(a.y - b.y)),
        half - MAX(llabs(b.x), llabs(b.y)), /* a line that ends in it does not leave it */
    };
    enum verdict verdict = INSIDE;
    for (int i = 0; i < 4; i++) {
        if (clearances[i] > 0)
            return OUTSIDE;
        verdict = clearances[i] == 0 ? TIE : verdict;
    }
    return verdict;
}

/* Such lines end as rule 7 asks, which outlines.c checks. */
static bool could_be_in_an_outline(struct point from, struct point to)
{
    return (from.x == to.x || from.y == to.y) && (from.x | from.y | to.x | to.y) % (UNIT / 2) == 0;
}

static void lines_follow_the_diamond_exit_rule(UNUSED void **state)
{
    struct canvas canvas = canvas_open(SIZE, SIZE);
    uint64_t seed = 4;
    for (int round = 0; round < 2000; round++) {
        int reach = (round % 2 ? 2 : 31) * UNIT, step = round % 3 ? 1 : UNIT / 4;
        struct point from =
            random_point(&seed, (struct point){SIZE * UNIT / 2, SIZE * UNIT / 2}, 32 * UNIT, step);
        struct point to = random_point(&seed, from, reach, step);
        if ((from.x == to.x && from.y == to.y) || could_be_in_an_outline(from, to))
            continue;
        glBegin(GL_LINES);
        send_vertex(from, 1);
        send_vertex(to, 4);
        glEnd();
        canvas_collect(&canvas);
        for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
            enum verdict verdict = line_lights(from, to, pixel % SIZE, pixel / SIZE);
            if (verdict != TIE && canvas.counts[pixel] != verdict)
                fail_msg("round %d: pixel (%d, %d) is wrong", round, pixel % SIZE, pixel / SIZE);
        }
    }
    canvas_close(&canvas);
}

/* Ties too: along its major axis a strip draws each pixel once, with no gap at its joints. */
static void line_strips_have_no_gaps_or_doubles(UNUSED void **state)
{
    struct canvas canvas = canvas_open(SIZE, SIZE);
    uint64_t seed = 5;
    for (int round = 0; round < 400; round++) {
        bool upright = round % 2;
        int direction = round & 2 ? 1 : -1;
        glBegin(GL_LINE_STRIP);
        for (int along = -SIZE * UNIT / 2, across = SIZE * UNIT / 2; along < SIZE * UNIT;) {
            int64_t major = SIZE * UNIT / 2 + direction * along;
            send_vertex(upright ? (struct point){across, major} : (struct point){major, across}, 1);
            int quarters = random_between(&seed, 1, 9);
            along += quarters * UNIT / 4;
            across += random_between(&seed, 1 - quarters, quarters - 1) * UNIT / 4;
        }
        glEnd();
        canvas_collect(&canvas);
        for (int major = 1; major < SIZE - 1; major++) {
            int drawn = 0;
            for (int minor = 0; minor < SIZE; minor++)
                drawn += upright ? canvas_count(&canvas, minor, major) : canvas_count(&canvas, major, minor);
            if (drawn != 1)
                fail_msg("round %d: step %d has %d pixels", round, major, drawn);
        }
    }
    canvas_close(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(triangles_match_the_reference),
        cmocka_unit_test(samples_match_the_reference),
        cmocka_unit_test(lines_follow_the_diamond_exit_rule),
        cmocka_unit_test(line_strips_have_no_gaps_or_doubles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
