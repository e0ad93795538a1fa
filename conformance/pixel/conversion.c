/* Row conversion: the quick routes against the general one, and the number formats. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "base/maths.h"
#include "format/conversion.h"

enum { COUNT = 37, UNTOUCHED = 0xa5 };

static const struct format_info byte_layouts[] = {
    {"rgba", 4, CHANNEL_UNORM, .channels = {{0, 8}, {8, 8}, {16, 8}, {24, 8}}},
    {"bgra", 4, CHANNEL_UNORM, .channels = {{16, 8}, {8, 8}, {0, 8}, {24, 8}}},
    {"abgr", 4, CHANNEL_UNORM, .channels = {{24, 8}, {16, 8}, {8, 8}, {0, 8}}},
    {"rgb", 3, CHANNEL_UNORM, .channels = {{0, 8}, {8, 8}, {16, 8}}},
    {"ra", 2, CHANNEL_UNORM, .channels = {{0, 8}, {0, 0}, {0, 0}, {8, 8}}},
    {"a", 1, CHANNEL_UNORM, .channels = {{0, 0}, {0, 0}, {0, 0}, {0, 8}}},
};

static const struct format_info other_layouts[] = {
    {"rgba32f", 16, CHANNEL_FLOAT, .channels = {{0, 32}, {32, 32}, {64, 32}, {96, 32}}},
    {"bgr32f", 12, CHANNEL_FLOAT, .channels = {{64, 32}, {32, 32}, {0, 32}}},
    {"565", 2, CHANNEL_UNORM, .channels = {{11, 5}, {5, 6}, {0, 5}}},
    {"5551", 2, CHANNEL_UNORM, .channels = {{11, 5}, {6, 5}, {1, 5}, {0, 1}}},
};

static void compare_routes(struct conversion conversion)
{
    uint8_t from[16 * COUNT], quick[16 * COUNT + 16], general[sizeof(quick)];
    for (size_t i = 0; i < sizeof(from); i++)
        from[i] = i * 73 + 11;
    for (size_t i = 0; conversion.from->type == CHANNEL_FLOAT && i < 4 * COUNT; i += 1 + i % 7 / 6)
        memcpy(from + 4 * i, &(float){i / 102.0f - 0.2f}, 4);

    for (size_t count = 0; count <= COUNT; count++) {
        memset(quick, UNTOUCHED, sizeof(quick));
        memset(general, UNTOUCHED, sizeof(general));
        conversion_prepare(&conversion);
        assert_int_not_equal(conversion.route, ROUTE_GENERAL);
        conversion_run(&conversion, from, quick, count);
        conversion.route = ROUTE_GENERAL;
        conversion_run(&conversion, from, general, count);
        assert_memory_equal(quick, general, sizeof(quick));
    }
}

static void quick_routes_match_the_general_one(UNUSED void **state)
{
    for (size_t from = 0; from < ARRAY_SIZE(byte_layouts); from++) {
        for (size_t to = 0; to < ARRAY_SIZE(byte_layouts); to++) {
            for (unsigned base = 0; base < BASE_COUNT; base++)
                compare_routes((struct conversion){.from = &byte_layouts[from],
                                                   .swizzle = format_base_swizzle[base],
                                                   .to = &byte_layouts[to]});
        }
    }
}

static void wider_routes_match_the_general_one(UNUSED void **state)
{
    const uint8_t *identity = format_base_swizzle[BASE_RGBA];

    for (size_t i = 0; i < ARRAY_SIZE(other_layouts); i++) {
        compare_routes(
            (struct conversion){.from = &other_layouts[i], .swizzle = identity, .to = &byte_layouts[1]});
        if (other_layouts[i].type == CHANNEL_FLOAT)
            compare_routes(
                (struct conversion){.from = &byte_layouts[3], .swizzle = identity, .to = &other_layouts[i]});
    }
}

static struct format_info array_layout(enum channel_type type, unsigned bits, unsigned channels)
{
    struct format_info layout = {.bytes = channels * bits / 8, .type = type};
    for (unsigned c = 0; c < channels; c++)
        layout.channels[c] = (struct format_channel){c * bits, bits};
    return layout;
}

/* The source has no NaN and no code below -1, which only a quick route keeps as they are. */
static void compare_with_single_pixels(const struct format_info *from, const struct format_info *to,
                                       bool clamp)
{
    struct conversion conversion = {
        .from = from, .swizzle = format_base_swizzle[BASE_RGBA], .clamp = clamp, .to = to};
    uint8_t source[16 * COUNT], row[16 * COUNT + 16], single[sizeof(row)];

    for (size_t i = 0; i < sizeof(source); i++)
        source[i] = ((i * 73 + 11) & (i % 48 < 24 ? 0xbb : 0x03)) | 1;
    memset(row, UNTOUCHED, sizeof(row));
    memset(single, UNTOUCHED, sizeof(single));
    conversion_prepare(&conversion);
    conversion_run(&conversion, source, row, COUNT);
    conversion.route = channel_is_integer(to->type) ? ROUTE_SUM : ROUTE_GENERAL;
    for (size_t i = 0; i < COUNT; i++)
        conversion_run(&conversion, source + i * from->bytes, single + i * to->bytes, 1);
    assert_memory_equal(row, single, sizeof(row));
}

