/* Renderbuffer objects. */
#include <stdlib.h>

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

static int max_samples(const struct internal_format *format, const struct offer *offer)
{
    return offer->has.ES_3_0 && internal_format_is_integer(format) ? 0 : MAX_SAMPLES;
}

void api_RenderbufferStorageMultisample(struct context *ctx, GLenum target, GLsizei samples,
                                        GLenum internalformat, GLsizei width, GLsizei height)
{
    struct renderbuffer *renderbuffer = ctx->pixel.renderbuffer;
    const struct internal_format *format = internal_format_for_renderbuffer(internalformat, &ctx->offer);

    REQUIRE_ENUM(target == GL_RENDERBUFFER, target);
    REQUIRE(renderbuffer, GL_INVALID_OPERATION, "no renderbuffer is bound");
    REQUIRE_ENUM(format, internalformat);
    REQUIRE(width >= 0 && width <= MAX_IMAGE_SIZE && height >= 0 && height <= MAX_IMAGE_SIZE,
            GL_INVALID_VALUE, "size %d by %d is outside 0 to GL_MAX_RENDERBUFFER_SIZE", width, height);
    REQUIRE(samples >= 0, GL_INVALID_VALUE, "samples %d is negative", samples);
    REQUIRE(samples <= max_samples(format, &ctx->offer),
            ctx->offer.has.ES_3_0 || internal_format_is_integer(format) ? GL_INVALID_OPERATION
                                                                        : GL_INVALID_VALUE,
            "samples %d is more than format 0x%04x can have", samples, internalformat);

    const struct texture_shape shape = {
        format, {width, height, 1}, .axes = 2, .samples = samples ? MAX_SAMPLES : 0};
    struct chain_view view = {0};
    REQUIRE_MEMORY(!width || !height || view_create(&view, &shape, 1));

    view_drop(&renderbuffer->view);
    renderbuffer->view = view;
    renderbuffer->format = format;
    renderbuffer->width = width;
    renderbuffer->height = height;
    renderbuffer->samples = shape.samples;
    ctx->dirty |= DIRTY_FRAMEBUFFER;
    share_group_touch(ctx);
}

void api_RenderbufferStorage(struct context *ctx, GLenum target, GLenum internalformat, GLsizei width,
                             GLsizei height)
{
    api_RenderbufferStorageMultisample(ctx, target, 0, internalformat, width, height);
}

void api_GetRenderbufferParameteriv(struct context *ctx, GLenum target, GLenum pname, GLint *params)
{
    static const GLenum channels[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_DEPTH, GL_STENCIL};
    const struct renderbuffer *renderbuffer = ctx->pixel.renderbuffer;
    const unsigned channel = pname - GL_RENDERBUFFER_RED_SIZE;

    REQUIRE_ENUM(target == GL_RENDERBUFFER, target);
    REQUIRE(renderbuffer, GL_INVALID_OPERATION, "no renderbuffer is bound");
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
    else if (channel < ARRAY_SIZE(channels))
        *params = renderbuffer->format ? internal_format_bits(renderbuffer->format, channels[channel]) : 0;
    else
        api_bad_enum(ctx, "pname", pname);
}

void api_GetInternalformativ(struct context *ctx, GLenum target, GLenum internalformat, GLenum pname,
                             GLsizei count, GLint *params)
{
    /* GL_RGB and GL_RGBA are colour-renderable too, though only a texture can have them. */
    const struct internal_format *format =
        internalformat == GL_RGB || internalformat == GL_RGBA
            ? internal_format_for_texture(internalformat, &ctx->offer)
            : internal_format_for_renderbuffer(internalformat, &ctx->offer);

    REQUIRE_ENUM(target == GL_RENDERBUFFER, target);
    REQUIRE_ENUM(format, internalformat);
    REQUIRE_ENUM(pname == GL_NUM_SAMPLE_COUNTS || pname == GL_SAMPLES, pname);
    REQUIRE(count >= 0, GL_INVALID_VALUE, "bufSize %d is negative", count);

    const int samples = max_samples(format, &ctx->offer);
    if (count && pname == GL_NUM_SAMPLE_COUNTS)
        *params = samples > 0;
    else if (count && samples)
        *params = samples;
}
