/*
 * This file lowers calls. Most are inlined, and link/calls.c chooses those that are not. A function that is
 * really called is built once, ahead of main(). Its lanes, its arguments, its result and the globals that it
 * uses all travel in IR variables.
 */
#include "base/assert.h"
#include "glsl/lower/lower.h"

struct called_function {
    ir_function function;
    ir_variable lanes;
    ir_variable **parameters, *result;
};

/* `values` has the words of each parameter that goes in, and receives those that come out. */
static const ir_value *inline_body(struct lowering *l, const struct routine *routine, const ir_value **values)
{
    const struct function *function = routine->function;
    struct frame *caller = l->frame, *frame = PHASE_NEW(l->phase, struct frame);
    frame->routine = routine;
    frame->locals = PHASE_ARRAY(l->phase, struct instance *, function->local_count);
    frame->result = instance_create(l, function->result, function->result->size);
    frame->returned = instance_create(l, TYPE_BOOL, 1);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        frame->locals[i] = instance_of_variable(l, function->parameters[i]);
        if (values[i])
            instance_write(l, frame->locals[i], values[i]);
    }

    struct guard *guard = l->guard;
    l->frame = frame;
    lower_statement(l, function->body);
    l->frame = caller;
    guard_return_to(l, guard);

    for (uint32_t i = 0; i < function->parameter_count; i++)
        if (function->parameters[i]->direction & DIRECTION_OUT)
            values[i] = instance_read_all(l, frame->locals[i]);
    return instance_read_all(l, frame->result);
}

static ir_variable *create_variables(struct lowering *l, const struct glsl_type *type, uint32_t size)
{
    const struct instance zero = {.store = STORE_CONSTANT, .type = type, .size = size};
    ir_variable *variables = PHASE_ARRAY(l->phase, ir_variable, size);
    for (uint32_t i = 0; i < size; i++)
        variables[i] = ir_variable_create(l->b, instance_read(l, &zero, i));
    return variables;
}

static void send(struct lowering *l, const ir_variable *variables, const ir_value *values, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++)
        ir_set(l->b, variables[i], values[i]);
}

static const ir_value *receive(struct lowering *l, const ir_variable *variables, uint32_t size)
{
    ir_value *values = NEW_VALUES(l, size);
    for (uint32_t i = 0; i < size; i++)
        values[i] = ir_get(l->b, variables[i]);
    return values;
}

static void send_parameters(struct lowering *l, const struct routine *routine, enum direction direction,
                            const ir_value **values)
{
    const struct function *function = routine->function;
    const struct called_function *called = l->called_functions[routine->number];
    for (uint32_t i = 0; i < function->parameter_count; i++)
        if (function->parameters[i]->direction & direction)
            send(l, called->parameters[i], values[i], function->parameters[i]->type->size);
}

static void receive_parameters(struct lowering *l, const struct routine *routine, enum direction direction,
                               const ir_value **values)
{
    const struct function *function = routine->function;
    const struct called_function *called = l->called_functions[routine->number];
    for (uint32_t i = 0; i < function->parameter_count; i++)
        if (function->parameters[i]->direction & direction)
            values[i] = receive(l, called->parameters[i], function->parameters[i]->type->size);
}

static struct instance *passed_instance(const struct lowering *l, const struct outline *outline, size_t index)
{
    return l->globals[outline->globals.items[index].global->variable.index];
}

/* All lanes of a global go in and come out, since a function assigns only those that it is called for. */
static void send_globals(struct lowering *l, const struct outline *outline, enum direction direction)
{
    for (size_t i = 0; i < outline->globals.count; i++) {
        const struct instance *global = passed_instance(l, outline, i);
        if (direction == DIRECTION_IN || outline->globals.items[i].written)
            for (uint32_t word = 0; word < global->size; word++)
                ir_set(l->b, global->variables[word], global->cells[word].value);
    }
}

static void receive_globals(struct lowering *l, const struct outline *outline, enum direction direction)
{
    for (size_t i = 0; i < outline->globals.count; i++) {
        const struct instance *global = passed_instance(l, outline, i);
        if (direction == DIRECTION_IN || outline->globals.items[i].written)
            for (uint32_t word = 0; word < global->size; word++)
                global->cells[word] = (struct cell){.value = ir_get(l->b, global->variables[word])};
    }
}

