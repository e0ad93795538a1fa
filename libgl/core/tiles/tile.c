#include "core/tiles/tile.h"

#include "core/tiles/tile_memory.h"

static const struct rect whole_tile = {0, 0, TILE_SIZE, TILE_SIZE};

static struct tile_window window_of(const struct tile *tile, unsigned attachment)
{
    struct rect box = tile->box;
    return (struct tile_window){&tile->target->images[attachment],
                                tile->planes,
                                attachment,
                                box.x0,
                                box.y0,
                                box.x1 - box.x0,
                                box.y1 - box.y0};
}

/* Brings an attachment into the planes, when something first needs it. */
static void load(struct tile *tile, unsigned attachment, bool will_change)
{
    static const uint32_t all_bits[MAX_PIXEL_WORDS] = {~0u, ~0u, ~0u, ~0u};
    enum tile_contents *contents = &tile->contents[attachment];
    if (*contents < CONTENTS_LOADED && tile->target->images[attachment].storage) {
        struct tile_window window = window_of(tile, attachment);
        if (*contents == CONTENTS_CLEARED)
            SIMD_SELECT(tile_fill_planes)(&window, whole_tile, tile->clear_values[attachment], all_bits);
        else
            SIMD_SELECT(tile_load)(&window);
        *contents = *contents == CONTENTS_CLEARED ? CONTENTS_CHANGED : CONTENTS_LOADED;
    }
    if (will_change && *contents == CONTENTS_LOADED)
        *contents = CONTENTS_CHANGED;
}

static void store(const struct tile *tile, unsigned attachment)
{
    struct tile_window window = window_of(tile, attachment);
    if (tile->contents[attachment] == CONTENTS_CHANGED)
        SIMD_SELECT(tile_store)(&window);
    else if (tile->contents[attachment] == CONTENTS_CLEARED)
        SIMD_SELECT(tile_fill_image)(&window, tile->clear_values[attachment]);
}

/* The fragments that the kernel is given, before any test. */
static uint64_t count_fragments(const struct run *run, const struct shading *shading)
{
    unsigned samples = shading->per_sample ? 1 : shading->covered_samples;
    uint64_t count = 0;
    for (const struct ir_group *group = run->groups; group < run->groups + run->group_count; group++) {
        for (const struct ir_block *block = group->blocks; block < group->blocks + group->block_count;
             block++) {
            unsigned covered = 0;
            for (unsigned sample = 0; sample < samples; sample++)
                covered |= block->masks[sample];
            count += __builtin_popcount(covered);
        }
    }
    return count;
}

static void call_kernel(struct tile *tile, unsigned sample)
{
    const struct shading *shading = tile->shading;
    struct ir_call call = {
        .planes = tile->planes + tile_plane_offset(0, sample, 0),
        .scratch = tile->scratch,
        .groups = tile->run.groups,
        .group_count = tile->run.group_count,
        .argument = tile->box.x0 | tile->box.y0 << 16 | sample,
    };
    bound_kernel_run(shading->kernel, &call);
    if (shading->counter)
        atomic_fetch_add_explicit(&shading->counter->value, call.counter, memory_order_relaxed);
    if (UNLIKELY(shading->runs))
        atomic_fetch_add_explicit(&shading->runs->value, count_fragments(&tile->run, shading),
                                  memory_order_relaxed);
}

static void shade_later_samples(struct tile *tile)
{
    struct run *run = &tile->run;
    for (unsigned sample = 1; sample < tile->target->samples; sample++) {
        for (unsigned i = 0; sample < tile->shading->covered_samples && i < run->block_count; i++)
            run->blocks[i].masks[0] = run->blocks[i].masks[sample];
        call_kernel(tile, sample);
    }
}

static void shade_run(struct tile *tile)
{
    struct run *run = &tile->run;
    if (!run->group_count)
        return;
    const struct shading *shading = tile->shading;
    FOR_EACH_BIT(attachment, shading->used)
        load(tile, attachment, shading->written & BIT(attachment));

    call_kernel(tile, 0);
    if (shading->per_sample)
        shade_later_samples(tile);
    run->group_count = run->block_count = 0;
}

static void clear(struct tile *tile, const struct primitive *primitive)
{
    const struct shading *shading = primitive->shading;
    struct rect box = rect_intersect(primitive_box(primitive), tile->box);
    bool whole = memcmp(&box, &tile->box, sizeof(box)) == 0;
    box = (struct rect){box.x0 - tile->box.x0, box.y0 - tile->box.y0, box.x1 - tile->box.x0,
                        box.y1 - tile->box.y0};

    FOR_EACH_BIT(attachment, shading->written) {
        const uint32_t *value = shading->clear->values[attachment];
        if (whole && !(shading->used & BIT(attachment))) {
            tile->contents[attachment] = CONTENTS_CLEARED;
            tile->clear_values[attachment] = value;
            continue;
        }
        load(tile, attachment, true);
        struct tile_window window = window_of(tile, attachment);
        const uint32_t *mask = shading->clear->masks[attachment];
        SIMD_SELECT(tile_fill_planes)(&window, whole ? whole_tile : box, value, mask);
    }
}

static void draw_primitives(struct tile *tile, const struct primitive *const *primitives, size_t count)
{
    for (size_t done = 0; done < count;) {
        const struct shading *shading = primitives[done]->shading;
        if (tile->run.group_count && shading != tile->shading)
            shade_run(tile);
        tile->shading = shading;
        if (shading->clear) {
            clear(tile, primitives[done++]);
            continue;
        }
        done += SIMD_SELECT(cover_primitives)(&tile->run, shading, &primitives[done], count - done,
                                              tile->box.x0, tile->box.y0);
        if (done < count)
            shade_run(tile);
    }
}

void tile_draw(struct tile *tile, const struct render_target *target, const struct page_entry *pages,
               size_t page_count, int x, int y)
{
    tile->target = target;
    tile->box = (struct rect){x * TILE_SIZE, y * TILE_SIZE, MIN((x + 1) * TILE_SIZE, target->width),
                              MIN((y + 1) * TILE_SIZE, target->height)};
    tile->run.group_count = tile->run.block_count = 0;
    memset(tile->contents, 0, sizeof(tile->contents));

    const struct primitive *found[2 * PAGE_PRIMITIVES];
    size_t count = 0;
    for (const struct page_entry *entry = pages; entry < pages + page_count; entry++) {
        if (x < entry->tiles.x0 || x >= entry->tiles.x1 || y < entry->tiles.y0 || y >= entry->tiles.y1)
            continue;
        const struct page *page = entry->page;
        const uint64_t *column = page_column(page, x), *row = page_row(page, y);
        for (unsigned word = 0; word < page->set_words; word++) {
            FOR_EACH_BIT(bit, column[word] & row[word]) {
                found[count] = page->primitives[word * 64 + bit];
                if (count < 2 * PREFETCH_DISTANCE)
                    prefetch_primitive(found[count]);
                count++;
            }
        }
        if (count >= PAGE_PRIMITIVES) {
            draw_primitives(tile, found, count);
            count = 0;
        }
    }
    draw_primitives(tile, found, count);
    shade_run(tile);

    for (unsigned attachment = 0; attachment < ATTACHMENT_COUNT; attachment++)
        store(tile, attachment);
}
