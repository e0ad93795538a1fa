/*
 * Lowering turns trees into IR. Every value is split into words, most calls are inlined, and variables are
 * mostly just the names of IR values. Lanes diverge by masks: code runs in all of them, and assignments take
 * effect in those that the current guard admits. A bool is a mask, and a sampler is the position of its
 * uniform.
 */
#pragma once

#include "glsl/link/link.h"

/* This is the `build` function of a linked stage's struct shader. */
bool lower_stage(const struct shader *shader, struct shader_builder *s, struct ir_builder *b);
const uint32_t *lower_constant(struct phase *phase, struct ir_builder *b, const struct node *node);

/* A guard holds the lanes in which a stretch of code takes effect. They are a subset of its parent's. */
struct guard {
    ir_value mask;
    struct guard *parent;
    const struct guard *complement; /* for an else: the guard that had the rest of the parent's lanes */
    bool open;                      /* it is the current guard, or around it */
};

/*
 * A cell is one word of a variable. Assigning under a guard makes `value` a select of `assigned` and
 * `before`. While that guard is open, reads take `assigned` and so skip the select.
 */
struct cell {
    ir_value value;
    ir_value assigned, before;
    const struct guard *guard;
};

enum store {
    STORE_CELLS,
    STORE_ARRAY,    /* large, and with a varying index */
    STORE_VALUES,   /* an intermediate result or an input */
    STORE_CONSTANT, /* all zero without `constants` */
    STORE_UNIFORM,
    STORE_MEMORY, /* a uniform or storage block, or a shared variable: see memory.c */
    STORE_STATE,
    STORE_PATCH, /* all zero without `global` */
};

/* An instance is a variable as it exists in one copy of its function. */
struct instance {
    enum store store;
    const struct glsl_type *type;
    uint32_t size;
    const struct guard *guard; /* of its declaration: no other lanes will ever read it */
    uint32_t survey;           /* the last one that listed it */
    struct cell *cells;
    const ir_variable *variables; /* which carry the cells of a global into and out of called functions */
    ir_array array;
    const ir_value *values;
    const uint32_t *constants;
    const struct global *global; /* or NULL */
    /* In a patch, it is an array with an element for each vertex, or the element for `vertex`, or neither. */
    bool has_vertices;
    ir_value vertex;
};

/*
 * A reference is a part of an instance. It starts at word `offset`, moved on by `varying_offset`, whose value
 * is one of `choices`. In memory, both count its padding too.
 */
struct reference {
    struct instance *instance;
    const struct glsl_type *type;
    uint32_t offset;
    ir_value varying_offset;
    const uint32_t *choices; /* only where they are told apart by selects */
    uint32_t choice_count;
    uint32_t first_reachable, last_reachable; /* the words that its varying indices can lead to */
    bool swizzled;
    uint8_t swizzle[4];
    const struct glsl_placement *placement; /* NULL unless it is in memory */
    ir_value block;                         /* there, which of an array of blocks */
};

/*
 * A frame is one copy of a function. The lanes that have taken a jump are gathered in an instance of one
 * bool, so that regions carry them like any variable.
 */
struct frame {
    const struct routine *routine;
    struct instance **locals;
    struct instance *result;
    struct instance *returned, *broken, *continued; /* the last two for the innermost loop or switch */
};

struct lowering {
    struct phase *phase;
    struct ir_builder *b;
    struct shader_builder *s;
    bool constant; /* a constant expression needs nothing below */

    const struct linked_stage *stage;
    struct instance **globals;
    const struct called_function **called_functions; /* by a routine's number */
    struct frame *frame;
    struct guard *guard;

    struct instance *position; /* gl_Position */
    /* Several outputs may each give some components of a draw buffer. The last is the second source. */
    struct ir_vector colors[MAX_COLOR_BUFFERS + 1];
    struct hash_table products, arrays;

    uint32_t survey, *routine_surveys;
    unsigned region_depth;
    int64_t unroll_budget;
};

#define NEW_VALUES(l, count) PHASE_ARRAY((l)->phase, ir_value, count)

/* variable.c */
struct instance *instance_create(struct lowering *l, const struct glsl_type *type, uint32_t size);
/* The new instance is zeroed, unless it is an array in memory. */
struct instance *instance_of_variable(struct lowering *l, const struct variable *variable);
struct instance *instance_find(struct lowering *l, const struct variable *variable);
ir_value instance_read(struct lowering *l, const struct instance *instance, uint32_t word);
void instance_write(struct lowering *l, struct instance *instance, const ir_value *values);
const ir_value *instance_read_all(struct lowering *l, const struct instance *instance);
struct reference lower_reference(struct lowering *l, const struct node *node);
const ir_value *reference_read(struct lowering *l, const struct reference *reference);
void reference_write(struct lowering *l, const struct reference *reference, const ir_value *values);
ir_value lower_select(struct lowering *l, enum glsl_base base, ir_value mask, ir_value yes, ir_value no);
ir_value lower_convert(struct lowering *l, ir_value value, enum glsl_base from, enum glsl_base to);
/* These two turn the words of a value into its components and back. Only 64 bits make a difference. */
const ir_value *lower_components(struct lowering *l, const struct glsl_type *type, const ir_value *words);
const ir_value *lower_words(struct lowering *l, const struct glsl_type *type, const ir_value *components);

