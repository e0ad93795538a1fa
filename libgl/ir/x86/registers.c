/* Register allocation. When none is free, the value whose next use is furthest away gives up its own. */
#include "ir/x86/compiler.h"

static register_set only(unsigned reg)
{
    return (register_set)1 << reg;
}

register_set registers_for(const struct compiler *c, bool masks)
{
    /* k0 cannot mask an instruction. */
    return !c->avx512 ? 0xffff : masks ? (register_set)0xfe << FIRST_MASK : 0xffffffff;
}

void registers_reset(struct compiler *c)
{
    for (ir_value v = 0; v < c->code.count; v++) {
        c->values[v].first_use = NEVER;
        c->values[v].reg = NO_REGISTER;
    }
    for (ir_value v = c->code.count - 1; v > 0; v--) {
        const struct ir_instruction *instruction = &c->code.at[v];
        for (unsigned i = 0; i < IR_MAX_OPERANDS; i++)
            c->values[v].operands_next_use[i] = c->values[instruction->args[i]].first_use;
        FOR_EACH_OPERAND(operand, instruction)
            c->values[*operand].first_use = v;
        c->values[v].next_use = c->values[v].first_use;
    }
    memset(c->holders, 0, sizeof(c->holders));
    c->held = c->pinned = c->locked = 0;
}

void release_register(struct compiler *c, unsigned reg)
{
    c->values[c->holders[reg]].reg = NO_REGISTER;
    c->holders[reg] = IR_NONE;
    c->held &= ~only(reg);
}

static void hold(struct compiler *c, unsigned reg, ir_value v)
{
    c->values[v].reg = reg;
    c->holders[reg] = v;
    c->held |= only(reg);
}

static uint64_t gain_from_evicting(const struct compiler *c, ir_value v)
{
    const struct ir_instruction *value = &c->code.at[v];
    bool costs_no_store = value->rate != RATE_BLOCK || is_leaf(c, v);
    return (uint64_t)(c->values[v].next_use - c->now) * (costs_no_store ? 8 : 1);
}

/* Loops leave enough registers unpinned for any one instruction. */
static unsigned allocate(struct compiler *c, bool mask)
{
    register_set usable = registers_for(c, mask) & ~c->pinned & ~c->locked;
    unsigned best = __builtin_ctzll(usable & ~c->held ? usable & ~c->held : usable);
    if (c->holders[best]) {
        uint64_t best_gain = 0;
        FOR_EACH_BIT(reg, usable) {
            uint64_t gain = gain_from_evicting(c, c->holders[reg]);
            if (gain > best_gain) {
                best_gain = gain;
                best = reg;
            }
        }
        release_register(c, best);
    }
    c->locked |= only(best);
    return best;
}

unsigned temporary(struct compiler *c)
{
    return allocate(c, false);
}

unsigned temporary_mask(struct compiler *c)
{
    return allocate(c, true);
}

static bool is_pinned(const struct compiler *c, ir_value v)
{
    return in_register(c, v) && c->pinned & only(c->values[v].reg);
}

/* A value from outside a loop is read from its home again in the next round, unless it is pinned. */
static bool dies_in_register(const struct compiler *c, ir_value v)
{
    return in_register(c, v) && c->values[v].next_use == NEVER && !is_pinned(c, v);
}

static unsigned find_target(const struct compiler *c, ir_value v)
{
    const struct ir_instruction *next = &c->code.at[MIN(v + 1, c->code.count - 1)];
    bool only_stored = next->opcode == OP_set && next->args[1] == v && c->last_uses[v] == v + 1;
    return only_stored ? c->values[next->args[0]].reg : NO_REGISTER;
}

void begin_instruction(struct compiler *c, ir_value v)
{
    c->now = v;
    c->instruction = &c->code.at[v];
    c->target = find_target(c, v);
    c->locked = c->target == NO_REGISTER ? 0 : only(c->target);
    FOR_EACH_OPERAND(operand, c->instruction) {
        c->values[*operand].next_use = c->values[v].operands_next_use[operand - c->instruction->args];
        if (in_register(c, *operand))
            c->locked |= only(c->values[*operand].reg);
    }
}

