/*
 * Dead code removal. An instruction is live if it has IR_WRITES, or one that does needs it. A live
 * instruction needs its operands; a variable or array needs its stores; a statement needs the construct
 * around it; and a construct needs its other markers, its breaks, and if it is a function its invocations.
 *
 * One read keeps all the stores of a variable, also those that cannot reach it. That leaves a few stores too
 * many, but takes one visit for each instruction. It relies on every loop ending, since one that nothing
 * needs is dropped.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/program.h"

struct dependence {
    ir_value construct;                       /* the if, loop or function around a statement */
    ir_value first_dependent, next_dependent; /* instructions that live when this one does */
    ir_value next_pending;
    ir_value new_index; /* not IR_NONE if live */
    bool invoked;
};

static void add_dependent(struct dependence *nodes, ir_value owner, ir_value dependent)
{
    nodes[dependent].next_dependent = nodes[owner].first_dependent;
    nodes[owner].first_dependent = dependent;
}

/* A function that never runs would live by its stores. All its invocations come after it. */
static void drop_unused_functions(struct ir_code *code, struct dependence *nodes)
{
    for (ir_value v = code->count - 1; v > 0; v--) {
        if (code->at[v].opcode == OP_invoke)
            nodes[code->at[v].args[0]].invoked = true;
        if (code->at[v].opcode != OP_end_function)
            continue;
        ir_value function = v;
        while (code->at[function].opcode != OP_function)
            function--;
        for (ir_value inside = function; inside <= v && !nodes[function].invoked; inside++)
            if (ir_has(&code->at[inside], IR_PINNED))
                code->at[inside] = (struct ir_instruction){.opcode = OP_nop};
    }
}

static void link_nodes(const struct ir_code *code, struct dependence *nodes)
{
    ir_value construct = IR_NONE;
    for (ir_value v = 1; v < code->count; v++) {
        const struct ir_instruction *instruction = &code->at[v];
        if (!ir_has(instruction, IR_PINNED))
            continue;
        nodes[v].construct = construct;
        if (ir_has(instruction, IR_CLOSES)) {
            ASSERT(construct);
            add_dependent(nodes, construct, v);
            if (instruction->opcode != OP_else)
                construct = nodes[construct].construct;
        } else if (ir_has(instruction, IR_OPENS)) {
            construct = v;
        } else if (ir_has(instruction, IR_BREAKS)) {
            ir_value loop = construct;
            while (loop && code->at[loop].opcode != OP_loop)
                loop = nodes[loop].construct;
            ASSERT(loop);
            add_dependent(nodes, loop, v);
        } else if (instruction->opcode == OP_set || instruction->opcode == OP_array_set ||
                   instruction->opcode == OP_invoke) {
            add_dependent(nodes, instruction->args[0], v);
        }
    }
}

static void mark(struct dependence *nodes, ir_value *pending, ir_value v)
{
    if (v && !nodes[v].new_index) {
        nodes[v].new_index = v;
        nodes[v].next_pending = *pending;
        *pending = v;
    }
}

static void mark_live(const struct ir_code *code, struct dependence *nodes)
{
    ir_value pending = IR_NONE;
    for (ir_value v = 1; v < code->count; v++)
        if (ir_has(&code->at[v], IR_WRITES))
            mark(nodes, &pending, v);
    while (pending) {
        ir_value v = pending;
        pending = nodes[v].next_pending;
        FOR_EACH_OPERAND(operand, &code->at[v])
            mark(nodes, &pending, *operand);
        mark(nodes, &pending, nodes[v].construct);
        for (ir_value other = nodes[v].first_dependent; other; other = nodes[other].next_dependent)
            mark(nodes, &pending, other);
    }
}

bool ir_remove_dead_code(struct ir_code *code)
{
    struct dependence *nodes = calloc(code->count, sizeof(*nodes));
    if (!nodes)
        return false;
    drop_unused_functions(code, nodes);
    link_nodes(code, nodes);
    mark_live(code, nodes);

    uint32_t count = 1;
    for (ir_value v = 1; v < code->count; v++) {
        if (!nodes[v].new_index)
            continue;
        if (code->at[v].opcode == OP_end_if && code->at[count - 1].opcode == OP_else)
            count--;
        nodes[v].new_index = count;
        code->at[count] = code->at[v];
        FOR_EACH_OPERAND(operand, &code->at[count])
            *operand = nodes[*operand].new_index;
        count++;
    }
    code->count = count;
    free(nodes);
    return true;
}
