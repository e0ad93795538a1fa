/* The part of the shader interface that serves every stage. */
#include <stdatomic.h>

#include "base/assert.h"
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

struct ir_uniform shader_uniform(const struct shader_builder *s, uint32_t word)
{
    return uniform_word((struct ir_uniform){BANK_UNIFORMS + s->stage, 0}, word);
}

struct ir_uniform shader_block(const struct shader_builder *s, unsigned block)
{
    ASSERT(block < MAX_STAGE_BUFFERS);
    return (struct ir_uniform){BANK_BLOCKS + s->stage, block * sizeof(struct ir_buffer)};
}

struct ir_vector shader_sample(struct shader_builder *s, unsigned sampler,
                               const struct sample_request *request)
{
    struct sample_request adjusted = *request;
    struct ir_vector texel;

    if (s->stage != STAGE_FRAGMENT && request->lod_mode <= LOD_BIAS) {
        adjusted.lod_mode = LOD_EXPLICIT;
        if (request->lod_mode == LOD_IMPLICIT)
            adjusted.lod = ir_float(s->b, 0);
    }
    sampler_build(s->b, &s->key->samplers[sampler], sampler_uniform(s, sampler), &adjusted, texel.c);
    return texel;
}

struct ir_vector shader_access_image(struct shader_builder *s, unsigned image,
                                     const struct image_operation *operation)
{
    const struct ir_uniform uniforms = {BANK_IMAGES + s->stage, image * sizeof(struct image_uniforms)};
    return image_build(s->b, s->key->image_formats[image], uniforms, operation);
}

struct ir_vector shader_transform(struct shader_builder *s, struct ir_vector vertex)
{
    return vector_transform(s->b, UNIFORM(BANK_MVP, struct mvp_uniforms, matrix), vertex);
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
