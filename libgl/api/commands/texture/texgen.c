/* Texture coordinate generation (OpenGL 2.1, section 2.11.4). */
#include "api/commands/texture/units.h"

unsigned texgen_value_count(GLenum pname)
{
    return pname == GL_OBJECT_PLANE || pname == GL_EYE_PLANE ? 4 : 1;
}

static bool check_generator(struct context *ctx, GLenum coord, GLenum pname)
{
    REQUIRE_ENUM_OR(false, translate_coordinate(coord) >= 0, coord);
    REQUIRE_ENUM_OR(false, pname == GL_TEXTURE_GEN_MODE || pname == GL_OBJECT_PLANE || pname == GL_EYE_PLANE,
                    pname);
    return check_coordinate_unit(ctx);
}

static GLenum *active_mode(struct context *ctx, GLenum coord)
{
    return &ctx->texture.fixed.generator_modes[ctx->texture.active_unit][translate_coordinate(coord)];
}

static float *active_plane(struct context *ctx, GLenum coord, GLenum pname)
{
    struct texgen_uniforms *planes = &ctx->texture.fixed.planes[ctx->texture.active_unit];
    return (pname == GL_EYE_PLANE ? planes->eye_planes : planes->object_planes)[translate_coordinate(coord)];
}

static bool allows_mode(GLenum coord, GLenum mode)
{
    if (mode == GL_OBJECT_LINEAR || mode == GL_EYE_LINEAR)
        return true;
    return translate_texgen_mode(mode) >= 0 && coord != GL_Q && (coord != GL_R || mode != GL_SPHERE_MAP);
}

void api_TexGen(struct context *ctx, GLenum coord, GLenum pname, GLuint form, const void *params)
{
    const struct values values = values_of(form, params);
    if (!check_generator(ctx, coord, pname))
        return;
    if (pname == GL_TEXTURE_GEN_MODE) {
        GLenum param = values_enum(values, 0);
        REQUIRE_ENUM(allows_mode(coord, param), param);
        SET_STATE(*active_mode(ctx, coord), param, DIRTY_TEXGEN);
        return;
    }

    /* Mesa lets the scalar commands set a plane, and programs may count on it. */
    double given[4], plane[4];
    for (unsigned i = 0; i < 4; i++)
        plane[i] = given[i] = values_number(values, i);
    if (pname == GL_EYE_PLANE)
        matrix_transform_plane(state_matrix(&ctx->state, MATRIX_MODELVIEW), given, plane);
    for (unsigned i = 0; i < 4; i++)
        SET_UNIFORM(active_plane(ctx, coord, pname)[i], (float)plane[i], BIT(BANK_TEXGEN));
}

void api_GetTexGen(struct context *ctx, GLenum coord, GLenum pname, GLuint form, void *params)
{
    const struct reply reply = {form, params};
    if (!check_generator(ctx, coord, pname))
        return;
    if (pname == GL_TEXTURE_GEN_MODE) {
        reply_number(reply, 0, *active_mode(ctx, coord));
        return;
    }
    for (unsigned i = 0; i < 4; i++)
        reply_number(reply, i, active_plane(ctx, coord, pname)[i]);
}
