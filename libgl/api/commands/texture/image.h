/* What the commands that define, update and read texture images share. */
#pragma once

#include "api/commands/pixel/client_image.h"
#include "api/objects/texture_storage.h"
#include "api/state/context.h"

/* The image that a command's target and level name. */
struct image_slot {
    struct texture *texture;
    unsigned face;
    int level;
    bool proxy;
    bool all_faces; /* It is a cube map that was given by name, whose faces count as slices. */
};

static inline const struct texture_image *slot_image(const struct image_slot *slot)
{
    return texture_image(slot->texture, slot->face, slot->level);
}

/* These checks set the error and fail. `dimensions` is 0 for a command that serves all targets. */
bool slot_find(struct context *ctx, struct texture *texture, unsigned dimensions, GLenum target,
               unsigned kinds, GLint level, struct image_slot *slot);
/* The shape that a box of the slot must fit. All faces must be alike if it stands for them. */
bool slot_find_shape(struct context *ctx, const struct image_slot *slot, struct texture_shape *shape);
bool check_level(struct context *ctx, enum sampler_target target, GLint level);
/* The offsets count from inside the border. */
bool check_box(struct context *ctx, const struct texture_shape *shape, const GLint offsets[3],
               const GLsizei sizes[3], struct texture_box *box);
/* Passes for a shape that is not compressed. */
bool check_whole_blocks(struct context *ctx, const struct texture_shape *shape, struct texture_box box,
                        GLenum error);
bool check_sizes(struct context *ctx, GLsizei width, GLsizei height, GLsizei depth);
/* That pixels of a valid format and type can be stored in an image of the internal format. */
bool check_upload_format(struct context *ctx, const struct internal_format *internal, GLenum format,
                         GLenum type);
const struct internal_format *find_compressed_format(struct context *ctx, GLenum format);
bool check_compressed_size(struct context *ctx, const struct internal_format *format, const int sizes[3],
                           GLsizei size);

bool target_holds_format(const struct offer *offer, enum sampler_target target,
                         const struct internal_format *format);
/* NULL unless a buffer texture can have such a format. */
const struct internal_format *buffer_texture_format(GLenum name, const struct offer *offer);
bool format_generates_mipmaps(const struct internal_format *format, const struct offer *offer);

/* Gives a 2D image the size, format and pixels of one that the driver has made itself. */
bool slot_define_like(struct context *ctx, const struct image_slot *slot, const struct client_image *client);

/* Each writes a box of a defined image, and keeps its automatic mipmap up to date. */
void slot_write_pixels(struct context *ctx, const struct image_slot *slot, struct texture_box box,
                       const struct client_image *client);
void slot_write_blocks(struct context *ctx, const struct image_slot *slot, struct texture_box box,
                       const struct client_image *blocks);
void slot_write_framebuffer(struct context *ctx, const struct image_slot *slot, struct texture_box box, int x,
                            int y);
/* From a picture of the image's size. */
void slot_write_picture(struct context *ctx, const struct image_slot *slot, const struct picture *picture);

/* view_begin_write(), and tells the contexts if memory has moved. */
void begin_image_write(struct context *ctx, const struct chain_view *view, struct texture_box box);
/* One slice of a box of a compressed image, as the client has it. */
struct image client_slice(const struct image *stored, const struct client_image *blocks, int slice);

/* Defines the levels after the base level from it, for one face or with CUBE_FACES for all. */
void texture_generate_mipmap(struct context *ctx, struct texture *texture, unsigned face);
