/* EXT_gpu_shader4 and ARB_shader_stencil_export. */
#include "glsl/support.h"

#define SHADER4 "#version 120\n#extension GL_EXT_gpu_shader4 : require\n"
#define GREEN_IF(condition) "void main() { gl_FragColor = vec4(0, " condition ", 0, 1); }"

static void operators_agree_with_c(void **state)
{
    (void)state;
    static const GLuint values[] = {1, 2, 3, 7, 31, 65537, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff};
    build_program(
        NULL, SHADER4
        "uniform uvec2 v; uniform uvec4 a, b; uniform float f; uniform bool less;"
        "unsigned int x = v.x + unsigned int(gl_FragCoord.x < 0.0), y = v.y, n = y & 31u;" GREEN_IF(
            "uvec4(x / y, x % y, x >> n, int(x) >> n) == a && uvec4(x << n, x ^ ~y, x | y, min(x, y)) == b"
            "&& float(x) == f && (x < y) == less"));
    for (size_t i = 0; i < COUNT(values) * COUNT(values); i++) {
        GLuint x = values[i / COUNT(values)], y = values[i % COUNT(values)], n = y & 31;
        glUniform2ui(uniform_location("v"), x, y);
        glUniform4ui(uniform_location("a"), x / y, x % y, x >> n, (GLint)x >> n);
        glUniform4ui(uniform_location("b"), x << n, x ^ ~y, x | y, x < y ? x : y);
        glUniform1f(uniform_location("f"), (float)x);
        glUniform1ui(uniform_location("less"), x < y);
        assert_green(__func__);
    }
    assert_draws_green(
        SHADER4 GREEN_IF("unsigned int(3e9) == 3000000000u && 17 % 5 == 2 && 0xFFu / 16U == 15u &&"
                         "round(1.6) == 2.0 && truncate(-1.6) == -1.0"));
}

static void abs_agrees_with_c(void **state)
{
    (void)state;
    static const GLint values[] = {0, 1, -1, 65537, -65537, INT32_MAX, -INT32_MAX};
    build_program(NULL, SHADER4 "uniform ivec2 v;" GREEN_IF("abs(v.x + int(gl_FragCoord.x < 0.0)) == v.y"));
    for (size_t i = 0; i < COUNT(values); i++) {
        glUniform2i(uniform_location("v"), values[i], values[i] < 0 ? -values[i] : values[i]);
        assert_green(__func__);
    }
}

static void misuse_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "int i = 1 % 2;",
        "int i = ~1;",
        "uvec2 u;",
        "varying out vec4 color;",
        SHADER4 "varying int i;",
        SHADER4 "unsigned float f;",
        SHADER4 "flat uniform float f;",
        SHADER4 "int i = 1 & 1u;",
        SHADER4 "float f = 1.0 % 2.0;",
        SHADER4 "ivec2 i = 1 << ivec2(1);",
        SHADER4 "uniform sampler1D s; uniform int i; vec4 v = texture1DOffset(s, 0.0, i);",
    };
    char log[LOG_SIZE];
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_false(try_compile(GL_FRAGMENT_SHADER, texts[i], log));
    assert_true(try_compile(GL_FRAGMENT_SHADER, "float flat, uvec2, isampler2D, round;", log));
    assert_false(try_link(SHADER4 "flat varying float f; void main() { f = 1.0; gl_Position = vec4(0); }",
                          "varying float f; void main() { gl_FragColor = vec4(f); }", log));
}

static void integer_textures_are_sampled(void **state)
{
    (void)state;
    const GLint texels[] = {-1, 2, 3, INT32_MAX, 5, 6, 7, 8}, smaller[] = {20, 21}, smallest = 30;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32I, 4, 2, 0, GL_RED_INTEGER, GL_INT, texels);
    glTexImage2D(GL_TEXTURE_2D, 1, GL_R32I, 2, 1, 0, GL_RED_INTEGER, GL_INT, smaller);
    glTexImage2D(GL_TEXTURE_2D, 2, GL_R32I, 1, 1, 0, GL_RED_INTEGER, GL_INT, &smallest);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
    glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLint[]){-9, 0, 0, 0});
    build_program(NULL,
                  SHADER4 "uniform isampler2D s;" GREEN_IF(
                      "texture2D(s, vec2(0.1)) == ivec4(-1, 0, 0, 1) && texture2D(s, vec2(2)).r == -9 &&"
                      "texture2DOffset(s, vec2(0.1), ivec2(-1, 0)).r == 0x7fffffff &&"
                      "texture2DLodOffset(s, vec2(0.1), 1.0, ivec2(1, 0)).r == 21 &&"
                      "texture2DGrad(s, vec2(0.1), vec2(1), vec2(1)).r == 30 &&"
                      "texelFetch2D(s, ivec2(1, 0), 1).r == 21 && texelFetch2DOffset(s, ivec2(1), 0, "
                      "ivec2(1, 0)).r == 7 &&"
                      "texelFetch2D(s, ivec2(-99999), 99).r == 0 && textureSize2D(s, 1) == ivec2(2, 1)"));
    assert_green(__func__);
}

