/* EGL images, between contexts that share nothing else. */
#include "base/util.h"
#include "support/harness.h"

#include <EGL/eglext.h>

#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu

enum { SIZE = 4 };

static struct test_context *source, *target;
static GLuint texture;

/* Without `defines`, it only overwrites. */
static void fill(GLenum image, int level, uint32_t color, bool defines)
{
    const int size = SIZE >> level;
    uint32_t texels[SIZE * SIZE];
    for (size_t i = 0; i < ARRAY_SIZE(texels); i++)
        texels[i] = color;
    if (defines)
        glTexImage2D(image, level, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    else
        glTexSubImage2D(image, level, 0, 0, size, size, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

static EGLImage export_image(EGLenum kind, EGLAttrib attribute, EGLAttrib value)
{
    EGLImage image =
        eglCreateImage(source->display, source->context, kind, (EGLClientBuffer)(uintptr_t)texture,
                       (EGLAttrib[]){attribute, value, EGL_NONE});
    assert_non_null(image);
    return image;
}

static EGLImage export_2d(uint32_t color)
{
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    fill(GL_TEXTURE_2D, 0, color, true);
    return export_image(EGL_GL_TEXTURE_2D, EGL_GL_TEXTURE_LEVEL, 0);
}

/* The memory outlives the handle. */
static void import(EGLImage image)
{
    test_context_bind(target);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, image);
    assert_true(eglDestroyImage(source->display, image));
}

static uint32_t sample(const struct test_context *context)
{
    glFinish();
    test_context_bind(context);
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1);
    return read_pixel(1, 1);
}

static void writes_show_on_both_sides(UNUSED void **state)
{
    import(export_2d(RED));
    assert_int_equal(sample(target), RED);
    test_context_bind(source);
    /* A queued draw that reads a small texture is what makes a write go to a copy. */
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1);
    fill(GL_TEXTURE_2D, 0, GREEN, false);
    assert_int_equal(read_pixel(1, 1), RED);
    assert_int_equal(sample(target), GREEN);
    fill(GL_TEXTURE_2D, 0, BLUE, false);
    assert_int_equal(sample(source), BLUE);
}

static void redefining_the_source_parts_them(UNUSED void **state)
{
    import(export_2d(RED));
    test_context_bind(source);
    fill(GL_TEXTURE_2D, 0, GREEN, true);
    assert_int_equal(sample(source), GREEN);
    assert_int_equal(sample(target), RED);
}

static void copying_over_the_source_parts_them(UNUSED void **state)
{
    import(export_2d(RED));
    test_context_bind(source);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, SIZE, SIZE, 0);
    assert_int_equal(sample(source), GREEN);
    assert_int_equal(sample(target), RED);
}

static void a_new_level_parts_them_and_keeps_the_old(UNUSED void **state)
{
    import(export_2d(RED));
    fill(GL_TEXTURE_2D, 1, GREEN, true);
    assert_int_equal(sample(target), RED);
    fill(GL_TEXTURE_2D, 0, BLUE, false);
    assert_int_equal(sample(source), RED);
}

static void takes_a_level_of_a_face(UNUSED void **state)
{
    glBindTexture(GL_TEXTURE_CUBE_MAP, texture);
    for (int i = 0; i < 3 * 6; i++)
        fill(GL_TEXTURE_CUBE_MAP_POSITIVE_X + i % 6, i / 6, i == 6 + 2 ? GREEN : RED, true);
    import(export_image(EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_Y, EGL_GL_TEXTURE_LEVEL, 1));
    assert_int_equal(sample(target), GREEN);
}

static void takes_a_slice(UNUSED void **state)
{
    glBindTexture(GL_TEXTURE_3D, texture);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 3, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 (uint32_t[]){RED, GREEN, BLUE});
    import(export_image(EGL_GL_TEXTURE_3D, EGL_GL_TEXTURE_ZOFFSET, 1));
    assert_int_equal(sample(target), GREEN);
}

static void a_renderbuffer_draws_into_it(UNUSED void **state)
{
    EGLImage image = export_2d(RED);
    test_context_bind(target);
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glEGLImageTargetRenderbufferStorageOES(GL_RENDERBUFFER, image);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    assert_pixel(SIZE - 1, SIZE - 1, RED);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    assert_int_equal(sample(source), GREEN);
    assert_true(eglDestroyImage(source->display, image));
}

