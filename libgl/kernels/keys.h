/*
 * The state that shapes a kernel. Keys are hashed and compared as bytes, so they have no padding, and state
 * that cannot change the result is left zero. A zeroed key is the plainest pipeline.
 */
#pragma once

#include "format/format.h"
#include "kernels/abi.h"
#include "kernels/sampler/sampler.h"
#include "kernels/stage.h"

enum {
    MAX_LIGHTS = 8,
    MAX_TEXTURE_COORDS = 8, /* also the number of texture environments */
    MAX_TEXTURE_IMAGES = 32,
    MAX_GENERIC_ATTRIBUTES = 16,
    MAX_DUAL_SOURCE_BUFFERS = 1,
};

/* The start of every stage's key. */
struct shader_key {
    /* Both are zero for fixed function. The pointer is followed only while a kernel is built. */
    const struct shader *shader;
    uint64_t id;
    /* They are numbered as in struct shader, or by texture unit for fixed function. */
    struct sampler_key samplers[MAX_TEXTURE_IMAGES];
    uint8_t image_formats[MAX_STAGE_IMAGES]; /* enum format; FORMAT_NONE for a unit that is not valid */
};

/* A front property has an even number, and the back one follows it. */
enum material_property {
    MATERIAL_EMISSION = 0,
    MATERIAL_AMBIENT = 2,
    MATERIAL_DIFFUSE = 4,
    MATERIAL_SPECULAR = 6,
    MATERIAL_SHININESS = 8,
    MATERIAL_COUNT = 10,
};

enum attribute {
    ATTRIBUTE_POSITION,
    ATTRIBUTE_NORMAL,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_SECONDARY_COLOR,
    ATTRIBUTE_FOG_COORD,
    ATTRIBUTE_EDGE_FLAG,
    ATTRIBUTE_COLOR_INDEX, /* no kernel reads it */
    ATTRIBUTE_POINT_SIZE,  /* OpenGL ES 1.1's */
    ATTRIBUTE_TEXCOORD = 8,
    /* Generic attribute 0 is the position: kernels read ATTRIBUTE_POSITION in its place. */
    ATTRIBUTE_GENERIC = ATTRIBUTE_TEXCOORD + MAX_TEXTURE_COORDS,
    VERTEX_ARRAY_COUNT = ATTRIBUTE_GENERIC + MAX_GENERIC_ATTRIBUTES,
    /* The last two of a generic attribute's four doubles, unless those lie in one array with the first two.
     */
    ATTRIBUTE_OVERFLOW = VERTEX_ARRAY_COUNT,
    /* Plus an enum material_property. Without an array, the value is that of BANK_MATERIAL. */
    ATTRIBUTE_MATERIAL = ATTRIBUTE_OVERFLOW + MAX_GENERIC_ATTRIBUTES,
    ATTRIBUTE_COUNT = ATTRIBUTE_MATERIAL + MATERIAL_COUNT,
};

enum element_type {
    ELEMENT_NONE, /* no array: the value is that of BANK_CURRENT */
    ELEMENT_INT8,
    ELEMENT_UINT8,
    ELEMENT_INT16,
    ELEMENT_UINT16,
    ELEMENT_INT32,
    ELEMENT_UINT32,
    ELEMENT_HALF,
    ELEMENT_FLOAT,
    ELEMENT_DOUBLE,
    ELEMENT_FIXED,
    ELEMENT_INT_2_10_10_10, /* four components in a word, the first at the bottom */
    ELEMENT_UINT_2_10_10_10,
    ELEMENT_FLOAT_10_11_11, /* counts as four components too, the last of them 1 */
    ELEMENT_TYPE_COUNT,
};

static inline bool element_type_is_packed(enum element_type type)
{
    return type >= ELEMENT_INT_2_10_10_10;
}

/* Of a component; a quarter of the word, for a packed type. */
static inline unsigned element_type_bytes(enum element_type type)
{
    static const uint8_t bytes[ELEMENT_TYPE_COUNT] = {0, 1, 1, 2, 2, 4, 4, 2, 4, 8, 4, 1, 1, 1};
    return bytes[type];
}

