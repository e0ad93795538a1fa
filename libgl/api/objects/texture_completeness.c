/* Texture completeness (OpenGL 2.1, section 3.8.10). */
#include "api/objects/texture_storage.h"

bool texture_level_is(const struct texture *texture, int level, const struct texture_shape *shape)
{
    for (unsigned face = 0; face < texture_faces(texture); face++) {
        if (!shapes_equal(&texture_image(texture, face, level)->shape, shape))
            return false;
    }
    return true;
}

void texture_find_levels(const struct texture *texture, int *base, int *last)
{
    int max_level = texture->parameters.max_level;
    *base = MIN(texture->parameters.base_level, MAX_TEXTURE_LEVELS);
    if (texture->immutable_levels) {
        *base = MIN(*base, texture->immutable_levels - 1);
        max_level = CLAMP(max_level, *base, texture->immutable_levels - 1);
    }
    int smallest = *base + shape_level_count(&texture_image(texture, 0, *base)->shape) - 1;
    *last = MIN(MIN(smallest, max_level), texture_max_levels(texture->target) - 1);
}

bool texture_find_completeness(struct device *device, struct texture *texture)
{
    texture->base_complete = texture->mipmap_complete = false;

    int base, last;
    texture_find_levels(texture, &base, &last);
    const struct texture_shape *shape = &texture_image(texture, 0, base)->shape;
    if (!shape->size[0] || !shape->size[1] || !shape->size[2] || !texture_level_is(texture, base, shape))
        return true;

    bool mipmap_complete = last >= base;
    for (int level = base + 1; mipmap_complete && level <= last; level++) {
        struct texture_shape expected = shape_reduced(shape, level - base);
        mipmap_complete = texture_level_is(texture, level, &expected);
    }
    int level_count = mipmap_complete ? last - base + 1 : 1;
    const struct texture_shape first = *shape;
    if (!texture_define_levels(device, texture, base, level_count, &first))
        return false;
    texture->sampled = view_levels(&texture->chain.view, base - texture->chain.first_level, level_count);
    texture->base_complete = true;
    texture->mipmap_complete = mipmap_complete;
    return true;
}
