/* The program in use, and its part of the pipeline. */
#include <stdlib.h>

#include "api/derive/validate.h"
#include "api/objects/program.h"

bool program_init(struct context *ctx)
{
    ctx->program = (struct program_state){0};
    return true;
}

static void set_current(struct context *ctx, struct program *program)
{
    if (program)
        program_object_use(&program->base);
    if (ctx->program.current)
        program_object_drop(ctx, &ctx->program.current->base);
    ctx->program.current = program;
}

void program_destroy(struct context *ctx)
{
    set_current(ctx, NULL);
    glsl_program_release(ctx->program.executable);
    free(ctx->program.bank);
    ctx->program = (struct program_state){0};
}

unsigned program_current_name(const struct program_state *state)
{
    return state->current ? state->current->base.object.name : 0;
}

void api_UseProgram(struct context *ctx, GLuint program)
{
    REQUIRE(!transform_feedback_records(ctx->vertex.transform_feedback), GL_INVALID_OPERATION,
            "transform feedback is active and not paused");
    struct program *object = program ? program_find(ctx, program) : NULL;
    if (program && !object)
        return;
    REQUIRE(!object || program_is_linked(object), GL_INVALID_OPERATION, "program %u is not linked", program);
    /* Binding it again is how a context takes in the uniforms that another one has set. */
    if (atomic_load_explicit(&ctx->shared->references, memory_order_relaxed) > 1)
        ctx->stale_banks |= BIT(BANK_SHADER);
    if (object == ctx->program.current)
        return;
    set_current(ctx, object);
    ctx->dirty |= DIRTY_PROGRAM;
}

const char *program_sampler_conflict(const struct glsl_program *executable)
{
    const struct shader_sampler *users[MAX_COMBINED_TEXTURE_UNITS] = {0};
    for (enum stage i = 0; i < STAGE_COUNT; i++) {
        const struct glsl_stage *stage = executable->stages[i];
        for (unsigned j = 0; stage && j < stage->sampler_count; j++) {
            const struct shader_sampler *sampler = &stage->shader.samplers[j], *other = users[sampler->unit];
            if (other && other->target != sampler->target)
                return "samplers of different types use the same texture unit";
            users[sampler->unit] = sampler;
        }
    }
    return NULL;
}

/* NULL for fixed function. */
static const struct shader *shader_for(const struct context *ctx, enum stage stage)
{
    const struct glsl_program *executable = ctx->program.executable;
    if (!executable || !executable->stages[stage])
        return NULL;
    bool streams = stage == STAGE_VERTEX && ctx->draw_kind == DRAW_STREAM_OUT;
    return streams ? executable->feedback.shader : &executable->stages[stage]->shader;
}

static void set_shader(struct context *ctx, enum stage stage, struct shader_key *key,
                       enum pipeline_change change)
{
    struct shader_key wanted = shader_key_make(shader_for(ctx, stage));
    if (update_bytes(key, &wanted, sizeof(wanted)))
        ctx->pipeline.changed |= change;
}

bool program_derive(struct context *ctx)
{
    struct program_state *state = &ctx->program;
    struct glsl_program *executable = state->current ? state->current->executable : NULL;
    if (executable != state->executable) {
        bool reads_blocks = executable && executable->block_words;
        REQUIRE_MEMORY_OR(false, !reads_blocks || program_reserve_bank(state, executable));
        state->reads_blocks = reads_blocks;
        glsl_program_retain(executable);
        glsl_program_release(state->executable);
        state->executable = executable;
        ctx->stale_banks |= BIT(BANK_SHADER);
    }
    set_shader(ctx, STAGE_VERTEX, &ctx->pipeline.vertex_key.shader, CHANGED_VERTEX_KEY);
    set_shader(ctx, STAGE_FRAGMENT, &ctx->pipeline.fragment_key.shader, CHANGED_FRAGMENT_KEY);

    const char *conflict = executable ? program_sampler_conflict(executable) : NULL;
    REQUIRE_OR(false, !conflict, GL_INVALID_OPERATION, "%s", conflict);
    /* ES has no fixed function, and draws nothing without a program. */
    return executable || ctx->offer.has.fixed_function;
}

void program_fill_banks(struct context *ctx, UNUSED uint32_t banks)
{
    const struct program_state *state = &ctx->program;
    const struct glsl_program *executable = state->executable;
    if (state->reads_blocks)
        memcpy(state->bank, executable->values, executable->value_count * sizeof(*state->bank));
    ctx->pipeline.banks[BANK_SHADER] = state->reads_blocks ? state->bank : executable->values;
}
