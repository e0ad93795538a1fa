/* glTexParameter, glSamplerParameter and their queries (OpenGL 2.1, section 3.8.4). */
#include "api/commands/texture/functions.h"
#include "api/objects/texture_storage.h"
#include "api/state/context.h"

/* Every value is held in one word. */
enum kind { KIND_ENUM, KIND_LEVEL, KIND_BOOLEAN, KIND_FLOAT, KIND_ANISOTROPY, KIND_PRIORITY, KIND_COLOR };

union word {
    GLint integer;
    float real;
};

struct texture_parameter {
    GLenum pname;
    uint8_t kind; /* enum kind */
    uint8_t count;
    uint8_t offset; /* in struct texture_parameters, which starts with a sampler's */
    const GLenum *allowed;
};

#define ROW(pname, kind, count, member, allowed)                                             \
    {                                                                                        \
        GL_##pname, KIND_##kind, count, offsetof(struct texture_parameters, member), allowed \
    }

static const GLenum wraps[] = {GL_REPEAT,          GL_CLAMP_TO_EDGE,        GL_MIRRORED_REPEAT, GL_CLAMP,
                               GL_CLAMP_TO_BORDER, GL_MIRROR_CLAMP_TO_EDGE, GL_INVALID_INDEX};
static const GLenum mag_filters[] = {GL_NEAREST, GL_LINEAR, GL_INVALID_INDEX};
static const GLenum min_filters[] = {GL_NEAREST,
                                     GL_LINEAR,
                                     GL_NEAREST_MIPMAP_NEAREST,
                                     GL_LINEAR_MIPMAP_NEAREST,
                                     GL_NEAREST_MIPMAP_LINEAR,
                                     GL_LINEAR_MIPMAP_LINEAR,
                                     GL_INVALID_INDEX};
static const GLenum compare_modes[] = {GL_NONE, GL_COMPARE_R_TO_TEXTURE, GL_INVALID_INDEX};
static const GLenum compare_funcs[] = {GL_NEVER,    GL_LESS,   GL_EQUAL,  GL_LEQUAL,       GL_GREATER,
                                       GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS, GL_INVALID_INDEX};
static const GLenum decodes[] = {GL_DECODE_EXT, GL_SKIP_DECODE_EXT, GL_INVALID_INDEX};
static const GLenum reductions[] = {GL_WEIGHTED_AVERAGE_ARB, GL_MIN, GL_MAX, GL_INVALID_INDEX};
static const GLenum aspects[] = {GL_DEPTH_COMPONENT, GL_STENCIL_INDEX, GL_INVALID_INDEX};
static const GLenum depth_modes[] = {GL_LUMINANCE, GL_INTENSITY, GL_ALPHA, GL_RED, GL_INVALID_INDEX};
static const GLenum swizzles[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE, GL_INVALID_INDEX};

/* clang-format off */
static const struct texture_parameter parameters[] = {
    ROW(TEXTURE_MIN_FILTER,         ENUM,       1, sampler.min_filter,     min_filters),
    ROW(TEXTURE_MAG_FILTER,         ENUM,       1, sampler.mag_filter,     mag_filters),
    ROW(TEXTURE_WRAP_S,             ENUM,       1, sampler.wrap[0],        wraps),
    ROW(TEXTURE_WRAP_T,             ENUM,       1, sampler.wrap[1],        wraps),
    ROW(TEXTURE_WRAP_R,             ENUM,       1, sampler.wrap[2],        wraps),
    ROW(TEXTURE_COMPARE_MODE,       ENUM,       1, sampler.compare_mode,   compare_modes),
    ROW(TEXTURE_COMPARE_FUNC,       ENUM,       1, sampler.compare_func,   compare_funcs),
    ROW(TEXTURE_SRGB_DECODE_EXT,    ENUM,       1, sampler.srgb_decode,    decodes),
    ROW(TEXTURE_REDUCTION_MODE_ARB, ENUM,       1, sampler.reduction_mode, reductions),
    ROW(TEXTURE_CUBE_MAP_SEAMLESS,  BOOLEAN,    1, sampler.seamless,       NULL),
    ROW(TEXTURE_MIN_LOD,            FLOAT,      1, sampler.min_lod,        NULL),
    ROW(TEXTURE_MAX_LOD,            FLOAT,      1, sampler.max_lod,        NULL),
    ROW(TEXTURE_LOD_BIAS,           FLOAT,      1, sampler.lod_bias,       NULL),
    ROW(TEXTURE_MAX_ANISOTROPY_EXT, ANISOTROPY, 1, sampler.max_anisotropy, NULL),
    ROW(TEXTURE_BORDER_COLOR,       COLOR,      4, sampler.border_color,   NULL),
    ROW(TEXTURE_BASE_LEVEL,         LEVEL,      1, base_level,             NULL),
    ROW(TEXTURE_MAX_LEVEL,          LEVEL,      1, max_level,              NULL),
    ROW(DEPTH_TEXTURE_MODE,         ENUM,       1, depth_mode,             depth_modes),
    ROW(DEPTH_STENCIL_TEXTURE_MODE, ENUM,       1, depth_stencil_mode,     aspects),
    ROW(TEXTURE_SWIZZLE_R,          ENUM,       1, swizzle[0],             swizzles),
    ROW(TEXTURE_SWIZZLE_G,          ENUM,       1, swizzle[1],             swizzles),
    ROW(TEXTURE_SWIZZLE_B,          ENUM,       1, swizzle[2],             swizzles),
    ROW(TEXTURE_SWIZZLE_A,          ENUM,       1, swizzle[3],             swizzles),
    ROW(TEXTURE_SWIZZLE_RGBA,       ENUM,       4, swizzle,                swizzles),
    ROW(GENERATE_MIPMAP,            BOOLEAN,    1, generate_mipmap,        NULL),
    ROW(TEXTURE_PRIORITY,           PRIORITY,   1, priority,               NULL),
};
/* clang-format on */

