/* Constants and their folding. */
#include "base/array.h"
#include "ir/builder.h"
#include "ir/semantics.h"

static ir_value splat_constant(struct ir_builder *b, uint32_t bits, bool is_mask)
{
    return builder_intern(
        b, &(struct ir_instruction){.opcode = OP_constant, .is_mask = is_mask, .immediate = bits});
}

ir_value ir_int(struct ir_builder *b, uint32_t bits)
{
    return splat_constant(b, bits, false);
}

ir_value ir_float(struct ir_builder *b, float value)
{
    return ir_int(b, float_to_bits(value));
}

ir_value ir_bool(struct ir_builder *b, bool value)
{
    return splat_constant(b, value ? ~0u : 0, true);
}

static ir_value lanes_constant(struct ir_builder *b, const uint32_t bits[IR_LANES], bool is_mask, bool varies)
{
    if (memcmp(bits, bits + 1, IR_VECTOR_BYTES - sizeof(*bits)) == 0)
        return splat_constant(b, bits[0], is_mask);
    if (!ARRAY_RESERVE(b->lanes, b->lane_capacity, b->lane_count + 1))
        return builder_fail(b);
    memcpy(b->lanes[b->lane_count].words, bits, IR_VECTOR_BYTES);

    struct ir_instruction instruction = {
        .opcode = OP_lanes, .is_mask = is_mask, .varies = varies, .immediate = b->lane_count};
    size_t size = ir_size(b);
    ir_value value = builder_intern(b, &instruction);
    b->lane_count += ir_size(b) > size;
    return value;
}

ir_value ir_lanes(struct ir_builder *b, const uint32_t bits[IR_LANES])
{
    return lanes_constant(b, bits, false, true);
}

ir_value ir_lane_numbers(struct ir_builder *b)
{
    uint32_t numbers[IR_LANES];
    EACH_LANE(lane)
        numbers[lane] = lane;
    return ir_lanes(b, numbers);
}

bool ir_constant(const struct ir_builder *b, ir_value value, uint32_t *bits)
{
    if (b->code.at[value].opcode != OP_constant)
        return false;
    *bits = b->code.at[value].immediate;
    return true;
}

ir_value builder_fold(struct ir_builder *b, const struct ir_instruction *instruction)
{
    union lanes operands[3], result;
    bool varies = instruction->varies;
    for (unsigned i = 0; i < ARRAY_SIZE(operands); i++) {
        const struct ir_instruction *operand = &b->code.at[instruction->args[i]];
        varies |= operand->varies;
        for (unsigned lane = 0; lane < IR_LANES; lane++)
            operands[i].words[lane] =
                operand->opcode == OP_lanes ? b->lanes[operand->immediate].words[lane] : operand->immediate;
    }

    switch (instruction->opcode) {
#define FOLD(name, count, traits)                                      \
    case OP_##name:                                                    \
        run_##name(&result, &operands[0], &operands[1], &operands[2]); \
        break;
        IR_PURE_OPCODES(FOLD)
    default:
        return builder_fail(b);
    }
    for (unsigned lane = 0; opcode_makes_nans(instruction->opcode) && lane < IR_LANES; lane++)
        if (isnan(float_from_bits(result.words[lane])))
            result.words[lane] = IR_QUIET_NAN;
    for (unsigned i = 0; opcode_makes_double_nans(instruction->opcode) && i < IR_LANES / 2; i++)
        if (isnan(double_from_bits(result.zipped[i])))
            result.zipped[i] = IR_QUIET_DOUBLE_NAN;
    return lanes_constant(b, result.words, ir_has(instruction, IR_GIVES_MASK), varies);
}
