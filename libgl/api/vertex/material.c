/* glMaterial, which is state outside a primitive and an attribute within one (section 2.14.2). */
#include "api/convert.h"
#include "api/vertex/immediate.h"
#include "api/vertex/recording.h"

enum { MAX_SHININESS = 128 };

static const struct {
    GLenum pname;
    size_t offset;
} properties[MATERIAL_COUNT / 2] = {
    [MATERIAL_EMISSION / 2] = {GL_EMISSION, offsetof(struct material, emission)},
    [MATERIAL_AMBIENT / 2] = {GL_AMBIENT, offsetof(struct material, ambient)},
    [MATERIAL_DIFFUSE / 2] = {GL_DIFFUSE, offsetof(struct material, diffuse)},
    [MATERIAL_SPECULAR / 2] = {GL_SPECULAR, offsetof(struct material, specular)},
    [MATERIAL_SHININESS / 2] = {GL_SHININESS, offsetof(struct material, shininess)},
};

/* A bit for each enum material_property that the call sets. None if it is wrong, or sets colour indices. */
static unsigned properties_named(GLenum face, GLenum pname, const GLfloat *params)
{
    unsigned sides = face == GL_FRONT ? 1 : face == GL_BACK ? 2 : face == GL_FRONT_AND_BACK ? 3 : 0;
    if (pname == GL_SHININESS && !(params[0] >= 0 && params[0] <= MAX_SHININESS))
        return 0;
    if (pname == GL_AMBIENT_AND_DIFFUSE)
        return sides << MATERIAL_AMBIENT | sides << MATERIAL_DIFFUSE;
    for (unsigned i = 0; i < ARRAY_SIZE(properties); i++) {
        if (properties[i].pname == pname)
            return sides << 2 * i;
    }
    return 0;
}

static vec4 property_value(unsigned property, const float *values)
{
    if (property >= MATERIAL_SHININESS)
        return (vec4){values[0]};
    return (vec4){values[0], values[1], values[2], values[3]};
}

void material_set_property(struct context *ctx, unsigned property, vec4 value)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    unsigned slot = ATTRIBUTE_MATERIAL + property, side = property % 2;
    const char *material = (const char *)&ctx->state.lighting.materials[side];
    vec4 old = property_value(property, (const float *)(material + properties[property / 2].offset));

    bool per_vertex = immediate->format.attributes & attribute_bit(slot);
    if (immediate->count && !per_vertex && !vec4_same(old, value)) {
        ctx->vertex.current[slot] = old;
        if (ctx->gates & GATE_INSIDE_BEGIN && immediate->count > immediate->open.first)
            immediate_add_attribute(ctx, slot);
        else
            immediate_draw_finished(ctx);
    }
    ctx->vertex.current[slot] = value;
    state_set_material(ctx, side ? GL_BACK : GL_FRONT, properties[property / 2].pname,
                       current_floats(&ctx->vertex, slot));
}

void api_Materialfv(struct context *ctx, GLenum face, GLenum pname, const GLfloat *params)
{
    unsigned named = properties_named(face, pname, params);
    if (!named || !ctx->vertex.immediate.count) {
        state_set_material(ctx, face, pname, params);
        if (ctx->vertex.immediate.width == 1)
            return;
    }
    FOR_EACH_BIT(property, named)
        material_set_property(ctx, property, property_value(property, params));
}

void save_Materialfv(struct context *ctx, GLenum face, GLenum pname, const GLfloat *params)
{
    unsigned named = properties_named(face, pname, params);
    if (!named || !ctx->vertex.recording.inside_begin) {
        record_Materialfv(ctx, face, pname, params);
        return;
    }
    FOR_EACH_BIT(property, named)
        recording_set(ctx, ATTRIBUTE_MATERIAL + property, property_value(property, params));
}

/* The scalar calls take only GL_SHININESS. */
static GLenum scalar_pname(GLenum pname)
{
    return pname == GL_SHININESS ? pname : GL_NONE;
}

void api_Materialf(struct context *ctx, GLenum face, GLenum pname, GLfloat param)
{
    REQUIRE_ENUM(scalar_pname(pname), pname);
    api_Materialfv(ctx, face, pname, (GLfloat[4]){param});
}

void save_Materialf(struct context *ctx, GLenum face, GLenum pname, GLfloat param)
{
    save_Materialfv(ctx, face, scalar_pname(pname), (GLfloat[4]){param});
}

static const GLfloat *from_integers(GLenum pname, const GLint *params, GLfloat values[4])
{
    unsigned count = material_value_count(pname);
    for (unsigned i = 0; i < count; i++)
        values[i] = count == 4 ? normalized(params[i]) : (GLfloat)params[i];
    return values;
}

void api_Materialiv(struct context *ctx, GLenum face, GLenum pname, const GLint *params)
{
    api_Materialfv(ctx, face, pname, from_integers(pname, params, (GLfloat[4]){0}));
}

void save_Materialiv(struct context *ctx, GLenum face, GLenum pname, const GLint *params)
{
    save_Materialfv(ctx, face, pname, from_integers(pname, params, (GLfloat[4]){0}));
}
