/*
 * This file knows the texture functions (GLSL 1.20, section 8.7, and extensions). Most names are a verb, the
 * sampler's shape and a suffix, as in shadow 2DRect ProjGrad. EXT_gpu_shader4 adds "Offset" to that.
 * GLSL 1.30 and ES 3.00 add names that leave the shape out, and have no verb "shadow".
 */
#include "glsl/builtin/builtin.h"

enum form {
    PLAIN,
    BIAS,
    LOD,
    GRAD_ARB,
    GRAD,
    PROJ,
    PROJ_BIAS,
    PROJ_LOD,
    PROJ_GRAD_ARB,
    PROJ_GRAD,
    FETCH,
    SIZE,
    QUERY_LOD,
    QUERY_LEVELS,
    QUERY_SAMPLES,
    FORM_COUNT
};

#define LOOKUP(suffix, mode, more_flags)                                                        \
    {                                                                                           \
        .name = (suffix), .cost = 40, .flags = BUILTIN_TEXTURE | BUILTIN_VARIES | (more_flags), \
        .lod = (mode)                                                                           \
    }

static const struct builtin_function forms[FORM_COUNT] = {
    [PLAIN] = LOOKUP("", LOD_IMPLICIT, 0),
    [BIAS] = LOOKUP("", LOD_BIAS, 0),
    [LOD] = LOOKUP("Lod", LOD_EXPLICIT, 0),
    [GRAD_ARB] = LOOKUP("GradARB", LOD_GRADIENTS, 0),
    [GRAD] = LOOKUP("Grad", LOD_GRADIENTS, 0),
    [PROJ] = LOOKUP("Proj", LOD_IMPLICIT, BUILTIN_PROJECTS),
    [PROJ_BIAS] = LOOKUP("Proj", LOD_BIAS, BUILTIN_PROJECTS),
    [PROJ_LOD] = LOOKUP("ProjLod", LOD_EXPLICIT, BUILTIN_PROJECTS),
    [PROJ_GRAD_ARB] = LOOKUP("ProjGradARB", LOD_GRADIENTS, BUILTIN_PROJECTS),
    [PROJ_GRAD] = LOOKUP("ProjGrad", LOD_GRADIENTS, BUILTIN_PROJECTS),
    [FETCH] = LOOKUP("", LOD_EXPLICIT, 0),
    [SIZE] = LOOKUP("", LOD_EXPLICIT, 0),
    [QUERY_LOD] = LOOKUP("textureQuery", LOD_IMPLICIT, 0),
    [QUERY_LEVELS] = LOOKUP("textureQueryLevels", LOD_IMPLICIT, 0),
    [QUERY_SAMPLES] = LOOKUP("textureSamples", LOD_IMPLICIT, 0),
};

enum {
    LEVEL_FORMS = BIT(QUERY_LOD) | BIT(QUERY_LEVELS),
    QUERY_FORMS = LEVEL_FORMS | BIT(QUERY_SAMPLES),
    BASIC_FORMS = BIT(PLAIN) | BIT(GRAD) | LEVEL_FORMS,
    MIPMAP_FORMS = BASIC_FORMS | BIT(BIAS) | BIT(LOD),
    RECTANGLE_FORMS =
        BIT(PLAIN) | BIT(GRAD_ARB) | BIT(GRAD) | BIT(PROJ) | BIT(PROJ_GRAD_ARB) | BIT(PROJ_GRAD),
    USUAL_FORMS = MIPMAP_FORMS | RECTANGLE_FORMS | BIT(PROJ_BIAS) | BIT(PROJ_LOD),
    TEXEL_FORMS = BIT(FETCH) | BIT(SIZE),
    ARB_FORMS = BIT(GRAD_ARB) | BIT(PROJ_GRAD_ARB),
    SHADER4_FORMS = BIT(GRAD) | BIT(PROJ_GRAD) | TEXEL_FORMS,
    EXT_FORMS = BIT(LOD) | BIT(PROJ_LOD) | BIT(GRAD) | BIT(PROJ_GRAD), /* EXT_shader_texture_lod's */
};

