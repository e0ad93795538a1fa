/*
 * Chooses the values from outside a loop that stay in registers while it runs. Pinning one saves its loads
 * and stores in every round, but takes a register from the loop's own values. So a loop pins only as many as
 * its own values leave room for, the most used first.
 */
#include "ir/native/allocator.h"

/* A longer loop gains next to nothing, and nested ones would take quadratic time. */
enum { MAX_SCANNED = 4096 };

/* What pinning a value saves. Each further loop around a use doubles its worth. */
enum {
    BENEFIT_OF_USE = 2,
    BENEFIT_OF_HOLDING = 3, /* A value that is in a register already needs no load, and perhaps no store. */
    BENEFIT_OF_WRITE = 32,  /* A variable in memory puts a store and a load on the loop's critical path. */
    MAX_DOUBLINGS = 4,
};

struct loop_survey {
    /* The most values of the loop's own that live at once, in vector registers and in mask registers. */
    int pressure[2];
    size_t candidate_count;
    bool hands_over; /* A function or another block would take the registers. */
};

static bool takes_mask_register(const struct allocator *a, ir_value v)
{
    return register_file_of(a, a->code.at[v].is_mask) == &a->target->masks;
}

static void add_benefit(struct allocator *a, struct loop_survey *survey, ir_value v, uint32_t benefit)
{
    if (is_pinned(a, v))
        return;
    if (!a->values[v].benefit)
        a->candidates[survey->candidate_count++] = v;
    a->values[v].benefit += benefit;
}

static void survey_loop(struct allocator *a, struct loop_survey *survey)
{
    int live[2] = {0, 0};
    unsigned depth = 0;
    for (ir_value v = a->now + 1; v < a->instruction->immediate; v++) {
        const struct ir_instruction *instruction = &a->code.at[v];
        survey->hands_over |= ir_hands_over(instruction);
        if (ir_has(instruction, IR_REPEATS))
            depth += ir_has(instruction, IR_OPENS) ? 1 : -1;
        for (unsigned i = 0; i < IR_MAX_OPERANDS; i++) {
            ir_value operand = instruction->args[i];
            bool repeated = false;
            for (unsigned j = 0; j < i; j++)
                repeated |= instruction->args[j] == operand;
            if (!operand || repeated || !ir_gives_lanes(&a->code.at[operand]))
                continue;
            uint32_t benefit = instruction->opcode == OP_set && i == 0 ? BENEFIT_OF_WRITE : BENEFIT_OF_USE;
            if (operand < a->now)
                add_benefit(a, survey, operand, benefit << MIN(depth, MAX_DOUBLINGS));
            else if (a->values[v].operands_next_use[i] == NEVER && !is_leaf(a->target, &a->code.at[operand]))
                live[takes_mask_register(a, operand)]--;
        }
        if (a->values[v].first_use != NEVER && !is_leaf(a->target, instruction) &&
            ir_gives_lanes(instruction)) {
            bool mask = takes_mask_register(a, v);
            live[mask]++;
            survey->pressure[mask] = MAX(survey->pressure[mask], live[mask]);
        }
    }
    FOR_EACH_BIT(reg, a->held)
        add_benefit(a, survey, a->holders[reg], BENEFIT_OF_HOLDING);
}

/* Moves the best candidates of one register file to the front of those from `first` on. Returns their end. */
static size_t choose(struct allocator *a, const struct loop_survey *survey, size_t first, bool masks)
{
    /* A group may have just one block, and then a load ahead of a single use only adds work. */
    uint32_t threshold = a->instruction->opcode == OP_blocks ? BENEFIT_OF_USE : 0;
    const struct register_file *file = masks ? &a->target->masks : &a->target->vectors;
    int needed = MAX(survey->pressure[masks] + file->usual_temporaries, file->most_for_instruction);
    for (int room = __builtin_popcountll(file->registers & ~a->pinned) - needed; room > 0; room--, first++) {
        size_t best = SIZE_MAX;
        uint32_t best_benefit = threshold;
        for (size_t i = first; i < survey->candidate_count; i++) {
            ir_value v = a->candidates[i];
            if (takes_mask_register(a, v) == masks && a->values[v].benefit > best_benefit) {
                best = i;
                best_benefit = a->values[v].benefit;
            }
        }
        if (best == SIZE_MAX)
            break;
        ir_value chosen = a->candidates[best];
        a->candidates[best] = a->candidates[first];
        a->candidates[first] = chosen;
    }
    return first;
}

register_set pin_for_loop(struct allocator *a)
{
    ASSERT(a->instruction->immediate > a->now);
    struct loop_survey survey = {0};
    if (a->instruction->immediate - a->now < MAX_SCANNED)
        survey_loop(a, &survey);
    size_t chosen = survey.hands_over ? 0 : choose(a, &survey, choose(a, &survey, 0, false), true);

    register_set pinned = 0;
    for (size_t i = 0; i < chosen; i++)
        if (in_register(a, a->candidates[i]))
            pinned |= only_register(a->values[a->candidates[i]].reg);
    registers_release(a, ~a->pinned & ~pinned);
    for (size_t i = 0; i < chosen; i++)
        pinned |= only_register(registers_load(a, a->candidates[i]));
    for (size_t i = 0; i < survey.candidate_count; i++)
        a->values[a->candidates[i]].benefit = 0;
    a->pinned |= pinned;
    return pinned;
}

void unpin_after_loop(struct allocator *a, register_set pinned)
{
    ASSERT((a->held & pinned) == pinned);
    registers_release(a, ~a->pinned);
    a->pinned &= ~pinned;
    FOR_EACH_BIT(reg, pinned) {
        ir_value v = a->holders[reg];
        if (a->code.at[v].opcode == OP_variable && a->last_uses[v] > a->now)
            registers_store(a, v, a->now + 1);
        if (a->values[v].next_use == NEVER)
            registers_release(a, only_register(reg));
    }
}
