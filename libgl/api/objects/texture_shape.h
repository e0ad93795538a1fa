/* The format and size of a texture image, and what follows from these alone. */
#pragma once

#include "api/formats/internal_format.h"
#include "kernels/sampler/sampler.h"

/* What glTexImage defines. Images of equal shape can take each other's place in memory. */
struct texture_shape {
    const struct internal_format *format; /* NULL for no image */
    int size[3];                          /* without the border; 1 along the axes that the target lacks */
    unsigned axes;        /* those that shrink from level to level; an array's layers lie along the next */
    int border[3];        /* 0 beyond `axes` */
    uint8_t samples;      /* 0, or so many slices for each layer */
    bool loose_locations; /* fixedsamplelocations was false, which only completeness heeds */
};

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
    return shape->format && internal_format_is_compressed(shape->format);
}

static inline bool box_is_empty(struct texture_box box)
{
    return !box.size[0] || !box.size[1] || !box.size[2];
}

bool shapes_equal(const struct texture_shape *a, const struct texture_shape *b);
/* The shape `levels` further down the mipmap. */
struct texture_shape shape_reduced(const struct texture_shape *shape, int levels);
/* How many levels lead from this shape to a single texel, both included. */
int shape_level_count(const struct texture_shape *shape);
/* False if a level of this shape would take more memory than one level may. */
bool shape_fits_memory(const struct texture_shape *shape, enum sampler_target target);
