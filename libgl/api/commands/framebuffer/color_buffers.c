/* Which of a framebuffer's colour buffers are drawn to and read (OpenGL 2.1, sections 4.2.1 and 4.3.2). */
#include "api/commands/framebuffer/functions.h"
#include "api/state/context.h"

static bool check_buffer(struct context *ctx, const struct framebuffer *framebuffer,
                         const struct surface *surface, GLenum buffer)
{
    const unsigned color = buffer - GL_COLOR_ATTACHMENT0;

    if (buffer == GL_NONE)
        return true;
    REQUIRE_ENUM_OR(false, color < COLOR_ATTACHMENT_NAMES || (buffer >= GL_FRONT_LEFT && buffer <= GL_AUX3),
                    buffer);
    bool exists = framebuffer_is_window(framebuffer)
                      ? window_buffers_named(buffer) & window_buffers_present(surface)
                      : color < MAX_COLOR_BUFFERS;
    REQUIRE_OR(false, exists, GL_INVALID_OPERATION, "the framebuffer has no buffer 0x%04x", buffer);
    return true;
}

void framebuffer_set_draw_buffer(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer)
{
    if (!check_buffer(ctx, framebuffer, ctx->draw_surface, buffer))
        return;
    framebuffer_draw_to(framebuffer, buffer);
    framebuffer_changed(ctx, framebuffer);
}

/* ES knows one buffer of a window, GL_BACK. `*buffer` becomes the one that this stands for. */
static bool check_es_buffer(struct context *ctx, const struct framebuffer *framebuffer,
                            const struct surface *surface, GLenum *buffer)
{
    const GLenum name = *buffer;
    const unsigned color = name - GL_COLOR_ATTACHMENT0;

    REQUIRE_ENUM_OR(false, name == GL_NONE || name == GL_BACK || color < COLOR_ATTACHMENT_NAMES, name);
    REQUIRE_OR(false,
               name == GL_NONE ||
                   (framebuffer_is_window(framebuffer) ? name == GL_BACK : color < MAX_COLOR_BUFFERS),
               GL_INVALID_OPERATION, "the framebuffer has no buffer 0x%04x", name);
    if (name == GL_BACK && window_buffers_present(surface) == BIT(SURFACE_FRONT))
        *buffer = GL_FRONT;
    return true;
}

/* ES lets an output go only to the attachment of its own number. */
static bool check_es_draw_buffers(struct context *ctx, const struct framebuffer *framebuffer, GLsizei n,
                                  GLenum *buffers)
{
    const bool window = framebuffer_is_window(framebuffer);

    REQUIRE_OR(false, n == 1 || !window, GL_INVALID_OPERATION,
               "n %d is not 1, and no framebuffer object is bound", n);
    for (GLsizei i = 0; i < n; i++) {
        if (!check_es_buffer(ctx, framebuffer, ctx->draw_surface, &buffers[i]))
            return false;
        REQUIRE_OR(false, window || buffers[i] == GL_NONE || buffers[i] == GL_COLOR_ATTACHMENT0 + (GLenum)i,
                   GL_INVALID_OPERATION, "output %d cannot go to 0x%04x", i, buffers[i]);
    }
    return true;
}

static bool check_draw_buffers(struct context *ctx, const struct framebuffer *framebuffer, GLsizei n,
                               GLenum *buffers)
{
    for (GLsizei i = 0; i < n; i++) {
        const GLenum buffer = buffers[i];
        const bool names_several = buffer >= GL_FRONT && buffer <= GL_FRONT_AND_BACK;
        if (buffer == GL_BACK && ctx->offer.has.GL_4_0 && framebuffer_is_window(framebuffer)) {
            REQUIRE_OR(false, n == 1, GL_INVALID_OPERATION, "GL_BACK must be the only buffer");
            return check_es_buffer(ctx, framebuffer, ctx->draw_surface, buffers);
        }
        REQUIRE_ENUM_OR(false, !names_several, buffer);
        if (!check_buffer(ctx, framebuffer, ctx->draw_surface, buffer))
            return false;
        for (GLsizei j = 0; j < i; j++)
            REQUIRE_OR(false, buffer == GL_NONE || buffer != buffers[j], GL_INVALID_OPERATION,
                       "bufs has 0x%04x twice", buffer);
    }
    return true;
}

void framebuffer_set_draw_buffers(struct context *ctx, struct framebuffer *framebuffer, GLsizei n,
                                  const GLenum *bufs)
{
    GLenum buffers[MAX_COLOR_BUFFERS] = {GL_NONE};

    REQUIRE(n >= 0 && n <= MAX_COLOR_BUFFERS, GL_INVALID_VALUE, "n %d is outside 0 to GL_MAX_DRAW_BUFFERS",
            n);
    for (GLsizei i = 0; i < n; i++)
        buffers[i] = bufs[i];
    bool valid = ctx->offer.api == API_DESKTOP ? check_draw_buffers(ctx, framebuffer, n, buffers)
                                               : check_es_draw_buffers(ctx, framebuffer, n, buffers);
    if (valid && update_bytes(framebuffer->draw_buffers, buffers, sizeof(buffers)))
        framebuffer_changed(ctx, framebuffer);
}

void framebuffer_set_read_buffer(struct context *ctx, struct framebuffer *framebuffer, GLenum buffer)
{
    if (ctx->offer.api == API_DESKTOP ? check_buffer(ctx, framebuffer, ctx->read_surface, buffer)
                                      : check_es_buffer(ctx, framebuffer, ctx->read_surface, &buffer))
        framebuffer->read_buffer = buffer;
}
