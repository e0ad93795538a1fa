#include "core/queue/workspace.h"

#include <stdlib.h>

static struct workspace *workspace_create(void)
{
    /* Most of this is never touched, and so costs no memory. */
    size_t header = align_up(sizeof(struct workspace), CACHE_LINE);
    struct workspace *workspace = aligned_alloc(CACHE_LINE, header + TILE_BYTES);
    if (!workspace)
        return NULL;
    workspace->stock = (struct arena_stock){0};
    workspace->scratch_size = 0;
    workspace->scratch = NULL;
    workspace->tile.planes = (char *)workspace + header;
    run_init(&workspace->tile.run);
    return workspace;
}

struct workspace *workspace_get(struct workspace **slot, size_t scratch_size)
{
    if (!*slot)
        *slot = workspace_create();
    struct workspace *workspace = *slot;
    if (!workspace)
        return NULL;

    if (workspace->scratch_size < scratch_size) {
        scratch_size = align_up(scratch_size, 4096);
        void *scratch = aligned_alloc(CACHE_LINE, scratch_size);
        if (!scratch)
            return NULL;
        free(workspace->scratch);
        workspace->scratch = scratch;
        workspace->scratch_size = scratch_size;
    }
    workspace->geometry.scratch = workspace->tile.scratch = workspace->scratch;
    return workspace;
}

void workspace_destroy(struct workspace *workspace)
{
    if (!workspace)
        return;
    arena_stock_free(&workspace->stock);
    free(workspace->scratch);
    free(workspace);
}
