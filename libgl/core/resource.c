#include "core/resource.h"

#include <stdlib.h>
#include <sys/mman.h>

void resource_init(struct resource *resource, void (*destroy)(struct resource *resource))
{
    *resource = (struct resource){.references = 1, .destroy = destroy};
}

void resource_retain(struct resource *resource)
{
    atomic_fetch_add_explicit(&resource->references, 1, memory_order_relaxed);
}

void resource_release(struct resource *resource)
{
    if (atomic_fetch_sub_explicit(&resource->references, 1, memory_order_acq_rel) == 1)
        resource->destroy(resource);
}

bool resource_busy(const struct resource *resource)
{
    return resource->queued[USE_VERTEX_READ] || resource->queued[USE_FRAGMENT_READ] ||
           resource->queued[USE_WRITE];
}

/* For resources that are the first member of a heap block. */
static void free_resource(struct resource *resource)
{
    free(resource);
}

/* Huge pages save faults and TLB misses. */
static void advise_huge_pages(uint8_t *data, size_t size)
{
    size_t skip = -(uintptr_t)data & (HUGE_PAGE - 1);
    if (size >= skip + HUGE_PAGE)
        madvise(data + skip, (size - skip) & -(size_t)HUGE_PAGE, MADV_HUGEPAGE);
}

struct storage *storage_create(size_t size)
{
    if (size > PTRDIFF_MAX / 2)
        return NULL;
    /* calloc, since large blocks then come zeroed from the system and cost nothing until they are touched. */
    struct storage *storage = calloc(1, sizeof(*storage) + CACHE_LINE + size + STORAGE_PADDING);
    if (!storage)
        return NULL;
    resource_init(&storage->resource, free_resource);
    storage->resource.footprint = size;
    storage->data = (uint8_t *)align_up((uintptr_t)(storage + 1), CACHE_LINE);
    storage->size = size;
    advise_huge_pages(storage->data, size);
    return storage;
}

void storage_release(struct storage *storage)
{
    if (storage)
        resource_release(&storage->resource);
}

bool image_create(struct image *image, enum format format, int width, int height, unsigned samples)
{
    size_t row_stride = align_up((size_t)width * format_table[format].bytes, CACHE_LINE);
    size_t sample_stride = row_stride * height;
    struct storage *storage = storage_create(sample_stride * samples);
    if (!storage)
        return false;
    *image = (struct image){
        .storage = storage,
        .pixels = storage->data,
        .row_stride = (ptrdiff_t)row_stride,
        .sample_stride = sample_stride,
        .width = width,
        .height = height,
        .samples = samples,
        .format = format,
    };
    return true;
}

struct sample_counter *sample_counter_create(void)
{
    struct sample_counter *counter = calloc(1, sizeof(*counter));
    if (counter)
        resource_init(&counter->resource, free_resource);
    return counter;
}
