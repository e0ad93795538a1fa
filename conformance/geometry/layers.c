/* Framebuffers whose attachments are layered. */
#include "geometry/scene.h"

static void assert_layered(GLenum attachment, GLint expected)
{
    GLint layered = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, GL_FRAMEBUFFER_ATTACHMENT_LAYERED,
                                          &layered);
    assert_int_equal(layered, expected);
}

static void a_clear_reaches_every_layer(void **state)
{
    (void)state;
    static const GLenum targets[] = {GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_1D_ARRAY,
                                     GL_TEXTURE_CUBE_MAP};
    for (size_t i = 0; i < sizeof(targets) / sizeof(*targets); i++) {
        GLuint texture = make_layers(targets[i], GL_RGBA8, 6);
        bind_new_framebuffer();
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
        assert_layered(GL_COLOR_ATTACHMENT0, GL_TRUE);
        glClearColor(1, 0, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glEnable(GL_SCISSOR_TEST);
        glScissor(60, 0, 10, 1);
        glClearBufferfv(GL_COLOR, 0, (const float[]){0, 1, 0, 1});
        glDisable(GL_SCISSOR_TEST);
        for (int layer = 0; layer < 6; layer++) {
            read_from_layer(targets[i], texture, layer);
            assert_rect(0, 0, 60, 1, 0xff0000ff);
            assert_rect(60, 0, 10, 1, 0x00ff00ff);
        }
    }
}

static void attachments_may_differ_in_layer_count(void **state)
{
    (void)state;
    GLuint few = make_layers(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 2),
           many = make_layers(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 5);
    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, few, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, many, 0);
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    read_from_layer(GL_TEXTURE_2D_ARRAY, few, 1);
    assert_rect(0, 0, LAYER_SIZE, LAYER_SIZE, 0x0000ffff);
    read_from_layer(GL_TEXTURE_2D_ARRAY, many, 4);
    assert_rect(0, 0, LAYER_SIZE, LAYER_SIZE, 0x0000ffff);
}

static void drawing_without_a_layer_goes_to_the_first(void **state)
{
    (void)state;
    GLuint texture = make_layers(GL_TEXTURE_3D, GL_RGBA8, 2);
    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 1, 1);
    assert_rect(0, 0, LAYER_SIZE, LAYER_SIZE, 0xffffffff);
    read_from_layer(GL_TEXTURE_3D, texture, 1);
    assert_rect(0, 0, LAYER_SIZE, LAYER_SIZE, 0);
}

static void layered_attachments_must_agree(void **state)
{
    (void)state;
    GLuint array = make_layers(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 2),
           volume = make_layers(GL_TEXTURE_3D, GL_RGBA8, 2);
    GLuint depth = make_layers(GL_TEXTURE_CUBE_MAP, GL_DEPTH_COMPONENT24, 6),
           flat = make_layers(GL_TEXTURE_2D, GL_RGBA8, 1);
    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth, 0);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, volume, 0);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, flat, 0);
    assert_layered(GL_COLOR_ATTACHMENT1, GL_FALSE);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, 0, 0);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);

    glBindTexture(GL_TEXTURE_CUBE_MAP, depth);
    glTexImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, GL_DEPTH_COMPONENT24, 4, 4, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, NULL);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);

    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, -1);
    assert_gl_error(GL_INVALID_VALUE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1000, 0);
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CORE_TEST(a_clear_reaches_every_layer),
        CORE_TEST(attachments_may_differ_in_layer_count),
        GL33_TEST(drawing_without_a_layer_goes_to_the_first),
        CORE_TEST(layered_attachments_must_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
