/* Texture completeness (OpenGL 2.1, section 3.8.10). */
#include "api/objects/texture_storage.h"
#include "api/state/context.h"

bool texture_level_is(const struct texture *texture, int level, const struct texture_shape *shape)
{
    for (unsigned face = 0; face < texture_faces(texture); face++) {
        if (!shapes_equal(&texture_image(texture, face, level)->shape, shape))
            return false;
    }
    return true;
}

void texture_find_levels(const struct texture *texture, int *base, int *last)
{
    int max_level = texture->parameters.max_level;
    *base = MIN(texture->parameters.base_level, MAX_TEXTURE_LEVELS);
    if (texture->immutable_levels) {
        *base = MIN(*base, texture->immutable_levels - 1);
        max_level = CLAMP(max_level, *base, texture->immutable_levels - 1);
    }
    int smallest = *base + shape_level_count(&texture_image(texture, 0, *base)->shape) - 1;
    *last = MIN(MIN(smallest, max_level), texture_max_levels(texture->target) - 1);
}

static void describe_layout(struct texture *texture, int base, int level_count)
{
    const struct texture_shape *shape = &texture_image(texture, 0, base)->shape;
    size_t bytes = format_table[format_decoded(shape->format->storage)].bytes;
    struct sampler_uniforms *layout = &texture->layout;
    *layout =
        (struct sampler_uniforms){.texels = texture->chain.storage->data, .last_level = level_count - 1};
    memcpy(layout->size, shape->size, sizeof(layout->size));

    for (int i = 0; i < level_count; i++) {
        const struct texture_image *image = texture_image(texture, 0, base + i);
        size_t border_rows = shape->border[2] * shape_extent(&image->shape, 1) + shape->border[1];
        layout->level_offsets[i] =
            (int32_t)((image->offset + border_rows * image->row_stride) / bytes) + shape->border[0];
        layout->row_strides[i] = (int32_t)(image->row_stride / bytes);
    }
}

void texture_changed(struct context *ctx, struct texture *texture)
{
    /* In ES 3.0, a framebuffer's completeness depends on that of its textures. */
    ctx->dirty |= DIRTY_TEXTURES | (ctx->offer.has.ES_3_0 ? DIRTY_FRAMEBUFFER : 0);
    share_group_touch(ctx);
    texture->base_complete = texture->mipmap_complete = false;

    int base, last;
    texture_find_levels(texture, &base, &last);
    const struct texture_shape *shape = &texture_image(texture, 0, base)->shape;
    if (!shape->size[0] || !shape->size[1] || !shape->size[2] || !texture_level_is(texture, base, shape))
        return;

    bool mipmap_complete = last >= base;
    for (int level = base + 1; mipmap_complete && level <= last; level++) {
        struct texture_shape expected = shape_reduced(shape, level - base);
        mipmap_complete = texture_level_is(texture, level, &expected);
    }
    int level_count = mipmap_complete ? last - base + 1 : 1;
    REQUIRE_MEMORY(texture_gather_levels(ctx, texture, base, level_count));
    describe_layout(texture, base, level_count);
    texture->base_complete = true;
    texture->mipmap_complete = mipmap_complete;
}
