/* Framebuffer objects, draw buffers and clears. */
#include "common.h"

#define assert_status(status) assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), status)

static void reports_why_it_is_incomplete(UNUSED void **state)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_DEPTH_COMPONENT16, 8, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4, 2);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 4, 4);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    assert_int_equal(get_integer(GL_DEPTH_BITS), 24);
}

static void es_wants_equal_sizes(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGB565, 8, 0);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA, 8, 8);
    assert_gl_error(GL_INVALID_ENUM);
}

static void samples_are_rounded_up(UNUSED void **state)
{
    for (int samples = 1; samples <= 4; samples++) {
        bind_new_framebuffer(GL_RGBA8, 8, samples);
        assert_int_equal(get_integer(GL_SAMPLES), samples <= 2 ? 2 : 4);
    }
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 9, GL_RGBA8, 8, 8);
    assert_gl_error(GL_INVALID_OPERATION);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, get_integer(GL_MAX_RENDERBUFFER_SIZE) + 1, 1);
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(get_integer(GL_SAMPLES), 4);
}

static void clears_each_format_under_a_mask(UNUSED void **state)
{
    static const struct {
        GLenum format;
        uint32_t color;
    } cases[] = {
        {GL_RGBA8, 0x33ff99ff},   {GL_RGBA16, 0x33ff99ff}, {GL_RGBA16F, 0x33ff99ff},
        {GL_RGBA32F, 0x33ff99ff}, {GL_RG8, 0x33ff00ff},    {GL_LUMINANCE8, 0x330000ff},
        {GL_ALPHA8, 0x000000ff},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        bind_new_framebuffer(cases[i].format, 5, 0);
        glColorMask(1, 1, 1, 1);
        clear_to(1, 1, 1, 1);
        glColorMask(1, 0, 1, 0);
        clear_to(0.2f, 0.4f, 0.6f, 0.8f);
        assert_rect(0, 0, 5, 5, cases[i].color);
    }
}

static void float_buffers_are_not_clamped(UNUSED void **state)
{
    float rgba[4];
    bind_new_framebuffer(GL_RGBA16F, 4, 0);
    clear_to(-2, 100, 0.5f, 3);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, rgba);
    assert_memory_equal(rgba, ((float[]){-2, 100, 0.5f, 3}), sizeof(rgba));
}

static void narrow_floats_keep_to_their_range(UNUSED void **state)
{
    float rgba[4];

    build_program(NULL, "void main() { gl_FragColor = vec4(-2, 100, -0.5, 1); }");
    bind_new_framebuffer(GL_R11F_G11F_B10F, 4, 0);
    glRectf(-1, -1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, rgba);
    assert_memory_equal(rgba, ((float[]){0, 100, 0, 1}), sizeof(rgba));

    /* Signed normalised colours are fixed-point, so they go below zero only once the clamps are off. */
    bind_new_framebuffer(GL_RGBA16_SNORM, 4, 0);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    glRectf(-1, -1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, rgba);
    assert_memory_equal(rgba, ((float[]){0, 1, 0, 1}), sizeof(rgba));

    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
    glRectf(-1, -1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, rgba);
    assert_memory_equal(rgba, ((float[]){-1, 1, -16384.0f / INT16_MAX, 1}), sizeof(rgba));

    glClampColor(GL_CLAMP_READ_COLOR, GL_FIXED_ONLY);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, rgba);
    assert_memory_equal(rgba, ((float[]){0, 1, 0, 1}), sizeof(rgba));
}

static void signed_components_are_those_of_the_first_draw_buffer(UNUSED void **state)
{
    GLint is_signed[4];

    bind_new_framebuffer(GL_RGB16F, 4, 0);
    glGetIntegerv(GL_RGBA_SIGNED_COMPONENTS_EXT, is_signed);
    assert_memory_equal(is_signed, ((GLint[]){1, 1, 1, 0}), sizeof(is_signed));
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT0});
    glGetIntegerv(GL_RGBA_SIGNED_COMPONENTS_EXT, is_signed);
    assert_memory_equal(is_signed, ((GLint[]){0, 0, 0, 0}), sizeof(is_signed));
}

static void a_shared_exponent_is_stored_but_not_drawn_to(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA8, 4, 0);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB9_E5, 4, 0);
    assert_gl_error(GL_NO_ERROR);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNSUPPORTED);
}

static void packed_depth_types_go_with_no_integer_format(UNUSED void **state)
{
    GLuint pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RED_INTEGER, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, pixel);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void float_depth_keeps_tiny_values(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA8, 4, 0);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 4, 0);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glClearDepth(0x1p-60);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    glTranslatef(0, 0, 0x1p-50f);
    glRectf(-1, -1, 1, 1);
    assert_true(read_depth(1, 1) == 0x1p-50f);

    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(0, 2);
    glRectf(-1, -1, 1, 1);
    assert_true(read_depth(1, 1) == 0x1p-50f + 0x2p-73f);

    build_program(NULL, "void main() { gl_FragDepth = gl_FragCoord.z * 4.0; }");
    glDisable(GL_POLYGON_OFFSET_FILL);
    glRectf(-1, -1, 1, 1);
    assert_true(read_depth(1, 1) == 0x1p-48f);
}

