/*
 * The registers of one instruction. When none is free, the value whose next use is furthest away gives up its
 * own. That is the best choice in straight code, and loops.c makes up for its blindness to loops.
 */
#include "base/array.h"
#include "ir/native/allocator.h"

static void add_move(struct allocator *a, struct move move)
{
    struct allocation *out = a->out;
    a->failed = a->failed || !ARRAY_RESERVE(out->moves, a->move_capacity, out->move_count + 1);
    if (!a->failed)
        out->moves[out->move_count++] = move;
}

/* Copies `v` from its register, or else from its home. */
static void copy_into(struct allocator *a, unsigned reg, ir_value v)
{
    struct value_state *value = &a->values[v];
    value->read_from_home |= !in_register(a, v);
    if (value->reg != reg)
        add_move(a, (struct move){.before = a->now, .value = v, .to = reg, .from = value->reg});
}

void registers_store(struct allocator *a, ir_value v, ir_value before)
{
    if (in_register(a, v))
        add_move(a, (struct move){.before = before, .value = v, .to = NO_REGISTER, .from = a->values[v].reg});
}

static void release(struct allocator *a, unsigned reg)
{
    a->values[a->holders[reg]].reg = NO_REGISTER;
    a->holders[reg] = IR_NONE;
    a->held &= ~only_register(reg);
}

void registers_release(struct allocator *a, register_set registers)
{
    FOR_EACH_BIT(reg, a->held & registers)
        release(a, reg);
}

static void hold(struct allocator *a, unsigned reg, ir_value v)
{
    a->values[v].reg = reg;
    a->holders[reg] = v;
    a->held |= only_register(reg);
}

/* A value that needs no store for each block is cheaper to lose, and counts as further away. */
static uint64_t gain_from_evicting(const struct allocator *a, ir_value v)
{
    const struct ir_instruction *value = &a->code.at[v];
    bool costs_no_store = value->rate != RATE_BLOCK || is_leaf(a->target, value);
    return (uint64_t)(a->values[v].next_use - a->now) * (costs_no_store ? 8 : 1);
}

/* Returns an empty register, and locks it. */
static unsigned take_register(struct allocator *a, bool is_mask)
{
    register_set usable = register_file_of(a, is_mask)->registers & ~a->pinned & ~a->locked;
    ASSERT(usable); /* Loops leave enough registers unpinned for any one instruction. */
    unsigned best = __builtin_ctzll(usable & ~a->held ? usable & ~a->held : usable);
    if (a->holders[best]) {
        uint64_t best_gain = 0;
        FOR_EACH_BIT(reg, usable) {
            uint64_t gain = gain_from_evicting(a, a->holders[reg]);
            if (gain > best_gain) {
                best_gain = gain;
                best = reg;
            }
        }
        release(a, best);
    }
    a->locked |= only_register(best);
    return best;
}

unsigned registers_load(struct allocator *a, ir_value v)
{
    if (!in_register(a, v)) {
        unsigned reg = take_register(a, a->code.at[v].is_mask);
        copy_into(a, reg, v);
        hold(a, reg, v);
    }
    return a->values[v].reg;
}

/* A value from outside a loop is read from its home again in the next round, unless it is pinned. */
static bool dies_in_register(const struct allocator *a, ir_value v)
{
    return in_register(a, v) && a->values[v].next_use == NEVER && !is_pinned(a, v);
}

static unsigned find_destination(const struct allocator *a, ir_value v)
{
    const struct ir_instruction *next = &a->code.at[MIN(v + 1, a->code.count - 1)];
    bool only_stored = next->opcode == OP_set && next->args[1] == v && a->last_uses[v] == v + 1;
    return only_stored ? a->values[next->args[0]].reg : NO_REGISTER;
}

void registers_begin_instruction(struct allocator *a, ir_value v)
{
    a->now = v;
    a->instruction = &a->code.at[v];
    a->destination = find_destination(a, v);
    a->locked = a->destination == NO_REGISTER ? 0 : only_register(a->destination);
    FOR_EACH_OPERAND(operand, a->instruction) {
        a->values[*operand].next_use = a->values[v].operands_next_use[operand - a->instruction->args];
        if (in_register(a, *operand))
            a->locked |= only_register(a->values[*operand].reg);
    }
}

static void release_dying_operands(struct allocator *a)
{
    FOR_EACH_OPERAND(operand, a->instruction) {
        if (dies_in_register(a, *operand)) {
            a->locked &= ~only_register(a->values[*operand].reg);
            release(a, a->values[*operand].reg);
        }
    }
}

void registers_end_instruction(struct allocator *a)
{
    release_dying_operands(a);
    registers_store(a, a->now, a->now + 1);
}

static unsigned define_in(struct allocator *a, ir_value v, unsigned reg)
{
    if (reg == a->destination) {
        a->reached_destination = true;
    } else {
        release(a, reg);
        hold(a, reg, v);
    }
    return reg;
}

/* Finds the result a register, which may be that of an operand that is not needed again. */
static unsigned define(struct allocator *a)
{
    release_dying_operands(a);
    return define_in(a, a->now,
                     a->destination != NO_REGISTER ? a->destination
                                                   : take_register(a, a->instruction->is_mask));
}

static bool can_overwrite(const struct allocator *a, ir_value v)
{
    return dies_in_register(a, v) || (in_register(a, v) && a->values[v].reg == a->destination);
}

