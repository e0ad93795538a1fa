/*
 * Code for ir_gather(). On Zen 5, vpgatherdd takes as long as a load for each lane does, and those loads may
 * be up to four words wide at no further cost. So single words use the instruction, and neighbouring words
 * are loaded together, lane by lane, and then transposed. Quicker still is an image drawn at its own size,
 * where each four lanes want four words in a row.
 */
#include "ir/x86/compiler.h"

enum { ROWS = 4 };

void gather_words(struct compiler *c, unsigned result, struct x86_operand address, ir_value mask,
                  unsigned spare)
{
    if (mask)
        load_value(c, spare, mask);
    else if (c->avx512)
        emit3(c, X86_kxnorw, spare, FIRST_MASK, x86_register(FIRST_MASK));
    else
        emit3(c, X86_vpcmpeqd, spare, spare, x86_register(spare));
    clear_register(c, result);
    EMIT(c, c->avx512 ? X86_vpgatherdd : X86_vpgatherdd_vex, .reg = result, .second = spare, .mask = spare,
         .rm = address);
}

struct wide_gather {
    unsigned words;
    unsigned mask;        /* or NO_REGISTER */
    unsigned three_words; /* a mask register, for AVX-512 */
    unsigned rows[ROWS], spare;
};

/* Lanes outside the mask borrow the index of the first lane inside it, which is safe to read. */
static void store_indices(struct compiler *c, const struct wide_gather *g, unsigned index)
{
    struct x86_operand spare = x86_register(g->spare);
    if (g->mask != NO_REGISTER && c->avx512) {
        EMIT(c, X86_vpcompressd, .reg = index, .rm = spare, .mask = g->mask, .zeroing = true);
        emit2(c, X86_vpbroadcastd, g->spare, spare);
        EMIT(c, X86_vmovaps, .reg = g->spare, .rm = x86_register(index), .mask = g->mask);
    } else if (g->mask != NO_REGISTER) {
        emit2(c, X86_vmovmskps, RAX, x86_register(g->mask));
        emit2(c, X86_tzcnt, RAX, x86_register(RAX));
        emit2(c, X86_vmovd, g->spare, x86_register(RAX));
        emit2(c, X86_vpbroadcastd, g->spare, spare);
        emit3(c, X86_vpermd, g->spare, g->spare, x86_register(index));
        EMIT(c, X86_vblendvps, .reg = g->spare, .second = g->spare, .rm = x86_register(index),
             .immediate = g->mask << 4);
    }
    emit2(c, X86_vmovups_store, g->mask != NO_REGISTER ? g->spare : index, SCRATCH_FIELD(indices));
}

static struct x86_operand address_of_lane(struct compiler *c, unsigned lane)
{
    emit2(c, X86_movsxd, RAX, SCRATCH_FIELD(indices[lane]));
    return x86_indexed(x86_memory(RCX, c->instruction->immediate), RAX, c->instruction->scale);
}

/* Whether to look for runs: in a gather of texels, which is unmasked and counts in words. */
static bool may_be_runs(const struct compiler *c, unsigned words)
{
    return words <= 2 && !c->instruction->args[1] && c->instruction->scale == 4;
}

/* Jumps to `scattered` unless the indices of each four lanes rise by one. Uses up `spare` and `mask`. */
static void check_for_runs(struct compiler *c, unsigned index, unsigned spare, unsigned mask,
                           struct x86_label *scattered)
{
    enum { FIRST_OF_FOUR = 0 };
    static const uint32_t steps[IR_LANES] = {0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3};
    emit2(c, X86_vmovups_store, index, SCRATCH_FIELD(indices));
    EMIT(c, X86_vpshufd, .reg = spare, .rm = x86_register(index), .immediate = FIRST_OF_FOUR);
    emit3(c, X86_vpaddd, spare, spare, pool_vector(c, steps));
    jump_if_different(c, spare, index, mask, scattered);
}

static void load_runs(struct compiler *c, const unsigned *results, unsigned words)
{
    for (unsigned quarter = 0; quarter < (c->avx512 ? 4 : 2); quarter++) {
        struct x86_operand address = address_of_lane(c, quarter * 4);
        for (unsigned word = 0; word < words; word++, address.displacement += 4) {
            if (quarter)
                EMIT(c, c->avx512 ? X86_vinserti32x4 : X86_vinserti128, .reg = results[word],
                     .second = results[word], .rm = address, .immediate = quarter);
            else
                emit2(c, X86_vmovups_xmm, results[word], address);
        }
    }
}

