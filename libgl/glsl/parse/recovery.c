/*
 * This file lets the parser go on after an error, so that the log lists them all. The parser gives up the
 * construct that it is in, and skips to its end. The names that the construct was to declare are excused, so
 * that their uses cause no further errors.
 */
#include "glsl/parse/parser.h"

/* A checkpoint holds what must be put back when a construct is given up. */
struct checkpoint {
    struct scope *scope;
    struct function *function;
    struct nesting nesting;
    struct progress progress;
    size_t pending, declared;
    unsigned recursion;
    enum token_kind first;
};

struct parse_attempt {
    struct compiler *compiler;
    parser_step step;
    void *data;
};

static void run_step(void *data)
{
    const struct parse_attempt *attempt = data;
    attempt->step(attempt->compiler, attempt->data);
}

/* Tells whether the current token may be a name that is being declared. */
static bool at_new_name(const struct compiler *c, const struct checkpoint *start)
{
    unsigned previous = c->progress.previous;
    if (c->token.kind != TOKEN_IDENTIFIER || c->token.name->symbol)
        return false;
    if (previous == ',' || previous == ']' || previous == '}')
        return c->progress.parentheses == start->progress.parentheses;
    return previous >= TOKEN_TYPE || previous == TOKEN_IDENTIFIER || previous == TOKEN_NUMBER;
}

static void skip_token(struct compiler *c, const struct checkpoint *start)
{
    if (at_new_name(c, start))
        c->token.name->excused = true;
    c->has_return |= c->token.kind == TOKEN_RETURN;
    parser_advance(c);
}

static bool has_body(enum token_kind first)
{
    return first == '{' || first == TOKEN_IF || first == TOKEN_ELSE || first == TOKEN_FOR ||
           first == TOKEN_WHILE || first == TOKEN_SWITCH;
}

/* A statement ends with its semicolon, or with the brace that closes a body but no struct or list. */
static void skip_statement(struct compiler *c, const struct checkpoint *start)
{
    const struct progress *now = &c->progress;
    bool in_body = has_body(start->first);
    for (; c->token.kind != TOKEN_END; skip_token(c, start)) {
        if (now->braces > start->progress.braces)
            continue;
        bool ended = now->previous == ';' || (now->previous == '}' && in_body);
        if (now->tokens > start->progress.tokens && ended && c->token.kind != TOKEN_ELSE)
            return;
        if (c->token.kind == '}' && now->braces)
            return;
        in_body |= c->token.kind == '}'; /* A stray one at global scope is a statement of its own. */
        in_body |= c->token.kind == '{' && now->previous == ')' && start->first != TOKEN_DO;
    }
}

/* A brace tells that the closing parenthesis is missing, and so does a semicolon outside a `for'. */
static void skip_header(struct compiler *c, const struct checkpoint *start, bool has_semicolons)
{
    for (; c->token.kind != TOKEN_END; skip_token(c, start)) {
        unsigned kind = c->token.kind;
        if (kind == '{' || kind == '}' || (kind == ';' && !has_semicolons))
            return;
        if (kind == ')' && c->progress.parentheses <= start->progress.parentheses) {
            parser_advance(c);
            return;
        }
    }
}

static void roll_back(struct compiler *c, const struct checkpoint *start)
{
    while (c->scope != start->scope)
        scope_leave(c);
    while (c->declared.count > start->declared)
        check_excuse(c, c->declared.items[--c->declared.count]);
    c->function = start->function;
    c->nesting = start->nesting;
    c->pending.count = start->pending;
    c->pp.depth = start->recursion;
    c->read_type = NULL;
}

bool parser_try(struct compiler *c, enum construct construct, parser_step step, void *data)
{
    const struct checkpoint start = {
        .scope = c->scope,
        .function = c->function,
        .nesting = c->nesting,
        .progress = c->progress,
        .pending = c->pending.count,
        .declared = c->declared.count,
        .recursion = c->pp.depth,
        .first = c->token.kind,
    };
    if (phase_try(&c->phase, run_step, &(struct parse_attempt){c, step, data}))
        return true;

    roll_back(c, &start);
    if (construct == CONSTRUCT_STATEMENT)
        skip_statement(c, &start);
    else
        skip_header(c, &start, construct == CONSTRUCT_FOR_HEADER);
    if (c->token.kind == TOKEN_END)
        phase_stop(&c->phase, PHASE_FAILED);
    c->progress.parentheses = start.progress.parentheses - (construct != CONSTRUCT_STATEMENT);
    return false;
}
