/* Texture sampling as IR. Whatever the coordinates, every fetch stays inside the texture's storage. */
#pragma once

#include "format/format.h"
#include "ir/ir.h"

enum { SAMPLER_MAX_LEVELS = 15, SAMPLER_MAX_ANISOTROPY = 16, CUBE_FACES = 6 };

enum sampler_target {
    SAMPLER_NONE, /* no complete texture: samples as (0, 0, 0, 1) */
    SAMPLER_1D,
    SAMPLER_2D,
    SAMPLER_3D,
    SAMPLER_CUBE,
    SAMPLER_RECTANGLE,
    SAMPLER_MULTISAMPLE, /* each sample is a slice */
    SAMPLER_BUFFER,      /* one row of texels, with the border beyond it; never filtered */
    SAMPLER_EXTERNAL,    /* a binding point for EGL images; its key has SAMPLER_2D */
    SAMPLER_1D_ARRAY,
    SAMPLER_2D_ARRAY,
    SAMPLER_CUBE_ARRAY,
    SAMPLER_MULTISAMPLE_ARRAY,
    SAMPLER_TARGET_COUNT,
};

enum sampler_wrap {
    WRAP_REPEAT,
    WRAP_CLAMP_TO_EDGE,
    WRAP_CLAMP_TO_BORDER,
    WRAP_CLAMP, /* the coordinate is clamped, so a linear filter takes in half a border texel */
    WRAP_MIRRORED_REPEAT,
    WRAP_MIRROR_CLAMP_TO_EDGE,
    WRAP_REPEAT_POWER_OF_TWO,
    WRAP_NEXT_FACE, /* on both axes of a seamless cube map */
};

enum sampler_mipmap { MIPMAP_NONE, MIPMAP_NEAREST, MIPMAP_LINEAR };

/* What a linear filter makes of the texels that it gives any weight. */
enum sampler_reduction { REDUCTION_AVERAGE, REDUCTION_MIN, REDUCTION_MAX };

/* The outcomes of comparing the reference with a texel that pass. */
enum sampler_compare {
    SHADOW_LESS = BIT(0),
    SHADOW_EQUAL = BIT(1),
    SHADOW_GREATER = BIT(2),
    SHADOW_ENABLED = BIT(3),
};

enum sampler_flag {
    SAMPLER_MAG_LINEAR = BIT(0),
    SAMPLER_MIN_LINEAR = BIT(1),
    SAMPLER_SRGB = BIT(2),
    SAMPLER_ANISOTROPIC = BIT(3),
    SAMPLER_ADJUSTS_LOD = BIT(4),   /* lod_bias, min_lod or max_lod has an effect */
    SAMPLER_BORDER_TEXELS = BIT(5), /* each level is stored with a border, which replaces the border colour */
    SAMPLER_LARGE = BIT(6),         /* the storage has more than SAMPLER_SMALL_STORAGE bytes */
};

/* All zero for no texture. State that cannot change the result is zero too. */
struct sampler_key {
    uint8_t target;        /* enum sampler_target */
    uint8_t format;        /* enum format */
    uint8_t wrap[3];       /* enum sampler_wrap */
    uint8_t mipmap : 4;    /* enum sampler_mipmap */
    uint8_t reduction : 3; /* enum sampler_reduction */
    bool skips_decode : 1; /* sRGB, which only a texel fetch decodes (EXT_texture_sRGB_decode) */
    uint8_t compare;       /* enum sampler_compare */
    uint8_t flags;         /* enum sampler_flag */
    uint8_t swizzle[4]; /* enum swizzle: stored channels to the result, base format and depth mode included */
};

/* A gather has a signed index of 32 bits. It reaches this far in bytes, and this far either way in words. */
#define SAMPLER_SMALL_STORAGE ((size_t)INT32_MAX)
#define SAMPLER_MIDDLE ((size_t)1 << 33)

/*
 * Level 0 is the base level, and the others halve its size. Offsets and strides count texels or compressed
 * blocks, and an offset leads to the first texel inside any border.
 *
 * With SAMPLER_LARGE they count words instead, `texels` points SAMPLER_MIDDLE bytes past the start of the
 * storage, and an offset leads to the border texel that starts that row.
 */
