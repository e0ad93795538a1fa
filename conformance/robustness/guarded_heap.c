/*
 * Generated code also reads and writes the driver's own memory: textures, buffers, tiles, uniforms and
 * scratch. Here each block of that lies against a page that cannot be touched, once at its start and once at
 * its end.
 */
#include "robustness/frail.h"
#include "robustness/trial.h"

#include <string.h>

enum { WHITE_BYTES = 67 * 67 * 6 * 4 };

/* With 16, the last texel ends a cache line, and so has nothing but the padding behind it. */
static const int odd_sizes[] = {1, 2, 3, 5, 16, 31, 67};
static GLubyte white[WHITE_BYTES];

static void scenes_are_the_same(void **state)
{
    for (int i = 0; i < SCENE_COUNT; i++) {
        frail_guard_heap(GUARD_NONE);
        struct digest expected = expected_digest(&scenes[i]);
        frail_guard_heap(*(enum guard *)*state);
        assert_true(same_digest(scene_digest(&scenes[i]), expected));
    }
}

static void define_texture(GLenum target, GLenum format, int size, GLenum filter)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_GENERATE_MIPMAP, filter == GL_LINEAR_MIPMAP_LINEAR);
    if (target == GL_TEXTURE_3D) {
        glTexImage3D(target, 0, format, size, 3, 5, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    } else if (target == GL_TEXTURE_2D) {
        glTexImage2D(target, 0, format, size, size % 4 + 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
    } else {
        for (int face = 0; face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, size, size, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, white);
    }
}

/* Each strip of the window takes coordinates of another scale, up to those that no integer holds. */
static void sample_far_and_wide(void)
{
    static const float scales[] = {1, 0.01f, 3, 1e4f, 3e9f, 1e38f};
    const size_t strips = ARRAY_SIZE(scales);
    glBegin(GL_QUADS);
    for (size_t i = 0; i < strips; i++) {
        for (int corner = 0; corner < 4; corner++) {
            float x = corner % 3 ? 1 : -1, y = corner < 2 ? -1 : 1;
            glTexCoord3f(x * scales[i], y * scales[i], (x - y / 2) * scales[i]);
            glVertex2f(x, ((float)i + (corner >= 2)) * 2 / (float)strips - 1);
        }
    }
    glEnd();
}

static void textures_of_odd_sizes(void **state)
{
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
    static const GLenum formats[] = {GL_RGBA8, GL_R16F, GL_RGBA16, GL_RGBA32F};
    static const GLenum filters[] = {GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_LINEAR};
    static const GLenum wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE, GL_CLAMP,
                                   GL_CLAMP_TO_BORDER};
    frail_guard_heap(*(enum guard *)*state);
    struct test_context *context = test_context_open((struct test_options){.width = 67, .height = 31});
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);

    /* 180 turns meet every target, filter, format and wrap together, and 1,260 every size too. */
    for (size_t turn = 0; turn < (full_trial ? 1260 : 180); turn++) {
        GLenum target = targets[turn % 3], filter = filters[turn / 3 % 3];
        GLuint texture;
        glGenTextures(1, &texture);
        glBindTexture(target, texture);
        define_texture(target, formats[turn % 4], odd_sizes[turn % 7], filter);
        glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter == GL_NEAREST ? filter : GL_LINEAR);
        glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){1, 1, 1, 1});
        glTexParameteri(target, GL_TEXTURE_WRAP_S, wraps[turn % 5]);
        glTexParameteri(target, GL_TEXTURE_WRAP_T, wraps[turn % 5]);
        glTexParameteri(target, GL_TEXTURE_WRAP_R, wraps[turn % 5]);

        glEnable(target);
        glClear(GL_COLOR_BUFFER_BIT);
        sample_far_and_wide();
        assert_rect_near(0, 0, 67, 15, formats[turn % 4] == GL_R16F ? 0xff0000ff : 0xffffffff, 1);
        glDisable(target);
        glDeleteTextures(1, &texture);
    }
    assert_no_gl_error();
    test_context_close(context);
}

static void framebuffers_of_odd_sizes(void **state)
{
    frail_guard_heap(*(enum guard *)*state);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(odd_sizes); i++) {
        int width = odd_sizes[i / 2], height = odd_sizes[(i + 3) % ARRAY_SIZE(odd_sizes)];
        struct test_context *context =
            test_context_open((struct test_options){.width = width, .height = height, .samples = i % 2 * 4});
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        glEnable(GL_DEPTH_TEST);
        glEnable(GL_STENCIL_TEST);
        glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
        glRecti(-2, -2, 2, 2);
        assert_rect(0, 0, width, height, 0xffffffff);
        assert_int_equal(read_stencil(width - 1, height - 1), 1);
        test_context_close(context);
    }
}

/* An element past the end of a buffer reads as zeros, which is the middle of the window. */
static void draws_past_the_end_of_a_buffer(void **state)
{
    static const GLuint indices[] = {0, 1, 66, 67, 1000, 1 << 20, 1u << 31, UINT32_MAX};
    frail_guard_heap(*(enum guard *)*state);
    struct test_context *context = test_context_open((struct test_options){0});
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glEnableVertexAttribArray(0);
    for (size_t i = 0; i < ARRAY_SIZE(odd_sizes); i++) {
        glBufferData(GL_ARRAY_BUFFER, odd_sizes[i] * 3, NULL, GL_STATIC_DRAW);
        glVertexAttribPointer(0, 3, GL_BYTE, GL_FALSE, 0, NULL);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawElements(GL_POINTS, ARRAY_SIZE(indices), GL_UNSIGNED_INT, indices);
        glDrawArrays(GL_POINTS, 0, 9000);
        assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff), 1);
    }
    test_context_close(context);
}

int main(int argc, char **argv)
{
    read_trial_flags(argc, argv);
    memset(white, 0xff, sizeof(white));
    enum guard side = GUARD_START;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(scenes_are_the_same, &side),
        cmocka_unit_test_prestate(textures_of_odd_sizes, &side),
        cmocka_unit_test_prestate(framebuffers_of_odd_sizes, &side),
        cmocka_unit_test_prestate(draws_past_the_end_of_a_buffer, &side),
    };
    int failures = cmocka_run_group_tests_name("at the start", tests, NULL, NULL);
    side = GUARD_END;
    return failures + cmocka_run_group_tests_name("at the end", tests, NULL, NULL);
}
