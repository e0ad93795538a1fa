/* Constants and inputs are read from where they lie. Other values have a slot in the scratch. */
#include "ir/x86/compiler.h"

bool is_leaf(const struct compiler *c, ir_value v)
{
    enum ir_opcode opcode = c->code.at[v].opcode;
    return opcode_is_input(opcode) || (opcode == OP_block_mask && c->avx512);
}

size_t slot_offset(uint32_t slot)
{
    return align_up(sizeof(struct scratch_header), IR_VECTOR_BYTES) + ((size_t)slot - 1) * IR_VECTOR_BYTES;
}

static struct x86_operand word_at(unsigned base, int32_t displacement)
{
    struct x86_operand operand = x86_memory(base, displacement);
    operand.broadcast = true;
    return operand;
}

static struct x86_operand home_of_lanes(struct compiler *c, const uint32_t words[IR_LANES], bool as_bits)
{
    if (!as_bits)
        return pool_lanes(c, words);
    uint32_t bits = 0;
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        bits |= words[lane] & BIT(lane);
    return pool_word(c, bits);
}

struct x86_operand home_of(struct compiler *c, ir_value v, enum x86_form form)
{
    const struct ir_instruction *value = &c->code.at[v];
    bool as_bits = value->is_mask && c->avx512;
    switch (is_leaf(c, v) ? value->opcode : OP_nop) {
    case OP_constant:
        return as_bits ? pool_word(c, value->immediate) : pool_splat(c, value->immediate, form);
    case OP_lanes:
        return home_of_lanes(c, c->program->lanes[value->immediate].words, as_bits);
    case OP_uniform:
        return word_at(REG_UNIFORMS, value->source);
    case OP_argument:
        return word_at(REG_CALL, offsetof(struct ir_call, argument));
    case OP_record:
        return word_at(REG_RECORD, value->immediate);
    case OP_indirect:
        return word_at(REG_POINTERS + value->source, value->immediate);
    case OP_position:
        return word_at(REG_BLOCK, offsetof(struct ir_block, position));
    case OP_block_mask:
        return BLOCK_FIELD(masks[value->immediate]);
    default:
        c->values[v].spilled = true;
        return x86_memory(REG_SCRATCH, slot_offset(c->slots[v]));
    }
}

void clear_register(struct compiler *c, unsigned reg)
{
    emit3(c, reg >= FIRST_MASK ? X86_kxorw : X86_vpxor, reg, reg, x86_register(reg));
}

void load_value(struct compiler *c, unsigned reg, ir_value v)
{
    const struct ir_instruction *value = &c->code.at[v];
    if (in_register(c, v)) {
        if (c->values[v].reg != reg)
            emit2(c, reg >= FIRST_MASK ? X86_kmovw : X86_vmovaps, reg, x86_register(c->values[v].reg));
    } else if (ir_is_zero(value)) {
        clear_register(c, reg);
    } else {
        struct x86_operand home = home_of(c, v, X86_vpbroadcastd);
        enum x86_form form = reg >= FIRST_MASK ? X86_kmovw : home.broadcast ? X86_vpbroadcastd : X86_vmovups;
        home.broadcast = false;
        emit2(c, form, reg, home);
    }
}

void store_value(struct compiler *c, ir_value v, unsigned reg)
{
    emit2(c, reg >= FIRST_MASK ? X86_kmovw_store : X86_vmovups_store, reg, home_of(c, v, X86_NO_FORM));
}
