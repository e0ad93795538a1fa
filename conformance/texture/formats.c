/* Every kind of stored format: its bits, and that sampling, drawing, clears and mipmaps agree with reading
 * it. */
#include <math.h>

#include "texture/support.h"

/* The width is odd, so that rows of small texels end inside a word. */
enum { WIDTH = 37, HEIGHT = 6, TEXELS = WIDTH * HEIGHT, MAX_BYTES = 16 };

static const struct stored_format {
    GLenum internal, format, type; /* the pair has the format's own bits */
    unsigned bytes;
    int red_bits;
    float step; /* the largest distance between two values in [0, 1]; 0 for integers */
} formats[] = {
    {GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1, 8, 1 / 255.f},
    {GL_ALPHA8, GL_ALPHA, GL_UNSIGNED_BYTE, 1, 0, 1 / 255.f},
    {GL_RG8, GL_RG, GL_UNSIGNED_BYTE, 2, 8, 1 / 255.f},
    {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, 3, 8, 1 / 255.f},
    {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4, 8, 1 / 255.f},
    {GL_R16, GL_RED, GL_UNSIGNED_SHORT, 2, 16, 1 / 65535.f},
    {GL_RGB16, GL_RGB, GL_UNSIGNED_SHORT, 6, 16, 1 / 65535.f},
    {GL_R8_SNORM, GL_RED, GL_BYTE, 1, 8, 1 / 127.f},
    {GL_RGBA8_SNORM, GL_RGBA, GL_BYTE, 4, 8, 1 / 127.f},
    {GL_RG16_SNORM, GL_RG, GL_SHORT, 4, 16, 1 / 32767.f},
    {GL_R16F, GL_RED, GL_HALF_FLOAT, 2, 16, 0x1p-11f},
    {GL_RGB16F, GL_RGB, GL_HALF_FLOAT, 6, 16, 0x1p-11f},
    {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8, 16, 0x1p-11f},
    {GL_R32F, GL_RED, GL_FLOAT, 4, 32, 0x1p-24f},
    {GL_RG32F, GL_RG, GL_FLOAT, 8, 32, 0x1p-24f},
    {GL_RGB32F, GL_RGB, GL_FLOAT, 12, 32, 0x1p-24f},
    {GL_R3_G3_B2, GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 1, 3, 1 / 3.f},
    {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2, 5, 1 / 31.f},
    {GL_RGBA4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 2, 4, 1 / 15.f},
    {GL_RGB5_A1, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 2, 5, 1},
    {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 4, 10, 1 / 3.f},
    {GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV, 4, 11, 0x1p-6f},
    {GL_RGB9_E5, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, 4, 9, 0x1p-8f},
    {GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, 1, 8, 0},
    {GL_RGB8I, GL_RGB_INTEGER, GL_BYTE, 3, 8, 0},
    {GL_RGB16I, GL_RGB_INTEGER, GL_SHORT, 6, 16, 0},
    {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8, 32, 0},
    {GL_RGB10_A2UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV, 4, 10, 0},
};

static const struct stored_format *const formats_end = formats + ARRAY_SIZE(formats);

static GLuint define_texture(GLenum internal, GLenum filter, GLenum format, GLenum type, const void *pixels)
{
    GLuint texture = use_texture(GL_TEXTURE_2D, filter, filter);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal, WIDTH, HEIGHT, 0, format, type, pixels);
    return texture;
}

/* Values from -1 to 1. */
static GLuint define_from_floats(GLenum internal, GLenum filter)
{
    float rgba[TEXELS * 4];
    for (unsigned i = 0; i < ARRAY_SIZE(rgba); i++)
        rgba[i] = (float)(i * 2654435761u >> 12) * 0x1p-19f - 1;
    return define_texture(internal, filter, GL_RGBA, GL_FLOAT, rgba);
}

static void read_floats(GLuint texture, int level, float (*rgba)[4])
{
    glBindTexture(GL_TEXTURE_2D, texture);
    glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_FLOAT, rgba);
}

static void draw_into(GLuint texture)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glViewport(0, 0, WIDTH, HEIGHT);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
}

