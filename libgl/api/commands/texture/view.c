/* Texture views (OpenGL 4.6, section 8.18). */
#include "api/commands/texture/image.h"

/* Table 8.21. A target can view those of its own family. */
static enum sampler_target target_family(enum sampler_target target)
{
    if (target == SAMPLER_1D_ARRAY)
        return SAMPLER_1D;
    if (target == SAMPLER_2D_ARRAY || sampler_is_cube(target))
        return SAMPLER_2D;
    return sampler_is_multisample(target) ? SAMPLER_MULTISAMPLE : target;
}

static bool check_viewable(struct context *ctx, const struct texture *original, enum sampler_target target,
                           const struct internal_format *format)
{
    REQUIRE_OR(false, original->immutable_levels, GL_INVALID_OPERATION, "the original is not immutable");
    REQUIRE_OR(false,
               target_family(target) == target_family(original->target) &&
                   !(sampler_is_cube(target) && original->target == SAMPLER_2D),
               GL_INVALID_OPERATION, "the target cannot view that of the original");

    const struct internal_format *own = original->chain.view.format;
    const GLenum class = internal_format_view_class(own);
    REQUIRE_OR(false, format == own || (format && class && internal_format_view_class(format) == class),
               GL_INVALID_OPERATION, "the format is not in the class of 0x%x", own->name);
    return true;
}

/* `asked` is the number of layers before it was clamped. */
static bool check_layers(struct context *ctx, const struct chain_view *view, enum sampler_target target,
                         GLuint asked)
{
    const struct texture_shape shape = view_shape(view);
    const int faces = sampler_is_cube(target) ? CUBE_FACES : 1;
    const bool fits = sampler_is_array(target) ? view->layer_count % faces == 0
                      : faces > 1              ? view->layer_count == faces
                                               : asked == 1;

    REQUIRE_OR(false, fits, GL_INVALID_VALUE, "the target cannot have %d layers", view->layer_count);
    REQUIRE_OR(false,
               faces == 1 || (shape.size[0] == shape.size[1] && shape.size[0] <= MAX_CUBE_TEXTURE_SIZE),
               GL_INVALID_OPERATION, "the faces of a cube map cannot have the size %dx%d", shape.size[0],
               shape.size[1]);
    return true;
}

/* NULL when memory runs out. */
static struct texture *create_view(struct device *device, GLuint name, enum sampler_target target,
                                   const struct texture *original, const struct chain_view *view)
{
    struct texture *texture = texture_create(name, target);
    if (!texture)
        return NULL;

    struct texture_shape shape = view_shape(view);
    shape.size[2] /= (int)texture_faces(texture);
    view_assign(&texture->chain.view, *view);
    texture->immutable_levels = view->level_count;
    texture->viewed_levels = MAX(original->immutable_levels, original->viewed_levels);
    if (texture_define_levels(device, texture, 0, view->level_count, &shape) &&
        texture_find_completeness(device, texture))
        return texture;
    object_release(&texture->object);
    return NULL;
}

void api_TextureView(struct context *ctx, GLuint texture, GLenum target, GLuint origtexture,
                     GLenum internalformat, GLuint minlevel, GLuint numlevels, GLuint minlayer,
                     GLuint numlayers)
{
    struct name_table *names = &ctx->shared->textures;
    const struct texture *original = names_find(names, origtexture);
    const struct texture_target *found = texture_target_find(ctx, target, TARGET_ANY_OBJECT);
    const struct internal_format *format = internal_format_for_texture(internalformat, &ctx->offer);

    REQUIRE(texture, GL_INVALID_VALUE, "texture 0 cannot be a view");
    REQUIRE(original, GL_INVALID_VALUE, "origtexture %u is not a texture", origtexture);
    REQUIRE(names_in_use(names, texture) && !names_find(names, texture), GL_INVALID_OPERATION,
            "texture %u is not a name that was generated and never bound", texture);
    REQUIRE(found, GL_INVALID_OPERATION, "target 0x%x cannot be a view", target);
    if (!check_viewable(ctx, original, found->target, format))
        return;

    const GLuint levels = original->immutable_levels, layers = original->chain.view.layer_count;
    REQUIRE(minlevel < levels && numlevels, GL_INVALID_VALUE, "the original has none of those levels");
    REQUIRE(minlayer < layers && numlayers, GL_INVALID_VALUE, "the original has none of those layers");
    struct chain_view view =
        view_levels(&original->chain.view, (int)minlevel, (int)MIN(numlevels, levels - minlevel));
    view = view_layers(&view, (int)minlayer, (int)MIN(numlayers, layers - minlayer));
    view.format = format;
    if (check_layers(ctx, &view, found->target, numlayers))
        REQUIRE_MEMORY(names_adopt(
            names, (struct object *)create_view(ctx->device, texture, found->target, original, &view)));
}