static const struct {
    const char *shape;
    unsigned forms[2]; /* without and with a comparison */
} targets[SAMPLER_TARGET_COUNT] = {
    [SAMPLER_1D] = {"1D", {USUAL_FORMS | TEXEL_FORMS, USUAL_FORMS}},
    [SAMPLER_2D] = {"2D", {USUAL_FORMS | TEXEL_FORMS, USUAL_FORMS}},
    [SAMPLER_3D] = {"3D", {USUAL_FORMS | TEXEL_FORMS, 0}},
    [SAMPLER_CUBE] = {"Cube", {MIPMAP_FORMS | BIT(GRAD_ARB) | BIT(SIZE), BASIC_FORMS | BIT(BIAS)}},
    [SAMPLER_RECTANGLE] = {"2DRect", {RECTANGLE_FORMS | TEXEL_FORMS, RECTANGLE_FORMS}},
    [SAMPLER_BUFFER] = {"Buffer", {TEXEL_FORMS, 0}},
    [SAMPLER_EXTERNAL] = {"2D", {BIT(PLAIN) | BIT(PROJ), 0}},
    [SAMPLER_MULTISAMPLE] = {"", {TEXEL_FORMS | BIT(QUERY_SAMPLES), 0}},
    [SAMPLER_MULTISAMPLE_ARRAY] = {"", {TEXEL_FORMS | BIT(QUERY_SAMPLES), 0}},
    [SAMPLER_1D_ARRAY] = {"1DArray", {MIPMAP_FORMS | TEXEL_FORMS, MIPMAP_FORMS}},
    [SAMPLER_2D_ARRAY] = {"2DArray", {MIPMAP_FORMS | TEXEL_FORMS, BASIC_FORMS}},
    [SAMPLER_CUBE_ARRAY] = {"", {MIPMAP_FORMS | BIT(SIZE), BIT(PLAIN) | BIT(SIZE) | LEVEL_FORMS}},
};

