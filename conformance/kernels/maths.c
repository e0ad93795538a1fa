/* The arithmetic builders, run as kernels and held against the host's double precision. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include "ir/kernel.h"
#include "kernels/bytes.h"

#include <cmocka.h>

typedef ir_value (*unary)(struct ir_builder *b, ir_value x);

enum { SAMPLES = 1 << 16, PLANE_BYTES = SAMPLES * sizeof(float) };

static _Alignas(64) union {
    float values[3][SAMPLES];
    uint32_t words[3][SAMPLES];
} planes;

/* Plane 2 becomes the function of plane 0, or of planes 0 and 1. */
static void run(unary of_one, ir_binary of_two)
{
    static struct ir_block blocks[SAMPLES / IR_LANES];
    struct ir_builder *b = ir_builder_create();
    ir_value x = ir_load_plane(b, 0);
    ir_value result = of_one ? of_one(b, x) : of_two(b, x, ir_load_plane(b, PLANE_BYTES));
    ir_store_plane(b, 2 * PLANE_BYTES, result, ir_block_mask(b, 0));
    struct ir_program *program = ir_finish(b);
    assert_non_null(program);
    struct ir_kernel *kernel = ir_kernel_create(program, settings_get()->executor, "test");
    assert_non_null(kernel);

    for (size_t i = 0; i < ARRAY_SIZE(blocks); i++)
        blocks[i] = (struct ir_block){.offset = i * IR_LANES * sizeof(float), .masks = {0xffff}};
    struct ir_group group = {.blocks = blocks, .block_count = ARRAY_SIZE(blocks)};
    struct ir_call call = {.planes = &planes, .groups = &group, .group_count = 1};
    call.scratch = aligned_alloc(64, align_up(kernel->scratch_size + 1, 64));
    kernel->run(kernel, &call);
    free(call.scratch);
    ir_kernel_destroy(kernel);
    ir_program_destroy(program);
}

static float evaluate(unary of_one, ir_binary of_two, float x, float y)
{
    planes.values[0][0] = x;
    planes.values[1][0] = y;
    run(of_one, of_two);
    return planes.values[2][0];
}

#define assert_gives(function, x, expected) assert_true(evaluate(function, NULL, x, 0) == (expected))
#define assert_pair_gives(function, x, y, expected) assert_true(evaluate(NULL, function, x, y) == (expected))

static void check(const char *name, size_t i, double expected, double relative, double absolute)
{
    if (!(fabs(planes.values[2][i] - expected) <= fabs(expected) * relative + absolute))
        fail_msg("%s(%.9g, %.9g) is %.9g, not %.9g", name, planes.values[0][i], planes.values[1][i],
                 planes.values[2][i], expected);
}

static double srgb_to_linear(double x)
{
    return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
}

static double linear_to_srgb(double x)
{
    return x <= 0.0031308 ? x * 12.92 : 1.055 * pow(x, 1 / 2.4) - 0.055;
}

static void functions_of_one_are_accurate(UNUSED void **state)
{
    const double ulp = 0x1p-23;
    const struct {
        const char *name;
        unary build;
        double (*reference)(double);
        double from, to, relative, absolute;
    } cases[] = {
        {"exp2", build_exp2, exp2, -125, 127.99, 2 * ulp, 0},
        {"exp2", build_exp2, exp2, -1, 1, 2 * ulp, 0},
        {"log2", build_log2, log2, 1e-30, 4, 2 * ulp, 0},
        {"log2", build_log2, log2, 1, 1e38, 2 * ulp, 0},
        {"exp", build_exp, exp, -4, 4, 6 * ulp, 0},
        {"log", build_log, log, 0.01, 100, 3 * ulp, 0},
        {"sin", build_sin, sin, -7, 7, 2 * ulp, 0},
        {"sin", build_sin, sin, -1e5, 1e5, 2 * ulp, ulp},
        {"cos", build_cos, cos, -7, 7, 2 * ulp, 0},
        {"cos", build_cos, cos, -1e5, 1e5, 2 * ulp, ulp},
        {"tan", build_tan, tan, -7, 7, 4 * ulp, 0},
        {"asin", build_asin, asin, -1, 1, 3 * ulp, 0},
        {"acos", build_acos, acos, -1, 1, 3 * ulp, 0},
        {"atan", build_atan, atan, -20, 20, 2 * ulp, 0},
        {"exp2_color", build_exp2_color, exp2, -100, 0, 0, 0x1p-14},
        {"srgb_to_linear", build_srgb_to_linear, srgb_to_linear, 0, 1, 2e-5, 0},
        {"linear_to_srgb", build_linear_to_srgb, linear_to_srgb, 0, 1, 0, 1e-5},
    };

    for (size_t c = 0; c < ARRAY_SIZE(cases); c++) {
        for (size_t i = 0; i < SAMPLES; i++)
            planes.values[0][i] = (float)(cases[c].from + (cases[c].to - cases[c].from) * i / (SAMPLES - 1));
        run(cases[c].build, NULL);
        for (size_t i = 0; i < SAMPLES; i++)
            check(cases[c].name, i, cases[c].reference(planes.values[0][i]), cases[c].relative,
                  cases[c].absolute);
    }
}

