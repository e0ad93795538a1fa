/* These are the built-in inputs, outputs and constants (GLSL 1.20, sections 7.1 to 7.4 and 7.6). */
#include "glsl/builtin/builtin.h"

#define VERTEX BIT(STAGE_VERTEX)
#define FRAGMENT BIT(STAGE_FRAGMENT)

#define ROW(text, ...)                  \
    {                                   \
        .name = "gl_" text, __VA_ARGS__ \
    }
#define CONSTANT(text, in, value)                                                                            \
    ROW(text, .type = TYPE_INT, .storage = STORAGE_CONSTANT, .stages = VERTEX | FRAGMENT, .languages = (in), \
        .argument = (value))
#define ATTRIBUTE(text, size, attribute)                                                                  \
    ROW(text, .type = TYPE_VEC(size), .storage = STORAGE_INPUT, .role = ROLE_ATTRIBUTE, .stages = VERTEX, \
        .languages = GLSL_DESKTOP, .argument = (attribute))
#define VARYING(text, stage, size, count, varying)                                           \
    ROW(text, .type = TYPE_VEC(size), .length = (count),                                     \
        .storage = (stage) == VERTEX ? STORAGE_OUTPUT : STORAGE_INPUT, .role = ROLE_VARYING, \
        .stages = (stage), .languages = GLSL_DESKTOP, .argument = (varying))
#define SPECIAL(text, stage, direction, of_type, kind, ...)                                         \
    ROW(text, .type = (of_type), .storage = STORAGE_##direction, .role = (kind), .stages = (stage), \
        .languages = __VA_ARGS__)

