/* Things that queued work uses. The device keeps each alive, and knows who must wait for whom. */
#pragma once

#include <stdatomic.h>

#include "format/format.h"

enum access { ACCESS_READ, ACCESS_WRITE, ACCESS_COUNT };

/* How a scene uses a resource: the first two in its geometry, and the others in its tiles. */
enum resource_use { USE_VERTEX_READ, USE_VERTEX_WRITE, USE_FRAGMENT_READ, USE_WRITE, USE_COUNT };

struct resource {
    atomic_uint references;
    void (*destroy)(struct resource *resource); /* runs on an application thread */
    size_t footprint; /* bytes that it keeps alive, which bounds how much queued work may hold */

    /* The line of submitted work that uses it, and how many in that line read and write (queue/queue.c). */
    struct claim *first_claim, *last_claim;
    atomic_uint claims[ACCESS_COUNT];

    /* How many scenes that are still being recorded have each use, and the one that noted it last. */
    atomic_uint recorded[USE_COUNT];
    _Atomic uint64_t noted_by[USE_COUNT];

    /* No work of either kind touches a byte outside these. */
    atomic_size_t used_from, used_to;
};

/* Starts with one reference. */
void resource_init(struct resource *resource, void (*destroy)(struct resource *resource));
void resource_retain(struct resource *resource);
void resource_release(struct resource *resource);
/* True while queued work uses it: the moment to take new storage rather than wait. */
bool resource_busy(const struct resource *resource);
/* The same for some of its bytes. Only one who is about to write them may ask. */
bool resource_bytes_busy(struct resource *resource, size_t offset, size_t size);
/* For whoever queues work. Several threads may do so at once. */
void resource_note_bytes(struct resource *resource, size_t offset, size_t size);

/* Bytes for images and buffers. To wrap other memory, embed a zeroed one and call resource_init(). */
struct storage {
    struct resource resource;
    uint8_t *data;
    size_t size;
};

/* A kernel may read whole words this far past the end of any storage. */
enum { STORAGE_PADDING = 64 };

/* Zeroed and aligned to a cache line. NULL when memory runs out. */
struct storage *storage_create(size_t size);
/* Takes NULL too. */
void storage_release(struct storage *storage);

/* A view of pixels in a storage. Copying it takes no reference. Row 0 is the bottom row. */
struct image {
    struct storage *storage; /* NULL for no image */
    uint8_t *pixels;
    ptrdiff_t row_stride; /* negative for memory that runs from the top down */
    size_t sample_stride; /* each sample is a whole picture */
    int width, height;
    unsigned samples; /* 1, 2, 4 or 8 */
    enum format format;
    /* An image that is attached as layers is the first of them. Both are 0 for any other. */
    unsigned layers;
    size_t layer_stride;
};

enum { MAX_IMAGE_SIZE = 16384, MAX_LAYERS = 2048 };

/* Gives the image a storage of its own. False when memory runs out, and then the image is untouched. */
bool image_create(struct image *image, enum format format, int width, int height, unsigned samples);
/* For a surface's buffers: dearer to make, but quicker to touch for the first time, and to draw on. */
bool image_create_lasting(struct image *image, enum format format, int width, int height, unsigned samples);
/* Gives up the image's storage, if it has one. */
void image_drop(struct image *image);

static inline uint8_t *image_pixel(const struct image *image, int x, int y, unsigned sample)
{
    return image->pixels + sample * image->sample_stride + y * image->row_stride +
           (ptrdiff_t)x * format_table[image->format].bytes;
}

static inline bool image_views_equal(const struct image *a, const struct image *b)
{
    return a->pixels == b->pixels && a->row_stride == b->row_stride && a->width == b->width &&
           a->height == b->height && a->samples == b->samples && a->format == b->format &&
           a->layers == b->layers && a->layer_stride == b->layer_stride;
}

/* Work adds to it what a query counts. Read it after device_sync(). */
struct counter {
    struct resource resource;
    _Atomic uint64_t value;
};

struct counter *counter_create(void);