/* Finds the result a register that starts with the value of `v`. */
static unsigned define_over(struct allocator *a, ir_value v)
{
    unsigned reg = a->values[v].reg;
    if (!can_overwrite(a, v)) {
        bool destination_is_free = a->destination != NO_REGISTER;
        FOR_EACH_OPERAND(operand, a->instruction)
            destination_is_free &= a->values[*operand].reg != a->destination;
        reg = destination_is_free ? a->destination : take_register(a, a->instruction->is_mask);
        copy_into(a, reg, v);
    }
    return define_in(a, a->now, reg);
}

/* The best of three operands to overwrite is one that dies, or else one that has to be loaded anyway. */
static unsigned choose_overwritten(const struct allocator *a)
{
    const ir_value *args = a->instruction->args;
    for (int i = 2; i >= 0; i--)
        if (can_overwrite(a, args[i]))
            return i;
    for (int i = 2; i >= 0; i--)
        if (!in_register(a, args[i]))
            return i;
    return 2;
}

/* Of two operands that may change places, one that is in no register goes last, where a home may serve. */
static void choose_order(const struct allocator *a, enum operand_freedom freedom, uint8_t *order)
{
    unsigned first = freedom == OPERANDS_PERMUTE ? choose_overwritten(a) : 0;
    for (unsigned place = 0; place < IR_MAX_OPERANDS; place++)
        order[place] = place < 3 ? (first + place) % 3 : place;

    uint8_t *pair = order + (freedom == OPERANDS_PERMUTE), x = pair[0], y = pair[1];
    const ir_value *args = a->instruction->args;
    if (freedom != OPERANDS_IN_ORDER && !in_register(a, args[x]) && in_register(a, args[y])) {
        pair[0] = y;
        pair[1] = x;
    }
}

static bool home_is_single_word(const struct ir_instruction *value)
{
    return opcode_is_input(value->opcode) && value->opcode != OP_constant && value->opcode != OP_lanes;
}

/* Returns the operand that is to be overwritten, if any. */
static ir_value place_operands(struct allocator *a, const struct demands *demands,
                               struct assignment *assigned)
{
    const ir_value *args = a->instruction->args;
    ir_value overwritten = IR_NONE;
    choose_order(a, demands->freedom, assigned->order);
    /* Those that must have a register go first, since one value may be in two places. */
    for (unsigned place = 0; place < IR_MAX_OPERANDS; place++) {
        ir_value v = args[assigned->order[place]];
        bool loads = v && demands->operands[place] == OPERAND_IN_REGISTER;
        assigned->operands[place] = loads ? registers_load(a, v) : NO_REGISTER;
    }
    for (unsigned place = 0; place < IR_MAX_OPERANDS; place++) {
        ir_value v = args[assigned->order[place]];
        enum operand_demand demand = demands->operands[place];
        if (!v || demand == OPERAND_IN_REGISTER)
            continue;
        if (demand == OPERAND_OVERWRITTEN)
            overwritten = v;
        else if (in_register(a, v) || (demand == OPERAND_AS_VECTOR && home_is_single_word(&a->code.at[v])))
            assigned->operands[place] = registers_load(a, v);
        else
            a->values[v].read_from_home = true;
    }
    return overwritten;
}

void registers_meet_demands(struct allocator *a, const struct demands *demands)
{
    ASSERT(demands->temporaries <= MAX_TEMPORARIES && demands->result_count <= MAX_RESULTS);
    struct assignment *assigned = &a->out->assignments[a->now];
    ir_value overwritten = place_operands(a, demands, assigned);
    for (unsigned i = 0; i < demands->temporaries; i++)
        assigned->temporaries[i] = take_register(a, false);
    assigned->temporary_mask = demands->temporary_mask ? take_register(a, true) : NO_REGISTER;

    if (demands->result_count) {
        assigned->result = assigned->temporaries[demands->results[0]];
        for (unsigned i = 0; i < demands->result_count; i++)
            define_in(a, a->now + i, assigned->temporaries[demands->results[i]]);
    } else if (ir_gives_lanes(a->instruction)) {
        assigned->result = overwritten ? define_over(a, overwritten) : define(a);
    }
}

void registers_read_variable(struct allocator *a, ir_value variable)
{
    define_over(a, variable);
}

/* A variable keeps its register, so that the paths around a branch agree on where it is. */
void registers_write_variable(struct allocator *a, ir_value variable, ir_value v)
{
    if (a->reached_destination) {
        a->reached_destination = false;
    } else if (in_register(a, variable)) {
        copy_into(a, a->values[variable].reg, v);
    } else if (dies_in_register(a, v)) {
        define_in(a, variable, a->values[v].reg);
    } else {
        unsigned reg = take_register(a, a->code.at[v].is_mask);
        copy_into(a, reg, v);
        hold(a, reg, variable);
    }
    /* The loop that pins a variable stores it once, at its end. */
    if (!is_pinned(a, variable))
        registers_store(a, variable, a->now + 1);
}

void registers_switch_path(struct allocator *a, const ir_value holders[MAX_REGISTERS])
{
    registers_release(a, ~a->pinned);
    for (unsigned reg = 0; reg < MAX_REGISTERS; reg++)
        if (holders[reg] && a->values[holders[reg]].next_use != NEVER)
            hold(a, reg, holders[reg]);
}

void registers_join_path(struct allocator *a, const ir_value holders[MAX_REGISTERS])
{
    FOR_EACH_BIT(reg, a->held)
        if (a->holders[reg] != holders[reg])
            release(a, reg);
}
