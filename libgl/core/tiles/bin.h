/*
 * Binning. A page holds a run of primitives, and for each column and each row of tiles a bit set of those
 * that touch it. A tile's primitives are the AND of two sets, in drawing order, and a page's size does not
 * grow with the area that its primitives cover. All of a page lies in one layer of the target.
 */
#pragma once

#include "base/arena.h"
#include "core/setup/primitive.h"

enum { PAGE_PRIMITIVES = 512 };

struct page {
    struct page *next;
    struct rect tiles;
    unsigned layer, set_words;
    const struct primitive **primitives;
    uint64_t sets[]; /* the columns of `tiles`, then its rows */
};

static inline const uint64_t *page_column(const struct page *page, int x)
{
    return &page->sets[(x - page->tiles.x0) * page->set_words];
}

static inline const uint64_t *page_row(const struct page *page, int y)
{
    return page_column(page, page->tiles.x1 + y - page->tiles.y0);
}

/* Where one thread's primitives and pages go. Zeroed, it is empty. */
struct bin_memory {
    struct arena arena;
    char *next, *end; /* the room for primitives that the last binner left */
};

static inline void bin_memory_reset(struct bin_memory *memory)
{
    arena_reset(&memory->arena);
    memory->next = memory->end = NULL;
}

/* Collects one thread's primitives into a list of pages. */
struct binner {
    struct bin_memory *memory;
    struct page **link;
    bool failed;
    char *next, *end; /* room for primitives */
    unsigned layer, count;
    const struct primitive *primitives[PAGE_PRIMITIVES];
    struct primitive overflow; /* stands in when memory runs out */
};

void binner_begin(struct binner *binner, struct bin_memory *memory, struct page **link);
/* Gives the link for the page after its last. */
struct page **binner_end(struct binner *binner);
void binner_close_page(struct binner *binner);
void binner_make_room(struct binner *binner);

/* For the primitives that follow. Whoever leaves layer 0 returns to it. */
static inline void binner_set_layer(struct binner *binner, unsigned layer)
{
    if (layer != binner->layer)
        binner_close_page(binner);
    binner->layer = layer;
}

/* Room for a whole primitive. It is kept only if binner_commit() follows. */
static inline struct primitive *binner_reserve(struct binner *binner)
{
    if (UNLIKELY((size_t)(binner->end - binner->next) < sizeof(struct primitive)))
        binner_make_room(binner);
    /* Another core read this memory last, so it takes a while to get back. */
    for (unsigned line = 0; line < 2; line++)
        __builtin_prefetch(binner->next + (16 + line) * CACHE_LINE, 1);
    return (struct primitive *)binner->next;
}

static inline void binner_commit(struct binner *binner)
{
    const struct primitive *primitive = (const struct primitive *)binner->next;
    binner->primitives[binner->count++] = primitive;
    binner->next += primitive_size(primitive);
    if (binner->count == PAGE_PRIMITIVES)
        binner_close_page(binner);
}
