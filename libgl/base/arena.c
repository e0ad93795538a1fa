#include "base/arena.h"

#include <stdlib.h>
#include <sys/mman.h>

/* Chunks grow with the arena, so that a small arena stays small and a large one calls malloc rarely. */
enum { SMALLEST_CHUNK = 8 << 10, LARGEST_ORDINARY_CHUNK = HUGE_PAGE };

struct arena_chunk {
    struct arena_chunk *next;
    size_t size;
    char data[];
};

static struct arena_chunk *take_chunk(struct arena *arena, size_t needed)
{
    for (struct arena_chunk **link = &arena->spare; *link; link = &(*link)->next) {
        struct arena_chunk *chunk = *link;
        if (chunk->size >= needed) {
            *link = chunk->next;
            return chunk;
        }
    }

    size_t size = SMALLEST_CHUNK;
    needed += sizeof(struct arena_chunk);
    while (size < MAX(arena->total, needed) && size < LARGEST_ORDINARY_CHUNK)
        size *= 2;
    size = MAX(size, needed);

    struct arena_chunk *chunk = size == HUGE_PAGE ? aligned_alloc(HUGE_PAGE, size) : malloc(size);
    if (!chunk)
        return NULL;
    if (size == HUGE_PAGE)
        madvise(chunk, size, MADV_HUGEPAGE);
    chunk->size = size - sizeof(*chunk);
    return chunk;
}

void *arena_alloc_aligned(struct arena *arena, size_t size, size_t alignment)
{
    if (size > PTRDIFF_MAX / 2)
        return NULL;

    size_t padding = -(uintptr_t)arena->next & (alignment - 1);
    if (!arena->next || padding + size > (size_t)(arena->end - arena->next)) {
        struct arena_chunk *chunk = take_chunk(arena, size + alignment);
        if (!chunk)
            return NULL;
        chunk->next = arena->used;
        arena->used = chunk;
        arena->total += chunk->size;
        arena->next = chunk->data;
        arena->end = chunk->data + chunk->size;
        padding = -(uintptr_t)arena->next & (alignment - 1);
    }

    char *memory = arena->next + padding;
    arena->next = memory + size;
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
        } else {
            chunk->next = spare;
            spare = chunk;
        }
    }
    *arena = (struct arena){.spare = spare};
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    for (struct arena_chunk *chunk = arena->spare, *next; chunk; chunk = next) {
        next = chunk->next;
        free(chunk);
    }
    arena->spare = NULL;
}
