/* Units never change, so the linker keeps all that it decides in these structs, beside their trees. */
#pragma once

#include "base/assert.h"
#include "glsl/builtin/builtin.h"
#include "glsl/call_graph.h"

enum { NO_PLACE = -1 };

/* This is one global variable of a stage, or a uniform of the whole program. */
struct global {
    struct variable variable; /* all its declarations, merged; `index` counts through the program */
    uint8_t stages;           /* a bit for each enum stage that declares it, */
    uint8_t active_stages;    /* and whose results may depend on it */
    uint8_t role;             /* the enum role of an input or an output, built in or not */
    bool used_whole;          /* an array that is not only read at constant indices */
    bool second_source;       /* an output that blending takes as that */
    bool captured;            /* by transform feedback */
    uint32_t size;            /* in words */
    /*
     * This is a word of BANK_UNIFORMS or of shared memory, an enum attribute, an enum varying, a draw buffer
     * or the value of a counter. A block has none.
     */
    int32_t place;
    /* This is the enum varying of each word, if they are not consecutive. See global_varying(). */
    const uint16_t *spread;

    /* The following are only for a uniform or storage block, or an array of them. */
    uint8_t first_block[STAGE_COUNT];     /* its index in the `blocks` of each stage that uses it */
    uint32_t indexed_blocks[STAGE_COUNT]; /* a bit for each constant index that a stage gives the array */
    uint8_t writing_stages;
};

/* A capture is a run of words of one output, which transform feedback takes. */
struct capture {
    const struct global *global;
    uint32_t offset, size;
    uint32_t buffer, place; /* The place is in words, from the start of a vertex. */
};

struct passed_global {
    const struct global *global;
    bool written;
};

/* An outline is a function that is really called, and not inlined. */
struct outline {
    const struct routine *routine;
    uint32_t size; /* in the units of node.cost, with the functions that it inlines */
    /*
     * These are the writable globals that it or its callees use, but for those in memory, which need no
     * passing.
     */
    LIST(struct passed_global) globals;
};

struct linked_unit {
    const struct glsl_unit *unit;
    struct global **globals; /* by the index of its variables */
    struct routine *routines;
};

struct linked_stage {
    struct glsl_stage base;
    enum stage stage;
    LIST(struct linked_unit) units;
    LIST(struct global *) globals;
    struct routine *main;
    LIST(const struct outline *) outlines;            /* each after those that it calls */
    uint32_t routine_count, global_count;             /* the latter for the whole program */
    uint32_t depth;                                   /* of the tree that inlining makes */
    uint16_t counter_bindings;                        /* a bit for each that it uses, */
    uint8_t counter_blocks[GLSL_MAX_COUNTER_BUFFERS]; /* and the index of each of those in its `blocks` */
    const struct location_owners *located_outputs;
    LIST(struct capture) captures; /* only in the last stage before the fragments; by buffer and place */
};

/* This is an input of the fragment stage that seems to be read, though the stage before gives it no value. */
struct unsupplied {
    const struct global *input;
    const char *error;
};

struct linker {
    struct phase phase;
    const struct glsl_link_request *request;
    struct glsl_program *program;
    unsigned version;    /* the highest among its shaders */
    unsigned es_version; /* 0 for desktop shaders */
    bool is_spirv;
    struct linked_stage *stages[STAGE_COUNT]; /* NULL for those that the program lacks */
    LIST(struct global *) globals;
    LIST(struct unsupplied) unsupplied;
    struct hash_table global_names, function_names, member_names;
};

/* The log lists every error, so a check that fails lets the link go on. */
#define LINK_CHECK(condition, ...)                           \
    do {                                                     \
        if (UNLIKELY(!(condition)))                          \
            phase_report(&linker->phase, NULL, __VA_ARGS__); \
    } while (0)

/* These also return from the function, where the rest of it would only repeat the error. */
#define LINK_REQUIRE(...) LINK_REQUIRE_OR(, __VA_ARGS__)
#define LINK_REQUIRE_OR(result, condition, ...)              \
    do {                                                     \
        if (UNLIKELY(!(condition))) {                        \
            phase_report(&linker->phase, NULL, __VA_ARGS__); \
            return result;                                   \
        }                                                    \
    } while (0)

/* `what` is a format that completes "more than LIMIT ...". */
#define LINK_LIMIT(value, limit, what, ...) \
    LINK_CHECK((value) <= (limit), "limit exceeded: more than %u " what, (unsigned)(limit), __VA_ARGS__)

static inline bool global_has_role(const struct global *global, enum role role)
{
    return variable_has_role(&global->variable, role);
}

static inline bool variables_interpolate_alike(const struct variable *a, const struct variable *b)
{
    return !((a->interpolation ^ b->interpolation) & (INTERPOLATION_FLAT | INTERPOLATION_LINEAR));
}

/* Tells whether the global is an output that something after its stage reads. */
static inline bool global_is_result(const struct global *global)
{
    return global->variable.storage == STORAGE_OUTPUT &&
           (global->variable.builtin || global->place != NO_PLACE);
}

/* Returns the enum varying that carries a word of an input or an output. `word` counts within one vertex. */
static inline unsigned global_varying(const struct global *global, uint32_t word)
{
    const struct builtin_variable *builtin = global->variable.builtin;
    return global->spread ? global->spread[word]
                          : (builtin ? builtin->argument : (unsigned)global->place) + word;
}

