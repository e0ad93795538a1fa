/* What the builders of all stages have in common. Only this folder includes it. */
#pragma once

#include "kernels/shader.h"

struct shader_builder {
    struct ir_builder *b;
    enum stage stage;
    const struct shader_key *key;
    ir_value live;         /* the lanes in use when shading starts */
    ir_variable discarded; /* all that have run a discard, live or not, if `discards` */
    bool discards;
    struct vertex_outputs *outputs; /* NULL in the fragment stage */
};

static inline struct ir_uniform sampler_uniform(const struct shader_builder *s, unsigned sampler)
{
    return (struct ir_uniform){BANK_SAMPLERS + s->stage, sampler * sizeof(struct sampler_uniforms)};
}

/* The finished program, or NULL if the shader or the builder has failed. Frees the builder. */
struct ir_program *shader_builder_finish(struct shader_builder *s, bool shader_built);
