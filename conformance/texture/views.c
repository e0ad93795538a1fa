/* Mip chains and their views, below the API. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "api/objects/mip_chain.h"

static struct chain_view create(GLenum format, int size, int layers, int levels)
{
    const struct texture_shape shape = {
        internal_format_find(format, INTERNAL_SIZED), {size, size, layers}, .axes = 2};
    struct chain_view view;

    assert_true(view_create(&view, &shape, levels));
    return view;
}

static struct image first_slice(const struct chain_view *view)
{
    const struct texture_shape shape = view_shape(view);
    return view_picture(view, shape_box(&shape), 0).image;
}

static void a_view_shares_texels_and_outlives_its_source(UNUSED void **state)
{
    struct chain_view whole = create(GL_RGBA8, 16, 5, 3), part = {0};
    const struct chain_view levels = view_levels(&whole, 1, 2), layers = view_layers(&levels, 2, 3);
    const struct image written = view_picture(&levels, (struct texture_box){{7, 6, 3}, {1, 1, 1}}, 0).image;

    memcpy(written.pixels, &(float){0.75f}, sizeof(float));
    view_assign(&part, view_layers(&layers, 1, 2));
    part.format = internal_format_find(GL_R32F, INTERNAL_SIZED);
    view_drop(&whole);

    const struct image read = first_slice(&part);
    assert_int_equal(read.format, FORMAT_R32F);
    assert_memory_equal(image_pixel(&read, 7, 6, 0), &(float){0.75f}, sizeof(float));

    struct sampler_key key = {0};
    struct sampler_uniforms uniforms;
    view_describe(&part, false, &key, &uniforms);
    assert_int_equal(key.format, FORMAT_R32F);
    assert_memory_equal(uniforms.size, ((int32_t[]){8, 8, 2}), sizeof(uniforms.size));
    assert_int_equal(uniforms.last_level, 1);
    assert_true(
        ((const float *)uniforms.texels)[uniforms.level_offsets[0] + 6 * uniforms.row_strides[0] + 7] ==
        0.75f);
    view_drop(&part);
}

static void each_format_takes_about_its_own_size(UNUSED void **state)
{
    static const struct {
        GLenum format;
        size_t bits;
    } cases[] = {{GL_R8UI, 8},     {GL_LUMINANCE16, 16}, {GL_RGB565, 16},
                 {GL_RGB9_E5, 32}, {GL_RGB16F, 48},      {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct chain_view view = create(cases[i].format, 1024, 1, 1);
        const size_t exact = cases[i].bits * 1024 * 1024 / 8;
        assert_in_range(view.chain->texels->size, exact, exact + exact / 16);
        view_drop(&view);
    }
}

static bool is_sampled_decoded(struct device *device, struct chain_view view, enum sampling_choice expected)
{
    assert_int_equal(view_choose_for_sampling(device, &view), expected);
    return !format_is_compressed(view_format(&view));
}

static void blocks_are_decoded_for_a_second_draw_within_an_allowance(UNUSED void **state)
{
    struct device *device = device_create();
    struct chain_view small = create(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 64, 1, 1),
                      medium = create(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 512, 1, 1),
                      large = create(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8192, 1, 1),
                      etc = create(GL_COMPRESSED_RGB8_ETC2, 512, 1, 1);

    assert_true(is_sampled_decoded(device, small, SAMPLING_SETTLED));
    assert_true(is_sampled_decoded(device, etc, SAMPLING_SETTLED));
    assert_false(is_sampled_decoded(device, large, SAMPLING_FOR_NOW));
    assert_false(is_sampled_decoded(device, large, SAMPLING_SETTLED));
    for (int upload = 0; upload < 2; upload++) {
        assert_false(is_sampled_decoded(device, medium, SAMPLING_FOR_NOW));
        assert_true(is_sampled_decoded(device, medium, SAMPLING_SETTLED));
        assert_true(view_begin_write(device, &medium, shape_box(&medium.chain->shape)));
    }
    view_drop(&small);
    view_drop(&medium);
    view_drop(&large);
    view_drop(&etc);
    device_destroy(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_shares_texels_and_outlives_its_source),
        cmocka_unit_test(each_format_takes_about_its_own_size),
        cmocka_unit_test(blocks_are_decoded_for_a_second_draw_within_an_allowance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
