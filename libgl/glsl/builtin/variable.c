/* These are the built-in inputs, outputs and constants (GLSL 1.20, sections 7.1 to 7.4 and 7.6). */
#include "glsl/builtin/builtin.h"

#define VERTEX BIT(STAGE_VERTEX)
#define CONTROL BIT(STAGE_TESS_CONTROL)
#define EVALUATION BIT(STAGE_TESS_EVALUATION)
#define GEOMETRY BIT(STAGE_GEOMETRY)
#define FRAGMENT BIT(STAGE_FRAGMENT)
#define PER_VERTEX (VERTEX | CONTROL | EVALUATION | GEOMETRY)

#define ROW(text, ...)                  \
    {                                   \
        .name = "gl_" text, __VA_ARGS__ \
    }
#define LEGACY GLSL_DESKTOP, .legacy = true
#define CONSTANT(text, value, ...)                                                                      \
    ROW(text, .type = TYPE_INT, .storage = STORAGE_CONSTANT, .stages = ALL_STAGES, .argument = (value), \
        .languages = __VA_ARGS__)
#define ATTRIBUTE(text, size, attribute)                                                                  \
    ROW(text, .type = TYPE_VEC(size), .storage = STORAGE_INPUT, .role = ROLE_ATTRIBUTE, .stages = VERTEX, \
        .argument = (attribute), .languages = LEGACY)
#define VARYING(text, stage, size, count, varying, ...)                                        \
    ROW(text, .type = TYPE_VEC(size), .length = (count),                                       \
        .storage = (stage) == FRAGMENT ? STORAGE_INPUT : STORAGE_OUTPUT, .role = ROLE_VARYING, \
        .stages = (stage), .argument = (varying), .languages = __VA_ARGS__)
#define SPECIAL(text, stage, direction, of_type, kind, ...)                                         \
    ROW(text, .type = (of_type), .storage = STORAGE_##direction, .role = (kind), .stages = (stage), \
        .languages = __VA_ARGS__)
#define DESTINATION(text, stage, direction, varying, ...) \
    SPECIAL(text, stage, direction, TYPE_INT, ROLE_DESTINATION, __VA_ARGS__, .argument = (varying))
#define DRAW_PARAMETER(text, parameter)                                                                  \
    SPECIAL(text, VERTEX, INPUT, TYPE_INT, ROLE_DRAW_PARAMETER, GLSL_FROM_460, .argument = (parameter)), \
        SPECIAL(text "ARB", VERTEX, INPUT, TYPE_INT, ROLE_DRAW_PARAMETER, 0,                             \
                .extension = EXTENSION_DRAW_PARAMETERS, .argument = (parameter))
