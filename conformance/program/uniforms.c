/* Uniforms: which are active, their names and locations, and setting and reading them. */
#include <stdlib.h>

#include "glsl/support.h"

static GLuint build_sample(void)
{
    return build_program(
        "#version 120\n"
        "struct S { float f; ivec2 i[2]; }; uniform S s[2]; uniform vec4 trimmed[8], dead, for_dead_varying;"
        "uniform mat2x3 m; uniform bool b = true; varying vec4 unread;"
        "void main() { vec4 unused = dead; unread = for_dead_varying; if (false) gl_Position = dead;"
        "  gl_Position = trimmed[2] + s[1].f + m[0].x; }",
        "void main() {}");
}

static void only_what_results_need_is_active(void **state)
{
    (void)state;
    GLuint program = build_sample();
    GLint count, size;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    struct text list = {0};
    for (GLint i = 0; i < count; i++) {
        char name[32];
        GLenum type;
        glGetActiveUniform(program, i, sizeof(name), NULL, &size, &type, name);
        text_add(&list, "%s:%d ", name, size);
    }
    assert_string_equal(list.bytes, "s[0].f:1 s[0].i[0]:2 s[1].f:1 s[1].i[0]:2 trimmed[0]:3 m:1 b:1 ");
    free(list.bytes);

    assert_int_equal(glGetUniformLocation(program, "s[1].i[1]"), glGetUniformLocation(program, "s[1].i") + 1);
    static const char *const absent[] = {
        "dead", "s", "s[1]", "trimmed[3]", "trimmed[01]", "trimmed[]", "trimmed[-1]", "m[0]", ""};
    for (size_t i = 0; i < COUNT(absent); i++)
        assert_int_equal(glGetUniformLocation(program, absent[i]), -1);
}

static void values_are_converted_and_bounded(void **state)
{
    (void)state;
    GLuint program = build_sample();
    GLint b = glGetUniformLocation(program, "b"), m = glGetUniformLocation(program, "m"), ints[6];
    glGetUniformiv(program, b, ints);
    assert_int_equal(ints[0], 1);
    glUniform1f(b, -0.0f);
    glGetUniformiv(program, b, ints);
    assert_int_equal(ints[0], 0);

    glUniformMatrix2x3fv(m, 1, GL_TRUE, (GLfloat[]){1, 2, 3, 4, 5, 5.75f});
    glGetUniformiv(program, m, ints);
    assert_memory_equal(ints, ((GLint[]){1, 3, 5, 2, 4, 6}), sizeof(ints));

    /* Elements past the end are ignored, and do not spill into the next member. */
    glUniform2iv(glGetUniformLocation(program, "s[0].i[1]"), 3, (GLint[]){7, 7, 7, 7, 7, 7});
    GLfloat next;
    glGetUniformfv(program, glGetUniformLocation(program, "s[1].f"), &next);
    assert_memory_equal(&next, &(GLfloat){0}, sizeof(next));
}

static void mismatches_are_errors(void **state)
{
    (void)state;
    glUniform1f(-1, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    GLint f = glGetUniformLocation(build_sample(), "s[0].f");
    glUniform1f(-1, 0);
    assert_no_gl_error();
    glUniform1i(f, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform2f(f, 0, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform1fv(f, 2, (GLfloat[]){0, 0});
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform1fv(f, -1, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glUniform1f(1000, 0);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void each_draw_sees_the_values_of_its_time(void **state)
{
    (void)state;
    GLint color =
        glGetUniformLocation(build_program(NULL, "uniform vec4 c; void main() { gl_FragColor = c; }"), "c");
    GLfloat green[] = {0, 1, 0, 1};
    glNewList(1, GL_COMPILE);
    glUniform4fv(color, 1, green);
    glEndList();
    green[1] = 0;

    glUniform4f(color, 1, 0, 0, 1);
    glRectf(-1, -1, 0, 1);
    glCallList(1);
    glRectf(0, -1, 1, 1);
    assert_pixel(0, 0, 0xff0000ff);
    assert_pixel(TEST_SIZE - 1, 0, GREEN);
}

static void samplers_of_two_types_cannot_share_a_unit(void **state)
{
    (void)state;
    GLuint program = build_program(
        NULL, "uniform sampler2D a; uniform samplerCube b;"
              "void main() { gl_FragColor = texture2D(a, vec2(0)) + textureCube(b, vec3(1)); }");
    for (GLint unit = 0; unit < 2; unit++) {
        GLint valid;
        glUniform1i(glGetUniformLocation(program, "b"), unit);
        glValidateProgram(program);
        glGetProgramiv(program, GL_VALIDATE_STATUS, &valid);
        assert_int_equal(valid, unit);
        draw_rect(-1, -1, 1, 1);
        assert_gl_error(unit ? GL_NO_ERROR : GL_INVALID_OPERATION);
    }
    GLint units;
    glGetIntegerv(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, &units);
    glUniform1i(glGetUniformLocation(program, "b"), units);
    assert_gl_error(GL_INVALID_VALUE);
}

static void es3_sets_unsigned_integers_and_transposed_matrices(void **state)
{
    (void)state;
    GLuint program = build_program(
        ES3 "in vec4 position; void main() { gl_Position = position; }",
        ES3 "uniform uvec2 u; uniform mat3x2 m;" ES3_GREEN_IF("u == uvec2(~0u, 1) && m[2] == vec2(3, 6)"));
    glUniform2ui(uniform_location("u"), UINT32_MAX, 1);
    glUniformMatrix3x2fv(uniform_location("m"), 1, GL_TRUE, (GLfloat[]){1, 2, 3, 4, 5, 6});
    assert_green("uniforms");
    GLuint values[2];
    glGetUniformuiv(program, uniform_location("u"), values);
    assert_int_equal(values[0], UINT32_MAX);
    assert_int_equal(glGetFragDataLocation(program, "color"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(only_what_results_need_is_active),
        GL_TEST(values_are_converted_and_bounded),
        GL_TEST(mismatches_are_errors),
        GL_TEST(each_draw_sees_the_values_of_its_time),
        GL_TEST(samplers_of_two_types_cannot_share_a_unit),
        GLES3_TEST(es3_sets_unsigned_integers_and_transposed_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
