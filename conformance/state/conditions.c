/* Conditional rendering and timer queries. */
#include "vertex/scene.h"

static GLuint query_square(float x)
{
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    square(x, 56);
    glEndQuery(GL_SAMPLES_PASSED);
    return query;
}

static void each_mode_follows_the_query(UNUSED void **state)
{
    use_pixel_grid();
    const GLuint queries[] = {query_square(-100), query_square(0)};
    for (int i = 0; i < 8; i++) {
        for (int passed = 0; passed < 2; passed++) {
            glBeginConditionalRender(queries[passed],
                                     i < 4 ? GL_QUERY_WAIT + i : GL_QUERY_WAIT_INVERTED + i - 4);
            square(8 * i, 8 * passed);
            glEndConditionalRender();
            assert_square(8 * i, 8 * passed, passed == (i < 4) ? WHITE : CLEAR);
        }
    }
}

static void a_failed_condition_stops_images_clears_and_counts(UNUSED void **state)
{
    const GLubyte ones[4] = {255, 255, 255, 255};
    GLuint primitives = 1;
    use_pixel_grid();
    const GLuint query = query_square(-100);
    square(0, 0);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    glBeginQuery(GL_PRIMITIVES_GENERATED, 77);
    square(8, 8);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glRasterPos2i(20, 20);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, ones);
    glBitmap(1, 1, 0, 0, 0, 0, ones);
    glCopyPixels(0, 0, 8, 8, GL_COLOR);
    glBlitFramebuffer(0, 0, 8, 8, 32, 32, 40, 40, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glEndConditionalRender();
    assert_square(0, 0, WHITE);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, CLEAR), TEST_SIZE * TEST_SIZE - 64);
    glGetQueryObjectuiv(77, GL_QUERY_RESULT, &primitives);
    assert_int_equal(primitives, 0);
}

static void conditions_check_their_query(UNUSED void **state)
{
    const GLuint query = query_square(0);
    glEndConditionalRender();
    assert_gl_error(GL_INVALID_OPERATION);
    glBeginConditionalRender(query + 1, GL_QUERY_WAIT);
    assert_gl_error(GL_INVALID_VALUE);
    glBeginConditionalRender(query, GL_QUERY_RESULT);
    assert_gl_error(GL_INVALID_ENUM);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    assert_gl_error(GL_INVALID_OPERATION);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    assert_no_gl_error();
    glBeginConditionalRender(query, GL_QUERY_WAIT);
    assert_gl_error(GL_INVALID_OPERATION);
    glDeleteQueries(1, &query);
    glEndConditionalRender();
}

static GLint64 result(GLuint query)
{
    GLint64 value = -1;
    glGetQueryObjecti64v(query, GL_QUERY_RESULT, &value);
    return value;
}

static void an_elapsed_time_lies_between_the_timestamps_around_it(UNUSED void **state)
{
    GLuint stamps[4], elapsed;
    glGenQueries(4, stamps);
    glGenQueries(1, &elapsed);
    glQueryCounter(stamps[0], GL_TIMESTAMP);
    glBeginQuery(GL_TIME_ELAPSED, elapsed);
    glQueryCounter(stamps[1], GL_TIMESTAMP);
    square(-1, -1);
    glQueryCounter(stamps[2], GL_TIMESTAMP);
    glEndQuery(GL_TIME_ELAPSED);
    glQueryCounter(stamps[3], GL_TIMESTAMP);
    assert_true(result(stamps[2]) > result(stamps[1]));
    assert_in_range(result(elapsed), result(stamps[2]) - result(stamps[1]),
                    result(stamps[3]) - result(stamps[0]));

    glQueryCounter(elapsed, GL_TIMESTAMP);
    assert_gl_error(GL_INVALID_OPERATION);
    glBeginQuery(GL_TIMESTAMP, stamps[0]);
    assert_gl_error(GL_INVALID_ENUM);
    glBeginConditionalRender(elapsed, GL_QUERY_WAIT);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(each_mode_follows_the_query),
        GL_TEST(a_failed_condition_stops_images_clears_and_counts),
        GL_TEST(conditions_check_their_query),
        GL_TEST(an_elapsed_time_lies_between_the_timestamps_around_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
