/* Transform feedback, in OpenGL ES 3.0 and as EXT_transform_feedback. */
#include "vertex/scene.h"

enum { ROOM = 16 };

static const float numbers[] = {10, 11, 12, 13, 14, 15};

/* `number` is the attribute, and `twice` its double. Every vertex lies in the middle of the window. */
static GLuint use_program(GLenum buffer_mode, GLsizei varyings)
{
    GLuint program = build_program("#version 100\n"
                                   "attribute float position; varying float number, twice;"
                                   "void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 2.0;"
                                   "  number = position; twice = 2.0 * position; }",
                                   "#version 100\nvoid main() { gl_FragColor = vec4(1); }");
    glTransformFeedbackVaryings(program, varyings, (const char *[]){"number", "twice"}, buffer_mode);
    glLinkProgram(program);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexAttribPointer(0, 1, GL_FLOAT, GL_FALSE, 0, numbers);
    glEnableVertexAttribArray(0);
    return program;
}

static GLuint bind_output(GLuint index, GLsizeiptr floats)
{
    static const float zeros[ROOM];
    GLuint buffer = make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, floats <= ROOM ? zeros : NULL, floats * 4);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, buffer);
    return buffer;
}

static const float *map_output(GLuint buffer, GLsizeiptr floats)
{
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    return glMapBufferRange(GL_COPY_READ_BUFFER, 0, floats * 4, GL_MAP_READ_BIT);
}

#define assert_output(buffer, ...)                                                    \
    do {                                                                              \
        const float *mapped = map_output(buffer, sizeof((float[]){__VA_ARGS__}) / 4); \
        assert_non_null(mapped);                                                      \
        assert_floats(mapped, __VA_ARGS__);                                           \
        glUnmapBuffer(GL_COPY_READ_BUFFER);                                           \
    } while (0)

static GLuint begin_query(GLenum target)
{
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    return query;
}

static GLuint end_query(GLenum target, GLuint query)
{
    GLuint result = 12345;
    glEndQuery(target);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    return result;
}

static void appends_each_draw_and_still_draws(UNUSED void **state)
{
    use_program(GL_INTERLEAVED_ATTRIBS, 2);
    GLuint buffer = bind_output(0, ROOM);
    glClear(GL_COLOR_BUFFER_BIT);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 4, 2);
    glDrawArraysInstanced(GL_POINTS, 1, 1, 2);
    glEndTransformFeedback();
    assert_output(buffer, 14, 28, 15, 30, 11, 22, 11, 22, 0);
    assert_pixel(TEST_SIZE / 2, TEST_SIZE / 2, WHITE);
}

static void discarding_draws_nothing(UNUSED void **state)
{
    use_program(GL_SEPARATE_ATTRIBS, 2);
    GLuint first = bind_output(0, ROOM), second = bind_output(1, ROOM);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 1, second, 4, 8);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    assert_output(first, 10, 11, 0);
    assert_output(second, 0, 20, 22, 0);
    assert_pixel(TEST_SIZE / 2, TEST_SIZE / 2, CLEAR);
}

static void the_output_can_be_the_next_input(UNUSED void **state)
{
    enum { COUNT = 3001 };
    GLuint program = use_program(GL_INTERLEAVED_ATTRIBS, 1);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"twice"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    static float start[COUNT];
    for (int i = 0; i < COUNT; i++)
        start[i] = (float)i;
    GLuint buffers[] = {make_buffer(GL_ARRAY_BUFFER, start, sizeof(start)), bind_output(0, COUNT)};

    for (int pass = 0; pass < 4; pass++) {
        glBindBuffer(GL_ARRAY_BUFFER, buffers[pass % 2]);
        glVertexAttribPointer(0, 1, GL_FLOAT, GL_FALSE, 0, NULL);
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1 - pass % 2]);
        glBeginTransformFeedback(GL_POINTS);
        glDrawArrays(GL_POINTS, 0, COUNT);
        glEndTransformFeedback();
    }
    const float *result = map_output(buffers[0], COUNT);
    for (int i = 0; i < COUNT; i++)
        assert_float_equal(result[i], 16 * start[i], 0);
}

