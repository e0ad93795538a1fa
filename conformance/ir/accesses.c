/* Loads, stores, atomics and barriers give a scalar model's results on every executor, beside guard pages. */
#include <math.h>

#include "harness.h"

enum { MOST_WORDS = 1024, MOST_STEPS = 6, MOST_RUN = 5, SEEDS = 3000 };
/* The planes of a step. Its results follow. */
enum { PLANE_INDEX, PLANE_MASK, PLANE_EXPECTED, PLANE_WORDS, PLANE_RESULTS = PLANE_WORDS + MOST_RUN };
enum { STEP_PLANES = PLANE_RESULTS + MOST_RUN };

enum step_kind { STEP_LOAD, STEP_STORE, STEP_ATOMIC };

/* A run of accesses to neighbouring places. */
struct access_step {
    enum step_kind kind;
    enum ir_atomic operation;
    unsigned size, run;
    uint32_t offset;
    bool is_masked, shows_index; /* The builder sees the indices, and so knows how they are spread. */
};

struct trial {
    unsigned step_count;
    struct access_step steps[MOST_STEPS];
    uint32_t word_count;
    bool is_shared;
    uint32_t memory[MOST_WORDS];
    _Alignas(64) uint32_t planes[MOST_STEPS][STEP_PLANES][IR_LANES];
};

static void choose_indices(uint32_t *indices, uint32_t count, uint64_t *seed)
{
    static const uint32_t strides[] = {0, 0, 1, 1, 1, 2, 4, 8, -1u},
                          far[] = {0, 1u << 30, 1u << 31, 3u << 30};
    uint32_t stride = strides[random_below(seed, ARRAY_SIZE(strides))];
    uint32_t first = random_below(seed, 3) ? random_below(seed, count + 1)
                                           : random_below(seed, 2) * count + random_between(seed, -20, 4);
    first += random_below(seed, 8) ? 0 : far[random_below(seed, ARRAY_SIZE(far))];
    unsigned disorder = random_below(seed, 8);
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        indices[lane] = disorder == 0   ? random_below(seed, count + 2)
                        : disorder == 1 ? first + random_below(seed, IR_LANES + 1)
                                        : first + lane * stride;
    if (disorder == 3) {
        uint32_t gap = random_below(seed, count + 1) - first;
        for (unsigned lane = IR_LANES / 2; lane < IR_LANES; lane++)
            indices[lane] += gap;
    }
    if (disorder == 2)
        indices[random_below(seed, IR_LANES)] = random_word(seed);
}

static void choose_step(struct access_step *step, uint32_t planes[][IR_LANES], const struct trial *trial,
                        uint64_t *seed)
{
    static const uint16_t masks[] = {0xffff, 0xffff, 0x00ff, 0xff00, 0xfffe, 0};
    static const uint32_t offsets[] = {0, 0, 1, 5, 1000, -1u, 1u << 24};
    step->kind = random_below(seed, 3);
    step->operation = random_below(seed, IR_ATOMIC_COUNT);
    step->size = step->kind == STEP_STORE && !random_below(seed, 3) ? 1 + random_below(seed, 2) : 4;
    step->run = step->kind == STEP_ATOMIC || random_below(seed, 2) ? 1 : 1 + random_below(seed, MOST_RUN);
    step->offset = offsets[random_below(seed, ARRAY_SIZE(offsets))];
    step->is_masked = random_below(seed, 3);
    step->shows_index = !random_below(seed, 3);

    choose_indices(planes[PLANE_INDEX], trial->word_count * 4 / step->size, seed);
    uint32_t mask = random_below(seed, 3) ? masks[random_below(seed, ARRAY_SIZE(masks))] : random_next(seed);
    uint32_t salt = random_next(seed), shift = random_below(seed, 2) ? step->offset : 0;
    for (unsigned lane = 0; lane < IR_LANES; lane++) {
        uint32_t index = (planes[PLANE_INDEX][lane] -= shift) + step->offset;
        planes[PLANE_MASK][lane] = !step->is_masked || mask >> lane & 1;
        planes[PLANE_EXPECTED][lane] = trial->memory[(index + random_below(seed, 2)) % MOST_WORDS];
        /* Lanes that store to one place agree, since any of them may win. */
        for (unsigned i = 0; i < MOST_RUN; i++)
            planes[PLANE_WORDS + i][lane] =
                step->kind == STEP_STORE ? (index + i) * 0x9e3779b9 + salt : random_word(seed);
    }
}

