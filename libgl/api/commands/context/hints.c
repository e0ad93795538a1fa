/* Hints (OpenGL 2.1, section 5.6). They are kept for queries, and change no pixel. */
#include "api/state/context.h"

static GLenum *find_hint(struct hint_group *hints, GLenum target)
{
    switch (target) {
    case GL_PERSPECTIVE_CORRECTION_HINT:
        return &hints->perspective_correction;
    case GL_POINT_SMOOTH_HINT:
        return &hints->point_smooth;
    case GL_LINE_SMOOTH_HINT:
        return &hints->line_smooth;
    case GL_POLYGON_SMOOTH_HINT:
        return &hints->polygon_smooth;
    case GL_FOG_HINT:
        return &hints->fog;
    case GL_GENERATE_MIPMAP_HINT:
        return &hints->generate_mipmap;
    case GL_TEXTURE_COMPRESSION_HINT:
        return &hints->texture_compression;
    case GL_FRAGMENT_SHADER_DERIVATIVE_HINT:
        return &hints->derivative;
    default:
        return NULL;
    }
}

void api_Hint(struct context *ctx, GLenum target, GLenum mode)
{
    GLenum *hint = find_hint(&ctx->state.hints, target);
    REQUIRE_ENUM(hint, target);
    REQUIRE_ENUM(mode >= GL_DONT_CARE && mode <= GL_NICEST, mode);
    *hint = mode;
}
