/*
 * Each opcode against the scalar reference, with its operands coming from every kind of place. wide.c tries
 * those for zipped values.
 */
#include <math.h>

#include "harness.h"

enum place { FROM_PLANE, FROM_UNIFORM, FROM_CONSTANT, FROM_LANES, PLACE_COUNT };
enum { BLOCKS = 32, RESULT = 3 };

struct trial {
    enum ir_opcode opcode;
    enum place places[3];
    uint32_t planes[BLOCKS][RESULT + 1][IR_LANES];
};

static void choose_operand(struct trial *trial, unsigned index, uint64_t *seed)
{
    uint32_t traits = ir_opcodes[trial->opcode].traits;
    bool immediate = index == 1 && traits & IR_IMMEDIATE;
    if (immediate)
        trial->places[index] = FROM_CONSTANT;
    enum place place = trial->places[index];
    for (unsigned i = 0; i < BLOCKS * IR_LANES; i++) {
        uint32_t word = immediate ? random_immediate(seed, trial->opcode) : random_word(seed);
        if (traits & IR_MASK_OPERAND(index))
            word = -(word & 1);
        unsigned same_as = place == FROM_PLANE ? i : place == FROM_LANES ? i % IR_LANES : 0;
        trial->planes[i / IR_LANES][index][i % IR_LANES] =
            same_as == i ? word : trial->planes[0][index][same_as];
    }
}

static struct ir_program *build_trial(const struct trial *trial)
{
    struct ir_builder *b = ir_builder_create();
    uint32_t traits = ir_opcodes[trial->opcode].traits;
    ir_value operands[3];
    for (unsigned i = 0; i < 3; i++) {
        ir_value choices[PLACE_COUNT] = {
            [FROM_PLANE] = ir_load_plane(b, i * IR_VECTOR_BYTES),
            [FROM_UNIFORM] = ir_load_uniform(b, (struct ir_uniform){0, i * IR_VECTOR_BYTES}),
            [FROM_CONSTANT] = ir_int(b, trial->planes[0][i][0]),
            [FROM_LANES] = ir_lanes(b, trial->planes[0][i]),
        };
        operands[i] = choices[trial->places[i]];
        if (traits & IR_MASK_OPERAND(i))
            operands[i] = ir_ine(b, operands[i], ir_int(b, 0));
    }
    ir_value result = build_opcode(b, trial->opcode, operands);
    if (traits & IR_GIVES_MASK)
        result = ir_select(b, result, ir_int(b, ~0u), ir_int(b, 0));
    ir_store_plane(b, RESULT * IR_VECTOR_BYTES, result, ir_bool(b, true));
    return ir_finish(b);
}

static void check_block(enum ir_opcode opcode, uint32_t (*words)[IR_LANES], unsigned variant)
{
    uint32_t expected[IR_LANES];
    reference_run(opcode, expected, words[0], words[1], words[2]);
    for (unsigned lane = 0; lane < IR_LANES; lane++) {
        uint32_t found = words[RESULT][lane];
        bool both_nan = isnan(float_from_bits(found)) && isnan(float_from_bits(expected[lane]));
        if (found != expected[lane] && !(both_nan && reference_is_float(opcode)))
            fail_msg("%s: %s(%#x, %#x, %#x) is %#x, not %#x", variant_name(variant), ir_opcodes[opcode].name,
                     words[0][lane], words[1][lane], words[2][lane], found, expected[lane]);
    }
}

static void run_trial(const struct trial *trial)
{
    struct ir_block blocks[BLOCKS];
    for (unsigned i = 0; i < BLOCKS; i++)
        blocks[i] = (struct ir_block){.offset = i * sizeof(trial->planes[0])};
    struct ir_group group = {.blocks = blocks, .block_count = BLOCKS};
    struct ir_program *program = build_trial(trial);
    uint32_t(*planes)[RESULT + 1][IR_LANES] = guarded_alloc(sizeof(trial->planes));

    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        if (!variant_supported(variant))
            continue;
        memcpy(planes, trial->planes, sizeof(trial->planes));
        struct ir_call call = {.planes = planes, .groups = &group, .group_count = 1};
        run_variant(variant, program, (const void *[IR_MAX_BANKS]){trial->planes}, &call);
        for (unsigned i = 0; i < BLOCKS; i++)
            check_block(trial->opcode, planes[i], variant);
    }
    guarded_free(planes, sizeof(trial->planes));
    ir_program_destroy(program);
}