/* Returns what follows `start` in `text`, or NULL if the text is NULL or starts otherwise. */
static const char *after(const char *text, const char *start)
{
    return text && strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

/* A family is the functions for one type of sampler whose names have its shape, or those that do not. */
struct family {
    const struct dialect *dialect;
    const struct glsl_type *sampler;
    bool shaped;
};

static bool family_exists(const struct family *family)
{
    const struct dialect *dialect = family->dialect;
    const struct glsl_type *sampler = family->sampler;
    bool has_shape = *targets[sampler->target].shape;
    if (!dialect_has_sampler(dialect, sampler))
        return false;
    if (!family->shaped)
        return !has_shape || dialect->language & GLSL_FROM_130_OR_300;
    if (!has_shape || dialect->language & GLSL_FROM_ES_300)
        return false;
    if (dialect_has_shader4(dialect))
        return true;
    return sampler->sampled == GLSL_FLOAT && !(sampler->shadow && sampler_is_cube(sampler->target)) &&
           (!sampler_is_array(sampler->target) || dialect->extensions & EXTENSION_TEXTURE_ARRAY);
}

/* Returns what follows the name of a form in `name`, or NULL if the name is not of that form. */
static const char *after_form(const struct family *family, const char *name, enum form form)
{
    if (BIT(form) & QUERY_FORMS)
        return after(name, forms[form].name);
    const char *verb = form == FETCH                               ? "texelFetch"
                       : form == SIZE                              ? "textureSize"
                       : family->sampler->shadow && family->shaped ? "shadow"
                                                                   : "texture";
    return after(after(after(name, verb), family->shaped ? targets[family->sampler->target].shape : ""),
                 forms[form].name);
}

static bool has_shadow_lod(const struct dialect *dialect)
{
    return dialect->extensions & EXTENSION_SHADOW_LOD;
}

static unsigned forms_of(const struct family *family)
{
    const struct glsl_type *sampler = family->sampler;
    unsigned own = targets[sampler->target].forms[sampler->shadow];
    if (sampler->target == SAMPLER_2D_ARRAY &&
        dialect_has(family->dialect, GLSL_FROM_130, EXTENSION_GPU_SHADER4))
        own |= BIT(BIAS);
    if (!family->shaped && has_shadow_lod(family->dialect) && sampler->shadow &&
        sampler_has_levels(sampler->target))
        own |= BIT(BIAS) | BIT(LOD);
    if (!family->shaped && sampler->target == SAMPLER_EXTERNAL)
        own |= BIT(BIAS) | BIT(PROJ_BIAS) | BIT(FETCH);
    return family->shaped ? own : (own | BIT(SIZE)) & ~ARB_FORMS;
}

static bool takes_offset(const struct family *family, enum form form)
{
    const struct glsl_type *sampler = family->sampler;
    if (family->dialect->language & GLSL_FROM_ES_300 && sampler->shadow && sampler_is_array(sampler->target))
        return form == GRAD || (has_shadow_lod(family->dialect) && form <= LOD);
    return (!family->shaped || dialect_has_shader4(family->dialect)) && !sampler_is_cube(sampler->target) &&
           !sampler_is_multisample(sampler->target) && sampler->target != SAMPLER_BUFFER &&
           sampler->target != SAMPLER_EXTERNAL && !(BIT(form) & (ARB_FORMS | QUERY_FORMS | BIT(SIZE)));
}

static bool is_available(const struct family *family, enum form form)
{
    const struct dialect *dialect = family->dialect;
    bool extended = dialect->extensions & EXTENSION_TEXTURE_LOD, fragment = dialect->stage == STAGE_FRAGMENT;
    if (form == QUERY_SAMPLES)
        return dialect->extensions & EXTENSION_QUERY_SAMPLES;
    if (form == QUERY_LEVELS)
        return dialect->extensions & EXTENSION_QUERY_LEVELS;
    if (forms[form].lod == LOD_BIAS)
        return fragment;
    if (forms[form].lod == LOD_IMPLICIT || !family->shaped)
        return true;
    if (BIT(form) & SHADER4_FORMS)
        return dialect_has_shader4(dialect);
    return extended || (forms[form].lod == LOD_EXPLICIT && (!fragment || dialect_has_integers(dialect)));
}

/* GLSL 4.00 spells the name in another way than the extensions do. */
static bool has_lod_query(const struct dialect *dialect, const char *rest)
{
    if (dialect->stage != STAGE_FRAGMENT)
        return false;
    return strcmp(rest, "Lod") == 0
               ? dialect->language & GLSL_FROM_400
               : strcmp(rest, "LOD") == 0 &&
                     dialect->extensions & (EXTENSION_QUERY_LOD | EXTENSION_ES_QUERY_LOD);
}

/* Tells whether the shader has the form under the name that ends in `rest`. */
static bool has_function(const struct family *family, enum form form, const char *rest)
{
    if (form == QUERY_LOD)
        return has_lod_query(family->dialect, rest);
    if (strcmp(rest, "EXT") == 0)
        return BIT(form) & EXT_FORMS && family->dialect->extensions & EXTENSION_ES_TEXTURE_LOD &&
               family->shaped;
    return is_available(family, form) &&
           (!*rest || (strcmp(rest, "Offset") == 0 && takes_offset(family, form)));
}

/* Returns the component of the coordinates that holds a shadow reference. At 4, it is an argument instead. */
static unsigned reference_index(const struct glsl_type *sampler)
{
    return MAX(sampler_coordinate_count(sampler->target), 2);
}

/* Returns a bit for each number of components that the coordinates may have. */
static unsigned coordinate_sizes(const struct glsl_type *sampler, enum form form)
{
    if (form == QUERY_LOD)
        return BIT(sampler_direction_count(sampler->target));
    unsigned needed =
        sampler->shadow ? MIN(reference_index(sampler) + 1, 4) : sampler_coordinate_count(sampler->target);
    return forms[form].flags & BUILTIN_PROJECTS ? BIT(needed + 1) | BIT(4) : BIT(needed);
}

/* Returns how many arguments after the coordinates choose the level or the sample, not counting a bias. */
static unsigned level_arguments(const struct builtin_function *function, const struct glsl_type *sampler)
{
    if (function->lod == LOD_GRADIENTS)
        return 2;
    if (sampler_is_multisample(sampler->target))
        return function == &forms[FETCH];
    return function->lod == LOD_EXPLICIT &&
           (sampler_has_levels(sampler->target) || sampler->target == SAMPLER_EXTERNAL);
}

static struct signature form_signature(const struct family *family, enum form form, unsigned size,
                                       bool offset)
{
    const struct glsl_type *sampler = family->sampler;
    const struct builtin_function *function = &forms[form];
    unsigned levels = level_arguments(function, sampler);
    if (form == SIZE)
        return (struct signature){
            type_basic(GLSL_INT, sampler_dimensions(sampler->target), 1), {sampler, TYPE_INT}, 1 + levels};
    if (form == QUERY_LEVELS || form == QUERY_SAMPLES)
        return (struct signature){TYPE_INT, {sampler}, 1};
    if (form == QUERY_LOD)
        return (struct signature){TYPE_VEC(2), {sampler, TYPE_VEC(size)}, 2};
    if (sampler->shadow && reference_index(sampler) == 4)
        return (struct signature){
            TYPE_FLOAT, {sampler, TYPE_VEC(size), TYPE_FLOAT, TYPE_FLOAT}, 3 + (form != PLAIN)};

    enum glsl_base base = form == FETCH ? GLSL_INT : GLSL_FLOAT;
    unsigned level_size = function->lod == LOD_GRADIENTS ? sampler_direction_count(sampler->target) : 1;
    unsigned channels = sampler->shadow && !family->shaped ? 1 : 4;
    struct signature signature = {
        type_basic(sampler->sampled, channels, 1), {sampler, type_basic(base, size, 1)}, 2};
    for (unsigned i = 0; i < levels; i++)
        signature.parameters[signature.count++] = type_basic(base, level_size, 1);
    if (offset)
        signature.parameters[signature.count++] = type_basic(GLSL_INT, sampler_axes(sampler->target), 1);
    if (function->lod == LOD_BIAS)
        signature.parameters[signature.count++] = TYPE_FLOAT;
    return signature;
}

bool builtin_texture_visit(const struct dialect *dialect, const char *name, overload_visitor visit,
                           void *data)
{
    if (!after(name, "tex") && !after(name, "shadow"))
        return false;
    if (after(name, "textureGather"))
        return builtin_gather_visit(dialect, name, visit, data);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(type_samplers); i++) {
        struct family family = {dialect, &type_samplers[i / 2], .shaped = i % 2};
        if (!family_exists(&family))
            continue;
        FOR_EACH_BIT(form, forms_of(&family)) {
            const char *rest = after_form(&family, name, form);
            if (!rest || !has_function(&family, form, rest))
                continue;
            FOR_EACH_BIT(size, coordinate_sizes(family.sampler, form)) {
                struct signature signature = form_signature(&family, form, size, after(rest, "Offset"));
                if (visit(data, &forms[form], &signature))
                    return true;
            }
        }
    }
    return false;
}

