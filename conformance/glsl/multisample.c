/* ARB_texture_multisample: drawing to single samples, and fetching them. */
#include <stdlib.h>

#include "glsl/support.h"

static GLuint new_texture(GLenum target)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    return texture;
}

static void new_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

static GLint level_parameter(GLenum target, GLenum pname)
{
    GLint value = -1;
    glGetTexLevelParameteriv(target, 0, pname, &value);
    return value;
}

static void assert_holds(const char *sampler, const char *condition)
{
    struct text text = {0};
    text_add(&text,
             "#version 120\n#extension GL_ARB_texture_multisample : require\nuniform %s s;"
             "void main() { gl_FragColor = vec4(0, %s, 0, 1); }",
             sampler, condition);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    build_program(NULL, text.bytes);
    free(text.bytes);
    draw_rect(-1, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
}

static void masked_samples_of_a_layer_are_fetched(void **state)
{
    (void)state;
    GLuint texture = new_texture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
    glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 3, GL_RGBA8, 5, 3, 2, GL_TRUE);
    glClearTexImage(texture, 0, GL_RGBA, GL_FLOAT, (GLfloat[]){0, 0, 1, 1});
    new_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 4);
    draw_rect(-1, -1, 1, 1);

    GLfloat position[2];
    glGetMultisamplefv(GL_SAMPLE_POSITION, 0, position);
    assert_true(position[0] == 0.375f && position[1] == 0.125f);
    assert_holds("sampler2DMSArray", "texelFetch(s, ivec3(4, 2, 1), 2) == vec4(1) && texelFetch(s, ivec3(4, "
                                     "2, 1), 3) == vec4(0, 0, 1, 1) &&"
                                     "texelFetch(s, ivec3(4, 2, 0), 2).r == 0.0 && texelFetch(s, ivec3(99), "
                                     "99).b == 0.0 && textureSize(s) == ivec3(5, 3, 2)");
}

static void depth_is_kept_for_each_sample(void **state)
{
    (void)state;
    GLuint texture = new_texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_DEPTH24_STENCIL8, 7, 7, GL_FALSE);
    new_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D_MULTISAMPLE, texture,
                           0);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 2);
    draw_rect(-1, -1, 1, 1);
    glDisable(GL_DEPTH_TEST);

    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 7, 7);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    assert_holds("sampler2DMS",
                 "abs(texelFetch(s, ivec2(6), 1).r - 0.5) < 0.001 && texelFetch(s, ivec2(6), 3).r > 0.999");
}

static void misuse_is_refused(void **state)
{
    (void)state;
    const GLenum target = GL_TEXTURE_2D_MULTISAMPLE, proxy = GL_PROXY_TEXTURE_2D_MULTISAMPLE;
    glTexImage2DMultisample(target, 0, GL_RGBA8, 1, 1, GL_TRUE);
    assert_gl_error(GL_INVALID_VALUE);
    glTexImage2DMultisample(target, 9, GL_RGBA8, 1, 1, GL_TRUE);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2DMultisample(GL_TEXTURE_2D, 4, GL_RGBA8, 1, 1, GL_TRUE);
    assert_gl_error(GL_INVALID_ENUM);
    glTexImage2D(target, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    assert_gl_error(GL_INVALID_ENUM);
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 9, GL_RGBA8UI, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glSampleMaski(1, 0);
    assert_gl_error(GL_INVALID_VALUE);

    glTexImage2DMultisample(proxy, 1, GL_RGBA8, 8, 8, GL_TRUE);
    assert_int_equal(level_parameter(proxy, GL_TEXTURE_SAMPLES), 2);
    assert_int_equal(level_parameter(target, GL_TEXTURE_SAMPLES), 0);
    glTexImage2DMultisample(proxy, 9, GL_RGBA8, 8, 8, GL_TRUE);
    assert_int_equal(level_parameter(proxy, GL_TEXTURE_WIDTH), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(masked_samples_of_a_layer_are_fetched),
        GL_TEST(depth_is_kept_for_each_sample),
        GL_TEST(misuse_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
