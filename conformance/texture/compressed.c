/* Compressed images give the same texels whether a kernel decodes their blocks or reads a decoded copy. */
#include <stdlib.h>

#include "texture/support.h"

/* Too large to be decoded before its first draw, and with blocks that reach past both edges. */
enum { WIDTH = 1022, HEIGHT = 514, BLOCKS = (WIDTH + 3) / 4 * ((HEIGHT + 3) / 4), MAX_BLOCK_BYTES = 16 };

static const struct block_format {
    GLenum name;
    int block_bytes;
} formats[] = {
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8},   {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 8},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, 16}, {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16},
    {GL_COMPRESSED_RED_RGTC1, 8},           {GL_COMPRESSED_RG_RGTC2, 16},
    {GL_COMPRESSED_SIGNED_RED_RGTC1, 8},    {GL_COMPRESSED_SIGNED_RG_RGTC2, 16},
};

static uint8_t noise[2 * BLOCKS * MAX_BLOCK_BYTES];
static uint8_t texels[HEIGHT][WIDTH][4];

static void define_from_noise(const struct block_format *format, GLenum filter)
{
    use_texture(GL_TEXTURE_2D, filter, filter);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format->name, WIDTH, HEIGHT, 0, BLOCKS * format->block_bytes,
                           noise);
}

/* The last texels, one to a pixel. */
static void assert_draws_corner(void)
{
    enum { X = WIDTH - TEST_SIZE, Y = HEIGHT - TEST_SIZE };
    uint8_t drawn[TEST_SIZE][TEST_SIZE][4];

    draw_span((float)X / WIDTH, (float)Y / HEIGHT, 1, 1);
    glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, drawn);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    for (int y = 0; y < TEST_SIZE; y++)
        assert_memory_equal(drawn[y], texels[Y + y][X], sizeof(drawn[y]));
}

static void every_draw_sees_the_texels_that_are_read_back(UNUSED void **state)
{
    for (const struct block_format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        define_from_noise(format, GL_NEAREST);
        assert_draws_corner();
        assert_draws_corner();

        /* By now there is a decoded copy, which must follow a change to a part and to the whole. */
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 1008, 504, 14, 8, format->name, 8 * format->block_bytes,
                                  noise + 5);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 980, 480, 0, 0, 8, 8);
        assert_draws_corner();
        glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, HEIGHT, format->name,
                                  BLOCKS * format->block_bytes, noise + 3);
        assert_draws_corner();
    }
}

static void assert_draws_twice_alike(void)
{
    uint32_t *pictures[2];

    for (unsigned i = 0; i < 2; i++) {
        draw_span(-0.07f, -0.1f, 0.1f, 0.13f);
        pictures[i] = read_pixels(0, 0, TEST_SIZE, TEST_SIZE);
    }
    assert_memory_equal(pictures[0], pictures[1], sizeof(uint32_t[TEST_SIZE][TEST_SIZE]));
    assert_true(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, pictures[0][0]) < TEST_SIZE * TEST_SIZE * 7 / 8);
    free(pictures[0]);
    free(pictures[1]);
}

static void layers_and_levels_are_filtered_alike(UNUSED void **state)
{
    build_program(NULL, "#extension GL_EXT_texture_array : require\n"
                        "uniform sampler2DArray t;\n"
                        "void main() { gl_FragColor = texture2DArray(t, vec3(gl_TexCoord[0].xy, 1)); }");
    for (const struct block_format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        GLuint texture;
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
        glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
        glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 2);
        for (int level = 0; level <= 2; level++) {
            const int width = WIDTH >> level, height = HEIGHT >> level;
            glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, level, format->name, width, height, 2, 0,
                                   (width + 3) / 4 * ((height + 3) / 4) * 2 * format->block_bytes,
                                   noise + level);
        }
        assert_draws_twice_alike();
        glDeleteTextures(1, &texture);
    }
}

static void a_part_may_start_inside_a_block(UNUSED void **state)
{
    uint8_t part[3][6][4];
    GLint texture;

    define_from_noise(&formats[0], GL_NEAREST);
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGetTextureSubImage(texture, 0, 7, 2, 0, 6, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof(part), part);
    for (int y = 0; y < 3; y++)
        assert_memory_equal(part[y], texels[2 + y][7], sizeof(part[y]));
}

/* Texel i has the index i % 8. */
static void rgtc_follows_its_formulas(UNUSED void **state)
{
    static const struct {
        GLenum format, type;
        int ends[2], values[8];
    } cases[] = {
        {GL_COMPRESSED_RED_RGTC1, GL_UNSIGNED_BYTE, {210, 70}, {210, 70, 190, 170, 150, 130, 110, 90}},
        {GL_COMPRESSED_RED_RGTC1, GL_UNSIGNED_BYTE, {50, 200}, {50, 200, 80, 110, 140, 170, 0, 255}},
        {GL_COMPRESSED_SIGNED_RED_RGTC1, GL_BYTE, {40, -100}, {40, -100, 20, 0, -20, -40, -60, -80}},
        {GL_COMPRESSED_SIGNED_RED_RGTC1, GL_BYTE, {-128, 23}, {-127, 23, -97, -67, -37, -7, -127, 127}},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const uint8_t block[8] = {cases[i].ends[0], cases[i].ends[1], 0x88, 0xc6, 0xfa, 0x88, 0xc6, 0xfa};
        const float one = cases[i].type == GL_BYTE ? INT8_MAX : UINT8_MAX;
        float decoded[16], encoded[16];

        glCompressedTexImage2D(GL_TEXTURE_2D, 0, cases[i].format, 4, 4, 0, sizeof(block), block);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_FLOAT, decoded);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RED, GL_FLOAT, decoded);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_FLOAT, encoded);
        for (unsigned texel = 0; texel < 16; texel++) {
            assert_float_equal(decoded[texel] * one, cases[i].values[texel % 8], 0.01);
            assert_float_equal(encoded[texel] * one, cases[i].values[texel % 8], one / 7);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(every_draw_sees_the_texels_that_are_read_back),
        GL_TEST(layers_and_levels_are_filtered_alike),
        GL_TEST(rgtc_follows_its_formulas),
        GL_TEST(a_part_may_start_inside_a_block),
    };
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof(noise); i++)
        noise[i] = (seed = seed * 6364136223846793005u + 1) >> 56;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
