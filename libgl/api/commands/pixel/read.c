/* Reading the framebuffer (OpenGL 2.1, section 4.3.2). */
#include "api/commands/pixel/read.h"

#include "api/commands/pixel/transfer.h"
#include "api/formats/es_formats.h"
#include "api/formats/image_tasks.h"
#include "api/state/context.h"
#include "format/compressed/codec.h"

GLbitfield buffers_of_content(enum pixel_content content)
{
    GLbitfield buffers = (content_has_depth(content) ? GL_DEPTH_BUFFER_BIT : 0) |
                         (content_has_stencil(content) ? GL_STENCIL_BUFFER_BIT : 0);
    return buffers ? buffers : GL_COLOR_BUFFER_BIT;
}

bool readable_view(struct context *ctx, GLbitfield buffers, struct framebuffer_view *view)
{
    if (!framebuffer_view(ctx, FRAMEBUFFER_READ, buffers, view))
        return false;
    REQUIRE_OR(false, view->samples == 1 || framebuffer_is_window(ctx->pixel.read), GL_INVALID_OPERATION,
               "the read framebuffer object is multisampled");
    REQUIRE_OR(false, !(buffers & GL_COLOR_BUFFER_BIT) || view->color_count, GL_INVALID_OPERATION,
               "there is no colour buffer to read");
    REQUIRE_OR(false, !(buffers & GL_DEPTH_BUFFER_BIT) || view->depth.format, GL_INVALID_OPERATION,
               "there is no depth buffer to read");
    REQUIRE_OR(false, !(buffers & GL_STENCIL_BUFFER_BIT) || view->stencil.format, GL_INVALID_OPERATION,
               "there is no stencil buffer to read");
    return true;
}

/* Queued work may have yet to write the picture. Depth and stencil come from the first sample. */
static bool find_readable(struct context *ctx, const struct framebuffer_view *view, struct rect rect,
                          struct readable *readable)
{
    const struct picture whole = view->color_count
                                     ? view->colors[0]
                                     : (struct picture){.image = view->depth, .stencil = view->stencil};
    const int width = rect.x1 - rect.x0, height = rect.y1 - rect.y0;

    *readable = (struct readable){.picture = picture_window(&whole, rect.x0, rect.y0, width, height)};
    if (!view->color_count || whole.image.samples == 1)
        return true;

    struct image resolved;
    REQUIRE_MEMORY_OR(false, image_create(&resolved, whole.image.format, width, height, 1));
    image_resolve_in_turn(ctx->device, &readable->picture.image, &resolved,
                          whole.srgb && ctx->pixel.framebuffer_srgb);
    readable->picture.image = resolved;
    readable->resolved = resolved.storage;
    return true;
}

bool readable_open(struct context *ctx, const struct framebuffer_view *view, struct rect rect,
                   struct readable *readable)
{
    if (!find_readable(ctx, view, rect, readable))
        return false;
    picture_sync(ctx->device, &readable->picture, ACCESS_READ);
    return true;
}

/* EXT_read_format_bgra, NV_read_depth and NV_read_stencil have pairs that no texture takes. */
static bool is_read_only_pair(const struct offer *offer, GLenum format, GLenum type)
{
    if (format == GL_BGRA)
        return type == GL_UNSIGNED_SHORT_4_4_4_4_REV || type == GL_UNSIGNED_SHORT_1_5_5_5_REV;
    return offer->has.ES_3_0 && ((format == GL_DEPTH_COMPONENT && type == GL_UNSIGNED_INT_24_8) ||
                                 (format == GL_STENCIL_INDEX && type == GL_UNSIGNED_BYTE));
}

/* As far as that does not depend on the buffer. In ES 2.0 (section 4.3.1), none of it does. */
static bool check_pair(struct context *ctx, GLenum format, GLenum type)
{
    if (ctx->offer.api == API_ES && is_read_only_pair(&ctx->offer, format, type))
        return true;
    /* The types of such pairs are known enums, whatever the format. */
    const bool mismatched = ctx->offer.api == API_ES && is_read_only_pair(&ctx->offer, GL_BGRA, type);
    if (!mismatched && !pixel_format_check(ctx, format, type))
        return false;

    const bool in_es2 =
        format == GL_BGRA || (format == GL_RGBA && (type == GL_UNSIGNED_BYTE || type == GL_FLOAT));
    REQUIRE_OR(false, !mismatched && (offer_is_early_es(&ctx->offer) ? in_es2 : format != GL_COLOR_INDEX),
               GL_INVALID_OPERATION, "format 0x%04x with type 0x%04x cannot be read", format, type);
    return true;
}

