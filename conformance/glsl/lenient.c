/* Shaders that break a rule, but that Mesa takes: they get a warning, and then work as they do there. */
#include <stdlib.h>

#include "glsl/support.h"

#define SHADER4 "#extension GL_EXT_gpu_shader4 : require\n"
#define GREEN_IF(condition) "void main() { gl_FragColor = vec4(0, " condition ", 0, 1); }"

struct sloppy_shader {
    const char *warning, *text;
};

/* Textures have no image, and so give (0, 0, 0, 1). */
static const struct sloppy_shader desktop_shaders[] = {
    {"suffix", GREEN_IF("1.0f")},
    {"suffix", "#if 1u\n" GREEN_IF("int(7u) == 7") "\n#endif"},
    {"`abs'", GREEN_IF("abs(-3) == 3")},
    {"`determinant'", "#version 120\n" GREEN_IF("determinant(mat2(3, 1, 2, 1))")},
    {"`double'", "float double = 1.0;" GREEN_IF("double")},
    {"`uint'", SHADER4 "uint u = uint(3);" GREEN_IF("u == 3u")},
    {"returning an array", "float[2] f() { float a[2]; a[1] = 1.0; return a; }" GREEN_IF("f()[1]")},
    {"duplicate member", "struct S { float a, a; };" GREEN_IF("S(1.0, 0.0).a")},
    {"reserved prefix", "float f(float gl_x) { return gl_x; }" GREEN_IF("f(1.0)")},
    {"qualifies void", "#version 100\nlowp " GREEN_IF("1")},
    {"texel offset", SHADER4 "uniform sampler1D s;" GREEN_IF("texture1DOffset(s, 0.0, 1000).a")},
    {"`shadow2DArray'",
     SHADER4 "uniform sampler2DArrayShadow s;" GREEN_IF("shadow2DArray(s, vec4(0), 1.0).a >= 0.0")},

    /* Assignments to results. */
    {"non-lvalue", "float a, b;" GREEN_IF("((a == b ? a : b) = 1.0) + a + b == 1.0")},
    {"non-lvalue", "float a, b;" GREEN_IF("((a++, b) = 2.0, +a += 2.0, a == 3.0 && b == 2.0)")},
    {"non-lvalue", "int n; vec2 f() { n++; return vec2(1); }" GREEN_IF("f().x++ == 1.0 && n == 1")},
    {"non-lvalue", "float a; float f(inout float x) { return ++x; }" GREEN_IF("f(a = 0.0) - a")},
};

static const struct sloppy_shader es_shaders[] = {
    {"expected `texture'", ES3 "uniform sampler2D s;" ES3_GREEN_IF("texture2D(s, vec2(0)).a")},
    {"expected `textureLod'", ES3 "uniform samplerCube s;" ES3_GREEN_IF("textureCubeLod(s, vec3(1), 0.0).a")},
    {"expected `textureProj'",
     ES3 "uniform sampler2D texture;" ES3_GREEN_IF("texture2DProj(texture, vec3(1)).a")},
    {"cannot be invariant", ES3 "invariant gl_FragCoord;" ES3_GREEN_IF("1")},
    {"index into fragment outputs",
     ES3 "uniform int i; out vec4 c[2]; void main() { c[i] = vec4(0, 1, 0, 1); c[i + 1] = vec4(1); }"},
};

static void assert_warns(GLenum stage, const char *text, const char *warning)
{
    char log[LOG_SIZE];
    if (!try_compile(stage, text, log))
        fail_msg("%s\n%s", text, log);
    assert_contains(log, ": warning: ");
    assert_contains(log, warning);
}

static void desktop_shaders_are_tolerated(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(desktop_shaders); i++) {
        assert_warns(GL_FRAGMENT_SHADER, desktop_shaders[i].text, desktop_shaders[i].warning);
        glDeleteProgram(build_program(NULL, desktop_shaders[i].text));
        assert_green(desktop_shaders[i].text);
    }
    assert_warns(GL_VERTEX_SHADER, "#version 120\nattribute ivec2 a;", "needs GL_EXT_gpu_shader4");
}

static const char es_vertex_shader[] = ES3 "in vec4 position; void main() { gl_Position = position; }";

static void es_shaders_are_tolerated(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(es_shaders); i++) {
        assert_warns(GL_FRAGMENT_SHADER, es_shaders[i].text, es_shaders[i].warning);
        glDeleteProgram(build_program(es_vertex_shader, es_shaders[i].text));
        assert_green(es_shaders[i].text);
    }
    assert_warns(GL_VERTEX_SHADER, ES3 "out int a;", "must be flat");
}

static void outputs_without_locations_take_the_free_ones_in_order(void **state)
{
    (void)state;
    GLuint program = build_program(es_vertex_shader, ES3 "out vec4 a; layout(location = 0) out vec4 b;"
                                                         "out vec4 c; void main() { a = b = c = vec4(1); }");
    assert_int_equal(glGetFragDataLocation(program, "a"), 1);
    assert_int_equal(glGetFragDataLocation(program, "c"), 2);
    char log[LOG_SIZE];
    glGetProgramInfoLog(program, LOG_SIZE, NULL, log);
    assert_contains(log, "warning: output `a' needs a location");
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(desktop_shaders_are_tolerated),
                                       GLES3_TEST(es_shaders_are_tolerated),
                                       GLES3_TEST(outputs_without_locations_take_the_free_ones_in_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
