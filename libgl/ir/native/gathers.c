/*
 * Joins gathers of neighbouring words, since a load for each lane costs the same for one word as for four.
 * The later words are then loaded earlier than they were, and hold registers for longer.
 *
 * It relies on gathered memory not changing during a call. Only gathers that always run together are joined,
 * because a branch may be all that keeps a pointer from being followed.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/native/native.h"

enum { MAX_SIBLINGS_SCANNED = 64 };

struct gather_node {
    ir_value first_gather, next_gather; /* a list of the gathers that have this value as their index */
    uint32_t reach;                     /* equal for instructions that always run together */
    ir_value new_index;
};

struct merger {
    struct ir_code code, merged;
    struct gather_node *nodes;
};

/* What follows a construct runs together with what comes before it, unless the construct has an exit. */
static void find_reaches(struct merger *m)
{
    uint32_t reach = 0, last_exit = 0;
    for (ir_value v = 1; v < m->code.count; v++) {
        const struct ir_instruction *instruction = &m->code.at[v];
        m->nodes[v].reach = reach;
        if (ir_is_exit(instruction)) {
            reach = last_exit = v;
        } else if (ir_has(instruction, IR_OPENS)) {
            reach = v;
        } else if (ir_has(instruction, IR_CLOSES)) {
            ir_value entry = instruction->immediate;
            ASSERT(entry && entry < v);
            reach = last_exit < entry ? m->nodes[entry].reach : v;
        }
    }
}

static void list_gathers(struct merger *m)
{
    for (ir_value v = m->code.count - 1; v > 0; v--) {
        if (m->code.at[v].opcode == OP_gather) {
            struct gather_node *index = &m->nodes[m->code.at[v].args[0]];
            m->nodes[v].next_gather = index->first_gather;
            index->first_gather = v;
        }
    }
}

/* The gather that reads the word `distance` words on from that of `first`, and has not been copied yet. */
static ir_value find_sibling(const struct merger *m, ir_value first, int distance)
{
    const struct ir_instruction *wanted = &m->code.at[first];
    ir_value v = first;
    for (int i = 0; v && i < MAX_SIBLINGS_SCANNED; i++) {
        const struct ir_instruction *gather = &m->code.at[v];
        if (!m->nodes[v].new_index && m->nodes[v].reach == m->nodes[first].reach &&
            gather->args[1] == wanted->args[1] && gather->source == wanted->source &&
            gather->scale == wanted->scale &&
            (int32_t)gather->immediate == (int32_t)wanted->immediate + (int64_t)distance * 4)
            return v;
        v = m->nodes[v].next_gather;
    }
    return IR_NONE;
}

static void copy_instruction(struct merger *m, ir_value v)
{
    struct ir_instruction *copy = &m->merged.at[m->merged.count];
    *copy = m->code.at[v];
    FOR_EACH_OPERAND(operand, copy)
        *operand = m->nodes[*operand].new_index;
    m->nodes[v].new_index = m->merged.count++;
}

/* Gathers of neighbouring words become one, followed by an OP_gathered for each further word. */
static void copy_gathers(struct merger *m, ir_value v)
{
    int below = 0;
    while (below < MAX_SIBLINGS_SCANNED && find_sibling(m, v, -below - 1))
        below++;
    ir_value words[MAX_RESULTS];
    for (int i = 0; i < MAX_RESULTS; i++)
        words[i] = find_sibling(m, v, i - below % MAX_RESULTS);

    copy_instruction(m, words[0]);
    for (int i = 1; i < MAX_RESULTS && words[i]; i++) {
        m->nodes[words[i]].new_index = m->merged.count;
        m->merged.at[m->merged.count++] =
            (struct ir_instruction){.opcode = OP_gathered, .rate = RATE_BLOCK, .varies = true};
    }
}

static void copy_code(struct merger *m)
{
    copy_instruction(m, IR_NONE);
    for (ir_value v = 1; v < m->code.count; v++) {
        const struct ir_instruction *instruction = &m->code.at[v];
        if (instruction->opcode == OP_nop)
            m->nodes[v].new_index = m->nodes[instruction->args[0]].new_index;
        else if (instruction->opcode != OP_gather)
            copy_instruction(m, v);
        else if (!m->nodes[v].new_index)
            copy_gathers(m, v);
    }
}

bool native_merge_gathers(struct ir_code *code)
{
    struct merger m = {
        .code = *code,
        .merged.at = malloc(code->count * sizeof(*code->at)),
        .nodes = calloc(code->count, sizeof(*m.nodes)),
    };
    bool allocated = m.merged.at && m.nodes;
    if (allocated) {
        find_reaches(&m);
        list_gathers(&m);
        copy_code(&m);
        ir_link_markers(&m.merged);
        *code = m.merged;
    }
    free(allocated ? m.code.at : m.merged.at);
    free(m.nodes);
    return allocated;
}
