/* This file defines macros, and expands them by the rules of C. */
#include "glsl/preprocess/preprocessor.h"

static struct token macro_number(struct preprocessor *pp, unsigned value, struct location location)
{
    const char *text = phase_format(pp->phase, "%u", value);
    return (struct token){
        .kind = TOKEN_NUMBER, .name = lexer_intern(&pp->lexer, text, strlen(text)), .location = location};
}

struct macro *macro_predefine(struct preprocessor *pp, const char *name, unsigned value)
{
    struct macro *macro = PHASE_NEW(pp->phase, struct macro);
    macro->origin = MACRO_PREDEFINED;
    LIST_ADD(pp->phase, macro->body, macro_number(pp, value, (struct location){0}));
    return lexer_intern(&pp->lexer, name, strlen(name))->macro = macro;
}

static struct name *changeable_name(struct preprocessor *pp, const struct token *token)
{
    struct name *name = directive_identifier(pp, token, "a macro name");
    bool protected = pp->dialect.language & GLSL_ES && name->macro && name->macro->origin != MACRO_USER;
    if (protected || token_is(token, "defined") || strncmp(name->text, "GL_", 3) == 0)
        phase_error(pp->phase, &token->location, "the macro name `%s' is reserved", name->text);
    return name;
}

/* Numbers the parameters' names, and returns the start of the body. */
static const struct token *read_parameters(struct preprocessor *pp, const struct token *token,
                                           struct macro *macro)
{
    if (token->kind == ')')
        return token + 1;
    for (;; token += 2) {
        struct name *name = directive_identifier(pp, token, "a parameter name");
        if (name->parameter)
            phase_error(pp->phase, &token->location, "duplicate macro parameter `%s'", name->text);
        name->parameter = ++macro->parameter_count;
        phase_check_limit(pp->phase, macro->parameter_count, GLSL_MAX_LIST_LENGTH, "macro parameters");
        if (token[1].kind == ')')
            return token + 2;
        if (token[1].kind != ',')
            token_unexpected(pp->phase, &token[1], "`,' or `)'");
    }
}

static bool macros_equal(const struct macro *a, const struct macro *b)
{
    if (a->takes_arguments != b->takes_arguments || a->parameter_count != b->parameter_count ||
        a->body.count != b->body.count)
        return false;
    for (size_t i = 0; i < a->body.count; i++) {
        const struct token *x = &a->body.items[i], *y = &b->body.items[i];
        if (x->kind != y->kind || x->name != y->name || x->parameter != y->parameter ||
            (i > 0 && x->spaced != y->spaced))
            return false;
    }
    return true;
}

static void forget_parameters(const struct token *line)
{
    for (const struct token *token = line; token->kind != TOKEN_NEWLINE; token++)
        if (token->name)
            token->name->parameter = 0;
}

struct definition {
    struct preprocessor *pp;
    const struct token *line;
    struct macro *macro;
};

static void read_definition(void *data)
{
    const struct definition *definition = data;
    struct preprocessor *pp = definition->pp;
    const struct token *line = definition->line;
    struct macro *macro = definition->macro;
    macro->takes_arguments = line[1].kind == '(' && !line[1].spaced;
    const struct token *body = macro->takes_arguments ? read_parameters(pp, line + 2, macro) : line + 1;

    for (const struct token *next = body; next->kind != TOKEN_NEWLINE; next++) {
        struct token token = *next;
        if (token.kind == TOKEN_PASTE && pp->dialect.language & GLSL_ES)
            phase_report(pp->phase, &token.location, "GLSL ES has no `##' operator");
        if (token.kind == TOKEN_PASTE && (next == body || next[1].kind == TOKEN_NEWLINE))
            phase_error(pp->phase, &token.location, "`##' needs a token on each side");
        if (token.kind == '#')
            phase_error(pp->phase, &token.location, "GLSL has no `#' operator");
        token.parameter = token.name ? token.name->parameter : 0;
        macro->pastes |= token.kind == TOKEN_PASTE;
        LIST_ADD(pp->phase, macro->body, token);
    }
}

void macro_define(struct preprocessor *pp, struct token *line)
{
    struct name *name = changeable_name(pp, line);
    struct macro *macro = PHASE_NEW(pp->phase, struct macro);
    bool valid = phase_try(pp->phase, read_definition, &(struct definition){pp, line, macro});
    forget_parameters(line);
    name->excused |= !valid;
    if (!valid)
        return;

    if (name->macro && !macros_equal(name->macro, macro))
        phase_report(pp->phase, &line->location, "redefinition of macro `%s'", name->text);
    name->macro = macro;
}

void macro_undefine(struct preprocessor *pp, struct token *line)
{
    struct name *name = changeable_name(pp, line);
    directive_expect_end(pp, line + 1);
    name->macro = NULL;
}

static void count_tokens(struct preprocessor *pp, size_t count)
{
    pp->expanded_tokens += count;
    phase_check_limit(pp->phase, pp->expanded_tokens, GLSL_MAX_MACRO_TOKENS, "tokens of macro expansion");
}

