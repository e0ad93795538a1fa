/* Finding a texture's images, and viewing their slices as pictures. */
#include "api/objects/texture_storage.h"

const struct texture_image *texture_image(const struct texture *texture, unsigned face, int level)
{
    static const struct texture_image none;
    if (level < 0 || level >= MAX_TEXTURE_LEVELS || face >= texture_faces(texture) || !texture->images[level])
        return &none;
    return &texture->images[level][face];
}

struct picture image_picture(const struct texture_image *image, struct texture_box box, int slice)
{
    const struct internal_format *format = image->shape.format;
    int width = shape_extent(&image->shape, 0), height = shape_extent(&image->shape, 1);
    unsigned samples = shape_samples(&image->shape);
    size_t rows_before = (size_t)(box.offset[2] + slice) * samples * height;
    struct picture picture = internal_format_picture(format);

    picture.image =
        (struct image){.storage = image->storage,
                       .pixels = image->storage->data + image->offset + rows_before * image->row_stride,
                       .row_stride = (ptrdiff_t)image->row_stride,
                       .sample_stride = image->row_stride * height,
                       .samples = samples,
                       .format = format_decoded(format->storage)};
    if (image->stencil)
        picture.stencil = (struct image){.storage = image->stencil,
                                         .pixels = image->stencil->data + rows_before * width,
                                         .row_stride = width,
                                         .sample_stride = (size_t)width * height,
                                         .samples = samples,
                                         .format = FORMAT_STENCIL8};
    return picture_window(&picture, box.offset[0], box.offset[1], box.size[0], box.size[1]);
}

const struct internal_format *texture_picture(const struct texture *texture, unsigned face, int level,
                                              int slice, struct picture *picture)
{
    const struct texture_image *image = texture_image(texture, face, level);
    struct texture_box box = shape_box(&image->shape);
    unsigned axis = texture->target == SAMPLER_1D_ARRAY ? 1 : 2;
    if (!image->storage || slice < 0 || slice >= box.size[axis])
        return NULL;
    box.offset[axis] = slice;
    box.size[axis] = 1;
    *picture = image_picture(image, box, 0);
    return image->shape.format;
}
