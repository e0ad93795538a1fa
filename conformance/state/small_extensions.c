/* Features that add one call or one enum. */
#include "vertex/scene.h"

static float depth_with_offset(float units, float limit)
{
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffsetClamp(0, units, limit);
    glRectf(-1, -1, 1, 1);
    return read_depth(1, 1);
}

static void a_polygon_offset_is_limited_in_one_direction(UNUSED void **state)
{
    assert_float_equal(depth_with_offset(1e12f, 0.25f), 0.75f, 1e-6);
    assert_float_equal(depth_with_offset(-1e12f, -0.125f), 0.375f, 1e-6);
    assert_float_equal(depth_with_offset(-1e12f, 0.25f), 0, 1e-6);
    glPolygonOffset(0, 0);
    GLfloat limit = 1;
    glGetFloatv(GL_POLYGON_OFFSET_CLAMP, &limit);
    assert_float_equal(limit, 0, 0);
}

static void a_texture_is_mirrored_once(UNUSED void **state)
{
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 2, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (GLuint[]){RED, GREEN});
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE);
    glEnable(GL_TEXTURE_1D);
    const float coordinates[] = {-1.9f, -0.75f, -0.1f, 0.25f, 1.9f};
    for (int i = 0; i < 10; i++) {
        glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, i < 5 ? GL_NEAREST : GL_LINEAR);
        glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, i < 5 ? GL_NEAREST : GL_LINEAR);
        glTexCoord1f(coordinates[i % 5]);
        glRectf(-1, -1, 1, 1);
        assert_pixel(1, 1, i % 5 == 2 || i % 5 == 3 ? RED : GREEN);
    }
}

static void invalidations_check_their_ranges(UNUSED void **state)
{
    const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, NULL, 256);
    assert_int_equal((uintptr_t)glMapBufferRange(GL_ARRAY_BUFFER, 70, 30, GL_MAP_WRITE_BIT) %
                         get_integer(GL_MIN_MAP_BUFFER_ALIGNMENT),
                     6);
    glInvalidateBufferSubData(buffer, 100, 156);
    assert_no_gl_error();
    glInvalidateBufferSubData(buffer, 100, 157);
    assert_gl_error(GL_INVALID_VALUE);
    glInvalidateBufferData(buffer);
    assert_gl_error(GL_INVALID_OPERATION);

    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_FLOAT, NULL);
    glInvalidateTexSubImage(1, 0, 1, 1, 0, 3, 3, 1);
    assert_no_gl_error();
    glInvalidateTexSubImage(1, 0, 1, 1, 0, 4, 3, 1);
    assert_gl_error(GL_INVALID_VALUE);
    glInvalidateTexImage(2, 0);
    assert_gl_error(GL_INVALID_VALUE);
}

static void a_draw_after_a_barrier_samples_the_one_before(UNUSED void **state)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, TEST_SIZE, TEST_SIZE);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    build_program(
        NULL,
        "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_FragCoord.xy / 64.0) + 0.2; }");
    for (int i = 0; i < 3; i++) {
        glTextureBarrier();
        glRectf(-1, -1, 1, 1);
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x99999999);
}

static void multisample_storage_is_immutable(UNUSED void **state)
{
    GLint immutable = 0;
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 2, 2, GL_TRUE);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, 1);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA, 2, 2, GL_TRUE);
    assert_gl_error(GL_INVALID_ENUM);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 2, 2, GL_TRUE);
    glGetTexParameteriv(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_IMMUTABLE_FORMAT, &immutable);
    assert_true(immutable);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 2, 2, GL_TRUE);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void the_desktop_has_the_language_and_the_blocks_of_es_3(UNUSED void **state)
{
    /* The base colour is (0x88, 0x44, 0x22), and each texel adds 2. */
    const GLubyte block[8] = {0x88, 0x44, 0x22};
    GLuint texels[16];
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 4, 4, 0, sizeof(block), block);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    build_program("#version 300 es\nin vec4 position; void main() { gl_Position = position; }",
                  "#version 300 es\nuniform sampler2D t; out lowp vec4 color; void main() { color = "
                  "texture(t, vec2(0)); }");
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, 0x8a4624ff);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_int_equal(texels[15], 0x8a4624ff);
}

static void es_keeps_sixteen_bits(UNUSED void **state)
{
    GLushort pixel[4];
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RG16, 1, 1, 0, GL_RG, GL_UNSIGNED_SHORT, (GLushort[]){1, 0xfffe});
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_SHORT, pixel);
    assert_memory_equal(pixel, ((GLushort[]){1, 0xfffe, 0, 0xffff}), sizeof(pixel));
}

static void es_masks_single_draw_buffers(UNUSED void **state)
{
    GLint mask[4];
    glColorMaski(1, GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glColorMaski(0, GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_pixel(0, 0, GREEN);
    glGetIntegeri_v(GL_COLOR_WRITEMASK, 1, mask);
    assert_memory_equal(mask, (GLint[4]){0}, sizeof(mask));
}

static void a_list_holds_the_clear_of_one_buffer(UNUSED void **state)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glNewList(1, GL_COMPILE);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 1, 0, 1});
    glClearBufferfv(GL_DEPTH, 0, &(GLfloat){0});
    glEndList();
    assert_pixel(0, 0, CLEAR);
    glCallList(1);
    assert_pixel(0, 0, GREEN);
    assert_float_equal(read_depth(0, 0), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(a_polygon_offset_is_limited_in_one_direction),
        GL_TEST(a_texture_is_mirrored_once),
        GL_TEST(invalidations_check_their_ranges),
        GL_TEST(a_draw_after_a_barrier_samples_the_one_before),
        GL_TEST(multisample_storage_is_immutable),
        GL33_TEST(a_list_holds_the_clear_of_one_buffer),
        GL33_TEST(the_desktop_has_the_language_and_the_blocks_of_es_3),
        GLES3_TEST(es_keeps_sixteen_bits),
        GLES3_TEST(es_masks_single_draw_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
