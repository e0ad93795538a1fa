/* The linker. Units never change, so all that linking decides is kept here, beside their trees. */
#pragma once

#include "glsl/builtin.h"
#include "glsl/call_graph.h"

enum { NO_PLACE = -1 };

/* One global variable of a stage, or a uniform of the whole program. */
struct global {
    struct variable variable; /* all its declarations, merged; `index` counts through the program */
    uint8_t stages;           /* a bit for each enum stage that declares it, */

    uint8_t active_stages; /* and whose results may depend on it */
    bool used_whole;       /* an array that is not only read at constant indices */
    uint32_t size;         /* in words */
    /* A word of glsl_program.values, an enum attribute, an enum varying or a draw buffer. */
    int32_t place;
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
    uint32_t routine_count, global_count; /* the latter for the whole program */
    uint32_t depth;                       /* of the tree that inlining makes */
};

struct linker {
    struct job job;
    const struct glsl_link_request *request;
    struct glsl_program *program;
    bool es;
    struct linked_stage *stages[STAGE_COUNT];
    LIST(struct global *) globals;
    struct hash_table global_names, function_names;
};

#define LINK_CHECK(condition, ...)                      \
    do {                                                \
        if (UNLIKELY(!(condition)))                     \
            job_error(&linker->job, NULL, __VA_ARGS__); \
    } while (0)

static inline const char *stage_name(enum stage stage)
{
    return stage == STAGE_VERTEX ? "vertex" : "fragment";
}

static inline bool global_has_role(const struct global *global, enum role role)
{
    return global->variable.builtin && global->variable.builtin->role == role;
}

static inline bool variables_interpolate_alike(const struct variable *a, const struct variable *b)
{
    return !((a->interpolation ^ b->interpolation) & ~INTERPOLATION_CENTROID);
}

/* An output that something after its stage reads. */
static inline bool global_is_result(const struct global *global)
{
    return global->variable.storage == STORAGE_OUTPUT &&
           (global->variable.builtin || global->place != NO_PLACE);
}

/* A global that starts with a constant and is never written is one too. */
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

/* link_globals.c */
void link_globals(struct linker *linker, struct linked_stage *stage, struct linked_unit *unit);
/* Once all units are in: gives unsized arrays their sizes. */
void link_global_sizes(struct linker *linker);
/* The global of that name in any of `stages`, or NULL. */
struct global *link_find_global(const struct linker *linker, const char *name, unsigned stages);

/* link_activity.c: the fragment stage goes first, as the vertex stage needs only the varyings that it reads.
 */
void link_activity(struct linker *linker, struct linked_stage *stage);

/* link_interface.c */
void link_varyings(struct linker *linker);
void link_attributes(struct linker *linker);
/* True if the fragment stage writes outputs that it has declared itself. */
bool link_outputs(struct linker *linker);

/* link_uniforms.c */
void link_uniforms(struct linker *linker);
