/* Rules 11 to 16 of docs/pixels.md. */
#include <math.h>

#include "contract/canvas.h"

static const double hoff_scale = 4294967040.0;
static const uint32_t white = 0xffffffff, green = 0x00ff00ff;

/* A read scales the stored word up to 0xffffffff; this undoes that. */
static uint32_t read_word(int x, int y)
{
    uint32_t value;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &value);
    return (value * (uint64_t)hoff_scale + UINT32_MAX / 2) / UINT32_MAX;
}

static void draw_wall(float half_size, float z)
{
    glBegin(GL_QUADS);
    glVertex3f(-half_size, -half_size, z);
    glVertex3f(half_size, -half_size, z);
    glVertex3f(half_size, half_size, z);
    glVertex3f(-half_size, half_size, z);
    glEnd();
}

static void use_depth_test(GLenum function)
{
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(function);
}

static void rules_11_and_12_depth_is_the_rounded_word(UNUSED void **state)
{
    const double ranges[][2] = {{0, 1}, {1, 0}, {0.25, 0.75}, {0.1, 0.1 + 1e-9}, {0.9, 0.2}, {-3, 7}};
    const float zs[] = {-1, -0.999f, -0.3f, 0, 1e-7f, 0.6f, 0.99999f, 1};
    use_depth_test(GL_ALWAYS);
    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
        glDepthRange(ranges[i][0], ranges[i][1]);
        double near = fmin(fmax(ranges[i][0], 0), 1), far = fmin(fmax(ranges[i][1], 0), 1);
        for (size_t k = 0; k < ARRAY_SIZE(zs); k++) {
            draw_wall(1, zs[k]);
            assert_int_equal(read_word(9, 50),
                             floor(((far - near) / 2 * zs[k] + (near + far) / 2) * hoff_scale + 0.5));
        }
    }
}

static void rule_12_one_reads_back_as_one(UNUSED void **state)
{
    uint32_t value;
    glClear(GL_DEPTH_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &value);
    assert_int_equal(value, 0xffffffff);
    assert_true(read_depth(0, 0) == 1.0f);
}

static void check_equal_to_clear(float depth, GLuint writes_depth)
{
    glClearDepth(depth);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    use_depth_test(GL_EQUAL);
    glDepthRange(depth, depth);
    glRectf(-1, -1, 0, 1);
    glDepthRange(0, 1);
    glUseProgram(writes_depth);
    glUniform1f(glGetUniformLocation(writes_depth, "depth"), depth);
    glRectf(0, -1, 1, 1);
    glUseProgram(0);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, white);

    use_depth_test(GL_ALWAYS);
    glWindowPos2i(0, 0);
    glDrawPixels(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    assert_int_equal(read_word(0, 0), read_word(1, 0));
}

static void rules_12_and_13_every_source_converts_alike(UNUSED void **state)
{
    for (int bits = 16; bits <= 32; bits += 8) {
        struct test_context *context = test_context_open((struct test_options){.depth_bits = bits});
        GLuint program = build_program(
            NULL, "uniform float depth; void main() { gl_FragDepth = depth; gl_FragColor = vec4(1); }");
        glUseProgram(0);
        const float depths[] = {0, 1, 0.5f, 1 / 512.0f, 3 / 512.0f, 1e-9f, 1e-5f, 0.99999994f};
        for (size_t i = 0; i < ARRAY_SIZE(depths); i++)
            check_equal_to_clear(depths[i], program);
        for (int i = 1; i < 97; i++)
            check_equal_to_clear(i / 97.0f, program);
        test_context_close(context);
    }
}

static void rule_13_smaller_buffers_round_to_their_own_precision(UNUSED void **state)
{
    for (int bits = 16; bits <= 24; bits += 8) {
        struct test_context *context = test_context_open((struct test_options){.depth_bits = bits});
        double largest = ldexp(1, bits) - 1;
        use_depth_test(GL_ALWAYS);
        for (int tenths = 0; tenths < 10; tenths += 3) {
            double depth = (12345 + tenths / 10.0) / largest;
            glDepthRange(depth, depth);
            draw_wall(1, 0);
            assert_true(fabs(read_word(3, 3) / hoff_scale * largest - (12345 + (tenths > 5))) < 0.01);
        }
        test_context_close(context);
    }
}

static void rule_13_32_bits_come_with_stencil(UNUSED void **state)
{
    GLint depth, stencil;
    glGetIntegerv(GL_DEPTH_BITS, &depth);
    glGetIntegerv(GL_STENCIL_BITS, &stencil);
    assert_true(depth == 32 && stencil == 8);
}

static void rule_14_a_narrow_ramp_keeps_rising(UNUSED void **state)
{
    struct test_context *context = test_context_open((struct test_options){.width = 1024, .height = 2});
    use_depth_test(GL_ALWAYS);
    const double starts[] = {0, 0.5, 0.77, 1 - 0x1p-20};
    for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
        glDepthRange(starts[i], starts[i] + 0x1p-20);
        glBegin(GL_QUADS);
        for (int corner = 0; corner < 4; corner++)
            glVertex3f(corner & 2 ? 1 : -1, (corner + 1) & 2 ? 1 : -1, corner & 2 ? 1 : -1);
        glEnd();
        for (int x = 0; x < 1024; x++) {
            double exact = (starts[i] + 0x1p-20 * (x + 0.5) / 1024) * hoff_scale;
            assert_true(fabs(read_word(x, 1) - exact) < 0.501);
        }
    }
    test_context_close(context);
}

