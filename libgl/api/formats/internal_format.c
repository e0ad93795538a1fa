#include "api/formats/internal_format.h"
#include "api/base/translate.h"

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
    S3TC = TEXTURE | INTERNAL_SIZED,
    ETC = ES3_TEXTURE | INTERNAL_SIZED | INTERNAL_ETC,
    SAMPLED = TEXTURE | ES3_TEXTURE | INTERNAL_SIZED,
    NORM16 = INTERNAL_NORM16,
};

/* clang-format off */
#define COLOR(name, base, storage, flags) {name, GL_##base, FORMAT_##storage, BASE_##base, flags}
#define OTHER(name, base, storage, flags) {name, GL_##base, FORMAT_##storage, BASE_RED, flags}

#define SIGNED(base, storage, unsized, name8, name16, flags8) \
    COLOR(unsized, base, storage##8_SNORM, UNSIZED),          \
    COLOR(name8, base, storage##8_SNORM, flags8),             \
    COLOR(name16, base, storage##16_SNORM, (flags8) | NORM16)
#define INTEGERS(base, storage, stem, suffix, flags)                                                         \
    COLOR(stem##8UI##suffix, base, storage##8UI, flags), COLOR(stem##8I##suffix, base, storage##8I, flags),     \
    COLOR(stem##16UI##suffix, base, storage##16UI, flags), COLOR(stem##16I##suffix, base, storage##16I, flags), \
    COLOR(stem##32UI##suffix, base, storage##32UI, flags), COLOR(stem##32I##suffix, base, storage##32I, flags)

#define ASTC(size)                                                     \
    COLOR(GL_COMPRESSED_RGBA_ASTC_##size##_KHR, RGBA, ASTC_##size, SAMPLED), \
    COLOR(GL_COMPRESSED_SRGB8_ALPHA8_ASTC_##size##_KHR, RGBA, ASTC_##size, SAMPLED | SRGB)

static const struct internal_format internal_formats[] = {
    COLOR(GL_RGBA,                                RGBA,            RGBA8,    ES_UNSIZED),
    COLOR(GL_RGBA8,                               RGBA,            RGBA8,    ES_SIZED),
    COLOR(4,                                      RGBA,            RGBA8,    TEXTURE),
    COLOR(GL_BGRA,                                RGBA,            BGRA8,    ES_TEXTURE),
    COLOR(GL_BGRA8_EXT,                           RGBA,            BGRA8,    ES3_ALONE),
    COLOR(GL_RGBA2,                               RGBA,            RGBA4,    SIZED),
    COLOR(GL_RGBA4,                               RGBA,            RGBA4,    ES_SIZED),
    COLOR(GL_RGB5_A1,                             RGBA,            RGB5_A1,  ES_SIZED),
    COLOR(GL_RGB10_A2,                            RGBA,            RGB10_A2, ES3_SIZED),
    COLOR(GL_RGB10_A2,                            RGBA,            RGB10_A2, BY_TYPE),
    COLOR(GL_RGBA12,                              RGBA,            RGBA16,   SIZED),
    COLOR(GL_RGBA16,                              RGBA,            RGBA16,   ES3_SIZED | NORM16),
    COLOR(GL_RGBA16F,                             RGBA,            RGBA16F,  ES3_SIZED | BY_TYPE),
    COLOR(GL_RGBA32F,                             RGBA,            RGBA32F,  ES3_SIZED),
    COLOR(GL_RGBA32F,                             RGBA,            RGBA32F,  BY_TYPE),
    COLOR(GL_SRGB_ALPHA,                          RGBA,            RGBA8,    UNSIZED | SRGB),
    COLOR(GL_SRGB8_ALPHA8,                        RGBA,            RGBA8,    ES3_SIZED | SRGB),

    COLOR(GL_RGB,                                 RGB,             RGB8,     ES_UNSIZED),
    COLOR(GL_RGB8,                                RGB,             RGB8,     ES_SIZED),
    COLOR(3,                                      RGB,             RGB8,     TEXTURE),
    COLOR(GL_R3_G3_B2,                            RGB,             R3G3B2,   SIZED),
    COLOR(GL_RGB4,                                RGB,             RGBA4,    SIZED),
    COLOR(GL_RGB5,                                RGB,             RGB5_A1,  SIZED),
    COLOR(GL_RGB565,                              RGB,             RGB565,   ES_SIZED),
    COLOR(GL_RGB10,                               RGB,             RGB10_A2, ES3_SAMPLED),
    COLOR(GL_RGB10,                               RGB,             RGB10_A2, BY_TYPE),
    COLOR(GL_RGB12,                               RGB,             RGB16,    SIZED),
    COLOR(GL_RGB16,                               RGB,             RGB16,    ES3_SAMPLED | NORM16),
    COLOR(GL_RGB16F,                              RGB,             RGB16F,   ES3_SIZED | BY_TYPE),
    COLOR(GL_RGB32F,                              RGB,             RGB32F,   ES3_SAMPLED),
    COLOR(GL_RGB32F,                              RGB,             RGB32F,   BY_TYPE),
    COLOR(GL_SRGB,                                RGB,             RGB8,     UNSIZED | SRGB),
    COLOR(GL_SRGB8,                               RGB,             RGB8,     ES3_SAMPLED | SRGB),

    COLOR(GL_RG,                                  RG,              RG8,      UNSIZED | ES3_TEXTURE),
    COLOR(GL_RG8,                                 RG,              RG8,      ES3_SIZED),
    COLOR(GL_SRG8_EXT,                            RG,              RG8,      SAMPLED | SRGB),
    COLOR(GL_RG16,                                RG,              RG16,     ES3_SIZED | NORM16),
    COLOR(GL_RG16F,                               RG,              RG16F,    ES3_SIZED | BY_TYPE),
    COLOR(GL_RG32F,                               RG,              RG32F,    ES3_SIZED | BY_TYPE),

    COLOR(GL_RED,                                 RED,             R8,       UNSIZED | ES3_TEXTURE),
    COLOR(GL_R8,                                  RED,             R8,       ES3_SIZED),
    COLOR(GL_SR8_EXT,                             RED,             R8,       SAMPLED | SRGB),
    COLOR(GL_R16,                                 RED,             R16,      ES3_SIZED | NORM16),
    COLOR(GL_R16F,                                RED,             R16F,     ES3_SIZED | BY_TYPE),
    COLOR(GL_R32F,                                RED,             R32F,     ES3_SIZED | BY_TYPE),

    COLOR(GL_ALPHA,                               ALPHA,           A8,       ES_UNSIZED),
    COLOR(GL_ALPHA4,                              ALPHA,           A8,       SIZED),
    COLOR(GL_ALPHA8,                              ALPHA,           A8,       ES3_SAMPLED),
    COLOR(GL_ALPHA12,                             ALPHA,           A16,      SIZED),
    COLOR(GL_ALPHA16,                             ALPHA,           A16,      SIZED),
    COLOR(GL_ALPHA16F_ARB,                        ALPHA,           A16F,     SIZED | BY_TYPE),
    COLOR(GL_ALPHA32F_ARB,                        ALPHA,           A32F,     SIZED | BY_TYPE),

    COLOR(GL_LUMINANCE,                           LUMINANCE,       R8,       ES_UNSIZED),
    COLOR(1,                                      LUMINANCE,       R8,       TEXTURE),
    COLOR(GL_LUMINANCE4,                          LUMINANCE,       R8,       SIZED),
    COLOR(GL_LUMINANCE8,                          LUMINANCE,       R8,       ES3_SAMPLED),
    COLOR(GL_LUMINANCE12,                         LUMINANCE,       R16,      SIZED),
    COLOR(GL_LUMINANCE16,                         LUMINANCE,       R16,      SIZED),
    COLOR(GL_LUMINANCE16F_ARB,                    LUMINANCE,       R16F,     SIZED | BY_TYPE),
    COLOR(GL_LUMINANCE32F_ARB,                    LUMINANCE,       R32F,     SIZED | BY_TYPE),
    COLOR(GL_SLUMINANCE,                          LUMINANCE,       R8,       TEXTURE | SRGB),
    COLOR(GL_SLUMINANCE8,                         LUMINANCE,       R8,       TEXTURE | INTERNAL_SIZED | SRGB),

    COLOR(GL_LUMINANCE_ALPHA,                     LUMINANCE_ALPHA, RA8,      ES_UNSIZED),
    COLOR(2,                                      LUMINANCE_ALPHA, RA8,      TEXTURE),
    COLOR(GL_LUMINANCE4_ALPHA4,                   LUMINANCE_ALPHA, RA8,      ES3_SAMPLED),
    COLOR(GL_LUMINANCE6_ALPHA2,                   LUMINANCE_ALPHA, RA8,      SIZED),
    COLOR(GL_LUMINANCE8_ALPHA8,                   LUMINANCE_ALPHA, RA8,      ES3_SAMPLED),
    COLOR(GL_LUMINANCE12_ALPHA4,                  LUMINANCE_ALPHA, RA16,     SIZED),
    COLOR(GL_LUMINANCE12_ALPHA12,                 LUMINANCE_ALPHA, RA16,     SIZED),
    COLOR(GL_LUMINANCE16_ALPHA16,                 LUMINANCE_ALPHA, RA16,     SIZED),
    COLOR(GL_LUMINANCE_ALPHA16F_ARB,              LUMINANCE_ALPHA, RA16F,    SIZED | BY_TYPE),
    COLOR(GL_LUMINANCE_ALPHA32F_ARB,              LUMINANCE_ALPHA, RA32F,    SIZED | BY_TYPE),
    COLOR(GL_SLUMINANCE_ALPHA,                    LUMINANCE_ALPHA, RA8,      TEXTURE | SRGB),
    COLOR(GL_SLUMINANCE8_ALPHA8,                  LUMINANCE_ALPHA, RA8,      TEXTURE | INTERNAL_SIZED | SRGB),

    COLOR(GL_INTENSITY,                           INTENSITY,       R8,       UNSIZED),
    COLOR(GL_INTENSITY4,                          INTENSITY,       R8,       SIZED),
    COLOR(GL_INTENSITY8,                          INTENSITY,       R8,       SIZED),
    COLOR(GL_INTENSITY12,                         INTENSITY,       R16,      SIZED),
    COLOR(GL_INTENSITY16,                         INTENSITY,       R16,      SIZED),
    COLOR(GL_INTENSITY16F_ARB,                    INTENSITY,       R16F,     SIZED),
    COLOR(GL_INTENSITY32F_ARB,                    INTENSITY,       R32F,     SIZED),

    OTHER(GL_DEPTH_COMPONENT,                     DEPTH_COMPONENT, DEPTH24,  ES_UNSIZED),
    OTHER(GL_DEPTH_COMPONENT16,                   DEPTH_COMPONENT, DEPTH16,  ES_SIZED),
    OTHER(GL_DEPTH_COMPONENT24,                   DEPTH_COMPONENT, DEPTH24,  ES_SIZED),
    OTHER(GL_DEPTH_COMPONENT32,                   DEPTH_COMPONENT, DEPTH32,  SIZED),
    OTHER(GL_DEPTH_COMPONENT32F,                  DEPTH_COMPONENT, DEPTH32F, ES3_SIZED),
    OTHER(GL_DEPTH_STENCIL,                       DEPTH_STENCIL,   DEPTH24,  ES_UNSIZED),
    OTHER(GL_DEPTH24_STENCIL8,                    DEPTH_STENCIL,   DEPTH24,  ES_SIZED),
    OTHER(GL_DEPTH32F_STENCIL8,                   DEPTH_STENCIL,   DEPTH32F, ES3_SIZED),
    OTHER(GL_STENCIL_INDEX,                       STENCIL_INDEX,   NONE,     UNSIZED),
    OTHER(GL_STENCIL_INDEX1,                      STENCIL_INDEX,   NONE,     SIZED),
    OTHER(GL_STENCIL_INDEX4,                      STENCIL_INDEX,   NONE,     SIZED),
    OTHER(GL_STENCIL_INDEX8,                      STENCIL_INDEX,   NONE,     ES_SIZED),
    OTHER(GL_STENCIL_INDEX16,                     STENCIL_INDEX,   NONE,     SIZED),

    SIGNED(RGBA,            RGBA, GL_RGBA_SNORM,            GL_RGBA8_SNORM,             GL_RGBA16_SNORM,             ES3_SIZED),
    SIGNED(RGB,             RGB,  GL_RGB_SNORM,             GL_RGB8_SNORM,              GL_RGB16_SNORM,              ES3_SAMPLED),
    SIGNED(RG,              RG,   GL_RG_SNORM,              GL_RG8_SNORM,               GL_RG16_SNORM,               ES3_SIZED),
    SIGNED(RED,             R,    GL_RED_SNORM,             GL_R8_SNORM,                GL_R16_SNORM,                ES3_SIZED),
    SIGNED(ALPHA,           A,    GL_ALPHA_SNORM,           GL_ALPHA8_SNORM,            GL_ALPHA16_SNORM,            SIZED),
    SIGNED(LUMINANCE,       R,    GL_LUMINANCE_SNORM,       GL_LUMINANCE8_SNORM,        GL_LUMINANCE16_SNORM,        SIZED),
    SIGNED(LUMINANCE_ALPHA, RA,   GL_LUMINANCE_ALPHA_SNORM, GL_LUMINANCE8_ALPHA8_SNORM, GL_LUMINANCE16_ALPHA16_SNORM,SIZED),
    SIGNED(INTENSITY,       R,    GL_INTENSITY_SNORM,       GL_INTENSITY8_SNORM,        GL_INTENSITY16_SNORM,        SIZED),

    INTEGERS(RGBA,            RGBA, GL_RGBA,            ,     ES3_SIZED),
    INTEGERS(RGB,             RGB,  GL_RGB,             ,     ES3_SAMPLED),
    INTEGERS(RG,              RG,   GL_RG,              ,     ES3_SIZED),
    INTEGERS(RED,             R,    GL_R,               ,     ES3_SIZED),
    INTEGERS(ALPHA,           A,    GL_ALPHA,           _EXT, SIZED),
    INTEGERS(LUMINANCE,       R,    GL_LUMINANCE,       _EXT, SIZED),
    INTEGERS(LUMINANCE_ALPHA, RA,   GL_LUMINANCE_ALPHA, _EXT, SIZED),
    INTEGERS(INTENSITY,       R,    GL_INTENSITY,       _EXT, SIZED),

    COLOR(GL_RGB10_A2UI,                          RGBA,            RGB10_A2UI, ES3_SIZED),
    COLOR(GL_R11F_G11F_B10F,                      RGB,             RG11B10F, ES3_SIZED),
    COLOR(GL_RGB9_E5,                             RGB,             RGB9_E5,  ES3_SAMPLED),

    COLOR(GL_COMPRESSED_RGBA,                     RGBA,            RGBA8,    GENERIC),
    COLOR(GL_COMPRESSED_RGB,                      RGB,             RGB8,     GENERIC),
    COLOR(GL_COMPRESSED_RG,                       RG,              RG8,      GENERIC),
    COLOR(GL_COMPRESSED_RED,                      RED,             R8,       GENERIC),
    COLOR(GL_COMPRESSED_ALPHA,                    ALPHA,           A8,       GENERIC),
    COLOR(GL_COMPRESSED_LUMINANCE,                LUMINANCE,       R8,       GENERIC),
    COLOR(GL_COMPRESSED_LUMINANCE_ALPHA,          LUMINANCE_ALPHA, RA8,      GENERIC),
    COLOR(GL_COMPRESSED_INTENSITY,                INTENSITY,       R8,       GENERIC),
    COLOR(GL_COMPRESSED_SRGB_ALPHA,               RGBA,            RGBA8,    GENERIC | SRGB),
    COLOR(GL_COMPRESSED_SRGB,                     RGB,             RGB8,     GENERIC | SRGB),
    COLOR(GL_COMPRESSED_SLUMINANCE,               LUMINANCE,       R8,       GENERIC | SRGB),
    COLOR(GL_COMPRESSED_SLUMINANCE_ALPHA,         LUMINANCE_ALPHA, RA8,      GENERIC | SRGB),

    COLOR(GL_COMPRESSED_RGB_S3TC_DXT1_EXT,        RGB,             DXT1,     S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT,       RGBA,            DXT1_CUTOUT, S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,       RGBA,            DXT3,     S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,       RGBA,            DXT5,     S3TC | ES_TEXTURE),
    COLOR(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT,       RGB,             DXT1,     SAMPLED | SRGB),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, RGBA,            DXT1_CUTOUT, SAMPLED | SRGB),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, RGBA,            DXT3,     SAMPLED | SRGB),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, RGBA,            DXT5,     SAMPLED | SRGB),

    COLOR(GL_COMPRESSED_RED_RGTC1,                RED,             RGTC1,       SAMPLED),
    COLOR(GL_COMPRESSED_RG_RGTC2,                 RG,              RGTC2,       SAMPLED),
    COLOR(GL_COMPRESSED_SIGNED_RED_RGTC1,         RED,             RGTC1_SNORM, SAMPLED),
    COLOR(GL_COMPRESSED_SIGNED_RG_RGTC2,          RG,              RGTC2_SNORM, SAMPLED),

    COLOR(GL_COMPRESSED_RGB8_ETC2,                      RGB,             ETC2,     ETC),
    COLOR(GL_COMPRESSED_SRGB8_ETC2,                     RGB,             ETC2,     ETC | SRGB),
    COLOR(GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2,  RGBA,            ETC2_PUNCHTHROUGH, ETC),
    COLOR(GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, RGBA,            ETC2_PUNCHTHROUGH, ETC | SRGB),
    COLOR(GL_COMPRESSED_RGBA8_ETC2_EAC,                 RGBA,            ETC2_EAC, ETC),
    COLOR(GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC,          RGBA,            ETC2_EAC, ETC | SRGB),
    COLOR(GL_COMPRESSED_R11_EAC,                        RED,             EAC_R,    ETC),
    COLOR(GL_COMPRESSED_RG11_EAC,                       RG,              EAC_RG,   ETC),
    COLOR(GL_COMPRESSED_SIGNED_R11_EAC,                 RED,             EAC_R_SNORM, ETC),
    COLOR(GL_COMPRESSED_SIGNED_RG11_EAC,                RG,              EAC_RG_SNORM, ETC),
    COLOR(GL_ETC1_RGB8_OES,                             RGB,             ETC2,     ES_TEXTURE | INTERNAL_SIZED),

    COLOR(GL_COMPRESSED_RGBA_BPTC_UNORM,          RGBA,            BPTC,        SAMPLED),
    COLOR(GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM,    RGBA,            BPTC,        SAMPLED | SRGB),
    COLOR(GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT,    RGB,             BPTC_FLOAT,  SAMPLED),
    COLOR(GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,  RGB,             BPTC_UFLOAT, SAMPLED),

    ASTC(4x4),  ASTC(5x4),  ASTC(5x5),  ASTC(6x5),  ASTC(6x6),   ASTC(8x5),   ASTC(8x6),
    ASTC(8x8),  ASTC(10x5), ASTC(10x6), ASTC(10x8), ASTC(10x10), ASTC(12x10), ASTC(12x12),
};
/* clang-format on */

const struct internal_format *internal_format_next(const struct internal_format *previous)
{
    const struct internal_format *next = previous ? previous + 1 : internal_formats;
    return next < internal_formats + ARRAY_SIZE(internal_formats) ? next : NULL;
}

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

/* The core profile lacks the numbers of components, and the formats of alpha, luminance and intensity. */
static const struct internal_format *find_desktop(GLenum name, unsigned flags, const struct offer *offer)
{
    const struct internal_format *format = internal_format_find(name, flags);
    if (!format || offer->has.legacy)
        return format;
    bool removed =
        name <= 4 || (internal_format_has_color(format) && !has_channel(format->base_name, GL_RED));
    return removed ? NULL : format;
}

static bool es_draws_to(const struct internal_format *format, const struct offer *offer)
{
    return format->flags & ES_RENDERBUFFER &&
           (format_table[format->storage].type != CHANNEL_SNORM || offer->has.EXT_render_snorm);
}

static const struct internal_format *find_es(GLenum name, unsigned flags, const struct offer *offer)
{
    const struct internal_format *format = internal_format_find(name, flags);
    if (!format || (format->flags & INTERNAL_NORM16 && !offer->has.EXT_texture_norm16))
        return NULL;
    if (flags & ES_TEXTURE)
        return format->storage || offer->has.OES_texture_stencil8 || offer->has.ES_3_2 ? format : NULL;
    return es_draws_to(format, offer) ? format : NULL;
}

const struct internal_format *internal_format_for_texture(GLenum name, const struct offer *offer)
{
    if (offer->api == API_DESKTOP)
        return find_desktop(name, INTERNAL_GL_TEXTURE | (offer->has.ARB_ES3_compatibility ? INTERNAL_ETC : 0),
                            offer);
    return find_es(name, offer->has.ES_3_0 ? INTERNAL_ES3_TEXTURE : INTERNAL_ES2_TEXTURE, offer);
}

const struct internal_format *internal_format_for_renderbuffer(GLenum name, const struct offer *offer)
{
    if (offer->api == API_DESKTOP)
        return find_desktop(name, INTERNAL_GL_RENDERBUFFER, offer);
    return find_es(name, offer->has.ES_3_0 ? INTERNAL_ES3_RENDERBUFFER : INTERNAL_ES2_RENDERBUFFER, offer);
}

/* OpenGL 4.6, table 8.26. Its formats are stored as they are named, in 1, 2 or 4 channels or in one word. */
bool internal_format_suits_images(const struct internal_format *format)
{
    if (format->base > BASE_RED || internal_format_bits(format, GL_RED) < 8 ||
        internal_format_is_compressed(format))
        return false;
    return format->base == BASE_RGB ? format->storage == FORMAT_RG11B10F : format->storage != FORMAT_BGRA8;
}

const struct internal_format *internal_format_for_image(GLenum name, const struct offer *offer)
{
    const struct internal_format *format = internal_format_for_texture(name, offer);
    return format && internal_format_suits_images(format) && internal_format_view_class(format) &&
                   !internal_format_is_srgb(format)
               ? format
               : NULL;
}

unsigned internal_format_bits(const struct internal_format *format, GLenum channel)
{
    if (!has_channel(format->base_name, channel))
        return 0;
    if (channel == GL_STENCIL)
        return format_table[FORMAT_STENCIL8].channels[0].bits;

    const unsigned stored = MAX(translate_swizzle(channel), SWIZZLE_R);
    return format_table[format->storage].channels[stored].bits;
}

GLenum internal_format_component_type(const struct internal_format *format)
{
    static const GLenum names[] = {
        [CHANNEL_UNORM] = GL_UNSIGNED_NORMALIZED,
        [CHANNEL_SNORM] = GL_SIGNED_NORMALIZED,
        [CHANNEL_UINT] = GL_UNSIGNED_INT,
        [CHANNEL_SINT] = GL_INT,
        [CHANNEL_FLOAT] = GL_FLOAT,
        [CHANNEL_SHARED_EXPONENT] = GL_FLOAT,
    };
    return names[format_table[format->storage].type];
}

GLenum internal_format_type(const struct internal_format *format, GLenum channel)
{
    return has_channel(format->base_name, channel) ? internal_format_component_type(format) : GL_NONE;
}

bool internal_format_color_renderable(const struct internal_format *format, const struct offer *offer)
{
    if (!internal_format_has_color(format) || internal_format_is_compressed(format) ||
        format->name == GL_RGB9_E5 || format->name == GL_SR8_EXT || format->name == GL_SRG8_EXT)
        return false;
    /* These are GL_RGB and GL_RGBA with floats or with ten bits. Only the sized names are renderable. */
    if (format->flags == INTERNAL_BY_TYPE)
        return false;
    if (offer->has.ES_3_0 && format->flags & INTERNAL_SIZED)
        return es_draws_to(format, offer);
    return offer->api == API_DESKTOP || has_channel(format->base_name, GL_RED);
}

int internal_format_max_samples(const struct internal_format *format, const struct offer *offer)
{
    return offer->has.ES_3_0 && !offer->has.ES_3_1 && internal_format_is_integer(format) ? 0 : MAX_SAMPLES;
}

static GLenum block_view_class(enum format format)
{
    static const GLenum classes[FORMAT_COUNT] = {
        [FORMAT_DXT1] = GL_VIEW_CLASS_S3TC_DXT1_RGB,     [FORMAT_DXT1_CUTOUT] = GL_VIEW_CLASS_S3TC_DXT1_RGBA,
        [FORMAT_DXT3] = GL_VIEW_CLASS_S3TC_DXT3_RGBA,    [FORMAT_DXT5] = GL_VIEW_CLASS_S3TC_DXT5_RGBA,
        [FORMAT_RGTC1] = GL_VIEW_CLASS_RGTC1_RED,        [FORMAT_RGTC1_SNORM] = GL_VIEW_CLASS_RGTC1_RED,
        [FORMAT_RGTC2] = GL_VIEW_CLASS_RGTC2_RG,         [FORMAT_RGTC2_SNORM] = GL_VIEW_CLASS_RGTC2_RG,
        [FORMAT_ETC2] = GL_VIEW_CLASS_ETC2_RGB,          [FORMAT_ETC2_PUNCHTHROUGH] = GL_VIEW_CLASS_ETC2_RGBA,
        [FORMAT_ETC2_EAC] = GL_VIEW_CLASS_ETC2_EAC_RGBA, [FORMAT_EAC_R] = GL_VIEW_CLASS_EAC_R11,
        [FORMAT_EAC_R_SNORM] = GL_VIEW_CLASS_EAC_R11,    [FORMAT_EAC_RG] = GL_VIEW_CLASS_EAC_RG11,
        [FORMAT_EAC_RG_SNORM] = GL_VIEW_CLASS_EAC_RG11,  [FORMAT_BPTC] = GL_VIEW_CLASS_BPTC_UNORM,
        [FORMAT_BPTC_FLOAT] = GL_VIEW_CLASS_BPTC_FLOAT,  [FORMAT_BPTC_UFLOAT] = GL_VIEW_CLASS_BPTC_FLOAT,
    };
    return format_is_astc(format) ? GL_VIEW_CLASS_ASTC_4x4_RGBA + format - FORMAT_ASTC_4x4 : classes[format];
}

GLenum internal_format_view_class(const struct internal_format *format)
{
    static const GLenum by_bytes[] = {
        [1] = GL_VIEW_CLASS_8_BITS,   [2] = GL_VIEW_CLASS_16_BITS,   [3] = GL_VIEW_CLASS_24_BITS,
        [4] = GL_VIEW_CLASS_32_BITS,  [6] = GL_VIEW_CLASS_48_BITS,   [8] = GL_VIEW_CLASS_64_BITS,
        [12] = GL_VIEW_CLASS_96_BITS, [16] = GL_VIEW_CLASS_128_BITS,
    };
    if (internal_format_is_compressed(format))
        return block_view_class(format->storage);
    /* Those three are stored in more bits than their names tell. */
    const bool in_class = format->flags & INTERNAL_SIZED && format->base <= BASE_RED &&
                          internal_format_bits(format, GL_RED) >= 8 && format->name != GL_RGB10 &&
                          format->name != GL_RGB12 && format->name != GL_RGBA12;
    return in_class ? by_bytes[format_unit_bits(format->storage) / 8] : GL_NONE;
}

size_t internal_format_image_bytes(const struct internal_format *format, int width, int height, int layers)
{
    size_t size = format_units(format->storage, 0, width) * format_units(format->storage, 1, height);
    return __builtin_mul_overflow(size, (size_t)layers * format_table[format->storage].bytes, &size)
               ? SIZE_MAX
               : size;
}

bool internal_format_create_picture(const struct internal_format *format, int width, int height,
                                    unsigned samples, struct picture *picture)
{
    struct picture images;
    if (!picture_create(&images, format_decoded(format->storage), internal_format_has_stencil(format), width,
                        height, samples))
        return false;
    *picture = internal_format_picture(format);
    picture->image = images.image;
    picture->stencil = images.stencil;
    return true;
}
