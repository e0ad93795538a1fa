/* The textures of OpenGL ES 3.0. */
#include <stdio.h>

#include "texture/support.h"

/* The colour of a GLSL expression over the sampler `t`. */
static uint32_t evaluate(const char *sampler, const char *expression)
{
    char text[256];
    snprintf(text, sizeof(text),
             "#version 300 es\nuniform highp %s t; out highp vec4 color; void main() { color = vec4(%s); }",
             sampler, expression);
    glDeleteProgram(
        build_program("#version 300 es\nin vec4 position; void main() { gl_Position = position; }", text));
    draw_rect(-1, -1, -0.75f, -0.75f);
    return read_pixel(1, 1);
}

static uint32_t texel_at(int x, int y)
{
    char expression[64];
    snprintf(expression, sizeof(expression), "texelFetch(t, ivec2(%d, %d), 0)", x, y);
    return evaluate("sampler2D", expression);
}

static void set_filters(GLenum target, GLint filter)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
}

static void takes_only_listed_combinations(UNUSED void **state)
{
    static const struct {
        GLenum internal, format, type, error;
    } cases[] = {
        {GL_RGB5_A1, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, GL_NO_ERROR},
        {GL_RGB9_E5, GL_RGB, GL_HALF_FLOAT, GL_NO_ERROR},
        {GL_LUMINANCE, GL_LUMINANCE, GL_FLOAT, GL_NO_ERROR},
        {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, GL_NO_ERROR},
        {GL_RGBA8, GL_RGBA, GL_FLOAT, GL_INVALID_OPERATION},
        {GL_RGBA8, GL_RGB, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION},
        {GL_R16UI, GL_RED_INTEGER, GL_SHORT, GL_INVALID_OPERATION},
        {GL_RGBA12, GL_RGBA, GL_UNSIGNED_BYTE, GL_INVALID_VALUE},
        {GL_RGB8, GL_BGR, GL_UNSIGNED_BYTE, GL_INVALID_ENUM},
    };
    static const GLuint zeros[4];

    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, -1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, zeros);
    assert_gl_error(GL_INVALID_VALUE);

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, cases[i].internal, 1, 1, 0, cases[i].format, cases[i].type, zeros);
        assert_gl_error(cases[i].error);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, cases[i].format, cases[i].type, zeros);
        assert_int_equal(glGetError() != GL_NO_ERROR, cases[i].error != GL_NO_ERROR);
    }
}

static void copies_only_like_formats(UNUSED void **state)
{
    static const GLenum taken[] = {GL_RGBA, GL_LUMINANCE_ALPHA, GL_RGB8, GL_R8};
    static const GLenum refused[] = {
        GL_RGB565, GL_SRGB8, GL_RGBA8UI, GL_R16F, GL_R8_SNORM, GL_DEPTH_COMPONENT16, GL_COMPRESSED_RGB8_ETC2};

    glClearColor(1, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    for (size_t i = 0; i < ARRAY_SIZE(taken); i++)
        glCopyTexImage2D(GL_TEXTURE_2D, 0, taken[i], 0, 0, 1, 1, 0);
    assert_no_gl_error();
    for (size_t i = 0; i < ARRAY_SIZE(refused); i++) {
        glCopyTexImage2D(GL_TEXTURE_2D, 0, refused[i], 0, 0, 1, 1, 0);
        assert_gl_error(GL_INVALID_OPERATION);
    }
    assert_color(texel_at(0, 0), RED, 0);
}

static void reduces_only_renderable_formats(UNUSED void **state)
{
    static const GLenum formats[] = {
        GL_SRGB8_ALPHA8,      GL_R11F_G11F_B10F,    GL_SRGB8, GL_RGB32F, GL_RGB8_SNORM, GL_R8UI,
        GL_DEPTH_COMPONENT16, GL_COMPRESSED_R11_EAC};
    enum { REDUCED = 2 };
    GLint levels = 0;

    for (GLuint i = 0; i < ARRAY_SIZE(formats); i++) {
        glBindTexture(GL_TEXTURE_2D_ARRAY, i + 1);
        glTexStorage3D(GL_TEXTURE_2D_ARRAY, 3, formats[i], 4, 4, 2);
        glGetTexParameteriv(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_IMMUTABLE_LEVELS, &levels);
        assert_int_equal(levels, 3);
        glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
        assert_gl_error(i < REDUCED ? GL_NO_ERROR : GL_INVALID_OPERATION);
    }
}

static void unpacks_slices_of_packed_integers(UNUSED void **state)
{
    const GLuint texels[6] = {[4] = 1023 | 512 << 10 | 2u << 30};

    set_filters(GL_TEXTURE_3D, GL_NEAREST);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 2);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB10_A2UI, 1, 1, 2, 0, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV,
                 texels);
    assert_color(evaluate("usampler3D", "equal(texture(t, vec3(0.75)), uvec4(1023, 512, 0, 2))"), WHITE, 0);
}

