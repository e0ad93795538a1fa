/* Texture environments (OpenGL 2.1, section 3.8.13), and their keys. */
#include "api/derive/texture.h"

const struct texture_environment default_texture_environment = {
    .mode = GL_MODULATE,
    .rgb = {GL_MODULATE,
            {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT},
            {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA},
            1},
    .alpha = {GL_MODULATE,
              {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT},
              {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA},
              1},
};

/* Each list is in the order of the key's enum. */
static const GLenum modes[] = {GL_REPLACE, GL_MODULATE, GL_DECAL,        GL_BLEND,
                               GL_ADD,     GL_COMBINE,  GL_INVALID_INDEX};
static const GLenum rgb_functions[] = {GL_REPLACE,      GL_MODULATE,      GL_ADD,          GL_ADD_SIGNED,
                                       GL_INTERPOLATE,  GL_SUBTRACT,      GL_DOT3_RGB,     GL_DOT3_RGBA,
                                       GL_DOT3_RGB_EXT, GL_DOT3_RGBA_EXT, GL_INVALID_INDEX};
static const GLenum alpha_functions[] = {GL_REPLACE,     GL_MODULATE, GL_ADD,          GL_ADD_SIGNED,
                                         GL_INTERPOLATE, GL_SUBTRACT, GL_INVALID_INDEX};
static const GLenum sources[] = {GL_TEXTURE0, GL_TEXTURE1, GL_TEXTURE2,     GL_TEXTURE3, GL_TEXTURE4,
                                 GL_TEXTURE5, GL_TEXTURE6, GL_TEXTURE7,     GL_CONSTANT, GL_PRIMARY_COLOR,
                                 GL_PREVIOUS, GL_TEXTURE,  GL_INVALID_INDEX};
static const GLenum rgb_operands[] = {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA,
                                      GL_ONE_MINUS_SRC_ALPHA, GL_INVALID_INDEX};
static const GLenum alpha_operands[] = {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_INVALID_INDEX};

struct enum_field {
    GLenum *value; /* NULL for a `pname` that holds no enum */
    const GLenum *allowed;
};

static struct enum_field find_enum_field(struct texture_environment *environment, GLenum pname)
{
    switch (pname) {
    case GL_TEXTURE_ENV_MODE:
        return (struct enum_field){&environment->mode, modes};
    case GL_COMBINE_RGB:
        return (struct enum_field){&environment->rgb.function, rgb_functions};
    case GL_COMBINE_ALPHA:
        return (struct enum_field){&environment->alpha.function, alpha_functions};
    case GL_SRC0_RGB ... GL_SRC2_RGB:
        return (struct enum_field){&environment->rgb.sources[pname - GL_SRC0_RGB], sources};
    case GL_SRC0_ALPHA ... GL_SRC2_ALPHA:
        return (struct enum_field){&environment->alpha.sources[pname - GL_SRC0_ALPHA], sources};
    case GL_OPERAND0_RGB ... GL_OPERAND2_RGB:
        return (struct enum_field){&environment->rgb.operands[pname - GL_OPERAND0_RGB], rgb_operands};
    case GL_OPERAND0_ALPHA ... GL_OPERAND2_ALPHA:
        return (struct enum_field){&environment->alpha.operands[pname - GL_OPERAND0_ALPHA], alpha_operands};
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
        REQUIRE_ENUM(enum_listed(param, field.allowed), param);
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

/* Adds the units whose textures it reads to `units`. */
static struct combiner_key combiner_key(const struct texture_combiner *combiner, unsigned unit,
                                        unsigned *units)
{
    struct combiner_key key = {.function = enum_index(combiner->function, rgb_functions),
                               .shift = (int)combiner->scale / 2};
    /* EXT_texture_env_dot3 ignores the scale. */
    if (key.function > COMBINE_DOT3_RGBA)
        key = (struct combiner_key){.function = key.function - 2};

    unsigned count = key.function == COMBINE_REPLACE ? 1 : key.function == COMBINE_INTERPOLATE ? 3 : 2;
    for (unsigned i = 0; i < count; i++) {
        unsigned source =
            combiner->sources[i] == GL_TEXTURE ? unit : enum_index(combiner->sources[i], sources);
        unsigned operand = enum_index(combiner->operands[i], rgb_operands);
        key.arguments[i] = source | (operand & 1 ? COMBINE_ONE_MINUS : 0) | (operand & 2 ? COMBINE_ALPHA : 0);
        if (source < COMBINE_CONSTANT)
            *units |= BIT(source);
    }
    return key;
}

struct texenv_key environment_key(const struct texture_environment *environment, unsigned unit,
                                  enum format_base base, unsigned sampled_units)
{
    if (environment->mode != GL_COMBINE)
        return (struct texenv_key){.mode = TEXENV_REPLACE + enum_index(environment->mode, modes),
                                   .base = base};

    unsigned read_units = 0;
    struct texenv_key key = {.mode = TEXENV_COMBINE,
                             .rgb = combiner_key(&environment->rgb, unit, &read_units)};
    if (key.rgb.function != COMBINE_DOT3_RGBA)
        key.alpha = combiner_key(&environment->alpha, unit, &read_units);
    else if (environment->rgb.function == GL_DOT3_RGBA)
        key.alpha.shift = (int)environment->alpha.scale / 2;
    /* ARB_texture_env_crossbar: naming a unit that has no texture turns the environment off. */
    return read_units & ~sampled_units ? (struct texenv_key){0} : key;
}
