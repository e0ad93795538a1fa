/*
 * Random programs that keep the rules of ir/ir.h, so that they have just one right result: every store is
 * masked by the lanes that the control flow is for, and no NaN shows its bits.
 */
#include "script.h"

enum { MAX_POOL = 4096, MAX_DEPTH = 4, MAX_FUNCTIONS = 4 };

/* The values in scope. FLOATS may hold a NaN with any bits. */
enum kind { WORDS, FLOATS, MASKS, VARIABLES, KIND_COUNT };

struct scope {
    uint32_t counts[KIND_COUNT];
    ir_value lanes; /* those that the region is run for */
    unsigned depth;
    bool in_function;
};

struct function {
    ir_value start;
    ir_value lanes; /* a variable: those that it is invoked for */
};

struct generator {
    struct script *script;
    uint64_t seed;
    ir_value pools[KIND_COUNT][MAX_POOL];
    struct scope scope;
    uint32_t reach; /* how far back operands come from, which sets the register pressure */
    ir_value alive; /* a variable: the lanes that have not returned */
    ir_value array;
    struct function functions[MAX_FUNCTIONS];
    uint32_t function_count, most_functions;
};

static uint32_t below(struct generator *g, uint32_t limit)
{
    return random_below(&g->seed, limit);
}

static ir_value add(struct generator *g, struct ir_instruction step)
{
    assert_in_range(g->script->count, 0, SCRIPT_STEPS - 1);
    g->script->steps[g->script->count] = step;
    return g->script->count++;
}

#define ADD(op, ...) add(g, (struct ir_instruction){.opcode = (op), __VA_ARGS__})
#define APPLY(op, ...) ADD(op, .args = {__VA_ARGS__})
#define CONSTANT(bits) ADD(OP_constant, .immediate = (bits))

static void offer(struct generator *g, enum kind kind, ir_value value)
{
    if (g->scope.counts[kind] < MAX_POOL)
        g->pools[kind][g->scope.counts[kind]++] = value;
}

static ir_value pick(struct generator *g, enum kind kind)
{
    uint32_t count = g->scope.counts[kind], reach = below(g, 2) ? 2 : g->reach;
    return g->pools[kind][count - 1 - below(g, MIN(count, reach))];
}

static ir_value add_input(struct generator *g)
{
    uint32_t offset = below(g, SCRIPT_WORDS) * 4;
    switch (below(g, 12)) {
    case 0:
        return ADD(OP_lanes, .immediate = below(g, 64));
    case 1:
    case 2:
        return ADD(OP_uniform, .source = offset);
    case 3:
        return ADD(OP_record, .immediate = offsetof(struct script_record, words) + offset);
    case 4:
        return ADD(OP_indirect, .source = below(g, IR_RECORD_POINTERS), .immediate = offset);
    case 5:
        return ADD(below(g, 2) ? OP_argument : OP_position);
    case 6:
    case 7:
        return ADD(OP_load_plane, .immediate = below(g, SCRIPT_PLANES) * IR_VECTOR_BYTES);
    default:
        return CONSTANT(random_word(&g->seed));
    }
}

static ir_value pick_word(struct generator *g)
{
    if (below(g, 4) == 0)
        return add_input(g);
    if (below(g, 6))
        return pick(g, WORDS);
    ir_value number = pick(g, FLOATS), ordered = APPLY(OP_feq, number, number);
    return APPLY(OP_select, ordered, number, CONSTANT(0x7fc00000));
}

static enum ir_opcode pick_opcode(struct generator *g)
{
    /* These take part in identities and fusions. */
    static const uint8_t favourites[] = {OP_and,  OP_or,   OP_xor,  OP_shl,    OP_shr,    OP_bytes,
                                         OP_ffma, OP_ffma, OP_fneg, OP_fmul,   OP_fadd,   OP_iadd,
                                         OP_mand, OP_mand, OP_mnot, OP_select, OP_select, OP_ult};
    return below(g, 2) ? favourites[below(g, ARRAY_SIZE(favourites))] : 1 + below(g, OP_zip_first - 1);
}

static void add_pure(struct generator *g)
{
    struct ir_instruction step = {.opcode = pick_opcode(g)};
    bool on_floats = step.opcode <= OP_fround || (step.opcode >= OP_feq && step.opcode <= OP_fle) ||
                     step.opcode == OP_f2i || step.opcode == OP_f2i_round ||
                     (step.opcode == OP_select && below(g, 2));
    for (unsigned i = 0; i < ir_opcodes[step.opcode].operands; i++) {
        if (ir_has(&step, IR_MASK_OPERAND(i)))
            step.args[i] = pick(g, MASKS);
        else if (i == 1 && ir_has(&step, IR_IMMEDIATE))
            step.args[i] = CONSTANT(random_immediate(&g->seed, step.opcode));
        else
            step.args[i] = on_floats && below(g, 2) ? pick(g, FLOATS) : pick_word(g);
    }
    bool gives_float = reference_is_float(step.opcode) || (step.opcode == OP_select && on_floats);
    offer(g, ir_has(&step, IR_GIVES_MASK) ? MASKS : gives_float ? FLOATS : WORDS, add(g, step));
}

