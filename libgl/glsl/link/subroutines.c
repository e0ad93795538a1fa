/*
 * This file numbers the subroutines of a stage, and gives their uniforms locations (OpenGL 4.6,
 * section 7.10). It also writes one more unit, which defines the dispatcher of each subroutine type. To all
 * later steps, a call through a uniform is then a call like any other.
 */
#include "glsl/link/link.h"

struct subroutines {
    struct linker *linker;
    struct linked_stage *stage;
    struct glsl_unit *unit;
    /* These are prototypes in that unit, by index. An index that no subroutine has is NULL. */
    struct function *functions[GLSL_MAX_SUBROUTINES];
    uint32_t count;
};

static struct function *add_prototype(struct subroutines *s, const struct function *model)
{
    struct function *function = PHASE_NEW(&s->linker->phase, struct function);
    *function = *model;
    function->body = NULL;
    function->calls = (typeof(function->calls)){0};
    function->local_count = function->parameter_count;
    function->index = s->unit->functions.count;
    LIST_ADD(&s->linker->phase, s->unit->functions, function);
    return function;
}

typedef void (*function_visitor)(struct subroutines *s, const struct function *function);

static void visit_functions(struct subroutines *s, function_visitor visit)
{
    for (size_t i = 0; i < s->stage->units.count; i++) {
        const struct glsl_unit *unit = s->stage->units.items[i].unit;
        for (size_t j = 0; j < unit->functions.count; j++)
            visit(s, unit->functions.items[j]);
    }
}

static void number(struct subroutines *s, const struct function *function, uint32_t index)
{
    struct linker *linker = s->linker;
    LINK_REQUIRE(!s->functions[index], "subroutines `%s' and `%s' have the same index",
                 s->functions[index]->name, function->name);
    s->functions[index] = add_prototype(s, function);
    s->count = MAX(s->count, index + 1);
}

static void number_chosen(struct subroutines *s, const struct function *function)
{
    if (function->subroutine_types.count && function->subroutine_index >= 0)
        number(s, function, function->subroutine_index);
}

static void number_others(struct subroutines *s, const struct function *function)
{
    if (!function->subroutine_types.count || function->subroutine_index >= 0)
        return;
    uint32_t index = 0;
    while (index < s->count && s->functions[index])
        index++;
    phase_check_limit(&s->linker->phase, index + 1, GLSL_MAX_SUBROUTINES, "subroutines");
    number(s, function, index);
}

static void check_not_overloaded(struct subroutines *s, const struct function *function)
{
    struct linker *linker = s->linker;
    for (uint32_t i = 0; i < s->count && function->body; i++)
        LINK_REQUIRE(!s->functions[i] || strcmp(s->functions[i]->name, function->name) != 0 ||
                         function_parameters_equal(s->functions[i], function),
                     "subroutine `%s' cannot be overloaded", function->name);
}

static bool is_of_type(const struct function *function, const struct glsl_type *type)
{
    for (size_t i = 0; function && i < function->subroutine_types.count; i++)
        if (type_equal(function->subroutine_types.items[i], type))
            return true;
    return false;
}

static struct node *parameter_node(struct phase *phase, const struct function *function, uint32_t index)
{
    struct variable *parameter = function->parameters[index];
    struct node *node = node_allocate(phase, NODE_VARIABLE, parameter->type, function->location, NULL, 0);
    node->variable = parameter;
    node->traits |= TRAIT_VARIES;
    return node;
}

/* Returns `return callee(parameters);', or the two statements that a function without a result needs. */
static struct node *forward(struct phase *phase, struct function *dispatcher, const struct function *callee)
{
    struct location at = dispatcher->location;
    struct node **arguments = PHASE_ARRAY(phase, struct node *, callee->parameter_count);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        arguments[i] = parameter_node(phase, dispatcher, i + 1);
    struct node *call =
        node_allocate(phase, NODE_CALL, callee->result, at, arguments, callee->parameter_count);
    call->function = callee;
    LIST_ADD(phase, dispatcher->calls, (struct call){.function = callee});
    if (callee->result != &type_void)
        return node_allocate(phase, NODE_RETURN, &type_void, at, &call, 1);
    struct node *statements[] = {call, node_allocate(phase, NODE_RETURN, &type_void, at, NULL, 0)};
    return node_allocate(phase, NODE_BLOCK, &type_void, at, statements, ARRAY_SIZE(statements));
}

/* Returns `if (selector == index) statement'. */
static struct node *only_for(struct phase *phase, const struct function *dispatcher, uint32_t index,
                             struct node *statement)
{
    struct location at = dispatcher->location;
    uint32_t *value = PHASE_NEW(phase, uint32_t);
    *value = index;
    struct node *operands[] = {parameter_node(phase, dispatcher, 0),
                               node_allocate(phase, NODE_CONSTANT, TYPE_UINT, at, NULL, 0)};
    operands[1]->value = value;
    struct node *parts[] = {node_allocate(phase, NODE_BINARY, TYPE_BOOL, at, operands, ARRAY_SIZE(operands)),
                            statement, node_allocate(phase, NODE_BLOCK, &type_void, at, NULL, 0)};
    parts[0]->operation = OP_EQUAL;
    return node_allocate(phase, NODE_IF, &type_void, at, parts, ARRAY_SIZE(parts));
}

