#include "api/base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "api/state/context.h"

static const char *error_name(GLenum error)
{
    switch (error) {
#define NAME(error) \
    case error:     \
        return #error
        NAME(GL_INVALID_ENUM);
        NAME(GL_INVALID_VALUE);
        NAME(GL_INVALID_OPERATION);
        NAME(GL_STACK_OVERFLOW);
        NAME(GL_STACK_UNDERFLOW);
        NAME(GL_OUT_OF_MEMORY);
        NAME(GL_INVALID_FRAMEBUFFER_OPERATION);
    default:
        return "an error";
    }
}

void api_error(struct context *ctx, GLenum error, const char *format, ...)
{
    /* KHR_no_error leaves only this one error to report. The faulty call is still refused. */
    bool reported = !(ctx->flags & GL_CONTEXT_FLAG_NO_ERROR_BIT) || error == GL_OUT_OF_MEMORY;
    if (ctx->error == GL_NO_ERROR && reported)
        ctx->error = error;
    if (!debug_listening(ctx))
        return;

    char text[512];
    int start = snprintf(text, sizeof(text), "%s in %s: ", error_name(error), ctx->command);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + start, sizeof(text) - start, format, arguments);
    va_end(arguments);
    api_message(ctx, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, GL_DEBUG_SEVERITY_HIGH, text);
}

void api_bad_enum(struct context *ctx, const char *argument, GLenum value)
{
    api_error(ctx, GL_INVALID_ENUM, "%s 0x%04X is not one of the accepted values", argument, value);
}

void api_out_of_memory(struct context *ctx)
{
    api_error(ctx, GL_OUT_OF_MEMORY, "there is not enough memory");
}

void api_message(struct context *ctx, GLenum source, GLenum type, GLenum severity, const char *text)
{
    if (!debug_listening(ctx))
        return;
    /* The same call always gives the same id, so that a program can silence it. */
    GLuint id = (uint16_t)hash_bytes(ctx->command, strlen(ctx->command));
    debug_send(ctx, (struct debug_header){source, type, severity, id}, text, strlen(text));
}
