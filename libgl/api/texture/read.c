/* Reading images and their properties (OpenGL 2.1, sections 6.1.3 and 6.1.4). */
#include "api/texture/image.h"
#include "api/texture/s3tc.h"
#include "api/texture/values.h"
#include "format/convert.h"

static bool has_content(const struct internal_format *format, enum pixel_content content)
{
    if (content == CONTENT_COLOR)
        return internal_format_has_color(format);
    return content == CONTENT_DEPTH ? internal_format_has_depth(format) : internal_format_has_stencil(format);
}

void api_GetTexImage(struct context *ctx, GLenum target, GLint level, GLenum format, GLenum type,
                     void *pixels)
{
    struct image_slot slot;
    if (!slot_find(ctx, 0, target, TARGET_IMAGE, level, &slot) || !pixel_format_check(ctx, format, type))
        return;
    enum pixel_content content = pixel_format_content(format);
    REQUIRE_ENUM(content != CONTENT_INDEX && content != CONTENT_STENCIL, format);
    const struct texture_image *image = slot_image(&slot);
    if (!image->storage)
        return;
    REQUIRE(has_content(image->shape.format, content) &&
                pixel_format_is_integer(format) == internal_format_is_integer(image->shape.format),
            GL_INVALID_OPERATION, "the image does not hold what format 0x%x asks for", format);

    struct texture_box box = shape_box(&image->shape);
    struct image_request request = {sampler_dimensions(slot.texture->target),
                                    box.size[0],
                                    box.size[1],
                                    box.size[2],
                                    format,
                                    type,
                                    pixels};
    struct client_image client;
    if (!client_image_open(ctx, PIXEL_PACK, &request, &client) || !client.data)
        return;
    texture_begin_read(ctx, image);
    for (int slice = 0; slice < box.size[2]; slice++) {
        struct picture picture = image_picture(image, box, slice);
        client_image_pack(&client, slice, &picture);
    }
}

static bool is_compressed(const struct texture_shape *shape)
{
    return shape->format && (shape->format->flags & INTERNAL_COMPRESSED);
}

static size_t compressed_size(const struct texture_shape *shape)
{
    return s3tc_size(shape->format->name, shape->size[0], shape->size[1], shape->size[2]);
}

void api_GetCompressedTexImage(struct context *ctx, GLenum target, GLint level, void *img)
{
    struct image_slot slot;
    if (!slot_find(ctx, 0, target, TARGET_IMAGE, level, &slot))
        return;
    const struct texture_image *image = slot_image(&slot);
    REQUIRE(is_compressed(&image->shape), GL_INVALID_OPERATION, "level %d is not compressed", level);
    uint8_t *data;
    if (client_bytes_open(ctx, PIXEL_PACK, img, compressed_size(&image->shape), &data) && data &&
        image->blocks)
        memcpy(data, image->blocks, compressed_size(&image->shape));
}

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

static bool query_channel(const struct internal_format *format, GLenum pname, struct answer answer)
{
    for (size_t i = 0; i < ARRAY_SIZE(channel_queries); i++) {
        GLenum channel = channel_queries[i].channel;
        if (pname == channel_queries[i].size)
            answer_number(answer, 0, format ? internal_format_bits(format, channel) : 0);
        else if (pname == channel_queries[i].type)
            answer_number(answer, 0, format ? internal_format_type(format, channel) : GL_NONE);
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

static void get_level(struct context *ctx, GLenum target, GLint level, GLenum pname, struct answer answer)
{
    struct image_slot slot;
    if (!slot_find(ctx, 0, target, TARGET_IMAGE | TARGET_PROXY, level, &slot))
        return;
    const struct texture_shape *shape = &slot_image(&slot)->shape;
    unsigned axis = enum_index(pname, ENUM_LIST(GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_DEPTH));
    if (axis != GL_INVALID_INDEX) {
        answer_number(answer, 0, shape_extent(shape, axis));
    } else if (pname == GL_TEXTURE_BORDER) {
        answer_number(answer, 0, shape->border[0]);
    } else if (pname == GL_TEXTURE_INTERNAL_FORMAT) {
        answer_number(answer, 0, reported_format(shape->format));
    } else if (pname == GL_TEXTURE_SHARED_SIZE) {
        answer_number(answer, 0,
                      shape->format && shape->format->name == GL_RGB9_E5 ? SHARED_EXPONENT_BITS : 0);
    } else if (pname == GL_TEXTURE_COMPRESSED) {
        answer_number(answer, 0, is_compressed(shape));
    } else if (pname == GL_TEXTURE_COMPRESSED_IMAGE_SIZE) {
        REQUIRE(is_compressed(shape) && !slot.proxy, GL_INVALID_OPERATION,
                "level %d is not a compressed image", level);
        answer_number(answer, 0, (double)compressed_size(shape));
    } else {
        REQUIRE_ENUM(query_channel(shape->format, pname, answer), pname);
    }
}

void api_GetTexLevelParameterfv(struct context *ctx, GLenum target, GLint level, GLenum pname,
                                GLfloat *params)
{
    get_level(ctx, target, level, pname, (struct answer){VALUE_FLOAT, params});
}

void api_GetTexLevelParameteriv(struct context *ctx, GLenum target, GLint level, GLenum pname, GLint *params)
{
    get_level(ctx, target, level, pname, (struct answer){VALUE_INT, params});
}
