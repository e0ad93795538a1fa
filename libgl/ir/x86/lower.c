/* Rewrites scheduled code so that each instruction is as much as x86 can do at once. */
#include <stdlib.h>

#include "ir/x86/compiler.h"

enum { MAX_FUSED_WORDS = 4, MAX_SIBLINGS_SCANNED = 64 };

struct node {
    uint32_t use_count;
    uint32_t stretch;                   /* equal for instructions with no control flow between them */
    ir_value first_gather, next_gather; /* those that have this value as their index */
    uint32_t reach;                     /* equal for instructions that are always run together */
    uint32_t next_store;                /* of a variable, while walking backward */
    ir_value new_index;
};

struct lowering {
    struct ir_code code;
    struct node *nodes;
    bool avx512;
};

static void drop_use(struct lowering *l, ir_value v)
{
    struct ir_instruction *value = &l->code.at[v];
    if (--l->nodes[v].use_count)
        return;
    FOR_EACH_OPERAND(operand, value)
        l->nodes[*operand].use_count--;
    *value = (struct ir_instruction){.opcode = OP_nop};
}

/* Replaces an operand with its own first operand. */
static void skip_operand(struct lowering *l, ir_value *operand)
{
    ir_value skipped = *operand;
    *operand = l->code.at[skipped].args[0];
    l->nodes[*operand].use_count++;
    drop_use(l, skipped);
}

/* True if the work of `inner` can move into its only user. */
static bool can_absorb(const struct lowering *l, ir_value user, ir_value inner)
{
    return l->nodes[inner].use_count == 1 && l->nodes[inner].stretch == l->nodes[user].stretch &&
           l->code.at[inner].args[1] && !l->code.at[inner].args[2] && !l->code.at[inner].args[3];
}

/* `user` becomes `inner`, with two more operands. */
static void absorb(struct lowering *l, ir_value user, ir_value inner, ir_value third, ir_value fourth)
{
    struct ir_instruction *at = l->code.at;
    at[user].opcode = at[inner].opcode;
    at[user].args[0] = at[inner].args[0];
    at[user].args[1] = at[inner].args[1];
    at[user].args[2] = third;
    at[user].args[3] = fourth;
    at[inner] = (struct ir_instruction){.opcode = OP_nop};
}

static void lower_fma(struct lowering *l, struct ir_instruction *fma)
{
    for (unsigned i = 0; i < 3; i++) {
        const struct ir_instruction *operand = &l->code.at[fma->args[i]];
        if (operand->opcode == OP_fneg &&
            (operand->rate == fma->rate || l->nodes[fma->args[i]].use_count == 1)) {
            skip_operand(l, &fma->args[i]);
            fma->immediate ^= i == 2 ? NEGATE_ADDEND : NEGATE_PRODUCT;
        }
    }
}

static void lower_mask_and(struct lowering *l, ir_value v)
{
    struct ir_instruction *both = &l->code.at[v];
    /* The later operand is the likelier to be in reach of its own operands. */
    ir_value operands[2] = {MAX(both->args[0], both->args[1]), MIN(both->args[0], both->args[1])};
    for (unsigned i = 0; i < 2; i++) {
        ir_value inner = operands[i], other = operands[!i];
        enum ir_opcode opcode = l->code.at[inner].opcode;
        if (l->avx512 && opcode_compares(opcode) && can_absorb(l, v, inner)) {
            absorb(l, v, inner, IR_NONE, other);
            return;
        }
        if (opcode == OP_mnot) {
            both->opcode = OP_mand_not;
            both->args[0] = inner;
            both->args[1] = other;
            skip_operand(l, &both->args[0]);
            return;
        }
    }
}

static bool is_bitwise(enum ir_opcode opcode)
{
    return opcode == OP_and || opcode == OP_or || opcode == OP_xor;
}

static uint32_t apply_bitwise(enum ir_opcode opcode, uint32_t a, uint32_t b)
{
    return opcode == OP_and ? a & b : opcode == OP_or ? a | b : a ^ b;
}

