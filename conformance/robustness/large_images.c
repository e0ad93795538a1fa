/* Texels that lie more than 2 and 4 GiB into their storage. Only a few pages of each texture are touched. */
#include "base/util.h"
#include "support/harness.h"

static const struct volume {
    GLenum format;
    int size[3], border;
} volumes[] = {
    {GL_R8, {2048, 2048, 520}, 0},    {GL_R8, {2048, 2048, 1030}, 0},   {GL_RG8, {2047, 2047, 260}, 1},
    {GL_RGB16, {2048, 2048, 180}, 0}, {GL_RGBA8, {2048, 2048, 260}, 0}, {GL_RGBA32F, {2048, 2048, 128}, 0},
};

enum { RUN = 5 };

/* Reds that every format holds exactly, and that tell each texel of the run from its neighbours. */
static const GLubyte reds[RUN] = {10, 60, 110, 160, 210};

static void assert_samples(const struct volume *volume, GLenum filter, float x, unsigned red)
{
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, (GLint)filter);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MAG_FILTER, (GLint)filter);
    glTexCoord3f(x / (float)volume->size[0], 1 - 0.5f / (float)volume->size[1],
                 1 - 0.5f / (float)volume->size[2]);
    glRecti(-1, -1, 1, 1);
    assert_pixel_near(0, 0, red << 24 | 0xff, filter == GL_LINEAR);
}

static void check_last_texels(const struct volume *volume, GLuint texture)
{
    const int x = volume->size[0] - RUN, y = volume->size[1] - 1, z = volume->size[2] - 1;
    GLubyte read[RUN];

    glTexSubImage3D(GL_TEXTURE_3D, 0, x, y, z, RUN, 1, 1, GL_RED, GL_UNSIGNED_BYTE, reds);
    glGetTextureSubImage(texture, 0, x, y, z, RUN, 1, 1, GL_RED, GL_UNSIGNED_BYTE, RUN, read);
    assert_memory_equal(read, reds, RUN);
    for (int i = 0; i < RUN; i++)
        assert_samples(volume, GL_NEAREST, (float)(x + i) + 0.5f, reds[i]);
    for (int i = 1; i < RUN; i++)
        assert_samples(volume, GL_LINEAR, (float)(x + i), (reds[i - 1] + reds[i]) / 2);
    if (volume->border)
        return;

    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, z);
    glViewport(x, y, 1, 1);
    glDisable(GL_TEXTURE_3D);
    glColor3f(1, 0, 0);
    glRecti(-1, -1, 1, 1);
    assert_pixel(x + 1, y, (uint32_t)reds[1] << 24 | 0xff);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, 4, 4);
    glEnable(GL_TEXTURE_3D);
    assert_samples(volume, GL_NEAREST, (float)x + 0.5f, 0xff);
}

static void the_last_texels_of_large_volumes_are_reached(UNUSED void **state)
{
    unsigned tried = 0;

    /* A sanitizer touches all of what is allocated. */
    if (SANITIZED)
        skip();

    glEnable(GL_TEXTURE_3D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glViewport(0, 0, 4, 4);
    for (const struct volume *volume = volumes; volume < volumes + ARRAY_SIZE(volumes); volume++) {
        const int *size = volume->size, more = 2 * volume->border;
        GLuint texture;
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_3D, texture);
        glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexImage3D(GL_TEXTURE_3D, 0, (GLint)volume->format, size[0] + more, size[1] + more, size[2] + more,
                     volume->border, GL_RED, GL_UNSIGNED_BYTE, NULL);
        /* A machine with less than four times the texture's memory refuses it. */
        const GLenum error = glGetError();
        if (error != GL_OUT_OF_MEMORY) {
            assert_int_equal(error, GL_NO_ERROR);
            check_last_texels(volume, texture);
            tried++;
        }
        glBindFramebuffer(GL_FRAMEBUFFER, 1);
        glDeleteTextures(1, &texture);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glFinish();
    }
    print_message("%u of %zu volumes fit this machine\n", tried, ARRAY_SIZE(volumes));
    if (!tried)
        skip();
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(the_last_texels_of_large_volumes_are_reached)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
