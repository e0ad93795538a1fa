/* What the driver says about itself (OpenGL 2.1, section 6.1.11). */
#include <stdio.h>

#include "api/lifecycle.h"
#include "api/state/context.h"
#include "api/state/languages.h"
#include "base/settings.h"
#include "glsl/glsl.h"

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

static const char *profile_note(const struct offer *offer)
{
    return offer->profile == PROFILE_CORE ? " (Core Profile)"
           : offer->has.GL_3_2            ? " (Compatibility Profile)"
                                          : "";
}

static void compose_strings(const struct offer *offer, struct context_strings *strings)
{
    static const char *const prefixes[PROFILE_COUNT] = {"", "", "OpenGL ES-CM ", "OpenGL ES "};
    snprintf(strings->version, sizeof(strings->version), "%s%u.%u%s Tessera " TESSERA_VERSION,
             prefixes[offer->profile], offer->version / 10, offer->version % 10, profile_note(offer));
    unsigned language = offer->glsl_version;
    snprintf(strings->language, sizeof(strings->language), "%s%u.%02u",
             offer->api == API_ES ? "OpenGL ES GLSL ES " : "", language / 100, language % 100);
    offer_join_extensions(offer, strings->extensions);
}

static const char *find_string(struct context *ctx, GLenum name)
{
    if (!ctx->strings.version[0])
        compose_strings(&ctx->offer, &ctx->strings);
    switch (name) {
    case GL_VENDOR:
        return api_vendor();
    case GL_RENDERER:
        return api_renderer();
    case GL_VERSION:
        return ctx->strings.version;
    case GL_SHADING_LANGUAGE_VERSION:
        return ctx->strings.language;
    case GL_PROGRAM_ERROR_STRING_ARB:
        return ctx->arb.error.message;
    case GL_EXTENSIONS:
        return ctx->offer.profile == PROFILE_CORE ? NULL : ctx->strings.extensions;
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
    if (name == GL_SHADING_LANGUAGE_VERSION && ctx->offer.has.GL_4_3) {
        const char *language = language_name(&ctx->offer, index);
        REQUIRE_OR(NULL, language, GL_INVALID_VALUE, "index %u is past the last version", index);
        return (const GLubyte *)language;
    }
    REQUIRE_ENUM_OR(NULL, name == GL_EXTENSIONS || name == GL_SPIR_V_EXTENSIONS, name);
    const char *extension =
        name == GL_EXTENSIONS ? offer_extension(&ctx->offer, index) : glsl_spirv_extension(index);
    REQUIRE_OR(NULL, extension, GL_INVALID_VALUE, "index %u is past the last extension", index);
    return (const GLubyte *)extension;
}
