/* glBlitFramebuffer (ARB_framebuffer_object, section 4.3.3). Of the tests, only the scissor applies. */
#include <stdlib.h>

#include "api/commands/framebuffer/functions.h"
#include "api/commands/framebuffer/stretch.h"
#include "api/formats/es_formats.h"
#include "api/state/context.h"

/* A program that asks for a 24-bit window and gets 32 bits expects it to match its 24-bit buffers. */
static bool depths_match(const struct context *ctx, enum format from, enum format to)
{
    bool window = framebuffer_is_window(ctx->pixel.read) || framebuffer_is_window(ctx->pixel.draw);
    return !from || !to || from == to ||
           (window && format_table[from].depth_scale == format_table[to].depth_scale);
}

static bool check_integers(struct context *ctx, const struct framebuffer_view *from,
                           const struct framebuffer_view *to, GLenum filter)
{
    for (unsigned i = 0; from->color_count && i < to->color_count; i++) {
        const enum channel_type a = picture_layout(&from->colors[0])->type,
                                b = picture_layout(&to->colors[i])->type;
        REQUIRE_OR(
            false, !(channel_is_integer(a) || channel_is_integer(b)) || (a == b && filter == GL_NEAREST),
            GL_INVALID_OPERATION, "integers go only to integers of the same sign, and with GL_NEAREST");
    }
    return true;
}

static bool is_same_image(const struct image *a, const struct image *b)
{
    return a->pixels && a->pixels == b->pixels;
}

/* The depth format that comes with a framebuffer's stencil buffer, if any. */
static enum format depth_beside_stencil(const struct context *ctx, enum framebuffer_role role)
{
    return framebuffer_format(ctx, role, ATTACHMENT_STENCIL)->storage;
}

/* ES 3.0, section 4.3.3. `in_place` tells that the two rectangles are the same. */
static bool check_es3(struct context *ctx, const struct framebuffer_view *from,
                      const struct framebuffer_view *to, bool in_place)
{
    bool same = is_same_image(&from->depth, &to->depth) || is_same_image(&from->stencil, &to->stencil);

    REQUIRE_OR(false, to->samples == 1, GL_INVALID_OPERATION, "the draw framebuffer is multisampled");
    REQUIRE_OR(false, from->samples == 1 || in_place, GL_INVALID_OPERATION,
               "samples are resolved only between equal rectangles");
    for (unsigned i = 0; from->color_count && i < to->color_count; i++) {
        REQUIRE_OR(false, from->samples == 1 || es3_formats_identical(from->formats[0], to->formats[i]),
                   GL_INVALID_OPERATION, "samples are resolved only between equal formats");
        same |= is_same_image(&from->colors[0].image, &to->colors[i].image);
    }
    REQUIRE_OR(false, !same, GL_INVALID_OPERATION, "a buffer is both source and destination");
    REQUIRE_OR(false,
               !from->stencil.pixels || !to->stencil.pixels ||
                   depths_match(ctx, depth_beside_stencil(ctx, FRAMEBUFFER_READ),
                                depth_beside_stencil(ctx, FRAMEBUFFER_DRAW)),
               GL_INVALID_OPERATION, "the stencil buffers differ in format");
    return true;
}

static bool same_span(const GLint a[2], const GLint b[2])
{
    return llabs((long long)a[1] - a[0]) == llabs((long long)b[1] - b[0]);
}

static void blit(struct context *ctx, struct stretch_box source, struct stretch_box destination,
                 GLbitfield mask, GLenum filter)
{
    const bool scaled = !same_span(source.x, destination.x) || !same_span(source.y, destination.y);
    const bool scaled_resolve =
        filter == GL_SCALED_RESOLVE_FASTEST_EXT || filter == GL_SCALED_RESOLVE_NICEST_EXT;
    struct framebuffer_view from, to;

    REQUIRE(!(mask & ~ALL_BUFFER_BITS), GL_INVALID_VALUE, "mask 0x%x has bits that name no buffer", mask);
    REQUIRE_ENUM(filter == GL_NEAREST || filter == GL_LINEAR || scaled_resolve, filter);
    if (!framebuffer_view(ctx, FRAMEBUFFER_READ, mask, &from) ||
        !framebuffer_view(ctx, FRAMEBUFFER_DRAW, mask, &to))
        return;
    REQUIRE(filter == GL_NEAREST || !(mask & ~GL_COLOR_BUFFER_BIT), GL_INVALID_OPERATION,
            "depth and stencil need the filter GL_NEAREST");
    REQUIRE(!scaled_resolve || (from.samples > 1 && to.samples == 1), GL_INVALID_OPERATION,
            "a scaled resolve goes from samples to pixels");
    REQUIRE(!scaled || scaled_resolve || (from.samples == 1 && to.samples == 1), GL_INVALID_OPERATION,
            "the rectangles differ in size, and a framebuffer is multisampled");
    REQUIRE(depths_match(ctx, from.depth.format, to.depth.format), GL_INVALID_OPERATION,
            "the depth buffers differ in format");

    const bool in_place = memcmp(&source, &destination, sizeof(source)) == 0;
    if (!check_integers(ctx, &from, &to, filter) ||
        (ctx->offer.has.ES_3_0 && !check_es3(ctx, &from, &to, in_place)) || ctx->state.condition.fails)
        return;

    REQUIRE_MEMORY(stretch_buffers(ctx, &from, source, &to, destination, scaled && filter != GL_NEAREST));
}

void framebuffer_blit(struct context *ctx, struct framebuffer *read, struct framebuffer *draw, GLint srcX0,
                      GLint srcY0, GLint srcX1, GLint srcY1, GLint dstX0, GLint dstY0, GLint dstX1,
                      GLint dstY1, GLbitfield mask, GLenum filter)
{
    struct framebuffer *bound_read = framebuffer_exchange(ctx, FRAMEBUFFER_READ, read);
    struct framebuffer *bound_draw = framebuffer_exchange(ctx, FRAMEBUFFER_DRAW, draw);
    blit(ctx, (struct stretch_box){{srcX0, srcX1}, {srcY0, srcY1}},
         (struct stretch_box){{dstX0, dstX1}, {dstY0, dstY1}}, mask, filter);
    framebuffer_exchange(ctx, FRAMEBUFFER_READ, bound_read);
    framebuffer_exchange(ctx, FRAMEBUFFER_DRAW, bound_draw);
}
