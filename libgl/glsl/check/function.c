/* This file checks functions and jumps (GLSL 1.20, sections 6.1 and 6.4). */
#include "glsl/builtin/builtin.h"
#include "glsl/call_graph.h"
#include "glsl/compiler.h"

static struct variable *check_parameter(struct compiler *c, const struct declarator *d, uint32_t index)
{
    const struct qualifiers *q = &d->qualifiers;
    check_valid(c, d->type);
    check_value_size(c, d->type);
    CHECK((!q->storage || q->storage == TOKEN_CONST) && !(q->flags & QUALIFIER_SUBROUTINE) &&
              !qualifies_interface(q),
          d->location, "invalid qualifier for a parameter, expected `const', `in', `out' or `inout'");
    CHECK(d->type->size, d->location, "a parameter cannot have type %s", d->type->name);
    CHECK(!(q->flags & QUALIFIERS_OF_MEMORY) || type_is_images(d->type), d->location,
          "only an image can be a parameter with a memory qualifier");
    if (d->defines_struct)
        check_language(c, GLSL_EXCEPT_300, d->location, "defining a struct in a parameter");
    if (q->direction & DIRECTION_OUT) {
        CHECK(!q->storage, d->location, "an output parameter cannot be const");
        CHECK(!type_contains_opaque(d->type), d->location, "an output parameter cannot hold a sampler");
        if (type_is_array(d->type))
            check_language(c, GLSL_FROM_120 | GLSL_ES, d->location, "an array as an output parameter");
    }
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){
        .name = d->name ? d->name->text : NULL,
        .type = d->type,
        .index = index,
        .precision = check_precision(c, d),
        .direction = q->direction ? q->direction : DIRECTION_IN,
        .qualifiers = q->flags & QUALIFIERS_OF_MEMORY,
        .read_only = q->storage == TOKEN_CONST,
    };
    return variable;
}

static void check_result(struct compiler *c, const struct declarator *d, size_t parameter_count)
{
    const struct qualifiers *q = &d->qualifiers;
    check_valid(c, d->type);
    check_value_size(c, d->type);
    CHECK(!q->storage && !q->direction && !(q->flags & ~(QUALIFIER_PRECISE | QUALIFIER_SUBROUTINE)) &&
              !q->interpolation && (!q->layout.given || q->subroutine_types.count),
          d->location, "the result of `%s' takes no qualifier but a precision", d->name->text);
    CHECK(!type_is_unsized(d->type) && !type_contains_opaque(d->type), d->location,
          "a function cannot return %s", d->type->name);
    if (d->defines_struct)
        check_language(c, GLSL_EXCEPT_300, d->location, "defining a struct in a result");
    if (type_is_array(d->type) && c->dialect->language == GLSL_110)
        phase_warning(&c->phase, &d->location, "returning an array needs GLSL 1.20");
    else if (type_is_array(d->type))
        check_language(c, GLSL_FROM_120_OR_300, d->location, "returning an array");
    else if (type_contains(d->type, GLSL_ARRAY))
        check_language(c, GLSL_DESKTOP | GLSL_FROM_ES_300, d->location,
                       "returning a struct that holds an array");
    CHECK(strcmp(d->name->text, "main") != 0 || (d->type == &type_void && !parameter_count), d->location,
          "wrong signature, expected `void main()'");
}

static void check_not_builtin(struct compiler *c, const struct function *function)
{
    CHECK(!(c->dialect->language & GLSL_FROM_ES_300) ||
              !builtin_function_describe(&c->phase, c->dialect, function->name),
          function->location, "GLSL ES 3.00 cannot redefine or overload the built-in function `%s'",
          function->name);
    if (function->parameter_count > MAX_BUILTIN_PARAMETERS)
        return;
    struct signature signature = {.count = function->parameter_count};
    for (size_t i = 0; i < signature.count; i++)
        signature.parameters[i] = function->parameters[i]->type;
    CHECK(!builtin_function_find(c->dialect, function->name, &signature), function->location,
          "GLSL ES cannot redefine the built-in function `%s'", function->name);
}

static void check_redeclaration(struct compiler *c, const struct function *earlier,
                                const struct function *function, bool defining)
{
    const char *name = function->name;
    CHECK(type_equal(earlier->result, function->result) && earlier->precision == function->precision,
          function->location, "the result of `%s' does not match its prototype", name);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        const struct variable *a = earlier->parameters[i], *b = function->parameters[i];
        CHECK(a->direction == b->direction && a->read_only == b->read_only, function->location,
              "the qualifiers of parameter %u of `%s' do not match its prototype", i + 1, name);
    }
    CHECK(!defining || !earlier->body, function->location, "function `%s' redefined", name);
    CHECK(defining || earlier->body || c->dialect->language != GLSL_ES_100, function->location,
          "function `%s' redeclared", name);
}

struct function *function_create(struct compiler *c, const struct declarator *declarator,
                                 declarator_list parameters)
{
    struct location at = declarator->location;
    size_t count = parameters.count;
    phase_check_limit(&c->phase, count, GLSL_MAX_LIST_LENGTH, "parameters");
    check_new_name(c, declarator->name, at);
    check_result(c, declarator, count);

    struct function *function = PHASE_NEW(&c->phase, struct function);
    *function = (struct function){
        .name = declarator->name->text,
        .result = declarator->type,
        .precision = check_precision(c, declarator),
        .parameters = PHASE_ARRAY(&c->phase, struct variable *, count),
        .parameter_count = count,
        .local_count = count,
        .index = c->unit->functions.count,
        .location = at,
    };
    for (size_t i = 0; i < count; i++)
        function->parameters[i] = check_parameter(c, &parameters.items[i], i);
    return function;
}

