/* From texture units to sampler keys, their uniforms and the resources that a draw reads. */
#include "api/derive/fixed_texture.h"

#include "api/base/translate.h"
#include "api/derive/image.h"
#include "api/derive/validate.h"
#include "api/objects/texture_storage.h"
#include "format/convert.h"
#include "kernels/shader.h"

/* One stage's samplers, as they are being found. */
struct stage_samplers {
    struct context *ctx;
    struct sampler_key *keys;
    uint32_t keyed; /* a bit for each of the keys that has been set */
    struct sampler_uniforms *uniforms;
    struct resource_list *resources;
};

static const struct internal_format *base_format(const struct texture *texture)
{
    return texture->sampled.format;
}

static bool samples_stencil(const struct texture *texture)
{
    return internal_format_has_stencil(base_format(texture)) &&
           (texture->parameters.depth_stencil_mode == GL_STENCIL_INDEX ||
            !internal_format_has_depth(base_format(texture)));
}

/* ES 3.0 has its own rules for depth, but not for the unsized formats of OES_depth_texture. */
static bool is_es3_depth(const struct internal_format *format, const struct offer *offer)
{
    return offer->has.ES_3_0 && internal_format_has_depth(format) && format->flags & INTERNAL_SIZED;
}

/* What the texture looks like to an environment or a shader. The core profile has no depth mode. */
static enum format_base sampled_base(const struct texture *texture, const struct offer *offer)
{
    if (!internal_format_has_depth(base_format(texture)) || is_es3_depth(base_format(texture), offer) ||
        offer->profile == PROFILE_CORE || samples_stencil(texture))
        return base_format(texture)->base;
    return translate_depth_mode(texture->parameters.depth_mode);
}

static void derive_swizzle(const struct texture *texture, enum format_base base, uint8_t swizzle[4])
{
    static const GLenum initial[4] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA};
    const uint8_t *expansion = format_base_swizzle[base];
    if (LIKELY(memcmp(texture->parameters.swizzle, initial, sizeof(initial)) == 0 &&
               !internal_format_has_depth(base_format(texture)))) {
        memcpy(swizzle, expansion, 4);
        return;
    }
    for (unsigned i = 0; i < 4; i++) {
        enum swizzle chosen = translate_swizzle(texture->parameters.swizzle[i]);
        swizzle[i] = chosen <= SWIZZLE_A ? expansion[chosen] : chosen;
        if (swizzle[i] == SWIZZLE_A && internal_format_has_depth(base_format(texture)))
            swizzle[i] = SWIZZLE_R;
    }
}

static enum sampler_wrap derive_wrap(const struct sampler_key *key, GLenum wrap, int size)
{
    if (wrap == GL_CLAMP_TO_BORDER)
        return WRAP_CLAMP_TO_BORDER;
    if (wrap == GL_CLAMP && (key->flags & (SAMPLER_MIN_LINEAR | SAMPLER_MAG_LINEAR)))
        return WRAP_CLAMP;
    /* A sampler object may ask a rectangle for what it cannot do. */
    if (wrap == GL_CLAMP || wrap == GL_CLAMP_TO_EDGE || key->target == SAMPLER_RECTANGLE)
        return WRAP_CLAMP_TO_EDGE;
    if (wrap == GL_MIRRORED_REPEAT)
        return WRAP_MIRRORED_REPEAT;
    if (wrap == GL_MIRROR_CLAMP_TO_EDGE)
        return WRAP_MIRROR_CLAMP_TO_EDGE;
    return size & (size - 1) ? WRAP_REPEAT : WRAP_REPEAT_POWER_OF_TWO;
}