static void use_copying_program(void)
{
    build_program(NULL,
                  "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_TexCoord[0].xy); }");
}

static void assert_close(const struct stored_format *row, int texel, const float actual[4],
                         const float expected[4], float tolerance)
{
    for (unsigned c = 0; c < 4; c++) {
        if (!(fabsf(actual[c] - expected[c]) <= tolerance))
            fail_msg("format 0x%x, texel %d, channel %u: %g is not %g", row->internal, texel, c, actual[c],
                     expected[c]);
    }
}

/* That includes the payload of a NaN, the most negative code, and an exponent that is not the least. */
static void every_bit_is_kept(UNUSED void **state)
{
    uint8_t bytes[TEXELS * MAX_BYTES], read[sizeof(bytes)];

    for (unsigned i = 0; i < sizeof(bytes); i++)
        bytes[i] = i % 64 < 8 ? 0x80 : i % 64 < 16 ? 0xff : i * 2654435761u >> 24;
    for (const struct stored_format *row = formats; row < formats_end; row++) {
        define_texture(row->internal, GL_NEAREST, row->format, row->type, bytes);
        glGetTexImage(GL_TEXTURE_2D, 0, row->format, row->type, read);
        assert_memory_equal(read, bytes, (size_t)TEXELS * row->bytes);
        assert_int_equal(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_SIZE), row->red_bits);
    }
}

/* With `offset`, each pixel lies that far between its texel and those to the right and above. */
static void check_sampling(GLenum filter, float offset)
{
    const GLuint target = define_texture(GL_RGBA32F, GL_NEAREST, GL_RGBA, GL_FLOAT, NULL);
    float stored[TEXELS][4], sampled[TEXELS][4];

    draw_into(target);
    use_copying_program();
    for (const struct stored_format *row = formats; row < formats_end; row++) {
        if (!row->step)
            continue;
        read_floats(define_from_floats(row->internal, filter), 0, stored);
        draw_span(offset / WIDTH, offset / HEIGHT, 1 + offset / WIDTH, 1 + offset / HEIGHT);
        read_floats(target, 0, sampled);

        const bool in_bytes = filter == GL_LINEAR && row->red_bits <= 8;
        for (int i = 0; i < TEXELS; i++) {
            float expected[4] = {0};
            for (unsigned corner = 0; corner < 4; corner++) {
                const unsigned x = (i + corner % 2) % WIDTH, y = (i / WIDTH + corner / 2) % HEIGHT;
                const float weight = (corner % 2 ? offset : 1 - offset) * (corner / 2 ? offset : 1 - offset);
                for (unsigned c = 0; c < 4; c++)
                    expected[c] += weight * stored[y * WIDTH + x][c];
            }
            assert_close(row, i, sampled[i], expected,
                         in_bytes              ? 1.6f / 255
                         : filter == GL_LINEAR ? 1e-4f
                                               : 1e-6f);
        }
    }
}

static void the_nearest_texel_is_the_stored_one(UNUSED void **state)
{
    check_sampling(GL_NEAREST, 0);
}

static void a_linear_filter_weighs_the_stored_texels(UNUSED void **state)
{
    check_sampling(GL_LINEAR, 0.25f);
}

static void drawing_stores_what_an_upload_does(UNUSED void **state)
{
    const GLuint source = define_from_floats(GL_RGBA32F, GL_NEAREST);
    float uploaded[TEXELS][4], drawn[TEXELS][4];

    use_copying_program();
    for (const struct stored_format *row = formats; row < formats_end; row++) {
        if (!row->step || row->internal == GL_RGB9_E5)
            continue;
        const GLuint target = define_from_floats(row->internal, GL_NEAREST);
        read_floats(target, 0, uploaded);
        draw_into(target);
        glClear(GL_COLOR_BUFFER_BIT);
        glBindTexture(GL_TEXTURE_2D, source);
        draw_span(0, 0, 1, 1);
        read_floats(target, 0, drawn);
        assert_memory_equal(drawn, uploaded, sizeof(drawn));
    }
}

