/*
 * The levels that can be sampled together must lie in one chain. The first image to be defined lays out a
 * chain for the mipmap that it implies, so that the others find their places ready. An image that does not
 * fit stays loose, in a chain of its own, until it becomes part of a complete texture. An immutable texture
 * keeps the chain that it was given.
 */
#include "api/objects/texture_storage.h"

#include <stdlib.h>

#include "base/assert.h"

static bool reserve_level(struct texture *texture, int level)
{
    if (!texture->images[level])
        texture->images[level] = calloc(texture_faces(texture), sizeof(struct texture_image));
    return texture->images[level];
}

void texture_drop_levels(struct texture *texture, int first_level)
{
    for (int level = first_level; level < MAX_TEXTURE_LEVELS; level++) {
        for (unsigned face = 0; texture->images[level] && face < texture_faces(texture); face++)
            view_drop(&texture->images[level][face].view);
        free(texture->images[level]);
        texture->images[level] = NULL;
    }
}

void texture_free_images(struct texture *texture)
{
    texture_drop_levels(texture, 0);
    view_drop(&texture->chain.view);
}

static struct chain_view place_in_chain(const struct texture *texture, unsigned face, int level)
{
    const struct chain_view place = view_levels(&texture->chain.view, level - texture->chain.first_level, 1);
    return texture->target == SAMPLER_CUBE ? view_layers(&place, (int)face, 1) : place;
}

/* Of an image in the chain's first level. */
static struct texture_shape first_shape(const struct texture *texture)
{
    const struct chain_view place = place_in_chain(texture, 0, texture->chain.first_level);
    return view_shape(&place);
}

/* True if the image is part of the mipmap that the chain begins, whether or not the chain reaches that far.
 */
static bool continues_chain(const struct texture *texture, int level, const struct texture_shape *shape)
{
    const int steps = level - texture->chain.first_level;
    if (!texture->chain.view.chain || steps < 0)
        return false;
    const struct texture_shape first = first_shape(texture), expected = shape_reduced(&first, steps);
    return steps < shape_level_count(&first) && shapes_equal(&expected, shape);
}

static bool chain_holds(const struct texture *texture, int first_level, int level_count,
                        const struct texture_shape *shape)
{
    return continues_chain(texture, first_level, shape) &&
           first_level + level_count <= texture->chain.first_level + texture->chain.view.level_count;
}

/* The images in the old chain are left loose. */
static bool replace_chain(struct texture *texture, int first_level, int level_count,
                          struct texture_shape shape)
{
    struct chain_view view;

    ASSERT(!texture->immutable_levels);
    shape.size[2] *= (int)texture_faces(texture);
    if (!view_create(&view, &shape, level_count))
        return false;
    view_drop(&texture->chain.view);
    texture->chain = (struct texture_chain){view, first_level};
    return true;
}

static void move_into_chain(struct device *device, struct texture *texture, unsigned face, int level)
{
    struct texture_image *image = &texture->images[level][face];
    const struct chain_view place = place_in_chain(texture, face, level);
    const struct texture_box box = shape_box(&image->shape);

    if (image->view.chain == place.chain)
        return;
    view_begin_read(device, &image->view);
    view_begin_write(device, &place, box);
    for (int slice = 0; slice < box.size[2]; slice++) {
        const struct picture from = view_picture(&image->view, box, slice),
                             to = view_picture(&place, box, slice);
        picture_copy(&from, &to);
    }
    view_end_write(device, &place, box);
    view_assign(&image->view, place);
}

static int expected_level_count(const struct texture *texture, int level, const struct texture_shape *shape)
{
    const struct texture_parameters *parameters = &texture->parameters;
    bool mipmapped = filter_uses_mipmaps(parameters->sampler.min_filter) || parameters->generate_mipmap ||
                     texture_image(texture, 0, level + 1)->view.chain;
    return mipmapped ? MIN(shape_level_count(shape), texture_max_levels(texture->target) - level) : 1;
}

/* Sees that the chain has a place for the image, if the image belongs there. */
static bool prepare_chain(struct texture *texture, int level, const struct texture_shape *shape)
{
    if (chain_holds(texture, level, 1, shape))
        return true;
    /* A level below a lone base level shows that the guess against a mipmap was wrong. */
    if (continues_chain(texture, level, shape)) {
        const struct texture_shape first = first_shape(texture);
        return replace_chain(texture, texture->chain.first_level, shape_level_count(&first), first);
    }
    return level != texture->parameters.base_level ||
           replace_chain(texture, level, expected_level_count(texture, level, shape), *shape);
}

/* Gives a view that holds a reference. */
static bool find_memory(struct texture *texture, unsigned face, int level, const struct texture_shape *shape,
                        struct chain_view *view)
{
    if (!prepare_chain(texture, level, shape))
        return false;
    if (!chain_holds(texture, level, 1, shape))
        return view_create(view, shape, 1);
    view_assign(view, place_in_chain(texture, face, level));
    return true;
}

bool texture_define(struct texture *texture, unsigned face, int level, const struct texture_shape *shape)
{
    struct texture_image fresh = {.shape = *shape};

    if (!reserve_level(texture, level) ||
        (!box_is_empty(shape_box(shape)) && !find_memory(texture, face, level, shape, &fresh.view)))
        return false;
    view_drop(&texture->images[level][face].view);
    texture->images[level][face] = fresh;
    return true;
}

bool texture_define_levels(struct device *device, struct texture *texture, int first_level, int level_count,
                           const struct texture_shape *shape)
{
    /* Everything is allocated before anything is replaced. */
    for (int level = first_level; level < first_level + level_count; level++) {
        if (!reserve_level(texture, level))
            return false;
    }
    if (!chain_holds(texture, first_level, level_count, shape) &&
        !replace_chain(texture, first_level, level_count, *shape))
        return false;

    for (int level = first_level; level < first_level + level_count; level++) {
        const struct texture_shape reduced = shape_reduced(shape, level - first_level);
        for (unsigned face = 0; face < texture_faces(texture); face++) {
            struct texture_image *image = &texture->images[level][face];
            if (shapes_equal(&image->shape, &reduced)) {
                move_into_chain(device, texture, face, level);
            } else {
                image->shape = reduced;
                view_assign(&image->view, place_in_chain(texture, face, level));
            }
        }
    }
    return true;
}

bool texture_adopt(struct texture *texture, const struct chain_view *view)
{
    if (!reserve_level(texture, 0))
        return false;
    texture_drop_levels(texture, 1);
    texture->images[0]->shape = view_shape(view);
    view_assign(&texture->images[0]->view, *view);
    view_assign(&texture->chain.view, *view);
    texture->chain.first_level = 0;
    return true;
}

bool texture_leave_exported_chain(struct texture *texture)
{
    bool exported = texture->chain.view.chain && texture->chain.view.chain->exported;
    if (exported)
        view_drop(&texture->chain.view);
    return exported;
}

bool texture_define_proxy(struct texture *texture, int level, const struct texture_shape *shape)
{
    if (!reserve_level(texture, level))
        return false;
    texture->images[level][0].shape = shape ? *shape : (struct texture_shape){0};
    return true;
}
