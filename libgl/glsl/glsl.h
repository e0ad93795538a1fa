/* This is the compiler of GLSL 1.10 to 4.60 and ES 1.00 to 3.20, as the API sees it. See docs/shaders.md. */
#pragma once

#include <stdatomic.h>

#include "base/arena.h"
#include "core/pipeline.h"
#include "glsl/type.h"
#include "kernels/shader.h"
#include "offer/offer.h"

enum {
    GLSL_MAX_SOURCE_BYTES = 16 << 20,
    GLSL_MAX_MEMORY = 256 << 20, /* for one compilation or link */
    GLSL_MAX_NESTING = 10000,    /* of expressions, statements and macro arguments */
    GLSL_MAX_LOOP_NESTING = 64,  /* within a function */
    GLSL_MAX_TYPE_NESTING = 64,  /* of structs and arrays */
    GLSL_MAX_CALL_NESTING = 256,
    GLSL_MAX_LIST_LENGTH = 1024,     /* members, parameters, overloads of a name, or cases of a switch */
    GLSL_MAX_MACRO_TOKENS = 2000000, /* that all of a shader's macros expand to */
    GLSL_MAX_PASTED_BYTES = 1024,
    GLSL_MAX_IDENTIFIER_BYTES = 1024, /* in GLSL ES 3.00 */
    GLSL_MAX_VARIABLE_WORDS = 1 << 18,
    GLSL_MAX_TYPE_WORDS = 1 << 30,       /* Shaders declare types for storage buffers that they do not use. */
    GLSL_MAX_OPERATIONS = 800000,        /* scalar ones in a stage, after inlining */
    GLSL_MAX_UNIFORM_COMPONENTS = 16384, /* in a stage */
    GLSL_MAX_UNIFORM_BLOCKS = MAX_STAGE_BUFFERS, /* in a stage */
    GLSL_MAX_BLOCK_WORDS = 16384,
    GLSL_MAX_UNIFORM_LOCATIONS = 65536,
    GLSL_MAX_BLOCK_BINDINGS = STAGE_COUNT * GLSL_MAX_UNIFORM_BLOCKS,
    GLSL_MAX_TEXTURE_UNITS = STAGE_COUNT * MAX_TEXTURE_IMAGES,
    GLSL_MAX_COMBINED_COMPONENTS =
        GLSL_MAX_UNIFORM_COMPONENTS + GLSL_MAX_UNIFORM_BLOCKS * GLSL_MAX_BLOCK_WORDS,
    GLSL_MIN_TEXEL_OFFSET = -8,
    GLSL_MAX_TEXEL_OFFSET = 7,
    GLSL_MAX_VARYING_COMPONENTS = VARYING_COUNT - VARYING_GENERIC,
    GLSL_MAX_FEEDBACK_BUFFERS = MAX_STREAM_BUFFERS,

    GLSL_MAX_INTERLEAVED_COMPONENTS = MAX_STREAM_STRIDE,
    GLSL_MAX_SEPARATE_COMPONENTS = MAX_STREAMED_WORDS / GLSL_MAX_FEEDBACK_BUFFERS,
};

/* A unit is a compiled shader. It never changes, so programs and threads may share it. */
struct glsl_unit;

/* Returns a unit even for a shader with errors, and NULL only when memory runs out. The text has no NUL. */
struct glsl_unit *glsl_compile(const char *text, size_t length, enum stage stage, const struct offer *offer);
/* These three take NULL too. */
bool glsl_unit_compiled(const struct glsl_unit *unit);
const char *glsl_unit_log(const struct glsl_unit *unit);
void glsl_unit_release(struct glsl_unit *unit);

/*
 * This tells where a member of a uniform block lies in its buffer, in words. A stride that does not apply is
 * 0.
 */
struct glsl_member {
    uint32_t block; /* in glsl_program.blocks; of an array of blocks, the first */
    uint32_t offset, array_stride, matrix_stride;
    bool row_major;
};

/*
 * A resource is an active uniform, attribute, colour output or captured varying. A struct has one for each
 * member.
 */
