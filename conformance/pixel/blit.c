/* glBlitFramebuffer, and the resolving of samples. */
#include "common.h"

/* Leaves the cleared window bound for drawing, and a framebuffer of four_colors for reading. */
static void prepare_four_colors(GLenum format)
{
    clear_to(0, 0, 0, 0);
    bind_new_framebuffer(format, 2, 0);
    draw_four_colors(0, 0);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
}

static void scales_and_flips(UNUSED void **state)
{
    prepare_four_colors(GL_RGB16);
    glBlitFramebuffer(0, 2, 2, 0, 14, 10, 10, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_rect(10, 10, 2, 3, WHITE);
    assert_rect(12, 13, 2, 3, RED);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0), TEST_SIZE * TEST_SIZE - 24);
}

static void clips_without_changing_the_scale(UNUSED void **state)
{
    prepare_four_colors(GL_RGBA8);
    glBlitFramebuffer(-1, 0, 3, 1, -6, 0, 10, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBlitFramebuffer(0, 0, 2, 2, INT_MIN, 5, INT_MAX, 6, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_rect(0, 0, 2, 1, RED);
    assert_rect(2, 0, 4, 1, GREEN);
    assert_rect(6, 0, 4, 1, 0);
    assert_rect(0, 5, TEST_SIZE, 1, WHITE);
}

static void filters_linearly(UNUSED void **state)
{
    const GLenum formats[] = {GL_RGBA8, GL_RGBA32F};

    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        prepare_four_colors(formats[i]);
        glBlitFramebuffer(0, 0, 2, 2, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_LINEAR);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        assert_pixel(0, 0, RED);
        assert_pixel(1, 0, 0xbf4000ff);
        assert_pixel_near(1, 1, 0x9f4040ff, 1);
    }
}

static void check_resolve(GLenum format, uint32_t expected)
{
    GLuint resolved = bind_new_framebuffer(format, 40, 0);
    bind_new_framebuffer(format, 40, 4);
    clear_to(0, 0, 0, 1);
    glRectf(-1, -1, 1, 1);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    glBlitFramebuffer(0, 0, 40, 40, 0, 0, 20, 20, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 40, 40, 0, 0, 40, 40, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, resolved);
    assert_rect(0, 0, 40, 40, expected);
}

static void resolves_samples(UNUSED void **state)
{
    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.25f, GL_FALSE);
    check_resolve(GL_RGBA8, 0x404040ff);
    check_resolve(GL_RGBA16F, 0x404040ff);
    glEnable(GL_FRAMEBUFFER_SRGB);
    check_resolve(GL_SRGB8_ALPHA8, 0x898989ff);
}

static void carries_24_bit_depth_to_a_32_bit_window(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA8, 4, 0);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4, 0);
    glClearDepth(0.2);
    glClearStencil(7);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 8, 8, GL_DEPTH_BUFFER_BIT, GL_LINEAR);
    assert_gl_error(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 8, 8, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_true(read_depth(7, 7) == 0.2f);
    assert_int_equal(read_stencil(7, 7), 7);
}

static void overlap_copies_the_old_pixels(UNUSED void **state)
{
    draw_four_colors(0, 0);
    glBlitFramebuffer(0, 0, 2, 2, 1, 1, 3, 3, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_pixel(1, 1, RED);
    assert_pixel(2, 2, WHITE);
}

static void scales_while_it_resolves(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA8, 2, 4);
    draw_four_colors(0, 0);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    assert_gl_error(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_SCALED_RESOLVE_NICEST_EXT);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_pixel(0, 0, RED);
    assert_pixel(1, 0, 0xbf4000ff);
    glBlitFramebuffer(0, 0, 2, 2, 4, 4, 8, 8, GL_COLOR_BUFFER_BIT, GL_SCALED_RESOLVE_FASTEST_EXT);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(scales_and_flips),
        GL_TEST(clips_without_changing_the_scale),
        GL_TEST(filters_linearly),
        GL_TEST(resolves_samples),
        GL_TEST(scales_while_it_resolves),
        GL_TEST(carries_24_bit_depth_to_a_32_bit_window),
        GL_TEST(overlap_copies_the_old_pixels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
