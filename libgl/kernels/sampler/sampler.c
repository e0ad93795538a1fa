/* A whole lookup: choosing and blending levels (OpenGL 2.1, section 3.8.8), and the form of the result. */
#include "kernels/sampler/lookup.h"

static struct texel blend_levels(const struct lookup *lookup, ir_value lod, bool linear)
{
    struct ir_builder *b = lookup->b;
    ir_value position = ir_f2i_round(b, build_scale(b, lod, FRACTION_ONE));
    ir_value level = ir_shr(b, position, ir_int(b, FRACTION_BITS));
    ir_value fraction = ir_and(b, position, ir_int(b, FRACTION_ONE - 1));
    ir_value between = ir_ine(b, fraction, ir_int(b, 0));
    struct texel_variable result = texel_variable_create(lookup, lookup_level(lookup, level, linear));

    ir_if_any(b, ir_mand(b, between, lookup->mask));
    ir_value next = ir_imin(b, ir_iadd(b, level, ir_int(b, 1)), LOOKUP_LOAD(lookup, last_level));
    struct texel coarse = lookup_level(lookup, next, linear), fine = texel_get(lookup, result);
    if (lookup->fixed_point) {
        texel_set(lookup, result, texel_lerp(lookup, fine, coarse, fixed_point_weight(b, position)));
    } else {
        ir_value weight = build_scale(b, ir_i2f(b, fraction), 1.0f / FRACTION_ONE);
        texel_set(lookup, result,
                  texel_select(lookup, between, texel_lerp(lookup, fine, coarse, weight), fine));
    }
    ir_end_if(b);
    return texel_get(lookup, result);
}

static ir_value nearest_level(struct ir_builder *b, ir_value lod)
{
    return ir_fceil(b, ir_fsub(b, lod, ir_float(b, 0.5f)));
}

static struct texel probe(const struct lookup *lookup, ir_value lod)
{
    struct ir_builder *b = lookup->b;
    bool linear = lookup->key->flags & SAMPLER_MIN_LINEAR;
    if (lookup->key->mipmap == MIPMAP_NONE)
        return lookup_level(lookup, ir_int(b, 0), linear);

    lod = lookup_clamp_to_levels(lookup, lod);
    if (lookup->key->mipmap == MIPMAP_LINEAR)
        return blend_levels(lookup, lod, linear);
    return lookup_level(lookup, ir_f2i(b, nearest_level(b, lod)), linear);
}

static struct texel minify(const struct lookup *lookup, ir_value lod, const struct footprint *footprint)
{
    return footprint->length ? lookup_anisotropic(lookup, lod, footprint) : probe(lookup, lod);
}

/* For filters that differ. Most blocks need only one of them. */
static struct texel minify_or_magnify(const struct lookup *lookup, ir_value lod,
                                      const struct footprint *footprint)
{
    struct ir_builder *b = lookup->b;
    ir_value minified = ir_flt(b, ir_float(b, 0), lod);
    struct texel_variable result = texel_variable_create(lookup, texel_zero(lookup));
    struct lookup some = *lookup;

    some.mask = ir_mand(b, lookup->mask, minified);
    ir_if_any(b, some.mask);
    texel_set(lookup, result, minify(&some, lod, footprint));
    ir_end_if(b);

    some.mask = ir_mand(b, lookup->mask, ir_mnot(b, minified));
    ir_if_any(b, some.mask);
    struct texel magnified = lookup_level(&some, ir_int(b, 0), lookup->key->flags & SAMPLER_MAG_LINEAR);
    texel_set(lookup, result, texel_select(lookup, minified, texel_get(lookup, result), magnified));
    ir_end_if(b);
    return texel_get(lookup, result);
}

