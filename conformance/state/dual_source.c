/* Blending with a second source. */
#include "vertex/scene.h"

static void use_two_sources(void)
{
    build_program("#version 330\nin vec4 position; out vec4 v;"
                  "void main() { gl_Position = position; v = vec4(0.2, 0.4, 2, 0.6); }",
                  "#version 330\nin vec4 v; layout(location = 0) out vec4 first; layout(location = 0, index "
                  "= 1) out vec4 second;"
                  "void main() { first = vec4(1, 0, 1, 1); second = v; }");
    glEnable(GL_BLEND);
}

static void attach(GLenum attachment, GLenum format)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBindRenderbuffer(GL_RENDERBUFFER, attachment);
    glRenderbufferStorage(GL_RENDERBUFFER, format, TEST_SIZE, TEST_SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, attachment);
}

static void the_second_colour_weighs_bytes_and_wider_formats(UNUSED void **state)
{
    use_two_sources();
    glClearColor(0, 1, 0, 0);
    for (int wide = 0; wide < 2; wide++) {
        attach(GL_COLOR_ATTACHMENT0, wide ? GL_RGBA16 : GL_RGBA8);
        glClear(GL_COLOR_BUFFER_BIT);
        glBlendFunc(GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_COLOR);
        draw_rect(-1, -1, 0, 1);
        glBlendFunc(GL_ONE_MINUS_SRC1_ALPHA, GL_SRC1_ALPHA);
        draw_rect(0, -1, 1, 1);
        assert_pixel(0, 0, 0x3399ff99);
        assert_pixel(63, 0, 0x66996666);
    }
}

static void only_the_first_draw_buffer_has_one(UNUSED void **state)
{
    use_two_sources();
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach(GL_COLOR_ATTACHMENT1, GL_RGBA8);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    draw_rect(-1, -1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawBuffer(GL_COLOR_ATTACHMENT0);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, 0x3300ff99);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(the_second_colour_weighs_bytes_and_wider_formats),
        GL33_TEST(only_the_first_draw_buffer_has_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
