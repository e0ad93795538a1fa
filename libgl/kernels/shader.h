/* How a shading language plugs into a kernel. Any stage may be a shader while another is not. */
#pragma once

#include "kernels/maths.h"
#include "kernels/patch.h"
#include "kernels/sampler/storage_image.h"
#include "kernels/uniforms.h"

/* A kernel that is being built. */
struct shader_builder;

struct shader_sampler {
    uint8_t target; /* enum sampler_target; SAMPLER_NONE where the shader has no sampler */
    bool shadow;
    bool gives_scalar; /* Its comparisons give one float, which the depth mode GL_ALPHA must not hide. */
    uint8_t unit;      /* for the layer that binds textures; it may change at any time */
};

struct shader_image {
    uint8_t target; /* enum sampler_target */
    bool read_only;
    uint8_t unit; /* as a sampler's */
};

/* One stage of a linked program. A front end embeds it in its own struct. */
struct shader {
    /* False when memory runs out. Any number of threads may build from one shader at once. */
    bool (*build)(const struct shader *shader, struct shader_builder *s, struct ir_builder *b);
    uint64_t id; /* from shader_new_id() */
    struct shader_sampler samplers[MAX_TEXTURE_IMAGES];
    uint32_t used_samplers; /* a bit for each that has a target */
    struct shader_image images[MAX_STAGE_IMAGES];
    unsigned image_count;

    bool has_effects; /* It stores to buffers or images, so it must run whether or not its outputs matter. */
    bool has_barriers;

    /* A fragment shader says these beforehand, as they decide when the depth and stencil tests run. */
    bool discards, writes_depth, writes_stencil, writes_sample_mask;
    bool tests_early;         /* whatever else it does */
    bool per_sample;          /* it asks to be run for each sample */
    bool reads_colors;        /* of the framebuffer */
    uint16_t blend_equations; /* a bit for each advanced one that it allows, from BLEND_MULTIPLY on */
    uint8_t fog;              /* enum fog_mode, to apply to its colours */

    struct geometry_shape geometry;         /* of a geometry shader */
    struct tessellation_shape tessellation; /* of a control or evaluation shader */
    struct group_shape group;               /* of a compute shader */
};

/* Never 0, and never the same twice. */
uint64_t shader_new_id(void);

/* Builds a fragment shader, to see which varyings it reads once it is optimised. False when memory runs out.
 */
bool shader_find_live_varyings(const struct shader *shader, struct varying_set *varyings);

/*
 * Inputs may be read anywhere, also inside regions, and cost nothing if their values go unused. Outputs are
 * written outside all regions. Values are floats unless noted.
 */

/* The lanes that hold a vertex, or a covered pixel that has not been discarded. */
ir_value shader_live_mask(struct shader_builder *s);
/* The lanes that have run a discard, whether or not their pixels were covered. */
ir_value shader_discarded_mask(struct shader_builder *s);
/* Where a word of the stage's BANK_UNIFORMS lies. */
struct ir_uniform shader_uniform(const struct shader_builder *s, uint32_t word);
/* Where the struct ir_buffer lies for one of the stage's blocks, of any kind. */
struct ir_uniform shader_block(const struct shader_builder *s, unsigned block);
/* `sampler` indexes shader.samplers. Only fragments have an implicit level of detail; elsewhere it is 0. */
struct ir_vector shader_sample(struct shader_builder *s, unsigned sampler,
                               const struct sample_request *request);
/* `image` indexes shader.images. */
struct ir_vector shader_access_image(struct shader_builder *s, unsigned image,
                                     const struct image_operation *operation);
/* The modelview-projection matrix times `vertex`. */
struct ir_vector shader_transform(struct shader_builder *s, struct ir_vector vertex);

/* Vertex shaders. */
struct ir_vector shader_attribute(struct shader_builder *s, enum attribute attribute);
/* One of the eight words of a generic attribute that has 64-bit components. */
ir_value shader_attribute_word(struct shader_builder *s, unsigned index, unsigned word);
ir_value shader_instance(struct shader_builder *s);                                      /* an integer */
ir_value shader_vertex_id(struct shader_builder *s);                                     /* an integer */
ir_value shader_draw_parameter(struct shader_builder *s, enum draw_parameter parameter); /* an integer */

/* Any stage before the fragments. The last one's outputs go to the epilogue, which clamps colours. */
void shader_write_position(struct shader_builder *s, struct ir_vector position);
void shader_write_clip_vertex(struct shader_builder *s, struct ir_vector eye); /* else the position serves */
void shader_write_point_size(struct shader_builder *s, ir_value size);
/* `varying` is an enum varying plus a component. */
void shader_write_varying(struct shader_builder *s, unsigned varying, ir_value value);
/* Adds the next word that transform feedback takes. It costs nothing while that is not recording. */
void shader_stream_word(struct shader_builder *s, ir_value value, bool is_color);

