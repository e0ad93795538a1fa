#include "base/arena.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Chunks grow with the arena, so that a small arena stays small and a large one calls malloc rarely. */
enum { SMALLEST_CHUNK = 8 << 10, LARGEST_ORDINARY_CHUNK = HUGE_PAGE };

struct arena_chunk {
    struct arena_chunk *next;
    size_t size;
    char data[];
};

/* Unlinks the first chunk that holds from `least` to `most` bytes. */
static struct arena_chunk *take_spare(struct arena_chunk **link, size_t least, size_t most)
{
    for (; *link; link = &(*link)->next) {
        struct arena_chunk *chunk = *link;
        if (chunk->size >= least && chunk->size <= most) {
            *link = chunk->next;
            return chunk;
        }
    }
    return NULL;
}

/* Only the exact size will do, or small arenas would hold on to the chunks of large ones. */
static struct arena_chunk *take_from_stock(struct arena_stock *stock, size_t size)
{
    for (struct arena_chunk *chunk = atomic_exchange(&stock->returned, NULL), *next; chunk; chunk = next) {
        next = chunk->next;
        chunk->next = stock->spare;
        stock->spare = chunk;
    }
    return take_spare(&stock->spare, size, size);
}

static void return_to_stock(struct arena_stock *stock, struct arena_chunk *chunk)
{
    chunk->next = atomic_load(&stock->returned);
    while (!atomic_compare_exchange_weak(&stock->returned, &chunk->next, chunk))
        continue;
}

static struct arena_chunk *take_chunk(struct arena *arena, size_t needed)
{
    size_t size = SMALLEST_CHUNK, whole = sizeof(struct arena_chunk) + needed;
    while (size < MAX(arena->total, whole) && size < LARGEST_ORDINARY_CHUNK)
        size *= 2;
    size = MAX(size, whole);

    struct arena_chunk *spare = arena->stock ? take_from_stock(arena->stock, size - sizeof(*spare))
                                             : take_spare(&arena->spare, needed, SIZE_MAX);
    if (spare)
        return spare;

    struct arena_chunk *chunk = size == HUGE_PAGE ? aligned_alloc(HUGE_PAGE, size) : malloc(size);
    if (!chunk)
        return NULL;
    if (size == HUGE_PAGE)
        madvise(chunk, size, MADV_HUGEPAGE);
    chunk->size = size - sizeof(*chunk);
    return chunk;
}

void *arena_alloc_in_new_chunk(struct arena *arena, size_t size, size_t alignment)
{
    struct arena_chunk *chunk = size <= PTRDIFF_MAX / 2 ? take_chunk(arena, size + alignment) : NULL;
    if (!chunk)
        return NULL;
    chunk->next = arena->used;
    arena->used = chunk;
    arena->total += chunk->size;

    char *memory = chunk->data + (-(uintptr_t)chunk->data & (alignment - 1));
    arena->next = memory + size;
    arena->end = chunk->data + chunk->size;
    return memory;
}

void *arena_alloc(struct arena *arena, size_t size)
{
    void *memory = arena_alloc_aligned(arena, size, _Alignof(max_align_t));
    return memory ? memset(memory, 0, size) : NULL;
}

void *arena_copy(struct arena *arena, const void *data, size_t size)
{
    void *memory = arena_alloc_aligned(arena, size, _Alignof(max_align_t));
    return memory && size ? memcpy(memory, data, size) : memory;
}

void arena_reset(struct arena *arena)
{
    struct arena_chunk *spare = arena->spare;
    for (struct arena_chunk *chunk = arena->used, *next; chunk; chunk = next) {
        next = chunk->next;
        if (chunk->size > LARGEST_ORDINARY_CHUNK) {
            free(chunk);
        } else if (arena->stock) {
            return_to_stock(arena->stock, chunk);
        } else {
            chunk->next = spare;
            spare = chunk;
        }
    }
    *arena = (struct arena){.stock = arena->stock, .spare = spare};
}

static void free_chunks(struct arena_chunk *chunk)
{
    for (struct arena_chunk *next; chunk; chunk = next) {
        next = chunk->next;
        free(chunk);
    }
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    free_chunks(arena->spare);
    arena->spare = NULL;
}

void arena_stock_free(struct arena_stock *stock)
{
    free_chunks(stock->spare);
    free_chunks(atomic_exchange(&stock->returned, NULL));
    stock->spare = NULL;
}