static void samples_depth_as_red(UNUSED void **state)
{
    const GLushort depth = 0x4040;

    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
                 &depth);
    assert_color(texel_at(0, 0), 0x404040ff, 0);

    /* A sized format is not filtered unless it is compared. */
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, 1, 1, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
                 &depth);
    assert_color(texel_at(0, 0), BLACK, 0);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    assert_color(texel_at(0, 0), 0x400000ff, 0);

    GLuint sampler;
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_color(evaluate("sampler2DShadow", "texture(t, vec3(0.2))"), WHITE, 0);
    assert_color(evaluate("sampler2DShadow", "texture(t, vec3(0.3))"), 0, 0);
    glSamplerParameterf(sampler, GL_TEXTURE_LOD_BIAS, 1);
    assert_gl_error(GL_INVALID_ENUM);
}

static void upload_block(GLenum format, unsigned words, const uint64_t *block)
{
    uint8_t bytes[16];
    for (unsigned i = 0; i < 8 * words; i++)
        bytes[i] = block[i / 8] >> (56 - i % 8 * 8);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 0, 8 * words, bytes);
}

/* Where there are indices, each column has its own number. */
static void decodes_each_etc2_mode(UNUSED void **state)
{
    static const struct {
        uint64_t word;
        bool punchthrough;
        uint32_t row[4];
    } cases[] = {
        {0x48484804ff00f0f0, false, {0x464646ff, 0x4c4c4cff, 0x838383ff, 0x777777ff}}, /* individual */
        {0x87808002ff00f0f0, false, {0x868686ff, 0x8c8c8cff, 0x798282ff, 0x737c7cff}}, /* differential */
        {0x87808000ff00f0f0, true, {0x848484ff, 0x8c8c8cff, 0, 0x737c7cff}},
        {0xfb008883ff00f0f0, false, {0xff0000ff, 0x8e8e8eff, 0x888888ff, 0x828282ff}}, /* T */
        {0x40042222ff00f0f0, false, {0x8e0606ff, 0x820000ff, 0x4a4a4aff, 0x3e3e3eff}}, /* H */
        {0x0000047ffe000000, false, {0x000000ff, 0x404000ff, 0x808000ff, 0xbfbf00ff}}, /* planar */
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        upload_block(cases[i].punchthrough ? GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2
                                           : GL_COMPRESSED_RGB8_ETC2,
                     1, &cases[i].word);
        for (int x = 0; x < 4; x++)
            assert_color(texel_at(x, 0), cases[i].row[x], 0);
    }
}

static void blames_the_format_of_blocks_before_their_place(UNUSED void **state)
{
    const uint64_t blocks[4] = {0};
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glCompressedTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 8, 8, 1, GL_COMPRESSED_RGB8_ETC2, sizeof(blocks),
                              blocks);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 4, 4, 0, sizeof(blocks[0]), blocks);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, GL_COMPRESSED_RGB8_ETC2, sizeof(blocks), blocks);
    assert_gl_error(GL_INVALID_VALUE);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, sizeof(blocks[0]), blocks);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 1, 1, 1, GL_RGBA8, 4, blocks);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, blocks);
    assert_gl_error(GL_INVALID_VALUE);
}

static void decodes_eac(UNUSED void **state)
{
    /* A base of 100 and a multiplier of 2. The first texel is 14 of these up, and the others are 3 down. */
    const uint64_t word = 0x6420e00000000000;

    upload_block(GL_COMPRESSED_RGBA8_ETC2_EAC, 2, (uint64_t[]){word, 0});
    assert_color(texel_at(0, 0), 0x02020280, 0);
    assert_color(texel_at(3, 2), 0x0202025e, 0);
    upload_block(GL_COMPRESSED_RG11_EAC, 2, (uint64_t[]){0, word});
    assert_color(
        evaluate("sampler2D", "equal(round(texelFetch(t, ivec2(0), 0) * 2047.0), vec4(1, 1028, 0, 2047))"),
        WHITE, 0);
    upload_block(GL_COMPRESSED_SIGNED_R11_EAC, 1, (uint64_t[]){word | 1ull << 63});
    assert_color(evaluate("sampler2D", "round(texelFetch(t, ivec2(1), 0).r * 1023.0) == -272.0"), WHITE, 0);

    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RED, GL_UNSIGNED_BYTE, (GLubyte[16]){0});
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, GL_COMPRESSED_R11_EAC, 4, 4, 1, 0, sizeof(word), &word);
    assert_gl_error(GL_INVALID_OPERATION);
}

/* Each texel's colour tells the octant that it lies in, so three texels of one colour meet at each corner. */
static void upload_octants(void)
{
    for (int face = 0; face < 6; face++) {
        GLubyte texels[4][4];
        for (int i = 0; i < 4; i++) {
            const int s = i & 1, t = i >> 1;
            const int sides[6][3] = {{1, !t, !s}, {0, !t, s}, {s, 1, t}, {s, 0, !t}, {s, !t, 1}, {!s, !t, 0}};
            for (int c = 0; c < 3; c++)
                texels[i][c] = sides[face][c] ? 255 : 0;
            texels[i][3] = 30 * face;
        }
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     texels);
    }
}

