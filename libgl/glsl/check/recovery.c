/*
 * This file checks expressions that may have errors. One with an error gets `type_erroneous`, and so does
 * every expression that contains it, silently. Each mistake is thus logged once, and the rest of the
 * statement is still checked.
 */
#include "glsl/compiler.h"

const struct glsl_type type_erroneous = {.name = "(erroneous)", .base = GLSL_VOID};

void check_excuse(struct compiler *c, struct name *name)
{
    name->excused = true;
    /* An empty symbol hides whatever the name means further out. */
    scope_symbol(c, c->scope, name);
}

void check_undeclared(struct compiler *c, struct name *name, struct location at, const char *what)
{
    if (!name->excused && name->missed_in != c->function)
        phase_report(&c->phase, &at, "`%s' undeclared, expected %s", name->text, what);
    name->missed_in = c->function;
    phase_abandon(&c->phase);
}

struct syntax_attempt {
    struct compiler *compiler;
    const struct syntax *syntax;
    struct node *result;
};

static struct node *check_form(struct compiler *c, const struct syntax *syntax)
{
    const struct token *token = syntax->token;
    struct node **x = syntax->operands;
    struct arguments arguments = {x, syntax->count, token->location};
    if (syntax->form == SYNTAX_CALL)
        return check_call(c, token->name, arguments);
    check_arguments_valid(c, arguments);

    switch (syntax->form) {
    case SYNTAX_NAME:
        return check_identifier(c, token);
    case SYNTAX_NUMBER:
        return check_number(c, token);
    case SYNTAX_SUBROUTINE_CALL:
        return check_subroutine_call(c, arguments);
    case SYNTAX_CONSTRUCTOR:
        return check_constructor(c, syntax->type, arguments);
    case SYNTAX_INDEX:
        return check_index(c, x[0], x[1]);
    case SYNTAX_MEMBER:
        return check_member(c, x[0], token);
    case SYNTAX_LENGTH:
        return check_length(c, x[0]);
    case SYNTAX_UNARY:
        return check_unary(c, token, x[0]);
    case SYNTAX_PREFIX:
    case SYNTAX_POSTFIX:
        return check_increment(c, token, x[0], syntax->form == SYNTAX_POSTFIX);
    case SYNTAX_BINARY:
        return check_binary(c, token, x[0], x[1]);
    case SYNTAX_ASSIGNMENT:
        return check_assignment(c, token, x[0], x[1]);
    case SYNTAX_CHOICE:
        return check_choice(c, x[0], x[1], x[2]);
    default:
        return node_sequence(c, x[0], x[1]);
    }
}

static void run_check(void *data)
{
    struct syntax_attempt *attempt = data;
    attempt->result = check_form(attempt->compiler, attempt->syntax);
}

struct node *check_expression(struct compiler *c, const struct syntax *syntax)
{
    struct syntax_attempt attempt = {c, syntax, NULL};
    if (phase_try(&c->phase, run_check, &attempt))
        return attempt.result;
    return node_create(c, NODE_CONSTANT, &type_erroneous, syntax->token->location, NULL, 0);
}

void check_valid(struct compiler *c, const struct glsl_type *type)
{
    if (type == &type_erroneous)
        phase_abandon(&c->phase);
}

void check_arguments_valid(struct compiler *c, struct arguments arguments)
{
    for (size_t i = 0; i < arguments.count; i++)
        check_valid(c, arguments.items[i]->type);
}
