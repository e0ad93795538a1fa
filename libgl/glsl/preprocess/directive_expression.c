/* This file evaluates the integer expressions of #if and #line. */
#include "glsl/preprocess/preprocessor.h"

struct evaluator {
    struct preprocessor *pp;
    const struct token *token;
    unsigned unevaluated; /* inside an operand that && or || has made irrelevant */
};

static int64_t evaluate_binary(struct evaluator *e, unsigned lowest);

static void expect_closing(struct evaluator *e)
{
    if (e->token->kind != ')')
        token_unexpected(e->pp->phase, e->token, "`)'");
    e->token++;
}

static int64_t evaluate_identifier(struct evaluator *e, const struct token *token)
{
    if (!token_is(token, "defined")) {
        if (e->pp->dialect.language & GLSL_ES && !e->unevaluated)
            phase_report(e->pp->phase, &token->location, "undefined macro %s in expression",
                         token->name->text);
        return 0;
    }
    bool enclosed = e->token->kind == '(';
    e->token += enclosed;
    const struct name *name = directive_identifier(e->pp, e->token++, "a macro name");
    if (enclosed)
        expect_closing(e);
    return name->macro != NULL;
}

static int64_t evaluate_unary(struct evaluator *e)
{
    const struct token *token = e->token++;
    uint64_t value;
    nesting_enter(e->pp);
    switch (token->kind) {
    case '+':
        value = evaluate_unary(e);
        break;
    case '-':
        value = -(uint64_t)evaluate_unary(e);
        break;
    case '~':
        value = ~evaluate_unary(e);
        break;
    case '!':
        value = !evaluate_unary(e);
        break;
    case '(':
        value = evaluate_binary(e, 1);
        expect_closing(e);
        break;
    case TOKEN_IDENTIFIER:
        value = evaluate_identifier(e, token);
        break;
    default:
        if (token->kind != TOKEN_NUMBER || !literal_integer(token->name->text, &value))
            token_unexpected(e->pp->phase, token, "an integer expression");
    }
    nesting_leave(e->pp);
    return (int64_t)value;
}

static int64_t divide(struct evaluator *e, const struct token *token, int64_t x, int64_t y)
{
    if (y == 0 && !e->unevaluated)
        phase_error(e->pp->phase, &token->location, "division by zero in a directive");
    if (y == 0 || y == -1)
        return token->kind == '/' ? (int64_t)(-(uint64_t)x) : 0;
    return token->kind == '/' ? x / y : x % y;
}

static int64_t apply(struct evaluator *e, const struct token *token, int64_t x, int64_t y)
{
    /* clang-format off */
    switch (token->kind) {
    case TOKEN_OR:            return x || y;
    case TOKEN_AND:           return x && y;
    case '|':                 return x | y;
    case '^':                 return x ^ y;
    case '&':                 return x & y;
    case TOKEN_EQUAL:         return x == y;
    case TOKEN_NOT_EQUAL:     return x != y;
    case '<':                 return x < y;
    case '>':                 return x > y;
    case TOKEN_LESS_EQUAL:    return x <= y;
    case TOKEN_GREATER_EQUAL: return x >= y;
    case TOKEN_SHIFT_LEFT:    return (int64_t)((uint64_t)x << (y & 63));
    case TOKEN_SHIFT_RIGHT:   return x >> (y & 63);
    case '+':                 return (int64_t)((uint64_t)x + y);
    case '-':                 return (int64_t)((uint64_t)x - y);
    case '*':                 return (int64_t)((uint64_t)x * y);
    default:                  return divide(e, token, x, y);
    }
    /* clang-format on */
}

static int64_t evaluate_binary(struct evaluator *e, unsigned lowest)
{
    nesting_enter(e->pp);
    int64_t left = evaluate_unary(e);
    while (e->token->kind != TOKEN_XOR && token_precedence(e->token->kind) >= lowest) {
        const struct token *token = e->token++;
        bool decided = token->kind == (left ? TOKEN_OR : TOKEN_AND);
        e->unevaluated += decided;
        int64_t right = evaluate_binary(e, token_precedence(token->kind) + 1);
        e->unevaluated -= decided;
        left = apply(e, token, left, right);
    }
    nesting_leave(e->pp);
    return left;
}

int64_t directive_evaluate(struct preprocessor *pp, const struct token **tokens)
{
    struct evaluator e = {pp, *tokens, 0};
    int64_t value = evaluate_binary(&e, 1);
    *tokens = e.token;
    return value;
}
