/* Getting a surface's pixels to a window, a pixmap or a texture (EGL 1.5, sections 3.6 and 3.10). */
#include "api/commands/texture/surface.h"
#include "api/objects/texture.h"
#include "api/state/context.h"
#include "winsys/egl/display.h"

/* The drawable stays alive after the lock is given up, since it is bound on this thread. */
static struct drawable *current_drawable(EGLDisplay handle, EGLSurface surface_handle)
{
    EGL_ENTER_SURFACE(handle, surface_handle);
    const struct client *client = client_current(SYSTEM_EGL);
    EGL_REQUIRE(client && client->draw == surface->drawable, EGL_BAD_SURFACE);
    EGL_REQUIRE(surface->type != EGL_WINDOW_BIT || !x11_drawable_gone(surface->drawable),
                EGL_BAD_NATIVE_WINDOW);
    return surface->drawable;
}

EXPORT EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface)
{
    struct drawable *drawable = current_drawable(display, surface);
    if (drawable)
        drawable_swap(drawable, context_current());
    return drawable != NULL;
}

/* Copying to an X window has no vertical blank to wait for. */
EXPORT EGLBoolean eglSwapInterval(EGLDisplay handle, EGLint interval UNUSED)
{
    EGL_ENTER_DISPLAY(handle);
    const struct egl_context *context = client_current(SYSTEM_EGL);
    EGL_REQUIRE(context && context->display == display, EGL_BAD_CONTEXT);
    EGL_REQUIRE(context->client.draw, EGL_BAD_SURFACE);
    return EGL_TRUE;
}

static const struct image *complete_image(const struct egl_surface *surface)
{
    return drawable_complete(surface->drawable,
                             surface->type == EGL_PIXMAP_BIT ? SURFACE_FRONT : SURFACE_BACK);
}

EXPORT EGLBoolean eglCopyBuffers(EGLDisplay handle, EGLSurface surface_handle, EGLNativePixmapType pixmap)
{
    client_flush();
    EGL_ENTER_SURFACE(handle, surface_handle);
    EGL_REQUIRE(!config_is_deep(&surface->config->format), EGL_BAD_MATCH);
    const struct image *image = complete_image(surface);
    EGL_REQUIRE(image, EGL_BAD_ALLOC);
    EGL_TRY(egl_error_for(x11_copy_to_pixmap(display->connection, pixmap, image), EGL_BAD_NATIVE_PIXMAP));
    return EGL_TRUE;
}

static EGLint check_texture_surface(const struct egl_surface *surface, EGLint buffer)
{
    if (surface->type != EGL_PBUFFER_BIT)
        return EGL_BAD_SURFACE;
    if (surface->texture_format == EGL_NO_TEXTURE)
        return EGL_BAD_MATCH;
    return buffer == EGL_BACK_BUFFER ? EGL_SUCCESS : EGL_BAD_PARAMETER;
}

static struct texture **bound_texture(struct context *ctx)
{
    return &ctx->texture.units[ctx->texture.active_unit].bound[SAMPLER_2D];
}

static bool copy_to_texture(struct context *ctx, const struct egl_surface *surface, struct texture *texture)
{
    const struct image *image = complete_image(surface);
    bool alpha = surface->texture_format == EGL_TEXTURE_RGBA && surface->config->format.alpha;
    struct texture *bound = *bound_texture(ctx);
    *bound_texture(ctx) = texture;
    bool copied = image && texture_copy_surface(ctx, image, alpha);
    *bound_texture(ctx) = bound;
    return copied;
}

/* Drawing to a surface while it is bound has undefined results, but programs expect the texture to follow. */
void egl_refresh_bound_texture(void)
{
    const struct egl_context *context = client_current(SYSTEM_EGL);
    const struct egl_surface *surface =
        context ? handle_find(context->display->surfaces, context->draw) : NULL;
    if (surface && surface->texture && surface->texture_group == context->client.gl->shared)
        copy_to_texture(context->client.gl, surface, surface->texture);
}

EXPORT EGLBoolean eglBindTexImage(EGLDisplay handle, EGLSurface surface_handle, EGLint buffer)
{
    client_flush();
    EGL_ENTER_SURFACE(handle, surface_handle);
    EGL_TRY(check_texture_surface(surface, buffer));
    EGL_REQUIRE(!surface->texture, EGL_BAD_ACCESS);
    const struct client *client = client_current(SYSTEM_EGL);
    if (!client)
        return EGL_TRUE;

    struct texture *texture = *bound_texture(client->gl);
    /* An immutable texture can take no other image. */
    EGL_REQUIRE(!texture->immutable_levels, EGL_BAD_MATCH);
    EGL_REQUIRE(copy_to_texture(client->gl, surface, texture), EGL_BAD_ALLOC);
    OBJECT_ASSIGN(surface->texture, texture);
    surface->texture_group = client->gl->shared;
    return EGL_TRUE;
}

void egl_release_texture(struct egl_surface *surface)
{
    OBJECT_ASSIGN(surface->texture, NULL);
}

EXPORT EGLBoolean eglReleaseTexImage(EGLDisplay handle, EGLSurface surface_handle, EGLint buffer)
{
    EGL_ENTER_SURFACE(handle, surface_handle);
    EGL_TRY(check_texture_surface(surface, buffer));
    egl_release_texture(surface);
    return EGL_TRUE;
}
