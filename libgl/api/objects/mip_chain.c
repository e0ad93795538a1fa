#include "api/objects/mip_chain.h"

#include <stdlib.h>

#include "base/assert.h"
#include "format/compressed/codec.h"

enum {
    CHEAP_COPY_BYTES = 256 << 10, /* copying this much is quicker than waiting for the queued draws */
    ALIGNED_ROW_BYTES = 8 * CACHE_LINE,
    CLASHING_ROW_BYTES = 16 * CACHE_LINE,
};

/* The fewest units that fill whole cache lines. */
static size_t line_units(size_t unit_bytes)
{
    return CACHE_LINE >> __builtin_ctzl(unit_bytes);
}

/* Every row starts on a word, and a long one on a cache line. */
static int row_units(size_t units, size_t unit_bytes)
{
    if (units * unit_bytes < ALIGNED_ROW_BYTES)
        return (int)align_up(units, unit_bytes % sizeof(uint32_t) ? sizeof(uint32_t) : 1);
    units = align_up(units, line_units(unit_bytes));
    /* Without the padding, the texels of a column would all compete for a few cache sets. */
    return (int)(units * unit_bytes % CLASHING_ROW_BYTES ? units : units + line_units(unit_bytes));
}

/* Gives the size of the chain in units. */
static size_t lay_out(struct mip_chain *chain)
{
    const size_t unit_bytes = MAX(format_table[chain->format].bytes, 1);
    size_t end = 0;

    for (int i = 0; i < chain->level_count; i++) {
        const struct texture_shape shape = shape_reduced(&chain->shape, i);
        struct chain_level *level = &chain->levels[i];
        level->start = align_up(end, line_units(unit_bytes));
        level->row_units = row_units(format_units(chain->format, 0, shape_extent(&shape, 0)), unit_bytes);
        level->rows = (int)format_units(chain->format, 1, shape_extent(&shape, 1));
        end = level->start +
              (size_t)level->row_units * level->rows * shape_extent(&shape, 2) * shape_samples(&shape);
    }
    return end;
}

static bool create(struct chain_view *view, const struct texture_shape *shape, enum format format,
                   int level_count)
{
    struct mip_chain *chain = calloc(1, sizeof(*chain) + level_count * sizeof(chain->levels[0]));
    if (!chain)
        return false;
    chain->references = 1;
    chain->shape = *shape;
    chain->format = format;
    chain->level_count = level_count;

    const size_t units = lay_out(chain);
    const bool has_stencil = internal_format_has_stencil(shape->format);
    struct chain_view whole = {chain, shape->format, .level_count = level_count,
                               .layer_count = shape->axes < 3 ? shape->size[shape->axes] : 1};
    chain->texels = format ? storage_create(units * format_table[format].bytes) : NULL;
    chain->stencil = has_stencil ? storage_create(units) : NULL;
    if ((format && !chain->texels) || (has_stencil && !chain->stencil)) {
        view_drop(&whole);
        return false;
    }
    *view = whole;
    return true;
}

bool view_create(struct chain_view *view, const struct texture_shape *shape, int level_count)
{
    return create(view, shape, shape->format->storage, level_count);
}

void view_drop(struct chain_view *holder)
{
    struct mip_chain *chain = holder->chain;

    *holder = (struct chain_view){0};
    if (!chain || atomic_fetch_sub_explicit(&chain->references, 1, memory_order_acq_rel) > 1)
        return;
    chain_drop_decoded(chain);
    storage_release(chain->texels);
    storage_release(chain->stencil);
    free(chain);
}

void view_assign(struct chain_view *holder, struct chain_view view)
{
    if (view.chain)
        atomic_fetch_add_explicit(&view.chain->references, 1, memory_order_relaxed);
    view_drop(holder);
    *holder = view;
}

struct chain_view view_levels(const struct chain_view *view, int first, int count)
{
    struct chain_view part = *view;
    ASSERT(first >= 0 && count > 0 && first + count <= view->level_count);
    part.first_level += first;
    part.level_count = count;
    return part;
}