/* memory.c */
/* These are the lanes in which a store takes effect: neither helpers nor discarded. */
ir_value lower_effect_mask(struct lowering *l);
struct reference memory_reference(struct lowering *l, struct instance *instance);
/* These two go by the type of the whole, which the caller then replaces. */
void memory_select_field(struct reference *reference, const struct node *field);
void memory_select_element(struct lowering *l, struct reference *reference, ir_value index);
const ir_value *memory_read(struct lowering *l, const struct reference *reference);
void memory_write(struct lowering *l, const struct reference *reference, const ir_value *values);
ir_value lower_length(struct lowering *l, const struct node *array);
ir_value lower_atomic(struct lowering *l, const struct node *node);
void lower_barrier(struct lowering *l, enum barrier barrier);

/* opaque.c */
void lower_opaque_call(struct lowering *l, const struct builtin_function *function,
                       const struct builtin_call *call, ir_value *result);

/* interface.c */
const ir_value *lower_input(struct lowering *l, const struct global *global);
void lower_outputs(struct lowering *l);

/* fragment.c */
const ir_value *lower_interpolation(struct lowering *l, const struct node *call);
/* Returns what the draw buffers of an output, or all of them for gl_LastFragData, hold. */
const ir_value *lower_last_colors(struct lowering *l, const struct global *global);

/* patch.c */
struct instance *patch_instance_create(struct lowering *l, const struct global *global);
struct instance *patch_instance_of_vertex(struct lowering *l, const struct instance *all, ir_value vertex);
ir_value patch_read(struct lowering *l, const struct instance *instance, uint32_t word);
void patch_write(struct lowering *l, const struct instance *instance, uint32_t word, ir_value value,
                 ir_value mask);

/* expression.c */
const ir_value *lower_expression(struct lowering *l, const struct node *node);

/* product.c */
void lower_product(struct lowering *l, const struct node *node, const ir_value *left, const ir_value *right,
                   ir_value *result);

/* region.c. A branch or a loop of the IR must be told beforehand which values it may change. */
struct region {
    LIST(struct instance *) written;
    uint32_t words, cost;
    bool discards, loops, indexes;
    struct carried *carried;
};

/* Finds what a node writes and costs, with the functions that it calls. */
void region_survey(struct lowering *l, struct region *region, struct node *const *nodes, size_t count);
/* Adds an instance that the survey could not find, directly after it. The instance may be NULL. */
void region_add(struct lowering *l, struct region *region, struct instance *instance);
void region_open(struct lowering *l, struct region *region);
/* The first belongs at the top of a loop, and the second before each way out of a region or around a loop. */
void region_load(struct lowering *l, struct region *region);
void region_store(struct lowering *l, struct region *region);
void region_close(struct lowering *l, struct region *region);

/* statement.c */
struct guard *guard_enter(struct lowering *l, ir_value mask);
void guard_return_to(struct lowering *l, struct guard *guard);
/* Shuts out the lanes that have taken the jumps in `traits`, and returns true if none is left. */
bool guard_exclude_jumps(struct lowering *l, unsigned traits);
/* Returns true if no lane reaches the end of the statement. */
bool lower_statement(struct lowering *l, const struct node *node);
/* Runs `yes` or `no`, which may be NULL, as `condition` says. Any `result` gets that one's value. */
bool lower_branches(struct lowering *l, ir_value condition, struct node *yes, struct node *no,
                    struct instance *result);

/* call.c */
/* Builds a function that is really called. It comes after the globals, and before any call of it. */
void lower_function(struct lowering *l, const struct outline *outline);
const ir_value *lower_call(struct lowering *l, const struct routine *routine, struct node *const *arguments);

/* loop.c */
void lower_loop(struct lowering *l, const struct node *loop);
/* Charges for one run of code of this node.cost, and leaves the IR's loop if the budget is used up. */
void spend_loop_budget(struct lowering *l, uint32_t cost);
/* Lanes in quads that nothing covers hold arbitrary values, and must not cause a loop or a call to run. */
ir_value lanes_that_matter(struct lowering *l);

/* Code that costs less than this runs in all lanes, rather than risk a mispredicted jump around it. */
enum { MIN_SKIPPED_COST = 64 };

static inline bool is_known(const struct lowering *l, ir_value mask, bool value)
{
    uint32_t bits;
    return ir_constant(l->b, mask, &bits) && (bits != 0) == value;
}