/* Lanes that would leave the memory are masked off, and the last ones reach its very ends. */
static void add_gathers(struct generator *g)
{
    uint32_t scale = below(g, 2) ? 1 : 4, count = 1 + below(g, 5), first = below(g, 3) * 4;
    uint32_t last_index = (SCRIPT_MEMORY - count * 4) / scale;
    ir_value index = pick_word(g), limit = CONSTANT(last_index);
    if (!below(g, 3)) {
        ir_value start = CONSTANT(below(g, last_index + 1));
        index = APPLY(OP_iadd, start, ADD(OP_lanes, .immediate = 0));
    }
    ir_value mask = ADD(OP_constant, .is_mask = true, .immediate = ~0u);
    if (below(g, 2)) {
        ir_value inside = APPLY(OP_ule, index, limit);
        mask = APPLY(OP_mand, inside, pick(g, MASKS));
    } else {
        index = APPLY(OP_umin, index, limit);
    }
    index = APPLY(OP_isub, index, CONSTANT((SCRIPT_MEMORY / 2 + first) / scale));
    for (uint32_t i = 0; i < count; i++)
        offer(g, WORDS, ADD(OP_gather, .args = {index, mask}, .scale = scale, .immediate = first + i * 4));
}

static ir_value live_lanes(struct generator *g)
{
    return APPLY(OP_mand, g->scope.lanes, APPLY(OP_get, g->alive));
}

static void add_store(struct generator *g, unsigned plane)
{
    ir_value word = pick_word(g);
    ADD(OP_store_plane, .args = {word, live_lanes(g)}, .immediate = plane * IR_VECTOR_BYTES);
}

static void add_access(struct generator *g)
{
    ir_value variable = pick(g, VARIABLES), word = pick_word(g);
    ir_value index = below(g, 2) ? APPLY(OP_and, word, CONSTANT(31)) : pick_word(g);
    uint32_t first = below(g, 16);
    switch (below(g, 13)) {
    case 0:
        offer(g, VARIABLES, APPLY(OP_variable, word));
        break;
    case 1:
    case 2:
        offer(g, WORDS, APPLY(OP_get, variable));
        break;
    case 3:
    case 4:
    case 5:
        word = APPLY(OP_select, g->scope.lanes, word, APPLY(OP_get, variable));
        APPLY(OP_set, variable, word);
        break;
    case 6:
        offer(g, WORDS, APPLY(OP_array_get, g->array, index));
        break;
    case 7:
        APPLY(OP_array_set, g->array, index, word, g->scope.lanes);
        break;
    case 8:
        offer(g, WORDS,
              ADD(OP_table, .args = {index}, .source = first * 4,
                  .immediate = 1 + below(g, below(g, 2) ? 17 : SCRIPT_WORDS - first)));
        break;
    case 9:
        add_gathers(g);
        break;
    case 10:
        index = below(g, 4) ? index : CONSTANT(first * 2);
        offer(g, WORDS,
              ADD(OP_buffer, .args = {index}, .source = below(g, SCRIPT_BUFFERS) * sizeof(struct ir_buffer)));
        break;
    default:
        add_store(g, below(g, SCRIPT_PLANES));
    }
}

static void add_region(struct generator *g, ir_value lanes, unsigned size);

static void add_if(struct generator *g, unsigned size)
{
    /* Only a condition that is the same in all lanes lets the two branches differ for the others. */
    bool has_else = below(g, 2);
    ir_value condition = pick(g, MASKS);
    if (has_else) {
        ir_value word = below(g, 4) ? ADD(OP_position) : CONSTANT(random_word(&g->seed));
        condition = APPLY(OP_ult, word, CONSTANT(random_word(&g->seed)));
    }
    ir_value lanes = has_else ? g->scope.lanes : APPLY(OP_mand, condition, g->scope.lanes);
    ir_value jump = APPLY(OP_if, has_else ? condition : lanes);
    add_region(g, lanes, size);
    if (has_else) {
        jump = g->script->steps[jump].immediate = ADD(OP_else);
        add_region(g, lanes, size);
    }
    g->script->steps[jump].immediate = ADD(OP_end_if);
}