static const struct texture_parameter *find_parameter(GLenum pname)
{
    for (size_t i = 0; i < ARRAY_SIZE(parameters); i++) {
        if (parameters[i].pname == pname)
            return &parameters[i];
    }
    return NULL;
}

static const struct texture_parameter *find_sampler_parameter(GLenum pname)
{
    const struct texture_parameter *parameter = find_parameter(pname);
    return parameter && parameter->offset < sizeof(struct sampler_parameters) ? parameter : NULL;
}

unsigned texture_parameter_count(GLenum pname)
{
    const struct texture_parameter *parameter = find_parameter(pname);
    return parameter ? parameter->count : 0;
}

static bool allows_enum(const struct context *ctx, enum sampler_target target,
                        const struct texture_parameter *parameter, GLenum param)
{
    if (!enum_listed(param, parameter->allowed) || !enum_exists(ctx, param))
        return false;
    if (target == SAMPLER_EXTERNAL && parameter->allowed == wraps)
        return param == GL_CLAMP_TO_EDGE;
    if ((target == SAMPLER_RECTANGLE || target == SAMPLER_EXTERNAL) && parameter->allowed == min_filters)
        return !filter_uses_mipmaps(param);
    return target != SAMPLER_RECTANGLE ||
           (param != GL_REPEAT && param != GL_MIRRORED_REPEAT && param != GL_MIRROR_CLAMP_TO_EDGE);
}

/* OpenGL ES 3.0 (equation 2.2) and OpenGL 4.2 changed the conversion of integers, so that 0 stays 0. */
static bool keeps_zero(const struct context *ctx)
{
    return ctx->offer.has.ES_3_0 || ctx->offer.has.GL_4_2;
}

static float border_component(const struct context *ctx, struct values values, unsigned index)
{
    if (values.type == VALUE_INT && keeps_zero(ctx))
        return (float)MAX(values_number(values, index) / INT32_MAX, -1);
    return values_color(values, index);
}

static bool convert(struct context *ctx, enum sampler_target target,
                    const struct texture_parameter *parameter, struct values values, unsigned index,
                    union word *word)
{
    double number = values_number(values, index);
    switch (parameter->kind) {
    case KIND_ENUM: {
        GLenum param = values_enum(values, index);
        REQUIRE_ENUM_OR(false, allows_enum(ctx, target, parameter, param), param);
        word->integer = (GLint)param;
        break;
    }
    case KIND_LEVEL:
        word->integer = query_round(number);
        REQUIRE_OR(false, word->integer >= 0, GL_INVALID_VALUE, "level %d is negative", word->integer);
        REQUIRE_OR(false,
                   !word->integer || sampler_has_levels(target) || parameter->pname == GL_TEXTURE_MAX_LEVEL,
                   GL_INVALID_OPERATION, "the base level of this target must be 0");
        break;
    case KIND_BOOLEAN:
        word->integer = number != 0;
        break;
    case KIND_ANISOTROPY:
        REQUIRE_OR(false, number >= 1, GL_INVALID_VALUE, "anisotropy %g is below 1", number);
        word->real = (float)MIN(number, SAMPLER_MAX_ANISOTROPY);
        break;
    case KIND_PRIORITY:
        word->real = (float)CLAMP(number, 0, 1);
        break;
    default:
        word->real = parameter->kind == KIND_COLOR ? border_component(ctx, values, index) : (float)number;
    }
    return true;
}

/* True if that changed anything. A sampler object has no target. */
static bool store(struct context *ctx, enum sampler_target target, const struct texture_parameter *parameter,
                  struct values values, void *state)
{
    union word words[4];
    for (unsigned i = 0; i < parameter->count; i++) {
        if (!convert(ctx, target, parameter, values, i, &words[i]))
            return false;
    }
    bool changed =
        update_bytes((char *)state + parameter->offset, words, parameter->count * sizeof(words[0]));
    /* A border of floats is undefined for an integer texture. As in Mesa, it then has their bits. */
    if (parameter->kind == KIND_COLOR)
        changed |= update_bytes(((struct sampler_parameters *)state)->border_integers,
                                values.type >= VALUE_PURE_INT ? values.data : words, sizeof(words));
    if (!changed)
        return false;
    ctx->dirty |= DIRTY_TEXTURES;
    share_group_touch(ctx);
    return true;
}

