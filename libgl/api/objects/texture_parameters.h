/* The state that glTexParameter and glSamplerParameter set. */
#pragma once

#include "api/base/gl.h"

struct sampler_parameters {
    GLenum wrap[3];
    GLenum min_filter, mag_filter;
    GLenum compare_mode, compare_func;
    GLenum srgb_decode, reduction_mode;
    GLint seamless;
    float min_lod, max_lod, lod_bias;
    float max_anisotropy;
    float border_color[4];
    GLint border_integers[4]; /* as glTexParameterIiv or Iuiv gave them; a float would round them */
};

struct texture_parameters {
    struct sampler_parameters sampler;
    GLint base_level, max_level;
    GLenum depth_mode, depth_stencil_mode;
    GLenum swizzle[4];
    GLint generate_mipmap;
    float priority;
};

extern const struct sampler_parameters default_sampler_parameters;

static inline bool filter_uses_mipmaps(GLenum min_filter)
{
    return min_filter != GL_NEAREST && min_filter != GL_LINEAR;
}
