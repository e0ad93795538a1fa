/* Which values from outside a loop stay in registers while it runs. */
#include "ir/x86/compiler.h"

enum {
    MAX_SCANNED = 4096, /* a longer loop gains next to nothing, and nested ones would take quadratic time */
    TEMPORARIES = 3,
    /* The most that one instruction needs. */
    MIN_UNPINNED_VECTORS = 8,
    MIN_UNPINNED_MASKS = 4,
};

/* Indexed by whether values take mask registers. */
struct survey {
    int pressure[2]; /* the most values of the loop's own that live at once */
    size_t candidate_count;
};

static bool takes_mask_register(const struct compiler *c, ir_value v)
{
    return c->avx512 && c->code.at[v].is_mask;
}

static void add_benefit(struct compiler *c, struct survey *survey, ir_value v, uint32_t benefit)
{
    if (in_register(c, v) && c->pinned >> c->values[v].reg & 1)
        return;
    if (!c->values[v].benefit)
        c->candidates[survey->candidate_count++] = v;
    c->values[v].benefit += benefit;
}

static void survey_loop(struct compiler *c, struct survey *survey)
{
    int live[2] = {0, 0};
    unsigned depth = 0;
    for (ir_value v = c->now + 1; v < c->instruction->immediate; v++) {
        const struct ir_instruction *instruction = &c->code.at[v];
        if (ir_has(instruction, IR_REPEATS))
            depth += ir_has(instruction, IR_OPENS) ? 1 : -1;
        for (unsigned i = 0; i < IR_MAX_OPERANDS; i++) {
            ir_value operand = instruction->args[i];
            bool repeated = false;
            for (unsigned j = 0; j < i; j++)
                repeated |= instruction->args[j] == operand;
            if (!operand || repeated || c->code.at[operand].opcode == OP_array)
                continue;
            /* A variable in memory puts a store and a load on the loop's critical path. */
            if (operand < c->now)
                add_benefit(c, survey, operand,
                            (instruction->opcode == OP_set && i == 0 ? 32 : 2) << MIN(depth, 4));
            else if (c->values[v].operands_next_use[i] == NEVER && !is_leaf(c, operand))
                live[takes_mask_register(c, operand)]--;
        }
        if (c->values[v].first_use != NEVER && !is_leaf(c, v) && instruction->opcode != OP_array) {
            bool mask = takes_mask_register(c, v);
            live[mask]++;
            survey->pressure[mask] = MAX(survey->pressure[mask], live[mask]);
        }
    }
    /* What is in a register already needs no load, and perhaps no store. */
    FOR_EACH_BIT(reg, c->held)
        add_benefit(c, survey, c->holders[reg], 3);
}

/* Moves the best candidates of one register file to the front of those from `first` on. Returns their end. */
static size_t choose(struct compiler *c, const struct survey *survey, size_t first, bool masks)
{
    /* A group may have just one block, and then a load ahead of a single use only adds work. */
    uint32_t threshold = c->instruction->opcode == OP_blocks ? 2 : 0;
    int needed = masks ? MAX(survey->pressure[masks] + 1, MIN_UNPINNED_MASKS)
                       : MAX(survey->pressure[masks] + TEMPORARIES, MIN_UNPINNED_VECTORS);
    int room = __builtin_popcountll(registers_for(c, masks) & ~c->pinned) - needed;
    for (; room > 0; room--, first++) {
        size_t best = SIZE_MAX;
        uint32_t best_benefit = threshold;
        for (size_t i = first; i < survey->candidate_count; i++) {
            ir_value v = c->candidates[i];
            if (takes_mask_register(c, v) == masks && c->values[v].benefit > best_benefit) {
                best = i;
                best_benefit = c->values[v].benefit;
            }
        }
        if (best == SIZE_MAX)
            break;
        ir_value chosen = c->candidates[best];
        c->candidates[best] = c->candidates[first];
        c->candidates[first] = chosen;
    }
    return first;
}

register_set pin_for_loop(struct compiler *c)
{
    struct survey survey = {0};
    if (c->instruction->immediate - c->now < MAX_SCANNED)
        survey_loop(c, &survey);
    size_t chosen = choose(c, &survey, choose(c, &survey, 0, false), true);

    register_set pinned = 0;
    for (size_t i = 0; i < chosen; i++)
        if (in_register(c, c->candidates[i]))
            pinned |= (register_set)1 << c->values[c->candidates[i]].reg;
    FOR_EACH_BIT(reg, c->held & ~c->pinned & ~pinned)
        release_register(c, reg);
    for (size_t i = 0; i < chosen; i++)
        pinned |= (register_set)1 << use_register(c, c->candidates[i]);
    for (size_t i = 0; i < survey.candidate_count; i++)
        c->values[c->candidates[i]].benefit = 0;
    c->pinned |= pinned;
    return pinned;
}

void unpin_after_loop(struct compiler *c, register_set pinned)
{
    FOR_EACH_BIT(reg, c->held & ~c->pinned)
        release_register(c, reg);
    c->pinned &= ~pinned;
    FOR_EACH_BIT(reg, pinned) {
        ir_value v = c->holders[reg];
        if (c->code.at[v].opcode == OP_variable && c->last_uses[v] > c->now)
            spill_if_needed(c, v);
        if (c->values[v].next_use == NEVER)
            release_register(c, reg);
    }
}
