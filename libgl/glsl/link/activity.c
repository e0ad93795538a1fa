/*
 * This file finds the active globals: those that a stage's results may depend on. One walk over each function
 * builds a graph of what needs what, without regard to order. All that the results reach in it is active.
 */
#include "glsl/link/link.h"

/* A node of that graph stands for a variable, a function's result, or the fact that some code runs. */
struct need {
    struct edge *edges;
    bool reached;
};

struct edge {
    struct need *to;
    struct edge *next;
};

struct routine_needs {
    struct need runs, result;
    struct need locals[];
};

struct analysis {
    struct phase *phase;
    struct linked_stage *stage;
    struct need results, unused;
    struct need *globals;
    struct routine_needs **routines;
    LIST(const struct routine *) waiting;

    const struct routine *routine;
    struct need *control, *loop; /* that the code in hand runs, and that its loop goes on */
    struct need *breakable;      /* the same for its loop or switch, whichever is nearer */
};

static void depend(struct analysis *a, struct need *from, struct need *to)
{
    if (from == &a->unused || (from->edges && from->edges->to == to))
        return;
    struct edge *edge = PHASE_NEW(a->phase, struct edge);
    *edge = (struct edge){to, from->edges};
    from->edges = edge;
}

static struct routine_needs *needs_of(struct analysis *a, const struct routine *routine)
{
    if (!a->routines[routine->number]) {
        size_t size = sizeof(struct routine_needs) + routine->function->local_count * sizeof(struct need);
        a->routines[routine->number] = phase_alloc(a->phase, size, 1);
        LIST_ADD(a->phase, a->waiting, routine);
    }
    return a->routines[routine->number];
}

static struct need *variable_need(struct analysis *a, const struct variable *variable)
{
    if (variable->global)
        return &a->globals[stage_global(a->stage, a->routine, variable)->variable.index];
    return &needs_of(a, a->routine)->locals[variable->index];
}

/* Records that `user` needs the node's value. */
static void walk(struct analysis *a, const struct node *node, struct need *user);

static struct need *walk_target(struct analysis *a, const struct node *target)
{
    const struct variable *variable = node_variable(target);
    struct need *need = variable_need(a, variable);
    if (variable_is_common(variable))
        depend(a, &a->results, need);
    if (variable->storage == STORAGE_BUFFER) {
        stage_global(a->stage, a->routine, variable)->writing_stages |= BIT(a->stage->stage);
        a->stage->base.shader.has_effects = true;
    }
    depend(a, need, a->control);
    walk(a, target, need);
    return need;
}

static void walk_call(struct analysis *a, const struct node *call, struct need *user)
{
    const struct routine *callee = routine_callee(a->routine, call->function);
    struct routine_needs *needs = needs_of(a, callee);
    depend(a, &needs->runs, a->control);
    depend(a, user, &needs->result);
    for (uint32_t i = 0; i < call->count; i++) {
        struct need *parameter = &needs->locals[i];
        unsigned direction = callee->function->parameters[i]->direction;
        if (!(direction & DIRECTION_OUT)) {
            walk(a, call->children[i], parameter);
            continue;
        }
        struct need *target = walk_target(a, call->children[i]);
        depend(a, target, parameter);
        if (direction & DIRECTION_IN)
            depend(a, parameter, target);
    }
}

/* The first child decides whether the others run. */
static void walk_branches(struct analysis *a, const struct node *node, struct need *user)
{
    const struct node *condition = node->children[0];
    if (node->kind == NODE_CHOICE && condition->kind == NODE_CONSTANT) {
        walk(a, node->children[*condition->value ? 1 : 2], user);
        return;
    }
    struct need *outer = a->control, *control = PHASE_NEW(a->phase, struct need);
    depend(a, control, outer);
    depend(a, user, control);
    walk(a, condition, control);
    a->control = control;
    for (uint32_t i = 1; i < node->count; i++)
        walk(a, node->children[i], user);
    a->control = outer;
}

/* Every loop counts as needed: an inactive input would read as zero, which might make the loop endless. */
static void walk_loop_or_switch(struct analysis *a, const struct node *node)
{
    struct need *outer = a->control, *outer_loop = a->loop, *outer_breakable = a->breakable;
    bool loops = node->kind == NODE_LOOP;
    a->control = a->breakable = PHASE_NEW(a->phase, struct need);
    depend(a, a->control, outer);
    if (loops) {
        a->loop = a->control;
        depend(a, &a->results, a->loop);
    }
    for (uint32_t i = 0; i < node->count; i++)
        walk(a, node->children[i], loops && i == LOOP_CONDITION ? a->loop : &a->unused);
    a->control = outer;
    a->loop = outer_loop;
    a->breakable = outer_breakable;
}

