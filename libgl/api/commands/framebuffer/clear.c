/* glClear, its values, and glClearBuffer (section 4.2.3). */
#include "api/commands/framebuffer/accum.h"
#include "api/commands/framebuffer/functions.h"
#include "api/derive/validate.h"
#include "api/state/context.h"
#include "format/convert.h"

void api_ClearColor(struct context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    /* Kept unclamped, for floating-point buffers. */
    memcpy(ctx->pixel.clear.color, (float[]){red, green, blue, alpha}, sizeof(ctx->pixel.clear.color));
    /* What an integer buffer gets is undefined. As on Mesa, it is the bits of the floats. */
    int32_t bits[4];
    memcpy(bits, ctx->pixel.clear.color, sizeof(bits));
    for (unsigned c = 0; c < 4; c++)
        ctx->pixel.clear.integers[c] = bits[c];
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

/* A bit for each stored channel that is written. Those that mean nothing go along with any other. */
static unsigned written_channels(const struct context *ctx, unsigned draw_buffer, enum format_base base)
{
    const unsigned meaningful = format_base_channels(base),
                   mask = ctx->state.color.buffers[draw_buffer].write_mask;
    return mask & meaningful ? (mask | ~meaningful) & 0xf : 0;
}

static void add_color(const struct context *ctx, const struct clear_values *values, unsigned buffer,
                      struct clear *clear)
{
    const struct color_target_key *target = &ctx->pipeline.fragment_key.target.colors[buffer];
    const struct format_info *format = &format_table[target->format];
    uint32_t *words = clear->values[ATTACHMENT_COLOR + buffer];
    float rgba[1][4];

    memcpy(rgba, values->color, sizeof(rgba));
    if (target->srgb)
        rgba_to_srgb(rgba, 1);
    if (format_is_integer(target->format))
        format_encode_integers(format, values->integers, words);
    else
        format_encode(format, rgba, words, 1);

    /* Padding is written too, so that a clear of all channels need not load the pixels. */
    const unsigned written = written_channels(ctx, target->output, target->base);
    for (unsigned word = 0; written && word < format_words(target->format); word++)
        clear->masks[ATTACHMENT_COLOR + buffer][word] = ~format_channel_bits(target->format, ~written, word);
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
        written_channels(ctx, 0, surface->format.alpha ? BASE_RGBA : BASE_RGB) != 0xf)
        return;
    FOR_EACH_BIT(buffer,
                 window_buffers_named(ctx->pixel.window.draw_buffers[0]) & window_buffers_present(surface))
        surface->hooks->discard(surface, buffer);
}

/* `mask` is as for glClear, and `draw_buffers` has a bit for each that its GL_COLOR_BUFFER_BIT stands for. */
static void clear_buffers(struct context *ctx, GLbitfield mask, unsigned draw_buffers,
                          const struct clear_values *values)
{
    const struct target_key *target = &ctx->pipeline.fragment_key.target;
    const bool rendering = ctx->vertex.render_mode == GL_RENDER && !state_discards_pixels(&ctx->state);
    struct clear clear = {0};

    if (!(mask & GL_COLOR_BUFFER_BIT))
        draw_buffers = 0;
    if (draw_buffers & BIT(0) && rendering)
        discard_window(ctx);
    if (!validate_target(ctx) || !rendering)
        return;

    for (unsigned i = 0; i < MAX_COLOR_BUFFERS && target->colors[i].format; i++) {
        if (draw_buffers & BIT(target->colors[i].output))
            add_color(ctx, values, i, &clear);
    }
    if (mask & GL_DEPTH_BUFFER_BIT && target->depth_format && ctx->state.depth.write) {
        clear.values[ATTACHMENT_DEPTH][0] =
            depth_to_word(target->depth_format, CLAMP(values->depth, 0.0, 1.0));
        clear.masks[ATTACHMENT_DEPTH][0] = UINT32_MAX;
    }
    if (mask & GL_STENCIL_BUFFER_BIT && target->stencil) {
        clear.values[ATTACHMENT_STENCIL][0] = values->stencil & UINT8_MAX;
        clear.masks[ATTACHMENT_STENCIL][0] = ctx->state.stencil.faces[STENCIL_FRONT].write_mask & UINT8_MAX;
    }
    if (mask & ALL_BUFFER_BITS)
        REQUIRE_MEMORY(device_clear(ctx->device, &ctx->pipeline, &clear));
    if (mask & GL_ACCUM_BUFFER_BIT && pixel_accum_bits(ctx))
        accum_clear(ctx);
}