struct sampler_uniforms {
    const void *texels;
    int32_t size[3]; /* an array's layers follow its other sizes, and a cube array counts their faces */
    int32_t last_level, samples;
    float lod_bias, min_lod, max_lod;
    float max_anisotropy;
    float border[4];        /* as stored channels */
    uint32_t packed_border; /* the same as a texel, if sampler_is_packed() */
    int32_t level_offsets[SAMPLER_MAX_LEVELS];
    int32_t row_strides[SAMPLER_MAX_LEVELS]; /* slices and faces follow each other without a gap */
};

enum sample_lod {
    LOD_IMPLICIT,  /* from the coordinates' differences within each quad: fragment kernels only */
    LOD_BIAS,      /* the same, plus `lod` */
    LOD_EXPLICIT,  /* `lod`; a vertex kernel's plain lookup is this with 0 */
    LOD_GRADIENTS, /* from `dx` and `dy` */
};

enum sample_kind {
    SAMPLE_FILTERED,
    SAMPLE_TEXEL,   /* the coordinates and `lod` are integers; beyond what there is lie zeros */
    SAMPLE_SIZE,    /* gives the sizes of level `lod`; all are integers */
    SAMPLE_LEVELS,  /* gives the number of levels, as an integer */
    SAMPLE_SAMPLES, /* gives the number of samples, as an integer */
    SAMPLE_GATHER,  /* gives `component` of the four texels that a linear filter takes from the base level */
    SAMPLE_LOD,     /* gives the level that would be read, and the level of detail */
};

/* Floats. Coordinates are already divided by q, and only those that the key's target has are read. */
struct sample_request {
    enum sample_kind kind;
    ir_value coords[4]; /* an array's layer comes last */
    ir_value reference; /* for a key that compares; IR_NONE counts as 0 */
    enum sample_lod lod_mode;
    ir_value lod; /* of a multisample texture, the sample */
    ir_value dx[3], dy[3];
    ir_value offsets[3]; /* integers: texels to add along each axis, or IR_NONE */
    uint8_t component;   /* enum swizzle */
    bool integers;       /* a channel that the texture lacks is an integer 0 or 1 */
    ir_value mask;       /* the lanes whose results matter, even to a derivative; IR_NONE for all */
};

/* `uniforms` is where the struct sampler_uniforms lies. */
void sampler_build(struct ir_builder *b, const struct sampler_key *key, struct ir_uniform uniforms,
                   const struct sample_request *request, ir_value rgba[4]);

/* True if a key may have this compressed format. Any other must be decoded before it is sampled. */
bool sampler_decodes_blocks(enum format format);

/* True if the result has only 8 bits a channel, so that sampler_build_packed() may be used. */
bool sampler_is_packed(const struct sampler_key *key);
/* The same result as one FORMAT_BGRA8 word. */
ir_value sampler_build_packed(struct ir_builder *b, const struct sampler_key *key, struct ir_uniform uniforms,
                              const struct sample_request *request);

static inline bool sampler_is_array(enum sampler_target target)
{
    return target >= SAMPLER_1D_ARRAY;
}

static inline bool sampler_is_cube(enum sampler_target target)
{
    return target == SAMPLER_CUBE || target == SAMPLER_CUBE_ARRAY;
}

static inline bool sampler_is_multisample(enum sampler_target target)
{
    return target == SAMPLER_MULTISAMPLE || target == SAMPLER_MULTISAMPLE_ARRAY;
}

static inline bool sampler_has_levels(enum sampler_target target)
{
    return target != SAMPLER_RECTANGLE && target != SAMPLER_BUFFER && target != SAMPLER_EXTERNAL &&
           !sampler_is_multisample(target);
}

/* Along how many axes a target's texels are filtered. */
static inline unsigned sampler_axes(enum sampler_target target)
{
    static const uint8_t counts[SAMPLER_TARGET_COUNT] = {0, 1, 2, 3, 2, 2, 2, 1, 2, 1, 2, 2, 2};
    return counts[target];
}

/* How many sizes its images have. */
static inline unsigned sampler_dimensions(enum sampler_target target)
{
    return sampler_axes(target) + sampler_is_array(target);
}

/* How many of its coordinates have gradients. */
static inline unsigned sampler_direction_count(enum sampler_target target)
{
    return sampler_axes(target) + sampler_is_cube(target);
}

static inline unsigned sampler_coordinate_count(enum sampler_target target)
{
    return sampler_direction_count(target) + sampler_is_array(target);
}
