/* Clearing textures, and copying into them. */
#include "common.h"

static void define_texture(GLuint name, GLenum internal_format, int size)
{
    glBindTexture(GL_TEXTURE_2D, name);
    glTexStorage2D(GL_TEXTURE_2D, 1, internal_format, size, size);
}

static void copy_corner(GLuint from, GLuint to, int size)
{
    glCopyImageSubData(from, GL_TEXTURE_2D, 0, 0, 0, 0, to, GL_TEXTURE_2D, 0, 0, 0, 0, size, size, 1);
}

static void clears_part_of_a_texture(UNUSED void **state)
{
    GLuint texels[4];

    define_texture(1, GL_RGBA16, 2);
    glPixelTransferf(GL_RED_SCALE, 0);
    glClearTexImage(1, 0, GL_RGB, GL_FLOAT, (float[]){1, 0, 0});
    glClearTexSubImage(1, 0, 1, 0, 0, 1, 2, 1, GL_RGBA, GL_FLOAT, NULL);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_memory_equal(texels, ((GLuint[]){RED, 0, RED, 0}), sizeof(texels));

    glClearTexSubImage(1, 0, 1, 0, 0, INT_MAX, 1, 1, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glClearTexImage(1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void copies_bits_between_formats(UNUSED void **state)
{
    const GLenum formats[] = {GL_RGBA8, GL_RG16F, GL_RGB10_A2, GL_R32F, GL_RG16, GL_RGBA8};
    GLuint bits = 0x7c01fe02, copied = 0;

    define_texture(1, formats[0], 1);
    glClearTexImage(1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &bits);
    for (GLuint i = 1; i < ARRAY_SIZE(formats); i++) {
        define_texture(i + 1, formats[i], 1);
        copy_corner(i, i + 1, 1);
    }
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, &copied);
    assert_int_equal(copied, bits);

    define_texture(10, GL_RGB8, 1);
    copy_corner(1, 10, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    copy_corner(1, 2, 2);
    assert_gl_error(GL_INVALID_VALUE);
}

static void a_texel_becomes_a_block(UNUSED void **state)
{
    GLuint texels[16];

    define_texture(1, GL_RGBA16, 1);
    glClearTexImage(1, 0, GL_RGBA, GL_UNSIGNED_SHORT, (GLushort[]){0xf800, 0x07e0, 0x0004, 0});
    define_texture(2, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4);
    copy_corner(1, 2, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_memory_equal(texels, ((GLuint[]){RED, GREEN, RED}), 3 * sizeof(GLuint));
}

static void copies_integers_into_a_new_image(UNUSED void **state)
{
    GLint texel[4];

    bind_new_framebuffer(GL_RGBA32I, 4, 0);
    glClearColorIiEXT(-70000, 2, 3, 4);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16I, 0, 0, 1, 1, 0);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_INT, texel);
    assert_memory_equal(texel, ((GLint[]){INT16_MIN, 2, 3, 4}), sizeof(texel));
}

static void layers_of_a_1d_array_are_slices(UNUSED void **state)
{
    GLuint texels[3];

    glBindTexture(GL_TEXTURE_1D_ARRAY, 1);
    glTexStorage2D(GL_TEXTURE_1D_ARRAY, 1, GL_RGBA8, 1, 3);
    glTexSubImage2D(GL_TEXTURE_1D_ARRAY, 0, 0, 0, 1, 3, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                    (GLuint[]){0, RED, GREEN});
    glCopyImageSubData(1, GL_TEXTURE_1D_ARRAY, 0, 0, 0, 2, 1, GL_TEXTURE_1D_ARRAY, 0, 0, 0, 0, 1, 1, 1);
    glGetTexImage(GL_TEXTURE_1D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_memory_equal(texels, ((GLuint[]){GREEN, RED, GREEN}), sizeof(texels));

    glCopyImageSubData(1, GL_TEXTURE_1D_ARRAY, 0, 0, 1, 0, 1, GL_TEXTURE_1D_ARRAY, 0, 0, 0, 0, 1, 1, 1);
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(clears_part_of_a_texture),        GL_TEST(copies_integers_into_a_new_image),
        GL_TEST(copies_bits_between_formats),     GL_TEST(a_texel_becomes_a_block),
        GL_TEST(layers_of_a_1d_array_are_slices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
