/* Lowering starts here, for a whole stage with its globals or for one constant expression. */
#include "glsl/lower/lower.h"

#include <stdlib.h>

/* All loops of a stage together may be unrolled to this much, in the units of node.cost. */
enum { UNROLL_BUDGET = 24000 };

static struct instance *create_writable(struct lowering *l, const struct global *global)
{
    const struct variable *variable = &global->variable;
    struct instance *instance = instance_of_variable(l, variable);
    if (global_has_role(global, ROLE_POSITION))
        l->position = instance;
    if (variable->direction & DIRECTION_IN)
        instance_write(l, instance, lower_last_colors(l, global));
    if (variable->value) {
        const struct instance start = {.store = STORE_CONSTANT,
                                       .type = variable->type,
                                       .size = global->size,
                                       .constants = variable->value};
        instance_write(l, instance, instance_read_all(l, &start));
    }
    return instance;
}

/* Whatever is not active reads as zero. */
static struct instance *create_global(struct lowering *l, const struct global *global)
{
    const struct variable *variable = &global->variable;
    if (global_is_in_patch(global, l->stage->stage))
        return patch_instance_create(l, global);
    if (variable->assigned && !variable->placement)
        return create_writable(l, global);

    struct instance *instance = PHASE_NEW(l->phase, struct instance);
    *instance = (struct instance){
        .store = STORE_CONSTANT, .type = variable->type, .size = variable_size(variable), .global = global};
    bool active = global->active_stages & BIT(l->stage->stage);
    bool exists = active && (variable->builtin || global->place != NO_PLACE);
    if (global_is_constant(global)) {
        instance->constants = active ? variable->value : NULL;
    } else if (variable->placement) {
        instance->store = STORE_MEMORY;
    } else if (exists && (variable->storage == STORAGE_UNIFORM || variable->storage == STORAGE_SUBROUTINE)) {
        instance->store = variable->builtin ? STORE_STATE : STORE_UNIFORM;
        instance->size = global->size;
    } else if (exists && variable->storage == STORAGE_INPUT) {
        instance->store = STORE_VALUES;
        instance->values = lower_input(l, global);
    }
    return instance;
}

/* Lanes that hold no invocation are usually harmless, but they must not steer stores, atomics or barriers. */
static ir_value lanes_that_run(struct lowering *l)
{
    const struct shader *shader = &l->stage->base.shader;
    bool is_strict = shader->has_effects || shader->has_barriers || l->stage->stage == STAGE_COMPUTE;
    return is_strict && l->stage->stage != STAGE_FRAGMENT ? shader_live_mask(l->s) : ir_bool(l->b, true);
}

struct stage_phase {
    struct phase phase;
    struct lowering lowering;
};

static void lower(struct phase *phase)
{
    struct lowering *l = &CONTAINER_OF(phase, struct stage_phase, phase)->lowering;
    const struct linked_stage *stage = l->stage;
    l->guard = PHASE_NEW(phase, struct guard);
    *l->guard = (struct guard){.mask = lanes_that_run(l), .open = true};
    l->routine_surveys = PHASE_ARRAY(phase, uint32_t, stage->routine_count);
    l->globals = PHASE_ARRAY(phase, struct instance *, stage->global_count);
    for (size_t i = 0; i < stage->globals.count; i++)
        l->globals[stage->globals.items[i]->variable.index] = create_global(l, stage->globals.items[i]);

    l->called_functions = PHASE_ARRAY(phase, const struct called_function *, stage->routine_count);
    for (size_t i = 0; i < stage->outlines.count; i++)
        lower_function(l, stage->outlines.items[i]);
    for (size_t i = 0; i < stage->units.count; i++)
        lower_call(l, stage->units.items[i].routines, NULL);
    lower_call(l, stage->main, NULL);

    if (stage->stage != STAGE_GEOMETRY && stage->stage != STAGE_TESS_CONTROL)
        lower_outputs(l);
}

bool lower_stage(const struct shader *shader, struct shader_builder *s, struct ir_builder *b)
{
    const struct linked_stage *stage = CONTAINER_OF(shader, const struct linked_stage, base.shader);
    struct arena arena = {0};
    struct stage_phase run = {
        .phase = {.arena = &arena, .large_stack = stage->depth > SHALLOW_DEPTH},
        .lowering = {.phase = &run.phase, .b = b, .s = s, .stage = stage, .unroll_budget = UNROLL_BUDGET},
    };
    enum phase_result result = phase_run(&run.phase, lower);
    hash_free(&run.lowering.products);
    hash_free(&run.lowering.arrays);
    arena_free(&arena);
    free(run.phase.log);
    return result == PHASE_DONE;
}

const uint32_t *lower_constant(struct phase *phase, struct ir_builder *b, const struct node *node)
{
    struct lowering l = {.phase = phase, .b = b, .constant = true};
    const ir_value *values = lower_expression(&l, node);
    uint32_t *words = PHASE_ARRAY(phase, uint32_t, node->type->size);
    for (uint32_t i = 0; i < node->type->size; i++) {
        if (!ir_constant(b, values[i], &words[i]) || ir_failed(b))
            phase_stop(phase, PHASE_OUT_OF_MEMORY);
        if (type_word_base(node->type, i) == GLSL_BOOL)
            words[i] = words[i] != 0;
    }
    return words;
}
