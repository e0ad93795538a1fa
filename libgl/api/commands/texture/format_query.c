/* glGetInternalformat (OpenGL 4.6, section 22.3). A name that does not apply gets 0, GL_NONE or GL_FALSE. */
#include "api/commands/texture/image.h"
#include "api/formats/es_formats.h"
#include "format/convert.h"

/* A format, in a texture of some target or in a renderbuffer. */
struct format_use {
    const struct offer *offer;
    const struct internal_format *format;
    enum sampler_target target; /* SAMPLER_NONE for a renderbuffer */
};

static GLenum support(bool supported)
{
    return supported ? GL_FULL_SUPPORT : GL_NONE;
}

/* GL_RGB and GL_RGBA are colour-renderable in ES too, though only a texture can have them. */
static const struct internal_format *renderable_format(GLenum name, const struct offer *offer)
{
    return name == GL_RGB || name == GL_RGBA ? internal_format_for_texture(name, offer)
                                             : internal_format_for_renderbuffer(name, offer);
}

static bool has_samples(enum sampler_target target)
{
    return target == SAMPLER_NONE || sampler_is_multisample(target);
}

/* NULL if nothing of this target can have the format. */
static const struct internal_format *find_format(const struct offer *offer, enum sampler_target target,
                                                 GLenum name)
{
    if (has_samples(target))
        return renderable_format(name, offer);
    if (target == SAMPLER_BUFFER)
        return buffer_texture_format(name, offer);
    const struct internal_format *format = internal_format_for_texture(name, offer);
    return format && target_holds_format(offer, target, format) ? format : NULL;
}

static int max_samples(const struct format_use *use)
{
    return use->format && has_samples(use->target) ? internal_format_max_samples(use->format, use->offer) : 0;
}

static bool is_renderable(const struct format_use *use)
{
    return use->target != SAMPLER_BUFFER && (!internal_format_has_color(use->format) ||
                                             internal_format_color_renderable(use->format, use->offer));
}

/* Whether a lookup by coordinates reads it, and so whether the client's pixels can fill it. */
static bool is_sampled(const struct format_use *use)
{
    return !has_samples(use->target) && use->target != SAMPLER_BUFFER;
}

static bool is_filtered(const struct format_use *use)
{
    return is_sampled(use) && use->format->storage && !internal_format_is_integer(use->format);
}

static bool is_gathered(const struct format_use *use)
{
    return is_sampled(use) && sampler_axes(use->target) == 2;
}

static bool has_mipmaps(const struct format_use *use)
{
    return use->target != SAMPLER_NONE && sampler_has_levels(use->target);
}

static bool is_image(const struct format_use *use)
{
    return use->target != SAMPLER_NONE && internal_format_for_image(use->format->name, use->offer);
}

/* 0 along an axis that the target lacks. */
static int64_t max_extent(enum sampler_target target, unsigned axis)
{
    if (target == SAMPLER_NONE)
        return axis < 2 ? MAX_IMAGE_SIZE : 0;
    if (axis >= sampler_axes(target))
        return axis < sampler_dimensions(target) ? MAX_ARRAY_TEXTURE_LAYERS : 0;
    return target == SAMPLER_BUFFER ? MAX_BUFFER_TEXTURE_SIZE : texture_max_size(target);
}

static int64_t max_texels(const struct format_use *use)
{
    int64_t texels = sampler_is_cube(use->target)          ? CUBE_FACES
                     : sampler_is_multisample(use->target) ? MAX(max_samples(use), 1)
                                                           : 1;

    for (unsigned axis = 0; axis < 3; axis++)
        texels *= MAX(max_extent(use->target, axis), 1);
    return texels;
}

struct client_pair {
    GLenum format, type;
};