static void choose_trial(struct trial *trial, uint64_t *seed)
{
    static const uint32_t word_counts[] = {0, 1, 3, 16, 37, 200, MOST_WORDS, MOST_WORDS};
    memset(trial, 0, sizeof(*trial));
    trial->step_count = random_below(seed, 2) ? 1 : 1 + random_below(seed, MOST_STEPS);
    trial->word_count = word_counts[random_below(seed, ARRAY_SIZE(word_counts))];
    trial->is_shared = random_below(seed, 2);
    for (unsigned i = 0; i < MOST_WORDS; i++)
        trial->memory[i] = random_word(seed);
    for (unsigned i = 0; i < trial->step_count; i++)
        choose_step(&trial->steps[i], trial->planes[i], trial, seed);
}

static uint32_t model_atomic(enum ir_atomic operation, uint32_t old, uint32_t word, uint32_t expected)
{
    float sum = float_from_bits(old) + float_from_bits(word);
    const uint32_t results[IR_ATOMIC_COUNT] = {
        [IR_ATOMIC_ADD] = old + word,
        [IR_ATOMIC_IMIN] = (int32_t)word < (int32_t)old ? word : old,
        [IR_ATOMIC_UMIN] = word < old ? word : old,
        [IR_ATOMIC_IMAX] = (int32_t)word > (int32_t)old ? word : old,
        [IR_ATOMIC_UMAX] = word > old ? word : old,
        [IR_ATOMIC_AND] = old & word,
        [IR_ATOMIC_OR] = old | word,
        [IR_ATOMIC_XOR] = old ^ word,
        [IR_ATOMIC_FADD] = isnan(sum) ? IR_QUIET_NAN : float_to_bits(sum),
        [IR_ATOMIC_EXCHANGE] = word,
        [IR_ATOMIC_COMPARE_EXCHANGE] = old == expected ? word : old,
    };
    return results[operation];
}

static void model_step(struct trial *trial, const struct access_step *step, uint32_t planes[][IR_LANES])
{
    for (unsigned i = 0; i < step->run; i++) {
        for (unsigned lane = 0; lane < IR_LANES; lane++) {
            uint32_t index = planes[PLANE_INDEX][lane] + step->offset + i,
                     word = planes[PLANE_WORDS + i][lane];
            if (!planes[PLANE_MASK][lane] || index >= trial->word_count * 4 / step->size)
                continue;
            if (step->kind == STEP_STORE)
                memcpy((char *)trial->memory + (size_t)index * step->size, &word, step->size);
            else
                planes[PLANE_RESULTS + i][lane] = trial->memory[index];
            if (step->kind == STEP_ATOMIC)
                trial->memory[index] =
                    model_atomic(step->operation, trial->memory[index], word, planes[PLANE_EXPECTED][lane]);
        }
    }
}

static void build_step(struct ir_builder *b, const struct trial *trial, unsigned number)
{
    const struct access_step *step = &trial->steps[number];
    struct ir_uniform memory = trial->is_shared ? IR_SHARED : (struct ir_uniform){3, 0};
    ir_value planes[STEP_PLANES], results[MOST_RUN] = {0};
    for (unsigned i = 0; i < PLANE_RESULTS; i++)
        planes[i] = ir_load_plane(b, (number * STEP_PLANES + i) * IR_VECTOR_BYTES);
    ir_value first =
        step->shows_index ? ir_lanes(b, trial->planes[number][PLANE_INDEX]) : planes[PLANE_INDEX];
    /* The argument is 0. It keeps the offsets from being folded into constant indices. */
    first = ir_iadd(b, first, ir_call_argument(b));
    ir_value mask = step->is_masked ? ir_ine(b, planes[PLANE_MASK], ir_int(b, 0)) : ir_bool(b, true);
    for (unsigned i = 0; i < step->run; i++) {
        ir_value index = ir_iadd(b, first, ir_int(b, step->offset + i)), word = planes[PLANE_WORDS + i];
        if (step->kind == STEP_LOAD)
            results[i] = ir_load(b, memory, index, mask);
        else if (step->kind == STEP_STORE)
            ir_store(b, memory, step->size, index, word, mask);
        else if (step->operation == IR_ATOMIC_COMPARE_EXCHANGE)
            results[i] = ir_compare_exchange(b, memory, index, planes[PLANE_EXPECTED], word, mask);
        else
            results[i] = ir_atomic(b, memory, step->operation, index, word, mask);
    }
    for (unsigned i = 0; i < MOST_RUN && results[i]; i++)
        ir_store_plane(b, (number * STEP_PLANES + PLANE_RESULTS + i) * IR_VECTOR_BYTES, results[i],
                       ir_bool(b, true));
}

