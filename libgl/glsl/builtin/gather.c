/*
 * This file knows textureGather() and its kin (GLSL 4.60, section 8.9.4). After the sampler and the
 * coordinates come a shadow's reference, any offsets, and else an optional component.
 */
#include "glsl/builtin/builtin.h"

enum gather_form { GATHER_PLAIN, GATHER_OFFSET, GATHER_OFFSETS, GATHER_FORM_COUNT };

#define GATHER(text)                                                                            \
    {                                                                                           \
        .name = (text), .cost = 40, .flags = BUILTIN_TEXTURE | BUILTIN_GATHERS | BUILTIN_VARIES \
    }

static const struct builtin_function forms[GATHER_FORM_COUNT] = {
    GATHER("textureGather"), GATHER("textureGatherOffset"), GATHER("textureGatherOffsets")};

static const struct glsl_type four_offsets = {.name = "ivec2[4]",
                                              .base = GLSL_ARRAY,
                                              .nesting = 1,
                                              .contents = BIT(GLSL_ARRAY) | BIT(GLSL_INT),
                                              .size = 8,
                                              .length = 4,
                                              .element = &type_vectors[GLSL_INT][1]};

/* ARB_texture_gather alone has neither components, nor shadows, nor rectangles. */
static bool has_all_samplers(const struct dialect *dialect)
{
    return dialect_has(dialect, GLSL_FROM_ES_310, EXTENSION_GPU_SHADER5);
}

static bool has_form(const struct dialect *dialect, enum gather_form form, const struct glsl_type *sampler)
{
    const enum sampler_target target = sampler->target;
    if (sampler_axes(target) != 2 || sampler_is_multisample(target) || target == SAMPLER_EXTERNAL ||
        !dialect_has_sampler(dialect, sampler) || (form != GATHER_PLAIN && sampler_is_cube(target)))
        return false;
    if (form == GATHER_OFFSETS)
        return dialect->extensions & EXTENSIONS_GPU_SHADER5;
    return has_all_samplers(dialect) ||
           (dialect->extensions & EXTENSION_GATHER && !sampler->shadow && target != SAMPLER_RECTANGLE);
}

static bool visit_sampler(const struct dialect *dialect, enum gather_form form,
                          const struct glsl_type *sampler, overload_visitor visit, void *data)
{
    struct signature signature = {type_basic(sampler->sampled, 4, 1),
                                  {sampler, TYPE_VEC(sampler_coordinate_count(sampler->target))},
                                  2};
    if (sampler->shadow)
        signature.parameters[signature.count++] = TYPE_FLOAT;
    if (form != GATHER_PLAIN)
        signature.parameters[signature.count++] =
            form == GATHER_OFFSET ? four_offsets.element : &four_offsets;
    if (visit(data, &forms[form], &signature))
        return true;
    signature.parameters[signature.count++] = TYPE_INT;
    return has_all_samplers(dialect) && !sampler->shadow && visit(data, &forms[form], &signature);
}

bool builtin_gather_visit(const struct dialect *dialect, const char *name, overload_visitor visit, void *data)
{
    for (enum gather_form form = 0; form < GATHER_FORM_COUNT; form++)
        for (size_t i = 0; i < ARRAY_SIZE(type_samplers) && strcmp(name, forms[form].name) == 0; i++)
            if (has_form(dialect, form, &type_samplers[i]) &&
                visit_sampler(dialect, form, &type_samplers[i], visit, data))
                return true;
    return false;
}

struct gather_arguments builtin_gather_arguments(const struct builtin_function *function,
                                                 const struct signature *signature)
{
    const unsigned last = signature->count - 1;
    return (struct gather_arguments){
        .offsets = function == &forms[GATHER_PLAIN] ? 0 : 2 + signature->parameters[0]->shadow,
        .component = signature->parameters[last] == TYPE_INT ? last : 0,
    };
}

struct ir_vector builtin_gather_build(const struct builtin_function *function,
                                      const struct builtin_call *call, struct shader_builder *s,
                                      unsigned sampler)
{
    const struct signature *signature = &call->signature;
    const struct gather_arguments where = builtin_gather_arguments(function, signature);
    uint32_t component = 0;
    if (where.component)
        ir_constant(call->b, call->arguments[where.component][0], &component);

    struct sample_request request = {
        .kind = SAMPLE_GATHER,
        .lod_mode = LOD_EXPLICIT,
        .reference = signature->parameters[0]->shadow ? call->arguments[2][0] : IR_NONE,
        .component = component % 4,
        .integers = type_is_integer(signature->result),
    };
    memcpy(request.coords, call->arguments[1], signature->parameters[1]->rows * sizeof(ir_value));
    if (where.offsets)
        memcpy(request.offsets, call->arguments[where.offsets], 2 * sizeof(ir_value));
    if (function != &forms[GATHER_OFFSETS])
        return shader_sample(s, sampler, &request);

    /* Each offset has a footprint of its own, of which only the lower left texel is kept and so read. */
    struct ir_vector texels;
    for (size_t i = 0; i < 4; i++) {
        memcpy(request.offsets, call->arguments[where.offsets] + 2 * i, 2 * sizeof(ir_value));
        texels.c[i] = shader_sample(s, sampler, &request).c[3];
    }
    return texels;
}