static void add_loop(struct generator *g, unsigned size)
{
    ir_value rounds = pick_word(g), running = APPLY(OP_variable, g->scope.lanes);
    rounds = APPLY(OP_and, rounds, CONSTANT(3));
    ir_value counter = APPLY(OP_variable, CONSTANT(0));
    ir_value loop = ADD(OP_loop), breaks[2];
    ir_value round = APPLY(OP_get, counter), lanes = APPLY(OP_get, running);
    struct scope outer = g->scope;
    offer(g, WORDS, round);
    for (unsigned i = 0; i < ARRAY_SIZE(breaks); i++) {
        lanes = APPLY(OP_mand, lanes, i ? pick(g, MASKS) : APPLY(OP_ule, round, rounds));
        breaks[i] = APPLY(OP_break, lanes);
        add_region(g, lanes, size / 2);
    }
    APPLY(OP_set, running, lanes);
    ir_value next = APPLY(OP_iadd, round, CONSTANT(1));
    APPLY(OP_set, counter, next);
    g->scope = outer;
    g->script->steps[breaks[0]].immediate = g->script->steps[breaks[1]].immediate =
        ADD(OP_end_loop, .immediate = loop);
}

static void add_function(struct generator *g, unsigned size)
{
    ir_value lanes = APPLY(OP_variable, g->scope.lanes), start = ADD(OP_function);
    g->scope.in_function = true;
    add_region(g, APPLY(OP_get, lanes), size);
    g->scope.in_function = false;
    g->script->steps[start].immediate = ADD(OP_end_function);
    g->functions[g->function_count++] = (struct function){start, lanes};
}

static void add_invocation(struct generator *g)
{
    const struct function *function = &g->functions[below(g, g->function_count)];
    APPLY(OP_set, function->lanes, g->scope.lanes);
    APPLY(OP_invoke, function->start);
}

static void add_return(struct generator *g)
{
    ir_value stays = APPLY(OP_mnot, g->scope.lanes);
    stays = APPLY(OP_mor, stays, pick(g, MASKS));
    ir_value alive = APPLY(OP_mand, stays, APPLY(OP_get, g->alive));
    APPLY(OP_set, g->alive, alive);
    APPLY(OP_return, alive);
}

static void add_region(struct generator *g, ir_value lanes, unsigned size)
{
    struct scope outer = g->scope;
    g->scope.lanes = lanes;
    g->scope.depth++;
    for (unsigned i = 0; i < size && g->script->count < SCRIPT_STEPS / 2; i++) {
        uint32_t choice = below(g, 400);
        if (choice < 12 && g->scope.depth < MAX_DEPTH)
            (choice < 7 ? add_if : add_loop)(g, 1 + below(g, MIN(size, 60)));
        else if (choice == 12 && !g->scope.in_function)
            add_return(g);
        else if (choice < 16)
            APPLY(OP_count, live_lanes(g));
        else if (choice < 36 && g->scope.depth == 1 && g->function_count < g->most_functions)
            add_function(g, 1 + below(g, 60));
        else if (choice < 26 && g->function_count)
            add_invocation(g);
        else if (choice < 100)
            add_access(g);
        else
            add_pure(g);
    }
    for (unsigned plane = 0; plane < (outer.depth ? 1 : SCRIPT_PLANES); plane++)
        add_store(g, outer.depth ? below(g, SCRIPT_PLANES) : plane);
    g->scope = outer;
}

void script_generate(struct script *script, uint64_t seed)
{
    struct generator *g = test_calloc(1, sizeof(*g));
    g->script = script;
    g->seed = seed;
    g->reach = 4 << below(g, 6);
    g->most_functions = below(g, 2) ? 0 : 1 + below(g, MAX_FUNCTIONS);
    script->count = 0;
    ADD(OP_nop);

    ir_value all = ADD(OP_constant, .is_mask = true, .immediate = ~0u);
    offer(g, MASKS, ADD(OP_constant, .is_mask = true));
    offer(g, MASKS, all);
    for (unsigned i = 0; i < 4; i++) {
        ir_value word = ADD(OP_load_plane, .immediate = i * IR_VECTOR_BYTES);
        offer(g, WORDS, word);
        offer(g, FLOATS, word);
        offer(g, MASKS, ADD(OP_block_mask, .immediate = i));
        offer(g, VARIABLES, APPLY(OP_variable, word));
    }
    g->alive = APPLY(OP_variable, below(g, 2) ? all : ADD(OP_block_mask, .immediate = below(g, 4)));
    g->array = ADD(OP_array, .immediate = SCRIPT_ARRAY);
    add_region(g, all, 4 << below(g, 8));
    test_free(g);
}
