/* Code for ir_load() and ir_store(). */
#include "ir/x86/access.h"

/* The temporaries that hold a load's words, and one that holds none of them. */
struct load_registers {
    unsigned words, results[MAX_RESULTS], spare;
};

void demand_load(bool avx512, const struct ir_instruction *load, struct demands *demands)
{
    demand_gather(avx512, load, demands);
    demands->operands[1] = OPERAND_IN_REGISTER;
    demands->temporaries = MAX(demands->temporaries, 2);
    demands->temporary_mask = true;
}

static struct load_registers find_load_registers(const struct emitter *e)
{
    struct demands demands = {0};
    demand_load(e->avx512, e->instruction, &demands);
    struct load_registers registers = {.words = demands.result_count};
    unsigned taken = 0;
    for (unsigned word = 0; word < registers.words; word++) {
        registers.results[word] = e->assigned->temporaries[demands.results[word]];
        taken |= BIT(demands.results[word]);
    }
    registers.spare = e->assigned->temporaries[__builtin_ctz(~taken)];
    return registers;
}

/*
 * Unknown indices are tried against the window of one vector that starts at the first lane's. A permutation
 * of that serves equal and consecutive indices alike, and the short rows of a small work group too.
 */
void emit_load(struct emitter *e)
{
    static const uint8_t forms[] = {
        [SPREAD_UNKNOWN] = X86_vpermd, [SPREAD_SAME] = X86_vpbroadcastd, [SPREAD_CONSECUTIVE] = X86_vmovups};
    const struct load_registers r = find_load_registers(e);
    enum ir_spread spread = e->instruction->spread;
    unsigned lanes = lanes_of_register(e->avx512);
    bool masked = e->avx512 && access_mask(e) != NO_REGISTER;
    access_begin(e);
    if (spread == SPREAD_UNKNOWN) {
        find_distances(e, r.spare);
        jump_if_any_reaches(e, r.spare, pool_splat(e, lanes, X86_vpmaxud), access_detour(e));
    }
    struct x86_operand address = first_lane_address(e, r.words + (spread == SPREAD_SAME ? 0 : lanes - 1));
    for (unsigned word = 0; word < r.words; word++, address.displacement += 4) {
        EMIT(e, forms[spread], .reg = r.results[word], .second = r.spare, .rm = address,
             .mask = masked ? access_mask(e) : 0, .zeroing = masked);
        finish_masking(e, r.results[word]);
    }
}

static void gather_word(struct emitter *e, const struct load_registers *r, unsigned word)
{
    enum { GREATER = 6 };
    unsigned result = r->results[word], inside = e->assigned->temporary_mask, mask = access_mask(e);
    emit3(e, X86_vpaddd, r->spare, e->assigned->operands[0],
          pool_splat(e, access_offset(e) + word, X86_vpaddd));
    emit2(e, X86_vpbroadcastd, result, access_word_count(e));
    /* Clamping the index first lets a signed comparison serve. */
    emit3(e, X86_vpminud, r->spare, r->spare, x86_register(result));
    EMIT(e, e->avx512 ? X86_vpcmpd : X86_vpcmpgtd, .reg = inside, .second = result,
         .rm = x86_register(r->spare), .mask = mask == NO_REGISTER ? 0 : mask, .immediate = GREATER);
    finish_masking(e, inside);
    gather_masked_lanes(e, result, x86_indexed(x86_memory(RCX, 0), r->spare, 4));
}

/* A work group that is 8 wide has two rows in a register of AVX-512. Each may fit a window of its own. */
static void try_two_windows(struct emitter *e, const struct load_registers *r)
{
    enum { HALF = IR_LANES / 2, GREATER = 6 };
    unsigned index = e->assigned->operands[0], result = r->results[0], upper = e->assigned->temporary_mask;
    unsigned mask = access_mask(e) == NO_REGISTER ? 0 : access_mask(e);
    struct x86_label scattered = {0};
    emit2(e, X86_vmovups, result, pool_lane_numbers(e));
    emit3(e, X86_vpand, r->spare, result, pool_splat(e, HALF, X86_vpand));
    emit3(e, X86_vpermd, r->spare, r->spare, x86_register(index));
    emit3(e, X86_vpsubd, r->spare, index, x86_register(r->spare));
    jump_if_any_reaches(e, r->spare, pool_splat(e, IR_LANES, X86_vpmaxud), &scattered);
    EMIT(e, X86_vpcmpd, .reg = upper, .second = result, .rm = pool_splat(e, HALF - 1, X86_vpcmpd),
         .mask = mask, .immediate = GREATER);
    emit2(e, X86_vmovups_store, index, SCRATCH_FIELD(indices));
    for (unsigned lane = 0; lane < IR_LANES; lane += HALF) {
        emit2(e, X86_mov_load32, RAX, SCRATCH_FIELD(indices[lane]));
        struct x86_operand address = window_address(e, IR_LANES, &scattered);
        EMIT(e, X86_vpermd, .reg = result, .second = r->spare, .rm = address, .mask = lane ? upper : mask,
             .zeroing = !lane && mask);
    }
    x86_jump(&e->as, ALWAYS, &e->rejoins[e->now]);
    x86_place(&e->as, &scattered);
}

void emit_load_detour(struct emitter *e)
{
    const struct load_registers r = find_load_registers(e);
    if (e->avx512 && r.words == 1 && e->instruction->spread == SPREAD_UNKNOWN)
        try_two_windows(e, &r);
    if (r.words > 1) {
        struct x86_label outside = {0};
        jump_if_any_outside(e, r.words, r.spare, &outside);
        emit_wide_gather(e, r.words);
        x86_jump(&e->as, ALWAYS, &e->rejoins[e->now]);
        x86_place(&e->as, &outside);
    }
    for (unsigned word = 0; word < r.words; word++)
        gather_word(e, &r, word);
}