struct glsl_resource {
    const char *name;                 /* of an array, without "[0]" */
    const struct glsl_type *type;     /* of an array, its element */
    uint32_t length;                  /* 0 if it is no array */
    int32_t location;                 /* of the first element; -1 if it is built in or in a block */
    uint32_t word;                    /* where a uniform with a location starts in glsl_program.values */
    const struct glsl_member *member; /* NULL outside uniform blocks */
    uint8_t stages;                   /* a bit for each enum stage that reads a uniform with a location */
    bool second_source;               /* An output has the index 1. */
};

struct glsl_resource_list {
    struct glsl_resource *items;
    size_t count, capacity;
};

/* This is an active uniform block. Each element of an array of blocks is one. */
struct glsl_block {
    const char *name;
    uint32_t first_uniform, uniform_count; /* its members, in glsl_program.uniforms */
    uint32_t size;                         /* in words */
    uint8_t stages;                        /* a bit for each enum stage that it is active in */
    uint8_t binding;                       /* for the layer that binds buffers; it may change at any time */
};

struct glsl_block_list {
    struct glsl_block *items;
    size_t count, capacity;
};

/* This is one stage, with the tables that lead from its own numbers for resources to those of its program. */
struct glsl_stage {
    struct shader shader;
    unsigned sampler_count;
    uint32_t sampler_words[MAX_TEXTURE_IMAGES]; /* where each sampler's unit is in glsl_program.values */
    unsigned block_count;
    uint32_t blocks[GLSL_MAX_UNIFORM_BLOCKS]; /* those that it reads, as indices into glsl_program.blocks */
};

/*
 * This is what transform feedback captures from each vertex. It is all zero if the program captures nothing.
 */
struct glsl_feedback {
    unsigned buffers; /* a bit for each that takes any word */
    struct stream_layout layouts[GLSL_MAX_FEEDBACK_BUFFERS];
};

struct glsl_program {
    atomic_uint references;
    atomic_uint active_feedbacks; /* the API's count of the transform feedback objects that use it */
    bool linked;
    char *log;                              /* or NULL */
    struct glsl_stage *stages[STAGE_COUNT]; /* NULL for fixed function */
    unsigned stage_set;                     /* a bit for each of those that it has */
    struct glsl_resource_list uniforms, attributes, outputs, captures;
    struct glsl_block_list blocks;
    struct glsl_block_list feedback_buffers;
    struct glsl_feedback feedback;

    /* This is the uniform that each location belongs to, or NULL. One that is not active has no type. */
    const struct glsl_resource **locations;
    uint32_t location_count;
    /*
     * These words are the BANK_UNIFORMS of its stages: floats, integers, and 0 or 1 for booleans, without
     * padding.
     */
    uint32_t *values;

    struct arena arena;
    struct glsl_unit **units;
    size_t unit_count;
};

struct glsl_binding {
    char *name;
    unsigned location;
    bool second_source; /* An output has the index 1. */
};

struct glsl_binding_list {
    struct glsl_binding *items;
    size_t count, capacity;
};

/* These are the varyings that transform feedback is to capture. */
struct glsl_capture_list {
    char **names;
    size_t count;
    bool separate; /* each goes to a buffer of its own */
};

/* Returns N for the name gl_SkipComponentsN, 0 for gl_NextBuffer, and -1 for any other. */
int glsl_capture_spacer(const char *name);

struct glsl_link_request {
    struct glsl_unit *const *units; /* NULL for a shader that was never compiled */
    size_t unit_count;
    struct glsl_binding_list attributes, outputs;
    struct glsl_capture_list captures;
    const struct offer *offer;
};

/* A program that fails to link has only a log. This returns NULL when memory runs out. */
struct glsl_program *glsl_link(const struct glsl_link_request *request);
void glsl_program_retain(struct glsl_program *program);
void glsl_program_release(struct glsl_program *program); /* both take NULL too */

/*
 * Reads the "[N]" at `*name`, and moves past it. It returns UINT32_MAX if there is none, or N has a leading
 * zero.
 */
uint32_t glsl_read_subscript(const char **name);
