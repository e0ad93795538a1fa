/* GL_TEXTURE_BIT, and the texture state in GL_POINT_BIT. */
#include <stdlib.h>

#include "api/objects/texture_storage.h"
#include "api/state/context.h"

struct saved_unit {
    struct texture_environment environment;
    struct texture *bound[SAMPLER_TARGET_COUNT];
    struct texture_parameters parameters[SAMPLER_TARGET_COUNT];
};

struct saved_textures {
    uint8_t coord_replace;
    unsigned active_unit;
    struct fixed_texture_units fixed;
    unsigned unit_count; /* the others were in their initial state */
    struct saved_unit units[];
};

void *texture_attrib_save(struct context *ctx, GLbitfield mask)
{
    const struct texture_state *state = &ctx->texture;
    unsigned unit_count = mask & GL_TEXTURE_BIT ? state->used_units : 0;
    struct saved_textures *saved = malloc(sizeof(*saved) + unit_count * sizeof(saved->units[0]));
    if (!saved)
        return NULL;
    *saved = (struct saved_textures){state->coord_replace, state->active_unit, state->fixed, unit_count};
    for (unsigned unit = 0; unit < unit_count; unit++) {
        saved->units[unit].environment = state->units[unit].environment;
        for (unsigned target = SAMPLER_1D; target < SAMPLER_TARGET_COUNT; target++) {
            struct texture *texture = state->units[unit].bound[target];
            object_retain(&texture->object);
            saved->units[unit].bound[target] = texture;
            saved->units[unit].parameters[target] = texture->parameters;
        }
    }
    return saved;
}

/* NULL if the texture has been deleted since, or belongs to a context that does not share with this one. */
static struct texture *restore_texture(struct context *ctx, const struct saved_unit *saved,
                                       enum sampler_target target)
{
    struct texture *texture = saved->bound[target];
    if (!texture->object.name)
        texture = ctx->texture.defaults[target];
    else if (names_find(&ctx->shared->textures, texture->object.name) != texture)
        return NULL;
    if (update_bytes(&texture->parameters, &saved->parameters[target], sizeof(texture->parameters)))
        texture_changed(ctx, texture);
    return texture;
}

void texture_attrib_restore(struct context *ctx, const void *snapshot, GLbitfield mask)
{
    const struct saved_textures *saved = snapshot;
    struct texture_state *state = &ctx->texture;
    if (mask & GL_POINT_BIT)
        SET_STATE(state->coord_replace, saved->coord_replace, DIRTY_TEXENV);
    if (!(mask & GL_TEXTURE_BIT))
        return;

    state->active_unit = saved->active_unit;
    state->fixed = saved->fixed;
    state->used_units = MAX(state->used_units, saved->unit_count);
    for (unsigned unit = 0; unit < state->used_units; unit++) {
        const struct saved_unit *from = unit < saved->unit_count ? &saved->units[unit] : NULL;
        state->units[unit].environment = from ? from->environment : default_texture_environment;
        for (unsigned target = SAMPLER_1D; target < SAMPLER_TARGET_COUNT; target++) {
            struct texture *texture = from ? restore_texture(ctx, from, target) : NULL;
            OBJECT_ASSIGN(state->units[unit].bound[target], texture ? texture : state->defaults[target]);
        }
    }
    ctx->dirty |= DIRTY_TEXTURES | DIRTY_TEXENV | DIRTY_TEXGEN;
    ctx->stale_banks |= BIT(BANK_TEXENV) | BIT(BANK_TEXGEN);
}

void texture_attrib_free(void *snapshot)
{
    struct saved_textures *saved = snapshot;
    for (unsigned unit = 0; unit < saved->unit_count; unit++) {
        for (unsigned target = SAMPLER_1D; target < SAMPLER_TARGET_COUNT; target++)
            object_release(&saved->units[unit].bound[target]->object);
    }
    free(saved);
}
