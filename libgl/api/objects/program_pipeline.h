/* Program pipeline objects, which take each stage from a separable program (OpenGL 4.6, section 7.4). */
#pragma once

#include "api/objects/program.h"

struct program_pipeline {
    struct object object;
    struct name_table *programs; /* has the names of those below, each of which it uses */
    struct program *stages[STAGE_COUNT];
    struct program *active; /* takes glUniform */

    bool validated;
    const char *log;               /* or NULL */
    uint64_t matched[STAGE_COUNT]; /* the ids of the last shaders whose interfaces were found to match */
};

/* NULL when memory runs out. */
struct program_pipeline *program_pipeline_create(GLuint name, struct name_table *programs);
/* Why its programs do not go together, or NULL. It does not look at their samplers. */
const char *program_pipeline_fault(struct program_pipeline *pipeline, enum api api);
