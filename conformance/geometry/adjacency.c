/* Primitives with adjacency, where no geometry shader looks at the adjacent vertices. */
#include "support/harness.h"

enum { MAX_VERTICES = 3000, TOKENS = 4 * MAX_VERTICES };

static float positions[MAX_VERTICES][2];
static float tokens[TOKENS];

/* Vertex i lies at x = i / 64, on a parabola, so that no triangle is empty. */
static void begin_feedback(void)
{
    for (int i = 0; i < MAX_VERTICES; i++) {
        positions[i][0] = (float)i / 64;
        positions[i][1] = (float)(i % 7 * (i % 7));
    }
    glLoadIdentity();
    glOrtho(0, TEST_SIZE, 0, TEST_SIZE, -1, 1);
    glVertexPointer(2, GL_FLOAT, 0, positions);
    glEnableClientState(GL_VERTEX_ARRAY);
    glFeedbackBuffer(TOKENS, GL_2D, tokens);
    glRenderMode(GL_FEEDBACK);
}

static void assert_vertices(const int *expected, int count)
{
    int found = 0;
    for (const float *token = tokens, *end = tokens + glRenderMode(GL_RENDER); token < end;) {
        int corners = *token++ == GL_POLYGON_TOKEN ? (int)*token++ : 2;
        for (int i = 0; i < corners; i++, token += 2) {
            assert_true(found < count);
            assert_int_equal((int)(token[0] * 64 + 0.5f), expected[found++]);
        }
    }
    assert_int_equal(found, count);
}

static const struct {
    GLenum mode;
    int count, corners[9], corner_count;
} cases[] = {
    {GL_LINES_ADJACENCY, 11, {1, 2, 5, 6}, 4},
    {GL_LINE_STRIP_ADJACENCY, 3, {0}, 0},
    {GL_LINE_STRIP_ADJACENCY, 6, {1, 2, 2, 3, 3, 4}, 6},
    {GL_TRIANGLES_ADJACENCY, 17, {0, 2, 4, 6, 8, 10}, 6},
    {GL_TRIANGLE_STRIP_ADJACENCY, 5, {0}, 0},
    {GL_TRIANGLE_STRIP_ADJACENCY, 11, {0, 2, 4, 4, 2, 6, 4, 6, 8}, 9},
};

static void draw_by_calls(GLenum mode, int count)
{
    glBegin(mode);
    for (int i = 0; i < count; i++)
        glVertex2fv(positions[i]);
    glEnd();
}

static void adjacent_vertices_are_left_out(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++) {
        begin_feedback();
        glDrawArrays(cases[i].mode, 0, cases[i].count);
        assert_vertices(cases[i].corners, cases[i].corner_count);

        begin_feedback();
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        draw_by_calls(cases[i].mode, cases[i].count);
        glEndList();
        assert_vertices(cases[i].corners, cases[i].corner_count);

        begin_feedback();
        draw_by_calls(cases[i].mode, cases[i].count);
        assert_vertices(cases[i].corners, cases[i].corner_count);
    }
}

static void a_long_strip_crosses_batches(void **state)
{
    (void)state;
    enum { TRIANGLES = 1400 };
    static int corners[TRIANGLES][3];
    for (int i = 0; i < TRIANGLES; i++) {
        corners[i][i % 2] = 2 * i;
        corners[i][1 - i % 2] = 2 * i + 2;
        corners[i][2] = 2 * i + 4;
    }
    begin_feedback();
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 2 * TRIANGLES + 4);
    assert_vertices((const int *)corners, 3 * TRIANGLES);
}

static void restart_begins_a_new_strip(void **state)
{
    (void)state;
    static const GLubyte indices[] = {0, 1, 2, 3, 255, 4, 5, 6, 255, 7, 8, 9, 10, 11};
    begin_feedback();
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(255);
    glDrawElements(GL_LINE_STRIP_ADJACENCY, sizeof(indices), GL_UNSIGNED_BYTE, indices);
    assert_vertices((const int[]){1, 2, 8, 9, 9, 10}, 6);
}

static void the_first_or_last_corner_provokes(void **state)
{
    (void)state;
    static const float corners[8][2] = {{-1, -1}, {0}, {1, -1}, {0}, {-1, 1}, {0}, {1, 1}};
    glShadeModel(GL_FLAT);
    for (unsigned last = 0; last < 2; last++) {
        glProvokingVertex(last ? GL_LAST_VERTEX_CONVENTION : GL_FIRST_VERTEX_CONVENTION);
        glBegin(GL_TRIANGLE_STRIP_ADJACENCY);
        for (int i = 0; i < 8; i++) {
            glColor4ub(0, 0, 0, i);
            glVertex2fv(corners[i]);
        }
        glEnd();
        assert_pixel(5, 5, 4 * last);
        assert_pixel(60, 60, 4 * last + 2);
    }
}

static void earlier_versions_have_no_adjacency(void **state)
{
    (void)state;
    glDrawArrays(GL_LINES_ADJACENCY, 0, 4);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(adjacent_vertices_are_left_out),      GL33_TEST(a_long_strip_crosses_batches),
        GL33_TEST(restart_begins_a_new_strip),          GL33_TEST(the_first_or_last_corner_provokes),
        GLES3_TEST(earlier_versions_have_no_adjacency),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
