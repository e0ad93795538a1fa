/* The life of a context's texture state, and its targets. */
#include "api/formats/paletted.h"
#include "api/objects/texture_storage.h"
#include "api/state/context.h"

/* clang-format off */
static const struct texture_target targets[] = {
    {GL_TEXTURE_2D,                   SAMPLER_2D,         0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP,             SAMPLER_CUBE,       0, TARGET_OBJECT},
    {GL_TEXTURE_1D,                   SAMPLER_1D,         0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_TEXTURE_3D,                   SAMPLER_3D,         0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_TEXTURE_RECTANGLE,            SAMPLER_RECTANGLE,  0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_POSITIVE_X,  SAMPLER_CUBE,       0, TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_NEGATIVE_X,  SAMPLER_CUBE,       1, TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_POSITIVE_Y,  SAMPLER_CUBE,       2, TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_NEGATIVE_Y,  SAMPLER_CUBE,       3, TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_POSITIVE_Z,  SAMPLER_CUBE,       4, TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_NEGATIVE_Z,  SAMPLER_CUBE,       5, TARGET_IMAGE},
    {GL_TEXTURE_1D_ARRAY,             SAMPLER_1D_ARRAY,   0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_TEXTURE_2D_ARRAY,             SAMPLER_2D_ARRAY,   0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_TEXTURE_CUBE_MAP_ARRAY,       SAMPLER_CUBE_ARRAY, 0, TARGET_OBJECT | TARGET_IMAGE},
    {GL_PROXY_TEXTURE_1D,             SAMPLER_1D,         0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_2D,             SAMPLER_2D,         0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_3D,             SAMPLER_3D,         0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_CUBE_MAP,       SAMPLER_CUBE,       0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_RECTANGLE,      SAMPLER_RECTANGLE,  0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_1D_ARRAY,       SAMPLER_1D_ARRAY,   0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_2D_ARRAY,       SAMPLER_2D_ARRAY,   0, TARGET_PROXY},
    {GL_PROXY_TEXTURE_CUBE_MAP_ARRAY, SAMPLER_CUBE_ARRAY, 0, TARGET_PROXY},

    {GL_TEXTURE_2D_MULTISAMPLE,             SAMPLER_MULTISAMPLE,       0, TARGET_MULTISAMPLE},
    {GL_TEXTURE_2D_MULTISAMPLE_ARRAY,       SAMPLER_MULTISAMPLE_ARRAY, 0, TARGET_MULTISAMPLE},
    {GL_PROXY_TEXTURE_2D_MULTISAMPLE,       SAMPLER_MULTISAMPLE,       0, TARGET_MULTISAMPLE_PROXY},
    {GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, SAMPLER_MULTISAMPLE_ARRAY, 0, TARGET_MULTISAMPLE_PROXY},

    {GL_TEXTURE_BUFFER,       SAMPLER_BUFFER,   0, TARGET_BUFFER},
    {GL_TEXTURE_EXTERNAL_OES, SAMPLER_EXTERNAL, 0, TARGET_EXTERNAL},
};
/* clang-format on */

const struct texture_target *texture_target_find(const struct context *ctx, GLenum name, unsigned kinds)
{
    for (const struct texture_target *target = targets; target < targets + ARRAY_SIZE(targets); target++) {
        if (target->name == name)
            return (target->kinds & kinds) && enum_exists(ctx, name) ? target : NULL;
    }
    return NULL;
}

GLenum texture_target_name(enum sampler_target target)
{
    const struct texture_target *row = targets;
    while (row->target != target || !(row->kinds & TARGET_BINDABLE))
        row++;
    return row->name;
}

struct texture *texture_for_target(const struct context *ctx, const struct texture_target *target)
{
    if (target->kinds & TARGET_ANY_PROXY)
        return ctx->texture.proxies[target->target];
    return ctx->texture.units[ctx->texture.active_unit].bound[target->target];
}

void texture_memory_changed(struct context *ctx)
{
    ctx->dirty |= DIRTY_TEXTURES | DIRTY_FRAMEBUFFER;
    share_group_touch(ctx);
}

void texture_changed(struct context *ctx, struct texture *texture)
{
    texture_memory_changed(ctx);
    REQUIRE_MEMORY(texture_find_completeness(ctx->device, texture));
}

GLuint texture_bound_name(const struct context *ctx, enum sampler_target target)
{
    return ctx->texture.units[ctx->texture.active_unit].bound[target]->object.name;
}

