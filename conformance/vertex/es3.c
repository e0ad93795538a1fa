/* What OpenGL ES 3.0 adds to vertex input, buffers and queries. */
#include <string.h>

#include "vertex/scene.h"

#define PASS_POSITION "attribute vec4 position; void main() { gl_Position = position; }"
#define PAINT_WHITE "void main() { gl_FragColor = vec4(1); }"

static void restarts_at_the_largest_index_of_each_type(UNUSED void **state)
{
    /* Two strips: the left quarter of the window, and the right quarter. */
    static const float corners[][2] = {{-1, -1},   {-1, 1},   {-0.5f, -1}, {-0.5f, 1},
                                       {0.5f, -1}, {0.5f, 1}, {1, -1},     {1, 1}};
    static const int order[] = {-1, 0, 1, 2, 3, -1, -1, 4, 5, 6, 7, -1, 0};
    static const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT};
    enum { COUNT = sizeof(order) / sizeof(order[0]) };
    build_program(PASS_POSITION, PAINT_WHITE);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);

    for (size_t type = 0; type < 3; type++) {
        uint8_t indices[sizeof(order)];
        for (size_t i = 0; i < COUNT; i++)
            memcpy(&indices[i << type], &order[i], 1 << type);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawElements(GL_TRIANGLE_STRIP, 1, types[type], indices);
        glDrawElements(GL_TRIANGLE_STRIP, COUNT, types[type], indices);
        assert_rect(0, 0, 16, TEST_SIZE, WHITE);
        assert_rect(16, 0, 32, TEST_SIZE, CLEAR);
        assert_rect(48, 0, 16, TEST_SIZE, WHITE);
    }
}

static void an_index_with_one_full_byte_does_not_restart(UNUSED void **state)
{
    static const float corners[257][2] = {[254] = {-1, -1}, {3, -1}, {-1, 3}};
    build_program(PASS_POSITION, PAINT_WHITE);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, (GLushort[]){254, 255, 256});
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, WHITE);
}

static void check_attribute(GLenum type, GLboolean normalized, const void *element, const float expected[4])
{
    GLuint program =
        build_program("attribute vec4 position, value; uniform vec4 expected; varying float same;"
                      "void main() { gl_Position = position; same = float(value == expected); }",
                      "varying lowp float same; void main() { gl_FragColor = vec4(same); }");
    GLuint location = glGetAttribLocation(program, "value");
    glUniform4fv(glGetUniformLocation(program, "expected"), 1, expected);
    glVertexAttribPointer(location, 4, type, normalized, 0, element);
    glVertexAttribDivisor(location, 1);
    glEnableVertexAttribArray(location);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(9, 9, WHITE);
}

static void reads_the_new_types(UNUSED void **state)
{
    const GLuint packed = 2u << 30 | 0x200 << 20 | 0 << 10 | 0x1ff;
    check_attribute(GL_INT_2_10_10_10_REV, GL_FALSE, &packed, (float[]){511, 0, -512, -2});
    check_attribute(GL_INT_2_10_10_10_REV, GL_TRUE, &packed, (float[]){1, 0, -1, -1});
    check_attribute(GL_UNSIGNED_INT_2_10_10_10_REV, GL_FALSE, &packed, (float[]){511, 0, 512, 2});
    check_attribute(GL_UNSIGNED_INT_2_10_10_10_REV, GL_TRUE, &(GLuint){0xc00003ff}, (float[]){1, 0, 0, 1});
    check_attribute(GL_BYTE, GL_TRUE, (GLbyte[]){127, 0, -127, -128}, (float[]){1, 0, -1, -1});
    check_attribute(GL_INT, GL_FALSE, (GLint[]){-70000, 0, 1, 2}, (float[]){-70000, 0, 1, 2});
    check_attribute(GL_HALF_FLOAT, GL_FALSE, (GLushort[]){0x3c00, 0, 0xc000, 0}, (float[]){1, 0, -2, 0});

    glVertexAttribPointer(1, 3, GL_INT_2_10_10_10_REV, GL_FALSE, 0, &packed);
    assert_gl_error(GL_INVALID_OPERATION);
    glVertexAttribIPointer(1, 4, GL_INT_2_10_10_10_REV, 0, &packed);
    assert_gl_error(GL_INVALID_ENUM);
}

static void binds_ranges_of_buffers(UNUSED void **state)
{
    GLuint buffer = make_buffer(GL_COPY_WRITE_BUFFER, NULL, 1024);
    GLint alignment = get_integer(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT), name = 0;
    GLint64 start = 0, size = 0;
    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, alignment, 100);
    glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 3, &name);
    glGetInteger64i_v(GL_UNIFORM_BUFFER_START, 3, &start);
    glGetInteger64i_v(GL_UNIFORM_BUFFER_SIZE, 3, &size);
    assert_true(name == (GLint)buffer && start == alignment && size == 100);
    assert_int_equal(get_integer(GL_UNIFORM_BUFFER_BINDING), buffer);
    glGetBufferParameteri64v(GL_UNIFORM_BUFFER, GL_BUFFER_SIZE, &size);
    assert_int_equal(size, 1024);

    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, 1, 100);
    assert_gl_error(GL_INVALID_VALUE);
    glBindBufferBase(GL_UNIFORM_BUFFER, get_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS), buffer);
    assert_gl_error(GL_INVALID_VALUE);
    glBindBufferBase(GL_ARRAY_BUFFER, 0, buffer);
    assert_gl_error(GL_INVALID_ENUM);

    glDeleteBuffers(1, &buffer);
    glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 3, &name);
    assert_int_equal(name, 0);
}

static void queries_tell_only_whether_samples_passed(UNUSED void **state)
{
    GLuint query, result = 0;
    build_program(PASS_POSITION, PAINT_WHITE);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, 77);
    assert_gl_error(GL_INVALID_OPERATION);
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    assert_gl_error(GL_INVALID_ENUM);

    glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, query);
    draw_rect(-1, -1, 1, 1);
    glEndQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    assert_int_equal(result, GL_TRUE);
}

static void es_2_has_none_of_it(UNUSED void **state)
{
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    assert_gl_error(GL_INVALID_ENUM);
    glBindBuffer(GL_UNIFORM_BUFFER, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttribPointer(0, 4, GL_INT_2_10_10_10_REV, GL_FALSE, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttribDivisor(0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(restarts_at_the_largest_index_of_each_type),
        GLES3_TEST(an_index_with_one_full_byte_does_not_restart),
        GLES3_TEST(reads_the_new_types),
        GLES3_TEST(binds_ranges_of_buffers),
        GLES3_TEST(queries_tell_only_whether_samples_passed),
        GLES2_TEST(es_2_has_none_of_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
