/*
 * This file chooses which functions are inlined and which are really called. An inlined copy is fitted to its
 * arguments and costs nothing to enter, but copies take time to compile, and their number can be exponential.
 * So a function is called if its copies would add much code, and if it is large enough to hide the cost of a
 * call. Callees are decided first, since the size of a function takes in those that it inlines.
 */
#include "glsl/link/link.h"

/* These are in the units of node.cost. */
enum {
    SMALL_STAGE = 32768,   /* Up to this size, a stage compiles so quickly that everything is inlined. */
    MAX_GROWTH = 4096,     /* what the copies of a function may add beyond that */
    COST_OF_CALL = 64,     /* without the words that it passes, which cost one each */
    MIN_SIZE_IN_CALLS = 8, /* how many times the cost of a call a function must be worth */
};

/* A listing tells where a global is in the list of the outline that is being made. */
struct listing {
    const struct outline *outline;
    size_t index;
};

struct planner {
    struct phase *phase;
    struct linked_stage *stage;
    bool has_position, in_one_piece;
    LIST(struct routine *) routines; /* those in use, each after its callees */
    uint32_t *call_sites;            /* by a routine's number */

    struct outline *outline;
    struct listing *listings;        /* by a global's index */
    const struct outline **surveyed; /* by a routine's number */
};

static void count_call(struct planner *p, struct routine *routine)
{
    if (p->call_sites[routine->number]++)
        return;
    const struct function *function = routine->function;
    for (size_t i = 0; i < function->calls.count; i++)
        if (!function->calls.items[i].dead)
            count_call(p, routine_callee(routine, function->calls.items[i].function));
    LIST_ADD(p->phase, p->routines, routine);
}

static void pass_global(struct planner *p, const struct global *global, bool written)
{
    struct listing *listing = &p->listings[global->variable.index];
    if (listing->outline != p->outline) {
        *listing = (struct listing){p->outline, p->outline->globals.count};
        LIST_ADD(p->phase, p->outline->globals, (struct passed_global){.global = global});
    }
    p->outline->globals.items[listing->index].written |= written;
}

static void survey_variable(struct planner *p, const struct routine *routine, const struct variable *variable,
                            bool written)
{
    const struct global *global = variable->global ? stage_global(p->stage, routine, variable) : NULL;
    if (global && global->variable.assigned && !variable_is_in_memory(&global->variable) &&
        !variable_is_common(&global->variable) && !global_is_in_patch(global, p->stage->stage))
        pass_global(p, global, written);
}

static void survey_globals(struct planner *p, const struct routine *routine, const struct node *node);

static void survey_callee(struct planner *p, const struct routine *callee)
{
    if (p->surveyed[callee->number] == p->outline)
        return;
    p->surveyed[callee->number] = p->outline;
    if (!callee->outline)
        survey_globals(p, callee, callee->function->body);
    for (size_t i = 0; callee->outline && i < callee->outline->globals.count; i++)
        pass_global(p, callee->outline->globals.items[i].global, callee->outline->globals.items[i].written);
}

static void survey_globals(struct planner *p, const struct routine *routine, const struct node *node)
{
    if (node->kind == NODE_VARIABLE) {
        survey_variable(p, routine, node->variable, false);
    } else if (node->kind == NODE_ASSIGN) {
        survey_variable(p, routine, node_variable(node->children[0]), true);
    } else if (node->kind == NODE_CALL) {
        const struct routine *callee = routine_callee(routine, node->function);
        for (uint32_t i = 0; i < node->count; i++)
            if (callee->function->parameters[i]->direction & DIRECTION_OUT)
                survey_variable(p, routine, node_variable(node->children[i]), true);
        survey_callee(p, callee);
    } else if (node->kind == NODE_EMIT_VERTEX) {
        for (size_t i = 0; i < p->stage->globals.count; i++) {
            const struct global *global = p->stage->globals.items[i];
            if (global->variable.storage == STORAGE_OUTPUT && global->variable.assigned)
                pass_global(p, global, false);
        }
    }
    for (uint32_t i = 0; i < node->count; i++)
        survey_globals(p, routine, node->children[i]);
}

static uint32_t cost_of_call(const struct outline *outline)
{
    const struct function *function = outline->routine->function;
    uint32_t cost = cost_add(COST_OF_CALL, function->result->size);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        cost = cost_add(cost, function->parameters[i]->type->size);
    for (size_t i = 0; i < outline->globals.count; i++)
        cost = cost_add(cost, outline->globals.items[i].global->size);
    return cost;
}

