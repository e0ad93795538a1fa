/* Random programs give the reference's bits on every executor. Usage: ir-random [FIRST_SEED [COUNT]] */
#include <stdlib.h>

#include "script.h"

enum { GROUPS = 3, BLOCKS = 3, BLOCK_BYTES = SCRIPT_PLANES * IR_VECTOR_BYTES, PLANE_BYTES = 4 * BLOCK_BYTES };

struct inputs {
    uint32_t words[SCRIPT_WORDS], behind_pointers[GROUPS + IR_RECORD_POINTERS][SCRIPT_WORDS];
    uint32_t planes[PLANE_BYTES / 4];
    struct script_record records[GROUPS];
    struct ir_block blocks[GROUPS][BLOCKS];
    struct ir_group groups[GROUPS];
};

static uint64_t first_seed = 1, seed_count = 1500;

static void fill(void *memory, size_t size, uint64_t *seed)
{
    for (size_t i = 0; i < size / 4; i++)
        ((uint32_t *)memory)[i] = random_word(seed);
}

static void choose_inputs(struct inputs *in, uint64_t *seed)
{
    static const uint16_t coverage[] = {0xffff, 0xffff, 0x00ff, 0xff00, 0};
    fill(in, sizeof(*in), seed);
    for (unsigned i = 0; i < GROUPS; i++) {
        in->groups[i] = (struct ir_group){&in->records[i], in->blocks[i], 1 + random_below(seed, BLOCKS)};
        for (unsigned pointer = 0; pointer < IR_RECORD_POINTERS; pointer++)
            in->records[i].pointers[pointer] = in->behind_pointers[i + pointer];
        for (struct ir_block *block = in->blocks[i]; block < in->blocks[i] + BLOCKS; block++) {
            block->offset = random_below(seed, PLANE_BYTES / BLOCK_BYTES) * BLOCK_BYTES;
            for (unsigned mask = 0; mask < ARRAY_SIZE(block->masks); mask++) {
                block->masks[mask] = coverage[random_below(seed, ARRAY_SIZE(coverage))];
                block->masks[mask] &= random_next(seed) | 0x1111 << mask;
            }
        }
    }
}

static void check_seed(struct script *script, uint64_t number, char *memory, uint32_t *planes)
{
    uint64_t seed = number << 32;
    struct inputs in;
    choose_inputs(&in, &seed);
    fill(memory, SCRIPT_MEMORY, &seed);
    const char *middle = memory + SCRIPT_MEMORY / 2;
    const struct ir_buffer buffers[SCRIPT_BUFFERS] = {{NULL, 0}, {memory, 14}, {memory, SCRIPT_MEMORY / 4}};
    const void *banks[IR_MAX_BANKS] = {
        [WORD_BANK] = in.words, [POINTER_BANK] = &middle, [BUFFER_BANK] = buffers};
    const struct ir_call start = {.planes = planes,
                                  .groups = in.groups,
                                  .group_count = GROUPS,
                                  .argument = random_word(&seed),
                                  .counter = 7};

    script_generate(script, seed);
    uint32_t expected[ARRAY_SIZE(in.planes)];
    struct ir_call reference = start;
    reference.planes = memcpy(expected, in.planes, PLANE_BYTES);
    script_interpret(script, banks, &reference);

    struct ir_program *program = script_build(script);
    for (unsigned variant = 0; variant < VARIANT_COUNT; variant++) {
        if (!variant_supported(variant))
            continue;
        struct ir_call call = start;
        memcpy(planes, in.planes, PLANE_BYTES);
        run_variant(variant, program, banks, &call);
        for (unsigned i = 0; i < ARRAY_SIZE(expected); i++)
            if (planes[i] != expected[i])
                fail_msg("seed %u on %s: lane %u at plane offset %u is %#x, not %#x", (unsigned)number,
                         variant_name(variant), i % IR_LANES, i / IR_LANES % SCRIPT_PLANES * IR_VECTOR_BYTES,
                         planes[i], expected[i]);
        if (call.counter != reference.counter)
            fail_msg("seed %u on %s: the counter differs", (unsigned)number, variant_name(variant));
    }
    ir_program_destroy(program);
}

static void random_programs_match_the_reference(UNUSED void **state)
{
    struct script *script = test_malloc(sizeof(*script));
    char *memory = guarded_alloc(SCRIPT_MEMORY);
    uint32_t *planes = guarded_alloc(PLANE_BYTES);
    for (uint64_t seed = first_seed; seed < first_seed + seed_count; seed++)
        check_seed(script, seed, memory, planes);
    guarded_free(planes, PLANE_BYTES);
    guarded_free(memory, SCRIPT_MEMORY);
    test_free(script);
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        first_seed = strtoull(argv[1], NULL, 10);
        seed_count = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_programs_match_the_reference)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
