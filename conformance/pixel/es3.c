/* The framebuffers of OpenGL ES 3.0. */
#include "common.h"

static void attach_texture(GLenum attachment, GLenum internal_format)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, internal_format, 4, 4);
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
}

static GLint attachment_parameter(GLenum attachment, GLenum pname)
{
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, pname, &value);
    return value;
}

#define assert_status(status) assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), status)

static void assert_integers(GLenum type, const GLint expected[4])
{
    GLint rgba[4] = {0};
    glReadPixels(1, 1, 1, 1, GL_RGBA_INTEGER, type, rgba);
    assert_memory_equal(rgba, expected, sizeof(rgba));
}

static void clears_each_buffer_with_its_type(UNUSED void **state)
{
    GLuint packed = 0;

    bind_new_framebuffer(GL_RGBA8, 4, 0);
    attach_renderbuffer(GL_COLOR_ATTACHMENT2, GL_RG16I, 4, 0);
    attach_renderbuffer(GL_COLOR_ATTACHMENT3, GL_RGBA32UI, 4, 0);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4, 0);
    glDrawBuffers(4, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_NONE, GL_COLOR_ATTACHMENT2, GL_COLOR_ATTACHMENT3});
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 2, 0, 1});
    glClearBufferfv(GL_COLOR, 1, (float[]){1, 1, 1, 1});
    glClearBufferiv(GL_COLOR, 2, (GLint[]){-300, 7, 9, 9});
    glClearBufferuiv(GL_COLOR, 3, (GLuint[]){UINT32_MAX, 1, 2, 3});
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0, 3);
    glClearBufferfv(GL_DEPTH, 0, (float[]){5});
    glStencilMask(0xf0);
    glClearBufferiv(GL_STENCIL, 0, (GLint[]){0x4c});

    glEnable(GL_RASTERIZER_DISCARD);
    glClear(GL_COLOR_BUFFER_BIT);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0, 0);

    assert_rect(0, 0, 4, 4, GREEN);
    glReadBuffer(GL_COLOR_ATTACHMENT2);
    assert_integers(GL_INT, (GLint[]){-300, 7, 0, 1});
    glReadBuffer(GL_COLOR_ATTACHMENT3);
    assert_integers(GL_UNSIGNED_INT, (GLint[]){-1, 1, 2, 3});
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &packed);
    assert_int_equal(packed, 0xffffff43);
    assert_no_gl_error();

    glClearBufferuiv(GL_STENCIL, 0, &packed);
    assert_gl_error(GL_INVALID_ENUM);
    glClearBufferfi(GL_DEPTH_STENCIL, 1, 0, 0);
    assert_gl_error(GL_INVALID_VALUE);
}

static void draws_and_packs_ten_bit_integers(UNUSED void **state)
{
    GLuint packed = 0;

    bind_new_framebuffer(GL_RGB10_A2UI, 4, 0);
    build_program("#version 300 es\nin vec4 position; void main() { gl_Position = position; }",
                  "#version 300 es\nout highp uvec4 color; void main() { color = uvec4(5000, 2, 3, 7); }");
    draw_rect(-1, -1, 1, 1);
    assert_integers(GL_UNSIGNED_INT, (GLint[]){1023, 2, 3, 3});
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV, &packed);
    assert_int_equal(packed, 1023 | 2 << 10 | 3 << 20 | 3u << 30);
    assert_int_equal(get_integer(GL_ALPHA_BITS), 2);
}

static void reads_only_the_buffers_pairs(UNUSED void **state)
{
    static const struct {
        GLenum internal, format, type, refused_type;
    } cases[] = {
        {GL_R8, GL_RED, GL_UNSIGNED_BYTE, GL_FLOAT},
        {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, GL_UNSIGNED_BYTE},
        {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, GL_FLOAT},
        {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, GL_UNSIGNED_BYTE},
        {GL_RGBA8I, GL_RGBA_INTEGER, GL_BYTE, GL_UNSIGNED_INT},
    };
    GLuint pixel[4];

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        bind_new_framebuffer(cases[i].internal, 4, 0);
        assert_int_equal(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), cases[i].format);
        assert_int_equal(get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), cases[i].type);
        glReadPixels(0, 0, 1, 1, cases[i].format, cases[i].type, pixel);
        assert_no_gl_error();
        glReadPixels(0, 0, 1, 1, cases[i].format, cases[i].refused_type, pixel);
        assert_gl_error(GL_INVALID_OPERATION);
    }
}

