/* The commands that replace part of an image (OpenGL 2.1, sections 3.8.2 and 3.8.3). */
#include "api/commands/pixel/read.h"
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"

static bool find_box(struct context *ctx, const struct image_slot *slot, const GLint offsets[3],
                     const GLsizei sizes[3], struct texture_box *box)
{
    struct texture_shape shape;
    if (!check_sizes(ctx, sizes[0], sizes[1], sizes[2]) || !slot_find_shape(ctx, slot, &shape))
        return false;
    REQUIRE_OR(false, shape.format, GL_INVALID_OPERATION, "level %d has no image", slot->level);
    return check_box(ctx, &shape, offsets, sizes, box) &&
           check_whole_blocks(ctx, &shape, *box, GL_INVALID_OPERATION);
}

/* A box is written in one part, or in one for each face. */
static int part_count(const struct image_slot *slot, struct texture_box box)
{
    return slot->all_faces ? box.size[2] : 1;
}

/* Turns the slot to the part's face. */
static struct texture_box select_part(struct image_slot *slot, struct texture_box box, int part)
{
    if (slot->all_faces) {
        slot->face = box.offset[2] + part;
        box.offset[2] = 0;
        box.size[2] = 1;
    }
    return box;
}

static void write_parts(struct context *ctx, struct image_slot slot, struct texture_box box,
                        const struct client_image *client, bool blocks)
{
    for (int part = 0; part < part_count(&slot, box); part++) {
        const struct texture_box within = select_part(&slot, box, part);
        struct client_image layers = *client;
        if (slot.all_faces && client->data)
            client_image_crop(&layers, 0, 0, part, client->width, client->height, 1);
        (blocks ? slot_write_blocks : slot_write_pixels)(ctx, &slot, within, &layers);
    }
}

void texture_update_image(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                          GLint level, GLint x, GLint y, GLint z, GLsizei width, GLsizei height,
                          GLsizei depth, GLenum format, GLenum type, const void *pixels)
{
    struct image_slot slot;
    struct texture_box box;
    struct image_request request = {dimensions, width, height, depth, format, type, pixels};
    struct client_image client;
    if (slot_find(ctx, texture, dimensions, target, TARGET_IMAGE, level, &slot) &&
        pixel_format_check(ctx, format, type) &&
        find_box(ctx, &slot, (GLint[]){x, y, z}, (GLsizei[]){width, height, depth}, &box) &&
        check_upload_format(ctx, slot_image(&slot)->shape.format, format, type) &&
        client_image_open(ctx, PIXEL_UNPACK, &request, &client))
        write_parts(ctx, slot, box, &client, false);
}

void texture_update_blocks(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                           GLint level, GLint x, GLint y, GLint z, GLsizei width, GLsizei height,
                           GLsizei depth, GLenum format, GLsizei size, const void *data)
{
    struct image_slot slot;
    struct texture_box box;
    if (!slot_find(ctx, texture, dimensions, target, TARGET_IMAGE, level, &slot))
        return;
    /* ES 3.0 and later have one error for every format but the image's. */
    if (!ctx->offer.has.ES_3_0 && !find_compressed_format(ctx, format))
        return;
    const struct internal_format *internal = slot_image(&slot)->shape.format;
    REQUIRE(internal && internal->name == format && internal_format_is_compressed(internal),
            GL_INVALID_OPERATION, "format 0x%x is not the image's compressed format", format);
    REQUIRE(format != GL_ETC1_RGB8_OES, GL_INVALID_OPERATION, "an image of ETC1 is only replaced whole");

    struct image_request request = {dimensions, width, height, depth, .pixels = data};
    struct client_image blocks;
    if (find_box(ctx, &slot, (GLint[]){x, y, z}, (GLsizei[]){width, height, depth}, &box) &&
        check_compressed_size(ctx, internal, box.size, size) &&
        client_blocks_open(ctx, PIXEL_UNPACK, &request, internal->storage, &blocks))
        write_parts(ctx, slot, box, &blocks, true);
}

void texture_update_from_framebuffer(struct context *ctx, struct texture *texture, GLuint dimensions,
                                     GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                                     GLint x, GLint y, GLsizei width, GLsizei height)
{
    struct image_slot slot;
    struct texture_box box;
    if (slot_find(ctx, texture, dimensions, target, TARGET_IMAGE, level, &slot) &&
        find_box(ctx, &slot, (GLint[]){xoffset, yoffset, zoffset}, (GLsizei[]){width, height, 1}, &box) &&
        read_framebuffer_check(ctx, slot_image(&slot)->shape.format, false)) {
        box = select_part(&slot, box, 0);
        slot_write_framebuffer(ctx, &slot, box, x, y);
    }
}
