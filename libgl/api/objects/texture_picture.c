/* Finding a texture's images, and viewing their slices as pictures. */
#include "api/objects/texture_storage.h"

const struct texture_image *texture_image(const struct texture *texture, unsigned face, int level)
{
    static const struct texture_image none;
    if (level < 0 || level >= MAX_TEXTURE_LEVELS || face >= texture_faces(texture) || !texture->images[level])
        return &none;
    return &texture->images[level][face];
}

/* The faces of a level lie side by side once it has been part of a complete texture. */
static bool faces_are_layers(const struct texture *texture, int level)
{
    const struct chain_view *first = &texture_image(texture, 0, level)->view;
    for (unsigned face = 1; face < texture_faces(texture); face++) {
        const struct chain_view *view = &texture_image(texture, face, level)->view;
        if (view->chain != first->chain || view->first_level != first->first_level ||
            view->first_layer != first->first_layer + (int)face)
            return false;
    }
    return true;
}

static void add_layers(struct image *image, enum sampler_target target, unsigned layers)
{
    if (!image->storage)
        return;
    image->layers = layers;
    image->layer_stride =
        target == SAMPLER_1D_ARRAY ? (size_t)image->row_stride : image->samples * image->sample_stride;
}

const struct internal_format *texture_layers(const struct texture *texture, int level,
                                             struct picture *picture)
{
    const struct internal_format *format = texture_picture(texture, 0, level, 0, picture);
    if (!format || !faces_are_layers(texture, level))
        return NULL;
    const struct texture_shape *shape = &texture_image(texture, 0, level)->shape;
    unsigned slices = shape_extent(shape, texture->target == SAMPLER_1D_ARRAY ? 1 : 2);
    unsigned layers = MIN(slices * texture_faces(texture), MAX_LAYERS);
    add_layers(&picture->image, texture->target, layers);
    add_layers(&picture->stencil, texture->target, layers);
    return format;
}

const struct internal_format *texture_picture(const struct texture *texture, unsigned face, int level,
                                              int slice, struct picture *picture)
{
    const struct texture_image *image = texture_image(texture, face, level);
    struct texture_box box = shape_box(&image->shape);
    unsigned axis = texture->target == SAMPLER_1D_ARRAY ? 1 : 2;
    if (!image->view.chain || slice < 0 || slice >= box.size[axis])
        return NULL;
    box.offset[axis] = slice;
    box.size[axis] = 1;
    *picture = view_picture(&image->view, box, 0);
    return image->shape.format;
}
