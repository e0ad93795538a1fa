/* This file parses types, and the declarations of variables, blocks and functions. */
#include "glsl/parse/parser.h"

static bool has_qualifiers(const struct qualifiers *q)
{
    return q->storage || q->precision || q->direction || q->flags || qualifies_interface(q);
}

/* Parses any number of `[size]'. The first size is that of the outermost array. */
static const struct glsl_type *parse_array_suffix(struct compiler *c, const struct glsl_type *type)
{
    struct location at = c->token.location;
    size_t first = c->pending.count;
    for (; parser_accept(c, '['); parser_expect(c, ']'))
        LIST_ADD(&c->phase, c->pending, c->token.kind == ']' ? NULL : parse_conditional(c));
    while (c->pending.count > first)
        type = check_array_type(c, type, c->pending.items[--c->pending.count], at);
    return type;
}

static struct declarator start_declarator(struct compiler *c)
{
    struct declarator declarator = {.location = c->token.location};
    parse_qualifiers(c, &declarator.qualifiers);
    declarator.defines_struct = c->token.kind == TOKEN_STRUCT;
    return declarator;
}

static struct declarator parse_qualified_type(struct compiler *c)
{
    struct declarator declarator = start_declarator(c);
    declarator.type = parse_type(c);
    return declarator;
}

/* The name is excused if its declaration turns out to have an error. */
static struct name *parse_new_name(struct compiler *c, const char *what)
{
    struct name *name = parser_identifier(c, what).name;
    LIST_ADD(&c->phase, c->declared, name);
    return name;
}

static struct declarator parse_declarator(struct compiler *c, struct declarator declarator)
{
    declarator.location = c->token.location;
    declarator.name = parse_new_name(c, "a name");
    declarator.type = parse_array_suffix(c, declarator.type);
    return declarator;
}

static void parse_member_line(struct compiler *c, void *data)
{
    declarator_list *members = data;
    struct declarator common = parse_qualified_type(c);
    do
        LIST_ADD(&c->phase, *members, parse_declarator(c, common));
    while (parser_accept(c, ','));
    parser_end_statement(c, "`,' or `;'");
}

static declarator_list parse_members(struct compiler *c)
{
    /* With its declarators, a struct takes as much stack as this many levels of anything else. */
    enum { LEVELS_FOR_A_STRUCT = 4 };
    phase_check_depth(&c->phase, ++c->nesting.structs * LEVELS_FOR_A_STRUCT);
    nesting_enter(&c->pp);
    parser_expect(c, '{');
    declarator_list members = {0};
    bool whole = true;
    do
        whole &= parser_try(c, CONSTRUCT_STATEMENT, parse_member_line, &members);
    while (!parser_accept(c, '}'));
    if (!whole)
        phase_abandon(&c->phase);
    nesting_leave(&c->pp);
    c->nesting.structs--;
    return members;
}

static const struct glsl_type *parse_struct(struct compiler *c)
{
    struct token tag = c->token;
    tag.name = tag.kind == TOKEN_IDENTIFIER ? parse_new_name(c, "a name") : NULL;
    if (c->nesting.structs)
        check_language(c, GLSL_110, tag.location, "a struct definition within another");
    return check_struct(c, &tag, parse_members(c));
}

static void parse_block(struct compiler *c, struct declarator block)
{
    block.location = c->token.location;
    block.name = parser_identifier(c, "a block name").name;
    declarator_list members = parse_members(c);
    struct declarator instance = {.qualifiers = block.qualifiers,
                                  .type = check_block_type(c, &block, members),
                                  .location = block.location};
    if (c->token.kind == TOKEN_IDENTIFIER)
        instance = parse_declarator(c, instance);
    check_block(c, &block, &instance, members);
    parser_end_statement(c, "`;'");
}

static const struct glsl_type *named_type(const struct compiler *c)
{
    const struct token *token = &c->token;
    /* EXT_gpu_shader4 spells it `unsigned int', but Mesa takes `uint' too unless the shader has declared
     * that. */
    if (dialect_has_shader4(c->dialect) && token_is(token, "uint") && !token->name->symbol)
        return TYPE_UINT;
    if (token->kind == TOKEN_TYPE)
        return token->name->type;
    return token->kind == TOKEN_IDENTIFIER && token->name->symbol ? token->name->symbol->type : NULL;
}

bool parser_at_type(struct compiler *c)
{
    return c->token.kind == TOKEN_STRUCT || named_type(c);
}

