/* Maths that GLSL leaves undefined, and the bits of NaNs (docs/shaders.md, "Undefined maths"). */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "glsl/support.h"

enum { QUIET_NAN = 0x7fc00000 };

/* Each expression is tried with x and y as uniforms, and with both as constants. */
static const struct {
    const char *text;
    float x, y, at_run_time, folded;
} cases[] = {
    {"pow(x, y)", -0.25f, 0.5f, NAN, NAN},
    {"pow(x, y)", -2, 3, NAN, -8},
    {"pow(x, y)", -2, -2, NAN, 0.25f},
    {"pow(x, y)", 0, 0, 0, 1},
    {"pow(x, y)", 0, -1, 0, INFINITY},
    {"pow(x, y)", NAN, 3, 0, 0},
    {"pow(x, 2.0) + pow(x, 4.0) + pow(x, 1.0) + pow(x, 0.0)", -2, 0, 19, 19},
    {"pow(x, 16.0)", -1, 0, NAN, 1},
    {"pow(x, 0.5)", -4, 0, NAN, NAN},
    {"sqrt(x)", -1, 0, NAN, NAN},
    {"inversesqrt(x)", 0, 0, INFINITY, INFINITY},
    {"log(x)", -1, 0, NAN, NAN},
    {"log2(x)", 0, 0, -INFINITY, -INFINITY},
    {"asin(x)", 1.001f, 0, NAN, NAN},
    {"acos(x)", -2, 0, NAN, NAN},
    {"acos(x)", 1.0000002f, 0, 0, 0},
    {"atan(x, y)", 0, 0, 2.3561945f, 0},
    {"atan(x / y)", 0, 0, 0, 0},
    {"sin(x)", INFINITY, 0, NAN, NAN},
    {"cos(x)", -INFINITY, 0, NAN, NAN},
    {"normalize(vec2(x, y)).x", 0, 0, NAN, NAN},
    {"mod(x, y)", 1, 0, NAN, NAN},
    {"smoothstep(y, y, x)", 1, 1, 0, 0},
    {"smoothstep(y, y, x)", 2, 1, 1, 1},
    {"step(y, x) + step(x, y)", NAN, 1, 0, 0},
    {"min(x, y) + min(y, x) + max(x, y) + max(y, x)", NAN, 2, 8, 8},
    {"clamp(x, y, 3.0) + clamp(y, x, x)", NAN, 2, 4, 4},
    {"max(0.0, min(1.0, x))", NAN, 0, 0, 1},
    {"y + 0.0 * x + 0.0 / x", NAN, 2, 2, NAN},
    {"mix(y, x, 0.0) + mix(x, y, 1.0)", NAN, 2, 4, 4},
    {"float(int(x))", NAN, 0, -0x1p31f, -0x1p31f},
    {"float(int(x))", 1e20f, 0, -0x1p31f, -0x1p31f},
    {"float(int(uint(x)))", 1e20f, 0, -1, -1},
    {"float(int(x) / int(y))", 7, 0, 0, 0},
    {"float(int(x) % int(y))", 7, 0, -1, 0},
    {"float(int(x) % int(y))", -7, 4, -3, -3},
    {"float(int(uint(x) / uint(y)) + int(uint(x) % uint(y)))", 7, 0, -2, 0},

    /* Whichever NaN goes in, and however the result travels, arithmetic gives the one NaN. */
    {"x * y + y", -NAN, NAN, NAN, NAN},
    {"floor(x)", -NAN, 0, NAN, NAN},
    {"y > 0.0 ? x / x : y", 0, 1, NAN, NAN},
    {"through_a_loop(x / x, y)", 0, 3, NAN, NAN},
    {"through_an_array(x / x, y)", 0, 3, NAN, NAN},
    {"float(packHalf2x16(vec2(x / x, 0)))", 0, 0, 0x7e00, 0x7e00},
    /* A NaN that is only moved keeps its bits. */
    {"through_a_loop(x, y)", -NAN, 3, -NAN, -NAN},
    {"through_an_array(x, y)", -NAN, 3, -NAN, -NAN},
};

static const char functions[] =
    "float through_a_loop(float v, float n) { float a = 1.0, b = 2.0;"
    "  for (; n > 0.0; n--) { a = b; b = v; } return a; }"
    "float through_an_array(float v, float n) { float a[99]; a[int(n)] = v; return a[int(n * n) / 3]; }";

static uint32_t bits_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

/* The caller frees it. */
static char *shader_for(size_t i, bool folded, const char *rest)
{
    struct text text = {0};
    if (folded)
        text_add(&text, ES3 "const float x = uintBitsToFloat(%uu), y = uintBitsToFloat(%uu);",
                 bits_of(cases[i].x), bits_of(cases[i].y));
    else
        text_add(&text, ES3 "uniform float x, y;");
    text_add(&text, "%s float result() { return %s; } %s", functions, cases[i].text, rest);
    return text.bytes;
}

static void draw_case(size_t i)
{
    glUniform1f(uniform_location("x"), cases[i].x);
    glUniform1f(uniform_location("y"), cases[i].y);
    glDrawArrays(GL_POINTS, 0, 1);
}

