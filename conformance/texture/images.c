/* Defining, replacing and reading images. */
#include <limits.h>
#include <stdlib.h>

#include "texture/support.h"

static uint32_t first_texel(GLenum target, int level)
{
    static uint32_t texels[TEST_SIZE * TEST_SIZE];
    glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    return texels[0];
}

static void levels_may_come_in_any_order(UNUSED void **state)
{
    static const int orders[][3] = {{0, 1, 2}, {2, 1, 0}, {1, 0, 2}, {0, 2, 1}};
    const uint32_t colors[] = {RED, GREEN, BLUE};
    for (unsigned i = 0; i < 2 * ARRAY_SIZE(orders); i++) {
        use_texture(GL_TEXTURE_2D, i % 2 ? GL_NEAREST : GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
        for (int step = 0; step < 3; step++) {
            int level = orders[i / 2][step];
            upload_solid(GL_TEXTURE_2D, level, 4 >> level, 1, colors[level]);
        }
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        for (int level = 0; level < 3; level++) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, level);
            assert_color(sample(0, 0, 0), colors[level], 0);
        }
    }
}

static void an_incomplete_texture_is_disabled(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, RED);
    assert_color(sample(0, 0, 0), WHITE, 0);
    upload_solid(GL_TEXTURE_2D, 1, 2, 1, RED);
    assert_color(sample(0, 0, 0), WHITE, 0);
    upload_solid(GL_TEXTURE_2D, 1, 1, 1, RED);
    assert_color(sample(0, 0, 0), RED, 0);
    upload(GL_TEXTURE_2D, 0, 0, 0, NULL);
    assert_color(sample(0, 0, 0), WHITE, 0);
}

static void queued_draws_keep_the_old_texels(UNUSED void **state)
{
    GLuint texture = use_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, RED);
    upload_solid(GL_TEXTURE_2D, 1, 1, 1, BLACK);
    glRectf(-1, -1, 1, 1);
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, GREEN);
    glRectf(0, -1, 1, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &BLUE);
    glRectf(0, 0, 1, 1);
    assert_color(first_texel(GL_TEXTURE_2D, 1), BLACK, 0);
    glDeleteTextures(1, &texture);
    assert_pixel(8, 8, RED);
    assert_pixel(40, 8, GREEN);
    assert_pixel(40, 40, BLUE);
}

static void an_attachment_follows_its_image(UNUSED void **state)
{
    GLuint texture = use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST), framebuffer;
    upload_solid(GL_TEXTURE_2D, 0, 4, 4, RED);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glGenerateMipmap(GL_TEXTURE_2D);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_color(first_texel(GL_TEXTURE_2D, 2), GREEN, 0);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 3, 3, 0);
    assert_color(first_texel(GL_TEXTURE_2D, 0), BLUE, 0);
}

static void mipmaps_average_squares(UNUSED void **state)
{
    enum { WIDTH = 14 };
    uint8_t texels[2][WIDTH][4], halved[WIDTH / 2][4];
    for (unsigned i = 0; i < sizeof(texels); i++)
        ((uint8_t *)texels)[i] = (uint8_t)(i * i * 37);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, WIDTH, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE, halved);
    for (int x = 0; x < WIDTH; x += 2)
        for (int c = 0; c < 4; c++)
            assert_int_equal(
                halved[x / 2][c],
                (texels[0][x][c] + texels[0][x + 1][c] + texels[1][x][c] + texels[1][x + 1][c] + 2) / 4);
    assert_int_equal(level_parameter(GL_TEXTURE_2D, 3, GL_TEXTURE_WIDTH), 1);

    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 (uint32_t[]){BLACK, WHITE});
    assert_color(first_texel(GL_TEXTURE_2D, 1), 0xbcbcbcff, 1);
}

static void decodes_s3tc_and_keeps_its_blocks(UNUSED void **state)
{
    /* Blue before red selects three colours and a hole. */
    const uint8_t block[8] = {0x1f, 0x00, 0x00, 0xf8, 0xe4, 0, 0, 0};
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 4, 1, 0, sizeof(block), block);
    uint32_t texels[4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_memory_equal(texels, ((uint32_t[]){BLUE, RED, 0x7f007fff, 0}), sizeof(texels));
    uint8_t kept[8];
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, kept);
    assert_memory_equal(kept, block, sizeof(block));

    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 4, 1, 0, sizeof(block), block);
    assert_gl_error(GL_INVALID_VALUE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void encodes_gradients_closely(UNUSED void **state)
{
    enum { SIZE = 18 };
    uint32_t texels[SIZE * SIZE], decoded[SIZE * SIZE];
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        uint32_t ramp = (i % SIZE + i / SIZE) * 7;
        texels[i] = ramp << 24 | (255 - ramp) << 16 | 0x4000 | (255 - ramp / 2);
    }
    for (GLenum format = GL_COMPRESSED_RGBA_S3TC_DXT3_EXT; format <= GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;
         format++) {
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                     texels);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, decoded);
        for (int i = 0; i < SIZE * SIZE; i++)
            assert_color(decoded[i], texels[i], 12);
    }
}

