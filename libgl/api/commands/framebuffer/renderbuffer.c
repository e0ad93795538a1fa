/* Renderbuffer objects. */
#include <stdlib.h>

#include "api/base/translate.h"
#include "api/commands/framebuffer/functions.h"
#include "api/state/context.h"

static void destroy_renderbuffer(struct object *object)
{
    struct renderbuffer *renderbuffer = (struct renderbuffer *)object;
    view_drop(&renderbuffer->view);
    free(renderbuffer);
}

static struct renderbuffer *create_renderbuffer(GLuint name)
{
    struct renderbuffer *renderbuffer = calloc(1, sizeof(*renderbuffer));
    if (renderbuffer)
        object_init(&renderbuffer->object, GL_RENDERBUFFER, name, destroy_renderbuffer);
    return renderbuffer;
}

void api_BindRenderbuffer(struct context *ctx, GLenum target, GLuint name)
{
    REQUIRE_ENUM(target == GL_RENDERBUFFER, target);
    if (!check_bindable(ctx, &ctx->shared->renderbuffers, name))
        return;
    struct renderbuffer *renderbuffer =
        name ? NAMES_ACQUIRE_OR_CREATE(&ctx->shared->renderbuffers, name, create_renderbuffer(name)) : NULL;
    REQUIRE_MEMORY(renderbuffer || !name);
    object_release((struct object *)ctx->pixel.renderbuffer);
    ctx->pixel.renderbuffer = renderbuffer;
}

void api_GenRenderbuffers(struct context *ctx, GLsizei n, GLuint *renderbuffers)
{
    names_generate(ctx, &ctx->shared->renderbuffers, n, renderbuffers);
}

void api_CreateRenderbuffers(struct context *ctx, GLsizei n, GLuint *renderbuffers)
{
    NAMES_CREATE(&ctx->shared->renderbuffers, n, renderbuffers, create_renderbuffer(name));
}

void api_DeleteRenderbuffers(struct context *ctx, GLsizei n, const GLuint *renderbuffers)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct object *object =
            renderbuffers[i] ? names_remove(&ctx->shared->renderbuffers, renderbuffers[i]) : NULL;
        if (!object)
            continue;
        if ((struct object *)ctx->pixel.renderbuffer == object)
            OBJECT_ASSIGN(ctx->pixel.renderbuffer, NULL);
        framebuffer_detach(ctx, object);
        object_release(object);
    }
}

GLboolean api_IsRenderbuffer(struct context *ctx, GLuint renderbuffer)
{
    return renderbuffer && names_find(&ctx->shared->renderbuffers, renderbuffer);
}

struct renderbuffer *named_renderbuffer(struct context *ctx, GLuint name)
{
    struct renderbuffer *renderbuffer = names_find(&ctx->shared->renderbuffers, name);
    REQUIRE_OR(NULL, renderbuffer, GL_INVALID_OPERATION, "%u is not a renderbuffer", name);
    return renderbuffer;
}

struct renderbuffer *bound_renderbuffer(struct context *ctx, GLenum target)
{
    REQUIRE_ENUM_OR(NULL, target == GL_RENDERBUFFER, target);
    REQUIRE_OR(NULL, ctx->pixel.renderbuffer, GL_INVALID_OPERATION, "no renderbuffer is bound");
    return ctx->pixel.renderbuffer;
}

void renderbuffer_replace(struct context *ctx, struct renderbuffer *renderbuffer,
                          const struct texture_shape *shape, struct chain_view view)
{
    view_drop(&renderbuffer->view);
    renderbuffer->view = view;
    renderbuffer->format = shape->format;
    renderbuffer->width = shape->size[0];
    renderbuffer->height = shape->size[1];
    renderbuffer->samples = shape->samples;
    ctx->dirty |= DIRTY_FRAMEBUFFER;
    share_group_touch(ctx);
}

void renderbuffer_allocate(struct context *ctx, struct renderbuffer *renderbuffer, GLsizei samples,
                           GLenum internalformat, GLsizei width, GLsizei height)
{
    const struct internal_format *format = internal_format_for_renderbuffer(internalformat, &ctx->offer);

    REQUIRE_ENUM(format, internalformat);
    REQUIRE(width >= 0 && width <= MAX_IMAGE_SIZE && height >= 0 && height <= MAX_IMAGE_SIZE,
            GL_INVALID_VALUE, "size %d by %d is outside 0 to GL_MAX_RENDERBUFFER_SIZE", width, height);
    REQUIRE(samples >= 0, GL_INVALID_VALUE, "samples %d is negative", samples);
    REQUIRE(samples <= internal_format_max_samples(format, &ctx->offer),
            ctx->offer.has.ES_3_0 || ctx->offer.has.ARB_internalformat_query ||
                    internal_format_is_integer(format)
                ? GL_INVALID_OPERATION
                : GL_INVALID_VALUE,
            "samples %d is more than format 0x%04x can have", samples, internalformat);

    const struct texture_shape shape = {
        format, {width, height, 1}, .axes = 2, .samples = samples ? samples_granted(samples) : 0};
    struct chain_view view = {0};
    REQUIRE_MEMORY(!width || !height || view_create(&view, &shape, 1));
    renderbuffer_replace(ctx, renderbuffer, &shape, view);
}

/* clang-format off */
TRANSLATION(size_query,
    MEANS(GL_RENDERBUFFER_RED_SIZE,     GL_RED)
    MEANS(GL_RENDERBUFFER_GREEN_SIZE,   GL_GREEN)
    MEANS(GL_RENDERBUFFER_BLUE_SIZE,    GL_BLUE)
    MEANS(GL_RENDERBUFFER_ALPHA_SIZE,   GL_ALPHA)
    MEANS(GL_RENDERBUFFER_DEPTH_SIZE,   GL_DEPTH)
    MEANS(GL_RENDERBUFFER_STENCIL_SIZE, GL_STENCIL))
/* clang-format on */

void renderbuffer_get_parameter(struct context *ctx, const struct renderbuffer *renderbuffer, GLenum pname,
                                GLint *params)
{
    if (pname == GL_RENDERBUFFER_WIDTH)
        *params = renderbuffer->width;
    else if (pname == GL_RENDERBUFFER_HEIGHT)
        *params = renderbuffer->height;
    else if (pname == GL_RENDERBUFFER_INTERNAL_FORMAT)
        *params = renderbuffer->format            ? renderbuffer->format->name
                  : ctx->offer.api == API_DESKTOP ? GL_RGBA
                                                  : GL_RGBA4;
    else if (pname == GL_RENDERBUFFER_SAMPLES)
        *params = renderbuffer->samples;
    else if (translate_size_query(pname) >= 0)
        *params = renderbuffer->format
                      ? internal_format_bits(renderbuffer->format, translate_size_query(pname))
                      : 0;
    else
        api_bad_enum(ctx, "pname", pname);
}
