/* Argument checks that the commands on images share. */
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"
#include "api/formats/es_formats.h"
#include "base/assert.h"
#include "format/compressed/codec.h"

bool check_level(struct context *ctx, enum sampler_target target, GLint level)
{
    int levels = texture_max_levels(target);
    REQUIRE_OR(false, level >= 0 && level < levels, GL_INVALID_VALUE, "level %d is not between 0 and %d",
               level, levels - 1);
    return true;
}

bool slot_find(struct context *ctx, struct texture *texture, unsigned dimensions, GLenum target,
               unsigned kinds, GLint level, struct image_slot *slot)
{
    const bool all_faces = !target && texture->target == SAMPLER_CUBE && kinds & TARGET_IMAGE;
    const GLenum name = all_faces ? GL_TEXTURE_CUBE_MAP_POSITIVE_X : target ?: texture_target_name(texture->target);
    const struct texture_target *found = texture_target_find(ctx, name, kinds);
    REQUIRE_OR(false,
               found && (!dimensions || (all_faces ? 3 : sampler_dimensions(found->target)) == dimensions),
               target_error(target), "target 0x%04X does not suit the command", name);
    ASSERT(found->target == texture->target);
    if (!check_level(ctx, found->target, level))
        return false;
    *slot = (struct image_slot){texture, found->face, level, found->kinds & TARGET_ANY_PROXY, all_faces};
    return true;
}

bool slot_find_shape(struct context *ctx, const struct image_slot *slot, struct texture_shape *shape)
{
    *shape = slot_image(slot)->shape;
    if (!slot->all_faces)
        return true;
    REQUIRE_OR(false, shape->format && texture_level_is(slot->texture, slot->level, shape),
               GL_INVALID_OPERATION, "the faces of level %d are missing or differ", slot->level);
    shape->size[2] = CUBE_FACES;
    return true;
}

bool check_sizes(struct context *ctx, GLsizei width, GLsizei height, GLsizei depth)
{
    REQUIRE_OR(false, width >= 0 && height >= 0 && depth >= 0, GL_INVALID_VALUE, "size %dx%dx%d is negative",
               width, height, depth);
    return true;
}

static bool takes_pixels(const struct offer *offer, const struct internal_format *internal, GLenum format,
                         GLenum type)
{
    if (internal_format_is_compressed(internal) && !format_has_encoder(internal->storage))
        return false;
    if (offer->api == API_DESKTOP) {
        enum pixel_content content = pixel_format_content(format);
        return (content == CONTENT_STENCIL) == (internal->base_name == GL_STENCIL_INDEX) &&
               content_has_depth(content) == internal_format_has_depth(internal) &&
               pixel_format_is_integer(format) == internal_format_is_integer(internal);
    }
    if (internal_format_is_compressed(internal))
        return format == internal->base_name || format == GL_RGBA;
    if (offer->has.ES_3_0)
        return es3_image_takes(internal, format, type);
    return format == (internal->name == GL_BGRA ? GL_BGRA : internal->base_name);
}

bool check_upload_format(struct context *ctx, const struct internal_format *internal, GLenum format,
                         GLenum type)
{
    REQUIRE_OR(false, takes_pixels(&ctx->offer, internal, format, type), GL_INVALID_OPERATION,
               "format 0x%x with type 0x%x does not suit the internal format 0x%x", format, type,
               internal->name);
    return true;
}

const struct internal_format *find_compressed_format(struct context *ctx, GLenum format)
{
    const struct internal_format *internal = internal_format_for_texture(format, &ctx->offer);
    REQUIRE_ENUM_OR(NULL, internal && internal_format_is_compressed(internal), format);
    return internal;
}

bool check_compressed_size(struct context *ctx, const struct internal_format *format, const int sizes[3],
                           GLsizei size)
{
    size_t expected = internal_format_image_bytes(format, sizes[0], sizes[1], sizes[2]);
    REQUIRE_OR(false, size >= 0 && (size_t)size == expected, GL_INVALID_VALUE, "imageSize %d is not %zu",
               size, expected);
    return true;
}

bool check_box(struct context *ctx, const struct texture_shape *shape, const GLint offsets[3],
               const GLsizei sizes[3], struct texture_box *box)
{
    if (!check_sizes(ctx, sizes[0], sizes[1], sizes[2]))
        return false;
    for (unsigned axis = 0; axis < 3; axis++) {
        int64_t start = (int64_t)offsets[axis] + shape->border[axis];
        REQUIRE_OR(false, start >= 0 && start + sizes[axis] <= shape_extent(shape, axis), GL_INVALID_VALUE,
                   "%d texels from %coffset %d do not fit the image", sizes[axis], "xyz"[axis],
                   offsets[axis]);
        box->offset[axis] = (int)start;
        box->size[axis] = sizes[axis];
    }
    return true;
}

bool check_whole_blocks(struct context *ctx, const struct texture_shape *shape, struct texture_box box,
                        GLenum error)
{
    for (unsigned axis = 0; axis < 2 && shape_is_compressed(shape); axis++) {
        int start = box.offset[axis], end = start + box.size[axis];
        int unit = (int)format_unit_size(shape->format->storage, axis);
        REQUIRE_OR(false, start % unit == 0 && (end % unit == 0 || end == shape->size[axis]), error,
                   "%d texels from %coffset %d are not whole blocks", box.size[axis], "xyz"[axis], start);
    }
    return true;
}
