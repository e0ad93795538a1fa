/* This file decides what a word is in each language: a keyword, a type, a reserved word or an identifier. */
#include "glsl/preprocess/preprocessor.h"

/* A word is a keyword in the listed languages, and also wherever one of the listed extensions is enabled. */
static const struct {
    char text[14];
    uint16_t kind;
    enum language languages;
    extension_set extensions;
} keywords[] = {
    {"attribute", TOKEN_ATTRIBUTE, GLSL_EXCEPT_300, 0},
    {"break", TOKEN_BREAK, GLSL_ANY, 0},
    {"buffer", TOKEN_BUFFER, 0, EXTENSION_STORAGE_BUFFER},
    {"case", TOKEN_CASE, GLSL_FROM_130_OR_300, 0},
    {"centroid", TOKEN_CENTROID, GLSL_FROM_120_OR_300, EXTENSION_GPU_SHADER4},
    {"coherent", TOKEN_COHERENT, 0, EXTENSION_IMAGES | EXTENSION_STORAGE_BUFFER},
    {"const", TOKEN_CONST, GLSL_ANY, 0},
    {"continue", TOKEN_CONTINUE, GLSL_ANY, 0},
    {"default", TOKEN_DEFAULT, GLSL_FROM_130_OR_300, 0},
    {"discard", TOKEN_DISCARD, GLSL_ANY, 0},
    {"do", TOKEN_DO, GLSL_ANY, 0},
    {"else", TOKEN_ELSE, GLSL_ANY, 0},
    {"false", TOKEN_FALSE, GLSL_ANY, 0},
    {"flat", TOKEN_FLAT, GLSL_FROM_130_OR_300, EXTENSION_GPU_SHADER4},
    {"for", TOKEN_FOR, GLSL_ANY, 0},
    {"highp", TOKEN_HIGHP, GLSL_FROM_130 | GLSL_ES, 0},
    {"if", TOKEN_IF, GLSL_ANY, 0},
    {"in", TOKEN_IN, GLSL_ANY, 0},
    {"inout", TOKEN_INOUT, GLSL_ANY, 0},
    {"invariant", TOKEN_INVARIANT, GLSL_FROM_120 | GLSL_ES, 0},
    {"layout", TOKEN_LAYOUT, GLSL_FROM_140_OR_300, EXTENSIONS_WITH_LAYOUT},
    {"lowp", TOKEN_LOWP, GLSL_FROM_130 | GLSL_ES, 0},
    {"mediump", TOKEN_MEDIUMP, GLSL_FROM_130 | GLSL_ES, 0},
    {"noperspective", TOKEN_NOPERSPECTIVE, GLSL_FROM_130, EXTENSION_GPU_SHADER4 | EXTENSION_NOPERSPECTIVE},
    {"out", TOKEN_OUT, GLSL_ANY, 0},
    {"packed", TOKEN_IDENTIFIER, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER}, /* no longer reserved */
    {"patch", TOKEN_PATCH, 0, EXTENSION_TESSELLATION},
    {"precise", TOKEN_PRECISE, 0, EXTENSIONS_GPU_SHADER5},
    {"precision", TOKEN_PRECISION, GLSL_FROM_130 | GLSL_ES, 0},
    {"readonly", TOKEN_READONLY, 0, EXTENSION_IMAGES | EXTENSION_STORAGE_BUFFER},
    {"restrict", TOKEN_RESTRICT, 0, EXTENSION_IMAGES | EXTENSION_STORAGE_BUFFER},
    {"return", TOKEN_RETURN, GLSL_ANY, 0},
    {"row_major", TOKEN_IDENTIFIER, 0, EXTENSION_UNIFORM_BUFFER},
    {"sample", TOKEN_SAMPLE, 0, EXTENSION_GPU_SHADER5 | EXTENSION_SAMPLE_INTERPOLATION},
    {"shared", TOKEN_SHARED, 0, EXTENSION_COMPUTE},
    {"smooth", TOKEN_SMOOTH, GLSL_FROM_130_OR_300, 0},
    {"struct", TOKEN_STRUCT, GLSL_ANY, 0},
    {"subroutine", TOKEN_SUBROUTINE, 0, EXTENSION_SUBROUTINE},
    {"switch", TOKEN_SWITCH, GLSL_FROM_130_OR_300, 0},
    {"true", TOKEN_TRUE, GLSL_ANY, 0},
    {"uniform", TOKEN_UNIFORM, GLSL_ANY, 0},
    {"unsigned", TOKEN_UNSIGNED, 0, EXTENSION_GPU_SHADER4},
    {"varying", TOKEN_VARYING, GLSL_EXCEPT_300, 0},
    {"volatile", TOKEN_VOLATILE, 0, EXTENSION_IMAGES | EXTENSION_STORAGE_BUFFER},
    {"while", TOKEN_WHILE, GLSL_ANY, 0},
    {"writeonly", TOKEN_WRITEONLY, 0, EXTENSION_IMAGES | EXTENSION_STORAGE_BUFFER},
};