static void try_calling(struct planner *p, struct routine *routine)
{
    p->outline = PHASE_NEW(p->phase, struct outline);
    *p->outline = (struct outline){.routine = routine, .size = routine->cost};
    survey_callee(p, routine);
    uint32_t cost = cost_of_call(p->outline);
    if (routine->cost / MIN_SIZE_IN_CALLS < cost)
        return;
    routine->outline = p->outline;
    routine->cost = cost;
    LIST_ADD(p->phase, p->stage->outlines, p->outline);
}

/*
 * An invariant position may not depend on how often a shader calls a function. And lower/product.c has to see
 * what the projection matrix is applied to.
 */
static bool needs_one_piece(const struct linker *linker, const struct linked_stage *stage,
                            const struct global *position)
{
    return position->variable.invariant || link_find_global(linker, "gl_ProjectionMatrix", stage);
}

/*
 * A called function knows nothing of its arguments. It has a lookup for each sampler that one might be, and
 * cannot tell that a product of matrices is the one whose rounding errors a position should get.
 */
static bool loses_much(const struct glsl_type *passed, bool has_position)
{
    return type_contains_opaque(passed) || (has_position && passed->size >= TYPE_MAT(4)->size);
}

static bool needs_its_arguments(const struct function *function, bool has_position)
{
    bool needs = loses_much(function->result, has_position);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        needs |= loses_much(function->parameters[i]->type, has_position);
    return needs;
}

static uint32_t size_with_callees(const struct routine *routine, uint32_t size)
{
    const struct function *function = routine->function;
    for (size_t i = 0; i < function->calls.count; i++)
        if (!function->calls.items[i].dead)
            size = cost_add(size, routine_callee(routine, function->calls.items[i].function)->cost);
    return size;
}

/*
 * Returns the size of all the code, or gives up when that is past the limit. Functions that would lose by
 * being called are inlined whatever their size, unless the stage must shrink.
 */
static uint32_t plan(struct planner *p, bool must_shrink)
{
    uint32_t total = 0;
    p->stage->outlines.count = 0;
    for (size_t i = 0; i < p->routines.count && total <= GLSL_MAX_OPERATIONS; i++) {
        struct routine *routine = p->routines.items[i];
        const struct function *function = routine->function;
        uint64_t sites = p->call_sites[routine->number];
        uint32_t own_size = cost_add(function->body->cost, function->local_count / 4);
        routine->cost = size_with_callees(routine, own_size);
        routine->outline = NULL;
        uint64_t growth = (sites - 1) * routine->cost;
        bool may_call = must_shrink || !(p->in_one_piece || needs_its_arguments(function, p->has_position));
        if (may_call && growth > MAX_GROWTH && total + growth > SMALL_STAGE)
            try_calling(p, routine);
        total = cost_add(total, own_size + (routine->outline ? sites * routine->cost : growth));
    }
    return total;
}

void link_calls(struct linker *linker, struct linked_stage *stage)
{
    struct phase *phase = &linker->phase;
    const struct global *position = link_find_global(linker, "gl_Position", stage);
    struct planner p = {
        .phase = phase,
        .stage = stage,
        .has_position = position,
        .in_one_piece = position && needs_one_piece(linker, stage, position),
        .call_sites = PHASE_ARRAY(phase, uint32_t, stage->routine_count),
        .listings = PHASE_ARRAY(phase, struct listing, linker->globals.count),
        .surveyed = PHASE_ARRAY(phase, const struct outline *, stage->routine_count),
    };
    for (size_t i = 0; i < stage->units.count; i++)
        count_call(&p, stage->units.items[i].routines);
    count_call(&p, stage->main);

    uint32_t words = 0;
    for (size_t i = 0; i < stage->globals.count; i++)
        if (stage->globals.items[i]->variable.assigned)
            words = cost_add(words, stage->globals.items[i]->size);
    uint32_t size = cost_add(words, plan(&p, false));
    if (size > GLSL_MAX_OPERATIONS)
        size = cost_add(words, plan(&p, true));
    LINK_LIMIT(size, GLSL_MAX_OPERATIONS, "operations in a shader after inlining, in the %s stage",
               stage_name(stage->stage));
}
