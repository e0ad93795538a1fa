/* A compiled shader is a set of typed trees, with every name resolved and every conversion spelled out. */
#pragma once

#include "glsl/glsl.h"
#include "glsl/language.h"
#include "glsl/layout.h"
#include "glsl/phase.h"
#include "glsl/placement.h"

enum storage_class {
    STORAGE_PLAIN,
    STORAGE_CONSTANT,
    STORAGE_UNIFORM,
    STORAGE_SUBROUTINE, /* a subroutine uniform, which belongs to one stage */
    STORAGE_INPUT,      /* an attribute, or a varying from the stage before */
    STORAGE_OUTPUT,     /* a varying for the next stage, or a result */
    STORAGE_BUFFER,     /* a storage block */
    STORAGE_SHARED,
};

enum direction { DIRECTION_IN = BIT(0), DIRECTION_OUT = BIT(1) };

/* These are the qualifiers that are either there or not. */
enum qualifier {
    QUALIFIER_INVARIANT = BIT(0),
    QUALIFIER_PRECISE = BIT(1),
    QUALIFIER_CENTROID = BIT(2),
    QUALIFIER_SAMPLE = BIT(3),
    QUALIFIER_PATCH = BIT(4),
    QUALIFIER_COHERENT = BIT(5),
    QUALIFIER_VOLATILE = BIT(6),
    QUALIFIER_RESTRICT = BIT(7),
    QUALIFIER_READONLY = BIT(8),
    QUALIFIER_WRITEONLY = BIT(9),
    QUALIFIER_SUBROUTINE = BIT(10),

    QUALIFIERS_AUXILIARY = QUALIFIER_CENTROID | QUALIFIER_SAMPLE | QUALIFIER_PATCH, /* at most one of these */
    QUALIFIERS_OF_MEMORY = QUALIFIER_COHERENT | QUALIFIER_VOLATILE | QUALIFIER_RESTRICT | QUALIFIER_READONLY |
                           QUALIFIER_WRITEONLY,
};

/*
 * A block is a variable whose type is a struct or an array of them. A uniform or storage block holds its
 * members. Those of an input or output block are variables of their own, named "Block.member", so that
 * `b[i].x` means `x[i]`.
 */
struct variable {
    const char *name; /* NULL for an unnamed parameter, or a constant that only this shader knows */
    const struct glsl_type *type;
    const struct builtin_variable *builtin; /* or NULL */
    const uint32_t *value;                  /* of a constant initializer */
    const struct glsl_type *block;          /* the input or output block that it is a member of, or NULL */
    struct variable **members;              /* of an input or output block, by its fields */
    const struct glsl_placement
        *placement; /* of one uniform or storage block; of a shared variable once linked */
    struct layout layout;
    uint32_t index;        /* among the unit's globals, or its function's locals */
    uint32_t extent;       /* one more than the highest constant index */
    uint32_t inner_extent; /* the same within the elements, for an unsized member of an array of blocks */
    uint8_t block_arrays;  /* of a member: how many sizes its array of blocks has within one vertex */
    uint8_t storage;       /* enum storage_class */
    uint8_t precision;     /* enum precision */
    uint8_t direction;     /* enum direction, for a parameter or an `inout' output */
    uint8_t interpolation; /* enum interpolation */
    uint16_t qualifiers;   /* enum qualifier, as declared */
    bool global, read_only, invariant;
    bool anonymous;  /* a block without an instance name, or a member of one */
    bool redeclared; /* a built-in variable that the shader has declared itself */
    bool initialized, used, assigned;
    bool indexed; /* it is or holds an array that has an index which is not constant */
};

struct call {
    const struct function *function;
    bool dead; /* it was in a branch that never runs, and is not in the tree */
};

typedef LIST(const struct glsl_type *) type_list;

struct function {
    const char *name;
    const struct glsl_type *result;
    struct variable **parameters; /* the first locals */
    uint32_t parameter_count, local_count;
    uint32_t index;          /* among the unit's functions */
    uint8_t precision;       /* of the result */
    const struct node *body; /* NULL for a prototype */
    LIST(struct call) calls;
    struct function *overload;          /* the next of the same name */
    const struct glsl_type *dispatches; /* the subroutine type whose dispatcher it is, or NULL */
    type_list subroutine_types;         /* empty unless it is a subroutine */
    int32_t subroutine_index;           /* from its layout, or -1 */
    struct location location;
};

