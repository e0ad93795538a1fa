/* The GLSL 1.10, 1.20 and ES 1.00 compiler, as the API sees it. docs/shaders.md explains the limits. */
#pragma once

#include <stdatomic.h>

#include "base/arena.h"
#include "core/pipeline.h"
#include "glsl/type.h"
#include "kernels/shader.h"

enum {
    GLSL_MAX_SOURCE_BYTES = 16 << 20,
    GLSL_MAX_MEMORY = 256 << 20, /* for one compilation or link */
    GLSL_MAX_NESTING = 10000,    /* of expressions, statements and macro arguments */
    GLSL_MAX_LOOP_NESTING = 64,  /* within a function */
    GLSL_MAX_TYPE_NESTING = 64,  /* of structs and arrays */
    GLSL_MAX_CALL_NESTING = 256,
    GLSL_MAX_LIST_LENGTH = 1024,     /* members, parameters, or overloads of a name */
    GLSL_MAX_MACRO_TOKENS = 2000000, /* that all of a shader's macros expand to */
    GLSL_MAX_PASTED_BYTES = 1024,
    GLSL_MAX_VARIABLE_WORDS = 1 << 18,
    GLSL_MAX_OPERATIONS = 800000,        /* scalar ones in a stage, after inlining */
    GLSL_MAX_LOOP_ITERATIONS = 1 << 18,  /* in all loops together, for one vertex or fragment */
    GLSL_MAX_UNIFORM_COMPONENTS = 16384, /* in a stage */
    GLSL_MIN_TEXEL_OFFSET = -8,
    GLSL_MAX_TEXEL_OFFSET = 7,
    GLSL_MAX_VARYING_COMPONENTS = VARYING_COUNT - VARYING_GENERIC,
};

/* A compiled shader. It never changes, so programs and threads may share it. */
struct glsl_unit;

/* A shader with errors is a unit too. NULL when memory runs out. `text` has no NUL. */
struct glsl_unit *glsl_compile(const char *text, size_t length, enum stage stage, bool es_context);
/* These three take NULL too. */
bool glsl_unit_compiled(const struct glsl_unit *unit);
const char *glsl_unit_log(const struct glsl_unit *unit);
void glsl_unit_release(struct glsl_unit *unit);

/* An active uniform, attribute or colour output. A uniform struct has one for each member. */
struct glsl_resource {
    const char *name;             /* of an array, without "[0]" */
    const struct glsl_type *type; /* of an array, its element */
    uint32_t length;              /* 0 if it is no array */
    int32_t location;             /* of the first element; -1 if it is built in */
    uint32_t word;                /* where a uniform starts in glsl_program.values */
};

struct glsl_resource_list {
    struct glsl_resource *items;
    size_t count, capacity;
};

struct glsl_stage {
    struct shader shader;
    unsigned sampler_count;
    uint32_t sampler_words[MAX_TEXTURE_IMAGES]; /* where each sampler's unit is in glsl_program.values */
};

enum { GLSL_MAX_FEEDBACK_BUFFERS = 4 };

/* What transform feedback captures from each vertex. All zero if the program names no varyings for it. */
struct glsl_feedback {
    /* The vertex stage with the same samplers, but it writes captured word i to VARYING_GENERIC + i. */
    const struct shader *shader;
    unsigned buffer_count;
    unsigned words[GLSL_MAX_FEEDBACK_BUFFERS]; /* each buffer takes the next so many */
};

struct glsl_program {
    atomic_uint references;
    atomic_uint active_feedbacks; /* the API's count of the transform feedback objects that use it */
    bool linked;
    char *log;                              /* or NULL */
    struct glsl_stage *stages[STAGE_COUNT]; /* NULL for fixed function */
    struct glsl_resource_list uniforms, attributes, outputs;
    struct glsl_feedback feedback;

    const struct glsl_resource **locations; /* the uniform that each location belongs to */
    uint32_t location_count;
    uint32_t *values; /* BANK_SHADER: floats, integers, and 0 or 1 for booleans, without padding */

    struct arena arena;
    struct glsl_unit **units;
    size_t unit_count;
};

struct glsl_binding {
    char *name;
    unsigned location;
};

struct glsl_binding_list {
    struct glsl_binding *items;
    size_t count, capacity;
};

struct glsl_link_request {
    struct glsl_unit *const *units; /* NULL for a shader that was never compiled */
    size_t unit_count;
    struct glsl_binding_list attributes, outputs;
    bool es_context;
};

/* A program that fails to link has only a log. NULL when memory runs out. */
struct glsl_program *glsl_link(const struct glsl_link_request *request);
void glsl_program_retain(struct glsl_program *program);
void glsl_program_release(struct glsl_program *program); /* both take NULL too */