static void each_object_keeps_its_place_while_paused(UNUSED void **state)
{
    GLuint program = use_program(GL_INTERLEAVED_ATTRIBS, 1), outer = bind_output(0, ROOM), object;
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glGenTransformFeedbacks(1, &object);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    assert_gl_error(GL_INVALID_OPERATION);
    glPauseTransformFeedback();
    glDrawArrays(GL_LINES, 0, 2);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    assert_false(get_integer(GL_TRANSFORM_FEEDBACK_ACTIVE));
    glLinkProgram(program);
    assert_gl_error(GL_INVALID_OPERATION);
    GLuint inner = bind_output(0, ROOM);
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_LINES, 2, 3);
    glDeleteTransformFeedbacks(1, &object);
    assert_gl_error(GL_INVALID_OPERATION);
    glEndTransformFeedback();
    glDeleteTransformFeedbacks(1, &object);

    assert_true(get_integer(GL_TRANSFORM_FEEDBACK_PAUSED));
    glUseProgram(0);
    glResumeTransformFeedback();
    assert_gl_error(GL_INVALID_OPERATION);
    glUseProgram(program);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 5, 1);
    assert_output(outer, 10, 15, 0);
    assert_output(inner, 12, 13, 0);
}

static void es_refuses_what_it_cannot_record_whole(UNUSED void **state)
{
    use_program(GL_INTERLEAVED_ATTRIBS, 1);
    glBeginTransformFeedback(GL_TRIANGLES);
    assert_gl_error(GL_INVALID_OPERATION);
    GLuint buffer = bind_output(0, 5), query = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glBeginTransformFeedback(GL_TRIANGLES);

    glDrawArrays(GL_TRIANGLE_STRIP, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2});
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawArrays(GL_TRIANGLES, 0, 6);
    assert_gl_error(GL_INVALID_OPERATION);
    glUseProgram(0);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    assert_gl_error(GL_INVALID_OPERATION);

    glDrawArrays(GL_TRIANGLES, 1, 5);
    assert_int_equal(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query), 1);
    assert_output(buffer, 11, 12, 13, 0, 0);
}

static void gl_cuts_strips_and_stops_when_full(UNUSED void **state)
{
    use_program(GL_INTERLEAVED_ATTRIBS, 1);
    GLuint buffer = bind_output(0, 8);
    GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
    GLuint written = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawElements(GL_TRIANGLE_STRIP, 5, GL_UNSIGNED_BYTE, (GLubyte[]){5, 4, 3, 2, 1});
    glEndTransformFeedback();
    assert_int_equal(end_query(GL_PRIMITIVES_GENERATED, generated), 3);
    assert_int_equal(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, written), 2);
    assert_output(buffer, 15, 14, 13, 13, 14, 12, 0, 0);
}

static void the_halves_of_a_quad_keep_its_provoking_vertex(UNUSED void **state)
{
    use_program(GL_INTERLEAVED_ATTRIBS, 1);
    GLuint buffer = bind_output(0, ROOM);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_QUADS, 0, 4);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++)
        glVertex2i(i, 0);
    glEnd();
    glEndTransformFeedback();
    assert_output(buffer, 10, 11, 13, 11, 12, 13, 0, 1, 2, 0, 2, 3);
}

static void a_buffer_may_shrink_or_go_while_it_records(UNUSED void **state)
{
    use_program(GL_INTERLEAVED_ATTRIBS, 1);
    GLuint buffer = bind_output(0, ROOM), query = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 3);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 4, NULL, GL_STREAM_READ);
    glDrawArrays(GL_POINTS, 0, 3);
    glDeleteBuffers(1, &buffer);
    glDrawArrays(GL_POINTS, 0, 3);
    assert_int_equal(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(appends_each_draw_and_still_draws),
        GLES3_TEST(discarding_draws_nothing),
        GLES3_TEST(the_output_can_be_the_next_input),
        GLES3_TEST(each_object_keeps_its_place_while_paused),
        GLES3_TEST(es_refuses_what_it_cannot_record_whole),
        GL_TEST(gl_cuts_strips_and_stops_when_full),
        GL_TEST(the_halves_of_a_quad_keep_its_provoking_vertex),
        GL_TEST(a_buffer_may_shrink_or_go_while_it_records),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
