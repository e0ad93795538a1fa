/* The per-fragment operations, against the specification's formulas. */
#include <math.h>
#include <stdlib.h>

#include "base/util.h"
#include "support/harness.h"
#include "support/random.h"

enum { PIXELS = TEST_SIZE * TEST_SIZE };

static GLubyte sources[PIXELS][4], destinations[PIXELS][4], results[PIXELS][4];
static const GLubyte constant[4] = {13, 200, 77, 150};

/* With more than their share of 0 and 255. */
static void randomize(GLubyte (*pixels)[4], uint64_t seed)
{
    for (int i = 0; i < PIXELS * 4; i++)
        pixels[i / 4][i % 4] =
            random_below(&seed, 16) ? random_below(&seed, 256) : 255 * random_below(&seed, 2);
}

/* Draws `sources` over `destinations` with a capability enabled. */
static void combine_images(GLenum capability)
{
    randomize(sources, 1);
    randomize(destinations, 2);
    glWindowPos2i(0, 0);
    glDrawPixels(TEST_SIZE, TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, destinations);
    glEnable(capability);
    glDrawPixels(TEST_SIZE, TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, sources);
    glDisable(capability);
    glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, results);
}

static const GLenum factors[] = {
    GL_ZERO,
    GL_ONE,
    GL_SRC_COLOR,
    GL_ONE_MINUS_SRC_COLOR,
    GL_SRC_ALPHA,
    GL_ONE_MINUS_SRC_ALPHA,
    GL_DST_COLOR,
    GL_ONE_MINUS_DST_COLOR,
    GL_DST_ALPHA,
    GL_ONE_MINUS_DST_ALPHA,
    GL_CONSTANT_COLOR,
    GL_ONE_MINUS_CONSTANT_COLOR,
    GL_CONSTANT_ALPHA,
    GL_ONE_MINUS_CONSTANT_ALPHA,
    GL_SRC_ALPHA_SATURATE,
};
static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};

/* Indices into the two tables. */
struct function {
    size_t equation, source, destination;
};

static double weight(size_t factor, const GLubyte *s, const GLubyte *d, int channel)
{
    const double bases[] = {
        0,    s[channel],        s[3],        d[channel],
        d[3], constant[channel], constant[3], channel == 3 ? 255 : fmin(s[3], 255 - d[3])};
    return factor % 2 ? 1 - bases[factor / 2] / 255 : bases[factor / 2] / 255;
}

static double blended(struct function function, const GLubyte *s, const GLubyte *d, int channel,
                      bool rounds_terms)
{
    double x = s[channel] * weight(function.source, s, d, channel);
    double y = d[channel] * weight(function.destination, s, d, channel);
    if (rounds_terms) {
        x = round(x);
        y = round(y);
    }
    const double outcomes[] = {x + y, x - y, y - x, fmin(s[channel], d[channel]),
                               fmax(s[channel], d[channel])};
    return fmin(fmax(outcomes[function.equation], 0), 255);
}

static void check_blending(struct function rgb, struct function alpha, bool rounds_terms)
{
    glBlendColor(constant[0] / 255.0f, constant[1] / 255.0f, constant[2] / 255.0f, constant[3] / 255.0f);
    glBlendEquationSeparate(equations[rgb.equation], equations[alpha.equation]);
    glBlendFuncSeparate(factors[rgb.source], factors[rgb.destination], factors[alpha.source],
                        factors[alpha.destination]);
    combine_images(GL_BLEND);
    for (int i = 0; i < PIXELS * 4; i++) {
        double expected =
            blended(i % 4 == 3 ? alpha : rgb, sources[i / 4], destinations[i / 4], i % 4, rounds_terms);
        int result = results[i / 4][i % 4];
        if (fabs(result - expected) > 0.51)
            fail_msg("function %zu %zu %zu, channel %d: %d, not %g", rgb.equation, rgb.source,
                     rgb.destination, i % 4, result, expected);
    }
}

static void check_all_blending(bool rounds_terms)
{
    for (size_t i = 0; i < ARRAY_SIZE(factors) * (ARRAY_SIZE(factors) - 1); i++) {
        struct function rgb = {0, i % ARRAY_SIZE(factors), i / ARRAY_SIZE(factors)};
        check_blending(rgb, rgb, rounds_terms);
        rgb.equation = 1 + i % 4;
        check_blending(rgb,
                       (struct function){i % 3, i * 7 % ARRAY_SIZE(factors), i % (ARRAY_SIZE(factors) - 1)},
                       rounds_terms);
    }
}

static void byte_blending_rounds_each_term(UNUSED void **state)
{
    check_all_blending(true);
}

static void draw_to_renderbuffer(GLenum format)
{
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, TEST_SIZE, TEST_SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
}

static void float_blending_follows_the_formulas(UNUSED void **state)
{
    draw_to_renderbuffer(GL_RGBA16);
    check_all_blending(false);
}

