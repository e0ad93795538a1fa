/* The context's part of shader and program objects. */
#pragma once

#include "glsl/glsl.h"

struct context;

/* What a stage of the pipeline draws with. Nothing requires two stages to have the same program. */
struct running_stage {
    struct glsl_program *executable; /* with a reference; NULL if the stage has no GLSL shader */
    struct ir_buffer blocks[GLSL_MAX_UNIFORM_BLOCKS]; /* its BANK_BLOCKS */
};

struct program_state {
    struct program *current;                   /* of glUseProgram, or NULL */
    struct running_stage running[STAGE_COUNT]; /* as of the last draw */
};

bool program_init(struct context *ctx);
void program_destroy(struct context *ctx);
void program_make_current(struct context *ctx, struct program *program); /* or NULL */
unsigned program_current_name(const struct program_state *state);
/* Why these stages cannot draw with the units that their samplers have now, or NULL. A stage may be NULL. */
const char *program_sampler_conflict(struct glsl_stage *const stages[STAGE_COUNT]);