/* Also moves a cube map's coordinates onto their face. */
static struct gradients find_gradients(struct lookup *lookup, const struct sample_request *request)
{
    struct gradients gradients = {0};
    for (unsigned i = 0; i < sampler_direction_count(lookup->key->target); i++) {
        ir_value *dx = &gradients.along[0][i], *dy = &gradients.along[1][i];
        if (request->lod_mode == LOD_EXPLICIT) {
            *dx = *dy = ir_float(lookup->b, 0);
        } else if (request->lod_mode == LOD_GRADIENTS) {
            *dx = request->dx[i];
            *dy = request->dy[i];
        } else {
            *dx = build_ddx(lookup->b, request->coords[i]);
            *dy = build_ddy(lookup->b, request->coords[i]);
        }
    }
    if (sampler_is_cube(lookup->key->target))
        lookup_project_cube(lookup, &gradients);
    return gradients;
}

static ir_value find_lod(const struct lookup *lookup, const struct sample_request *request,
                         const struct gradients *gradients, struct footprint *footprint)
{
    struct ir_builder *b = lookup->b;
    ir_value lod = request->lod;
    if (request->lod_mode != LOD_EXPLICIT)
        lod = lookup->key->flags & SAMPLER_ANISOTROPIC ? lookup_anisotropic_lod(lookup, gradients, footprint)
                                                       : lookup_isotropic_lod(lookup, gradients);
    if (request->lod_mode == LOD_BIAS)
        lod = ir_fadd(b, lod, request->lod);
    return lookup->key->flags & SAMPLER_ADJUSTS_LOD ? ir_fadd(b, lod, LOOKUP_LOAD(lookup, lod_bias)) : lod;
}

static ir_value limit_lod(const struct lookup *lookup, ir_value lod)
{
    if (!(lookup->key->flags & SAMPLER_ADJUSTS_LOD))
        return lod;
    return build_clamp(lookup->b, lod, LOOKUP_LOAD(lookup, min_lod), LOOKUP_LOAD(lookup, max_lod));
}

/* ARB_texture_query_lod. */
static struct ir_vector query_lod(struct lookup *lookup, const struct sample_request *request)
{
    struct gradients gradients = find_gradients(lookup, request);
    struct ir_vector result = vector_constant(lookup->b, 0, 0, 0, 1);
    result.c[1] = find_lod(lookup, request, &gradients, &(struct footprint){0});
    if (lookup->key->mipmap != MIPMAP_NONE)
        result.c[0] = lookup_clamp_to_levels(lookup, limit_lod(lookup, result.c[1]));
    if (lookup->key->mipmap == MIPMAP_NEAREST)
        result.c[0] = nearest_level(lookup->b, result.c[0]);
    return result;
}

static void choose_layer(struct lookup *lookup, ir_value coordinate)
{
    struct ir_builder *b = lookup->b;
    ir_value faces = ir_float(b, lookup->slice ? CUBE_FACES : 1);
    ir_value last = ir_fsub(b, ir_i2f(b, LOOKUP_LOAD(lookup, size[lookup->axes])), faces);
    ir_value layer = ir_ffloor(b, ir_fadd(b, coordinate, ir_float(b, 0.5f)));
    ir_value first = ir_f2i(b, build_clamp(b, ir_fmul(b, layer, faces), ir_float(b, 0), last));
    lookup->slice = lookup->slice ? ir_iadd(b, first, lookup->slice) : first;
}

/* Chooses the face and the layer. */
static struct gradients find_slice(struct lookup *lookup, const struct sample_request *request)
{
    enum sampler_target target = lookup->key->target;
    struct gradients gradients = find_gradients(lookup, request);
    if (sampler_is_array(target))
        choose_layer(lookup, request->coords[sampler_direction_count(target)]);
    return gradients;
}

