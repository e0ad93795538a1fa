/* Separable programs and their pipelines. */
#include "glsl/support.h"

#define V450_POSITION V450 "layout(location = 0) in vec4 position; out gl_PerVertex { vec4 gl_Position; };"
#define ES_VERTEX(outputs) \
    ES31 "layout(location = 0) in vec4 position;" outputs "void main() { gl_Position = position; }"
#define ES_FRAGMENT(inputs) ES31 inputs ES3_GREEN_IF("1")

static GLuint use_stage(GLuint pipeline, GLenum type, const char *text)
{
    GLuint program = glCreateShaderProgramv(type, 1, &text);
    char log[LOG_SIZE];
    glGetProgramInfoLog(program, sizeof(log), NULL, log);
    if (!program_value(program, GL_LINK_STATUS))
        fail_msg("%s", log);
    glUseProgramStages(pipeline,
                       type == GL_VERTEX_SHADER     ? GL_VERTEX_SHADER_BIT
                       : type == GL_GEOMETRY_SHADER ? GL_GEOMETRY_SHADER_BIT
                                                    : GL_FRAGMENT_SHADER_BIT,
                       program);
    return program;
}

static GLuint bind_new_pipeline(void)
{
    GLuint pipeline;
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    return pipeline;
}

static GLint pipeline_value(GLuint pipeline, GLenum pname)
{
    GLint value = -1;
    glGetProgramPipelineiv(pipeline, pname, &value);
    return value;
}

/* A draw must agree with glValidateProgramPipeline. */
static void assert_valid(GLuint pipeline, bool valid)
{
    glValidateProgramPipeline(pipeline);
    assert_int_equal(pipeline_value(pipeline, GL_VALIDATE_STATUS), valid);
    assert_int_equal(pipeline_value(pipeline, GL_INFO_LOG_LENGTH) == 0, valid);
    draw_rect(-1, -1, 1, 1);
    assert_gl_error(valid ? GL_NO_ERROR : GL_INVALID_OPERATION);
}

static void varyings_meet_by_location_or_by_name(void **state)
{
    (void)state;
    GLuint pipeline = bind_new_pipeline();
    use_stage(pipeline, GL_VERTEX_SHADER,
              V450_POSITION
              "layout(location = 3) out vec2 a[2]; layout(location = 3, component = 2) out float b[2];"
              "layout(location = 7) out vec4 unread; out float second; out vec2 first;"
              "void main() { gl_Position = position; a[1] = vec2(1, 2); b[0] = 3.0; first = vec2(4, 5); "
              "second = 6.0; }");
    use_stage(pipeline, GL_FRAGMENT_SHADER,
              V450 "in vec2 first; in float second; layout(location = 3) in vec2 x[2]; layout(location = 3, "
                   "component = 2) in float y[2];" ES3_GREEN_IF(
                       "x[1] == vec2(1, 2) && y[0] == 3.0 && first == vec2(4, 5) && second == 6.0"));
    assert_green("two programs");

    use_stage(pipeline, GL_GEOMETRY_SHADER,
              V450 "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
                   "layout(location = 3) in vec2 a[][2]; layout(location = 31) out float c;"
                   "void main() { for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position; c = "
                   "a[i][1].y; EmitVertex(); } }");
    use_stage(pipeline, GL_FRAGMENT_SHADER,
              V450 "layout(location = 31) in float c;" ES3_GREEN_IF("c == 2.0"));
    assert_green("three programs");
}

static void fixed_function_fills_the_empty_stages(void **state)
{
    (void)state;
    GLuint pipeline = bind_new_pipeline();
    use_stage(pipeline, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color.grba; }");
    glColor3f(1, 0, 0);
    assert_green("a fragment program");
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, 0);
    assert_valid(pipeline, false);
    use_stage(pipeline, GL_VERTEX_SHADER,
              "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color.grba; }");
    assert_green("a vertex program");
}

