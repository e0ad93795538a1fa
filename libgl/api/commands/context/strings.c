/* What the driver says about itself (section 6.1.11). */
#include <stdio.h>

#include "api/base/extensions.h"
#include "api/state/context.h"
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

static const struct {
    unsigned number;
    const char *name, *version, *language;
} versions[API_COUNT] = {
    [API_GL] = {21, "OpenGL 2.1", "2.1 Tessera " TESSERA_VERSION, "1.20"},
    [API_GLES2] = {20, "OpenGL ES 2.0", "OpenGL ES 2.0 Tessera " TESSERA_VERSION, "OpenGL ES GLSL ES 1.00"},
    [API_GLES3] = {30, "OpenGL ES 3.0", "OpenGL ES 3.0 Tessera " TESSERA_VERSION, "OpenGL ES GLSL ES 3.00"},
};

unsigned api_version(enum api api)
{
    return versions[api].number;
}

const char *api_name(enum api api)
{
    return versions[api].name;
}

static const char *find_string(struct context *ctx, GLenum name)
{
    switch (name) {
    case GL_VENDOR:
        return api_vendor();
    case GL_RENDERER:
        return api_renderer();
    case GL_VERSION:
        return ctx->gles1 ? "OpenGL ES-CM 1.1 Tessera " TESSERA_VERSION : versions[ctx->api].version;
    case GL_SHADING_LANGUAGE_VERSION:
        return versions[ctx->api].language;
    case GL_PROGRAM_ERROR_STRING_ARB:
        return ctx->api == API_GL ? ctx->arb.error.message : NULL;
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

const GLubyte *api_GetStringi(struct context *ctx, GLenum name, GLuint index)
{
    REQUIRE_ENUM_OR(NULL, name == GL_EXTENSIONS, name);
    const char *extension = extension_name(ctx->api, index);
    REQUIRE_OR(NULL, extension, GL_INVALID_VALUE, "index %u is past the last extension", index);
    return (const GLubyte *)extension;
}
