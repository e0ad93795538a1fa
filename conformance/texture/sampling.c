/* Wrapping, filtering and level selection, against the specification's formulas. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "texture/support.h"

static const GLenum wraps[] = {GL_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT};
static const float border_color[4] = {0.2f, 0.4f, 0.6f, 0.8f};

struct model {
    int size[2];
    GLenum wrap, filter;
    uint32_t texels[8 * 8];
};

/* -1 for the border. */
static int wrap_index(const struct model *model, int index, int size)
{
    int phase = (index % (2 * size) + 2 * size) % (2 * size);
    if (model->wrap == GL_REPEAT)
        return phase % size;
    if (model->wrap == GL_MIRRORED_REPEAT)
        return phase < size ? phase : 2 * size - 1 - phase;
    if (index >= 0 && index < size)
        return index;
    if (model->wrap == GL_CLAMP_TO_EDGE || (model->wrap == GL_CLAMP && model->filter == GL_NEAREST))
        return index < 0 ? 0 : size - 1;
    return -1;
}

static uint32_t model_sample(const struct model *model, const double coords[2])
{
    double sums[4] = {0};
    for (int corner = 0; corner < 4; corner++) {
        int index[2];
        double weight = 1;
        for (int axis = 0; axis < 2; axis++) {
            double u =
                (model->wrap == GL_CLAMP ? fmin(fmax(coords[axis], 0), 1) : coords[axis]) * model->size[axis];
            u = model->filter == GL_LINEAR ? u - 0.5 : floor(u);
            int second = corner >> axis & 1;
            index[axis] = wrap_index(model, (int)floor(u) + second, model->size[axis]);
            weight *= second ? u - floor(u) : 1 - (u - floor(u));
        }
        uint32_t texel =
            index[0] < 0 || index[1] < 0 ? 0x336699cc : model->texels[index[1] * model->size[0] + index[0]];
        for (int c = 0; c < 4; c++)
            sums[c] += weight * (texel >> 8 * c & 255);
    }
    uint32_t color = 0;
    for (int c = 0; c < 4; c++)
        color |= (uint32_t)lrint(sums[c]) << 8 * c;
    return color;
}

static void check_model(struct model *model, GLenum format)
{
    for (unsigned i = 0; i < ARRAY_SIZE(model->texels); i++)
        model->texels[i] = (i + 1) * 0x9e3779b9u;
    use_texture(GL_TEXTURE_2D, model->filter, model->filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, (GLint)model->wrap);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, (GLint)model->wrap);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border_color);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, model->size[0], model->size[1], 0, GL_RGBA,
                 GL_UNSIGNED_INT_8_8_8_8, model->texels);
    draw_span(-2, -2, 2, 2);

    uint32_t *pixels = read_pixels(0, 0, TEST_SIZE, TEST_SIZE);
    for (int y = 0; y < TEST_SIZE; y++) {
        for (int x = 0; x < TEST_SIZE; x++) {
            double coords[2] = {(x + 0.5) * 4 / TEST_SIZE - 2, (y + 0.5) * 4 / TEST_SIZE - 2};
            assert_color(pixels[y * TEST_SIZE + x], model_sample(model, coords), model->filter == GL_LINEAR);
        }
    }
    free(pixels);
}

static void wraps_and_filters_every_size_and_format(UNUSED void **state)
{
    static const GLenum formats[] = {GL_RGBA8, GL_RGBA16, GL_RGBA16F, GL_RGBA32F};
    static const int sizes[][2] = {{8, 4}, {5, 3}, {1, 1}};
    for (unsigned f = 0; f < ARRAY_SIZE(formats); f++)
        for (unsigned w = 0; w < ARRAY_SIZE(wraps); w++)
            for (unsigned s = 0; s < ARRAY_SIZE(sizes); s++)
                for (GLenum filter = GL_NEAREST; filter <= GL_LINEAR; filter++)
                    check_model(&(struct model){{sizes[s][0], sizes[s][1]}, wraps[w], filter, {0}},
                                formats[f]);
}

static void wild_coordinates_stay_inside_the_texture(UNUSED void **state)
{
    const float values[] = {NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 2147483648.0f, -1e-30f, 8388608.5f};
    for (unsigned w = 0; w < ARRAY_SIZE(wraps); w++) {
        for (GLenum filter = GL_NEAREST; filter <= GL_LINEAR; filter++) {
            use_texture(GL_TEXTURE_2D,
                        filter == GL_LINEAR ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST, filter);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, (GLint)wraps[w]);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, (GLint)wraps[w]);
            glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (float[]){0, 1, 0, 1});
            upload_solid(GL_TEXTURE_2D, 0, 8, 5, GREEN);
            glGenerateMipmap(GL_TEXTURE_2D);
            for (unsigned i = 0; i < ARRAY_SIZE(values) * ARRAY_SIZE(values); i++)
                assert_color(sample(values[i % ARRAY_SIZE(values)], values[i / ARRAY_SIZE(values)], 0), GREEN,
                             0);
        }
    }
}

