/* Counts and positions of samples, shading each of them, reading the framebuffer, and advanced blending. */
#include "base/util.h"
#include "support/harness.h"

#define HEADER "#version 450\n"

enum { SIZE = 8 };

static const char vertex_text[] =
    HEADER "in vec4 position; out vec2 place;\n"
           "void main() { gl_Position = position; place = (position.xy + 1) * 4; }";

/* Binds a cleared framebuffer of floats. Its texture is on unit 0, for read_samples(). */
static void use_samples(int samples)
{
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, GL_RGBA32F, SIZE, SIZE, true);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glViewport(0, 0, SIZE, SIZE);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void use_floats(void)
{
    GLuint renderbuffer, framebuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, SIZE, SIZE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
}

static void shade(const char *fragment_text)
{
    build_program(vertex_text, fragment_text);
    draw_rect(-1, -1, 1, 1);
}

/* Gives the samples of pixel (2, 3), and leaves another framebuffer bound. */
static void read_samples(float samples[8][4])
{
    use_floats();
    shade(HEADER "uniform sampler2DMS image; out vec4 color;\n"
                 "void main() { color = texelFetch(image, ivec2(2, 3), int(gl_FragCoord.x)); }");
    glReadPixels(0, 0, 8, 1, GL_RGBA, GL_FLOAT, samples);
}

static void positions_of(int count, float positions[8][2])
{
    for (int i = 0; i < count; i++)
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, positions[i]);
}

static void a_request_gets_the_least_count_that_is_enough(UNUSED void **state)
{
    for (int wanted = 1; wanted <= 8; wanted++) {
        use_samples(wanted);
        GLint samples;
        glGetIntegerv(GL_SAMPLES, &samples);
        assert_int_equal(samples, wanted <= 2 ? 2 : wanted <= 4 ? 4 : 8);
    }
}

static void coverage_follows_the_reported_positions(UNUSED void **state)
{
    for (int count = 2; count <= 8; count *= 2) {
        float positions[8][2], samples[8][4];
        use_samples(count);
        positions_of(count, positions);
        /* The corner of the rectangle lies at (0.6, 0.4) in the pixel. */
        build_program(vertex_text,
                      HEADER "out vec4 color; void main() { color = vec4(gl_SampleMaskIn[0]); }");
        draw_rect(-1, 3.4f / 4 - 1, 2.6f / 4 - 1, 1);
        read_samples(samples);
        int mask = 0;
        for (int i = 0; i < count; i++)
            mask |= (positions[i][0] < 0.6f && positions[i][1] > 0.4f) << i;
        for (int i = 0; i < count; i++)
            assert_int_equal(samples[i][0], mask >> i & 1 ? mask : 0);
    }
}

static void resolving_averages_all_samples(UNUSED void **state)
{
    for (int count = 2; count <= 8; count *= 2) {
        use_samples(count);
        glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, count, GL_RGBA8, TEST_SIZE, 1, true);
        glViewport(0, 0, TEST_SIZE, 1);
        shade(HEADER "out vec4 color; void main() { color = vec4(gl_SampleID * 20, 0, 255, 255) / 255; }");
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        glBlitFramebuffer(0, 0, TEST_SIZE, 1, 0, 0, TEST_SIZE, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        assert_rect(0, 0, TEST_SIZE, 1, (count - 1) * 10u << 24 | 0xffff);
    }
}

static void each_way_to_ask_shades_at_the_samples(UNUSED void **state)
{
    static const char *const texts[] = {
        HEADER "in vec2 place; out vec4 color; void main() { color = vec4(place, gl_FragCoord.xy); }",
        HEADER "sample in vec2 place; out vec4 color; void main() { color = vec4(place, place); }",
        HEADER "out vec4 color; void main() { color = gl_SamplePosition.xyxy + vec4(2, 3, 2, 3); }",
        HEADER "in vec2 place; out vec4 color; void main() {\n"
               "    color.xy = interpolateAtSample(place, gl_SampleID);\n"
               "    color.zw = interpolateAtOffset(place, gl_SamplePosition - 0.5);\n"
               "}",
    };
    glMinSampleShading(1);
    for (int count = 2; count <= 8; count *= 2) {
        for (size_t way = 0; way < ARRAY_SIZE(texts); way++) {
            float positions[8][2], samples[8][4];
            use_samples(count);
            positions_of(count, positions);
            (way ? glDisable : glEnable)(GL_SAMPLE_SHADING);
            shade(texts[way]);
            read_samples(samples);
            for (int i = 0; i < count * 4; i++)
                assert_float_equal(samples[i / 4][i % 4], positions[i / 4][i % 2] + (float)(2 + i % 2), 1e-5);
        }
    }
}

