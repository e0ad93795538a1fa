#include "api/state/context.h"

bool program_init(struct context *ctx)
{
    ctx->program = (struct program_state){.compiler_threads = UINT32_MAX};
    return true;
}

void program_destroy(struct context *ctx)
{
    program_make_current(ctx, NULL);
    program_bind_pipeline(ctx, NULL);
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        glsl_program_release(ctx->program.running[i].executable);
    ctx->program = (struct program_state){0};
}

void program_make_current(struct context *ctx, struct program *program)
{
    program_assign(&ctx->shared->programs, &ctx->program.current, program);
    ctx->dirty |= DIRTY_PROGRAM;
}

void program_bind_pipeline(struct context *ctx, struct program_pipeline *pipeline)
{
    OBJECT_ASSIGN(ctx->program.pipeline, pipeline);
    ctx->dirty |= DIRTY_PROGRAM;
}

uint32_t *program_subroutines(struct program_state *state, enum stage stage, const struct glsl_stage *linked)
{
    struct subroutine_state *chosen = &state->subroutines;
    uint32_t *indices = chosen->indices[stage];
    if (chosen->stages & BIT(stage) && chosen->shader_ids[stage] == linked->shader.id)
        return indices;
    chosen->stages |= BIT(stage);
    chosen->shader_ids[stage] = linked->shader.id;
    memset(indices, 0, linked->subroutine_location_count * sizeof(*indices));
    for (size_t i = 0; i < linked->subroutine_uniforms.count; i++) {
        const struct glsl_resource *uniform = &linked->subroutine_uniforms.items[i];
        for (uint32_t element = 0; uniform->compatible_count && element < MAX(uniform->length, 1); element++)
            indices[uniform->location + element] = uniform->compatible[0];
    }
    return indices;
}

void program_note_binding(struct context *ctx, unsigned stages)
{
    if (ctx->program.subroutines.stages & stages) {
        ctx->program.subroutines.stages &= ~stages;
        ctx->stale_banks |= BIT(BANK_SUBROUTINES);
    }
    if (atomic_load_explicit(&ctx->shared->references, memory_order_relaxed) > 1)
        ctx->stale_banks |= stage_banks(BANK_UNIFORMS, ALL_STAGES);
}

/* As in Mesa, the samplers of a pipeline may share unit 0, where all that are never set stay. */
const char *program_sampler_conflict(struct glsl_stage *const stages[STAGE_COUNT], bool of_pipeline)
{
    uint8_t targets[MAX_COMBINED_TEXTURE_UNITS];
    memset(targets, SAMPLER_NONE, sizeof(targets));
    for (enum stage i = 0; i < STAGE_COUNT; i++) {
        for (unsigned j = 0; stages[i] && j < stages[i]->sampler_count; j++) {
            const struct shader_sampler *sampler = &stages[i]->shader.samplers[j];
            if (targets[sampler->unit] != SAMPLER_NONE && targets[sampler->unit] != sampler->target)
                return "samplers of different types use the same texture unit";
            if (sampler->unit || !of_pipeline)
                targets[sampler->unit] = sampler->target;
        }
    }
    return NULL;
}
