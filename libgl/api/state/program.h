/* The context's part of shader and program objects. */
#pragma once

#include "glsl/glsl.h"

struct context;

struct program_state {
    struct program *current;         /* of glUseProgram, or NULL */
    struct glsl_program *executable; /* what the pipeline points into, with a reference */

    /* Threads share a program but not their bindings, so one with uniform blocks has its BANK_SHADER here. */
    bool reads_blocks;
    uint32_t *bank;
    size_t bank_capacity;
};

bool program_init(struct context *ctx);
void program_destroy(struct context *ctx);
unsigned program_current_name(const struct program_state *state);
/* Before each draw that `reads_blocks`, as nothing tells when a buffer changes. */
void program_update_blocks(struct context *ctx);
