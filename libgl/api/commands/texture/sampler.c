/* Sampler objects (ARB_sampler_objects). */
#include <stdlib.h>

#include "api/commands/texture/functions.h"
#include "api/objects/texture.h"
#include "api/state/context.h"

static void destroy_sampler(struct object *object)
{
    free(object);
}

/* Its name, or 0 when memory runs out. */
static GLuint create_sampler(struct context *ctx)
{
    struct sampler *sampler = calloc(1, sizeof(*sampler));
    if (!sampler)
        return 0;
    object_init(&sampler->object, GL_SAMPLER, 0, destroy_sampler);
    sampler->parameters = default_sampler_parameters;
    return names_adopt(&ctx->shared->samplers, &sampler->object) ? sampler->object.name : 0;
}

void api_GenSamplers(struct context *ctx, GLsizei count, GLuint *samplers)
{
    REQUIRE(count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    for (GLsizei i = 0; samplers && i < count; i++) {
        samplers[i] = create_sampler(ctx);
        if (!samplers[i]) {
            api_DeleteSamplers(ctx, i, samplers);
            api_out_of_memory(ctx);
            return;
        }
    }
}

static void bind(struct context *ctx, unsigned unit, struct sampler *sampler)
{
    if (ctx->texture.units[unit].sampler == sampler)
        return;
    OBJECT_ASSIGN(ctx->texture.units[unit].sampler, sampler);
    ctx->dirty |= DIRTY_TEXTURES;
}

void api_DeleteSamplers(struct context *ctx, GLsizei count, const GLuint *samplers)
{
    REQUIRE(count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    for (GLsizei i = 0; samplers && i < count; i++) {
        struct sampler *sampler = samplers[i] ? names_remove(&ctx->shared->samplers, samplers[i]) : NULL;
        if (!sampler)
            continue;
        for (unsigned unit = 0; unit < MAX_COMBINED_TEXTURE_UNITS; unit++) {
            if (ctx->texture.units[unit].sampler == sampler)
                bind(ctx, unit, NULL);
        }
        object_release(&sampler->object);
    }
}

GLboolean api_IsSampler(struct context *ctx, GLuint sampler)
{
    return names_find(&ctx->shared->samplers, sampler) != NULL;
}

struct sampler *named_sampler(struct context *ctx, GLuint name)
{
    struct sampler *sampler = names_find(&ctx->shared->samplers, name);
    REQUIRE_OR(NULL, sampler, GL_INVALID_OPERATION, "%u is not a sampler", name);
    return sampler;
}

void api_BindSampler(struct context *ctx, GLuint unit, GLuint sampler)
{
    REQUIRE(unit < MAX_COMBINED_TEXTURE_UNITS, GL_INVALID_VALUE, "unit %u is not below %d", unit,
            MAX_COMBINED_TEXTURE_UNITS);
    struct sampler *object = sampler ? named_sampler(ctx, sampler) : NULL;
    if (object || !sampler)
        bind(ctx, unit, object);
}

void api_BindSamplers(struct context *ctx, GLuint first, GLsizei count, const GLuint *samplers)
{
    if (!check_binding_run(ctx, first, count, MAX_COMBINED_TEXTURE_UNITS))
        return;
    for (GLsizei i = 0; i < count; i++)
        api_BindSampler(ctx, first + i, samplers ? samplers[i] : 0);
}
