/* Texture and sampler objects. */
#pragma once

#include "api/base/names.h"
#include "api/formats/internal_format.h"
#include "api/formats/picture.h"
#include "api/objects/buffer.h"
#include "api/objects/mip_chain.h"
#include "api/objects/texture_parameters.h"

enum {
    MAX_TEXTURE_LEVELS = SAMPLER_MAX_LEVELS,
    MAX_TEXTURE_SIZE = MAX_IMAGE_SIZE,
    MAX_CUBE_TEXTURE_SIZE = MAX_IMAGE_SIZE,
    MAX_3D_TEXTURE_SIZE = 2048,
    MAX_ARRAY_TEXTURE_LAYERS = 2048,
    MAX_BUFFER_TEXTURE_SIZE = 1 << 27,
};

/* One level of one face. The border is stored with the rest. */
struct texture_image {
    struct texture_shape shape;
    struct chain_view view; /* holds a reference; no view if the image is empty or a proxy */
};

/* A place for each face of a run of levels, since a sampler reads all through one pointer. */
struct texture_chain {
    struct chain_view view; /* holds a reference */
    int first_level;        /* the texture's number for the view's first */
};

/* What a buffer texture has in place of images. It follows the buffer's size and storage. */
struct buffer_view {
    struct buffer_range range;
    const struct internal_format *format; /* NULL until it has been given one */
};

struct texture {
    struct object object;
    enum sampler_target target;
    struct texture_parameters parameters;
    int immutable_levels; /* from glTexStorage or glTextureView, or 0 */
    int viewed_levels;    /* for a view, the levels of the texture that was given the storage; else 0 */

    struct texture_image *images[MAX_TEXTURE_LEVELS]; /* for each level, NULL or one image for each face */
    struct texture_chain chain;
    struct buffer_view buffer_view;

    /* Found by texture_find_completeness(). The levels that these call complete all lie in the chain. */
    bool base_complete, mipmap_complete;
    struct chain_view sampled; /* those levels */
};

struct sampler {
    struct object object;
    struct sampler_parameters parameters;
};

/* Has one reference. NULL when memory runs out. */
struct texture *texture_create(GLuint name, enum sampler_target target);

/* How many whole texels the view has at present. */
int buffer_view_texels(const struct buffer_view *view);

int texture_max_size(enum sampler_target target);
int texture_max_levels(enum sampler_target target);

/* Never NULL: an image that does not exist has no format and no size. */
const struct texture_image *texture_image(const struct texture *texture, unsigned face, int level);

/*
 * One slice or layer of an image, border included, for a framebuffer. Gives its format, or NULL if there is
 * no such slice. The picture takes no reference, and is good until the image is redefined or moves in memory,
 * which sets DIRTY_FRAMEBUFFER.
 */
const struct internal_format *texture_picture(const struct texture *texture, unsigned face, int level,
                                              int slice, struct picture *picture);
