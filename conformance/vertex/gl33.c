/* Primitive restart, packed attributes, the base instance and draws of what was captured. */
#include "vertex/scene.h"

static const float two_squares[] = {0, 0, 8, 0, 0, 8, 8, 8, 16, 0, 24, 0, 16, 8, 24, 8};

static void expect_two_squares(void)
{
    assert_square(0, 0, WHITE);
    assert_square(8, 0, CLEAR);
    assert_square(16, 0, WHITE);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void any_index_can_restart(UNUSED void **state)
{
    /* The restart index shares its low byte with a real one. */
    const GLushort indices[] = {0, 1, 2, 3, 0x102, 4, 5, 6, 7};
    use_pixel_grid();
    glVertexPointer(2, GL_FLOAT, 0, two_squares);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(0x102);
    glDrawElements(GL_TRIANGLE_STRIP, 9, GL_UNSIGNED_SHORT, indices);
    expect_two_squares();

    for (int listed = 0; listed < 2; listed++) {
        if (listed)
            glNewList(1, GL_COMPILE);
        glBegin(GL_TRIANGLE_STRIP);
        for (int i = 0; i < 9; i++)
            glArrayElement(indices[i]);
        glEnd();
        if (listed) {
            glEndList();
            glCallList(1);
        }
        expect_two_squares();
    }

    /* No byte equals it. */
    glDrawElements(GL_TRIANGLE_STRIP, 4, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 3});
    assert_square(0, 0, WHITE);
    glDisableClientState(GL_PRIMITIVE_RESTART_NV);
    assert_false(glIsEnabled(GL_PRIMITIVE_RESTART));
    glPrimitiveRestartNV();
    assert_gl_error(GL_INVALID_OPERATION);
}

/* (-512, 511, -1, -2) if signed, and (512, 511, 1023, 2) if not. */
static const GLuint word = 512 | 511 << 10 | 1023 << 20 | 2u << 30;
/* (1, 2, 0.5). */
static const GLuint floats = 15 << 6 | 16 << 17 | 14u << 27;

static void packed_values_become_current(UNUSED void **state)
{
    GLfloat value[4];
    glVertexAttribP4ui(1, GL_INT_2_10_10_10_REV, GL_FALSE, word);
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_floats(value, -512, 511, -1, -2);
    glVertexAttribP4uiv(1, GL_INT_2_10_10_10_REV, GL_TRUE, &word);
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_floats(value, -1, 1, -1.0f / 1023, -1);
    glVertexAttribP3ui(1, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, floats);
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_floats(value, 1, 2, 0.5f, 1);
    glColorP4ui(GL_UNSIGNED_INT_2_10_10_10_REV, word);
    glGetFloatv(GL_CURRENT_COLOR, value);
    assert_floats(value, 512.0f / 1023, 511.0f / 1023, 1, 2.0f / 3);
    glNewList(1, GL_COMPILE);
    glTexCoordP2ui(GL_UNSIGNED_INT_2_10_10_10_REV, word);
    glEndList();
    glCallList(1);
    glGetFloatv(GL_CURRENT_TEXTURE_COORDS, value);
    assert_floats(value, 512, 511, 0, 1);
    glColorP3ui(GL_UNSIGNED_INT_10F_11F_11F_REV, floats);
    assert_gl_error(GL_INVALID_ENUM);
}

static void show_attribute(void)
{
    GLuint program =
        link_program("attribute vec4 position, value; varying vec4 v;"
                     "void main() { gl_Position = position; v = value; }",
                     "uniform vec4 expected; varying vec4 v;"
                     "void main() { gl_FragColor = vec4(lessThan(abs(v - expected), vec4(1e-5))); }");
    glBindAttribLocation(program, 1, "value");
    glLinkProgram(program);
    glUseProgram(program);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, two_squares);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glPointSize(2);
}

static void await_value(float x, float y, float z, float w)
{
    glUniform4f(glGetUniformLocation(get_integer(GL_CURRENT_PROGRAM), "expected"), x, y, z, w);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void check_array(GLint size, GLenum type, bool normalized, const GLuint *element, const float v[4])
{
    glVertexAttribPointer(1, size, type, normalized, 0, element);
    await_value(v[0], v[1], v[2], v[3]);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(32, 32, WHITE);
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_POINTS);
    glArrayElement(0);
    glEnd();
    assert_pixel(32, 32, WHITE);
}

static void kernels_and_elements_read_packed_arrays_alike(UNUSED void **state)
{
    show_attribute();
    check_array(4, GL_INT_2_10_10_10_REV, false, &word, (float[]){-512, 511, -1, -2});
    check_array(GL_BGRA, GL_INT_2_10_10_10_REV, true, &word, (float[]){-1.0f / 511, 1, -1, -1});
    check_array(4, GL_UNSIGNED_INT_2_10_10_10_REV, false, &word, (float[]){512, 511, 1023, 2});
    check_array(3, GL_UNSIGNED_INT_10F_11F_11F_REV, false, &floats, (float[]){1, 2, 0.5f, 1});
    glVertexAttribPointer(1, 3, GL_INT_2_10_10_10_REV, GL_FALSE, 0, &word);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void the_base_instance_is_not_divided(UNUSED void **state)
{
    const float values[] = {10, 11, 12, 13};
    show_attribute();
    glVertexAttribDivisor(1, 2);
    for (int buffered = 0; buffered < 2; buffered++) {
        if (buffered)
            make_buffer(GL_ARRAY_BUFFER, values, sizeof(values));
        glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 0, buffered ? NULL : values);
        await_value(13, 0, 0, 1);
        glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 1, 3, 2);
        assert_pixel(32, 32, WHITE);
        await_value(11, 0, 0, 1);
        glDrawArraysInstanced(GL_POINTS, 0, 1, 3);
        assert_pixel(32, 32, WHITE);
    }
    await_value(0, 0, 0, 1);
    glDrawElementsInstancedBaseInstance(GL_POINTS, 1, GL_UNSIGNED_BYTE, (GLubyte[]){0}, 1, UINT32_MAX);
    assert_pixel(32, 32, WHITE);
}

static void captured_vertices_are_drawn_without_their_count(UNUSED void **state)
{
    const GLuint program =
        link_program("attribute vec4 position; void main() { gl_Position = position; }", NULL);
    GLuint generated = 0;
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
    glDrawTransformFeedback(GL_POINTS, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawTransformFeedback(GL_POINTS, 1);
    assert_gl_error(GL_INVALID_VALUE);

    /* Five of the seven fit. A capture that has not ended leaves the count alone. */
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                     make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, NULL, 5 * 16));
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 7);
    glEndTransformFeedback();
    glBeginTransformFeedback(GL_POINTS);
    glBeginQuery(GL_PRIMITIVES_GENERATED, 1);
    glDrawTransformFeedback(GL_POINTS, 0);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndTransformFeedback();
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &generated);
    assert_int_equal(generated, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(any_index_can_restart),
        GL33_TEST(packed_values_become_current),
        GL33_TEST(kernels_and_elements_read_packed_arrays_alike),
        GL33_TEST(the_base_instance_is_not_divided),
        GL33_TEST(captured_vertices_are_drawn_without_their_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
