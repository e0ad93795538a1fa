/* The parser works by recursive descent, and calls the checker for each construct that it has read. */
#pragma once

#include "glsl/compiler.h"

/* parser.c */
void parser_advance(struct compiler *c);
const struct token *parser_peek(struct compiler *c);
bool parser_accept(struct compiler *c, unsigned kind);
/* Consumes a punctuator of one character, and fails if the next token is another. */
void parser_expect(struct compiler *c, char kind);
struct token parser_identifier(struct compiler *c, const char *what);
/* Makes a block of the nodes that are pending from `first` on. */
struct node *parser_take_block(struct compiler *c, size_t first, struct location at);

/* Expects a semicolon. If one is merely missing at the end of a line, this logs the error and returns. */
void parser_end_statement(struct compiler *c, const char *expected);

/* recovery.c */
enum construct {
    CONSTRUCT_STATEMENT,  /* A declaration and a member count as statements. */
    CONSTRUCT_HEADER,     /* It starts after an opening parenthesis, and includes the closing one. */
    CONSTRUCT_FOR_HEADER, /* This header holds semicolons. */
};

typedef void (*parser_step)(struct compiler *c, void *data);
/* Parses a construct with `step`. After an error it skips the rest of the construct, and returns false. */
bool parser_try(struct compiler *c, enum construct construct, parser_step step, void *data);

/* expression.c */
struct node *parse_expression(struct compiler *c);
struct node *parse_assignment(struct compiler *c);
struct node *parse_conditional(struct compiler *c);

/* qualifier.c */
enum precision parse_precision(struct compiler *c);
const struct glsl_type *parse_subroutine_type(struct compiler *c);
/* This and the next add what they read to `qualifiers`. */
void parse_qualifiers(struct compiler *c, struct qualifiers *qualifiers);

/* layout.c */
void parse_layout(struct compiler *c, struct qualifiers *qualifiers);

/* declaration.c */
bool parser_at_type(struct compiler *c);
const struct glsl_type *parse_type(struct compiler *c);
/*
 * Parses a declaration, and leaves its statements pending. It returns false if none starts here, and may then
 * have read the type of a constructor.
 */
bool parse_declaration(struct compiler *c);
struct node *parse_loop_condition(struct compiler *c);
void parse_shader(struct compiler *c);

/* statement.c. This parses statements in braces, without opening a scope. */
struct node *parse_braces(struct compiler *c);