static struct texel filter(struct lookup *lookup, const struct sample_request *request)
{
    struct gradients gradients = find_slice(lookup, request);
    bool filters_differ =
        !(lookup->key->flags & SAMPLER_MIN_LINEAR) != !(lookup->key->flags & SAMPLER_MAG_LINEAR);
    if (!filters_differ && lookup->key->mipmap == MIPMAP_NONE && !(lookup->key->flags & SAMPLER_ANISOTROPIC))
        return probe(lookup, IR_NONE);
    struct footprint footprint = {0};
    ir_value lod = limit_lod(lookup, find_lod(lookup, request, &gradients, &footprint));
    return filters_differ ? minify_or_magnify(lookup, lod, &footprint) : minify(lookup, lod, &footprint);
}

static bool has_byte_texels(const struct sampler_key *key)
{
    return format_has_byte_channels(&format_table[format_decoded(key->format)]) &&
           !(key->flags & SAMPLER_SRGB);
}

static struct lookup begin_lookup(struct ir_builder *b, const struct sampler_key *key,
                                  struct ir_uniform uniforms, const struct sample_request *request)
{
    struct lookup lookup = {
        .b = b,
        .key = key,
        .uniforms = uniforms,
        .axes = sampler_axes(key->target),
        .format = format_decoded(key->format),
        .fixed_point = request->kind == SAMPLE_TEXEL
                           ? has_byte_texels(key)
                           : request->kind == SAMPLE_FILTERED && sampler_is_packed(key),
        .coords = {request->coords[0], request->coords[1], request->coords[2]},
        .offsets = request->offsets,
        .reference = request->reference ? request->reference : ir_float(b, 0),
        .mask = request->mask ? request->mask : ir_bool(b, true),
    };
    for (unsigned i = 0; i < 4; i++) {
        unsigned channel = key->swizzle[i];
        if (channel <= SWIZZLE_A)
            lookup.parts |= BIT(lookup.fixed_point ? texel_channel_byte(&lookup, channel) % 2 : channel);
    }
    return lookup;
}

/* Smaller channels are filtered as bytes too, but without a filter they keep their exact values. */
bool sampler_is_packed(const struct sampler_key *key)
{
    const bool filters = key->flags & (SAMPLER_MIN_LINEAR | SAMPLER_MAG_LINEAR);
    if (key->reduction)
        return false;
    return key->target == SAMPLER_NONE || has_byte_texels(key) ||
           (filters && format_fits_bytes(format_decoded(key->format)) && !(key->flags & SAMPLER_SRGB));
}

/* The channel's byte at the bottom of a word. */
static ir_value extract_channel(const struct lookup *lookup, struct texel texel, unsigned channel)
{
    unsigned byte = texel_channel_byte(lookup, channel);
    ir_value source = texel.word ? texel.word : texel.parts[byte % 2];
    return ir_bytes(lookup->b, source,
                    ir_int(lookup->b, IR_ZERO_BYTE * 0x01010100u | (texel.word ? byte : byte & 2)));
}

/* What SWIZZLE_ZERO or SWIZZLE_ONE stands for. */
static ir_value constant_channel(struct ir_builder *b, const struct sample_request *request, unsigned channel)
{
    return request->integers ? ir_int(b, channel == SWIZZLE_ONE) : ir_float(b, channel == SWIZZLE_ONE);
}

static struct ir_vector swizzle_texel(const struct lookup *lookup, const struct sample_request *request,
                                      struct texel texel)
{
    struct ir_builder *b = lookup->b;
    struct ir_vector color;

    for (unsigned i = 0; i < 4; i++) {
        unsigned channel = lookup->key->swizzle[i];
        if (channel > SWIZZLE_A)
            color.c[i] = constant_channel(b, request, channel);
        else if (lookup->fixed_point)
            color.c[i] = build_scale(b, ir_i2f(b, extract_channel(lookup, texel, channel)), 1.0f / UINT8_MAX);
        else
            color.c[i] = texel.parts[channel];
    }
    return color;
}

static struct ir_vector gather(struct lookup *lookup, const struct sample_request *request)
{
    const unsigned channel = lookup->key->swizzle[request->component];

    if (channel > SWIZZLE_A)
        return vector_splat(constant_channel(lookup->b, request, channel));
    find_slice(lookup, request);
    return lookup_gather(lookup, channel);
}

