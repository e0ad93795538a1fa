/* The completeness of framebuffer objects (ARB_framebuffer_object and ES, section 4.4.4). */
#include "api/objects/framebuffer.h"
#include "api/objects/texture_storage.h"

const struct internal_format *attachment_picture(const struct attachment_point *point,
                                                 struct picture *picture)
{
    const struct internal_format *format = NULL;

    *picture = (struct picture){0};
    if (point->layered) {
        format = texture_layers((const struct texture *)point->object, point->level, picture);
    } else if (point->object && point->object->type == GL_TEXTURE) {
        format = texture_picture((const struct texture *)point->object, point->face, point->level,
                                 point->slice, picture);
    } else if (point->object) {
        const struct renderbuffer *renderbuffer = (const struct renderbuffer *)point->object;
        format = renderbuffer->format;
        const struct texture_box whole = {.size = {renderbuffer->width, renderbuffer->height, 1}};
        if (renderbuffer->view.chain)
            *picture = view_picture(&renderbuffer->view, whole, 0);
    }
    return picture->image.storage || picture->stencil.storage ? format : NULL;
}

static bool suits(const struct internal_format *format, enum attachment attachment, const struct offer *offer)
{
    return attachment == ATTACHMENT_DEPTH     ? internal_format_has_depth(format)
           : attachment == ATTACHMENT_STENCIL ? internal_format_has_stencil(format)
                                              : internal_format_color_renderable(format, offer);
}

/* EXT_texture_shared_exponent makes its format a colour attachment, which a driver may decline to draw to. */
static bool is_declined(const struct internal_format *format, enum attachment attachment,
                        const struct offer *offer)
{
    return format->name == GL_RGB9_E5 && attachment >= ATTACHMENT_COLOR &&
           offer->has.EXT_texture_shared_exponent;
}

static bool has_fixed_locations(const struct attachment_point *point)
{
    return point->object->type != GL_TEXTURE ||
           !texture_image((const struct texture *)point->object, point->face, point->level)
                ->shape.loose_locations;
}

/* ES 3.0 draws only to levels that could be sampled, unless the texture is immutable. */
static bool has_usable_level(const struct attachment_point *point)
{
    const struct texture *texture = (const struct texture *)point->object;
    int base, last;

    if (point->object->type != GL_TEXTURE || texture->immutable_levels)
        return true;
    texture_find_levels(texture, &base, &last);
    return point->level == base || (point->level > base && point->level <= last && texture->mipmap_complete);
}

static bool splits_depth_from_stencil(const struct framebuffer *framebuffer)
{
    const struct attachment_point *depth = &framebuffer->points[ATTACHMENT_DEPTH],
                                  *stencil = &framebuffer->points[ATTACHMENT_STENCIL];
    return depth->object && stencil->object &&
           (depth->object != stencil->object || depth->face != stencil->face ||
            depth->level != stencil->level || depth->slice != stencil->slice);
}

/* OpenGL 3.3, section 4.4.4: if one attachment is layered then all are, and the colours have one target. */
static bool layers_agree(const struct framebuffer *framebuffer)
{
    unsigned attached = 0, layered = 0, color_targets = 0;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct attachment_point *point = &framebuffer->points[i];
        if (!point->object)
            continue;
        attached++;
        layered += point->layered;
        if (point->layered && i >= ATTACHMENT_COLOR)
            color_targets |= BIT(((const struct texture *)point->object)->target);
    }
    return !layered || (layered == attached && __builtin_popcount(color_targets) <= 1);
}

/* For a framebuffer without attachments. */
static GLenum bare_status(const struct framebuffer_parameters *parameters, struct framebuffer_view *view)
{
    if (!parameters->width || !parameters->height)
        return GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
    view->width = parameters->width;
    view->height = parameters->height;
    view->samples = parameters->samples ? samples_granted(parameters->samples) : 1;
    return GL_FRAMEBUFFER_COMPLETE;
}

/* As ARB_ES2_compatibility says, draw and read buffers may name empty attachment points. */
GLenum framebuffer_object_status(const struct framebuffer *framebuffer, const struct offer *offer,
                                 struct framebuffer_view *view)
{
    GLenum status = GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
    bool fixed_locations = true;

    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct attachment_point *point = &framebuffer->points[i];
        if (!point->object)
            continue;
        struct picture picture;
        const struct internal_format *format = attachment_picture(point, &picture);
        if (format && is_declined(format, i, offer))
            return GL_FRAMEBUFFER_UNSUPPORTED;
        if (!format || !suits(format, i, offer) || (offer->has.ES_3_0 && !has_usable_level(point)))
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;

        const struct image *image = i == ATTACHMENT_STENCIL ? &picture.stencil : &picture.image;
        if (status == GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT) {
            status = GL_FRAMEBUFFER_COMPLETE;
            view->width = image->width;
            view->height = image->height;
            view->samples = image->samples;
            fixed_locations = has_fixed_locations(point);
        } else if (image->samples != view->samples || has_fixed_locations(point) != fixed_locations) {
            status = GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
        } else if (offer_is_early_es(offer) &&
                   (image->width != view->width || image->height != view->height)) {
            status = GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
        }
        view->width = MIN(view->width, image->width);
        view->height = MIN(view->height, image->height);
    }
    if (status == GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT)
        return bare_status(&framebuffer->parameters, view);
    if (status == GL_FRAMEBUFFER_COMPLETE && !layers_agree(framebuffer))
        return GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS;
    if (status == GL_FRAMEBUFFER_COMPLETE && offer->has.ES_3_0 && splits_depth_from_stencil(framebuffer))
        return GL_FRAMEBUFFER_UNSUPPORTED;
    return status;
}
