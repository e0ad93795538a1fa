/* Texture environments (OpenGL 2.1, section 3.8.13). */
#include "api/commands/texture/units.h"

struct enum_field {
    GLenum *value; /* NULL for a `pname` that holds no enum */
    int (*translate)(GLenum value);
};

static struct enum_field find_enum_field(struct texture_environment *environment, GLenum pname)
{
    switch (pname) {
    case GL_TEXTURE_ENV_MODE:
        return (struct enum_field){&environment->mode, translate_texenv_mode};
    case GL_COMBINE_RGB:
        return (struct enum_field){&environment->rgb.function, translate_rgb_function};
    case GL_COMBINE_ALPHA:
        return (struct enum_field){&environment->alpha.function, translate_alpha_function};
    case GL_SRC0_RGB ... GL_SRC2_RGB:
        return (struct enum_field){&environment->rgb.sources[pname - GL_SRC0_RGB], translate_combine_source};
    case GL_SRC0_ALPHA ... GL_SRC2_ALPHA:
        return (struct enum_field){&environment->alpha.sources[pname - GL_SRC0_ALPHA],
                                   translate_combine_source};
    case GL_OPERAND0_RGB ... GL_OPERAND2_RGB:
        return (struct enum_field){&environment->rgb.operands[pname - GL_OPERAND0_RGB],
                                   translate_rgb_operand};
    case GL_OPERAND0_ALPHA ... GL_OPERAND2_ALPHA:
        return (struct enum_field){&environment->alpha.operands[pname - GL_OPERAND0_ALPHA],
                                   translate_alpha_operand};
    default:
        return (struct enum_field){0};
    }
}

unsigned texenv_value_count(GLenum pname)
{
    return pname == GL_TEXTURE_ENV_COLOR ? 4 : 1;
}

/* After this, `pname` alone tells what is meant. */
static bool check_target(struct context *ctx, GLenum target, GLenum pname)
{
    REQUIRE_ENUM_OR(
        false, enum_listed(target, ENUM_LIST(GL_TEXTURE_ENV, GL_TEXTURE_FILTER_CONTROL, GL_POINT_SPRITE)),
        target);
    REQUIRE_ENUM_OR(false, (target == GL_POINT_SPRITE) == (pname == GL_COORD_REPLACE), pname);
    REQUIRE_ENUM_OR(false, (target == GL_TEXTURE_FILTER_CONTROL) == (pname == GL_TEXTURE_LOD_BIAS), pname);
    return target != GL_POINT_SPRITE || check_coordinate_unit(ctx);
}

void api_TexEnv(struct context *ctx, GLenum target, GLenum pname, GLuint form, const void *params)
{
    const struct values values = values_of(form, params);
    if (!check_target(ctx, target, pname))
        return;
    unsigned unit = ctx->texture.active_unit;
    struct texture_environment *environment = &ctx->texture.units[unit].environment;
    struct enum_field field = find_enum_field(environment, pname);
    double number = values_number(values, 0);

    if (field.value) {
        GLenum param = values_enum(values, 0);
        REQUIRE_ENUM(field.translate(param) >= 0 && enum_exists(ctx, param), param);
        SET_STATE(*field.value, param, DIRTY_TEXENV);
    } else if (pname == GL_RGB_SCALE || pname == GL_ALPHA_SCALE) {
        REQUIRE(number == 1 || number == 2 || number == 4, GL_INVALID_VALUE, "scale %g is not 1, 2 or 4",
                number);
        SET_STATE((pname == GL_RGB_SCALE ? &environment->rgb : &environment->alpha)->scale, (float)number,
                  DIRTY_TEXENV);
    } else if (pname == GL_TEXTURE_LOD_BIAS) {
        SET_STATE(environment->lod_bias, (float)number, DIRTY_TEXTURES);
    } else if (pname == GL_COORD_REPLACE) {
        REQUIRE(number == GL_TRUE || number == GL_FALSE, GL_INVALID_VALUE, "%g is not a boolean", number);
        unsigned others = ctx->texture.coord_replace & ~BIT(unit);
        SET_STATE(ctx->texture.coord_replace, number == GL_TRUE ? others | BIT(unit) : others, DIRTY_TEXENV);
    } else {
        REQUIRE_ENUM(pname == GL_TEXTURE_ENV_COLOR && !values.scalar, pname);
        for (unsigned i = 0; i < 4; i++) {
            float component = values_color(values, i);
            SET_UNIFORM(environment->color[i], component, BIT(BANK_TEXENV));
        }
    }
}

void api_GetTexEnv(struct context *ctx, GLenum target, GLenum pname, GLuint form, void *params)
{
    const struct reply reply = {form, params};
    if (!check_target(ctx, target, pname))
        return;
    unsigned unit = ctx->texture.active_unit;
    struct texture_environment *environment = &ctx->texture.units[unit].environment;
    struct enum_field field = find_enum_field(environment, pname);

    if (field.value) {
        reply_number(reply, 0, *field.value);
    } else if (pname == GL_RGB_SCALE || pname == GL_ALPHA_SCALE) {
        reply_number(reply, 0, pname == GL_RGB_SCALE ? environment->rgb.scale : environment->alpha.scale);
    } else if (pname == GL_TEXTURE_LOD_BIAS) {
        reply_number(reply, 0, environment->lod_bias);
    } else if (pname == GL_COORD_REPLACE) {
        reply_number(reply, 0, ctx->texture.coord_replace >> unit & 1);
    } else {
        REQUIRE_ENUM(pname == GL_TEXTURE_ENV_COLOR, pname);
        for (unsigned i = 0; i < 4; i++)
            reply_color(reply, i, pixel_clamped(ctx, CLAMP_FRAGMENT, environment->color[i]));
    }
}
