/* Moving texels and blocks into an image. */
#include "api/commands/pixel/read.h"
#include "api/commands/pixel/transfer.h"
#include "api/commands/texture/image.h"

void begin_image_write(struct context *ctx, const struct chain_view *view, struct texture_box box)
{
    if (view_begin_write(ctx->device, view, box))
        texture_memory_changed(ctx);
}

struct image client_slice(const struct image *stored, const struct client_image *blocks, int slice)
{
    struct image image = *stored;
    image.pixels = client_image_row(blocks, 0, slice);
    image.row_stride = blocks->row_stride;
    return image;
}

/* OpenGL 2.1, section 3.8.8: automatic mipmap generation. */
static void update_mipmap(struct context *ctx, const struct image_slot *slot)
{
    const struct texture_parameters *parameters = &slot->texture->parameters;
    if (parameters->generate_mipmap && slot->level == parameters->base_level)
        texture_generate_mipmap(ctx, slot->texture, slot->face);
}

/* The source is a client's image, or else a picture. */
static void write_texels(struct context *ctx, const struct chain_view *view, struct texture_box box,
                         const struct client_image *client, const struct picture *picture)
{
    struct texel_access to;
    int slice = 0;

    begin_image_write(ctx, view, box);
    for (; slice < box.size[2] && view_open_texels(view, box, slice, ACCESS_WRITE, &to); slice++) {
        if (client)
            client_image_unpack(ctx, client, slice, &to.texels);
        else
            transfer_picture(NULL, picture, &to.texels, box.size[0], box.size[1]);
        view_close_texels(&to);
    }
    view_end_write(ctx->device, view, box);
    REQUIRE_MEMORY(slice == box.size[2]);
}

void slot_write_pixels(struct context *ctx, const struct image_slot *slot, struct texture_box box,
                       const struct client_image *client)
{
    if (box_is_empty(box))
        return;
    if (client->data)
        write_texels(ctx, &slot_image(slot)->view, box, client, NULL);
    update_mipmap(ctx, slot);
}

void slot_write_picture(struct context *ctx, const struct image_slot *slot, const struct picture *picture)
{
    const struct texture_box box = shape_box(&slot_image(slot)->shape);

    if (box_is_empty(box))
        return;
    write_texels(ctx, &slot_image(slot)->view, box, NULL, picture);
    update_mipmap(ctx, slot);
}

void slot_write_blocks(struct context *ctx, const struct image_slot *slot, struct texture_box box,
                       const struct client_image *blocks)
{
    const struct chain_view *view = &slot_image(slot)->view;

    if (box_is_empty(box))
        return;
    if (blocks->data) {
        begin_image_write(ctx, view, box);
        for (int slice = 0; slice < box.size[2]; slice++) {
            const struct image to = view_picture(view, box, slice).image,
                               from = client_slice(&to, blocks, slice);
            image_copy(&from, &to);
        }
        view_end_write(ctx->device, view, box);
    }
    update_mipmap(ctx, slot);
}

/* The image may be the very one that is read, so its memory stays where it is. */
void slot_write_framebuffer(struct context *ctx, const struct image_slot *slot, struct texture_box box, int x,
                            int y)
{
    const struct chain_view *view = &slot_image(slot)->view;
    struct texel_access to;

    if (box_is_empty(box))
        return;
    REQUIRE_MEMORY(view_open_texels(view, box, 0, ACCESS_WRITE, &to));
    if (!read_framebuffer_copy(ctx, x, y, box.size[0], box.size[1], &to.texels)) {
        storage_release(to.copy);
        return;
    }
    if (to.blocks.storage)
        device_sync(ctx->device, &to.blocks.storage->resource, ACCESS_WRITE);
    view_close_texels(&to);
    view_end_write(ctx->device, view, box);
    update_mipmap(ctx, slot);
}
