/*
 * The front end makes one pass. The parser (parse/) knows the grammar, and hands each construct to the
 * checker (check/), which knows the types and builds the tree.
 */
#pragma once

#include "glsl/conversion.h"
#include "glsl/tree.h"

/*
 * A symbol is what a name means in one scope: a variable, a function, a type or a block. Only GLSL
 * 1.10 lets it be more than one of these.
 */
struct symbol {
    struct variable *variable;
    const struct glsl_field *member; /* which part of it the name means, if it is an anonymous block */
    struct function *function;       /* the first overload */
    const struct glsl_type *type;
    uint8_t block; /* a bit for the enum storage_class of each block that has this name */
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
    /*
     * These are the default precisions (enum precision) of floats, of integers, and of each type of sampler.
     */
    uint8_t precisions[2 + SAMPLER_TYPE_COUNT + IMAGE_TYPE_COUNT];
};

typedef LIST(struct node *) node_list;

/* This counts the constructs of each kind that are open around the current token. */
struct nesting {
    unsigned loops, switches, structs, dead_branches;
};

/* This sums up what the parser has consumed, so that it can find the end of a construct that has an error. */
struct progress {
    size_t tokens;
    int braces, parentheses;
    unsigned previous; /* the last token's enum token_kind */
    uint32_t previous_line;
};

/* A storage block with unsized arrays before its last member. Their highest indices size them. */
struct open_block {
    struct variable *variable;
    struct declarator *members;
    uint32_t *extents; /* of each member */
};

struct compiler {
    struct preprocessor pp;
    struct phase phase;
    const char *text;
    size_t length;
    const struct glsl_module *module; /* in place of the text, or NULL */
    struct glsl_unit *unit;
    const struct dialect *dialect;

    struct token token, lookahead;     /* the latter only if its kind is not 0 */
    const struct glsl_type *read_type; /* a constructor's, which was first taken to start a declaration */
    node_list pending;                 /* the children of the nodes that are being parsed */

    struct progress progress;
    LIST(struct name *) declared; /* the names in all declarators so far */

    struct scope *scope, global_scope;
    struct function *function; /* outside functions, the unit's initializer */
    struct nesting nesting;
    enum layout_id block_layouts[2]; /* the defaults of uniform blocks and of storage blocks */
    uint32_t counter_offsets[GLSL_MAX_COUNTER_BUFFERS]; /* the default for each binding, in bytes */
    bool has_storage_blocks;
    LIST(struct open_block) open_blocks;
    bool redeclares_outputs; /* gl_PerVertex has been declared for output, which hides its other members. */
    uint32_t input_length;   /* of the first input of a geometry shader that has a size, or 0 */
    uint32_t output_length;  /* the same for the outputs of a control shader */
    uint32_t stream, xfb_buffer; /* the defaults of outputs */
    uint32_t oversized_uses;     /* of locals that are too large to exist, other than for their length() */
    bool has_return;
    bool lacks_brace; /* A function was defined within another, and that has been reported. */

    struct ir_builder *folder; /* evaluates constant expressions */
    uint32_t folding_cost;
};

#define COMPILE_ERROR(at, ...) phase_error(&c->phase, &(at), __VA_ARGS__)
#define REPORT_UNLESS(condition, at, ...) \
    ((condition) ? (void)0 : phase_report(&c->phase, &(at), __VA_ARGS__))
/* This checks a rule that Mesa does not enforce, and that shipped shaders therefore break. */
#define WARN_UNLESS(condition, at, ...) ((condition) ? (void)0 : phase_warning(&c->phase, &(at), __VA_ARGS__))
#define CHECK(condition, at, ...)           \
    do {                                    \
        if (UNLIKELY(!(condition)))         \
            COMPILE_ERROR(at, __VA_ARGS__); \
    } while (0)

/* Logs an error and abandons the work in hand, unless the shader is written in one of `languages`. */
void check_language(struct compiler *c, enum language languages, struct location at, const char *feature);

static inline bool at_global_scope(const struct compiler *c)
{
    return c->scope == &c->global_scope;
}

static inline struct name *name_of(struct compiler *c, const char *text)
{
    return lexer_intern(&c->pp.lexer, text, strlen(text));
}

/* spirv/module.c. This is the other front end. It uses the checker too. */
void spirv_read(struct compiler *c);

/* tree.c */
struct node *node_create(struct compiler *c, enum node_kind kind, const struct glsl_type *type,
                         struct location at, struct node *const *children, size_t count);
#define NODE_OF(c, kind, type, at, ...)                            \
    node_create(c, kind, type, at, (struct node *[]){__VA_ARGS__}, \
                sizeof((struct node *[]){__VA_ARGS__}) / sizeof(struct node *))