static void every_opcode_matches_the_reference(UNUSED void **state)
{
    uint64_t seed = 1;
    for (enum ir_opcode opcode = OP_nop + 1; opcode < OP_zip_first; opcode++) {
        for (unsigned places = 0; places < PLACE_COUNT * PLACE_COUNT * PLACE_COUNT; places++) {
            struct trial trial = {.opcode = opcode};
            for (unsigned i = 0, left = places; i < 3; i++, left /= PLACE_COUNT) {
                trial.places[i] = left % PLACE_COUNT;
                choose_operand(&trial, i, &seed);
            }
            run_trial(&trial);
        }
    }
}

static void fma_rounds_once(UNUSED void **state)
{
    /* Rounded to a double first, these sums would land exactly between two floats. */
    static const float cases[][3] = {
        {0x1.001p0f, 0x1.001p0f, 0x1p-80f},
        {0x1.001p0f, 0x1.003p0f, -0x1p-80f},
        {0x1.000002p-75f, 0x1.fffffcp-76f, 0x1.000004p-127f},
    };
    struct trial trial = {.opcode = OP_ffma};
    for (unsigned block = 0; block < ARRAY_SIZE(cases); block++)
        for (unsigned i = 0; i < 3; i++)
            trial.planes[block][i][5] = float_to_bits(cases[block][i]);
    run_trial(&trial);
}

enum { ROWS = 5 };

/* The rows end at a guard page. The first plane has each lane's row, and is also the word that is stored. */
static void check_rows(const uint32_t rows[IR_LANES], bool is_constant)
{
    struct ir_builder *b = ir_builder_create();
    ir_value row = ir_load_plane(b, 0);
    ir_store_row(b, IR_VECTOR_BYTES, ROWS, is_constant ? ir_int(b, rows[0]) : row,
                 ir_iadd(b, row, ir_int(b, 100)));
    struct ir_program *program = ir_finish(b);
    uint32_t(*planes)[IR_LANES] = guarded_alloc((size_t)(1 + ROWS) * IR_VECTOR_BYTES);
    struct ir_group group = {.blocks = &(struct ir_block){0}, .block_count = 1};

    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        if (!variant_supported(variant))
            continue;
        memset(planes + 1, 0, (size_t)ROWS * IR_VECTOR_BYTES);
        memcpy(planes, rows, IR_VECTOR_BYTES);
        struct ir_call call = {.planes = planes, .groups = &group, .group_count = 1};
        run_variant(variant, program, (const void *[IR_MAX_BANKS]){0}, &call);
        for (unsigned i = 0; i < ROWS * IR_LANES; i++) {
            uint32_t chosen = rows[i % IR_LANES];
            assert_int_equal(planes[1 + i / IR_LANES][i % IR_LANES],
                             MIN(chosen, ROWS - 1) == i / IR_LANES ? chosen + 100 : 0);
        }
    }
    guarded_free(planes, (size_t)(1 + ROWS) * IR_VECTOR_BYTES);
    ir_program_destroy(program);
}

static void each_lane_stores_to_its_row(UNUSED void **state)
{
    static const uint32_t same[IR_LANES] = {2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2};
    check_rows(same, true);
    check_rows(same, false);
    check_rows((const uint32_t[]){0, 1, 2, 3, 4, 5, ~0u, 1, 3, 3, 0, 1 << 30, 2, 4, 1, 0}, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_opcode_matches_the_reference),
        cmocka_unit_test(fma_rounds_once),
        cmocka_unit_test(each_lane_stores_to_its_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
