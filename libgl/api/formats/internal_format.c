#include "api/formats/internal_format.h"

enum {
    TEXTURE = INTERNAL_GL_TEXTURE,
    UNSIZED = INTERNAL_GL_TEXTURE | INTERNAL_GL_RENDERBUFFER,
    SIZED = UNSIZED | INTERNAL_SIZED,
    ES_TEXTURE = INTERNAL_ES2_TEXTURE | INTERNAL_ES3_TEXTURE,
    ES_RENDERBUFFER = INTERNAL_ES2_RENDERBUFFER | INTERNAL_ES3_RENDERBUFFER,
    ES3_TEXTURE = INTERNAL_ES3_TEXTURE,
    ES_UNSIZED = UNSIZED | ES_TEXTURE,
    ES_SIZED = SIZED | ES3_TEXTURE | ES_RENDERBUFFER,
    ES3_SAMPLED = SIZED | ES3_TEXTURE,
    ES3_SIZED = ES3_SAMPLED | INTERNAL_ES3_RENDERBUFFER,
    ES3_ALONE = ES3_SIZED & ~UNSIZED,
    BY_TYPE = INTERNAL_BY_TYPE,

    SRGB = INTERNAL_SRGB,
    GENERIC = TEXTURE | INTERNAL_GENERIC_COMPRESSED,
    S3TC = TEXTURE | INTERNAL_SIZED | INTERNAL_COMPRESSED,
    ETC = ES3_TEXTURE | INTERNAL_SIZED | INTERNAL_COMPRESSED,
};