/* The client's pixels that lose nothing. A format that ES lacks goes by its channels. */
static struct client_pair native_pair(const struct internal_format *internal)
{
    static const GLenum types[][3] = {
        [CHANNEL_UNORM] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT},
        [CHANNEL_SNORM] = {GL_BYTE, GL_SHORT, GL_INT},
        [CHANNEL_UINT] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT},
        [CHANNEL_SINT] = {GL_BYTE, GL_SHORT, GL_INT},
        [CHANNEL_FLOAT] = {GL_HALF_FLOAT, GL_HALF_FLOAT, GL_FLOAT},
    };
    struct client_pair pair;
    if (internal->flags & INTERNAL_ES3_RENDERBUFFER && es_native_pair(internal, &pair.format, &pair.type))
        return pair;

    const struct format_info *info = &format_table[format_decoded(internal->storage)];
    const unsigned bits = MAX(info->channels[SWIZZLE_R].bits, info->channels[SWIZZLE_A].bits);
    pair.format = internal->base == BASE_INTENSITY ? GL_RED : internal->base_name;
    if (channel_is_integer(info->type))
        pair.format = pixel_format_for_integers(pair.format);
    pair.type = pair.format == GL_DEPTH_STENCIL         ? GL_UNSIGNED_INT_24_8
                : info->type == CHANNEL_SHARED_EXPONENT ? GL_UNSIGNED_INT_5_9_9_9_REV
                                                        : types[info->type][(bits > 8) + (bits > 16)];
    return pair;
}

/* Table 8.27. */
static GLenum image_class(const struct internal_format *format)
{
    static const GLenum classes[][3] = {
        [BASE_RGBA] = {GL_IMAGE_CLASS_4_X_8, GL_IMAGE_CLASS_4_X_16, GL_IMAGE_CLASS_4_X_32},
        [BASE_RG] = {GL_IMAGE_CLASS_2_X_8, GL_IMAGE_CLASS_2_X_16, GL_IMAGE_CLASS_2_X_32},
        [BASE_RED] = {GL_IMAGE_CLASS_1_X_8, GL_IMAGE_CLASS_1_X_16, GL_IMAGE_CLASS_1_X_32},
    };
    const unsigned bits = internal_format_bits(format, GL_RED);
    return bits == 10   ? GL_IMAGE_CLASS_10_10_10_2
           : bits == 11 ? GL_IMAGE_CLASS_11_11_10
                        : classes[format->base][bits / 16];
}

/* Each of the following answers the names of one topic, and gives -1 for any other. */

static int64_t describe_channels(const struct format_use *use, GLenum pname)
{
    static const GLenum channels[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_DEPTH, GL_STENCIL};
    const unsigned sized = pname - GL_INTERNALFORMAT_RED_SIZE, typed = pname - GL_INTERNALFORMAT_RED_TYPE;
    const struct internal_format *format = use->format;

    if (sized < ARRAY_SIZE(channels))
        return internal_format_bits(format, channels[sized]);
    if (typed < ARRAY_SIZE(channels))
        return internal_format_type(format, channels[typed]);
    switch (pname) {
    case GL_INTERNALFORMAT_SHARED_SIZE:
        return format->storage == FORMAT_RGB9_E5 ? SHARED_EXPONENT_BITS : 0;
    case GL_COLOR_COMPONENTS:
        return internal_format_has_color(format);
    case GL_DEPTH_COMPONENTS:
        return internal_format_has_depth(format);
    case GL_STENCIL_COMPONENTS:
        return internal_format_has_stencil(format);
    case GL_COLOR_ENCODING:
        return internal_format_is_srgb(format)     ? GL_SRGB
               : internal_format_has_color(format) ? GL_LINEAR
                                                   : GL_NONE;
    default:
        return -1;
    }
}

