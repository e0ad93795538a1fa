/*
 * Code for ir_atomic(). Where all lanes have one index, their words are combined in a register, memory is
 * updated once, and each lane is told what it would have found after the lanes below it.
 */
#include "ir/x86/access.h"

enum { RESULT, OPERAND, COMBINED }; /* the temporaries */
enum { ROW_WORDS, ROW_EXPECTED, ROW_RESULTS };

static const struct {
    uint8_t form;
    bool associates;
    uint32_t neutral;
} operations[IR_ATOMIC_COUNT] = {
    [IR_ATOMIC_ADD] = {X86_vpaddd, true, 0},
    [IR_ATOMIC_IMIN] = {X86_vpminsd, true, INT32_MAX},
    [IR_ATOMIC_UMIN] = {X86_vpminud, true, UINT32_MAX},
    [IR_ATOMIC_IMAX] = {X86_vpmaxsd, true, IR_SIGN_BIT},
    [IR_ATOMIC_UMAX] = {X86_vpmaxud, true, 0},
    [IR_ATOMIC_AND] = {X86_vpand, true, UINT32_MAX},
    [IR_ATOMIC_OR] = {X86_vpor, true, 0},
    [IR_ATOMIC_XOR] = {X86_vpxor, true, 0},
    [IR_ATOMIC_FADD] = {X86_vaddps, false, 0},
    [IR_ATOMIC_EXCHANGE] = {X86_vmovaps, false, 0},
};

void demand_atomic(const struct ir_instruction *atomic, struct demands *demands)
{
    memset(demands->operands, OPERAND_IN_REGISTER, IR_MAX_OPERANDS);
    if (atomic->operation != IR_ATOMIC_COMPARE_EXCHANGE)
        demands->operands[2] = OPERAND_ANYWHERE;
    demands->temporaries = COMBINED + 1;
    demands->temporary_mask = true;
    demands->result_count = 1;
}

static void emit_locked(struct emitter *e, enum x86_form form, unsigned reg, struct x86_operand address)
{
    static const uint8_t lock = 0xf0;
    if (!e->instruction->shared)
        x86_data(&e->as, &lock, sizeof(lock));
    emit2(e, form, reg, address);
}

/* A locked instruction orders as much as mfence does for ordinary memory, and is quicker. */
void emit_fence(struct emitter *e)
{
    emit_locked(e, X86_xadd, RAX, SCRATCH_FIELD(discarded));
}

static void settle_nan(struct emitter *e)
{
    enum { INFINITY_BITS = 0x7f800000 };
    struct x86_label is_number = {0};
    unsigned combined = e->assigned->temporaries[COMBINED];
    emit2(e, X86_and_32, REG_SPARE, pool_word(e, ~IR_SIGN_BIT));
    EMIT(e, X86_cmp_32, .rm = x86_register(REG_SPARE), .immediate = INFINITY_BITS);
    emit2(e, X86_vmovd_store, combined, x86_register(REG_SPARE));
    x86_jump(&e->as, IF_NOT_GREATER, &is_number);
    EMIT(e, X86_mov_immediate, .rm = x86_register(REG_SPARE), .immediate = IR_QUIET_NAN);
    x86_place(&e->as, &is_number);
}

/* Applies the first lane of the OPERAND, and leaves the old word in RAX. It uses up REG_SPARE. */
static void update(struct emitter *e, struct x86_operand address)
{
    enum ir_atomic operation = e->instruction->operation;
    unsigned operand = e->assigned->temporaries[OPERAND], combined = e->assigned->temporaries[COMBINED];
    if (operation == IR_ATOMIC_ADD) {
        emit2(e, X86_vmovd_store, operand, x86_register(RAX));
        emit_locked(e, X86_xadd, RAX, address);
        return;
    }
    struct x86_label again = {0}, done = {0};
    emit2(e, X86_mov_load32, RAX, address);
    x86_place(&e->as, &again);
    emit2(e, X86_vmovd, combined, x86_register(RAX));
    emit3(e, operations[operation].form, combined, combined, x86_register(operand));
    emit2(e, X86_vmovd_store, combined, x86_register(REG_SPARE));
    if (operation == IR_ATOMIC_FADD)
        settle_nan(e);
    /* A minimum or maximum mostly changes nothing, and then threads need not fight over its cache line. */
    emit2(e, X86_cmp, RAX, x86_register(REG_SPARE));
    x86_jump(&e->as, IF_ZERO, &done);
    emit_locked(e, X86_cmpxchg, REG_SPARE, address);
    x86_jump(&e->as, IF_NOT_ZERO, &again);
    x86_place(&e->as, &done);
}

