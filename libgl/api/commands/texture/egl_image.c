/* Textures and renderbuffers that take their memory from an EGL image (OES_EGL_image, EXT_EGL_image_storage).
 */
#include "api/commands/texture/functions.h"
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

static void adopt_view(struct context *ctx, struct texture *texture, const struct chain_view *view,
                       bool immutable)
{
    REQUIRE(view->chain->texels || internal_format_for_texture(GL_STENCIL_INDEX8, &ctx->offer),
            GL_INVALID_OPERATION, "a texture cannot hold stencil alone");
    REQUIRE_MEMORY(texture_adopt(texture, view));
    texture->immutable_levels = immutable;
    texture_changed(ctx, texture);
}

/* `error` is for a target that cannot hold an EGL image, which is always one picture of two dimensions. */
static void adopt_image(struct context *ctx, struct texture *texture, GLeglImageOES image, bool immutable,
                        GLenum error)
{
    REQUIRE(texture->target == SAMPLER_2D || texture->target == SAMPLER_EXTERNAL, error,
            "target 0x%04X cannot hold the image", texture_target_name(texture->target));
    REQUIRE(!texture->immutable_levels, GL_INVALID_OPERATION, "the texture is immutable");
    struct chain_view view = {0};
    if (open_image(ctx, image, &view))
        adopt_view(ctx, texture, &view, immutable);
    view_drop(&view);
}

void texture_set_egl_image(struct context *ctx, struct texture *texture, GLeglImageOES image)
{
    adopt_image(ctx, texture, image, false, GL_INVALID_ENUM);
}

void texture_set_egl_storage(struct context *ctx, struct texture *texture, GLeglImageOES image,
                             const GLint *attributes)
{
    REQUIRE(image, GL_INVALID_VALUE, "image is null");
    REQUIRE(!attributes || *attributes == GL_NONE, GL_INVALID_VALUE, "attrib_list is not empty");
    REQUIRE(texture->object.name, GL_INVALID_OPERATION, "a default texture cannot be immutable");
    adopt_image(ctx, texture, image, true, GL_INVALID_OPERATION);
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