static int64_t describe_storage(const struct format_use *use, GLenum pname)
{
    const struct format_info *info = &format_table[use->format->storage];
    const bool compressed = internal_format_is_compressed(use->format);
    const bool viewed = use->target != SAMPLER_NONE && use->target != SAMPLER_BUFFER;

    switch (pname) {
    case GL_MAX_WIDTH:
    case GL_MAX_HEIGHT:
    case GL_MAX_DEPTH:
        return max_extent(use->target, pname - GL_MAX_WIDTH);
    case GL_MAX_LAYERS:
        return sampler_is_array(use->target) ? MAX_ARRAY_TEXTURE_LAYERS : 0;
    case GL_MAX_COMBINED_DIMENSIONS:
        return max_texels(use);
    case GL_NUM_SAMPLE_COUNTS:
        return __builtin_ctz(MAX(max_samples(use), 1));
    case GL_TEXTURE_COMPRESSED:
        return compressed;
    case GL_TEXTURE_COMPRESSED_BLOCK_WIDTH:
    case GL_TEXTURE_COMPRESSED_BLOCK_HEIGHT:
        return info->block[pname - GL_TEXTURE_COMPRESSED_BLOCK_WIDTH];
    case GL_TEXTURE_COMPRESSED_BLOCK_SIZE:
        return compressed ? info->bytes : 0;
    case GL_CLEAR_BUFFER:
        return support(use->target == SAMPLER_BUFFER);
    case GL_CLEAR_TEXTURE:
        return support(viewed && !compressed);
    case GL_TEXTURE_VIEW:
        return support(viewed && use->format->flags & INTERNAL_SIZED);
    case GL_VIEW_COMPATIBILITY_CLASS:
        return viewed ? internal_format_view_class(use->format) : GL_NONE;
    case GL_TEXTURE_IMAGE_FORMAT:
    case GL_GET_TEXTURE_IMAGE_FORMAT:
        return is_sampled(use) ? native_pair(use->format).format : GL_NONE;
    case GL_TEXTURE_IMAGE_TYPE:
    case GL_GET_TEXTURE_IMAGE_TYPE:
        return is_sampled(use) ? native_pair(use->format).type : GL_NONE;
    default:
        return -1;
    }
}

static int64_t describe_drawing(const struct format_use *use, GLenum pname)
{
    const struct internal_format *format = use->format;
    const bool renderable = is_renderable(use), color = renderable && internal_format_has_color(format);
    const bool texture = renderable && use->target != SAMPLER_NONE;

    switch (pname) {
    case GL_COLOR_RENDERABLE:
        return color;
    case GL_DEPTH_RENDERABLE:
        return internal_format_has_depth(format);
    case GL_STENCIL_RENDERABLE:
        return internal_format_has_stencil(format);
    case GL_FRAMEBUFFER_RENDERABLE:
    case GL_READ_PIXELS:
        return support(renderable);
    case GL_FRAMEBUFFER_RENDERABLE_LAYERED:
        return support(renderable && image_target_has_layers(use->target));
    case GL_FRAMEBUFFER_BLEND:
        return support(color && !internal_format_is_integer(format));
    case GL_SRGB_WRITE:
        return support(color && internal_format_is_srgb(format));
    case GL_READ_PIXELS_FORMAT:
        return renderable ? native_pair(format).format : GL_NONE;
    case GL_READ_PIXELS_TYPE:
        return renderable ? native_pair(format).type : GL_NONE;
    case GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST:
    case GL_SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE:
        return support(texture && internal_format_has_depth(format));
    case GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST:
    case GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE:
        return support(texture && internal_format_has_stencil(format));
    default:
        return -1;
    }
}

static int64_t describe_sampling(const struct format_use *use, GLenum pname)
{
    const bool texture = use->target != SAMPLER_NONE, depth = internal_format_has_depth(use->format);

    /* These names are in the order of the stages. */
    if (pname - GL_VERTEX_TEXTURE < STAGE_COUNT)
        return support(texture && offer_stages(use->offer) & BIT(pname - GL_VERTEX_TEXTURE));
    switch (pname) {
    case GL_MIPMAP:
        return has_mipmaps(use);
    case GL_MANUAL_GENERATE_MIPMAP:
    case GL_AUTO_GENERATE_MIPMAP:
        return support(has_mipmaps(use) && format_generates_mipmaps(use->format, use->offer) &&
                       (pname == GL_MANUAL_GENERATE_MIPMAP || use->offer->has.legacy));
    case GL_SRGB_READ:
    case GL_SRGB_DECODE_ARB:
        return support(texture && internal_format_is_srgb(use->format));
    case GL_FILTER:
        return support(is_filtered(use));
    case GL_TEXTURE_REDUCTION_MODE_ARB:
        return is_filtered(use);
    case GL_TEXTURE_SHADOW:
        return support(is_sampled(use) && depth);
    case GL_TEXTURE_GATHER:
        return support(is_gathered(use));
    case GL_TEXTURE_GATHER_SHADOW:
        return support(is_gathered(use) && depth);
    default:
        return -1;
    }
}

