/* This file parses statements. */
#include "glsl/parse/parser.h"

static void parse_any_statement(struct compiler *c, void *unused);

/*
 * This leaves any number of nodes pending. It and the other small steps of the recursion are inlined, so that
 * the deepest nesting stays within the 65,535 frames that a sanitizer can record.
 */
static ALWAYS_INLINE void parse_statement(struct compiler *c)
{
    parser_try(c, CONSTRUCT_STATEMENT, parse_any_statement, NULL);
}

static struct node *empty_statement(struct compiler *c)
{
    return node_create(c, NODE_BLOCK, &type_void, c->token.location, NULL, 0);
}

struct node *parse_braces(struct compiler *c)
{
    struct location at = c->token.location;
    size_t first = c->pending.count;
    parser_expect(c, '{');
    while (!parser_accept(c, '}')) {
        if (c->token.kind == TOKEN_END && c->lacks_brace)
            phase_abandon(&c->phase);
        if (c->token.kind == TOKEN_END)
            token_unexpected(&c->phase, &c->token, "a statement or `}'");
        parse_statement(c);
    }
    return parser_take_block(c, first, at);
}

/* Parses the statement that an `if' or a loop controls. Its braces open no further scope. */
static ALWAYS_INLINE struct node *parse_body(struct compiler *c)
{
    if (c->token.kind == '{')
        return parse_braces(c);
    struct location at = c->token.location;
    size_t first = c->pending.count;
    parse_statement(c);
    return c->pending.count == first + 1 ? c->pending.items[--c->pending.count]
                                         : parser_take_block(c, first, at);
}

static ALWAYS_INLINE struct node *parse_scoped_body(struct compiler *c)
{
    scope_enter(c);
    struct node *body = parse_body(c);
    scope_leave(c);
    return body;
}

/* A branch is dead if a constant condition rules it out. The functions that it calls need no definition. */
static ALWAYS_INLINE struct node *parse_branch(struct compiler *c, bool dead)
{
    c->nesting.dead_branches += dead;
    struct node *body = parse_scoped_body(c);
    c->nesting.dead_branches -= dead;
    return body;
}

static void parse_test(struct compiler *c, void *result)
{
    struct node *condition = parse_expression(c);
    check_condition(c, condition, "the condition");
    parser_expect(c, ')');
    *(struct node **)result = condition;
}

/* Parses the condition of an `if' or a `do', with its parentheses. A constant stands in after an error. */
static struct node *parse_condition(struct compiler *c)
{
    struct node *condition;
    parser_expect(c, '(');
    return parser_try(c, CONSTRUCT_HEADER, parse_test, &condition)
               ? condition
               : node_scalar(c, TYPE_BOOL, c->token.location, true);
}

static struct node *parse_if(struct compiler *c, struct location at)
{
    struct node *condition = parse_condition(c);
    bool known = node_is_constant(condition), holds = known && *node_evaluate(c, condition);
    struct node *yes = parse_branch(c, known && !holds);
    struct node *no = parser_accept(c, TOKEN_ELSE) ? parse_branch(c, holds) : empty_statement(c);
    if (known)
        return holds ? yes : no;
    return NODE_OF(c, NODE_IF, &type_void, at, condition, yes, no);
}

static void parse_simple_statement(struct compiler *c)
{
    if (parser_accept(c, ';') || parse_declaration(c))
        return;
    LIST_ADD(&c->phase, c->pending, parse_expression(c));
    parser_end_statement(c, "`;'");
}

static void parse_while_header(struct compiler *c, void *data)
{
    struct node **parts = data;
    parts[LOOP_CONDITION] = parse_loop_condition(c);
    check_condition(c, parts[LOOP_CONDITION], "the condition");
    parser_expect(c, ')');
}

static void parse_for_header(struct compiler *c, void *data)
{
    struct node **parts = data;
    struct location at = c->token.location;
    size_t first = c->pending.count;
    parse_simple_statement(c);
    parts[LOOP_START] = parser_take_block(c, first, at);
    parts[LOOP_CONDITION] =
        c->token.kind == ';' ? node_scalar(c, TYPE_BOOL, at, true) : parse_loop_condition(c);
    parser_expect(c, ';');
    if (c->token.kind != ')')
        parts[LOOP_STEP] = parse_expression(c);
    check_condition(c, parts[LOOP_CONDITION], "the condition");
    parser_expect(c, ')');
}

