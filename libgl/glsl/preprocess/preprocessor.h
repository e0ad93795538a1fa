/* The preprocessor hands the parser one token at a time. */
#pragma once

#include "glsl/glsl.h"
#include "glsl/token.h"

enum extension {
    EXTENSION_NONE = 0,
    EXTENSION_TEXTURE_RECTANGLE = BIT(0),
    EXTENSION_DRAW_BUFFERS = BIT(1),
    EXTENSION_DRAW_INSTANCED = BIT(2),
    EXTENSION_COORD_CONVENTIONS = BIT(3),
    EXTENSION_TEXTURE_LOD = BIT(4),
    EXTENSION_DERIVATIVES = BIT(5),
    EXTENSION_FRAG_DEPTH = BIT(6),
    EXTENSION_ARRAYS_OF_ARRAYS = BIT(7),
    EXTENSION_EXPLICIT_LOCATION = BIT(8),
    EXTENSION_TEXTURE_ARRAY = BIT(9),
    EXTENSION_CUBE_ARRAY = BIT(10),
    EXTENSION_QUERY_LOD = BIT(11),
    EXTENSION_STENCIL_EXPORT = BIT(12),
    EXTENSION_GPU_SHADER4 = BIT(13),
    EXTENSION_MULTISAMPLE = BIT(14),
    EXTENSION_UNIFORM_BUFFER = BIT(15),
    EXTENSION_BIT_ENCODING = BIT(16),
    EXTENSION_PACKING = BIT(17),
    EXTENSION_INTEGER_MIX = BIT(18),
    EXTENSION_DERIVATIVE_CONTROL = BIT(19),
    EXTENSION_CONSERVATIVE_DEPTH = BIT(20),
    EXTENSION_COMPATIBILITY = BIT(21),
    EXTENSION_ES_TEXTURE_LOD = BIT(22),
    EXTENSION_BUFFER_SAMPLERS = BIT(23), /* EXT_gpu_shader4 in a context with buffer textures */
    EXTENSION_420PACK = BIT(24),
    EXTENSION_UNIFORM_LOCATION = BIT(25),
    EXTENSION_QUERY_LEVELS = BIT(26),
    EXTENSION_SHADOW_LOD = BIT(27),
    EXTENSION_NOPERSPECTIVE = BIT(28),
    /* Each of these extensions lets globals be declared with `in' and `out'. */
    EXTENSIONS_WITH_DIRECTIONS = EXTENSION_COORD_CONVENTIONS | EXTENSION_EXPLICIT_LOCATION,
    EXTENSIONS_WITH_LAYOUT = EXTENSIONS_WITH_DIRECTIONS | EXTENSION_UNIFORM_BUFFER |
                             EXTENSION_CONSERVATIVE_DEPTH | EXTENSION_420PACK,
};

/* Each language is a bit, so that a rule can name the set of languages that it holds in. */
enum language {
    GLSL_110 = BIT(0),
    GLSL_120 = BIT(1),
    GLSL_130 = BIT(2),
    GLSL_140 = BIT(3),
    GLSL_150 = BIT(4),
    GLSL_330 = BIT(5),
    GLSL_ES_100 = BIT(6),
    GLSL_ES_300 = BIT(7),

    GLSL_FROM_330 = GLSL_330,
    GLSL_FROM_150 = GLSL_150 | GLSL_FROM_330,
    GLSL_FROM_140 = GLSL_140 | GLSL_FROM_150,
    GLSL_FROM_130 = GLSL_130 | GLSL_FROM_140,
    GLSL_FROM_120 = GLSL_120 | GLSL_FROM_130,
    GLSL_DESKTOP = GLSL_110 | GLSL_FROM_120,
    GLSL_ES = GLSL_ES_100 | GLSL_ES_300,
    GLSL_ANY = GLSL_DESKTOP | GLSL_ES,
    GLSL_FROM_120_OR_300 = GLSL_FROM_120 | GLSL_ES_300, /* with non-square matrices, and arrays as values */
    GLSL_FROM_130_OR_300 =
        GLSL_FROM_130 | GLSL_ES_300, /* with full integers, `in' and `out', and texture() */
    GLSL_FROM_140_OR_300 = GLSL_FROM_140 | GLSL_ES_300, /* with uniform blocks */
    GLSL_FROM_330_OR_300 = GLSL_FROM_330 | GLSL_ES_300, /* with locations */
    GLSL_BEFORE_130 = GLSL_ANY & ~GLSL_FROM_130_OR_300,
    GLSL_EXCEPT_300 = GLSL_DESKTOP | GLSL_ES_100,
};

/* A dialect is the language that a shader is written in. It is settled before the parser's first token. */
struct dialect {
    enum stage stage;
    enum language language; /* 0 until it is known */
    unsigned version;
    unsigned extensions; /* enum extension */
    bool compatibility;  /* Its version or profile has the variables of fixed function. */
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

/* Tells whether the shader is written in one of `languages`, or has enabled any of `extensions`. */
static inline bool dialect_has(const struct dialect *dialect, enum language languages, unsigned extensions)
{
    return dialect->language & languages || dialect->extensions & extensions;
}

/* Tells whether there are unsigned types, bitwise operators, and integers as inputs and outputs. */
static inline bool dialect_has_integers(const struct dialect *dialect)
{
    return dialect_has(dialect, GLSL_FROM_130_OR_300, EXTENSION_GPU_SHADER4);
}

/* Tells whether an integer becomes a float where one is needed. */
static inline bool dialect_converts(const struct dialect *dialect)
{
    return dialect->language & GLSL_FROM_120;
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
    struct phase *phase;
    struct lexer lexer;
    struct dialect dialect;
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