const struct buffer_view *texture_bound_buffer_view(const struct context *ctx)
{
    return &ctx->texture.units[ctx->texture.active_unit].bound[SAMPLER_BUFFER]->buffer_view;
}

GLenum texture_buffer_format(const struct context *ctx, const struct buffer_view *view)
{
    return view->format ? view->format->name : ctx->offer.has.legacy ? GL_LUMINANCE8 : GL_R8;
}

GLuint texture_sampler_name(const struct context *ctx)
{
    const struct sampler *sampler = ctx->texture.units[ctx->texture.active_unit].sampler;
    return sampler ? sampler->object.name : 0;
}

const struct texture_environment default_texture_environment = {
    .mode = GL_MODULATE,
    .rgb = {GL_MODULATE,
            {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT},
            {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA},
            1},
    .alpha = {GL_MODULATE,
              {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT},
              {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA},
              1},
};

static void init_generators(struct fixed_texture_units *fixed)
{
    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++) {
        for (unsigned i = 0; i < 4; i++)
            fixed->generator_modes[unit][i] = GL_EYE_LINEAR;
        for (unsigned i = 0; i < 2; i++)
            fixed->planes[unit].object_planes[i][i] = fixed->planes[unit].eye_planes[i][i] = 1;
    }
}

bool texture_init(struct context *ctx)
{
    struct texture_state *state = &ctx->texture;
    for (unsigned target = SAMPLER_1D; target < SAMPLER_TARGET_COUNT; target++) {
        state->defaults[target] = texture_create(0, target);
        state->proxies[target] = texture_create(0, target);
        if (!state->defaults[target] || !state->proxies[target])
            return false;
        for (unsigned unit = 0; unit < MAX_COMBINED_TEXTURE_UNITS; unit++)
            OBJECT_ASSIGN(state->units[unit].bound[target], state->defaults[target]);
    }
    for (unsigned unit = 0; unit < MAX_COMBINED_TEXTURE_UNITS; unit++)
        state->units[unit].environment = default_texture_environment;
    state->used_units = 1;
    state->seamless_cube_maps = ctx->offer.has.ES_3_0;
    init_generators(&state->fixed);
    return true;
}

void texture_destroy(struct context *ctx)
{
    struct texture_state *state = &ctx->texture;
    for (unsigned target = SAMPLER_1D; target < SAMPLER_TARGET_COUNT; target++) {
        OBJECT_ASSIGN(state->defaults[target], NULL);
        OBJECT_ASSIGN(state->proxies[target], NULL);
        for (unsigned unit = 0; unit < MAX_COMBINED_TEXTURE_UNITS; unit++)
            OBJECT_ASSIGN(state->units[unit].bound[target], NULL);
    }
    for (unsigned unit = 0; unit < MAX_COMBINED_TEXTURE_UNITS; unit++)
        OBJECT_ASSIGN(state->units[unit].sampler, NULL);
    for (unsigned unit = 0; unit < state->used_image_units; unit++)
        OBJECT_ASSIGN(state->image_units[unit].texture, NULL);
}

void api_ActiveTexture(struct context *ctx, GLenum texture)
{
    unsigned unit = texture - GL_TEXTURE0;
    REQUIRE_ENUM(unit < MAX_COMBINED_TEXTURE_UNITS, texture);
    ctx->texture.active_unit = unit;
    ctx->texture.used_units = MAX(ctx->texture.used_units, unit + 1);
}

/* Desktop GL lists only those that are fit for general use, which excludes one bit of alpha. */
static bool is_listed(const struct internal_format *format, const struct offer *offer)
{
    if (!internal_format_is_compressed(format) || !internal_format_for_texture(format->name, offer))
        return false;
    return offer->api == API_ES || format->flags & INTERNAL_ETC ||
           (format->flags & INTERNAL_ES2_TEXTURE && format->storage != FORMAT_DXT1_CUTOUT);
}

bool texture_query_compressed_formats(struct context *ctx, GLenum pname, struct query_value *value)
{
    unsigned count = 0;

    for (unsigned i = 0; ctx->offer.has.OES_compressed_paletted_texture && i < PALETTED_FORMATS; i++)
        value->values[count++] = paletted_formats[i].name;
    for (const struct internal_format *format = NULL; (format = internal_format_next(format));) {
        if (is_listed(format, &ctx->offer) && enum_exists(ctx, format->name))
            value->values[count++] = format->name;
    }
    value->count = count;
    if (pname == GL_NUM_COMPRESSED_TEXTURE_FORMATS)
        *value = (struct query_value){1, {count}};
    return true;
}