/* clang-format off */
#define RANGED(name, base, base_name, storage, bits, flags, range) \
    {name, base_name, FORMAT_##storage, base, bits, RANGE_##range, flags}
#define COLOR(name, base, storage, bits, flags) RANGED(name, BASE_##base, GL_##base, storage, bits, flags, FULL)
#define OTHER(name, base, storage, bits, flags) RANGED(name, BASE_RED, GL_##base, storage, bits, flags, FULL)

#define SIGNED(base, unsized, name8, name16, flags8)                           \
    RANGED(unsized, BASE_##base, GL_##base, RGBA16F, 8, UNSIZED, SIGNED_UNIT), \
    RANGED(name8, BASE_##base, GL_##base, RGBA16F, 8, flags8, SIGNED_UNIT),    \
    RANGED(name16, BASE_##base, GL_##base, RGBA32F, 16, SIZED, SIGNED_UNIT)
#define INTEGER(name, base, bits, flags, range) RANGED(name, BASE_##base, GL_##base, RGBA32F, bits, flags, range)
#define INTEGERS(base, stem, suffix, flags)                                                                \
    INTEGER(stem##8UI##suffix, base, 8, flags, UINT), INTEGER(stem##8I##suffix, base, 8, flags, SINT),     \
    INTEGER(stem##16UI##suffix, base, 16, flags, UINT), INTEGER(stem##16I##suffix, base, 16, flags, SINT), \
    INTEGER(stem##32UI##suffix, base, 32, flags, UINT), INTEGER(stem##32I##suffix, base, 32, flags, SINT)

static const struct internal_format internal_formats[] = {
    COLOR(GL_RGBA,                                RGBA,            BGRA8,    8, ES_UNSIZED),
    COLOR(GL_RGBA8,                               RGBA,            BGRA8,    8, ES_SIZED),
    COLOR(4,                                      RGBA,            BGRA8,    8, TEXTURE),
    COLOR(GL_BGRA,                                RGBA,            BGRA8,    8, ES_TEXTURE),
    COLOR(GL_BGRA8_EXT,                           RGBA,            BGRA8,    8, ES3_ALONE),
    COLOR(GL_RGBA2,                               RGBA,            BGRA8,    8, SIZED),
    COLOR(GL_RGBA4,                               RGBA,            BGRA8,    8, ES_SIZED),
    COLOR(GL_RGB5_A1,                             RGBA,            BGRA8,    8, ES_SIZED),
    COLOR(GL_RGB10_A2,                            RGBA,            RGBA16,  16, ES3_SIZED),
    COLOR(GL_RGBA12,                              RGBA,            RGBA16,  16, SIZED),
    COLOR(GL_RGBA16,                              RGBA,            RGBA16,  16, SIZED),
    COLOR(GL_RGBA16F,                             RGBA,            RGBA16F, 16, ES3_SIZED | BY_TYPE),
    COLOR(GL_RGBA32F,                             RGBA,            RGBA32F, 32, ES3_SIZED | BY_TYPE),
    COLOR(GL_SRGB_ALPHA,                          RGBA,            BGRA8,    8, UNSIZED | SRGB),
    COLOR(GL_SRGB8_ALPHA8,                        RGBA,            BGRA8,    8, ES3_SIZED | SRGB),

    COLOR(GL_RGB,                                 RGB,             BGRA8,    8, ES_UNSIZED),
    COLOR(GL_RGB8,                                RGB,             BGRA8,    8, ES_SIZED),
    COLOR(3,                                      RGB,             BGRA8,    8, TEXTURE),
    COLOR(GL_R3_G3_B2,                            RGB,             BGRA8,    8, SIZED),
    COLOR(GL_RGB4,                                RGB,             BGRA8,    8, SIZED),
    COLOR(GL_RGB5,                                RGB,             BGRA8,    8, SIZED),
    COLOR(GL_RGB565,                              RGB,             BGRA8,    8, ES_SIZED),
    COLOR(GL_RGB10,                               RGB,             RGBA16,  16, SIZED),
    COLOR(GL_RGB12,                               RGB,             RGBA16,  16, SIZED),
    COLOR(GL_RGB16,                               RGB,             RGBA16,  16, SIZED),
    COLOR(GL_RGB16F,                              RGB,             RGBA16F, 16, ES3_SAMPLED),
    COLOR(GL_RGB16F,                              RGB,             RGBA16F, 16, BY_TYPE), /* which ES 3.0 draws to */
    COLOR(GL_RGB32F,                              RGB,             RGBA32F, 32, ES3_SAMPLED),
    COLOR(GL_RGB32F,                              RGB,             RGBA32F, 32, BY_TYPE), /* which ES 3.0 draws to */
    COLOR(GL_SRGB,                                RGB,             BGRA8,    8, UNSIZED | SRGB),
    COLOR(GL_SRGB8,                               RGB,             BGRA8,    8, ES3_SAMPLED | SRGB),

    COLOR(GL_RG,                                  RG,              BGRA8,    8, UNSIZED | ES3_TEXTURE),
    COLOR(GL_RG8,                                 RG,              BGRA8,    8, ES3_SIZED),
    COLOR(GL_RG16,                                RG,              RGBA16,  16, SIZED),
    COLOR(GL_RG16F,                               RG,              RGBA16F, 16, ES3_SIZED | BY_TYPE),
    COLOR(GL_RG32F,                               RG,              RGBA32F, 32, ES3_SIZED | BY_TYPE),

    COLOR(GL_RED,                                 RED,             BGRA8,    8, UNSIZED | ES3_TEXTURE),
    COLOR(GL_R8,                                  RED,             BGRA8,    8, ES3_SIZED),
    COLOR(GL_R16,                                 RED,             RGBA16,  16, SIZED),
    COLOR(GL_R16F,                                RED,             RGBA16F, 16, ES3_SIZED | BY_TYPE),
    COLOR(GL_R32F,                                RED,             RGBA32F, 32, ES3_SIZED | BY_TYPE),

    COLOR(GL_ALPHA,                               ALPHA,           BGRA8,    8, ES_UNSIZED),
    COLOR(GL_ALPHA4,                              ALPHA,           BGRA8,    8, SIZED),
    COLOR(GL_ALPHA8,                              ALPHA,           BGRA8,    8, SIZED),
    COLOR(GL_ALPHA12,                             ALPHA,           RGBA16,  16, SIZED),
    COLOR(GL_ALPHA16,                             ALPHA,           RGBA16,  16, SIZED),
    COLOR(GL_ALPHA16F_ARB,                        ALPHA,           RGBA16F, 16, SIZED | BY_TYPE),
    COLOR(GL_ALPHA32F_ARB,                        ALPHA,           RGBA32F, 32, SIZED | BY_TYPE),

    COLOR(GL_LUMINANCE,                           LUMINANCE,       BGRA8,    8, ES_UNSIZED),
    COLOR(1,                                      LUMINANCE,       BGRA8,    8, TEXTURE),
    COLOR(GL_LUMINANCE4,                          LUMINANCE,       BGRA8,    8, SIZED),
    COLOR(GL_LUMINANCE8,                          LUMINANCE,       BGRA8,    8, SIZED),
    COLOR(GL_LUMINANCE12,                         LUMINANCE,       RGBA16,  16, SIZED),
    COLOR(GL_LUMINANCE16,                         LUMINANCE,       RGBA16,  16, SIZED),
    COLOR(GL_LUMINANCE16F_ARB,                    LUMINANCE,       RGBA16F, 16, SIZED | BY_TYPE),
    COLOR(GL_LUMINANCE32F_ARB,                    LUMINANCE,       RGBA32F, 32, SIZED | BY_TYPE),
    COLOR(GL_SLUMINANCE,                          LUMINANCE,       BGRA8,    8, TEXTURE | SRGB),
    COLOR(GL_SLUMINANCE8,                         LUMINANCE,       BGRA8,    8, TEXTURE | INTERNAL_SIZED | SRGB),

    COLOR(GL_LUMINANCE_ALPHA,                     LUMINANCE_ALPHA, BGRA8,    8, ES_UNSIZED),
    COLOR(2,                                      LUMINANCE_ALPHA, BGRA8,    8, TEXTURE),
    COLOR(GL_LUMINANCE4_ALPHA4,                   LUMINANCE_ALPHA, BGRA8,    8, SIZED),
    COLOR(GL_LUMINANCE6_ALPHA2,                   LUMINANCE_ALPHA, BGRA8,    8, SIZED),
    COLOR(GL_LUMINANCE8_ALPHA8,                   LUMINANCE_ALPHA, BGRA8,    8, SIZED),
    COLOR(GL_LUMINANCE12_ALPHA4,                  LUMINANCE_ALPHA, RGBA16,  16, SIZED),
    COLOR(GL_LUMINANCE12_ALPHA12,                 LUMINANCE_ALPHA, RGBA16,  16, SIZED),
    COLOR(GL_LUMINANCE16_ALPHA16,                 LUMINANCE_ALPHA, RGBA16,  16, SIZED),
    COLOR(GL_LUMINANCE_ALPHA16F_ARB,              LUMINANCE_ALPHA, RGBA16F, 16, SIZED | BY_TYPE),
    COLOR(GL_LUMINANCE_ALPHA32F_ARB,              LUMINANCE_ALPHA, RGBA32F, 32, SIZED | BY_TYPE),
    COLOR(GL_SLUMINANCE_ALPHA,                    LUMINANCE_ALPHA, BGRA8,    8, TEXTURE | SRGB),
    COLOR(GL_SLUMINANCE8_ALPHA8,                  LUMINANCE_ALPHA, BGRA8,    8, TEXTURE | INTERNAL_SIZED | SRGB),

    COLOR(GL_INTENSITY,                           INTENSITY,       BGRA8,    8, UNSIZED),
    COLOR(GL_INTENSITY4,                          INTENSITY,       BGRA8,    8, SIZED),
    COLOR(GL_INTENSITY8,                          INTENSITY,       BGRA8,    8, SIZED),
    COLOR(GL_INTENSITY12,                         INTENSITY,       RGBA16,  16, SIZED),
    COLOR(GL_INTENSITY16,                         INTENSITY,       RGBA16,  16, SIZED),
    COLOR(GL_INTENSITY16F_ARB,                    INTENSITY,       RGBA16F, 16, SIZED),
    COLOR(GL_INTENSITY32F_ARB,                    INTENSITY,       RGBA32F, 32, SIZED),

    OTHER(GL_DEPTH_COMPONENT,                     DEPTH_COMPONENT, DEPTH24, 24, ES_UNSIZED),
    OTHER(GL_DEPTH_COMPONENT16,                   DEPTH_COMPONENT, DEPTH16, 16, ES_SIZED),
    OTHER(GL_DEPTH_COMPONENT24,                   DEPTH_COMPONENT, DEPTH24, 24, ES_SIZED),
    OTHER(GL_DEPTH_COMPONENT32,                   DEPTH_COMPONENT, DEPTH32, 32, SIZED),
    OTHER(GL_DEPTH_COMPONENT32F,                  DEPTH_COMPONENT, DEPTH32F, 32, ES3_SIZED),
    OTHER(GL_DEPTH_STENCIL,                       DEPTH_STENCIL,   DEPTH24, 24, ES_UNSIZED),
    OTHER(GL_DEPTH24_STENCIL8,                    DEPTH_STENCIL,   DEPTH24, 24, ES_SIZED),
    OTHER(GL_DEPTH32F_STENCIL8,                   DEPTH_STENCIL,   DEPTH32F, 32, ES3_SIZED),
    OTHER(GL_STENCIL_INDEX,                       STENCIL_INDEX,   NONE,     0, INTERNAL_GL_RENDERBUFFER),
    OTHER(GL_STENCIL_INDEX1,                      STENCIL_INDEX,   NONE,     0, INTERNAL_GL_RENDERBUFFER),
    OTHER(GL_STENCIL_INDEX4,                      STENCIL_INDEX,   NONE,     0, INTERNAL_GL_RENDERBUFFER),
    OTHER(GL_STENCIL_INDEX8,                      STENCIL_INDEX,   NONE,     0, INTERNAL_GL_RENDERBUFFER | ES_RENDERBUFFER),
    OTHER(GL_STENCIL_INDEX16,                     STENCIL_INDEX,   NONE,     0, INTERNAL_GL_RENDERBUFFER),

    SIGNED(RGBA,            GL_RGBA_SNORM,            GL_RGBA8_SNORM,             GL_RGBA16_SNORM,             ES3_SAMPLED),
    SIGNED(RGB,             GL_RGB_SNORM,             GL_RGB8_SNORM,              GL_RGB16_SNORM,              ES3_SAMPLED),
    SIGNED(RG,              GL_RG_SNORM,              GL_RG8_SNORM,               GL_RG16_SNORM,               ES3_SAMPLED),
    SIGNED(RED,             GL_RED_SNORM,             GL_R8_SNORM,                GL_R16_SNORM,                ES3_SAMPLED),
    SIGNED(ALPHA,           GL_ALPHA_SNORM,           GL_ALPHA8_SNORM,            GL_ALPHA16_SNORM,            SIZED),
    SIGNED(LUMINANCE,       GL_LUMINANCE_SNORM,       GL_LUMINANCE8_SNORM,        GL_LUMINANCE16_SNORM,        SIZED),
    SIGNED(LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_SNORM, GL_LUMINANCE8_ALPHA8_SNORM, GL_LUMINANCE16_ALPHA16_SNORM,SIZED),
    SIGNED(INTENSITY,       GL_INTENSITY_SNORM,       GL_INTENSITY8_SNORM,        GL_INTENSITY16_SNORM,        SIZED),

    INTEGERS(RGBA,            GL_RGBA,            ,     ES3_SIZED),
    INTEGERS(RGB,             GL_RGB,             ,     ES3_SAMPLED),
    INTEGERS(RG,              GL_RG,              ,     ES3_SIZED),
    INTEGERS(RED,             GL_R,               ,     ES3_SIZED),
    INTEGERS(ALPHA,           GL_ALPHA,           _EXT, SIZED),
    INTEGERS(LUMINANCE,       GL_LUMINANCE,       _EXT, SIZED),
    INTEGERS(LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, _EXT, SIZED),
    INTEGERS(INTENSITY,       GL_INTENSITY,       _EXT, SIZED),

    INTEGER(GL_RGB10_A2UI, RGBA, RGB10_A2_BITS, ES3_SIZED, UINT),
    RANGED(GL_R11F_G11F_B10F, BASE_RGB, GL_RGB, RGBA16F, 16, ES3_SIZED, NOT_NEGATIVE),
    RANGED(GL_RGB9_E5,        BASE_RGB, GL_RGB, RGBA16F,  9, ES3_SAMPLED, NOT_NEGATIVE),

    COLOR(GL_COMPRESSED_RGBA,                     RGBA,            BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_RGB,                      RGB,             BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_RG,                       RG,              BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_RED,                      RED,             BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_ALPHA,                    ALPHA,           BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_LUMINANCE,                LUMINANCE,       BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_LUMINANCE_ALPHA,          LUMINANCE_ALPHA, BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_INTENSITY,                INTENSITY,       BGRA8,    8, GENERIC),
    COLOR(GL_COMPRESSED_SRGB_ALPHA,               RGBA,            BGRA8,    8, GENERIC | SRGB),
    COLOR(GL_COMPRESSED_SRGB,                     RGB,             BGRA8,    8, GENERIC | SRGB),
    COLOR(GL_COMPRESSED_SLUMINANCE,               LUMINANCE,       BGRA8,    8, GENERIC | SRGB),
    COLOR(GL_COMPRESSED_SLUMINANCE_ALPHA,         LUMINANCE_ALPHA, BGRA8,    8, GENERIC | SRGB),

    COLOR(GL_COMPRESSED_RGB_S3TC_DXT1_EXT,        RGB,             BGRA8,    4, S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT,       RGBA,            BGRA8,    4, S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,       RGBA,            BGRA8,    4, S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,       RGBA,            BGRA8,    4, S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT,       RGB,             BGRA8,    4, S3TC | SRGB),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, RGBA,            BGRA8,    4, S3TC | SRGB),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, RGBA,            BGRA8,    4, S3TC | SRGB),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, RGBA,            BGRA8,    4, S3TC | SRGB),

    COLOR(GL_COMPRESSED_RGB8_ETC2,                      RGB,       BGRA8,    8, ETC),
    COLOR(GL_COMPRESSED_SRGB8_ETC2,                     RGB,       BGRA8,    8, ETC | SRGB),
    COLOR(GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2,  RGBA,      BGRA8,    8, ETC),
    COLOR(GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, RGBA,      BGRA8,    8, ETC | SRGB),
    COLOR(GL_COMPRESSED_RGBA8_ETC2_EAC,                 RGBA,      BGRA8,    8, ETC),
    COLOR(GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC,          RGBA,      BGRA8,    8, ETC | SRGB),
    COLOR(GL_COMPRESSED_R11_EAC,                        RED,       RGBA16,  11, ETC),
    COLOR(GL_COMPRESSED_RG11_EAC,                       RG,        RGBA16,  11, ETC),
    RANGED(GL_COMPRESSED_SIGNED_R11_EAC,  BASE_RED, GL_RED, RGBA16F, 11, ETC, SIGNED_UNIT),
    RANGED(GL_COMPRESSED_SIGNED_RG11_EAC, BASE_RG,  GL_RG,  RGBA16F, 11, ETC, SIGNED_UNIT),
};
/* clang-format on */

const struct internal_format *internal_format_find(GLenum name, unsigned flags)
{
    for (size_t i = 0; i < ARRAY_SIZE(internal_formats); i++) {
        if (internal_formats[i].name == name && internal_formats[i].flags & flags)
            return &internal_formats[i];
    }
    return NULL;
}

static bool has_channel(GLenum base, GLenum channel)
{
    switch (channel) {
    case GL_RED:
        return base == GL_RGBA || base == GL_RGB || base == GL_RG || base == GL_RED;
    case GL_GREEN:
        return base == GL_RGBA || base == GL_RGB || base == GL_RG;
    case GL_BLUE:
        return base == GL_RGBA || base == GL_RGB;
    case GL_ALPHA:
        return base == GL_RGBA || base == GL_ALPHA || base == GL_LUMINANCE_ALPHA;
    case GL_LUMINANCE:
        return base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA;
    case GL_DEPTH:
        return base == GL_DEPTH_COMPONENT || base == GL_DEPTH_STENCIL;
    case GL_STENCIL:
        return base == GL_STENCIL_INDEX || base == GL_DEPTH_STENCIL;
    default:
        return base == channel;
    }
}

unsigned internal_format_bits(const struct internal_format *format, GLenum channel)
{
    if (!has_channel(format->base_name, channel))
        return 0;
    if (channel == GL_STENCIL)
        return format_table[FORMAT_STENCIL8].channels[0].bits;
    return range_bits(internal_format_range(format), channel == GL_ALPHA ? SWIZZLE_A : SWIZZLE_R);
}

GLenum internal_format_component_type(const struct internal_format *format)
{
    if (format->range == RANGE_SIGNED_UNIT)
        return GL_SIGNED_NORMALIZED;
    if (internal_format_is_integer(format))
        return format->range == RANGE_SINT ? GL_INT : GL_UNSIGNED_INT;
    return format_table[format->storage].type == CHANNEL_FLOAT ? GL_FLOAT : GL_UNSIGNED_NORMALIZED;
}

GLenum internal_format_type(const struct internal_format *format, GLenum channel)
{
    return has_channel(format->base_name, channel) ? internal_format_component_type(format) : GL_NONE;
}

bool internal_format_color_renderable(const struct internal_format *format, const struct offer *offer)
{
    if (!internal_format_has_color(format) || format->flags & INTERNAL_COMPRESSED ||
        format->name == GL_RGB9_E5)
        return false;
    if (offer->has.ES_3_0 && format->flags & INTERNAL_SIZED)
        return format->flags & INTERNAL_ES3_RENDERBUFFER;
    return offer->api == API_DESKTOP || has_channel(format->base_name, GL_RED);
}

bool internal_format_create_picture(const struct internal_format *format, int width, int height,
                                    unsigned samples, struct picture *picture)
{
    struct picture images;
    if (!picture_create(&images, format->storage, internal_format_has_stencil(format), width, height,
                        samples))
        return false;
    *picture = internal_format_picture(format);
    picture->image = images.image;
    picture->stencil = images.stencil;
    return true;
}
