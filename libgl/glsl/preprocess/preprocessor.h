/* The preprocessor hands the parser one token at a time. */
#pragma once

#include "glsl/glsl.h"
#include "glsl/language.h"
#include "glsl/token.h"

/* A dialect is the language that a shader is written in. It is settled before the parser's first token. */
struct dialect {
    extension_set extensions; /* those that are enabled, and those that the language has adopted */
    enum stage stage;
    enum language language; /* 0 until it is known */
    unsigned version;
    bool compatibility; /* Its version or profile has the variables of fixed function. */
    bool all_invariant;
};

static inline bool dialect_has_shader4(const struct dialect *dialect)
{
    return dialect->extensions & EXTENSION_GPU_SHADER4;
}

static inline bool dialect_has_420pack(const struct dialect *dialect)
{
    return dialect->extensions & EXTENSION_420PACK;
}

/* Tells whether qualifiers may come in any order, with several layouts among them. */
static inline bool dialect_has_free_order(const struct dialect *dialect)
{
    return dialect_has_420pack(dialect) || dialect->language & GLSL_FROM_ES_310;
}

/* Tells whether the shader is written in one of `languages`, or has enabled any of `extensions`. */
static inline bool dialect_has(const struct dialect *dialect, enum language languages,
                               extension_set extensions)
{
    return dialect->language & languages || dialect->extensions & extensions;
}

/* Tells whether there are unsigned types, bitwise operators, and integers as inputs and outputs. */
static inline bool dialect_has_integers(const struct dialect *dialect)
{
    return dialect_has(dialect, GLSL_FROM_130_OR_300, EXTENSION_GPU_SHADER4);
}

static inline bool dialect_has_fixed_function(const struct dialect *dialect)
{
    return dialect->compatibility || dialect->extensions & EXTENSION_COMPATIBILITY;
}

typedef LIST(struct token) token_list;

struct macro {
    token_list body;
    unsigned parameter_count;
    bool takes_arguments, pastes;
    bool expanding;
    enum { MACRO_USER, MACRO_PREDEFINED, MACRO_LINE, MACRO_FILE } origin;
};

/* An expansion is a list of tokens that are read before the rest of the source. */
struct expansion {
    const struct token *next, *end;
    struct macro *macro;      /* which does not expand meanwhile; with NULL, reading stops at the end */
    struct location location; /* of the macro's use */
};

struct conditional {
    struct location location;
    bool taken; /* no later branch may be */
    bool in_else;
    bool within_skipped;
};

struct preprocessor {
    struct dialect dialect;
    struct phase *phase;
    struct lexer lexer;
    struct offer offer;
    bool mid_line, seen_code, skipping;
    int open_braces;
    LIST(struct conditional) conditionals;
    LIST(struct expansion) expansions;
    token_list line;     /* the directive in hand */
    struct token unread; /* if its kind is not 0 */
    size_t expanded_tokens;
    unsigned depth; /* of recursion, which the parser shares */
};

/* macro.c */
struct token preprocessor_next(struct preprocessor *pp);
/* Expands all macros in a list of tokens. In a `condition`, the operands of `defined' stay as they are. */
token_list macro_expand_all(struct preprocessor *pp, const struct token *tokens, size_t count,
                            bool condition);
/* `line` is the rest of the directive, and ends with TOKEN_NEWLINE. */
void macro_define(struct preprocessor *pp, struct token *line);
void macro_undefine(struct preprocessor *pp, struct token *line);
struct macro *macro_predefine(struct preprocessor *pp, const char *name, unsigned value);

/* directive.c. The first returns the next token of the source that is neither skipped nor in a directive. */
struct token directive_next_token(struct preprocessor *pp);
void directive_expect_end(struct preprocessor *pp, const struct token *token);
struct name *directive_identifier(struct preprocessor *pp, const struct token *token, const char *what);

/* directive_expression.c. This evaluates the expression at `*tokens`, and moves past it. */
int64_t directive_evaluate(struct preprocessor *pp, const struct token **tokens);

/* glsl/dialect.c */
/* Returns the number of the earliest of `languages`, or 0 if there is none. */
unsigned language_version(enum language languages);
void dialect_version(struct preprocessor *pp, struct token *line);
void dialect_default_version(struct preprocessor *pp);
/* A module is checked as GLSL 4.60, with the extensions of the context. */
void dialect_of_spirv(struct preprocessor *pp);
void dialect_extension(struct preprocessor *pp, struct token *line);

/* parse/keywords.c */
bool dialect_has_sampler(const struct dialect *dialect, const struct glsl_type *type);
/* Returns the kind of token that an identifier is to the parser. */
enum token_kind dialect_keyword(const struct dialect *dialect, struct name *name);

static inline void nesting_enter(struct preprocessor *pp)
{
    phase_check_depth(pp->phase, ++pp->depth);
}

static inline void nesting_leave(struct preprocessor *pp)
{
    pp->depth--;
}