static int64_t describe_images(const struct format_use *use, GLenum pname)
{
    const struct internal_format *format = use->format;
    const bool image = is_image(use);

    switch (pname) {
    case GL_SHADER_IMAGE_LOAD:
    case GL_SHADER_IMAGE_STORE:
        return support(image);
    case GL_SHADER_IMAGE_ATOMIC:
        return support(image && (format->name == GL_R32I || format->name == GL_R32UI));
    case GL_IMAGE_TEXEL_SIZE:
        return image ? format_unit_bits(format->storage) : 0;
    case GL_IMAGE_COMPATIBILITY_CLASS:
        return image ? image_class(format) : GL_NONE;
    case GL_IMAGE_PIXEL_FORMAT:
        return image ? native_pair(format).format : GL_NONE;
    case GL_IMAGE_PIXEL_TYPE:
        return image ? native_pair(format).type : GL_NONE;
    case GL_IMAGE_FORMAT_COMPATIBILITY_TYPE:
        return use->target != SAMPLER_NONE && use->target != SAMPLER_BUFFER
                   ? GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE
                   : GL_NONE;
    default:
        return -1;
    }
}

static int64_t describe(const struct format_use *use, GLenum pname)
{
    static int64_t (*const topics[])(const struct format_use *use, GLenum pname) = {
        describe_channels, describe_storage, describe_drawing, describe_sampling, describe_images};
    int64_t answer = -1;

    for (size_t i = 0; i < ARRAY_SIZE(topics) && answer < 0; i++)
        answer = topics[i](use, pname);
    return answer;
}

/* Gives the number of answers, which is 0 after an error too. */
static unsigned query(struct context *ctx, GLenum target, GLenum internalformat, GLenum pname, GLsizei count,
                      int64_t answers[MAX_SAMPLES])
{
    const struct offer *offer = &ctx->offer;
    const bool full = offer->has.ARB_internalformat_query2;
    const struct texture_target *found =
        texture_target_find(ctx, target, full ? TARGET_BINDABLE : TARGET_MULTISAMPLE);
    struct format_use use = {offer, .target = found ? found->target : SAMPLER_NONE};

    use.format = find_format(offer, use.target, internalformat);
    REQUIRE_ENUM_OR(0, found || target == GL_RENDERBUFFER, target);
    REQUIRE_ENUM_OR(0, full || use.format, internalformat);
    REQUIRE_ENUM_OR(0, full || pname == GL_NUM_SAMPLE_COUNTS || pname == GL_SAMPLES, pname);
    REQUIRE_OR(0, count >= 0, GL_INVALID_VALUE, "count %d is negative", count);

    unsigned given = 1;
    if (pname == GL_SAMPLES) {
        given = 0;
        for (int samples = max_samples(&use); samples > 1; samples /= 2)
            answers[given++] = samples;
    } else if (pname == GL_INTERNALFORMAT_SUPPORTED || pname == GL_INTERNALFORMAT_PREFERRED) {
        answers[0] = !use.format ? GL_NONE : pname == GL_INTERNALFORMAT_SUPPORTED ? GL_TRUE : internalformat;
    } else {
        /* Any format tells whether the name is known. */
        const bool supported = use.format;
        use.format = supported ? use.format : internal_format_next(NULL);
        const int64_t answer = describe(&use, pname);
        REQUIRE_ENUM_OR(0, answer >= 0, pname);
        answers[0] = supported ? answer : 0;
    }
    return MIN(given, (unsigned)count);
}

void api_GetInternalformativ(struct context *ctx, GLenum target, GLenum internalformat, GLenum pname,
                             GLsizei count, GLint *params)
{
    int64_t answers[MAX_SAMPLES];
    for (unsigned i = query(ctx, target, internalformat, pname, count, answers); i-- > 0;)
        params[i] = (GLint)MIN(answers[i], INT32_MAX);
}

void api_GetInternalformati64v(struct context *ctx, GLenum target, GLenum internalformat, GLenum pname,
                               GLsizei count, GLint64 *params)
{
    int64_t answers[MAX_SAMPLES];
    for (unsigned i = query(ctx, target, internalformat, pname, count, answers); i-- > 0;)
        params[i] = answers[i];
}
