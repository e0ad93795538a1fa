/* Which shader each stage runs, and the uniforms and buffers that it reads. */
#include "api/objects/program.h"

#include "api/derive/image.h"
#include "api/derive/validate.h"
#include "api/state/context.h"

/* Takes a reference for the pipeline, which has none of its own. NULL if the stage has no GLSL shader. */
static struct glsl_stage *hold_glsl_stage(struct context *ctx, enum stage stage)
{
    struct running_stage *running = &ctx->program.running[stage];
    struct glsl_program *executable = program_for_stage(&ctx->program, stage);
    if (executable != running->executable) {
        glsl_program_retain(executable);
        glsl_program_release(running->executable);
        running->executable = executable;
    }
    return executable ? executable->stages[stage] : NULL;
}

/* Gives a stage that has no shader yet its ARB program, if that is enabled. False after an error. */
static bool hold_arb_program(struct context *ctx, struct arb_stage_state *state, const struct shader **shader)
{
    OBJECT_ASSIGN(state->running, NULL);
    if (!state->enabled || *shader)
        return true;
    state->running = state->bound ? arb_acquire_code(ctx, state->bound) : NULL;
    REQUIRE_OR(false, state->running, GL_INVALID_OPERATION, "an enabled ARB program has no valid text");
    *shader = arb_program_shader(state->running->program);
    return true;
}

/* NULL is fixed function. */
static void set_shader(struct context *ctx, enum stage stage, const struct shader *shader)
{
    struct shader_key *key = pipeline_shader_key(&ctx->pipeline, stage);
    uint64_t id = shader ? shader->id : 0;
    if (key->id == id)
        return;
    key->shader = shader;
    key->id = id;
    ctx->pipeline.changed |= CHANGED_KEY << stage;
    ctx->stale_banks |= stage_banks(BANK_UNIFORMS, BIT(stage)) | BIT(BANK_SUBROUTINES);
    if (BIT(stage) & OPTIONAL_STAGES) {
        ctx->pipeline.optional_stages = (ctx->pipeline.optional_stages & ~BIT(stage)) | (id ? BIT(stage) : 0);
        ctx->dirty |= DIRTY_DRAW_KIND; /* for drawn_class() */
    }
}

static bool check_stages(struct context *ctx, struct glsl_stage *const stages[STAGE_COUNT])
{
    struct program_pipeline *pipeline = ctx->program.current ? NULL : ctx->program.pipeline;
    const char *fault = (pipeline ? program_pipeline_fault(pipeline, ctx->offer.api) : NULL)
                            ?: program_sampler_conflict(stages, pipeline);
    REQUIRE_OR(false, !fault, GL_INVALID_OPERATION, "%s", fault);
    return true;
}

bool program_derive(struct context *ctx)
{
    const unsigned concerned =
        pipeline_stages(&ctx->pipeline) | (program_stages_in_use(&ctx->program) & OPTIONAL_STAGES);
    struct glsl_stage *stages[STAGE_COUNT] = {0};
    const struct shader *shaders[STAGE_COUNT] = {0};
    FOR_EACH_BIT(i, concerned) {
        stages[i] = hold_glsl_stage(ctx, i);
        shaders[i] = stages[i] ? &stages[i]->shader : NULL;
    }
    bool valid = true;
    for (enum arb_stage i = 0; i < ARB_STAGE_COUNT; i++)
        valid = valid && hold_arb_program(ctx, &ctx->arb.stages[i], &shaders[arb_pipeline_stage(i)]);
    /* Even after an error, no key may go on pointing to a shader that has been released. */
    FOR_EACH_BIT(i, concerned)
        set_shader(ctx, i, shaders[i]);
    if (!valid || !check_stages(ctx, stages))
        return false;
    REQUIRE_OR(false, stages[STAGE_VERTEX] || !ctx->pipeline.optional_stages || ctx->offer.has.legacy,
               GL_INVALID_OPERATION, "a tessellation or geometry shader needs a vertex shader");
    /* Without fixed function, nothing is drawn until a program is in use. */
    return stages[STAGE_VERTEX] || ctx->offer.has.fixed_function;
}

