/* The tables of built-in variables and functions tell the checker their types, and the lowering their IR. */
#pragma once

#include "glsl/conversion.h"
#include "glsl/tree.h"

enum role {
    ROLE_CONSTANT, /* the argument is its value */
    ROLE_STATE,
    ROLE_ATTRIBUTE, /* the argument is an enum attribute */
    ROLE_VARYING,   /* the argument is an enum varying */
    ROLE_INSTANCE,
    ROLE_VERTEX_ID,
    ROLE_DRAW_PARAMETER, /* the argument is an enum draw_parameter */
    ROLE_GEOMETRY_INVOCATION,
    ROLE_PRIMITIVE_ID,
    ROLE_SUBGROUP, /* the argument is an enum subgroup_value */
    ROLE_CONTROL_INVOCATION,
    ROLE_PATCH, /* the argument is a slot of the patch's own */
    ROLE_PATCH_VERTICES,
    ROLE_TESS_COORD,
    ROLE_POSITION,
    ROLE_POINT_SIZE,
    ROLE_CLIP_VERTEX,
    ROLE_DESTINATION,       /* the argument is VARYING_LAYER or VARYING_VIEWPORT */
    ROLE_INVOCATION_NUMBER, /* the argument is an enum invocation_number */
    ROLE_HELPER,
    ROLE_FRAG_COORD,
    ROLE_FRONT_FACING,
    ROLE_POINT_COORD,
    ROLE_SAMPLE_COUNT,
    ROLE_SAMPLE_ID,
    ROLE_SAMPLE_POSITION,
    ROLE_SAMPLE_MASK_IN,
    ROLE_SAMPLE_MASK,
    ROLE_LAST_FRAG_DATA,
    ROLE_FRAG_COLOR,
    ROLE_FRAG_DATA,
    ROLE_SECOND_COLOR, /* these two are the second source of blending */
    ROLE_SECOND_DATA,
    ROLE_FRAG_DEPTH,
    ROLE_FRAG_STENCIL,
};

struct builtin_variable {
    const char *name;
    const struct glsl_type *type; /* of an array, its element */
    uint8_t length;               /* 0 if it is no array */
    uint8_t storage;              /* enum storage_class */
    uint8_t role;                 /* enum role */
    uint8_t stages;               /* a bit for each enum stage */
    enum language languages;
    extension_set extension; /* each that brings it to other languages */
    enum language never;     /* No extension brings it to these. */
    bool legacy;             /* Only the compatibility profile has it. */
    uint32_t argument;
    const uint32_t *components; /* of a constant that is a vector */
    /* For ROLE_STATE, this loads one word of one element. */
    ir_value (*load)(struct ir_builder *b, unsigned argument, unsigned element, unsigned word);
};

/* Steps through the inputs, outputs and constants that a shader has. NULL starts and ends that. */
const struct builtin_variable *builtin_variable_next(const struct dialect *dialect,
                                                     const struct builtin_variable *previous);
const struct builtin_variable *builtin_variable_find(const struct dialect *dialect, const char *name);
const struct builtin_variable *builtin_state_find(const struct dialect *dialect, const char *name);
/* Returns the struct type of a built-in uniform by the type's own name, or NULL. */
const struct glsl_type *builtin_state_type(const struct dialect *dialect, const char *name);

static inline bool variable_has_role(const struct variable *variable, enum role role)
{
    return variable->builtin && variable->builtin->role == role;
}

/* Tells whether it is a member of gl_PerVertex. Later stages also read those, through gl_in. */
static inline bool builtin_is_per_vertex(const struct builtin_variable *builtin)
{
    return builtin->storage == STORAGE_OUTPUT && !(builtin->stages & BIT(STAGE_FRAGMENT)) &&
           builtin->role != ROLE_DESTINATION && builtin->role != ROLE_PRIMITIVE_ID &&
           builtin->role != ROLE_PATCH;
}

static inline bool variable_is_vertex_output(const struct variable *variable)
{
    return variable->storage == STORAGE_OUTPUT && variable->builtin &&
           builtin_is_per_vertex(variable->builtin);
}

static inline bool variable_is_color(const struct variable *variable)
{
    return variable_has_role(variable, ROLE_VARYING) && varying_is_color(variable->builtin->argument);
}

/* Of such an array, `length` is the most that a shader may give it. */
static inline bool builtin_is_unsized(const struct builtin_variable *builtin)
{
    return builtin->role == ROLE_VARYING && builtin->length;
}

enum { MAX_BUILTIN_PARAMETERS = 5 };

struct signature {
    const struct glsl_type *result, *parameters[MAX_BUILTIN_PARAMETERS];
    size_t count;
};

struct builtin_call {
    struct ir_builder *b;
    const ir_value *arguments[MAX_BUILTIN_PARAMETERS]; /* their components: see builtin_join() */
    struct signature signature;
    ir_value active; /* with BUILTIN_GROUP, the lanes that take part */
};

enum builtin_flag {
    BUILTIN_VARIES = BIT(0), /* it is never a constant expression */
    BUILTIN_TEXTURE = BIT(1),
    BUILTIN_PROJECTS = BIT(2),
    BUILTIN_GATHERS = BIT(3),    /* It is a texture function too. */
    BUILTIN_DERIVATIVE = BIT(4), /* Only fragment shaders have it. */
    /* Mesa has it in every other language too, or else from GLSL 1.20 on. A call there gets a warning. */
    BUILTIN_TOLERATED = BIT(5),
    BUILTIN_TOLERATED_FROM_120 = BIT(6),
    BUILTIN_INTERPOLATES = BIT(7), /* its first argument, at another place */
    BUILTIN_GROUP = BIT(8),        /* It looks at the other invocations that reach it. */
    BUILTIN_IMAGE = BIT(9),
    BUILTIN_LOADS = BIT(10), /* from its image */
    BUILTIN_STORES = BIT(11),
};

