/* glGetTexLevelParameter (OpenGL 2.1, section 6.1.3). */
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"
#include "format/convert.h"

/* clang-format off */
static const struct {
    GLenum channel, size, type;
} channel_queries[] = {
    {GL_RED,       GL_TEXTURE_RED_SIZE,       GL_TEXTURE_RED_TYPE},
    {GL_GREEN,     GL_TEXTURE_GREEN_SIZE,     GL_TEXTURE_GREEN_TYPE},
    {GL_BLUE,      GL_TEXTURE_BLUE_SIZE,      GL_TEXTURE_BLUE_TYPE},
    {GL_ALPHA,     GL_TEXTURE_ALPHA_SIZE,     GL_TEXTURE_ALPHA_TYPE},
    {GL_LUMINANCE, GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_LUMINANCE_TYPE},
    {GL_INTENSITY, GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_INTENSITY_TYPE},
    {GL_DEPTH,     GL_TEXTURE_DEPTH_SIZE,     GL_TEXTURE_DEPTH_TYPE},
    {GL_STENCIL,   GL_TEXTURE_STENCIL_SIZE,   GL_TEXTURE_STENCIL_SIZE},
};
/* clang-format on */

static bool query_channel(const struct internal_format *format, GLenum pname, struct reply reply)
{
    for (size_t i = 0; i < ARRAY_SIZE(channel_queries); i++) {
        GLenum channel = channel_queries[i].channel;
        if (pname == channel_queries[i].size)
            reply_number(reply, 0, format ? internal_format_bits(format, channel) : 0);
        else if (pname == channel_queries[i].type)
            reply_number(reply, 0, format ? internal_format_type(format, channel) : GL_NONE);
        else
            continue;
        return true;
    }
    return false;
}

static GLenum reported_format(const struct internal_format *format)
{
    if (!format)
        return GL_RGBA;
    return format->flags & INTERNAL_GENERIC_COMPRESSED ? format->base_name : format->name;
}

/* Any other texture answers as one without a buffer. */
static bool query_buffer_range(const struct buffer_range *range, GLenum pname, struct reply reply)
{
    const size_t size = range->buffer && !range->size ? range->buffer->size : range->size;
    const size_t answers[] = {buffer_name(range->buffer), range->offset, size};
    unsigned which = enum_index(pname, ENUM_LIST(GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
                                                 GL_TEXTURE_BUFFER_OFFSET, GL_TEXTURE_BUFFER_SIZE));
    if (which != GL_INVALID_INDEX)
        reply_number(reply, 0, (double)answers[which]);
    return which != GL_INVALID_INDEX;
}

void texture_get_level(struct context *ctx, struct texture *texture, GLenum target, GLint level, GLenum pname,
                       struct reply reply)
{
    struct image_slot slot;
    if (!slot_find(ctx, texture, 0, target,
                   TARGET_IMAGE | TARGET_MULTISAMPLE | TARGET_BUFFER | TARGET_ANY_PROXY, level, &slot))
        return;
    const struct buffer_view *view = &texture->buffer_view;
    const bool has_buffer = view->range.buffer;
    const struct texture_shape row = {has_buffer ? view->format : NULL,
                                      .size = {buffer_view_texels(view), has_buffer, has_buffer}};
    const bool is_buffer = texture->target == SAMPLER_BUFFER;
    const struct texture_shape *shape = is_buffer ? &row : &slot_image(&slot)->shape;
    unsigned axis = enum_index(pname, ENUM_LIST(GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH));
    if (axis != GL_INVALID_INDEX) {
        reply_number(reply, 0, shape_extent(shape, axis));
    } else if (pname == GL_TEXTURE_BORDER) {
        reply_number(reply, 0, shape->border[0]);
    } else if (pname == GL_TEXTURE_SAMPLES) {
        reply_number(reply, 0, shape->samples);
    } else if (pname == GL_TEXTURE_FIXED_SAMPLE_LOCATIONS) {
        reply_number(reply, 0, !shape->loose_locations);
    } else if (pname == GL_TEXTURE_INTERNAL_FORMAT) {
        reply_number(reply, 0, is_buffer ? texture_buffer_format(ctx, view) : reported_format(shape->format));
    } else if (pname == GL_TEXTURE_SHARED_SIZE) {
        reply_number(reply, 0, shape->format && shape->format->name == GL_RGB9_E5 ? SHARED_EXPONENT_BITS : 0);
    } else if (pname == GL_TEXTURE_COMPRESSED) {
        reply_number(reply, 0, shape_is_compressed(shape));
    } else if (pname == GL_TEXTURE_COMPRESSED_IMAGE_SIZE) {
        REQUIRE(shape_is_compressed(shape) && !slot.proxy, GL_INVALID_OPERATION,
                "level %d is not a compressed image", level);
        reply_number(reply, 0,
                     (double)internal_format_image_bytes(shape->format, shape->size[0], shape->size[1],
                                                         shape->size[2]));
    } else if (!query_buffer_range(&view->range, pname, reply)) {
        REQUIRE_ENUM(query_channel(shape->format, pname, reply), pname);
    }
}
