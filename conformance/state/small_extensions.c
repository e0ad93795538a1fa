/* Extensions that add one call or one enum. */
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(a_polygon_offset_is_limited_in_one_direction),
        GL_TEST(a_texture_is_mirrored_once),
        GL_TEST(invalidations_check_their_ranges),
        GL_TEST(a_draw_after_a_barrier_samples_the_one_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
