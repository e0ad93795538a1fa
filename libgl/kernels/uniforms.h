/*
 * The banks of uniforms that kernels read. A bank needs filling only when a kernel reads it, so things that
 * change apart, or are dear to find, have banks of their own. Matrices are 16 floats, column by column.
 */
#pragma once

#include "kernels/keys.h"

enum { MAX_PROGRAM_MATRICES = 8, MAX_PROGRAM_PARAMETERS = 1024, MAX_SUBROUTINE_LOCATIONS = 1024 };

enum bank {
    BANK_ARRAYS,  /* struct array_uniforms[ATTRIBUTE_COUNT] */
    BANK_CURRENT, /* float[ATTRIBUTE_MATERIAL][4] */
    BANK_DRAW,    /* uint32_t[DRAW_PARAMETER_COUNT] */

    BANK_MVP,              /* struct mvp_uniforms */
    BANK_MODELVIEW,        /* float[16] */
    BANK_PROJECTION,       /* float[16] */
    BANK_TEXTURE_MATRICES, /* float[MAX_TEXTURE_COORDS][16] */
    BANK_PROGRAM_MATRICES, /* float[MAX_PROGRAM_MATRICES][16] */
    /* The inverses of those five, in the same order and with no more than the matrices. */
    BANK_MVP_INVERSE,
    BANK_MODELVIEW_INVERSE,
    BANK_PROJECTION_INVERSE,
    BANK_TEXTURE_INVERSES,
    BANK_PROGRAM_INVERSES,
    BANK_NORMAL_MATRIX, /* struct normal_uniforms */

    BANK_LIGHTS,          /* struct lighting_uniforms */
    BANK_MATERIAL,        /* float[MATERIAL_COUNT][4], with the shininess in the first of its four */
    BANK_CLIP_PLANES,     /* float[MAX_CLIP_PLANES][4], in eye space */
    BANK_FOG,             /* struct fog_uniforms */
    BANK_POINT,           /* struct point_uniforms */
    BANK_DEPTH_RANGE,     /* struct depth_range_uniforms */
    BANK_FRAGMENT_OPS,    /* struct fragment_op_uniforms */
    BANK_POLYGON_STIPPLE, /* uint32_t[32], a row each from the bottom; bit 31 is the leftmost pixel */

    BANK_TEXGEN, /* struct texgen_uniforms[MAX_TEXTURE_COORDS] */
    BANK_TEXENV, /* float[MAX_TEXTURE_COORDS][4], the environment colours */

    BANK_TARGET,       /* struct target_uniforms */
    BANK_PIXEL_SOURCE, /* struct pixel_source_uniforms */

    BANK_SUBROUTINES, /* uint32_t[STAGE_COUNT][MAX_SUBROUTINE_LOCATIONS], the index that each location names
                       */

    /* The environment parameters of ARB programs. Each is float[MAX_PROGRAM_PARAMETERS][4]. */
    BANK_VERTEX_ENV,
    BANK_FRAGMENT_ENV,

    /* Each stage has its own of the rest: add an enum stage. */
    BANK_UNIFORMS, /* as the GLSL linker lays them out, or an ARB program's local parameters */
    BANK_SAMPLERS =
        BANK_UNIFORMS + STAGE_COUNT, /* struct sampler_uniforms[MAX_TEXTURE_IMAGES], as in the key */
    BANK_BLOCKS = BANK_SAMPLERS + STAGE_COUNT, /* struct ir_buffer[MAX_STAGE_BUFFERS] */
    BANK_IMAGES = BANK_BLOCKS + STAGE_COUNT,   /* struct image_uniforms[MAX_STAGE_IMAGES] */
    BANK_COUNT = BANK_IMAGES + STAGE_COUNT,
};

_Static_assert((int)BANK_COUNT <= (int)IR_MAX_BANKS, "too many banks");
_Static_assert(BANK_UNIFORMS <= 32, "BIT() must reach every bank that the stages share");

static inline struct ir_uniform subroutine_uniform(enum stage stage, uint32_t location)
{
    return (struct ir_uniform){BANK_SUBROUTINES,
                               (stage * MAX_SUBROUTINE_LOCATIONS + location) * sizeof(uint32_t)};
}

