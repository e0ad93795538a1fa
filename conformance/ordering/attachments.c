/* A shader samples a texture that is attached, and that its draw does not write. */
#include "base/util.h"
#include "support/harness.h"

/* Several tiles across. The shader reads the opposite side, which lies in another tile. */
enum { SIZE = 256 };

static const char mirror[] = "uniform sampler2D image;\n"
                             "void main() {\n"
                             "    gl_FragData[0] = texture2D(image, 1.0 - gl_FragCoord.xy / 256.0).rrrr;\n"
                             "}\n";

/* The texture stays bound. */
static void attach_texture(GLenum attachment, GLenum internal_format, GLenum format)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal_format, SIZE, SIZE, 0, format, GL_FLOAT, NULL);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
    glViewport(0, 0, SIZE, SIZE);
}

static void draw_mirrored(void)
{
    build_program(NULL, mirror);
    glRectf(-1, -1, 1, 1);
    glUseProgram(0);
}

static void depth_shows_earlier_work_and_no_later(UNUSED void **state)
{
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, GL_RGBA);
    attach_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glClearDepth(0.2);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthRange(0.6, 0.6);
    glRectf(-1, -1, 1, 0);

    glDepthMask(GL_FALSE);
    draw_mirrored();
    glDepthMask(GL_TRUE);
    glClearDepth(1);
    glClear(GL_DEPTH_BUFFER_BIT);

    assert_rect(0, 0, SIZE, SIZE / 2, 0x33333333);
    assert_rect(0, SIZE / 2, SIZE, SIZE / 2, 0x99999999);
}

static void a_masked_color_buffer_does_too(UNUSED void **state)
{
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, GL_RGBA);
    attach_texture(GL_COLOR_ATTACHMENT1, GL_RGBA8, GL_RGBA);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearColor(0.2f, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(0.6f, 0, 0);
    glRectf(-1, -1, 1, 0);

    glColorMaski(1, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw_mirrored();
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glColorMaski(0, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 1, 1);

    assert_rect(0, 0, SIZE, SIZE / 2, 0x33333333);
    assert_rect(0, SIZE / 2, SIZE, SIZE / 2, 0x99999999);
}

static void so_does_another_level_of_the_target(UNUSED void **state)
{
    GLint texture;
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, GL_RGBA);
    glGenerateMipmap(GL_TEXTURE_2D);
    glClearColor(0.2f, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(0.6f, 0, 0);
    glRectf(-1, 0, 1, 1);

    glGetIntegerv(GL_TEXTURE_BINDING_2D, &texture);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 1);
    draw_mirrored();
    assert_rect(0, 0, SIZE / 2, SIZE / 2, 0x99999999);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(depth_shows_earlier_work_and_no_later),
        GL_TEST(a_masked_color_buffer_does_too),
        GL_TEST(so_does_another_level_of_the_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
