/*
 * glInvalidateFramebuffer and its kin only check their arguments: contents that are kept are as good as
 * undefined ones, and keep the output the same everywhere.
 */
#include "api/commands/framebuffer/functions.h"
#include "api/state/context.h"

static bool check_window_buffer(struct context *ctx, GLenum attachment)
{
    const bool of_desktop = (attachment >= GL_FRONT_LEFT && attachment <= GL_BACK_RIGHT) ||
                            (attachment >= GL_AUX0 && attachment <= GL_AUX3) || attachment == GL_ACCUM;
    REQUIRE_ENUM_OR(false,
                    attachment == GL_COLOR || attachment == GL_DEPTH || attachment == GL_STENCIL ||
                        (of_desktop && enum_exists(ctx, attachment)),
                    attachment);
    return true;
}

void framebuffer_invalidate(struct context *ctx, const struct framebuffer *framebuffer, GLsizei count,
                            const GLenum *attachments)
{
    REQUIRE(count >= 0, GL_INVALID_VALUE, "numAttachments %d is negative", count);
    for (GLsizei i = 0; i < count; i++) {
        if (framebuffer_is_window(framebuffer) ? !check_window_buffer(ctx, attachments[i])
                                               : !attachment_points_named(ctx, attachments[i]))
            return;
    }
}

void framebuffer_invalidate_part(struct context *ctx, const struct framebuffer *framebuffer, GLsizei count,
                                 const GLenum *attachments, UNUSED GLint x, UNUSED GLint y, GLsizei width,
                                 GLsizei height)
{
    REQUIRE(width >= 0 && height >= 0, GL_INVALID_VALUE, "size %d by %d is negative", width, height);
    framebuffer_invalidate(ctx, framebuffer, count, attachments);
}

void api_DiscardFramebufferEXT(struct context *ctx, GLenum target, GLsizei count, const GLenum *attachments)
{
    REQUIRE_ENUM(target == GL_FRAMEBUFFER, target);
    framebuffer_invalidate(ctx, ctx->pixel.draw, count, attachments);
}
