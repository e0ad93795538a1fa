/* This file checks constructors and calls (GLSL 1.20, sections 5.4 and 6.1). */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

static void check_basic_constructor(struct compiler *c, const struct glsl_type *type,
                                    struct arguments arguments)
{
    unsigned given = 0, needed = type_components(type);
    bool from_matrix = false;
    for (size_t i = 0; i < arguments.count; i++) {
        const struct node *argument = arguments.items[i];
        CHECK(type_is_basic(argument->type), argument->location,
              "cannot construct %s from %s, expected a scalar, a vector or a matrix", type->name,
              argument->type->name);
        CHECK(given < needed, argument->location, "too many arguments to construct %s", type->name);
        given += type_components(argument->type);
        from_matrix |= type_is_matrix(argument->type);
    }
    if (from_matrix && type_is_matrix(type)) {
        check_language(c, GLSL_FROM_120 | GLSL_ES, arguments.location, "constructing a matrix from a matrix");
        CHECK(arguments.count == 1, arguments.location, "a matrix must be the only argument to construct %s",
              type->name);
    } else {
        CHECK(given == 1 || given >= needed, arguments.location, "%u components to construct %s, expected %u",
              given, type->name, needed);
    }
}

struct node *check_constructor(struct compiler *c, const struct glsl_type *type, struct arguments arguments)
{
    CHECK(type != &type_void && !type_contains_opaque(type) && arguments.count, arguments.location,
          "cannot construct %s%s", type->name, arguments.count ? "" : " from nothing");
    if (type_is_array(type)) {
        check_language(c, GLSL_FROM_120_OR_300, arguments.location, "an array constructor");
        if (type_is_unsized(type))
            type = type_array(&c->phase, array_sized_like(c, type->element, arguments.items[0]->type),
                              type->length ? type->length : arguments.count);
        CHECK(type->size, arguments.location, "cannot construct %s, expected arrays with sizes", type->name);
    }
    check_value_size(c, type);
    if (type_is_basic(type)) {
        check_basic_constructor(c, type, arguments);
    } else {
        CHECK(arguments.count == type->length, arguments.location,
              "%zu arguments to construct %s, expected %u", arguments.count, type->name, type->length);
        for (size_t i = 0; i < arguments.count; i++)
            arguments.items[i] = check_conversion(c, arguments.items[i],
                                                  type_is_array(type) ? type->element : type->fields[i].type,
                                                  "the constructor's argument");
    }
    return node_create(c, NODE_CONSTRUCT, type, arguments.location, arguments.items, arguments.count);
}

struct node *check_list(struct compiler *c, const struct glsl_type *type, struct arguments arguments)
{
    check_arguments_valid(c, arguments);
    if (type_is_basic(type)) {
        CHECK(!type_part(type, arguments.count), arguments.location, "too few values in braces for %s",
              type->name);
        for (size_t i = 0; i < arguments.count; i++)
            arguments.items[i] = check_conversion(c, arguments.items[i], type_part(type, i), "the value");
    }
    return check_constructor(c, type, arguments);
}

/* An `inout' parameter takes only its own type, since no conversion goes both ways. */
static enum conversion_rank argument_conversion(const struct compiler *c, const struct function *function,
                                                struct arguments arguments, size_t index)
{
    const struct variable *parameter = function->parameters[index];
    const struct glsl_type *given = arguments.items[index]->type;
    enum conversion_rank in = parameter->direction & DIRECTION_IN
                                  ? conversion_between(c->dialect, given, parameter->type)
                                  : CONVERSION_EXACT;
    enum conversion_rank out = parameter->direction & DIRECTION_OUT
                                   ? conversion_between(c->dialect, parameter->type, given)
                                   : CONVERSION_EXACT;
    return MAX(in, out);
}

static enum conversion_rank worst_conversion(const struct compiler *c, const struct function *function,
                                             struct arguments arguments)
{
    enum conversion_rank worst =
        function->parameter_count == arguments.count ? CONVERSION_EXACT : CONVERSION_IMPOSSIBLE;
    for (size_t i = 0; i < arguments.count && worst != CONVERSION_IMPOSSIBLE; i++) {
        enum conversion_rank conversion = argument_conversion(c, function, arguments, i);
        worst = MAX(worst, conversion);
    }
    return worst;
}

/* Before GLSL 4.00, all overloads that need a conversion are equally good. */
static bool is_better(const struct compiler *c, const struct function *first, const struct function *second,
                      struct arguments arguments)
{
    unsigned preferences = 0;
    for (size_t i = 0; i < arguments.count; i++)
        preferences |= conversion_preference(argument_conversion(c, first, arguments, i),
                                             argument_conversion(c, second, arguments, i));
    return preferences == PREFERS_FIRST &&
           c->dialect->extensions & (EXTENSION_GPU_SHADER5 | EXTENSION_IMPLICIT_CONVERSIONS);
}

