/* This file cuts the text into tokens, and records errors at them. */
#include <stdarg.h>
#include <stdio.h>

#include "arbprog/parser.h"
#include "base/decimal.h"

void arb_fail(struct parser *p, const char *format, ...)
{
    if (p->failed)
        return;

    size_t line = 1;
    const char *line_start = p->text;
    for (const char *at = p->text; at < p->token.text; at++) {
        if (*at == '\n') {
            line++;
            line_start = at + 1;
        }
    }
    struct arb_error *error = p->error;
    int used = snprintf(error->message, sizeof(error->message), "line %zu, char %td: error: ", line,
                        p->token.text - line_start + 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof(error->message) - used, format, arguments);
    va_end(arguments);

    error->position = p->token.text - p->text;
    p->failed = true;
    p->token = (struct arb_token){.kind = TOKEN_END, .text = p->end};
}

void arb_fail_expecting(struct parser *p, const char *expected)
{
    if (p->token.kind == TOKEN_END)
        arb_fail(p, "expected %s, but the text ends", expected);
    else
        arb_fail(p, "expected %s, not \"%.*s\"", expected, (int)MIN(p->token.length, 32), p->token.text);
}

void arb_fail_memory(struct parser *p)
{
    p->error->out_of_memory |= !p->failed;
    arb_fail(p, "out of memory");
}

/* Returns the character at `at`, or 0 past the end of the text. */
static char peek(const struct parser *p, const char *at)
{
    return at < p->end ? *at : '\0';
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || c == '$';
}

static const char *skip_blanks(const struct parser *p, const char *at)
{
    for (bool comment = false; at < p->end; at++) {
        if (*at == '\n' || *at == '\r' || *at == '#')
            comment = *at == '#';
        else if (!comment && *at != ' ' && *at != '\t')
            break;
    }
    return at;
}

static struct arb_token token_after(const struct parser *p, const struct arb_token *last)
{
    struct arb_token token = {.kind = TOKEN_END, .text = skip_blanks(p, last->text + last->length)};
    const char *at = token.text;
    if (at == p->end)
        return token;

    char next = peek(p, at + 1);
    /* The texture targets 1D, 2D and 3D are words too. */
    if (is_letter(*at) || (is_digit(*at) && next == 'D')) {
        token.kind = TOKEN_WORD;
        while (is_letter(peek(p, at)) || is_digit(peek(p, at)))
            at++;
    } else if (is_digit(*at) || (*at == '.' && is_digit(next))) {
        struct decimal number = decimal_scan(at, p->end - at);
        token.kind = number.integer ? TOKEN_INTEGER : TOKEN_FLOAT;
        token.value = number.value;
        at += number.length;
    } else if (*at == '.' && next == '.') {
        token.kind = TOKEN_RANGE;
        at += 2;
    } else {
        token.kind = (unsigned char)*at++;
    }
    token.length = at - token.text;
    return token;
}

void arb_advance(struct parser *p)
{
    p->token = token_after(p, &p->token);
}

bool arb_token_is(const struct arb_token *token, const char *word)
{
    return token->kind == TOKEN_WORD && token->length == strlen(word) &&
           memcmp(token->text, word, token->length) == 0;
}

bool arb_accept(struct parser *p, int kind)
{
    if (p->token.kind != kind)
        return false;
    arb_advance(p);
    return true;
}

void arb_expect(struct parser *p, char mark)
{
    if (!arb_accept(p, mark))
        arb_fail_expecting(p, (const char[]){'"', mark, '"', '\0'});
}

bool arb_accept_minus(struct parser *p)
{
    return !arb_accept(p, '+') && arb_accept(p, '-');
}

bool arb_accept_word(struct parser *p, const char *word)
{
    return arb_token_is(&p->token, word) && arb_accept(p, TOKEN_WORD);
}

bool arb_accept_member(struct parser *p, const char *word)
{
    if (p->token.kind != '.')
        return false;
    struct arb_token member = token_after(p, &p->token);
    if (!arb_token_is(&member, word))
        return false;
    p->token = token_after(p, &member);
    return true;
}

unsigned arb_expect_integer(struct parser *p, unsigned limit, const char *what)
{
    if (p->token.kind != TOKEN_INTEGER)
        arb_fail_expecting(p, "an integer");
    else if (p->token.value >= limit)
        arb_fail(p, "the %s must be below %u", what, limit);

    unsigned value = (unsigned)p->token.value;
    arb_advance(p);
    return value;
}
