/* Where a texture's images lie in memory, and whether they make a complete texture. */
#pragma once

#include "api/objects/texture.h"

static inline unsigned texture_faces(const struct texture *texture)
{
    return texture->target == SAMPLER_CUBE ? CUBE_FACES : 1;
}

/* One slice of the box. */
struct picture image_picture(const struct texture_image *image, struct texture_box box, int slice);

/*
 * Gives the image memory for its new shape, with undefined texels. False when memory runs out, and then the
 * texture is as it was. Call texture_changed() next.
 */
bool texture_define(struct context *ctx, struct texture *texture, unsigned face, int level,
                    const struct texture_shape *shape);
/* The same for all faces of a run of levels. The first level keeps its texels if it keeps its shape. */
bool texture_define_levels(struct context *ctx, struct texture *texture, int first_level, int level_count,
                           const struct texture_shape *shape);
/* Records a shape, or with NULL the lack of one, without any texels. */
bool texture_define_proxy(struct texture *texture, int level, const struct texture_shape *shape);
/* Removes the images from `first_level` on. */
void texture_drop_levels(struct context *ctx, struct texture *texture, int first_level);
void texture_free_images(struct texture *texture);

/* Makes the image safe to write from this thread, and may move it. With `whole`, its texels may be lost. */
void texture_begin_write(struct context *ctx, struct texture *texture, const struct texture_image *image,
                         bool whole);
void texture_begin_read(struct context *ctx, const struct texture_image *image);

/* Moves defined levels of one mipmap into the chain. False when memory runs out. */
bool texture_gather_levels(struct context *ctx, struct texture *texture, int first_level, int level_count);

/* True if all faces of a level have the shape. */
bool texture_level_is(const struct texture *texture, int level, const struct texture_shape *shape);
/* The levels that the parameters select, given the base level's size (section 3.8.8). */
void texture_find_levels(const struct texture *texture, int *base, int *last);
/* Finds the completeness anew, after a change to the shapes or the range of levels. */
void texture_changed(struct context *ctx, struct texture *texture);
