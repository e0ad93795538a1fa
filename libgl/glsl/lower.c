/* Where lowering starts: a whole stage with its inputs and outputs, or one constant expression. */
#include "glsl/lower.h"

#include <math.h>
#include <stdlib.h>

/* In the units of node.cost, for all loops of a stage together. */
enum { UNROLL_BUDGET = 24000 };

static void load_attribute(struct lowering *l, const struct glsl_type *type, enum attribute first,
                           ir_value *values)
{
    for (unsigned i = 0; i < type->columns; i++) {
        struct ir_vector column =
            shader_attribute(l->s, first + i == ATTRIBUTE_GENERIC ? ATTRIBUTE_POSITION : first + i);
        memcpy(values + i * type->rows, column.c, type->rows * sizeof(*values));
    }
}

static const ir_value *load_input(struct lowering *l, const struct global *global)
{
    const struct variable *variable = &global->variable;
    const struct builtin_variable *builtin = variable->builtin;
    enum role role = builtin                           ? builtin->role
                     : l->stage->stage == STAGE_VERTEX ? ROLE_ATTRIBUTE
                                                       : ROLE_VARYING;
    unsigned first = builtin ? builtin->argument : (unsigned)global->place;
    ir_value *values = NEW_VALUES(l, global->size);
    if (role == ROLE_ATTRIBUTE) {
        load_attribute(l, variable->type, first, values);
    } else if (role == ROLE_FRAG_COORD) {
        struct ir_vector position = shader_frag_coord(l->s, variable->layout & LAYOUT_UPPER_LEFT,
                                                      variable->layout & LAYOUT_INTEGER_CENTERS);
        memcpy(values, position.c, sizeof(position.c));
    } else {
        for (uint32_t i = 0; i < global->size; i++)
            values[i] = role == ROLE_VARYING ? shader_varying_as(l->s, first + i, variable->interpolation)
                        : role == ROLE_POINT_COORD ? shader_point_coord(l->s, i)
                        : role == ROLE_VERTEX_ID   ? shader_vertex_id(l->s)
                        : role == ROLE_PRIMITIVE_ID
                            ? shader_varying_as(l->s, VARYING_PRIMITIVE_ID, INTERPOLATION_FLAT)
                        : role == ROLE_INSTANCE ? shader_instance(l->s)
                                                : shader_front_facing(l->s);
    }
    return values;
}

static struct instance *create_writable(struct lowering *l, const struct global *global)
{
    const struct variable *variable = &global->variable;
    if (global_has_role(global, ROLE_POSITION)) {
        l->position = instance_create(l, variable->type, 5);
        l->position->cells[4].value = ir_float(l->b, NAN);
        return l->position;
    }
    struct instance *instance = instance_of_variable(l, variable);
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
    if (variable->assigned)
        return create_writable(l, global);

    struct instance *instance = JOB_NEW(l->job, struct instance);
    *instance = (struct instance){
        .store = STORE_CONSTANT, .type = variable->type, .size = variable_size(variable), .global = global};
    bool active = global->active_stages & BIT(l->stage->stage);
    bool exists = active && (variable->builtin || global->place != NO_PLACE);
    if (global_is_constant(global)) {
        instance->constants = active ? variable->value : NULL;
    } else if (exists && variable->storage == STORAGE_UNIFORM) {
        instance->store = variable->builtin ? STORE_STATE : STORE_UNIFORM;
        instance->size = global->size;
    } else if (exists && variable->storage == STORAGE_INPUT) {
        instance->store = STORE_VALUES;
        instance->values = load_input(l, global);
    }
    return instance;
}

static struct ir_vector vector_at(const ir_value *values)
{
    return (struct ir_vector){{values[0], values[1], values[2], values[3]}};
}

static void store_colors(struct lowering *l, const struct global *global, const ir_value *values)
{
    const struct variable *variable = &global->variable;
    size_t rows = type_without_arrays(variable->type)->rows;
    size_t count = variable->builtin && !global->used_whole ? variable->extent : global->size / rows;
    for (size_t i = 0; i < count; i++) {
        struct ir_vector color = vector_constant(l->b, 0, 0, 0, 1);
        if (type_is_integer(type_without_arrays(variable->type)))
            color.c[3] = ir_int(l->b, 1);
        memcpy(color.c, values + i * rows, rows * sizeof(*values));
        shader_write_data(l->s, (variable->builtin ? 0 : global->place) + i, color);
    }
}

static void store_varying(struct lowering *l, const struct global *global, const ir_value *values)
{
    const struct variable *variable = &global->variable;
    unsigned first = variable->builtin ? variable->builtin->argument : (unsigned)global->place;
    bool linear = variable->interpolation & INTERPOLATION_LINEAR && l->position;
    for (uint32_t i = 0; i < global->size; i++)
        shader_write_varying(l->s, first + i,
                             linear ? ir_fmul(l->b, values[i], instance_read(l, l->position, 3)) : values[i]);
}

