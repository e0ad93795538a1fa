/* Where a texture's images lie in memory, and whether they make a complete texture. */
#pragma once

#include "api/texture/object.h"

/* Part of an image, counted from the corner of its border. */
struct texture_box {
    int offset[3], size[3];
};

/* With the border. */
static inline int shape_extent(const struct texture_shape *shape, unsigned axis)
{
    return shape->size[axis] + 2 * shape->border[axis];
}

static inline unsigned shape_samples(const struct texture_shape *shape)
{
    return MAX(shape->samples, 1);
}

static inline struct texture_box shape_box(const struct texture_shape *shape)
{
    return (struct texture_box){{0},
                                {shape_extent(shape, 0), shape_extent(shape, 1), shape_extent(shape, 2)}};
}

static inline bool shape_is_compressed(const struct texture_shape *shape)
{
    return shape->format && (shape->format->flags & INTERNAL_COMPRESSED);
}

static inline bool box_is_empty(struct texture_box box)
{
    return !box.size[0] || !box.size[1] || !box.size[2];
}

static inline unsigned texture_faces(const struct texture *texture)
{
    return texture->target == SAMPLER_CUBE ? CUBE_FACES : 1;
}

bool shapes_equal(const struct texture_shape *a, const struct texture_shape *b);
/* The shape `levels` further down the mipmap. */
struct texture_shape shape_reduced(const struct texture_shape *shape, int levels);
/* How many levels lead from this shape to a single texel, both included. */
int shape_level_count(const struct texture_shape *shape);
/* False if a level of this shape would take more memory than one level may. */
bool shape_fits_memory(const struct texture_shape *shape, enum sampler_target target);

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