#define IN_ES_WITH(extensions) .extension = (extensions), .never = GLSL_DESKTOP
#define WITH_GEOMETRY 0, .extension = EXTENSION_GEOMETRY
#define SUBGROUP(text, base, value)                                                             \
    SPECIAL("SubGroup" text "ARB", ALL_STAGES, INPUT, &type_vectors[base][0], ROLE_SUBGROUP, 0, \
            .extension = EXTENSION_BALLOT, .argument = SUBGROUP_VALUE_##value)

#define NUMBER(text, size, number)                                                                          \
    SPECIAL(text, BIT(STAGE_COMPUTE), INPUT, &type_vectors[GLSL_UINT][(size)-1], ROLE_INVOCATION_NUMBER, 0, \
            .extension = EXTENSION_COMPUTE, .argument = (number))
#define FOR_EACH_AXIS(text, value)                                                                   \
    ROW(text, .type = &type_vectors[GLSL_INT][2], .storage = STORAGE_CONSTANT, .stages = ALL_STAGES, \
        .components = (const uint32_t[]){value, value, value}, .extension = EXTENSION_COMPUTE)
#define COUNTER_LIMITS(stage, times, brought_by)                                                     \
    CONSTANT("Max" stage "AtomicCounters", (times)*GLSL_MAX_COUNTERS, 0, .extension = (brought_by)), \
        CONSTANT("Max" stage "AtomicCounterBuffers", (times)*GLSL_MAX_COUNTER_BUFFERS, 0,            \
                 .extension = (brought_by))
#define TESSELLATION 0, .extension = EXTENSION_TESSELLATION
#define PATCH(text, stage, direction, of_type, count, slot, ...) \
    SPECIAL(text, stage, direction, of_type, ROLE_PATCH, __VA_ARGS__, .length = (count), .argument = (slot))

static const struct builtin_variable variables[] = {
    SPECIAL("Position", PER_VERTEX, OUTPUT, TYPE_VEC(4), ROLE_POSITION, GLSL_ANY),
    SPECIAL("PointSize", VERTEX, OUTPUT, TYPE_FLOAT, ROLE_POINT_SIZE, GLSL_ANY),
    SPECIAL("PointSize", GEOMETRY, OUTPUT, TYPE_FLOAT, ROLE_POINT_SIZE, GLSL_DESKTOP,
            .extension = EXTENSION_GEOMETRY_POINT_SIZE),
    SPECIAL("PointSize", TESSELLATION_STAGES, OUTPUT, TYPE_FLOAT, ROLE_POINT_SIZE, GLSL_DESKTOP,
            .extension = EXTENSION_TESSELLATION_POINT_SIZE),
    SPECIAL("ClipVertex", PER_VERTEX, OUTPUT, TYPE_VEC(4), ROLE_CLIP_VERTEX, LEGACY),
    SPECIAL("InstanceID", VERTEX, INPUT, TYPE_INT, ROLE_INSTANCE, GLSL_FROM_140_OR_300,
            .extension = EXTENSION_DRAW_INSTANCED | EXTENSION_GPU_SHADER4),
    SPECIAL("InstanceIDARB", VERTEX, INPUT, TYPE_INT, ROLE_INSTANCE, 0,
            .extension = EXTENSION_DRAW_INSTANCED),
    SPECIAL("InstanceIDEXT", VERTEX, INPUT, TYPE_INT, ROLE_INSTANCE, 0,
            .extension = EXTENSION_ES_DRAW_INSTANCED),
    SPECIAL("VertexID", VERTEX, INPUT, TYPE_INT, ROLE_VERTEX_ID, GLSL_FROM_130_OR_300,
            .extension = EXTENSION_GPU_SHADER4),
    DRAW_PARAMETER("BaseVertex", DRAW_BASE_VERTEX),
    DRAW_PARAMETER("BaseInstance", DRAW_BASE_INSTANCE),
    DRAW_PARAMETER("DrawID", DRAW_ID),
    SPECIAL("PrimitiveID", FRAGMENT, INPUT, TYPE_INT, ROLE_PRIMITIVE_ID, 0,
            .extension = EXTENSION_GPU_SHADER4 | EXTENSION_GEOMETRY),
    SPECIAL("PrimitiveIDIn", GEOMETRY, INPUT, TYPE_INT, ROLE_PRIMITIVE_ID, WITH_GEOMETRY),
    SPECIAL("PrimitiveID", GEOMETRY, OUTPUT, TYPE_INT, ROLE_PRIMITIVE_ID, WITH_GEOMETRY),
    SPECIAL("InvocationID", GEOMETRY, INPUT, TYPE_INT, ROLE_GEOMETRY_INVOCATION, GLSL_ES,
            .extension = EXTENSION_GPU_SHADER5),
    DESTINATION("Layer", VERTEX, OUTPUT, VARYING_LAYER, 0, .extension = EXTENSION_VERTEX_LAYER),
    DESTINATION("Layer", VERTEX | BIT(STAGE_TESS_EVALUATION), OUTPUT, VARYING_LAYER, 0,
                .extension = EXTENSION_VIEWPORT_LAYER_ARRAY),
    DESTINATION("Layer", GEOMETRY, OUTPUT, VARYING_LAYER, 0, .extension = EXTENSION_GEOMETRY),
    DESTINATION("Layer", FRAGMENT, INPUT, VARYING_LAYER, 0, .extension = EXTENSION_FRAGMENT_LAYER_VIEWPORT),
    DESTINATION("Layer", FRAGMENT, INPUT, VARYING_LAYER, 0, IN_ES_WITH(EXTENSION_GEOMETRY)),
    DESTINATION("ViewportIndex", VERTEX, OUTPUT, VARYING_VIEWPORT, 0, .extension = EXTENSION_VERTEX_VIEWPORT),
    DESTINATION("ViewportIndex", VERTEX | BIT(STAGE_TESS_EVALUATION), OUTPUT, VARYING_VIEWPORT, 0,
                .extension = EXTENSION_VIEWPORT_LAYER_ARRAY),
    DESTINATION("ViewportIndex", GEOMETRY, OUTPUT, VARYING_VIEWPORT, 0,
                .extension = EXTENSION_VIEWPORT_ARRAY),
    DESTINATION("ViewportIndex", FRAGMENT, INPUT, VARYING_VIEWPORT, 0,
                .extension = EXTENSION_FRAGMENT_LAYER_VIEWPORT),
    DESTINATION("ViewportIndex", FRAGMENT, INPUT, VARYING_VIEWPORT, 0, IN_ES_WITH(EXTENSION_VIEWPORT_ARRAY)),
    SPECIAL("FragCoord", FRAGMENT, INPUT, TYPE_VEC(4), ROLE_FRAG_COORD, GLSL_ANY),
    SPECIAL("FrontFacing", FRAGMENT, INPUT, TYPE_BOOL, ROLE_FRONT_FACING, GLSL_ANY),
    SPECIAL("PointCoord", FRAGMENT, INPUT, TYPE_VEC(2), ROLE_POINT_COORD, GLSL_FROM_120 | GLSL_ES),
    SPECIAL("FragColor", FRAGMENT, OUTPUT, TYPE_VEC(4), ROLE_FRAG_COLOR, GLSL_EXCEPT_300),
    SPECIAL("FragData", FRAGMENT, OUTPUT, TYPE_VEC(4), ROLE_FRAG_DATA, GLSL_EXCEPT_300,
            .length = MAX_COLOR_BUFFERS),
    SPECIAL("SecondaryFragColorEXT", FRAGMENT, OUTPUT, TYPE_VEC(4), ROLE_SECOND_COLOR, 0,
            .extension = EXTENSION_DUAL_SOURCE, .never = GLSL_FROM_ES_300),
    SPECIAL("SecondaryFragDataEXT", FRAGMENT, OUTPUT, TYPE_VEC(4), ROLE_SECOND_DATA, 0,
            .extension = EXTENSION_DUAL_SOURCE, .never = GLSL_FROM_ES_300, .length = MAX_DUAL_SOURCE_BUFFERS),
    SPECIAL("FragDepth", FRAGMENT, OUTPUT, TYPE_FLOAT, ROLE_FRAG_DEPTH, GLSL_DESKTOP | GLSL_FROM_ES_300),
    SPECIAL("FragDepthEXT", FRAGMENT, OUTPUT, TYPE_FLOAT, ROLE_FRAG_DEPTH, 0,
            .extension = EXTENSION_FRAG_DEPTH),
    SPECIAL("FragStencilRefARB", FRAGMENT, OUTPUT, TYPE_INT, ROLE_FRAG_STENCIL, 0,
            .extension = EXTENSION_STENCIL_EXPORT),
    SPECIAL("LastFragData", FRAGMENT, INPUT, TYPE_VEC(4), ROLE_LAST_FRAG_DATA, 0,
            .extension = EXTENSIONS_FRAMEBUFFER_FETCH, .never = GLSL_FROM_130_OR_300,
            .length = MAX_COLOR_BUFFERS),
    SPECIAL("NumSamples", FRAGMENT, INPUT, TYPE_INT, ROLE_SAMPLE_COUNT, 0,
            .extension = EXTENSION_SAMPLE_VARIABLES),
    SPECIAL("SampleID", FRAGMENT, INPUT, TYPE_INT, ROLE_SAMPLE_ID, 0,
            .extension = EXTENSION_SAMPLE_VARIABLES),
    SPECIAL("SamplePosition", FRAGMENT, INPUT, TYPE_VEC(2), ROLE_SAMPLE_POSITION, 0,
            .extension = EXTENSION_SAMPLE_VARIABLES),
    SPECIAL("SampleMaskIn", FRAGMENT, INPUT, TYPE_INT, ROLE_SAMPLE_MASK_IN, 0,
            .extension = EXTENSION_SAMPLE_VARIABLES | EXTENSION_GPU_SHADER5, .length = 1),
    SPECIAL("SampleMask", FRAGMENT, OUTPUT, TYPE_INT, ROLE_SAMPLE_MASK, 0,
            .extension = EXTENSION_SAMPLE_VARIABLES, .length = 1),
    SUBGROUP("Size", GLSL_UINT, SIZE),
    SUBGROUP("Invocation", GLSL_UINT, INVOCATION),
    SUBGROUP("EqMask", GLSL_UINT64, EQUAL),
    SUBGROUP("GeMask", GLSL_UINT64, GREATER_EQUAL),
    SUBGROUP("GtMask", GLSL_UINT64, GREATER),
    SUBGROUP("LeMask", GLSL_UINT64, LESS_EQUAL),
    SUBGROUP("LtMask", GLSL_UINT64, LESS),

    SPECIAL("HelperInvocation", FRAGMENT, INPUT, TYPE_BOOL, ROLE_HELPER, GLSL_FROM_ES_310,
            .extension = EXTENSION_ES31_COMPATIBILITY),

    NUMBER("LocalInvocationIndex", 1, INVOCATION_LOCAL_INDEX),
    NUMBER("LocalInvocationID", 3, INVOCATION_LOCAL_ID),
    NUMBER("GlobalInvocationID", 3, INVOCATION_GLOBAL_ID),
    NUMBER("WorkGroupID", 3, INVOCATION_GROUP_ID),
    NUMBER("NumWorkGroups", 3, INVOCATION_GROUP_COUNT),
    SPECIAL("InvocationID", CONTROL, INPUT, TYPE_INT, ROLE_CONTROL_INVOCATION, TESSELLATION),
    SPECIAL("PatchVerticesIn", TESSELLATION_STAGES, INPUT, TYPE_INT, ROLE_PATCH_VERTICES, TESSELLATION),
    SPECIAL("TessCoord", EVALUATION, INPUT, TYPE_VEC(3), ROLE_TESS_COORD, TESSELLATION),
    PATCH("PrimitiveID", TESSELLATION_STAGES, INPUT, TYPE_INT, 0, PATCH_SLOT_ID, TESSELLATION),
    PATCH("TessLevelOuter", CONTROL, OUTPUT, TYPE_FLOAT, 4, PATCH_SLOT_OUTER, TESSELLATION),
    PATCH("TessLevelInner", CONTROL, OUTPUT, TYPE_FLOAT, 2, PATCH_SLOT_INNER, TESSELLATION),
    PATCH("TessLevelOuter", EVALUATION, INPUT, TYPE_FLOAT, 4, PATCH_SLOT_OUTER, TESSELLATION),
    PATCH("TessLevelInner", EVALUATION, INPUT, TYPE_FLOAT, 2, PATCH_SLOT_INNER, TESSELLATION),
    PATCH("BoundingBox", CONTROL, OUTPUT, TYPE_VEC(4), 2, PATCH_SLOT_BOUNDS, GLSL_FROM_ES_320),
    PATCH("BoundingBoxARB", CONTROL, OUTPUT, TYPE_VEC(4), 2, PATCH_SLOT_BOUNDS, 0,
          .extension = EXTENSION_ES32_COMPATIBILITY),
    PATCH("BoundingBoxEXT", CONTROL, OUTPUT, TYPE_VEC(4), 2, PATCH_SLOT_BOUNDS, 0,
          .extension = EXTENSION_BOUNDING_BOX),
    PATCH("BoundingBoxOES", CONTROL, OUTPUT, TYPE_VEC(4), 2, PATCH_SLOT_BOUNDS, 0,
          .extension = EXTENSION_BOUNDING_BOX),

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

    VARYING("FrontColor", PER_VERTEX, 4, 0, VARYING_COLOR, LEGACY),
    VARYING("BackColor", PER_VERTEX, 4, 0, VARYING_BACK_COLOR, LEGACY),
    VARYING("FrontSecondaryColor", PER_VERTEX, 4, 0, VARYING_SECONDARY_COLOR, LEGACY),
    VARYING("BackSecondaryColor", PER_VERTEX, 4, 0, VARYING_BACK_SECONDARY_COLOR, LEGACY),
    VARYING("TexCoord", PER_VERTEX, 4, MAX_TEXTURE_COORDS, VARYING_TEXCOORD, LEGACY),
    VARYING("FogFragCoord", PER_VERTEX, 1, 0, VARYING_FOG, LEGACY),
    VARYING("Color", FRAGMENT, 4, 0, VARYING_COLOR, LEGACY),
    VARYING("SecondaryColor", FRAGMENT, 4, 0, VARYING_SECONDARY_COLOR, LEGACY),
    VARYING("TexCoord", FRAGMENT, 4, MAX_TEXTURE_COORDS, VARYING_TEXCOORD, LEGACY),
    VARYING("FogFragCoord", FRAGMENT, 1, 0, VARYING_FOG, LEGACY),
    VARYING("ClipDistance", PER_VERTEX, 1, MAX_CLIP_PLANES, VARYING_CLIP_DISTANCE, GLSL_FROM_130,
            .extension = EXTENSION_CULL_DISTANCE),
    VARYING("ClipDistance", FRAGMENT, 1, MAX_CLIP_PLANES, VARYING_CLIP_DISTANCE, GLSL_FROM_130,
            .extension = EXTENSION_CULL_DISTANCE),
    VARYING("CullDistance", PER_VERTEX, 1, MAX_CLIP_PLANES, VARYING_CULL_DISTANCE, 0,
            .extension = EXTENSION_CULL_DISTANCE),
    VARYING("CullDistance", FRAGMENT, 1, MAX_CLIP_PLANES, VARYING_CULL_DISTANCE, 0,
            .extension = EXTENSION_CULL_DISTANCE),

    CONSTANT("MaxLights", MAX_LIGHTS, LEGACY),
    CONSTANT("MaxClipPlanes", MAX_CLIP_PLANES, LEGACY),
    CONSTANT("MaxTextureUnits", MAX_TEXTURE_COORDS, LEGACY),
    CONSTANT("MaxTextureCoords", MAX_TEXTURE_COORDS, LEGACY),
    CONSTANT("MaxVertexAttribs", MAX_GENERIC_ATTRIBUTES, GLSL_ANY),
    CONSTANT("MaxVertexUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS, GLSL_DESKTOP),
    CONSTANT("MaxFragmentUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS, GLSL_DESKTOP),
    CONSTANT("MaxVaryingFloats", GLSL_MAX_VARYING_COMPONENTS, GLSL_DESKTOP),
    CONSTANT("MaxVertexUniformVectors", GLSL_MAX_UNIFORM_COMPONENTS / 4, GLSL_FROM_410 | GLSL_ES),
    CONSTANT("MaxFragmentUniformVectors", GLSL_MAX_UNIFORM_COMPONENTS / 4, GLSL_FROM_410 | GLSL_ES),
    CONSTANT("MaxVaryingVectors", GLSL_MAX_VARYING_COMPONENTS / 4, GLSL_FROM_410 | GLSL_ES_100),
    CONSTANT("MaxVertexOutputVectors", GLSL_MAX_VARYING_COMPONENTS / 4, GLSL_FROM_ES_300),
    CONSTANT("MaxFragmentInputVectors", GLSL_MAX_VARYING_COMPONENTS / 4, GLSL_FROM_ES_300),
    CONSTANT("MinProgramTexelOffset", GLSL_MIN_TEXEL_OFFSET, GLSL_FROM_130_OR_300),
    CONSTANT("MaxProgramTexelOffset", GLSL_MAX_TEXEL_OFFSET, GLSL_FROM_130_OR_300),
    CONSTANT("MaxVertexTextureImageUnits", MAX_TEXTURE_IMAGES, GLSL_ANY),
    CONSTANT("MaxTextureImageUnits", MAX_TEXTURE_IMAGES, GLSL_ANY),
    CONSTANT("MaxCombinedTextureImageUnits", GLSL_MAX_TEXTURE_UNITS, GLSL_ANY),
    CONSTANT("MaxClipDistances", MAX_CLIP_PLANES, GLSL_FROM_130, .extension = EXTENSION_CULL_DISTANCE),
    CONSTANT("MaxCullDistances", MAX_CLIP_PLANES, 0, .extension = EXTENSION_CULL_DISTANCE),
    CONSTANT("MaxCombinedClipAndCullDistances", MAX_CLIP_PLANES, 0, .extension = EXTENSION_CULL_DISTANCE),
    CONSTANT("MaxViewports", MAX_VIEWPORTS, 0, .extension = EXTENSION_VIEWPORT_ARRAY),
    CONSTANT("MaxTransformFeedbackBuffers", GLSL_MAX_FEEDBACK_BUFFERS, 0,
             .extension = EXTENSION_ENHANCED_LAYOUTS),
    CONSTANT("MaxTransformFeedbackInterleavedComponents", GLSL_MAX_INTERLEAVED_COMPONENTS, 0,
             .extension = EXTENSION_ENHANCED_LAYOUTS),
    CONSTANT("MaxVaryingComponents", GLSL_MAX_VARYING_COMPONENTS, GLSL_FROM_130),
    CONSTANT("MaxVertexOutputComponents", GLSL_MAX_VARYING_COMPONENTS, GLSL_FROM_150),
    CONSTANT("MaxFragmentInputComponents", GLSL_MAX_VARYING_COMPONENTS, GLSL_FROM_150),
    CONSTANT("MaxGeometryInputComponents", GLSL_MAX_VARYING_COMPONENTS, WITH_GEOMETRY),
    CONSTANT("MaxGeometryOutputComponents", GLSL_MAX_VARYING_COMPONENTS, WITH_GEOMETRY),
    CONSTANT("MaxGeometryVaryingComponents", GLSL_MAX_VARYING_COMPONENTS, GLSL_FROM_150),
    CONSTANT("MaxGeometryTextureImageUnits", MAX_TEXTURE_IMAGES, WITH_GEOMETRY),
    CONSTANT("MaxGeometryOutputVertices", MAX_GEOMETRY_VERTICES, WITH_GEOMETRY),
    CONSTANT("MaxGeometryTotalOutputComponents", MAX_GEOMETRY_TOTAL_COMPONENTS, WITH_GEOMETRY),
    CONSTANT("MaxGeometryUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS, WITH_GEOMETRY),
    CONSTANT("MaxSamples", MAX_SAMPLES, 0,
             .extension = EXTENSION_SAMPLE_VARIABLES | EXTENSION_ES31_COMPATIBILITY),
    CONSTANT("MaxPatchVertices", MAX_PATCH_VERTICES, TESSELLATION),
    CONSTANT("MaxTessGenLevel", MAX_TESS_LEVEL, TESSELLATION),
    CONSTANT("MaxTessPatchComponents", GLSL_MAX_VARYING_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessControlInputComponents", GLSL_MAX_VARYING_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessControlOutputComponents", GLSL_MAX_VARYING_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessControlTotalOutputComponents", GLSL_MAX_CONTROL_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessControlTextureImageUnits", MAX_TEXTURE_IMAGES, TESSELLATION),
    CONSTANT("MaxTessControlUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessEvaluationInputComponents", GLSL_MAX_VARYING_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessEvaluationOutputComponents", GLSL_MAX_VARYING_COMPONENTS, TESSELLATION),
    CONSTANT("MaxTessEvaluationTextureImageUnits", MAX_TEXTURE_IMAGES, TESSELLATION),
    CONSTANT("MaxTessEvaluationUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS, TESSELLATION),
    CONSTANT("MaxDrawBuffers", MAX_COLOR_BUFFERS, GLSL_ANY),
    CONSTANT("MaxDualSourceDrawBuffersEXT", MAX_DUAL_SOURCE_BUFFERS, 0, .extension = EXTENSION_DUAL_SOURCE),

    CONSTANT("MaxImageUnits", GLSL_MAX_IMAGE_UNITS, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxImageSamples", MAX_SAMPLES, 0, .extension = EXTENSION_IMAGES, .never = GLSL_ES),
    CONSTANT("MaxCombinedImageUnitsAndFragmentOutputs", GLSL_MAX_OUTPUT_RESOURCES, 0,
             .extension = EXTENSION_IMAGES, .never = GLSL_ES),
    CONSTANT("MaxCombinedImageUniforms", STAGE_COUNT *MAX_STAGE_IMAGES, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxVertexImageUniforms", MAX_STAGE_IMAGES, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxTessControlImageUniforms", MAX_STAGE_IMAGES, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxTessEvaluationImageUniforms", MAX_STAGE_IMAGES, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxGeometryImageUniforms", MAX_STAGE_IMAGES, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxFragmentImageUniforms", MAX_STAGE_IMAGES, 0, .extension = EXTENSION_IMAGES),
    CONSTANT("MaxComputeImageUniforms", MAX_STAGE_IMAGES, 0, .extension = EXTENSION_COMPUTE),

    FOR_EACH_AXIS("MaxComputeWorkGroupCount", MAX_GROUP_COUNT),
    FOR_EACH_AXIS("MaxComputeWorkGroupSize", MAX_GROUP_INVOCATIONS),
    CONSTANT("MaxComputeUniformComponents", GLSL_MAX_UNIFORM_COMPONENTS, 0, .extension = EXTENSION_COMPUTE),
    CONSTANT("MaxComputeTextureImageUnits", MAX_TEXTURE_IMAGES, 0, .extension = EXTENSION_COMPUTE),
    CONSTANT("MaxCombinedShaderOutputResources", GLSL_MAX_OUTPUT_RESOURCES, GLSL_FROM_430 | GLSL_FROM_ES_310,
             .extension = EXTENSION_ES31_COMPATIBILITY),
    CONSTANT("MaxAtomicCounterBindings", GLSL_MAX_COUNTER_BUFFERS, 0, .extension = EXTENSION_ATOMIC_COUNTERS),
    CONSTANT("MaxAtomicCounterBufferSize", GLSL_MAX_COUNTERS * 4, 0, .extension = EXTENSION_ATOMIC_COUNTERS),
    COUNTER_LIMITS("Vertex", 1, EXTENSION_ATOMIC_COUNTERS),
    COUNTER_LIMITS("TessControl", 1, EXTENSION_ATOMIC_COUNTERS),
    COUNTER_LIMITS("TessEvaluation", 1, EXTENSION_ATOMIC_COUNTERS),
    COUNTER_LIMITS("Geometry", 1, EXTENSION_ATOMIC_COUNTERS),
    COUNTER_LIMITS("Fragment", 1, EXTENSION_ATOMIC_COUNTERS),
    COUNTER_LIMITS("Compute", 1, EXTENSION_COMPUTE),
    COUNTER_LIMITS("Combined", STAGE_COUNT, EXTENSION_ATOMIC_COUNTERS),
};

const struct builtin_variable *builtin_variable_next(const struct dialect *dialect,
                                                     const struct builtin_variable *previous)
{
    for (const struct builtin_variable *row = previous ? previous + 1 : variables;
         row < variables + ARRAY_SIZE(variables); row++)
        if (row->stages & BIT(dialect->stage) && dialect_has(dialect, row->languages, row->extension) &&
            !(row->never & dialect->language) && (!row->legacy || dialect_has_fixed_function(dialect)))
            return row;
    return NULL;
}

const struct builtin_variable *builtin_variable_find(const struct dialect *dialect, const char *name)
{
    if (strncmp(name, "gl_", 3) != 0)
        return NULL;
    for (const struct builtin_variable *row = NULL; (row = builtin_variable_next(dialect, row));)
        if (strcmp(row->name, name) == 0)
            return row;
    return builtin_state_find(dialect, name);
}
