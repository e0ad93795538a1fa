/* Checks on the indices of an access to memory, and the loop that takes its lanes one at a time. */
#include "ir/x86/access.h"

static struct x86_operand buffer_field(const struct emitter *e, size_t offset)
{
    return e->instruction->shared ? x86_memory(REG_CALL, offsetof(struct ir_call, shared) + offset)
                                  : x86_memory(REG_UNIFORMS, e->instruction->source + offset);
}

struct x86_operand access_word_count(const struct emitter *e)
{
    return buffer_field(e, offsetof(struct ir_buffer, word_count));
}

void access_begin(struct emitter *e)
{
    emit2(e, X86_mov_load, RCX, buffer_field(e, offsetof(struct ir_buffer, words)));
}

void jump_if_any_reaches(struct emitter *e, unsigned value, struct x86_operand limit, struct x86_label *label)
{
    enum { NOT_LESS = 5 };
    unsigned mask = access_mask(e), reaches = e->assigned->temporary_mask;
    if (e->avx512) {
        EMIT(e, X86_vpcmpud, .reg = reaches, .second = value, .rm = limit,
             .mask = mask == NO_REGISTER ? 0 : mask, .immediate = NOT_LESS);
        test_mask(e, reaches);
    } else {
        emit3(e, X86_vpmaxud, reaches, value, limit);
        emit3(e, X86_vpcmpeqd, reaches, reaches, x86_register(value));
        emit2(e, X86_vtestps, reaches, x86_register(mask == NO_REGISTER ? reaches : mask));
    }
    x86_jump(&e->as, IF_NOT_ZERO, label);
}

void jump_if_any_outside(struct emitter *e, unsigned words, unsigned spare, struct x86_label *label)
{
    emit2(e, X86_mov_load32, RAX, access_word_count(e));
    EMIT(e, X86_sub_32, .rm = x86_register(RAX), .immediate = access_offset(e) + words - 1);
    x86_jump(&e->as, IF_CARRY, label);
    emit2(e, X86_vmovd, spare, x86_register(RAX));
    emit2(e, X86_vpbroadcastd, spare, x86_register(spare));
    jump_if_any_reaches(e, e->assigned->operands[0], x86_register(spare), label);
}

void find_distances(struct emitter *e, unsigned distances)
{
    unsigned index = e->assigned->operands[0];
    emit2(e, X86_vpbroadcastd, distances, x86_register(index));
    emit3(e, X86_vpsubd, distances, index, x86_register(distances));
}

/* The sum has 64 bits, so an index that wraps around is left to the detour. */
struct x86_operand window_address(struct emitter *e, unsigned words, struct x86_label *outside)
{
    int32_t last = words - 1, reach = access_offset(e) + last;
    if (reach)
        EMIT(e, X86_add_immediate, .rm = x86_register(RAX), .immediate = reach);
    emit2(e, X86_cmp, RAX, access_word_count(e));
    x86_jump(&e->as, IF_NO_CARRY, outside);
    return x86_indexed(x86_memory(RCX, -4 * last), RAX, 4);
}

struct x86_operand first_lane_address(struct emitter *e, unsigned words)
{
    emit2(e, X86_vmovd_store, e->assigned->operands[0], x86_register(RAX));
    return window_address(e, words, access_detour(e));
}

void finish_masking(struct emitter *e, unsigned reg)
{
    if (!e->avx512 && access_mask(e) != NO_REGISTER)
        emit3(e, X86_vpand, reg, reg, x86_register(access_mask(e)));
}

void lane_loop_begin(struct emitter *e, struct lane_loop *loop)
{
    unsigned mask = access_mask(e);
    if (mask != NO_REGISTER) {
        test_mask(e, mask);
        x86_jump(&e->as, IF_ZERO, &loop->done);
    }
    emit2(e, X86_vmovups_store, e->assigned->operands[0], SCRATCH_FIELD(indices));
    for (unsigned reg = REG_LANES_LEFT; reg <= REG_INDEX; reg++)
        EMIT(e, X86_push, .rm = x86_register(reg));
    if (mask == NO_REGISTER)
        EMIT(e, X86_mov_immediate, .rm = x86_register(REG_LANES_LEFT),
             .immediate = BIT(lanes_of_register(e->avx512)) - 1);
    else
        emit2(e, e->avx512 ? X86_kmovw_to_r32 : X86_vmovmskps, REG_LANES_LEFT, x86_register(mask));

    x86_place(&e->as, &loop->again);
    emit2(e, X86_tzcnt, REG_LANE, x86_register(REG_LANES_LEFT));
    emit2(e, X86_mov_load32, REG_INDEX, x86_indexed(SCRATCH_FIELD(indices), REG_LANE, 4));
    if (access_offset(e))
        EMIT(e, X86_sub_32, .rm = x86_register(REG_INDEX), .immediate = -access_offset(e));
}

void lane_loop_end(struct emitter *e, struct lane_loop *loop)
{
    x86_place(&e->as, &loop->next);
    emit2(e, X86_lea, RAX, x86_memory(REG_LANES_LEFT, -1));
    emit2(e, X86_and_32, REG_LANES_LEFT, x86_register(RAX));
    x86_jump(&e->as, IF_NOT_ZERO, &loop->again);
    for (unsigned reg = REG_INDEX; reg >= REG_LANES_LEFT; reg--)
        EMIT(e, X86_pop, .rm = x86_register(reg));
    x86_place(&e->as, &loop->done);
}

struct x86_operand lane_address(struct emitter *e, struct x86_label *outside)
{
    unsigned size = e->instruction->scale;
    if (size < 4) {
        emit2(e, X86_mov_load32, REG_SPARE, x86_register(REG_INDEX));
        EMIT(e, X86_shr_32, .rm = x86_register(REG_SPARE), .immediate = __builtin_ctz(4 / size));
    }
    emit2(e, X86_cmp, size < 4 ? REG_SPARE : REG_INDEX, access_word_count(e));
    x86_jump(&e->as, IF_NO_CARRY, outside);
    return x86_indexed(x86_memory(RCX, 0), REG_INDEX, size);
}

struct x86_operand lane_word(const struct emitter *e, unsigned row)
{
    return x86_indexed(AREA_FIELD(e, staged[row]), REG_LANE, 4);
}
