/* The commands with arrays of 16.16 fixed-point numbers, or of floats where desktop GL has doubles. */
#include "api/commands/es1/es1.h"

#include "api/base/query_value.h"
#include "api/commands/texture/functions.h"
#include "api/state/context.h"

static bool is_scaled(GLenum pname)
{
    switch (pname) {
    case GL_AMBIENT ... GL_QUADRATIC_ATTENUATION:
    case GL_EMISSION ... GL_AMBIENT_AND_DIFFUSE:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_FOG_DENSITY ... GL_FOG_END:
    case GL_FOG_COLOR:
    case GL_POINT_SIZE_MIN ... GL_POINT_DISTANCE_ATTENUATION:
    case GL_TEXTURE_ENV_COLOR:
    case GL_RGB_SCALE:
    case GL_ALPHA_SCALE:
    case GL_TEXTURE_MAX_ANISOTROPY_EXT:
        return true;
    default:
        return false;
    }
}

float fixed_parameter(GLenum pname, GLfixed value)
{
    return is_scaled(pname) ? fixed_to_float(value) : (float)value;
}

static GLfixed fixed_from(double value)
{
    return query_round(value * 0x1p16);
}

struct fixed_parameter {
    GLfloat values[4];
};

static struct fixed_parameter widen(GLenum pname, const GLfixed *values, unsigned count)
{
    struct fixed_parameter parameter = {0};
    for (unsigned i = 0; i < count; i++)
        parameter.values[i] = fixed_parameter(pname, values[i]);
    return parameter;
}

/* A query that fails writes nothing, so its place is filled with what no query gives. */
static const struct fixed_parameter unanswered = {
    {__builtin_nanf(""), __builtin_nanf(""), __builtin_nanf(""), __builtin_nanf("")}};

static void narrow(GLenum pname, const struct fixed_parameter *parameter, GLfixed *values)
{
    for (unsigned i = 0; i < 4 && !__builtin_isnan(parameter->values[i]); i++)
        values[i] = is_scaled(pname) ? fixed_from(parameter->values[i]) : query_round(parameter->values[i]);
}

void api_Fogxv(struct context *ctx, GLenum pname, const GLfixed *param)
{
    struct fixed_parameter wide = widen(pname, param, fog_value_count(pname));
    api_Fogfv(ctx, pname, wide.values);
}

void api_LightModelxv(struct context *ctx, GLenum pname, const GLfixed *param)
{
    struct fixed_parameter wide = widen(pname, param, light_model_value_count(pname));
    api_LightModelfv(ctx, pname, wide.values);
}

void api_Lightxv(struct context *ctx, GLenum light, GLenum pname, const GLfixed *params)
{
    struct fixed_parameter wide = widen(pname, params, light_value_count(pname));
    api_Lightfv(ctx, light, pname, wide.values);
}

void api_Materialxv(struct context *ctx, GLenum face, GLenum pname, const GLfixed *param)
{
    struct fixed_parameter wide = widen(pname, param, material_value_count(pname));
    api_Materialfv(ctx, face, pname, wide.values);
}

void api_PointParameterxv(struct context *ctx, GLenum pname, const GLfixed *params)
{
    struct fixed_parameter wide = widen(pname, params, point_value_count(pname));
    api_PointParameterfv(ctx, pname, wide.values);
}

void api_TexEnvxv(struct context *ctx, GLenum target, GLenum pname, const GLfixed *params)
{
    struct fixed_parameter wide = widen(pname, params, texenv_value_count(pname));
    api_TexEnv(ctx, target, pname, VALUE_FLOAT, wide.values);
}

void api_TexParameterxv(struct context *ctx, GLenum target, GLenum pname, const GLfixed *params)
{
    struct fixed_parameter wide = widen(pname, params, texture_parameter_count(pname));
    struct texture *texture = find_texture(ctx, BOUND_TEXTURE, target, TARGET_ANY_OBJECT);
    if (texture)
        texture_set_parameter(ctx, texture, target, pname, VALUE_FLOAT, wide.values);
}