bool program_derive_compute(struct context *ctx)
{
    struct glsl_stage *stages[STAGE_COUNT] = {[STAGE_COMPUTE] = hold_glsl_stage(ctx, STAGE_COMPUTE)};
    set_shader(ctx, STAGE_COMPUTE, stages[STAGE_COMPUTE] ? &stages[STAGE_COMPUTE]->shader : NULL);
    REQUIRE_OR(false, stages[STAGE_COMPUTE], GL_INVALID_OPERATION, "no compute shader is in use");
    return check_stages(ctx, stages);
}

/* Only a storage block may reach past its declared size, with an unsized array. */
static struct ir_buffer locate_block(struct context *ctx, struct glsl_program *executable,
                                     struct glsl_block_use use, struct storage_range_list *ranges)
{
    const struct buffer_range *const points[] = {[BLOCK_OF_UNIFORMS] = ctx->vertex.uniform_buffers,
                                                 [BLOCK_OF_STORAGE] = ctx->vertex.storage_buffers,
                                                 [BLOCK_OF_COUNTERS] = ctx->vertex.atomic_buffers};
    const struct glsl_block *block = &glsl_blocks_of_kind(executable, use.kind)->items[use.index];
    const struct buffer_range *bound = &points[use.kind][block->binding];
    size_t most = use.kind == BLOCK_OF_STORAGE ? INT32_MAX : block->size;
    size_t words = MIN(buffer_range_bytes(bound) / sizeof(uint32_t), most), size = words * sizeof(uint32_t);
    if (!words)
        return (struct ir_buffer){0};
    struct storage *storage = bound->buffer->storage;
    ranges->items[ranges->count++] =
        (struct storage_range){storage, bound->offset, size, use.written ? ACCESS_WRITE : ACCESS_READ};
    if (use.written)
        buffer_note_written(bound->buffer, bound->offset + size);
    return (struct ir_buffer){storage->data + bound->offset, words};
}

/* Points the stage's blocks into the buffers that are bound now, and lists those for the device to keep. */
static __attribute__((noinline)) void locate_blocks(struct context *ctx, enum stage stage)
{
    struct running_stage *running = &ctx->program.running[stage];
    const struct glsl_stage *linked = running->executable->stages[stage];
    for (unsigned i = 0; i < linked->block_count; i++) {
        struct ir_buffer buffer =
            locate_block(ctx, running->executable, linked->blocks[i], &ctx->pipeline.buffers[stage]);
        if (update_bytes(&running->blocks[i], &buffer, sizeof(buffer)))
            ctx->stale_banks |= stage_banks(BANK_BLOCKS, BIT(stage));
    }
}

void program_locate_blocks(struct context *ctx, unsigned stages, uint64_t banks)
{
    FOR_EACH_BIT(i, stages)
        ctx->pipeline.buffers[i].count = 0;
    FOR_EACH_BIT(i, stages & (banks >> BANK_BLOCKS | banks >> BANK_IMAGES)) {
        if (banks & stage_banks(BANK_BLOCKS, BIT(i)))
            locate_blocks(ctx, i);
        if (UNLIKELY(banks & stage_banks(BANK_IMAGES, BIT(i))))
            images_list_ranges(ctx, i);
    }
}

void program_fill_subroutines(struct context *ctx)
{
    FOR_EACH_BIT(i, program_stages_in_use(&ctx->program))
        program_subroutines(&ctx->program, i, program_for_stage(&ctx->program, i)->stages[i]);
    ctx->pipeline.banks[BANK_SUBROUTINES] = ctx->program.subroutines.indices;
}

/* Uniforms and parameters are kept as kernels read them, so there is nothing to copy. */
void program_fill_banks(struct context *ctx, unsigned stages)
{
    const void **banks = ctx->pipeline.banks;
    FOR_EACH_BIT(i, stages) {
        const struct running_stage *running = &ctx->program.running[i];
        banks[BANK_UNIFORMS + i] = running->executable ? running->executable->values : NULL;
        banks[BANK_BLOCKS + i] = running->blocks;
    }
    for (enum arb_stage i = 0; i < ARB_STAGE_COUNT; i++) {
        const struct arb_stage_state *state = &ctx->arb.stages[i];
        if (state->running) {
            banks[arb_env_bank(i)] = state->env;
            banks[arb_local_bank(i)] = state->bound->locals;
        }
    }
}