/* The comments list the children. */
enum node_kind {
    NODE_CONSTANT,
    NODE_VARIABLE,
    NODE_FIELD,     /* struct */
    NODE_INDEX,     /* array, matrix or vector; index */
    NODE_SWIZZLE,   /* vector */
    NODE_CONSTRUCT, /* arguments */
    NODE_NEGATE,    /* operand */
    NODE_NOT,       /* operand */
    NODE_BINARY,    /* left, right */
    NODE_LOGICAL,   /* left, right: && and || */
    NODE_CHOICE,    /* condition, if true, if false */
    NODE_SEQUENCE,  /* left, right */
    NODE_BUILTIN,   /* arguments */
    NODE_ASSIGN,    /* target, value: also ++ and -- */
    NODE_CALL,      /* arguments */
    NODE_EMIT_VERTEX,
    NODE_END_PRIMITIVE,
    NODE_ATOMIC, /* a buffer or shared variable, or a counter; any operands. With none, it only reads. */
    NODE_LENGTH, /* an unsized array */
    NODE_BARRIER,
    NODE_DECLARE, /* any initializer; as a loop's condition, it has the variable's value */

    NODE_BLOCK,  /* statements, which may be expressions */
    NODE_IF,     /* condition, then, else */
    NODE_LOOP,   /* see enum loop_part */
    NODE_SWITCH, /* statements, which a break leaves; see check_switch.c */
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_RETURN, /* any value */
    NODE_DISCARD,
};

enum barrier { BARRIER_WITHIN_THREAD, BARRIER_OF_MEMORY, BARRIER_OF_GROUP };

enum loop_part { LOOP_START, LOOP_CONDITION, LOOP_BODY, LOOP_STEP, LOOP_PART_COUNT };

enum operation {
    OP_NONE, /* plain assignment */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER, /* from here to the shifts, only for integers */
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_LESS,
    OP_GREATER,
    OP_LESS_EQUAL,
    OP_GREATER_EQUAL,
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_AND,
    OP_OR,
    OP_XOR,
};

/*
 * Traits tell what a node, or any node below it, does. A loop does not pass on its breaks and continues, nor
 * a switch its breaks.
 */
enum trait {
    TRAIT_VARIES = BIT(0), /* it is no constant expression */
    TRAIT_WRITES = BIT(1),
    TRAIT_CALLS = BIT(2),
    TRAIT_SEQUENCE = BIT(3),
    TRAIT_BREAKS = BIT(4),
    TRAIT_CONTINUES = BIT(5),
    TRAIT_RETURNS = BIT(6),
    TRAIT_DISCARDS = BIT(7),
    TRAIT_JUMPS = TRAIT_BREAKS | TRAIT_CONTINUES | TRAIT_RETURNS,
};

struct node {
    uint8_t kind;      /* enum node_kind */
    uint8_t operation; /* enum operation */
    uint8_t traits;    /* enum trait */
    bool after;        /* a postfix ++ or --, or a loop that tests after its body */
    uint32_t count;
    uint32_t depth;
    uint32_t cost; /* roughly, the scalar operations below it, without those of called functions */
    const struct glsl_type *type;
    struct location location;
    union {
        const uint32_t *value; /* booleans are 0 or 1 */
        struct variable *variable;
        uint32_t offset;
        uint32_t stream;
        uint8_t swizzle[4];
        enum ir_atomic atomic;
        enum barrier barrier;
        const struct function *function;
        const struct builtin_function *builtin;
    };
    struct node *children[];
};

enum geometry_setting {
    SETTING_INPUT,
    SETTING_OUTPUT,
    SETTING_MAX_VERTICES,
    SETTING_INVOCATIONS,
    SETTING_COUNT
};

/* These are the parts of a struct geometry_shape that a shader's layouts have given. */
struct geometry_settings {
    bool given[SETTING_COUNT];
    uint16_t values[SETTING_COUNT];
};

static inline const char *geometry_setting_name(enum geometry_setting setting)
{
    static const char *const names[SETTING_COUNT] = {"input primitive", "output primitive", "max_vertices",
                                                     "invocations"};
    return names[setting];
}

/* Returns false if the setting has another value already. */
static inline bool geometry_settings_give(struct geometry_settings *settings, enum geometry_setting setting,
                                          unsigned value)
{
    if (settings->given[setting])
        return settings->values[setting] == value;
    settings->given[setting] = true;
    settings->values[setting] = value;
    return true;
}

/* This is what a shader's layouts say about the buffers of transform feedback. */
struct feedback_settings {
    bool in_use;   /* It has some such layout, so the application does not choose what is captured. */
    uint8_t given; /* a bit for each buffer that has a stride */
    uint32_t strides[GLSL_MAX_FEEDBACK_BUFFERS]; /* in bytes */
};

/* Returns false if the buffer has another stride already. */
static inline bool feedback_settings_give(struct feedback_settings *settings, unsigned buffer,
                                          uint32_t stride)
{
    if (settings->given & BIT(buffer))
        return settings->strides[buffer] == stride;
    settings->given |= BIT(buffer);
    settings->strides[buffer] = stride;
    return true;
}

