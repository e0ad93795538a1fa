/*
 * Code for ir_gather(). On Zen 5, vpgatherdd takes as long as a load for each lane does, and those loads may
 * be up to four words wide at no further cost. So single words use the instruction, and neighbouring words
 * are loaded together, lane by lane, and then transposed. Quicker still is an image drawn at its own size,
 * where each four lanes want four words in a row.
 */
#include "ir/x86/emitter.h"

enum { ROWS = 4 };

void gather_masked_lanes(struct emitter *e, unsigned result, struct x86_operand address)
{
    unsigned mask = e->assigned->temporary_mask;
    clear_register(e, result);
    EMIT(e, e->avx512 ? X86_vpgatherdd : X86_vpgatherdd_vex, .reg = result, .second = mask, .mask = mask,
         .rm = address);
}

void gather_all_lanes(struct emitter *e, unsigned result, struct x86_operand address)
{
    unsigned mask = e->assigned->temporary_mask;
    if (e->avx512)
        emit3(e, X86_kxnorw, mask, FIRST_MASK, x86_register(FIRST_MASK));
    else
        emit3(e, X86_vpcmpeqd, mask, mask, x86_register(mask));
    gather_masked_lanes(e, result, address);
}

static unsigned count_words(const struct ir_instruction *gather)
{
    unsigned words = 1;
    while (gather[words].opcode == OP_gathered)
        words++;
    return words;
}

/* Each 128 bits of a row hold the words of one lane, or two words each of two lanes. */
static unsigned count_rows(unsigned words)
{
    return words == 2 ? 2 : ROWS;
}

/* A gather of texels is unmasked and counts in words, and only such a gather is searched for runs. */
static bool may_be_runs(const struct ir_instruction *gather, unsigned words)
{
    return words <= 2 && !gather->args[1] && gather->scale == 4;
}

/* The temporaries of a wide gather are its rows and then a spare. transpose() leaves its words in these. */
static const uint8_t words_of_two_rows[MAX_RESULTS] = {2, 0},
                     words_of_four_rows[MAX_RESULTS] = {2, ROWS, 0, 1};

void demand_gather(bool avx512, const struct ir_instruction *gather, struct demands *demands)
{
    unsigned words = count_words(gather);
    demands->operands[0] = OPERAND_IN_REGISTER;
    demands->temporary_mask = words == 1 || may_be_runs(gather, words) || (words == 3 && avx512);
    demands->temporaries = 1;
    demands->result_count = words;
    if (words > 1) {
        demands->operands[1] = OPERAND_IN_REGISTER;
        demands->temporaries += count_rows(words);
        memcpy(demands->results, words == 2 ? words_of_two_rows : words_of_four_rows, MAX_RESULTS);
    }
}

struct wide_gather {
    unsigned words;
    unsigned mask; /* or NO_REGISTER */
    const uint8_t *rows;
    unsigned spare;
};

/* Lanes outside the mask borrow the index of the first lane inside it, which is safe to read. */
static void store_indices(struct emitter *e, const struct wide_gather *g, unsigned index)
{
    struct x86_operand spare = x86_register(g->spare);
    if (g->mask != NO_REGISTER && e->avx512) {
        EMIT(e, X86_vpcompressd, .reg = index, .rm = spare, .mask = g->mask, .zeroing = true);
        emit2(e, X86_vpbroadcastd, g->spare, spare);
        EMIT(e, X86_vmovaps, .reg = g->spare, .rm = x86_register(index), .mask = g->mask);
    } else if (g->mask != NO_REGISTER) {
        emit2(e, X86_vmovmskps, RAX, x86_register(g->mask));
        emit2(e, X86_tzcnt, RAX, x86_register(RAX));
        emit2(e, X86_vmovd, g->spare, x86_register(RAX));
        emit2(e, X86_vpbroadcastd, g->spare, spare);
        emit3(e, X86_vpermd, g->spare, g->spare, x86_register(index));
        EMIT(e, X86_vblendvps, .reg = g->spare, .second = g->spare, .rm = x86_register(index),
             .immediate = g->mask << 4);
    }
    emit2(e, X86_vmovups_store, g->mask != NO_REGISTER ? g->spare : index, SCRATCH_FIELD(indices));
}

