/* The built-in uniforms (GLSL 1.20, section 7.5) are read from the banks that fixed function uses. */
#include "glsl/builtin/builtin.h"

#define FIELD(text, of_type, word)                          \
    {                                                       \
        .name = (text), .type = (of_type), .offset = (word) \
    }
#define STRUCT(text, members, words)                                                                       \
    {                                                                                                      \
        .name = (text), .base = GLSL_STRUCT, .contents = BIT(GLSL_STRUCT) | BIT(GLSL_FLOAT), .nesting = 1, \
        .size = (words), .length = ARRAY_SIZE(members), .fields = (members)                                \
    }

/* These three have the same layout as the structs of their banks. */
static const struct glsl_field depth_range_fields[] = {
    FIELD("near", TYPE_FLOAT, 0), FIELD("far", TYPE_FLOAT, 1), FIELD("diff", TYPE_FLOAT, 2)};
static const struct glsl_field point_fields[] = {
    FIELD("size", TYPE_FLOAT, 0),
    FIELD("sizeMin", TYPE_FLOAT, 1),
    FIELD("sizeMax", TYPE_FLOAT, 2),
    FIELD("fadeThresholdSize", TYPE_FLOAT, 3),
    FIELD("distanceConstantAttenuation", TYPE_FLOAT, 4),
    FIELD("distanceLinearAttenuation", TYPE_FLOAT, 5),
    FIELD("distanceQuadraticAttenuation", TYPE_FLOAT, 6),
};
static const struct glsl_field fog_fields[] = {
    FIELD("color", TYPE_VEC(4), 0), FIELD("density", TYPE_FLOAT, 4), FIELD("start", TYPE_FLOAT, 5),
    FIELD("end", TYPE_FLOAT, 6),    FIELD("scale", TYPE_FLOAT, 7),
};
_Static_assert(offsetof(struct depth_range_uniforms, difference) == 2 * sizeof(float) &&
                   offsetof(struct point_uniforms, attenuation) == 4 * sizeof(float) &&
                   offsetof(struct fog_uniforms, scale) == 7 * sizeof(float),
               "a bank has changed");

static const struct glsl_field material_fields[] = {
    FIELD("emission", TYPE_VEC(4), 0),  FIELD("ambient", TYPE_VEC(4), 4),   FIELD("diffuse", TYPE_VEC(4), 8),
    FIELD("specular", TYPE_VEC(4), 12), FIELD("shininess", TYPE_FLOAT, 16),
};
static const struct glsl_field light_fields[] = {
    FIELD("ambient", TYPE_VEC(4), 0),           FIELD("diffuse", TYPE_VEC(4), 4),
    FIELD("specular", TYPE_VEC(4), 8),          FIELD("position", TYPE_VEC(4), 12),
    FIELD("halfVector", TYPE_VEC(4), 16),       FIELD("spotDirection", TYPE_VEC(3), 20),
    FIELD("spotExponent", TYPE_FLOAT, 23),      FIELD("spotCutoff", TYPE_FLOAT, 24),
    FIELD("spotCosCutoff", TYPE_FLOAT, 25),     FIELD("constantAttenuation", TYPE_FLOAT, 26),
    FIELD("linearAttenuation", TYPE_FLOAT, 27), FIELD("quadraticAttenuation", TYPE_FLOAT, 28),
};
/*
 * This tells where each of those fields lies in struct light_uniforms. The half vector is computed instead.
 */
#define IN_LIGHT(member) offsetof(struct light_uniforms, member)
enum { DERIVED = UINT8_MAX };
static const uint8_t light_offsets[ARRAY_SIZE(light_fields)] = {
    IN_LIGHT(ambient),
    IN_LIGHT(diffuse),
    IN_LIGHT(specular),
    IN_LIGHT(position),
    DERIVED,
    IN_LIGHT(spot_direction),
    IN_LIGHT(spot_exponent),
    IN_LIGHT(spot_cutoff),
    IN_LIGHT(spot_cos_cutoff),
    IN_LIGHT(attenuation[0]),
    IN_LIGHT(attenuation[1]),
    IN_LIGHT(attenuation[2]),
};
static const struct glsl_field model_fields[] = {FIELD("ambient", TYPE_VEC(4), 0)};
static const struct glsl_field scene_fields[] = {FIELD("sceneColor", TYPE_VEC(4), 0)};
static const struct glsl_field product_fields[] = {
    FIELD("ambient", TYPE_VEC(4), 0), FIELD("diffuse", TYPE_VEC(4), 4), FIELD("specular", TYPE_VEC(4), 8)};

