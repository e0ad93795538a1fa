/*
 * The parser's files share this header, and no other folder includes it. The first error is kept and ends the
 * text, so every loop stops, and callers go on with harmless results instead of checking each step.
 */
#pragma once

#include "arbprog/program.h"
#include "base/arena.h"
#include "base/hash.h"

/* The kind of a punctuation mark is its own character. */
enum arb_token_kind { TOKEN_END = 256, TOKEN_WORD, TOKEN_INTEGER, TOKEN_FLOAT, TOKEN_RANGE };

struct arb_token {
    int kind;
    const char *text;
    size_t length;
    double value;
};

struct arb_symbol {
    const char *name;
    size_t length;
    enum arb_file file;
    unsigned index;
    unsigned array_size; /* 0 unless it is an array of parameters */
};

struct parser {
    const char *text, *end;
    struct arb_token token; /* the next one */
    struct arb_error *error;
    bool failed;

    struct arb_program *program;
    size_t instruction_capacity, parameter_capacity;
    struct arena arena;
    struct hash_table symbols;
    struct hash_table lone_parameters;    /* their indices plus one, so that equal ones count once */
    uint64_t inputs;                      /* a bit for each that is bound */
    bool relative[MAX_PARAMETERS];        /* marks those in arrays with relative addressing */
    uint16_t written_in[MAX_TEMPORARIES]; /* the last texture indirection that wrote each */
};

/* lexer.c */
void arb_fail(struct parser *p, const char *format, ...) PRINTF_LIKE(2);
void arb_fail_expecting(struct parser *p, const char *expected);
void arb_fail_memory(struct parser *p);
void arb_advance(struct parser *p);
bool arb_token_is(const struct arb_token *token, const char *word);
bool arb_accept(struct parser *p, int kind);
void arb_expect(struct parser *p, char mark);
bool arb_accept_minus(struct parser *p); /* it takes a plus too */
bool arb_accept_word(struct parser *p, const char *word);
/* Accepts a dot and then the word. A dot before anything else is left, since it may start a swizzle. */
bool arb_accept_member(struct parser *p, const char *word);
unsigned arb_expect_integer(struct parser *p, unsigned limit, const char *what); /* below the limit */

/* parser.c */
unsigned arb_take(struct parser *p, enum arb_resource resource); /* returns how many were taken before */
const struct arb_symbol *arb_expect_symbol(struct parser *p);    /* never NULL */

/* bindings.c. Each function starts at the binding's first word. */
bool arb_at_input(const struct parser *p);
unsigned arb_parse_input(struct parser *p);
unsigned arb_parse_output(struct parser *p);
unsigned arb_parse_side(struct parser *p); /* 1 for the back */
/* Parses "[n]", where n must be below the limit. */
unsigned arb_parse_index(struct parser *p, unsigned limit, const char *what);
unsigned arb_parse_optional_index(struct parser *p, unsigned limit, const char *what);

/* parameters.c */
bool arb_at_parameter(const struct parser *p);
unsigned arb_parse_parameter(struct parser *p);  /* one vector; returns its index */
void arb_parse_array_elements(struct parser *p); /* appends one or more */

/* instructions.c. This gives OPCODE_COUNT for a word that is no instruction of the program's stage. */
enum opcode arb_find_opcode(const struct parser *p, bool *saturates);
void arb_parse_instruction(struct parser *p);

static inline bool parsing_fragments(const struct parser *p)
{
    return p->program->stage == ARB_FRAGMENT;
}