struct attribute_format {
    uint8_t type : 7;       /* enum element_type */
    uint8_t far : 1;        /* the core fetches the elements: see far_slot() */
    uint8_t size : 3;       /* 1 to 4 components */
    uint8_t normalized : 1; /* ignored but for integers */
    uint8_t bgra : 1;
    uint8_t instanced : 1; /* the element is the instance over the array's divisor */
    uint8_t integer : 1;   /* the elements stay integers */
    uint8_t symmetric : 1; /* a signed fraction has an exact zero, and two values for -1 */
};

/* All zero without lighting. */
struct lighting_key {
    bool enabled;
    uint8_t lights;     /* a bit for each enabled light; the next three are subsets of it */
    uint8_t positional; /* w is not 0 */
    uint8_t spots;      /* the cutoff is not 180 */
    uint8_t attenuated; /* positional, with factors other than (1, 0, 0) */
    bool two_sided;
    bool local_viewer;
    bool separate_specular;
    uint8_t color_material; /* a bit for each enum material_property that follows the colour */
    bool no_specular;       /* a hint: every enabled light's specular colour is black */
};

enum normal_mode { NORMAL_AS_IS, NORMAL_RESCALE, NORMAL_NORMALIZE };

enum point_size_source {
    POINT_SIZE_CONSTANT, /* the kernel writes none */
    POINT_SIZE_ATTENUATED,
    POINT_SIZE_ARRAY, /* ATTRIBUTE_POINT_SIZE, attenuated */
};

/* All zero with a shader. */
struct transform_key {
    uint8_t normal_mode;      /* enum normal_mode */
    uint8_t texture_matrices; /* a bit for each that is not the identity */
    uint8_t point_size;       /* enum point_size_source */
    bool fog_from_coord;      /* else from the eye distance */
};

enum texgen_mode {
    TEXGEN_OFF,
    TEXGEN_OBJECT_LINEAR,
    TEXGEN_EYE_LINEAR,
    TEXGEN_SPHERE_MAP,
    TEXGEN_REFLECTION_MAP,
    TEXGEN_NORMAL_MAP,
};

struct vertex_key {
    struct shader_key shader;
    struct attribute_format attributes[ATTRIBUTE_COUNT];
    struct lighting_key lighting;
    struct transform_key transform;
    uint8_t texgen[MAX_TEXTURE_COORDS][4]; /* enum texgen_mode, for s, t, r and q */
    bool instance_in_lanes;                /* see SLOT_INSTANCE */
    uint8_t unused[5];
};

/* What clipping, setup and transform feedback need from the last stage before them, whichever that is. */
struct epilogue_key {
    uint8_t clip_planes; /* a bit for each enabled plane */
    bool point_sizes;    /* points take their sizes from the stage, if it writes any */
    bool edge_flags;     /* some face is not filled */
    bool has_projection; /* with a shader: the projection matrix has been in use */
    bool unclamped_colors;
    bool streams; /* transform feedback is recording */
    uint8_t unused[2];
};

/* A bit each for less, equal and greater. */
enum compare_func {
    COMPARE_NEVER,
    COMPARE_LESS,
    COMPARE_EQUAL,
    COMPARE_LEQUAL,
    COMPARE_GREATER,
    COMPARE_NOTEQUAL,
    COMPARE_GEQUAL,
    COMPARE_ALWAYS,
};

/* A test whose buffer the target lacks is ignored. */
struct depth_key {
    bool test;
    uint8_t func; /* enum compare_func */
    bool write;   /* needs `test`, but for pixel rectangles that carry both depth and stencil */
};

enum stencil_op {
    STENCIL_KEEP,
    STENCIL_ZERO,
    STENCIL_REPLACE,
    STENCIL_INCREMENT,
    STENCIL_DECREMENT,
    STENCIL_INVERT,
    STENCIL_INCREMENT_WRAP,
    STENCIL_DECREMENT_WRAP,
};

struct stencil_face_key {
    uint8_t func;                   /* enum compare_func */
    uint8_t fail, depth_fail, pass; /* enum stencil_op; STENCIL_KEEP when the write mask is 0 */
};

struct stencil_key {
    bool test;
    struct stencil_face_key faces[2]; /* front and back; both are always filled in */
};

