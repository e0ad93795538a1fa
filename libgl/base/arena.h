/* Memory that is handed out in pieces and given back all at once. */
#pragma once

#include "base/util.h"

/*
 * Spare chunks that several arenas share, so that together they keep no more than they once needed at the
 * same time. One thread at a time allocates from those arenas, but any may reset one. Zeroed, it is empty.
 */
struct arena_stock {
    struct arena_chunk *spare;
    struct arena_chunk *_Atomic returned;
};

/* A zeroed arena is empty and ready. */
struct arena {
    struct arena_stock *stock; /* or NULL to keep its spare chunks to itself */
    struct arena_chunk *used, *spare;
    char *next, *end;
    size_t total; /* bytes in the used chunks */
};

/* The slow way of arena_alloc_aligned(). */
void *arena_alloc_in_new_chunk(struct arena *arena, size_t size, size_t alignment);

/* Each returns NULL when memory runs out. This one does not zero. */
static inline void *arena_alloc_aligned(struct arena *arena, size_t size, size_t alignment)
{
    size_t padding = -(uintptr_t)arena->next & (alignment - 1);
    size_t room = (uintptr_t)arena->end - (uintptr_t)arena->next;
    if (UNLIKELY(size >= room || padding > room - size))
        return arena_alloc_in_new_chunk(arena, size, alignment);
    char *memory = arena->next + padding;
    arena->next = memory + size;
    return memory;
}

void *arena_alloc(struct arena *arena, size_t size); /* zeroed */
void *arena_copy(struct arena *arena, const void *data, size_t size);

#define ARENA_NEW(arena, type) ((type *)arena_alloc(arena, sizeof(type)))
/* Not zeroed. */
#define ARENA_RESERVE(arena, type) ((type *)arena_alloc_aligned(arena, sizeof(type), _Alignof(type)))

/* Empties the arena but keeps its ordinary chunks for the next use. */
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);
void arena_stock_free(struct arena_stock *stock);