void api_Clear(struct context *ctx, GLbitfield mask)
{
    const GLbitfield allowed = ALL_BUFFER_BITS | (ctx->offer.has.legacy ? GL_ACCUM_BUFFER_BIT : 0);

    REQUIRE(!(mask & ~allowed), GL_INVALID_VALUE, "mask 0x%x has bits that name no buffer", mask);
    clear_buffers(ctx, mask, ALL_DRAW_BUFFERS, &ctx->pixel.clear);
}

/* Values of another type than the buffer's leave undefined contents, and here zeros. */
static void clear_buffer(struct context *ctx, struct framebuffer *framebuffer, GLbitfield mask,
                         GLint drawbuffer, struct clear_values values)
{
    REQUIRE(drawbuffer >= 0 && drawbuffer < (mask == GL_COLOR_BUFFER_BIT ? MAX_COLOR_BUFFERS : 1),
            GL_INVALID_VALUE, "drawbuffer %d does not exist", drawbuffer);
    struct framebuffer *bound = framebuffer_exchange(ctx, FRAMEBUFFER_DRAW, framebuffer);
    clear_buffers(ctx, mask, BIT(drawbuffer), &values);
    framebuffer_exchange(ctx, FRAMEBUFFER_DRAW, bound);
}

void framebuffer_clear_ints(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                            GLint drawbuffer, const GLint *value)
{
    REQUIRE_ENUM(buffer == GL_COLOR || buffer == GL_STENCIL, buffer);
    if (buffer == GL_STENCIL)
        clear_buffer(ctx, framebuffer, GL_STENCIL_BUFFER_BIT, drawbuffer,
                     (struct clear_values){.stencil = *value});
    else
        clear_buffer(ctx, framebuffer, GL_COLOR_BUFFER_BIT, drawbuffer,
                     (struct clear_values){.integers = {value[0], value[1], value[2], value[3]}});
}

void framebuffer_clear_uints(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                             GLint drawbuffer, const GLuint *value)
{
    REQUIRE_ENUM(buffer == GL_COLOR, buffer);
    clear_buffer(ctx, framebuffer, GL_COLOR_BUFFER_BIT, drawbuffer,
                 (struct clear_values){.integers = {value[0], value[1], value[2], value[3]}});
}

void framebuffer_clear_floats(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                              GLint drawbuffer, const GLfloat *value)
{
    REQUIRE_ENUM(buffer == GL_COLOR || buffer == GL_DEPTH, buffer);
    if (buffer == GL_DEPTH)
        clear_buffer(ctx, framebuffer, GL_DEPTH_BUFFER_BIT, drawbuffer,
                     (struct clear_values){.depth = *value});
    else
        clear_buffer(ctx, framebuffer, GL_COLOR_BUFFER_BIT, drawbuffer,
                     (struct clear_values){.color = {value[0], value[1], value[2], value[3]}});
}

void framebuffer_clear_depth_stencil(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer,
                                     GLint drawbuffer, GLfloat depth, GLint stencil)
{
    REQUIRE_ENUM(buffer == GL_DEPTH_STENCIL, buffer);
    clear_buffer(ctx, framebuffer, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, drawbuffer,
                 (struct clear_values){.depth = depth, .stencil = stencil});
}
