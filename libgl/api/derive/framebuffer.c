/* This folder's part of the pipeline: the target, and the source of pixel rectangles. */
#include "api/derive/validate.h"
#include "api/state/context.h"

static void hold_target(struct pixel_state *pixel, const struct render_target *target)
{
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        struct storage *storage = target->images[i].storage;
        if (storage == pixel->held[i])
            continue;
        if (storage)
            resource_retain(&storage->resource);
        storage_release(pixel->held[i]);
        pixel->held[i] = storage;
    }
}

static void set_target(struct context *ctx, const struct render_target *target)
{
    struct render_target *current = &ctx->pipeline.target;
    if (render_target_equal(current, target))
        return;
    hold_target(&ctx->pixel, target);
    *current = *target;
    ctx->pipeline.changed |= CHANGED_TARGET;
    SET_UNIFORM(ctx->pixel.target.height, target->height, BIT(BANK_TARGET));
}

static bool derive_target(struct context *ctx)
{
    struct framebuffer_view view;
    if (!framebuffer_view(ctx, FRAMEBUFFER_DRAW, ALL_BUFFER_BITS, &view))
        return false;

    struct render_target target = {
        .images = {[ATTACHMENT_DEPTH] = view.depth, [ATTACHMENT_STENCIL] = view.stencil},
        .width = view.width,
        .height = view.height,
        .samples = view.samples,
    };
    struct target_key key = {
        .depth_format = view.depth.format,
        .stencil = view.stencil.storage,
        .samples = view.samples > 1 ? view.samples : 0,
        .unclamped_fragments =
            !clamp_mode_applies(ctx->pixel.clamps[CLAMP_FRAGMENT], framebuffer_view_has_floats(&view)),
        .unclamped_vertices = !pixel_clamps(ctx, CLAMP_VERTEX),
    };
    ctx->pixel.draws_integers = false;
    for (unsigned i = 0; i < view.color_count; i++) {
        const struct picture *color = &view.colors[i];
        target.images[ATTACHMENT_COLOR + i] = color->image;
        key.colors[i] = (struct color_target_key){
            color->image.format, color->base, color->srgb && ctx->pixel.framebuffer_srgb, view.outputs[i]};
        ctx->pixel.draws_integers |= picture_is_integer(color);
        /* Without glClampColor's fragment clamp, only the buffer's own range applies. */
        if (!ctx->offer.has.fixed_function && picture_layout(color)->type == CHANNEL_SNORM)
            key.unclamped_fragments = true;
    }
    set_target(ctx, &target);
    if (update_bytes(&ctx->pipeline.fragment_key.target, &key, sizeof(key)))
        ctx->pipeline.changed |= CHANGED_FRAGMENT_KEY;
    return true;
}

bool pixel_derive(struct context *ctx)
{
    struct pixel_state *pixel = &ctx->pixel;

    /* An intercepted draw writes no pixel, so the target can wait for the next draw. */
    pixel->target_stale |= (ctx->dirty & DIRTY_FRAMEBUFFER) != 0;
    if (!draw_makes_fragments(ctx->draw_kind))
        return true;
    if (pixel->target_stale) {
        ctx->dirty |= DIRTY_FRAMEBUFFER;
        if (!derive_target(ctx))
            return false;
        pixel->target_stale = false;
    }

    struct pixel_source_key source =
        ctx->draw_kind == DRAW_PIXELS ? pixel->source_key : (struct pixel_source_key){0};
    if (update_bytes(&ctx->pipeline.fragment_key.pixels, &source, sizeof(source)))
        ctx->pipeline.changed |= CHANGED_FRAGMENT_KEY;
    return true;
}

bool pixel_check_outputs(struct context *ctx)
{
    REQUIRE_OR(false,
               !ctx->pixel.draws_integers || !draw_makes_fragments(ctx->draw_kind) ||
                   ctx->pipeline.fragment_key.shader.id || !ctx->offer.has.fixed_function,
               GL_INVALID_OPERATION, "only a fragment shader can draw to a buffer of integers");
    return true;
}

void pixel_fill_banks(struct context *ctx, uint32_t banks)
{
    if (banks & BIT(BANK_TARGET))
        ctx->pipeline.banks[BANK_TARGET] = &ctx->pixel.target;
    if (banks & BIT(BANK_PIXEL_SOURCE))
        ctx->pipeline.banks[BANK_PIXEL_SOURCE] = &ctx->pixel.source;
}

void pixel_surfaces_changed(struct context *ctx)
{
    struct pixel_state *pixel = &ctx->pixel;
    const struct surface *surfaces[] = {
        [FRAMEBUFFER_DRAW] = ctx->draw_surface, [FRAMEBUFFER_READ] = ctx->read_surface};

    /* The first surface chooses the initial buffers, and so does one with another set of buffers. */
    for (unsigned role = 0; role < ARRAY_SIZE(surfaces); role++) {
        unsigned present = window_buffers_present(surfaces[role]);
        if (!present || present == pixel->window_buffers[role])
            continue;
        GLenum buffer = present & BIT(SURFACE_BACK) ? GL_BACK : GL_FRONT;
        pixel->window_buffers[role] = present;
        if (role == FRAMEBUFFER_DRAW)
            framebuffer_draw_to(&pixel->window, buffer);
        else
            pixel->window.read_buffer = buffer;
    }

    /* A window system must be able to free the memory of a surface that is no longer bound. */
    if (framebuffer_is_window(pixel->draw)) {
        set_target(ctx, &(struct render_target){.samples = 1});
        ctx->dirty |= DIRTY_FRAMEBUFFER;
    }
}

void pixel_show_front(struct context *ctx)
{
    struct surface *surface = ctx->draw_surface;
    if (!ctx->pixel.front_drawn)
        return;

    /* The next draw derives the target again, and so notes that it is the front. */
    ctx->pixel.front_drawn = false;
    ctx->dirty |= DIRTY_FRAMEBUFFER;
    if (!surface || !surface->hooks->show_front)
        return;
    surface_complete(surface, SURFACE_FRONT);
    surface->hooks->show_front(surface);
}

void context_update_surfaces(struct context *ctx)
{
    struct surface *draw = ctx->draw_surface, *read = ctx->read_surface;
    if (draw && draw->hooks->update)
        draw->hooks->update(draw);
    if (read && read != draw && read->hooks->update)
        read->hooks->update(read);
    validate_surfaces(ctx);
}