/* The clear replaces all channels, or all but red; then blending halves them. */
static void clears_and_blending_keep_to_their_channels(UNUSED void **state)
{
    float before[TEXELS][4], after[TEXELS][4];

    glClearColor(1, 1, 1, 1);
    glBlendColor(0.5f, 0.5f, 0.5f, 1);
    glBlendFunc(GL_ZERO, GL_CONSTANT_COLOR);
    glEnable(GL_BLEND);
    for (int keeps_red = 0; keeps_red < 2; keeps_red++) {
        for (const struct stored_format *row = formats; row < formats_end; row++) {
            if (!row->step || row->internal == GL_RGB9_E5)
                continue;
            const GLuint target = define_from_floats(row->internal, GL_NEAREST);
            const float green = row->format == GL_RED || row->format == GL_ALPHA ? 0 : 0.5f;
            read_floats(target, 0, before);
            glDisable(GL_TEXTURE_2D);
            draw_into(target);
            glColorMask(!keeps_red, GL_TRUE, GL_TRUE, GL_TRUE);
            glClear(GL_COLOR_BUFFER_BIT);
            glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
            glFinish();
            draw_span(0, 0, 1, 1);
            read_floats(target, 0, after);
            for (int i = 0; i < TEXELS; i++) {
                const float red = keeps_red || !row->red_bits ? before[i][0] : 1;
                const float expected[4] = {red / 2, green, row->format == GL_RG ? 0 : green, 1};
                assert_close(row, i, after[i], expected, MIN(row->step, 0.2f));
            }
        }
    }
}

static void a_mipmap_averages_squares(UNUSED void **state)
{
    enum { EVEN = WIDTH - 1 };
    float base[TEXELS][4], reduced[TEXELS][4];

    for (const struct stored_format *row = formats; row < formats_end; row++) {
        if (!row->step)
            continue;
        const GLuint texture = define_from_floats(row->internal, GL_NEAREST);
        read_floats(texture, 0, base);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)row->internal, EVEN, HEIGHT, 0, GL_RGBA, GL_FLOAT, base);
        glGenerateMipmap(GL_TEXTURE_2D);
        read_floats(texture, 1, reduced);
        for (int i = 0; i < EVEN * HEIGHT / 4; i++) {
            const int at = i / (EVEN / 2) * 2 * EVEN + i % (EVEN / 2) * 2;
            float mean[4];
            for (unsigned c = 0; c < 4; c++)
                mean[c] = (base[at][c] + base[at + 1][c] + base[at + EVEN][c] + base[at + EVEN + 1][c]) / 4;
            assert_close(row, i, reduced[i], mean, row->step * 0.6f + 1e-6f);
        }
    }
}

static void copies_keep_bits_within_a_size(UNUSED void **state)
{
    uint32_t words[TEXELS], read[TEXELS];

    for (unsigned i = 0; i < TEXELS; i++)
        words[i] = 0x80808080 + i * 0x78000001;
    const GLuint source = define_texture(GL_R32UI, GL_NEAREST, GL_RED_INTEGER, GL_UNSIGNED_INT, words);
    for (const struct stored_format *row = formats; row < formats_end; row++) {
        const GLuint target = define_texture(row->internal, GL_NEAREST, row->format, row->type, NULL);
        glCopyImageSubData(source, GL_TEXTURE_2D, 0, 0, 0, 0, target, GL_TEXTURE_2D, 0, 0, 0, 0, WIDTH,
                           HEIGHT, 1);
        assert_gl_error(row->bytes == sizeof(words[0]) ? GL_NO_ERROR : GL_INVALID_OPERATION);
        if (row->bytes != sizeof(words[0]))
            continue;
        glGetTexImage(GL_TEXTURE_2D, 0, row->format, row->type, read);
        assert_memory_equal(read, words, sizeof(words));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(every_bit_is_kept),
        GL_TEST(the_nearest_texel_is_the_stored_one),
        GL_TEST(a_linear_filter_weighs_the_stored_texels),
        GL_TEST(drawing_stores_what_an_upload_does),
        GL_TEST(clears_and_blending_keep_to_their_channels),
        GL_TEST(a_mipmap_averages_squares),
        GL_TEST(copies_keep_bits_within_a_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