static void reads_into_a_buffer_object(UNUSED void **state)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof(GLuint[6]), (GLuint[6]){0}, GL_STREAM_READ);
    glPixelStorei(GL_PACK_ROW_LENGTH, 3);
    glPixelStorei(GL_PACK_SKIP_ROWS, 1);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    clear_to(1, 1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_memory_equal(glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, sizeof(GLuint[6]), GL_MAP_READ_BIT),
                        ((GLuint[6]){[4] = WHITE}), sizeof(GLuint[6]));
    glPixelStorei(GL_PACK_SKIP_IMAGES, 1);
    assert_gl_error(GL_INVALID_ENUM);
}

static void always_converts_srgb(UNUSED void **state)
{
    const GLuint linear = bind_new_framebuffer(GL_RGBA8, 4, 0);

    bind_new_framebuffer(GL_SRGB8_ALPHA8, 4, 0);
    clear_to(0.2f, 0, 1, 0.2f);
    assert_pixel(0, 0, 0x7c00ff33);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, linear);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, linear);
    assert_pixel(0, 0, 0x3300ff33);
}

static void resolves_only_in_place(UNUSED void **state)
{
    const GLuint plain = bind_new_framebuffer(GL_RGBA8, 4, 0), narrow = bind_new_framebuffer(GL_RGBA4, 4, 0);
    const GLuint samples = bind_new_framebuffer(GL_RGBA8, 4, 4);

    clear_to(0, 0, 1, 1);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, narrow);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, plain);
    glBlitFramebuffer(0, 0, 2, 2, 1, 1, 3, 3, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, plain);
    assert_rect(0, 0, 4, 4, BLUE);

    glBlitFramebuffer(0, 0, 2, 2, 2, 2, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, samples);
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void reports_sample_counts(UNUSED void **state)
{
    GLint values[4] = {-1, -1, -1, -1};

    glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA16F, GL_SAMPLES, 4, values);
    assert_memory_equal(values, ((GLint[]){8, 4, 2, -1}), sizeof(values));
    glGetInternalformativ(GL_RENDERBUFFER, GL_R8UI, GL_NUM_SAMPLE_COUNTS, 1, values);
    assert_int_equal(values[0], 0);
    glGetInternalformativ(GL_RENDERBUFFER, GL_RGB9_E5, GL_SAMPLES, 1, values);
    assert_gl_error(GL_INVALID_ENUM);
    bind_new_framebuffer(GL_R8UI, 4, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void follows_its_rules_of_completeness(UNUSED void **state)
{
    static const GLenum sampled_only[] = {GL_SRGB8, GL_RGB32F, GL_RGB8UI, GL_RGB8_SNORM, GL_RGB9_E5};

    bind_new_framebuffer(GL_RGBA8, 8, 0);
    attach_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 4, 0);
    assert_status(GL_FRAMEBUFFER_UNSUPPORTED);

    bind_new_framebuffer(GL_RGBA8, 4, 0);
    for (size_t i = 0; i < ARRAY_SIZE(sampled_only); i++) {
        attach_texture(GL_COLOR_ATTACHMENT0, sampled_only[i]);
        assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    }
}

static void assert_keeps_range(void)
{
    GLfloat rgba[4] = {0};
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    clear_to(-2, 0.5f, 300, 1);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_FLOAT, rgba);
    assert_memory_equal(rgba, ((GLfloat[]){-2, 0.5f, 300, 1}), sizeof(rgba));
    assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE),
                     GL_FLOAT);
}

