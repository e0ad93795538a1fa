/* The commands that set and read materials (OpenGL 2.1, section 2.14.2). */
#include "api/state/materials.h"
#include "api/base/convert.h"
#include "api/state/context.h"

unsigned material_value_count(GLenum pname)
{
    if ((pname >= GL_AMBIENT && pname <= GL_SPECULAR) || pname == GL_EMISSION ||
        pname == GL_AMBIENT_AND_DIFFUSE)
        return 4;
    return pname == GL_COLOR_INDEXES ? 3 : pname == GL_SHININESS;
}

void state_set_material(struct context *ctx, GLenum face, GLenum pname, const GLfloat *values)
{
    REQUIRE_ENUM(face_bits(face), face);
    REQUIRE_ENUM(material_value_count(pname), pname);
    if (pname == GL_SHININESS) {
        REQUIRE(is_shininess(values[0]), GL_INVALID_VALUE, "shininess %g is not in [0, 128]", values[0]);
        materials_store(ctx, material_properties(face, pname), (GLfloat[4]){values[0]});
    } else if (pname == GL_COLOR_INDEXES) {
        FOR_EACH_BIT(side, face_bits(face))
            memcpy(ctx->state.lighting.color_indexes[side], values, 3 * sizeof(*values));
    } else {
        materials_store(ctx, material_properties(face, pname) & ~materials_following(&ctx->state.lighting),
                        values);
    }
}

/* NULL after an error. */
static const float *find_material_values(struct context *ctx, GLenum face, GLenum pname)
{
    REQUIRE_ENUM_OR(NULL, face == GL_FRONT || face == GL_BACK, face);
    REQUIRE_ENUM_OR(NULL, material_value_count(pname) && pname != GL_AMBIENT_AND_DIFFUSE, pname);
    const struct lighting_group *lighting = &ctx->state.lighting;
    if (pname == GL_COLOR_INDEXES)
        return lighting->color_indexes[face == GL_BACK];
    if (lighting->color_material)
        materials_take_color(ctx);
    return lighting->materials[__builtin_ctz(material_properties(face, pname))];
}

void api_GetMaterialfv(struct context *ctx, GLenum face, GLenum pname, GLfloat *params)
{
    const float *values = find_material_values(ctx, face, pname);
    if (values)
        memcpy(params, values, material_value_count(pname) * sizeof(*values));
}

void api_GetMaterialiv(struct context *ctx, GLenum face, GLenum pname, GLint *params)
{
    const float *values = find_material_values(ctx, face, pname);
    if (values)
        ints_from_floats(params, values, material_value_count(pname), material_value_count(pname) == 4);
}

void api_ColorMaterial(struct context *ctx, GLenum face, GLenum mode)
{
    REQUIRE_ENUM(face_bits(face), face);
    REQUIRE_ENUM(material_value_count(mode) == 4, mode);
    struct lighting_group *lighting = &ctx->state.lighting;
    if (lighting->color_material)
        materials_take_color(ctx);
    SET_STATE(lighting->color_material_face, face, DIRTY_TRANSFORM);
    SET_STATE(lighting->color_material_mode, mode, DIRTY_TRANSFORM);
}
