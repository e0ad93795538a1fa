/* The context's part of shader and program objects. */
#pragma once

#include "glsl/glsl.h"

struct context;

struct program_state {
    struct program *current;         /* of glUseProgram, or NULL */
    struct glsl_program *executable; /* what the pipeline points into, with a reference */
};

bool program_init(struct context *ctx);
void program_destroy(struct context *ctx);
unsigned program_current_name(const struct program_state *state);
