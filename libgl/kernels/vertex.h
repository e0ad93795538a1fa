/* The parts of a vertex kernel. Only this folder includes it. */
#pragma once

#include "kernels/epilogue.h"

struct vertex_builder {
    struct shader_builder base;
    const struct vertex_key *key;
    ir_value index; /* of each lane's element in the arrays */
    ir_value instance;
    struct vertex_outputs outputs;
};

static inline struct vertex_builder *vertex_builder(struct shader_builder *s)
{
    return CONTAINER_OF(s, struct vertex_builder, base);
}

/* The vertex as lighting and coordinate generation see it. */
struct eye_space {
    struct ir_vector position, normal;
};

struct lit_colors {
    struct ir_vector primary, secondary;
};

/* `side` is 1 for the back. The colours are not clamped. */
struct lit_colors lighting_build(struct vertex_builder *v, const struct eye_space *eye, unsigned side);
/* One set of coordinates, after generation and the texture matrix. */
struct ir_vector texgen_build(struct vertex_builder *v, const struct eye_space *eye, unsigned set);