/* Without EXT_texture_shadow_lod, only Mesa lets a lookup in a sampler2DArrayShadow have a bias. */
bool builtin_texture_is_standard(const struct dialect *dialect, const struct builtin_function *function,
                                 const struct signature *signature)
{
    const struct glsl_type *sampler = signature->parameters[0];
    return function != &forms[BIAS] || has_shadow_lod(dialect) ||
           targets[sampler->target].forms[sampler->shadow] & BIT(BIAS);
}

const char *builtin_texture_successor(const struct dialect *dialect, const char *name,
                                      const struct glsl_type *sampler)
{
    static const char *const shapes[][2] = {
        {"2D", "sampler2D"}, {"3D", "sampler3D"}, {"Cube", "samplerCube"}};
    static const char *const successors[] = {"texture", "textureProj", "textureLod", "textureProjLod"};
    for (size_t i = 0; i < ARRAY_SIZE(shapes) && dialect->language & GLSL_FROM_ES_300; i++) {
        const char *suffix = after(after(name, "texture"), shapes[i][0]);
        if (!suffix || (sampler && sampler != type_named(shapes[i][1])))
            continue;
        for (size_t j = 0; j < ARRAY_SIZE(successors); j++)
            if (strcmp(after(successors[j], "texture"), suffix) == 0)
                return successors[j];
    }
    return NULL;
}

