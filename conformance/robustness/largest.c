/* The largest framebuffer and textures, under caps on memory and time. The quick form uses one corner. */
#include "robustness/trial.h"

#include <sys/resource.h>

enum { SECONDS = 120, CORNER = 70, GREEN = 0x00ff00ff, BLUE = 0x0000ffff };

/* Room for one colour buffer and one depth buffer of 16,384², and half as much again. */
static const rlim_t memory_cap = 3ul << 30;

static void open_under_cap(void)
{
    assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){memory_cap, memory_cap}), 0);
    test_context_open((struct test_options){0});
}

static GLint get_limit(GLenum name)
{
    GLint limit = 0;
    glGetIntegerv(name, &limit);
    return limit;
}

static void attach_largest(GLuint name, GLenum attachment, GLenum format, int size)
{
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorage(GL_RENDERBUFFER, format, size + 1, size);
    assert_gl_error(GL_INVALID_VALUE);
    glRenderbufferStorage(GL_RENDERBUFFER, format, size, size + 1);
    assert_gl_error(GL_INVALID_VALUE);
    glRenderbufferStorage(GL_RENDERBUFFER, format, size, size);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    assert_no_gl_error();
}

static void draw_to_the_largest_framebuffer(void)
{
    open_under_cap();
    GLuint framebuffer, renderbuffers[2];
    int size = get_limit(GL_MAX_RENDERBUFFER_SIZE), near = full_trial ? 0 : size - CORNER;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(2, renderbuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_largest(renderbuffers[0], GL_COLOR_ATTACHMENT0, GL_RGBA8, size);
    attach_largest(renderbuffers[1], GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, size);

    glViewport(0, 0, size, size);
    glScissor(near, near, size, size);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glColor3f(0, 1, 0);
    glRecti(-1, -1, 1, 1);
    glColor3f(0, 0, 1);
    glBegin(GL_POINTS);
    glVertex3i(1, 1, -1);
    glEnd();
    assert_rect(near, near, CORNER, CORNER - 1, GREEN);
    assert_rect(size - CORNER, size - 1, CORNER - 1, 1, GREEN);
    assert_pixel(size - 1, size - 1, BLUE);
    assert_true(read_depth(size - 1, size - 1) == 0);
    assert_no_gl_error();
}

static void sample_at(GLenum target, float s, float t, float r)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(target);
    glTexCoord3f(s, t, r);
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(-1, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
    assert_no_gl_error();
}

static void sample_the_largest_textures(void)
{
    static const GLubyte green[] = {0, 255, 0, 255};
    open_under_cap();
    int size = get_limit(GL_MAX_TEXTURE_SIZE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size + 1, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage2D(GL_TEXTURE_2D, 0, size - 1, size - 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, green);
    float last = 1 - 0.5f / size;
    sample_at(GL_TEXTURE_2D, last, last, 0);

    /* What the cap has no room for leaves the texture as it was. */
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, size, size, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_OUT_OF_MEMORY);
    sample_at(GL_TEXTURE_2D, last, last, 0);

    size = get_limit(GL_MAX_3D_TEXTURE_SIZE);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, size + 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, size, 16, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexSubImage3D(GL_TEXTURE_3D, 0, size - 1, 15, size - 1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, green);
    last = 1 - 0.5f / size;
    sample_at(GL_TEXTURE_3D, last, last, last);
}

static void framebuffer(UNUSED void **state)
{
    run_in_child(draw_to_the_largest_framebuffer, SECONDS);
}

static void textures(UNUSED void **state)
{
    run_in_child(sample_the_largest_textures, SECONDS);
}

int main(int argc, char **argv)
{
    read_trial_flags(argc, argv);
    const struct CMUnitTest tests[] = {cmocka_unit_test(framebuffer), cmocka_unit_test(textures)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
