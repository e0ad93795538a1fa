/* What the builder and the passes make of small programs, and how they cope with huge ones. */
#include <stdlib.h>
#include <time.h>

#include "harness.h"

static ir_value plane(struct ir_builder *b, unsigned index)
{
    return ir_load_plane(b, index * IR_VECTOR_BYTES);
}

static ir_value uniform(struct ir_builder *b, unsigned bank, unsigned index)
{
    return ir_load_uniform(b, (struct ir_uniform){bank, index * 4});
}

static ir_value negative(struct ir_builder *b, ir_value word)
{
    return ir_ilt(b, word, ir_int(b, 0));
}

static void output(struct ir_builder *b, ir_value word)
{
    ir_store_plane(b, 0, word, ir_bool(b, true));
}

/* The scheduled opcodes, but for the leaves, with a space after each. */
static void assert_schedule(struct ir_builder *b, const char *expected)
{
    struct ir_program *program = ir_finish(b);
    assert_non_null(program);
    struct ir_code code;
    assert_true(ir_schedule(&program->code, true, &code));
    char found[512] = "";
    size_t length = 0;
    for (ir_value v = 1; v < code.count; v++) {
        const char *name = ir_opcodes[code.at[v].opcode].name;
        if (!opcode_is_input(code.at[v].opcode) && code.at[v].opcode != OP_block_mask) {
            assert_in_range(length + strlen(name), 0, sizeof(found) - 2);
            length = stpcpy(stpcpy(found + length, name), " ") - found;
        }
    }
    assert_string_equal(found, expected);
    free(code.at);
    ir_program_destroy(program);
}

static void only_exact_identities_are_used(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value x = plane(b, 0), y = plane(b, 1), zero = ir_float(b, 0), one = ir_float(b, 1);
    assert_int_equal(ir_fmul(b, one, x), x);
    assert_int_equal(ir_ffma(b, x, one, y), ir_fadd(b, y, x));
    assert_int_equal(ir_fdiv(b, x, ir_float(b, 4)), ir_fmul(b, x, ir_float(b, 0.25f)));
    assert_int_not_equal(ir_fmul(b, x, zero), zero);
    assert_int_not_equal(ir_fadd(b, x, zero), x);
    assert_int_not_equal(ir_fmin(b, x, y), ir_fmin(b, y, x));

    ir_value green = ir_and(b, ir_shr(b, x, ir_int(b, 8)), ir_int(b, 0xff));
    assert_int_equal(green, ir_bytes(b, x, ir_int(b, 0x80808001)));
    assert_int_equal(ir_umin(b, green, ir_int(b, 255)), green);
    ir_value mask = negative(b, x);
    assert_int_equal(ir_fne(b, ir_select(b, mask, one, zero), zero), mask);
    ir_program_destroy(ir_finish(b));
}

static void stores_reach_loads_until_paths_meet(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value x = plane(b, 1), y = plane(b, 2);
    ir_variable variable = ir_variable_create(b, x);
    output(b, y);
    ir_if_any(b, negative(b, x));
    assert_int_equal(ir_get(b, variable), x);
    assert_int_equal(plane(b, 0), y);
    ir_set(b, variable, y);
    assert_int_equal(ir_get(b, variable), y);
    ir_end_if(b);
    assert_true(ir_get(b, variable) > y);
    ir_program_destroy(ir_finish(b));
}

static void values_are_computed_at_their_rate(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value x = plane(b, 1);
    ir_loop(b);
    ir_value slow = ir_fdiv(b, ir_load_record(b, 32), ir_fsqrt(b, uniform(b, 0, 0)));
    ir_value next = ir_fsub(b, plane(b, 0), ir_fmul(b, x, slow));
    output(b, next);
    ir_break_if_none(b, negative(b, next));
    ir_end_loop(b);
    assert_schedule(b, "fsqrt groups fdiv blocks load_plane fmul loop load_plane fsub store_plane ilt break "
                       "end_loop end_blocks end_groups ");
}

static void work_sinks_past_returns_and_into_branches(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value x = plane(b, 1), y = plane(b, 2), z = plane(b, 3);
    ir_value late = ir_ffma(b, x, y, z), rare = ir_fsqrt(b, late);
    ir_return_if_none(b, ir_block_mask(b, 0));
    ir_if_any(b, negative(b, late));
    output(b, rare);
    ir_end_if(b);
    assert_schedule(b, "groups blocks load_plane load_plane load_plane return ffma ilt if fsqrt store_plane "
                       "end_if end_blocks end_groups ");
}

static void dead_variables_arrays_and_regions_go(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_variable counter = ir_variable_create(b, plane(b, 1));
    ir_array array = ir_array_create(b, 100);
    ir_loop(b);
    ir_break_if_spent(b, 1);
    ir_set(b, counter, ir_iadd(b, ir_get(b, counter), uniform(b, 0, 0)));
    ir_break_if_none(b, negative(b, ir_array_get(b, array, ir_get(b, counter))));
    ir_end_loop(b);
    ir_if_any(b, ir_bool(b, false));
    output(b, ir_get(b, counter));
    ir_else(b);
    ir_count(b, ir_block_mask(b, 0));
    ir_end_if(b);
    assert_schedule(b, "groups blocks count end_blocks end_groups ");
}

