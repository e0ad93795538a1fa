/*
 * The front end. It makes one pass: the parser (parse_*.c) knows the grammar, and hands each construct to the
 * checker (check_*.c), which knows the types and builds the tree.
 */
#pragma once

#include "glsl/preprocess/preprocessor.h"
#include "glsl/tree.h"

/* A variable, a function, a type or a block. Only GLSL 1.10 lets two of them share a name and a scope. */
struct symbol {
    struct variable *variable;
    const struct glsl_field *member; /* which part of it the name means, if it is an anonymous block */
    struct function *function;       /* the first overload */
    const struct glsl_type *type;
    bool block;
    struct name *name;
    struct symbol *hidden, *previous; /* of the same name further out, and the one before it in its scope */
    const struct scope *scope;
};

static inline bool symbol_is_empty(const struct symbol *symbol)
{
    return !symbol->variable && !symbol->function && !symbol->type && !symbol->block;
}

struct scope {
    struct scope *outer;
    struct symbol *last;
    /* The default enum precision of floats, of integers, and of each type of sampler. */
    uint8_t precisions[2 + SAMPLER_TYPE_COUNT];
};

typedef LIST(struct node *) node_list;

/* How many of each kind of construct are open around the current token. */
struct nesting {
    unsigned loops, switches, structs, dead_branches;
};

/* What the parser has consumed, which tells where a construct with an error ends. */
struct progress {
    size_t tokens;
    int braces, parentheses;
    unsigned previous; /* the last token's enum token_kind */
    uint32_t previous_line;
};

struct compiler {
    struct job job;
    const char *text;
    size_t length;
    struct glsl_unit *unit;
    struct preprocessor pp;
    const struct dialect *dialect;

    struct token token, lookahead;     /* the latter only if its kind is not 0 */
    const struct glsl_type *read_type; /* a constructor's, which was first taken to start a declaration */
    node_list pending;                 /* the children of the nodes that are being parsed */

    struct progress progress;
    LIST(struct name *) declared; /* the names in all declarators so far */

    struct scope *scope, global_scope;
    struct function *function; /* outside functions, the unit's initializer */
    struct nesting nesting;
    uint16_t block_layout; /* the default enum layout */
    bool has_return;
    bool lacks_brace; /* A function was defined within another, and that has been reported. */

    struct ir_builder *folder; /* evaluates constant expressions */
    uint32_t folding_cost;
};

#define COMPILE_ERROR(at, ...) job_error(&c->job, &(at), __VA_ARGS__)
#define REPORT_UNLESS(condition, at, ...) ((condition) ? (void)0 : job_report(&c->job, &(at), __VA_ARGS__))
/* This is for a rule that Mesa does not enforce, so that shipped shaders break it. */
#define WARN_UNLESS(condition, at, ...) ((condition) ? (void)0 : job_warning(&c->job, &(at), __VA_ARGS__))
#define CHECK(condition, at, ...)           \
    do {                                    \
        if (UNLIKELY(!(condition)))         \
            COMPILE_ERROR(at, __VA_ARGS__); \
    } while (0)

/* Fails unless the shader is written in one of `languages`. */
void check_language(struct compiler *c, enum language languages, struct location at, const char *feature);

static inline bool at_global_scope(const struct compiler *c)
{
    return c->scope == &c->global_scope;
}

static inline struct name *name_of(struct compiler *c, const char *text)
{
    return lexer_intern(&c->pp.lexer, text, strlen(text));
}

/* tree.c */
struct node *node_create(struct compiler *c, enum node_kind kind, const struct glsl_type *type,
                         struct location at, struct node *const *children, size_t count);
#define NODE_OF(c, kind, type, at, ...)                            \
    node_create(c, kind, type, at, (struct node *[]){__VA_ARGS__}, \
                sizeof((struct node *[]){__VA_ARGS__}) / sizeof(struct node *))
