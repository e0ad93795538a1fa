/*
 * A loop is unrolled while its condition is constant and the budget lasts, and otherwise becomes an IR loop.
 */
#include "glsl/lower/lower.h"

/*
 * These bound the cost of all iterations of one loop. Unrolling gains most where it makes indices constant.
 */
enum { MAX_UNROLLED_COST = 1024, MAX_UNROLLED_INDEXING_COST = 6144 };

/* Returns the variable that a `for' steps, if trying out the condition and the step changes nothing else. */
static struct instance *find_counter(struct lowering *l, const struct node *loop)
{
    const struct node *step = loop->children[LOOP_STEP];
    if (step->kind != NODE_ASSIGN || step->children[0]->kind != NODE_VARIABLE ||
        !type_is_scalar(step->type) ||
        (step->children[1]->traits | loop->children[LOOP_CONDITION]->traits) & TRAIT_WRITES)
        return NULL;
    struct instance *counter = instance_find(l, step->children[0]->variable);
    return counter->store == STORE_CELLS ? counter : NULL;
}

/*
 * Guesses whether the loop ends within `limit` iterations, assuming that the body leaves the condition alone.
 */
static bool ends_within(struct lowering *l, const struct node *loop, struct instance *counter, unsigned limit)
{
    const struct node *condition = loop->children[LOOP_CONDITION], *step = loop->children[LOOP_STEP];
    const struct guard *declared = counter->guard;
    struct cell saved = *counter->cells;
    counter->guard = l->guard;
    ir_value going = *lower_expression(l, condition);
    for (unsigned i = 0; i < limit && is_known(l, going, true); i++) {
        l->unroll_budget--;
        lower_expression(l, step);
        going = *lower_expression(l, condition);
    }
    counter->guard = declared;
    *counter->cells = saved;
    return is_known(l, going, false);
}

/* Lowers the body and the step, and returns true if no lane goes on. */
static bool lower_iteration(struct lowering *l, const struct node *loop, struct instance *own_counter)
{
    const struct node *body = loop->children[LOOP_BODY];
    struct guard *guard = l->guard;
    l->frame->continued = instance_create(l, TYPE_BOOL, 1);
    bool ends = lower_statement(l, body);
    guard_return_to(l, guard);
    ends = ends && is_known(l, l->frame->continued->cells->value, false);
    if (ends || guard_exclude_jumps(l, body->traits & ~TRAIT_CONTINUES))
        return true;
    if (own_counter)
        own_counter->guard = l->guard;
    lower_statement(l, loop->children[LOOP_STEP]);
    return false;
}

/* Emits iterations for as long as it is known that they run, and returns true if those were all. */
static bool unroll(struct lowering *l, const struct node *loop, const struct region *region)
{
    const struct node *condition = loop->children[LOOP_CONDITION];
    if (loop->after && condition->kind == NODE_CONSTANT && !*condition->value) {
        lower_iteration(l, loop, NULL);
        return true;
    }
    /* An unrolled loop cannot end early for all lanes, and one around other loops saves next to nothing. */
    bool gains_much = region->indexes && !(loop->children[LOOP_BODY]->traits & TRAIT_JUMPS);
    int64_t allowed = MIN(l->unroll_budget, gains_much ? MAX_UNROLLED_INDEXING_COST
                                                       : MAX_UNROLLED_COST / (region->loops ? 4 : 1));
    struct instance *counter = find_counter(l, loop);
    if (!counter || allowed <= 0 || !ends_within(l, loop, counter, allowed / region->cost))
        return false;

    for (;; allowed -= region->cost, l->unroll_budget -= region->cost) {
        ir_value going = *lower_expression(l, condition);
        if (is_known(l, going, false))
            return true;
        if (!is_known(l, going, true) || allowed <= 0 || l->unroll_budget <= 0)
            return false;
        if (lower_iteration(l, loop, NULL))
            return true;
    }
}

/* A counter that the loop declares is never read by lanes that have left, so its step needs no select. */
static struct instance *find_own_counter(struct lowering *l, const struct node *loop)
{
    const struct node *start = loop->children[LOOP_START];
    struct instance *counter = find_counter(l, loop);
    bool declares = start->count && start->children[0]->kind == NODE_DECLARE;
    return declares && instance_find(l, start->children[0]->variable) == counter ? counter : NULL;
}

