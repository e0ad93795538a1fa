/*
 * Program binaries. The files in stored/ were saved by the release that brought their version of the format.
 * Users have such files too, so they are never saved again: every later release must load them as they are.
 */
#include <stdio.h>

#include "glsl/support.h"

enum { BINARY_FORMAT = 0x7E55, MAX_BINARY_SIZE = 8192 };

struct binary {
    uint8_t bytes[MAX_BINARY_SIZE];
    GLsizei size;
};

static struct binary read_stored(const char *name)
{
    char path[512];
    snprintf(path, sizeof(path), "%s/%s", STORED_FOLDER, name);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    struct binary binary;
    binary.size = (GLsizei)fread(binary.bytes, 1, sizeof(binary.bytes), file);
    fclose(file);
    return binary;
}

static struct binary save(GLuint program)
{
    struct binary binary;
    GLenum format;
    glGetProgramBinary(program, sizeof(binary.bytes), &binary.size, &format, binary.bytes);
    assert_int_equal(format, BINARY_FORMAT);
    assert_int_equal(binary.size, program_value(program, GL_PROGRAM_BINARY_LENGTH));
    return binary;
}

static GLuint load(const struct binary *binary)
{
    GLuint program = glCreateProgram();
    glProgramBinary(program, BINARY_FORMAT, binary->bytes, binary->size);
    return program;
}

/* Its fragment shader is green unless it sees ARB_shader_bit_encoding, which the saving context lacked. */
static void check_glsl_program(GLuint program)
{
    assert_true(program_value(program, GL_LINK_STATUS));
    assert_true(program_value(program, GL_PROGRAM_SEPARABLE));
    assert_int_equal(glGetAttribLocation(program, "tint"), 5);
    assert_int_equal(glGetFragDataIndex(program, "weight"), 1);
    assert_int_equal(program_value(program, GL_TRANSFORM_FEEDBACK_VARYINGS), 2);
    assert_int_equal(program_value(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE), GL_SEPARATE_ATTRIBS);
    glUseProgram(program);
    glVertexAttrib4f(5, 0, 1, 0, 1);
    assert_green("a loaded program");
}

static void stored_glsl_of_version_1_loads(void **state)
{
    (void)state;
    struct binary stored = read_stored("version-1-glsl.bin");
    check_glsl_program(load(&stored));
}

static void stored_spirv_of_version_1_loads(void **state)
{
    (void)state;
    struct binary stored = read_stored("version-1-spirv.bin");
    glUseProgram(load(&stored));
    assert_green("a module whose constant is specialized");
}

static void a_loaded_program_saves_itself_alike(void **state)
{
    (void)state;
    struct binary stored = read_stored("version-1-glsl.bin"), again = save(load(&stored));
    check_glsl_program(load(&again));
}

static void a_binary_is_of_the_last_link(void **state)
{
    (void)state;
    GLuint program = build_program(ES3 "layout(location = 1) in vec4 unused; in vec4 position, more;"
                                       "void main() { gl_Position = position + more * vec4(1, 1, 1, 0); }",
                                   ES3 "uniform bool set;" ES3_GREEN_IF("!set"));
    GLint location = glGetAttribLocation(program, "more");
    glUniform1i(uniform_location("set"), 1);
    glBindAttribLocation(program, 9, "more");
    struct binary binary = save(program);
    GLuint copy = load(&binary);
    assert_int_equal(glGetAttribLocation(copy, "more"), location);
    glUseProgram(copy);
    assert_green("uniforms start afresh");

    GLsizei length = 1;
    glGetProgramBinary(program, binary.size - 1, &length, &(GLenum){0}, binary.bytes);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(length, 0);
    glProgramBinary(program, 0, binary.bytes, binary.size);
    assert_gl_error(GL_INVALID_ENUM);
    assert_false(program_value(program, GL_LINK_STATUS));
}

static void assert_refused(const struct binary *binary)
{
    GLuint program = load(binary);
    assert_false(program_value(program, GL_LINK_STATUS));
    assert_true(program_value(program, GL_INFO_LOG_LENGTH) > 1);
    glDeleteProgram(program);
}

static void any_damage_is_noticed(void **state)
{
    (void)state;
    struct binary binary = read_stored("version-1-glsl.bin");
    for (GLsizei i = 0; i < binary.size; i++) {
        binary.bytes[i] ^= 1 << i % 8;
        assert_refused(&binary);
        binary.bytes[i] ^= 1 << i % 8;
    }
    while (binary.size--)
        assert_refused(&binary);
}

static void the_other_api_refuses_it(void **state)
{
    (void)state;
    struct binary binary = read_stored("version-1-glsl.bin");
    assert_refused(&binary);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(stored_glsl_of_version_1_loads),
        GL_TEST(stored_spirv_of_version_1_loads),
        GL_TEST(a_loaded_program_saves_itself_alike),
        GLES3_TEST(a_binary_is_of_the_last_link),
        GL_TEST(any_damage_is_noticed),
        GLES3_TEST(the_other_api_refuses_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
