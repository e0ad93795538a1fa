#include "api/objects/texture.h"

#include <stdlib.h>

#include "api/objects/texture_storage.h"

const struct sampler_parameters default_sampler_parameters = {
    .wrap = {GL_REPEAT, GL_REPEAT, GL_REPEAT},
    .min_filter = GL_NEAREST_MIPMAP_LINEAR,
    .mag_filter = GL_LINEAR,
    .compare_mode = GL_NONE,
    .compare_func = GL_LEQUAL,
    .srgb_decode = GL_DECODE_EXT,
    .reduction_mode = GL_WEIGHTED_AVERAGE_ARB,
    .min_lod = -1000,
    .max_lod = 1000,
    .max_anisotropy = 1,
};

static void destroy_texture(struct object *object)
{
    struct texture *texture = CONTAINER_OF(object, struct texture, object);
    texture_free_images(texture);
    object_release((struct object *)texture->buffer_view.range.buffer);
    free(texture);
}

struct texture *texture_create(GLuint name, enum sampler_target target)
{
    struct texture *texture = calloc(1, sizeof(*texture));
    if (!texture)
        return NULL;
    object_init(&texture->object, GL_TEXTURE, name, destroy_texture);
    texture->target = target;
    texture->parameters = (struct texture_parameters){
        .sampler = default_sampler_parameters,
        .max_level = 1000,
        .depth_mode = GL_LUMINANCE,
        .depth_stencil_mode = GL_DEPTH_COMPONENT,
        .swizzle = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA},
        .priority = 1,
    };
    if (!sampler_has_levels(target)) {
        struct sampler_parameters *sampler = &texture->parameters.sampler;
        sampler->wrap[0] = sampler->wrap[1] = sampler->wrap[2] = GL_CLAMP_TO_EDGE;
        sampler->min_filter = GL_LINEAR;
    }
    if (sampler_is_multisample(target))
        texture->parameters.sampler.min_filter = texture->parameters.sampler.mag_filter = GL_NEAREST;
    return texture;
}

int buffer_view_texels(const struct buffer_view *view)
{
    if (!view->format)
        return 0;
    size_t texels = buffer_range_bytes(&view->range) / format_table[view->format->storage].bytes;
    return (int)MIN(texels, MAX_BUFFER_TEXTURE_SIZE);
}

int texture_max_size(enum sampler_target target)
{
    return target == SAMPLER_3D      ? MAX_3D_TEXTURE_SIZE
           : sampler_is_cube(target) ? MAX_CUBE_TEXTURE_SIZE
                                     : MAX_TEXTURE_SIZE;
}

int texture_max_levels(enum sampler_target target)
{
    return sampler_has_levels(target) ? __builtin_ctz(texture_max_size(target)) + 1 : 1;
}