ir_value lanes_that_matter(struct lowering *l)
{
    struct ir_builder *b = l->b;
    /* An unused lane of a control shader does not see its own outputs, so its loops might never end. */
    if (l->stage->stage == STAGE_TESS_CONTROL)
        return shader_live_mask(l->s);
    if (l->stage->stage != STAGE_FRAGMENT)
        return ir_bool(b, true);
    ir_value live = lower_convert(l, shader_live_mask(l->s), GLSL_BOOL, GLSL_INT);
    live = ir_or(b, ir_quad_left(b, live), ir_quad_right(b, live));
    return lower_convert(l, ir_or(b, ir_quad_lower(b, live), ir_quad_upper(b, live)), GLSL_INT, GLSL_BOOL);
}

/* Costly code is charged more, so that an endless loop is given up after a similar time whatever it holds. */
void spend_loop_budget(struct lowering *l, uint32_t cost)
{
    enum { COST_PER_UNIT = 32, MAX_UNITS = 16 };
    ir_break_if_spent(l->b, MIN(MAX(cost / COST_PER_UNIT, 1), MAX_UNITS));
}

/*
 * A lane that was discarded before a loop still runs it, for its neighbours' derivatives. The discard may be
 * what keeps the loop finite, though, so such a lane is dropped after a while.
 */
static void drop_stragglers(struct lowering *l, ir_value discarded, ir_variable iterations)
{
    enum { MAX_DISCARDED_ITERATIONS = 256 };
    struct ir_builder *b = l->b;
    ir_value count = ir_iadd(b, ir_get(b, iterations), ir_int(b, 1));
    ir_set(b, iterations, count);
    ir_value late = ir_ile(b, ir_int(b, MAX_DISCARDED_ITERATIONS), count);
    guard_enter(l, ir_mnot(b, ir_mand(b, discarded, late)));
}

static void emit_loop(struct lowering *l, const struct node *loop, struct region *region)
{
    struct ir_builder *b = l->b;
    const struct node *condition = loop->children[LOOP_CONDITION];
    ir_variable running = ir_variable_create(b, ir_mand(b, l->guard->mask, lanes_that_matter(l)));
    ir_variable iterations = ir_variable_create(b, ir_int(b, 0));
    /* A helper's atomics do nothing, so a loop that waits for one would never end either. */
    bool has_helpers = l->stage->base.shader.has_effects && l->stage->stage == STAGE_FRAGMENT;
    ir_value discarded = has_helpers ? ir_mnot(b, shader_live_mask(l->s)) : shader_discarded_mask(l->s);
    region_open(l, region);
    ir_loop(b);
    region_load(l, region);
    guard_enter(l, ir_bool(b, true))->mask = ir_get(b, running);
    if (!loop->after)
        guard_enter(l, *lower_expression(l, condition));
    region_store(l, region);
    ir_break_if_none(b, l->guard->mask);
    spend_loop_budget(l, region->cost);

    l->frame->broken = instance_create(l, TYPE_BOOL, 1);
    if (lower_iteration(l, loop, find_own_counter(l, loop)))
        guard_enter(l, ir_bool(b, false));
    else if (loop->after)
        guard_enter(l, *lower_expression(l, condition));
    if (region->discards)
        guard_enter(l, ir_mor(b, discarded, ir_mnot(b, shader_discarded_mask(l->s))));
    drop_stragglers(l, discarded, iterations);
    region_store(l, region);
    ir_set(b, running, l->guard->mask);
    ir_end_loop(b);
    region_close(l, region);
}

void lower_loop(struct lowering *l, const struct node *loop)
{
    struct frame *frame = l->frame;
    struct instance *broken = frame->broken, *continued = frame->continued;
    struct guard *guard = l->guard;
    lower_statement(l, loop->children[LOOP_START]);

    struct region *region = PHASE_NEW(l->phase, struct region);
    region_survey(l, region, &loop->children[LOOP_CONDITION], LOOP_PART_COUNT - LOOP_CONDITION);
    frame->broken = instance_create(l, TYPE_BOOL, 1);
    if (!unroll(l, loop, region))
        emit_loop(l, loop, region);

    guard_return_to(l, guard);
    frame->broken = broken;
    frame->continued = continued;
}
