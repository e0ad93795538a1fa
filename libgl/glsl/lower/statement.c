/* This file lowers branches and jumps. */
#include "glsl/lower/lower.h"

/* Past these, a branch runs in all lanes: carrying its variables would cost more than skipping it saves. */
enum { MAX_REGION_DEPTH = 24, MAX_CARRIED_WORDS = 256 };
/* A jump on uniforms is always predicted, so it pays for less code. */
enum { MIN_UNIFORMLY_SKIPPED_COST = 16 };

struct guard *guard_enter(struct lowering *l, ir_value mask)
{
    struct guard *guard = PHASE_NEW(l->phase, struct guard);
    *guard = (struct guard){.mask = ir_mand(l->b, l->guard->mask, mask), .parent = l->guard, .open = true};
    return l->guard = guard;
}

void guard_return_to(struct lowering *l, struct guard *guard)
{
    for (; l->guard != guard; l->guard = l->guard->parent)
        l->guard->open = false;
}

bool guard_exclude_jumps(struct lowering *l, unsigned traits)
{
    struct ir_builder *b = l->b;
    const struct frame *frame = l->frame;
    ir_value gone = ir_bool(b, false);
    if (traits & TRAIT_BREAKS)
        gone = ir_mor(b, gone, frame->broken->cells->value);
    if (traits & TRAIT_CONTINUES)
        gone = ir_mor(b, gone, frame->continued->cells->value);
    if (traits & TRAIT_RETURNS)
        gone = ir_mor(b, gone, frame->returned->cells->value);
    return !is_known(l, gone, false) && is_known(l, guard_enter(l, ir_mnot(b, gone))->mask, false);
}

static bool lower_arm(struct lowering *l, const struct node *node, struct instance *result)
{
    if (!result)
        return lower_statement(l, node);
    instance_write(l, result, lower_expression(l, node));
    return false;
}

/* Opens an IR region around a branch, if that pays. */
static struct region *try_skipping(struct lowering *l, struct node *node, struct instance *result)
{
    unsigned threshold = ir_is_uniform(l->b, l->guard->mask) ? MIN_UNIFORMLY_SKIPPED_COST : MIN_SKIPPED_COST;
    if (l->region_depth >= MAX_REGION_DEPTH || (node->cost < threshold && !(node->traits & TRAIT_CALLS)))
        return NULL;
    struct region *region = PHASE_NEW(l->phase, struct region);
    region_survey(l, region, &node, 1);
    region_add(l, region, result);
    region_add(l, region, node->traits & TRAIT_BREAKS ? l->frame->broken : NULL);
    region_add(l, region, node->traits & TRAIT_CONTINUES ? l->frame->continued : NULL);
    if (region->cost < threshold || region->words > MAX_CARRIED_WORDS)
        return NULL;
    region_open(l, region);
    ir_if_any(l->b, l->guard->mask);
    return region;
}

static bool lower_guarded_arm(struct lowering *l, struct node *node, struct instance *result)
{
    struct guard *outer = l->guard->parent;
    struct region *region = try_skipping(l, node, result);
    bool ends = lower_arm(l, node, result);
    if (region) {
        region_store(l, region);
        ir_end_if(l->b);
        region_close(l, region);
    }
    guard_return_to(l, outer);
    return ends;
}

bool lower_branches(struct lowering *l, ir_value condition, struct node *yes, struct node *no,
                    struct instance *result)
{
    if (is_known(l, condition, true))
        return lower_arm(l, yes, result);
    if (is_known(l, condition, false))
        return no && lower_arm(l, no, result);

    const struct guard *first = guard_enter(l, condition);
    bool ends = lower_guarded_arm(l, yes, result);
    if (!no)
        return guard_exclude_jumps(l, yes->traits);
    guard_enter(l, ir_mnot(l->b, condition))->complement = first;
    ends &= lower_guarded_arm(l, no, result);
    return ends || guard_exclude_jumps(l, yes->traits | no->traits);
}

static bool jump(struct lowering *l, struct instance *lanes)
{
    lanes->cells->value = ir_mor(l->b, lanes->cells->value, l->guard->mask);
    return true;
}

static bool lower_block(struct lowering *l, const struct node *node)
{
    for (uint32_t i = 0; i < node->count; i++)
        if (lower_statement(l, node->children[i]))
            return true;
    return false;
}

static void lower_switch(struct lowering *l, const struct node *node)
{
    struct instance *broken = l->frame->broken;
    struct guard *guard = l->guard;
    l->frame->broken = instance_create(l, TYPE_BOOL, 1);
    lower_block(l, node);
    guard_return_to(l, guard);
    l->frame->broken = broken;
}

bool lower_statement(struct lowering *l, const struct node *node)
{
    if (ir_failed(l->b))
        phase_stop(l->phase, PHASE_OUT_OF_MEMORY);
    switch (node->kind) {
    case NODE_BLOCK:
        return lower_block(l, node);
    case NODE_IF:
        return lower_branches(l, *lower_expression(l, node->children[0]), node->children[1],
                              node->children[2], NULL);
    case NODE_LOOP:
        lower_loop(l, node);
        return guard_exclude_jumps(l, node->traits);
    case NODE_SWITCH:
        lower_switch(l, node);
        return guard_exclude_jumps(l, node->traits);
    case NODE_BREAK:
        return jump(l, l->frame->broken);
    case NODE_CONTINUE:
        return jump(l, l->frame->continued);
    case NODE_RETURN:
        if (node->count)
            instance_write(l, l->frame->result, lower_expression(l, node->children[0]));
        return jump(l, l->frame->returned);
    case NODE_DISCARD:
        shader_discard(l->s, l->guard->mask);
        return false;
    default:
        lower_expression(l, node);
        return false;
    }
}