static void layers_are_fetched(void **state)
{
    (void)state;
    const GLubyte texels[] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 0, 0};
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R8, 2, 2, 3, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    build_program(NULL, SHADER4 "uniform sampler2DArray s;" GREEN_IF(
                            "texelFetch2DArray(s, ivec3(1, 0, 2), 0) == vec4(1, 0, 0, 1) && "
                            "textureSize2DArray(s, 0) == ivec3(2, 2, 3)"));
    assert_green(__func__);
}

static void cube_maps_compare(void **state)
{
    (void)state;
    for (GLenum face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_DEPTH_COMPONENT, 1, 1, 0,
                     GL_DEPTH_COMPONENT, GL_FLOAT, &(GLfloat){face ? 0.25f : 0.75f});
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    build_program(
        NULL,
        SHADER4 "uniform samplerCubeShadow s;" GREEN_IF(
            "shadowCube(s, vec4(1, 0, 0, 0.5)).r == 1.0 && shadowCube(s, vec4(0, 1, 0, 0.5)).r == 0.0"));
    assert_green(__func__);
}

static void integer_outputs_are_clamped_and_not_blended(void **state)
{
    (void)state;
    GLuint framebuffer, buffers[2];
    const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1},
                 formats[] = {GL_RGBA8I, GL_RGBA32UI};
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, buffers);
    for (size_t i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, formats[i], 4, 4);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[i], GL_RENDERBUFFER, buffers[i]);
    }
    glDrawBuffers(2, attachments);
    GLuint program = build_program(
        NULL,
        SHADER4 "varying out uvec4 u; varying out ivec4 i;"
                "void main() { u = uvec4(0xffffffffu, 0x7f800001u, 1, 0); i = ivec4(-300, 300, -5, 0); }");
    glBindFragDataLocationEXT(program, 1, "u");
    glLinkProgram(program);
    assert_int_equal(glGetFragDataLocationEXT(program, "u"), 1);
    assert_int_equal(glGetFragDataLocationEXT(program, "i"), 0);
    glBindFragDataLocationEXT(program, 8, "u");
    assert_gl_error(GL_INVALID_VALUE);

    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_ONE);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_NEVER, 0);
    draw_rect(-1, -1, 1, 1);
    GLint pixel[4];
    glReadPixels(1, 1, 1, 1, GL_RGBA_INTEGER, GL_INT, pixel);
    assert_memory_equal(pixel, ((GLint[]){-128, 127, -5, 0}), sizeof(pixel));
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glReadPixels(1, 1, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixel);
    assert_memory_equal(pixel, ((GLuint[]){0xffffffff, 0x7f800001, 1, 0}), sizeof(pixel));
}

static void integer_attributes_keep_their_bits(void **state)
{
    (void)state;
    GLuint program = build_program(
        SHADER4 "attribute vec4 position; attribute ivec4 a; flat varying ivec4 v; flat varying int id;"
                "void main() { v = a; id = gl_VertexID; gl_Position = position; }",
        SHADER4 "flat varying ivec4 v; flat varying int id;" GREEN_IF("v == ivec4(-2, 3, 0, 1) && id >= 2"));
    GLint location = glGetAttribLocation(program, "a"), values[4];
    glVertexAttribI2iEXT(location, -2, 3);
    assert_green(__func__);
    glGetVertexAttribIivEXT(location, GL_CURRENT_VERTEX_ATTRIB, values);
    assert_memory_equal(values, ((GLint[]){-2, 3, 0, 1}), sizeof(values));

    static const GLbyte bytes[] = {-2, 3, -2, 3, -2, 3, -2, 3};
    glVertexAttribI2iEXT(location, 0, 0);
    glVertexAttribIPointerEXT(location, 2, GL_BYTE, 0, bytes);
    glEnableVertexAttribArray(location);
    assert_green(__func__);
    glGetVertexAttribiv(location, GL_VERTEX_ATTRIB_ARRAY_INTEGER, values);
    assert_true(values[0]);
    glVertexAttribIPointerEXT(location, 2, GL_FLOAT, 0, bytes);
    assert_gl_error(GL_INVALID_ENUM);
}

static void noperspective_is_linear_on_the_screen(void **state)
{
    (void)state;
    build_program(
        SHADER4 "attribute vec4 position; noperspective varying float x;"
                "void main() { x = position.x * 32.0 + 32.0; gl_Position = position * (position.x + 2.0); }",
        SHADER4 "noperspective varying float x;" GREEN_IF("abs(x - gl_FragCoord.x) < 0.01"));
    assert_green(__func__);
}

