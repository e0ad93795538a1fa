#include "api/commands/draw/weld.h"

#include <stdlib.h>

#include "base/hash.h"

/* Kernels take vertices a vector at a time, so a handful gains nothing. */
enum { LEAST_WELDED = 4 * IR_LANES, CACHE_ENTRIES = 1 << 14 };

/*
 * Numbers the vertices, equal ones alike, and returns how many numbers it used. `cache` has the place of the
 * last vertex with each hash. Only near neighbours share their work in a draw, so a miss costs little.
 */
static uint32_t number_vertices(const vec4 *vertices, uint32_t count, size_t width, uint32_t *numbers,
                                uint32_t *cache, size_t entries)
{
    size_t bytes = width * sizeof(vec4);
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < count; i++) {
        const vec4 *vertex = vertices + i * width;
        uint32_t *seen = &cache[hash_bytes(vertex, bytes) & (entries - 1)];
        numbers[i] = i && memcmp(vertex, vertices + *seen * width, bytes) == 0 ? numbers[*seen] : distinct++;
        *seen = i;
    }
    return distinct;
}

struct storage *weld_vertices(const vec4 *vertices, uint32_t count, size_t width, const uint32_t **indices)
{
    if (count < LEAST_WELDED)
        return NULL;
    size_t entries = count < CACHE_ENTRIES / 64 ? CACHE_ENTRIES / 16 : CACHE_ENTRIES;
    uint32_t *numbers = calloc(count + entries, sizeof(*numbers));
    if (!numbers)
        return NULL;

    size_t distinct = number_vertices(vertices, count, width, numbers, numbers + count, entries);
    size_t bytes = width * sizeof(vec4), index_bytes = count * sizeof(*numbers);
    struct storage *welded = distinct <= count / 2 ? storage_create(distinct * bytes + index_bytes) : NULL;
    if (welded) {
        for (size_t i = 0; i < count; i++)
            memcpy(welded->data + numbers[i] * bytes, vertices + i * width, bytes);
        *indices = memcpy(welded->data + distinct * bytes, numbers, index_bytes);
    }
    free(numbers);
    return welded;
}