static void release_dying_operands(struct compiler *c)
{
    FOR_EACH_OPERAND(operand, c->instruction) {
        if (dies_in_register(c, *operand)) {
            c->locked &= ~only(c->values[*operand].reg);
            release_register(c, c->values[*operand].reg);
        }
    }
}

void spill_if_needed(struct compiler *c, ir_value v)
{
    if (in_register(c, v) && c->values[v].spilled)
        store_value(c, v, c->values[v].reg);
}

void end_instruction(struct compiler *c)
{
    release_dying_operands(c);
    spill_if_needed(c, c->now);
}

unsigned use_register(struct compiler *c, ir_value v)
{
    if (!in_register(c, v)) {
        unsigned reg = allocate(c, c->code.at[v].is_mask);
        load_value(c, reg, v);
        hold(c, reg, v);
    }
    return c->values[v].reg;
}

struct x86_operand use_operand(struct compiler *c, ir_value v, enum x86_form form)
{
    if (!in_register(c, v) && x86_forms[form].memory == MEMORY_VECTOR) {
        struct x86_operand home = home_of(c, v, form);
        if (!home.broadcast || (c->avx512 && x86_forms[form].flags & X86_BROADCASTS))
            return home;
    }
    return x86_register(use_register(c, v));
}

void define_in(struct compiler *c, ir_value v, unsigned reg)
{
    if (reg == c->target) {
        c->hit_target = true;
        return;
    }
    release_register(c, reg);
    hold(c, reg, v);
}

unsigned define(struct compiler *c)
{
    release_dying_operands(c);
    unsigned reg = c->target != NO_REGISTER ? c->target : allocate(c, c->instruction->is_mask);
    define_in(c, c->now, reg);
    return reg;
}

bool can_overwrite(const struct compiler *c, ir_value v)
{
    return dies_in_register(c, v) || (in_register(c, v) && c->values[v].reg == c->target);
}

unsigned define_over(struct compiler *c, ir_value v)
{
    unsigned reg = c->values[v].reg;
    if (!can_overwrite(c, v)) {
        bool target_is_free = c->target != NO_REGISTER;
        FOR_EACH_OPERAND(operand, c->instruction)
            target_is_free &= c->values[*operand].reg != c->target;
        reg = target_is_free ? c->target : allocate(c, c->instruction->is_mask);
        load_value(c, reg, v);
    }
    define_in(c, c->now, reg);
    return reg;
}

/* A variable keeps its register, so that the paths around a branch agree on where it is. */
void assign_variable(struct compiler *c, ir_value variable, ir_value v)
{
    if (c->hit_target) {
        c->hit_target = false;
    } else if (in_register(c, variable)) {
        load_value(c, c->values[variable].reg, v);
    } else if (dies_in_register(c, v)) {
        define_in(c, variable, c->values[v].reg);
    } else {
        unsigned reg = allocate(c, c->code.at[v].is_mask);
        load_value(c, reg, v);
        hold(c, reg, variable);
    }
    /* The loop that pins a variable stores it once, at its end. */
    if (!is_pinned(c, variable))
        spill_if_needed(c, variable);
}

void switch_path(struct compiler *c, const ir_value holders[REGISTER_COUNT])
{
    FOR_EACH_BIT(reg, c->held & ~c->pinned)
        release_register(c, reg);
    for (unsigned reg = 0; reg < REGISTER_COUNT; reg++)
        if (holders[reg] && c->values[holders[reg]].next_use != NEVER)
            hold(c, reg, holders[reg]);
}

void join_path(struct compiler *c, const ir_value holders[REGISTER_COUNT])
{
    FOR_EACH_BIT(reg, c->held)
        if (c->holders[reg] != holders[reg])
            release_register(c, reg);
}