/* One of the four builders is set, unless the function is a texture lookup or has no result. */
struct builtin_function {
    const char *name;
    const char *forms; /* see function.c */
    unsigned cost;     /* for each word of the result */
    /* These tell which shaders have it. Without either, all do. */
    enum language languages;
    extension_set extensions;
    unsigned flags; /* enum builtin_flag */
    unsigned lod;   /* a lookup's enum sample_lod */
    ir_value (*unary)(struct ir_builder *b, ir_value x);
    ir_value (*binary)(struct ir_builder *b, ir_value x, ir_value y);
    ir_value (*ternary)(struct ir_builder *b, ir_value x, ir_value y, ir_value z);
    ir_value (*word)(const struct builtin_call *call, unsigned index);
    /* The last parameters may be `out'. Each of those has a row that computes it from the other parameters.
     */
    const struct builtin_function *outputs;
    size_t output_count;
};

#define OUTPUTS(...)                                           \
    .outputs = (const struct builtin_function[]){__VA_ARGS__}, \
    .output_count = sizeof((const struct builtin_function[]){__VA_ARGS__}) / sizeof(struct builtin_function)

/* Finds the overload for the arguments' types in `signature`, and puts its own there. It may return NULL. */
const struct builtin_function *builtin_function_find(const struct dialect *dialect, const char *name,
                                                     struct signature *signature);
/* This is false for an overload that the shader's language lacks, and that is only there as in Mesa. */
bool builtin_function_is_standard(const struct dialect *dialect, const struct builtin_function *function,
                                  const struct signature *signature);
/* Returns the parameters of a typical overload as text, or NULL if the shader has no such function. */
const char *builtin_function_describe(struct phase *phase, const struct dialect *dialect, const char *name);
void builtin_function_build(const struct builtin_function *function, const struct builtin_call *call,
                            ir_value *result);

/* A visitor returns true to end the search. */
typedef bool (*overload_visitor)(void *data, const struct builtin_function *function,
                                 const struct signature *signature);

/* texture.c */
bool builtin_texture_visit(const struct dialect *dialect, const char *name, overload_visitor visit,
                           void *data);
bool builtin_texture_is_standard(const struct dialect *dialect, const struct builtin_function *function,
                                 const struct signature *signature);
/*
 * Mesa keeps texture2D() and its kin in GLSL ES 3.00. For such a name with its kind of sampler, or with NULL,
 * this gives the function that has replaced it, and otherwise NULL.
 */
const char *builtin_texture_successor(const struct dialect *dialect, const char *name,
                                      const struct glsl_type *sampler);
/* Returns the index of the argument that is a texel offset, or 0 if there is none. */
unsigned builtin_texture_offset(const struct builtin_function *function, const struct signature *signature);
/* `sampler` indexes the stage's samplers. */
struct ir_vector builtin_texture_build(const struct builtin_function *function,
                                       const struct builtin_call *call, struct shader_builder *s,
                                       unsigned sampler);

/* image.c */
bool builtin_image_visit(const struct dialect *dialect, const char *name, overload_visitor visit, void *data);
/* The caller sets the mask. */
struct image_operation builtin_image_operation(const struct builtin_function *function,
                                               const struct builtin_call *call);

/* gather.c, which texture.c leads to */
bool builtin_gather_visit(const struct dialect *dialect, const char *name, overload_visitor visit,
                          void *data);
/* These are the indices of optional arguments, or 0. */
struct gather_arguments {
    unsigned offsets, component;
};
struct gather_arguments builtin_gather_arguments(const struct builtin_function *function,
                                                 const struct signature *signature);
struct ir_vector builtin_gather_build(const struct builtin_function *function,
                                      const struct builtin_call *call, struct shader_builder *s,
                                      unsigned sampler);

/* integer.c, maths.c, vector.c and wide.c. Each table ends with a row of zeros. */
extern const struct builtin_function builtin_component_functions[], builtin_integer_functions[],
    builtin_vector_functions[], builtin_wide_functions[];
extern const struct builtin_function builtin_interpolation_functions[];
ir_value builtin_sign(struct ir_builder *b, ir_value x);

/* group.c. The values from SUBGROUP_VALUE_EQUAL on are masks of invocations, in two words. */
enum subgroup_value {
    SUBGROUP_VALUE_SIZE,
    SUBGROUP_VALUE_INVOCATION,
    SUBGROUP_VALUE_EQUAL,
    SUBGROUP_VALUE_GREATER_EQUAL,
    SUBGROUP_VALUE_GREATER,
    SUBGROUP_VALUE_LESS_EQUAL,
    SUBGROUP_VALUE_LESS,
};

extern const struct builtin_function builtin_group_functions[];
ir_value builtin_subgroup_word(struct ir_builder *b, enum subgroup_value value, unsigned word);

/* operator.c */
/* Returns the component that starts at `words`. One of 64 bits is a wide value of the IR. */
ir_value builtin_join(struct ir_builder *b, enum glsl_base base, const ir_value *words);
ir_value builtin_multiply(struct ir_builder *b, ir_value x, ir_value y);
ir_value builtin_divide(struct ir_builder *b, ir_value x, ir_value y);
/* Applies one of the operations from OP_ADD to OP_SHIFT_RIGHT to two components. */
ir_value builtin_arithmetic(struct ir_builder *b, enum operation operation, enum glsl_base base, ir_value x,
                            ir_value y);
/* Applies one of the operations from OP_LESS to OP_NOT_EQUAL to two components, and returns a mask. */
ir_value builtin_compare(struct ir_builder *b, enum operation operation, enum glsl_base base, ir_value x,
                         ir_value y);