static void lower_bitwise(struct lowering *l, ir_value v)
{
    struct ir_instruction *outer = &l->code.at[v];
    for (unsigned i = 0; i < 2 && l->avx512; i++) {
        ir_value inner = outer->args[i];
        enum ir_opcode opcode = l->code.at[inner].opcode;
        if (is_bitwise(opcode) && can_absorb(l, v, inner)) {
            outer->immediate = apply_bitwise(outer->opcode, apply_bitwise(opcode, 0xf0, 0xcc), 0xaa);
            absorb(l, v, inner, outer->args[!i], IR_NONE);
            outer->opcode = OP_logic;
            return;
        }
    }
}

static void lower_select(struct lowering *l, ir_value v)
{
    struct ir_instruction *select = &l->code.at[v];
    if (ir_is_zero(&l->code.at[select->args[2]]))
        select->args[2] = IR_NONE;
    ir_value inner = select->args[1];
    if (l->avx512 && x86_forms[binary_form(l->code.at[inner].opcode)].flags & X86_MASKABLE &&
        can_absorb(l, v, inner))
        absorb(l, v, inner, select->args[2], select->args[0]);
}

static void lower_instruction(struct lowering *l, ir_value v)
{
    struct ir_instruction *instruction = &l->code.at[v];
    ir_value *args = instruction->args;
    switch (instruction->opcode) {
    case OP_ffma:
        lower_fma(l, instruction);
        break;
    case OP_mand:
        lower_mask_and(l, v);
        break;
    case OP_and:
    case OP_or:
    case OP_xor:
        lower_bitwise(l, v);
        break;
    case OP_select:
        lower_select(l, v);
        break;
    case OP_shl:
    case OP_shr:
    case OP_sar:
    case OP_shl16:
    case OP_shr16:
    case OP_bytes:
        if (l->code.at[args[1]].opcode == OP_constant) {
            instruction->immediate = l->code.at[args[1]].immediate;
            args[1] = IR_NONE;
        }
        break;
    case OP_gather:
    case OP_store_plane:
    case OP_array_set: {
        ir_value *mask = &args[ir_opcodes[instruction->opcode].operands - 1];
        *mask = ir_is_true(&l->code.at[*mask]) ? IR_NONE : *mask;
        break;
    }
    default:
        break;
    }
}

/* A read of a variable needs no copy if the variable keeps its value for as long as the copy would live. */
static bool read_variables_in_place(struct lowering *l)
{
    uint32_t *last_uses = ir_find_last_uses(&l->code);
    if (!last_uses)
        return false;
    for (ir_value v = l->code.count - 1; v > 0; v--) {
        struct ir_instruction *instruction = &l->code.at[v];
        uint32_t *next_store = &l->nodes[instruction->args[0]].next_store;
        if (instruction->opcode == OP_set)
            *next_store = v;
        else if (instruction->opcode == OP_get && (!*next_store || *next_store > last_uses[v]))
            instruction->opcode = OP_nop;
    }
    free(last_uses);
    return true;
}

/* A construct that has no exit in it does not part what comes before it from what follows. */
static void find_reaches(struct lowering *l)
{
    uint32_t reach = 0, last_exit = 0;
    for (ir_value v = 1; v < l->code.count; v++) {
        const struct ir_instruction *instruction = &l->code.at[v];
        /* The marker that ends a region has been told where the construct began. */
        ir_value entry = ir_has(instruction, IR_CLOSES) ? l->nodes[v].reach : v;
        l->nodes[v].reach = reach;
        if (instruction->opcode == OP_break || instruction->opcode == OP_return)
            reach = last_exit = v;
        if (ir_has(instruction, IR_OPENS)) {
            l->nodes[instruction->immediate].reach = entry;
            reach = v;
        } else if (ir_has(instruction, IR_CLOSES)) {
            reach = last_exit < entry ? l->nodes[entry].reach : v;
        }
    }
}