static void functions_forget_only_what_they_change(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value x = plane(b, 1), y = plane(b, 2);
    ir_variable argument = ir_variable_create(b, x), result = ir_variable_create(b, x);
    ir_function function = ir_begin_function(b);
    assert_int_not_equal(ir_get(b, argument), x);
    ir_set(b, result, ir_fsqrt(b, ir_get(b, argument)));
    ir_end_function(b);
    ir_set(b, argument, y);
    ir_set(b, result, y);
    ir_invoke(b, function);
    assert_int_equal(ir_get(b, argument), y);
    assert_int_not_equal(ir_get(b, result), y);
    ir_program_destroy(ir_finish(b));
}

static void functions_go_unless_they_run_and_matter(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_variable unread = ir_variable_create(b, plane(b, 1));
    ir_function inner = ir_begin_function(b);
    output(b, plane(b, 2));
    ir_end_function(b);
    ir_begin_function(b);
    ir_invoke(b, inner);
    ir_end_function(b);
    ir_function idle = ir_begin_function(b);
    ir_set(b, unread, plane(b, 2));
    ir_end_function(b);
    ir_function counting = ir_begin_function(b);
    ir_invoke(b, idle);
    ir_count(b, negative(b, ir_fsqrt(b, uniform(b, 0, 0))));
    ir_end_function(b);
    ir_invoke(b, counting);
    assert_schedule(b, "fsqrt ilt groups blocks function count end_function invoke end_blocks end_groups ");
}

static void misplaced_functions_fail(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_invoke(b, ir_begin_function(b));
    assert_true(ir_failed(b));
    ir_finish(b);

    b = ir_builder_create();
    ir_loop(b);
    ir_begin_function(b);
    assert_true(ir_failed(b));
    ir_finish(b);

    b = ir_builder_create();
    ir_begin_function(b);
    ir_return_if_none(b, ir_block_mask(b, 0));
    assert_true(ir_failed(b));
    ir_finish(b);
}

static void only_live_uniforms_are_packed(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    uniform(b, 7, 0);
    ir_value sum = ir_iadd(b, uniform(b, 2, 101), uniform(b, 2, 100));
    output(b, ir_iadd(b, ir_iadd(b, sum, uniform(b, 2, 3)), uniform(b, 5, 1)));
    struct ir_program *program = ir_finish(b);
    assert_int_equal(program->range_count, 3);
    struct ir_kernel *kernel = ir_kernel_create(program, EXECUTOR_PORTABLE, "test");
    ir_program_destroy(program);
    assert_int_equal(kernel->banks, BIT(2) | BIT(5));
    assert_int_equal(kernel->uniform_size, 16);

    const uint32_t two[] = {[3] = 10, [100] = 11, [101] = 12}, five[] = {0, 13},
                   expected[] = {10, 11, 12, 13};
    uint32_t packed[4];
    ir_kernel_pack(kernel, (const void *[IR_MAX_BANKS]){[2] = two, [5] = five}, packed);
    assert_memory_equal(packed, expected, sizeof(expected));
    ir_kernel_destroy(kernel);
}

static void a_program_knows_its_live_pointers(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value words[4];
    for (unsigned i = 0; i < ARRAY_SIZE(words); i++)
        words[i] = ir_gather(b, (struct ir_uniform){1, i * 8}, uniform(b, 0, 0), 4, 0, ir_bool(b, true));
    output(b, ir_iadd(b, words[0], words[2]));
    struct ir_program *program = ir_finish(b);
    for (unsigned i = 0; i < ARRAY_SIZE(words); i++)
        assert_int_equal(ir_program_gathers(program, (struct ir_uniform){1, i * 8}), i % 2 == 0);
    ir_program_destroy(program);
}

static void buffers_are_read_at_the_rate_of_their_index(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    const struct ir_uniform buffer = {1, 0};
    output(b, ir_load_buffer(b, buffer, ir_int(b, 7)));
    output(b, ir_load_buffer(b, buffer, ir_load_record(b, 32)));
    assert_schedule(b, "buffer groups buffer blocks store_plane store_plane end_blocks end_groups ");
}

