/* Texture functions (GLSL 1.20, section 8.7, and extensions). Most names are a sampler's stem and a suffix.
 */
#include "glsl/builtin.h"

enum form {
    PLAIN,
    BIAS,
    LOD,
    GRAD_ARB,
    PROJ,
    PROJ_BIAS,
    PROJ_LOD,
    PROJ_GRAD_ARB,
    GRAD,
    SIZE,
    QUERY_LOD,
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
    [PROJ] = LOOKUP("Proj", LOD_IMPLICIT, BUILTIN_PROJECTS),
    [PROJ_BIAS] = LOOKUP("Proj", LOD_BIAS, BUILTIN_PROJECTS),
    [PROJ_LOD] = LOOKUP("ProjLod", LOD_EXPLICIT, BUILTIN_PROJECTS),
    [PROJ_GRAD_ARB] = LOOKUP("ProjGradARB", LOD_GRADIENTS, BUILTIN_PROJECTS),
    [GRAD] = LOOKUP("Grad", LOD_GRADIENTS, 0),
    [SIZE] = LOOKUP("Size", LOD_EXPLICIT, 0),
    [QUERY_LOD] = LOOKUP("textureQueryLOD", LOD_IMPLICIT, 0), /* it has no stem */
};

enum {
    MIPMAP_FORMS = BIT(PLAIN) | BIT(BIAS) | BIT(LOD) | BIT(QUERY_LOD),
    RECTANGLE_FORMS = BIT(PLAIN) | BIT(GRAD_ARB) | BIT(PROJ) | BIT(PROJ_GRAD_ARB),
    USUAL_FORMS = MIPMAP_FORMS | RECTANGLE_FORMS | BIT(PROJ_BIAS) | BIT(PROJ_LOD),
};

/* In the order of type_samplers. */
static const struct {
    const char *stem;
    unsigned forms;
} samplers[ARRAY_SIZE(type_samplers)] = {
    {"texture1D", USUAL_FORMS},
    {"texture2D", USUAL_FORMS},
    {"texture3D", USUAL_FORMS},
    {"textureCube", MIPMAP_FORMS | BIT(GRAD_ARB)},
    {"shadow1D", USUAL_FORMS},
    {"shadow2D", USUAL_FORMS},
    {"texture2DRect", RECTANGLE_FORMS},
    {"shadow2DRect", RECTANGLE_FORMS},
    {"texture1DArray", MIPMAP_FORMS},
    {"texture2DArray", MIPMAP_FORMS},
    {"shadow1DArray", MIPMAP_FORMS},
    {"shadow2DArray", BIT(PLAIN) | BIT(QUERY_LOD)},
    {"texture", MIPMAP_FORMS | BIT(GRAD) | BIT(SIZE)},
    {"texture", BIT(PLAIN) | BIT(SIZE) | BIT(QUERY_LOD)},
};

static bool is_available(const struct dialect *dialect, const struct glsl_type *sampler, enum form form)
{
    bool extended = dialect->extensions & EXTENSION_TEXTURE_LOD, fragment = dialect->stage == STAGE_FRAGMENT;
    if (!dialect_has_sampler(dialect, sampler))
        return false;
    if (form == QUERY_LOD)
        return fragment && dialect->extensions & EXTENSION_QUERY_LOD;
    if (forms[form].lod == LOD_BIAS)
        return fragment;
    if (forms[form].lod == LOD_IMPLICIT || sampler->target == SAMPLER_CUBE_ARRAY)
        return true;
    return extended || (forms[form].lod == LOD_EXPLICIT && !fragment);
}

/* Where a shadow lookup has its reference. At 4, that is an argument of its own. */
static unsigned reference_index(const struct glsl_type *sampler)
{
    return MAX(sampler_coordinate_count(sampler->target), 2);
}

/* A bit for each size that the coordinates may have. */
static unsigned coordinate_sizes(const struct glsl_type *sampler, enum form form)
{
    if (form == QUERY_LOD)
        return BIT(sampler_direction_count(sampler->target));
    unsigned needed =
        sampler->shadow ? MIN(reference_index(sampler) + 1, 4) : sampler_coordinate_count(sampler->target);
    return forms[form].flags & BUILTIN_PROJECTS ? BIT(needed + 1) | BIT(4) : BIT(needed);
}

