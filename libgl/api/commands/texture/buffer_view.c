/* Buffer textures, and the clearing of buffers in their formats (OpenGL 4.6, sections 8.9 and 6.2.1). */
#include "api/commands/buffer/functions.h"
#include "api/commands/pixel/client_image.h"
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"

/* clang-format off */
#define INTEGERS(stem, suffix) \
    stem##8I##suffix, stem##16I##suffix, stem##32I##suffix, stem##8UI##suffix, stem##16UI##suffix, stem##32UI##suffix

/* Each of these is stored in exactly the layout that its name tells. */
static const GLenum formats[] = {
    GL_R8,                GL_R16,                 GL_R16F,                   GL_R32F,
    GL_RG8,               GL_RG16,                GL_RG16F,                  GL_RG32F,
    GL_RGBA8,             GL_RGBA16,              GL_RGBA16F,                GL_RGBA32F,
    GL_ALPHA8,            GL_ALPHA16,             GL_ALPHA16F_ARB,           GL_ALPHA32F_ARB,
    GL_LUMINANCE8,        GL_LUMINANCE16,         GL_LUMINANCE16F_ARB,       GL_LUMINANCE32F_ARB,
    GL_LUMINANCE8_ALPHA8, GL_LUMINANCE16_ALPHA16, GL_LUMINANCE_ALPHA16F_ARB, GL_LUMINANCE_ALPHA32F_ARB,
    GL_INTENSITY8,        GL_INTENSITY16,         GL_INTENSITY16F_ARB,       GL_INTENSITY32F_ARB,
    INTEGERS(GL_R, ), INTEGERS(GL_RG, ), INTEGERS(GL_RGBA, ),
    INTEGERS(GL_ALPHA, _EXT), INTEGERS(GL_LUMINANCE, _EXT), INTEGERS(GL_LUMINANCE_ALPHA, _EXT),
    INTEGERS(GL_INTENSITY, _EXT),
    GL_INVALID_INDEX,
};
/* clang-format on */

const struct internal_format *buffer_texture_format(GLenum name, const struct offer *offer)
{
    const bool es = offer->api == API_ES;
    const bool listed =
        enum_listed(name, formats) || ((es || offer->has.ARB_texture_buffer_object_rgb32) &&
                                       enum_listed(name, ENUM_LIST(GL_RGB32F, GL_RGB32I, GL_RGB32UI)));
    const struct internal_format *format = listed ? internal_format_for_texture(name, offer) : NULL;
    return format && es && format->base > BASE_RED ? NULL : format;
}

/* A size of 0 stands for the whole buffer. */
static void set_view(struct context *ctx, struct texture *texture, GLenum internalformat, GLuint name,
                     size_t offset, size_t size)
{
    const struct internal_format *format = buffer_texture_format(internalformat, &ctx->offer);
    struct buffer *buffer = names_find(&ctx->shared->buffers, name);
    REQUIRE_ENUM(format, internalformat);
    REQUIRE(buffer || !name, GL_INVALID_OPERATION, "%u is not a buffer", name);
    REQUIRE(!buffer || (offset <= buffer->size && size <= buffer->size - offset), GL_INVALID_VALUE,
            "%zu bytes at offset %zu are not within the buffer's %zu", size, offset, buffer->size);

    struct buffer_view *view = &texture->buffer_view;
    OBJECT_ASSIGN(view->range.buffer, buffer);
    view->range.offset = offset;
    view->range.size = size;
    view->format = format;
    if (buffer)
        buffer->is_viewed = true;
    ctx->dirty |= DIRTY_TEXTURES;
    share_group_touch(ctx);
}

void texture_set_buffer(struct context *ctx, struct texture *texture, GLenum internalformat, GLuint buffer)
{
    set_view(ctx, texture, internalformat, buffer, 0, 0);
}

void texture_set_buffer_range(struct context *ctx, struct texture *texture, GLenum internalformat,
                              GLuint buffer, GLintptr offset, GLsizeiptr size)
{
    if (!buffer)
        offset = size = 0;
    REQUIRE(offset >= 0 && offset % TEXTURE_BUFFER_ALIGNMENT == 0, GL_INVALID_VALUE,
            "offset %td is negative, or no multiple of %d", offset, TEXTURE_BUFFER_ALIGNMENT);
    REQUIRE(size > 0 || !buffer, GL_INVALID_VALUE, "size %td is not positive", size);
    set_view(ctx, texture, internalformat, buffer, offset, size);
}

/* Other commands have another error for an empty binding point. */
struct buffer *buffer_to_clear(struct context *ctx, GLenum target)
{
    struct buffer **binding = buffer_binding(ctx, target);
    REQUIRE_OR(NULL, !binding || *binding, GL_INVALID_VALUE, "no buffer is bound to target %#x", target);
    return binding ? *binding : NULL;
}

/* Null data stands for zeros. */
void buffer_clear_range(struct context *ctx, struct buffer *buffer, GLenum internalformat, GLintptr offset,
                        GLsizeiptr size, GLenum format, GLenum type, const void *data)
{
    const struct internal_format *internal = buffer_texture_format(internalformat, &ctx->offer);
    struct client_image client;
    REQUIRE_ENUM(internal, internalformat);
    REQUIRE(enum_exists(ctx, format) && enum_exists(ctx, type) &&
                client_image_describe(&client, format, type) && client.content == CONTENT_COLOR,
            GL_INVALID_VALUE, "format 0x%04X with type 0x%04X is no colour", format, type);
    REQUIRE(pixel_format_is_integer(format) == internal_format_is_integer(internal), GL_INVALID_OPERATION,
            "only one of format and internalformat is of integers");

    uint32_t words[MAX_PIXEL_WORDS] = {0};
    struct picture texel = internal_format_picture(internal);
    texel.image = (struct image){.pixels = (uint8_t *)words, .format = internal->storage};
    if (data) {
        client_image_wrap(&client, data, 1, 1);
        client_image_unpack_as_is(&client, 0, &texel);
    }
    buffer_fill(ctx, buffer, offset, size, words, format_table[internal->storage].bytes);
}

void buffer_clear(struct context *ctx, struct buffer *buffer, GLenum internalformat, GLenum format,
                  GLenum type, const void *data)
{
    buffer_clear_range(ctx, buffer, internalformat, 0, (GLsizeiptr)buffer->size, format, type, data);
}