static void define_dispatcher(struct subroutines *s, const struct function *prototype)
{
    struct linker *linker = s->linker;
    struct phase *phase = &linker->phase;
    const struct glsl_type *type = prototype->dispatches;
    if (!type)
        return;
    for (size_t i = 0; i < s->unit->functions.count; i++) {
        const struct function *earlier = s->unit->functions.items[i];
        if (earlier->dispatches && type_equal(earlier->dispatches, type)) {
            LINK_CHECK(function_parameters_equal(earlier, prototype),
                       "subroutine type `%s' is declared with different parameters", type->name);
            return;
        }
    }
    phase_check_limit(phase, s->unit->functions.count, GLSL_MAX_SUBROUTINES + GLSL_MAX_LIST_LENGTH,
                      "subroutines and their types");
    struct function *dispatcher = add_prototype(s, prototype);
    LIST(struct node *) branches = {0};
    for (uint32_t i = 0; i < s->count; i++)
        if (is_of_type(s->functions[i], type) && function_suits_subroutine(s->functions[i], type))
            LIST_ADD(phase, branches,
                     only_for(phase, dispatcher, i, forward(phase, dispatcher, s->functions[i])));
    dispatcher->body =
        node_allocate(phase, NODE_BLOCK, &type_void, dispatcher->location, branches.items, branches.count);
}

static bool declares_types(const struct linked_stage *stage)
{
    for (size_t i = 0; i < stage->units.count; i++) {
        const struct glsl_unit *unit = stage->units.items[i].unit;
        for (size_t j = 0; j < unit->functions.count; j++)
            if (unit->functions.items[j]->dispatches)
                return true;
    }
    return false;
}

/* An array of arrays is listed as its innermost arrays. */
static void list_uniform(struct subroutines *s, struct glsl_resource uniform)
{
    struct phase *phase = &s->linker->phase;
    const struct glsl_type *type = uniform.type;
    if (!type_is_array(type)) {
        LIST_ADD(phase, s->stage->base.subroutine_uniforms, uniform);
        return;
    }
    for (uint32_t i = 0; i < uniform.length; i++) {
        struct glsl_resource part = uniform;
        part.name = phase_format(phase, "%s[%u]", uniform.name, i);
        part.type = type->element;
        part.length = type->length;
        part.location += (int32_t)(i * type->size);
        list_uniform(s, part);
    }
}

static void add_uniform(struct subroutines *s, const struct global *global)
{
    struct linker *linker = s->linker;
    const struct glsl_type *whole = global->variable.type, *element = type_without_array(whole);
    LIST(uint32_t) compatible = {0};
    for (uint32_t i = 0; i < s->count; i++)
        if (is_of_type(s->functions[i], type_without_arrays(whole)))
            LIST_ADD(&linker->phase, compatible, i);
    LINK_REQUIRE(s->count, "subroutine uniform `%s' has no subroutine to name", global->variable.name);
    list_uniform(s, (struct glsl_resource){.name = global->variable.name,
                                           .type = element,
                                           .length = type_is_array(whole) ? global->size / element->size : 0,
                                           .location = global->place,
                                           .stages = BIT(s->stage->stage),
                                           .compatible = compatible.items,
                                           .compatible_count = compatible.count});
}

static bool is_free(const bool *taken, uint32_t first, uint32_t count)
{
    return first + count <= GLSL_MAX_SUBROUTINE_LOCATIONS && !memchr(taken + first, true, count);
}

static void place_uniform(struct subroutines *s, struct global *global, bool *taken)
{
    struct linker *linker = s->linker;
    const struct layout *layout = &global->variable.layout;
    uint32_t location = layout->location;
    while (!layout->given && location < GLSL_MAX_SUBROUTINE_LOCATIONS &&
           !is_free(taken, location, global->size))
        location++;
    LINK_REQUIRE(is_free(taken, location, global->size),
                 "subroutine uniform `%s' does not fit beside the others within the %u locations",
                 global->variable.name, GLSL_MAX_SUBROUTINE_LOCATIONS);
    memset(taken + location, true, global->size);
    global->place = (int32_t)location;
    s->stage->base.subroutine_location_count =
        MAX(s->stage->base.subroutine_location_count, location + global->size);
}

/* Those with a location go first. As in Mesa, all count as active. */
static void place_uniforms(struct subroutines *s)
{
    const struct linked_stage *stage = s->stage;
    bool taken[GLSL_MAX_SUBROUTINE_LOCATIONS] = {0};
    for (unsigned pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < stage->globals.count; i++) {
            struct global *global = stage->globals.items[i];
            if (global->variable.storage != STORAGE_SUBROUTINE)
                continue;
            if (pass == !global->variable.layout.given)
                place_uniform(s, global, taken);
            if (pass && global->place != NO_PLACE)
                add_uniform(s, global);
        }
    }
}

const struct glsl_unit *link_subroutines(struct linker *linker, struct linked_stage *stage)
{
    if (!declares_types(stage))
        return NULL;
    struct phase *phase = &linker->phase;
    const struct glsl_unit *first = stage->units.items[0].unit;
    struct subroutines *s = PHASE_NEW(phase, struct subroutines);
    s->linker = linker;
    s->stage = stage;
    s->unit = PHASE_NEW(phase, struct glsl_unit);
    *s->unit =
        (struct glsl_unit){.stage = stage->stage, .language = first->language, .version = first->version};
    s->unit->initializer = add_prototype(s, first->initializer);
    s->unit->initializer->body =
        node_allocate(phase, NODE_BLOCK, &type_void, first->initializer->location, NULL, 0);

    visit_functions(s, number_chosen);
    visit_functions(s, number_others);
    visit_functions(s, check_not_overloaded);
    visit_functions(s, define_dispatcher);
    for (uint32_t i = 0; i < s->count; i++)
        LIST_ADD(
            phase, stage->base.subroutines,
            (struct glsl_resource){.name = s->functions[i] ? s->functions[i]->name : NULL, .location = -1});
    place_uniforms(s);
    return s->unit;
}
