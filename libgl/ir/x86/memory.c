/* Code for planes, variables, tables, buffers and arrays. */
#include "ir/x86/compiler.h"

static const uint32_t lane_numbers[IR_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

static void emit_block_mask(struct compiler *c)
{
    uint32_t lane_bits[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        lane_bits[lane] = BIT(lane);
    unsigned result = define(c);
    emit2(c, X86_vpbroadcastw, result, BLOCK_FIELD(masks[c->instruction->immediate]));
    emit3(c, X86_vpand, result, result, pool_lanes(c, lane_bits));
    emit3(c, X86_vpcmpeqd, result, result, pool_lanes(c, lane_bits));
}

/* Registers for a store. AVX2's masked store is very slow on some CPUs, so it blends with what is there. */
struct store {
    unsigned word, mask, blended;
};

static struct store prepare_store(struct compiler *c, ir_value word, ir_value mask)
{
    struct store store = {.word = use_register(c, word), .mask = NO_REGISTER};
    if (mask)
        store.mask = use_register(c, mask);
    if (mask && !c->avx512)
        store.blended = temporary(c);
    return store;
}

static void emit_store(struct compiler *c, struct store store, struct x86_operand address)
{
    if (store.mask == NO_REGISTER) {
        emit2(c, X86_vmovups_store, store.word, address);
    } else if (c->avx512) {
        EMIT(c, X86_vmovups_store, .reg = store.word, .rm = address, .mask = store.mask);
    } else {
        emit2(c, X86_vmovups, store.blended, address);
        EMIT(c, X86_vblendvps, .reg = store.blended, .second = store.blended, .rm = x86_register(store.word),
             .immediate = store.mask << 4);
        emit2(c, X86_vmovups_store, store.blended, address);
    }
}

static void emit_count(struct compiler *c)
{
    unsigned mask = use_register(c, c->instruction->args[0]);
    emit2(c, c->avx512 ? X86_kmovw_to_r32 : X86_vmovmskps, RAX, x86_register(mask));
    emit2(c, X86_popcnt, RAX, x86_register(RAX));
    emit2(c, X86_add_store, RAX, CALL_FIELD(counter));
}

/*
 * Indices such as loop counters are mostly the same in all lanes, even where that cannot be proved. Code for
 * that case follows begin_shared_index(), with the index in RAX; for the other, begin_own_indices().
 */
struct indexing {
    unsigned index, spare, spare_mask;
    bool may_differ;
    struct x86_label differs, done;
};

static struct indexing begin_shared_index(struct compiler *c, ir_value index)
{
    struct indexing indexing = {.index = use_register(c, index), .may_differ = c->code.at[index].varies};
    if (indexing.may_differ) {
        indexing.spare = temporary(c);
        indexing.spare_mask = temporary_mask(c);
        emit2(c, X86_vpbroadcastd, indexing.spare, x86_register(indexing.index));
        jump_if_different(c, indexing.spare, indexing.index, indexing.spare_mask, &indexing.differs);
    }
    emit2(c, X86_vmovd_store, indexing.index, x86_register(RAX));
    return indexing;
}

static bool begin_own_indices(struct compiler *c, struct indexing *indexing)
{
    if (indexing->may_differ) {
        x86_jump(&c->as, ALWAYS, &indexing->done);
        x86_place(&c->as, &indexing->differs);
    }
    return indexing->may_differ;
}

static void emit_table(struct compiler *c)
{
    unsigned lanes = c->avx512 ? IR_LANES : IR_LANES / 2, count = c->instruction->immediate;
    struct x86_operand table = x86_memory(REG_UNIFORMS, c->instruction->source);
    struct x86_operand second_vector = x86_memory(REG_UNIFORMS, c->instruction->source + lanes * 4);
    unsigned index = use_register(c, c->instruction->args[0]);
    if (count <= lanes) {
        emit3(c, X86_vpermd, define(c), index, table);
        return;
    }

    unsigned result = temporary(c);
    if (count > 2 * lanes) {
        struct indexing indexing = begin_shared_index(c, c->instruction->args[0]);
        emit2(c, X86_vpbroadcastd, result, x86_indexed(table, RAX, 4));
        if (begin_own_indices(c, &indexing))
            gather_words(c, result, x86_indexed(table, index, 4), IR_NONE, indexing.spare_mask);
        x86_place(&c->as, &indexing.done);
    } else if (c->avx512) {
        emit2(c, X86_vmovups, result, table);
        emit3(c, X86_vpermt2d, result, index, second_vector);
    } else {
        unsigned upper = temporary(c), is_upper = temporary(c);
        emit3(c, X86_vpermd, result, index, table);
        emit3(c, X86_vpermd, upper, index, second_vector);
        EMIT(c, X86_vpslld, .second = is_upper, .rm = x86_register(index), .immediate = 28);
        EMIT(c, X86_vblendvps, .reg = result, .second = result, .rm = x86_register(upper),
             .immediate = is_upper << 4);
    }
    define_in(c, c->now, result);
}

/* Gathers the lanes whose index is below `count`. Clamping the index first lets a signed comparison serve. */
static void gather_within(struct compiler *c, unsigned result, const struct indexing *indexing,
                          struct x86_operand count)
{
    enum { GREATER = 6 };
    unsigned mask = indexing->spare_mask;
    emit2(c, X86_vpbroadcastd, result, count);
    emit3(c, X86_vpminud, indexing->spare, result, x86_register(indexing->index));
    EMIT(c, c->avx512 ? X86_vpcmpd : X86_vpcmpgtd, .reg = mask, .second = result,
         .rm = x86_register(indexing->spare), .immediate = GREATER);
    clear_register(c, result);
    EMIT(c, c->avx512 ? X86_vpgatherdd : X86_vpgatherdd_vex, .reg = result, .second = mask, .mask = mask,
         .rm = x86_indexed(x86_memory(RCX, 0), indexing->index, 4));
}

static void emit_buffer(struct compiler *c)
{
    const struct ir_instruction *index = &c->code.at[c->instruction->args[0]];
    uint32_t buffer = c->instruction->source;
    struct x86_operand count = x86_memory(REG_UNIFORMS, buffer + offsetof(struct ir_buffer, word_count));
    struct indexing indexing = {0};
    unsigned result = temporary(c);
    emit2(c, X86_mov_load, RCX, x86_memory(REG_UNIFORMS, buffer + offsetof(struct ir_buffer, words)));
    if (index->opcode == OP_constant)
        EMIT(c, X86_mov_immediate, .rm = x86_register(RAX), .immediate = index->immediate);
    else
        indexing = begin_shared_index(c, c->instruction->args[0]);
    clear_register(c, result);
    emit2(c, X86_cmp, RAX, count);
    x86_jump(&c->as, IF_NO_CARRY, &indexing.done);
    emit2(c, X86_vpbroadcastd, result, x86_indexed(x86_memory(RCX, 0), RAX, 4));
    if (begin_own_indices(c, &indexing))
        gather_within(c, result, &indexing, count);
    x86_place(&c->as, &indexing.done);
    define_in(c, c->now, result);
}

/* An array has a slot for each element. With AVX2, both halves of a block use the first half of each. */
static struct x86_operand element_of(struct compiler *c, ir_value array, uint32_t index)
{
    struct x86_operand address = home_of(c, array, X86_NO_FORM);
    address.displacement += index * IR_VECTOR_BYTES;
    return address;
}

static struct x86_operand shared_element(struct compiler *c, ir_value array)
{
    EMIT(c, X86_imul_immediate, .reg = RAX, .rm = x86_register(RAX), .immediate = IR_VECTOR_BYTES);
    return x86_indexed(element_of(c, array, 0), RAX, 1);
}

static struct x86_operand own_elements(struct compiler *c, ir_value array, const struct indexing *indexing)
{
    EMIT(c, X86_vpslld, .second = indexing->spare, .rm = x86_register(indexing->index),
         .immediate = __builtin_ctz(IR_LANES));
    emit3(c, X86_vpor, indexing->spare, indexing->spare, pool_vector(c, lane_numbers));
    return x86_indexed(element_of(c, array, 0), indexing->spare, 4);
}

static void emit_array(struct compiler *c)
{
    enum { MAX_UNROLLED = 16 };
    uint32_t count = c->instruction->immediate;
    unsigned zero = temporary(c);
    clear_register(c, zero);
    if (count <= MAX_UNROLLED) {
        for (uint32_t i = 0; i < count; i++)
            emit2(c, X86_vmovups_store, zero, element_of(c, c->now, i));
        return;
    }
    struct x86_label again = {0};
    EMIT(c, X86_mov_immediate, .rm = x86_register(RAX), .immediate = (count - 1) * IR_VECTOR_BYTES);
    x86_place(&c->as, &again);
    emit2(c, X86_vmovups_store, zero, x86_indexed(element_of(c, c->now, 0), RAX, 1));
    EMIT(c, X86_add_immediate, .rm = x86_register(RAX), .immediate = -IR_VECTOR_BYTES);
    x86_jump(&c->as, IF_CARRY, &again);
}

static void emit_array_get(struct compiler *c)
{
    ir_value array = c->instruction->args[0], index = c->instruction->args[1];
    unsigned result = temporary(c);
    if (c->code.at[index].opcode == OP_constant) {
        emit2(c, X86_vmovups, result, element_of(c, array, c->code.at[index].immediate));
    } else {
        struct indexing indexing = begin_shared_index(c, index);
        emit2(c, X86_vmovups, result, shared_element(c, array));
        if (begin_own_indices(c, &indexing))
            gather_words(c, result, own_elements(c, array, &indexing), IR_NONE, indexing.spare_mask);
        x86_place(&c->as, &indexing.done);
    }
    define_in(c, c->now, result);
}

/* AVX2 stores lane by lane, and aims those outside the mask at a word that nothing reads. */
static void scatter(struct compiler *c, struct store store, struct x86_operand address, unsigned spare_mask)
{
    if (c->avx512) {
        emit2(c, X86_kmovw, spare_mask,
              store.mask == NO_REGISTER ? pool_word(c, ~0u) : x86_register(store.mask));
        EMIT(c, X86_vpscatterdd, .reg = store.word, .rm = address, .mask = spare_mask);
        return;
    }
    unsigned indices = address.index;
    if (store.mask != NO_REGISTER) {
        int32_t discarded = ((int32_t)offsetof(struct scratch_header, discarded) - address.displacement) / 4;
        emit2(c, X86_vpbroadcastd, store.blended, pool_word(c, discarded));
        EMIT(c, X86_vblendvps, .reg = indices, .second = store.blended, .rm = x86_register(indices),
             .immediate = store.mask << 4);
    }
    emit2(c, X86_vmovups_store, indices, SCRATCH_FIELD(indices));
    emit2(c, X86_vmovups_store, store.word, SCRATCH_FIELD(words));
    for (unsigned lane = 0; lane < IR_LANES / 2; lane++) {
        emit2(c, X86_movsxd, RAX, SCRATCH_FIELD(indices[lane]));
        emit2(c, X86_mov_load32, RCX, SCRATCH_FIELD(words[lane]));
        emit2(c, X86_mov_store32, RCX, x86_indexed(address, RAX, 4));
    }
}

static void emit_array_set(struct compiler *c)
{
    ir_value array = c->instruction->args[0], index = c->instruction->args[1];
    struct store store = prepare_store(c, c->instruction->args[2], c->instruction->args[3]);
    if (c->code.at[index].opcode == OP_constant) {
        emit_store(c, store, element_of(c, array, c->code.at[index].immediate));
        return;
    }
    struct indexing indexing = begin_shared_index(c, index);
    emit_store(c, store, shared_element(c, array));
    if (begin_own_indices(c, &indexing))
        scatter(c, store, own_elements(c, array, &indexing), indexing.spare_mask);
    x86_place(&c->as, &indexing.done);
}

void emit_memory(struct compiler *c)
{
    const ir_value *args = c->instruction->args;
    struct x86_operand plane = x86_memory(REG_PLANES, c->instruction->immediate);
    switch (c->instruction->opcode) {
    case OP_block_mask:
        emit_block_mask(c);
        break;
    case OP_table:
        emit_table(c);
        break;
    case OP_buffer:
        emit_buffer(c);
        break;
    case OP_gather:
        emit_gather(c);
        break;
    case OP_load_plane:
        emit2(c, X86_vmovups, define(c), plane);
        break;
    case OP_store_plane:
        emit_store(c, prepare_store(c, args[0], args[1]), plane);
        break;
    case OP_count:
        emit_count(c);
        break;
    case OP_get:
        define_over(c, args[0]);
        break;
    case OP_set:
        assign_variable(c, args[0], args[1]);
        break;
    case OP_array:
        emit_array(c);
        break;
    case OP_array_get:
        emit_array_get(c);
        break;
    case OP_array_set:
        emit_array_set(c);
        break;
    default: /* variables, and words that their gather has defined */
        break;
    }
}