static void load(struct context *ctx, const struct texture_parameter *parameter, const void *state,
                 struct reply reply)
{
    union word words[4];
    if (parameter->kind == KIND_COLOR && reply.type >= VALUE_PURE_INT) {
        memcpy(reply.data, ((const struct sampler_parameters *)state)->border_integers, sizeof(words));
        return;
    }
    memcpy(words, (const char *)state + parameter->offset, parameter->count * sizeof(words[0]));
    for (unsigned i = 0; i < parameter->count; i++) {
        if (parameter->kind == KIND_COLOR && reply.type == VALUE_INT && keeps_zero(ctx))
            reply_number(reply, i, query_round((double)words[i].real * INT32_MAX));
        else if (parameter->kind >= KIND_PRIORITY)
            reply_color(reply, i,
                        ctx->offer.has.legacy ? pixel_clamped(ctx, CLAMP_FRAGMENT, words[i].real)
                                              : words[i].real);
        else
            reply_number(reply, i, parameter->kind >= KIND_FLOAT ? (double)words[i].real : words[i].integer);
    }
}

void texture_set_parameter(struct context *ctx, struct texture *texture, GLenum target, GLenum pname,
                           GLuint form, const void *params)
{
    const struct values values = values_of(form, params);
    const struct texture_parameter *parameter = find_parameter(pname);
    /* Mesa's display lists hold the scalar commands as vector ones, and so accept any `pname`. */
    bool listed = ctx->lists.open || ctx->lists.nesting;
    REQUIRE_ENUM(parameter && (parameter->count == 1 || !values.scalar || listed), pname);
    REQUIRE(!sampler_is_multisample(texture->target) || !find_sampler_parameter(pname), target_error(target),
            "a multisample texture has no parameter 0x%04X", pname);
    if (store(ctx, texture->target, parameter, values, &texture->parameters) &&
        parameter->kind == KIND_LEVEL) {
        /* As in Mesa, queries show the clamp of an immutable texture. */
        if (texture->immutable_levels) {
            GLint *level = pname == GL_TEXTURE_BASE_LEVEL ? &texture->parameters.base_level
                                                          : &texture->parameters.max_level;
            *level = MIN(*level, texture->immutable_levels - 1);
        }
        texture_changed(ctx, texture);
    }
}

/* Those that cannot be set. -1 for any other `pname`. */
static int64_t fixed_parameter(const struct texture *texture, GLenum pname)
{
    const struct chain_view view = texture->immutable_levels ? texture->chain.view : (struct chain_view){0};

    switch (pname) {
    case GL_TEXTURE_IMMUTABLE_FORMAT:
        return texture->immutable_levels > 0;
    case GL_TEXTURE_IMMUTABLE_LEVELS:
        return MAX(texture->immutable_levels, texture->viewed_levels);
    case GL_TEXTURE_VIEW_MIN_LEVEL:
        return view.first_level;
    case GL_TEXTURE_VIEW_NUM_LEVELS:
        return texture->immutable_levels;
    case GL_TEXTURE_VIEW_MIN_LAYER:
        return view.first_layer;
    case GL_TEXTURE_VIEW_NUM_LAYERS:
        return view.layer_count;
    case GL_IMAGE_FORMAT_COMPATIBILITY_TYPE:
        return GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE;
    case GL_TEXTURE_TARGET:
        return texture_target_name(texture->target);
    case GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES:
        return texture->target == SAMPLER_EXTERNAL ? 1 : -1;
    case GL_TEXTURE_RESIDENT:
        return true;
    default:
        return -1;
    }
}

void texture_get_parameter(struct context *ctx, const struct texture *texture, GLenum pname, GLuint form,
                           void *params)
{
    const struct reply reply = {form, params};
    const struct texture_parameter *parameter = find_parameter(pname);
    REQUIRE_ENUM(parameter || fixed_parameter(texture, pname) >= 0, pname);
    if (parameter)
        load(ctx, parameter, &texture->parameters, reply);
    else
        reply_number(reply, 0, (double)fixed_parameter(texture, pname));
}

void sampler_set_parameter(struct context *ctx, struct sampler *sampler, GLenum pname, GLuint form,
                           const void *params)
{
    const struct values values = values_of(form, params);
    const struct texture_parameter *parameter = find_sampler_parameter(pname);
    REQUIRE_ENUM(parameter && (parameter->count == 1 || !values.scalar), pname);
    store(ctx, SAMPLER_NONE, parameter, values, &sampler->parameters);
}

void sampler_get_parameter(struct context *ctx, const struct sampler *sampler, GLenum pname, GLuint form,
                           void *params)
{
    const struct reply reply = {form, params};
    const struct texture_parameter *parameter = find_sampler_parameter(pname);
    REQUIRE_ENUM(parameter, pname);
    load(ctx, parameter, &sampler->parameters, reply);
}
