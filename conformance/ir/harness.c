#include "harness.h"

#include "ir/portable/step.h"

static enum executor instruction_set(unsigned variant)
{
    return variant < EXECUTOR_COUNT ? variant : variant - EXECUTOR_COUNT + 1;
}

bool variant_supported(unsigned variant)
{
    return executor_supported(instruction_set(variant));
}

const char *variant_name(unsigned variant)
{
    static const char *const names[VARIANT_COUNT] = {"portable", "portable with AVX2",
                                                     "portable with AVX-512", "avx2", "avx512"};
    return names[variant];
}

void run_variant(unsigned variant, const struct ir_program *program, const void *const banks[IR_MAX_BANKS],
                 struct ir_call *call)
{
    bool portable = variant < EXECUTOR_COUNT;
    assert_non_null(program);
    struct ir_kernel *kernel =
        ir_kernel_create(program, portable ? EXECUTOR_PORTABLE : instruction_set(variant), "test");
    assert_non_null(kernel);
    if (portable)
        kernel->run = SIMD_SELECT_FOR(instruction_set(variant), portable_run);
    else
        assert_non_null(CONTAINER_OF(kernel, struct kernel, public)->machine_code);

    size_t uniform_size = align_up(kernel->uniform_size, IR_VECTOR_BYTES);
    void *uniforms = guarded_alloc(uniform_size);
    ir_kernel_pack(kernel, banks, uniforms);
    call->uniforms = uniforms;
    size_t scratch_size = 0;
    for (size_t i = 0; i < call->group_count; i++)
        scratch_size = MAX(scratch_size, ir_kernel_scratch(kernel, call->groups[i].block_count));
    call->scratch = memset(guarded_alloc(scratch_size), 0xa5, scratch_size);
    kernel->run(kernel, call);

    guarded_free(call->scratch, scratch_size);
    guarded_free(uniforms, uniform_size);
    ir_kernel_destroy(kernel);
}

uint32_t random_word(uint64_t *state)
{
    static const uint32_t integers[] = {
        0,          0,          1,          2,          8,          16,         24,         31,
        32,         33,         0xff,       0xff00,     0xffff,     0x00ff00ff, 0xff00ff00, 0xff000000,
        0x80008000, 0x7fff7fff, 0x7fffffff, 0x80000000, 0xffffffff, 0xffffffff, 0x7c00,     0x03ff};
    static const uint32_t floats[] = {0x3f800000, 0x3f800000, 0x3f000000, 0x3effffff, 0x3fc00000, 0x40000000,
                                      0x40200000, 0x4affffff, 0x4b000000, 0x4b000001, 0x4effffff, 0x4f000000,
                                      0x7f7fffff, 0x7f800000, 0x7fc00000, 0x7f800001, 0x00800000, 0x007fffff,
                                      0x477fe000, 0x477fefff, 0x477ff000, 0x38800000, 0x33000000, 0x33000001};
    switch (random_below(state, 5)) {
    case 0:
        return integers[random_below(state, ARRAY_SIZE(integers))];
    case 1: {
        uint32_t sign = random_next(state) << 31;
        return floats[random_below(state, ARRAY_SIZE(floats))] | sign;
    }
    case 2:
        return float_to_bits((float)random_below(state, 4096) / 64 - 32);
    case 3:
        return random_below(state, 48) - 8;
    default:
        return random_next(state);
    }
}

uint32_t random_immediate(uint64_t *state, enum ir_opcode opcode)
{
    if (opcode != OP_bytes)
        return random_below(state, 16);
    uint32_t pattern = 0;
    for (int i = 0; i < 4; i++)
        pattern = pattern << 8 | (random_below(state, 3) ? random_below(state, 4) : IR_ZERO_BYTE);
    return pattern;
}

#define OPERANDS_1 operands[0]
#define OPERANDS_2 operands[0], operands[1]
#define OPERANDS_3 operands[0], operands[1], operands[2]
#define BUILD(name, count, traits) \
    case OP_##name:                \
        return ir_##name(b, OPERANDS_##count);

ir_value build_opcode(struct ir_builder *b, enum ir_opcode opcode, const ir_value operands[3])
{
    switch (opcode) {
        IR_PURE_OPCODES(BUILD)
    default:
        return IR_NONE;
    }
}
