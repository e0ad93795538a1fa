/* The lexer cuts the source into tokens, which the preprocessor and the parser share. */
#pragma once

#include "glsl/phase.h"
#include "glsl/type.h"

/* The longest come first, since the lexer takes the first that matches. */
/* clang-format off */
#define LONG_PUNCTUATORS(X) \
    X(SHIFT_LEFT_ASSIGN, "<<=") \
    X(SHIFT_RIGHT_ASSIGN, ">>=") \
    X(INCREMENT, "++") \
    X(DECREMENT, "--") \
    X(LESS_EQUAL, "<=") \
    X(GREATER_EQUAL, ">=") \
    X(EQUAL, "==") \
    X(NOT_EQUAL, "!=") \
    X(AND, "&&") \
    X(OR, "||") \
    X(XOR, "^^") \
    X(SHIFT_LEFT, "<<") \
    X(SHIFT_RIGHT, ">>") \
    X(ADD_ASSIGN, "+=") \
    X(SUBTRACT_ASSIGN, "-=") \
    X(MULTIPLY_ASSIGN, "*=") \
    X(DIVIDE_ASSIGN, "/=") \
    X(REMAINDER_ASSIGN, "%=") \
    X(AND_ASSIGN, "&=") \
    X(OR_ASSIGN, "|=") \
    X(XOR_ASSIGN, "^=") \
    X(PASTE, "##")
/* clang-format on */

/* A token of any other single byte has that byte as its kind. */
enum token_kind {
    TOKEN_END = 256,
    TOKEN_NEWLINE,
    TOKEN_IDENTIFIER,
    TOKEN_NUMBER,
#define X(name, text) TOKEN_##name,
    LONG_PUNCTUATORS(X)
#undef X

    /* To the preprocessor the following are identifiers. Only the parser tells them apart. */
    TOKEN_TYPE,
    TOKEN_RESERVED,
    TOKEN_ATTRIBUTE,
    TOKEN_BREAK,
    TOKEN_BUFFER,
    TOKEN_CASE,
    TOKEN_CENTROID,
    TOKEN_COHERENT,
    TOKEN_CONST,
    TOKEN_CONTINUE,
    TOKEN_DEFAULT,
    TOKEN_DISCARD,
    TOKEN_DO,
    TOKEN_ELSE,
    TOKEN_FALSE,
    TOKEN_FLAT,
    TOKEN_FOR,
    TOKEN_HIGHP,
    TOKEN_IF,
    TOKEN_IN,
    TOKEN_INOUT,
    TOKEN_INVARIANT,
    TOKEN_LAYOUT,
    TOKEN_LOWP,
    TOKEN_MEDIUMP,
    TOKEN_NOPERSPECTIVE,
    TOKEN_OUT,
    TOKEN_PATCH,
    TOKEN_PRECISE,
    TOKEN_PRECISION,
    TOKEN_READONLY,
    TOKEN_RESTRICT,
    TOKEN_RETURN,
    TOKEN_SAMPLE,
    TOKEN_SHARED,
    TOKEN_SMOOTH,
    TOKEN_STRUCT,
    TOKEN_SUBROUTINE,
    TOKEN_SWITCH,
    TOKEN_TRUE,
    TOKEN_UNIFORM,
    TOKEN_UNSIGNED,
    TOKEN_VARYING,
    TOKEN_VOLATILE,
    TOKEN_WHILE,
    TOKEN_WRITEONLY,
};

/*
 * A name is the spelling of an identifier or a number. Each exists once, and points to the macro, the keyword
 * and the symbol that it stands for, so that nothing has to be looked up twice.
 */
struct name {
    struct macro *macro;
    struct symbol *symbol;            /* the innermost declaration */
    const struct glsl_type *type;     /* for TOKEN_TYPE */
    uint16_t keyword;                 /* enum token_kind; 0 until the parser first meets it */
    uint16_t parameter;               /* while a #define is read: its position among the parameters, from 1 */
    bool excused;                     /* Its declaration had an error, so its uses are not reported. */
    const struct function *missed_in; /* the function in which it was last reported as undeclared */
    uint32_t length;
    char text[];
};

struct token {
    struct name *name; /* of an identifier, keyword or number */
    struct location location;
    uint16_t kind;      /* enum token_kind */
    uint16_t parameter; /* in a macro's body: as in struct name */
    bool spaced;        /* white space comes before it */
    bool painted;       /* it named a macro that was being expanded, and never expands */
};

struct lexer {
    struct phase *phase;
    struct hash_table names;
    const char *cursor, *line_start;
    uint32_t line;
    uint16_t source;
};

void lexer_start(struct lexer *lexer, struct phase *phase, const char *text, size_t length);
struct token lexer_next(struct lexer *lexer);
struct name *lexer_intern(struct lexer *lexer, const char *text, size_t length);
/* Joins two tokens into one, as the ## operator does. */
struct token lexer_paste(struct lexer *lexer, struct token left, struct token right);

/* Returns how tightly a binary operator binds, from 1 up, or 0 for any other token. */
unsigned token_precedence(enum token_kind kind);
const char *token_text(struct phase *phase, const struct token *token);
/* Both log a syntax error, and the second also abandons the work in hand. */
void token_report(struct phase *phase, const struct token *token, const char *expected);
NORETURN void token_unexpected(struct phase *phase, const struct token *token, const char *expected);

static inline bool token_is(const struct token *token, const char *identifier)
{
    return token->kind == TOKEN_IDENTIFIER && strcmp(token->name->text, identifier) == 0;
}

/* Returns the type of an integer literal, or NULL if the text is none. One that does not fit gives
 * UINT64_MAX. */
const struct glsl_type *literal_integer(const char *text, uint64_t *value);
/* These return false if the text is no literal of their type. */
bool literal_float(const char *text, float *value, bool *suffixed);
bool literal_double(const char *text, double *value);
