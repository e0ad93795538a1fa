/* glMaterial, which is state outside a primitive and an attribute within one (OpenGL 2.1, section 2.14.2). */
#include "api/base/convert.h"
#include "api/commands/draw/immediate.h"
#include "api/commands/draw/recording.h"
#include "api/state/materials.h"

/* A bit for each enum material_property that the call sets. None if it is wrong, or sets colour indices. */
static unsigned properties_named(GLenum face, GLenum pname, const GLfloat *params)
{
    if (pname == GL_SHININESS && !is_shininess(params[0]))
        return 0;
    return material_properties(face, pname);
}

static vec4 property_value(unsigned property, const float *values)
{
    if (property >= MATERIAL_SHININESS)
        return (vec4){values[0]};
    return (vec4){values[0], values[1], values[2], values[3]};
}

/* Sees that the vertices so far keep the old value, and those to come get the new one. */
static void separate_vertices(struct context *ctx, unsigned property, vec4 value)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    unsigned slot = ATTRIBUTE_MATERIAL + property;
    vec4 old = property_value(property, ctx->state.lighting.materials[property]);

    bool per_vertex = immediate->format.attributes & attribute_bit(slot);
    if (immediate->count && !per_vertex && !vec4_same(old, value)) {
        ctx->vertex.current[slot] = old;
        if (ctx->gates & GATE_INSIDE_BEGIN && immediate->count > immediate->open.first)
            immediate_add_attribute(ctx, slot);
        else
            immediate_draw_finished(ctx);
    }
    ctx->vertex.current[slot] = value;
}

/* OpenGL 2.1, section 2.14.2 lets a vertex shader see changes late, and in Mesa it sees them after glEnd. */
static bool waits_for_end(const struct context *ctx)
{
    return ctx->gates & GATE_INSIDE_BEGIN && ctx->pipeline.vertex_key.shader.id;
}

void material_set_property(struct context *ctx, unsigned property, vec4 value)
{
    static const GLenum pnames[MATERIAL_COUNT / 2] = {GL_EMISSION, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR,
                                                      GL_SHININESS};
    if (waits_for_end(ctx)) {
        ctx->vertex.current[ATTRIBUTE_MATERIAL + property] = value;
        ctx->vertex.immediate.late_materials |= BIT(property);
        return;
    }
    separate_vertices(ctx, property, value);
    state_set_material(ctx, property % 2 ? GL_BACK : GL_FRONT, pnames[property / 2],
                       current_floats(&ctx->vertex, ATTRIBUTE_MATERIAL + property));
}

void api_Materialfv(struct context *ctx, GLenum face, GLenum pname, const GLfloat *params)
{
    unsigned named = properties_named(face, pname, params);
    if (!named || !(ctx->gates & (GATE_INSIDE_BEGIN | GATE_VERTICES))) {
        state_set_material(ctx, face, pname, params);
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

/* As in Mesa, a property with more values gets zeros for the rest. */
void api_Materialf(struct context *ctx, GLenum face, GLenum pname, GLfloat param)
{
    api_Materialfv(ctx, face, pname, (GLfloat[4]){param});
}

void save_Materialf(struct context *ctx, GLenum face, GLenum pname, GLfloat param)
{
    save_Materialfv(ctx, face, pname, (GLfloat[4]){param});
}

static const GLfloat *from_integers(GLenum pname, const GLint *params, GLfloat values[4])
{
    unsigned count = material_value_count(pname);
    floats_from_ints(values, params, count, count == 4);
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