/* Each lane of `to` gets the word from `distance` lanes below it, or else the neutral one. */
static void shift_lanes(struct emitter *e, unsigned to, unsigned from, unsigned distance)
{
    uint32_t neutral = operations[e->instruction->operation].neutral;
    uint32_t sources[IR_LANES], kept[IR_LANES], filled[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++) {
        sources[lane] = lane - distance;
        kept[lane] = lane < distance ? 0 : ~0u;
        filled[lane] = neutral & ~kept[lane];
    }
    emit2(e, X86_vmovups, to, pool_vector(e, sources));
    emit3(e, X86_vpermd, to, to, x86_register(from));
    emit3(e, X86_vpand, to, to, pool_vector(e, kept));
    if (neutral)
        emit3(e, X86_vpor, to, to, pool_vector(e, filled));
}

/* Each lane of the RESULT gets the combination of the mask's words up to its own. */
static void scan_words(struct emitter *e)
{
    enum ir_atomic operation = e->instruction->operation;
    unsigned result = e->assigned->result, shifted = e->assigned->temporaries[OPERAND];
    unsigned word = e->assigned->operands[1], mask = access_mask(e);
    if (mask != NO_REGISTER)
        emit2(e, X86_vpbroadcastd, result, pool_word(e, operations[operation].neutral));
    if (mask == NO_REGISTER || e->avx512)
        EMIT(e, X86_vmovaps, .reg = result, .rm = x86_register(word), .mask = mask == NO_REGISTER ? 0 : mask);
    else
        EMIT(e, X86_vblendvps, .reg = result, .second = result, .rm = x86_register(word),
             .immediate = mask << 4);
    for (unsigned distance = 1; distance < lanes_of_register(e->avx512); distance *= 2) {
        shift_lanes(e, shifted, result, distance);
        emit3(e, operations[operation].form, result, result, x86_register(shifted));
    }
}

static void update_once(struct emitter *e)
{
    const uint8_t *temporaries = e->assigned->temporaries;
    unsigned result = temporaries[RESULT], operand = temporaries[OPERAND], mask = access_mask(e);
    bool masked = e->avx512 && mask != NO_REGISTER;
    if (mask != NO_REGISTER) {
        test_mask(e, mask);
        x86_jump(&e->as, IF_ZERO, access_detour(e));
    }
    if (e->instruction->spread != SPREAD_SAME) {
        find_distances(e, operand);
        jump_if_any_reaches(e, operand, pool_splat(e, 1, X86_vpmaxud), access_detour(e));
    }
    emit2(e, X86_lea, RCX, first_lane_address(e, 1));
    scan_words(e);
    emit2(e, X86_vpbroadcastd, operand, pool_word(e, lanes_of_register(e->avx512) - 1));
    emit3(e, X86_vpermd, operand, operand, x86_register(result));
    EMIT(e, X86_push, .rm = x86_register(REG_SPARE));
    update(e, x86_memory(RCX, 0));
    EMIT(e, X86_pop, .rm = x86_register(REG_SPARE));

    emit2(e, X86_vmovd, operand, x86_register(RAX));
    emit2(e, X86_vpbroadcastd, operand, x86_register(operand));
    shift_lanes(e, temporaries[COMBINED], result, 1);
    EMIT(e, operations[e->instruction->operation].form, .reg = result, .second = operand,
         .rm = x86_register(temporaries[COMBINED]), .mask = masked ? mask : 0, .zeroing = masked);
    finish_masking(e, result);
}

void emit_atomic(struct emitter *e)
{
    access_begin(e);
    if (operations[e->instruction->operation].associates && e->instruction->spread != SPREAD_CONSECUTIVE)
        update_once(e);
    else
        emit_atomic_detour(e);
}

void emit_atomic_detour(struct emitter *e)
{
    const struct assignment *assigned = e->assigned;
    bool compares = e->instruction->operation == IR_ATOMIC_COMPARE_EXCHANGE;
    struct lane_loop loop = {0};
    clear_register(e, assigned->result);
    emit2(e, X86_vmovups_store, assigned->result, AREA_FIELD(e, staged[ROW_RESULTS]));
    emit2(e, X86_vmovups_store, assigned->operands[1], AREA_FIELD(e, staged[ROW_WORDS]));
    if (compares)
        emit2(e, X86_vmovups_store, assigned->operands[2], AREA_FIELD(e, staged[ROW_EXPECTED]));

    lane_loop_begin(e, &loop);
    struct x86_operand address = lane_address(e, &loop.next);
    if (compares) {
        emit2(e, X86_mov_load32, RAX, lane_word(e, ROW_EXPECTED));
        emit2(e, X86_mov_load32, REG_SPARE, lane_word(e, ROW_WORDS));
        emit_locked(e, X86_cmpxchg, REG_SPARE, address);
    } else {
        emit2(e, X86_vmovd, assigned->temporaries[OPERAND], lane_word(e, ROW_WORDS));
        update(e, address);
    }
    emit2(e, X86_mov_store32, RAX, lane_word(e, ROW_RESULTS));
    lane_loop_end(e, &loop);
    emit2(e, X86_vmovups, assigned->result, AREA_FIELD(e, staged[ROW_RESULTS]));
}