static void float_buffers_keep_their_range_and_one_nan(UNUSED void **state)
{
    const uint32_t expected[4] = {float_to_bits(-3), float_to_bits(INFINITY), 0x7fc00000, 0xffc00000};
    uint32_t pixel[4];
    draw_to_renderbuffer(GL_RGBA32F);
    build_program(NULL,
                  "uniform float x; void main() { gl_FragColor = vec4(x - 3., 1. / x, x / x, -(x / x)); }");
    glRectf(-1, -1, 1, 1);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT, pixel);
    assert_memory_equal(pixel, expected, sizeof(pixel));
}

static void logic_ops_follow_their_table(UNUSED void **state)
{
    for (GLenum op = GL_CLEAR; op <= GL_SET; op++) {
        glLogicOp(op);
        combine_images(GL_COLOR_LOGIC_OP);
        for (int i = 0; i < PIXELS * 4; i++) {
            int s = sources[i / 4][i % 4], d = destinations[i / 4][i % 4];
            const int outcomes[] = {0,        s & d,    s & ~d, s,      ~s & d, d,      s ^ d,    s | d,
                                    ~(s | d), ~(s ^ d), ~d,     s | ~d, ~s,     ~s | d, ~(s & d), 255};
            assert_int_equal(results[i / 4][i % 4], outcomes[op - GL_CLEAR] & 255);
        }
    }
}

static void stencil_ops_saturate_wrap_and_mask(UNUSED void **state)
{
    static const struct {
        GLenum op;
        GLuint before, mask, after;
    } cases[] = {
        {GL_INCR, 255, 255, 255},    {GL_INCR, 7, 255, 8},           {GL_DECR, 0, 255, 0},
        {GL_INCR_WRAP, 255, 255, 0}, {GL_DECR_WRAP, 0, 255, 255},    {GL_INVERT, 0x35, 0x0f, 0x3a},
        {GL_ZERO, 0xff, 0xf0, 0x0f}, {GL_REPLACE, 0xff, 0x3c, 0xdb},
    };
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0x5a, 255);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        glStencilMask(255);
        glClearStencil((GLint)cases[i].before);
        glClear(GL_STENCIL_BUFFER_BIT);
        glStencilMask(cases[i].mask);
        glStencilOp(cases[i].op, GL_KEEP, GL_KEEP);
        glRectf(-1, -1, 1, 1);
        assert_int_equal(read_stencil(9, 9), cases[i].after);
    }
}

static void the_alpha_test_comes_before_depth_and_stencil(UNUSED void **state)
{
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_ALPHA_TEST);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    glStencilOp(GL_INCR, GL_INCR, GL_INCR);
    glColor4f(1, 1, 1, 0.5f);
    glRectf(-1, -1, 1, 1);
    assert_true(read_depth(3, 3) == 1);
    assert_int_equal(read_stencil(3, 3), 0);

    glColor4f(1, 1, 1, 0.6f);
    glRectf(-1, -1, 1, 1);
    glRectf(-1, -1, 1, 1);
    assert_true(read_depth(3, 3) == 0.5f);
    assert_int_equal(read_stencil(3, 3), 2);
}

static void a_shader_depth_is_the_word_of_a_clear(UNUSED void **state)
{
    for (int bits = 16; bits <= 32; bits += 8) {
        struct test_context *context =
            test_context_open((struct test_options){.width = 4, .height = 4, .depth_bits = bits});
        GLuint program =
            build_program(NULL, "uniform float z; void main() { gl_FragDepth = z; gl_FragColor = vec4(1); }");
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_EQUAL);
        for (int i = 0; i < 2048; i++) {
            float depth = i <= 1024 ? (float)i / 1024 : powf(0.977f, (float)i - 1024);
            glClearDepth(depth);
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
            glUniform1f(glGetUniformLocation(program, "z"), depth);
            glRectf(-1, -1, 1, 1);
            if (read_pixel(1, 1) != 0xffffffff)
                fail_msg("depth %a differs at %d bits", depth, bits);
        }
        test_context_close(context);
    }
}

static void modulating_bytes_rounds_to_nearest(UNUSED void **state)
{
    const float color[4] = {0.3f, 1, 0.85f, 0.01f};
    randomize(sources, 3);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEST_SIZE, TEST_SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, sources);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    glColor4fv(color);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 4; i++) {
        glTexCoord2i(i & 1, i >> 1);
        glVertex2i((i & 1) * 2 - 1, (i & 2) - 1);
    }
    glEnd();
    glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, results);
    for (int i = 0; i < PIXELS; i++)
        for (int channel = 0; channel < 4; channel++)
            assert_float_equal(results[i][channel], sources[i][channel] * color[channel], 0.52);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(byte_blending_rounds_each_term),
        GL_TEST(float_blending_follows_the_formulas),
        GL_TEST(float_buffers_keep_their_range_and_one_nan),
        GL_TEST(logic_ops_follow_their_table),
        GL_TEST(stencil_ops_saturate_wrap_and_mask),
        GL_TEST(the_alpha_test_comes_before_depth_and_stencil),
        cmocka_unit_test(a_shader_depth_is_the_word_of_a_clear),
        GL_TEST(modulating_bytes_rounds_to_nearest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