static const struct function *choose_overload(struct compiler *c, const struct function *first,
                                              struct arguments arguments)
{
    const struct function *best = NULL;
    for (const struct function *function = first; function; function = function->overload) {
        enum conversion_rank worst = worst_conversion(c, function, arguments);
        if (worst == CONVERSION_EXACT)
            return function;
        if (worst != CONVERSION_IMPOSSIBLE && (!best || is_better(c, function, best, arguments)))
            best = function;
    }
    for (const struct function *function = first; best && function; function = function->overload)
        CHECK(function == best || worst_conversion(c, function, arguments) == CONVERSION_IMPOSSIBLE ||
                  is_better(c, best, function, arguments),
              arguments.location, "the call to `%s' is ambiguous", best->name);
    return best;
}

static struct node *call_function(struct compiler *c, const struct function *function,
                                  struct arguments arguments)
{
    uint32_t copied = 0;
    struct node *setup = NULL;
    for (size_t i = 0; i < arguments.count; i++) {
        const struct variable *parameter = function->parameters[i];
        if (parameter->direction & DIRECTION_OUT)
            arguments.items[i] = check_assignable(c, arguments.items[i], &setup);
        else
            arguments.items[i] = check_conversion(c, arguments.items[i], parameter->type, "the argument");
        if (type_is_images(parameter->type))
            check_image_argument(c, parameter, arguments.items[i]);
        copied +=
            parameter->direction & DIRECTION_OUT ? 2 * parameter->type->size : parameter->type->size / 4;
    }
    LIST_ADD(&c->phase, c->function->calls, (struct call){function, c->nesting.dead_branches > 0});
    struct node *node =
        node_create(c, NODE_CALL, function->result, arguments.location, arguments.items, arguments.count);
    node->function = function;
    node->cost = cost_add(node->cost, copied);
    return node_sequence(c, setup, node);
}

struct node *check_subroutine_call(struct compiler *c, struct arguments arguments)
{
    struct node *uniform = arguments.items[0];
    const struct glsl_type *type = uniform->type;
    /* The value of a subroutine uniform is an index, which the dispatcher takes as an unsigned integer. */
    arguments.items[0] = NODE_OF(c, NODE_FIELD, TYPE_UINT, uniform->location, uniform);
    CHECK(worst_conversion(c, type->dispatcher, arguments) != CONVERSION_IMPOSSIBLE, uniform->location,
          "the arguments do not match the subroutine type `%s'", type->name);
    return call_function(c, type->dispatcher, arguments);
}

static struct node *builtin_variable_node(struct compiler *c, const char *name, struct location at)
{
    return check_identifier(c, &(struct token){.name = name_of(c, name), .location = at});
}

/* ftransform() is simply this product, since any spelling of it gives the bits of fixed function. */
static struct node *call_ftransform(struct compiler *c, struct location at)
{
    struct node *matrix = builtin_variable_node(c, "gl_ModelViewProjectionMatrix", at);
    return check_binary(c, &(struct token){.kind = '*'}, matrix, builtin_variable_node(c, "gl_Vertex", at));
}

static struct node *builtin_node(struct compiler *c, const struct builtin_function *builtin,
                                 const struct glsl_type *type, struct arguments arguments)
{
    struct node *node =
        node_create(c, NODE_BUILTIN, type, arguments.location, arguments.items, arguments.count);
    node->builtin = builtin;
    node->cost = cost_add(node->cost, builtin->cost * type->size);
    if (builtin->flags & BUILTIN_VARIES || c->dialect->language == GLSL_110)
        node->traits |= TRAIT_VARIES;
    /* Like an assignment, it must know exactly which lanes reach it. */
    if (builtin->flags & (BUILTIN_GROUP | BUILTIN_STORES))
        node->traits |= TRAIT_WRITES;
    return node;
}

/* modf(x, whole) becomes (t = x, whole = trunc(t), modf(t)), so that no built-in function writes a variable.
 */
static struct node *call_with_outputs(struct compiler *c, const struct builtin_function *builtin,
                                      const struct signature *signature, struct arguments arguments)
{
    struct arguments inputs = {arguments.items, arguments.count - builtin->output_count, arguments.location};
    struct node *setup = NULL;
    for (size_t i = 0; i < inputs.count; i++) {
        struct node *saved = node_declare_temporary(c, inputs.items[i]);
        setup = node_sequence(c, setup, saved);
        inputs.items[i] = node_of_variable(c, saved->variable, inputs.location);
    }
    for (size_t i = inputs.count; i < arguments.count; i++) {
        struct node *value =
            builtin_node(c, &builtin->outputs[i - inputs.count], signature->parameters[i], inputs);
        setup = node_sequence(c, setup,
                              check_assignment(c, &(struct token){.kind = '='}, arguments.items[i], value));
    }
    return node_sequence(c, setup, builtin_node(c, builtin, signature->result, inputs));
}

