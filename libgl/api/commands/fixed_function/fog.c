/* Fog (OpenGL 2.1, section 3.10). */
#include "api/base/convert.h"
#include "api/base/translate.h"
#include "api/state/context.h"

unsigned fog_value_count(GLenum pname)
{
    if (pname == GL_FOG_COLOR)
        return 4;
    return (pname >= GL_FOG_INDEX && pname <= GL_FOG_MODE) || pname == GL_FOG_COORD_SRC;
}

void api_Fogf(struct context *ctx, GLenum pname, GLfloat param)
{
    struct fog_group *fog = &ctx->state.fog;
    GLenum mode = enum_from_float(param);
    switch (pname) {
    case GL_FOG_MODE:
        REQUIRE_ENUM(translate_fog_mode(mode) >= 0, mode);
        SET_STATE(fog->mode, mode, DIRTY_FRAGMENT);
        break;
    case GL_FOG_COORD_SRC:
        REQUIRE_ENUM(mode == GL_FOG_COORD || mode == GL_FRAGMENT_DEPTH, mode);
        SET_STATE(fog->source, mode, DIRTY_TRANSFORM);
        break;
    case GL_FOG_DENSITY:
        REQUIRE(param >= 0, GL_INVALID_VALUE, "density %g is negative", param);
        SET_UNIFORM(fog->density, param, BIT(BANK_FOG));
        break;
    case GL_FOG_START:
        SET_UNIFORM(fog->start, param, BIT(BANK_FOG));
        break;
    case GL_FOG_END:
        SET_UNIFORM(fog->end, param, BIT(BANK_FOG));
        break;
    case GL_FOG_INDEX:
        fog->index = param;
        break;
    default:
        api_bad_enum(ctx, "pname", pname);
    }
}

void api_Fogi(struct context *ctx, GLenum pname, GLint param)
{
    api_Fogf(ctx, pname, (GLfloat)param);
}

void api_Fogfv(struct context *ctx, GLenum pname, const GLfloat *params)
{
    if (pname != GL_FOG_COLOR) {
        api_Fogf(ctx, pname, params[0]);
        return;
    }
    for (int i = 0; i < 4; i++)
        SET_UNIFORM(ctx->state.fog.color[i], params[i], BIT(BANK_FOG));
}

void api_Fogiv(struct context *ctx, GLenum pname, const GLint *params)
{
    GLfloat values[4] = {0};
    floats_from_ints(values, params, fog_value_count(pname), pname == GL_FOG_COLOR);
    api_Fogfv(ctx, pname, values);
}
