/* The state of ARB_vertex_program and ARB_fragment_program. */
#pragma once

#include "api/base/names.h"
#include "arbprog/arbprog.h"

/* What one successful glProgramStringARB made. It never changes, so a context may go on drawing with it. */
struct arb_code {
    struct object object;
    struct arb_program *program;
    size_t length;
    char text[];
};

struct arb_object {
    struct object object;
    enum arb_stage stage;
    struct arb_code *code; /* or NULL; under the lock of the share group's arb_programs */
    float locals[MAX_PROGRAM_PARAMETERS][4];
};

struct arb_stage_state {
    bool enabled;
    /* Few applications use these extensions, so the rest is made at the first call that needs it. */
    float (*env)[4];
    struct arb_object *fallback; /* program 0 */
    struct arb_object *bound;
    struct arb_code *running; /* what the pipeline's key points to, or NULL */
};

struct arb_state {
    struct arb_stage_state stages[ARB_STAGE_COUNT];
    GLint error_position;
    struct arb_error error;
};

bool arb_init(struct context *ctx);
void arb_destroy(struct context *ctx);

/* The state of a `target`, with all its parts made. NULL after an error. */
struct arb_stage_state *arb_stage_for(struct context *ctx, GLenum target);
/* A new reference, or NULL for an object with no program. */
struct arb_code *arb_acquire_code(struct context *ctx, const struct arb_object *object);
