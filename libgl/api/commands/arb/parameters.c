/* Environment and local parameters. */
#include "api/state/context.h"

enum parameter_scope { SCOPE_ENV, SCOPE_LOCAL };

/* The first of `count` parameters, or NULL after an error. */
static float *find(struct context *ctx, GLenum target, enum parameter_scope scope, GLuint index,
                   GLsizei count)
{
    struct arb_stage_state *state = arb_stage_for(ctx, target);
    if (!state)
        return NULL;
    REQUIRE_OR(NULL, count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    REQUIRE_OR(NULL, (uint64_t)index + count <= MAX_PROGRAM_PARAMETERS, GL_INVALID_VALUE,
               "index %u and count %d reach past the %d parameters", index, count, MAX_PROGRAM_PARAMETERS);
    return (float *)((scope == SCOPE_ENV ? state->env : state->bound->locals) + index);
}

static void set(struct context *ctx, GLenum target, enum parameter_scope scope, GLuint index, GLsizei count,
                const GLfloat *values)
{
    float *parameters = find(ctx, target, scope, index, count);
    enum arb_stage stage = target == GL_VERTEX_PROGRAM_ARB ? ARB_VERTEX : ARB_FRAGMENT;
    if (parameters && count > 0 && update_bytes(parameters, values, count * sizeof(float[4])))
        ctx->stale_banks |= BIT64(scope == SCOPE_ENV ? arb_env_bank(stage) : arb_local_bank(stage));
}

void api_ProgramEnvParameters4fvEXT(struct context *ctx, GLenum target, GLuint index, GLsizei count,
                                    const GLfloat *params)
{
    set(ctx, target, SCOPE_ENV, index, count, params);
}

void api_ProgramLocalParameters4fvEXT(struct context *ctx, GLenum target, GLuint index, GLsizei count,
                                      const GLfloat *params)
{
    set(ctx, target, SCOPE_LOCAL, index, count, params);
}

void api_ProgramEnvParameter4fARB(struct context *ctx, GLenum target, GLuint index, GLfloat x, GLfloat y,
                                  GLfloat z, GLfloat w)
{
    set(ctx, target, SCOPE_ENV, index, 1, (const float[]){x, y, z, w});
}

void api_ProgramLocalParameter4fARB(struct context *ctx, GLenum target, GLuint index, GLfloat x, GLfloat y,
                                    GLfloat z, GLfloat w)
{
    set(ctx, target, SCOPE_LOCAL, index, 1, (const float[]){x, y, z, w});
}

static void get_floats(const float *parameter, GLfloat *params)
{
    if (parameter)
        memcpy(params, parameter, sizeof(float[4]));
}

static void get_doubles(const float *parameter, GLdouble *params)
{
    for (unsigned i = 0; i < 4 && parameter; i++)
        params[i] = parameter[i];
}

void api_GetProgramEnvParameterfvARB(struct context *ctx, GLenum target, GLuint index, GLfloat *params)
{
    get_floats(find(ctx, target, SCOPE_ENV, index, 1), params);
}

void api_GetProgramLocalParameterfvARB(struct context *ctx, GLenum target, GLuint index, GLfloat *params)
{
    get_floats(find(ctx, target, SCOPE_LOCAL, index, 1), params);
}

void api_GetProgramEnvParameterdvARB(struct context *ctx, GLenum target, GLuint index, GLdouble *params)
{
    get_doubles(find(ctx, target, SCOPE_ENV, index, 1), params);
}

void api_GetProgramLocalParameterdvARB(struct context *ctx, GLenum target, GLuint index, GLdouble *params)
{
    get_doubles(find(ctx, target, SCOPE_LOCAL, index, 1), params);
}
