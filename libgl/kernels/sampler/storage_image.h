/* The images that shaders load and store, as IR. An access outside the image reads zeros and writes nothing.
 */
#pragma once

#include "kernels/maths.h"
#include "kernels/sampler/sampler.h"

/* One level, or one layer of it. An array's layers follow its other sizes, and faces count as layers. */
struct image_uniforms {
    struct ir_buffer memory;
    uint32_t size[3], samples;
    uint32_t row_stride, slice_stride; /* in texels; each sample of a layer is a slice */
};

enum image_action { IMAGE_LOAD, IMAGE_STORE, IMAGE_ATOMIC, IMAGE_SIZE, IMAGE_SAMPLES };

struct image_operation {
    enum image_action action;
    enum ir_atomic atomic;
    enum sampler_target target; /* as the shader declares it; no other that is bound is unsafe */
    bool integers;              /* a load gives an integer 1 for a lack of alpha */
    ir_value coords[3], sample; /* integers, as far as the target has them */
    struct ir_vector data;      /* an atomic takes the first word, and compares with `expected` */
    ir_value expected;
    ir_value mask; /* the lanes that access memory */
};

static inline unsigned image_coordinate_count(enum sampler_target target)
{
    return sampler_is_cube(target) ? 3 : sampler_dimensions(target);
}

static inline bool image_target_has_layers(enum sampler_target target)
{
    return sampler_is_array(target) || target == SAMPLER_3D || target == SAMPLER_CUBE;
}

/* `uniforms` is where the struct image_uniforms lies. With FORMAT_NONE there is no image, and all is zero. */
struct ir_vector image_build(struct ir_builder *b, enum format format, struct ir_uniform uniforms,
                             const struct image_operation *operation);