enum blend_equation {
    BLEND_ADD,
    BLEND_SUBTRACT,
    BLEND_REVERSE_SUBTRACT,
    BLEND_MIN, /* from here on, no factor is used */
    BLEND_MAX,
    BLEND_MULTIPLY, /* the advanced ones, in the order of KHR_blend_equation_advanced */
    BLEND_SCREEN,
    BLEND_OVERLAY,
    BLEND_DARKEN,
    BLEND_LIGHTEN,
    BLEND_COLOR_DODGE,
    BLEND_COLOR_BURN,
    BLEND_HARD_LIGHT,
    BLEND_SOFT_LIGHT,
    BLEND_DIFFERENCE,
    BLEND_EXCLUSION,
    BLEND_HSL_HUE,
    BLEND_HSL_SATURATION,
    BLEND_HSL_COLOR,
    BLEND_HSL_LUMINOSITY,
};

static inline bool equation_is_advanced(int equation)
{
    return equation >= BLEND_MULTIPLY;
}

/* Each odd factor is one minus the factor before it. */
enum blend_factor {
    FACTOR_ZERO,
    FACTOR_ONE,
    FACTOR_SRC_COLOR,
    FACTOR_ONE_MINUS_SRC_COLOR,
    FACTOR_SRC_ALPHA,
    FACTOR_ONE_MINUS_SRC_ALPHA,
    FACTOR_DST_COLOR,
    FACTOR_ONE_MINUS_DST_COLOR,
    FACTOR_DST_ALPHA,
    FACTOR_ONE_MINUS_DST_ALPHA,
    FACTOR_CONSTANT_COLOR,
    FACTOR_ONE_MINUS_CONSTANT_COLOR,
    FACTOR_CONSTANT_ALPHA,
    FACTOR_ONE_MINUS_CONSTANT_ALPHA,
    FACTOR_SRC1_COLOR,
    FACTOR_ONE_MINUS_SRC1_COLOR,
    FACTOR_SRC1_ALPHA,
    FACTOR_ONE_MINUS_SRC1_ALPHA,
    FACTOR_SRC_ALPHA_SATURATE,
};

static inline bool factor_reads_second_source(enum blend_factor factor)
{
    return factor >= FACTOR_SRC1_COLOR && factor <= FACTOR_ONE_MINUS_SRC1_ALPHA;
}

struct blend_function {
    uint8_t equation;            /* enum blend_equation */
    uint8_t source, destination; /* enum blend_factor */
};

struct blend_key {
    bool enabled;
    struct blend_function rgb, alpha;
    bool logic_op_enabled; /* wins over blending */
    /* A truth table: bit 0 for s & d, then s & ~d, ~s & d, ~s & ~d. */
    uint8_t logic_op;
    uint8_t masked_channels; /* a bit for each of red, green, blue and alpha that is NOT written */
};

static inline bool blend_reads_second_source(const struct blend_key *key)
{
    return factor_reads_second_source(key->rgb.source) || factor_reads_second_source(key->rgb.destination) ||
           factor_reads_second_source(key->alpha.source) ||
           factor_reads_second_source(key->alpha.destination);
}

enum fog_mode { FOG_OFF, FOG_LINEAR, FOG_EXP, FOG_EXP2 };

/* Whose depth range holds the depth that a shader writes. */
enum depth_clamp { DEPTH_CLAMP_OFF, DEPTH_CLAMP_FIRST_VIEWPORT, DEPTH_CLAMP_OWN_VIEWPORT };

/* A shader ignores `fog` and `color_sum`. */
struct shading_key {
    bool flat;
    bool two_sided; /* back-facing polygons take the back colours */
    bool color_sum; /* also set by lighting with a separate specular colour */
    uint8_t fog;    /* enum fog_mode */
    bool alpha_test;
    uint8_t alpha_func;  /* enum compare_func */
    uint8_t depth_clamp; /* enum depth_clamp; only for a shader that writes depth */
};

/* Each feature of points, lines or polygons applies only to primitives of its own kind. */
struct coverage_key {
    bool point_smooth, line_smooth; /* not while multisampling, nor for sprites */
    bool point_sprite;
    bool sprite_upper_left; /* t is 0 at the top of a point */
    bool line_stipple, polygon_stipple;
    /* These five are ignored with one sample. */
    bool multisample;
    bool alpha_to_coverage, alpha_to_one, sample_coverage, sample_mask;
    bool per_sample; /* the target has several samples, and each is shaded by itself */
};