static struct node *parse_loop(struct compiler *c, const struct token *keyword)
{
    struct node *empty = empty_statement(c);
    struct node *parts[LOOP_PART_COUNT] = {empty, empty, empty, empty};
    scope_enter(c);
    phase_check_limit(&c->phase, ++c->nesting.loops, GLSL_MAX_LOOP_NESTING, "nested loops");
    if (keyword->kind == TOKEN_DO) {
        parts[LOOP_BODY] = parse_scoped_body(c);
        if (!parser_accept(c, TOKEN_WHILE))
            token_unexpected(&c->phase, &c->token, "`while'");
        parts[LOOP_CONDITION] = parse_condition(c);
        parser_end_statement(c, "`;'");
    } else {
        parser_expect(c, '(');
        if (keyword->kind == TOKEN_FOR)
            parser_try(c, CONSTRUCT_FOR_HEADER, parse_for_header, parts);
        else
            parser_try(c, CONSTRUCT_HEADER, parse_while_header, parts);
        parts[LOOP_BODY] = parse_body(c);
    }
    c->nesting.loops--;
    scope_leave(c);

    struct node *loop = node_create(c, NODE_LOOP, &type_void, keyword->location, parts, LOOP_PART_COUNT);
    loop->after = keyword->kind == TOKEN_DO;
    return loop;
}

static bool at_label(const struct compiler *c)
{
    return c->token.kind == TOKEN_CASE || c->token.kind == TOKEN_DEFAULT;
}

/* Parses a section of a switch, which is one or more labels and then one or more statements. */
static void parse_section(struct compiler *c, struct switch_statement *statement)
{
    struct location at = c->token.location;
    if (!at_label(c))
        token_unexpected(&c->phase, &c->token, "`case' or `default'");
    while (at_label(c)) {
        struct token label = c->token;
        parser_advance(c);
        check_label(c, statement, label.kind == TOKEN_CASE ? parse_expression(c) : NULL, label.location);
        parser_expect(c, ':');
    }
    size_t first = c->pending.count;
    do
        parse_statement(c);
    while (!at_label(c) && c->token.kind != '}');
    LIST_ADD(&c->phase, statement->sections, parser_take_block(c, first, at));
}

static void parse_selector(struct compiler *c, void *data)
{
    struct switch_statement *statement = data;
    struct node *selector = parse_expression(c);
    check_integer(c, selector, "the value of `switch'");
    parser_expect(c, ')');
    statement->selector = selector;
}

static struct node *parse_switch(struct compiler *c)
{
    struct switch_statement *statement = PHASE_NEW(&c->phase, struct switch_statement);
    parser_expect(c, '(');
    parser_try(c, CONSTRUCT_HEADER, parse_selector, statement);
    parser_expect(c, '{');
    scope_enter(c);
    c->nesting.switches++;
    while (!parser_accept(c, '}'))
        parse_section(c, statement);
    c->nesting.switches--;
    scope_leave(c);
    return statement->selector ? check_switch(c, statement) : NULL;
}

static struct node *parse_jump(struct compiler *c, const struct token *keyword)
{
    c->has_return |= keyword->kind == TOKEN_RETURN;
    struct node *value = keyword->kind == TOKEN_RETURN && c->token.kind != ';' ? parse_expression(c) : NULL;
    struct node *jump = check_jump(c, keyword, value);
    parser_end_statement(c, "`;'");
    return jump;
}

static void parse_any_statement(struct compiler *c, UNUSED void *data)
{
    struct token token = c->token;
    struct node *node = NULL;
    nesting_enter(&c->pp);
    switch (token.kind) {
    case '{':
        node = parse_scoped_body(c);
        break;
    case TOKEN_IF:
        parser_advance(c);
        node = parse_if(c, token.location);
        break;
    case TOKEN_SWITCH:
        parser_advance(c);
        node = parse_switch(c);
        break;
    case TOKEN_FOR:
    case TOKEN_WHILE:
    case TOKEN_DO:
        parser_advance(c);
        node = parse_loop(c, &token);
        break;
    case TOKEN_BREAK:
    case TOKEN_CONTINUE:
    case TOKEN_RETURN:
    case TOKEN_DISCARD:
        parser_advance(c);
        node = parse_jump(c, &token);
        break;
    default:
        parse_simple_statement(c);
    }
    nesting_leave(&c->pp);
    if (node)
        LIST_ADD(&c->phase, c->pending, node);
}
