/* Texture environments and the colour sum (OpenGL 2.1, sections 3.8.13 and 3.9). */
#include "kernels/bytes.h"
#include "kernels/fragment.h"

/* q is nearly always 1, and then the branch keeps a slow division out of the texel's way. */
static ir_value reciprocal_of_q(struct ir_builder *b, ir_value q)
{
    ir_value one = ir_float(b, 1);
    ir_variable result = ir_variable_create(b, one);
    ir_if_any(b, ir_fne(b, q, one));
    ir_set(b, result, build_reciprocal(b, q));
    ir_end_if(b);
    return ir_get(b, result);
}

/* Which parts of the colour a texture has, as bits of a FORMAT_BGRA8 word (table 3.20). */
static uint32_t supplied_channels(enum format_base base)
{
    return (base == BASE_ALPHA ? 0 : BYTES_RGB) |
           (format_base_swizzle[base][3] == SWIZZLE_ONE ? 0 : BYTES_ALPHA);
}

static struct sample_request unit_request(struct fragment_builder *f, unsigned unit)
{
    struct ir_builder *b = f->base.b;
    struct ir_vector coords = varying_vector(f, VARYING_TEXCOORD + unit * 4);

    if (f->key->shader.samplers[unit].target != SAMPLER_CUBE && !(f->key->hints.unit_q & BIT(unit)))
        coords = vector_scale(b, coords, reciprocal_of_q(b, coords.c[3]));
    return (struct sample_request){
        .coords = {coords.c[0], coords.c[1], coords.c[2]},
        .reference = coords.c[2],
        .lod_mode = LOD_IMPLICIT,
        .mask = f->base.live,
    };
}

/* Only where rounding to 8 bits at each unit cannot show, since nothing after it magnifies an error. */
static bool works_in_bytes(const struct fragment_key *key)
{
    bool textured = false;
    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++) {
        enum texenv_mode mode = key->texenv[unit].mode;
        if (mode == TEXENV_OFF)
            continue;
        if ((mode != TEXENV_REPLACE && mode != TEXENV_MODULATE) ||
            !sampler_is_packed(&key->shader.samplers[unit]))
            return false;
        textured = true;
    }
    return textured && targets_are_bytes(key) && !key->shading.color_sum && !key->shading.fog;
}

static struct color environments_in_bytes(struct fragment_builder *f, struct color color)
{
    struct ir_builder *b = f->base.b;

    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++) {
        const struct texenv_key *env = &f->key->texenv[unit];
        if (env->mode == TEXENV_OFF)
            continue;
        struct sample_request request = unit_request(f, unit);
        ir_value texel = sampler_build_packed(b, &f->key->shader.samplers[unit],
                                              sampler_uniform(&f->base, unit), &request);
        uint32_t supplied = supplied_channels(env->base);

        if (env->mode == TEXENV_REPLACE) {
            color.bytes = bytes_merge(b, supplied, texel,
                                      color.bytes ? color.bytes : bytes_from_floats(b, color.floats));
        } else {
            texel = ir_or(b, texel, ir_int(b, ~supplied));
            color.bytes =
                color.bytes ? bytes_multiply(b, texel, color.bytes) : bytes_scale(b, texel, color.floats);
        }
    }
    color.floats = build_unpack(b, FORMAT_BGRA8, &color.bytes);
    return color;
}

/* Tables 3.22 and 3.23, as the combiner that does the same for the colour or for alpha. */
static struct combiner_key classic_combiner(const struct texenv_key *env, unsigned unit, bool alpha)
{
    const struct combiner_key keep = {COMBINE_REPLACE, 0, {COMBINE_PREVIOUS}};
    const struct combiner_key replace = {COMBINE_REPLACE, 0, {unit}};
    const struct combiner_key modulate = {COMBINE_MODULATE, 0, {unit, COMBINE_PREVIOUS}};

    if (!(supplied_channels(env->base) & (alpha ? BYTES_ALPHA : BYTES_RGB)))
        return keep;
    if (env->mode == TEXENV_REPLACE)
        return replace;
    if (env->mode == TEXENV_DECAL) {
        if (alpha || env->base >= BASE_ALPHA)
            return keep;
        return env->base != BASE_RGBA ? replace
                                      : (struct combiner_key){COMBINE_INTERPOLATE,
                                                              0,
                                                              {unit, COMBINE_PREVIOUS, unit | COMBINE_ALPHA}};
    }
    if (env->mode == TEXENV_MODULATE || (alpha && env->base != BASE_INTENSITY))
        return modulate;
    if (env->mode == TEXENV_BLEND)
        return (struct combiner_key){COMBINE_INTERPOLATE, 0, {COMBINE_CONSTANT, COMBINE_PREVIOUS, unit}};
    return (struct combiner_key){COMBINE_ADD, 0, {unit, COMBINE_PREVIOUS}};
}