struct node *node_scalar(struct compiler *c, const struct glsl_type *type, struct location at, uint64_t bits);
struct node *node_of_variable(struct compiler *c, struct variable *variable, struct location at);
/* Returns `first, then`, or just `then` if `first` is NULL. */
struct node *node_sequence(struct compiler *c, struct node *first, struct node *then);
/* Declares an unnamed local. As an expression, it has the value too. */
struct node *node_declare_temporary(struct compiler *c, struct node *value);
/* Returns the words of a constant expression's value. */
const uint32_t *node_evaluate(struct compiler *c, const struct node *node);

/* check/scope.c */
void scope_enter(struct compiler *c);
void scope_leave(struct compiler *c);
/* Returns what a name means here, or NULL. A built-in variable is declared when it is first looked up. */
struct symbol *scope_find(struct compiler *c, struct name *name);
/* Returns the name's symbol in that scope, and adds an empty one if it has none. */
struct symbol *scope_symbol(struct compiler *c, struct scope *scope, struct name *name);
void scope_add_global(struct compiler *c, struct variable *variable);
/*
 * Returns an empty symbol for a name that is being declared in the current scope, and fails if it is taken.
 */
struct symbol *scope_declare(struct compiler *c, struct name *name, struct location at);

/* check/expression.c */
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

/* check/operator.c. Each function is given its operator as a token. */
struct node *check_unary(struct compiler *c, const struct token *token, struct node *operand);
struct node *check_increment(struct compiler *c, const struct token *token, struct node *target, bool after);
struct node *check_binary(struct compiler *c, const struct token *token, struct node *left,
                          struct node *right);
struct node *check_assignment(struct compiler *c, const struct token *token, struct node *target,
                              struct node *value);
struct node *check_choice(struct compiler *c, struct node *condition, struct node *yes, struct node *no);

/* check/call.c */
struct arguments {
    struct node **items;
    size_t count;
    struct location location;
};

struct node *check_constructor(struct compiler *c, const struct glsl_type *type, struct arguments arguments);
/* Checks an initializer in braces. */
struct node *check_list(struct compiler *c, const struct glsl_type *type, struct arguments arguments);
struct node *check_call(struct compiler *c, struct name *name, struct arguments arguments);
/* The first argument is the subroutine uniform. */
struct node *check_subroutine_call(struct compiler *c, struct arguments arguments);