static void upload_colored_levels(void)
{
    const uint32_t colors[] = {RED, GREEN, BLUE, WHITE, BLACK, BLACK, BLACK};
    for (int level = 0; level < (int)ARRAY_SIZE(colors); level++)
        upload_solid(GL_TEXTURE_2D, level, TEST_SIZE >> level, TEST_SIZE >> level, colors[level]);
}

static uint32_t minified(float s_scale, float t_scale)
{
    draw_span(0, 0, s_scale, t_scale);
    return read_pixel(20, 40);
}

static void selects_and_blends_levels(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST);
    upload_colored_levels();
    assert_color(minified(0.5f, 0.5f), RED, 0);
    assert_color(minified(1, 2), GREEN, 0);
    assert_color(minified(4, 1), BLUE, 0);
    assert_color(minified(sqrtf(2), 1), 0x808000ff, 2);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 1);
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1);
    assert_color(minified(2, 2), WHITE, 0);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1);
    assert_color(minified(2, 2), GREEN, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    assert_color(minified(2, 2), BLUE, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    assert_color(minified(2, 2), GREEN, 0);
}

static void anisotropy_keeps_the_finer_level(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    upload_colored_levels();
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 4);
    assert_color(minified(4, 1), RED, 0);
    assert_color(minified(1, 8), GREEN, 0);
    assert_color(minified(4, 4), BLUE, 0);
    assert_color(minified(3, 3), GREEN, 0);
    assert_color(minified(16, 1), BLUE, 0);

    uint32_t stripes[TEST_SIZE];
    for (int x = 0; x < TEST_SIZE; x++)
        stripes[x] = x % 4 ? BLACK : WHITE;
    for (int y = 0; y < TEST_SIZE; y++)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, y, TEST_SIZE, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, stripes);
    assert_color(minified(4, 1), 0x404040ff, 16);
}

/* The expected values are llvmpipe's. */
static void anisotropy_filters_as_widely_as_a_gaussian(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    uint32_t line[TEST_SIZE] = {[4] = 0xff};
    upload(GL_TEXTURE_2D, 0, TEST_SIZE, 1, line);

    static const struct {
        float scale, shift;
        int x;
        uint32_t alphas[3];
    } cases[] = {
        {1, 0, 3, {54, 147, 54}},
        {1, 0.25f, 3, {89, 147, 19}},
        {1, 0.5f, 3, {128, 128, 0}},
        {0.25f, 0, 16, {170, 213, 213}},
    };
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        float start = cases[i].shift / TEST_SIZE;
        draw_span(start, 0, start + cases[i].scale, 1);
        for (int x = 0; x < 3; x++)
            assert_color(read_pixel(cases[i].x + x, 9), cases[i].alphas[x], cases[i].scale < 1 ? 12 : 4);
    }
}

static void orients_cube_faces(UNUSED void **state)
{
    /* For each face, a direction to its texel (1, 0). */
    static const float directions[6][3] = {{2, 1, -1}, {-2, 1, 1}, {1, 2, -1},
                                           {1, -2, 1}, {1, 1, 2},  {-1, 1, -2}};
    use_texture(GL_TEXTURE_CUBE_MAP, GL_NEAREST, GL_NEAREST);
    for (uint32_t face = 0; face < 6; face++)
        upload(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, 2, (uint32_t[]){0, face + 1, 0, 0});
    for (uint32_t face = 0; face < 6; face++)
        assert_color(sample(directions[face][0], directions[face][1], directions[face][2]), face + 1, 0);
}

static void filters_between_slices(UNUSED void **state)
{
    use_texture(GL_TEXTURE_3D, GL_LINEAR, GL_LINEAR);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 2, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 (uint32_t[]){RED, BLUE});
    assert_color(sample(0, 0, 0.375f), 0xbf0040ff, 1);
}

static void samples_stored_borders(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    const uint32_t texels[] = {BLACK, WHITE, BLACK, RED, GREEN, BLUE, BLACK, BLACK, BLACK};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    assert_color(sample(0, 0, 0), GREEN, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
    assert_color(sample(-3, 0.5f, 0), 0x808000ff, 1);
    assert_color(sample(3, 0.5f, 0), 0x008080ff, 1);
    assert_color(sample(0.5f, -3, 0), WHITE, 0);
}

static void compares_before_filtering(UNUSED void **state)
{
    static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32};
    for (unsigned i = 0; i < ARRAY_SIZE(formats); i++) {
        use_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[i], 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                     (float[]){0.25f, 1});
        assert_color(sample(0.25f, 0, 0), 0x404040ff, 0);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
        assert_color(sample(0.375f, 0, 0.5f), 0x404040ff, 0);
        assert_color(sample(0.75f, 0, 7), WHITE, 0);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_EQUAL);
        assert_color(sample(0.25f, 0, 0.25f), WHITE, 0);
    }
}

