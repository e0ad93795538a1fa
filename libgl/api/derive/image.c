/* From image units to the formats in a key, their uniforms and the bytes that a shader may use. */
#include "api/derive/image.h"

#include "api/objects/texture_storage.h"

static bool can_view(const struct image_unit *unit, const struct internal_format *own)
{
    return internal_format_suits_images(own) &&
           format_table[own->storage].bytes == format_table[unit->format->storage].bytes;
}

/* These two give no storage for a unit that is not valid (OpenGL 4.6, section 8.26). */
static struct storage_range describe_buffer(const struct image_unit *unit, struct image_uniforms *uniforms)
{
    const struct buffer_view *view = &unit->texture->buffer_view;
    const uint32_t texels = buffer_view_texels(view);

    if (!texels || !can_view(unit, view->format))
        return (struct storage_range){0};
    *uniforms = (struct image_uniforms){.size = {texels, 1, 1}};
    return (struct storage_range){view->range.buffer->storage, view->range.offset,
                                  .size = (size_t)texels * format_table[view->format->storage].bytes};
}

static struct storage_range describe_level(const struct image_unit *unit, struct image_uniforms *uniforms)
{
    const struct texture *texture = unit->texture;
    int base, last;

    texture_find_levels(texture, &base, &last);
    if (!texture->base_complete || unit->level < base || unit->level - base >= texture->sampled.level_count)
        return (struct storage_range){0};

    const struct chain_view view = view_levels(&texture->sampled, unit->level - base, 1);
    const struct texture_shape shape = view_shape(&view);
    struct texture_box box = shape_box(&shape);
    if (shape.border[0] || !can_view(unit, view.format))
        return (struct storage_range){0};
    if (!unit->layered && image_target_has_layers(texture->target)) {
        const unsigned axis = MIN(shape.axes, 2);
        if (unit->layer >= box.size[axis])
            return (struct storage_range){0};
        box.offset[axis] = unit->layer;
        box.size[axis] = 1;
    }

    const struct image image = view_picture(&view, box, 0).image;
    const size_t bytes = format_table[image.format].bytes;
    const uint8_t *end = image_pixel(&image, image.width, image.height - 1, box.size[2] * image.samples - 1);
    *uniforms = (struct image_uniforms){.size = {box.size[0], box.size[1], box.size[2]},
                                        .samples = image.samples,
                                        .row_stride = image.row_stride / bytes,
                                        .slice_stride = image.sample_stride / bytes};
    return (struct storage_range){image.storage, image.pixels - image.storage->data,
                                  .size = end - image.pixels};
}

static enum format add_image(struct stage_images *images, unsigned index, const struct image_unit *unit,
                             enum access access)
{
    struct image_uniforms *uniforms = &images->uniforms[index];

    if (!unit->texture)
        return FORMAT_NONE;
    struct storage_range range =
        (unit->texture->target == SAMPLER_BUFFER ? describe_buffer : describe_level)(unit, uniforms);
    if (!range.storage)
        return FORMAT_NONE;
    /* A storage has padding, so the last word is there even if the texels do not fill it. */
    uniforms->memory = (struct ir_buffer){range.storage->data + range.offset,
                                          MIN(divide_up(range.size, sizeof(uint32_t)), INT32_MAX)};
    range.access = access;
    images->ranges[images->range_count++] = range;
    return unit->format->storage;
}

void images_derive(struct context *ctx, enum stage stage)
{
    struct shader_key *key = pipeline_shader_key(&ctx->pipeline, stage);
    struct stage_images *images = &ctx->texture.images[stage];
    const struct shader *shader = key->shader;
    uint8_t formats[MAX_STAGE_IMAGES] = {0};

    images->range_count = 0;
    for (unsigned i = 0; shader && i < shader->image_count; i++) {
        const struct shader_image *image = &shader->images[i];
        formats[i] = add_image(images, i, &ctx->texture.image_units[image->unit],
                               shader->has_effects && !image->read_only ? ACCESS_WRITE : ACCESS_READ);
    }
    ctx->stale_banks |= stage_banks(BANK_IMAGES, BIT(stage));
    if (update_bytes(key->image_formats, formats, sizeof(formats)))
        ctx->pipeline.changed |= CHANGED_KEY << stage;
}

void images_list_ranges(struct context *ctx, enum stage stage)
{
    const struct stage_images *images = &ctx->texture.images[stage];
    struct storage_range_list *list = &ctx->pipeline.buffers[stage];

    for (unsigned i = 0; i < images->range_count; i++)
        list->items[list->count++] = images->ranges[i];
}