static struct token next_unexpanded(struct preprocessor *pp)
{
    struct token token = pp->unread;
    if (token.kind) {
        pp->unread.kind = 0;
        return token;
    }
    for (; pp->expansions.count; pp->expansions.count--) {
        struct expansion *top = &pp->expansions.items[pp->expansions.count - 1];
        if (top->next != top->end) {
            token = *top->next++;
            if (top->macro)
                token.location = top->location;
            token.painted |= token.name && token.name->macro && token.name->macro->expanding;
            return token;
        }
        if (!top->macro)
            return (struct token){.kind = TOKEN_END, .location = top->location};
        top->macro->expanding = false;
    }
    return directive_next_token(pp);
}

struct argument {
    token_list written, expanded;
    bool is_expanded;
};

/* After an error, this returns NULL. */
static struct argument *read_arguments(struct preprocessor *pp, const struct token *use,
                                       const struct macro *macro)
{
    size_t wanted = MAX(macro->parameter_count, 1), count = 1, depth = 0;
    struct argument *arguments = PHASE_ARRAY(pp->phase, struct argument, wanted);
    for (;;) {
        struct token token = next_unexpanded(pp);
        if (token.kind == TOKEN_END)
            phase_fail(pp->phase, &use->location, "unterminated call of macro `%s', expected `)'",
                       use->name->text);
        if (token.kind == ')' && !depth)
            break;
        depth += (token.kind == '(') - (token.kind == ')');
        count_tokens(pp, 1);
        if (token.kind == ',' && !depth)
            count++;
        else if (count <= wanted)
            LIST_ADD(pp->phase, arguments[count - 1].written, token);
    }
    if (count == wanted && (macro->parameter_count || !arguments->written.count))
        return arguments;
    phase_report(pp->phase, &use->location, "macro `%s' has %zu arguments, expected %u", use->name->text,
                 count, macro->parameter_count);
    use->name->excused = true;
    return NULL;
}

/* An operand of ## is used as it was written, and any other argument is expanded first. */
static token_list argument_tokens(struct preprocessor *pp, struct argument *argument, bool pasted)
{
    if (pasted)
        return argument->written;
    if (!argument->is_expanded && argument->written.count)
        argument->expanded = macro_expand_all(pp, argument->written.items, argument->written.count, false);
    argument->is_expanded = true;
    return argument->expanded;
}

static token_list substitute(struct preprocessor *pp, const struct macro *macro, struct argument *arguments)
{
    token_list result = {0};
    size_t operand_start = 0; /* where the left side of a ## begins; an empty argument leaves nothing there */
    for (size_t i = 0; i < macro->body.count; i++) {
        struct token *token = &macro->body.items[i];
        if (token->kind == TOKEN_PASTE)
            continue;
        bool joins_left = i > 0 && token[-1].kind == TOKEN_PASTE;
        bool joins_right = i + 1 < macro->body.count && token[1].kind == TOKEN_PASTE;
        token_list tokens = {token, 1, 1};
        if (token->parameter && arguments)
            tokens = argument_tokens(pp, &arguments[token->parameter - 1], joins_left || joins_right);
        if (!joins_left)
            operand_start = result.count;

        count_tokens(pp, tokens.count + 1);
        for (size_t j = 0; j < tokens.count; j++) {
            if (j == 0 && joins_left && result.count > operand_start)
                result.items[result.count - 1] =
                    lexer_paste(&pp->lexer, result.items[result.count - 1], tokens.items[0]);
            else
                LIST_ADD(pp->phase, result, tokens.items[j]);
        }
    }
    return result;
}

/* This returns false if the macro takes arguments, and none or the wrong ones follow. */
static bool expand(struct preprocessor *pp, const struct token *use, struct macro *macro)
{
    token_list tokens = macro->body;
    if (macro->takes_arguments) {
        struct token following = next_unexpanded(pp);
        if (following.kind != '(') {
            if (following.kind != TOKEN_END)
                pp->unread = following;
            return false;
        }
        struct argument *arguments = read_arguments(pp, use, macro);
        if (!arguments)
            return false;
        tokens = substitute(pp, macro, arguments);
    } else if (macro->pastes) {
        tokens = substitute(pp, macro, NULL);
    } else {
        count_tokens(pp, tokens.count);
    }
    if (tokens.count) {
        macro->expanding = true;
        LIST_ADD(pp->phase, pp->expansions,
                 (struct expansion){tokens.items, tokens.items + tokens.count, macro, use->location});
    }
    return true;
}

struct token preprocessor_next(struct preprocessor *pp)
{
    for (;;) {
        struct token token = next_unexpanded(pp);
        struct macro *macro = token.name && !token.painted ? token.name->macro : NULL;
        if (!macro)
            return token;
        if (macro->origin == MACRO_LINE)
            return macro_number(pp, token.location.line, token.location);
        if (macro->origin == MACRO_FILE)
            return macro_number(pp, token.location.source, token.location);
        if (!expand(pp, &token, macro))
            return token;
    }
}

token_list macro_expand_all(struct preprocessor *pp, const struct token *tokens, size_t count, bool condition)
{
    nesting_enter(pp);
    LIST_ADD(pp->phase, pp->expansions, (struct expansion){tokens, tokens + count, NULL, tokens->location});
    token_list result = {0};
    for (bool verbatim = false;;) {
        struct token token = verbatim ? next_unexpanded(pp) : preprocessor_next(pp);
        if (token.kind == TOKEN_END)
            break;
        verbatim = condition && (token_is(&token, "defined") || (verbatim && token.kind == '('));
        LIST_ADD(pp->phase, result, token);
    }
    pp->expansions.count--;
    nesting_leave(pp);
    return result;
}