struct node *node_scalar(struct compiler *c, const struct glsl_type *type, struct location at, uint32_t word);
struct node *node_of_variable(struct compiler *c, struct variable *variable, struct location at);
/* Returns `first, then`, or just `then` if `first` is NULL. */
struct node *node_sequence(struct compiler *c, struct node *first, struct node *then);
/* Declares an unnamed local. As an expression, it has the value too. */
struct node *node_declare_temporary(struct compiler *c, struct node *value);
/* The value of a constant expression. */
const uint32_t *node_evaluate(struct compiler *c, const struct node *node);

/* scope.c */
void scope_enter(struct compiler *c);
void scope_leave(struct compiler *c);
/* What a name means here, or NULL. Built-in variables are declared when they are first looked up. */
struct symbol *scope_find(struct compiler *c, struct name *name);
/* The name's symbol in that scope, which is empty if it is new. */
struct symbol *scope_symbol(struct compiler *c, struct scope *scope, struct name *name);
void scope_add_global(struct compiler *c, struct variable *variable);
/* The empty symbol of a name that is being declared in the current scope. */
struct symbol *scope_declare(struct compiler *c, struct name *name, struct location at);

/* check_expression.c. An operator is given as its token. */
struct node *check_identifier(struct compiler *c, const struct token *token);
struct node *check_number(struct compiler *c, const struct token *token);
struct node *check_index(struct compiler *c, struct node *base, struct node *index);
struct node *check_member(struct compiler *c, struct node *base, const struct token *member);
struct node *check_length(struct compiler *c, struct node *base);
/* Returns what is assigned. Statements that must run first are added to `setup`, which starts as NULL. */
struct node *check_assignable(struct compiler *c, struct node *target, struct node **setup);
void check_condition(struct compiler *c, const struct node *condition, const char *what);
void check_integer(struct compiler *c, const struct node *node,
                   const char *what); /* a scalar of either kind */
bool converts_implicitly(const struct compiler *c, const struct glsl_type *from, const struct glsl_type *to);
struct node *check_conversion(struct compiler *c, struct node *value, const struct glsl_type *type,
                              const char *what);

/* check_operator.c */
struct node *check_unary(struct compiler *c, const struct token *token, struct node *operand);
struct node *check_increment(struct compiler *c, const struct token *token, struct node *target, bool after);
struct node *check_binary(struct compiler *c, const struct token *token, struct node *left,
                          struct node *right);
struct node *check_assignment(struct compiler *c, const struct token *token, struct node *target,
                              struct node *value);
struct node *check_choice(struct compiler *c, struct node *condition, struct node *yes, struct node *no);

/* check_call.c */
struct arguments {
    struct node **items;
    size_t count;
    struct location location;
};

struct node *check_constructor(struct compiler *c, const struct glsl_type *type, struct arguments arguments);
struct node *check_call(struct compiler *c, struct name *name, struct arguments arguments);

/* check/recovery.c */
enum syntax_form {
    SYNTAX_NAME,
    SYNTAX_NUMBER,
    SYNTAX_CALL,
    SYNTAX_CONSTRUCTOR,
    SYNTAX_INDEX,
    SYNTAX_MEMBER,
    SYNTAX_LENGTH,
    SYNTAX_UNARY,
    SYNTAX_PREFIX,
    SYNTAX_POSTFIX,
    SYNTAX_BINARY,
    SYNTAX_ASSIGNMENT,
    SYNTAX_CHOICE,
    SYNTAX_SEQUENCE,
};

/* One step of an expression as it was written. Its operands have been checked already. */
struct syntax {
    enum syntax_form form;
    const struct token *token;    /* the name, the number or the operator */
    const struct glsl_type *type; /* what a constructor makes */
    struct node **operands;
    size_t count;
};

/* This is the type of an expression or a declarator whose error is already in the log. */
extern const struct glsl_type type_erroneous;

/* Always returns. After an error the node has type_erroneous. */
struct node *check_expression(struct compiler *c, const struct syntax *syntax);
/* These silently abandon the work in hand if they meet type_erroneous. */
void check_valid(struct compiler *c, const struct glsl_type *type);
void check_arguments_valid(struct compiler *c, struct arguments arguments);
/* Fails unless the name is `known`, and reports that once in each function. */
void check_known_name(struct compiler *c, struct name *name, bool known, struct location at,
                      const char *what);
