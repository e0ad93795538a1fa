/* The one table of GL's internal formats, for textures and renderbuffers. */
#pragma once

#include "api/base/gl.h"
#include "api/formats/picture.h"

enum internal_format_flag {
    /* Where it may be named. */
    INTERNAL_GL_TEXTURE = BIT(0),
    INTERNAL_ES2_TEXTURE = BIT(1),
    INTERNAL_ES3_TEXTURE = BIT(2),
    INTERNAL_GL_RENDERBUFFER = BIT(3),
    INTERNAL_ES2_RENDERBUFFER = BIT(4),
    INTERNAL_ES3_RENDERBUFFER = BIT(5),
    INTERNAL_BY_TYPE = BIT(6), /* in ES, an unsized format with a wide type means it */

    INTERNAL_SIZED = BIT(7), /* glTexStorage takes it */
    INTERNAL_SRGB = BIT(8),
    INTERNAL_ETC = BIT(9),                 /* ARB_ES3_compatibility brings it to the desktop */
    INTERNAL_NORM16 = BIT(10),             /* EXT_texture_norm16 brings it to ES */
    INTERNAL_GENERIC_COMPRESSED = BIT(11), /* asks for any compression, and gets none */
};

struct internal_format {
    GLenum name;
    GLenum base_name; /* GL_RGBA, GL_LUMINANCE, GL_DEPTH_STENCIL and so on */
    uint8_t storage;  /* enum format of the colour or depth image; FORMAT_NONE for stencil alone */
    uint8_t base;     /* enum format_base; BASE_RED without colour */
    uint16_t flags;   /* enum internal_format_flag */
};

/* Steps through the table. NULL starts and ends that. */
const struct internal_format *internal_format_next(const struct internal_format *previous);
/* The first row for `name` that has any of `flags`, or else NULL. */
const struct internal_format *internal_format_find(GLenum name, unsigned flags);

/* NULL unless the offer has such a format. */
const struct internal_format *internal_format_for_texture(GLenum name, const struct offer *offer);
const struct internal_format *internal_format_for_renderbuffer(GLenum name, const struct offer *offer);
const struct internal_format *internal_format_for_image(GLenum name, const struct offer *offer);
/* Whether an image unit can view a texture of this format, with any of its own that has the same size. */
bool internal_format_suits_images(const struct internal_format *format);

/* `channel` is GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_LUMINANCE, GL_INTENSITY, GL_DEPTH or GL_STENCIL. */
unsigned internal_format_bits(const struct internal_format *format, GLenum channel);
/* GL_FLOAT, GL_UNSIGNED_NORMALIZED and so on. */
GLenum internal_format_component_type(const struct internal_format *format);
/* The same, or GL_NONE if it lacks the channel. */
GLenum internal_format_type(const struct internal_format *format, GLenum channel);
bool internal_format_color_renderable(const struct internal_format *format, const struct offer *offer);
/* For a renderable format. It can have each power of two from 2 up to this. */
int internal_format_max_samples(const struct internal_format *format, const struct offer *offer);
/* OpenGL 4.6, table 8.22: GL_VIEW_CLASS_32_BITS and so on, or GL_NONE. */
GLenum internal_format_view_class(const struct internal_format *format);

static inline bool internal_format_is_srgb(const struct internal_format *format)
{
    return format->flags & INTERNAL_SRGB;
}

static inline bool internal_format_is_compressed(const struct internal_format *format)
{
    return format_is_compressed(format->storage);
}

static inline bool internal_format_is_integer(const struct internal_format *format)
{
    return format_is_integer(format->storage);
}

static inline bool internal_format_has_depth(const struct internal_format *format)
{
    return format_is_depth(format->storage);
}

static inline bool internal_format_has_stencil(const struct internal_format *format)
{
    return format->base_name == GL_DEPTH_STENCIL || format->base_name == GL_STENCIL_INDEX;
}

static inline bool internal_format_has_color(const struct internal_format *format)
{
    return !internal_format_has_depth(format) && !internal_format_has_stencil(format);
}

/* The bytes of tightly packed texels or blocks, or SIZE_MAX if that is too small to tell. */
size_t internal_format_image_bytes(const struct internal_format *format, int width, int height, int layers);

/* A picture of this format that has no images yet. */
static inline struct picture internal_format_picture(const struct internal_format *format)
{
    return (struct picture){.base = format->base, .srgb = internal_format_is_srgb(format)};
}

/* The same with images of its own. False when memory runs out, and then there is nothing to release. */
bool internal_format_create_picture(const struct internal_format *format, int width, int height,
                                    unsigned samples, struct picture *picture);
