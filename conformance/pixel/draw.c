/* glDrawPixels, glCopyPixels, glBitmap and glAccum. */
#include "common.h"

static void zooms_and_mirrors(UNUSED void **state)
{
    clear_to(0, 0, 0, 0);
    glPixelZoom(-3, 2);
    draw_four_colors(10, 20);
    assert_rect(7, 20, 3, 2, RED);
    assert_rect(4, 20, 3, 2, GREEN);
    assert_rect(7, 22, 3, 2, BLUE);
    assert_rect(4, 22, 3, 2, WHITE);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0), TEST_SIZE * TEST_SIZE - 24);
}

/* The driver reuses the memory of a large image, but only once it has been drawn. */
static void large_images_of_one_size_stay_apart(UNUSED void **state)
{
    enum { SIZE = 160, IMAGES = 12 };
    static uint8_t image[SIZE * SIZE * 4];
    struct test_context *context =
        test_context_open((struct test_options){.width = IMAGES + SIZE, .height = SIZE});
    for (unsigned frame = 0; frame < 3; frame++) {
        for (unsigned i = 0; i < IMAGES; i++) {
            memset(image, 1 + frame * IMAGES + i, sizeof(image));
            glWindowPos2i(i, 0);
            glDrawPixels(SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, image);
        }
        for (unsigned i = 0; i < IMAGES; i++)
            assert_rect(i, 0, 1, SIZE, (1 + frame * IMAGES + i) * 0x01010101);
    }
    test_context_close(context);
}

static void survives_any_zoom(UNUSED void **state)
{
    const float zooms[] = {0, 1e-38f, __builtin_nanf(""), -__builtin_inff()};

    clear_to(0, 0, 0, 0);
    for (size_t i = 0; i < ARRAY_SIZE(zooms); i++) {
        glPixelZoom(zooms[i], zooms[i]);
        draw_four_colors(0, 0);
        glCopyPixels(INT_MIN, 0, INT_MAX, INT_MAX, GL_COLOR);
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0);
    glPixelZoom(1e30f, 1e30f);
    draw_four_colors(0, 0);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, RED);
}

static void wide_images_have_no_seams(UNUSED void **state)
{
    enum { WIDTH = 6400 };
    static GLubyte ramp[WIDTH];

    for (int i = 0; i < WIDTH; i++)
        ramp[i] = i / 100;
    glWindowPos2i(0, 0);
    glPixelZoom(0.01f, 1);
    glDrawPixels(WIDTH, 1, GL_RED, GL_UNSIGNED_BYTE, ramp);
    for (unsigned x = 0; x < TEST_SIZE; x++)
        assert_pixel(x, 0, x << 24 | 0xff);
}

static void fragment_operations_apply(UNUSED void **state)
{
    clear_to(0, 0, 1, 0);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    draw_four_colors(0, 0);
    assert_pixel(0, 0, RED | BLUE);
    assert_pixel(1, 0, 0x0000ff00);
}

static void indices_become_colors(UNUSED void **state)
{
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 2, (float[]){0, 1});
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, (float[]){1, 0});
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, (float[]){1});
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, (GLubyte[]){0x80});
    assert_pixel(0, 0, RED);
    assert_pixel(1, 0, GREEN);
}

static void depth_stencil_needs_no_tests(UNUSED void **state)
{
    clear_to(0, 1, 0, 1);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glStencilMask(0x0f);
    glWindowPos2i(0, 0);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (GLuint[]){0x0000007b});
    assert_true(read_depth(0, 0) == 0);
    assert_int_equal(read_stencil(0, 0), 0x0b);
    assert_pixel(0, 0, GREEN);

    glDepthMask(GL_FALSE);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (GLuint[]){0xffffff00});
    assert_true(read_depth(0, 0) == 0);
}

static void copies_onto_itself(UNUSED void **state)
{
    draw_four_colors(0, 0);
    glWindowPos2i(1, 1);
    glCopyPixels(0, 0, 2, 2, GL_COLOR);
    assert_pixel(1, 1, RED);
    assert_pixel(2, 2, WHITE);
}

static void bitmaps_follow_the_pixel_store(UNUSED void **state)
{
    clear_to(0, 0, 0, 0);
    glPixelStorei(GL_UNPACK_LSB_FIRST, 1);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 6);
    glWindowPos2i(5, 5);
    glBitmap(4, 1, 1, 2, 0, 0, (GLubyte[]){0x7f, 0xfe});
    assert_pixel(4, 3, WHITE);
    assert_pixel(7, 3, WHITE);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), 2);
}

static void many_bitmaps_keep_their_bits(UNUSED void **state)
{
    clear_to(0, 0, 0, 0);
    for (int y = 0; y < TEST_SIZE; y++) {
        glWindowPos2i(0, y);
        for (int x = 0; x < TEST_SIZE; x++)
            glBitmap(1, 1, 0, 0, 1, 0, (GLubyte[]){(x + y) % 3 ? 0x7f : 0x80});
    }
    for (int i = 0; i < TEST_SIZE * TEST_SIZE; i += 7)
        assert_pixel(i % TEST_SIZE, i / TEST_SIZE, (i % TEST_SIZE + i / TEST_SIZE) % 3 ? 0 : WHITE);
}

static void lists_keep_the_image_as_it_was_unpacked(UNUSED void **state)
{
    GLuint buffer, pixels[] = {RED, GREEN};

    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, 1);
    glNewList(1, GL_COMPILE);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV, pixels);
    glEndList();

    memset(pixels, 0, sizeof(pixels));
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glWindowPos2i(0, 0);
    glCallList(1);
    assert_pixel(0, 0, GREEN);
}

static void accumulates(UNUSED void **state)
{
    glClearAccum(0, 0, 0.1f, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    clear_to(1, 0, 0, 1);
    glAccum(GL_ACCUM, 0.2f);
    clear_to(0, 1, 0, 1);
    glAccum(GL_ACCUM, 0.3f);
    glAccum(GL_MULT, 0.5f);
    glColorMask(1, 0, 1, 1);
    glAccum(GL_RETURN, 4);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x66ff33ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(zooms_and_mirrors),
        cmocka_unit_test(large_images_of_one_size_stay_apart),
        GL_TEST(survives_any_zoom),
        GL_TEST(wide_images_have_no_seams),
        GL_TEST(fragment_operations_apply),
        GL_TEST(indices_become_colors),
        GL_TEST(depth_stencil_needs_no_tests),
        GL_TEST(copies_onto_itself),
        GL_TEST(bitmaps_follow_the_pixel_store),
        GL_TEST(many_bitmaps_keep_their_bits),
        GL_TEST(lists_keep_the_image_as_it_was_unpacked),
        GL_TEST(accumulates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