/* These words are reserved wherever they are not keywords. A space follows each word. */
static const struct {
    enum language languages;
    const char *words;
} reserved[] = {
    {GLSL_ANY, "asm cast class default double dvec2 dvec3 dvec4 enum extern external fixed fvec2 fvec3 fvec4 "
               "goto half hvec2 hvec3 hvec4 inline input interface long namespace noinline output packed "
               "public sampler3DRect short sizeof static switch template this typedef union unsigned using "
               "volatile "},
    {GLSL_120, "highp lowp mediump precision "},
    {GLSL_ES, "flat superp "},
    {GLSL_130, "row_major "},
    {GLSL_FROM_420, "resource "},
    {GLSL_FROM_ES_310,
     "iimage2DMS iimage2DMSArray iimage2DRect iimageCubeArray image2DMS image2DMSArray image2DRect "
     "imageCubeArray precise uimage2DMS uimage2DMSArray uimage2DRect uimageCubeArray "},
    {GLSL_FROM_130, "image1DArrayShadow image1DShadow image2DArrayShadow image2DShadow superp "},
    {GLSL_FROM_130_OR_300,
     "active common filter iimage1D iimage1DArray iimage2D iimage2DArray iimage3D iimageBuffer iimageCube "
     "image1D image1DArray image2D image2DArray image3D imageBuffer imageCube partition uimage1D "
     "uimage1DArray uimage2D uimage2DArray uimage3D uimageBuffer uimageCube "},
    {GLSL_FROM_ES_300, "atomic_uint attribute coherent noperspective patch readonly resource restrict "
                       "sample subroutine varying writeonly "},
};

static bool is_listed(const char *words, const struct name *name)
{
    for (; *words; words = strchr(words, ' ') + 1)
        if (*words == *name->text && strncmp(words, name->text, name->length) == 0 &&
            words[name->length] == ' ')
            return true;
    return false;
}

/* Tells whether a type only exists in dialects with full integers. Elsewhere its name is an identifier. */
static bool needs_integers(const struct glsl_type *type)
{
    if (type->base != GLSL_SAMPLER)
        return type->base == GLSL_UINT;
    if (type->target == SAMPLER_CUBE_ARRAY)
        return false; /* Their extension brings all of them. */
    return type->sampled != GLSL_FLOAT || (type->shadow && type->target == SAMPLER_CUBE);
}

static bool dialect_has_target(const struct dialect *dialect, enum sampler_target target)
{
    static const struct {
        enum language languages;
        extension_set extensions;
    } targets[SAMPLER_TARGET_COUNT] = {
        [SAMPLER_1D] = {GLSL_DESKTOP, 0},
        [SAMPLER_2D] = {GLSL_ANY, 0},
        [SAMPLER_3D] = {GLSL_DESKTOP | GLSL_FROM_ES_300, EXTENSION_TEXTURE_3D},
        [SAMPLER_CUBE] = {GLSL_ANY, 0},
        [SAMPLER_RECTANGLE] = {GLSL_FROM_140, EXTENSION_TEXTURE_RECTANGLE},
        [SAMPLER_BUFFER] = {GLSL_FROM_140, EXTENSION_BUFFER_SAMPLERS},
        [SAMPLER_MULTISAMPLE] = {GLSL_FROM_150 | GLSL_FROM_ES_310, EXTENSION_MULTISAMPLE},
        [SAMPLER_EXTERNAL] = {0, EXTENSION_EXTERNAL_IMAGE | EXTENSION_EXTERNAL_IMAGE_ES3},
        [SAMPLER_1D_ARRAY] = {GLSL_FROM_130, EXTENSION_TEXTURE_ARRAY | EXTENSION_GPU_SHADER4},
        [SAMPLER_2D_ARRAY] = {GLSL_FROM_130_OR_300, EXTENSION_TEXTURE_ARRAY | EXTENSION_GPU_SHADER4},
        [SAMPLER_CUBE_ARRAY] = {0, EXTENSION_CUBE_ARRAY},
        [SAMPLER_MULTISAMPLE_ARRAY] = {GLSL_FROM_150, EXTENSION_MULTISAMPLE | EXTENSION_MULTISAMPLE_ARRAY},
    };
    return dialect_has(dialect, targets[target].languages, targets[target].extensions);
}