/* Tessellation shaders. A vertex beyond the patch means its last one. */
struct patch_word {
    bool is_output;  /* of a control shader */
    ir_value vertex; /* an integer, or IR_NONE for a word of the patch itself */
    unsigned slot;   /* see kernels/patch.h */
};

/* Both may be built anywhere. Other invocations see a store after a barrier. */
ir_value shader_patch_load(struct shader_builder *s, struct patch_word word);
void shader_patch_store(struct shader_builder *s, struct patch_word word, ir_value value, ir_value mask);
ir_value shader_patch_vertices(struct shader_builder *s);     /* an integer: how many come in */
ir_value shader_control_invocation(struct shader_builder *s); /* an integer */
ir_value shader_tess_coord(struct shader_builder *s, unsigned component);

/* Geometry shaders. `vertex` counts the vertices of the input primitive from 0. */
struct ir_vector shader_input_position(struct shader_builder *s, unsigned vertex);
struct ir_vector shader_input_clip_vertex(struct shader_builder *s, unsigned vertex);
ir_value shader_input_point_size(struct shader_builder *s, unsigned vertex);
ir_value shader_input_varying(struct shader_builder *s, unsigned vertex, unsigned varying);
ir_value shader_input_primitive_id(struct shader_builder *s);  /* an integer */
ir_value shader_geometry_invocation(struct shader_builder *s); /* an integer */
/*
 * Adds a vertex in the lanes of `mask`, unless they have reached max_vertices. It takes the outputs and the
 * streamed words that were written since the last call, which must be the same ones each time. These two, and
 * the writes before them, may be built inside regions and functions. The shader's end also ends a primitive.
 * Only points go to a stream other than 0.
 */
void shader_emit_vertex(struct shader_builder *s, unsigned stream, ir_value mask);
void shader_end_primitive(struct shader_builder *s, ir_value mask);

enum interpolation {
    INTERPOLATION_FLAT = BIT(0),
    INTERPOLATION_LINEAR = BIT(1), /* on the screen */
    INTERPOLATION_CENTROID = BIT(2),
    INTERPOLATION_SMOOTH = BIT(3), /* for a colour, whatever the shade model */
};

/* Fragment shaders. Colours come flat or two-sided, and coordinates replaced, as the key says. */
ir_value shader_varying(struct shader_builder *s, unsigned varying);
/* `interpolation` is a set of enum interpolation, and empty for the built-in colours and coordinates. */
ir_value shader_varying_as(struct shader_builder *s, unsigned varying, unsigned interpolation);
/* The same at an offset from the pixel's centre. */
ir_value shader_varying_at(struct shader_builder *s, unsigned varying, unsigned interpolation,
                           const ir_value offset[2]);
struct ir_vector shader_frag_coord(struct shader_builder *s, bool upper_left, bool integer_centers);
ir_value shader_front_facing(struct shader_builder *s); /* a mask */
ir_value shader_point_coord(struct shader_builder *s, unsigned component);
/* What a draw buffer holds at the fragment, as blending would take it. */
struct ir_vector shader_last_color(struct shader_builder *s, unsigned draw_buffer);

/* Numbers of samples and their masks are integers. Without multisampling there is one, at the centre. */
unsigned shader_sample_count(struct shader_builder *s);
ir_value shader_sample_id(struct shader_builder *s);
ir_value shader_sample_offset(struct shader_builder *s, ir_value number, unsigned axis); /* from the centre */
ir_value shader_sample_mask(struct shader_builder *s);
void shader_write_sample_mask(struct shader_builder *s, ir_value word);

/* May be called inside regions. Discarded lanes go on running, for their neighbours' derivatives. */
void shader_discard(struct shader_builder *s, ir_value mask);
void shader_write_color(struct shader_builder *s, struct ir_vector color); /* to every draw buffer */
void shader_write_data(struct shader_builder *s, unsigned draw_buffer, struct ir_vector color);
/* The colour of index 1, which only blend factors read. */
void shader_write_second_source(struct shader_builder *s, struct ir_vector color);
void shader_write_depth(struct shader_builder *s, ir_value depth);
void shader_write_stencil(struct shader_builder *s, ir_value reference); /* an integer */

/* Compute shaders. These are integers, and all but the local index have three axes. */
enum invocation_number {
    INVOCATION_LOCAL_INDEX,
    INVOCATION_LOCAL_ID,
    INVOCATION_GLOBAL_ID,
    INVOCATION_GROUP_ID,
    INVOCATION_GROUP_COUNT,
};

ir_value shader_invocation_number(struct shader_builder *s, enum invocation_number number, unsigned axis);

/* Derived lighting state, as the built-in uniforms of both languages define it. `side` is 1 for the back. */
struct ir_vector state_half_vector(struct ir_builder *b, unsigned light);
struct ir_vector state_scene_color(struct ir_builder *b, unsigned side);
/* `property` is MATERIAL_AMBIENT, MATERIAL_DIFFUSE or MATERIAL_SPECULAR. */
struct ir_vector state_light_product(struct ir_builder *b, unsigned light, enum material_property property,
                                     unsigned side);
