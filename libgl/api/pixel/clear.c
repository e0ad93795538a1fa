/* glClear and its values (section 4.2.3). */
#include "api/context.h"
#include "api/pixel/accum.h"
#include "api/validate.h"
#include "format/convert.h"

void api_ClearColor(struct context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    /* Kept unclamped, for floating-point buffers. */
    memcpy(ctx->pixel.clear.color, (float[]){red, green, blue, alpha}, sizeof(ctx->pixel.clear.color));
}

static void set_integers(struct context *ctx, const int64_t rgba[4])
{
    for (unsigned c = 0; c < 4; c++) {
        ctx->pixel.clear.integers[c] = rgba[c];
        ctx->pixel.clear.color[c] = (float)rgba[c];
    }
}

void api_ClearColorIiEXT(struct context *ctx, GLint red, GLint green, GLint blue, GLint alpha)
{
    set_integers(ctx, (int64_t[]){red, green, blue, alpha});
}

void api_ClearColorIuiEXT(struct context *ctx, GLuint red, GLuint green, GLuint blue, GLuint alpha)
{
    set_integers(ctx, (int64_t[]){red, green, blue, alpha});
}

void api_ClearDepth(struct context *ctx, GLdouble depth)
{
    ctx->pixel.clear.depth = CLAMP(depth, 0.0, 1.0);
}

void api_ClearStencil(struct context *ctx, GLint s)
{
    ctx->pixel.clear.stencil = s;
}

void api_ClearIndex(struct context *ctx, GLfloat c)
{
    ctx->pixel.clear.index = c;
}

/* A bit for each stored channel that the colour mask keeps from being written, of those that mean something.
 */
static unsigned kept_channels(const struct context *ctx, unsigned draw_buffer, enum format_base base)
{
    unsigned meaningful = 0;
    for (unsigned c = 0; c < 4; c++)
        meaningful |= BIT(format_base_swizzle[base][c]);
    unsigned kept = meaningful & ~ctx->state.color.buffers[draw_buffer].write_mask & 0xf;
    return kept == (meaningful & 0xf) ? 0xf : kept;
}

static void set_color(const struct context *ctx, unsigned buffer, uint32_t *value, uint32_t *mask)
{
    const struct color_target_key *target = &ctx->pipeline.fragment_key.target.colors[buffer];
    const struct color_range range = ctx->pixel.target_ranges[buffer];
    const struct format_info *format = &format_table[target->format];
    float rgba[1][4];

    memcpy(rgba, ctx->pixel.clear.color, sizeof(rgba));
    if (target->srgb)
        rgba_to_srgb(rgba, 1);
    rgba_limit(range.kind, rgba, 1);
    format_encode(format, rgba, value, 1);
    for (unsigned c = 0; range_is_integer(range) && c < 4; c++)
        value[c] =
            (uint32_t)integer_clamp(ctx->pixel.clear.integers[c], range.kind == RANGE_SINT, range.bits);
    FOR_EACH_BIT(c, ~kept_channels(ctx, target->output, target->base) & 0xf) {
        struct format_channel channel = format->channels[c];
        mask[channel.shift / 32] |= UINT32_MAX >> (32 - channel.bits) << channel.shift % 32;
    }
}

/* Spares the window system from keeping, or waiting for, pixels that the clear replaces. */
static void discard_window(struct context *ctx)
{
    struct surface *surface = ctx->draw_surface;
    if (!framebuffer_is_window(ctx->pixel.draw) || !surface || !surface->hooks->discard ||
        surface->format.samples > 1)
        return;

    surface_refresh(surface);
    struct rect area = framebuffer_scissored(ctx, surface->width, surface->height);
    if (area.x1 - area.x0 < surface->width || area.y1 - area.y0 < surface->height ||
        kept_channels(ctx, 0, surface->format.alpha ? BASE_RGBA : BASE_RGB))
        return;
    FOR_EACH_BIT(buffer,
                 window_buffers_named(ctx->pixel.window.draw_buffers[0]) & window_buffers_present(surface))
        surface->hooks->discard(surface, buffer);
}

void api_Clear(struct context *ctx, GLbitfield mask)
{
    const GLbitfield allowed = ALL_BUFFER_BITS | (ctx->api == API_GL ? GL_ACCUM_BUFFER_BIT : 0);
    const struct target_key *target = &ctx->pipeline.fragment_key.target;
    const bool rendering = ctx->vertex.render_mode == GL_RENDER;
    struct clear clear = {0};

    REQUIRE(!(mask & ~allowed), GL_INVALID_VALUE, "mask 0x%x has bits that name no buffer", mask);
    if (mask & GL_COLOR_BUFFER_BIT && rendering)
        discard_window(ctx);
    if (!validate_target(ctx) || !rendering)
        return;

    for (unsigned i = 0; mask & GL_COLOR_BUFFER_BIT && i < MAX_COLOR_BUFFERS && target->colors[i].format; i++)
        set_color(ctx, i, clear.values[ATTACHMENT_COLOR + i], clear.masks[ATTACHMENT_COLOR + i]);
    if (mask & GL_DEPTH_BUFFER_BIT && target->depth_format && ctx->state.depth.write) {
        clear.values[ATTACHMENT_DEPTH][0] = depth_to_word(target->depth_format, ctx->pixel.clear.depth);
        clear.masks[ATTACHMENT_DEPTH][0] = UINT32_MAX;
    }
    if (mask & GL_STENCIL_BUFFER_BIT && target->stencil) {
        clear.values[ATTACHMENT_STENCIL][0] = ctx->pixel.clear.stencil & UINT8_MAX;
        clear.masks[ATTACHMENT_STENCIL][0] = ctx->state.stencil.faces[STENCIL_FRONT].write_mask & UINT8_MAX;
    }
    if (mask & ALL_BUFFER_BITS)
        REQUIRE_MEMORY(device_clear(ctx->device, &ctx->pipeline, &clear));
    if (mask & GL_ACCUM_BUFFER_BIT && pixel_accum_bits(ctx))
        accum_clear(ctx);
}
