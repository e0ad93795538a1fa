/*
 * What a program tells the driver about a texture's contents. An invalidation only has its arguments checked:
 * contents that are kept are as good as undefined ones, and keep the output the same everywhere.
 */
#include "api/commands/texture/image.h"

static const struct texture *find_level(struct context *ctx, GLuint name, GLint level)
{
    const struct texture *texture = names_find(&ctx->shared->textures, name);
    REQUIRE_OR(NULL, texture, GL_INVALID_VALUE, "%u is not a texture", name);
    return check_level(ctx, texture->target, level) ? texture : NULL;
}

void api_InvalidateTexImage(struct context *ctx, GLuint texture, GLint level)
{
    find_level(ctx, texture, level);
}

void api_InvalidateTexSubImage(struct context *ctx, GLuint name, GLint level, GLint x, GLint y, GLint z,
                               GLsizei width, GLsizei height, GLsizei depth)
{
    const struct texture *texture = find_level(ctx, name, level);
    if (!texture)
        return;
    struct texture_shape shape = texture_image(texture, 0, level)->shape;
    if (texture->target == SAMPLER_CUBE)
        shape.size[2] = CUBE_FACES;
    if (texture->target == SAMPLER_BUFFER)
        shape = (struct texture_shape){.size = {buffer_view_texels(&texture->buffer_view), 1, 1}};
    check_box(ctx, &shape, (GLint[]){x, y, z}, (GLsizei[]){width, height, depth}, &(struct texture_box){0});
}

/* Pending vertices are drawn by now, and the device ends a scene before any draw samples what it wrote. */
void api_TextureBarrier(UNUSED struct context *ctx)
{
}
