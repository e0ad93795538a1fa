/*
 * The memory that a thread works in. It is borrowed for as long as the work lasts, so the process has as many
 * workspaces as have been in use at once, however many devices it has.
 */
#pragma once

#include "core/geometry/geometry.h"
#include "core/tiles/tile.h"

struct workspace {
    struct geometry geometry;
    struct tile tile;
    size_t scratch_size;
    void *scratch;

    /* Threads that look for a free one read these. */
    _Alignas(CACHE_LINE) atomic_bool is_borrowed;
    struct workspace *next;
};

/* Each device calls these around its life. All that is shared is freed when the last one ends. */
void workspaces_retain(void);
void workspaces_release(void);

/* The one that the thread had last, if that is free, with at least that much scratch. NULL when memory runs
 * out. */
struct workspace *workspace_borrow(size_t scratch_size);
/* False when memory runs out, and then it has the scratch that it had. */
bool workspace_grow(struct workspace *workspace, size_t scratch_size);
/* Any thread may do this. It takes NULL too. */
void workspace_return(struct workspace *workspace);

/* The spare memory for what one of the pool's workers bins, in any device's scenes. */
struct arena_stock *worker_stock(unsigned thread);
