/* This file runs the lines that start with #, and skips the source that conditionals leave out. */
#include "glsl/preprocess/preprocessor.h"

void directive_expect_end(struct preprocessor *pp, const struct token *token)
{
    if (token->kind != TOKEN_NEWLINE)
        token_report(pp->phase, token, "the end of the directive");
}

struct name *directive_identifier(struct preprocessor *pp, const struct token *token, const char *what)
{
    if (token->kind != TOKEN_IDENTIFIER)
        token_unexpected(pp->phase, token, what);
    return token->name;
}

/* Expands the macros of a line, but not the operands of `defined'. */
static const struct token *expand_line(struct preprocessor *pp, struct token *line)
{
    size_t count = 0;
    while (line[count++].kind != TOKEN_NEWLINE)
        continue;
    return macro_expand_all(pp, line, count, true).items;
}

static bool test_expression(struct preprocessor *pp, struct token *line)
{
    const struct token *tokens = expand_line(pp, line);
    bool value = directive_evaluate(pp, &tokens) != 0;
    directive_expect_end(pp, tokens);
    return value;
}

static bool test_defined(struct preprocessor *pp, const struct token *line)
{
    const struct name *name = directive_identifier(pp, line, "a macro name");
    directive_expect_end(pp, line + 1);
    return name->macro;
}

/*
 * This returns true if the condition needs testing. The text is skipped until the test has succeeded, so that
 * a condition with an error counts as false.
 */
static bool open_conditional(struct preprocessor *pp, const struct token *line)
{
    bool within_skipped = pp->skipping;
    LIST_ADD(pp->phase, pp->conditionals,
             (struct conditional){line[-1].location, within_skipped, false, within_skipped});
    pp->skipping = true;
    return !within_skipped;
}

static void take_branch(struct preprocessor *pp)
{
    pp->conditionals.items[pp->conditionals.count - 1].taken = true;
    pp->skipping = false;
}

static void run_if(struct preprocessor *pp, struct token *line)
{
    if (open_conditional(pp, line) && test_expression(pp, line))
        take_branch(pp);
}

static void run_ifdef(struct preprocessor *pp, struct token *line)
{
    if (open_conditional(pp, line) && test_defined(pp, line))
        take_branch(pp);
}

static void run_ifndef(struct preprocessor *pp, struct token *line)
{
    if (open_conditional(pp, line) && !test_defined(pp, line))
        take_branch(pp);
}

static struct conditional *innermost(struct preprocessor *pp, const struct token *line, bool starts_branch)
{
    const struct token *directive = line - 1;
    if (!pp->conditionals.count)
        phase_error(pp->phase, &directive->location, "#%s without #if", directive->name->text);
    struct conditional *conditional = &pp->conditionals.items[pp->conditionals.count - 1];
    if (starts_branch && conditional->in_else)
        phase_error(pp->phase, &directive->location, "#%s after #else, expected #endif",
                    directive->name->text);
    return conditional;
}

static void run_elif(struct preprocessor *pp, struct token *line)
{
    struct conditional *conditional = innermost(pp, line, true);
    pp->skipping = true;
    if (!conditional->taken && test_expression(pp, line))
        take_branch(pp);
}

static void run_else(struct preprocessor *pp, struct token *line)
{
    struct conditional *conditional = innermost(pp, line, true);
    if (!conditional->within_skipped)
        directive_expect_end(pp, line);
    pp->skipping = conditional->taken;
    conditional->in_else = true;
}

static void run_endif(struct preprocessor *pp, struct token *line)
{
    pp->skipping = innermost(pp, line, false)->within_skipped;
    if (!pp->skipping)
        directive_expect_end(pp, line);
    pp->conditionals.count--;
}

static void run_error(struct preprocessor *pp, struct token *line)
{
    enum { MAX_QUOTED_TOKENS = 100 };
    const char *text = "";
    for (size_t i = 0; line[i].kind != TOKEN_NEWLINE && i < MAX_QUOTED_TOKENS; i++)
        text = phase_format(pp->phase, "%s%s%.100s", text, line[i].spaced ? " " : "",
                            token_text(pp->phase, &line[i]));
    phase_report(pp->phase, &line[-1].location, "#error%s", text);
}