/* Notes that a declaration of the name in the current scope has failed. */
void check_excuse(struct compiler *c, struct name *name);

/* Declarations, as the parser hands them on. */
struct qualifiers {
    uint16_t storage, interpolation; /* their keywords, or 0 */
    uint16_t layout;                 /* enum layout */
    uint8_t precision, direction, location;
    bool invariant, centroid;
};

/* Whether any is there that only an input, an output or a uniform block may have. */
static inline bool qualifies_interface(const struct qualifiers *q)
{
    return q->layout || q->invariant || q->centroid || q->interpolation;
}

/* A packing or an order of matrices replaces an earlier one. */
static inline unsigned layout_override(unsigned earlier, unsigned later)
{
    unsigned replaced =
        (later & LAYOUT_PACKINGS ? LAYOUT_PACKINGS : 0) | (later & LAYOUT_ORDERS ? LAYOUT_ORDERS : 0);
    return (earlier & ~replaced) | later;
}

struct declarator {
    struct qualifiers qualifiers;
    const struct glsl_type *type;
    struct name *name; /* NULL for an unnamed parameter */
    struct location location;
    bool defines_struct;
};

typedef LIST(struct declarator) declarator_list;

/* check_type.c. `size` is NULL for an unsized array. */
const struct glsl_type *check_array_type(struct compiler *c, const struct glsl_type *element,
                                         const struct node *size, struct location at);
const struct glsl_type *array_of(struct compiler *c, const struct glsl_type *element, uint32_t length);
/* Takes the sizes that `type` leaves open from `model`. */
const struct glsl_type *array_sized_like(struct compiler *c, const struct glsl_type *type,
                                         const struct glsl_type *model);
/* A struct that has no symbol yet. Only the members' types, names and precisions are looked at. */
struct glsl_type *check_members(struct compiler *c, const char *name, declarator_list members);
const struct glsl_type *check_struct(struct compiler *c, const struct token *tag, declarator_list members);
enum precision check_precision(struct compiler *c, const struct declarator *declarator);
void check_default_precision(struct compiler *c, const struct declarator *declarator);
void set_initial_precisions(struct compiler *c);

/* check_interface.c */
enum storage_class check_storage(struct compiler *c, const struct declarator *d);
void check_invariant(struct compiler *c, const struct token *token);

/* check_block.c. `block` has the block's name, and `instance` its type, with any instance name. */
void check_block_defaults(struct compiler *c, const struct declarator *d);
const struct glsl_type *check_block_type(struct compiler *c, const struct declarator *block,
                                         declarator_list members);
void check_block(struct compiler *c, const struct declarator *block, const struct declarator *instance);

/* check_declaration.c */
void check_new_name(struct compiler *c, const struct name *name, struct location at);
void check_empty_declaration(struct compiler *c, const struct declarator *declarator);
/* Returns the statement that it makes, or NULL. `initializer` may be NULL. */
struct node *check_variable(struct compiler *c, const struct declarator *declarator,
                            struct node *initializer);

/* check_function.c */
/* After an error, this returns a stand-in without parameters, so that the body can still be checked. */
struct function *check_prototype(struct compiler *c, const struct declarator *declarator,
                                 declarator_list parameters, bool defining);
void check_function_start(struct compiler *c, struct function *function, declarator_list parameters);
void check_function_end(struct compiler *c, const struct node *body);
struct node *check_jump(struct compiler *c, const struct token *keyword, struct node *value);

/* check_switch.c */
struct switch_label {
    uint32_t value, section;
};

/* A section is the statements between one run of labels and the next. */
struct switch_statement {
    struct node *selector; /* It is NULL after an error. */
    LIST(struct switch_label) labels;
    node_list sections;
    bool has_default;
    uint32_t default_section;
};

/* `value` is NULL for the default. The label belongs to the section that is added next. */
void check_label(struct compiler *c, struct switch_statement *statement, const struct node *value,
                 struct location at);
struct node *check_switch(struct compiler *c, const struct switch_statement *statement);
