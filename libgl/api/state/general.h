/* The fixed-function state that belongs to no object, in the groups of the attribute stack. */
#pragma once

#include "api/base/matrix.h"
#include "api/base/query_value.h"
#include "core/pipeline.h"
#include "kernels/uniforms.h"

enum { MAX_MATRIX_STACK_DEPTH = 32, ALL_DRAW_BUFFERS = BIT(MAX_COLOR_BUFFERS) - 1 };

enum matrix_index {
    MATRIX_MODELVIEW,
    MATRIX_PROJECTION,
    MATRIX_TEXTURE,
    MATRIX_PROGRAM = MATRIX_TEXTURE + MAX_TEXTURE_COORDS,
    MATRIX_COUNT = MATRIX_PROGRAM + MAX_PROGRAM_MATRICES,
};

struct matrix_stack {
    struct matrix top;
    struct matrix *below; /* room for MAX_MATRIX_STACK_DEPTH - 1, made at the first push */
    unsigned pushed;
};

struct transform_group {
    GLenum matrix_mode;
    GLenum clip_origin, clip_depth_mode;
    double clip_planes[MAX_CLIP_PLANES][4]; /* in eye space */
    uint8_t clip_enables;
    bool normalize, rescale_normal, depth_clamp;
};

struct window_box {
    GLint x, y, width, height;
};

enum { ALL_VIEWPORTS = BIT(MAX_VIEWPORTS) - 1 };

struct viewport_box {
    float x, y, width, height;
};

struct depth_range {
    double near, far;
};

/* In both groups, all elements are the same until `indexed` is set. */
struct viewport_group {
    struct viewport_box boxes[MAX_VIEWPORTS];
    struct depth_range ranges[MAX_VIEWPORTS];
    bool indexed;
};

struct scissor_group {
    struct window_box boxes[MAX_VIEWPORTS];
    uint16_t tests; /* a bit for each */
    bool indexed;
};

/* Lights and materials are kept as kernels read them, and are their own banks. */
struct lighting_group {
    struct lighting_uniforms uniforms;
    float materials[MATERIAL_COUNT][4]; /* by enum material_property */
    float color_indexes[2][4];          /* front, back */
    GLenum color_control, shade_model, provoking_vertex;
    GLenum color_material_face, color_material_mode;
    uint8_t light_enables;
    bool enabled, color_material, local_viewer, two_side;
};

struct fog_group {
    GLenum mode, source;
    float color[4], density, start, end, index;
    bool enabled, color_sum;
};

struct point_group {
    float size, min_size, max_size, fade_threshold, attenuation[3];
    GLenum sprite_origin;
    bool smooth, sprite;
};

struct line_group {
    float width;
    GLint stipple_factor;
    GLushort stipple_pattern;
    bool smooth, stipple;
};

struct polygon_group {
    GLenum cull_face, front_face, modes[2];
    float offset_factor, offset_units, offset_clamp;
    uint8_t offset_modes; /* a bit for each enum fill_mode */
    bool cull, smooth, stipple;
};

struct multisample_group {
    float coverage_value, min_shading;
    GLbitfield mask_value;
    bool enabled, alpha_to_coverage, alpha_to_one, coverage, coverage_invert, mask, shading;
};

struct depth_group {
    GLenum function;
    bool test, write;
};

struct stencil_face {
    GLenum function, fail, depth_fail, depth_pass;
    GLint reference;
    GLuint value_mask, write_mask;
};

/* EXT_stencil_two_side has back-face state apart from that of OpenGL 2.0. */
enum stencil_side { STENCIL_FRONT, STENCIL_BACK, STENCIL_BACK_EXT, STENCIL_SIDE_COUNT };

struct stencil_group {
    struct stencil_face faces[STENCIL_SIDE_COUNT];
    enum stencil_side active;
    bool test, two_side;
};

/* Each pair is for colour and for alpha. Their enums fit 16 bits, so that a call compares little. */
struct blend_factors {
    uint16_t source[2], destination[2];
};

struct draw_buffer_state {
    struct blend_factors factors;
    uint16_t equation[2];
    uint8_t write_mask; /* red in bit 0 */
};

