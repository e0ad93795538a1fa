/*
 * The front end. It makes one pass: the parser (parse_*.c) knows the grammar, and hands each construct to the
 * checker (check_*.c), which knows the types and builds the tree.
 */
#pragma once

#include "glsl/preprocessor.h"
#include "glsl/tree.h"

/* One of the three is set. Only GLSL 1.10 lets a variable and a function share a name and a scope. */
struct symbol {
    struct variable *variable;
    struct function *function; /* the first overload */
    const struct glsl_type *type;
    struct name *name;
    struct symbol *hidden, *previous; /* of the same name further out, and the one before it in its scope */
    const struct scope *scope;
};

struct scope {
    struct scope *outer;
    struct symbol *last;
    uint8_t precisions[GLSL_SAMPLER + 1]; /* the default enum precision of each enum glsl_base */
};

typedef LIST(struct node *) node_list;

struct compiler {
    struct job job;
    const char *text;
    size_t length;
    struct glsl_unit *unit;
    struct preprocessor pp;
    const struct dialect *dialect;

    struct token token, lookahead; /* the latter only if its kind is not 0 */
    const struct glsl_type
        *read_type;    /* a constructor's, which was first taken for the start of a declaration */
    node_list pending; /* the children of the nodes that are being parsed */

    struct scope *scope, global_scope;
    struct function *function; /* outside functions, the unit's initializer */
    unsigned loop_depth, struct_depth, dead_depth;
    bool has_return;

    struct ir_builder *folder; /* evaluates constant expressions */
    uint32_t folding_cost;
};

#define COMPILE_ERROR(at, ...) job_error(&c->job, &(at), __VA_ARGS__)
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

/* tree.c */
struct node *node_create(struct compiler *c, enum node_kind kind, const struct glsl_type *type,
                         struct location at, struct node *const *children, size_t count);
#define NODE_OF(c, kind, type, at, ...)                            \
    node_create(c, kind, type, at, (struct node *[]){__VA_ARGS__}, \
                sizeof((struct node *[]){__VA_ARGS__}) / sizeof(struct node *))
struct node *node_constant(struct compiler *c, const struct glsl_type *type, struct location at,
                           const uint32_t *value);
struct node *node_scalar(struct compiler *c, const struct glsl_type *type, struct location at, uint32_t word);
/* The value of a constant expression. */
const uint32_t *node_evaluate(struct compiler *c, const struct node *node);

/* scope.c */
void scope_enter(struct compiler *c, struct scope *scope);
void scope_leave(struct compiler *c);
/* What a name means here, or NULL. Built-in variables are declared when they are first looked up. */
struct symbol *scope_find(struct compiler *c, struct name *name);
/* The name's symbol in that scope, which is empty if it is new. */
struct symbol *scope_symbol(struct compiler *c, struct scope *scope, struct name *name);
void scope_add_global(struct compiler *c, struct variable *variable);

/* check_expression.c. An operator is given as its token. */
struct node *check_identifier(struct compiler *c, const struct token *token);
struct node *check_number(struct compiler *c, const struct token *token);
struct node *check_index(struct compiler *c, struct node *base, struct node *index);
struct node *check_member(struct compiler *c, struct node *base, const struct token *member);
struct node *check_length(struct compiler *c, struct node *base);
void check_assignable(struct compiler *c, const struct node *target);
void check_condition(struct compiler *c, const struct node *condition, const char *what);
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

/* check_declaration.c */
struct qualifiers {
    uint16_t storage; /* its keyword, or 0 */
    uint8_t precision, direction, layout, location, interpolation;
    bool invariant, centroid;
};

/* Whether any is there that only an input or an output of a stage may have. */
static inline bool qualifies_interface(const struct qualifiers *q)
{
    return q->layout || q->invariant || q->centroid || q->interpolation;
}

struct declarator {
    struct qualifiers qualifiers;
    const struct glsl_type *type;
    struct name *name; /* NULL for an unnamed parameter */
    struct location location;
};

/* `size` is NULL for an unsized array. */
const struct glsl_type *check_array_type(struct compiler *c, const struct glsl_type *element,
                                         const struct node *size, struct location at);
const struct glsl_type *array_of(struct compiler *c, const struct glsl_type *element, uint32_t length);
/* Takes the sizes that `type` leaves open from `model`. */
const struct glsl_type *array_sized_like(struct compiler *c, const struct glsl_type *type,
                                         const struct glsl_type *model);
const struct glsl_type *check_struct(struct compiler *c, const struct token *tag,
                                     const struct declarator *members, size_t count);
void check_new_name(struct compiler *c, const struct name *name, struct location at);
enum precision check_precision(struct compiler *c, const struct declarator *declarator);
void check_default_precision(struct compiler *c, const struct declarator *declarator);
void check_invariant(struct compiler *c, const struct token *token);
/* Returns the statement that it makes, or NULL. `initializer` may be NULL. */
struct node *check_variable(struct compiler *c, const struct declarator *declarator,
                            struct node *initializer);

/* check_function.c */
struct function *check_prototype(struct compiler *c, const struct declarator *declarator,
                                 const struct declarator *parameters, size_t count, bool defining);
void check_function_start(struct compiler *c, struct function *function, const struct declarator *parameters);
void check_function_end(struct compiler *c, const struct node *body);
struct node *check_jump(struct compiler *c, const struct token *keyword, struct node *value);
