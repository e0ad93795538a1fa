/* Where a texture's images lie in memory, and whether they make a complete texture. */
#pragma once

#include "api/objects/texture.h"

static inline unsigned texture_faces(const struct texture *texture)
{
    return texture->target == SAMPLER_CUBE ? CUBE_FACES : 1;
}

/*
 * Gives the image memory for its new shape, with undefined texels. False when memory runs out, and then the
 * texture is as it was. Call texture_changed() next.
 */
bool texture_define(struct texture *texture, unsigned face, int level, const struct texture_shape *shape);
/* The same for all faces of a run of levels. An image that keeps its shape keeps its texels. */
bool texture_define_levels(struct device *device, struct texture *texture, int first_level, int level_count,
                           const struct texture_shape *shape);
/* Makes a view of one 2D image the texture's only level. False when memory runs out. */
bool texture_adopt(struct texture *texture, const struct chain_view *view);
/*
 * Call before redefining an image, which must leave the pixels of EGL images alone (EGL 1.5, section 3.9.2).
 * The images are left loose, so that they move to new memory. True if there was such a need.
 */
bool texture_leave_exported_chain(struct texture *texture);
/* Records a shape, or with NULL the lack of one, without any texels. */
bool texture_define_proxy(struct texture *texture, int level, const struct texture_shape *shape);
/* Removes the images from `first_level` on. */
void texture_drop_levels(struct texture *texture, int first_level);
void texture_free_images(struct texture *texture);

/* The first of all the faces or slices of a level, as a layered picture. NULL if they do not make one. */
const struct internal_format *texture_layers(const struct texture *texture, int level,
                                             struct picture *picture);

/* True if all faces of a level have the shape. */
bool texture_level_is(const struct texture *texture, int level, const struct texture_shape *shape);
/* The levels that the parameters select, given the base level's size (OpenGL 2.1, section 3.8.8). */
void texture_find_levels(const struct texture *texture, int *base, int *last);
/* Also gathers the complete levels into the chain. False when memory runs out, and then none is complete. */
bool texture_find_completeness(struct device *device, struct texture *texture);
