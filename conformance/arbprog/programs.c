/* ARB programs through the API. */
#include <string.h>

#include "base/util.h"
#include "support/harness.h"

#define RED_PROGRAM "!!ARBfp1.0 MOV result.color, {1, 0}; END"

static void load(GLenum target, const char *text)
{
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(text), text);
    glEnable(target);
}

static uint32_t drawn_color(void)
{
    glRectf(-1, -1, 1, 1);
    return read_pixel(7, 7);
}

static void a_failed_load_keeps_the_last_program(UNUSED void **state)
{
    GLint position;
    load(GL_FRAGMENT_PROGRAM_ARB, RED_PROGRAM);
    load(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 oops");
    assert_gl_error(GL_INVALID_OPERATION);
    glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB, &position);
    assert_int_equal(position, 11);
    assert_non_null(strstr((const char *)glGetString(GL_PROGRAM_ERROR_STRING_ARB), "oops"));
    assert_int_equal(drawn_color(), 0xff0000ff);
}

static void deleting_the_bound_program_leaves_nothing_to_draw_with(UNUSED void **state)
{
    GLuint name;
    glGenProgramsARB(1, &name);
    assert_false(glIsProgramARB(name));
    glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, name);
    assert_true(glIsProgramARB(name));
    glBindProgramARB(GL_VERTEX_PROGRAM_ARB, name);
    assert_gl_error(GL_INVALID_OPERATION);

    load(GL_FRAGMENT_PROGRAM_ARB, RED_PROGRAM);
    glRectf(-1, -1, 1, 1);
    glDeleteProgramsARB(1, &name);
    assert_int_equal(drawn_color(), 0xff0000ff);
    assert_gl_error(GL_INVALID_OPERATION);
    glDisable(GL_FRAGMENT_PROGRAM_ARB);
    assert_int_equal(drawn_color(), 0xffffffff);
}

static void glsl_takes_precedence(UNUSED void **state)
{
    load(GL_FRAGMENT_PROGRAM_ARB, RED_PROGRAM);
    assert_int_equal(drawn_color(), 0xff0000ff);
    build_program(NULL, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    assert_int_equal(drawn_color(), 0x00ff00ff);
    glUseProgram(0);
    assert_int_equal(drawn_color(), 0xff0000ff);
}

static void relative_addressing_spans_every_kind_of_parameter(UNUSED void **state)
{
    static const float values[] = {1, 0, 0, 1, 0, 1, 0, 1};
    static const uint32_t expected[] = {0x000000ff, 0xff0000ff, 0x00ff00ff, 0x0000ff00,
                                        0xff0000ff, 0x00ff00ff, 0x333333ff};
    load(GL_VERTEX_PROGRAM_ARB, "!!ARBvp1.0 OPTION ARB_position_invariant; ADDRESS a;"
                                "PARAM p[] = {{0}, program.env[5..6], state.matrix.mvp.row[2], "
                                "program.local[1..2], state.material.ambient};"
                                "ARL a.x, vertex.texcoord.x; MOV result.color, p[a.x + 1]; END");
    glProgramEnvParameters4fvEXT(GL_VERTEX_PROGRAM_ARB, 5, 2, values);
    glProgramLocalParameters4fvEXT(GL_VERTEX_PROGRAM_ARB, 1, 2, values);
    for (int i = 0; i < 7; i++) {
        glTexCoord1f((float)i - 0.5f);
        assert_int_equal(drawn_color(), expected[i]);
    }
    glTexCoord1f(1e9f);
    assert_int_equal(drawn_color(), expected[6]);
}

static void a_spelled_out_transform_has_the_depth_of_fixed_function(UNUSED void **state)
{
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
    glTranslatef(0, 0, -1000);
    glRotatef(30, 1, 1, 0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glRectf(-500, -500, 500, 500);
    int covered = count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
    assert_true(covered > 500);

    load(GL_VERTEX_PROGRAM_ARB,
         "!!ARBvp1.0 PARAM m[] = {state.matrix.mvp}; ATTRIB v = vertex.position;"
         "OUTPUT o = result.position; MOV result.color, {1, 0};"
         "DP4 o.x, m[0], v; DP4 o.y, m[1], v; DP4 o.z, v, m[2]; DP4 o.w, m[3], v; END");
    glDepthFunc(GL_EQUAL);
    glRectf(-500, -500, 500, 500);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xff0000ff), covered);
}

static void parameters_past_the_limit_are_refused(UNUSED void **state)
{
    static const float values[8];
    GLint limit;
    glGetProgramivARB(GL_VERTEX_PROGRAM_ARB, GL_MAX_PROGRAM_ENV_PARAMETERS_ARB, &limit);
    glProgramEnvParameters4fvEXT(GL_VERTEX_PROGRAM_ARB, limit - 1, 2, values);
    assert_gl_error(GL_INVALID_VALUE);
    glProgramLocalParameters4fvEXT(GL_VERTEX_PROGRAM_ARB, UINT32_MAX, 2, values);
    assert_gl_error(GL_INVALID_VALUE);
    glProgramEnvParameter4fvARB(GL_TEXTURE_2D, 0, values);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(a_failed_load_keeps_the_last_program),
        GL_TEST(deleting_the_bound_program_leaves_nothing_to_draw_with),
        GL_TEST(glsl_takes_precedence),
        GL_TEST(relative_addressing_spans_every_kind_of_parameter),
        GL_TEST(a_spelled_out_transform_has_the_depth_of_fixed_function),
        GL_TEST(parameters_past_the_limit_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
