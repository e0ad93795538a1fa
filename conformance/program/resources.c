/* The queries of a program's interfaces. */
#include "glsl/support.h"

static const char vertex_shader[] = V450
    "struct S { vec2 v; mat2 m[2]; }; layout(location = 2) in mat3 matrices[2]; in vec4 position;"
    "layout(location = 4) out S s; layout(location = 20) out B { float f; dvec4 d[2]; } b[2]; out vec3 plain;"
    "layout(location = 9) uniform S us[2]; layout(binding = 2, std140) uniform U { float x; vec4 y[3]; } "
    "u[2]; uniform Idle { float z; };"
    "void main() { gl_Position = position * u[1].y[gl_VertexID]; s = us[1]; b[1].d[1] = dvec4(1); plain = "
    "matrices[1][0]; }";

static GLint property(GLuint program, GLenum interface, const char *name, GLenum wanted)
{
    GLint value = -2;
    glGetProgramResourceiv(program, interface, glGetProgramResourceIndex(program, interface, name), 1,
                           &wanted, 1, NULL, &value);
    return value;
}

static void resources_have_their_properties(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        GLenum interface, property;
        GLint value;
    } cases[] = {
        {"matrices", GL_PROGRAM_INPUT, GL_ARRAY_SIZE, 2},
        {"matrices[0]", GL_PROGRAM_INPUT, GL_NAME_LENGTH, 12},
        {"gl_VertexID", GL_PROGRAM_INPUT, GL_LOCATION, -1},
        {"s.m", GL_PROGRAM_OUTPUT, GL_LOCATION, 5},
        {"B.d", GL_PROGRAM_OUTPUT, GL_TYPE, GL_DOUBLE_VEC4},
        {"plain", GL_PROGRAM_OUTPUT, GL_LOCATION, -1},
        {"s.v", GL_PROGRAM_OUTPUT, GL_LOCATION_INDEX, -1},
        {"gl_Position", GL_PROGRAM_OUTPUT, GL_REFERENCED_BY_VERTEX_SHADER, GL_TRUE},
        {"us[1].m", GL_UNIFORM, GL_LOCATION, 13},
        {"us[1].v", GL_UNIFORM, GL_BLOCK_INDEX, -1},
        {"U.y", GL_UNIFORM, GL_OFFSET, 16},
        {"U.y", GL_UNIFORM, GL_ATOMIC_COUNTER_BUFFER_INDEX, -1},
        {"U[1]", GL_UNIFORM_BLOCK, GL_BUFFER_BINDING, 3},
        {"U[1]", GL_UNIFORM_BLOCK, GL_NUM_ACTIVE_VARIABLES, 2},
        {"U", GL_UNIFORM_BLOCK, GL_REFERENCED_BY_VERTEX_SHADER, GL_FALSE},
        {"U[1]", GL_UNIFORM_BLOCK, GL_REFERENCED_BY_VERTEX_SHADER, GL_TRUE},
        {"Idle", GL_UNIFORM_BLOCK, GL_REFERENCED_BY_VERTEX_SHADER, GL_FALSE},
        {"U", GL_UNIFORM_BLOCK, GL_REFERENCED_BY_FRAGMENT_SHADER, GL_FALSE},
    };
    GLuint program = glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &(const char *){vertex_shader});
    for (size_t i = 0; i < COUNT(cases); i++)
        if (property(program, cases[i].interface, cases[i].name, cases[i].property) != cases[i].value)
            fail_msg("property 0x%x of %s", cases[i].property, cases[i].name);

    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, "matrices[1]"), 5);
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_OUTPUT, "B.d[1]"), 23);
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, "matrices[01]"), -1);
    assert_int_equal(glGetProgramResourceIndex(program, GL_PROGRAM_INPUT, "matrices[1]"), GL_INVALID_INDEX);
    assert_int_equal(glGetFragDataLocation(program, "s.v"), -1);
}

static void answers_stop_where_the_room_does(void **state)
{
    (void)state;
    GLuint program = glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &(const char *){vertex_shader});
    GLint values[3] = {-2, -2, -2};
    GLsizei length;
    glGetProgramResourceiv(program, GL_UNIFORM_BLOCK, 1, 2,
                           (GLenum[]){GL_BUFFER_DATA_SIZE, GL_ACTIVE_VARIABLES}, 2, &length, values);
    assert_int_equal(length, 2);
    assert_memory_equal(values,
                        ((GLint[]){64, (GLint)glGetProgramResourceIndex(program, GL_UNIFORM, "U.x"), -2}),
                        sizeof(values));

    glGetProgramResourceiv(program, GL_UNIFORM_BLOCK, 0, 1, &(GLenum){GL_TYPE}, 1, NULL, values);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetProgramResourceiv(program, GL_UNIFORM_BLOCK, 3, 1, &(GLenum){GL_NAME_LENGTH}, 1, NULL, values);
    assert_gl_error(GL_INVALID_VALUE);
    glGetProgramResourceIndex(program, GL_ATOMIC_COUNTER_BUFFER, "");
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(values[0], 64);
}

static void only_a_vertex_shader_has_attributes(void **state)
{
    (void)state;
    GLuint program = glCreateShaderProgramv(
        GL_FRAGMENT_SHADER, 1, &(const char *){V450 "layout(location = 1) in float v;" ES3_GREEN_IF("v")});
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, "v"), 1);
    assert_int_equal(glGetAttribLocation(program, "v"), -1);
    assert_int_equal(program_value(program, GL_ACTIVE_ATTRIBUTES), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(resources_have_their_properties),
        GL46_TEST(answers_stop_where_the_room_does),
        GL46_TEST(only_a_vertex_shader_has_attributes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