static void store_output(struct lowering *l, const struct global *global)
{
    const struct variable *variable = &global->variable;
    const struct builtin_variable *builtin = variable->builtin;
    const ir_value *values = instance_read_all(l, l->globals[variable->index]);
    switch (builtin ? builtin->role : l->stage->stage == STAGE_VERTEX ? ROLE_VARYING : ROLE_FRAG_DATA) {
    case ROLE_POSITION:
        shader_write_position(l->s, vector_at(values));
        shader_write_gap(l->s, values[4]);
        break;
    case ROLE_POINT_SIZE:
        shader_write_point_size(l->s, values[0]);
        break;
    case ROLE_CLIP_VERTEX:
        shader_write_clip_vertex(l->s, vector_at(values));
        break;
    case ROLE_FRAG_COLOR:
        shader_write_color(l->s, vector_at(values));
        break;
    case ROLE_FRAG_DATA:
        store_colors(l, global, values);
        break;
    case ROLE_FRAG_DEPTH:
        shader_write_depth(l->s, values[0]);
        break;
    case ROLE_FRAG_STENCIL:
        shader_write_stencil(l->s, values[0]);
        break;
    default:
        store_varying(l, global, values);
    }
}

static void store_captures(struct lowering *l)
{
    unsigned varying = VARYING_GENERIC;
    for (size_t i = 0; i < l->stage->captures.count; i++) {
        const struct capture *capture = &l->stage->captures.items[i];
        const struct variable *variable = &capture->global->variable;
        bool color = variable_has_role(variable, ROLE_VARYING) && variable->builtin->argument < VARYING_FOG;
        for (uint32_t word = 0; word < capture->size; word++) {
            ir_value value = instance_read(l, l->globals[variable->index], capture->offset + word);
            shader_write_varying(l->s, varying++, color ? shader_clamp_color(l->s, value) : value);
        }
    }
}

struct stage_job {
    struct job job;
    struct lowering lowering;
};

static void lower(struct job *job)
{
    struct lowering *l = &CONTAINER_OF(job, struct stage_job, job)->lowering;
    const struct linked_stage *stage = l->stage;
    l->guard = JOB_NEW(job, struct guard);
    *l->guard = (struct guard){.mask = ir_bool(l->b, true), .open = true};
    l->routine_surveys = JOB_ARRAY(job, uint32_t, stage->routine_count);
    l->iterations_left = instance_create(l, TYPE_INT, 1);
    l->iterations_left->cells->value = ir_int(l->b, GLSL_MAX_LOOP_ITERATIONS);
    l->globals = JOB_ARRAY(job, struct instance *, stage->global_count);
    for (size_t i = 0; i < stage->globals.count; i++)
        l->globals[stage->globals.items[i]->variable.index] = create_global(l, stage->globals.items[i]);

    for (size_t i = 0; i < stage->units.count; i++)
        lower_call(l, stage->units.items[i].routines, NULL);
    lower_call(l, stage->main, NULL);

    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        bool wanted =
            stage->captures.count ? global_has_role(global, ROLE_POSITION) : global_is_result(global);
        if (wanted && global->variable.assigned)
            store_output(l, global);
    }
    store_captures(l);
}

bool lower_stage(const struct shader *shader, struct shader_builder *s, struct ir_builder *b)
{
    const struct linked_stage *stage = CONTAINER_OF(shader, const struct linked_stage, base.shader);
    struct arena arena = {0};
    struct stage_job run = {
        .job = {.arena = &arena, .large_stack = stage->depth > SHALLOW_DEPTH},
        .lowering = {.job = &run.job, .b = b, .s = s, .stage = stage, .unroll_budget = UNROLL_BUDGET},
    };
    enum job_result result = job_run(&run.job, lower);
    hash_free(&run.lowering.products);
    hash_free(&run.lowering.arrays);
    arena_free(&arena);
    free(run.job.log);
    return result == JOB_DONE;
}

const uint32_t *lower_constant(struct job *job, struct ir_builder *b, const struct node *node)
{
    struct lowering l = {.job = job, .b = b, .constant = true};
    const ir_value *values = lower_expression(&l, node);
    uint32_t *words = JOB_ARRAY(job, uint32_t, node->type->size);
    for (uint32_t i = 0; i < node->type->size; i++) {
        if (!ir_constant(b, values[i], &words[i]) || ir_failed(b))
            job_stop(job, JOB_OUT_OF_MEMORY);
        if (type_word_base(node->type, i) == GLSL_BOOL)
            words[i] = words[i] != 0;
    }
    return words;
}