enum texenv_mode {
    TEXENV_OFF,
    TEXENV_REPLACE,
    TEXENV_MODULATE,
    TEXENV_DECAL,
    TEXENV_BLEND,
    TEXENV_ADD,
    TEXENV_COMBINE
};

enum combine_function {
    COMBINE_REPLACE,
    COMBINE_MODULATE,
    COMBINE_ADD,
    COMBINE_ADD_SIGNED,
    COMBINE_INTERPOLATE,
    COMBINE_SUBTRACT,
    COMBINE_DOT3_RGB,
    COMBINE_DOT3_RGBA,
};

/* An argument is one source, with any of the two flags. */
enum combine_argument {
    COMBINE_TEXTURE = 0, /* plus the unit, also for the environment's own */
    COMBINE_CONSTANT = MAX_TEXTURE_COORDS,
    COMBINE_PRIMARY,
    COMBINE_PREVIOUS,
    COMBINE_SOURCE_MASK = 15,
    COMBINE_ALPHA = BIT(4), /* implied in the alpha combiner */
    COMBINE_ONE_MINUS = BIT(5),
};

struct combiner_key {
    uint8_t function;     /* enum combine_function */
    uint8_t shift;        /* the scale is 1 << shift */
    uint8_t arguments[3]; /* enum combine_argument */
};

struct texenv_key {
    uint8_t mode;                   /* enum texenv_mode */
    uint8_t base;                   /* enum format_base, or the depth mode; not for TEXENV_COMBINE */
    struct combiner_key rgb, alpha; /* only for TEXENV_COMBINE */
};

struct color_target_key {
    uint8_t format; /* enum format; FORMAT_NONE where there is no image */
    uint8_t base;   /* enum format_base */
    bool srgb;      /* the image is sRGB and conversion is enabled */
    uint8_t output; /* which draw buffer this is, for shaders that write several colours */
};

struct target_key {
    struct color_target_key colors[MAX_COLOR_BUFFERS]; /* from ATTACHMENT_COLOR on */
    uint8_t depth_format;                              /* enum format, or FORMAT_NONE */
    bool stencil;
    uint8_t samples;          /* 0 for one */
    bool unclamped_fragments; /* colours are clamped only as they are blended or stored */
    bool unclamped_vertices;  /* interpolated colours may lie outside [0, 1] */
};

/*
 * What a pixel rectangle takes from BANK_PIXEL_SOURCE; all zero for primitives. With `stencil`, the values
 * are stored under the write masks, with no tests and no colour.
 */
struct pixel_source_key {
    uint8_t color_format; /* enum format; FORMAT_NONE keeps the raster colour */
    uint8_t color_base;   /* enum format_base */
    bool depth, stencil, bitmap;
};

/* What the vertex stage is known to deliver. It only saves work, so zero is always right. */
struct fragment_hints {
    uint8_t unit_q; /* a bit for each set of texture coordinates whose q is 1 */
    bool constant_colors;
    uint8_t unused[3];
};

struct fragment_key {
    struct shader_key shader;
    struct target_key target;
    struct pixel_source_key pixels;
    struct shading_key shading;
    struct coverage_key coverage;
    struct depth_key depth;
    struct stencil_key stencil;
    struct blend_key blend[MAX_COLOR_BUFFERS]; /* as target.colors */
    struct fragment_hints hints;
    bool count_samples;    /* an occlusion query is active */
    uint8_t coord_replace; /* a bit for each set of texture coordinates that a sprite replaces */
    struct texenv_key texenv[MAX_TEXTURE_COORDS];
};

struct fragment_hints fragment_hints_from(const struct vertex_key *key);

/* Every member after `shader` is made of bytes, so only the end could be padded. */
_Static_assert(sizeof(struct vertex_key) == offsetof(struct vertex_key, unused) + 5, "padding in a key");
_Static_assert(sizeof(struct fragment_key) ==
                   offsetof(struct fragment_key, texenv) + MAX_TEXTURE_COORDS * sizeof(struct texenv_key),
               "padding in a key");
