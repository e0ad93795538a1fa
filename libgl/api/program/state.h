/* The context's part of shader and program objects. */
#pragma once

#include "base/util.h"

struct context;

struct program_state {
    struct program *current; /* of glUseProgram, or NULL */
};

bool program_init(struct context *ctx);
void program_destroy(struct context *ctx);
void program_derive(struct context *ctx);