static void filters_across_cube_faces(UNUSED void **state)
{
    upload_octants();
    set_filters(GL_TEXTURE_CUBE_MAP, GL_LINEAR);

    /* In each octant, the three edges at a texel's centre, and then the corner. */
    for (unsigned i = 0; i < 8 * 4; i++) {
        const unsigned octant = i / 4, along = i % 4;
        uint32_t color = 0, alphas = 0;
        double direction[3];
        char expression[64];

        for (unsigned axis = 0; axis < 3; axis++) {
            const bool positive = octant & BIT(axis);
            direction[axis] = (positive ? 1 : -1) * (axis == along ? 0.5 : 1);
            color |= positive ? 0xff000000 >> 8 * axis : 0;
            alphas += axis == along ? 0 : 30 * (2 * axis + !positive);
        }
        snprintf(expression, sizeof(expression), "texture(t, vec3(%g, %g, %g))", direction[0], direction[1],
                 direction[2]);
        assert_color(evaluate("samplerCube", expression), color | alphas / (along < 3 ? 2 : 3), 1);
    }
}

static void desktop_cubes_are_seamless_on_request(UNUSED void **state)
{
    use_texture(GL_TEXTURE_CUBE_MAP, GL_LINEAR, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    upload_octants();
    assert_color(sample(1, 0.5f, 0.999f), 0xffffff00, 0);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    assert_color(sample(1, 0.5f, 0.999f), 0xffffff3c, 1);
}

static void define_bordered(GLuint name, GLenum format)
{
    glBindTexture(GL_TEXTURE_2D, name);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, 4, 4);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
}

static void assert_border(const char *sampler, const char *expected)
{
    char expression[100];
    snprintf(expression, sizeof(expression), "texture(t, vec2(-1, 0.5)) == %s", expected);
    assert_int_equal(evaluate(sampler, expression), 0xffffffff);
}

static void clamps_a_border_to_its_format(UNUSED void **state)
{
    static const struct {
        GLenum format;
        const char *expected;
    } cases[] = {
        {GL_RGBA8, "vec4(0, 1, 1, 0)"},
        {GL_RG8_SNORM, "vec4(-1, 1, 0, 1)"},
        {GL_RGBA16F, "vec4(-2, 65504, 65504, 0)"},
        {GL_RGBA32F, "vec4(-2, 1e6, 1e6, 0)"},
        {GL_R11F_G11F_B10F, "vec4(0, 65024, 64512, 1)"},
        {GL_RGB9_E5, "vec4(0, 65408, 65408, 1)"},
        {GL_COMPRESSED_SIGNED_R11_EAC, "vec4(-1, 0, 0, 1)"},
    };
    const GLfloat color[4] = {-2, 1e6f, 1e6f, 0};
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        define_bordered(i + 1, cases[i].format);
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, color);
        assert_border("sampler2D", cases[i].expected);
    }
    GLfloat kept[4];
    glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, kept);
    assert_memory_equal(kept, color, sizeof(color));
}

static void takes_a_border_as_integers(UNUSED void **state)
{
    const GLint integers[4] = {70000, -300, 5, 9};
    define_bordered(1, GL_RGBA8I);
    glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, integers);
    assert_border("isampler2D", "ivec4(127, -128, 5, 9)");

    define_bordered(2, GL_RGBA32F);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLint[]){INT32_MIN, 0, INT32_MAX, 0});
    assert_border("sampler2D", "vec4(-1, 0, 1, 0)");

    GLuint sampler, kept[4];
    define_bordered(3, GL_RGB10_A2UI);
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glSamplerParameterIuiv(sampler, GL_TEXTURE_BORDER_COLOR, (const GLuint *)integers);
    assert_border("usampler2D", "uvec4(1023, 1023, 5, 3)");
    glGetSamplerParameterIuiv(sampler, GL_TEXTURE_BORDER_COLOR, kept);
    assert_memory_equal(kept, integers, sizeof(kept));

    /* The bits of the float 1 are beyond any channel's range. */
    glSamplerParameterfv(sampler, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){0, 1, 1, 0});
    assert_border("usampler2D", "uvec4(0, 1023, 1023, 0)");

    glSamplerParameterf(sampler, GL_TEXTURE_BORDER_COLOR, 0);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(takes_only_listed_combinations),
        GLES3_TEST(copies_only_like_formats),
        GLES3_TEST(reduces_only_renderable_formats),
        GLES3_TEST(unpacks_slices_of_packed_integers),
        GLES3_TEST(samples_depth_as_red),
        GLES3_TEST(decodes_each_etc2_mode),
        GLES3_TEST(blames_the_format_of_blocks_before_their_place),
        GLES3_TEST(decodes_eac),
        GLES3_TEST(filters_across_cube_faces),
        GL_TEST(desktop_cubes_are_seamless_on_request),
        GLES3_TEST(clamps_a_border_to_its_format),
        GLES3_TEST(takes_a_border_as_integers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
