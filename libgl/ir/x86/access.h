/*
 * What the code for loads, stores and atomics shares. Each has a quick way, for indices that lie close
 * together inside the memory. It leaves all other cases to a detour, which lies behind the kernel's end and
 * can do any.
 */
#pragma once

#include "ir/x86/emitter.h"

/* A kernel that accesses memory has this behind its slots. */
struct access_area {
    uint32_t staged[MAX_RESULTS][IR_LANES]; /* the words of a store; the operands and result of an atomic */
    uint32_t rows[MAX_RESULTS][IR_LANES];   /* the same words, with those of each lane together */
};

#define AREA_FIELD(e, name) x86_memory(REG_SCRATCH, (e)->access_area + offsetof(struct access_area, name))

/* A loop over lanes borrows these registers. */
enum { REG_LANES_LEFT = R12, REG_LANE = R13, REG_SPARE = R14, REG_INDEX = R15 };

struct lane_loop {
    struct x86_label again, next, done;
};

/* The register of the instruction's mask, or NO_REGISTER if that is always true. */
static inline unsigned access_mask(const struct emitter *e)
{
    return e->assigned->operands[ir_opcodes[e->instruction->opcode].operands - 1];
}

/* The constant that is added to each index. */
static inline uint32_t access_offset(const struct emitter *e)
{
    return e->instruction->immediate / e->instruction->scale;
}

static inline struct x86_label *access_detour(struct emitter *e)
{
    return &e->labels[e->now];
}

/* lanes.c. The memory's address is in RCX throughout an access. */
struct x86_operand access_word_count(const struct emitter *e);
void access_begin(struct emitter *e);
/* Jumps if some lane of the mask has `value` at or above `limit`, as unsigned. It uses up the temporary mask.
 */
void jump_if_any_reaches(struct emitter *e, unsigned value, struct x86_operand limit,
                         struct x86_label *label);
/* Jumps unless `words` words from each index of the mask on lie inside the memory. */
void jump_if_any_outside(struct emitter *e, unsigned words, unsigned spare, struct x86_label *label);
/* Leaves in `distances` how far each index is from the first lane's. */
void find_distances(struct emitter *e, unsigned distances);
/* The address for the index in RAX. It jumps unless `words` lie inside the memory from there. */
struct x86_operand window_address(struct emitter *e, unsigned words, struct x86_label *outside);
/* The same for the first lane's index, with a jump to the detour. */
struct x86_operand first_lane_address(struct emitter *e, unsigned words);
/* Clears the lanes outside the mask, where AVX2 could not do so in the instruction that made them. */
void finish_masking(struct emitter *e, unsigned reg);

/* What comes between these runs for each lane of the mask, lowest first, with REG_LANE and REG_INDEX set. */
void lane_loop_begin(struct emitter *e, struct lane_loop *loop);
void lane_loop_end(struct emitter *e, struct lane_loop *loop);
/* The address that REG_INDEX stands for. It jumps if that lies outside the memory. */
struct x86_operand lane_address(struct emitter *e, struct x86_label *outside);
/* The word of REG_LANE in a row of the staged words. */
struct x86_operand lane_word(const struct emitter *e, unsigned row);

/* access.c */
void demand_load(bool avx512, const struct ir_instruction *load, struct demands *demands);
void emit_load(struct emitter *e);
void emit_load_detour(struct emitter *e);
void demand_buffer_store(const struct ir_instruction *store, struct demands *demands);
void emit_buffer_store(struct emitter *e);
void emit_store_detour(struct emitter *e);

/* atomic.c */
void demand_atomic(const struct ir_instruction *atomic, struct demands *demands);
void emit_atomic(struct emitter *e);
void emit_atomic_detour(struct emitter *e);
void emit_fence(struct emitter *e);
