/* Gathers, reductions, stencil textures and views. */
#include <stdio.h>

#include "texture/support.h"

static void assert_lookup(const char *sampler, const char *condition)
{
    char text[512];
    snprintf(text, sizeof(text),
             "#version 450\nuniform %s t; uniform int one = 1; out vec4 color;"
             "void main() { color = vec4(%s); }",
             sampler, condition);
    glDeleteProgram(
        build_program("#version 450\nin vec4 position; void main() { gl_Position = position; }", text));
    draw_rect(-1, -1, -0.75f, -0.75f);
    if (read_pixel(1, 1) != WHITE)
        fail_msg("%s does not hold", condition);
}

/* Three by three texels. Red counts them from 0, and green from 10. */
static void upload_counts(GLenum internal, GLenum format)
{
    GLint texels[9][2];
    GLfloat reals[9][2];
    for (int i = 0; i < 9; i++) {
        for (int c = 0; c < 2; c++) {
            texels[i][c] = i + c * 10;
            reals[i][c] = (float)texels[i][c];
        }
    }
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, internal, 3, 3, 0, format, format == GL_RG ? GL_FLOAT : GL_INT,
                 format == GL_RG ? (void *)reals : texels);
}

static void gathers_with_each_wrap(UNUSED void **state)
{
    upload_counts(GL_RG8I, GL_RG_INTEGER);
    assert_lookup("isampler2D", "textureGather(t, vec2(0.4)) == ivec4(3, 4, 1, 0)");
    assert_lookup("isampler2D", "textureGather(t, vec2(0), 1) == ivec4(12, 10, 16, 18)");
    assert_lookup("isampler2D", "textureGather(t, vec2(0), 3) == ivec4(1)");
    assert_lookup("isampler2D", "textureGatherOffset(t, vec2(0.4), ivec2(one, 0)) == ivec4(4, 5, 2, 1)");
    assert_lookup("isampler2D",
                  "textureGatherOffsets(t, vec2(0.4), ivec2[](ivec2(2), ivec2(0), ivec2(-1, 0), ivec2(0, 4)))"
                  " == ivec4(8, 0, 2, 3)");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT);
    assert_lookup("isampler2D", "textureGather(t, vec2(0.1, -0.4)) == ivec4(0, 0, 3, 3)");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLint[]){-7, -9, 0, 0});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_GREEN);
    assert_lookup("isampler2D", "textureGather(t, vec2(1, 0.4)) == ivec4(15, -9, -9, 12)");
}

static void gathers_comparisons(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, 2, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 (GLfloat[]){0.1f, 0.9f, 0.8f, 0.7f});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_lookup("sampler2DShadow", "textureGather(t, vec2(0.5), 0.75) == vec4(1, 0, 1, 0)");
}

static void reduces_to_the_texels_that_have_weight(UNUSED void **state)
{
    upload_counts(GL_RG32F, GL_RG);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_MAX);
    assert_lookup("sampler2D", "texture(t, vec2(0.2)).rg == vec2(4, 14)");
    assert_lookup("sampler2D", "texture(t, vec2(0.5, 0.2)).r == 4");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_MIN);
    assert_lookup("sampler2D", "texture(t, vec2(0.8)).rg == vec2(4, 14)");
}

static void samples_stencil(UNUSED void **state)
{
    GLubyte read[4] = {0};
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 1, 2, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                 (GLuint[]){0xffffff05, 0x000000c8});
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    assert_lookup("usampler2D", "texture(t, vec2(0.9)) == uvec4(200, 0, 0, 1)");

    glTexImage2D(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX8, 4, 1, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
                 "\1\2\3\4");
    assert_lookup("usampler2D", "texelFetch(t, ivec2(2, 0), 0).r == 3u");
    glGetTexImage(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, read);
    assert_memory_equal(read, "\1\2\3\4", 4);
}

static GLuint make_view(GLenum target, GLuint original, GLenum format, GLuint level, GLuint layer,
                        GLuint layers)
{
    GLuint view;
    glGenTextures(1, &view);
    glTextureView(view, target, original, format, level, 100, layer, layers);
    return view;
}

