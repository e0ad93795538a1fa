/* glReadPixels: layouts, the pixel store, transfer operations and bad input. */
#include "common.h"

static void packs_each_layout(UNUSED void **state)
{
    static const struct {
        GLenum format, type;
        uint64_t bytes;
    } cases[] = {
        {GL_RGBA, GL_UNSIGNED_BYTE, 0x990033ff},
        {GL_BGRA, GL_UNSIGNED_BYTE, 0x99ff3300},
        {GL_ABGR_EXT, GL_UNSIGNED_BYTE, 0xff330099},
        {GL_BGR, GL_UNSIGNED_BYTE, 0xff3300},
        {GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, 0x99ff},
        {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 0xff330099},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 31 << 11 | 13 << 5},
        {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, 0x9f30},
        {GL_RGBA, GL_UNSIGNED_SHORT, 0x999900003333ffff},
        {GL_RG, GL_BYTE, 25 << 8 | 127},
        {GL_RED, GL_HALF_FLOAT, 0x3c00},
        {GL_RED, GL_UNSIGNED_INT, 0xffffffff},
        {GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV, 15 << 6 | (12 << 6 | 38) << 11},
        {GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, 16u << 27 | 51 << 9 | 256},
    };

    clear_to(1, 0.2f, 0, 0.6f);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        uint64_t bytes = 0;
        glReadPixels(0, 0, 1, 1, cases[i].format, cases[i].type, &bytes);
        assert_int_equal(bytes, cases[i].bytes);
    }
}

static void follows_the_pixel_store(UNUSED void **state)
{
    GLuint memory[3][4] = {{0}};

    draw_four_colors(0, 0);
    glPixelStorei(GL_PACK_ROW_LENGTH, 3);
    glPixelStorei(GL_PACK_ALIGNMENT, 8);
    glPixelStorei(GL_PACK_SKIP_ROWS, 1);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_PACK_SWAP_BYTES, 1);
    glPixelStorei(GL_PACK_INVERT_MESA, 1);
    glReadPixels(0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV, memory);
    const GLuint expected[3][4] = {{0}, {0, BLUE, WHITE, 0}, {0, RED, GREEN, 0}};
    assert_memory_equal(memory, expected, sizeof(memory));
}

static void leaves_pixels_outside_alone(UNUSED void **state)
{
    GLuint memory[4] = {1, 2, 3, 4};

    clear_to(1, 0, 0, 1);
    glReadPixels(-1, TEST_SIZE - 1, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, memory);
    glReadPixels(INT_MAX, INT_MIN, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, memory);
    assert_memory_equal(memory, ((GLuint[]){1, RED, 3, 4}), sizeof(memory));
}

static void depth_keeps_32_bits(UNUSED void **state)
{
    enum { COUNT = 19 };
    GLuint written[COUNT], read[COUNT];

    glClear(GL_DEPTH_BUFFER_BIT);
    glReadPixels(0, 0, COUNT, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, read);
    assert_true(read[0] == UINT32_MAX && read[COUNT - 1] == UINT32_MAX && read_depth(0, 0) == 1.0f);

    for (unsigned i = 0; i < COUNT; i++)
        written[i] = 0xc0000000 + i;
    glEnable(GL_DEPTH_TEST);
    glWindowPos2i(0, 0);
    glDrawPixels(COUNT, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, written);
    glReadPixels(0, 0, COUNT, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, read);
    assert_memory_equal(read, written, sizeof(read));
}

static void packs_depth_with_stencil(UNUSED void **state)
{
    GLuint word;

    glClearDepth(0.25);
    glClearStencil(0x15a);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glReadPixels(3, 3, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &word);
    assert_int_equal(word, 0x4000005a);

    glPixelTransferi(GL_INDEX_SHIFT, -1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glPixelTransferf(GL_DEPTH_SCALE, 2);
    assert_int_equal(read_stencil(0, 0), 0x2e);
    assert_true(read_depth(0, 0) == 0.5f);
}

static void applies_scale_bias_and_maps(UNUSED void **state)
{
    clear_to(1, 0, 0, 1);
    glPixelTransferf(GL_RED_SCALE, 0.2f);
    glPixelTransferf(GL_BLUE_BIAS, 2);
    assert_pixel(0, 0, 0x3300ffff);

    glPixelTransferi(GL_MAP_COLOR, 1);
    glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, (GLushort[]){0xffff, 0});
    assert_pixel(0, 0, 0x00ff0000);
}

static void stays_inside_a_buffer_object(UNUSED void **state)
{
    GLuint buffer, words[4];

    clear_to(0, 1, 0, 1);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof(four_colors), four_colors, GL_STREAM_READ);
    glReadPixels(0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (void *)4);
    assert_gl_error(GL_INVALID_OPERATION);
    glReadPixels(0, 0, INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (void *)12);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof(words), words);
    assert_memory_equal(words, ((GLuint[]){RED, GREEN, BLUE, GREEN}), sizeof(words));
}

static void check_read_error(GLenum format, GLenum type, GLenum error)
{
    float memory[4];
    glReadPixels(0, 0, 1, 1, format, type, memory);
    assert_gl_error(error);
}

static void rejects_bad_pairs(UNUSED void **state)
{
    check_read_error(GL_INTENSITY, GL_FLOAT, GL_INVALID_ENUM);
    check_read_error(GL_RGBA, GL_BITMAP, GL_INVALID_ENUM);
    check_read_error(GL_DEPTH_STENCIL, GL_UNSIGNED_INT, GL_INVALID_ENUM);
    check_read_error(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION);
    check_read_error(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT_24_8, GL_INVALID_OPERATION);
    check_read_error(GL_COLOR_INDEX, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION);
}

static void es_reads_few_pairs(UNUSED void **state)
{
    check_read_error(GL_RGBA, GL_UNSIGNED_BYTE, GL_NO_ERROR);
    check_read_error(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT),
                     get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_NO_ERROR);
    check_read_error(GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, GL_NO_ERROR);
    check_read_error(GL_RGB, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION);
    glPixelStorei(GL_PACK_SWAP_BYTES, 1);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(packs_each_layout),
        GL_TEST(follows_the_pixel_store),
        GL_TEST(leaves_pixels_outside_alone),
        GL_TEST(depth_keeps_32_bits),
        GL_TEST(packs_depth_with_stencil),
        GL_TEST(applies_scale_bias_and_maps),
        GL_TEST(stays_inside_a_buffer_object),
        GL_TEST(rejects_bad_pairs),
        GLES2_TEST(es_reads_few_pairs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