static void reads_parts_of_faces(UNUSED void **state)
{
    GLuint texture = use_texture(GL_TEXTURE_CUBE_MAP, GL_NEAREST, GL_NEAREST);
    for (uint32_t face = 0; face < 6; face++)
        upload(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, 2, (uint32_t[]){0, 0, face, 0});
    uint32_t texels[2] = {0};
    glGetTextureSubImage(texture, 0, 0, 1, 4, 1, 1, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 7, texels);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetTextureSubImage(texture, 0, 0, 1, 5, 1, 1, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 8, texels);
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(texels[0], 0);
    glGetTextureSubImage(texture, 0, 0, 1, 4, 1, 1, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 8, texels);
    assert_memory_equal(texels, ((uint32_t[]){4, 5}), sizeof(texels));
}

static void reads_blocks_of_layers(UNUSED void **state)
{
    const uint64_t blocks[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    uint64_t column[2];
    glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
    glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 7, 5, 2, 0,
                           sizeof(blocks), blocks);
    glGetCompressedTextureSubImage(1, 0, 4, 0, 1, 3, 5, 1, sizeof(column), column);
    assert_memory_equal(column, ((uint64_t[]){5, 7}), sizeof(column));
}

static void proxies_answer_without_errors(UNUSED void **state)
{
    GLint max;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &max);
    upload(GL_PROXY_TEXTURE_2D, 0, max, max, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), max);
    upload(GL_PROXY_TEXTURE_2D, 0, max + 1, 1, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
}

static void bad_calls_change_nothing(UNUSED void **state)
{
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, RED);
    upload(GL_TEXTURE_2D, 0, INT_MAX, INT_MAX, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    upload(GL_TEXTURE_2D, -1, 1, 1, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    upload(GL_TEXTURE_3D, 0, 1, 1, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA32F, 2048, 2048, 2048, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_OUT_OF_MEMORY);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexSubImage2D(GL_TEXTURE_2D, 0, INT_MAX, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, &BLUE);
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 2);
    assert_color(first_texel(GL_TEXTURE_2D, 0), RED, 0);
}

static void storage_is_immutable(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 8, 2);
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &BLUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 9);
    assert_color(sample(0, 0, 0), BLUE, 0);
    upload_solid(GL_TEXTURE_2D, 0, 8, 2, RED);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void lists_keep_their_pixels(UNUSED void **state)
{
    glNewList(1, GL_COMPILE);
    upload_solid(GL_TEXTURE_2D, 0, 3, 3, RED);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &GREEN);
    glEndList();
    assert_int_equal(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 100);
    glCallList(1);
    assert_color(first_texel(GL_TEXTURE_2D, 0), GREEN, 0);
}

static void es_converts_no_formats(UNUSED void **state)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA, 3, 3, 0, GL_BGRA, GL_UNSIGNED_BYTE, NULL);
    assert_no_gl_error();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA4, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_INTENSITY, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    assert_gl_error(GL_INVALID_ENUM);
    glBindTexture(GL_TEXTURE_1D, 0);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(levels_may_come_in_any_order),     GL_TEST(an_incomplete_texture_is_disabled),
        GL_TEST(queued_draws_keep_the_old_texels), GL_TEST(an_attachment_follows_its_image),
        GL_TEST(mipmaps_average_squares),          GL_TEST(decodes_s3tc_and_keeps_its_blocks),
        GL_TEST(encodes_gradients_closely),        GL_TEST(reads_parts_of_faces),
        GL_TEST(reads_blocks_of_layers),           GL_TEST(proxies_answer_without_errors),
        GL_TEST(bad_calls_change_nothing),         GL_TEST(storage_is_immutable),
        GL_TEST(lists_keep_their_pixels),          GLES2_TEST(es_converts_no_formats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