void api_GetLightxv(struct context *ctx, GLenum light, GLenum pname, GLfixed *params)
{
    struct fixed_parameter wide = unanswered;
    api_GetLightfv(ctx, light, pname, wide.values);
    narrow(pname, &wide, params);
}

void api_GetMaterialxv(struct context *ctx, GLenum face, GLenum pname, GLfixed *params)
{
    struct fixed_parameter wide = unanswered;
    api_GetMaterialfv(ctx, face, pname, wide.values);
    narrow(pname, &wide, params);
}

void api_GetTexEnvxv(struct context *ctx, GLenum target, GLenum pname, GLfixed *params)
{
    struct fixed_parameter wide = unanswered;
    api_GetTexEnv(ctx, target, pname, VALUE_FLOAT, wide.values);
    narrow(pname, &wide, params);
}

void api_GetTexParameterxv(struct context *ctx, GLenum target, GLenum pname, GLfixed *params)
{
    struct fixed_parameter wide = unanswered;
    const struct texture *texture = find_texture(ctx, BOUND_TEXTURE, target, TARGET_ANY_OBJECT);
    if (texture)
        texture_get_parameter(ctx, texture, pname, VALUE_FLOAT, wide.values);
    narrow(pname, &wide, params);
}

/* Gives the number of values that `query` wrote. */
static unsigned query_doubles(struct context *ctx, void (*query)(struct context *, GLenum, GLdouble *),
                              GLenum name, GLdouble values[MAX_QUERY_VALUES])
{
    for (unsigned i = 0; i < MAX_QUERY_VALUES; i++)
        values[i] = __builtin_nan("");
    query(ctx, name, values);
    unsigned count = MAX_QUERY_VALUES;
    while (count > 0 && __builtin_isnan(values[count - 1]))
        count--;
    return count;
}

void api_GetFixedv(struct context *ctx, GLenum pname, GLfixed *params)
{
    GLdouble values[MAX_QUERY_VALUES];
    for (unsigned i = 0, count = query_doubles(ctx, api_GetDoublev, pname, values); i < count; i++)
        params[i] = fixed_from(values[i]);
}

void api_GetClipPlanex(struct context *ctx, GLenum plane, GLfixed *equation)
{
    GLdouble values[MAX_QUERY_VALUES];
    for (unsigned i = 0, count = query_doubles(ctx, api_GetClipPlane, plane, values); i < count; i++)
        equation[i] = fixed_from(values[i]);
}

void api_GetClipPlanef(struct context *ctx, GLenum plane, GLfloat *equation)
{
    GLdouble values[MAX_QUERY_VALUES];
    for (unsigned i = 0, count = query_doubles(ctx, api_GetClipPlane, plane, values); i < count; i++)
        equation[i] = (GLfloat)values[i];
}

void api_ClipPlanef(struct context *ctx, GLenum p, const GLfloat *eqn)
{
    api_ClipPlane(ctx, p, (GLdouble[]){eqn[0], eqn[1], eqn[2], eqn[3]});
}

static const GLdouble *to_doubles(const GLfixed *values, unsigned count, GLdouble *doubles)
{
    for (unsigned i = 0; i < count; i++)
        doubles[i] = fixed_to_double(values[i]);
    return doubles;
}

void api_ClipPlanex(struct context *ctx, GLenum plane, const GLfixed *equation)
{
    api_ClipPlane(ctx, plane, to_doubles(equation, 4, (GLdouble[4]){0}));
}

void api_LoadMatrixx(struct context *ctx, const GLfixed *m)
{
    api_LoadMatrixd(ctx, to_doubles(m, 16, (GLdouble[16]){0}));
}

void api_MultMatrixx(struct context *ctx, const GLfixed *m)
{
    api_MultMatrixd(ctx, to_doubles(m, 16, (GLdouble[16]){0}));
}
