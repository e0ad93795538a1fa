/* What OpenGL ES 1.1 adds to desktop GL. */
#include "base/util.h"
#include "support/harness.h"

enum { ONE = 1 << 16, POINT_SIZE_ARRAY = 0x8B9C, POINT_SIZE_ARRAY_TYPE = 0x898A };

/* GLES/gl.h cannot be included beside GL/gl.h. */
void glPointSizePointerOES(GLenum type, GLsizei stride, const void *pointer);
void glGetLightxvOES(GLenum light, GLenum pname, GLfixed *params);

static void draw_unit_square(void)
{
    static const GLbyte corners[] = {0, 0, 1, 0, 0, 1, 1, 1};
    glVertexPointer(2, GL_BYTE, 0, corners);
    glTexCoordPointer(2, GL_BYTE, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

static void draws_in_fixed_point(UNUSED void **state)
{
    glOrthoxOES(0, 4 * ONE, 0, 4 * ONE, -ONE, ONE);
    glTranslatexOES(ONE, 2 * ONE, 0);
    glColor4xOES(ONE, ONE / 5, 0, ONE);
    draw_unit_square();
    assert_rect(16, 32, 16, 16, 0xff3300ff);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xff3300ff), 16 * 16);
}

static void scales_numbers_but_not_enumerants(UNUSED void **state)
{
    GLfixed values[4] = {0, 7, 7, 7};
    GLfloat density;
    glFogxOES(GL_FOG_DENSITY, ONE / 4);
    glGetFloatv(GL_FOG_DENSITY, &density);
    assert_true(density == 0.25f);
    glGetFixedvOES(GL_FOG_DENSITY, values);
    assert_true(values[0] == ONE / 4 && values[1] == 7);

    glTexEnvxOES(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    glGetTexEnvxvOES(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, values);
    assert_int_equal(values[0], GL_DECAL);

    const GLfixed color[4] = {ONE, ONE / 2, -ONE, 3};
    glLightxvOES(GL_LIGHT1, GL_DIFFUSE, color);
    glGetLightxvOES(GL_LIGHT1, GL_DIFFUSE, values);
    assert_memory_equal(values, color, sizeof(color));
    glGetLightxvOES(GL_LIGHT1, GL_FOG_MODE, values);
    assert_gl_error(GL_INVALID_ENUM);
    assert_memory_equal(values, color, sizeof(color));
}

static void takes_point_sizes_from_an_array(UNUSED void **state)
{
    static const GLfixed centres[] = {-ONE / 2, 0, ONE / 2, 0}, sizes[] = {2 * ONE, 6 * ONE};
    glVertexPointer(2, GL_FIXED, 0, centres);
    glPointSizePointerOES(GL_FIXED, 0, sizes);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POINTS, 0, 2);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff), 2);
    glEnableClientState(POINT_SIZE_ARRAY);
    glDrawArrays(GL_POINTS, 0, 2);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff), 2 * 2 + 6 * 6);

    GLint type;
    glGetIntegerv(POINT_SIZE_ARRAY_TYPE, &type);
    assert_int_equal(type, GL_FIXED);
}

/* Red, green and blue; then the indices of a level of 2 by 2, and of the level of 1 by 1. */
enum { PALETTE_BYTES = 16 * 3 };
static const GLubyte paletted[] = {255, 0, 0, 0, 255, 0, 0, 0, 255, [PALETTE_BYTES] = 0x01, 0x20, 0x10};

static void assert_paletted_texture(void)
{
    glTexParameterxOES(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    glOrthofOES(0, 1, 0, 1, -1, 1);
    draw_unit_square();
    assert_rect(0, 0, 32, 32, 0xff0000ff);
    assert_rect(32, 0, 32, 32, 0x00ff00ff);
    assert_rect(0, 32, 32, 32, 0x0000ffff);
}

static void looks_texels_up_in_a_palette(UNUSED void **state)
{
    glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_RGB8_OES, 2, 2, 0, sizeof(paletted) - 1, paletted);
    assert_gl_error(GL_INVALID_VALUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_RGB8_OES, 2, 2, 0, sizeof(paletted), paletted);
    assert_paletted_texture();
}

static void keeps_the_pixel_store_from_a_palette(UNUSED void **state)
{
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_RGB8_OES, 2, 2, 0, sizeof(paletted), paletted);
    assert_paletted_texture();
}

static void decodes_etc1(UNUSED void **state)
{
    enum { ETC1_RGB8 = 0x8D64 };
    /* Both halves are red, and each texel is 2 darker. */
    static const GLubyte block[] = {0xff, 0, 0, 0, 0xff, 0xff, 0, 0};
    GLint count, formats[32], listed = 0;
    glGetIntegerv(GL_NUM_COMPRESSED_TEXTURE_FORMATS, &count);
    assert_in_range(count, 11, ARRAY_SIZE(formats));
    glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, formats);
    for (int i = 0; i < count; i++)
        listed += formats[i] == ETC1_RGB8;
    assert_int_equal(listed, 1);

    glTexImage2D(GL_TEXTURE_2D, 0, ETC1_RGB8, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, block);
    assert_gl_error(GL_INVALID_VALUE);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, ETC1_RGB8, 0, 0, 4, 4, 0);
    assert_gl_error(GL_INVALID_ENUM);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, ETC1_RGB8, 4, 4, 0, sizeof(block), block);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    glOrthofOES(0, 1, 0, 1, -1, 1);
    draw_unit_square();
    assert_rect(0, 0, 64, 64, 0xfd0000ff);
}

static void keeps_its_additions_from_desktop_gl(UNUSED void **state)
{
    glEnableClientState(POINT_SIZE_ARRAY);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexPointer(2, GL_BYTE, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES1_TEST(draws_in_fixed_point),
        GLES1_TEST(scales_numbers_but_not_enumerants),
        GLES1_TEST(takes_point_sizes_from_an_array),
        GLES1_TEST(looks_texels_up_in_a_palette),
        GLES1_TEST(keeps_the_pixel_store_from_a_palette),
        GLES1_TEST(decodes_etc1),
        GL_TEST(keeps_its_additions_from_desktop_gl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
