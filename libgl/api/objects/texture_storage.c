/*
 * The levels that can be sampled together must lie in one storage, the chain. The first image to be defined
 * lays out a chain for the mipmap that it implies, so that the others find their places ready. An image that
 * does not fit stays loose, in a storage of its own, until it becomes part of a complete texture.
 */
#include "api/objects/texture_storage.h"

#include <stdlib.h>

#include "api/formats/compressed.h"
#include "api/state/context.h"

/* Copying this much is quicker than waiting for the queued draws. */
enum { CHEAP_COPY_BYTES = 256 << 10 };

static void image_free(struct texture_image *image)
{
    storage_release(image->storage);
    storage_release(image->stencil);
    free(image->blocks);
    *image = (struct texture_image){0};
}

/* All but the texels. */
static bool image_init(struct texture_image *image, const struct texture_shape *shape)
{
    *image = (struct texture_image){.shape = *shape, .row_stride = shape_row_stride(shape)};
    if (!shape_texel_count(shape))
        return true;
    if (internal_format_has_stencil(shape->format)) {
        image->stencil = storage_create(shape_texel_count(shape));
        return image->stencil;
    }
    if (shape->format->flags & INTERNAL_COMPRESSED) {
        image->blocks =
            calloc(1, compressed_size(shape->format, shape->size[0], shape->size[1], shape->size[2]));
        return image->blocks;
    }
    return true;
}

static bool reserve_level(struct texture *texture, int level)
{
    if (!texture->images[level])
        texture->images[level] = calloc(texture_faces(texture), sizeof(struct texture_image));
    return texture->images[level];
}

static void free_level(struct texture *texture, int level)
{
    for (unsigned face = 0; texture->images[level] && face < texture_faces(texture); face++)
        image_free(&texture->images[level][face]);
    free(texture->images[level]);
    texture->images[level] = NULL;
}

void texture_free_images(struct texture *texture)
{
    for (int level = 0; level < MAX_TEXTURE_LEVELS; level++)
        free_level(texture, level);
    storage_release(texture->chain.storage);
    texture->chain = (struct texture_chain){0};
}

static void note_moved(struct context *ctx)
{
    ctx->dirty |= DIRTY_TEXTURES | DIRTY_FRAMEBUFFER;
    share_group_touch(ctx);
}

void texture_drop_levels(struct context *ctx, struct texture *texture, int first_level)
{
    for (int level = first_level; level < MAX_TEXTURE_LEVELS; level++)
        free_level(texture, level);
    note_moved(ctx);
}

/* With the level after the last, the size of the chain. */
static size_t chain_offset(const struct texture *texture, const struct texture_chain *chain, unsigned face,
                           int level)
{
    size_t offset = 0;
    struct texture_shape shape = chain->shape;
    for (int i = chain->first_level; i < level; i++) {
        /* A level starts on a cache line, and a whole number of texels into the chain. */
        offset += divide_up(texture_faces(texture) * shape_bytes(&shape), 3 * CACHE_LINE) * 3 * CACHE_LINE;
        shape = shape_reduced(&shape, 1);
    }
    return offset + face * shape_bytes(&shape);
}

static bool chain_has_place(const struct texture_chain *chain, int level, const struct texture_shape *shape)
{
    if (!chain->storage || level < chain->first_level || level >= chain->first_level + chain->level_count)
        return false;
    struct texture_shape place = shape_reduced(&chain->shape, level - chain->first_level);
    return shapes_equal(&place, shape);
}

static void place_in_chain(struct texture *texture, unsigned face, int level)
{
    struct texture_image *image = &texture->images[level][face];
    resource_retain(&texture->chain.storage->resource);
    storage_release(image->storage);
    image->storage = texture->chain.storage;
    image->offset = chain_offset(texture, &texture->chain, face, level);
}

static void move_into_chain(struct context *ctx, struct texture *texture, unsigned face, int level)
{
    const struct texture_image *image = &texture->images[level][face];
    struct storage *chain = texture->chain.storage;
    if (image->storage == chain)
        return;
    device_sync(ctx->device, &image->storage->resource, ACCESS_READ);
    device_sync(ctx->device, &chain->resource, ACCESS_WRITE);
    memcpy(chain->data + chain_offset(texture, &texture->chain, face, level),
           image->storage->data + image->offset, shape_bytes(&image->shape));
    place_in_chain(texture, face, level);
    note_moved(ctx);
}

/* The images in the old chain are left loose. */
static bool replace_chain(struct texture *texture, int first_level, int level_count,
                          const struct texture_shape *shape)
{
    struct texture_chain chain = {NULL, *shape, first_level, level_count};
    chain.storage = storage_create(chain_offset(texture, &chain, 0, first_level + level_count));
    if (!chain.storage)
        return false;
    storage_release(texture->chain.storage);
    texture->chain = chain;
    return true;
}

static int expected_level_count(const struct texture *texture, int level, const struct texture_shape *shape)
{
    const struct texture_parameters *parameters = &texture->parameters;
    bool mipmapped = filter_uses_mipmaps(parameters->sampler.min_filter) || parameters->generate_mipmap ||
                     texture_image(texture, 0, level + 1)->storage;
    return mipmapped ? MIN(shape_level_count(shape), texture_max_levels(texture->target) - level) : 1;
}

/* A level below a lone base level shows that the guess against a mipmap was wrong. */
static bool extends_chain(const struct texture_chain *chain, int level, const struct texture_shape *shape)
{
    struct texture_chain whole = *chain;
    whole.level_count = shape_level_count(&chain->shape);
    return chain_has_place(&whole, level, shape);
}

