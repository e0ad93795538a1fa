/* Framebuffer objects: their names and bindings, and which of their buffers are drawn to and read. */
#include <stdlib.h>

#include "api/context.h"

struct framebuffer *framebuffer_of_target(struct context *ctx, GLenum target)
{
    if (target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER)
        return ctx->pixel.draw;
    return target == GL_READ_FRAMEBUFFER ? ctx->pixel.read : NULL;
}

void framebuffer_changed(struct context *ctx, const struct framebuffer *framebuffer)
{
    if (framebuffer == ctx->pixel.draw)
        ctx->dirty |= DIRTY_FRAMEBUFFER;
    if (!framebuffer_is_window(framebuffer))
        share_group_touch(ctx);
}

static void destroy_framebuffer(struct object *object)
{
    struct framebuffer *framebuffer = (struct framebuffer *)object;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++)
        object_release(framebuffer->points[i].object);
    free(framebuffer);
}

/* With a reference for the caller. NULL when memory runs out. */
static struct framebuffer *acquire_or_create(struct context *ctx, GLuint name)
{
    struct framebuffer *framebuffer =
        name ? names_acquire(&ctx->shared->framebuffers, name) : &ctx->pixel.window;
    if (!name)
        object_retain(&framebuffer->object);
    if (framebuffer || !(framebuffer = calloc(1, sizeof(*framebuffer))))
        return framebuffer;

    object_init(&framebuffer->object, GL_FRAMEBUFFER, name, destroy_framebuffer);
    object_retain(&framebuffer->object);
    framebuffer->draw_buffers[0] = framebuffer->read_buffer = GL_COLOR_ATTACHMENT0;
    if (names_insert(&ctx->shared->framebuffers, &framebuffer->object))
        return framebuffer;
    free(framebuffer);
    return NULL;
}

static void bind_draw(struct context *ctx, struct framebuffer *framebuffer)
{
    if (ctx->pixel.draw != framebuffer)
        ctx->dirty |= DIRTY_FRAMEBUFFER;
    OBJECT_ASSIGN(ctx->pixel.draw, framebuffer);
}

void api_BindFramebuffer(struct context *ctx, GLenum target, GLuint name)
{
    REQUIRE_ENUM(framebuffer_of_target(ctx, target), target);
    struct framebuffer *framebuffer = acquire_or_create(ctx, name);
    REQUIRE_MEMORY(framebuffer);
    if (target != GL_READ_FRAMEBUFFER)
        bind_draw(ctx, framebuffer);
    if (target != GL_DRAW_FRAMEBUFFER)
        OBJECT_ASSIGN(ctx->pixel.read, framebuffer);
    object_release(&framebuffer->object);
}

void api_GenFramebuffers(struct context *ctx, GLsizei n, GLuint *framebuffers)
{
    names_generate(ctx, &ctx->shared->framebuffers, n, framebuffers);
}

void api_DeleteFramebuffers(struct context *ctx, GLsizei n, const GLuint *framebuffers)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct framebuffer *framebuffer =
            framebuffers[i] ? names_remove(&ctx->shared->framebuffers, framebuffers[i]) : NULL;
        if (!framebuffer)
            continue;
        if (ctx->pixel.draw == framebuffer)
            bind_draw(ctx, &ctx->pixel.window);
        if (ctx->pixel.read == framebuffer)
            OBJECT_ASSIGN(ctx->pixel.read, &ctx->pixel.window);
        object_release(&framebuffer->object);
    }
}

GLboolean api_IsFramebuffer(struct context *ctx, GLuint framebuffer)
{
    return framebuffer && names_find(&ctx->shared->framebuffers, framebuffer);
}

GLenum api_CheckFramebufferStatus(struct context *ctx, GLenum target)
{
    REQUIRE_ENUM_OR(0, framebuffer_of_target(ctx, target), target);
    return framebuffer_status(ctx, target == GL_READ_FRAMEBUFFER ? FRAMEBUFFER_READ : FRAMEBUFFER_DRAW);
}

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

