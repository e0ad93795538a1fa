/* Texture objects (OpenGL 2.1, section 3.8.12). */
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image_unit.h"
#include "api/objects/texture_storage.h"
#include "api/state/context.h"

void api_GenTextures(struct context *ctx, GLsizei n, GLuint *textures)
{
    names_generate(ctx, &ctx->shared->textures, n, textures);
}

void api_CreateTextures(struct context *ctx, GLenum target, GLsizei n, GLuint *textures)
{
    const struct texture_target *found = texture_target_find(ctx, target, TARGET_BINDABLE);
    REQUIRE_ENUM(found, target);
    NAMES_CREATE(&ctx->shared->textures, n, textures, texture_create(name, found->target));
}

static void bind_to_unit(struct context *ctx, unsigned unit, struct texture *texture)
{
    struct texture **slot = &ctx->texture.units[unit].bound[texture->target];
    if (*slot == texture)
        return;
    OBJECT_ASSIGN(*slot, texture);
    ctx->texture.used_units = MAX(ctx->texture.used_units, unit + 1);
    ctx->dirty |= DIRTY_TEXTURES;
}

static void unbind(struct context *ctx, struct texture *texture)
{
    struct texture_state *state = &ctx->texture;
    for (unsigned unit = 0; unit < state->used_units; unit++) {
        if (state->units[unit].bound[texture->target] == texture)
            bind_to_unit(ctx, unit, state->defaults[texture->target]);
    }
}

void api_DeleteTextures(struct context *ctx, GLsizei n, const GLuint *textures)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; textures && i < n; i++) {
        struct texture *texture = textures[i] ? names_remove(&ctx->shared->textures, textures[i]) : NULL;
        if (!texture)
            continue;
        unbind(ctx, texture);
        image_units_unbind(ctx, texture);
        framebuffer_detach(ctx, &texture->object);
        object_release(&texture->object);
    }
}

GLboolean api_IsTexture(struct context *ctx, GLuint texture)
{
    return names_find(&ctx->shared->textures, texture) != NULL;
}

void api_BindTexture(struct context *ctx, GLenum target, GLuint texture)
{
    const struct texture_target *found = texture_target_find(ctx, target, TARGET_BINDABLE);
    REQUIRE_ENUM(found, target);
    struct texture **slot = &ctx->texture.units[ctx->texture.active_unit].bound[found->target];
    if ((*slot)->object.name == texture && !(*slot)->object.deleted)
        return;
    if (!check_bindable(ctx, &ctx->shared->textures, texture))
        return;

    struct texture *object = texture ? NAMES_ACQUIRE_OR_CREATE(&ctx->shared->textures, texture,
                                                               texture_create(texture, found->target))
                                     : object_retain(&ctx->texture.defaults[found->target]->object);
    REQUIRE_MEMORY(object);
    if (object->target != found->target) {
        object_release(&object->object);
        api_error(ctx, GL_INVALID_OPERATION, "texture %u was created with another target", texture);
        return;
    }
    object_release(&(*slot)->object);
    *slot = object;
    ctx->dirty |= DIRTY_TEXTURES;
}

void api_BindTextureUnit(struct context *ctx, GLuint unit, GLuint name)
{
    REQUIRE(unit < MAX_COMBINED_TEXTURE_UNITS, GL_INVALID_VALUE, "unit %u is not below %d", unit,
            MAX_COMBINED_TEXTURE_UNITS);
    if (!name) {
        for (unsigned target = SAMPLER_1D; target < SAMPLER_TARGET_COUNT; target++)
            bind_to_unit(ctx, unit, ctx->texture.defaults[target]);
        return;
    }
    struct texture *texture = names_acquire(&ctx->shared->textures, name);
    REQUIRE(texture, GL_INVALID_OPERATION, "%u is not a texture", name);
    bind_to_unit(ctx, unit, texture);
    object_release(&texture->object);
}

void api_BindTextures(struct context *ctx, GLuint first, GLsizei count, const GLuint *textures)
{
    if (!check_binding_run(ctx, first, count, MAX_COMBINED_TEXTURE_UNITS))
        return;
    for (GLsizei i = 0; i < count; i++)
        api_BindTextureUnit(ctx, first + i, textures ? textures[i] : 0);
}

/* Every texture is resident, so `residences` is never written. */
GLboolean api_AreTexturesResident(struct context *ctx, GLsizei n, const GLuint *textures,
                                  UNUSED GLboolean *residences)
{
    REQUIRE_OR(GL_FALSE, n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++)
        REQUIRE_OR(GL_FALSE, textures[i] && names_in_use(&ctx->shared->textures, textures[i]),
                   GL_INVALID_VALUE, "%u is not a texture", textures[i]);
    return GL_TRUE;
}

void api_PrioritizeTextures(struct context *ctx, GLsizei n, const GLuint *textures, const GLfloat *priorities)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct texture *texture = names_find(&ctx->shared->textures, textures[i]);
        if (texture)
            texture->parameters.priority = CLAMP(priorities[i], 0, 1);
    }
}

struct texture *find_texture(struct context *ctx, GLint64 name, GLenum target, unsigned kinds)
{
    if (name == BOUND_TEXTURE) {
        const struct texture_target *found = texture_target_find(ctx, target, kinds);
        REQUIRE_ENUM_OR(NULL, found, target);
        return texture_for_target(ctx, found);
    }
    struct texture *texture = named_texture(ctx, name);
    REQUIRE_OR(NULL, !texture || texture_target_find(ctx, texture_target_name(texture->target), kinds),
               GL_INVALID_OPERATION, "the target of texture %u does not suit the command", (GLuint)name);
    return texture;
}

struct texture *named_texture(struct context *ctx, GLuint name)
{
    struct texture *texture = names_find(&ctx->shared->textures, name);
    REQUIRE_OR(NULL, texture, GL_INVALID_OPERATION, "%u is not a texture", name);
    return texture;
}