/* Only robust access promises zeros outside the texture, but programs count on them everywhere. */
static struct ir_vector fetch(struct lookup *lookup, const struct sample_request *request)
{
    struct ir_vector color = swizzle_texel(lookup, request, lookup_texel(lookup, request));
    for (unsigned i = 0; i < 4; i++) {
        if (lookup->key->swizzle[i] <= SWIZZLE_A)
            color.c[i] = ir_select(lookup->b, lookup->outside, ir_int(lookup->b, 0), color.c[i]);
    }
    return color;
}

static struct ir_vector answer(struct lookup *lookup, const struct sample_request *request)
{
    switch (request->kind) {
    case SAMPLE_FILTERED:
        return swizzle_texel(lookup, request, filter(lookup, request));
    case SAMPLE_TEXEL:
        return fetch(lookup, request);
    case SAMPLE_SIZE:
        return lookup_size(lookup, request->lod);
    case SAMPLE_LEVELS:
        return vector_splat(ir_iadd(lookup->b, LOOKUP_LOAD(lookup, last_level), ir_int(lookup->b, 1)));
    case SAMPLE_SAMPLES:
        return vector_splat(LOOKUP_LOAD(lookup, samples));
    case SAMPLE_GATHER:
        return gather(lookup, request);
    default:
        return query_lod(lookup, request);
    }
}

void sampler_build(struct ir_builder *b, const struct sampler_key *key, struct ir_uniform uniforms,
                   const struct sample_request *request, ir_value rgba[4])
{
    if (key->target == SAMPLER_NONE) {
        for (unsigned i = 0; i < 4; i++) {
            const unsigned component = request->kind == SAMPLE_GATHER ? request->component : i;
            rgba[i] = constant_channel(b, request, component == SWIZZLE_A ? SWIZZLE_ONE : SWIZZLE_ZERO);
        }
        return;
    }
    struct sampler_key own = *key;
    if (request->kind == SAMPLE_TEXEL && key->skips_decode)
        own.flags |= SAMPLER_SRGB;
    struct lookup lookup = begin_lookup(b, &own, uniforms, request);
    const struct ir_vector result = answer(&lookup, request);
    memcpy(rgba, result.c, sizeof(result));
}

static ir_value narrow(const struct lookup *lookup, struct texel texel)
{
    struct ir_builder *b = lookup->b;
    if (texel.word)
        return texel.word;
    ir_value even = lookup->parts & BIT(0) ? texel.parts[0] : ir_int(b, 0);
    return lookup->parts & BIT(1) ? ir_or(b, even, ir_shl16(b, texel.parts[1], ir_int(b, 8))) : even;
}

ir_value sampler_build_packed(struct ir_builder *b, const struct sampler_key *key, struct ir_uniform uniforms,
                              const struct sample_request *request)
{
    if (key->target == SAMPLER_NONE)
        return ir_int(b, 0xff000000);
    struct lookup lookup = begin_lookup(b, key, uniforms, request);
    ir_value word = narrow(&lookup, filter(&lookup, request));

    /* A byte that is set afterwards may stay in place, so that RGB needs no shuffle. */
    uint32_t selector = 0, ones = 0;
    for (unsigned i = 0; i < 4; i++) {
        unsigned channel = key->swizzle[i], byte = format_table[FORMAT_BGRA8].channels[i].shift / 8;
        unsigned source = channel <= SWIZZLE_A     ? texel_channel_byte(&lookup, channel)
                          : channel == SWIZZLE_ONE ? byte
                                                   : IR_ZERO_BYTE;
        selector |= source << 8 * byte;
        ones |= (channel == SWIZZLE_ONE ? 0xffu : 0) << 8 * byte;
    }
    if (selector != IR_SAME_BYTES)
        word = ir_bytes(b, word, ir_int(b, selector));
    return ir_or(b, word, ir_int(b, ones));
}
