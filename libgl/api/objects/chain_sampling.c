/*
 * What a sampler is told about a view.
 *
 * A compressed chain keeps only its blocks until it is sampled. Decoding them in the kernel costs no memory,
 * but takes longer than reading texels. So a chain that is drawn with a second time also gets a decoded copy,
 * while an allowance for all such copies lasts. Both ways give the same bits.
 */
#include "api/objects/mip_chain.h"
#include "base/assert.h"

enum {
    DECODED_ALLOWANCE = 64 << 20,
    QUICKLY_DECODED_BYTES = 512 << 10, /* this takes less time to decode than a kernel takes to compile */
};

static atomic_size_t allowance_taken;

static size_t decoded_bytes(const struct mip_chain *chain)
{
    const size_t block_bytes = format_table[chain->format].bytes;
    return chain->texels->size / block_bytes * COMPRESSED_BLOCK_TEXELS *
           format_table[format_decoded(chain->format)].bytes;
}

static bool take_allowance(size_t bytes)
{
    if (atomic_fetch_add(&allowance_taken, bytes) + bytes <= DECODED_ALLOWANCE)
        return true;
    atomic_fetch_sub(&allowance_taken, bytes);
    return false;
}

static void drop_copy(struct mip_chain *decoded)
{
    atomic_fetch_sub(&allowance_taken, decoded->allowance);
    view_drop(&(struct chain_view){.chain = decoded});
}

bool chain_drop_decoded(struct mip_chain *chain)
{
    bool dropped = false;

    chain->was_sampled = false;
    for (size_t i = 0; i < ARRAY_SIZE(chain->decoded); i++) {
        struct mip_chain *decoded = chain->decoded[i] ? atomic_exchange(&chain->decoded[i], NULL) : NULL;
        if (decoded)
            drop_copy(decoded);
        dropped |= decoded != NULL;
    }
    return dropped;
}

/* A class of views has at most two stored formats. */
static _Atomic(struct mip_chain *) *copy_for(const struct chain_view *view)
{
    return &view->chain->decoded[view->format->storage != view->chain->format];
}

/* `allowance` has been taken. Contexts on two threads may both get here, and then one copy is kept. */
static void add_decoded(struct device *device, const struct chain_view *view, size_t allowance)
{
    struct chain_view copy;
    struct mip_chain *none = NULL;

    if (!view_create_decoded(device, view, &copy)) {
        atomic_fetch_sub(&allowance_taken, allowance);
        return;
    }
    copy.chain->allowance = allowance;
    if (!atomic_compare_exchange_strong(copy_for(view), &none, copy.chain))
        drop_copy(copy.chain);
}

enum sampling_choice view_choose_for_sampling(struct device *device, struct chain_view *view)
{
    struct mip_chain *chain = view->chain;

    if (!format_is_compressed(chain->format))
        return SAMPLING_SETTLED;
    const bool optional = sampler_decodes_blocks(chain->format);
    if (!*copy_for(view)) {
        const size_t bytes = optional ? decoded_bytes(chain) : 0;
        if (bytes > QUICKLY_DECODED_BYTES && !atomic_exchange(&chain->was_sampled, true))
            return SAMPLING_FOR_NOW;
        if (!optional || take_allowance(bytes))
            add_decoded(device, view, bytes);
    }
    struct mip_chain *decoded = *copy_for(view);
    if (decoded)
        *view = view_within(view, decoded);
    return view->chain != chain || optional ? SAMPLING_SETTLED : SAMPLING_OUT_OF_MEMORY;
}

void view_describe(const struct chain_view *view, bool stencil, struct sampler_key *key,
                   struct sampler_uniforms *uniforms)
{
    const struct texture_shape shape = view_shape(view);
    const struct storage *storage = stencil ? view->chain->stencil : view->chain->texels;
    const enum format format = stencil ? FORMAT_STENCIL8 : view_format(view);
    const size_t bytes = format_table[format].bytes;
    const bool large = storage->size > SAMPLER_SMALL_STORAGE;

    ASSERT(storage->size <= 2 * SAMPLER_MIDDLE);
    key->format = format;
    key->flags |= (large ? SAMPLER_LARGE : 0) | (shape.border[0] ? SAMPLER_BORDER_TEXELS : 0);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the middle may lie outside the storage. */
    uniforms->texels = (const void *)((uintptr_t)storage->data + (large ? SAMPLER_MIDDLE : 0));
    uniforms->last_level = view->level_count - 1;
    uniforms->samples = (int32_t)shape_samples(&shape);
    memcpy(uniforms->size, shape.size, sizeof(uniforms->size));

    if (LIKELY(!large && !shape.border[0] && !view->first_layer)) {
        const struct chain_level *levels = &view->chain->levels[view->first_level];
        for (int i = 0, count = view->level_count; i < count; i++) {
            uniforms->level_offsets[i] = (int32_t)levels[i].start;
            uniforms->row_strides[i] = levels[i].row_units;
        }
        return;
    }
    for (int i = 0; i < view->level_count; i++) {
        const struct chain_view part = view_levels(view, i, 1);
        const struct chain_level *level = &view->chain->levels[part.first_level];
        const size_t border_rows = shape.border[2] * level->rows + shape.border[1];
        const size_t start = view_start(&part) + border_rows * level->row_units;
        uniforms->level_offsets[i] =
            (int32_t)(large ? (start * bytes - SAMPLER_MIDDLE) / sizeof(uint32_t) : start + shape.border[0]);
        uniforms->row_strides[i] =
            large ? (int32_t)(level->row_units * bytes / sizeof(uint32_t)) : level->row_units;
    }
}