/* Fills 128 bits of a row: with the words of one lane, or with two words each of two lanes. */
static void load_quarter(struct compiler *c, const struct wide_gather *g, unsigned row, unsigned quarter)
{
    unsigned lane = quarter * 4 + (g->words == 2 ? row * 2 : row);
    unsigned reg = quarter ? g->spare : g->rows[row];
    struct x86_operand address = address_of_lane(c, lane), loaded = x86_register(reg);
    if (g->words == 2) {
        emit2(c, X86_vmovq, reg, address);
        emit3(c, X86_vmovhps, reg, reg, address_of_lane(c, lane + 1));
    } else if (g->words == 3 && c->avx512) {
        EMIT(c, X86_vmovups_xmm, .reg = reg, .rm = address, .mask = g->three_words, .zeroing = true);
    } else if (g->words == 3) {
        emit2(c, X86_vmovq, reg, address);
        address.displacement += 8;
        EMIT(c, X86_vpinsrd, .reg = reg, .second = reg, .rm = address, .immediate = 2);
    } else if (quarter) {
        loaded = address;
    } else {
        emit2(c, X86_vmovups_xmm, reg, address);
    }
    if (quarter)
        EMIT(c, c->avx512 ? X86_vinserti32x4 : X86_vinserti128, .reg = g->rows[row], .second = g->rows[row],
             .rm = loaded, .immediate = quarter);
}

static void finish_word(struct compiler *c, const struct wide_gather *g, unsigned word, unsigned result,
                        const unsigned sources[2])
{
    if (word >= g->words)
        return;
    static const uint8_t of_pairs[] = {0x88, 0xdd}, of_quarters[] = {0x44, 0xee};
    bool masked = g->mask != NO_REGISTER;
    EMIT(c, X86_vshufps, .reg = result, .second = sources[0], .rm = x86_register(sources[1]),
         .mask = masked ? g->mask : 0, .zeroing = masked,
         .immediate = (g->words == 2 ? of_pairs : of_quarters)[word % 2]);
    if (masked && !c->avx512)
        emit3(c, X86_vpand, result, result, x86_register(g->mask));
    define_in(c, c->now + word, result);
}

static void transpose(struct compiler *c, const struct wide_gather *g)
{
    const unsigned *rows = g->rows;
    if (g->words == 2) {
        finish_word(c, g, 0, g->spare, rows);
        finish_word(c, g, 1, rows[0], rows);
        return;
    }
    const unsigned low[2] = {g->spare, rows[0]}, high[2] = {rows[1], rows[3]};
    emit3(c, X86_vunpcklps, low[0], rows[0], x86_register(rows[1]));
    emit3(c, X86_vunpckhps, high[0], rows[0], x86_register(rows[1]));
    emit3(c, X86_vunpcklps, low[1], rows[2], x86_register(rows[3]));
    emit3(c, X86_vunpckhps, high[1], rows[2], x86_register(rows[3]));
    finish_word(c, g, 0, rows[2], low);
    finish_word(c, g, 1, low[0], low);
    finish_word(c, g, 2, low[1], high);
    finish_word(c, g, 3, high[0], high);
}

static void emit_wide_gather(struct compiler *c, unsigned words, unsigned index)
{
    ir_value mask = c->instruction->args[1];
    struct wide_gather g = {.words = words, .mask = mask ? use_register(c, mask) : NO_REGISTER};
    unsigned row_count = words == 2 ? 2 : ROWS;
    for (unsigned row = 0; row < row_count; row++)
        g.rows[row] = temporary(c);
    g.spare = temporary(c);
    if (words == 3 && c->avx512) {
        g.three_words = temporary_mask(c);
        emit2(c, X86_kmovw, g.three_words, pool_word(c, 7));
    }

    struct x86_label loaded = {0};
    if (mask) {
        test_mask(c, g.mask);
        x86_jump(&c->as, IF_ZERO, &loaded);
    }
    if (may_be_runs(c, words)) {
        struct x86_label scattered = {0};
        check_for_runs(c, index, g.spare, temporary_mask(c), &scattered);
        load_runs(c, (unsigned[]){g.spare, g.rows[1]}, 2);
        emit3(c, X86_vunpcklps, g.rows[0], g.spare, x86_register(g.rows[1]));
        emit3(c, X86_vunpckhps, g.rows[1], g.spare, x86_register(g.rows[1]));
        x86_jump(&c->as, ALWAYS, &loaded);
        x86_place(&c->as, &scattered);
    } else {
        store_indices(c, &g, index);
    }
    for (unsigned quarter = 0; quarter < (c->avx512 ? 4 : 2); quarter++)
        for (unsigned row = 0; row < row_count; row++)
            load_quarter(c, &g, row, quarter);
    x86_place(&c->as, &loaded);
    transpose(c, &g);
}

void emit_gather(struct compiler *c)
{
    const struct ir_instruction *gather = c->instruction;
    unsigned words = 1, index = use_register(c, gather->args[0]);
    while (gather[words].opcode == OP_gathered)
        words++;
    emit2(c, X86_mov_load, RCX, x86_memory(REG_UNIFORMS, gather->source));
    if (words > 1) {
        emit_wide_gather(c, words, index);
        return;
    }
    unsigned result = temporary(c), mask = temporary_mask(c);
    struct x86_label scattered = {0}, loaded = {0};
    if (may_be_runs(c, 1)) {
        check_for_runs(c, index, result, mask, &scattered);
        load_runs(c, &result, 1);
        x86_jump(&c->as, ALWAYS, &loaded);
        x86_place(&c->as, &scattered);
    }
    gather_words(c, result, x86_indexed(x86_memory(RCX, gather->immediate), index, gather->scale),
                 gather->args[1], mask);
    x86_place(&c->as, &loaded);
    define_in(c, c->now, result);
}