static void draws_to_unsized_halves_but_not_floats(UNUSED void **state)
{
    enum { HALF_FLOAT_OES = 0x8d61 };
    static const GLenum formats[] = {GL_RGB, GL_RGBA};

    bind_new_framebuffer(GL_RGB16F, 4, 0);
    assert_keeps_range();
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGB16F);
    assert_keeps_range();
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA32F);
    assert_keeps_range();

    glBindTexture(GL_TEXTURE_2D, 100);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 100, 0);
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, formats[i], 4, 4, 0, formats[i], HALF_FLOAT_OES, NULL);
        assert_keeps_range();
        glTexImage2D(GL_TEXTURE_2D, 0, formats[i], 4, 4, 0, formats[i], GL_FLOAT, NULL);
        assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    }
}

static void draws_only_to_levels_in_use(UNUSED void **state)
{
    bind_new_framebuffer(GL_RGBA8, 4, 0);
    glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 2, 2, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 1, 2);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BASE_LEVEL, 1);
    clear_to(1, 0, 0, 1);
    assert_rect(0, 0, 2, 2, RED);
    assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER), 2);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BASE_LEVEL, 2);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);
}

static void calls_the_windows_buffer_back(UNUSED void **state)
{
    assert_int_equal(get_integer(GL_DRAW_BUFFER0), GL_BACK);
    assert_int_equal(get_integer(GL_READ_BUFFER), GL_BACK);
    assert_int_equal(attachment_parameter(GL_BACK, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE),
                     GL_FRAMEBUFFER_DEFAULT);
    assert_int_equal(attachment_parameter(GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE), 8);
    glReadBuffer(GL_NONE);
    glReadBuffer(GL_BACK);
    clear_to(0, 1, 0, 1);
    glInvalidateSubFramebuffer(GL_DRAW_FRAMEBUFFER, 2, (GLenum[]){GL_DEPTH, GL_COLOR}, 1, 1, 2, 2);
    assert_pixel(0, 0, GREEN);
    assert_no_gl_error();

    glReadBuffer(GL_FRONT);
    assert_gl_error(GL_INVALID_ENUM);
    glReadBuffer(GL_COLOR_ATTACHMENT0);
    assert_gl_error(GL_INVALID_OPERATION);
    glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_ATTACHMENT0});
    assert_gl_error(GL_INVALID_ENUM);
}

static void shares_no_framebuffers(void **state)
{
    const GLuint framebuffer = bind_new_framebuffer(GL_RGBA8, 4, 0);
    const GLuint renderbuffer = get_integer(GL_RENDERBUFFER_BINDING);
    struct test_context *other = test_context_open((struct test_options){.gles3 = true, .share = *state});

    assert_true(glIsRenderbuffer(renderbuffer));
    assert_false(glIsFramebuffer(framebuffer));
    test_context_close(other);
    test_context_bind(*state);
}

static void es2_refuses_what_is_new(UNUSED void **state)
{
    glPixelStorei(GL_PACK_IMAGE_HEIGHT, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, (GLuint[1]){0});
    assert_gl_error(GL_INVALID_OPERATION);
    bind_new_framebuffer(GL_R8, 4, 0);
    assert_gl_error(GL_INVALID_ENUM);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 4, 4, 0, 8, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(clears_each_buffer_with_its_type),
        GLES3_TEST(draws_and_packs_ten_bit_integers),
        GLES3_TEST(reads_only_the_buffers_pairs),
        GLES3_TEST(reads_into_a_buffer_object),
        GLES3_TEST(always_converts_srgb),
        GLES3_TEST(resolves_only_in_place),
        GLES3_TEST(reports_sample_counts),
        GLES3_TEST(follows_its_rules_of_completeness),
        GLES3_TEST(draws_to_unsized_halves_but_not_floats),
        GLES3_TEST(draws_only_to_levels_in_use),
        GLES3_TEST(calls_the_windows_buffer_back),
        GLES3_TEST(shares_no_framebuffers),
        GLES2_TEST(es2_refuses_what_is_new),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