static void check_trial(const struct trial *trial, unsigned number)
{
    struct trial expected = *trial;
    struct ir_builder *b = ir_builder_create();
    for (unsigned i = 0; i < trial->step_count; i++) {
        if (i > 0) {
            ir_fence(b);
            ir_barrier(b);
        }
        build_step(b, trial, i);
        model_step(&expected, &trial->steps[i], expected.planes[i]);
    }
    struct ir_program *program = ir_finish(b);
    size_t size = trial->word_count * sizeof(uint32_t);
    uint32_t *words = guarded_alloc(size);
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        if (!variant_supported(variant))
            continue;
        struct trial found = *trial;
        const struct ir_buffer buffer = {memcpy(words, trial->memory, size), trial->word_count};
        const struct ir_group group = {.blocks = &(struct ir_block){0}, .block_count = 1};
        struct ir_call call = {.planes = found.planes, .groups = &group, .group_count = 1};
        if (trial->is_shared)
            call.shared = buffer;
        run_variant(variant, program, (const void *[IR_MAX_BANKS]){[3] = &buffer}, &call);
        if (memcmp(words, expected.memory, size) != 0 ||
            memcmp(found.planes, expected.planes, sizeof(found.planes)) != 0)
            fail_msg("seed %u differs on %s", number, variant_name(variant));
    }
    guarded_free(words, size);
    ir_program_destroy(program);
}

static void random_accesses_match_the_model(UNUSED void **state)
{
    for (unsigned number = 0; number < SEEDS; number++) {
        uint64_t seed = (uint64_t)number << 32;
        struct trial trial;
        choose_trial(&trial, &seed);
        check_trial(&trial, number);
    }
}

enum { BLOCKS = 4, INVOCATIONS = BLOCKS * IR_LANES, GROUPS = 2, BUDGET = IR_MIN_LOOP_BUDGET };

struct group_run {
    _Alignas(64) uint32_t planes[GROUPS][INVOCATIONS];
    uint32_t shared[INVOCATIONS];
    bool ran_away;
};

