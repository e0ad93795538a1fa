/* Loading and specializing modules, and what happens to damaged ones. */
#include <stdlib.h>

#include "spirv/support.h"

static const char specializable_shader[] =
    V450 "layout(constant_id = 3) const int count = 1; layout(constant_id = 7) const float blue = 0.0;"
         "layout(constant_id = 9) const bool lit = false; layout(location = 0) out vec4 color;"
         "void main() { float parts[count * 2]; color = vec4(0, 0, blue, lit);"
         "  for (int i = 0; i < parts.length(); i++) { parts[i] = 1.0 / 255.0; if (i > 0) color.r += parts[i "
         "- 1]; } }";

static GLint shader_value(GLuint shader, GLenum pname)
{
    GLint value = -1;
    glGetShaderiv(shader, pname, &value);
    return value;
}

static void constants_are_specialized_and_saved(void **state)
{
    (void)state;
    GLuint shader =
        load_spirv(GL_FRAGMENT_SHADER, spirv_from_glsl(GL_FRAGMENT_SHADER, specializable_shader, false));
    assert_true(shader_value(shader, GL_SPIR_V_BINARY));
    glSpecializeShader(shader, "other", 0, NULL, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glSpecializeShader(shader, "main", 1, (GLuint[]){4}, (GLuint[]){0});
    assert_gl_error(GL_INVALID_VALUE);
    glCompileShader(shader);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_false(shader_value(shader, GL_COMPILE_STATUS));

    glSpecializeShader(shader, "main", 3, (GLuint[]){9, 3, 7}, (GLuint[]){2, 5, 0x3f800000});
    assert_no_gl_error();
    glSpecializeShader(shader, "main", 0, NULL, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    GLuint program = use_spirv_fragment(shader), copy = glCreateProgram();
    draw_rect(-1, -1, 0, 1);

    GLint size = program_value(program, GL_PROGRAM_BINARY_LENGTH);
    void *binary = malloc(size);
    GLenum format;
    glGetProgramBinary(program, size, NULL, &format, binary);
    glProgramBinary(copy, format, binary, size);
    free(binary);
    glUseProgram(copy);
    draw_rect(0, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x0900ffff);
}

static void spirv_and_glsl_do_not_mix(void **state)
{
    (void)state;
    GLuint shader = build_spirv_glsl(GL_FRAGMENT_SHADER, specializable_shader), program = glCreateProgram();
    glAttachShader(program, shader);
    glAttachShader(program, build_shader(GL_VERTEX_SHADER, plain_vertex_shader));
    glLinkProgram(program);
    assert_false(program_value(program, GL_LINK_STATUS));

    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, "twenty bytes of text", 20);
    assert_gl_error(GL_INVALID_VALUE);
    glShaderSource(shader, 1, &(const char *){"void main() {}"}, NULL);
    assert_false(shader_value(shader, GL_SPIR_V_BINARY));
    glCompileShader(shader);
    glLinkProgram(program);
    assert_true(program_value(program, GL_LINK_STATUS));
}

static void either_byte_order_is_read(void **state)
{
    (void)state;
    struct test_module module = spirv_from_glsl(GL_FRAGMENT_SHADER, specializable_shader, false);
    for (uint32_t *word = module.words; word < (uint32_t *)module.words + module.size / 4; word++)
        *word = __builtin_bswap32(*word);
    use_spirv_fragment(build_spirv(GL_FRAGMENT_SHADER, module));
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, 0x01000000);
}

/* Returns true if it was refused, which takes a log. */
static bool try_damaged(const uint32_t *words, size_t count)
{
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, words, (GLsizei)(count * sizeof(*words)));
    glSpecializeShader(shader, "main", 0, NULL, NULL);
    glGetError();
    bool refused = !shader_value(shader, GL_COMPILE_STATUS);
    assert_true(!refused || shader_value(shader, GL_INFO_LOG_LENGTH) > 1);
    glDeleteShader(shader);
    return refused;
}

static void damaged_modules_get_a_log(void **state)
{
    (void)state;
    enum { HEADER_WORDS = 5 };
    struct test_module module = spirv_from_glsl(GL_FRAGMENT_SHADER, specializable_shader, false);
    uint32_t *words = module.words;
    size_t count = module.size / sizeof(*words), refusals = 0;
    for (size_t i = HEADER_WORDS; i < count; i++) {
        assert_true(try_damaged(words, i));
        const uint32_t original = words[i], damages[] = {0, original + 1, original - (1 << 16), UINT32_MAX};
        for (size_t j = 0; j < COUNT(damages); j++) {
            words[i] = damages[j];
            refusals += try_damaged(words, count);
        }
        words[i] = original;
    }
    assert_true(refusals > count);
    assert_false(try_damaged(words, count));
    free(words);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(constants_are_specialized_and_saved),
        GL46_TEST(spirv_and_glsl_do_not_mix),
        GL46_TEST(either_byte_order_is_read),
        GL46_TEST(damaged_modules_get_a_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
