/* Textures and renderbuffers that take their memory from an EGL image (OES_EGL_image). */
#include "api/objects/texture_storage.h"
#include "api/state/context.h"

/* Gives a view that holds a reference. */
static bool open_image(struct context *ctx, GLeglImageOES image, struct chain_view *view)
{
    REQUIRE_OR(false, ctx->open_egl_image && ctx->open_egl_image(image, view), GL_INVALID_VALUE,
               "image is not an EGL image of the context's display");
    bool usable = view->chain->exported;
    if (!usable)
        view_drop(view);
    REQUIRE_OR(false, usable, GL_INVALID_OPERATION, "the image is compressed or has a border");
    return true;
}

static void adopt_view(struct context *ctx, struct texture *texture, const struct chain_view *view)
{
    REQUIRE(view->chain->texels || internal_format_for_texture(GL_STENCIL_INDEX8, &ctx->offer),
            GL_INVALID_OPERATION, "a texture cannot hold stencil alone");
    REQUIRE_MEMORY(texture_adopt(texture, view));
    texture_changed(ctx, texture);
}

void api_EGLImageTargetTexture2DOES(struct context *ctx, GLenum target, GLeglImageOES image)
{
    REQUIRE_ENUM(target == GL_TEXTURE_2D, target);
    struct texture *texture = ctx->texture.units[ctx->texture.active_unit].bound[SAMPLER_2D];
    REQUIRE(!texture->immutable_levels, GL_INVALID_OPERATION, "the texture is immutable");
    struct chain_view view = {0};
    if (open_image(ctx, image, &view))
        adopt_view(ctx, texture, &view);
    view_drop(&view);
}

void api_EGLImageTargetRenderbufferStorageOES(struct context *ctx, GLenum target, GLeglImageOES image)
{
    REQUIRE_ENUM(target == GL_RENDERBUFFER, target);
    REQUIRE(ctx->pixel.renderbuffer, GL_INVALID_OPERATION, "no renderbuffer is bound");
    struct chain_view view = {0};
    if (!open_image(ctx, image, &view))
        return;
    const struct texture_shape shape = view_shape(&view);
    renderbuffer_replace(ctx, ctx->pixel.renderbuffer, &shape, view);
}