struct chain_view view_layers(const struct chain_view *view, int first, int count)
{
    struct chain_view part = *view;
    ASSERT(first >= 0 && count > 0 && first + count <= view->layer_count);
    part.first_layer += first;
    part.layer_count = count;
    return part;
}

struct chain_view view_slice(const struct chain_view *view, int slice)
{
    struct chain_view part = *view;
    ASSERT(view->level_count == 1 && view_shape(view).axes == 3 && slice < view_shape(view).size[2]);
    part.first_layer = slice;
    part.is_slice = true;
    return part;
}

struct chain_view view_within(const struct chain_view *view, struct mip_chain *chain)
{
    struct chain_view twin = *view;
    ASSERT(memcmp(view->chain->shape.size, chain->shape.size, sizeof(chain->shape.size)) == 0);
    twin.chain = chain;
    return twin;
}

struct texture_shape view_shape(const struct chain_view *view)
{
    struct texture_shape shape = shape_reduced(&view->chain->shape, view->first_level);
    shape.format = view->format;
    if (view->is_slice)
        shape.axes = 2;
    if (shape.axes < 3)
        shape.size[shape.axes] = view->layer_count;
    return shape;
}

enum format view_format(const struct chain_view *view)
{
    const enum format named = view->format->storage, own = view->chain->format;
    const enum format format = format_is_compressed(own) ? named : format_decoded(named);
    ASSERT(format_table[format].bytes == format_table[own].bytes);
    return format;
}

size_t view_start(const struct chain_view *view)
{
    const struct texture_shape *shape = &view->chain->shape;
    const struct chain_level *level = &view->chain->levels[view->first_level];
    const size_t layer_rows = shape->axes == 1 ? 1 : level->rows * shape_samples(shape);
    return level->start + view->first_layer * layer_rows * level->row_units;
}

static struct image plane_image(const struct chain_view *view, struct storage *storage, enum format format,
                                struct texture_box box)
{
    if (!storage)
        return (struct image){0};

    const struct chain_level *level = &view->chain->levels[view->first_level];
    const size_t bytes = format_table[format].bytes, row_stride = level->row_units * bytes;
    const int x = (int)format_units(format, 0, box.offset[0]),
              y = (int)format_units(format, 1, box.offset[1]);
    struct image image = {
        .storage = storage,
        .pixels = storage->data + view_start(view) * bytes,
        .row_stride = (ptrdiff_t)row_stride,
        .sample_stride = row_stride * level->rows,
        .width = (int)format_units(format, 0, box.size[0]),
        .height = (int)format_units(format, 1, box.size[1]),
        .samples = shape_samples(&view->chain->shape),
        .format = format,
    };
    ASSERT(box.offset[0] % format_unit_size(format, 0) == 0 &&
           box.offset[1] % format_unit_size(format, 1) == 0);
    image.pixels = image_pixel(&image, x, y, box.offset[2] * image.samples);
    return image;
}

struct picture view_picture(const struct chain_view *view, struct texture_box box, int slice)
{
    struct picture picture = internal_format_picture(view->format);

    box.offset[2] += slice;
    picture.image = plane_image(view, view->chain->texels, view_format(view), box);
    picture.stencil = plane_image(view, view->chain->stencil, FORMAT_STENCIL8, box);
    return picture;
}

static void sync_chain(struct device *device, const struct mip_chain *chain, enum access access)
{
    if (chain->texels)
        device_sync(device, &chain->texels->resource, access);
    if (chain->stencil)
        device_sync(device, &chain->stencil->resource, access);
}

void view_begin_read(struct device *device, const struct chain_view *view)
{
    sync_chain(device, view->chain, ACCESS_READ);
}

/* Leaves a small storage to the queued work that reads it. Every view sees the copy, through the chain. */
static bool rename_texels(struct device *device, struct mip_chain *chain, bool keeps_contents)
{
    struct storage *old = chain->texels;

    if (!old || chain->exported || old->size > CHEAP_COPY_BYTES || !resource_busy(&old->resource))
        return false;
    if (keeps_contents)
        device_sync(device, &old->resource, ACCESS_READ);
    struct storage *copy = resource_busy(&old->resource) ? storage_create(old->size) : NULL;
    if (!copy)
        return false;
    if (keeps_contents)
        memcpy(copy->data, old->data, old->size);
    chain->texels = copy;
    storage_release(old);
    return true;
}