static float red_after_drawing(void)
{
    float red;
    glRectf(-1, -1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
    return red;
}

static void each_stage_clamps_as_told(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA32F, 4, 0);
    glColor3f(3, 0, 0);
    assert_true(red_after_drawing() == 1);
    glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FIXED_ONLY);
    assert_true(red_after_drawing() == 3);

    for (GLenum stage = GL_CLAMP_FRAGMENT_COLOR; stage <= GL_CLAMP_READ_COLOR; stage++) {
        glPushAttrib(GL_ENABLE_BIT);
        glClampColor(stage, GL_TRUE);
        assert_true(red_after_drawing() == 1);
        glPopAttrib();
        assert_true(red_after_drawing() == 3);
    }
}

static void integers_stay_integers(UNUSED void **state)
{
    GLint rgba[4];

    bind_new_framebuffer(GL_RGB16I, 4, 0);
    glClearColorIiEXT(-5, 100000, INT_MIN, 7);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, rgba);
    assert_memory_equal(rgba, ((GLint[]){-5, 32767, -32768, 1}), sizeof(rgba));
    glReadPixels(0, 0, 1, 1, GL_BGRA_INTEGER, GL_UNSIGNED_BYTE, rgba);
    assert_int_equal(rgba[0], 0x0100ff00);

    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_INT, rgba);
    assert_gl_error(GL_INVALID_OPERATION);
    glRectf(-1, -1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void es_outputs_keep_their_numbers(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA4, 4, 0);
    glDrawBuffers(2, (GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT1});
    assert_no_gl_error();
    glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT1});
    assert_gl_error(GL_INVALID_OPERATION);
}

static void srgb_is_encoded_only_when_enabled(UNUSED void **state)
{
    bind_new_framebuffer(GL_SRGB8_ALPHA8, 4, 0);
    clear_to(0.2f, 0, 1, 0.2f);
    assert_pixel(0, 0, 0x3300ff33);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_pixel(0, 0, 0x7c00ff33);
}

static void draws_to_the_chosen_buffers(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA8, 4, 0);
    attach_renderbuffer(GL_COLOR_ATTACHMENT5, GL_RGBA16, 4, 0);
    clear_to(1, 0, 0, 1);
    glDrawBuffers(2, (GLenum[]){GL_NONE, GL_COLOR_ATTACHMENT5});
    clear_to(0, 1, 0, 1);
    assert_pixel(0, 0, RED);
    glReadBuffer(GL_COLOR_ATTACHMENT5);
    assert_pixel(0, 0, GREEN);

    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT0});
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawBuffer(GL_BACK);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(get_integer(GL_DRAW_BUFFER1), GL_COLOR_ATTACHMENT5);
}

static void deleting_detaches_only_from_bound_framebuffers(UNUSED void **state)
{
    GLuint first = bind_new_framebuffer(GL_RGBA8, 4, 0), renderbuffer = get_integer(GL_RENDERBUFFER_BINDING);

    clear_to(0, 0, 1, 1);
    glBindFramebuffer(GL_FRAMEBUFFER, first + 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glDeleteRenderbuffers(1, &renderbuffer);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glBindFramebuffer(GL_FRAMEBUFFER, first);
    assert_pixel(0, 0, BLUE);
    glDeleteFramebuffers(1, &first);
    assert_int_equal(get_integer(GL_READ_FRAMEBUFFER_BINDING), 0);
}

static void follows_a_redefined_texture(UNUSED void **state)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    clear_to(1, 0, 0, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 9, 9, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    clear_to(0, 1, 0, 1);
    assert_rect(0, 0, 9, 9, GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(reports_why_it_is_incomplete),
        GLES2_TEST(es_wants_equal_sizes),
        GL_TEST(samples_are_rounded_up),
        GL_TEST(clears_each_format_under_a_mask),
        GL_TEST(float_buffers_are_not_clamped),
        GL_TEST(narrow_floats_keep_to_their_range),
        GL_TEST(signed_components_are_those_of_the_first_draw_buffer),
        GL_TEST(a_shared_exponent_is_stored_but_not_drawn_to),
        GL_TEST(packed_depth_types_go_with_no_integer_format),
        GL_TEST(float_depth_keeps_tiny_values),
        GL_TEST(each_stage_clamps_as_told),
        GL_TEST(integers_stay_integers),
        GLES2_TEST(es_outputs_keep_their_numbers),
        GL_TEST(srgb_is_encoded_only_when_enabled),
        GL_TEST(draws_to_the_chosen_buffers),
        GL_TEST(deleting_detaches_only_from_bound_framebuffers),
        GL_TEST(follows_a_redefined_texture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