static void functions_of_two_are_accurate(UNUSED void **state)
{
    const struct {
        const char *name;
        ir_binary build;
        double (*reference)(double, double);
        double from[2], to[2], relative, absolute;
    } cases[] = {
        {"pow", build_pow, pow, {0.01, -4}, {10, 4}, 2e-6, 0},
        {"pow_color", build_pow_color, pow, {0, 0}, {1, 128}, 0, 0x1p-14},
        {"pow_color", build_pow_color, pow, {0, 0}, {1, 1}, 0, 0x1p-14},
        {"atan2", build_atan2, atan2, {-3, -3}, {3, 3}, 3e-7, 0},
    };

    for (size_t c = 0; c < ARRAY_SIZE(cases); c++) {
        for (size_t i = 0; i < SAMPLES; i++)
            for (unsigned k = 0; k < 2; k++)
                planes.values[k][i] = (float)(cases[c].from[k] +
                                              (cases[c].to[k] - cases[c].from[k]) * (i >> 8 * k & 255) / 255);
        run(NULL, cases[c].build);
        for (size_t i = 0; i < SAMPLES; i++)
            check(cases[c].name, i, cases[c].reference(planes.values[0][i], planes.values[1][i]),
                  cases[c].relative, cases[c].absolute);
    }
}

static void special_values_are_exact(UNUSED void **state)
{
    assert_gives(build_exp2, 10, 1024);
    assert_gives(build_exp2, 128, INFINITY);
    assert_gives(build_exp2, -INFINITY, 0);
    assert_gives(build_log2, 0.125f, -3);
    assert_gives(build_log2, 0, -INFINITY);
    assert_gives(build_log2, INFINITY, INFINITY);
    assert_true(isnan(evaluate(build_log2, NULL, -1, 0)));
    assert_true(isnan(evaluate(build_exp2, NULL, NAN, 0)));
    assert_gives(build_sin, 0, 0);
    assert_gives(build_cos, 0, 1);
    assert_gives(build_sin, (float)M_PI_2, 1);
    assert_gives(build_acos, 1, 0);
    assert_gives(build_srgb_to_linear, 1, 1);
    assert_gives(build_linear_to_srgb, 1, 1);
    assert_pair_gives(build_pow, 0, 0, 0);
    assert_pair_gives(build_pow, 0, 0.01f, 0);
    assert_pair_gives(build_pow, 4, 3, 64);
    assert_pair_gives(build_atan2, 0, 1, 0);
    assert_pair_gives(build_atan2, 1, 0, (float)M_PI_2);
}

static ir_value through_linear(struct ir_builder *b, ir_value pixel)
{
    struct ir_vector color = build_unpack(b, FORMAT_RGBA8, &pixel);
    for (unsigned i = 0; i < 3; i++)
        color.c[i] = build_linear_to_srgb(b, build_srgb_to_linear(b, color.c[i]));
    build_pack(b, FORMAT_RGBA8, color, &pixel);
    return pixel;
}

static void srgb_bytes_survive_a_round_trip(UNUSED void **state)
{
    for (uint32_t i = 0; i < SAMPLES; i++)
        planes.words[0][i] = i * 0x10001;
    run(through_linear, NULL);
    assert_memory_equal(planes.words[0], planes.words[2], PLANE_BYTES);
}

static void byte_products_round_to_nearest(UNUSED void **state)
{
    for (uint32_t i = 0; i < SAMPLES; i++) {
        planes.words[0][i] = (i & 255) * 0x01010101;
        planes.words[1][i] = (i >> 8) * 0x01010101;
    }
    run(NULL, bytes_multiply);
    for (uint32_t i = 0; i < SAMPLES; i++)
        assert_int_equal(planes.words[2][i], ((i & 255) * (i >> 8) + 127) / 255 * 0x01010101);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_of_one_are_accurate),  cmocka_unit_test(functions_of_two_are_accurate),
        cmocka_unit_test(special_values_are_exact),       cmocka_unit_test(srgb_bytes_survive_a_round_trip),
        cmocka_unit_test(byte_products_round_to_nearest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