static void survey(struct lowering *l)
{
    find_reaches(l);
    uint32_t stretch = 0;
    for (ir_value v = 1; v < l->code.count; v++) {
        const struct ir_instruction *instruction = &l->code.at[v];
        stretch += opcode_is_control(instruction->opcode);
        l->nodes[v].stretch = stretch;
        FOR_EACH_OPERAND(operand, instruction)
            l->nodes[*operand].use_count++;
    }
    for (ir_value v = l->code.count - 1; v > 0; v--) {
        if (l->code.at[v].opcode == OP_gather) {
            struct node *index = &l->nodes[l->code.at[v].args[0]];
            l->nodes[v].next_gather = index->first_gather;
            index->first_gather = v;
        }
    }
}

/* The gather that reads the word `distance` words on from that of `first`, and has not been copied yet. */
static ir_value find_sibling(const struct lowering *l, ir_value first, int distance)
{
    const struct ir_instruction *wanted = &l->code.at[first];
    ir_value v = first;
    for (int i = 0; v && i < MAX_SIBLINGS_SCANNED; i++) {
        const struct ir_instruction *gather = &l->code.at[v];
        if (!l->nodes[v].new_index && l->nodes[v].reach == l->nodes[first].reach &&
            gather->args[1] == wanted->args[1] && gather->source == wanted->source &&
            gather->scale == wanted->scale &&
            (int32_t)gather->immediate == (int32_t)wanted->immediate + (int64_t)distance * 4)
            return v;
        v = l->nodes[v].next_gather;
    }
    return IR_NONE;
}

static void copy_instruction(struct lowering *l, struct ir_code *out, ir_value v)
{
    struct ir_instruction *copy = &out->at[out->count];
    *copy = l->code.at[v];
    FOR_EACH_OPERAND(operand, copy)
        *operand = l->nodes[*operand].new_index;
    l->nodes[v].new_index = out->count++;
}

/* Gathers of neighbouring words become one, followed by an OP_gathered for each further word. */
static void copy_gathers(struct lowering *l, struct ir_code *out, ir_value v)
{
    int below = 0;
    while (below < MAX_SIBLINGS_SCANNED && find_sibling(l, v, -below - 1))
        below++;
    ir_value words[MAX_FUSED_WORDS];
    for (int i = 0; i < MAX_FUSED_WORDS; i++)
        words[i] = find_sibling(l, v, i - below % MAX_FUSED_WORDS);

    copy_instruction(l, out, words[0]);
    for (int i = 1; i < MAX_FUSED_WORDS && words[i]; i++) {
        l->nodes[words[i]].new_index = out->count;
        out->at[out->count++] =
            (struct ir_instruction){.opcode = OP_gathered, .rate = RATE_BLOCK, .varies = true};
    }
}

static void compact(struct lowering *l, struct ir_code *out)
{
    copy_instruction(l, out, IR_NONE);
    for (ir_value v = 1; v < l->code.count; v++) {
        const struct ir_instruction *instruction = &l->code.at[v];
        if (instruction->opcode == OP_nop) /* a read in place stands for its variable */
            l->nodes[v].new_index = l->nodes[instruction->args[0]].new_index;
        else if (instruction->opcode != OP_gather)
            copy_instruction(l, out, v);
        else if (!l->nodes[v].new_index)
            copy_gathers(l, out, v);
    }
    ir_link_markers(out);
}

bool x86_lower(struct compiler *c, struct ir_code *code)
{
    struct lowering l = {.code = *code, .nodes = calloc(code->count, sizeof(*l.nodes)), .avx512 = c->avx512};
    c->code.at = malloc(code->count * sizeof(*code->at));
    bool lowered = l.nodes && c->code.at;
    if (lowered) {
        survey(&l);
        for (ir_value v = 1; v < code->count; v++)
            lower_instruction(&l, v);
        lowered = read_variables_in_place(&l);
    }
    if (lowered)
        compact(&l, &c->code);
    free(l.nodes);
    return lowered;
}
