/* Loads from memory that does not change during a call. */
#include "ir/builder.h"

uint32_t builder_encode_source(struct ir_builder *b, struct ir_uniform word, uint64_t size)
{
    if (word.bank >= IR_MAX_BANKS || word.offset + size >= 1u << IR_BANK_SHIFT)
        builder_fail(b);
    return word.bank << IR_BANK_SHIFT | word.offset;
}

ir_value ir_load_uniform(struct ir_builder *b, struct ir_uniform word)
{
    uint32_t source = builder_encode_source(b, word, sizeof(uint32_t));
    return builder_intern(
        b, &(struct ir_instruction){.opcode = OP_uniform, .rate = RATE_CALL, .source = source});
}

ir_value ir_load_table(struct ir_builder *b, struct ir_uniform first, uint32_t count, ir_value index)
{
    if (count == 0)
        return IR_ZERO;
    index = ir_umin(b, index, ir_int(b, count - 1));
    uint32_t known;
    if (ir_constant(b, index, &known))
        return ir_load_uniform(b, (struct ir_uniform){first.bank, first.offset + known * 4});
    return builder_intern(b, &(struct ir_instruction){
                                 .opcode = OP_table,
                                 .rate = RATE_CALL,
                                 .args = {index},
                                 .immediate = count,
                                 .source = builder_encode_source(b, first, count * 4ull),
                             });
}

ir_value ir_gather(struct ir_builder *b, struct ir_uniform pointer, ir_value index, uint32_t scale,
                   int32_t offset, ir_value mask)
{
    /* The block's rate keeps it behind the branches that may guard its pointer. */
    struct ir_instruction gather = {
        .opcode = OP_gather,
        .scale = scale,
        .rate = RATE_BLOCK,
        .varies = true,
        .args = {index, mask},
        .immediate = offset,
        .source = builder_encode_source(b, pointer, sizeof(void *)),
    };
    if (!builder_check(b, &gather) || ir_is_zero(&b->code.at[mask]))
        return IR_ZERO;
    return builder_intern(b, &gather);
}

ir_value ir_load_buffer(struct ir_builder *b, struct ir_uniform buffer, ir_value index)
{
    struct ir_instruction load = {
        .opcode = OP_buffer,
        .rate = RATE_CALL,
        .args = {index},
        .source = builder_encode_source(b, buffer, sizeof(struct ir_buffer)),
    };
    return builder_check(b, &load) ? builder_intern(b, &load) : IR_ZERO;
}

ir_value ir_buffer_size(struct ir_builder *b, struct ir_uniform buffer)
{
    buffer.offset += offsetof(struct ir_buffer, word_count);
    return ir_load_uniform(b, buffer);
}

ir_value ir_call_argument(struct ir_builder *b)
{
    return builder_intern(b, &(struct ir_instruction){.opcode = OP_argument, .rate = RATE_CALL});
}

ir_value ir_load_record(struct ir_builder *b, uint32_t offset)
{
    return builder_intern(
        b, &(struct ir_instruction){.opcode = OP_record, .rate = RATE_GROUP, .immediate = offset});
}

ir_value ir_load_indirect(struct ir_builder *b, unsigned pointer, uint32_t offset)
{
    return builder_intern(
        b, &(struct ir_instruction){
               .opcode = OP_indirect, .rate = RATE_GROUP, .immediate = offset, .source = pointer});
}

ir_value ir_block_position(struct ir_builder *b)
{
    return builder_intern(b, &(struct ir_instruction){.opcode = OP_position, .rate = RATE_BLOCK});
}

ir_value ir_block_mask(struct ir_builder *b, unsigned index)
{
    return builder_intern(
        b, &(struct ir_instruction){
               .opcode = OP_block_mask, .rate = RATE_BLOCK, .varies = true, .immediate = index});
}
