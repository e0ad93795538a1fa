/* This file feeds the parser: it tells keywords from identifiers, and looks one token ahead. */
#include "glsl/parse/parser.h"

#include "glsl/builtin/builtin.h"

static void classify(struct compiler *c, struct name *name)
{
    name->keyword = dialect_keyword(c->dialect, name);
    if (name->keyword == TOKEN_IDENTIFIER && (name->type = builtin_state_type(c->dialect, name->text)))
        name->keyword = TOKEN_TYPE;
}

/* The two words `unsigned int' make one token. */
static void join_unsigned(struct compiler *c, struct token *token)
{
    struct token next = preprocessor_next(&c->pp);
    if (!token_is(&next, "int"))
        token_report(&c->phase, &next, "`int'");
    token->kind = TOKEN_TYPE;
    token->name->type = TYPE_UINT;
}

/* The word is reported once, and is then a name like any other. Mesa lets early desktop shaders use `double'.
 */
static void free_reserved_word(struct compiler *c, const struct token *token)
{
    struct name *name = token->name;
    bool tolerated = c->dialect->language & (GLSL_110 | GLSL_120) && strcmp(name->text, "double") == 0;
    (tolerated ? phase_warning : phase_report)(&c->phase, &token->location,
                                               "illegal use of reserved word `%s'", name->text);
    name->keyword = TOKEN_IDENTIFIER;
    name->type = NULL;
    name->excused = !tolerated;
}

/* This never abandons the work in hand, since recovery relies on it. */
static struct token fetch(struct compiler *c)
{
    struct token token = preprocessor_next(&c->pp);
    if (token.kind == TOKEN_IDENTIFIER) {
        if (!token.name->keyword)
            classify(c, token.name);
        if (token.name->keyword == TOKEN_RESERVED)
            free_reserved_word(c, &token);
        token.kind = token.name->keyword;
        if (c->dialect->language & GLSL_FROM_ES_300)
            phase_check_limit(&c->phase, token.name->length, GLSL_MAX_IDENTIFIER_BYTES,
                              "bytes in an identifier");
        if (token.kind == TOKEN_UNSIGNED)
            join_unsigned(c, &token);
    }
    return token;
}

void parser_advance(struct compiler *c)
{
    struct progress *progress = &c->progress;
    unsigned kind = c->token.kind;
    progress->tokens++;
    progress->braces = MAX(progress->braces + (kind == '{') - (kind == '}'), 0);
    progress->parentheses += (kind == '(') - (kind == ')');
    progress->previous = kind;
    progress->previous_line = c->token.location.line;

    c->token = c->lookahead.kind ? c->lookahead : fetch(c);
    c->lookahead.kind = 0;
}

const struct token *parser_peek(struct compiler *c)
{
    if (!c->lookahead.kind)
        c->lookahead = fetch(c);
    return &c->lookahead;
}

bool parser_accept(struct compiler *c, unsigned kind)
{
    if (c->token.kind != kind)
        return false;
    parser_advance(c);
    return true;
}

void parser_expect(struct compiler *c, char kind)
{
    if (!parser_accept(c, kind))
        token_unexpected(&c->phase, &c->token, phase_format(&c->phase, "`%c'", kind));
}

void parser_end_statement(struct compiler *c, const char *expected)
{
    if (parser_accept(c, ';'))
        return;
    token_report(&c->phase, &c->token, expected);
    bool starts_word = c->token.name && c->token.kind != TOKEN_NUMBER;
    if (!starts_word || c->token.location.line == c->progress.previous_line)
        phase_abandon(&c->phase);
}

struct token parser_identifier(struct compiler *c, const char *what)
{
    struct token token = c->token;
    if (!parser_accept(c, TOKEN_IDENTIFIER))
        token_unexpected(&c->phase, &token, what);
    return token;
}

struct node *parser_take_block(struct compiler *c, size_t first, struct location at)
{
    size_t count = c->pending.count - first;
    c->pending.count = first;
    return node_create(c, NODE_BLOCK, &type_void, at, count ? c->pending.items + first : NULL, count);
}
