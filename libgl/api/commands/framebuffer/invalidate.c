/*
 * glInvalidateFramebuffer and its kin only check their arguments: contents that are kept are as good as
 * undefined ones, and keep the output the same everywhere.
 */
#include "api/state/context.h"

static bool check_window_buffer(struct context *ctx, GLenum attachment)
{
    REQUIRE_ENUM_OR(false, attachment == GL_COLOR || attachment == GL_DEPTH || attachment == GL_STENCIL,
                    attachment);
    return true;
}

void api_InvalidateFramebuffer(struct context *ctx, GLenum target, GLsizei count, const GLenum *attachments)
{
    const struct framebuffer *framebuffer = framebuffer_of_target(ctx, target);

    REQUIRE_ENUM(framebuffer, target);
    REQUIRE(count >= 0, GL_INVALID_VALUE, "numAttachments %d is negative", count);
    for (GLsizei i = 0; i < count; i++) {
        if (framebuffer_is_window(framebuffer) ? !check_window_buffer(ctx, attachments[i])
                                               : !attachment_points_named(ctx, attachments[i]))
            return;
    }
}

void api_InvalidateSubFramebuffer(struct context *ctx, GLenum target, GLsizei count,
                                  const GLenum *attachments, UNUSED GLint x, UNUSED GLint y, GLsizei width,
                                  GLsizei height)
{
    REQUIRE(width >= 0 && height >= 0, GL_INVALID_VALUE, "size %d by %d is negative", width, height);
    api_InvalidateFramebuffer(ctx, target, count, attachments);
}

void api_DiscardFramebufferEXT(struct context *ctx, GLenum target, GLsizei count, const GLenum *attachments)
{
    REQUIRE_ENUM(target == GL_FRAMEBUFFER, target);
    api_InvalidateFramebuffer(ctx, target, count, attachments);
}
