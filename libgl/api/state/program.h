/* The context's part of shader and program objects. */
#pragma once

#include "api/objects/program_pipeline.h"

struct context;

/* What a stage of the pipeline draws with. Nothing requires two stages to have the same program. */
struct running_stage {
    struct glsl_program *executable;            /* with a reference; NULL if the stage has no GLSL shader */
    struct ir_buffer blocks[MAX_STAGE_BUFFERS]; /* its BANK_BLOCKS */
};

struct subroutine_state {
    unsigned stages; /* a bit for each stage whose indices have been set since it was bound, */
    uint64_t shader_ids[STAGE_COUNT];                        /* and the shader that they were set for */
    uint32_t indices[STAGE_COUNT][MAX_SUBROUTINE_LOCATIONS]; /* BANK_SUBROUTINES */
};

struct program_state {
    struct program *current;           /* of glUseProgram, or NULL */
    struct program_pipeline *pipeline; /* with a reference, or NULL; it counts only without `current` */
    struct running_stage running[STAGE_COUNT]; /* as of the last draw */
    unsigned compiler_threads; /* only a hint: shaders are compiled in the call that asks for it */
    struct subroutine_state subroutines;
};

bool program_init(struct context *ctx);
void program_destroy(struct context *ctx);
void program_make_current(struct context *ctx, struct program *program);            /* or NULL */
void program_bind_pipeline(struct context *ctx, struct program_pipeline *pipeline); /* or NULL */
/*
 * Binding a program, even the same one again, takes in the uniforms that another context has set. It also
 * resets the subroutine uniforms of `stages`, which has a bit for each.
 */
void program_note_binding(struct context *ctx, unsigned stages);
/* The index that each subroutine location of the stage names. `linked` is what the stage would run now. */
uint32_t *program_subroutines(struct program_state *state, enum stage stage, const struct glsl_stage *linked);
/* Why these stages cannot draw with the units that their samplers have now, or NULL. A stage may be NULL. */
const char *program_sampler_conflict(struct glsl_stage *const stages[STAGE_COUNT], bool of_pipeline);

/* The executable that a stage would run now, or NULL if it has no GLSL shader. */
static inline struct glsl_program *program_for_stage(const struct program_state *state, enum stage stage)
{
    const struct program *program =
        state->current || !state->pipeline ? state->current : state->pipeline->stages[stage];
    return program && program->executable->stages[stage] ? program->executable : NULL;
}

/* A bit for each stage that has one. */
static inline unsigned program_stages_in_use(const struct program_state *state)
{
    if (state->current)
        return state->current->executable->stage_set;
    unsigned stages = 0;
    for (enum stage i = 0; state->pipeline && i < STAGE_COUNT; i++)
        stages |= program_for_stage(state, i) ? BIT(i) : 0;
    return stages;
}

/* The executable of the last stage before clipping, which transform feedback captures from, or NULL. */
static inline struct glsl_program *program_for_feedback(const struct program_state *state)
{
    unsigned stages = program_stages_in_use(state) & (BIT(STAGE_FRAGMENT) - 1);
    return stages ? program_for_stage(state, last_of_stages(stages)) : NULL;
}
