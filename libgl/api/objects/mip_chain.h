/*
 * The memory of textures and renderbuffers. A chain holds a run of levels in one format, and its layout never
 * changes. Objects reach it only through views, and any number of views may share it.
 */
#pragma once

#include "api/objects/texture_shape.h"

/* A unit is a texel, or a block of a compressed format. Slices and samples follow each other without a gap.
 */
struct chain_level {
    size_t start; /* in units */
    int row_units, rows;
};

struct mip_chain {
    atomic_uint references;
    struct texture_shape shape; /* of the first level; a cube map's faces count as layers */
    enum format format;         /* FORMAT_NONE for stencil alone */
    /* Either may be NULL. They have one layout, and view_begin_write() may put a copy in the place of
     * `texels`. */
    struct storage *texels, *stencil;
    /* An EGL image has viewed it. Other share groups may point into `texels`, which therefore stays. */
    atomic_bool exported;

    /* For compressed blocks: see chain_sampling.c. The second copy is for views that change their sign. */
    _Atomic(struct mip_chain *) decoded[2];
    atomic_bool was_sampled;
    size_t allowance; /* in a decoded chain, what it has taken from the allowance for such */

    int level_count;
    struct chain_level levels[];
};

/* Some levels and layers of a chain, in a format whose units have the same size. Copying takes no reference.
 */
struct chain_view {
    struct mip_chain *chain; /* NULL for no view */
    const struct internal_format *format;
    int first_level, level_count;
    int first_layer, layer_count; /* along the axis after those that shrink; a volume is one layer */
    bool is_slice; /* Then it is one slice of a volume, as a 2D image, and that is its layer. */
};

/* Views all of a new, zeroed chain, and holds its one reference. False when memory runs out. */
bool view_create(struct chain_view *view, const struct texture_shape *shape, int level_count);
/* The same, with what all blocks of a compressed chain decode to in the format of `source`. */
bool view_create_decoded(struct device *device, const struct chain_view *source, struct chain_view *view);
/* For a view that holds a reference. It takes one to the new chain, and gives up that to the old. */
void view_assign(struct chain_view *holder, struct chain_view view);
void view_drop(struct chain_view *holder);

/* These count from the view's own first level or layer. */
struct chain_view view_levels(const struct chain_view *view, int first, int count);
struct chain_view view_layers(const struct chain_view *view, int first, int count);
/* For a view of one level of a volume. */
struct chain_view view_slice(const struct chain_view *view, int slice);
/* The same levels and layers of a chain that has the same shape. */
struct chain_view view_within(const struct chain_view *view, struct mip_chain *chain);

/* The rest is about a view's first level. */

struct texture_shape view_shape(const struct chain_view *view);
/* How it is stored: in a decoded chain, that is not the internal format's storage. */
enum format view_format(const struct chain_view *view);
/* Where its first slice starts, border included, in units from the start of the storage. */
size_t view_start(const struct chain_view *view);

/* One slice of a box as it is stored, so that a compressed block counts as one pixel. */
struct picture view_picture(const struct chain_view *view, struct texture_box box, int slice);

/* Waits for the queued work that writes the chain. */
void view_begin_read(struct device *device, const struct chain_view *view);
/*
 * Makes a box safe to write from this thread, and its old contents may be lost. True if pictures of the chain
 * and what was derived from it are now out of date.
 */
bool view_begin_write(struct device *device, const struct chain_view *view, struct texture_box box);
void view_end_write(struct device *device, const struct chain_view *view, struct texture_box box);

/* One slice of a box as texels. Those of a compressed chain are a copy, which closing stores or drops. */
struct texel_access {
    struct picture texels;
    struct image blocks; /* absent unless `texels` is a copy that is to be encoded */
    struct storage *copy;
};

/* Only whole blocks can be written, and then the copy starts as zeros. False when memory runs out. */
bool view_open_texels(const struct chain_view *view, struct texture_box box, int slice, enum access access,
                      struct texel_access *opened);
void view_close_texels(const struct texel_access *opened);
/* For two images of the same texels, one of them compressed. */
void image_encode(const struct image *texels, const struct image *blocks);

/* chain_sampling.c */

enum sampling_choice {
    SAMPLING_SETTLED,
    SAMPLING_FOR_NOW, /* the next draw should ask again */
    SAMPLING_OUT_OF_MEMORY,
};

/* Turns a view of compressed blocks into one of their decoded copy, if a draw is to read that instead. */
enum sampling_choice view_choose_for_sampling(struct device *device, struct chain_view *view);
/* True if the chain had a decoded copy. */
bool chain_drop_decoded(struct mip_chain *chain);
/* Sets the members that tell where the view's texels or its stencil lie, and how they are stored. */
void view_describe(const struct chain_view *view, bool stencil, struct sampler_key *key,
                   struct sampler_uniforms *uniforms);
