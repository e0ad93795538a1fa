/* Texture lookups (GLSL 1.20, section 8.7). A name is a sampler's stem, then any "Proj", then any suffix. */
#include "glsl/builtin.h"

/* In the order of type_samplers. */
static const char *const stems[ARRAY_SIZE(type_samplers)] = {
    "texture1D", "texture2D", "texture3D",     "textureCube",
    "shadow1D",  "shadow2D",  "texture2DRect", "shadow2DRect",
};

#define LOOKUP(suffix, mode, more_flags)                                                        \
    {                                                                                           \
        .name = (suffix), .cost = 40, .flags = BUILTIN_TEXTURE | BUILTIN_VARIES | (more_flags), \
        .lod = (mode)                                                                           \
    }

static const struct builtin_function lookups[] = {
    LOOKUP("", LOD_IMPLICIT, 0),
    LOOKUP("", LOD_BIAS, 0),
    LOOKUP("Lod", LOD_EXPLICIT, 0),
    LOOKUP("GradARB", LOD_GRADIENTS, 0),
    LOOKUP("Proj", LOD_IMPLICIT, BUILTIN_PROJECTS),
    LOOKUP("Proj", LOD_BIAS, BUILTIN_PROJECTS),
    LOOKUP("ProjLod", LOD_EXPLICIT, BUILTIN_PROJECTS),
    LOOKUP("ProjGradARB", LOD_GRADIENTS, BUILTIN_PROJECTS),
};

static bool is_available(const struct dialect *dialect, const struct glsl_type *sampler,
                         const struct builtin_function *lookup)
{
    bool extended = dialect->extensions & EXTENSION_TEXTURE_LOD;
    bool mipmapped = sampler->target != SAMPLER_RECTANGLE;
    if (!dialect_has_sampler(dialect, sampler) ||
        (sampler->target == SAMPLER_CUBE && lookup->flags & BUILTIN_PROJECTS))
        return false;
    if (lookup->lod == LOD_BIAS)
        return mipmapped && dialect->stage == STAGE_FRAGMENT;
    if (lookup->lod == LOD_EXPLICIT)
        return mipmapped && (dialect->stage == STAGE_VERTEX || extended);
    return lookup->lod == LOD_IMPLICIT || extended;
}

/* A bit for each size that the coordinates may have. */
static unsigned coordinate_sizes(const struct glsl_type *sampler, const struct builtin_function *lookup)
{
    unsigned needed = sampler->shadow ? 3 : sampler_coordinate_count(sampler->target);
    return lookup->flags & BUILTIN_PROJECTS ? BIT(needed + 1) | BIT(4) : BIT(needed);
}

static struct signature lookup_signature(const struct glsl_type *sampler,
                                         const struct builtin_function *lookup, unsigned size)
{
    const struct glsl_type *gradient = TYPE_VEC(sampler_coordinate_count(sampler->target));
    if (lookup->lod == LOD_GRADIENTS)
        return (struct signature){TYPE_VEC(4), {sampler, TYPE_VEC(size), gradient, gradient}, 4};
    return (struct signature){
        TYPE_VEC(4), {sampler, TYPE_VEC(size), TYPE_FLOAT}, lookup->lod == LOD_IMPLICIT ? 2 : 3};
}

const struct builtin_function *builtin_texture_overload(const struct dialect *dialect, const char *name,
                                                        unsigned index, struct signature *signature)
{
    for (size_t i = 0; i < ARRAY_SIZE(stems); i++) {
        if (stems[i][0] != name[0] || strncmp(name, stems[i], strlen(stems[i])) != 0)
            continue;
        const struct glsl_type *sampler = &type_samplers[i];
        for (const struct builtin_function *lookup = lookups; lookup < lookups + ARRAY_SIZE(lookups);
             lookup++) {
            if (strcmp(name + strlen(stems[i]), lookup->name) != 0 || !is_available(dialect, sampler, lookup))
                continue;
            FOR_EACH_BIT(size, coordinate_sizes(sampler, lookup)) {
                if (index-- == 0) {
                    *signature = lookup_signature(sampler, lookup, size);
                    return lookup;
                }
            }
        }
    }
    return NULL;
}

struct sample_request builtin_texture_request(const struct builtin_function *function,
                                              const struct builtin_call *call)
{
    struct ir_builder *b = call->b;
    const struct glsl_type *sampler = call->signature.parameters[0];
    const ir_value *coordinates = call->arguments[1];
    ir_value scale = ir_float(b, 1);
    if (function->flags & BUILTIN_PROJECTS)
        scale = build_reciprocal(b, coordinates[call->signature.parameters[1]->rows - 1]);

    struct sample_request request = {.lod_mode = function->lod};
    for (unsigned i = 0; i < sampler_coordinate_count(sampler->target); i++) {
        request.coords[i] = ir_fmul(b, coordinates[i], scale);
        if (function->lod == LOD_GRADIENTS) {
            request.dx[i] = call->arguments[2][i];
            request.dy[i] = call->arguments[3][i];
        }
    }
    if (sampler->shadow)
        request.reference = ir_fmul(b, coordinates[2], scale);
    if (function->lod == LOD_BIAS || function->lod == LOD_EXPLICIT)
        request.lod = call->arguments[2][0];
    return request;
}
