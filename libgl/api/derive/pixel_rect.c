#include "api/derive/pixel_rect.h"

#include "api/derive/validate.h"

bool pixel_rect_prepare(struct context *ctx, struct pixel_source_key key)
{
    if (update_bytes(&ctx->pixel.source_key, &key, sizeof(key)))
        ctx->dirty |= DIRTY_DRAW_KIND;
    return validate_state(ctx, DRAW_PIXELS, CLASS_POLYGON);
}

bool pixel_rect_draw(struct context *ctx, struct pixel_rect *rect, const struct pixel_source_uniforms *source,
                     struct storage *first, struct storage *second)
{
    struct pipeline *pipeline = &ctx->pipeline;
    struct resource_list *resources = &pipeline->textures[STAGE_FRAGMENT];
    const unsigned texture_count = resources->count;

    if (update_bytes(&ctx->pixel.source, source, sizeof(*source)))
        ctx->stale_banks |= BIT(BANK_PIXEL_SOURCE);
    if (!validate_kernels(ctx))
        return false;
    if (first)
        resources->items[resources->count++] = &first->resource;
    if (second)
        resources->items[resources->count++] = &second->resource;
    pipeline->changed |= CHANGED_TEXTURES;
    rect->depth = ctx->vertex.raster.window[2];
    rect->varyings = ctx->vertex.raster.varyings;

    bool drawn = device_draw_pixels(ctx->device, pipeline, rect);
    resources->count = texture_count;
    pipeline->changed |= CHANGED_TEXTURES;
    REQUIRE_MEMORY_OR(false, drawn);
    return true;
}