static void check_case(size_t i, bool folded, const char *route, uint32_t bits)
{
    float expected = folded ? cases[i].folded : cases[i].at_run_time, value;
    memcpy(&value, &bits, sizeof(value));
    if (bits != bits_of(expected) &&
        !(isfinite(expected) && fabsf(value - expected) <= 1e-6f * fabsf(expected)))
        fail_msg("%s of %s %g and %g gives %g (%08x) %s, expected %g", cases[i].text,
                 folded ? "the constants" : "the uniforms", cases[i].x, cases[i].y, value, bits, route,
                 expected);
}

static void bind_target(GLenum format)
{
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, format, 1, 1);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    glViewport(0, 0, 1, 1);
}

#define PLACE "gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0;"

static void both_stages_give_what_is_documented(void **state)
{
    (void)state;
    assert_int_equal(bits_of(NAN), QUIET_NAN);
    bind_target(GL_RGBA32UI);
    for (size_t n = 0; n < 2 * COUNT(cases); n++) {
        char *vertex = shader_for(n / 2, n % 2, "flat out float v; void main() { v = result();" PLACE "}");
        char *fragment = shader_for(n / 2, n % 2,
                                    "flat in float v; out uvec2 c;"
                                    "void main() { c = floatBitsToUint(vec2(v, result())); }");
        glDeleteProgram(build_program(vertex, fragment));
        draw_case(n / 2);
        uint32_t pixel[4];
        glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixel);
        check_case(n / 2, n % 2, "in a flat varying", pixel[0]);
        check_case(n / 2, n % 2, "in a fragment shader", pixel[1]);
        free(vertex);
        free(fragment);
    }
}

static void transform_feedback_captures_the_same(void **state)
{
    (void)state;
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof(float), NULL, GL_STREAM_READ);
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *vertex = shader_for(i, false, "out float v; void main() { v = result();" PLACE "}");
        GLuint program = build_program(vertex, ES3 "void main() {}");
        glTransformFeedbackVaryings(program, 1, (const char *[]){"v"}, GL_INTERLEAVED_ATTRIBS);
        glLinkProgram(program);
        glBeginTransformFeedback(GL_POINTS);
        draw_case(i);
        glEndTransformFeedback();
        const uint32_t *bits = glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 4, GL_MAP_READ_BIT);
        check_case(i, false, "in transform feedback", *bits);
        glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
        glDeleteProgram(program);
        free(vertex);
    }
}

static void float_targets_receive_the_same(void **state)
{
    (void)state;
    bind_target(GL_RGBA32F);
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *fragment = shader_for(i, false, "out vec4 c; void main() { c = vec4(result()); }");
        glDeleteProgram(build_program(ES3 "void main() {" PLACE "}", fragment));
        draw_case(i);
        uint32_t pixel[4];
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel);
        check_case(i, false, "in a float target", pixel[0]);
        free(fragment);
    }
}

static void a_nan_is_dark_in_normalized_targets(void **state)
{
    (void)state;
    static const GLenum formats[] = {GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGB565, GL_RGBA4, GL_RGB10_A2};
    build_program(ES3 "void main() {" PLACE "}",
                  ES3 "uniform float x; out vec4 c; void main() { c = vec4(pow(x, 0.45), 1, -sqrt(x), 1); }");
    glUniform1f(uniform_location("x"), -0.5f);
    for (size_t i = 0; i < COUNT(formats); i++) {
        bind_target(formats[i]);
        glDrawArrays(GL_POINTS, 0, 1);
        assert_pixel(0, 0, GREEN);
    }
}

static void a_nan_depth_is_far(void **state)
{
    (void)state;
    build_program(NULL, "uniform float x; void main() { gl_FragDepth = x / x; }");
    glClearDepth(0.5);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    draw_rect(-1, -1, 1, 1);
    assert_true(read_depth(0, 0) == 1);
}

static void the_sign_of_a_nan_does_not_choose_a_cube_face(void **state)
{
    (void)state;
    for (GLenum face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE,
                     (GLubyte[]){40 * face, 0, 0});
    assert_draws_green("uniform samplerCube s; uniform vec3 zero; void main() { vec3 v = normalize(zero);"
                       "  gl_FragColor = vec4(0, textureCube(s, v) == textureCube(s, -v), 0, 1); }");
}

static void arb_programs_follow_suit(void **state)
{
    (void)state;
    static const char text[] = "!!ARBfp1.0 PARAM v = program.env[0]; TEMP nan, t; LG2 nan, v.x;"
                               "POW result.color.r, v.x, v.y; POW t, v.z, v.z; MIN result.color.g, t, nan;"
                               "POW result.color.b, v.z, v.x; MAX result.color.a, t, nan; END";
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof(text) - 1, text);
    glProgramEnvParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, 0, -0.5f, 0.45f, 0, 0);
    glEnable(GL_FRAGMENT_PROGRAM_ARB);
    assert_green(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {GLES3_TEST(both_stages_give_what_is_documented),
                                       GLES3_TEST(transform_feedback_captures_the_same),
                                       GLES3_TEST(float_targets_receive_the_same),
                                       GLES3_TEST(a_nan_is_dark_in_normalized_targets),
                                       GL_TEST(a_nan_depth_is_far),
                                       GL_TEST(the_sign_of_a_nan_does_not_choose_a_cube_face),
                                       GL_TEST(arb_programs_follow_suit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