/* The window's x is linear on the screen, even for a vertex behind the eye. It is found in three ways. */
static void noperspective_survives_clipping(void **state)
{
    (void)state;
    static const GLfloat triangles[][3][4] = {
        {{-1, -1, 0, 1}, {3, -3, 0, 3}, {0, 2, 6, 2}},        /* through the far plane */
        {{-1, -1, 0, 1}, {3, -3, 0, 3}, {0.5f, 4, 0, -1}},    /* behind the eye */
        {{-2, -1, 0, 2}, {4000, 500, 0, 5}, {-1, 900, 0, 1}}, /* beyond the guard band */
    };
    build_program(
        SHADER4 "attribute vec4 position; noperspective varying float x, same; varying float xw, w;"
                "void main() { x = position.x / position.w * 32.0 + 32.0; same = 0.3;"
                "xw = position.x; w = position.w; gl_Position = position; }",
        SHADER4 "noperspective varying float x, same; varying float xw, w;" GREEN_IF(
            "abs(x - gl_FragCoord.x) < 0.75 && abs(xw / w * 32.0 + 32.0 - x) < 0.01 && same == 0.3"));
    glEnableVertexAttribArray(0);
    for (size_t i = 0; i < 2 * COUNT(triangles); i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, triangles[i / 2]);
        glDrawArrays(i % 2 ? GL_LINE_LOOP : GL_TRIANGLES, 0, 3);
        int green = count_pixels(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
        assert_true(green >= TEST_SIZE / 2);
        assert_int_equal(green + count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0), TEST_SIZE * TEST_SIZE);
    }
}

static void centroids_stay_inside(void **state)
{
    (void)state;
    struct test_context *context = test_context_open((struct test_options){.samples = 4});
    build_program("#version 120\nattribute vec4 position; centroid varying float x;"
                  "void main() { x = position.x; gl_Position = position; }",
                  "#version 120\ncentroid varying float x;" GREEN_IF("x < 0.01"));
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 0.01f, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
    test_context_close(context);
}

/* Quads that all cover column `x`. */
static void draw_quads(int x, int count)
{
    glBegin(GL_QUADS);
    for (int i = 0; i < 4 * count; i++)
        glVertex2i(x + (i % 4 == 1 || i % 4 == 2), i % 4 < 2 ? 0 : 2);
    glEnd();
}

static void primitives_are_counted_from_each_begin(void **state)
{
    (void)state;
    static const int counts[] = {3, 3, 3, 2, 40000, 1};
    build_program(
        NULL, SHADER4
        "void main() { gl_FragColor = vec4(gl_PrimitiveID >> 8, gl_PrimitiveID & 255, 0, 255) / 255.0; }");
    glOrtho(0, TEST_SIZE, 0, TEST_SIZE, -1, 1);
    for (int compiled = 0; compiled < 2; compiled++) {
        glClear(GL_COLOR_BUFFER_BIT);
        if (compiled)
            glNewList(1, GL_COMPILE);
        for (int x = 0; x < (int)COUNT(counts); x++)
            draw_quads(x, counts[x]);
        if (compiled) {
            glEndList();
            glCallList(1);
        }
        for (int x = 0; x < (int)COUNT(counts); x++)
            assert_rect(x, 0, 1, 2, (uint32_t)(counts[x] - 1) << 16 | 0xff);
    }
}

static void shaders_export_the_stencil_reference(void **state)
{
    (void)state;
    build_program(
        NULL,
        "#extension GL_ARB_shader_stencil_export : require\n"
        "void main() { gl_FragStencilRefARB = 256 + int(gl_FragCoord.x); gl_FragColor = vec4(0, 1, 0, 1); }");
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    draw_rect(-1, -1, 1, 1);
    assert_int_equal(read_stencil(37, 5), 37);
    glStencilFunc(GL_EQUAL, 200, 0xff);
    assert_green(__func__);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(operators_agree_with_c),
        GL_TEST(abs_agrees_with_c),
        GL_TEST(misuse_is_refused),
        GL_TEST(integer_textures_are_sampled),
        GL_TEST(layers_are_fetched),
        GL_TEST(cube_maps_compare),
        GL_TEST(integer_outputs_are_clamped_and_not_blended),
        GL_TEST(integer_attributes_keep_their_bits),
        GL_TEST(noperspective_is_linear_on_the_screen),
        GL_TEST(noperspective_survives_clipping),
        cmocka_unit_test(centroids_stay_inside),
        GL_TEST(primitives_are_counted_from_each_begin),
        GL_TEST(shaders_export_the_stencil_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