static struct combiner_key combiner(const struct texenv_key *env, unsigned unit, bool alpha)
{
    if (env->mode != TEXENV_COMBINE)
        return classic_combiner(env, unit, alpha);

    struct combiner_key key = alpha && env->rgb.function != COMBINE_DOT3_RGBA ? env->alpha : env->rgb;
    key.shift = alpha ? env->alpha.shift : env->rgb.shift;
    return key;
}

/* Indexed by enum combine_argument. A texture is sampled when it is first wanted. */
struct combiner_sources {
    struct ir_vector colors[COMBINE_PREVIOUS + 1];
    bool unbounded; /* some texel may lie outside [0, 1]; as in Mesa, only results are clamped */
};

static struct ir_vector argument(struct fragment_builder *f, struct combiner_sources *sources, unsigned code)
{
    struct ir_builder *b = f->base.b;
    unsigned source = code & COMBINE_SOURCE_MASK;
    struct ir_vector *color = &sources->colors[source];

    if (!color->c[0]) {
        struct sample_request request = unit_request(f, source);
        *color = shader_sample(&f->base, source, &request);
        sources->unbounded |= format_table[f->key->shader.samplers[source].format].type != CHANNEL_UNORM;
    }
    struct ir_vector value = code & COMBINE_ALPHA ? vector_splat(color->c[3]) : *color;
    return code & COMBINE_ONE_MINUS ? vector_map(b, ir_fsub, vector_splat(ir_float(b, 1)), value) : value;
}

/* Table 3.24, before the scale. */
static struct ir_vector combine_function(struct fragment_builder *f, struct combiner_sources *sources,
                                         const struct combiner_key *key)
{
    struct ir_builder *b = f->base.b;
    struct ir_vector half = vector_splat(ir_float(b, 0.5f));
    struct ir_vector x = argument(f, sources, key->arguments[0]);
    if (key->function == COMBINE_REPLACE)
        return x;

    struct ir_vector y = argument(f, sources, key->arguments[1]);
    switch (key->function) {
    case COMBINE_MODULATE:
        return vector_map(b, ir_fmul, x, y);
    case COMBINE_ADD:
        return vector_map(b, ir_fadd, x, y);
    case COMBINE_ADD_SIGNED:
        return vector_map(b, ir_fsub, vector_map(b, ir_fadd, x, y), half);
    case COMBINE_SUBTRACT:
        return vector_map(b, ir_fsub, x, y);
    case COMBINE_INTERPOLATE: {
        struct ir_vector weight = argument(f, sources, key->arguments[2]);
        for (unsigned i = 0; i < 4; i++)
            x.c[i] = build_lerp(b, y.c[i], x.c[i], weight.c[i]);
        return x;
    }
    default:
        return vector_splat(build_scale(
            b, vector_dot(b, vector_map(b, ir_fsub, x, half), vector_map(b, ir_fsub, y, half), 3), 4));
    }
}

static struct ir_vector combine(struct fragment_builder *f, struct combiner_sources *sources,
                                struct combiner_key key)
{
    struct ir_builder *b = f->base.b;
    struct ir_vector result =
        vector_scale(b, combine_function(f, sources, &key), ir_float(b, BIT(key.shift)));
    bool stays_in_range = !sources->unbounded && !key.shift &&
                          (key.function <= COMBINE_MODULATE || key.function == COMBINE_INTERPOLATE);
    return stays_in_range || !targets_clamp(f->key) ? result : vector_saturate(b, result);
}

static struct ir_vector environments(struct fragment_builder *f, struct ir_vector primary)
{
    struct ir_builder *b = f->base.b;
    struct combiner_sources sources = {.colors = {[COMBINE_PRIMARY] = primary, [COMBINE_PREVIOUS] = primary}};

    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++) {
        const struct texenv_key *env = &f->key->texenv[unit];
        if (env->mode == TEXENV_OFF)
            continue;

        struct ir_vector constant = vector_load(b, uniform_vector(BANK_TEXENV, unit), 4);
        sources.colors[COMBINE_CONSTANT] = targets_clamp(f->key) ? vector_saturate(b, constant) : constant;
        struct ir_vector color = combine(f, &sources, combiner(env, unit, false));
        color.c[3] = combine(f, &sources, combiner(env, unit, true)).c[3];
        sources.colors[COMBINE_PREVIOUS] = color;
    }
    return sources.colors[COMBINE_PREVIOUS];
}

struct color texenv_build(struct fragment_builder *f)
{
    struct color primary = primary_color(f);
    if (works_in_bytes(f->key))
        return environments_in_bytes(f, primary);

    struct ir_vector color = environments(f, primary.floats);
    if (f->key->shading.color_sum)
        for (unsigned i = 0; i < 3; i++)
            color.c[i] =
                ir_fadd(f->base.b, color.c[i], shader_varying(&f->base, VARYING_SECONDARY_COLOR + i));
    return memcmp(&color, &primary.floats, sizeof(color)) ? (struct color){.floats = color} : primary;
}
