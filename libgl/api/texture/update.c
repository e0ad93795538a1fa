/* The commands that replace part of an image (OpenGL 2.1, sections 3.8.2 and 3.8.3). */
#include "api/pixel/read.h"
#include "api/texture/image.h"
#include "api/texture/s3tc.h"

/* The offsets count from inside the border. */
static bool find_box(struct context *ctx, const struct image_slot *slot, const GLint offsets[3],
                     const GLsizei sizes[3], struct texture_box *box)
{
    const struct texture_shape *shape = &slot_image(slot)->shape;
    if (!check_sizes(ctx, sizes[0], sizes[1], sizes[2]))
        return false;
    REQUIRE_OR(false, shape->format, GL_INVALID_OPERATION, "level %d has no image", slot->level);

    for (unsigned axis = 0; axis < 3; axis++) {
        int64_t start = (int64_t)offsets[axis] + shape->border[axis];
        REQUIRE_OR(false, start >= 0 && start + sizes[axis] <= shape_extent(shape, axis), GL_INVALID_VALUE,
                   "%d texels from %coffset %d do not fit the image", sizes[axis], "xyz"[axis],
                   offsets[axis]);
        box->offset[axis] = (int)start;
        box->size[axis] = sizes[axis];
    }
    for (unsigned axis = 0; axis < 2 && (shape->format->flags & INTERNAL_COMPRESSED); axis++) {
        int end = offsets[axis] + sizes[axis];
        REQUIRE_OR(false,
                   offsets[axis] % S3TC_BLOCK_SIZE == 0 &&
                       (end % S3TC_BLOCK_SIZE == 0 || end == shape->size[axis]),
                   GL_INVALID_OPERATION, "%d texels from %coffset %d are not whole blocks", sizes[axis],
                   "xyz"[axis], offsets[axis]);
    }
    return true;
}

void api_TexSubImage(struct context *ctx, GLuint dimensions, GLenum target, GLint level, GLint x, GLint y,
                     GLint z, GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                     const void *pixels)
{
    struct image_slot slot;
    struct texture_box box;
    struct image_request request = {dimensions, width, height, depth, format, type, pixels};
    struct client_image client;
    if (slot_find(ctx, dimensions, target, TARGET_IMAGE, level, &slot) &&
        pixel_format_check(ctx, format, type) &&
        find_box(ctx, &slot, (GLint[]){x, y, z}, (GLsizei[]){width, height, depth}, &box) &&
        check_upload_format(ctx, slot_image(&slot)->shape.format, format) &&
        client_image_open(ctx, PIXEL_UNPACK, &request, &client))
        slot_write_pixels(ctx, &slot, box, &client);
}

void api_CompressedTexSubImage(struct context *ctx, GLuint dimensions, GLenum target, GLint level, GLint x,
                               GLint y, GLint z, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                               GLsizei size, const void *data)
{
    struct image_slot slot;
    struct texture_box box;
    if (!slot_find(ctx, dimensions, target, TARGET_IMAGE, level, &slot))
        return;
    REQUIRE_ENUM(internal_format_find(format, INTERNAL_COMPRESSED), format);
    if (!find_box(ctx, &slot, (GLint[]){x, y, z}, (GLsizei[]){width, height, depth}, &box))
        return;
    REQUIRE(slot_image(&slot)->shape.format->name == format, GL_INVALID_OPERATION,
            "format 0x%x is not the image's", format);

    uint8_t *blocks;
    if (check_compressed_size(ctx, format, box.size, size) &&
        client_bytes_open(ctx, PIXEL_UNPACK, data, size, &blocks))
        slot_write_blocks(ctx, &slot, box, blocks);
}

void api_CopyTexSubImage(struct context *ctx, GLuint dimensions, GLenum target, GLint level, GLint xoffset,
                         GLint yoffset, GLint zoffset, GLint x, GLint y, GLsizei width, GLsizei height)
{
    struct image_slot slot;
    struct texture_box box;
    if (slot_find(ctx, dimensions, target, TARGET_IMAGE, level, &slot) &&
        find_box(ctx, &slot, (GLint[]){xoffset, yoffset, zoffset}, (GLsizei[]){width, height, 1}, &box) &&
        read_framebuffer_check(ctx, slot_image(&slot)->shape.format))
        slot_write_framebuffer(ctx, &slot, box, x, y);
}