static ir_value invocation_number(struct ir_builder *b)
{
    static const uint32_t lanes[IR_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return ir_iadd(b, ir_block_position(b), ir_lanes(b, lanes));
}

/* Each group's record holds its number plus 5. */
static void run_groups(unsigned variant, const struct ir_program *program, struct group_run *run)
{
    static const uint32_t records[GROUPS] = {5, 6};
    struct ir_block blocks[GROUPS][BLOCKS];
    struct ir_group groups[GROUPS];
    for (unsigned i = 0; i < GROUPS; i++) {
        groups[i] = (struct ir_group){&records[i], blocks[i], BLOCKS};
        for (unsigned j = 0; j < BLOCKS; j++)
            blocks[i][j] = (struct ir_block){(i * BLOCKS + j) * IR_VECTOR_BYTES, j * IR_LANES, {0xffff}};
    }
    memset(run, 0, sizeof(*run));
    struct ir_call call = {.planes = run->planes,
                           .groups = groups,
                           .group_count = GROUPS,
                           .loop_budget = BUDGET,
                           .shared = {run->shared, INVOCATIONS}};
    run_variant(variant, program, NULL, &call);
    run->ran_away = call.ran_away;
}

/* Words are passed round the group, by a function that a function invokes twice, in a loop. */
static void barriers_hold_in_loops_and_functions(UNUSED void **state)
{
    enum { DISTANCE = 7 };
    struct ir_builder *b = ir_builder_create();
    ir_value all = ir_bool(b, true), own = invocation_number(b), rounds = ir_load_record(b, 0);
    ir_variable word = ir_variable_create(b, ir_imul(b, own, rounds));
    ir_function pass = ir_begin_function(b);
    ir_store(b, IR_SHARED, 4, own, ir_get(b, word), all);
    ir_barrier(b);
    ir_value other = ir_and(b, ir_iadd(b, own, ir_int(b, DISTANCE)), ir_int(b, INVOCATIONS - 1));
    ir_set(b, word, ir_load(b, IR_SHARED, other, all));
    ir_barrier(b);
    ir_end_function(b);
    ir_function pass_twice = ir_begin_function(b);
    ir_invoke(b, pass);
    ir_invoke(b, pass);
    ir_end_function(b);

    ir_variable done = ir_variable_create(b, ir_int(b, 0));
    ir_loop(b);
    ir_break_if_none(b, ir_ult(b, ir_get(b, done), rounds));
    ir_break_if_spent(b, BUDGET / 8);
    ir_invoke(b, pass_twice);
    ir_set(b, done, ir_iadd(b, ir_get(b, done), ir_int(b, 1)));
    ir_end_loop(b);
    ir_store_plane(b, 0, ir_iadd(b, ir_get(b, word), ir_imul(b, rounds, rounds)), all);

    struct ir_program *program = ir_finish(b);
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        struct group_run run;
        if (!variant_supported(variant))
            continue;
        run_groups(variant, program, &run);
        assert_false(run.ran_away);
        for (unsigned group = 0, count = 5; group < GROUPS; group++, count++)
            for (unsigned i = 0; i < INVOCATIONS; i++)
                assert_int_equal(run.planes[group][i],
                                 ((i + 2 * count * DISTANCE) % INVOCATIONS + count) * count);
    }
    ir_program_destroy(program);
}

/* The first block returns at once, and the last never leaves its loop of barriers by itself. */
static void blocks_that_miss_a_barrier_hold_nothing_up(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value all = ir_bool(b, true), position = ir_block_position(b);
    ir_return_if_none(b, ir_ine(b, position, ir_int(b, 0)));
    ir_loop(b);
    ir_break_if_spent(b, BUDGET / 8);
    ir_barrier(b);
    ir_atomic(b, IR_SHARED, IR_ATOMIC_ADD, ir_shr(b, position, ir_int(b, 4)), ir_int(b, 1), all);
    ir_break_if_none(b, ir_ieq(b, position, ir_int(b, INVOCATIONS - IR_LANES)));
    ir_end_loop(b);

    struct ir_program *program = ir_finish(b);
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        struct group_run run;
        if (!variant_supported(variant))
            continue;
        run_groups(variant, program, &run);
        const uint32_t lanes = GROUPS * IR_LANES, counts[BLOCKS] = {0, lanes, lanes, 8 * lanes};
        assert_memory_equal(run.shared, counts, sizeof(counts));
        assert_true(run.ran_away);
    }
    ir_program_destroy(program);
}

static void only_unused_loads_are_dropped(UNUSED void **state)
{
    struct ir_builder *b = ir_builder_create();
    ir_value all = ir_bool(b, true), own = invocation_number(b);
    ir_load(b, (struct ir_uniform){0, 0}, own, all);
    ir_atomic(b, IR_SHARED, IR_ATOMIC_OR, own, own, all);
    struct ir_program *program = ir_finish(b);
    assert_false(ir_contains(&program->code, OP_load));
    assert_true(ir_contains(&program->code, OP_atomic));
    assert_int_equal(program->uniform_size, 0);
    ir_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_accesses_match_the_model),
        cmocka_unit_test(barriers_hold_in_loops_and_functions),
        cmocka_unit_test(blocks_that_miss_a_barrier_hold_nothing_up),
        cmocka_unit_test(only_unused_loads_are_dropped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