static void decodes_srgb_before_filtering(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 (uint32_t[]){0x00bc0080, 0xffbc0080});
    assert_color(sample(0.5f, 0, 0), 0x80800080, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    assert_color(sample(0.5f, 0, 0), 0x80bc0080, 1);
}

static void swizzles_after_expanding(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 &(uint32_t){0x11223344});
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, (GLint[]){GL_ALPHA, GL_ONE, GL_ZERO, GL_BLUE});
    assert_color(sample(0, 0, 0), 0x44ff0011, 0);
}

static void samples_in_the_vertex_stage(UNUSED void **state)
{
    glActiveTexture(GL_TEXTURE5);
    use_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST);
    upload_colored_levels();
    GLuint program = build_program("uniform sampler2D image; void main() { gl_Position = gl_Vertex;"
                                   "gl_FrontColor = texture2DLod(image, vec2(0.5), 2.0); }",
                                   NULL);
    glUniform1i(glGetUniformLocation(program, "image"), 5);
    glDisable(GL_TEXTURE_2D);
    assert_color(sample(0, 0, 0), BLUE, 0);
}

static void an_edge_ignores_the_next_row(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB16F, 2, 2, 0, GL_RED, GL_FLOAT, (float[]){0, 1, INFINITY, 1});
    assert_color(sample(2, 0.25f, 0), RED, 0);
}

static uint32_t shade(const char *sampler, const char *expression)
{
    char text[512];
    snprintf(text, sizeof(text),
             "#extension GL_EXT_texture_array : require\n"
             "#extension GL_ARB_texture_cube_map_array : require\n"
             "#extension GL_ARB_texture_query_lod : require\n"
             "uniform %s s; void main() { gl_FragColor = %s; }",
             sampler, expression);
    build_program(NULL, text);
    return minified(1, 1);
}

static void layers_are_chosen_and_never_blended(UNUSED void **state)
{
    const uint32_t texels[] = {RED, BLACK, GREEN, BLACK, BLUE, BLACK};
    glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_RGBA, 2, 3, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    glGenerateMipmap(GL_TEXTURE_1D_ARRAY);
    assert_int_equal(level_parameter(GL_TEXTURE_1D_ARRAY, 1, GL_TEXTURE_HEIGHT), 3);
    assert_color(shade("sampler1DArray", "texture1DArray(s, vec2(0.25, 1.4))"), GREEN, 0);
    assert_color(shade("sampler1DArray", "texture1DArray(s, vec2(0.25, -9.0))"), RED, 0);
    assert_color(shade("sampler1DArray", "texture1DArray(s, vec2(gl_FragCoord.x, 9.0))"), 0x000080ff, 0);

    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, 1, 2, 3, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
    assert_color(shade("sampler2DArray", "texture2DArray(s, vec3(0.0, 0.25, 1.6))"), BLUE, 0);
    assert_color(shade("sampler2DArray", "texture2DArray(s, vec3(gl_FragCoord.xy, 1.0))"), 0x008000ff, 0);
}

static void cube_arrays_count_faces(UNUSED void **state)
{
    glTexImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_RGBA, 1, 1, 7, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    const uint32_t texels[12] = {[3] = RED, [9] = GREEN};
    glTexImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_RGBA, 1, 1, 12, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 texels);
    assert_color(shade("samplerCubeArray", "texture(s, vec4(0.0, -1.0, 0.0, 0.4))"), RED, 0);
    assert_color(shade("samplerCubeArray", "texture(s, vec4(0.0, -1.0, 0.0, 50.0))"), GREEN, 0);
}

static void queries_the_level_of_detail(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR);
    upload_colored_levels();
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 1);
    assert_color(shade("sampler2D", "vec4(textureQueryLOD(s, gl_TexCoord[0].xy * 8.0) / 255.0, 0.0, 1.0)"),
                 0x010300ff, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(wraps_and_filters_every_size_and_format),
        GL_TEST(wild_coordinates_stay_inside_the_texture),
        GL_TEST(selects_and_blends_levels),
        GL_TEST(anisotropy_keeps_the_finer_level),
        GL_TEST(anisotropy_filters_as_widely_as_a_gaussian),
        GL_TEST(orients_cube_faces),
        GL_TEST(filters_between_slices),
        GL_TEST(samples_stored_borders),
        GL_TEST(compares_before_filtering),
        GL_TEST(decodes_srgb_before_filtering),
        GL_TEST(swizzles_after_expanding),
        GL_TEST(samples_in_the_vertex_stage),
        GL_TEST(an_edge_ignores_the_next_row),
        GL_TEST(layers_are_chosen_and_never_blended),
        GL_TEST(cube_arrays_count_faces),
        GL_TEST(queries_the_level_of_detail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
