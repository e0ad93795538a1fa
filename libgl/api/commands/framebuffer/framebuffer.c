/* Framebuffer objects: their names and bindings. */
#include <stdlib.h>

#include "api/commands/framebuffer/functions.h"
#include "api/state/context.h"

struct name_table *framebuffer_names(struct context *ctx)
{
    return ctx->offer.has.ES_3_0 ? &ctx->names.framebuffers : &ctx->shared->framebuffers;
}

struct framebuffer *bound_framebuffer(struct context *ctx, GLenum target)
{
    if (target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER)
        return ctx->pixel.draw;
    REQUIRE_ENUM_OR(NULL, target == GL_READ_FRAMEBUFFER, target);
    return ctx->pixel.read;
}

struct framebuffer *named_framebuffer(struct context *ctx, GLuint name)
{
    struct framebuffer *framebuffer = name ? names_find(framebuffer_names(ctx), name) : &ctx->pixel.window;
    REQUIRE_OR(NULL, framebuffer, GL_INVALID_OPERATION, "%u is not a framebuffer", name);
    return framebuffer;
}

struct framebuffer *framebuffer_exchange(struct context *ctx, enum framebuffer_role role,
                                         struct framebuffer *framebuffer)
{
    struct framebuffer **binding = role == FRAMEBUFFER_DRAW ? &ctx->pixel.draw : &ctx->pixel.read,
                       *old = *binding;
    if (role == FRAMEBUFFER_DRAW && framebuffer != old)
        ctx->dirty |= DIRTY_FRAMEBUFFER;
    *binding = framebuffer;
    return old;
}

static void destroy_framebuffer(struct object *object)
{
    struct framebuffer *framebuffer = (struct framebuffer *)object;
    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++)
        object_release(framebuffer->points[i].object);
    free(framebuffer);
}

static struct framebuffer *create_framebuffer(GLuint name)
{
    struct framebuffer *framebuffer = calloc(1, sizeof(*framebuffer));
    if (framebuffer) {
        object_init(&framebuffer->object, GL_FRAMEBUFFER, name, destroy_framebuffer);
        framebuffer->draw_buffers[0] = framebuffer->read_buffer = GL_COLOR_ATTACHMENT0;
    }
    return framebuffer;
}

static void bind_draw(struct context *ctx, struct framebuffer *framebuffer)
{
    if (ctx->pixel.draw != framebuffer)
        ctx->dirty |= DIRTY_FRAMEBUFFER;
    OBJECT_ASSIGN(ctx->pixel.draw, framebuffer);
}

void api_BindFramebuffer(struct context *ctx, GLenum target, GLuint name)
{
    if (!bound_framebuffer(ctx, target) || !check_bindable(ctx, framebuffer_names(ctx), name))
        return;
    struct framebuffer *framebuffer =
        name ? NAMES_ACQUIRE_OR_CREATE(framebuffer_names(ctx), name, create_framebuffer(name))
             : object_retain(&ctx->pixel.window.object);
    REQUIRE_MEMORY(framebuffer);
    if (target != GL_READ_FRAMEBUFFER)
        bind_draw(ctx, framebuffer);
    if (target != GL_DRAW_FRAMEBUFFER)
        OBJECT_ASSIGN(ctx->pixel.read, framebuffer);
    object_release(&framebuffer->object);
}

void api_GenFramebuffers(struct context *ctx, GLsizei n, GLuint *framebuffers)
{
    names_generate(ctx, framebuffer_names(ctx), n, framebuffers);
}

void api_CreateFramebuffers(struct context *ctx, GLsizei n, GLuint *framebuffers)
{
    NAMES_CREATE(framebuffer_names(ctx), n, framebuffers, create_framebuffer(name));
}

void api_DeleteFramebuffers(struct context *ctx, GLsizei n, const GLuint *framebuffers)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct framebuffer *framebuffer =
            framebuffers[i] ? names_remove(framebuffer_names(ctx), framebuffers[i]) : NULL;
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
    return framebuffer && names_find(framebuffer_names(ctx), framebuffer);
}

GLenum framebuffer_check_status(struct context *ctx, struct framebuffer *framebuffer, GLenum target)
{
    if (!bound_framebuffer(ctx, target))
        return 0;
    struct framebuffer_view view = {0};
    if (!framebuffer_is_window(framebuffer))
        return framebuffer_object_status(framebuffer, &ctx->offer, &view);
    bool has_surface = target == GL_READ_FRAMEBUFFER ? ctx->read_surface : ctx->draw_surface;
    return has_surface ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_UNDEFINED;
}