static struct x86_operand address_of_lane(struct emitter *e, unsigned lane)
{
    emit2(e, X86_movsxd, RAX, SCRATCH_FIELD(indices[lane]));
    return x86_indexed(x86_memory(RCX, e->instruction->immediate), RAX, e->instruction->scale);
}

/* Jumps to `scattered` unless the indices of each four lanes rise by one. It uses up `spare`. */
static void check_for_runs(struct emitter *e, unsigned index, unsigned spare, struct x86_label *scattered)
{
    enum { FIRST_OF_FOUR = 0 };
    static const uint32_t steps[IR_LANES] = {0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3};
    emit2(e, X86_vmovups_store, index, SCRATCH_FIELD(indices));
    EMIT(e, X86_vpshufd, .reg = spare, .rm = x86_register(index), .immediate = FIRST_OF_FOUR);
    emit3(e, X86_vpaddd, spare, spare, pool_vector(e, steps));
    jump_if_different(e, spare, index, scattered);
}

static void load_runs(struct emitter *e, const unsigned *results, unsigned words)
{
    for (unsigned quarter = 0; quarter < (e->avx512 ? 4 : 2); quarter++) {
        struct x86_operand address = address_of_lane(e, quarter * 4);
        for (unsigned word = 0; word < words; word++, address.displacement += 4) {
            if (quarter)
                EMIT(e, e->avx512 ? X86_vinserti32x4 : X86_vinserti128, .reg = results[word],
                     .second = results[word], .rm = address, .immediate = quarter);
            else
                emit2(e, X86_vmovups_xmm, results[word], address);
        }
    }
}

static void load_quarter(struct emitter *e, const struct wide_gather *g, unsigned row, unsigned quarter)
{
    unsigned lane = quarter * 4 + (g->words == 2 ? row * 2 : row);
    unsigned reg = quarter ? g->spare : g->rows[row];
    struct x86_operand address = address_of_lane(e, lane), loaded = x86_register(reg);
    if (g->words == 2) {
        emit2(e, X86_vmovq, reg, address);
        emit3(e, X86_vmovhps, reg, reg, address_of_lane(e, lane + 1));
    } else if (g->words == 3 && e->avx512) {
        EMIT(e, X86_vmovups_xmm, .reg = reg, .rm = address, .mask = e->assigned->temporary_mask,
             .zeroing = true);
    } else if (g->words == 3) {
        emit2(e, X86_vmovq, reg, address);
        address.displacement += 8;
        EMIT(e, X86_vpinsrd, .reg = reg, .second = reg, .rm = address, .immediate = 2);
    } else if (quarter) {
        loaded = address;
    } else {
        emit2(e, X86_vmovups_xmm, reg, address);
    }
    if (quarter)
        EMIT(e, e->avx512 ? X86_vinserti32x4 : X86_vinserti128, .reg = g->rows[row], .second = g->rows[row],
             .rm = loaded, .immediate = quarter);
}

static void finish_word(struct emitter *e, const struct wide_gather *g, unsigned word,
                        const uint8_t sources[2])
{
    static const uint8_t of_pairs[] = {0x88, 0xdd}, of_quarters[] = {0x44, 0xee};
    unsigned result =
        e->assigned->temporaries[(g->words == 2 ? words_of_two_rows : words_of_four_rows)[word]];
    bool masked = g->mask != NO_REGISTER;
    EMIT(e, X86_vshufps, .reg = result, .second = sources[0], .rm = x86_register(sources[1]),
         .mask = masked ? g->mask : 0, .zeroing = masked,
         .immediate = (g->words == 2 ? of_pairs : of_quarters)[word % 2]);
    if (masked && !e->avx512)
        emit3(e, X86_vpand, result, result, x86_register(g->mask));
}