static void a_view_shares_and_outlives_its_original(UNUSED void **state)
{
    GLint value;
    GLuint original = use_texture(GL_TEXTURE_CUBE_MAP, GL_NEAREST, GL_NEAREST);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 3, GL_RGBA8, 4, 4);
    const GLuint layers = make_view(GL_TEXTURE_2D_ARRAY, original, GL_RG16UI, 1, 2, 100);
    glBindTexture(GL_TEXTURE_2D, make_view(GL_TEXTURE_2D, layers, GL_R32UI, 1, 1, 1));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexSubImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 2, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "\1\2\3\4");
    glDeleteTextures(1, &original);
    assert_lookup("usampler2D", "texture(t, vec2(0)).r == 0x04030201u && textureQueryLevels(t) == 1");
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_VIEW_MIN_LAYER, &value);
    assert_int_equal(value, 3);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_IMMUTABLE_LEVELS, &value);
    assert_int_equal(value, 3);

    make_view(GL_TEXTURE_2D, layers, GL_RG8, 0, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    make_view(GL_TEXTURE_3D, layers, GL_RGBA8, 0, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    make_view(GL_TEXTURE_CUBE_MAP, layers, GL_RGBA8, 0, 0, 6);
    assert_gl_error(GL_INVALID_VALUE);
    make_view(GL_TEXTURE_2D, layers, GL_RGBA8, 2, 0, 1);
    assert_gl_error(GL_INVALID_VALUE);
}

/* Each sign has a decoded copy, and an update reaches both. */
static void a_view_decodes_blocks_with_its_own_sign(UNUSED void **state)
{
    const GLuint original = use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_COMPRESSED_RED_RGTC1, 8, 4);
    const GLuint view = make_view(GL_TEXTURE_2D, original, GL_COMPRESSED_SIGNED_RED_RGTC1, 0, 0, 1);
    for (int high = 0; high < 2; high++) {
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_RED_RGTC1, 8,
                                  (GLubyte[8]){high ? 0x81 : 0x7f});
        glBindTexture(GL_TEXTURE_2D, view);
        assert_lookup("sampler2D",
                      high ? "texelFetch(t, ivec2(1), 0).r == -1" : "texelFetch(t, ivec2(1), 0).r == 1");
        glBindTexture(GL_TEXTURE_2D, original);
        assert_lookup("sampler2D", "abs(texelFetch(t, ivec2(1), 0).r - 0.5) < 0.01");
    }
}

static void a_fetch_always_decodes_srgb(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SR8_EXT, 1, 1, 0, GL_RED, GL_UNSIGNED_BYTE, "\x80");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    assert_lookup("sampler2D",
                  "texture(t, vec2(0)).r > 0.5 && abs(texelFetch(t, ivec2(0), 0).r - 0.216) < 0.001");
}

static void a_border_keeps_its_value(UNUSED void **state)
{
    static const GLint small[4] = {0, 1, 2, -4};
    GLint kept[4];
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, small);
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, kept);
    assert_memory_equal(kept, small, sizeof(kept));

    glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT32F, 1, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[4]){2});
    assert_lookup("sampler2D", "texture(t, vec2(2)).r == 2");
}

static void es_draws_and_reads_negative_colors(UNUSED void **state)
{
    GLuint objects[2];
    GLbyte read[4] = {0};
    glGenFramebuffers(1, &objects[0]);
    glGenRenderbuffers(1, &objects[1]);
    glBindFramebuffer(GL_FRAMEBUFFER, objects[0]);
    glBindRenderbuffer(GL_RENDERBUFFER, objects[1]);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8_SNORM, 4, 4);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, objects[1]);
    build_program("attribute vec4 position; void main() { gl_Position = position; }",
                  "void main() { gl_FragColor = vec4(-2, -0.2, 0, 2); }");
    draw_rect(-1, -1, 1, 1);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_BYTE, read);
    assert_memory_equal(read, ((GLbyte[]){-127, -25, 0, 127}), sizeof(read));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(gathers_with_each_wrap),
        GL46_TEST(gathers_comparisons),
        GL46_TEST(reduces_to_the_texels_that_have_weight),
        GL46_TEST(samples_stencil),
        GL46_TEST(a_fetch_always_decodes_srgb),
        GL46_TEST(a_border_keeps_its_value),
        GLES32_TEST(es_draws_and_reads_negative_colors),
        GL46_TEST(a_view_shares_and_outlives_its_original),
        GL46_TEST(a_view_decodes_blocks_with_its_own_sign),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