/* Returns how many words an input or an output has for each vertex. */
static inline uint32_t input_size(const struct global *input, enum stage stage)
{
    return variable_is_per_vertex(&input->variable, stage) ? input->variable.type->element->size
                                                           : input->size;
}

/* Tells whether the global lies in the record of a patch, which the invocations of its stage share. */
static inline bool global_is_in_patch(const struct global *global, enum stage stage)
{
    const struct variable *variable = &global->variable;
    return BIT(stage) & TESSELLATION_STAGES && !variable_is_block(variable) &&
           (global->role == ROLE_PATCH || variable->qualifiers & QUALIFIER_PATCH ||
            variable_is_per_vertex(variable, stage));
}

/* A global that starts with a constant and is never written counts as a constant too. */
static inline bool global_is_constant(const struct global *global)
{
    const struct variable *variable = &global->variable;
    return variable->value && variable->storage != STORAGE_UNIFORM && !variable->assigned;
}

static inline struct global *stage_global(const struct linked_stage *stage, const struct routine *routine,
                                          const struct variable *variable)
{
    return stage->units.items[routine->unit].globals[variable->index];
}

/* A layout in the shader wins over a binding. The location is NO_PLACE if there is neither. */
struct choice {
    int location;
    bool second_source;
};

struct choice link_choice(const struct glsl_binding_list *bindings, const struct variable *variable);
/* Returns the name of an element or a member, given that of its array or struct.
 */
const char *link_part_name(struct phase *phase, const char *name, const struct glsl_type *type,
                           uint32_t index);
bool link_stage_writes(const struct linked_stage *stage, enum role role);

/* globals.c */
void link_globals(struct linker *linker, struct linked_stage *stage, struct linked_unit *unit);
/* Gives unsized arrays their sizes, once all units are in. */
void link_global_sizes(struct linker *linker);
/* Returns the global of that name, or NULL. */
struct global *link_find_global(const struct linker *linker, const char *name,
                                const struct linked_stage *stage);
struct global *link_find_stored(const struct linker *linker, const char *name,
                                const struct linked_stage *stage, enum storage_class storage);
struct global *link_find_uniform(const struct linker *linker, const char *name);

/* geometry.c. This settles the stage's shape and the length of its inputs, before globals get their sizes. */
void link_geometry(struct linker *linker, struct linked_stage *stage);
/* This runs once the outputs have their places. */
void link_check_geometry_outputs(struct linker *linker, const struct linked_stage *stage);

/* subroutines.c. This returns a unit that the stage needs besides its own, or NULL. Globals must have their
 * sizes. */
const struct glsl_unit *link_subroutines(struct linker *linker, struct linked_stage *stage);

/* tessellation.c. This does the same for both tessellation stages, if the program has either. */
void link_tessellation(struct linker *linker);
/* Places the outputs that only the control shader itself reads, once its activity is found. */
void link_private_outputs(struct linker *linker, struct linked_stage *control);

/* functions.c. This sets `main`, unless some call cannot be followed. */
void link_functions(struct linker *linker, struct linked_stage *stage);

/* calls.c. This chooses the functions that are not inlined, once the call graph has been measured. */
void link_calls(struct linker *linker, struct linked_stage *stage);

/*
 * activity.c. The stage's outputs must have their places, since only those that something reads are needed.
 */
void link_activity(struct linker *linker, struct linked_stage *stage);

/* locations.c. This tells which varying has each word of each location, and reports those that collide. */
struct location_owners {
    struct global *words[GLSL_MAX_VARYING_COMPONENTS];
};

const struct location_owners *link_claim_locations(struct linker *linker, const struct linked_stage *stage,
                                                   enum storage_class storage);

/* varyings.c. This runs after the consumer's activity is found, and before the producer's. */
void link_varyings(struct linker *linker, const struct linked_stage *producer,
                   const struct linked_stage *consumer);
/* Checks the rules that hold among the units of one stage for its outputs. */
void link_check_vertex_outputs(struct linker *linker, const struct linked_stage *stage);
/* This runs last of all, since it may have to build the fragment stage. */
void link_check_unsupplied(struct linker *linker);

/* attributes.c and outputs.c serve the two ends of the pipeline, whose locations the application sees. */
void link_attributes(struct linker *linker, struct linked_stage *stage);
void link_fragment_outputs(struct linker *linker, struct linked_stage *stage);

/* open_ends.c. This places the inputs or the outputs by which a separable program meets another. */
void link_open_end(struct linker *linker, struct linked_stage *stage, enum storage_class storage);
/* Checks one side of the interface between two stages of a program, if that is separable. */
void link_check_redeclarations(struct linker *linker, const struct linked_stage *stage,
                               enum storage_class storage);

/* recipe.c. This keeps what a program binary needs, once the link has succeeded. */
void link_keep_recipe(struct linker *linker);

/* ends.c. This lists the inputs or the outputs of the program, once they have their places. */
void link_list_end(struct linker *linker, const struct linked_stage *stage, enum storage_class storage);

/* uniforms.c */
void link_uniforms(struct linker *linker);

/* blocks.c. This runs after link_uniforms(), since the members of blocks follow the other uniforms. */
void link_blocks(struct linker *linker);

/* counters.c */
void link_counters(struct linker *linker);

/* compute.c. The second runs once the stage's activity is found. */
void link_compute(struct linker *linker, struct linked_stage *stage);
void link_shared_variables(struct linker *linker, struct linked_stage *stage);

/* feedback.c. This runs before the stage's activity is found. Without a vertex stage, `stage` is NULL. */
void link_captures(struct linker *linker, struct linked_stage *stage);
