/* The images that shaders load and store. */
#include <stdio.h>

#include "texture/support.h"

static GLuint make_image(GLenum target, GLenum format, int size, int layers)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (layers)
        glTexStorage3D(target, 2, format, size, size, layers);
    else
        glTexStorage2D(target, 2, format, size, size);
    return texture;
}

static void dispatch(const char *declarations, const char *body)
{
    char text[1024];
    snprintf(text, sizeof(text),
             "#version 450\nlayout(local_size_x = 5, local_size_y = 5) in; %s\n"
             "void main() { ivec2 at = ivec2(gl_LocalInvocationID); %s }",
             declarations, body);
    const GLuint program = glCreateProgram();
    glAttachShader(program, build_shader(GL_COMPUTE_SHADER, text));
    glLinkProgram(program);
    glUseProgram(program);
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static void each_size_of_texel_is_stored_and_loaded(UNUSED void **state)
{
    static const struct {
        GLenum format;
        const char *layout;
        GLint last[4];
    } cases[] = {
        {GL_R8I, "r8i", {22, 0, 0, 1}},
        {GL_RG8I, "rg8i", {22, -128, 0, 1}},
        {GL_RG16I, "rg16i", {22, -200, 0, 1}},
        {GL_RGBA16I, "rgba16i", {22, -200, 32767, 2}},
        {GL_RGBA32I, "rgba32i", {22, -200, 70000, 2}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        char declarations[200];
        GLint texels[9][4];
        const GLuint first = make_image(GL_TEXTURE_2D, cases[i].format, 6, 0);
        glBindImageTexture(0, first, 1, GL_FALSE, 0, GL_READ_WRITE, cases[i].format);
        glBindImageTexture(7, make_image(GL_TEXTURE_2D, GL_RGBA32I, 3, 0), 0, GL_TRUE, 0, GL_WRITE_ONLY,
                           GL_RGBA32I);
        snprintf(declarations, sizeof(declarations),
                 "layout(%s) coherent uniform iimage2D a; layout(binding = 7) writeonly uniform iimage2D b;",
                 cases[i].layout);
        dispatch(declarations,
                 "imageStore(a, at - 1, ivec4(10 * at.y + at.x - 11, -200, 70000, at.x - 1)); barrier();"
                 "imageStore(b, at, imageLoad(a, at));");
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_INT, texels);
        assert_memory_equal(texels[8], cases[i].last, sizeof(texels[8]));
        assert_int_equal(texels[3][0], 10);
    }
}

static void a_unit_takes_all_layers_or_one(UNUSED void **state)
{
    GLuint texels[12][2][2];
    const GLuint texture = make_image(GL_TEXTURE_CUBE_MAP_ARRAY, GL_RGBA8, 2, 12);
    glBindImageTexture(0, texture, 0, GL_TRUE, 0, GL_READ_WRITE, GL_R32UI);
    glBindImageTexture(1, texture, 0, GL_FALSE, 3, GL_READ_WRITE, GL_R32UI);
    glBindImageTexture(2, texture, 0, GL_FALSE, 12, GL_READ_WRITE, GL_R32UI);
    dispatch(
        "layout(r32ui) uniform uimageCubeArray whole; layout(r32ui, binding = 1) uniform uimage2D one[2];",
        "imageAtomicAdd(whole, ivec3(1, 0, 11), imageSize(whole).z);"
        "imageAtomicMax(one[at.x % 2], ivec2(0, 1), at.x * 10 + imageSize(one[1]).x);"
        "imageAtomicCompSwap(whole, ivec3(0), 0, 9);");
    glGetTexImage(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_int_equal(texels[11][0][1], 50);
    assert_int_equal(texels[3][1][0], 40);
    assert_int_equal(texels[0][0][0], 9);
}

static void a_buffer_is_written_only_within_its_range(UNUSED void **state)
{
    GLubyte bytes[32] = {0};
    GLuint buffer, texture;
    glCreateBuffers(1, &buffer);
    glNamedBufferData(buffer, sizeof(bytes), bytes, GL_DYNAMIC_COPY);
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &texture);
    glTextureBufferRange(texture, GL_R8, buffer, 16, 3);
    glBindImageTextures(0, 1, &texture);
    dispatch("writeonly uniform imageBuffer a;", "imageStore(a, 5 * at.y + at.x - 9, vec4(0.2));");
    glGetNamedBufferSubData(buffer, 0, sizeof(bytes), bytes);
    assert_memory_equal(bytes + 15, "\0\x33\x33\x33\0", 5);
}

static void only_covered_fragments_store(UNUSED void **state)
{
    GLuint counts[4];
    glBindImageTexture(0, make_image(GL_TEXTURE_2D, GL_R32UI, 2, 0), 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    build_program("#version 450\nlayout(r32ui) uniform uimage2D a; in vec4 position;"
                  "void main() { gl_Position = position; imageAtomicOr(a, ivec2(1), 1 << gl_VertexID); }",
                  "#version 450\nlayout(r32ui) uniform uimage2D a;"
                  "void count() { imageAtomicAdd(a, ivec2(0), 1); }"
                  "void main() { if (gl_FragCoord.y < 1) discard; count(); }");
    glViewport(0, 0, 7, 5);
    draw_rect(-1, -1, 1, 1);
    glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, counts);
    assert_int_equal(counts[0], 7 * 4);
    assert_int_equal(counts[3], 0xf);
}

static void deleting_a_texture_resets_its_unit(UNUSED void **state)
{
    GLint value;
    const GLuint texture = make_image(GL_TEXTURE_2D, GL_RG8, 2, 0);
    glBindImageTexture(3, texture, 1, GL_FALSE, 0, GL_WRITE_ONLY, GL_SRGB8_ALPHA8);
    assert_gl_error(GL_INVALID_VALUE);
    glBindImageTexture(3, texture, 1, GL_FALSE, 0, GL_WRITE_ONLY, GL_R16F);
    glGetIntegeri_v(GL_IMAGE_BINDING_FORMAT, 3, &value);
    assert_int_equal(value, GL_R16F);
    glDeleteTextures(1, &texture);
    glGetIntegeri_v(GL_IMAGE_BINDING_NAME, 3, &value);
    assert_int_equal(value, 0);
}

static void qualifiers_are_enforced(UNUSED void **state)
{
    static const char *const shaders[][2] = {
        {"#version 450\nuniform image2D a; void main() {}", "needs a format"},
        {"#version 450\nlayout(r32i) uniform image2D a; void main() {}", "does not suit"},
        {"#version 450\nwriteonly uniform image1D a; void main() { imageLoad(a, 0); }", "writeonly"},
        {"#version 450\nlayout(r8) readonly uniform image1D a; void main() { imageStore(a, 0, vec4(0)); }",
         "readonly"},
        {"#version 450\nlayout(r8i) uniform iimage1D a; void main() { imageAtomicOr(a, 0, 1); }", "r32i"},
        {"#version 450\nwriteonly uniform image1D a; void f(image1D b) {} void main() { f(a); }", "lacks"},
        {"#version 440\nlayout(r8) restrict uniform image1D a; void f(image1D b) {} void main() { f(a); }",
         "lacks"},
        {"#version 450\nlayout(r8, binding = 255) uniform image1D a[2]; void main() {}", "below 256"},
        {"#version 310 es\nlayout(rgba8) uniform highp image2D a; void main() {}", "readonly or writeonly"},
        {"#version 310 es\nlayout(rg8) readonly uniform highp image2D a; void main() {}", "NV_image_formats"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(shaders); i++) {
        char log[300] = "";
        const GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
        glShaderSource(shader, 1, shaders[i], NULL);
        glCompileShader(shader);
        glGetShaderInfoLog(shader, sizeof(log), NULL, log);
        assert_non_null(strstr(log, shaders[i][1]));
    }
    build_shader(
        GL_FRAGMENT_SHADER,
        "#version 450\nlayout(r8) restrict uniform image1D a; void f(image1D b) {} void main() { f(a); }");
}

static void the_last_unit_works(UNUSED void **state)
{
    GLint units, program, texel;
    glGetIntegerv(GL_MAX_IMAGE_UNITS, &units);
    assert_int_equal(units, 256);
    const GLuint texture = make_image(GL_TEXTURE_2D, GL_R32I, 2, 0);
    glClearTexImage(texture, 1, GL_RED_INTEGER, GL_INT, NULL);
    glBindImageTexture(255, texture, 1, GL_FALSE, 0, GL_READ_WRITE, GL_R32I);
    dispatch("layout(r32i, binding = gl_MaxImageUnits - 1) uniform iimage2D a;", "imageAtomicAdd(a, at, 1);");

    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    const GLint location = glGetUniformLocation(program, "a");
    glUniform1i(location, 256);
    assert_gl_error(GL_INVALID_VALUE);
    glUniform1i(location, 0);
    glUniform1i(location, 255);
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glGetTexImage(GL_TEXTURE_2D, 1, GL_RED_INTEGER, GL_INT, &texel);
    assert_int_equal(texel, 2);
}

static void formats_tell_what_they_can_do(UNUSED void **state)
{
    static const GLint64 cases[][4] = {
        {GL_TEXTURE_3D, GL_DEPTH_COMPONENT16, GL_INTERNALFORMAT_SUPPORTED, GL_FALSE},
        {GL_TEXTURE_2D, 0x1234, GL_MAX_WIDTH, 0},
        {GL_TEXTURE_3D, GL_RG8, GL_MAX_COMBINED_DIMENSIONS, INT64_C(1) << 33},
        {GL_TEXTURE_1D_ARRAY, GL_RG8, GL_MAX_HEIGHT, 2048},
        {GL_RENDERBUFFER, GL_RGB565, GL_INTERNALFORMAT_GREEN_SIZE, 6},
        {GL_TEXTURE_2D, GL_COMPRESSED_RGBA_ASTC_10x6_KHR, GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT, 6},
        {GL_TEXTURE_2D, GL_RGB9_E5, GL_FRAMEBUFFER_RENDERABLE, GL_NONE},
        {GL_TEXTURE_2D, GL_RGB9_E5, GL_VIEW_COMPATIBILITY_CLASS, GL_VIEW_CLASS_32_BITS},
        {GL_TEXTURE_BUFFER, GL_RG16F, GL_IMAGE_COMPATIBILITY_CLASS, GL_IMAGE_CLASS_2_X_16},
        {GL_TEXTURE_2D, GL_RGB10_A2UI, GL_IMAGE_PIXEL_TYPE, GL_UNSIGNED_INT_2_10_10_10_REV},
        {GL_TEXTURE_2D, GL_RGB16I, GL_TEXTURE_IMAGE_FORMAT, GL_RGB_INTEGER},
        {GL_TEXTURE_2D, GL_RGB16I, GL_FILTER, GL_NONE},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        GLint64 value = -1;
        glGetInternalformati64v((GLenum)cases[i][0], (GLenum)cases[i][1], (GLenum)cases[i][2], 1, &value);
        assert_int_equal(value, cases[i][3]);
    }
    glGetInternalformativ(GL_TEXTURE_2D, GL_RGBA8, GL_TEXTURE_WIDTH, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(each_size_of_texel_is_stored_and_loaded),
        GL46_TEST(a_unit_takes_all_layers_or_one),
        GL46_TEST(a_buffer_is_written_only_within_its_range),
        GL46_TEST(only_covered_fragments_store),
        GL46_TEST(deleting_a_texture_resets_its_unit),
        GL46_TEST(qualifiers_are_enforced),
        GL46_TEST(the_last_unit_works),
        GL46_TEST(formats_tell_what_they_can_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
