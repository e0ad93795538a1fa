/* This file parses expressions, with a function for each level of precedence but the binary operators. */
#include <stdarg.h>

#include "glsl/parse/parser.h"

/* The functions below recurse on the application's stack, so their frames are kept free of the syntax. */
__attribute__((noinline)) static struct node *checked(struct compiler *c, enum syntax_form form,
                                                      const struct token *token, size_t count, ...)
{
    struct node *operands[3];
    va_list list;
    va_start(list, count);
    for (size_t i = 0; i < count; i++)
        operands[i] = va_arg(list, struct node *);
    va_end(list);
    return check_expression(c, &(struct syntax){form, token, NULL, operands, count});
}

#define CHECKED(form, token, ...) \
    checked(c, form, token, sizeof((struct node *[]){__VA_ARGS__}) / sizeof(struct node *), __VA_ARGS__)

/* Parses arguments in parentheses. The call's operands are all nodes that are pending from `first` on. */
static struct node *parse_call(struct compiler *c, enum syntax_form form, const struct token *token,
                               const struct glsl_type *type, size_t first)
{
    parser_expect(c, '(');
    if (c->token.kind == TOKEN_TYPE && c->token.name->type == &type_void && parser_peek(c)->kind == ')') {
        parser_advance(c);
    } else if (c->token.kind != ')') {
        do
            LIST_ADD(&c->phase, c->pending, parse_assignment(c));
        while (parser_accept(c, ','));
    }
    if (!parser_accept(c, ')'))
        token_unexpected(&c->phase, &c->token, "`,' or `)'");
    size_t count = c->pending.count - first;
    c->pending.count = first;
    return check_expression(
        c, &(struct syntax){form, token, type, count ? c->pending.items + first : NULL, count});
}

static bool names_subroutine_uniform(const struct name *name)
{
    return name->symbol && name->symbol->variable && name->symbol->variable->storage == STORAGE_SUBROUTINE;
}

static struct node *parse_primary(struct compiler *c)
{
    struct token token = c->token;
    if (c->read_type || (token.kind != TOKEN_STRUCT && parser_at_type(c))) {
        const struct glsl_type *type = c->read_type ? c->read_type : parse_type(c);
        c->read_type = NULL;
        return parse_call(c, SYNTAX_CONSTRUCTOR, &token, type, c->pending.count);
    }
    if (parser_accept(c, TOKEN_IDENTIFIER))
        return c->token.kind == '(' && !names_subroutine_uniform(token.name)
                   ? parse_call(c, SYNTAX_CALL, &token, NULL, c->pending.count)
                   : checked(c, SYNTAX_NAME, &token, 0);
    if (parser_accept(c, TOKEN_NUMBER))
        return checked(c, SYNTAX_NUMBER, &token, 0);
    if (parser_accept(c, TOKEN_TRUE) || parser_accept(c, TOKEN_FALSE))
        return node_scalar(c, TYPE_BOOL, token.location, token.kind == TOKEN_TRUE);
    if (!parser_accept(c, '('))
        token_unexpected(&c->phase, &token, "an expression");
    struct node *node = parse_expression(c);
    parser_expect(c, ')');
    return node;
}

__attribute__((noinline)) static struct node *parse_member(struct compiler *c, struct node *base)
{
    struct token member = parser_identifier(c, "a member name or a swizzle");
    if (!parser_accept(c, '('))
        return CHECKED(SYNTAX_MEMBER, &member, base);
    if (!token_is(&member, "length"))
        token_unexpected(&c->phase, &member, "`length', the only method");
    parser_expect(c, ')');
    return CHECKED(SYNTAX_LENGTH, &member, base);
}

static struct node *parse_postfix(struct compiler *c)
{
    struct node *node = parse_primary(c);
    for (;;) {
        struct token token = c->token;
        if (parser_accept(c, '[')) {
            node = CHECKED(SYNTAX_INDEX, &token, node, parse_expression(c));
            parser_expect(c, ']');
        } else if (token.kind == '(' && node->type->base == GLSL_SUBROUTINE) {
            LIST_ADD(&c->phase, c->pending, node);
            node = parse_call(c, SYNTAX_SUBROUTINE_CALL, &token, NULL, c->pending.count - 1);
        } else if (parser_accept(c, '.')) {
            node = parse_member(c, node);
        } else if (parser_accept(c, TOKEN_INCREMENT) || parser_accept(c, TOKEN_DECREMENT)) {
            node = CHECKED(SYNTAX_POSTFIX, &token, node);
        } else {
            return node;
        }
    }
}

static struct node *parse_unary(struct compiler *c)
{
    struct token token = c->token;
    bool increments = token.kind == TOKEN_INCREMENT || token.kind == TOKEN_DECREMENT;
    if (!increments && token.kind != '+' && token.kind != '-' && token.kind != '!' && token.kind != '~')
        return parse_postfix(c);
    parser_advance(c);
    nesting_enter(&c->pp);
    struct node *operand = parse_unary(c);
    nesting_leave(&c->pp);
    return CHECKED(increments ? SYNTAX_PREFIX : SYNTAX_UNARY, &token, operand);
}

static struct node *parse_binary(struct compiler *c, unsigned lowest)
{
    nesting_enter(&c->pp);
    struct node *left = parse_unary(c);
    while (token_precedence(c->token.kind) >= lowest) {
        struct token token = c->token;
        parser_advance(c);
        left = CHECKED(SYNTAX_BINARY, &token, left, parse_binary(c, token_precedence(token.kind) + 1));
    }
    nesting_leave(&c->pp);
    return left;
}

struct node *parse_conditional(struct compiler *c)
{
    struct node *condition = parse_binary(c, 1);
    struct token token = c->token;
    if (!parser_accept(c, '?'))
        return condition;
    nesting_enter(&c->pp);
    struct node *yes = parse_expression(c);
    parser_expect(c, ':');
    struct node *no = parse_assignment(c);
    nesting_leave(&c->pp);
    return CHECKED(SYNTAX_CHOICE, &token, condition, yes, no);
}

static bool is_assignment(unsigned kind)
{
    return kind == '=' || kind == TOKEN_SHIFT_LEFT_ASSIGN || kind == TOKEN_SHIFT_RIGHT_ASSIGN ||
           (kind >= TOKEN_ADD_ASSIGN && kind <= TOKEN_XOR_ASSIGN);
}

struct node *parse_assignment(struct compiler *c)
{
    struct node *target = parse_conditional(c);
    struct token token = c->token;
    if (!is_assignment(token.kind))
        return target;
    parser_advance(c);
    nesting_enter(&c->pp);
    struct node *value = parse_assignment(c);
    nesting_leave(&c->pp);
    return CHECKED(SYNTAX_ASSIGNMENT, &token, target, value);
}

struct node *parse_expression(struct compiler *c)
{
    struct node *node = parse_assignment(c);
    for (struct token token = c->token; parser_accept(c, ','); token = c->token)
        node = CHECKED(SYNTAX_SEQUENCE, &token, node, parse_assignment(c));
    return node;
}
