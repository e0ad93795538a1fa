/* Single texels and the sizes of levels, both addressed by integers (EXT_gpu_shader4). */
#include "kernels/sampler/lookup.h"

/* A negative index is large as unsigned. */
static ir_value keep_within(struct lookup *lookup, ir_value index, ir_value last)
{
    struct ir_builder *b = lookup->b;
    ir_value kept = ir_umin(b, index, last);
    lookup->outside = ir_mor(b, lookup->outside, ir_ine(b, index, kept));
    return kept;
}

static ir_value keep_below(struct lookup *lookup, ir_value index, ir_value count)
{
    return keep_within(lookup, index, ir_isub(lookup->b, count, ir_int(lookup->b, 1)));
}

struct texel lookup_texel(struct lookup *lookup, const struct sample_request *request)
{
    struct ir_builder *b = lookup->b;
    lookup->outside = ir_bool(b, false);
    ir_value level = sampler_has_levels(lookup->key->target)
                         ? keep_within(lookup, request->lod, LOOKUP_LOAD(lookup, last_level))
                         : ir_int(b, 0);
    struct taps taps[3] = {0};
    for (unsigned axis = 0; axis < lookup->axes; axis++) {
        ir_value index = request->coords[axis];
        if (lookup->offsets[axis])
            index = ir_iadd(b, index, lookup->offsets[axis]);
        taps[axis].index[0] = keep_below(lookup, index, lookup_level_size(lookup, level, axis));
        if (lookup->key->target == SAMPLER_BUFFER)
            taps[axis].outside[0] = ir_ine(b, index, taps[axis].index[0]);
    }
    if (sampler_is_array(lookup->key->target))
        lookup->slice =
            keep_below(lookup, request->coords[lookup->axes], LOOKUP_LOAD(lookup, size[lookup->axes]));
    if (sampler_is_multisample(lookup->key->target)) {
        ir_value samples = LOOKUP_LOAD(lookup, samples), sample = keep_below(lookup, request->lod, samples);
        lookup->slice = lookup->slice ? ir_iadd(b, ir_imul(b, lookup->slice, samples), sample) : sample;
    }
    return lookup_single(lookup, level, taps);
}

struct ir_vector lookup_size(const struct lookup *lookup, ir_value level)
{
    struct ir_builder *b = lookup->b;
    enum sampler_target target = lookup->key->target;
    struct ir_vector size = vector_splat(ir_int(b, 0));
    for (unsigned axis = 0; axis < lookup->axes; axis++)
        size.c[axis] = lookup_level_size(lookup, level, axis);
    if (sampler_is_array(target))
        size.c[lookup->axes] = ir_idiv(b, LOOKUP_LOAD(lookup, size[lookup->axes]),
                                       ir_int(b, sampler_is_cube(target) ? CUBE_FACES : 1));
    return size;
}
