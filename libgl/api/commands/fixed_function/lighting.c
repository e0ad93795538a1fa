/* Lights, the light model and the shade model (OpenGL 2.1, section 2.14). */
#include "api/base/convert.h"
#include "api/state/context.h"
#include "base/maths.h"

static bool is_color(GLenum pname)
{
    return pname == GL_AMBIENT || pname == GL_DIFFUSE || pname == GL_SPECULAR;
}

#define LIGHT_PARAMETER(pname, member, count)                 \
    {                                                         \
        pname, offsetof(struct light_uniforms, member), count \
    }

static const struct light_parameter {
    GLenum pname;
    uint8_t offset, count;
} light_parameters[] = {
    LIGHT_PARAMETER(GL_AMBIENT, ambient, 4),
    LIGHT_PARAMETER(GL_DIFFUSE, diffuse, 4),
    LIGHT_PARAMETER(GL_SPECULAR, specular, 4),
    LIGHT_PARAMETER(GL_POSITION, position, 4),
    LIGHT_PARAMETER(GL_SPOT_DIRECTION, spot_direction, 3),
    LIGHT_PARAMETER(GL_SPOT_EXPONENT, spot_exponent, 1),
    LIGHT_PARAMETER(GL_SPOT_CUTOFF, spot_cutoff, 1),
    LIGHT_PARAMETER(GL_CONSTANT_ATTENUATION, attenuation[0], 1),
    LIGHT_PARAMETER(GL_LINEAR_ATTENUATION, attenuation[1], 1),
    LIGHT_PARAMETER(GL_QUADRATIC_ATTENUATION, attenuation[2], 1),
};

static const struct light_parameter *find_light_parameter(GLenum pname)
{
    for (size_t i = 0; i < ARRAY_SIZE(light_parameters); i++) {
        if (light_parameters[i].pname == pname)
            return &light_parameters[i];
    }
    return NULL;
}

unsigned light_value_count(GLenum pname)
{
    const struct light_parameter *parameter = find_light_parameter(pname);
    return parameter ? parameter->count : 0;
}

/* NULL after an error. */
static float *find_light_values(struct context *ctx, GLenum light, GLenum pname)
{
    REQUIRE_ENUM_OR(NULL, light - GL_LIGHT0 < MAX_LIGHTS, light);
    const struct light_parameter *parameter = find_light_parameter(pname);
    REQUIRE_ENUM_OR(NULL, parameter, pname);
    char *uniforms = (char *)&ctx->state.lighting.uniforms.lights[light - GL_LIGHT0];
    return (float *)(uniforms + parameter->offset);
}

static bool light_value_fits(GLenum pname, float value)
{
    if (pname == GL_SPOT_EXPONENT)
        return value >= 0 && value <= 128;
    if (pname == GL_SPOT_CUTOFF)
        return (value >= 0 && value <= 90) || value == 180;
    bool attenuates = pname == GL_CONSTANT_ATTENUATION || pname == GL_LINEAR_ATTENUATION ||
                      pname == GL_QUADRATIC_ATTENUATION;
    return !attenuates || value >= 0;
}

/* A direction has three values. */
static void to_eye_space(struct context *ctx, const GLfloat *values, unsigned count, GLfloat result[4])
{
    double object[4] = {values[0], values[1], values[2], count == 4 ? values[3] : 0}, eye[4];
    matrix_transform_point(state_matrix(&ctx->state, MATRIX_MODELVIEW), object, eye);
    for (int i = 0; i < 4; i++)
        result[i] = (float)eye[i];
}

void api_Lightfv(struct context *ctx, GLenum light, GLenum pname, const GLfloat *params)
{
    float *values = find_light_values(ctx, light, pname);
    if (!values)
        return;
    REQUIRE(light_value_fits(pname, params[0]), GL_INVALID_VALUE, "%g is out of range for pname 0x%04X",
            params[0], pname);

    unsigned count = light_value_count(pname);
    GLfloat eye[4];
    if (pname == GL_POSITION || pname == GL_SPOT_DIRECTION) {
        to_eye_space(ctx, params, count, eye);
        params = eye;
    }
    if (!update_bytes(values, params, count * sizeof(*values)))
        return;
    if (pname == GL_SPOT_CUTOFF) {
        double sine, cosine;
        maths_sincos_degrees(params[0], &sine, &cosine);
        ctx->state.lighting.uniforms.lights[light - GL_LIGHT0].spot_cos_cutoff = (float)cosine;
    }
    ctx->dirty |= DIRTY_TRANSFORM;
    ctx->stale_banks |= BIT(BANK_LIGHTS);
}