static void each_program_keeps_its_uniforms(void **state)
{
    (void)state;
    GLuint pipeline = bind_new_pipeline();
    GLuint vertex = use_stage(pipeline, GL_VERTEX_SHADER,
                              V450_POSITION "layout(location = 0) uniform float u; out float v;"
                                            "void main() { gl_Position = position; v = u; }");
    GLuint fragment = use_stage(pipeline, GL_FRAGMENT_SHADER,
                                V450 "layout(location = 0) uniform float u; in float v; out vec4 color;"
                                     "void main() { color = vec4(v, u, 0, 1); }");
    glUniform1f(0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glActiveShaderProgram(pipeline, vertex);
    glUniform1f(0, 1);
    draw_rect(-1, -1, 0, 1);
    glProgramUniform1f(fragment, 0, 1);
    draw_rect(0, -1, 1, 1);
    assert_pixel(0, 0, 0xff0000ff);
    assert_pixel(TEST_SIZE - 1, 0, 0xffff00ff);

    build_program(plain_vertex_shader, V450 ES3_GREEN_IF("1"));
    assert_green("glUseProgram wins");
    glUseProgram(0);
    glDeleteProgram(fragment);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, 0xffff00ff);
    glDeleteProgramPipelines(1, &pipeline);
    assert_false(glIsProgram(fragment));
}

static void a_program_is_used_whole(void **state)
{
    (void)state;
    GLuint pipeline = bind_new_pipeline(),
           program = link_program(plain_vertex_shader, "void main() { gl_FragColor = vec4(1); }");
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, program);
    assert_gl_error(GL_INVALID_OPERATION);
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glLinkProgram(program);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, program);
    assert_valid(pipeline, false);
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, program);
    assert_int_equal(pipeline_value(pipeline, GL_GEOMETRY_SHADER), 0);
    assert_valid(pipeline, true);

    use_stage(pipeline, GL_GEOMETRY_SHADER,
              V450 "layout(triangles) in; layout(points, max_vertices = 1) out; void main() {}");
    assert_valid(pipeline, false);
    glUseProgramStages(pipeline, GL_GEOMETRY_SHADER_BIT, 0);
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_FALSE);
    assert_valid(pipeline, true);
    glLinkProgram(program);
    assert_valid(pipeline, false);
}

static void es_demands_exact_interfaces(void **state)
{
    (void)state;
    static const struct {
        const char *fragment;
        bool matches;
    } cases[] = {
        {ES_FRAGMENT("in vec2 a; layout(location = 1) in float other;"), true},
        {ES_FRAGMENT("in vec2 a;"), false},
        {ES_FRAGMENT("in vec2 a; in float b;"), false},
        {ES_FRAGMENT("in vec2 a; layout(location = 1) in float b; in float c;"), false},
        {ES_FRAGMENT("in vec3 a; layout(location = 1) in float b;"), false},
        {ES_FRAGMENT("in lowp vec2 a; layout(location = 1) in float b;"), false},
        {ES_FRAGMENT("flat in vec2 a; layout(location = 1) in float b;"), false},
    };
    GLuint pipeline = bind_new_pipeline();
    use_stage(pipeline, GL_VERTEX_SHADER, ES_VERTEX("out vec2 a; layout(location = 1) out float b;"));
    for (size_t i = 0; i < COUNT(cases); i++) {
        use_stage(pipeline, GL_FRAGMENT_SHADER, cases[i].fragment);
        assert_valid(pipeline, cases[i].matches);
    }
}

static void a_failed_compilation_leaves_its_log_in_the_program(void **state)
{
    (void)state;
    GLuint program = glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &(const char *){"void main() { missing; }"});
    char log[LOG_SIZE];
    glGetProgramInfoLog(program, sizeof(log), NULL, log);
    assert_contains(log, "`missing' undeclared");
    assert_false(program_value(program, GL_LINK_STATUS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(varyings_meet_by_location_or_by_name),
        GL_TEST(fixed_function_fills_the_empty_stages),
        GL46_TEST(each_program_keeps_its_uniforms),
        GL46_TEST(a_program_is_used_whole),
        GLES32_TEST(es_demands_exact_interfaces),
        GL_TEST(a_failed_compilation_leaves_its_log_in_the_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