/* Draws the two walls in both orders. The nearer, green one must win everywhere. */
static void check_walls_sort(GLuint near_program, GLuint far_program)
{
    for (int order = 0; order < 2; order++) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        for (int i = 0; i < 2; i++) {
            bool near = i == order;
            glUseProgram(near ? near_program : far_program);
            glColor3f(!near, near, 0);
            draw_wall(near ? 1500 : 2777, near ? -1000 : -1000 - 1 / 128.0f);
        }
        assert_rect(0, 0, TEST_SIZE, TEST_SIZE, green);
    }
}

static void rule_15_distant_planes_sort(UNUSED void **state)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
    use_depth_test(GL_LESS);
    const GLuint programs[] = {
        0,
        build_program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }", NULL),
        build_program("void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;\n"
                      "              gl_FrontColor = gl_Color; }",
                      NULL),
    };
    for (int i = 0; i < 9; i++)
        check_walls_sort(programs[i / 3], programs[i % 3]);

    static const char invariant[] =
        "!!ARBvp1.0 OPTION ARB_position_invariant; MOV result.color, vertex.color; END";
    glProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, sizeof(invariant) - 1, invariant);
    glEnable(GL_VERTEX_PROGRAM_ARB);
    check_walls_sort(0, programs[1]);
}

static void rule_16_constant_z_has_constant_depth(UNUSED void **state)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-1, 1, -1, 1, 1, 100);
    glMatrixMode(GL_MODELVIEW);
    glRotatef(33, 0, 0, 1);
    use_depth_test(GL_ALWAYS);
    draw_wall(1e9f, -7.7f);
    uint32_t word = read_word(0, 0);
    draw_wall(5, -7.7f);
    for (int i = 0; i < TEST_SIZE * TEST_SIZE; i++)
        assert_int_equal(read_word(i % TEST_SIZE, i / TEST_SIZE), word);
}

static void rule_16_one_unit_of_offset_separates(UNUSED void **state)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-1, 1, -1, 1, 1, 100);
    glClear(GL_DEPTH_BUFFER_BIT);
    use_depth_test(GL_LESS);
    draw_wall(10, -3.3f);
    uint32_t plain = read_word(20, 20);

    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(0, -1);
    glColor3f(0, 1, 0);
    draw_wall(4.1f, -3.3f);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, green);
    assert_int_equal(plain - read_word(20, 20), 512);
}

static void draw_slope(float left, float right)
{
    glBegin(GL_TRIANGLES);
    glVertex3f(-0.9f, 0.9f, left);
    glVertex3f(0.9f, 0.8f, right);
    glVertex3f(0.8f, -0.9f, left);
    glEnd();
}

static void rule_16_one_unit_of_offset_moves_every_float_depth(UNUSED void **state)
{
    static const GLenum buffers[][2] = {{GL_COLOR_ATTACHMENT0, GL_RGBA8},
                                        {GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F}};
    GLuint framebuffer, renderbuffers[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, renderbuffers);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffers[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, buffers[i][1], TEST_SIZE, TEST_SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, buffers[i][0], GL_RENDERBUFFER, renderbuffers[i]);
    }

    glEnable(GL_POLYGON_OFFSET_FILL);
    for (int i = 0; i < 32; i++) {
        float left = -0.9f + 0.057f * i, right = 0.93f - 0.031f * i, units = i % 2 ? 1 : -1;
        glClear(GL_COLOR_BUFFER_BIT);
        use_depth_test(GL_ALWAYS);
        glPolygonOffset(0, 0);
        glColor3f(1, 1, 1);
        draw_slope(left, right);
        glDepthFunc(units > 0 ? GL_GREATER : GL_LESS);
        glPolygonOffset(0, units);
        glColor3f(0, 1, 0);
        draw_slope(left, right);
        assert_pixel(48, 48, green);
        assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, white), 0);
    }
}

static void offset_depth_is_held_within_the_buffer(UNUSED void **state)
{
    use_depth_test(GL_ALWAYS);
    glEnable(GL_POLYGON_OFFSET_FILL);
    const float units[] = {1, 1e3f, 1e8f, 1e30f};
    for (int i = 0; i < 8; i++) {
        int side = i % 2 ? 1 : -1;
        glPolygonOffset(0, side * units[i / 2]);
        draw_wall(1, side);
        assert_int_equal(read_word(5, 5), side > 0 ? hoff_scale : 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(rules_11_and_12_depth_is_the_rounded_word),
        GL_TEST(rule_12_one_reads_back_as_one),
        cmocka_unit_test(rules_12_and_13_every_source_converts_alike),
        cmocka_unit_test(rule_13_smaller_buffers_round_to_their_own_precision),
        GL_TEST(rule_13_32_bits_come_with_stencil),
        cmocka_unit_test(rule_14_a_narrow_ramp_keeps_rising),
        GL_TEST(rule_15_distant_planes_sort),
        GL_TEST(rule_16_constant_z_has_constant_depth),
        GL_TEST(rule_16_one_unit_of_offset_separates),
        GL_TEST(rule_16_one_unit_of_offset_moves_every_float_depth),
        GL_TEST(offset_depth_is_held_within_the_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