/* check/recovery.c */
enum syntax_form {
    SYNTAX_NAME,
    SYNTAX_NUMBER,
    SYNTAX_CALL,
    SYNTAX_SUBROUTINE_CALL, /* Its first operand is the subroutine uniform. */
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

/* This is one step of an expression as it was written. Its operands have been checked already. */
struct syntax {
    enum syntax_form form;
    const struct token *token;    /* the name, the number or the operator */
    const struct glsl_type *type; /* what a constructor makes */
    struct node **operands;
    size_t count;
};

/* This is the type of an expression or a declarator whose error is already in the log. */
extern const struct glsl_type type_erroneous;

/* Builds the node for one step. It never abandons the work in hand: after an error the node is erroneous. */
struct node *check_expression(struct compiler *c, const struct syntax *syntax);
/* These silently abandon the work in hand if they meet type_erroneous. */
void check_valid(struct compiler *c, const struct glsl_type *type);
void check_arguments_valid(struct compiler *c, struct arguments arguments);
/* Abandons the work in hand because of an unknown name, which is reported once in each function. */
NORETURN void check_undeclared(struct compiler *c, struct name *name, struct location at, const char *what);
/* Notes that a declaration of the name in the current scope has failed. */
void check_excuse(struct compiler *c, struct name *name);

/* The parser hands a declaration to the checker as its qualifiers and a declarator for each name. */
struct qualifiers {
    struct layout layout;
    type_list subroutine_types;
    enum layout_id repeated;         /* the layouts that are named more than once */
    uint16_t storage, interpolation; /* their keywords, or 0 */
    uint16_t flags;                  /* enum qualifier */
    uint8_t precision, direction;
};

/* Tells whether there is a qualifier that only an input, an output or a uniform block may have. */
static inline bool qualifies_interface(const struct qualifiers *q)
{
    return q->layout.given || q->flags & (QUALIFIER_INVARIANT | QUALIFIERS_AUXILIARY) || q->interpolation;
}

struct declarator {
    struct qualifiers qualifiers;
    const struct glsl_type *type;
    struct name *name; /* NULL for an unnamed parameter */
    struct location location;
    bool defines_struct;
    bool is_member; /* of an input or output block */
};

typedef LIST(struct declarator) declarator_list;

/* check/type.c. For an unsized array, `size` is NULL. */
const struct glsl_type *check_array_type(struct compiler *c, const struct glsl_type *element,
                                         const struct node *size, struct location at);
/* A type may be larger than any variable, parameter or other value may be. */
void check_value_size(struct compiler *c, const struct glsl_type *type);
/* Fills in the array sizes that `type` leaves open with those of `model`. */
const struct glsl_type *array_sized_like(struct compiler *c, const struct glsl_type *type,
                                         const struct glsl_type *model);
/* Makes a struct type without declaring its name. The caller checks the members' qualifiers. */
struct glsl_type *check_members(struct compiler *c, const char *name, declarator_list members);
const struct glsl_type *check_struct(struct compiler *c, const struct token *tag, declarator_list members);
enum precision check_precision(struct compiler *c, const struct declarator *declarator);
void check_default_precision(struct compiler *c, const struct declarator *declarator);
void set_initial_precisions(struct compiler *c);

/* parse/layout.c. This returns the name of one of `ids`, which `layout` must have given. */
const char *layout_text(const struct layout *layout, enum layout_id ids);

/* check/layout.c */
enum layout_place {
    ON_NOTHING,
    ON_INPUT,
    ON_OUTPUT,
    ON_UNIFORM,
    ON_INPUT_BLOCK,
    ON_OUTPUT_BLOCK,
    ON_UNIFORM_BLOCK,
    ON_STORAGE_BLOCK,
    ON_INPUT_MEMBER,
    ON_OUTPUT_MEMBER,
    ON_BUFFER_MEMBER,
    ON_SUBROUTINE,
    ON_SUBROUTINE_UNIFORM,
    ON_ALL_UNIFORM_BLOCKS,
    ON_ALL_STORAGE_BLOCKS,
};

/* Fails if the declarator has a layout that no declaration in that place can have, in any stage. */
void check_layout_place(struct compiler *c, const struct declarator *d, enum layout_place place);
/* Checks qualifiers with a layout that a semicolon follows. */
void check_lone_qualifiers(struct compiler *c, const struct declarator *d);

/* check/interface.c */
enum storage_class check_storage(struct compiler *c, const struct declarator *d);
/* Checks that each sampler or block in the declarator has a texture unit or a binding point. */
void check_binding(struct compiler *c, const struct declarator *d);
void check_invariant(struct compiler *c, const struct token *token);

/*
 * check/block.c. The declarator `block` has the block's name, and `instance` its type and any instance name.
 */
const struct glsl_type *check_block_type(struct compiler *c, const struct declarator *block,
                                         declarator_list members);
void check_block(struct compiler *c, const struct declarator *block, const struct declarator *instance,
                 declarator_list members);
/* Makes the variable that stands for a whole block. */
struct variable *block_create(struct compiler *c, const struct declarator *instance,
                              enum storage_class storage);

/* check/location.c. `varying` is false for an attribute and for a fragment shader's output. */
void check_location(struct compiler *c, const struct declarator *d, bool varying);
/* If a block or its members have locations, this gives one to each member. */
void check_member_locations(struct compiler *c, const struct variable *block,
                            const struct declarator *instance, declarator_list members);

/* check/buffer_block.c, for uniform and storage blocks */
void check_block_defaults(struct compiler *c, const struct declarator *d);
/* Gives each member what it inherits from the block. */
void check_buffer_members(struct compiler *c, const struct declarator *block, declarator_list members);
void check_buffer_block(struct compiler *c, const struct declarator *block, const struct declarator *instance,
                        declarator_list members, struct variable *variable);
/* NULL unless the node is an unsized array of a storage block, other than its last member. */
uint32_t *open_member_extent(const struct compiler *c, const struct node *array);
void check_open_blocks(struct compiler *c);

/* check/counter.c. The first is for a declaration without a name. */
void check_counter_defaults(struct compiler *c, const struct declarator *d);
void check_counter(struct compiler *c, const struct declarator *d, struct variable *variable);

/* check/texture.c */
struct signature;
void check_texture_call(struct compiler *c, const struct builtin_function *function,
                        const struct signature *signature, struct arguments arguments);

/* check/image.c */
void check_image_uniform(struct compiler *c, const struct declarator *d);
void check_image_call(struct compiler *c, const struct builtin_function *function, const struct node *image);
void check_image_argument(struct compiler *c, const struct variable *parameter, const struct node *image);

/* check/compute.c */
void check_local_size(struct compiler *c, const struct declarator *d);
void check_shared(struct compiler *c, const struct declarator *d);

/* check/memory.c */
void check_memory_target(struct compiler *c, const struct node *target);
/* Checks a finished body for reads of what is writeonly, and for barriers that are out of place. */
void check_memory_use(struct compiler *c, const struct function *function);
/* Returns NULL unless the name is that of an atomic function or a barrier, and the shader has it. */
struct node *check_memory_call(struct compiler *c, const char *name, struct arguments arguments);

/* check/varying_block.c, for input and output blocks */
void check_varying_block_qualifiers(struct compiler *c, const struct declarator *block,
                                    declarator_list members);
/* Gives the block a variable for each member. */
void check_varying_members(struct compiler *c, struct variable *block, declarator_list members);
/* Checks a redeclaration of gl_PerVertex. */
void check_builtin_block(struct compiler *c, const struct declarator *instance, declarator_list members);
/* Declares gl_in or gl_out as the stage has it by default, if the name is one of those. */
void declare_builtin_array(struct compiler *c, struct name *name);
struct node *check_varying_member(struct compiler *c, const struct node *base,
                                  const struct glsl_field *field);

/* check/fragment.c */
void check_early_tests(struct compiler *c, const struct declarator *d);
void check_blend_layout(struct compiler *c, const struct declarator *d);
bool may_read_colors(const struct compiler *c);
/* For gl_LastFragData, or an `inout' output. */
void check_color_read(struct compiler *c, const char *name, enum layout_id layout, struct location at);
void check_interpolant(struct compiler *c, const struct node *argument);

/* check/tessellation.c */
void check_tessellation_layout(struct compiler *c, const struct declarator *d);
void check_patch_qualifier(struct compiler *c, const struct declarator *d, enum storage_class storage);
/* Checks and sizes an array that has an element for each vertex of a patch. It ignores other variables. */
void check_patch_array(struct compiler *c, struct variable *variable, struct location at);
/* An invocation of a control shader may write only its own vertex. */
void check_control_target(struct compiler *c, const struct node *target);

/* check/geometry.c */
void check_geometry_input_layout(struct compiler *c, const struct declarator *d);
void check_geometry_output_layout(struct compiler *c, const struct declarator *d);
/* Gives an input of a geometry shader the size of its primitive, if that is known yet. */
void check_geometry_input(struct compiler *c, struct variable *variable, struct location at);
/* Returns NULL unless the call emits a vertex or ends a primitive, and the shader has that function. */
struct node *check_geometry_call(struct compiler *c, const char *name, struct arguments arguments);

/* check/feedback.c. These settle the stream of each output, and its place in transform feedback. */
void check_feedback_defaults(struct compiler *c, const struct declarator *d);
void check_feedback_variable(struct compiler *c, const struct declarator *d, struct variable *variable);
/* `variables` are those of the members. */
void check_feedback_block(struct compiler *c, const struct declarator *instance, declarator_list members,
                          struct variable *const *variables);

/* check/declaration.c */
void check_new_name(struct compiler *c, const struct name *name, struct location at);
/* Makes a variable, without giving it a scope. */
struct variable *variable_create(struct compiler *c, const struct declarator *d, enum storage_class storage);
void check_redeclared_variable(struct compiler *c, const struct declarator *d, struct variable *earlier,
                               enum storage_class storage);
void check_precise(struct compiler *c, const struct token *token);
void check_empty_declaration(struct compiler *c, const struct declarator *declarator);
/* Declares a variable, and returns the statement that this needs, or NULL. The initializer may be NULL. */
struct node *check_variable(struct compiler *c, const struct declarator *declarator,
                            struct node *initializer);

/* check/subroutine.c */
void check_subroutine_type(struct compiler *c, const struct declarator *d, declarator_list parameters);
/* Makes a subroutine of the function that `d` has declared. */
void check_subroutine_function(struct compiler *c, const struct declarator *d, struct function *function);
void check_subroutine_uniform(struct compiler *c, const struct declarator *d);

/* check/function.c */
/* Makes the unit's next function, without giving it a scope or adding it to the unit. */
struct function *function_create(struct compiler *c, const struct declarator *declarator,
                                 declarator_list parameters);
/* After an error, this returns a stand-in without parameters, so that the body can still be checked. */
struct function *check_prototype(struct compiler *c, const struct declarator *declarator,
                                 declarator_list parameters, bool defining);
void check_function_start(struct compiler *c, struct function *function, declarator_list parameters);
void check_function_end(struct compiler *c, const struct node *body);
struct node *check_jump(struct compiler *c, const struct token *keyword, struct node *value);

/* check/switch.c */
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

/* Adds a label to the section that comes next. For `default', the value is NULL. */
void check_label(struct compiler *c, struct switch_statement *statement, const struct node *value,
                 struct location at);
struct node *check_switch(struct compiler *c, const struct switch_statement *statement);
