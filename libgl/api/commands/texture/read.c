/* Reading images (OpenGL 2.1, section 6.1.4; ARB_get_texture_sub_image). */
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"

/* Part of a level. A cube map's faces count as its slices, from that of `slot` on. */
struct level_part {
    struct image_slot slot;
    unsigned dimensions;
    struct texture_box box;
    size_t capacity; /* of the client's memory */
};

/* Without a box, the region is the whole image. */
static bool find_region(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                        const struct texture_box *box, size_t capacity, struct level_part *region)
{
    struct image_slot *slot = &region->slot;
    struct texture_shape shape;
    if (!slot_find(ctx, texture, 0, target, TARGET_IMAGE, level, slot) || !slot_find_shape(ctx, slot, &shape))
        return false;
    region->dimensions = slot->all_faces ? 3 : sampler_dimensions(texture->target);
    region->box = shape_box(&shape);
    region->capacity = capacity;
    if (box && !check_box(ctx, &shape, box->offset, box->size, &region->box))
        return false;
    if (slot->all_faces) {
        slot->face = MIN(region->box.offset[2], CUBE_FACES - 1);
        region->box.offset[2] = 0;
    }
    return true;
}

/* Narrows the box to one slice. */
static const struct texture_image *find_slice(const struct level_part *region, int slice,
                                              struct texture_box *box)
{
    struct image_slot slot = region->slot;
    *box = region->box;
    box->size[2] = 1;
    if (slot.texture->target == SAMPLER_CUBE)
        slot.face += slice;
    else
        box->offset[2] += slice;
    return slot_image(&slot);
}

static bool has_content(const struct internal_format *format, enum pixel_content content)
{
    if (content == CONTENT_COLOR)
        return internal_format_has_color(format);
    return (!content_has_depth(content) || internal_format_has_depth(format)) &&
           (!content_has_stencil(content) || internal_format_has_stencil(format));
}

static void read_pixels(struct context *ctx, const struct level_part *region, GLenum format, GLenum type,
                        void *pixels)
{
    if (!pixel_format_check(ctx, format, type))
        return;
    enum pixel_content content = pixel_format_content(format);
    REQUIRE_ENUM(content != CONTENT_INDEX, format);
    if (box_is_empty(region->box))
        return;
    const struct internal_format *internal = slot_image(&region->slot)->shape.format;
    REQUIRE(has_content(internal, content) &&
                pixel_format_is_integer(format) == internal_format_is_integer(internal),
            GL_INVALID_OPERATION, "the image does not hold what format 0x%x asks for", format);

    const int *size = region->box.size;
    struct image_request request = {region->dimensions, size[0], size[1], size[2], format, type, pixels};
    struct client_image client;
    if (!client_image_open(ctx, PIXEL_PACK, &request, &client) || !client.data ||
        !check_pack_room(ctx, client.reach, region->capacity))
        return;
    for (int slice = 0; slice < size[2]; slice++) {
        struct texture_box box;
        const struct texture_image *image = find_slice(region, slice, &box);
        struct texel_access from;
        view_begin_read(ctx->device, &image->view);
        REQUIRE_MEMORY(view_open_texels(&image->view, box, 0, ACCESS_READ, &from));
        client_image_pack(&client, slice, &from.texels);
        view_close_texels(&from);
    }
}

static void read_blocks(struct context *ctx, const struct level_part *region, void *pixels)
{
    const struct texture_shape *shape = &slot_image(&region->slot)->shape;
    REQUIRE(shape_is_compressed(shape), GL_INVALID_OPERATION, "level %d is not compressed",
            region->slot.level);
    const int *size = region->box.size;
    struct image_request request = {region->dimensions, size[0], size[1], size[2], .pixels = pixels};
    struct client_image client;
    if (box_is_empty(region->box) ||
        !client_blocks_open(ctx, PIXEL_PACK, &request, shape->format->storage, &client) ||
        !check_pack_room(ctx, client.reach, region->capacity))
        return;
    for (int slice = 0; client.data && slice < size[2]; slice++) {
        struct texture_box box;
        const struct texture_image *image = find_slice(region, slice, &box);
        view_begin_read(ctx->device, &image->view);
        const struct image from = view_picture(&image->view, box, 0).image,
                           to = client_slice(&from, &client, slice);
        image_copy(&from, &to);
    }
}

void texture_get_image(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                       GLenum format, GLenum type, size_t capacity, void *pixels)
{
    struct level_part region;
    if (find_region(ctx, texture, target, level, NULL, capacity, &region))
        read_pixels(ctx, &region, format, type, pixels);
}

void texture_get_blocks(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                        size_t capacity, void *img)
{
    struct level_part region;
    if (find_region(ctx, texture, target, level, NULL, capacity, &region))
        read_blocks(ctx, &region, img);
}

void texture_get_image_part(struct context *ctx, struct texture *texture, GLint level, GLint xoffset,
                            GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                            GLenum format, GLenum type, GLsizei bufSize, void *pixels)
{
    struct texture_box box = {{xoffset, yoffset, zoffset}, {width, height, depth}};
    struct level_part region;
    if (find_region(ctx, texture, GL_NONE, level, &box, MAX(bufSize, 0), &region))
        read_pixels(ctx, &region, format, type, pixels);
}

void texture_get_blocks_part(struct context *ctx, struct texture *texture, GLint level, GLint xoffset,
                             GLint yoffset, GLint zoffset, GLsizei width, GLsizei height, GLsizei depth,
                             GLsizei bufSize, void *pixels)
{
    struct texture_box box = {{xoffset, yoffset, zoffset}, {width, height, depth}};
    struct level_part region;
    if (find_region(ctx, texture, GL_NONE, level, &box, MAX(bufSize, 0), &region) &&
        check_whole_blocks(ctx, &slot_image(&region.slot)->shape, region.box, GL_INVALID_VALUE))
        read_blocks(ctx, &region, pixels);
}
