/* Pixel storage and transfer modes, clear values, and the framebuffer bindings. */
#pragma once

#include "api/base/query_value.h"
#include "api/objects/framebuffer.h"
#include "kernels/uniforms.h"

enum { MAX_PIXEL_MAP_SIZE = 256 };

/* The maps from indices come first. Each four for colours are in the order of the channels. */
enum pixel_table_name {
    PIXEL_MAP_I_TO_I,
    PIXEL_MAP_S_TO_S,
    PIXEL_MAP_I_TO_R,
    PIXEL_MAP_I_TO_G,
    PIXEL_MAP_I_TO_B,
    PIXEL_MAP_I_TO_A,
    PIXEL_MAP_R_TO_R,
    PIXEL_MAP_G_TO_G,
    PIXEL_MAP_B_TO_B,
    PIXEL_MAP_A_TO_A,
    PIXEL_MAP_COUNT,
};

struct pixel_store {
    int alignment, row_length, image_height;
    int skip_pixels, skip_rows, skip_images;
    int block_size[3], block_bytes; /* of compressed images */
    bool swap_bytes, lsb_first, invert;
};

extern const struct pixel_store default_pixel_store;

struct pixel_modes {
    float scale[4], bias[4];
    float depth_scale, depth_bias;
    int index_shift, index_offset;
    bool map_color, map_stencil;
    float zoom[2];
};

struct pixel_table {
    int size;
    float values[MAX_PIXEL_MAP_SIZE];
};

static inline size_t pixel_map_element_bytes(GLenum type)
{
    return type == GL_UNSIGNED_SHORT ? sizeof(GLushort) : sizeof(GLuint);
}

/* OpenGL 2.1, section 3.6.3. */
struct pixel_transfer {
    struct pixel_modes modes;
    struct pixel_table maps[PIXEL_MAP_COUNT];
};

struct clear_values {
    float color[4], accum[4], index;
    int64_t integers[4]; /* the colour, for buffers of integers */
    double depth;
    GLint stencil;
};

/* Small bitmaps lie side by side in one storage, so that a run of them changes no uniforms. */
struct bitmap_strip {
    struct storage *storage; /* or NULL */
    unsigned used;           /* rows */
};

/* Large images that pixel rectangles were drawn from. New memory for each would cost more than filling it. */
struct staging_spares {
    struct image images[8]; /* Each that has a storage holds a reference. */
    unsigned oldest;
};

/* In the order of their GL enums. */
enum clamp_stage { CLAMP_VERTEX, CLAMP_FRAGMENT, CLAMP_READ, CLAMP_STAGE_COUNT };

struct pixel_state {
    struct pixel_store pack, unpack;
    struct pixel_transfer transfer;
    struct clear_values clear;
    bool framebuffer_srgb;
    GLenum clamps[CLAMP_STAGE_COUNT]; /* GL_TRUE, GL_FALSE or GL_FIXED_ONLY */

    struct framebuffer window;         /* number 0 */
    struct framebuffer *draw, *read;   /* never NULL */
    struct renderbuffer *renderbuffer; /* or NULL */
    unsigned window_buffers[2];        /* those of the last surface in each enum framebuffer_role */
    bool front_drawn;                  /* since it was last shown */

    struct bitmap_strip bitmaps;
    struct staging_spares spares;
    struct pixel_source_key source_key; /* of the last pixel rectangle */
    struct pixel_source_uniforms source;
    struct target_uniforms target;
    bool target_stale;
    bool draws_integers;
    struct storage *held[ATTACHMENT_COUNT]; /* keeps pipeline.target alive */
};

bool pixel_init(struct context *ctx);
void pixel_destroy(struct context *ctx);

/* The size of one pixel, or 0 if the two are no pair. */
size_t pixel_bytes(GLenum format, GLenum type);

/* Of the draw framebuffer. `channel` is as for internal_format_bits(). */
unsigned pixel_draw_bits(struct context *ctx, GLenum channel);
unsigned pixel_draw_samples(struct context *ctx);
unsigned pixel_accum_bits(const struct context *ctx);
bool pixel_draw_srgb_capable(struct context *ctx);
/* GL_NONE without a colour buffer. */
GLenum pixel_draw_component_type(struct context *ctx);
bool pixel_has_integer_buffer(struct context *ctx);
bool pixel_query_signed_components(struct context *ctx, GLenum pname, struct query_value *value);
bool pixel_query_read_format(struct context *ctx, GLenum pname, struct query_value *value);

/* Whether ARB_color_buffer_float clamps at a stage, given the framebuffer that is bound there. */
bool pixel_clamps(struct context *ctx, enum clamp_stage stage);

static inline bool clamp_mode_applies(GLenum mode, bool floats)
{
    return mode == GL_FIXED_ONLY ? !floats : mode;
}

static inline float pixel_clamped(struct context *ctx, enum clamp_stage stage, float value)
{
    return pixel_clamps(ctx, stage) ? CLAMP(value, 0.0f, 1.0f) : value;
}