const struct glsl_type *parse_type(struct compiler *c)
{
    const struct glsl_type *type = named_type(c);
    WARN_UNLESS(type != TYPE_UINT || c->token.kind == TOKEN_TYPE, c->token.location,
                "`uint' needs GLSL 1.30, expected `unsigned int'");
    if (!parser_at_type(c)) {
        if (c->token.kind != TOKEN_IDENTIFIER)
            token_unexpected(&c->phase, &c->token, "a type");
        if (!c->token.name->excused)
            token_report(&c->phase, &c->token, "a type");
        if (parser_peek(c)->kind != TOKEN_IDENTIFIER)
            phase_abandon(&c->phase);
        type = &type_erroneous;
    }
    CHECK(!type || type->base != GLSL_SUBROUTINE, c->token.location,
          "only a subroutine uniform can have type %s", type->name);
    parser_advance(c);
    return parse_array_suffix(c, type ? type : parse_struct(c));
}

static declarator_list parse_parameters(struct compiler *c)
{
    declarator_list parameters = {0};
    parser_expect(c, '(');
    if (named_type(c) == &type_void && parser_peek(c)->kind == ')')
        parser_advance(c);
    if (parser_accept(c, ')'))
        return parameters;
    do {
        struct declarator parameter = parse_qualified_type(c);
        LIST_ADD(&c->phase, parameters,
                 c->token.kind == TOKEN_IDENTIFIER ? parse_declarator(c, parameter) : parameter);
    } while (parser_accept(c, ','));
    if (!parser_accept(c, ')'))
        token_unexpected(&c->phase, &c->token, "`,' or `)'");
    return parameters;
}

static void parse_function(struct compiler *c, struct declarator declarator)
{
    declarator.location = c->token.location;
    declarator.name = parse_new_name(c, "a name");
    declarator_list parameters = parse_parameters(c);
    bool defining = c->token.kind == '{';
    if (declarator.qualifiers.flags & QUALIFIER_SUBROUTINE && !declarator.qualifiers.subroutine_types.count) {
        check_subroutine_type(c, &declarator, parameters);
        parser_expect(c, ';');
        return;
    }
    if (!defining && declarator.qualifiers.subroutine_types.count)
        token_unexpected(&c->phase, &c->token, "the body of a subroutine");
    struct function *function = check_prototype(c, &declarator, parameters, defining);
    if (!defining) {
        parser_expect(c, ';');
        return;
    }
    struct function *outer = c->function;
    scope_enter(c);
    check_function_start(c, function, parameters);
    check_function_end(c, parse_braces(c));
    scope_leave(c);
    c->function = outer;
}

/* Parses an expression, or a list in braces that makes a value of `type`. */
static struct node *parse_initializer(struct compiler *c, const struct glsl_type *type)
{
    struct location at = c->token.location;
    if (!dialect_has_420pack(c->dialect) || !parser_accept(c, '{'))
        return parse_assignment(c);
    check_valid(c, type);
    node_list items = {0};
    do {
        const struct glsl_type *part = type_part(type, items.count);
        CHECK(part, c->token.location, "too many values in braces for %s", type->name);
        LIST_ADD(&c->phase, items, parse_initializer(c, part));
    } while (parser_accept(c, ',') && c->token.kind != '}');
    parser_expect(c, '}');
    return check_list(c, type, (struct arguments){items.items, items.count, at});
}

static void parse_variables(struct compiler *c, const struct declarator *common)
{
    /* The grammar lets the first declarator be empty. */
    parser_accept(c, ',');
    do {
        struct declarator declarator = parse_declarator(c, *common);
        struct node *statement = check_variable(
            c, &declarator, parser_accept(c, '=') ? parse_initializer(c, declarator.type) : NULL);
        if (statement)
            LIST_ADD(&c->phase, c->pending, statement);
    } while (parser_accept(c, ','));
    parser_end_statement(c, "`,' or `;'");
}

static void parse_subroutine_uniforms(struct compiler *c, struct declarator common)
{
    common.type = parse_array_suffix(c, parse_subroutine_type(c));
    do {
        struct declarator declarator = parse_declarator(c, common);
        check_subroutine_uniform(c, &declarator);
    } while (parser_accept(c, ','));
    parser_end_statement(c, "`,' or `;'");
}

static void parse_default_precision(struct compiler *c)
{
    struct declarator declarator = {.location = c->token.location};
    declarator.qualifiers.precision = parse_precision(c);
    if (!declarator.qualifiers.precision)
        token_unexpected(&c->phase, &c->token, "`lowp', `mediump' or `highp'");
    declarator.type = parse_type(c);
    check_default_precision(c, &declarator);
    parser_end_statement(c, "`;'");
}