static unsigned count_stored_words(const struct ir_instruction *store)
{
    return store->operation + 1;
}

void demand_buffer_store(const struct ir_instruction *store, struct demands *demands)
{
    memset(demands->operands, OPERAND_IN_REGISTER, IR_MAX_OPERANDS);
    demands->temporaries = count_stored_words(store) > 1 ? 3 : 1;
    demands->temporary_mask = true;
}

static void detour_unless_all_lanes(struct emitter *e)
{
    unsigned mask = access_mask(e);
    if (mask == NO_REGISTER)
        return;
    if (e->avx512)
        test_mask(e, mask);
    else
        emit2(e, X86_vtestps, mask, pool_splat(e, ~0u, X86_vtestps));
    x86_jump(&e->as, IF_NO_CARRY, access_detour(e));
}

/* AVX2's masked store is very slow on some CPUs, and a blend would overwrite the words of other threads. */
static void store_vector(struct emitter *e)
{
    unsigned spare = e->assigned->temporaries[0], mask = e->avx512 ? access_mask(e) : NO_REGISTER;
    if (!e->avx512)
        detour_unless_all_lanes(e);
    if (e->instruction->spread != SPREAD_CONSECUTIVE) {
        find_distances(e, spare);
        emit3(e, X86_vpxor, spare, spare, pool_lane_numbers(e));
        jump_if_any_reaches(e, spare, pool_splat(e, 1, X86_vpmaxud), access_detour(e));
    }
    struct x86_operand address = first_lane_address(e, lanes_of_register(e->avx512));
    EMIT(e, X86_vmovups_store, .reg = e->assigned->operands[1], .rm = address,
         .mask = mask == NO_REGISTER ? 0 : mask);
}

/* Afterwards each 128 bits of a row hold the words of one lane. */
static void transpose_staged(struct emitter *e, unsigned words)
{
    const uint8_t *temporaries = e->assigned->temporaries;
    for (unsigned half = 0; half < 2; half++) {
        for (unsigned pair = 0; pair < 2; pair++) {
            emit2(e, X86_vmovups, temporaries[pair], AREA_FIELD(e, staged[MIN(2 * pair, words - 1)]));
            emit3(e, half ? X86_vunpckhps : X86_vunpcklps, temporaries[pair], temporaries[pair],
                  AREA_FIELD(e, staged[MIN(2 * pair + 1, words - 1)]));
        }
        for (unsigned row = 0; row < 2; row++) {
            EMIT(e, X86_vshufps, .reg = temporaries[2], .second = temporaries[0],
                 .rm = x86_register(temporaries[1]), .immediate = row ? 0xee : 0x44);
            emit2(e, X86_vmovups_store, temporaries[2], AREA_FIELD(e, rows[2 * half + row]));
        }
    }
}

static void store_rows(struct emitter *e, unsigned words)
{
    unsigned spare = e->assigned->temporaries[0];
    detour_unless_all_lanes(e);
    jump_if_any_outside(e, words, spare, access_detour(e));
    emit2(e, X86_vmovups_store, e->assigned->operands[0], SCRATCH_FIELD(indices));
    transpose_staged(e, words);
    for (unsigned lane = 0; lane < lanes_of_register(e->avx512); lane++) {
        struct x86_operand address = x86_indexed(x86_memory(RCX, e->instruction->immediate), RAX, 4);
        emit2(e, X86_mov_load32, RAX, SCRATCH_FIELD(indices[lane]));
        emit2(e, X86_vmovups_xmm, spare, AREA_FIELD(e, rows[lane % 4][lane / 4 * 4]));
        emit2(e, words == 4 ? X86_vmovups_xmm_store : X86_vmovq_store, spare, address);
        address.displacement += 8;
        if (words == 3)
            EMIT(e, X86_vpextrd, .reg = spare, .rm = address, .immediate = 2);
    }
}

void emit_buffer_store(struct emitter *e)
{
    unsigned words = count_stored_words(e->instruction);
    access_begin(e);
    if (words > 1) {
        emit2(e, X86_vmovups_store, e->assigned->operands[1], AREA_FIELD(e, staged[words - 1]));
        store_rows(e, words);
    } else if (e->instruction->scale == 4 && e->instruction->spread != SPREAD_SAME) {
        store_vector(e);
    } else {
        emit_store_detour(e);
    }
}

void emit_store_detour(struct emitter *e)
{
    static const uint8_t forms[] = {[1] = X86_vpextrb, [2] = X86_vpextrw, [4] = X86_vmovd_store};
    unsigned words = count_stored_words(e->instruction), spare = e->assigned->temporaries[0];
    struct lane_loop loop = {0};
    if (words == 1)
        emit2(e, X86_vmovups_store, e->assigned->operands[1], AREA_FIELD(e, staged[0]));
    lane_loop_begin(e, &loop);
    for (unsigned word = 0; word < words; word++) {
        struct x86_label outside = {0};
        if (word)
            EMIT(e, X86_sub_32, .rm = x86_register(REG_INDEX), .immediate = -1);
        struct x86_operand address = lane_address(e, &outside);
        emit2(e, X86_vmovd, spare, lane_word(e, word));
        emit2(e, forms[e->instruction->scale], spare, address);
        x86_place(&e->as, &outside);
    }
    lane_loop_end(e, &loop);
}