/* A bit for the bank of one kind, such as BANK_UNIFORMS, in each stage that `stages` has a bit for. */
static inline uint64_t stage_banks(enum bank kind, unsigned stages)
{
    return (uint64_t)stages << kind;
}

/* No byte outside an element's aligned words is read, so an array in the client's memory needs no padding. */
struct array_uniforms {
    const void *pointer;
    uint32_t stride;
    uint32_t limit;   /* elements from here on read as zeros; within 2 GiB, unless the array is far */
    uint32_t divisor; /* 1 to INT32_MAX, for an instanced array */
};

enum draw_parameter { DRAW_BASE_VERTEX, DRAW_BASE_INSTANCE, DRAW_ID, DRAW_PARAMETER_COUNT };

struct mvp_uniforms {
    float matrix[16];
    float errors[16]; /* what rounding took from each element of the product (docs/pixels.md, rule 15) */
};

struct normal_uniforms {
    float matrix[9]; /* the inverse transpose of the modelview's upper left, column by column */
    float rescale;   /* the factor of GL_RESCALE_NORMAL */
};

/* In eye space, as the application gave them. Kernels derive unit vectors and products. */
struct light_uniforms {
    float ambient[4], diffuse[4], specular[4];
    float position[4];
    float spot_direction[3];
    float spot_cos_cutoff;
    float attenuation[3]; /* constant, linear, quadratic */
    float spot_exponent;
    float spot_cutoff;
};

struct lighting_uniforms {
    struct light_uniforms lights[MAX_LIGHTS];
    float ambient[4];
};

struct fog_uniforms {
    float color[4];
    float density, start, end;
    float scale; /* 1 / (end - start), or 1 when they are equal */
};

struct point_uniforms {
    float size, min_size, max_size, fade_threshold;
    float attenuation[3];
};

struct depth_range_uniforms {
    float near, far, difference; /* of the first viewport */
    float lows[MAX_VIEWPORTS], highs[MAX_VIEWPORTS];
};

struct stencil_uniforms {
    uint32_t reference, value_mask, write_mask; /* each 0 to 255 */
};

struct fragment_op_uniforms {
    float alpha_reference;
    float blend_color[4];
    struct stencil_uniforms stencil[2]; /* front and back */
    uint32_t sample_masks[3];           /* the samples that the sample coverage keeps, of 2, 4 and 8 */
    uint32_t sample_mask_value;         /* the same from glSampleMaski */
    uint32_t line_stipple;              /* the 16-bit pattern */
    float line_stipple_factor;
};

struct texgen_uniforms {
    float object_planes[4][4], eye_planes[4][4]; /* for s, t, r and q */
};

struct target_uniforms {
    int32_t height;
};

/* Rows from the bottom up, within 2 GiB of `pixels`, in a storage with its padding. */
struct pixel_plane {
    const void *pixels;
    int32_t row_stride; /* in bytes */
};

/* Positions are clamped to the size. */
struct pixel_source_uniforms {
    struct pixel_plane color;
    struct pixel_plane depth;   /* words of the target's depth format, or of FORMAT_DEPTH32 without one */
    struct pixel_plane stencil; /* bytes */
    struct pixel_plane bitmap;  /* a bit for each pixel, the leftmost in a byte's highest */
    int32_t width, height;
};

/* Where a member of a bank's struct lies. The member may have variable indices. */
#define UNIFORM(bank, type, member) ((struct ir_uniform){bank, offsetof(type, member)})
#define LIGHT_UNIFORM(light, member) UNIFORM(BANK_LIGHTS, struct lighting_uniforms, lights[light].member)

/* The word `index` words after `first`. */
static inline struct ir_uniform uniform_word(struct ir_uniform first, unsigned index)
{
    return (struct ir_uniform){first.bank, first.offset + index * 4};
}

/* The start of a bank's vector `index`, or of its matrix `index`. */
static inline struct ir_uniform uniform_vector(enum bank bank, unsigned index)
{
    return (struct ir_uniform){bank, index * 16};
}

static inline struct ir_uniform uniform_matrix(enum bank bank, unsigned index)
{
    return (struct ir_uniform){bank, index * 64};
}