static void note_element(struct analysis *a, const struct variable *array, uint32_t index)
{
    if (array->global && variable_is_block(array) && index < 32)
        stage_global(a->stage, a->routine, array)->indexed_blocks[a->stage->stage] |= BIT(index);
}

static void walk(struct analysis *a, const struct node *node, struct need *user)
{
    uint32_t first = 0;
    switch (node->kind) {
    case NODE_VARIABLE:
        if (node->variable->global)
            stage_global(a->stage, a->routine, node->variable)->used_whole = true;
        depend(a, user, variable_need(a, node->variable));
        return;
    case NODE_INDEX:
        if (node->children[0]->kind != NODE_VARIABLE || node->children[1]->kind != NODE_CONSTANT)
            break;
        note_element(a, node->children[0]->variable, *node->children[1]->value);
        depend(a, user, variable_need(a, node->children[0]->variable));
        return;
    case NODE_ASSIGN:
    case NODE_DECLARE: {
        first = node->kind == NODE_ASSIGN;
        struct need *target = first ? walk_target(a, node->children[0]) : variable_need(a, node->variable);
        depend(a, user, target);
        user = target;
        break;
    }
    case NODE_ATOMIC:
        if (node->count == 1)
            break;
        first = node->children[0]->type != &type_atomic_uint;
        if (first)
            walk_target(a, node->children[0]);
        else
            a->stage->base.shader.has_effects = true;
        user = &a->results;
        depend(a, user, a->control);
        break;
    case NODE_BARRIER:
        a->stage->base.shader.has_barriers |= node->barrier == BARRIER_OF_GROUP;
        depend(a, &a->results, a->control);
        return;
    case NODE_BUILTIN:
        if (node->builtin->flags & BUILTIN_STORES) {
            a->stage->base.shader.has_effects = true;
            user = &a->results;
            depend(a, user, a->control);
        }
        if (node->builtin->flags & BUILTIN_GROUP)
            depend(a, user, a->control);
        break;
    case NODE_CALL:
        walk_call(a, node, user);
        return;
    case NODE_LOGICAL:
    case NODE_CHOICE:
    case NODE_IF:
        walk_branches(a, node, user);
        return;
    case NODE_LOOP:
    case NODE_SWITCH:
        walk_loop_or_switch(a, node);
        return;
    case NODE_BREAK:
    case NODE_CONTINUE:
        depend(a, node->kind == NODE_BREAK ? a->breakable : a->loop, a->control);
        return;
    case NODE_RETURN:
        user = &needs_of(a, a->routine)->result;
        depend(a, user, a->control);
        depend(a, &needs_of(a, a->routine)->runs, a->control);
        break;
    case NODE_DISCARD:
    case NODE_EMIT_VERTEX:
    case NODE_END_PRIMITIVE:
        depend(a, &a->results, a->control);
        return;
    default:
        break;
    }
    for (uint32_t i = first; i < node->count; i++)
        walk(a, node->children[i], user);
}

static void reach_all(struct analysis *a)
{
    LIST(struct need *) open = {0};
    LIST_ADD(a->phase, open, &a->results);
    while (open.count) {
        for (const struct edge *edge = open.items[--open.count]->edges; edge; edge = edge->next) {
            if (!edge->to->reached)
                LIST_ADD(a->phase, open, edge->to);
            edge->to->reached = true;
        }
    }
}

void link_activity(struct linker *linker, struct linked_stage *stage)
{
    if (!stage->main)
        return; /* The link has failed already. With nothing active, no false error follows from that. */
    struct analysis a = {
        .phase = &linker->phase,
        .stage = stage,
        .globals = PHASE_ARRAY(&linker->phase, struct need, linker->globals.count),
        .routines = PHASE_ARRAY(&linker->phase, struct routine_needs *, stage->routine_count),
    };
    needs_of(&a, stage->main);
    for (size_t i = 0; i < stage->units.count; i++)
        needs_of(&a, stage->units.items[i].routines);
    while (a.waiting.count) {
        a.routine = a.waiting.items[--a.waiting.count];
        a.control = a.loop = a.breakable = &needs_of(&a, a.routine)->runs;
        walk(&a, a.routine->function->body, &a.unused);
    }

    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        /* As in Mesa, a uniform with an initializer is always active. */
        bool has_default = global->variable.storage == STORAGE_UNIFORM && global->variable.value;
        if (has_default || global->captured || global_is_result(global))
            depend(&a, &a.results, &a.globals[global->variable.index]);
    }
    reach_all(&a);
    for (size_t i = 0; i < stage->globals.count; i++)
        if (a.globals[stage->globals.items[i]->variable.index].reached)
            stage->globals.items[i]->active_stages |= BIT(stage->stage);
}