static void build_body(struct lowering *l, const struct outline *outline, struct called_function *called)
{
    const struct routine *routine = outline->routine;
    const ir_value **values = PHASE_ARRAY(l->phase, const ir_value *, routine->function->parameter_count);
    struct guard *guard = l->guard;
    called->function = ir_begin_function(l->b);
    guard_enter(l, ir_get(l->b, called->lanes));
    receive_globals(l, outline, DIRECTION_IN);
    receive_parameters(l, routine, DIRECTION_IN, values);
    send(l, called->result, inline_body(l, routine, values), routine->function->result->size);
    send_parameters(l, routine, DIRECTION_OUT, values);
    send_globals(l, outline, DIRECTION_OUT);
    guard_return_to(l, guard);
    ir_end_function(l->b);
}

void lower_function(struct lowering *l, const struct outline *outline)
{
    const struct function *function = outline->routine->function;
    struct called_function *called = PHASE_NEW(l->phase, struct called_function);
    l->called_functions[outline->routine->number] = called;
    called->lanes = ir_variable_create(l->b, ir_bool(l->b, false));
    called->result = create_variables(l, function->result, function->result->size);
    called->parameters = PHASE_ARRAY(l->phase, ir_variable *, function->parameter_count);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        called->parameters[i] =
            create_variables(l, function->parameters[i]->type, function->parameters[i]->type->size);

    /* The body gets cells of its own for the globals, and leaves the first values as they are for main(). */
    struct cell **outside = PHASE_ARRAY(l->phase, struct cell *, outline->globals.count);
    for (size_t i = 0; i < outline->globals.count; i++) {
        struct instance *global = passed_instance(l, outline, i);
        ASSERT(global->store == STORE_CELLS);
        if (!global->variables)
            global->variables = create_variables(l, global->type, global->size);
        outside[i] = global->cells;
        global->cells = PHASE_ARRAY(l->phase, struct cell, global->size);
    }
    build_body(l, outline, called);
    for (size_t i = 0; i < outline->globals.count; i++)
        passed_instance(l, outline, i)->cells = outside[i];
}

/*
 * A few lines can ask for more calls than would ever finish, so calls draw on the budget of loops. The loop
 * here runs once, and is only there to be left.
 */
static void invoke(struct lowering *l, const struct outline *outline, ir_function function)
{
    struct ir_builder *b = l->b;
    ir_value lanes = ir_mand(b, l->guard->mask, lanes_that_matter(l));
    ir_loop(b);
    ir_break_if_none(b, lanes);
    spend_loop_budget(l, outline->size);
    ir_invoke(b, function);
    ir_break_if_none(b, ir_bool(b, false));
    ir_end_loop(b);
}

/* Takes `values` as inline_body() does. */
static const ir_value *really_call(struct lowering *l, const struct routine *routine, const ir_value **values)
{
    const struct called_function *called = l->called_functions[routine->number];
    ir_set(l->b, called->lanes, l->guard->mask);
    send_parameters(l, routine, DIRECTION_IN, values);
    send_globals(l, routine->outline, DIRECTION_IN);
    invoke(l, routine->outline, called->function);
    receive_globals(l, routine->outline, DIRECTION_OUT);
    receive_parameters(l, routine, DIRECTION_OUT, values);
    return receive(l, called->result, routine->function->result->size);
}

static void copy_out(struct lowering *l, const struct glsl_type *type, const ir_value *values,
                     const struct reference *target)
{
    ir_value *converted = NEW_VALUES(l, type->size);
    for (uint32_t i = 0; i < type->size; i++)
        converted[i] = lower_convert(l, values[i], type->base, target->type->base);
    reference_write(l, target, converted);
}

const ir_value *lower_call(struct lowering *l, const struct routine *routine, struct node *const *arguments)
{
    const struct function *function = routine->function;
    struct reference *targets = PHASE_ARRAY(l->phase, struct reference, function->parameter_count);
    const ir_value **values = PHASE_ARRAY(l->phase, const ir_value *, function->parameter_count);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        targets[i] = lower_reference(l, arguments[i]);
        if (function->parameters[i]->direction & DIRECTION_IN)
            values[i] = reference_read(l, &targets[i]);
    }
    const ir_value *result = (routine->outline ? really_call : inline_body)(l, routine, values);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        if (function->parameters[i]->direction & DIRECTION_OUT)
            copy_out(l, function->parameters[i]->type, values[i], &targets[i]);
    return result;
}