/* Each block goes round as often as its plane says. It has one lane, so that no executor runs it twice. */
static void each_block_has_a_loop_budget(UNUSED void **state)
{
    enum { COST = 4, BUDGET = 4 * IR_MIN_LOOP_BUDGET, MOST = BUDGET / COST, ENDLESS = 1 << 30, BLOCKS = 6 };
    static const uint32_t wanted[BLOCKS] = {MOST, MOST, ENDLESS, ENDLESS, ENDLESS, 3};
    static const uint32_t expected[BLOCKS] = {MOST, MOST, MOST, MOST / 2, MOST / 4, 3};
    struct ir_builder *b = ir_builder_create();
    ir_variable rounds = ir_variable_create(b, ir_int(b, 0));
    ir_loop(b);
    ir_break_if_none(b, ir_ult(b, ir_get(b, rounds), plane(b, 0)));
    ir_break_if_spent(b, COST);
    ir_set(b, rounds, ir_iadd(b, ir_get(b, rounds), ir_int(b, 1)));
    ir_end_loop(b);
    ir_store_plane(b, 0, ir_get(b, rounds), ir_block_mask(b, 0));
    ir_return_if_none(b, negative(b, plane(b, 0)));
    struct ir_program *program = ir_finish(b);

    for (unsigned trial = 0; trial < 2 * VARIANT_COUNT; trial++) {
        unsigned variant = trial / 2, count = trial % 2 ? BLOCKS : 2;
        if (!variant_supported(variant))
            continue;
        _Alignas(IR_VECTOR_BYTES) uint32_t words[BLOCKS][IR_LANES] = {0};
        struct ir_block blocks[BLOCKS];
        for (unsigned i = 0; i < count; i++) {
            words[i][0] = wanted[i];
            blocks[i] = (struct ir_block){.offset = i * IR_VECTOR_BYTES, .masks = {1}};
        }
        struct ir_group group = {.blocks = blocks, .block_count = count};
        struct ir_call call = {.planes = words, .groups = &group, .group_count = 1, .loop_budget = BUDGET};
        run_variant(variant, program, NULL, &call);
        for (unsigned i = 0; i < count; i++)
            assert_int_equal(words[i][0], expected[i]);
        assert_int_equal(call.ran_away, count == BLOCKS);
        assert_int_equal(call.loop_budget, count == BLOCKS ? IR_MIN_LOOP_BUDGET : BUDGET);
    }
    ir_program_destroy(program);
}

static void a_program_that_is_too_long_fails(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value x = plane(b, 0);
    ir_variable variable = ir_variable_create(b, x);
    ir_loop(b);
    for (unsigned i = 0; i < IR_MAX_INSTRUCTIONS; i++)
        x = ir_fsqrt(b, x);
    assert_true(ir_failed(b));
    ir_set(b, variable, ir_array_get(b, ir_array_create(b, 3), x));
    ir_break_if_none(b, negative(b, ir_get(b, variable)));
    ir_end_loop(b);
    output(b, x);
    assert_null(ir_finish(b));
}

/* Seconds to build, compile and run a program that counts its own steps through branches and variables. */
static double time_chain(unsigned length, unsigned variant)
{
    clock_t start = clock();
    struct ir_builder *b = ir_builder_create();
    ir_value sum = plane(b, 0);
    for (unsigned i = 0; i < length; i++) {
        ir_variable variable = ir_variable_create(b, sum);
        ir_if_any(b, ir_ine(b, sum, ir_int(b, ~i)));
        ir_set(b, variable, ir_iadd(b, sum, uniform(b, 0, 0)));
        ir_end_if(b);
        sum = ir_get(b, variable);
        ir_return_if_none(b, ir_ine(b, sum, ir_int(b, 0)));
    }
    output(b, sum);
    struct ir_program *program = ir_finish(b);

    _Alignas(IR_VECTOR_BYTES) uint32_t words[IR_LANES] = {0};
    struct ir_group group = {.blocks = &(struct ir_block){0}, .block_count = 1};
    struct ir_call call = {.planes = words, .groups = &group, .group_count = 1};
    run_variant(variant, program, (const void *[IR_MAX_BANKS]){&(uint32_t){1}}, &call);
    assert_int_equal(words[IR_LANES - 1], length);
    ir_program_destroy(program);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void time_grows_linearly(UNUSED void **state)
{
    /* Quadratic time would give 256. Caches account for some of the slack. */
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++)
        if (variant_supported(variant))
            assert_in_range(time_chain(64000, variant) / time_chain(4000, variant), 0, 80);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_exact_identities_are_used),
        cmocka_unit_test(stores_reach_loads_until_paths_meet),
        cmocka_unit_test(values_are_computed_at_their_rate),
        cmocka_unit_test(work_sinks_past_returns_and_into_branches),
        cmocka_unit_test(dead_variables_arrays_and_regions_go),
        cmocka_unit_test(functions_forget_only_what_they_change),
        cmocka_unit_test(functions_go_unless_they_run_and_matter),
        cmocka_unit_test(misplaced_functions_fail),
        cmocka_unit_test(only_live_uniforms_are_packed),
        cmocka_unit_test(a_program_knows_its_live_pointers),
        cmocka_unit_test(buffers_are_read_at_the_rate_of_their_index),
        cmocka_unit_test(each_block_has_a_loop_budget),
        cmocka_unit_test(a_program_that_is_too_long_fails),
        cmocka_unit_test(time_grows_linearly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