void api_DrawBuffer(struct context *ctx, GLenum buffer)
{
    if (!check_buffer(ctx, ctx->pixel.draw, ctx->draw_surface, buffer))
        return;
    framebuffer_draw_to(ctx->pixel.draw, buffer);
    framebuffer_changed(ctx, ctx->pixel.draw);
}

/* EXT_draw_buffers lets an output go only to the attachment of its own number. */
static void draw_buffers_es(struct context *ctx, GLsizei n, const GLenum *bufs)
{
    struct framebuffer *framebuffer = ctx->pixel.draw;
    const bool window = framebuffer_is_window(framebuffer);
    GLenum buffers[MAX_COLOR_BUFFERS] = {GL_NONE};

    REQUIRE(n == 1 || !window, GL_INVALID_OPERATION, "n %d is not 1, and no framebuffer object is bound", n);
    for (GLsizei i = 0; i < n; i++) {
        GLenum buffer = buffers[i] = bufs[i];
        REQUIRE_ENUM(buffer == GL_NONE || buffer == GL_BACK ||
                         buffer - GL_COLOR_ATTACHMENT0 < COLOR_ATTACHMENT_NAMES,
                     buffer);
        REQUIRE(buffer == GL_NONE || buffer == (window ? GL_BACK : GL_COLOR_ATTACHMENT0 + (GLenum)i),
                GL_INVALID_OPERATION, "output %d cannot go to 0x%04x", i, buffer);
    }
    if (buffers[0] == GL_BACK && window_buffers_present(ctx->draw_surface) == BIT(SURFACE_FRONT))
        buffers[0] = GL_FRONT;
    if (update_bytes(framebuffer->draw_buffers, buffers, sizeof(buffers)))
        framebuffer_changed(ctx, framebuffer);
}

void api_DrawBuffers(struct context *ctx, GLsizei n, const GLenum *bufs)
{
    GLenum buffers[MAX_COLOR_BUFFERS] = {GL_NONE};

    REQUIRE(n >= 0 && n <= MAX_COLOR_BUFFERS, GL_INVALID_VALUE, "n %d is outside 0 to GL_MAX_DRAW_BUFFERS",
            n);
    if (ctx->api != API_GL) {
        draw_buffers_es(ctx, n, bufs);
        return;
    }
    for (GLsizei i = 0; i < n; i++) {
        GLenum buffer = buffers[i] = bufs[i];
        bool names_several = buffer >= GL_FRONT && buffer <= GL_FRONT_AND_BACK;
        REQUIRE_ENUM(!names_several, buffer);
        if (!check_buffer(ctx, ctx->pixel.draw, ctx->draw_surface, buffer))
            return;
        for (GLsizei j = 0; j < i; j++)
            REQUIRE(buffer == GL_NONE || buffer != buffers[j], GL_INVALID_OPERATION, "bufs has 0x%04x twice",
                    buffer);
    }
    if (update_bytes(ctx->pixel.draw->draw_buffers, buffers, sizeof(buffers)))
        framebuffer_changed(ctx, ctx->pixel.draw);
}

void api_ReadBuffer(struct context *ctx, GLenum buffer)
{
    if (check_buffer(ctx, ctx->pixel.read, ctx->read_surface, buffer))
        ctx->pixel.read->read_buffer = buffer;
}

/* Contents that are kept are as good as undefined ones, and keep the output the same everywhere. */
void api_DiscardFramebufferEXT(struct context *ctx, GLenum target, GLsizei count, const GLenum *attachments)
{
    REQUIRE_ENUM(target == GL_FRAMEBUFFER, target);
    REQUIRE(count >= 0, GL_INVALID_VALUE, "numAttachments %d is negative", count);
    for (GLsizei i = 0; i < count; i++) {
        GLenum attachment = attachments[i];
        if (framebuffer_is_window(ctx->pixel.draw))
            REQUIRE_ENUM(attachment == GL_COLOR || attachment == GL_DEPTH || attachment == GL_STENCIL,
                         attachment);
        else
            REQUIRE_ENUM(attachment - GL_COLOR_ATTACHMENT0 < MAX_COLOR_BUFFERS ||
                             attachment == GL_DEPTH_ATTACHMENT || attachment == GL_STENCIL_ATTACHMENT,
                         attachment);
    }
}
