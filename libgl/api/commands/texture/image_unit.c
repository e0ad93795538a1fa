/* Image units (OpenGL 4.6, section 8.26). */
#include "api/commands/texture/image_unit.h"

#include "api/commands/texture/image.h"

static void set_unit(struct context *ctx, unsigned index, struct image_unit value)
{
    struct texture_state *state = &ctx->texture;

    OBJECT_ASSIGN(state->image_units[index].texture, value.texture);
    state->image_units[index] = value;
    state->used_image_units = MAX(state->used_image_units, index + 1);
    ctx->dirty |= DIRTY_TEXTURES;
}

void image_units_unbind(struct context *ctx, const struct texture *texture)
{
    for (unsigned i = 0; i < ctx->texture.used_image_units; i++) {
        if (ctx->texture.image_units[i].texture == texture)
            set_unit(ctx, i, (struct image_unit){0});
    }
}

void api_BindImageTexture(struct context *ctx, GLuint unit, GLuint texture, GLint level, GLboolean layered,
                          GLint layer, GLenum access, GLenum format)
{
    const struct internal_format *internal = internal_format_for_image(format, &ctx->offer);

    REQUIRE(unit < MAX_IMAGE_UNITS, GL_INVALID_VALUE, "unit %u is not below GL_MAX_IMAGE_UNITS", unit);
    REQUIRE(level >= 0 && layer >= 0, GL_INVALID_VALUE, "level %d or layer %d is negative", level, layer);
    REQUIRE(enum_listed(access, ENUM_LIST(GL_READ_ONLY, GL_WRITE_ONLY, GL_READ_WRITE)), GL_INVALID_VALUE,
            "access 0x%x is no kind of access", access);
    REQUIRE(internal, GL_INVALID_VALUE, "an image cannot have format 0x%x", format);
    struct texture *object = texture ? names_acquire(&ctx->shared->textures, texture) : NULL;
    REQUIRE(object || !texture, GL_INVALID_VALUE, "%u is not a texture", texture);

    const bool allowed = !object || ctx->offer.api == API_DESKTOP || object->immutable_levels ||
                         object->target == SAMPLER_BUFFER;
    if (allowed)
        set_unit(ctx, unit, (struct image_unit){object, internal, level, layer, access, layered});
    object_release((struct object *)object);
    REQUIRE(allowed, GL_INVALID_OPERATION, "texture %u is not immutable", texture);
}

/* NULL if the texture has no first level, or no image unit can have its format. */
static const struct internal_format *own_format(const struct context *ctx, const struct texture *texture)
{
    const struct texture_image *image = texture_image(texture, 0, 0);

    if (texture->target == SAMPLER_BUFFER)
        return internal_format_for_image(texture_buffer_format(ctx, &texture->buffer_view), &ctx->offer);
    return image->view.chain ? internal_format_for_image(image->shape.format->name, &ctx->offer) : NULL;
}

static void bind_whole(struct context *ctx, unsigned unit, GLuint name)
{
    struct texture *texture = names_acquire(&ctx->shared->textures, name);
    REQUIRE(texture, GL_INVALID_OPERATION, "%u is not a texture", name);

    const struct internal_format *format = own_format(ctx, texture);
    if (format)
        set_unit(ctx, unit,
                 (struct image_unit){texture, format, .access = GL_READ_WRITE,
                                     .layered = image_target_has_layers(texture->target)});
    object_release(&texture->object);
    REQUIRE(format, GL_INVALID_OPERATION, "texture %u has no first level that suits an image unit", name);
}

void api_BindImageTextures(struct context *ctx, GLuint first, GLsizei count, const GLuint *textures)
{
    if (!check_binding_run(ctx, first, count, MAX_IMAGE_UNITS))
        return;
    for (GLsizei i = 0; i < count; i++) {
        if (textures && textures[i])
            bind_whole(ctx, first + i, textures[i]);
        else
            set_unit(ctx, first + i, (struct image_unit){0});
    }
}
