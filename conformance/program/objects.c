/* The lives of shader and program objects, linking, and attributes. */
#include "glsl/support.h"

static const char green_shader[] = "void main() { gl_FragColor = vec4(0, 1, 0, 1); }";

static void deletion_waits_for_the_last_use(void **state)
{
    (void)state;
    GLuint shader = build_shader(GL_FRAGMENT_SHADER, green_shader), program = glCreateProgram();
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
    for (int i = 0; i < 2; i++) {
        glDeleteShader(shader);
        glDeleteProgram(program);
    }
    assert_true(glIsShader(shader) && glIsProgram(program) && program_value(program, GL_DELETE_STATUS));
    draw_rect(-1, -1, 1, 1);
    glUseProgram(0);
    assert_false(glIsShader(shader) || glIsProgram(program));
    assert_pixel(0, 0, GREEN);
}

static void contexts_share_programs(void **state)
{
    GLuint program = build_program(NULL, "uniform float g; void main() { gl_FragColor = vec4(0, g, 0, 1); }");
    draw_rect(-1, -1, 1, 1);
    struct test_context *other = test_context_open((struct test_options){.share = *state});
    glUseProgram(program);
    glUniform1f(glGetUniformLocation(program, "g"), 1);
    glDeleteProgram(program);
    test_context_close(other);

    test_context_bind(*state);
    glUseProgram(program);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, GREEN);
    glUseProgram(0);
    assert_false(glIsProgram(program));
}

static void a_failed_link_leaves_the_executable_in_use(void **state)
{
    (void)state;
    GLuint program = build_program(plain_vertex_shader, green_shader);
    glAttachShader(program, build_shader(GL_FRAGMENT_SHADER, green_shader));
    glLinkProgram(program);
    assert_false(program_value(program, GL_LINK_STATUS));
    assert_true(program_value(program, GL_INFO_LOG_LENGTH) > 1);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, GREEN);
    glUseProgram(program);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void several_shaders_make_a_stage(void **state)
{
    (void)state;
    GLuint program = glCreateProgram();
    glAttachShader(
        program,
        build_shader(GL_FRAGMENT_SHADER,
                     "float a[]; void fill(); void main() { fill(); gl_FragColor = vec4(0, a[1], 0, 1); }"));
    glAttachShader(program,
                   build_shader(GL_FRAGMENT_SHADER,
                                "float a[], one = gl_FragCoord.w; void fill() { a[3] = one; a[1] = a[3]; }"));
    glLinkProgram(program);
    glUseProgram(program);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, GREEN);
}

static void attributes_get_locations(void **state)
{
    (void)state;
    GLuint program = build_program(
        "#extension GL_ARB_explicit_attrib_location : require\n"
        "attribute vec4 bound, other, unused; attribute mat3 wide; layout(location = 9) in vec4 laid;"
        "void main() { vec4 dead = unused; gl_Position = gl_Vertex + bound + other + laid + wide[0].x; }",
        NULL);
    glBindAttribLocation(program, 2, "bound");
    glBindAttribLocation(program, 8, "laid");
    glLinkProgram(program);
    static const struct {
        const char *name;
        GLint location;
    } expected[] = {{"bound", 2}, {"wide", 3}, {"other", 1}, {"laid", 9}, {"unused", -1}, {"gl_Vertex", -1}};
    for (size_t i = 0; i < COUNT(expected); i++)
        assert_int_equal(glGetAttribLocation(program, expected[i].name), expected[i].location);
    assert_int_equal(program_value(program, GL_ACTIVE_ATTRIBUTES), 5);

    glBindAttribLocation(program, 14, "wide");
    glLinkProgram(program);
    assert_false(program_value(program, GL_LINK_STATUS));
}

static void wrong_names_are_errors(void **state)
{
    (void)state;
    GLuint shader = glCreateShader(GL_VERTEX_SHADER), program = glCreateProgram();
    glCompileShader(program);
    assert_gl_error(GL_INVALID_OPERATION);
    glLinkProgram(program + 99);
    assert_gl_error(GL_INVALID_VALUE);
    glDetachShader(program, shader);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindAttribLocation(program, 0, "gl_Vertex");
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(glCreateShader(GL_GEOMETRY_SHADER), 0);
    assert_gl_error(GL_INVALID_ENUM);
    glShaderBinary(1, &shader, 0, "", 1);
    assert_gl_error(GL_INVALID_ENUM);
}

static void es_needs_one_shader_of_each_stage(void **state)
{
    (void)state;
    char log[LOG_SIZE];
    assert_false(try_link(plain_vertex_shader, NULL, log));
    assert_contains(log, "lacks a fragment shader");
    glAttachShader(build_program(plain_vertex_shader, green_shader), glCreateShader(GL_VERTEX_SHADER));
    assert_gl_error(GL_INVALID_OPERATION);
}

static void es2_lacks_the_queries_of_es3(void **state)
{
    (void)state;
    program_value(glCreateProgram(), GL_ACTIVE_UNIFORM_BLOCKS);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(deletion_waits_for_the_last_use),
        GL_TEST(contexts_share_programs),
        GL_TEST(a_failed_link_leaves_the_executable_in_use),
        GL_TEST(several_shaders_make_a_stage),
        GL_TEST(attributes_get_locations),
        GL21_TEST(wrong_names_are_errors),
        GLES2_TEST(es_needs_one_shader_of_each_stage),
        GLES2_TEST(es2_lacks_the_queries_of_es3),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