unsigned builtin_texture_offset(const struct builtin_function *function, const struct signature *signature)
{
    unsigned index = 2 + level_arguments(function, signature->parameters[0]);
    return index < signature->count && signature->parameters[index]->base == GLSL_INT ? index : 0;
}

static struct sample_request make_request(const struct builtin_function *function,
                                          const struct builtin_call *call)
{
    struct ir_builder *b = call->b;
    const struct glsl_type *sampler = call->signature.parameters[0];
    const ir_value *coordinates = call->arguments[1];
    unsigned given = call->signature.parameters[1]->rows;
    ir_value scale =
        function->flags & BUILTIN_PROJECTS ? build_reciprocal(b, coordinates[given - 1]) : ir_float(b, 1);

    struct sample_request request = {.lod_mode = function->lod,
                                     .kind = function == &forms[QUERY_LOD] ? SAMPLE_LOD : SAMPLE_FILTERED};
    for (unsigned i = 0; i < sampler_coordinate_count(sampler->target); i++)
        request.coords[i] = i < given ? ir_fmul(b, coordinates[i], scale) : ir_float(b, 0);
    for (unsigned i = 0; function->lod == LOD_GRADIENTS && i < sampler_direction_count(sampler->target);
         i++) {
        request.dx[i] = call->arguments[2][i];
        request.dy[i] = call->arguments[3][i];
    }
    if (sampler->shadow && request.kind != SAMPLE_LOD)
        request.reference = reference_index(sampler) < given
                                ? ir_fmul(b, coordinates[reference_index(sampler)], scale)
                                : call->arguments[2][0];
    bool lod_is_last = function->lod == LOD_BIAS || (sampler->shadow && reference_index(sampler) == 4);
    if (function->lod == LOD_BIAS || function->lod == LOD_EXPLICIT)
        request.lod = call->arguments[lod_is_last ? call->signature.count - 1 : 2][0];
    return request;
}

/* Makes the request for a texel fetch or a texture's size, whose arguments are integers. */
static struct sample_request make_texel_request(const struct builtin_function *function,
                                                const struct builtin_call *call)
{
    bool fetches = function == &forms[FETCH];
    struct sample_request request = {
        .kind = fetches ? SAMPLE_TEXEL : SAMPLE_SIZE,
        .lod_mode = LOD_EXPLICIT,
        .lod = level_arguments(function, call->signature.parameters[0]) ? call->arguments[1 + fetches][0]
                                                                        : ir_int(call->b, 0),
    };
    if (fetches)
        memcpy(request.coords, call->arguments[1], call->signature.parameters[1]->rows * sizeof(ir_value));
    return request;
}

struct ir_vector builtin_texture_build(const struct builtin_function *function,
                                       const struct builtin_call *call, struct shader_builder *s,
                                       unsigned sampler)
{
    if (function->flags & BUILTIN_GATHERS)
        return builtin_gather_build(function, call, s, sampler);
    if (function == &forms[QUERY_SAMPLES])
        return shader_sample(s, sampler, &(struct sample_request){.kind = SAMPLE_SAMPLES});
    if (function == &forms[QUERY_LEVELS])
        return shader_sample(s, sampler, &(struct sample_request){.kind = SAMPLE_LEVELS});
    struct sample_request request = BIT(function - forms) & TEXEL_FORMS ? make_texel_request(function, call)
                                                                        : make_request(function, call);
    unsigned offset = builtin_texture_offset(function, &call->signature);
    if (offset)
        memcpy(request.offsets, call->arguments[offset],
               call->signature.parameters[offset]->rows * sizeof(ir_value));
    request.integers = type_is_integer(call->signature.result);
    return shader_sample(s, sampler, &request);
}