/* Each word goes to a register whose contents are not needed any more. */
static void transpose(struct emitter *e, const struct wide_gather *g)
{
    const uint8_t *rows = g->rows;
    if (g->words == 2) {
        finish_word(e, g, 0, rows);
        finish_word(e, g, 1, rows);
        return;
    }
    const uint8_t low[2] = {g->spare, rows[0]}, high[2] = {rows[1], rows[3]};
    emit3(e, X86_vunpcklps, low[0], rows[0], x86_register(rows[1]));
    emit3(e, X86_vunpckhps, high[0], rows[0], x86_register(rows[1]));
    emit3(e, X86_vunpcklps, low[1], rows[2], x86_register(rows[3]));
    emit3(e, X86_vunpckhps, high[1], rows[2], x86_register(rows[3]));
    for (unsigned word = 0; word < g->words; word++)
        finish_word(e, g, word, word < 2 ? low : high);
}

void emit_wide_gather(struct emitter *e, unsigned words)
{
    const struct assignment *assigned = e->assigned;
    unsigned index = assigned->operands[0], row_count = count_rows(words);
    struct wide_gather g = {words, assigned->operands[1], assigned->temporaries,
                            assigned->temporaries[row_count]};
    if (words == 3 && e->avx512)
        emit2(e, X86_kmovw, assigned->temporary_mask, pool_word(e, BIT(words) - 1));

    struct x86_label loaded = {0};
    if (g.mask != NO_REGISTER) {
        test_mask(e, g.mask);
        x86_jump(&e->as, IF_ZERO, &loaded);
    }
    if (may_be_runs(e->instruction, words)) {
        struct x86_label scattered = {0};
        check_for_runs(e, index, g.spare, &scattered);
        load_runs(e, (unsigned[]){g.spare, g.rows[1]}, 2);
        emit3(e, X86_vunpcklps, g.rows[0], g.spare, x86_register(g.rows[1]));
        emit3(e, X86_vunpckhps, g.rows[1], g.spare, x86_register(g.rows[1]));
        x86_jump(&e->as, ALWAYS, &loaded);
        x86_place(&e->as, &scattered);
    } else {
        store_indices(e, &g, index);
    }
    for (unsigned quarter = 0; quarter < (e->avx512 ? 4 : 2); quarter++)
        for (unsigned row = 0; row < row_count; row++)
            load_quarter(e, &g, row, quarter);
    x86_place(&e->as, &loaded);
    transpose(e, &g);
}

static void emit_single_gather(struct emitter *e)
{
    const struct ir_instruction *gather = e->instruction;
    const struct assignment *assigned = e->assigned;
    unsigned index = assigned->operands[0], result = assigned->result;
    struct x86_label scattered = {0}, loaded = {0};
    if (may_be_runs(gather, 1)) {
        check_for_runs(e, index, result, &scattered);
        load_runs(e, &result, 1);
        x86_jump(&e->as, ALWAYS, &loaded);
        x86_place(&e->as, &scattered);
    }
    struct x86_operand address = x86_indexed(x86_memory(RCX, gather->immediate), index, gather->scale);
    if (gather->args[1]) {
        emit_move(e, (struct move){.value = gather->args[1],
                                   .to = assigned->temporary_mask,
                                   .from = assigned->operands[1]});
        gather_masked_lanes(e, result, address);
    } else {
        gather_all_lanes(e, result, address);
    }
    x86_place(&e->as, &loaded);
}

void emit_gather(struct emitter *e)
{
    unsigned words = count_words(e->instruction);
    emit2(e, X86_mov_load, RCX, x86_memory(REG_UNIFORMS, e->instruction->source));
    if (words == 1)
        emit_single_gather(e);
    else
        emit_wide_gather(e, words);
}
