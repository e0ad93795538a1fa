#include "api/objects/texture_shape.h"

#include <unistd.h>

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

/* A chain is less than twice as large as its first level, so a sampler reaches all of it. */
bool shape_fits_memory(const struct texture_shape *shape, enum sampler_target target)
{
    enum { ALWAYS_TRIED = 1 << 30 };
    const uint64_t bytes = (uint64_t)shape->size[0] * shape->size[1] * shape->size[2] * shape_samples(shape) *
                           (target == SAMPLER_CUBE ? CUBE_FACES : 1) *
                           MAX(format_table[format_decoded(shape->format->storage)].bytes, 1);

    /* The system grants memory that it does not have, and a program that asks a proxy goes on to fill it. */
    return bytes <= ALWAYS_TRIED || (bytes <= SAMPLER_MIDDLE &&
                                     bytes <= (uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) / 4);
}
