/* Naming varyings for transform feedback, and which words are then captured. */
#include "glsl/support.h"

static const char vertex_shader[] =
    ES3 "uniform int u; uniform sampler2D t; struct S { float f; ivec2 i; };"
        "flat out S s; out vec2 a[3]; out mat4 big[9]; out float unwritten, sampled;"
        "void main() { s = S(1.0, ivec2(u, -3)); a = vec2[](vec2(4), vec2(5, 6), vec2(7));"
        "  sampled = texture(t, vec2(0)).g; gl_PointSize = 9999.0; gl_Position = vec4(0); }";

static bool link_capturing(GLuint program, GLenum mode, GLsizei count, const char *const *names)
{
    glTransformFeedbackVaryings(program, count, names, mode);
    glLinkProgram(program);
    return program_value(program, GL_LINK_STATUS);
}

static void assert_captures(const void *expected, GLsizeiptr size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, size, NULL, GL_STREAM_READ);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndTransformFeedback();
    assert_memory_equal(glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, size, GL_MAP_READ_BIT), expected,
                        size);
}

static void parts_of_outputs_are_captured(void **state)
{
    (void)state;
    GLuint program = build_program(vertex_shader, ES3 "void main() {}");
    assert_int_equal(glGetUniformLocation(program, "u"), -1);
    static const char *const names[] = {"a[1]", "s.i", "gl_PointSize", "unwritten", "sampled"};
    assert_true(link_capturing(program, GL_INTERLEAVED_ATTRIBS, COUNT(names), names));
    glActiveTexture(GL_TEXTURE3);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){0, 255, 0, 0});
    glUniform1i(uniform_location("t"), 3);
    glUniform1i(uniform_location("u"), 2);
    const struct {
        GLfloat a[2];
        GLint i[2];
        GLfloat rest[3];
    } expected = {{5, 6}, {2, -3}, {9999, 0, 1}};
    assert_captures(&expected, sizeof(expected));
}

static void colours_are_captured_clamped(void **state)
{
    (void)state;
    GLuint program = build_program(
        "void main() { gl_Position = gl_BackColor = gl_TexCoord[1] = vec4(2, -1, 0, 1); }", NULL);
    static const char *const names[] = {"gl_BackColor", "gl_TexCoord[1]"};
    assert_true(link_capturing(program, GL_INTERLEAVED_ATTRIBS, COUNT(names), names));
    static const GLfloat expected[] = {1, 0, 0, 1, 2, -1, 0, 1};
    assert_captures(expected, sizeof(expected));
}

/* One kernel stores a vertex's varyings and its captured words, so this is the largest vertex. */
static void every_varying_may_be_both_captured_and_drawn(void **state)
{
    (void)state;
    GLuint program = build_program(
        ES3
        "out vec4 v[32]; void main() { for (int i = 0; i < 32; i++) v[i] = float(4 * i) + vec4(0, 1, 2, 3);"
        "  gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 200.0; }",
        ES3 "in vec4 v[32]; bool in_order() { bool all = true;"
            "  for (int i = 0; i < 32; i++) all = all && v[i] == float(4 * i) + vec4(0, 1, 2, 3);"
            "  return all; }" ES3_GREEN_IF("in_order()"));
    assert_true(link_capturing(program, GL_INTERLEAVED_ATTRIBS, 1, (const char *[]){"v"}));
    GLfloat expected[128];
    for (size_t i = 0; i < COUNT(expected); i++)
        expected[i] = (GLfloat)i;
    assert_captures(expected, sizeof(expected));
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
}

static void captured_varyings_are_described(void **state)
{
    (void)state;
    GLuint program = build_program(vertex_shader, ES3 "void main() {}");
    assert_true(link_capturing(program, GL_SEPARATE_ATTRIBS, 2, (const char *[]){"big[8]", "a"}));
    assert_int_equal(program_value(program, GL_TRANSFORM_FEEDBACK_VARYINGS), 2);
    assert_int_equal(program_value(program, GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH), sizeof("big[8]"));
    assert_int_equal(program_value(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE), GL_SEPARATE_ATTRIBS);
    char name[8];
    GLsizei size;
    GLenum type;
    glGetTransformFeedbackVarying(program, 1, sizeof(name), NULL, &size, &type, name);
    assert_string_equal(name, "a");
    assert_int_equal(size, 3);
    assert_int_equal(type, GL_FLOAT_VEC2);
    glGetTransformFeedbackVarying(program, 2, sizeof(name), NULL, &size, &type, name);
    assert_gl_error(GL_INVALID_VALUE);
}

static void wrong_names_fail_the_link(void **state)
{
    (void)state;
    GLuint program = build_program(vertex_shader, ES3 "void main() {}");
    static const char *const names[] = {"",     "u",     "s",     "s.", "s.g",  "s.i.x", "s[0]",
                                        "a[3]", "a[01]", "a[0]x", "a",  "a[2]", "big"};
    for (size_t i = 0; i < COUNT(names); i++)
        assert_false(link_capturing(program, GL_INTERLEAVED_ATTRIBS, 2, (const char *[]){"a[2]", names[i]}));
    glTransformFeedbackVaryings(program, 5, names, GL_SEPARATE_ATTRIBS);
    assert_gl_error(GL_INVALID_VALUE);
    glTransformFeedbackVaryings(program, 1, names, GL_POINTS);
    assert_gl_error(GL_INVALID_ENUM);
    assert_true(link_capturing(program, GL_INTERLEAVED_ATTRIBS, 0, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(parts_of_outputs_are_captured),
        GL_TEST(colours_are_captured_clamped),
        GLES3_TEST(every_varying_may_be_both_captured_and_drawn),
        GLES3_TEST(captured_varyings_are_described),
        GLES3_TEST(wrong_names_fail_the_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