bool view_begin_write(struct device *device, const struct chain_view *view, struct texture_box box)
{
    struct mip_chain *chain = view->chain;
    const struct texture_box largest = shape_box(&chain->shape);
    const bool replaces_largest = view->first_level == 0 && !memcmp(&box, &largest, sizeof(box));

    bool changed = rename_texels(device, chain, !replaces_largest || chain->level_count > 1);
    sync_chain(device, chain, ACCESS_WRITE);
    /* New contents may be sampled only once, or never, so they are not decoded in advance. */
    if (replaces_largest && format_is_compressed(chain->format))
        changed |= chain_drop_decoded(chain);
    return changed;
}

static struct transcoding pair_images(const struct image *blocks, const struct image *texels)
{
    return (struct transcoding){blocks->format,     blocks->pixels, texels->pixels, blocks->row_stride,
                                texels->row_stride, texels->width,  texels->height};
}

void image_encode(const struct image *texels, const struct image *blocks)
{
    if (format_has_encoder(blocks->format))
        blocks_encode(pair_images(blocks, texels));
}

static void decode_box(const struct chain_view *blocks, struct mip_chain *decoded, struct texture_box box)
{
    const struct chain_view texels = view_within(blocks, decoded);

    for (int slice = 0; slice < box.size[2]; slice++) {
        const struct picture from = view_picture(blocks, box, slice), to = view_picture(&texels, box, slice);
        blocks_decode(pair_images(&from.image, &to.image));
    }
}

void view_end_write(struct device *device, const struct chain_view *view, struct texture_box box)
{
    for (size_t i = 0; i < ARRAY_SIZE(view->chain->decoded); i++) {
        struct mip_chain *decoded = view->chain->decoded[i];
        if (!decoded)
            continue;
        struct chain_view blocks = *view;
        blocks.format = decoded->shape.format;
        sync_chain(device, decoded, ACCESS_WRITE);
        decode_box(&blocks, decoded, box);
    }
}

bool view_create_decoded(struct device *device, const struct chain_view *source, struct chain_view *view)
{
    struct mip_chain *blocks = source->chain;
    struct texture_shape largest = blocks->shape;

    largest.format = source->format;
    if (!create(view, &largest, format_decoded(source->format->storage), blocks->level_count))
        return false;
    sync_chain(device, blocks, ACCESS_READ);
    for (int i = 0; i < blocks->level_count; i++) {
        struct chain_view level = view_levels(view, i, 1);
        const struct texture_shape shape = view_shape(&level);
        level = view_within(&level, blocks);
        decode_box(&level, view->chain, shape_box(&shape));
    }
    return true;
}

bool view_open_texels(const struct chain_view *view, struct texture_box box, int slice, enum access access,
                      struct texel_access *opened)
{
    const enum format format = view_format(view);
    const int width = box.size[0], height = box.size[1];
    const int x = box.offset[0] % (int)format_unit_size(format, 0),
              y = box.offset[1] % (int)format_unit_size(format, 1);
    const struct texture_box whole_units = {{box.offset[0] - x, box.offset[1] - y, box.offset[2]},
                                            {width + x, height + y, box.size[2]}};

    *opened = (struct texel_access){.texels = view_picture(view, whole_units, slice)};
    if (!format_is_compressed(format))
        return true;

    struct image copy;
    if (!image_create(&copy, format_decoded(format), width + x, height + y, 1))
        return false;
    if (access == ACCESS_READ)
        blocks_decode(pair_images(&opened->texels.image, &copy));
    else
        opened->blocks = opened->texels.image;
    opened->copy = copy.storage;
    opened->texels.image = image_window(&copy, x, y, width, height);
    return true;
}

void view_close_texels(const struct texel_access *opened)
{
    if (opened->blocks.storage)
        image_encode(&opened->texels.image, &opened->blocks);
    storage_release(opened->copy);
}
