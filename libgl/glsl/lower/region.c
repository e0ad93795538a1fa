/* This file carries variables out of the IR's regions and around its loops. */
#include "glsl/lower/lower.h"

struct carried {
    struct cell *cell;
    struct cell outside;
    ir_variable variable;
    ir_value held; /* what the variable is known to hold */
    bool changed;
};

void region_add(struct lowering *l, struct region *region, struct instance *instance)
{
    if (!instance || instance->store != STORE_CELLS || instance->survey == l->survey)
        return;
    instance->survey = l->survey;
    region->words = cost_add(region->words, instance->size);
    LIST_ADD(l->phase, region->written, instance);
}

/* The locals of a called function live and die within the region. */
static void survey_target(struct lowering *l, struct region *region, const struct routine *routine,
                          const struct variable *variable)
{
    if (variable->global)
        region_add(l, region, l->globals[stage_global(l->stage, routine, variable)->variable.index]);
    else if (routine == l->frame->routine)
        region_add(l, region, l->frame->locals[variable->index]);
}

static void survey(struct lowering *l, struct region *region, const struct routine *routine,
                   const struct node *node);

static void survey_outline(struct lowering *l, struct region *region, const struct outline *outline)
{
    for (size_t i = 0; i < outline->globals.count; i++)
        if (outline->globals.items[i].written)
            region_add(l, region, l->globals[outline->globals.items[i].global->variable.index]);
    region->discards |= outline->routine->discards;
}

static void survey_call(struct lowering *l, struct region *region, const struct routine *routine,
                        const struct node *call)
{
    const struct routine *callee = routine_callee(routine, call->function);
    for (uint32_t i = 0; i < call->count; i++)
        if (callee->function->parameters[i]->direction & DIRECTION_OUT)
            survey_target(l, region, routine, node_variable(call->children[i]));
    if (routine == l->frame->routine)
        region->cost = cost_add(region->cost, callee->cost);
    if (l->routine_surveys[callee->number] == l->survey)
        return;
    l->routine_surveys[callee->number] = l->survey;
    if (callee->outline)
        survey_outline(l, region, callee->outline);
    else
        survey(l, region, callee, callee->function->body);
}

static void survey(struct lowering *l, struct region *region, const struct routine *routine,
                   const struct node *node)
{
    if (node->kind == NODE_ASSIGN)
        survey_target(l, region, routine, node_variable(node->children[0]));
    else if (node->kind == NODE_CALL)
        survey_call(l, region, routine, node);
    else if (node->kind == NODE_DECLARE && routine == l->frame->routine)
        l->frame->locals[node->variable->index] = NULL; /* any instance is from an earlier iteration */
    region->discards |= node->kind == NODE_DISCARD;
    region->loops |= node->kind == NODE_LOOP;
    region->indexes |= node->kind == NODE_INDEX && node->children[1]->kind != NODE_CONSTANT;
    for (uint32_t i = 0; i < node->count; i++)
        survey(l, region, routine, node->children[i]);
}

void region_survey(struct lowering *l, struct region *region, struct node *const *nodes, size_t count)
{
    struct frame *frame = l->frame;
    l->survey++;
    for (size_t i = 0; i < count; i++) {
        region->cost = cost_add(region->cost, nodes[i]->cost);
        survey(l, region, frame->routine, nodes[i]);
        if (nodes[i]->traits & TRAIT_RETURNS) {
            region_add(l, region, frame->returned);
            region_add(l, region, frame->result);
        }
    }
}

void region_open(struct lowering *l, struct region *region)
{
    struct carried *carried = region->carried = PHASE_ARRAY(l->phase, struct carried, region->words);
    for (size_t i = 0; i < region->written.count; i++) {
        const struct instance *instance = region->written.items[i];
        for (struct cell *cell = instance->cells; cell < instance->cells + instance->size; cell++)
            *carried++ =
                (struct carried){cell, *cell, ir_variable_create(l->b, cell->value), cell->value, false};
    }
    l->region_depth++;
}

void region_load(struct lowering *l, struct region *region)
{
    for (struct carried *carried = region->carried; carried < region->carried + region->words; carried++) {
        carried->held = ir_get(l->b, carried->variable);
        *carried->cell = (struct cell){.value = carried->held};
    }
}

void region_store(struct lowering *l, struct region *region)
{
    for (struct carried *carried = region->carried; carried < region->carried + region->words; carried++) {
        if (carried->cell->value == carried->held)
            continue;
        carried->held = carried->cell->value;
        carried->changed = true;
        ir_set(l->b, carried->variable, carried->held);
    }
}

void region_close(struct lowering *l, struct region *region)
{
    for (struct carried *carried = region->carried; carried < region->carried + region->words; carried++)
        *carried->cell =
            carried->changed ? (struct cell){.value = ir_get(l->b, carried->variable)} : carried->outside;
    l->region_depth--;
}
