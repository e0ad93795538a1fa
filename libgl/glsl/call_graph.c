#include "glsl/call_graph.h"

bool function_parameters_equal(const struct function *a, const struct function *b)
{
    if (a->parameter_count != b->parameter_count)
        return false;
    for (uint32_t i = 0; i < a->parameter_count; i++)
        if (!type_equal(a->parameters[i]->type, b->parameters[i]->type))
            return false;
    return true;
}

bool function_suits_subroutine(const struct function *function, const struct glsl_type *type)
{
    const struct function *dispatcher = type->dispatcher;
    if (function->parameter_count + 1 != dispatcher->parameter_count ||
        !type_equal(function->result, dispatcher->result))
        return false;
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        const struct variable *own = function->parameters[i], *wanted = dispatcher->parameters[i + 1];
        if (!type_equal(own->type, wanted->type) || own->direction != wanted->direction)
            return false;
    }
    return true;
}

struct routine *call_graph_add_unit(struct phase *phase, const struct glsl_unit *unit)
{
    struct routine *routines = PHASE_ARRAY(phase, struct routine, unit->functions.count);
    for (size_t i = 0; i < unit->functions.count; i++) {
        const struct function *function = unit->functions.items[i];
        routines[i] = (struct routine){
            .function = function, .definition = function->body ? &routines[i] : NULL, .siblings = routines};
    }
    return routines;
}

/* Each prototype is reported once, however often it is called. */
static void report_unresolved(struct phase *phase, struct routine *prototype)
{
    if (prototype->state == ROUTINE_UNSEEN)
        phase_report(phase, NULL, "unresolved reference to function `%s'", prototype->function->name);
    prototype->state = ROUTINE_MEASURED;
}

static void measure(struct phase *phase, struct routine *routine, bool complete, unsigned level)
{
    const struct function *function = routine->function;
    if (routine->state == ROUTINE_MEASURED)
        return;
    if (routine->state == ROUTINE_OPEN)
        phase_error(phase, complete ? NULL : &function->location, "function `%s' has static recursion",
                    function->name);
    phase_check_limit(phase, level, GLSL_MAX_CALL_NESTING, "nested calls");

    routine->state = ROUTINE_OPEN;
    routine->discards = function->body->traits & TRAIT_DISCARDS;
    for (size_t i = 0; i < function->calls.count; i++) {
        const struct call *call = &function->calls.items[i];
        if (call->dead && complete)
            continue;
        struct routine *callee = routine_callee(routine, call->function);
        if (!callee && complete)
            report_unresolved(phase, &routine->siblings[call->function->index]);
        if (!callee)
            continue;
        measure(phase, callee, complete, level + 1);
        routine->depth = MAX(routine->depth, callee->depth);
        routine->call_depth = MAX(routine->call_depth, callee->call_depth + 1);
        routine->discards |= callee->discards;
    }
    routine->depth += function->body->depth + 1;
    routine->state = ROUTINE_MEASURED;
    phase_check_limit(phase, routine->call_depth, GLSL_MAX_CALL_NESTING, "nested calls");
}

void call_graph_measure(struct phase *phase, struct routine *routine, bool complete)
{
    measure(phase, routine, complete, 0);
}

void call_graph_check_unit(struct phase *phase, const struct glsl_unit *unit)
{
    struct routine *routines = call_graph_add_unit(phase, unit);
    for (size_t i = 0; i < unit->functions.count; i++)
        if (routines[i].definition)
            call_graph_measure(phase, &routines[i], false);
}