static void derive_filters(const struct sampler_parameters *sampler, float unit_bias, struct sampler_key *key,
                           struct sampler_uniforms *uniforms)
{
    GLenum min = sampler->min_filter;
    bool min_linear = min == GL_LINEAR || min == GL_LINEAR_MIPMAP_NEAREST || min == GL_LINEAR_MIPMAP_LINEAR;
    bool mag_linear = sampler->mag_filter == GL_LINEAR;
    key->flags |= (min_linear ? SAMPLER_MIN_LINEAR : 0) | (mag_linear ? SAMPLER_MAG_LINEAR : 0);
    if (filter_uses_mipmaps(min) && uniforms->last_level > 0)
        key->mipmap = min == GL_NEAREST_MIPMAP_LINEAR || min == GL_LINEAR_MIPMAP_LINEAR ? MIPMAP_LINEAR
                                                                                        : MIPMAP_NEAREST;

    if (sampler->reduction_mode != GL_WEIGHTED_AVERAGE_ARB &&
        (min_linear || mag_linear || key->mipmap == MIPMAP_LINEAR))
        key->reduction = sampler->reduction_mode == GL_MIN ? REDUCTION_MIN : REDUCTION_MAX;

    uniforms->lod_bias = CLAMP(sampler->lod_bias + unit_bias, -MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_LOD_BIAS);
    uniforms->min_lod = sampler->min_lod;
    uniforms->max_lod = sampler->max_lod;
    uniforms->max_anisotropy = sampler->max_anisotropy;
    if (uniforms->lod_bias != 0 || sampler->min_lod > 0 || sampler->max_lod < MAX_TEXTURE_LEVELS)
        key->flags |= SAMPLER_ADJUSTS_LOD;
    if (sampler->max_anisotropy > 1 && min_linear && sampler_axes(key->target) == 2 && !key->reduction)
        key->flags |= SAMPLER_ANISOTROPIC;
}

/* OES_texture_border_clamp: a border's value is clamped to what the format can hold. */
static float clamp_border(const struct format_info *format, unsigned bits, float value)
{
    if (format->type == CHANNEL_SHARED_EXPONENT)
        return CLAMP(value, 0, 0x1.ffp15f);
    if (format->type != CHANNEL_FLOAT)
        return CLAMP(value, format->type == CHANNEL_SNORM ? -1 : 0, 1);
    if (bits == 16)
        return CLAMP(value, -0x1.ffcp15f, 0x1.ffcp15f);
    return bits == 11 ? CLAMP(value, 0, 0x1.fcp15f) : bits == 10 ? CLAMP(value, 0, 0x1.f8p15f) : value;
}

static uint32_t clamp_integer_border(const struct format_info *format, struct format_channel channel,
                                     GLint value)
{
    if (!channel.bits)
        return value;
    GLint most_signed = (GLint)(channel_max(channel) / 2);
    return format->type == CHANNEL_UINT ? MIN((uint32_t)value, channel_max(channel))
                                        : (uint32_t)CLAMP(value, -most_signed - 1, most_signed);
}

static void derive_border(const struct sampler_parameters *sampler, const struct sampler_key *key,
                          struct sampler_uniforms *uniforms)
{
    const struct format_info *format = &format_table[format_decoded(key->format)];
    for (unsigned c = 0; c < 4; c++) {
        const struct format_channel channel = format->channels[c];
        if (channel_is_integer(format->type)) {
            uint32_t word = clamp_integer_border(format, channel, sampler->border_integers[c]);
            memcpy(&uniforms->border[c], &word, sizeof(word));
        } else {
            uniforms->border[c] = clamp_border(format, channel.bits, sampler->border_color[c]);
        }
    }
    if (sampler_is_packed(key))
        format_encode(format, &sampler->border_color, &uniforms->packed_border, 1);
}

static bool is_filterable(const struct texture *texture, const struct sampler_parameters *sampler,
                          const struct offer *offer)
{
    const struct internal_format *format = base_format(texture);
    return !internal_format_is_integer(format) && !samples_stencil(texture) &&
           !(is_es3_depth(format, offer) && sampler->compare_mode == GL_NONE);
}

