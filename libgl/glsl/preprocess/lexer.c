#include "glsl/glsl.h"
#include "glsl/token.h"

static const struct {
    char text[4];
    uint16_t kind;
} punctuators[] = {
#define X(name, text) {text, TOKEN_##name},
    LONG_PUNCTUATORS(X)
#undef X
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_word(char c)
{
    return is_digit(c) || c == '_' || ((c | 32) >= 'a' && (c | 32) <= 'z');
}

/* Returns the length of the line end at `text`, which is LF, CR or one of each, or 0 if there is none. */
static size_t line_end_length(const char *text, const char *end)
{
    if (text == end || (*text != '\n' && *text != '\r'))
        return 0;
    return text + 1 < end && text[1] == ('\n' + '\r' - *text) ? 2 : 1;
}

/*
 * The lexer works on a copy in which every line ends with LF and continued lines are joined. The line ends
 * that joining removes are put after the joined line, so that later lines keep their numbers.
 */
void lexer_start(struct lexer *lexer, struct phase *phase, const char *text, size_t length)
{
    char *copy = phase_alloc(phase, length + 2, 1);
    *lexer = (struct lexer){.phase = phase, .cursor = copy, .line_start = copy, .line = 1};
    size_t joined = 0;
    for (const char *end = text + length; text < end;) {
        size_t skip;
        if (*text == '\\' && (skip = line_end_length(text + 1, end))) {
            text += 1 + skip;
            joined++;
        } else if ((skip = line_end_length(text, end))) {
            text += skip;
            memset(copy, '\n', joined + 1);
            copy += joined + 1;
            joined = 0;
        } else if (*text == '\xef' && end - text >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0) {
            text += 3; /* a byte-order mark, which may come with any of the files that were joined */
        } else {
            *copy++ = *text++;
        }
    }
}

struct spelling {
    const char *text;
    size_t length;
};

static bool name_matches(const void *value, const void *wanted)
{
    const struct name *name = value;
    const struct spelling *spelling = wanted;
    return name->length == spelling->length && memcmp(name->text, spelling->text, name->length) == 0;
}

struct name *lexer_intern(struct lexer *lexer, const char *text, size_t length)
{
    uint64_t key = hash_bytes(text, length);
    struct name *name = hash_find_match(&lexer->names, key, name_matches, &(struct spelling){text, length});
    if (!name) {
        name = phase_alloc(lexer->phase, sizeof(*name) + length + 1, 1);
        name->length = length;
        memcpy(name->text, text, length);
        phase_insert(lexer->phase, &lexer->names, key, name);
    }
    return name;
}

static struct location locate(const struct lexer *lexer, const char *at)
{
    return (struct location){lexer->line, MIN(at - lexer->line_start + 1, UINT16_MAX), lexer->source};
}

static void start_line(struct lexer *lexer, const char *start)
{
    lexer->line++;
    lexer->line_start = start;
}

static const char *skip_block_comment(struct lexer *lexer, const char *p)
{
    struct location start = locate(lexer, p);
    for (p += 2; p[0] != '*' || p[1] != '/'; p++) {
        if (!*p)
            phase_fail(lexer->phase, &start, "unterminated comment, expected `*/'");
        if (*p == '\n')
            start_line(lexer, p + 1);
    }
    return p + 2;
}

static const char *skip_space(struct lexer *lexer, const char *p)
{
    for (;;) {
        if (*p == ' ' || *p == '\t' || *p == '\v' || *p == '\f')
            p++;
        else if (p[0] == '/' && p[1] == '/')
            p += strcspn(p, "\n");
        else if (p[0] == '/' && p[1] == '*')
            p = skip_block_comment(lexer, p);
        else
            return p;
    }
}

/* As in C, a number takes in all that might belong to it, and is checked only when it is used. */
static const char *skip_number(const char *p)
{
    bool hexadecimal = p[0] == '0' && (p[1] | 32) == 'x';
    for (p++; is_word(*p) || *p == '.' || ((*p == '+' || *p == '-') && (p[-1] | 32) == 'e' && !hexadecimal);)
        p++;
    return p;
}

/* Gives the token at `p` its kind and name, and returns its end. */
static const char *scan(struct lexer *lexer, const char *p, struct token *token)
{
    const char *start = p;
    if (is_digit(p[0]) || (p[0] == '.' && is_digit(p[1]))) {
        token->kind = TOKEN_NUMBER;
        p = skip_number(p);
    } else if (is_word(*p)) {
        token->kind = TOKEN_IDENTIFIER;
        while (is_word(*p))
            p++;
    } else {
        token->kind = (uint8_t)*p;
        for (size_t i = 0; i < ARRAY_SIZE(punctuators); i++) {
            const char *text = punctuators[i].text;
            if (text[0] == p[0] && text[1] == p[1] && (!text[2] || text[2] == p[2])) {
                token->kind = punctuators[i].kind;
                return p + strlen(text);
            }
        }
        return p + 1;
    }
    token->name = lexer_intern(lexer, start, p - start);
    return p;
}

struct token lexer_next(struct lexer *lexer)
{
    const char *p = skip_space(lexer, lexer->cursor);
    struct token token = {.location = locate(lexer, p), .spaced = p != lexer->cursor};
    if (!*p) {
        token.kind = TOKEN_END;
    } else if (*p == '\n') {
        token.kind = TOKEN_NEWLINE;
        start_line(lexer, ++p);
    } else {
        p = scan(lexer, p, &token);
    }
    lexer->cursor = p;
    return token;
}

struct token lexer_paste(struct lexer *lexer, struct token left, struct token right)
{
    const char *text =
        phase_format(lexer->phase, "%s%s", token_text(lexer->phase, &left), token_text(lexer->phase, &right));
    phase_check_limit(lexer->phase, strlen(text), GLSL_MAX_PASTED_BYTES, "bytes in a pasted token");
    struct token token = {.location = left.location, .spaced = left.spaced};
    if (!*scan(lexer, text, &token))
        return token;
    phase_report(lexer->phase, &left.location, "pasting gives `%s', expected a single token", text);
    return left;
}

const char *token_text(struct phase *phase, const struct token *token)
{
    if (token->name)
        return token->name->text;
    for (size_t i = 0; i < ARRAY_SIZE(punctuators); i++)
        if (punctuators[i].kind == token->kind)
            return punctuators[i].text;
    return phase_format(phase, token->kind > ' ' && token->kind <= '~' ? "%c" : "\\x%02x", token->kind);
}

void token_report(struct phase *phase, const struct token *token, const char *expected)
{
    const char *found = token->kind == TOKEN_END ? "end of file"
                        : token->kind == TOKEN_NEWLINE
                            ? "end of line"
                            : phase_format(phase, "`%.100s'", token_text(phase, token));
    phase_report(phase, &token->location, "syntax error, unexpected %s, expected %s", found, expected);
}

void token_unexpected(struct phase *phase, const struct token *token, const char *expected)
{
    token_report(phase, token, expected);
    phase_abandon(phase);
}

unsigned token_precedence(enum token_kind kind)
{
    static const uint8_t precedences[TOKEN_TYPE] = {
        [TOKEN_OR] = 1,
        [TOKEN_XOR] = 2,
        [TOKEN_AND] = 3,
        ['|'] = 4,
        ['^'] = 5,
        ['&'] = 6,
        [TOKEN_EQUAL] = 7,
        [TOKEN_NOT_EQUAL] = 7,
        ['<'] = 8,
        ['>'] = 8,
        [TOKEN_LESS_EQUAL] = 8,
        [TOKEN_GREATER_EQUAL] = 8,
        [TOKEN_SHIFT_LEFT] = 9,
        [TOKEN_SHIFT_RIGHT] = 9,
        ['+'] = 10,
        ['-'] = 10,
        ['*'] = 11,
        ['/'] = 11,
        ['%'] = 11,
    };
    return kind < TOKEN_TYPE ? precedences[kind] : 0;
}