static void refuses_what_it_cannot_take(UNUSED void **state)
{
    EGLImage image = export_2d(RED);
    test_context_bind(target);
    glEGLImageTargetTexture2DOES(GL_TEXTURE_3D, image);
    assert_gl_error(GL_INVALID_ENUM);
    glEGLImageTargetRenderbufferStorageOES(GL_RENDERBUFFER, image);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_true(eglDestroyImage(source->display, image));
    glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, image);
    assert_gl_error(GL_INVALID_VALUE);

    test_context_bind(source);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, SIZE, SIZE, 0, GL_RGB, GL_UNSIGNED_BYTE,
                 NULL);
    import(export_image(EGL_GL_TEXTURE_2D, EGL_GL_TEXTURE_LEVEL, 0));
    assert_gl_error(GL_INVALID_OPERATION);
}

static void storage_from_an_image_is_immutable(UNUSED void **state)
{
    EGLImage image = export_2d(RED);
    test_context_bind(target);
    glBindTexture(GL_TEXTURE_2D, 1);
    glEGLImageTargetTexStorageEXT(GL_TEXTURE_2D, image, (GLint[]){1, GL_NONE});
    assert_gl_error(GL_INVALID_VALUE);
    glEGLImageTargetTexStorageEXT(GL_TEXTURE_2D, image, NULL);
    assert_int_equal(sample(target), RED);
    fill(GL_TEXTURE_2D, 0, BLUE, true);
    assert_gl_error(GL_INVALID_OPERATION);
    fill(GL_TEXTURE_2D, 0, GREEN, false);
    assert_int_equal(sample(source), GREEN);
    assert_true(eglDestroyImage(source->display, image));
}

static void an_external_texture_has_its_own_samplers(UNUSED void **state)
{
    enum { TEXTURE_EXTERNAL = 0x8D65, REQUIRED_UNITS = 0x8D68 };
    EGLImage image = export_2d(GREEN);
    struct test_context *es = test_context_open((struct test_options){.gles3 = true});
    glEGLImageTargetTexture2DOES(TEXTURE_EXTERNAL, image);
    build_program("attribute vec4 position; void main() { gl_Position = position; }",
                  "#extension GL_OES_EGL_image_external : require\n"
                  "uniform samplerExternalOES picture;\n"
                  "void main() { gl_FragColor = texture2DProj(picture, vec3(1, 1, 2)); }");
    draw_rect(-1, -1, 0, 1);
    build_program("#version 300 es\nin vec4 position; void main() { gl_Position = position; }",
                  "#version 300 es\n#extension GL_OES_EGL_image_external_essl3 : require\n"
                  "uniform samplerExternalOES picture; out lowp vec4 color;\n"
                  "void main() { color = texelFetch(picture, textureSize(picture, 0) - 1, 0); }");
    draw_rect(0, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);

    GLint units = 0;
    glGetTexParameteriv(TEXTURE_EXTERNAL, REQUIRED_UNITS, &units);
    assert_int_equal(units, 1);
    glTexParameteri(TEXTURE_EXTERNAL, GL_TEXTURE_WRAP_S, GL_REPEAT);
    assert_gl_error(GL_INVALID_ENUM);
    glTexSubImage2D(TEXTURE_EXTERNAL, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &units);
    assert_gl_error(GL_INVALID_ENUM);
    test_context_close(es);
    test_context_bind(source);
    assert_true(eglDestroyImage(source->display, image));
}

static int open_both(UNUSED void **state)
{
    target = test_context_open((struct test_options){0});
    source = test_context_open((struct test_options){0});
    glGenTextures(1, &texture);
    return 0;
}

static int close_both(UNUSED void **state)
{
    assert_no_gl_error();
    test_context_close(source);
    test_context_close(target);
    return 0;
}

#define IMAGE_TEST(test) cmocka_unit_test_setup_teardown(test, open_both, close_both)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IMAGE_TEST(writes_show_on_both_sides),
        IMAGE_TEST(redefining_the_source_parts_them),
        IMAGE_TEST(copying_over_the_source_parts_them),
        IMAGE_TEST(a_new_level_parts_them_and_keeps_the_old),
        IMAGE_TEST(takes_a_level_of_a_face),
        IMAGE_TEST(takes_a_slice),
        IMAGE_TEST(a_renderbuffer_draws_into_it),
        IMAGE_TEST(refuses_what_it_cannot_take),
        IMAGE_TEST(storage_from_an_image_is_immutable),
        IMAGE_TEST(an_external_texture_has_its_own_samplers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
