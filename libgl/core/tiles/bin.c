#include "core/tiles/bin.h"

enum { SLAB_BYTES = 16 << 10 };

void binner_begin(struct binner *binner, struct bin_memory *memory, struct page **link)
{
    binner->memory = memory;
    binner->link = link;
    binner->failed = false;
    binner->next = memory->next;
    binner->end = memory->end;
    binner->layer = binner->count = 0;
}

struct page **binner_end(struct binner *binner)
{
    binner_close_page(binner);
    binner->memory->next = binner->failed ? NULL : binner->next;
    binner->memory->end = binner->failed ? NULL : binner->end;
    return binner->link;
}

void binner_make_room(struct binner *binner)
{
    binner->next = arena_alloc_aligned(&binner->memory->arena, SLAB_BYTES, CACHE_LINE);
    size_t size = SLAB_BYTES;
    if (!binner->next) {
        binner->failed = true;
        binner->next = (char *)&binner->overflow;
        size = sizeof(binner->overflow);
    }
    binner->end = binner->next + size;
}

static struct page *page_create(struct arena *arena, const struct primitive *const *primitives,
                                unsigned count)
{
    struct rect box = primitive_box(primitives[0]);
    for (unsigned i = 1; i < count; i++)
        box = rect_union(box, primitive_box(primitives[i]));
    struct rect tiles = tiles_of(box);

    unsigned set_words = divide_up(count, 64);
    size_t sets = (size_t)(tiles.x1 - tiles.x0) + (tiles.y1 - tiles.y0);
    struct page *page = arena_alloc(arena, sizeof(*page) + sets * set_words * sizeof(uint64_t));
    const struct primitive **copy = arena_copy(arena, primitives, count * sizeof(void *));
    if (!page || !copy)
        return NULL;
    *page = (struct page){.tiles = tiles, .set_words = set_words, .primitives = copy};
    return page;
}

/*
 * Each primitive toggles its bit where its span of tiles starts and again just past its end. A running XOR
 * then fills the spans in, so a primitive costs the same whatever its size.
 */
static void fill_sets(struct page *page, unsigned word, unsigned count)
{
    enum { MAX_SETS = 2 * (MAX_IMAGE_SIZE / TILE_SIZE) };
    struct rect all = page->tiles;
    int first_row = all.x1 - all.x0, sets = first_row + all.y1 - all.y0;
    uint64_t toggles[MAX_SETS + 1];
    memset(toggles, 0, (sets + 1) * sizeof(*toggles));

    for (unsigned i = 0; i < count; i++) {
        struct rect tiles = tiles_of(primitive_box(page->primitives[word * 64 + i]));
        uint64_t bit = 1ull << i;
        toggles[tiles.x0 - all.x0] ^= bit;
        toggles[tiles.x1 - all.x0] ^= bit;
        toggles[first_row + tiles.y0 - all.y0] ^= bit;
        toggles[first_row + tiles.y1 - all.y0] ^= bit;
    }

    uint64_t members = 0;
    for (int set = 0; set < sets; set++) {
        members ^= toggles[set];
        page->sets[set * page->set_words + word] = members;
    }
}

void binner_close_page(struct binner *binner)
{
    unsigned count = binner->count;
    binner->count = 0;
    if (!count || binner->failed)
        return;

    struct page *page = page_create(&binner->memory->arena, binner->primitives, count);
    if (!page) {
        binner->failed = true;
        return;
    }
    page->layer = binner->layer;
    for (unsigned word = 0; word < page->set_words; word++)
        fill_sets(page, word, MIN(count - word * 64, 64));
    *binner->link = page;
    binner->link = &page->next;
}
