#include "api/state/materials.h"

#include "api/state/context.h"

unsigned material_properties(GLenum face, GLenum pname)
{
    unsigned faces = face_bits(face);
    switch (pname) {
    case GL_EMISSION:
        return faces << MATERIAL_EMISSION;
    case GL_AMBIENT:
        return faces << MATERIAL_AMBIENT;
    case GL_DIFFUSE:
        return faces << MATERIAL_DIFFUSE;
    case GL_AMBIENT_AND_DIFFUSE:
        return faces << MATERIAL_AMBIENT | faces << MATERIAL_DIFFUSE;
    case GL_SPECULAR:
        return faces << MATERIAL_SPECULAR;
    case GL_SHININESS:
        return faces << MATERIAL_SHININESS;
    default:
        return 0;
    }
}

void materials_store(struct context *ctx, unsigned properties, const void *vector)
{
    FOR_EACH_BIT(property, properties) {
        if (update_bytes(ctx->state.lighting.materials[property], vector, 4 * sizeof(float)))
            ctx->stale_banks |= BIT(BANK_MATERIAL);
    }
}

void materials_take_color(struct context *ctx)
{
    const struct lighting_group *lighting = &ctx->state.lighting;
    materials_store(ctx, material_properties(lighting->color_material_face, lighting->color_material_mode),
                    &ctx->vertex.current[ATTRIBUTE_COLOR]);
}
