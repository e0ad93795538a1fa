/* Transform feedback and the primitive queries, behind a geometry shader. */
#include <stdio.h>

#include "geometry/scene.h"

enum { MAX_WORDS = 30000 };

static const char numbering[] =
    GLSL("flat out int id; void main() { id = gl_VertexID + 10000 * gl_InstanceID; }");
static GLint words[MAX_WORDS];
static GLuint queries[2];

static void begin_recording(GLenum mode, int word_count)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, word_count * sizeof(*words), NULL, GL_STREAM_READ);
    glGenQueries(2, queries);
    glBeginQuery(GL_PRIMITIVES_GENERATED, queries[0]);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, queries[1]);
    glBeginTransformFeedback(mode);
}

static void end_recording(GLuint generated, GLuint written, int corners)
{
    GLuint counts[2];
    glEndTransformFeedback();
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    for (int i = 0; i < 2; i++)
        glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT, &counts[i]);
    assert_int_equal(counts[0], generated);
    assert_int_equal(counts[1], written);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(*words) * written * corners, words);
}

/* Records the number of each input vertex. */
static void echo_inputs(const char *input)
{
    char text[512];
    snprintf(text, sizeof(text),
             GLSL("layout(%s) in; layout(points, max_vertices = 6) out; flat in int id[]; flat out int word;"
                  "void main() { for (int i = 0; i < gl_in.length(); i++) { word = id[i]; EmitVertex(); } }"),
             input);
    use_geometry_program(numbering, text, NULL, "word");
}

static void inputs_come_in_the_specified_order(void **state)
{
    (void)state;
    static const struct {
        const char *input;
        GLenum mode;
        int count, word_count;
        GLint words[24];
    } cases[] = {
        {"points", GL_POINTS, 2, 2, {0, 1}},
        {"lines", GL_LINES, 5, 4, {0, 1, 2, 3}},
        {"lines", GL_LINE_STRIP, 3, 4, {0, 1, 1, 2}},
        {"lines", GL_LINE_LOOP, 3, 6, {0, 1, 1, 2, 2, 0}},
        {"triangles", GL_TRIANGLES, 8, 6, {0, 1, 2, 3, 4, 5}},
        {"triangles", GL_TRIANGLE_STRIP, 5, 9, {0, 1, 2, 2, 1, 3, 2, 3, 4}},
        {"triangles", GL_TRIANGLE_FAN, 4, 6, {0, 1, 2, 0, 2, 3}},
        {"lines_adjacency", GL_LINES_ADJACENCY, 7, 4, {0, 1, 2, 3}},
        {"lines_adjacency", GL_LINE_STRIP_ADJACENCY, 5, 8, {0, 1, 2, 3, 1, 2, 3, 4}},
        {"triangles_adjacency", GL_TRIANGLES_ADJACENCY, 11, 6, {0, 1, 2, 3, 4, 5}},
        {"triangles_adjacency", GL_TRIANGLE_STRIP_ADJACENCY, 7, 6, {0, 1, 2, 5, 4, 3}},
        {"triangles_adjacency", GL_TRIANGLE_STRIP_ADJACENCY, 12, 24, {0, 1, 2, 6,  4, 3, 4, 0, 2, 5, 6,  8,
                                                                      4, 2, 6, 10, 8, 7, 8, 4, 6, 9, 10, 11}},
    };
    glEnable(GL_RASTERIZER_DISCARD);
    for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++) {
        echo_inputs(cases[i].input);
        begin_recording(GL_POINTS, 100);
        glDrawArrays(cases[i].mode, 0, cases[i].count);
        end_recording(cases[i].word_count, cases[i].word_count, 1);
        assert_memory_equal(words, cases[i].words, cases[i].word_count * sizeof(*words));
    }

    /* With adjacency, the order does not depend on which vertex provokes. */
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    begin_recording(GL_POINTS, 100);
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 8);
    end_recording(12, 12, 1);
    assert_memory_equal(words + 6, ((const GLint[]){4, 0, 2, 5, 6, 7}), 6 * sizeof(*words));
}

/* Point n makes a strip of n % 5 vertices, and so 0, 0, 0, 1 or 2 triangles. */
static void uneven_output_is_packed_in_order(void **state)
{
    (void)state;
    enum { POINTS = 3000, TRIANGLES = 3 * POINTS / 5 * 3, ROOM = TRIANGLES - 100 };
    use_geometry_program(
        numbering,
        GLSL("layout(points) in; layout(triangle_strip, max_vertices = 100) out;"
             "flat in int id[]; flat out int word;"
             "void main() { for (int i = 0; i < id[0] % 5; i++) { word = 10 * id[0] + i; EmitVertex(); } }"),
        NULL, "word");
    begin_recording(GL_TRIANGLES, 3 * ROOM + 2);
    glDrawArraysInstanced(GL_POINTS, 0, POINTS, 2);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_POINTS, 20000, POINTS);
    end_recording(TRIANGLES, ROOM, 3);

    static const int corners[] = {0, 1, 2, 2, 1, 3};
    for (int n = 0, word = 0; word < 3 * ROOM; n++) {
        int id = n / POINTS * 10000 + n % POINTS;
        for (int i = 0; i < 3 * (id % 5 - 2) && word < 3 * ROOM; i++)
            assert_int_equal(words[word++], 10 * id + corners[i]);
    }
}

static void restart_does_not_reset_the_primitive_id(void **state)
{
    (void)state;
    static const GLubyte indices[] = {0, 1, 2, 255, 3, 255, 4, 5};
    use_geometry_program(numbering,
                         GLSL("layout(lines) in; layout(points, max_vertices = 1) out; flat out int word;"
                              "void main() { word = gl_PrimitiveIDIn; EmitVertex(); }"),
                         NULL, "word");
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(255);
    begin_recording(GL_POINTS, 100);
    glDrawElementsInstanced(GL_LINE_STRIP, sizeof(indices), GL_UNSIGNED_BYTE, indices, 2);
    end_recording(6, 6, 1);
    assert_memory_equal(words, ((const GLint[]){0, 1, 2, 0, 1, 2}), 6 * sizeof(*words));
}

static void the_mode_must_be_that_of_the_output(void **state)
{
    (void)state;
    echo_inputs("lines");
    begin_recording(GL_LINES, 100);
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    end_recording(0, 0, 2);
}

static void primitives_are_counted_without_recording(void **state)
{
    (void)state;
    GLuint count;
    echo_inputs("triangles");
    glGenQueries(1, queries);
    glBeginQuery(GL_PRIMITIVES_GENERATED, queries[0]);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 1002);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_TRIANGLES, 0, 30);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(queries[0], GL_QUERY_RESULT, &count);
    assert_int_equal(count, 3030);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(inputs_come_in_the_specified_order),       GL33_TEST(uneven_output_is_packed_in_order),
        GL33_TEST(restart_does_not_reset_the_primitive_id),  GL33_TEST(the_mode_must_be_that_of_the_output),
        GL33_TEST(primitives_are_counted_without_recording),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