static const struct builtin_variable variables[] = {
    SPECIAL("Position", VERTEX, OUTPUT, TYPE_VEC(4), ROLE_POSITION, GLSL_ANY),
    SPECIAL("PointSize", VERTEX, OUTPUT, TYPE_FLOAT, ROLE_POINT_SIZE, GLSL_ANY),
    SPECIAL("ClipVertex", VERTEX, OUTPUT, TYPE_VEC(4), ROLE_CLIP_VERTEX, GLSL_DESKTOP),
    SPECIAL("InstanceID", VERTEX, INPUT, TYPE_INT, ROLE_INSTANCE, GLSL_ES_300,
            .extension = EXTENSION_DRAW_INSTANCED | EXTENSION_GPU_SHADER4),
    SPECIAL("InstanceIDARB", VERTEX, INPUT, TYPE_INT, ROLE_INSTANCE, 0,
            .extension = EXTENSION_DRAW_INSTANCED),
    SPECIAL("VertexID", VERTEX, INPUT, TYPE_INT, ROLE_VERTEX_ID, GLSL_ES_300,
            .extension = EXTENSION_GPU_SHADER4),
    SPECIAL("PrimitiveID", FRAGMENT, INPUT, TYPE_INT, ROLE_PRIMITIVE_ID, 0,
            .extension = EXTENSION_GPU_SHADER4),
    SPECIAL("FragCoord", FRAGMENT, INPUT, TYPE_VEC(4), ROLE_FRAG_COORD, GLSL_ANY),
    SPECIAL("FrontFacing", FRAGMENT, INPUT, TYPE_BOOL, ROLE_FRONT_FACING, GLSL_ANY),
    SPECIAL("PointCoord", FRAGMENT, INPUT, TYPE_VEC(2), ROLE_POINT_COORD, GLSL_120 | GLSL_ES),
    SPECIAL("FragColor", FRAGMENT, OUTPUT, TYPE_VEC(4), ROLE_FRAG_COLOR, GLSL_BEFORE_300),
    SPECIAL("FragData", FRAGMENT, OUTPUT, TYPE_VEC(4), ROLE_FRAG_DATA, GLSL_BEFORE_300,
            .length = MAX_COLOR_BUFFERS),
    SPECIAL("FragDepth", FRAGMENT, OUTPUT, TYPE_FLOAT, ROLE_FRAG_DEPTH, GLSL_DESKTOP | GLSL_ES_300),
    SPECIAL("FragDepthEXT", FRAGMENT, OUTPUT, TYPE_FLOAT, ROLE_FRAG_DEPTH, 0,
            .extension = EXTENSION_FRAG_DEPTH),
    SPECIAL("FragStencilRefARB", FRAGMENT, OUTPUT, TYPE_INT, ROLE_FRAG_STENCIL, 0,
            .extension = EXTENSION_STENCIL_EXPORT),

    ATTRIBUTE("Vertex", 4, ATTRIBUTE_POSITION),
    ATTRIBUTE("Normal", 3, ATTRIBUTE_NORMAL),
    ATTRIBUTE("Color", 4, ATTRIBUTE_COLOR),
    ATTRIBUTE("SecondaryColor", 4, ATTRIBUTE_SECONDARY_COLOR),
    ATTRIBUTE("FogCoord", 1, ATTRIBUTE_FOG_COORD),
    ATTRIBUTE("MultiTexCoord0", 4, ATTRIBUTE_TEXCOORD + 0),
    ATTRIBUTE("MultiTexCoord1", 4, ATTRIBUTE_TEXCOORD + 1),
    ATTRIBUTE("MultiTexCoord2", 4, ATTRIBUTE_TEXCOORD + 2),
    ATTRIBUTE("MultiTexCoord3", 4, ATTRIBUTE_TEXCOORD + 3),
    ATTRIBUTE("MultiTexCoord4", 4, ATTRIBUTE_TEXCOORD + 4),
    ATTRIBUTE("MultiTexCoord5", 4, ATTRIBUTE_TEXCOORD + 5),
    ATTRIBUTE("MultiTexCoord6", 4, ATTRIBUTE_TEXCOORD + 6),
    ATTRIBUTE("MultiTexCoord7", 4, ATTRIBUTE_TEXCOORD + 7),

    VARYING("FrontColor", VERTEX, 4, 0, VARYING_COLOR),
    VARYING("BackColor", VERTEX, 4, 0, VARYING_BACK_COLOR),
    VARYING("FrontSecondaryColor", VERTEX, 4, 0, VARYING_SECONDARY_COLOR),
    VARYING("BackSecondaryColor", VERTEX, 4, 0, VARYING_BACK_SECONDARY_COLOR),
    VARYING("TexCoord", VERTEX, 4, MAX_TEXTURE_COORDS, VARYING_TEXCOORD),
    VARYING("FogFragCoord", VERTEX, 1, 0, VARYING_FOG),
    VARYING("Color", FRAGMENT, 4, 0, VARYING_COLOR),
    VARYING("SecondaryColor", FRAGMENT, 4, 0, VARYING_SECONDARY_COLOR),
    VARYING("TexCoord", FRAGMENT, 4, MAX_TEXTURE_COORDS, VARYING_TEXCOORD),
    VARYING("FogFragCoord", FRAGMENT, 1, 0, VARYING_FOG),

    CONSTANT("MaxLights", GLSL_DESKTOP, MAX_LIGHTS),
    CONSTANT("MaxClipPlanes", GLSL_DESKTOP, MAX_CLIP_PLANES),
    CONSTANT("MaxTextureUnits", GLSL_DESKTOP, MAX_TEXTURE_COORDS),
    CONSTANT("MaxTextureCoords", GLSL_DESKTOP, MAX_TEXTURE_COORDS),
    CONSTANT("MaxVertexAttribs", GLSL_ANY, MAX_GENERIC_ATTRIBUTES),
    CONSTANT("MaxVertexUniformComponents", GLSL_DESKTOP, GLSL_MAX_UNIFORM_COMPONENTS),
    CONSTANT("MaxFragmentUniformComponents", GLSL_DESKTOP, GLSL_MAX_UNIFORM_COMPONENTS),
    CONSTANT("MaxVaryingFloats", GLSL_DESKTOP, GLSL_MAX_VARYING_COMPONENTS),
    CONSTANT("MaxVertexUniformVectors", GLSL_ES, GLSL_MAX_UNIFORM_COMPONENTS / 4),
    CONSTANT("MaxFragmentUniformVectors", GLSL_ES, GLSL_MAX_UNIFORM_COMPONENTS / 4),
    CONSTANT("MaxVaryingVectors", GLSL_ES_100, GLSL_MAX_VARYING_COMPONENTS / 4),
    CONSTANT("MaxVertexOutputVectors", GLSL_ES_300, GLSL_MAX_VARYING_COMPONENTS / 4),
    CONSTANT("MaxFragmentInputVectors", GLSL_ES_300, GLSL_MAX_VARYING_COMPONENTS / 4),
    CONSTANT("MinProgramTexelOffset", GLSL_ES_300, GLSL_MIN_TEXEL_OFFSET),
    CONSTANT("MaxProgramTexelOffset", GLSL_ES_300, GLSL_MAX_TEXEL_OFFSET),
    CONSTANT("MaxVertexTextureImageUnits", GLSL_ANY, MAX_TEXTURE_IMAGES),
    CONSTANT("MaxTextureImageUnits", GLSL_ANY, MAX_TEXTURE_IMAGES),
    CONSTANT("MaxCombinedTextureImageUnits", GLSL_ANY, (STAGE_COUNT * MAX_TEXTURE_IMAGES)),
    CONSTANT("MaxDrawBuffers", GLSL_ANY, MAX_COLOR_BUFFERS),
};

const struct builtin_variable *builtin_variable_find(const struct dialect *dialect, const char *name)
{
    if (strncmp(name, "gl_", 3) != 0)
        return NULL;
    for (const struct builtin_variable *row = variables; row < variables + ARRAY_SIZE(variables); row++)
        if (row->stages & BIT(dialect->stage) && dialect_has(dialect, row->languages, row->extension) &&
            strcmp(row->name, name) == 0)
            return row;
    return builtin_state_find(dialect, name);
}