static bool is_complete(const struct texture *texture, const struct sampler_parameters *sampler,
                        const struct offer *offer)
{
    GLenum min = sampler->min_filter;
    if (!(filter_uses_mipmaps(min) ? texture->mipmap_complete : texture->base_complete))
        return false;
    return (sampler->mag_filter == GL_NEAREST && (min == GL_NEAREST || min == GL_NEAREST_MIPMAP_NEAREST)) ||
           is_filterable(texture, sampler, offer);
}

/* The unit's texture, if it is complete. */
static const struct texture *add_sampler(struct stage_samplers *stage, unsigned index,
                                         const struct texture_unit *unit, struct shader_sampler use)
{
    const enum sampler_target target = use.target;
    const struct texture *texture = unit->bound[target];
    const struct sampler_parameters *sampler = unit->sampler && !sampler_is_multisample(target)
                                                   ? &unit->sampler->parameters
                                                   : &texture->parameters.sampler;
    if (!is_complete(texture, sampler, &stage->ctx->offer))
        return NULL;

    struct chain_view view = texture->sampled;
    const enum sampling_choice choice = view_choose_for_sampling(stage->ctx->device, &view);
    stage->ctx->texture.sampling = MAX(stage->ctx->texture.sampling, choice);
    if (choice == SAMPLING_OUT_OF_MEMORY)
        return NULL;

    const struct internal_format *format = base_format(texture);
    struct sampler_key *key = &stage->keys[index];
    struct sampler_uniforms *uniforms = &stage->uniforms[index];
    stage->keyed |= BIT(index);
    *key = (struct sampler_key){.target = target == SAMPLER_EXTERNAL ? SAMPLER_2D : target};
    const bool stencil = samples_stencil(texture);
    view_describe(&view, stencil, key, uniforms);
    if (internal_format_is_srgb(format) && sampler->srgb_decode == GL_DECODE_EXT)
        key->flags |= SAMPLER_SRGB;
    else
        key->skips_decode = internal_format_is_srgb(format);
    if (use.shadow && sampler->compare_mode != GL_NONE && format_is_depth(key->format))
        key->compare = SHADOW_ENABLED | translate_comparison(sampler->compare_func);
    const enum format_base base = sampled_base(texture, &stage->ctx->offer);
    derive_swizzle(texture, use.gives_scalar && base == BASE_ALPHA ? BASE_INTENSITY : base, key->swizzle);
    derive_filters(sampler, unit->environment.lod_bias, key, uniforms);

    const bool seamless =
        sampler_is_cube(target) && (stage->ctx->texture.seamless_cube_maps || sampler->seamless);
    bool reads_border = false;
    for (unsigned axis = 0; axis < sampler_axes(target); axis++) {
        key->wrap[axis] =
            seamless ? WRAP_NEXT_FACE : derive_wrap(key, sampler->wrap[axis], uniforms->size[axis]);
        reads_border |= key->wrap[axis] == WRAP_CLAMP || key->wrap[axis] == WRAP_CLAMP_TO_BORDER;
    }
    if (reads_border)
        derive_border(sampler, key, uniforms);
    stage->resources->items[stage->resources->count++] =
        &(stencil ? view.chain->stencil : view.chain->texels)->resource;
    return texture;
}

/* The texels are read in the buffer's storage. No parameter applies, and the border is zero. */
static void add_buffer_sampler(struct stage_samplers *stage, unsigned index, const struct buffer_view *view)
{
    const int texels = buffer_view_texels(view);
    if (!texels)
        return;
    struct storage *storage = view->range.buffer->storage;
    struct sampler_key *key = &stage->keys[index];
    stage->keyed |= BIT(index);
    *key = (struct sampler_key){.target = SAMPLER_BUFFER, .format = view->format->storage};
    memcpy(key->swizzle, format_base_swizzle[view->format->base], sizeof(key->swizzle));
    stage->uniforms[index] =
        (struct sampler_uniforms){storage->data + view->range.offset, .size = {texels, 1, 1}};
    stage->resources->items[stage->resources->count++] = &storage->resource;
}