struct color_group {
    GLenum alpha_function;
    float alpha_reference;
    struct draw_buffer_state buffers[MAX_COLOR_BUFFERS]; /* by draw buffer */
    uint8_t blend_enables;                               /* a bit for each of them */
    bool coherent_blend;                                 /* only kept, since blending always is */
    float blend_color[4];
    GLenum logic_op;
    GLuint index_mask;
    bool alpha_test, dither, color_logic_op, index_logic_op;
};

struct hint_group {
    GLenum perspective_correction, point_smooth, line_smooth, polygon_smooth, fog;
    GLenum generate_mipmap, texture_compression, derivative;
};

/* The uniform banks that come from this state. Matrices are indexed by enum matrix_index. */
struct state_banks {
    struct mvp_uniforms mvp;
    float mvp_inverse[16];
    float matrices[MATRIX_COUNT][16], inverses[MATRIX_COUNT][16];
    struct normal_uniforms normal;
    float clip_planes[MAX_CLIP_PLANES][4];
    struct fog_uniforms fog;
    struct point_uniforms point;
    struct depth_range_uniforms depth_range;
    struct fragment_op_uniforms fragment_ops;
};

struct general_state {
    struct matrix_stack matrices[MATRIX_COUNT];
    struct transform_group transform;
    struct viewport_group viewport;
    struct scissor_group scissor;
    struct lighting_group lighting;
    struct fog_group fog;
    struct point_group point;
    struct line_group line;
    struct polygon_group polygon;
    uint32_t polygon_stipple[32]; /* as BANK_POLYGON_STIPPLE */
    struct multisample_group multisample;
    struct depth_group depth;
    struct stencil_group stencil;
    struct color_group color;
    struct hint_group hints;
    bool program_point_size, program_two_side;
    bool rasterizer_discard;
    struct {
        bool active, fails;
    } condition; /* of conditional rendering */

    uint8_t texture_matrices; /* a bit for each that is not the identity */
    bool has_projection;      /* the projection matrix has been other than the identity */
    struct state_banks banks;
    struct indexed_viewport viewports[MAX_VIEWPORTS]; /* derived, for the pipeline */
};

bool state_init(struct context *ctx);
void state_destroy(struct context *ctx);
/* Sets the viewport and the scissor box, when a context first gets a surface. */
void state_fit_window(struct context *ctx, int width, int height);

static inline const struct matrix *state_matrix(const struct general_state *state, unsigned index)
{
    return &state->matrices[index].top;
}

/* Whether clears and the commands that draw images do nothing. */
static inline bool state_discards_pixels(const struct general_state *state)
{
    return state->rasterizer_discard || state->condition.fails;
}

/* A bit each for the front and the back, or 0 for a wrong enum. */
static inline unsigned face_bits(GLenum face)
{
    return face == GL_FRONT ? 1 : face == GL_BACK ? 2 : face == GL_FRONT_AND_BACK ? 3 : 0;
}

/* The state that stencil tests of back faces use. */
static inline const struct stencil_face *stencil_back_face(const struct stencil_group *stencil)
{
    return &stencil->faces[stencil->two_side ? STENCIL_BACK_EXT : STENCIL_BACK];
}

/* For queries.def. */
bool state_query_matrix(struct context *ctx, GLenum pname, struct query_value *value);
bool state_query_draw_buffer(struct context *ctx, GLenum pname, struct query_value *value);
/* Returns the number of values, which is 0 after an error. */
unsigned state_query_indexed_draw_buffer(struct context *ctx, GLenum target, GLuint index, GLint64 values[4]);
/* The same for the viewport, the depth range and the scissor. */
bool state_is_viewport_query(const struct offer *offer, GLenum target);
unsigned state_query_indexed_viewport(struct context *ctx, GLenum target, GLuint index, double values[4]);
GLint state_stencil_reference(struct context *ctx, enum stencil_side side);

/* The number of values that a `pname` takes, or 0 for a wrong one. */
unsigned light_value_count(GLenum pname);
unsigned material_value_count(GLenum pname);
unsigned light_model_value_count(GLenum pname);
unsigned fog_value_count(GLenum pname);
unsigned point_value_count(GLenum pname);

/* glMaterialfv, for the caller that has dealt with glBegin and pending vertices. */
void state_set_material(struct context *ctx, GLenum face, GLenum pname, const GLfloat *values);
