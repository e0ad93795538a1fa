#include "api/formats/es_formats.h"

#include "api/base/error.h"

/* The versions that have a combination. */
enum { ES_ONLY, ES3_ONLY };

struct combination {
    GLenum internal, format, type;
    uint8_t apis;
    GLenum effective; /* where the type chooses the precision, and else GL_NONE */
};

/* clang-format off */
#define INTEGERS(stem, format)                                  \
    {stem##8UI,  format, GL_UNSIGNED_BYTE,  ES3_ONLY, GL_NONE}, \
    {stem##8I,   format, GL_BYTE,           ES3_ONLY, GL_NONE}, \
    {stem##16UI, format, GL_UNSIGNED_SHORT, ES3_ONLY, GL_NONE}, \
    {stem##16I,  format, GL_SHORT,          ES3_ONLY, GL_NONE}, \
    {stem##32UI, format, GL_UNSIGNED_INT,   ES3_ONLY, GL_NONE}, \
    {stem##32I,  format, GL_INT,            ES3_ONLY, GL_NONE}
#define NORM16(stem, format)                                  \
    {stem##16,       format, GL_UNSIGNED_SHORT, ES3_ONLY, GL_NONE}, \
    {stem##16_SNORM, format, GL_SHORT,          ES3_ONLY, GL_NONE}
#define FLOATS(format, apis, half, single) \
    {format, format, GL_HALF_FLOAT_OES, apis, half}, {format, format, GL_FLOAT, apis, single}

/* ES 3.0, tables 3.2 and 3.3, and the extensions. An internal format's first row is its native one. */
static const struct combination combinations[] = {
    {GL_RGBA,               GL_RGBA,            GL_UNSIGNED_BYTE,                  ES_ONLY,  GL_NONE},
    {GL_RGBA,               GL_RGBA,            GL_UNSIGNED_SHORT_4_4_4_4,         ES_ONLY,  GL_NONE},
    {GL_RGBA,               GL_RGBA,            GL_UNSIGNED_SHORT_5_5_5_1,         ES_ONLY,  GL_NONE},
    {GL_RGB,                GL_RGB,             GL_UNSIGNED_BYTE,                  ES_ONLY,  GL_NONE},
    {GL_RGB,                GL_RGB,             GL_UNSIGNED_SHORT_5_6_5,           ES_ONLY,  GL_NONE},
    {GL_LUMINANCE_ALPHA,    GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,                  ES_ONLY,  GL_NONE},
    {GL_LUMINANCE,          GL_LUMINANCE,       GL_UNSIGNED_BYTE,                  ES_ONLY,  GL_NONE},
    {GL_ALPHA,              GL_ALPHA,           GL_UNSIGNED_BYTE,                  ES_ONLY,  GL_NONE},
    {GL_BGRA,               GL_BGRA,            GL_UNSIGNED_BYTE,                  ES_ONLY,  GL_NONE},
    {GL_RG,                 GL_RG,              GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_RED,                GL_RED,             GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_DEPTH_COMPONENT,    GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,                 ES_ONLY,  GL_NONE},
    {GL_DEPTH_COMPONENT,    GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,                   ES_ONLY,  GL_NONE},
    {GL_DEPTH_STENCIL,      GL_DEPTH_STENCIL,   GL_UNSIGNED_INT_24_8,              ES_ONLY,  GL_NONE},

    {GL_RGBA8,              GL_RGBA,            GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_SRGB8_ALPHA8,       GL_RGBA,            GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_BGRA8_EXT,          GL_BGRA,            GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_RGBA8_SNORM,        GL_RGBA,            GL_BYTE,                           ES3_ONLY, GL_NONE},
    {GL_RGBA4,              GL_RGBA,            GL_UNSIGNED_SHORT_4_4_4_4,         ES3_ONLY, GL_NONE},
    {GL_RGBA4,              GL_RGBA,            GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_RGB5_A1,            GL_RGBA,            GL_UNSIGNED_SHORT_5_5_5_1,         ES3_ONLY, GL_NONE},
    {GL_RGB5_A1,            GL_RGBA,            GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_RGB5_A1,            GL_RGBA,            GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_NONE},
    {GL_RGB10_A2,           GL_RGBA,            GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_NONE},
    {GL_RGBA16F,            GL_RGBA,            GL_HALF_FLOAT,                     ES3_ONLY, GL_NONE},
    {GL_RGBA16F,            GL_RGBA,            GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RGBA32F,            GL_RGBA,            GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RGB8,               GL_RGB,             GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_SRGB8,              GL_RGB,             GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_RGB8_SNORM,         GL_RGB,             GL_BYTE,                           ES3_ONLY, GL_NONE},
    {GL_RGB565,             GL_RGB,             GL_UNSIGNED_SHORT_5_6_5,           ES3_ONLY, GL_NONE},
    {GL_RGB565,             GL_RGB,             GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_R11F_G11F_B10F,     GL_RGB,             GL_UNSIGNED_INT_10F_11F_11F_REV,   ES3_ONLY, GL_NONE},
    {GL_R11F_G11F_B10F,     GL_RGB,             GL_HALF_FLOAT,                     ES3_ONLY, GL_NONE},
    {GL_R11F_G11F_B10F,     GL_RGB,             GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RGB9_E5,            GL_RGB,             GL_UNSIGNED_INT_5_9_9_9_REV,       ES3_ONLY, GL_NONE},
    {GL_RGB9_E5,            GL_RGB,             GL_HALF_FLOAT,                     ES3_ONLY, GL_NONE},
    {GL_RGB9_E5,            GL_RGB,             GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RGB16F,             GL_RGB,             GL_HALF_FLOAT,                     ES3_ONLY, GL_NONE},
    {GL_RGB16F,             GL_RGB,             GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RGB32F,             GL_RGB,             GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RG8,                GL_RG,              GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_RG8_SNORM,          GL_RG,              GL_BYTE,                           ES3_ONLY, GL_NONE},
    {GL_RG16F,              GL_RG,              GL_HALF_FLOAT,                     ES3_ONLY, GL_NONE},
    {GL_RG16F,              GL_RG,              GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RG32F,              GL_RG,              GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_R8,                 GL_RED,             GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_R8_SNORM,           GL_RED,             GL_BYTE,                           ES3_ONLY, GL_NONE},
    {GL_R16F,               GL_RED,             GL_HALF_FLOAT,                     ES3_ONLY, GL_NONE},
    {GL_R16F,               GL_RED,             GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_R32F,               GL_RED,             GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_RGB10_A2UI,         GL_RGBA_INTEGER,    GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_NONE},
    {GL_DEPTH_COMPONENT16,  GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,                 ES3_ONLY, GL_NONE},
    {GL_DEPTH_COMPONENT16,  GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,                   ES3_ONLY, GL_NONE},
    {GL_DEPTH_COMPONENT24,  GL_DEPTH_COMPONENT, GL_UNSIGNED_INT,                   ES3_ONLY, GL_NONE},
    {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT,                          ES3_ONLY, GL_NONE},
    {GL_DEPTH24_STENCIL8,   GL_DEPTH_STENCIL,   GL_UNSIGNED_INT_24_8,              ES3_ONLY, GL_NONE},
    {GL_DEPTH32F_STENCIL8,  GL_DEPTH_STENCIL,   GL_FLOAT_32_UNSIGNED_INT_24_8_REV, ES3_ONLY, GL_NONE},
    {GL_STENCIL_INDEX8,     GL_STENCIL_INDEX,   GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_SRG8_EXT,           GL_RG,              GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_SR8_EXT,            GL_RED,             GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},

    /* EXT_texture_type_2_10_10_10_REV and OES_required_internalformat. */
    {GL_RGBA,               GL_RGBA,            GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_RGB10_A2},
    {GL_RGB,                GL_RGB,             GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_RGB10},
    {GL_RGB10,              GL_RGB,             GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_NONE},
    {GL_RGB8,               GL_RGB,             GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_NONE},
    {GL_RGB565,             GL_RGB,             GL_UNSIGNED_INT_2_10_10_10_REV,    ES3_ONLY, GL_NONE},
    {GL_ALPHA8,             GL_ALPHA,           GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_LUMINANCE8,         GL_LUMINANCE,       GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_LUMINANCE8_ALPHA8,  GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},
    {GL_LUMINANCE4_ALPHA4,  GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,                  ES3_ONLY, GL_NONE},

    INTEGERS(GL_RGBA, GL_RGBA_INTEGER),
    INTEGERS(GL_RGB,  GL_RGB_INTEGER),
    INTEGERS(GL_RG,   GL_RG_INTEGER),
    INTEGERS(GL_R,    GL_RED_INTEGER),

    NORM16(GL_RGBA, GL_RGBA),
    NORM16(GL_RGB,  GL_RGB),
    NORM16(GL_RG,   GL_RG),
    NORM16(GL_R,    GL_RED),

    FLOATS(GL_RGBA,            ES_ONLY,  GL_RGBA16F,                GL_RGBA32F),
    FLOATS(GL_RGB,             ES_ONLY,  GL_RGB16F,                 GL_RGB32F),
    FLOATS(GL_LUMINANCE_ALPHA, ES_ONLY,  GL_LUMINANCE_ALPHA16F_ARB, GL_LUMINANCE_ALPHA32F_ARB),
    FLOATS(GL_LUMINANCE,       ES_ONLY,  GL_LUMINANCE16F_ARB,       GL_LUMINANCE32F_ARB),
    FLOATS(GL_ALPHA,           ES_ONLY,  GL_ALPHA16F_ARB,           GL_ALPHA32F_ARB),
    FLOATS(GL_RG,              ES3_ONLY, GL_RG16F,                  GL_RG32F),
    FLOATS(GL_RED,             ES3_ONLY, GL_R16F,                   GL_R32F),
};
/* clang-format on */

static const struct combination *const combinations_end = combinations + ARRAY_SIZE(combinations);

bool es_check_pair(struct context *ctx, const struct offer *offer, GLenum format, GLenum type)
{
    bool has_format = false, has_type = false;

    for (const struct combination *row = combinations; row < combinations_end; row++) {
        if ((row->apis == ES3_ONLY && !offer->has.ES_3_0) ||
            (row->effective && !offer->has.OES_texture_float))
            continue;
        if (row->format == format && row->type == type)
            return true;
        has_format |= row->format == format;
        has_type |= row->type == type;
    }
    REQUIRE_ENUM_OR(false, has_format, format);
    REQUIRE_ENUM_OR(false, has_type, type);
    api_error(ctx, GL_INVALID_OPERATION, "type 0x%04x does not go with format 0x%04x", type, format);
    return false;
}

const struct internal_format *es_effective_format(const struct internal_format *named, GLenum format,
                                                  GLenum type)
{
    for (const struct combination *row = combinations; row < combinations_end; row++) {
        if (row->internal == named->name && row->format == format && row->type == type)
            return row->effective ? internal_format_find(row->effective, INTERNAL_BY_TYPE) : named;
    }
    return NULL;
}

bool es3_image_takes(const struct internal_format *internal, GLenum format, GLenum type)
{
    for (const struct combination *row = combinations; row < combinations_end; row++) {
        if ((row->internal == internal->name || row->effective == internal->name) && row->format == format &&
            row->type == type)
            return true;
    }
    return false;
}

bool es_native_pair(const struct internal_format *internal, GLenum *format, GLenum *type)
{
    for (const struct combination *row = combinations; row < combinations_end; row++) {
        if (row->internal == internal->name) {
            *format = row->format;
            *type = row->type;
            return true;
        }
    }
    return false;
}

/* An unsized format of fixed point stands for any of up to 8 bits. */
static bool sizes_match(const struct internal_format *a, const struct internal_format *b, unsigned channels)
{
    if (format_fits_bytes(a->storage) && format_fits_bytes(b->storage) &&
        !(a->flags & b->flags & INTERNAL_SIZED))
        return true;
    FOR_EACH_BIT(channel, channels) {
        if (format_table[a->storage].channels[channel].bits !=
            format_table[b->storage].channels[channel].bits)
            return false;
    }
    return true;
}

static bool encodings_match(const struct internal_format *a, const struct internal_format *b)
{
    return internal_format_component_type(a) == internal_format_component_type(b) &&
           internal_format_is_srgb(a) == internal_format_is_srgb(b);
}

/* ES 2.0, section 3.7.2; ES 3.0, section 3.8.5. */
bool es_check_copy(struct context *ctx, const struct offer *offer, const struct internal_format *from,
                   const struct internal_format *to, bool defines)
{
    const unsigned channels = format_base_channels(to->base);

    REQUIRE_OR(false, !(channels & ~format_base_channels(from->base)), GL_INVALID_OPERATION,
               "the read buffer lacks a channel of format 0x%04x", to->name);
    REQUIRE_OR(false, !internal_format_is_compressed(to) || (offer_is_early_es(offer) && !defines),
               GL_INVALID_OPERATION, "format 0x%04x is compressed", to->name);
    if (offer_is_early_es(offer))
        return true;
    REQUIRE_OR(
        false,
        encodings_match(from, to) && to->name != GL_RGB9_E5 && (!defines || sizes_match(from, to, channels)),
        GL_INVALID_OPERATION, "the read buffer's format 0x%04x cannot become 0x%04x", from->name, to->name);
    return true;
}

bool es3_formats_identical(const struct internal_format *a, const struct internal_format *b)
{
    return a->base == b->base && encodings_match(a, b) && sizes_match(a, b, format_base_channels(a->base));
}