static void the_written_mask_drops_samples(UNUSED void **state)
{
    float samples[8][4];
    use_samples(8);
    shade(HEADER "out vec4 color; void main() { color = vec4(gl_NumSamples); gl_SampleMask[0] = 0x96; }");
    read_samples(samples);
    for (int i = 0; i < 8; i++)
        assert_int_equal(samples[i][0], 0x96 >> i & 1 ? 8 : 0);
}

static void each_sample_reads_its_own_color(UNUSED void **state)
{
    static const char doubling[] = HEADER "#extension GL_EXT_shader_framebuffer_fetch : require\n"
                                          "inout vec4 color; void main() { color = 2 * color + 1; }";
    float samples[8][4];
    use_samples(4);
    shade(HEADER "out vec4 color; void main() { color = vec4(gl_SampleID); }");
    shade(doubling);
    glDisable(GL_MULTISAMPLE);
    shade(doubling);
    read_samples(samples);
    for (int i = 0; i < 4; i++)
        assert_int_equal(samples[i][0], 4 * i + 3);
}

static void advanced_equations_blend_premultiplied_colors(UNUSED void **state)
{
    /* Without their alphas, the source is (0.8, 0.4, 0.2) and the destination (0.2, 0.6, 1). */
    static const struct {
        GLenum equation;
        float overlap[3];
    } cases[] = {
        {GL_MULTIPLY_KHR, {0.16f, 0.24f, 0.2f}},
        {GL_OVERLAY_KHR, {0.32f, 0.52f, 1}},
        {GL_COLORDODGE_KHR, {1, 1, 1}},
        {GL_COLORBURN_KHR, {0, 0, 1}},
        {GL_SOFTLIGHT_KHR, {0.3488f, 0.552f, 1}},
        {GL_EXCLUSION_KHR, {0.68f, 0.52f, 0.8f}},
        {GL_HSL_COLOR_KHR, {0.826f, 0.426f, 0.226f}},
        {GL_HSL_SATURATION_KHR, {0.281f, 0.581f, 0.881f}},
    };
    static const float source[3] = {0.8f, 0.4f, 0.2f}, destination[3] = {0.2f, 0.6f, 1};
    use_floats();
    glEnable(GL_BLEND);
    glClearColor(0.05f, 0.15f, 0.25f, 0.25f);
    build_program(vertex_text, HEADER "#extension GL_KHR_blend_equation_advanced : require\n"
                                      "layout(blend_support_all_equations) out;\n"
                                      "out vec4 color; void main() { color = vec4(0.4, 0.2, 0.1, 0.5); }");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        float color[4];
        glClear(GL_COLOR_BUFFER_BIT);
        glBlendEquation(cases[i].equation);
        draw_rect(-1, -1, 1, 1);
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
        for (int c = 0; c < 3; c++)
            assert_float_equal(color[c], (cases[i].overlap[c] + 3 * source[c] + destination[c]) / 8, 1e-5);
        assert_float_equal(color[3], 0.625f, 0);
    }
    glBlendEquationSeparate(GL_SCREEN_KHR, GL_SCREEN_KHR);
    assert_gl_error(GL_INVALID_ENUM);
    shade(HEADER "out vec4 color; void main() { color = vec4(1); }");
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(a_request_gets_the_least_count_that_is_enough),
        GL46_TEST(coverage_follows_the_reported_positions),
        GL46_TEST(resolving_averages_all_samples),
        GL46_TEST(each_way_to_ask_shades_at_the_samples),
        GL46_TEST(the_written_mask_drops_samples),
        GL46_TEST(each_sample_reads_its_own_color),
        GL46_TEST(advanced_equations_blend_premultiplied_colors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
