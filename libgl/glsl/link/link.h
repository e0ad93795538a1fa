/* The linker. Units never change, so all that linking decides is kept here, beside their trees. */
#pragma once

#include "glsl/builtin/builtin.h"
#include "glsl/call_graph.h"

enum { NO_PLACE = -1 };

/* One global variable of a stage, or a uniform of the whole program. */
struct global {
    struct variable variable; /* all its declarations, merged; `index` counts through the program */
    uint8_t stages;           /* a bit for each enum stage that declares it, */
    uint8_t active_stages;    /* and whose results may depend on it */
    bool used_whole;          /* an array that is not only read at constant indices */
    bool captured;            /* by transform feedback */
    uint32_t size;            /* in words */
    /* A word of BANK_SHADER, an enum attribute, an enum varying or a draw buffer. */
    int32_t place;
    const uint32_t *offsets; /* for a uniform block: how far from `place` each word lies, given its padding */
};

/* Words of an output that transform feedback takes. */
struct capture {
    const struct global *global;
    uint32_t offset, size;
};

typedef LIST(struct capture) capture_list;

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
    capture_list captures; /* only in the copy of the vertex stage that serves transform feedback */
};

struct linker {
    struct job job;
    const struct glsl_link_request *request;
    struct glsl_program *program;
    unsigned es_version; /* 0 for desktop shaders */
    struct linked_stage *stages[STAGE_COUNT];
    LIST(struct global *) globals;
    capture_list captures;
    struct hash_table global_names, function_names, member_names;
};

#define LINK_CHECK(condition, ...)                      \
    do {                                                \
        if (UNLIKELY(!(condition)))                     \
            job_error(&linker->job, NULL, __VA_ARGS__); \
    } while (0)

static inline bool global_has_role(const struct global *global, enum role role)
{
    return variable_has_role(&global->variable, role);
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
struct global *link_find_uniform(const struct linker *linker, const char *name);

/* link_activity.c: the fragment stage goes first, as only the varyings that it reads are needed. */
void link_activity(struct linker *linker, struct linked_stage *stage);

/* link_interface.c */
void link_varyings(struct linker *linker);
void link_attributes(struct linker *linker);
/* True if the fragment stage writes outputs that it has declared itself. */
bool link_outputs(struct linker *linker);

/* link_uniforms.c */
void link_uniforms(struct linker *linker);

/* link_blocks.c: after the other uniforms, in their list as in the bank. */
void link_blocks(struct linker *linker);

/* link_feedback.c: one before the vertex stage's activity is found, and one when that stage is complete. */
void link_captures(struct linker *linker);
void link_feedback_stage(struct linker *linker);
