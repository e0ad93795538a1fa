/* Program pipeline objects (OpenGL 4.6, section 7.4). */
#include "api/commands/program/functions.h"
#include "api/commands/program/program.h"

struct program_pipeline *named_pipeline(struct context *ctx, GLuint name)
{
    struct name_table *names = &ctx->names.program_pipelines;
    struct program_pipeline *pipeline = names_find(names, name);
    if (pipeline)
        return pipeline;
    REQUIRE_OR(NULL, name && names_in_use(names, name), GL_INVALID_OPERATION,
               "%u is not from glGenProgramPipelines", name);
    pipeline = names_adopt(names, (struct object *)program_pipeline_create(name, &ctx->shared->programs));
    REQUIRE_MEMORY_OR(NULL, pipeline);
    return pipeline;
}

void api_GenProgramPipelines(struct context *ctx, GLsizei n, GLuint *pipelines)
{
    names_generate(ctx, &ctx->names.program_pipelines, n, pipelines);
}

void api_CreateProgramPipelines(struct context *ctx, GLsizei n, GLuint *pipelines)
{
    NAMES_CREATE(&ctx->names.program_pipelines, n, pipelines,
                 program_pipeline_create(name, &ctx->shared->programs));
}

void api_DeleteProgramPipelines(struct context *ctx, GLsizei n, const GLuint *pipelines)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct program_pipeline *pipeline = names_remove(&ctx->names.program_pipelines, pipelines[i]);
        if (pipeline && pipeline == ctx->program.pipeline)
            program_bind_pipeline(ctx, NULL);
        object_release((struct object *)pipeline);
    }
}

GLboolean api_IsProgramPipeline(struct context *ctx, GLuint pipeline)
{
    return names_find(&ctx->names.program_pipelines, pipeline) != NULL;
}

void api_BindProgramPipeline(struct context *ctx, GLuint pipeline)
{
    REQUIRE(!transform_feedback_records(ctx->vertex.transform_feedback), GL_INVALID_OPERATION,
            "transform feedback is active and not paused");
    struct program_pipeline *object = pipeline ? named_pipeline(ctx, pipeline) : NULL;
    if (pipeline && !object)
        return;
    program_note_binding(ctx, ctx->program.current ? 0 : ALL_STAGES);
    if (object != ctx->program.pipeline)
        program_bind_pipeline(ctx, object);
}

/* Finds a linked program, or NULL for the name 0. False after an error. */
static bool find_optional_program(struct context *ctx, GLuint name, struct program **program)
{
    *program = name && linked_program(ctx, name) ? program_find(ctx, name) : NULL;
    return *program || !name;
}

void pipeline_use_stages(struct context *ctx, struct program_pipeline *pipeline, GLbitfield stages,
                         GLuint program)
{
    GLbitfield known = 0;
    FOR_EACH_BIT(i, offer_stages(&ctx->offer))
        known |= stage_enums[i].bit;
    REQUIRE(stages == GL_ALL_SHADER_BITS || !(stages & ~known), GL_INVALID_VALUE,
            "stages 0x%x has unknown bits", stages);
    bool in_use = pipeline == ctx->program.pipeline && !ctx->program.current;
    REQUIRE(!in_use || !transform_feedback_records(ctx->vertex.transform_feedback), GL_INVALID_OPERATION,
            "transform feedback is active and not paused");
    struct program *object;
    if (!find_optional_program(ctx, program, &object))
        return;
    REQUIRE(!object || object->link->recipe.separable, GL_INVALID_OPERATION,
            "program %u was not linked as separable", program);

    unsigned changed = 0;
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        changed |= stages & stage_enums[i].bit ? BIT(i) : 0;
    FOR_EACH_BIT(i, changed)
        program_assign(pipeline->programs, &pipeline->stages[i],
                       object && object->link->stages[i] ? object : NULL);
    pipeline->validated = false;
    if (in_use) {
        program_note_binding(ctx, changed);
        ctx->dirty |= DIRTY_PROGRAM;
    }
}

void pipeline_set_active(struct context *ctx, struct program_pipeline *pipeline, GLuint program)
{
    struct program *object;
    if (find_optional_program(ctx, program, &object))
        program_assign(pipeline->programs, &pipeline->active, object);
}

void pipeline_validate(struct context *ctx, struct program_pipeline *pipeline)
{
    struct glsl_stage *stages[STAGE_COUNT];
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        stages[i] = pipeline->stages[i] ? pipeline->stages[i]->executable->stages[i] : NULL;
    pipeline->log =
        program_pipeline_fault(pipeline, ctx->offer.api) ?: program_sampler_conflict(stages, true);
    pipeline->validated = !pipeline->log;
}

void pipeline_get(struct context *ctx, const struct program_pipeline *pipeline, GLenum pname, GLint *params)
{
    enum stage stage;
    if (pname == GL_ACTIVE_PROGRAM)
        *params = (GLint)program_name(pipeline->active);
    else if (pname == GL_VALIDATE_STATUS)
        *params = pipeline->validated;
    else if (pname == GL_INFO_LOG_LENGTH)
        *params = program_text_size(pipeline->log ?: "");
    else if (shader_type_stage(ctx, pname, &stage))
        *params = (GLint)program_name(pipeline->stages[stage]);
    else
        api_bad_enum(ctx, "pname", pname);
}

/* Only this command takes an unknown name for a wrong value. */
void api_GetProgramPipelineInfoLog(struct context *ctx, GLuint pipeline, GLsizei bufSize, GLsizei *length,
                                   GLchar *infoLog)
{
    REQUIRE(pipeline && names_in_use(&ctx->names.program_pipelines, pipeline), GL_INVALID_VALUE,
            "%u names no program pipeline", pipeline);
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    const struct program_pipeline *object = names_find(&ctx->names.program_pipelines, pipeline);
    program_return_text(object && object->log ? object->log : "", "", bufSize, length, infoLog);
}