static const struct glsl_type depth_range_type = STRUCT("gl_DepthRangeParameters", depth_range_fields, 3);
static const struct glsl_type point_type = STRUCT("gl_PointParameters", point_fields, 7);
static const struct glsl_type fog_type = STRUCT("gl_FogParameters", fog_fields, 8);
static const struct glsl_type material_type = STRUCT("gl_MaterialParameters", material_fields, 17);
static const struct glsl_type light_type = STRUCT("gl_LightSourceParameters", light_fields, 29);
static const struct glsl_type model_type = STRUCT("gl_LightModelParameters", model_fields, 4);
static const struct glsl_type scene_type = STRUCT("gl_LightModelProducts", scene_fields, 4);
static const struct glsl_type product_type = STRUCT("gl_LightProducts", product_fields, 12);

static ir_value load_words(struct ir_builder *b, unsigned bank, unsigned element, unsigned word)
{
    return ir_load_uniform(b, uniform_word(uniform_vector(bank, element), word));
}

static ir_value load_matrix(struct ir_builder *b, unsigned bank, unsigned element, unsigned word)
{
    return ir_load_uniform(b, uniform_word(uniform_matrix(bank, element), word));
}

static ir_value load_transpose(struct ir_builder *b, unsigned bank, unsigned element, unsigned word)
{
    return load_matrix(b, bank, element, word % 4 * 4 + word / 4);
}

/* As in Mesa, these two come from the inverse of the whole modelview matrix. */
static ir_value load_normal_matrix(struct ir_builder *b, unsigned bank, unsigned element, unsigned word)
{
    return load_transpose(b, bank, element, word / 3 * 4 + word % 3);
}

static ir_value load_normal_scale(struct ir_builder *b, unsigned bank, UNUSED unsigned element,
                                  UNUSED unsigned word)
{
    struct ir_vector row = vector_load_row(b, uniform_matrix(bank, 0), 2);
    return build_rsqrt(b, vector_dot(b, row, row, 3));
}

/* Unlike that of fixed function, the scale is infinite for an empty range. */
static ir_value load_fog(struct ir_builder *b, unsigned bank, unsigned element, unsigned word)
{
    if (word * sizeof(float) != offsetof(struct fog_uniforms, scale))
        return load_words(b, bank, element, word);
    ir_value end = ir_load_uniform(b, UNIFORM(bank, struct fog_uniforms, end));
    return build_reciprocal(b,
                            ir_fsub(b, end, ir_load_uniform(b, UNIFORM(bank, struct fog_uniforms, start))));
}

/* Planes 0 to 3 are those of object space, and 4 to 7 those of eye space. */
static ir_value load_plane(struct ir_builder *b, unsigned plane, unsigned element, unsigned word)
{
    struct ir_uniform first = plane < 4 ? UNIFORM(BANK_TEXGEN, struct texgen_uniforms, object_planes[plane])
                                        : UNIFORM(BANK_TEXGEN, struct texgen_uniforms, eye_planes[plane - 4]);
    first.offset += element * sizeof(struct texgen_uniforms);
    return ir_load_uniform(b, uniform_word(first, word));
}

static ir_value load_material(struct ir_builder *b, unsigned side, UNUSED unsigned element, unsigned word)
{
    return load_words(b, BANK_MATERIAL, word / 4 * 2 + side, word % 4);
}

static ir_value load_light(struct ir_builder *b, unsigned bank, unsigned light, unsigned word)
{
    size_t field = ARRAY_SIZE(light_fields) - 1;
    while (light_fields[field].offset > word)
        field--;
    word -= light_fields[field].offset;
    if (light_offsets[field] == DERIVED)
        return state_half_vector(b, light).c[word];
    struct ir_uniform first = UNIFORM(bank, struct lighting_uniforms, lights[light]);
    first.offset += light_offsets[field];
    return ir_load_uniform(b, uniform_word(first, word));
}

static ir_value load_model(struct ir_builder *b, unsigned bank, UNUSED unsigned element, unsigned word)
{
    return ir_load_uniform(b, UNIFORM(bank, struct lighting_uniforms, ambient[word]));
}

static ir_value load_scene(struct ir_builder *b, unsigned side, UNUSED unsigned element, unsigned word)
{
    return state_scene_color(b, side).c[word];
}

