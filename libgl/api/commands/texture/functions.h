/* The functions over textures and samplers that commands.txt makes commands of, and their finders. */
#pragma once

#include "api/objects/texture.h"
#include "api/state/context.h"

/* For a target that glBindTexture takes. */
struct texture *bound_texture(struct context *ctx, GLenum target);
struct sampler *named_sampler(struct context *ctx, GLuint name);

/* `form` is an enum value_form. */
void texture_set_parameter(struct context *ctx, struct texture *texture, GLenum pname, GLuint form,
                           const void *params);
void texture_get_parameter(struct context *ctx, const struct texture *texture, GLenum pname, GLuint form,
                           void *params);
void sampler_set_parameter(struct context *ctx, struct sampler *sampler, GLenum pname, GLuint form,
                           const void *params);
void sampler_get_parameter(struct context *ctx, const struct sampler *sampler, GLenum pname, GLuint form,
                           void *params);
