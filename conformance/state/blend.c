/* Blending and masks for each draw buffer. */
#include "state/get.h"

/* Draw buffers 0 and 2 go to attachments 0 and 1, which start as a dark grey. */
static void bind_two_buffers(void)
{
    GLuint framebuffer, images[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, images);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, images[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, TEST_SIZE, TEST_SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, images[i]);
    }
    glDrawBuffers(3, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_NONE, GL_COLOR_ATTACHMENT1});
    glColor4ub(0x10, 0x10, 0x10, 0x10);
    glRectf(-1, -1, 1, 1);
    glColor4ub(0x40, 0x40, 0x40, 0x40);
}

static uint32_t attachment_color(int index)
{
    glReadBuffer(GL_COLOR_ATTACHMENT0 + index);
    return read_pixel(5, 5);
}

static void blends_each_buffer_its_own_way(void **state)
{
    (void)state;
    bind_two_buffers();
    glBlendFunc(GL_ONE, GL_ONE);
    glEnableIndexedEXT(GL_BLEND, 2);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(attachment_color(0), 0x40404040);
    assert_int_equal(attachment_color(1), 0x50505050);

    glEnable(GL_BLEND);
    glBlendEquationiARB(2, GL_FUNC_REVERSE_SUBTRACT);
    glBlendFuncSeparateiARB(0, GL_ONE, GL_ONE, GL_ZERO, GL_ZERO);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(attachment_color(0), 0x80808000);
    assert_int_equal(attachment_color(1), 0x10101010);
}

static void masks_each_buffer_its_own_way(void **state)
{
    (void)state;
    bind_two_buffers();
    glColorMaskIndexedEXT(2, GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(attachment_color(0), 0x40404040);
    assert_int_equal(attachment_color(1), 0x40101040);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_int_equal(attachment_color(0), 0);
    assert_int_equal(attachment_color(1), 0x00101000);
}

static void queries_and_saves_each_buffer(void **state)
{
    (void)state;
    glEnableIndexedEXT(GL_BLEND, 3);
    glBlendFunciARB(3, GL_DST_COLOR, GL_ONE);
    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_BLEND);
    assert_true(glIsEnabledIndexedEXT(GL_BLEND, 7));
    glPopAttrib();
    assert_false(glIsEnabled(GL_BLEND));
    assert_true(glIsEnabledIndexedEXT(GL_BLEND, 3));

    GLint factor;
    glGetIntegerIndexedvEXT(GL_BLEND_SRC_ALPHA, 3, &factor);
    assert_int_equal(factor, GL_DST_COLOR);
    assert_int_equal(get_integer(GL_BLEND_SRC_ALPHA), GL_ONE);

    glEnableIndexedEXT(GL_BLEND, get_integer(GL_MAX_DRAW_BUFFERS));
    assert_gl_error(GL_INVALID_VALUE);
    glEnableIndexedEXT(GL_FOG, 0);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(blends_each_buffer_its_own_way),
        GL_TEST(masks_each_buffer_its_own_way),
        GL_TEST(queries_and_saves_each_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