static void add_shader_samplers(const struct texture_state *state, const struct shader *shader,
                                struct stage_samplers *stage)
{
    FOR_EACH_BIT(i, shader->used_samplers) {
        const struct shader_sampler *sampler = &shader->samplers[i];
        if (sampler->target == SAMPLER_BUFFER)
            add_buffer_sampler(stage, i, &state->units[sampler->unit].bound[SAMPLER_BUFFER]->buffer_view);
        else
            add_sampler(stage, i, &state->units[sampler->unit], *sampler);
    }
}

/* Section 3.8.15. */
static enum sampler_target winning_target(unsigned enabled)
{
    static const uint8_t precedence[] = {SAMPLER_CUBE, SAMPLER_3D, SAMPLER_RECTANGLE, SAMPLER_2D};
    for (size_t i = 0; i < ARRAY_SIZE(precedence); i++) {
        if (enabled & BIT(precedence[i]))
            return precedence[i];
    }
    return SAMPLER_1D;
}

static void add_fixed_samplers(const struct texture_state *state, struct stage_samplers *stage,
                               struct texenv_key texenv[MAX_TEXTURE_COORDS])
{
    const struct texture *textures[MAX_TEXTURE_COORDS];
    uint64_t enabled_targets;
    _Static_assert(sizeof(enabled_targets) == sizeof(state->fixed.enabled_targets), "a byte for each unit");
    memcpy(&enabled_targets, state->fixed.enabled_targets, sizeof(enabled_targets));
    for (unsigned unit = 0; enabled_targets; unit++, enabled_targets >>= 8) {
        unsigned enabled = enabled_targets & UINT8_MAX;
        if (enabled)
            textures[unit] =
                add_sampler(stage, unit, &state->units[unit],
                            (struct shader_sampler){.target = winning_target(enabled), .shadow = true});
    }
    FOR_EACH_BIT(unit, stage->keyed)
        texenv[unit] = environment_key(&state->units[unit].environment, unit,
                                       sampled_base(textures[unit], &stage->ctx->offer), stage->keyed);
}

/* True if that changed the key. `keyed` has a bit for each of its samplers that is not zero. */
static bool store_sampler_keys(struct shader_key *key, uint32_t *keyed, const struct stage_samplers *found)
{
    bool changed = *keyed != found->keyed;
    FOR_EACH_BIT(i, *keyed & ~found->keyed)
        key->samplers[i] = (struct sampler_key){0};
    FOR_EACH_BIT(i, found->keyed)
        changed |= update_bytes(&key->samplers[i], &found->keys[i], sizeof(found->keys[i]));
    *keyed = found->keyed;
    return changed;
}

/* Fixed function samples only where there is a `texenv` to fill in. */
static void find_samplers(struct context *ctx, enum stage stage, struct texenv_key *texenv)
{
    struct pipeline *pipeline = &ctx->pipeline;
    struct shader_key *key = pipeline_shader_key(pipeline, stage);
    struct sampler_key keys[MAX_TEXTURE_IMAGES];
    struct stage_samplers samplers = {.ctx = ctx,
                                      .keys = keys,
                                      .uniforms = ctx->texture.samplers[stage],
                                      .resources = &pipeline->textures[stage]};
    bool had_textures = samplers.resources->count;

    samplers.resources->count = 0;
    if (key->shader)
        add_shader_samplers(&ctx->texture, key->shader, &samplers);
    else if (texenv)
        add_fixed_samplers(&ctx->texture, &samplers, texenv);

    if (samplers.resources->count)
        ctx->stale_banks |= stage_banks(BANK_SAMPLERS, BIT(stage));
    if (samplers.resources->count || had_textures)
        pipeline->changed |= CHANGED_TEXTURES;
    if (store_sampler_keys(key, &ctx->texture.keyed_samplers[stage], &samplers))
        pipeline->changed |= CHANGED_KEY << stage;
}