static struct signature form_signature(const struct glsl_type *sampler, enum form form,
                                       const struct glsl_type *coordinates)
{
    const struct glsl_type *gradient = TYPE_VEC(sampler_direction_count(sampler->target));
    if (form == SIZE)
        return (struct signature){type_basic(GLSL_INT, 3, 1), {sampler, TYPE_INT}, 2};
    if (form == QUERY_LOD)
        return (struct signature){TYPE_VEC(2), {sampler, coordinates}, 2};
    if (sampler->shadow && reference_index(sampler) == 4)
        return (struct signature){TYPE_FLOAT, {sampler, coordinates, TYPE_FLOAT}, 3};
    if (forms[form].lod == LOD_GRADIENTS)
        return (struct signature){TYPE_VEC(4), {sampler, coordinates, gradient, gradient}, 4};
    return (struct signature){
        TYPE_VEC(4), {sampler, coordinates, TYPE_FLOAT}, forms[form].lod == LOD_IMPLICIT ? 2 : 3};
}

bool builtin_texture_visit(const struct dialect *dialect, const char *name, overload_visitor visit,
                           void *data)
{
    bool queries = strcmp(name, forms[QUERY_LOD].name) == 0;
    for (size_t i = 0; i < ARRAY_SIZE(samplers); i++) {
        const char *stem = queries ? "" : samplers[i].stem;
        if (strncmp(name, stem, strlen(stem)) != 0)
            continue;
        FOR_EACH_BIT(form, samplers[i].forms) {
            if (queries != (form == QUERY_LOD) || strcmp(name + strlen(stem), forms[form].name) != 0 ||
                !is_available(dialect, &type_samplers[i], form))
                continue;
            FOR_EACH_BIT(size, coordinate_sizes(&type_samplers[i], form)) {
                struct signature signature = form_signature(&type_samplers[i], form, TYPE_VEC(size));
                if (visit(data, &forms[form], &signature))
                    return true;
            }
        }
    }
    return false;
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

    struct sample_request request = {.lod_mode = function->lod, .queries_lod = function == &forms[QUERY_LOD]};
    for (unsigned i = 0; i < sampler_coordinate_count(sampler->target); i++)
        request.coords[i] = i < given ? ir_fmul(b, coordinates[i], scale) : ir_float(b, 0);
    for (unsigned i = 0; function->lod == LOD_GRADIENTS && i < sampler_direction_count(sampler->target);
         i++) {
        request.dx[i] = call->arguments[2][i];
        request.dy[i] = call->arguments[3][i];
    }
    if (sampler->shadow && !request.queries_lod)
        request.reference = reference_index(sampler) < given
                                ? ir_fmul(b, coordinates[reference_index(sampler)], scale)
                                : call->arguments[2][0];
    if (function->lod == LOD_BIAS || function->lod == LOD_EXPLICIT)
        request.lod = call->arguments[2][0];
    return request;
}

static struct ir_vector cube_array_size(struct ir_builder *b, struct ir_uniform size, ir_value level)
{
    ir_value side = ir_imax(b, ir_shr(b, ir_load_uniform(b, size), level), ir_int(b, 1));
    ir_value layers = ir_idiv(b, ir_load_uniform(b, uniform_word(size, 2)), ir_int(b, CUBE_FACES));
    return (struct ir_vector){{side, side, layers, layers}};
}

struct ir_vector builtin_texture_build(const struct builtin_function *function,
                                       const struct builtin_call *call, struct shader_builder *s,
                                       enum stage stage, unsigned sampler)
{
    if (function != &forms[SIZE]) {
        struct sample_request request = make_request(function, call);
        return shader_sample(s, sampler, &request);
    }
    struct ir_uniform size = UNIFORM(BANK_VERTEX_SAMPLERS + stage, struct sampler_uniforms, size);
    size.offset += sampler * sizeof(struct sampler_uniforms);
    return cube_array_size(call->b, size, call->arguments[1][0]);
}
