#include "api/objects/texture_shape.h"

/* A whole chain then stays within what a gather's signed index reaches. */
static const uint64_t MAX_IMAGE_BYTES = 1ull << 30, MAX_LEVEL_BYTES = 3ull << 29;

bool shapes_equal(const struct texture_shape *a, const struct texture_shape *b)
{
    return a->format == b->format && memcmp(a->size, b->size, sizeof(a->size)) == 0 &&
           a->border[0] == b->border[0] && a->loose_locations == b->loose_locations;
}

struct texture_shape shape_reduced(const struct texture_shape *shape, int levels)
{
    struct texture_shape reduced = *shape;
    for (unsigned axis = 0; levels && axis < shape->axes; axis++)
        reduced.size[axis] = MAX(shape->size[axis] >> levels, 1);
    return reduced;
}

int shape_level_count(const struct texture_shape *shape)
{
    unsigned bits = 1;
    for (unsigned axis = 0; axis < shape->axes; axis++)
        bits |= shape->size[axis];
    return 32 - __builtin_clz(bits);
}

static size_t texel_bytes(const struct texture_shape *shape)
{
    return format_table[format_decoded(shape->format->storage)].bytes;
}

uint64_t shape_texel_count(const struct texture_shape *shape)
{
    return (uint64_t)shape_extent(shape, 0) * shape_extent(shape, 1) * shape_extent(shape, 2) *
           shape_samples(shape);
}

bool shape_fits_memory(const struct texture_shape *shape, enum sampler_target target)
{
    uint64_t bytes = (uint64_t)shape->size[0] * shape->size[1] * shape->size[2] * shape_samples(shape) *
                     texel_bytes(shape);
    return bytes <= (target == SAMPLER_CUBE ? MAX_LEVEL_BYTES / CUBE_FACES : MAX_IMAGE_BYTES);
}

size_t shape_row_stride(const struct texture_shape *shape)
{
    /* Without the padding, the texels of a column would all compete for a few cache sets. */
    size_t bytes = shape_extent(shape, 0) * texel_bytes(shape);
    return bytes % (8 * CACHE_LINE) == 0 ? bytes + CACHE_LINE * (texel_bytes(shape) % 3 ? 1 : 3) : bytes;
}

size_t shape_bytes(const struct texture_shape *shape)
{
    return shape_row_stride(shape) * shape_extent(shape, 1) * shape_extent(shape, 2) * shape_samples(shape);
}
