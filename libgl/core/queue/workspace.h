/* The memory that each thread needs to work for a device. */
#pragma once

#include "core/geometry/geometry.h"
#include "core/tiles/tile.h"

struct workspace {
    struct geometry geometry;
    struct tile tile;
    struct arena_stock stock; /* for what this thread's geometry makes, in any scene */
    size_t scratch_size;
    void *scratch;
};

/* Makes the workspace on first use, with at least that much scratch. NULL when memory runs out. */
struct workspace *workspace_get(struct workspace **slot, size_t scratch_size);
void workspace_destroy(struct workspace *workspace);
