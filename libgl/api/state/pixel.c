/* The life of the state of pixel transfers and framebuffers, and its groups on the attribute stacks. */
#include <stdlib.h>

#include "api/state/context.h"

const struct pixel_store default_pixel_store = {.alignment = 4};

bool pixel_init(struct context *ctx)
{
    struct pixel_state *pixel = &ctx->pixel;

    pixel->pack = pixel->unpack = default_pixel_store;
    pixel->transfer.modes = (struct pixel_modes){.scale = {1, 1, 1, 1}, .depth_scale = 1, .zoom = {1, 1}};
    for (unsigned i = 0; i < PIXEL_MAP_COUNT; i++)
        pixel->transfer.maps[i].size = 1;
    pixel->clear.depth = 1;
    pixel->framebuffer_srgb = ctx->offer.api == API_ES; /* OpenGL ES cannot turn it off */
    pixel->clamps[CLAMP_VERTEX] = GL_TRUE;
    pixel->clamps[CLAMP_FRAGMENT] = pixel->clamps[CLAMP_READ] = GL_FIXED_ONLY;

    /* The first reference is never released, so it needs no destructor. */
    object_init(&pixel->window.object, GL_FRAMEBUFFER, 0, NULL);
    OBJECT_ASSIGN(pixel->draw, &pixel->window);
    OBJECT_ASSIGN(pixel->read, &pixel->window);
    return true;
}

void pixel_destroy(struct context *ctx)
{
    struct pixel_state *pixel = &ctx->pixel;

    object_release((struct object *)pixel->draw);
    object_release((struct object *)pixel->read);
    object_release((struct object *)pixel->renderbuffer);
    storage_release(pixel->bitmaps.storage);
    for (size_t i = 0; i < ARRAY_SIZE(pixel->spares.images); i++)
        image_drop(&pixel->spares.images[i]);
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++)
        storage_release(pixel->held[i]);
}

struct saved_groups {
    struct pixel_modes modes;
    struct clear_values clear;
    GLenum draw_buffers[MAX_COLOR_BUFFERS], read_buffer;
    GLenum clamps[CLAMP_STAGE_COUNT];
    bool drew_to_window, read_from_window;
};

void *pixel_attrib_save(struct context *ctx, UNUSED GLbitfield mask)
{
    const struct pixel_state *pixel = &ctx->pixel;
    struct saved_groups *saved = malloc(sizeof(*saved));
    if (!saved)
        return NULL;

    *saved = (struct saved_groups){
        .modes = pixel->transfer.modes,
        .clear = pixel->clear,
        .read_buffer = pixel->read->read_buffer,
        .drew_to_window = framebuffer_is_window(pixel->draw),
        .read_from_window = framebuffer_is_window(pixel->read),
    };
    memcpy(saved->clamps, pixel->clamps, sizeof(saved->clamps));
    memcpy(saved->draw_buffers, pixel->draw->draw_buffers, sizeof(saved->draw_buffers));
    return saved;
}

/* The names of a window's buffers mean nothing to a framebuffer object, nor the other way round. */
void pixel_attrib_restore(struct context *ctx, const void *data, GLbitfield mask)
{
    const struct saved_groups *saved = data;
    struct pixel_state *pixel = &ctx->pixel;

    for (unsigned stage = 0; stage < CLAMP_STAGE_COUNT; stage++) {
        if (mask & (GL_ENABLE_BIT | (stage == CLAMP_VERTEX ? GL_LIGHTING_BIT : GL_COLOR_BUFFER_BIT)))
            SET_STATE(pixel->clamps[stage], saved->clamps[stage], DIRTY_FRAMEBUFFER);
    }
    if (mask & GL_PIXEL_MODE_BIT) {
        pixel->transfer.modes = saved->modes;
        if (saved->read_from_window == framebuffer_is_window(pixel->read))
            pixel->read->read_buffer = saved->read_buffer;
    }
    if (mask & GL_COLOR_BUFFER_BIT) {
        memcpy(pixel->clear.color, saved->clear.color, sizeof(pixel->clear.color));
        memcpy(pixel->clear.integers, saved->clear.integers, sizeof(pixel->clear.integers));
        pixel->clear.index = saved->clear.index;
        if (saved->drew_to_window == framebuffer_is_window(pixel->draw) &&
            update_bytes(pixel->draw->draw_buffers, saved->draw_buffers, sizeof(saved->draw_buffers)))
            framebuffer_changed(ctx, pixel->draw);
    }
    if (mask & GL_ACCUM_BUFFER_BIT)
        memcpy(pixel->clear.accum, saved->clear.accum, sizeof(pixel->clear.accum));
    if (mask & GL_DEPTH_BUFFER_BIT)
        pixel->clear.depth = saved->clear.depth;
    if (mask & GL_STENCIL_BUFFER_BIT)
        pixel->clear.stencil = saved->clear.stencil;
}

void pixel_attrib_free(void *saved)
{
    free(saved);
}

struct saved_stores {
    struct pixel_store pack, unpack;
    struct buffer *pack_buffer, *unpack_buffer;
};

void *pixel_client_attrib_save(struct context *ctx, UNUSED GLbitfield mask)
{
    struct saved_stores *saved = malloc(sizeof(*saved));
    if (!saved)
        return NULL;

    *saved = (struct saved_stores){.pack = ctx->pixel.pack, .unpack = ctx->pixel.unpack};
    OBJECT_ASSIGN(saved->pack_buffer, ctx->vertex.buffers[BUFFER_PIXEL_PACK]);
    OBJECT_ASSIGN(saved->unpack_buffer, ctx->vertex.buffers[BUFFER_PIXEL_UNPACK]);
    return saved;
}

void pixel_client_attrib_restore(struct context *ctx, const void *data, UNUSED GLbitfield mask)
{
    const struct saved_stores *saved = data;

    ctx->pixel.pack = saved->pack;
    ctx->pixel.unpack = saved->unpack;
    buffer_restore_binding(&ctx->vertex.buffers[BUFFER_PIXEL_PACK], saved->pack_buffer);
    buffer_restore_binding(&ctx->vertex.buffers[BUFFER_PIXEL_UNPACK], saved->unpack_buffer);
}

void pixel_client_attrib_free(void *data)
{
    struct saved_stores *saved = data;

    object_release((struct object *)saved->pack_buffer);
    object_release((struct object *)saved->unpack_buffer);
    free(saved);
}

void framebuffer_changed(struct context *ctx, const struct framebuffer *framebuffer)
{
    if (framebuffer == ctx->pixel.draw)
        ctx->dirty |= DIRTY_FRAMEBUFFER;
    if (!framebuffer_is_window(framebuffer))
        share_group_touch(ctx);
}
