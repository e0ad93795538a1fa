/* BPTC and ASTC, and the pixel store for compressed blocks. */
#include <math.h>

#include "texture/support.h"

enum { BLOCK_BYTES = 16 };

struct test_block {
    uint8_t bytes[BLOCK_BYTES];
    unsigned used;
};

static void append(struct test_block *block, unsigned bits, unsigned value)
{
    for (unsigned i = 0; i < bits; i++, block->used++)
        block->bytes[block->used / 8] |= (value >> i & 1) << block->used % 8;
}

static void decode(GLenum format, int width, int height, const struct test_block *block, uint32_t *texels)
{
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, BLOCK_BYTES, block->bytes);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

/* Mode 1 with partition 13, whose upper half is the second subset. */
static void decodes_bptc_subsets(UNUSED void **state)
{
    static const uint8_t ends[3][4] = {{63, 0, 0, 0}, {0, 0, 63, 0}, {0, 63, 0, 32}};
    struct test_block block = {0};
    uint32_t texels[16];

    append(&block, 2, 2);
    append(&block, 6, 13);
    for (int i = 0; i < 12; i++)
        append(&block, 6, ends[i / 4][i % 4]);
    append(&block, 2, 1);
    for (int i = 0; i < 16; i++)
        append(&block, i % 15 ? 3 : 2, i == 1 || i == 9 ? 7 : i == 2 ? 2 : 0);
    decode(GL_COMPRESSED_RGBA_BPTC_UNORM, 4, 4, &block, texels);
    assert_color(texels[0], 0xff0202ff, 0);
    assert_color(texels[1], 0x0202ffff, 0);
    assert_color(texels[2], 0xb80249ff, 0);
    assert_color(texels[8], 0x00fd00ff, 0);
    assert_color(texels[9], 0x000081ff, 0);
}

static void bptc_keeps_a_gradient(UNUSED void **state)
{
    static const GLenum formats[] = {GL_COMPRESSED_RGBA_BPTC_UNORM, GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,
                                     GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT};
    float texels[2 * 5 * 6][3], kept[ARRAY_SIZE(texels)][3];

    for (size_t f = 0; f < ARRAY_SIZE(formats); f++) {
        for (size_t i = 0; i < ARRAY_SIZE(texels); i++) {
            texels[i][0] = 0.9f - (float)i / 200;
            texels[i][1] = (f == 2 ? -1.f : 1.f) * (0.55f + (float)i / 400);
            texels[i][2] = 0;
        }
        glTexImage3D(GL_TEXTURE_3D, 0, formats[f], 6, 5, 2, 0, GL_RGB, GL_FLOAT, texels);
        glGetTexImage(GL_TEXTURE_3D, 0, GL_RGB, GL_FLOAT, kept);
        for (size_t i = 0; i < 3 * ARRAY_SIZE(texels); i++)
            assert_true(fabsf(kept[i / 3][i % 3] - texels[i / 3][i % 3]) < 0.03f);
    }
}

/* A grid of 4x3 weights of two bits, between two colours that are given directly. */
static void decodes_astc_weights(UNUSED void **state)
{
    static const uint8_t ends[] = {0, 255, 10, 10, 200, 100};
    struct test_block block = {0};
    uint32_t texels[10 * 5];

    append(&block, 11, 0x22);
    append(&block, 2, 0);
    append(&block, 4, 8);
    for (size_t i = 0; i < sizeof(ends); i++)
        append(&block, 8, ends[i]);
    /* Each row of weights is 0, 1, 2, 3, from the top bit down. */
    memset(block.bytes + 13, 0x27, 3);
    decode(GL_COMPRESSED_RGBA_ASTC_10x5_KHR, 10, 5, &block, texels);
    assert_color(texels[0], 0x000ac8ff, 0);
    assert_color(texels[23], 0x540aa7ff, 0);
    assert_color(texels[49], 0xff0a64ff, 0);

    block.bytes[1] |= 0x60; /* an endpoint mode of high range */
    decode(GL_COMPRESSED_RGBA_ASTC_10x5_KHR, 10, 5, &block, texels);
    assert_color(texels[7], 0xff00ffff, 0);
}

static struct test_block plain_astc(uint32_t color)
{
    struct test_block block = {0};
    append(&block, 32, 0xfffffdfc);
    append(&block, 32, 0xffffffff);
    for (int shift = 24; shift >= 0; shift -= 8)
        append(&block, 16, (color >> shift & 0xff) * 0x101);
    return block;
}

static void the_pixel_store_counts_blocks(UNUSED void **state)
{
    uint8_t blocks[3][3][BLOCK_BYTES], read[2][2][BLOCK_BYTES];
    uint32_t texels[6][7];

    for (int i = 0; i < 9; i++)
        memcpy(blocks[i / 3][i % 3], plain_astc(0x102030f0 + i).bytes, BLOCK_BYTES);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, 6);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, 5);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, BLOCK_BYTES);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 13);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 6);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 5);
    glNewList(1, GL_COMPILE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_ASTC_6x5_KHR, 7, 6, 0, sizeof(read), blocks);
    glEndList();
    glCallList(1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_color(texels[4][5], 0x102030f4, 0);
    assert_color(texels[5][6], 0x102030f8, 0);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, read);
    assert_memory_equal(read[1], blocks[2][1], sizeof(read[1]));

    glPixelStorei(GL_UNPACK_SKIP_ROWS, 4);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 6, 5, GL_COMPRESSED_RGBA_ASTC_6x5_KHR, BLOCK_BYTES,
                              blocks);
    assert_gl_error(GL_INVALID_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(decodes_bptc_subsets),
        GL_TEST(bptc_keeps_a_gradient),
        GL_TEST(decodes_astc_weights),
        GL_TEST(the_pixel_store_counts_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