static ir_value load_product(struct ir_builder *b, unsigned side, unsigned light, unsigned word)
{
    return state_light_product(b, light, MATERIAL_AMBIENT + word / 4 * 2, side).c[word % 4];
}

#define STATE(text, of_type, count, loader, loader_argument)                                  \
    {                                                                                         \
        .name = "gl_" text, .type = (of_type), .length = (count), .storage = STORAGE_UNIFORM, \
        .role = ROLE_STATE, .argument = (loader_argument), .load = (loader)                   \
    }
#define MATRICES(text, count, bank, inverse_bank)                             \
    STATE(text, TYPE_MAT(4), count, load_matrix, bank),                       \
        STATE(text "Transpose", TYPE_MAT(4), count, load_transpose, bank),    \
        STATE(text "Inverse", TYPE_MAT(4), count, load_matrix, inverse_bank), \
        STATE(text "InverseTranspose", TYPE_MAT(4), count, load_transpose, inverse_bank)
#define PLANES(coordinate, index)                                                        \
    STATE("ObjectPlane" coordinate, TYPE_VEC(4), MAX_TEXTURE_COORDS, load_plane, index), \
        STATE("EyePlane" coordinate, TYPE_VEC(4), MAX_TEXTURE_COORDS, load_plane, 4 + (index))

/* Without fixed function, there is only the first of these. */
static const struct builtin_variable uniforms[] = {
    STATE("DepthRange", &depth_range_type, 0, load_words, BANK_DEPTH_RANGE),
    MATRICES("ModelViewProjectionMatrix", 0, BANK_MVP, BANK_MVP_INVERSE),
    MATRICES("ModelViewMatrix", 0, BANK_MODELVIEW, BANK_MODELVIEW_INVERSE),
    MATRICES("ProjectionMatrix", 0, BANK_PROJECTION, BANK_PROJECTION_INVERSE),
    MATRICES("TextureMatrix", MAX_TEXTURE_COORDS, BANK_TEXTURE_MATRICES, BANK_TEXTURE_INVERSES),
    STATE("NormalMatrix", TYPE_MAT(3), 0, load_normal_matrix, BANK_MODELVIEW_INVERSE),
    STATE("NormalScale", TYPE_FLOAT, 0, load_normal_scale, BANK_MODELVIEW_INVERSE),
    STATE("ClipPlane", TYPE_VEC(4), MAX_CLIP_PLANES, load_words, BANK_CLIP_PLANES),
    STATE("Point", &point_type, 0, load_words, BANK_POINT),
    STATE("Fog", &fog_type, 0, load_fog, BANK_FOG),
    STATE("FrontMaterial", &material_type, 0, load_material, FACE_FRONT),
    STATE("BackMaterial", &material_type, 0, load_material, FACE_BACK),
    STATE("LightSource", &light_type, MAX_LIGHTS, load_light, BANK_LIGHTS),
    STATE("LightModel", &model_type, 0, load_model, BANK_LIGHTS),
    STATE("FrontLightModelProduct", &scene_type, 0, load_scene, FACE_FRONT),
    STATE("BackLightModelProduct", &scene_type, 0, load_scene, FACE_BACK),
    STATE("FrontLightProduct", &product_type, MAX_LIGHTS, load_product, FACE_FRONT),
    STATE("BackLightProduct", &product_type, MAX_LIGHTS, load_product, FACE_BACK),
    STATE("TextureEnvColor", TYPE_VEC(4), MAX_TEXTURE_COORDS, load_words, BANK_TEXENV),
    PLANES("S", 0),
    PLANES("T", 1),
    PLANES("R", 2),
    PLANES("Q", 3),
};

static size_t uniform_count(const struct dialect *dialect)
{
    return dialect_has_fixed_function(dialect) ? ARRAY_SIZE(uniforms) : 1;
}

const struct builtin_variable *builtin_state_find(const struct dialect *dialect, const char *name)
{
    size_t count = uniform_count(dialect);
    for (size_t i = 0; i < count; i++)
        if (strcmp(uniforms[i].name, name) == 0)
            return &uniforms[i];
    return NULL;
}

const struct glsl_type *builtin_state_type(const struct dialect *dialect, const char *name)
{
    size_t count = strncmp(name, "gl_", 3) != 0 ? 0 : uniform_count(dialect);
    for (size_t i = 0; i < count; i++)
        if (strcmp(uniforms[i].type->name, name) == 0)
            return uniforms[i].type;
    return NULL;
}
