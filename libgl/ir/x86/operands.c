/* How x86 addresses constants and the homes of values, and how it moves values about. */
#include "ir/x86/emitter.h"

static bool broadcasts(bool avx512, enum x86_form form)
{
    return avx512 && x86_forms[form].flags & X86_BROADCASTS;
}

static struct x86_operand word_at(unsigned base, int32_t displacement)
{
    struct x86_operand operand = x86_memory(base, displacement);
    operand.broadcast = true;
    return operand;
}

struct x86_operand pool_word(struct emitter *e, uint32_t word)
{
    return x86_memory(REG_POOL, constant_pool_add(&e->pool, &word, 1));
}

struct x86_operand pool_vector(struct emitter *e, const uint32_t words[IR_LANES])
{
    return x86_memory(REG_POOL, constant_pool_add(&e->pool, words, IR_LANES));
}

struct x86_operand pool_lanes(struct emitter *e, const uint32_t words[IR_LANES])
{
    return x86_indexed(pool_vector(e, words), REG_HALF, !e->avx512);
}

struct x86_operand pool_lane_numbers(struct emitter *e)
{
    static const uint32_t numbers[IR_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return pool_vector(e, numbers);
}

struct x86_operand pool_splat(struct emitter *e, uint32_t word, enum x86_form form)
{
    if (form == X86_vpbroadcastd || broadcasts(e->avx512, form))
        return word_at(REG_POOL, constant_pool_add(&e->pool, &word, 1));
    uint32_t words[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        words[lane] = word;
    return pool_vector(e, words);
}

size_t slot_offset(uint32_t slot)
{
    ASSERT(slot > 0);
    return align_up(sizeof(struct scratch_header), IR_VECTOR_BYTES) + ((size_t)slot - 1) * IR_VECTOR_BYTES;
}

static struct x86_operand home_of_lanes(struct emitter *e, const uint32_t words[IR_LANES], bool as_bits)
{
    if (!as_bits)
        return pool_lanes(e, words);
    uint32_t bits = 0;
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        bits |= words[lane] & BIT(lane);
    return pool_word(e, bits);
}

struct x86_operand home_of(struct emitter *e, ir_value v, enum x86_form form)
{
    const struct ir_instruction *value = &e->code.at[v];
    bool as_bits = value->is_mask && e->avx512;
    switch (is_leaf(e->target, value) ? value->opcode : OP_nop) {
    case OP_constant:
        return as_bits ? pool_word(e, value->immediate) : pool_splat(e, value->immediate, form);
    case OP_lanes:
        /* A zipped constant is also read outside the loop over blocks, where no half is current. */
        if (!value->varies)
            return pool_vector(e, e->program->lanes[value->immediate].words);
        return home_of_lanes(e, e->program->lanes[value->immediate].words, as_bits);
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
        return x86_memory(REG_SCRATCH, slot_offset(e->slots[v]));
    }
}

enum operand_demand demand_of_form(bool avx512, enum x86_form form)
{
    if (x86_forms[form].memory != MEMORY_VECTOR)
        return OPERAND_IN_REGISTER;
    return broadcasts(avx512, form) ? OPERAND_ANYWHERE : OPERAND_AS_VECTOR;
}

struct x86_operand operand_at(struct emitter *e, unsigned place, enum x86_form form)
{
    unsigned reg = e->assigned->operands[place];
    if (reg != NO_REGISTER)
        return x86_register(reg);
    struct x86_operand home = home_of(e, e->instruction->args[e->assigned->order[place]], form);
    ASSERT(!home.broadcast || broadcasts(e->avx512, form));
    return home;
}

void clear_register(struct emitter *e, unsigned reg)
{
    emit3(e, reg >= FIRST_MASK ? X86_kxorw : X86_vpxor, reg, reg, x86_register(reg));
}

void emit_move(struct emitter *e, struct move move)
{
    const struct ir_instruction *value = &e->code.at[move.value];
    bool as_bits = value->is_mask && e->avx512;
    if (move.to == NO_REGISTER) {
        emit2(e, as_bits ? X86_kmovw_store : X86_vmovups_store, move.from,
              home_of(e, move.value, X86_NO_FORM));
    } else if (move.from != NO_REGISTER) {
        emit2(e, as_bits ? X86_kmovw : X86_vmovaps, move.to, x86_register(move.from));
    } else if (ir_is_zero(value)) {
        clear_register(e, move.to);
    } else {
        struct x86_operand home = home_of(e, move.value, X86_vpbroadcastd);
        enum x86_form form = as_bits ? X86_kmovw : home.broadcast ? X86_vpbroadcastd : X86_vmovups;
        home.broadcast = false;
        emit2(e, form, move.to, home);
    }
}
