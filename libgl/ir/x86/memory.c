/* Instructions for planes, counters, tables, buffers and arrays. */
#include "ir/x86/access.h"

static void emit_block_mask(struct emitter *e)
{
    uint32_t lane_bits[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        lane_bits[lane] = BIT(lane);
    unsigned result = e->assigned->result;
    emit2(e, X86_vpbroadcastw, result, BLOCK_FIELD(masks[e->instruction->immediate]));
    emit3(e, X86_vpand, result, result, pool_lanes(e, lane_bits));
    emit3(e, X86_vpcmpeqd, result, result, pool_lanes(e, lane_bits));
}

/* The last two operands of a store are its word and its mask. */
static unsigned place_of_word(const struct ir_instruction *store)
{
    return ir_opcodes[store->opcode].operands - 2;
}

/* AVX2's masked store is very slow on some CPUs, so it blends with what is there, in the first temporary. */
static bool blends(bool avx512, const struct ir_instruction *store)
{
    return !avx512 && store->args[place_of_word(store) + 1];
}

static void demand_store(bool avx512, const struct ir_instruction *store, struct demands *demands)
{
    unsigned place = place_of_word(store);
    demands->operands[place] = demands->operands[place + 1] = OPERAND_IN_REGISTER;
    demands->temporaries = blends(avx512, store);
}

static void emit_store(struct emitter *e, struct x86_operand address)
{
    const uint8_t *operands = e->assigned->operands + place_of_word(e->instruction);
    unsigned word = operands[0], mask = operands[1];
    if (blends(e->avx512, e->instruction)) {
        unsigned blended = e->assigned->temporaries[0];
        emit2(e, X86_vmovups, blended, address);
        EMIT(e, X86_vblendvps, .reg = blended, .second = blended, .rm = x86_register(word),
             .immediate = mask << 4);
        emit2(e, X86_vmovups_store, blended, address);
    } else {
        EMIT(e, X86_vmovups_store, .reg = word, .rm = address, .mask = mask == NO_REGISTER ? 0 : mask);
    }
}

static void emit_count(struct emitter *e)
{
    emit2(e, e->avx512 ? X86_kmovw_to_r32 : X86_vmovmskps, RAX, x86_register(e->assigned->operands[0]));
    emit2(e, X86_popcnt, RAX, x86_register(RAX));
    emit2(e, X86_add_store, RAX, CALL_FIELD(counter));
}

/*
 * Indices such as loop counters are mostly the same in all lanes, even where that cannot be proved. Code for
 * that case follows begin_shared_index(), with the index in RAX. Code for the other case follows
 * begin_own_indices().
 */
struct indexing {
    unsigned index, spare;
    bool may_differ;
    struct x86_label differs, done;
};

/* An index that may differ between lanes takes one more temporary, and the temporary mask. */
static void demand_index(const struct ir_code *code, const struct ir_instruction *instruction, unsigned place,
                         struct demands *demands)
{
    const struct ir_instruction *index = &code->at[instruction->args[place]];
    if (index->opcode != OP_constant)
        demands->operands[place] = OPERAND_IN_REGISTER;
    demands->temporaries += index->varies;
    demands->temporary_mask = index->varies;
}

/* `temporary` counts the temporaries that were demanded before the index. */
static struct indexing begin_shared_index(struct emitter *e, unsigned place, unsigned temporary)
{
    struct indexing indexing = {.index = e->assigned->operands[place],
                                .may_differ = e->code.at[e->instruction->args[place]].varies};
    if (indexing.may_differ) {
        indexing.spare = e->assigned->temporaries[temporary];
        emit2(e, X86_vpbroadcastd, indexing.spare, x86_register(indexing.index));
        jump_if_different(e, indexing.spare, indexing.index, &indexing.differs);
    }
    emit2(e, X86_vmovd_store, indexing.index, x86_register(RAX));
    return indexing;
}

static bool begin_own_indices(struct emitter *e, struct indexing *indexing)
{
    if (indexing->may_differ) {
        x86_jump(&e->as, ALWAYS, &indexing->done);
        x86_place(&e->as, &indexing->differs);
    }
    return indexing->may_differ;
}

/* A load with several steps builds its result in the first temporary. */
static void demand_result_in_temporary(struct demands *demands)
{
    demands->temporaries = demands->result_count = 1;
}

/* A table that fits in one or two registers is permuted, and a larger one is indexed. */
static void demand_table(bool avx512, const struct ir_code *code, const struct ir_instruction *table,
                         struct demands *demands)
{
    unsigned lanes = lanes_of_register(avx512);
    demands->operands[0] = OPERAND_IN_REGISTER;
    if (table->immediate <= lanes)
        return;
    demand_result_in_temporary(demands);
    if (table->immediate > 2 * lanes)
        demand_index(code, table, 0, demands);
    else if (!avx512)
        demands->temporaries += 2;
}

static void emit_table(struct emitter *e)
{
    unsigned lanes = lanes_of_register(e->avx512), count = e->instruction->immediate;
    struct x86_operand table = x86_memory(REG_UNIFORMS, e->instruction->source);
    struct x86_operand second_vector = x86_memory(REG_UNIFORMS, e->instruction->source + lanes * 4);
    unsigned index = e->assigned->operands[0], result = e->assigned->result;
    if (count <= lanes) {
        emit3(e, X86_vpermd, result, index, table);
    } else if (count > 2 * lanes) {
        struct indexing indexing = begin_shared_index(e, 0, 1);
        emit2(e, X86_vpbroadcastd, result, x86_indexed(table, RAX, 4));
        if (begin_own_indices(e, &indexing))
            gather_all_lanes(e, result, x86_indexed(table, index, 4));
        x86_place(&e->as, &indexing.done);
    } else if (e->avx512) {
        emit2(e, X86_vmovups, result, table);
        emit3(e, X86_vpermt2d, result, index, second_vector);
    } else {
        unsigned upper = e->assigned->temporaries[1], is_upper = e->assigned->temporaries[2];
        emit3(e, X86_vpermd, result, index, table);
        emit3(e, X86_vpermd, upper, index, second_vector);
        EMIT(e, X86_vpslld, .second = is_upper, .rm = x86_register(index), .immediate = 28);
        EMIT(e, X86_vblendvps, .reg = result, .second = result, .rm = x86_register(upper),
             .immediate = is_upper << 4);
    }
}

/* Gathers the lanes whose index is below `count`. Clamping the index first lets a signed comparison serve. */
static void gather_within(struct emitter *e, const struct indexing *indexing, struct x86_operand count)
{
    enum { GREATER = 6 };
    unsigned result = e->assigned->result;
    emit2(e, X86_vpbroadcastd, result, count);
    emit3(e, X86_vpminud, indexing->spare, result, x86_register(indexing->index));
    EMIT(e, e->avx512 ? X86_vpcmpd : X86_vpcmpgtd, .reg = e->assigned->temporary_mask, .second = result,
         .rm = x86_register(indexing->spare), .immediate = GREATER);
    gather_masked_lanes(e, result, x86_indexed(x86_memory(RCX, 0), indexing->index, 4));
}

static void emit_buffer(struct emitter *e)
{
    const struct ir_instruction *index = &e->code.at[e->instruction->args[0]];
    uint32_t buffer = e->instruction->source;
    struct x86_operand count = x86_memory(REG_UNIFORMS, buffer + offsetof(struct ir_buffer, word_count));
    struct indexing indexing = {0};
    emit2(e, X86_mov_load, RCX, x86_memory(REG_UNIFORMS, buffer + offsetof(struct ir_buffer, words)));
    if (index->opcode == OP_constant)
        EMIT(e, X86_mov_immediate, .rm = x86_register(RAX), .immediate = index->immediate);
    else
        indexing = begin_shared_index(e, 0, 1);
    clear_register(e, e->assigned->result);
    emit2(e, X86_cmp, RAX, count);
    x86_jump(&e->as, IF_NO_CARRY, &indexing.done);
    emit2(e, X86_vpbroadcastd, e->assigned->result, x86_indexed(x86_memory(RCX, 0), RAX, 4));
    if (begin_own_indices(e, &indexing))
        gather_within(e, &indexing, count);
    x86_place(&e->as, &indexing.done);
}

/* An array has a slot for each element. With AVX2, both halves of a block use the first half of each. */
static struct x86_operand element_of(struct emitter *e, ir_value array, uint32_t index)
{
    struct x86_operand address = home_of(e, array, X86_NO_FORM);
    address.displacement += index * IR_VECTOR_BYTES;
    return address;
}

/* These two index a run of vectors that starts at `first`. */
static struct x86_operand shared_element(struct emitter *e, struct x86_operand first)
{
    EMIT(e, X86_imul_immediate, .reg = RAX, .rm = x86_register(RAX), .immediate = IR_VECTOR_BYTES);
    return x86_indexed(first, RAX, 1);
}

static struct x86_operand own_elements(struct emitter *e, struct x86_operand first,
                                       const struct indexing *indexing)
{
    EMIT(e, X86_vpslld, .second = indexing->spare, .rm = x86_register(indexing->index),
         .immediate = __builtin_ctz(IR_LANES));
    emit3(e, X86_vpor, indexing->spare, indexing->spare, pool_lane_numbers(e));
    return x86_indexed(first, indexing->spare, 4);
}

static void emit_array(struct emitter *e)
{
    enum { MAX_UNROLLED = 16 };
    uint32_t count = e->instruction->immediate;
    unsigned zero = e->assigned->temporaries[0];
    clear_register(e, zero);
    if (count <= MAX_UNROLLED) {
        for (uint32_t i = 0; i < count; i++)
            emit2(e, X86_vmovups_store, zero, element_of(e, e->now, i));
        return;
    }
    struct x86_label again = {0};
    EMIT(e, X86_mov_immediate, .rm = x86_register(RAX), .immediate = (count - 1) * IR_VECTOR_BYTES);
    x86_place(&e->as, &again);
    emit2(e, X86_vmovups_store, zero, x86_indexed(element_of(e, e->now, 0), RAX, 1));
    EMIT(e, X86_add_immediate, .rm = x86_register(RAX), .immediate = -IR_VECTOR_BYTES);
    x86_jump(&e->as, IF_CARRY, &again);
}

static void emit_array_get(struct emitter *e)
{
    ir_value array = e->instruction->args[0];
    const struct ir_instruction *index = &e->code.at[e->instruction->args[1]];
    unsigned result = e->assigned->result;
    if (index->opcode == OP_constant) {
        emit2(e, X86_vmovups, result, element_of(e, array, index->immediate));
        return;
    }
    struct indexing indexing = begin_shared_index(e, 1, 1);
    emit2(e, X86_vmovups, result, shared_element(e, element_of(e, array, 0)));
    if (begin_own_indices(e, &indexing))
        gather_all_lanes(e, result, own_elements(e, element_of(e, array, 0), &indexing));
    x86_place(&e->as, &indexing.done);
}

/* AVX2 stores lane by lane, and aims those outside the mask at a word that nothing reads. */
static void scatter(struct emitter *e, struct x86_operand address, unsigned word, unsigned mask)
{
    unsigned indices = address.index;
    if (e->avx512) {
        emit2(e, X86_kmovw, e->assigned->temporary_mask,
              mask == NO_REGISTER ? pool_word(e, ~0u) : x86_register(mask));
        EMIT(e, X86_vpscatterdd, .reg = word, .rm = address, .mask = e->assigned->temporary_mask);
        return;
    }
    if (mask != NO_REGISTER) {
        int32_t discarded = ((int32_t)offsetof(struct scratch_header, discarded) - address.displacement) / 4;
        unsigned elsewhere = e->assigned->temporaries[0];
        emit2(e, X86_vpbroadcastd, elsewhere, pool_word(e, discarded));
        EMIT(e, X86_vblendvps, .reg = indices, .second = elsewhere, .rm = x86_register(indices),
             .immediate = mask << 4);
    }
    emit2(e, X86_vmovups_store, indices, SCRATCH_FIELD(indices));
    emit2(e, X86_vmovups_store, word, SCRATCH_FIELD(words));
    for (unsigned lane = 0; lane < IR_LANES / 2; lane++) {
        emit2(e, X86_movsxd, RAX, SCRATCH_FIELD(indices[lane]));
        emit2(e, X86_mov_load32, RCX, SCRATCH_FIELD(words[lane]));
        emit2(e, X86_mov_store32, RCX, x86_indexed(address, RAX, 4));
    }
}

static void emit_array_set(struct emitter *e)
{
    ir_value array = e->instruction->args[0];
    const struct ir_instruction *index = &e->code.at[e->instruction->args[1]];
    if (index->opcode == OP_constant) {
        emit_store(e, element_of(e, array, index->immediate));
        return;
    }
    struct indexing indexing = begin_shared_index(e, 1, blends(e->avx512, e->instruction));
    emit_store(e, shared_element(e, element_of(e, array, 0)));
    if (begin_own_indices(e, &indexing))
        scatter(e, own_elements(e, element_of(e, array, 0), &indexing), e->assigned->operands[2],
                e->assigned->operands[3]);
    x86_place(&e->as, &indexing.done);
}

static void emit_store_row(struct emitter *e, struct x86_operand first)
{
    const struct ir_instruction *row = &e->code.at[e->instruction->args[0]];
    unsigned word = e->assigned->operands[1];
    if (row->opcode == OP_constant) {
        first.displacement += row->immediate * IR_VECTOR_BYTES;
        emit2(e, X86_vmovups_store, word, first);
        return;
    }
    struct indexing indexing = begin_shared_index(e, 0, 0);
    emit2(e, X86_vmovups_store, word, shared_element(e, first));
    if (begin_own_indices(e, &indexing))
        scatter(e, own_elements(e, first, &indexing), word, NO_REGISTER);
    x86_place(&e->as, &indexing.done);
}

void demand_memory(bool avx512, const struct ir_code *code, ir_value v, struct demands *demands)
{
    const struct ir_instruction *instruction = &code->at[v];
    switch (instruction->opcode) {
    case OP_table:
        demand_table(avx512, code, instruction, demands);
        break;
    case OP_buffer:
        demand_result_in_temporary(demands);
        demand_index(code, instruction, 0, demands);
        break;
    case OP_gather:
        demand_gather(avx512, instruction, demands);
        break;
    case OP_load:
        demand_load(avx512, instruction, demands);
        break;
    case OP_store:
        demand_buffer_store(instruction, demands);
        break;
    case OP_atomic:
        demand_atomic(instruction, demands);
        break;
    case OP_store_plane:
        demand_store(avx512, instruction, demands);
        break;
    case OP_store_row:
        demands->operands[1] = OPERAND_IN_REGISTER;
        demand_index(code, instruction, 0, demands);
        break;
    case OP_array:
        demands->temporaries = 1;
        break;
    case OP_array_get:
        demand_result_in_temporary(demands);
        demand_index(code, instruction, 1, demands);
        break;
    case OP_array_set:
        demand_store(avx512, instruction, demands);
        demand_index(code, instruction, 1, demands);
        break;
    default:
        memset(demands->operands, OPERAND_IN_REGISTER, IR_MAX_OPERANDS);
    }
}

void emit_memory(struct emitter *e)
{
    struct x86_operand plane = x86_memory(REG_PLANES, e->instruction->immediate);
    switch (e->instruction->opcode) {
    case OP_block_mask:
        emit_block_mask(e);
        break;
    case OP_table:
        emit_table(e);
        break;
    case OP_buffer:
        emit_buffer(e);
        break;
    case OP_gather:
        emit_gather(e);
        break;
    case OP_load:
        emit_load(e);
        break;
    case OP_stage:
        emit2(e, X86_vmovups_store, e->assigned->operands[0],
              AREA_FIELD(e, staged[e->instruction->immediate]));
        break;
    case OP_store:
        emit_buffer_store(e);
        break;
    case OP_atomic:
        emit_atomic(e);
        break;
    case OP_fence:
        emit_fence(e);
        break;
    case OP_load_plane:
        emit2(e, X86_vmovups, e->assigned->result, plane);
        break;
    case OP_store_plane:
        emit_store(e, plane);
        break;
    case OP_store_row:
        emit_store_row(e, plane);
        break;
    case OP_count:
        emit_count(e);
        break;
    case OP_array:
        emit_array(e);
        break;
    case OP_array_get:
        emit_array_get(e);
        break;
    case OP_array_set:
        emit_array_set(e);
        break;
    default:
        e->as.failed = true;
    }
    if (ir_has(e->instruction, IR_ACCESSES))
        x86_place(&e->as, &e->rejoins[e->now]);
}

void emit_detour(struct emitter *e)
{
    if (!ir_has(e->instruction, IR_ACCESSES) || !access_detour(e)->position)
        return;
    x86_place(&e->as, access_detour(e));
    if (e->instruction->opcode == OP_load)
        emit_load_detour(e);
    else if (e->instruction->opcode == OP_store)
        emit_store_detour(e);
    else
        emit_atomic_detour(e);
    x86_jump(&e->as, ALWAYS, &e->rejoins[e->now]);
}
