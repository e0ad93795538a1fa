/* What glGet reports about the bound framebuffers. */
#include "api/formats/es_formats.h"
#include "api/state/context.h"

unsigned pixel_draw_bits(struct context *ctx, GLenum channel)
{
    enum attachment attachment = channel == GL_DEPTH     ? ATTACHMENT_DEPTH
                                 : channel == GL_STENCIL ? ATTACHMENT_STENCIL
                                                         : ATTACHMENT_COLOR;
    const struct internal_format *format = framebuffer_format(ctx, FRAMEBUFFER_DRAW, attachment);
    return format ? internal_format_bits(format, channel) : 0;
}

unsigned pixel_draw_samples(struct context *ctx)
{
    unsigned samples = framebuffer_samples(ctx, FRAMEBUFFER_DRAW);
    return samples > 1 ? samples : 0;
}

unsigned pixel_accum_bits(const struct context *ctx)
{
    enum { REPORTED_BITS = 16 };
    return framebuffer_is_window(ctx->pixel.draw) && ctx->draw_surface && ctx->draw_surface->format.accum
               ? REPORTED_BITS
               : 0;
}

bool pixel_draw_srgb_capable(struct context *ctx)
{
    const struct internal_format *format = framebuffer_format(ctx, FRAMEBUFFER_DRAW, ATTACHMENT_COLOR);
    return format && internal_format_is_srgb(format);
}

GLenum pixel_draw_component_type(struct context *ctx)
{
    const struct internal_format *format = framebuffer_format(ctx, FRAMEBUFFER_DRAW, ATTACHMENT_COLOR);
    return format ? internal_format_component_type(format) : GL_NONE;
}

bool pixel_has_integer_buffer(struct context *ctx)
{
    for (unsigned i = 0; i < MAX_COLOR_BUFFERS; i++) {
        const struct internal_format *format = framebuffer_draw_buffer_format(ctx, i);
        if (format && internal_format_is_integer(format))
            return true;
    }
    return false;
}

bool pixel_query_signed_components(struct context *ctx, UNUSED GLenum pname, struct query_value *value)
{
    const struct internal_format *format = framebuffer_draw_buffer_format(ctx, 0);
    *value = (struct query_value){.count = 4};
    if (!format)
        return true;

    const struct format_info *layout = &format_table[format->storage];
    const bool is_signed = layout->type == CHANNEL_SNORM || layout->type == CHANNEL_SINT ||
                           (layout->type == CHANNEL_FLOAT && format->storage != FORMAT_RG11B10F);
    for (unsigned c = 0; c < 4; c++)
        value->values[c] = is_signed && format_base_swizzle[format->base][c] <= SWIZZLE_A;
    return true;
}

/* A pair with four channels that loses nothing. */
static void find_general_pair(const struct internal_format *internal, bool window, GLenum *format,
                              GLenum *type)
{
    if (internal_format_is_integer(internal)) {
        *format = GL_RGBA_INTEGER;
        *type = internal_format_component_type(internal);
    } else {
        *format = window ? GL_BGRA : GL_RGBA;
        *type = format_fits_bytes(internal->storage) ? GL_UNSIGNED_BYTE : GL_FLOAT;
    }
}

/* ES 3.0 programs expect to read a buffer as they would upload it, and often do so without asking. */
bool pixel_query_read_format(struct context *ctx, GLenum pname, struct query_value *value)
{
    const struct internal_format *internal = framebuffer_format(ctx, FRAMEBUFFER_READ, ATTACHMENT_COLOR);
    GLenum format, type;

    REQUIRE_OR(false, internal && framebuffer_status(ctx, FRAMEBUFFER_READ) == GL_FRAMEBUFFER_COMPLETE,
               GL_INVALID_OPERATION, "the read framebuffer is incomplete or has no colour buffer");
    const bool window = framebuffer_is_window(ctx->pixel.read);
    const bool native = ctx->offer.has.ES_3_0 || (ctx->offer.api == API_DESKTOP && !window);
    if (!native || !es_native_pair(internal, &format, &type))
        find_general_pair(internal, window, &format, &type);
    value->count = 1;
    value->values[0] = pname == GL_IMPLEMENTATION_COLOR_READ_TYPE ? type : format;
    return true;
}
