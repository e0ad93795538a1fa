/* The tile stage: one thread draws everything that a scene has in one tile, in planes of its own. */
#pragma once

#include "core/tiles/bin.h"
#include "core/tiles/coverage.h"

/* Where an attachment's pixels for the tile are. */
enum tile_contents {
    CONTENTS_IN_IMAGE,
    CONTENTS_CLEARED, /* nowhere yet: they all have the clear value */
    CONTENTS_LOADED,
    CONTENTS_CHANGED,
};

struct tile {
    char *planes; /* TILE_BYTES */
    void *scratch;

    const struct render_target *target;
    struct rect box;
    enum tile_contents contents[ATTACHMENT_COUNT];
    const uint32_t *clear_values[ATTACHMENT_COUNT];

    const struct shading *shading;
    struct run run;
};

enum { TILE_BYTES = MAX_PIXEL_WORDS * MAX_SAMPLES * ATTACHMENT_COUNT * TILE_PLANE_BYTES };

/* A scene's pages in order, with their bounds beside them so that a tile skips a page without touching it. */
struct page_entry {
    struct rect tiles;
    const struct page *page;
};

/* `x` and `y` count tiles. */
void tile_draw(struct tile *tile, const struct render_target *target, const struct page_entry *pages,
               size_t page_count, int x, int y);
