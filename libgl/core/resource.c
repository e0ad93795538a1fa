#include "core/resource.h"

#include <stdlib.h>
#include <sys/mman.h>

void resource_init(struct resource *resource, void (*destroy)(struct resource *resource))
{
    *resource = (struct resource){.references = 1, .destroy = destroy, .used_from = SIZE_MAX};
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
    /* A use becomes a claim before it stops being recorded, so this order cannot miss it. */
    for (unsigned use = 0; use < USE_COUNT; use++) {
        if (resource->recorded[use])
            return true;
    }
    return resource->claims[ACCESS_READ] || resource->claims[ACCESS_WRITE];
}

bool resource_bytes_busy(struct resource *resource, size_t offset, size_t size)
{
    if (resource_busy(resource))
        return offset < resource->used_to && resource->used_from < offset + size;
    atomic_store_explicit(&resource->used_from, SIZE_MAX, memory_order_relaxed);
    atomic_store_explicit(&resource->used_to, 0, memory_order_relaxed);
    return false;
}

void resource_note_bytes(struct resource *resource, size_t offset, size_t size)
{
    size_t from = resource->used_from, to = resource->used_to;
    while (offset < from && !atomic_compare_exchange_weak(&resource->used_from, &from, offset))
        continue;
    while (offset + size > to && !atomic_compare_exchange_weak(&resource->used_to, &to, offset + size))
        continue;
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
    /* No more than aligning the data can take, so that a guard page behind the block is behind the padding.
     */
    const size_t header =
        align_up(sizeof(struct storage), _Alignof(max_align_t)) + CACHE_LINE - _Alignof(max_align_t);
    /* calloc, since large blocks then come zeroed from the system and cost nothing until they are touched. */
    struct storage *storage = calloc(1, header + size + STORAGE_PADDING);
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

/* Pages of its own, starting on a huge page, between two ranges that cannot be touched. */
struct mapped_storage {
    struct storage storage;
    void *mapping;
    size_t mapping_size;
};

static void unmap_storage(struct resource *resource)
{
    struct mapped_storage *mapped = CONTAINER_OF(resource, struct mapped_storage, storage.resource);
    munmap(mapped->mapping, mapped->mapping_size);
    free(mapped);
}

static struct storage *storage_map(size_t size)
{
    /* A huge page is worth it when at least half of it is used. */
    size_t padded = size + STORAGE_PADDING,
           usable = MAX(padded, (padded + HUGE_PAGE / 2) & -(size_t)HUGE_PAGE);
    if (usable < HUGE_PAGE)
        return storage_create(size);

    struct mapped_storage *mapped = calloc(1, sizeof(*mapped));
    if (!mapped)
        return NULL;
    mapped->mapping_size = usable + 2 * HUGE_PAGE;
    mapped->mapping = mmap(NULL, mapped->mapping_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped->mapping == MAP_FAILED) {
        free(mapped);
        return NULL;
    }

    struct storage *storage = &mapped->storage;
    resource_init(&storage->resource, unmap_storage);
    storage->resource.footprint = storage->size = size;
    storage->data = (uint8_t *)align_up((uintptr_t)mapped->mapping + 1, HUGE_PAGE);
    if (mprotect(storage->data, usable, PROT_READ | PROT_WRITE) != 0) {
        storage_release(storage);
        return NULL;
    }
    advise_huge_pages(storage->data, usable);
    return storage;
}

static bool create_image(struct image *image, enum format format, int width, int height, unsigned samples,
                         struct storage *(*allocate)(size_t size))
{
    size_t row_stride = align_up((size_t)width * format_table[format].bytes, CACHE_LINE);
    size_t sample_stride = row_stride * height;
    struct storage *storage = allocate(sample_stride * samples);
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

bool image_create(struct image *image, enum format format, int width, int height, unsigned samples)
{
    return create_image(image, format, width, height, samples, storage_create);
}

bool image_create_lasting(struct image *image, enum format format, int width, int height, unsigned samples)
{
    return create_image(image, format, width, height, samples, storage_map);
}

void image_drop(struct image *image)
{
    storage_release(image->storage);
    *image = (struct image){0};
}

struct counter *counter_create(void)
{
    struct counter *counter = calloc(1, sizeof(*counter));
    if (counter)
        resource_init(&counter->resource, free_resource);
    return counter;
}
