/*
 * This file lowers the built-in functions on samplers and images. Code is built for one of the stage's at a
 * time, so if the argument is not known until run time, each that has its type is tried in turn.
 */
#include "glsl/lower/lower.h"

/* Returns the lanes whose argument is the stage's sampler or image `index`. */
static ir_value find_choosers(struct lowering *l, const struct builtin_call *call, unsigned index)
{
    const struct glsl_stage *stage = &l->stage->base;
    const struct glsl_type *type = call->signature.parameters[0];
    const bool is_image = type->base == GLSL_IMAGE;
    const bool has_type = is_image ? stage->shader.images[index].target == type->target
                                   : stage->shader.samplers[index].target == type->target &&
                                         stage->shader.samplers[index].shadow == type->shadow;
    const uint32_t word = is_image ? stage->image_words[index] : stage->sampler_words[index];
    return has_type ? ir_ieq(l->b, call->arguments[0][0], ir_int(l->b, word)) : ir_bool(l->b, false);
}

static struct ir_vector call_on(struct lowering *l, const struct builtin_function *function,
                                const struct builtin_call *call, unsigned index, ir_value choosers)
{
    if (function->flags & BUILTIN_TEXTURE)
        return builtin_texture_build(function, call, l->s, index);
    struct image_operation operation = builtin_image_operation(function, call);
    const bool stores = function->flags & BUILTIN_STORES;
    /* The work has claimed a readonly image for reading alone, however it got here. */
    if (stores && l->stage->base.shader.images[index].read_only)
        return vector_splat(ir_int(l->b, 0));
    operation.mask = ir_mand(l->b, choosers, stores ? lower_effect_mask(l) : l->guard->mask);
    return shader_access_image(l->s, index, &operation);
}

void lower_opaque_call(struct lowering *l, const struct builtin_function *function,
                       const struct builtin_call *call, ir_value *result)
{
    struct ir_builder *b = l->b;
    const struct glsl_stage *stage = &l->stage->base;
    const unsigned count = function->flags & BUILTIN_IMAGE ? stage->shader.image_count : stage->sampler_count;

    struct ir_vector color = vector_constant(b, 0, 0, 0, 1);
    for (unsigned i = 0; i < count; i++) {
        ir_value choosers = find_choosers(l, call, i);
        if (is_known(l, choosers, true)) {
            color = call_on(l, function, call, i, choosers);
        } else if (!is_known(l, choosers, false)) {
            ir_variable channels[4];
            for (unsigned j = 0; j < 4; j++)
                channels[j] = ir_variable_create(b, color.c[j]);
            ir_if_any(b, choosers);
            struct ir_vector texel = call_on(l, function, call, i, choosers);
            for (unsigned j = 0; j < 4; j++)
                ir_set(b, channels[j], ir_select(b, choosers, texel.c[j], color.c[j]));
            ir_end_if(b);
            for (unsigned j = 0; j < 4; j++)
                color.c[j] = ir_get(b, channels[j]);
        }
    }
    memcpy(result, color.c, call->signature.result->size * sizeof(*result));
}
