/* Program objects: their names, bindings and text. */
#include <stdlib.h>

#include "api/state/context.h"

static void destroy_object(struct object *object)
{
    OBJECT_ASSIGN(((struct arb_object *)object)->code, NULL);
    free(object);
}

static struct arb_object *create_object(enum arb_stage stage, GLuint name)
{
    struct arb_object *object = calloc(1, sizeof(*object));
    if (object) {
        object_init(&object->object, GL_PROGRAM, name, destroy_object);
        object->stage = stage;
    }
    return object;
}

static void bind(struct context *ctx, struct arb_object *object)
{
    OBJECT_ASSIGN(ctx->arb.stages[object->stage].bound, object);
    ctx->stale_banks |= BIT64(arb_local_bank(object->stage));
    ctx->dirty |= DIRTY_PROGRAM;
}

struct arb_stage_state *arb_stage_for(struct context *ctx, GLenum target)
{
    REQUIRE_ENUM_OR(NULL, target == GL_VERTEX_PROGRAM_ARB || target == GL_FRAGMENT_PROGRAM_ARB, target);
    enum arb_stage stage = target == GL_VERTEX_PROGRAM_ARB ? ARB_VERTEX : ARB_FRAGMENT;
    struct arb_stage_state *state = &ctx->arb.stages[stage];
    if (state->bound)
        return state;

    if (!state->env)
        state->env = calloc(MAX_PROGRAM_PARAMETERS, sizeof(*state->env));
    REQUIRE_MEMORY_OR(NULL, state->env);
    state->fallback = create_object(stage, 0);
    REQUIRE_MEMORY_OR(NULL, state->fallback);
    bind(ctx, state->fallback);
    return state;
}

void api_GenProgramsARB(struct context *ctx, GLsizei n, GLuint *programs)
{
    names_generate(ctx, &ctx->shared->arb_programs, n, programs);
}

void api_DeleteProgramsARB(struct context *ctx, GLsizei n, const GLuint *programs)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct arb_object *object =
            programs[i] ? names_remove(&ctx->shared->arb_programs, programs[i]) : NULL;
        if (!object)
            continue;
        if (ctx->arb.stages[object->stage].bound == object)
            bind(ctx, ctx->arb.stages[object->stage].fallback);
        object_release(&object->object);
    }
}

GLboolean api_IsProgramARB(struct context *ctx, GLuint program)
{
    return program && names_find(&ctx->shared->arb_programs, program);
}

void api_BindProgramARB(struct context *ctx, GLenum target, GLuint program)
{
    struct arb_stage_state *state = arb_stage_for(ctx, target);
    if (!state)
        return;
    if (program == 0) {
        bind(ctx, state->fallback);
        return;
    }

    struct arb_object *object = NAMES_ACQUIRE_OR_CREATE(&ctx->shared->arb_programs, program,
                                                        create_object(state->fallback->stage, program));
    REQUIRE_MEMORY(object);
    if (object->stage == state->fallback->stage)
        bind(ctx, object);
    else
        api_error(ctx, GL_INVALID_OPERATION, "program %u was first bound to the other target", program);
    object_release(&object->object);
}

static void destroy_code(struct object *object)
{
    arb_program_destroy(((struct arb_code *)object)->program);
    free(object);
}

/* NULL after an error. */
static struct arb_code *compile(struct context *ctx, enum arb_stage stage, const char *text, size_t length)
{
    struct arb_error *error = &ctx->arb.error;
    struct arb_program *program = arb_compile(stage, text, length, error);

    ctx->arb.error_position = program ? -1 : (GLint)error->position;
    REQUIRE_MEMORY_OR(NULL, !error->out_of_memory);
    REQUIRE_OR(NULL, program, GL_INVALID_OPERATION, "%s", error->message);

    struct arb_code *code = malloc(sizeof(*code) + length);
    if (!code)
        arb_program_destroy(program);
    REQUIRE_MEMORY_OR(NULL, code);
    object_init(&code->object, GL_PROGRAM, 0, destroy_code);
    code->program = program;
    code->length = length;
    memcpy(code->text, text, length);
    return code;
}

void api_ProgramStringARB(struct context *ctx, GLenum target, GLenum format, GLsizei len, const void *string)
{
    struct arb_stage_state *state = arb_stage_for(ctx, target);
    if (!state)
        return;
    REQUIRE_ENUM(format == GL_PROGRAM_FORMAT_ASCII_ARB, format);
    REQUIRE(len >= 0, GL_INVALID_VALUE, "len %d is negative", len);

    struct arb_code *code = compile(ctx, state->bound->stage, string ? string : "", string ? len : 0);
    if (!code)
        return;
    pthread_mutex_lock(&ctx->shared->arb_programs.lock);
    OBJECT_ASSIGN(state->bound->code, code);
    pthread_mutex_unlock(&ctx->shared->arb_programs.lock);
    object_release(&code->object);
    ctx->dirty |= DIRTY_PROGRAM;
    share_group_touch(ctx);
}