/* ES 3.0, section 4.3.2, with EXT_color_buffer_float, EXT_texture_norm16 and NV_read_depth_stencil. */
static bool es3_reads_as(const struct framebuffer_view *view, GLenum format, GLenum type)
{
    if (!view->color_count)
        return (type == GL_FLOAT || type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) ==
               (view->depth.format == FORMAT_DEPTH32F);

    GLenum native_format, native_type;
    if (es_native_pair(view->formats[0], &native_format, &native_type) && format == native_format &&
        type == native_type)
        return true;

    const GLenum component_type = internal_format_component_type(view->formats[0]);
    const bool norm16 = view->formats[0]->flags & INTERNAL_NORM16;
    if (component_type == GL_SIGNED_NORMALIZED)
        return format == GL_RGBA && type == (norm16 ? GL_SHORT : GL_BYTE);
    if (norm16 && format == GL_RGBA && type == GL_UNSIGNED_SHORT)
        return true;
    if (component_type == GL_UNSIGNED_NORMALIZED)
        return (format == GL_RGBA && type == GL_UNSIGNED_BYTE) || format == GL_BGRA;
    return format == (component_type == GL_FLOAT ? GL_RGBA : GL_RGBA_INTEGER) && type == component_type;
}

void api_PackPixels(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                    GLenum type, size_t capacity, void *pixels)
{
    struct framebuffer_view view;
    struct client_image client;
    struct readable source;

    REQUIRE(width >= 0 && height >= 0, GL_INVALID_VALUE, "size %d by %d is negative", width, height);
    if (!check_pair(ctx, format, type) ||
        !readable_view(ctx, buffers_of_content(pixel_format_content(format)), &view))
        return;
    REQUIRE(ctx->offer.has.ES_3_0 ? es3_reads_as(&view, format, type)
                                  : pixel_format_is_integer(format) == picture_is_integer(&view.colors[0]),
            GL_INVALID_OPERATION, "the buffer cannot be read as format 0x%04x with type 0x%04x", format,
            type);
    /* NV_read_depth may leave the place of stencil empty. */
    if (type == GL_UNSIGNED_INT_24_8)
        format = GL_DEPTH_STENCIL;
    if (!client_image_open(ctx, PIXEL_PACK,
                           &(struct image_request){2, width, height, 1, format, type, pixels}, &client) ||
        !check_pack_room(ctx, client.reach, capacity))
        return;

    struct rect rect = rect_within(x, y, width, height, view.width, view.height);
    if (rect_empty(rect) || !client.data || !find_readable(ctx, &view, rect, &source))
        return;
    client_image_crop(&client, rect.x0 - x, rect.y0 - y, 0, rect.x1 - rect.x0, rect.y1 - rect.y0, 1);
    client_image_read(ctx, &client, &source.picture);
    storage_release(source.resolved);
}

bool read_framebuffer_check(struct context *ctx, const struct internal_format *format, bool defines)
{
    GLbitfield buffers = (internal_format_has_color(format) ? GL_COLOR_BUFFER_BIT : 0) |
                         (internal_format_has_depth(format) ? GL_DEPTH_BUFFER_BIT : 0) |
                         (internal_format_has_stencil(format) ? GL_STENCIL_BUFFER_BIT : 0);
    struct framebuffer_view view;

    if (!readable_view(ctx, buffers, &view))
        return false;
    REQUIRE_OR(false, internal_format_is_integer(format) == picture_is_integer(&view.colors[0]),
               GL_INVALID_OPERATION, "only one of the image and the read buffer holds integers");
    REQUIRE_OR(false, !internal_format_is_compressed(format) || format_has_encoder(format->storage),
               GL_INVALID_OPERATION, "format 0x%04x is only given as blocks", format->name);
    if (ctx->offer.api == API_DESKTOP)
        return true;
    REQUIRE_OR(false, view.color_count, GL_INVALID_OPERATION, "depth cannot be copied");
    return es_check_copy(ctx, &ctx->offer, view.formats[0], format, defines);
}

bool read_framebuffer_copy(struct context *ctx, int x, int y, int width, int height, const struct picture *to)
{
    GLbitfield buffers = to->stencil.storage ? GL_STENCIL_BUFFER_BIT : 0;
    if (to->image.storage)
        buffers |= format_is_depth(to->image.format) ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT;
    struct framebuffer_view view;
    struct readable source;

    if (!framebuffer_view(ctx, FRAMEBUFFER_READ, buffers, &view))
        return false;
    struct rect rect = rect_within(x, y, width, height, view.width, view.height);
    if (rect_empty(rect))
        return true;
    if (!readable_open(ctx, &view, rect, &source))
        return false;

    struct picture part = picture_window(to, rect.x0 - x, rect.y0 - y, rect.x1 - rect.x0, rect.y1 - rect.y0);
    struct picture apart = {0};
    bool copied = !pictures_overlap(&source.picture, &part) || picture_duplicate(&source.picture, &apart);
    if (copied) {
        picture_sync(ctx->device, to, ACCESS_WRITE);
        transfer_picture(&ctx->pixel.transfer, apart.image.storage ? &apart : &source.picture, &part,
                         part.image.width, part.image.height);
    }
    picture_release(&apart);
    storage_release(source.resolved);
    REQUIRE_MEMORY_OR(false, copied);
    return true;
}