static struct function *declare_function(struct compiler *c, const struct declarator *declarator,
                                         declarator_list parameters, bool defining)
{
    struct location at = declarator->location;
    if (defining && !at_global_scope(c)) {
        REPORT_UNLESS(c->lacks_brace, at, "function `%s' is defined within another, expected `}' before it",
                      declarator->name->text);
        c->lacks_brace = true;
        phase_abandon(&c->phase);
    }
    if (!at_global_scope(c))
        check_language(c, GLSL_110, at, "declaring a function within another");
    struct function *function = function_create(c, declarator, parameters);
    if (c->dialect->language & GLSL_ES)
        check_not_builtin(c, function);

    struct symbol *symbol = scope_symbol(c, &c->global_scope, declarator->name);
    CHECK(!symbol->type && ((!symbol->block && !symbol->variable) || c->dialect->language == GLSL_110), at,
          "`%s' redeclared", function->name);
    unsigned overloads = 1;
    for (struct function *earlier = symbol->function; earlier; earlier = earlier->overload, overloads++) {
        if (!function_parameters_equal(earlier, function))
            continue;
        check_redeclaration(c, earlier, function, defining);
        if (defining) {
            earlier->parameters = function->parameters;
            earlier->location = at;
        }
        return earlier;
    }
    phase_check_limit(&c->phase, overloads, GLSL_MAX_LIST_LENGTH, "overloads of a function");
    function->overload = symbol->function;
    symbol->function = function;
    LIST_ADD(&c->phase, c->unit->functions, function);
    return function;
}

struct prototype {
    struct compiler *compiler;
    const struct declarator *declarator;
    declarator_list parameters;
    bool defining;
    struct function *function;
};

static void run_prototype_check(void *data)
{
    struct prototype *p = data;
    p->function = declare_function(p->compiler, p->declarator, p->parameters, p->defining);
    if (p->declarator->qualifiers.subroutine_types.count)
        check_subroutine_function(p->compiler, p->declarator, p->function);
}

struct function *check_prototype(struct compiler *c, const struct declarator *declarator,
                                 declarator_list parameters, bool defining)
{
    struct prototype prototype = {c, declarator, parameters, defining, NULL};
    if (phase_try(&c->phase, run_prototype_check, &prototype))
        return prototype.function;
    declarator->name->excused = true;
    scope_symbol(c, &c->global_scope, declarator->name);
    struct function *stand_in = PHASE_NEW(&c->phase, struct function);
    *stand_in = (struct function){
        .name = declarator->name->text, .result = declarator->type, .location = declarator->location};
    return stand_in;
}

void check_function_start(struct compiler *c, struct function *function, declarator_list parameters)
{
    c->function = function;
    c->has_return = false;
    for (uint32_t i = 0; i < parameters.count; i++) {
        const struct declarator *d = &parameters.items[i];
        REPORT_UNLESS(d->name, d->location, "parameter %u of `%s' needs a name", i + 1, function->name);
        if (!d->name)
            continue;
        if (i >= function->parameter_count) {
            check_excuse(c, d->name);
            continue;
        }
        if (strncmp(d->name->text, "gl_", 3) == 0)
            phase_warning(&c->phase, &d->location, "parameter `%s' uses the reserved prefix `gl_'",
                          d->name->text);
        struct symbol *symbol = scope_symbol(c, c->scope, d->name);
        REPORT_UNLESS(!symbol->variable, d->location, "parameter `%s' redeclared", d->name->text);
        symbol->variable = function->parameters[i];
    }
}

void check_function_end(struct compiler *c, const struct node *body)
{
    struct function *function = c->function;
    REPORT_UNLESS(function->result->base == GLSL_VOID || c->has_return, function->location,
                  "function `%s' has no return statement, expected one with %s", function->name,
                  function->result->name);
    function->body = body;
    check_memory_use(c, function);
}

struct node *check_jump(struct compiler *c, const struct token *keyword, struct node *value)
{
    struct location at = keyword->location;
    enum node_kind kind = NODE_RETURN;
    if (keyword->kind == TOKEN_RETURN) {
        const struct glsl_type *result = c->function->result;
        check_valid(c, result);
        check_valid(c, value ? value->type : result);
        if (value && c->dialect->extensions & (EXTENSION_420PACK | EXTENSION_IMPLICIT_CONVERSIONS) &&
            converts_implicitly(c, value->type, result))
            value = check_conversion(c, value, result, "the result");
        CHECK(value ? result != &type_void && type_equal(value->type, result) : result == &type_void, at,
              "`%s' returns %s, expected %s", c->function->name, value ? value->type->name : "nothing",
              result == &type_void ? "nothing" : result->name);
    } else if (keyword->kind == TOKEN_DISCARD) {
        CHECK(c->dialect->stage == STAGE_FRAGMENT, at, "`discard' is only allowed in a fragment shader");
        kind = NODE_DISCARD;
    } else {
        kind = keyword->kind == TOKEN_BREAK ? NODE_BREAK : NODE_CONTINUE;
        CHECK(c->nesting.loops || (kind == NODE_BREAK && c->nesting.switches), at,
              "`%s' is only allowed in a loop%s", keyword->name->text,
              kind == NODE_BREAK ? " or a switch" : "");
    }
    struct node *node = node_create(c, kind, &type_void, at, &value, value != NULL);
    node->cost = cost_add(node->cost, 2 + (value ? value->type->size : 0));
    return node;
}