struct glsl_unit {
    atomic_uint references;
    struct arena arena;
    char *log;
    bool compiled;

    bool lacks_requested; /* see glsl_unit_lacks_requested() */
    /* It has one of these two, for program binaries. */
    const char *source;
    const struct glsl_module *module;
    enum stage stage;
    enum language language;
    unsigned version; /* as in #version */
    struct geometry_settings geometry;
    uint16_t blend_equations; /* as in struct shader */
    uint32_t highest_stream;  /* that it emits a vertex to, or ends a primitive of */
    struct feedback_settings feedback;
    struct layout tessellation; /* all that its layouts say of the stage */
    uint32_t local_size[3];     /* zeros until a layout gives it */
    bool tests_early;
    LIST(struct variable *) globals;
    LIST(struct function *) functions;
    struct function *initializer; /* runs the initializers of globals that are not constant expressions */
};

/* The compiler uses node_create() in its place. */
struct node *node_allocate(struct phase *phase, enum node_kind kind, const struct glsl_type *type,
                           struct location at, struct node *const *children, size_t count);

static inline bool node_is_constant(const struct node *node)
{
    return !(node->traits & TRAIT_VARIES);
}

static inline bool node_is_access(const struct node *node)
{
    return node->kind == NODE_FIELD || node->kind == NODE_INDEX || node->kind == NODE_SWIZZLE;
}

/* Returns the variable that an expression names a part of, or NULL. */
static inline struct variable *node_variable(const struct node *node)
{
    while (node_is_access(node))
        node = node->children[0];
    return node->kind == NODE_VARIABLE ? node->variable : NULL;
}

/* Tells a product of linear algebra from an operation on each component. */
static inline bool operation_is_product(enum operation operation, const struct glsl_type *left,
                                        const struct glsl_type *right)
{
    return operation == OP_MULTIPLY && left->rows > 1 && right->rows > 1 &&
           (type_is_matrix(left) || type_is_matrix(right));
}

static inline bool variable_is_block(const struct variable *variable)
{
    return type_without_arrays(variable->type)->block;
}

/* Tells whether invocations can see each other's stores to it. */
static inline bool variable_is_common(const struct variable *variable)
{
    return variable->storage == STORAGE_BUFFER || variable->storage == STORAGE_SHARED;
}

static inline bool variable_is_counter(const struct variable *variable)
{
    return variable->storage == STORAGE_UNIFORM && type_contains(variable->type, GLSL_ATOMIC_UINT);
}

/* Tells whether such a variable must be an array with an element for each vertex of a primitive or a patch.
 */
static inline bool storage_is_per_vertex(enum storage_class storage, unsigned qualifiers, enum stage stage)
{
    unsigned stages = storage == STORAGE_INPUT    ? OPTIONAL_STAGES
                      : storage == STORAGE_OUTPUT ? BIT(STAGE_TESS_CONTROL)
                                                  : 0;
    return BIT(stage) & stages && !(qualifiers & QUALIFIER_PATCH);
}

static inline bool variable_is_per_vertex(const struct variable *variable, enum stage stage)
{
    return storage_is_per_vertex(variable->storage, variable->qualifiers, stage) &&
           type_is_array(variable->type);
}

/* Returns the type that an input or an output has for each vertex. */
static inline const struct glsl_type *variable_vertex_type(const struct variable *variable, enum stage stage)
{
    return variable_is_per_vertex(variable, stage) ? variable->type->element : variable->type;
}

/* An unsized array must have room for its highest index. */
static inline bool variable_fits_length(const struct variable *variable, uint32_t length)
{
    return variable->type->length ? variable->type->length == length : variable->extent <= length;
}

/* An unsized array is as long as its highest index needs. */
static inline uint32_t variable_size(const struct variable *variable)
{
    const struct glsl_type *type = variable->type;
    return type_is_unsized(type) ? MAX(variable->extent, 1) * type->element->size : type->size;
}

/* In a large variable, a varying index goes through memory instead of a select for each element. */
static inline bool variable_is_in_memory(const struct variable *variable)
{
    enum { MAX_SELECTED_WORDS = 64 };
    return variable->indexed && variable->storage == STORAGE_PLAIN &&
           variable_size(variable) > MAX_SELECTED_WORDS;
}

static inline uint32_t cost_add(uint64_t a, uint64_t b)
{
    return MIN(a + b, INT32_MAX);
}

/* Constants that are larger than this and have a varying index are read from a table of uniforms. */
enum { MAX_SELECTED_CONSTANT_WORDS = 16 };

/* This is the node.cost of one access to a buffer or shared variable. */
enum { COST_OF_MEMORY = 32 };
