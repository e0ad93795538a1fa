/* This folder compiles the assembly languages of ARB_vertex_program and ARB_fragment_program to shaders. */
#pragma once

#include "kernels/shader.h"

enum arb_stage { ARB_VERTEX, ARB_FRAGMENT, ARB_STAGE_COUNT };

static inline enum stage arb_pipeline_stage(enum arb_stage stage)
{
    return stage == ARB_VERTEX ? STAGE_VERTEX : STAGE_FRAGMENT;
}

static inline enum bank arb_env_bank(enum arb_stage stage)
{
    return stage == ARB_VERTEX ? BANK_VERTEX_ENV : BANK_FRAGMENT_ENV;
}

static inline enum bank arb_local_bank(enum arb_stage stage)
{
    return BANK_UNIFORMS + arb_pipeline_stage(stage);
}

/* These are the resources that a program uses, each of which has a limit. */
enum arb_resource {
    ARB_INSTRUCTIONS,
    ARB_ALU_INSTRUCTIONS,
    ARB_TEX_INSTRUCTIONS,
    ARB_TEX_INDIRECTIONS,
    ARB_TEMPORARIES,
    ARB_ADDRESS_REGISTERS,
    ARB_PARAMETERS,
    ARB_ATTRIBUTES,
    ARB_RESOURCE_COUNT,
};

unsigned arb_limit(enum arb_stage stage, enum arb_resource resource);

struct arb_error {
    bool out_of_memory;
    size_t position; /* in bytes from the start of the text */
    char message[160];
};

struct arb_program;

/* Returns NULL, with `error` filled in, unless the text is a valid program. */
struct arb_program *arb_compile(enum arb_stage stage, const char *text, size_t length,
                                struct arb_error *error);
void arb_program_destroy(struct arb_program *program);

const struct shader *arb_program_shader(const struct arb_program *program);
unsigned arb_program_usage(const struct arb_program *program, enum arb_resource resource);
