/* Indirect draws, the draw parameters of vertex shaders, and queries that are read into buffers. */
#include <string.h>

#include "base/util.h"
#include "support/harness.h"

enum { MAX_RECORDS = 8000 };

/* What the shader records of each vertex. */
struct record {
    GLint vertex, instance, element, base_vertex, base_instance, draw;
};

static struct record records[MAX_RECORDS];

static GLuint fill(GLenum target, const void *data, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return buffer;
}

#define FILL(target, type, ...) fill(target, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}))

/* Element i of the instanced array is 100 + i. */
static void begin_recording(GLenum mode, GLuint divisor)
{
    build_program(
        "#version 460\nlayout(location = 1) in int element; layout(xfb_offset = 0) out int record[6];"
        "void main() { record = int[](gl_VertexID, gl_InstanceID, element, gl_BaseVertex, gl_BaseInstance, "
        "gl_DrawID); }",
        NULL);
    GLint elements[1000];
    for (int i = 0; i < 1000; i++)
        elements[i] = 100 + i;
    fill(GL_ARRAY_BUFFER, elements, sizeof(elements));
    glVertexAttribIPointer(1, 1, GL_INT, 0, NULL);
    glVertexAttribDivisor(1, divisor);
    glEnableVertexAttribArray(1);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                     fill(GL_TRANSFORM_FEEDBACK_BUFFER, NULL, sizeof(records)));
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 1);
    glBeginTransformFeedback(mode);
}

/* Gives the number of primitives. */
static GLuint end_recording(void)
{
    GLuint written;
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &written);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(records), records);
    return written;
}

#define assert_recorded(...)                                      \
    do {                                                          \
        const struct record expected[] = {__VA_ARGS__};           \
        assert_int_equal(end_recording(), ARRAY_SIZE(expected));  \
        assert_memory_equal(records, expected, sizeof(expected)); \
    } while (0)

static void each_command_has_its_own_parameters(UNUSED void **state)
{
    begin_recording(GL_POINTS, 1);
    FILL(GL_DRAW_INDIRECT_BUFFER, GLuint, 99, 2, 1, 7, 0, 99, 0, 1, 0, 0, 99, 1, 2, 3, 5);
    glMultiDrawArraysIndirect(GL_POINTS, (void *)4, 3, 20);
    glDrawArrays(GL_POINTS, 1, 1);
    assert_recorded({7, 0, 100, 0, 0, 0}, {8, 0, 100, 0, 0, 0}, {3, 0, 105, 0, 5, 2}, {3, 1, 106, 0, 5, 2},
                    {1, 0, 100, 0, 0, 0});
}

static void a_draw_ends_with_the_last_vertex_number(UNUSED void **state)
{
    begin_recording(GL_POINTS, 1);
    FILL(GL_DRAW_INDIRECT_BUFFER, GLuint, 5, 1, UINT32_MAX - 1, 0);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_recorded({-2, 0, 100, 0, 0, 0}, {-1, 0, 100, 0, 0, 0});
}

static void direct_draws_have_parameters_too(UNUSED void **state)
{
    const GLubyte indices[] = {4, 5};
    begin_recording(GL_POINTS, 1);
    glMultiDrawArrays(GL_POINTS, (GLint[]){1, 2, 3}, (GLsizei[]){1, 0, 1}, 3);
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, 1}, GL_UNSIGNED_BYTE,
                                  (const void *[]){indices, indices + 1}, 2, (GLint[]){10, -2});
    glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, 1, GL_UNSIGNED_BYTE, indices, 1, 20, 3);
    assert_recorded({1, 0, 100, 0, 0, 0}, {3, 0, 100, 0, 0, 2}, {14, 0, 100, 10, 0, 0}, {3, 0, 100, -2, 0, 1},
                    {24, 0, 103, 20, 3, 0});
}

static void indices_restart_and_end_with_their_buffer(UNUSED void **state)
{
    begin_recording(GL_POINTS, 1);
    FILL(GL_ELEMENT_ARRAY_BUFFER, GLushort, 1, 2, 0xffff, 3);
    FILL(GL_DRAW_INDIRECT_BUFFER, GLuint, UINT32_MAX, 1, 1, 10, 0, 5, 1, UINT32_MAX, 0, 0, 1, 1, 0, 0,
         UINT32_MAX);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, NULL, 3, 0);
    assert_recorded({12, 0, 100, 10, 0, 0}, {13, 0, 100, 10, 0, 0}, {1, 0, 0, 0, -1, 2});
}

