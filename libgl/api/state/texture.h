/* A context's texture units. */
#pragma once

#include "api/base/query_value.h"
#include "api/base/values.h"
#include "api/objects/texture.h"
#include "core/pipeline.h"
#include "kernels/uniforms.h"

enum {
    MAX_COMBINED_TEXTURE_UNITS = STAGE_COUNT * MAX_TEXTURE_IMAGES,
    MAX_IMAGE_UNITS = 256,
    MAX_TEXTURE_LOD_BIAS = 16,
};

struct texture_combiner {
    GLenum function, sources[3], operands[3];
    float scale;
};

struct texture_environment {
    GLenum mode;
    float color[4];
    struct texture_combiner rgb, alpha;
    float lod_bias;
};

extern const struct texture_environment default_texture_environment;

struct texture_unit {
    struct texture *bound[SAMPLER_TARGET_COUNT]; /* never NULL, but for SAMPLER_NONE */
    struct sampler *sampler;                     /* or NULL */
    struct texture_environment environment;
};

/* A zeroed one is in its initial state. */
struct image_unit {
    struct texture *texture;              /* or NULL */
    const struct internal_format *format; /* NULL for the initial one */
    int level, layer;
    GLenum access; /* GL_NONE for GL_READ_ONLY; it is only a promise, so nothing follows from it */
    bool layered;
};

/* The images of one stage's shader, as a draw or a dispatch takes them. */
struct stage_images {
    struct image_uniforms uniforms[MAX_STAGE_IMAGES]; /* its BANK_IMAGES */
    struct storage_range ranges[MAX_STAGE_IMAGES];
    unsigned range_count;
};

/* What only the units with texture coordinates have. */
struct fixed_texture_units {
    uint8_t enabled_targets[MAX_TEXTURE_COORDS];    /* a bit for each enum sampler_target */
    uint8_t enabled_generators[MAX_TEXTURE_COORDS]; /* a bit for each of s, t, r and q */
    GLenum generator_modes[MAX_TEXTURE_COORDS][4];
    struct texgen_uniforms planes[MAX_TEXTURE_COORDS];
};

struct texture_state {
    unsigned active_unit; /* counted from 0; not every unit has a texture matrix */
    unsigned used_units;  /* nothing has been bound to the others, so their textures are the default ones */
    struct texture_unit units[MAX_COMBINED_TEXTURE_UNITS];
    struct image_unit image_units[MAX_IMAGE_UNITS];
    unsigned used_image_units; /* the others have never had a texture */
    struct fixed_texture_units fixed;
    uint8_t coord_replace; /* a bit for each set of coordinates */
    bool seamless_cube_maps;
    enum sampling_choice sampling;        /* the least settled of those for the textures of the last draw */
    uint32_t keyed_samplers[STAGE_COUNT]; /* a bit for each sampler whose key in the pipeline is not zero */
    struct texture *defaults[SAMPLER_TARGET_COUNT], *proxies[SAMPLER_TARGET_COUNT];

    /* Banks. */
    struct sampler_uniforms samplers[STAGE_COUNT][MAX_TEXTURE_IMAGES];
    struct stage_images images[STAGE_COUNT];
    float environment_colors[MAX_TEXTURE_COORDS][4];
};

/* What a target of a GL call names. */
struct texture_target {
    GLenum name;
    uint8_t target; /* enum sampler_target */
    uint8_t face;
    uint8_t kinds; /* enum target_kind */
};

enum target_kind {
    TARGET_OBJECT = BIT(0), /* as in glBindTexture */
    TARGET_IMAGE = BIT(1),  /* as in glTexImage: a cube map's faces, but not the cube map */
    TARGET_PROXY = BIT(2),
    TARGET_MULTISAMPLE = BIT(3), /* both an object and an image, but for few commands */
    TARGET_MULTISAMPLE_PROXY = BIT(4),
    TARGET_BUFFER = BIT(5),   /* an object with neither images nor parameters */
    TARGET_EXTERNAL = BIT(6), /* an object whose image is an EGL image */
    TARGET_ANY_OBJECT = TARGET_OBJECT | TARGET_MULTISAMPLE,
    TARGET_WITH_PARAMETERS = TARGET_ANY_OBJECT | TARGET_EXTERNAL,
    TARGET_BINDABLE = TARGET_WITH_PARAMETERS | TARGET_BUFFER,
    TARGET_ANY_PROXY = TARGET_PROXY | TARGET_MULTISAMPLE_PROXY,
    TARGET_ANY = TARGET_BINDABLE | TARGET_IMAGE | TARGET_ANY_PROXY,
};

/* NULL unless the context's API has `name` as one of `kinds`. */
const struct texture_target *texture_target_find(const struct context *ctx, GLenum name, unsigned kinds);
/* The texture that is bound to the target on the active unit, or its proxy. */
struct texture *texture_for_target(const struct context *ctx, const struct texture_target *target);
/* As glBindTexture takes it. */
GLenum texture_target_name(enum sampler_target target);

bool texture_init(struct context *ctx);
void texture_destroy(struct context *ctx);

/* How many values a `pname` takes. */
unsigned texture_parameter_count(GLenum pname);
unsigned texenv_value_count(GLenum pname);
unsigned texgen_value_count(GLenum pname);

/* For queries.def. */
GLuint texture_bound_name(const struct context *ctx, enum sampler_target target);
const struct buffer_view *texture_bound_buffer_view(const struct context *ctx);
/* The internal format that queries report. */
GLenum texture_buffer_format(const struct context *ctx, const struct buffer_view *view);
GLuint texture_sampler_name(const struct context *ctx);
bool texture_query_compressed_formats(struct context *ctx, GLenum pname, struct query_value *value);

/* Call when images have moved in memory, or been defined or removed. */
void texture_memory_changed(struct context *ctx);
/* The same, and finds the completeness anew: call it after a change to the shapes or the range of levels. */
void texture_changed(struct context *ctx, struct texture *texture);
