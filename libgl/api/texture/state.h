/* A context's texture units, and the samplers that its programs use. */
#pragma once

#include <GL/gl.h>

#include "core/pipeline.h"
#include "kernels/sampler/sampler.h"

struct context;
struct sampler;
struct texture;

enum {
    MAX_FIXED_TEXTURE_UNITS = 8, /* those with an environment and coordinates */
    MAX_STAGE_SAMPLERS = 16,
    MAX_COMBINED_TEXTURE_UNITS = STAGE_COUNT * MAX_STAGE_SAMPLERS,
    MAX_TEXTURE_LOD_BIAS = 16,
};

/* The samplers that one stage of a program declares. Sampler i gets key i and uniforms i of its stage. */
struct sampler_set {
    unsigned count;
    struct sampler_use {
        uint8_t unit;   /* below MAX_COMBINED_TEXTURE_UNITS */
        uint8_t target; /* enum sampler_target; SAMPLER_NONE for one that is not used */
        bool shadow;
    } uses[MAX_STAGE_SAMPLERS];
};

struct texture_unit {
    struct texture *bound[SAMPLER_TARGET_COUNT]; /* never NULL, but for SAMPLER_NONE */
    struct sampler *sampler;
    float lod_bias;
};

struct texture_combiner {
    GLenum function, sources[3], operands[3];
    float scale;
};

struct texture_generator {
    GLboolean enabled;
    GLenum mode;
    float object_plane[4], eye_plane[4];
};

struct fixed_texture_unit {
    GLboolean enabled[SAMPLER_TARGET_COUNT];
    GLenum mode;
    float color[4];
    struct texture_combiner combiners[2]; /* colour, alpha */
    struct texture_generator generators[4];
};

struct texture_state {
    unsigned active_unit; /* counted from 0; not every unit has a texture matrix */
    struct texture_unit units[MAX_COMBINED_TEXTURE_UNITS];
    struct fixed_texture_unit fixed[MAX_FIXED_TEXTURE_UNITS];
    uint8_t coord_replace; /* a bit for each fixed unit; it belongs to GL_POINT_BIT */
    struct texture *defaults[SAMPLER_TARGET_COUNT], *proxies[SAMPLER_TARGET_COUNT];

    bool programmable[STAGE_COUNT];
    struct sampler_set programs[STAGE_COUNT];

    /* Derived. Fixed units that are enabled with a complete texture; none under a fragment program. */
    uint8_t sampled_units;
    struct sampler_uniforms uniforms[STAGE_COUNT][MAX_STAGE_SAMPLERS];
};

bool texture_init(struct context *ctx);
void texture_destroy(struct context *ctx);
/* Runs after the program's derivation. */
void texture_derive(struct context *ctx);

/*
 * Tells what a stage samples, or with NULL that it is fixed-function. The set is copied, and only a change
 * marks the textures dirty.
 */
void texture_use_samplers(struct context *ctx, enum stage stage, const struct sampler_set *set);
