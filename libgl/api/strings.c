/* What the driver says about itself (section 6.1.11). */
#include <stdio.h>

#include "api/context.h"
#include "api/extensions.h"
#include "base/settings.h"

static char renderer[64];

static void describe_renderer(void)
{
    const struct settings *settings = settings_get();
    snprintf(renderer, sizeof(renderer), "Tessera (%s, %u %s)", executor_name(settings->executor),
             settings->threads, settings->threads == 1 ? "thread" : "threads");
}

const char *api_renderer(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, describe_renderer);
    return renderer;
}

const char *api_vendor(void)
{
    return "Tessera";
}

unsigned api_version(enum api api)
{
    return api == API_GL ? 21 : 20;
}

static const char *find_string(struct context *ctx, GLenum name)
{
    bool es = ctx->api == API_GLES2;
    switch (name) {
    case GL_VENDOR:
        return api_vendor();
    case GL_RENDERER:
        return api_renderer();
    case GL_VERSION:
        if (ctx->gles1)
            return "OpenGL ES-CM 1.1 Tessera " TESSERA_VERSION;
        return es ? "OpenGL ES 2.0 Tessera " TESSERA_VERSION : "2.1 Tessera " TESSERA_VERSION;
    case GL_SHADING_LANGUAGE_VERSION:
        return es ? "OpenGL ES GLSL ES 1.00" : "1.20";
    case GL_PROGRAM_ERROR_STRING_ARB:
        return es ? NULL : ctx->arb.error.message;
    case GL_EXTENSIONS:
        return ctx->gles1 ? es1_extensions : extensions_string(ctx->api);
    default:
        return NULL;
    }
}

const GLubyte *api_GetString(struct context *ctx, GLenum name)
{
    const char *string = find_string(ctx, name);
    REQUIRE_ENUM_OR(NULL, string, name);
    return (const GLubyte *)string;
}