static struct node *call_builtin(struct compiler *c, const char *name, struct arguments arguments)
{
    struct node *on_memory = check_memory_call(c, name, arguments);
    if (on_memory)
        return on_memory;
    if (!arguments.count && c->dialect->stage == STAGE_VERTEX && dialect_has_fixed_function(c->dialect) &&
        strcmp(name, "ftransform") == 0)
        return call_ftransform(c, arguments.location);
    struct node *emission = check_geometry_call(c, name, arguments);
    if (emission || !arguments.count || arguments.count > MAX_BUILTIN_PARAMETERS)
        return emission;
    struct signature signature = {.count = arguments.count};
    for (size_t i = 0; i < arguments.count; i++)
        signature.parameters[i] = arguments.items[i]->type;
    const char *successor = builtin_texture_successor(c->dialect, name, signature.parameters[0]);
    const struct builtin_function *builtin = builtin_function_find(c->dialect, successor ?: name, &signature);
    if (!builtin)
        return NULL;
    WARN_UNLESS(!successor, arguments.location, "GLSL ES 3.00 has no `%s', expected `%s'", name, successor);
    WARN_UNLESS(builtin_function_is_standard(c->dialect, builtin, &signature), arguments.location,
                "this version of GLSL has no such overload of `%s'", name);

    for (size_t i = 0; i < arguments.count - builtin->output_count; i++)
        arguments.items[i] = check_conversion(c, arguments.items[i], signature.parameters[i], "the argument");
    if (builtin->flags & BUILTIN_INTERPOLATES)
        check_interpolant(c, arguments.items[0]);
    if (builtin->flags & BUILTIN_IMAGE)
        check_image_call(c, builtin, arguments.items[0]);
    if (builtin->flags & BUILTIN_TEXTURE)
        check_texture_call(c, builtin, &signature, arguments);
    return builtin->outputs ? call_with_outputs(c, builtin, &signature, arguments)
                            : builtin_node(c, builtin, signature.result, arguments);
}

/* In GLSL 1.10, a variable does not hide a function. */
static const struct symbol *function_symbol(const struct compiler *c, const struct name *name)
{
    const struct symbol *symbol = name->symbol;
    while (symbol && symbol->variable && !symbol->function && c->dialect->language == GLSL_110)
        symbol = symbol->hidden;
    return symbol;
}

static const char *add_to_list(struct compiler *c, const char *list, const struct glsl_type *type)
{
    enum { MAX_LISTED_BYTES = 200 };
    return strlen(list) > MAX_LISTED_BYTES
               ? list
               : phase_format(&c->phase, "%s%s%s", list, *list ? ", " : "", type->name);
}

static const char *describe_builtin(struct compiler *c, const struct name *name)
{
    const char *successor = builtin_texture_successor(c->dialect, name->text, NULL);
    return builtin_function_describe(&c->phase, c->dialect, successor ?: name->text);
}

static NORETURN void no_match(struct compiler *c, const struct name *name, const struct function *function,
                              struct arguments arguments)
{
    const char *given = "", *expected = "";
    for (size_t i = 0; i < arguments.count; i++)
        given = add_to_list(c, given, arguments.items[i]->type);
    for (size_t i = 0; function && i < function->parameter_count; i++)
        expected = add_to_list(c, expected, function->parameters[i]->type);
    if (!function)
        expected = describe_builtin(c, name);
    COMPILE_ERROR(arguments.location,
                  "no matching function for call to `%s(%s)', expected arguments such as (%s)", name->text,
                  given, expected);
}

static bool has_error(struct arguments arguments)
{
    for (size_t i = 0; i < arguments.count; i++)
        if (arguments.items[i]->type == &type_erroneous)
            return true;
    return false;
}

static void check_function_exists(struct compiler *c, struct name *name, const struct symbol *symbol,
                                  struct location at)
{
    if (!symbol && !describe_builtin(c, name))
        check_undeclared(c, name, at, "a function");
}

struct node *check_call(struct compiler *c, struct name *name, struct arguments arguments)
{
    const struct symbol *symbol = function_symbol(c, name);
    if (name->excused && symbol)
        phase_abandon(&c->phase);
    CHECK(!symbol || symbol->function, arguments.location, "`%s' is not a function here", name->text);
    if (has_error(arguments))
        check_function_exists(c, name, symbol, arguments.location);
    check_arguments_valid(c, arguments);
    const struct function *overloads = symbol ? symbol->function : NULL;
    const struct function *function = choose_overload(c, overloads, arguments);
    if (function)
        return call_function(c, function, arguments);

    /* Before GLSL 1.30 a function hides all built-in ones of its name. Elsewhere it adds to them. */
    bool hidden = overloads && c->dialect->language & (GLSL_110 | GLSL_120);
    struct node *node = hidden ? NULL : call_builtin(c, name->text, arguments);
    if (node)
        return node;
    check_function_exists(c, name, symbol, arguments.location);
    no_match(c, name, overloads, arguments);
}