static ALWAYS_INLINE void derive_samplers(struct context *ctx, enum stage stage, struct texenv_key *texenv)
{
    const struct shader_key *key = pipeline_shader_key(&ctx->pipeline, stage);
    if (ctx->texture.keyed_samplers[stage] || (key->shader ? key->shader->used_samplers : texenv != NULL))
        find_samplers(ctx, stage, texenv);
    /* A key has formats only while the stage has ranges. */
    if (UNLIKELY((key->shader && key->shader->image_count) || ctx->texture.images[stage].range_count))
        images_derive(ctx, stage);
}

static void derive_texgen(struct context *ctx)
{
    struct vertex_key *key = &ctx->pipeline.vertex_key;
    uint8_t texgen[MAX_TEXTURE_COORDS][4] = {0};
    if (!key->shader.shader)
        texgen_key(&ctx->texture.fixed, texgen);
    if (update_bytes(key->texgen, texgen, sizeof(texgen)))
        ctx->pipeline.changed |= CHANGED_VERTEX_KEY;
}

static void derive_fragment_stage(struct context *ctx)
{
    struct fragment_key *key = &ctx->pipeline.fragment_key;
    static const struct texenv_key none[MAX_TEXTURE_COORDS];
    struct texenv_key texenv[MAX_TEXTURE_COORDS];
    bool changed;
    if (!key->shader.shader) {
        memcpy(texenv, none, sizeof(texenv));
        derive_samplers(ctx, STAGE_FRAGMENT, texenv);
        changed = update_bytes(key->texenv, texenv, sizeof(texenv));
    } else {
        derive_samplers(ctx, STAGE_FRAGMENT, NULL);
        changed = ctx->dirty & DIRTY_PROGRAM && update_bytes(key->texenv, none, sizeof(none));
    }
    changed |= update_bytes(&key->coord_replace, &ctx->texture.coord_replace, sizeof(key->coord_replace));
    ctx->pipeline.changed |= changed ? CHANGED_FRAGMENT_KEY : 0;
}

bool texture_derive(struct context *ctx)
{
    ctx->texture.sampling = SAMPLING_SETTLED;
    if (ctx->dirty & (DIRTY_TEXTURES | DIRTY_PROGRAM)) {
        derive_samplers(ctx, STAGE_VERTEX, NULL);
        FOR_EACH_BIT(stage, ctx->pipeline.optional_stages)
            derive_samplers(ctx, stage, NULL);
    }
    if (ctx->dirty & (DIRTY_TEXGEN | DIRTY_PROGRAM))
        derive_texgen(ctx);
    if (ctx->dirty & (DIRTY_TEXTURES | DIRTY_PROGRAM | DIRTY_TEXENV))
        derive_fragment_stage(ctx);
    REQUIRE_MEMORY_OR(false, ctx->texture.sampling != SAMPLING_OUT_OF_MEMORY);
    return true;
}

bool texture_derive_compute(struct context *ctx)
{
    const enum sampling_choice of_draws = ctx->texture.sampling;
    ctx->texture.sampling = SAMPLING_SETTLED;
    derive_samplers(ctx, STAGE_COMPUTE, NULL);
    const enum sampling_choice own = ctx->texture.sampling;
    ctx->texture.sampling = of_draws;
    REQUIRE_MEMORY_OR(false, own != SAMPLING_OUT_OF_MEMORY);
    return true;
}

/* The other banks are always up to date. */
void texture_fill_banks(struct context *ctx, uint32_t banks)
{
    if (!(banks & BIT(BANK_TEXENV)))
        return;
    struct texture_state *state = &ctx->texture;
    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++)
        memcpy(state->environment_colors[unit], state->units[unit].environment.color, sizeof(float[4]));
}