void api_Lightiv(struct context *ctx, GLenum light, GLenum pname, const GLint *params)
{
    GLfloat values[4] = {0};
    floats_from_ints(values, params, light_value_count(pname), is_color(pname));
    api_Lightfv(ctx, light, pname, values);
}

void api_Lightf(struct context *ctx, GLenum light, GLenum pname, GLfloat param)
{
    REQUIRE_ENUM(light_value_count(pname) == 1, pname);
    api_Lightfv(ctx, light, pname, (GLfloat[4]){param});
}

void api_Lighti(struct context *ctx, GLenum light, GLenum pname, GLint param)
{
    api_Lightf(ctx, light, pname, (GLfloat)param);
}

void api_GetLightfv(struct context *ctx, GLenum light, GLenum pname, GLfloat *params)
{
    const float *values = find_light_values(ctx, light, pname);
    if (values)
        memcpy(params, values, light_value_count(pname) * sizeof(*values));
}

void api_GetLightiv(struct context *ctx, GLenum light, GLenum pname, GLint *params)
{
    const float *values = find_light_values(ctx, light, pname);
    if (values)
        ints_from_floats(params, values, light_value_count(pname), is_color(pname));
}

unsigned light_model_value_count(GLenum pname)
{
    if (pname == GL_LIGHT_MODEL_AMBIENT)
        return 4;
    return pname == GL_LIGHT_MODEL_LOCAL_VIEWER || pname == GL_LIGHT_MODEL_TWO_SIDE ||
           pname == GL_LIGHT_MODEL_COLOR_CONTROL;
}

void api_LightModelfv(struct context *ctx, GLenum pname, const GLfloat *params)
{
    REQUIRE_ENUM(light_model_value_count(pname), pname);
    struct lighting_group *lighting = &ctx->state.lighting;
    GLfloat param = params[0];
    if (pname == GL_LIGHT_MODEL_AMBIENT) {
        if (update_bytes(lighting->uniforms.ambient, params, sizeof(lighting->uniforms.ambient)))
            ctx->stale_banks |= BIT(BANK_LIGHTS);
    } else if (pname == GL_LIGHT_MODEL_LOCAL_VIEWER) {
        SET_STATE(lighting->local_viewer, param != 0, DIRTY_TRANSFORM);
    } else if (pname == GL_LIGHT_MODEL_TWO_SIDE) {
        SET_STATE(lighting->two_side, param != 0, DIRTY_TRANSFORM);
    } else {
        GLenum control = enum_from_float(param);
        REQUIRE_ENUM(control == GL_SINGLE_COLOR || control == GL_SEPARATE_SPECULAR_COLOR, control);
        SET_STATE(lighting->color_control, control, DIRTY_TRANSFORM);
    }
}

void api_LightModeli(struct context *ctx, GLenum pname, GLint param)
{
    api_LightModelf(ctx, pname, (GLfloat)param);
}

/* Programs pass GL_LIGHT_MODEL_AMBIENT here too, and other drivers fill it up with zeros. */
void api_LightModelf(struct context *ctx, GLenum pname, GLfloat param)
{
    api_LightModelfv(ctx, pname, (GLfloat[4]){param});
}

void api_LightModeliv(struct context *ctx, GLenum pname, const GLint *params)
{
    GLfloat values[4] = {0};
    floats_from_ints(values, params, light_model_value_count(pname), pname == GL_LIGHT_MODEL_AMBIENT);
    api_LightModelfv(ctx, pname, values);
}

void api_ShadeModel(struct context *ctx, GLenum mode)
{
    REQUIRE_ENUM(mode == GL_FLAT || mode == GL_SMOOTH, mode);
    SET_STATE(ctx->state.lighting.shade_model, mode, DIRTY_FRAGMENT);
}

void api_ProvokingVertex(struct context *ctx, GLenum mode)
{
    REQUIRE_ENUM(mode == GL_FIRST_VERTEX_CONVENTION || mode == GL_LAST_VERTEX_CONVENTION, mode);
    SET_STATE(ctx->state.lighting.provoking_vertex, mode, DIRTY_RASTER);
}
