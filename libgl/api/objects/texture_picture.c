/* Finding a texture's images, and viewing their slices as pictures. */
#include "api/objects/texture_storage.h"

const struct texture_image *texture_image(const struct texture *texture, unsigned face, int level)
{
    static const struct texture_image none;
    if (level < 0 || level >= MAX_TEXTURE_LEVELS || face >= texture_faces(texture) || !texture->images[level])
        return &none;
    return &texture->images[level][face];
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