static void run_line(struct preprocessor *pp, struct token *line)
{
    const struct token *tokens = expand_line(pp, line);
    /* The number is that of the directive itself, but in ES and from GLSL 3.30 on that of the next line. */
    pp->lexer.line =
        (uint32_t)directive_evaluate(pp, &tokens) + !(pp->dialect.language & (GLSL_ES | GLSL_FROM_330));
    if (tokens->kind != TOKEN_NEWLINE)
        pp->lexer.source = (uint16_t)directive_evaluate(pp, &tokens);
    directive_expect_end(pp, tokens);
}

static void run_pragma(struct preprocessor *pp, struct token *line)
{
    if (pp->open_braces && (token_is(line, "debug") || token_is(line, "optimize")))
        phase_error(pp->phase, &line->location, "pragma `%s' is only allowed outside functions",
                    line->name->text);
    if (!token_is(&line[0], "STDGL") || !token_is(&line[1], "invariant") || line[2].kind != '(' ||
        !token_is(&line[3], "all") || line[4].kind != ')')
        return;
    if (pp->dialect.language & GLSL_FROM_120_OR_300 && pp->dialect.stage == STAGE_FRAGMENT)
        phase_error(pp->phase, &line->location,
                    "pragma `invariant(all)' is not allowed in a fragment shader");
    if (pp->dialect.language == GLSL_110)
        phase_warning(pp->phase, &line->location, "pragma `invariant(all)' needs GLSL 1.20");
    else
        pp->dialect.all_invariant = true;
}

static const struct {
    const char *name;
    void (*run)(struct preprocessor *pp, struct token *line);
    bool conditional; /* it also runs within skipped text */
} directives[] = {
    {"if", run_if, true},
    {"ifdef", run_ifdef, true},
    {"ifndef", run_ifndef, true},
    {"elif", run_elif, true},
    {"else", run_else, true},
    {"endif", run_endif, true},
    {"define", macro_define, false},
    {"undef", macro_undefine, false},
    {"error", run_error, false},
    {"extension", dialect_extension, false},
    {"line", run_line, false},
    {"pragma", run_pragma, false},
    {"version", dialect_version, false},
};

static void run_named_directive(void *data)
{
    struct preprocessor *pp = data;
    struct token *line = pp->line.items;
    if (!token_is(line, "version"))
        dialect_default_version(pp);
    for (size_t i = 0; i < ARRAY_SIZE(directives); i++) {
        if (!token_is(line, directives[i].name))
            continue;
        if (directives[i].conditional || !pp->skipping)
            directives[i].run(pp, line + 1);
        return;
    }
    if (!pp->skipping && line->kind != TOKEN_NEWLINE)
        token_unexpected(pp->phase, line, "the name of a directive");
}

/* The whole line is read first, so that nothing remains to be skipped after an error. */
static void run_directive(struct preprocessor *pp)
{
    pp->line.count = 0;
    struct token token;
    do {
        token = lexer_next(&pp->lexer);
        if (token.kind == TOKEN_END)
            token.kind = TOKEN_NEWLINE;
        LIST_ADD(pp->phase, pp->line, token);
    } while (token.kind != TOKEN_NEWLINE);

    unsigned depth = pp->depth;
    phase_try(pp->phase, run_named_directive, pp);
    pp->depth = depth;
    /* Nothing can be checked in a language that is not known. */
    if (!pp->dialect.language)
        phase_stop(pp->phase, PHASE_FAILED);
}

struct token directive_next_token(struct preprocessor *pp)
{
    for (;;) {
        struct token token = lexer_next(&pp->lexer);
        if (token.kind == '#' && !pp->mid_line) {
            run_directive(pp);
            continue;
        }
        pp->mid_line = token.kind != TOKEN_NEWLINE;
        if (token.kind == TOKEN_END && pp->conditionals.count)
            phase_fail(pp->phase, &pp->conditionals.items[pp->conditionals.count - 1].location,
                       "unterminated #if, expected #endif");
        if (pp->mid_line && !pp->skipping) {
            dialect_default_version(pp);
            pp->seen_code = true;
            pp->open_braces += (token.kind == '{') - (token.kind == '}');
            return token;
        }
    }
}