/* Parses the names after a lone `invariant' or `precise'. */
static void parse_qualified_names(struct compiler *c, unsigned flags)
{
    do {
        struct token token = parser_identifier(c, "a variable name");
        if (flags & QUALIFIER_INVARIANT)
            check_invariant(c, &token);
        if (flags & QUALIFIER_PRECISE)
            check_precise(c, &token);
    } while (parser_accept(c, ','));
    parser_expect(c, ';');
}

/*
 * Reads the type after the qualifiers, and returns false if no declaration starts here. In a function, a type
 * before a parenthesis starts a constructor; it is then left in `read_type` for the expression parser.
 */
static bool parse_declared_type(struct compiler *c, struct declarator *declarator)
{
    bool qualified = has_qualifiers(&declarator->qualifiers);
    if (!qualified && !parser_at_type(c)) {
        /* Two names in a row can only be a declaration whose type is misspelt. */
        if (c->token.kind != TOKEN_IDENTIFIER || parser_peek(c)->kind != TOKEN_IDENTIFIER)
            return false;
    }
    declarator->type = parse_type(c);
    if (qualified || c->token.kind != '(' || at_global_scope(c))
        return true;
    c->read_type = declarator->type;
    return false;
}

static bool qualifies_names(struct compiler *c, const struct qualifiers *q)
{
    struct qualifiers others = *q;
    others.flags &= ~(QUALIFIER_INVARIANT | QUALIFIER_PRECISE);
    return q->flags && !has_qualifiers(&others) && c->token.kind == TOKEN_IDENTIFIER && !parser_at_type(c) &&
           parser_peek(c)->kind != TOKEN_IDENTIFIER;
}

static bool parse_qualified_declaration(struct compiler *c)
{
    struct declarator declarator = start_declarator(c);
    bool qualified = has_qualifiers(&declarator.qualifiers);
    if (qualified && c->token.kind == TOKEN_IDENTIFIER && parser_peek(c)->kind == '{')
        parse_block(c, declarator);
    else if (declarator.qualifiers.layout.given && parser_accept(c, ';'))
        check_lone_qualifiers(c, &declarator);
    else if (declarator.qualifiers.flags & QUALIFIER_SUBROUTINE &&
             declarator.qualifiers.storage == TOKEN_UNIFORM)
        parse_subroutine_uniforms(c, declarator);
    else if (qualifies_names(c, &declarator.qualifiers))
        parse_qualified_names(c, declarator.qualifiers.flags);
    else if (!parse_declared_type(c, &declarator))
        return false;
    else if (c->token.kind == TOKEN_IDENTIFIER && parser_peek(c)->kind == '(')
        parse_function(c, declarator);
    else if (parser_accept(c, ';'))
        check_empty_declaration(c, &declarator);
    else
        parse_variables(c, &declarator);
    return true;
}

bool parse_declaration(struct compiler *c)
{
    if (!parser_accept(c, TOKEN_PRECISION))
        return parse_qualified_declaration(c);
    parse_default_precision(c);
    return true;
}

struct node *parse_loop_condition(struct compiler *c)
{
    struct declarator declarator = start_declarator(c);
    if (!parse_declared_type(c, &declarator))
        return parse_expression(c);
    declarator = parse_declarator(c, declarator);
    parser_expect(c, '=');
    struct node *value = parse_initializer(c, declarator.type);
    struct node *statement = check_variable(c, &declarator, value);
    if (statement && !statement->count)
        phase_abandon(&c->phase); /* The initializer had an error. */
    return statement ? statement : value;
}

/*
 * The data is a flag that is set while the text is no declaration, as after a closing brace too many. Such a
 * stretch is reported only once.
 */
static void parse_global(struct compiler *c, void *data)
{
    bool *astray = data, was_astray = *astray;
    *astray = false;
    if (parser_accept(c, ';') || parse_declaration(c))
        return;
    *astray = true;
    if (!was_astray && !(c->token.name && c->token.name->excused))
        token_report(&c->phase, &c->token, "a declaration");
    phase_abandon(&c->phase);
}

void parse_shader(struct compiler *c)
{
    parser_advance(c);
    bool astray = false;
    do
        parser_try(c, CONSTRUCT_STATEMENT, parse_global, &astray);
    while (c->token.kind != TOKEN_END);
    c->unit->initializer->body = parser_take_block(c, 0, c->token.location);
}