bool dialect_has_sampler(const struct dialect *dialect, const struct glsl_type *type)
{
    if ((needs_integers(type) && !dialect_has_integers(dialect)) ||
        (type->shadow && dialect->language == GLSL_ES_100))
        return false;
    if (type->target == SAMPLER_RECTANGLE && needs_integers(type))
        return dialect_has(dialect, GLSL_FROM_140, EXTENSION_GPU_SHADER4);
    return dialect_has_target(dialect, type->target);
}

static bool has_image(const struct dialect *dialect, const struct glsl_type *type)
{
    if (!(dialect->extensions & EXTENSION_IMAGES))
        return false;
    return dialect->language & GLSL_DESKTOP ||
           (!sampler_is_multisample(type->target) && dialect_has_target(dialect, type->target));
}

/* Without its base, the name of a type is a reserved word or an identifier. */
static bool has_base(const struct dialect *dialect, const struct glsl_type *type)
{
    switch (type->base) {
    case GLSL_DOUBLE:
        return dialect->extensions & EXTENSION_FP64;
    case GLSL_INT64:
    case GLSL_UINT64:
        return dialect->extensions & EXTENSION_INT64;
    case GLSL_ATOMIC_UINT:
        return dialect->extensions & EXTENSION_ATOMIC_COUNTERS;
    case GLSL_IMAGE:
        return has_image(dialect, type);
    default:
        return true;
    }
}

static enum token_kind type_keyword(const struct dialect *dialect, const struct name *name)
{
    const struct glsl_type *type = name->type;
    bool es3 = dialect->language & GLSL_FROM_ES_300;
    /* EXT_gpu_shader4 spells the type `unsigned int', so `uint' is an identifier there. */
    if ((needs_integers(type) && !dialect_has_integers(dialect)) ||
        (type == TYPE_UINT && dialect->language & GLSL_BEFORE_130))
        return TOKEN_IDENTIFIER;
    if (type_is_matrix(type) && name->length > strlen("matN"))
        return dialect->language & GLSL_FROM_120_OR_300 ? TOKEN_TYPE : TOKEN_IDENTIFIER;
    if (type->base != GLSL_SAMPLER || dialect_has_sampler(dialect, type))
        return TOKEN_TYPE;
    if (type->target == SAMPLER_BUFFER)
        return dialect->language & GLSL_BEFORE_130 ? TOKEN_IDENTIFIER : TOKEN_RESERVED;
    bool unheard_of =
        es3 ? type->target == SAMPLER_CUBE_ARRAY
            : sampler_is_array(type->target) || sampler_is_multisample(type->target) || needs_integers(type);
    return unheard_of ? TOKEN_IDENTIFIER : TOKEN_RESERVED;
}

enum token_kind dialect_keyword(const struct dialect *dialect, struct name *name)
{
    const char *text = name->text;
    name->type = type_named(text);
    if (name->type && has_base(dialect, name->type))
        return type_keyword(dialect, name);
    for (size_t i = 0; i < ARRAY_SIZE(keywords); i++)
        if (keywords[i].text[0] == text[0] && strcmp(keywords[i].text, text) == 0 &&
            dialect_has(dialect, keywords[i].languages, keywords[i].extensions))
            return keywords[i].kind;
    for (size_t i = 0; i < ARRAY_SIZE(reserved); i++)
        if (reserved[i].languages & dialect->language && is_listed(reserved[i].words, name))
            return TOKEN_RESERVED;
    return TOKEN_IDENTIFIER;
}