/* Sees that the chain has a place for the image, if the image belongs there. */
static bool prepare_chain(struct texture *texture, int level, const struct texture_shape *shape)
{
    const struct texture_chain old = texture->chain;
    if (chain_has_place(&old, level, shape))
        return true;
    if (extends_chain(&old, level, shape))
        return replace_chain(texture, old.first_level, shape_level_count(&old.shape), &old.shape);
    if (level != texture->parameters.base_level)
        return true;
    return replace_chain(texture, level, expected_level_count(texture, level, shape), shape);
}

bool texture_define(struct context *ctx, struct texture *texture, unsigned face, int level,
                    const struct texture_shape *shape)
{
    if (!reserve_level(texture, level))
        return false;
    struct texture_image *image = &texture->images[level][face], fresh;
    if (shapes_equal(&image->shape, shape))
        return true;

    bool has_texels = shape_texel_count(shape), allocated = image_init(&fresh, shape);
    if (allocated && has_texels)
        allocated = prepare_chain(texture, level, shape);
    if (allocated && has_texels && !chain_has_place(&texture->chain, level, shape)) {
        fresh.storage = storage_create(shape_bytes(shape));
        allocated = fresh.storage;
    }
    if (!allocated) {
        image_free(&fresh);
        return false;
    }
    image_free(image);
    *image = fresh;
    if (has_texels && !image->storage)
        place_in_chain(texture, face, level);
    note_moved(ctx);
    return true;
}

static bool chain_holds(const struct texture *texture, int first_level, int level_count,
                        const struct texture_shape *shape)
{
    const struct texture_chain *chain = &texture->chain;
    return chain_has_place(chain, first_level, shape) &&
           first_level + level_count <= chain->first_level + chain->level_count;
}

bool texture_define_levels(struct context *ctx, struct texture *texture, int first_level, int level_count,
                           const struct texture_shape *shape)
{
    /* Everything is allocated before anything is replaced. */
    unsigned faces = texture_faces(texture), count = level_count * faces;
    struct texture_image *fresh = calloc(count, sizeof(*fresh));
    bool allocated = fresh;
    for (unsigned i = 0; allocated && i < count; i++) {
        int level = first_level + (int)(i / faces);
        struct texture_shape reduced = shape_reduced(shape, level - first_level);
        allocated = reserve_level(texture, level) &&
                    (shapes_equal(&texture->images[level][i % faces].shape, &reduced) ||
                     image_init(&fresh[i], &reduced));
    }
    if (allocated && !chain_holds(texture, first_level, level_count, shape))
        allocated = replace_chain(texture, first_level, level_count, shape);

    for (unsigned i = 0; fresh && i < count; i++) {
        int level = first_level + (int)(i / faces);
        if (!allocated) {
            image_free(&fresh[i]);
        } else if (fresh[i].shape.format) {
            image_free(&texture->images[level][i % faces]);
            texture->images[level][i % faces] = fresh[i];
            place_in_chain(texture, i % faces, level);
            note_moved(ctx);
        } else {
            move_into_chain(ctx, texture, i % faces, level);
        }
    }
    free(fresh);
    return allocated;
}

bool texture_define_proxy(struct texture *texture, int level, const struct texture_shape *shape)
{
    if (!reserve_level(texture, level))
        return false;
    texture->images[level][0].shape = shape ? *shape : (struct texture_shape){0};
    return true;
}

/* Leaves the old storage to the work that is queued on it. */
static void renew_chain(struct context *ctx, struct texture *texture, const struct texture_image *discarded)
{
    const struct texture_chain old = texture->chain;
    if (!replace_chain(texture, old.first_level, old.level_count, &old.shape))
        return;
    for (int level = old.first_level; level < old.first_level + old.level_count; level++) {
        for (unsigned face = 0; face < texture_faces(texture); face++) {
            const struct texture_image *image = texture_image(texture, face, level);
            if (image == discarded)
                place_in_chain(texture, face, level);
            else if (image->storage == old.storage)
                move_into_chain(ctx, texture, face, level);
        }
    }
    texture->layout.texels = texture->chain.storage->data;
    note_moved(ctx);
}

void texture_begin_write(struct context *ctx, struct texture *texture, const struct texture_image *image,
                         bool whole)
{
    struct storage *storage = image->storage;
    if (storage == texture->chain.storage && resource_busy(&storage->resource)) {
        /* A whole face of a cube map's base level is an eighth of the chain. */
        size_t worth_copying = whole ? 9 * shape_bytes(&image->shape) : 0;
        if (storage->size <= MAX(worth_copying, CHEAP_COPY_BYTES))
            renew_chain(ctx, texture, whole ? image : NULL);
    }
    device_sync(ctx->device, &image->storage->resource, ACCESS_WRITE);
    if (image->stencil)
        device_sync(ctx->device, &image->stencil->resource, ACCESS_WRITE);
}

void texture_begin_read(struct context *ctx, const struct texture_image *image)
{
    device_sync(ctx->device, &image->storage->resource, ACCESS_READ);
    if (image->stencil)
        device_sync(ctx->device, &image->stencil->resource, ACCESS_READ);
}

bool texture_gather_levels(struct context *ctx, struct texture *texture, int first_level, int level_count)
{
    const struct texture_shape *shape = &texture->images[first_level][0].shape;
    if (!chain_holds(texture, first_level, level_count, shape) &&
        !replace_chain(texture, first_level, level_count, shape))
        return false;
    for (int level = first_level; level < first_level + level_count; level++) {
        for (unsigned face = 0; face < texture_faces(texture); face++)
            move_into_chain(ctx, texture, face, level);
    }
    return true;
}