/* The query counts two samples, and its result goes to the parameter buffer without a wait. */
static void a_query_gives_the_number_of_draws(UNUSED void **state)
{
    GLuint buffer = FILL(GL_QUERY_BUFFER, GLuint, 9, 9, 9);
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    glViewport(0, 0, 2, 1);
    glRecti(-1, -1, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(2, GL_QUERY_RESULT, (GLuint *)4);
    glGetQueryObjectui64v(2, GL_QUERY_RESULT, (GLuint64 *)8);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_QUERY_BUFFER, 0);

    begin_recording(GL_POINTS, 1);
    glBindBuffer(GL_PARAMETER_BUFFER, buffer);
    FILL(GL_DRAW_INDIRECT_BUFFER, GLuint, 1, 1, 1, 0, 1, 1, 2, 0, 1, 1, 3, 0);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 4, 3, 0);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 0, 1, 0);
    assert_recorded({1, 0, 100, 0, 0, 0}, {2, 0, 100, 0, 0, 1}, {1, 0, 100, 0, 0, 0});
}

/* Instances of a small mesh share vectors and assemblies. */
static void many_small_instances_keep_their_order(UNUSED void **state)
{
    enum { INSTANCES = 700, DIVISOR = 3, BASE = 2 };
    static const GLubyte indices[] = {4, 5, 6, 7, 0xff, 1, 2, 3}, corners[] = {4, 5, 6, 6, 5, 7, 1, 2, 3};
    begin_recording(GL_TRIANGLES, DIVISOR);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawElementsInstancedBaseInstance(GL_TRIANGLE_STRIP, sizeof(indices), GL_UNSIGNED_BYTE, indices,
                                        INSTANCES, BASE);
    assert_int_equal(end_recording(), 3 * INSTANCES);
    for (int i = 0; i < 9 * INSTANCES; i++) {
        const struct record expected = {corners[i % 9], i / 9, 100 + BASE + i / 9 / DIVISOR, 0, BASE, 0};
        assert_memory_equal(&records[i], &expected, sizeof(expected));
    }
}

static void small_instances_draw_as_they_do_one_by_one(UNUSED void **state)
{
    enum { INSTANCES = 1024 };
    static const GLubyte indices[] = {0, 1, 2, 2, 1, 3};
    static float places[INSTANCES][3];
    for (int i = 0; i < INSTANCES; i++)
        memcpy(places[i], (float[]){(float)(i % 32), (float)(i >> 5), 0.1f + (float)i / 77}, sizeof(*places));
    build_program("#version 460\nlayout(location = 1) in vec3 place; void main() { float w = place.z * 1.7;"
                  "    vec2 at = (place.xy + vec2(gl_VertexID & 1, gl_VertexID >> 1)) / 16 - 1;"
                  "    gl_Position = vec4(at * w, w * 0.999 - 0.01, w); }",
                  "#version 460\nout vec4 color; void main() { color = vec4(gl_PrimitiveID < 2); }");
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, 0, places);
    glVertexAttribDivisor(1, 1);
    glEnableVertexAttribArray(1);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < INSTANCES; i++)
        glDrawElementsInstancedBaseInstance(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, indices, 1, i);
    glClear(GL_COLOR_BUFFER_BIT);
    glDepthFunc(GL_EQUAL);
    glDrawElementsInstanced(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, indices, INSTANCES);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
}

static void commands_must_lie_within_an_unmapped_buffer(UNUSED void **state)
{
    begin_recording(GL_POINTS, 1);
    glDrawArraysIndirect(GL_POINTS, (GLuint[]){1, 1, 6, 0});
    FILL(GL_DRAW_INDIRECT_BUFFER, GLuint, 1, 1, 1, 1, 1);
    glDrawArraysIndirect(GL_POINTS, (void *)2);
    assert_gl_error(GL_INVALID_VALUE);
    glDrawArraysIndirect(GL_POINTS, (void *)8);
    assert_gl_error(GL_INVALID_OPERATION);
    glMultiDrawArraysIndirect(GL_POINTS, NULL, INT32_MAX, INT32_MAX - 3);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_INT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 0, 1, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glMapBuffer(GL_DRAW_INDIRECT_BUFFER, GL_READ_ONLY);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glUnmapBuffer(GL_DRAW_INDIRECT_BUFFER);
    GLint access;
    glGetBufferParameteriv(GL_DRAW_INDIRECT_BUFFER, GL_BUFFER_ACCESS, &access);
    assert_int_equal(access, GL_READ_WRITE);
    assert_recorded({6, 0, 100, 0, 0, 0});
}

static void es_wants_everything_in_objects(UNUSED void **state)
{
    GLuint vao;
    FILL(GL_DRAW_INDIRECT_BUFFER, GLuint, 0, 0, 0, 0);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glGenVertexArrays(1, &vao);
    glBindVertexArray(vao);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_no_gl_error();
    glEnableVertexAttribArray(2);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(each_command_has_its_own_parameters),
        GL46_TEST(a_draw_ends_with_the_last_vertex_number),
        GL46_TEST(direct_draws_have_parameters_too),
        GL46_TEST(indices_restart_and_end_with_their_buffer),
        GL46_TEST(a_query_gives_the_number_of_draws),
        GL46_TEST(many_small_instances_keep_their_order),
        GL46_TEST(small_instances_draw_as_they_do_one_by_one),
        GL46_TEST(commands_must_lie_within_an_unmapped_buffer),
        GLES32_TEST(es_wants_everything_in_objects),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
