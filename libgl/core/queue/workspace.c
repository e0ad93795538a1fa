#include "core/queue/workspace.h"

#include <stdlib.h>

#include "base/assert.h"
#include "base/pool.h"

static struct {
    /* While there is a device, this list only grows, so threads walk it without a lock. */
    struct workspace *_Atomic newest;
    /* The pool's lock guards changes to these. An era ends when the workspaces are freed. */
    unsigned devices, era;
    struct {
        _Alignas(CACHE_LINE) struct arena_stock stock;
    } workers[MAX_THREADS];
} shared;

/* Its memory is likely to be in this core's cache. */
static THREAD_LOCAL struct {
    struct workspace *workspace;
    unsigned era;
} last_borrowed;

void workspaces_retain(void)
{
    pool_lock();
    shared.devices++;
    pool_unlock();
}

void workspaces_release(void)
{
    pool_lock();
    ASSERT(shared.devices > 0);
    if (--shared.devices == 0) {
        for (struct workspace *workspace = atomic_exchange(&shared.newest, NULL), *next; workspace;
             workspace = next) {
            next = workspace->next;
            free(workspace->scratch);
            free(workspace);
        }
        for (unsigned thread = 1; thread < pool_threads(); thread++)
            arena_stock_free(worker_stock(thread));
        shared.era++;
    }
    pool_unlock();
}

struct arena_stock *worker_stock(unsigned thread)
{
    ASSERT(thread > 0 && thread < pool_threads());
    return &shared.workers[thread].stock;
}

/* It starts as borrowed. */
static struct workspace *add_workspace(void)
{
    /* Most of this is never touched, and so costs no memory. */
    size_t header = align_up(sizeof(struct workspace), CACHE_LINE);
    struct workspace *workspace = aligned_alloc(CACHE_LINE, header + TILE_BYTES);
    if (!workspace)
        return NULL;
    workspace->scratch_size = 0;
    workspace->geometry.scratch = workspace->tile.scratch = workspace->scratch = NULL;
    workspace->tile.planes = (char *)workspace + header;
    run_init(&workspace->tile.run);

    atomic_init(&workspace->is_borrowed, true);
    workspace->next = shared.newest;
    while (!atomic_compare_exchange_weak(&shared.newest, &workspace->next, workspace))
        continue;
    return workspace;
}

static bool try_to_borrow(struct workspace *workspace)
{
    return !atomic_load_explicit(&workspace->is_borrowed, memory_order_relaxed) &&
           !atomic_exchange_explicit(&workspace->is_borrowed, true, memory_order_acquire);
}

static struct workspace *borrow_any(void)
{
    for (struct workspace *workspace = shared.newest; workspace; workspace = workspace->next) {
        if (try_to_borrow(workspace))
            return workspace;
    }
    return add_workspace();
}

struct workspace *workspace_borrow(size_t scratch_size)
{
    struct workspace *workspace = last_borrowed.era == shared.era ? last_borrowed.workspace : NULL;
    if (!workspace || !try_to_borrow(workspace)) {
        workspace = last_borrowed.workspace = borrow_any();
        last_borrowed.era = shared.era;
    }
    if (workspace && workspace_grow(workspace, scratch_size))
        return workspace;
    workspace_return(workspace);
    return NULL;
}

bool workspace_grow(struct workspace *workspace, size_t scratch_size)
{
    if (scratch_size <= workspace->scratch_size)
        return true;
    scratch_size = align_up(scratch_size, 4096);
    void *scratch = aligned_alloc(CACHE_LINE, scratch_size);
    if (!scratch)
        return false;
    free(workspace->scratch);
    workspace->geometry.scratch = workspace->tile.scratch = workspace->scratch = scratch;
    workspace->scratch_size = scratch_size;
    return true;
}

void workspace_return(struct workspace *workspace)
{
    if (workspace)
        atomic_store_explicit(&workspace->is_borrowed, false, memory_order_release);
}
