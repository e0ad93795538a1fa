/* The part of the shader interface that serves both stages. */
#include <stdatomic.h>

#include "kernels/builder.h"

uint64_t shader_new_id(void)
{
    static _Atomic uint64_t last_id;
    return atomic_fetch_add(&last_id, 1) + 1;
}

ir_value shader_discarded_mask(struct shader_builder *s)
{
    return s->discards ? ir_get(s->b, s->discarded) : ir_bool(s->b, false);
}

ir_value shader_live_mask(struct shader_builder *s)
{
    return ir_mand(s->b, s->live, ir_mnot(s->b, shader_discarded_mask(s)));
}

struct ir_vector shader_sample(struct shader_builder *s, unsigned sampler,
                               const struct sample_request *request)
{
    struct sample_request adjusted = *request;
    struct ir_vector texel;

    if (s->sampler_bank == BANK_VERTEX_SAMPLERS && request->lod_mode <= LOD_BIAS) {
        adjusted.lod_mode = LOD_EXPLICIT;
        if (request->lod_mode == LOD_IMPLICIT)
            adjusted.lod = ir_float(s->b, 0);
    }
    sampler_build(s->b, &s->samplers[sampler], sampler_uniform(s, sampler), &adjusted, texel.c);
    return texel;
}

struct ir_program *shader_builder_finish(struct shader_builder *s, bool shader_built)
{
    struct ir_program *program = ir_finish(s->b);
    if (program && !shader_built) {
        ir_program_destroy(program);
        return NULL;
    }
    return program;
}