static void rows_of_arrays_match_single_pixels(UNUSED void **state)
{
    static const uint8_t elements[][2] = {
        {CHANNEL_UNORM, 8},  {CHANNEL_UNORM, 16}, {CHANNEL_SNORM, 8}, {CHANNEL_SNORM, 16},
        {CHANNEL_FLOAT, 16}, {CHANNEL_FLOAT, 32}, {CHANNEL_UINT, 8},  {CHANNEL_UINT, 16},
        {CHANNEL_UINT, 32},  {CHANNEL_SINT, 8},   {CHANNEL_SINT, 16}, {CHANNEL_SINT, 32},
    };

    for (size_t a = 0; a < 4 * ARRAY_SIZE(elements); a++) {
        for (size_t b = 0; b < 4 * ARRAY_SIZE(elements); b++) {
            const struct format_info from = array_layout(elements[a / 4][0], elements[a / 4][1], 1 + a % 4),
                                     to = array_layout(elements[b / 4][0], elements[b / 4][1], 1 + b % 4);
            if (channel_is_integer(from.type) != channel_is_integer(to.type))
                continue;
            compare_with_single_pixels(&from, &to, false);
            compare_with_single_pixels(&from, &to, true);
        }
    }
}

static void rows_of_halves_match_single_ones(UNUSED void **state)
{
    for (uint64_t bits = 0; bits <= UINT32_MAX; bits += 0x1000) {
        const float rgba[1][4] = {
            {float_from_bits(bits), float_from_bits(bits + 1), float_from_bits(bits - 1), 1}};
        uint16_t halves[4];
        format_encode(&format_table[FORMAT_RGBA16F], rgba, halves, 1);
        for (unsigned c = 0; c < 4; c++)
            assert_int_equal(halves[c], half_from_float(rgba[0][c]));
    }
}

static void every_half_survives_a_float(UNUSED void **state)
{
    for (unsigned half = 0; half <= UINT16_MAX; half++)
        assert_int_equal(half_from_float(half_to_float(half)), half);
    assert_true(half_to_float(0x3c00) == 1.0f && half_to_float(0x0001) == 0x1p-24f);
}

static void halves_round_to_even(UNUSED void **state)
{
    assert_int_equal(half_from_float(1 + 0x1p-11f), 0x3c00);
    assert_int_equal(half_from_float(1 + 0x3p-11f), 0x3c02);
    assert_int_equal(half_from_float(0x1p-25f), 0);
    assert_int_equal(half_from_float(65519.0f), 0x7bff);
    assert_int_equal(half_from_float(-65520.0f), 0xfc00);
    assert_int_equal(half_from_float(__builtin_nanf("")) & 0x7fff, 0x7e00);
}

static void encoding_clamps(UNUSED void **state)
{
    const float rgba[1][4] = {{-1, __builtin_nanf(""), __builtin_inff(), 0.5f}};
    uint8_t bytes[4];
    uint16_t shorts[4];

    format_encode(&format_table[FORMAT_RGBA8], rgba, bytes, 1);
    assert_memory_equal(bytes, ((uint8_t[]){0, 0, 255, 128}), sizeof(bytes));
    format_encode(&format_table[FORMAT_RGBA16], rgba, shorts, 1);
    assert_memory_equal(shorts, ((uint16_t[]){0, 0, 65535, 32768}), sizeof(shorts));
}

static void srgb_follows_its_formula(UNUSED void **state)
{
    for (int step = 0; step <= 10000; step++) {
        float linear = step / 10000.0f, rgba[1][4] = {{linear, 0, 1, linear}};
        double exact = linear < 0.0031308 ? 12.92 * linear : 1.055 * maths_pow(linear, 1 / 2.4) - 0.055;
        rgba_to_srgb(rgba, 1);
        assert_float_equal(rgba[0][0] * 255, exact * 255, 0.501);
        assert_true(rgba[0][1] == 0 && rgba[0][2] == 1 && rgba[0][3] == linear);

        float encoded = rgba[0][0];
        rgba_from_srgb(rgba, 1);
        rgba_to_srgb(rgba, 1);
        assert_true(rgba[0][0] == encoded);
    }
}

static void samples_average_with_rounding(UNUSED void **state)
{
    enum { BYTES = 150 };
    uint8_t samples[4][BYTES], mean[BYTES];

    for (size_t i = 0; i < sizeof(samples); i++)
        samples[i / BYTES][i % BYTES] = i * i * 31 + 200;
    SIMD_SELECT(row_average)(samples[0], BYTES, 4, mean, BYTES);
    for (size_t i = 0; i < BYTES; i++)
        assert_int_equal(mean[i], (samples[0][i] + samples[1][i] + samples[2][i] + samples[3][i] + 2) / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quick_routes_match_the_general_one),
        cmocka_unit_test(wider_routes_match_the_general_one),
        cmocka_unit_test(rows_of_arrays_match_single_pixels),
        cmocka_unit_test(rows_of_halves_match_single_ones),
        cmocka_unit_test(every_half_survives_a_float),
        cmocka_unit_test(halves_round_to_even),
        cmocka_unit_test(encoding_clamps),
        cmocka_unit_test(srgb_follows_its_formula),
        cmocka_unit_test(samples_average_with_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
