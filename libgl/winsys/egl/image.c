/* EGL images (EGL 1.5, section 3.9). One is a view of the memory of a texture or a renderbuffer. */
#include <stdlib.h>

#include "api/objects/framebuffer.h"
#include "api/objects/texture.h"
#include "api/state/context.h"
#include "winsys/egl/display.h"

struct image_source {
    struct object *object;
    int face, level, slice;
};

struct egl_image {
    struct handle handle;
    struct chain_view view; /* holds a reference */
};

static EGLint check_texture(const struct image_source *source, enum sampler_target target)
{
    const struct texture *texture = (const struct texture *)source->object;
    if (texture->target != target)
        return EGL_BAD_PARAMETER;

    /* An incomplete texture can only give level 0, and only if it has no other. */
    const struct texture_image *image = texture_image(texture, source->face, source->level);
    if (!texture->mipmap_complete) {
        bool has_other_levels = false;
        for (int level = 1; level < MAX_TEXTURE_LEVELS; level++)
            has_other_levels |= texture_image(texture, source->face, level)->shape.format != NULL;
        if (source->level != 0 || has_other_levels || !texture->base_complete)
            return EGL_BAD_PARAMETER;
    }
    if (!image->view.chain)
        return EGL_BAD_MATCH;
    return source->slice >= 0 && source->slice < image->shape.size[2] ? EGL_SUCCESS : EGL_BAD_PARAMETER;
}

static EGLint find_source(struct share_group *shared, EGLenum target, GLuint name,
                          struct image_source *source)
{
    bool is_face =
        target >= EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
    if (!is_face && target != EGL_GL_TEXTURE_2D && target != EGL_GL_TEXTURE_3D &&
        target != EGL_GL_RENDERBUFFER)
        return EGL_BAD_PARAMETER;
    source->object =
        names_find(target == EGL_GL_RENDERBUFFER ? &shared->renderbuffers : &shared->textures, name);
    if (!source->object)
        return EGL_BAD_PARAMETER;

    if (target == EGL_GL_RENDERBUFFER) {
        const struct renderbuffer *renderbuffer = (const struct renderbuffer *)source->object;
        return renderbuffer->view.chain && renderbuffer->samples == 0 ? EGL_SUCCESS : EGL_BAD_PARAMETER;
    }
    source->face = is_face ? (int)(target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X) : 0;
    source->slice = target == EGL_GL_TEXTURE_3D ? source->slice : 0;
    return check_texture(source, is_face                       ? SAMPLER_CUBE
                                 : target == EGL_GL_TEXTURE_3D ? SAMPLER_3D
                                                               : SAMPLER_2D);
}

static struct chain_view view_of(const struct image_source *source, EGLenum target)
{
    if (target == EGL_GL_RENDERBUFFER)
        return ((const struct renderbuffer *)source->object)->view;
    const struct chain_view *view =
        &texture_image((const struct texture *)source->object, source->face, source->level)->view;
    return target == EGL_GL_TEXTURE_3D ? view_slice(view, source->slice) : *view;
}

static bool has_image(const struct egl_display *display, const struct chain_view *view)
{
    for (const struct handle *handle = display->images; handle; handle = handle->next) {
        const struct chain_view *other = &((const struct egl_image *)handle)->view;
        if (other->chain == view->chain && other->first_level == view->first_level &&
            other->first_layer == view->first_layer)
            return true;
    }
    return false;
}

bool egl_open_image(const void *handle, struct chain_view *holder)
{
    WINSYS_LOCK_SCOPE();
    const struct egl_context *context = client_current(SYSTEM_EGL);
    const struct egl_image *image = handle_find(context->display->images, handle);
    if (image)
        view_assign(holder, image->view);
    return image;
}

static EGLImage create_image(EGLDisplay handle, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                             struct egl_attributes attributes)
{
    EGL_ENTER_DISPLAY(handle);
    const struct client *client = handle_find(display->contexts, context);
    EGL_REQUIRE(client || context == EGL_NO_CONTEXT, EGL_BAD_CONTEXT);

    struct image_source source = {0};
    while (egl_next_attribute(&attributes)) {
        if (attributes.name == EGL_GL_TEXTURE_LEVEL)
            source.level = (int)attributes.value;
        else if (attributes.name == EGL_GL_TEXTURE_ZOFFSET)
            source.slice = (int)attributes.value;
        else
            EGL_REQUIRE(attributes.name == EGL_IMAGE_PRESERVED, EGL_BAD_PARAMETER);
    }
    bool from_gl = target >= EGL_GL_TEXTURE_2D && target <= EGL_GL_RENDERBUFFER;
    EGL_REQUIRE(client, from_gl ? EGL_BAD_CONTEXT : EGL_BAD_PARAMETER);
    EGL_TRY(find_source(client->gl->shared, target, (GLuint)(uintptr_t)buffer, &source));
    const struct chain_view view = view_of(&source, target);
    EGL_REQUIRE(!has_image(display, &view), EGL_BAD_ACCESS);

    struct egl_image *image = calloc(1, sizeof(*image));
    EGL_REQUIRE(image, EGL_BAD_ALLOC);
    view_assign(&image->view, view);
    /* The others make valid images too, but no context can use them. */
    view.chain->exported = !internal_format_is_compressed(view.format) && !view.chain->shape.border[0];
    handle_add(&display->images, &image->handle);
    return image;
}

EXPORT EGLImage eglCreateImage(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                               const EGLAttrib *attributes)
{
    return create_image(display, context, target, buffer, (struct egl_attributes){.wide = attributes});
}

EXPORT EGLImageKHR eglCreateImageKHR(EGLDisplay display, EGLContext context, EGLenum target,
                                     EGLClientBuffer buffer, const EGLint *attributes)
{
    return create_image(display, context, target, buffer, (struct egl_attributes){.narrow = attributes});
}

static void destroy_image(struct egl_display *display, struct egl_image *image)
{
    handle_remove(&display->images, &image->handle);
    view_drop(&image->view);
    free(image);
}

EXPORT EGLBoolean eglDestroyImage(EGLDisplay handle, EGLImage image)
{
    EGL_ENTER_DISPLAY(handle);
    EGL_REQUIRE(handle_find(display->images, image), EGL_BAD_PARAMETER);
    destroy_image(display, image);
    return EGL_TRUE;
}

EXPORT EGLBoolean eglDestroyImageKHR(EGLDisplay display, EGLImageKHR image)
{
    return eglDestroyImage(display, image);
}

void egl_destroy_images(struct egl_display *display)
{
    while (display->images)
        destroy_image(display, (struct egl_image *)display->images);
}
