/* Moving texels and blocks into an image. */
#include "api/commands/pixel/read.h"
#include "api/commands/pixel/transfer.h"
#include "api/commands/texture/image.h"
#include "api/formats/compressed.h"

static size_t block_stride(const struct texture_image *image)
{
    return compressed_size(image->shape.format, image->shape.size[0], 1, 1);
}

static uint8_t *first_block(const struct texture_image *image, struct texture_box box, int layer)
{
    const struct texture_shape *shape = &image->shape;
    return image->blocks +
           compressed_size(shape->format, shape->size[0], shape->size[1], box.offset[2] + layer) +
           box.offset[1] / COMPRESSED_BLOCK_SIZE * block_stride(image) +
           compressed_size(shape->format, box.offset[0], 1, 1);
}

void image_read_blocks(const struct texture_image *image, struct texture_box box, uint8_t *blocks)
{
    size_t stride = compressed_size(image->shape.format, box.size[0], 1, 1);
    for (size_t row = 0; row < divide_up(box.size[1], COMPRESSED_BLOCK_SIZE); row++)
        memcpy(blocks + row * stride, first_block(image, box, 0) + row * block_stride(image), stride);
}

void image_compress(const struct texture_image *image, struct texture_box box)
{
    for (int layer = 0; image->blocks && layer < box.size[2]; layer++) {
        struct picture picture = image_picture(image, box, layer);
        compressed_encode(image->shape.format, &picture.image, first_block(image, box, layer),
                          block_stride(image));
    }
}

static const struct texture_image *begin_write(struct context *ctx, const struct image_slot *slot,
                                               struct texture_box box)
{
    const struct texture_image *image = slot_image(slot);
    struct texture_box whole = shape_box(&image->shape);
    texture_begin_write(ctx, slot->texture, image, memcmp(&box, &whole, sizeof(box)) == 0);
    return image;
}

/* Section 3.8.8, automatic mipmap generation. */
static void end_write(struct context *ctx, const struct image_slot *slot)
{
    const struct texture_parameters *parameters = &slot->texture->parameters;
    if (parameters->generate_mipmap && slot->level == parameters->base_level)
        texture_generate_mipmap(ctx, slot->texture, slot->face);
}

void slot_write_pixels(struct context *ctx, const struct image_slot *slot, struct texture_box box,
                       const struct client_image *client)
{
    if (box_is_empty(box))
        return;
    if (client->data) {
        const struct texture_image *image = begin_write(ctx, slot, box);
        for (int slice = 0; slice < box.size[2]; slice++) {
            struct picture picture = image_picture(image, box, slice);
            client_image_unpack(ctx, client, slice, &picture);
        }
        image_compress(image, box);
    }
    end_write(ctx, slot);
}

void slot_write_blocks(struct context *ctx, const struct image_slot *slot, struct texture_box box,
                       const uint8_t *blocks)
{
    if (box_is_empty(box))
        return;
    if (blocks) {
        const struct texture_image *image = begin_write(ctx, slot, box);
        size_t stride = compressed_size(image->shape.format, box.size[0], 1, 1);
        for (int layer = 0; layer < box.size[2]; layer++) {
            struct picture picture = image_picture(image, box, layer);
            compressed_decode(image->shape.format, blocks, stride, &picture.image);
            for (size_t row = 0; row < divide_up(box.size[1], COMPRESSED_BLOCK_SIZE); row++, blocks += stride)
                memcpy(first_block(image, box, layer) + row * block_stride(image), blocks, stride);
        }
    }
    end_write(ctx, slot);
}

void slot_write_framebuffer(struct context *ctx, const struct image_slot *slot, struct texture_box box, int x,
                            int y)
{
    if (box_is_empty(box))
        return;
    struct picture picture = image_picture(slot_image(slot), box, 0);
    if (!read_framebuffer_copy(ctx, x, y, box.size[0], box.size[1], &picture))
        return;
    image_compress(slot_image(slot), box);
    end_write(ctx, slot);
}

void slot_write_picture(struct context *ctx, const struct image_slot *slot, const struct picture *picture)
{
    struct texture_box box = shape_box(&slot_image(slot)->shape);
    if (box_is_empty(box))
        return;
    struct picture to = image_picture(begin_write(ctx, slot, box), box, 0);
    transfer_picture(NULL, picture, &to, box.size[0], box.size[1]);
    image_compress(slot_image(slot), box);
    end_write(ctx, slot);
}
