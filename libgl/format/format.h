/* Pixel formats. Sampling, the colour write and conversion all follow from a format's row in formats.def. */
#pragma once

#include "base/util.h"

enum format {
    FORMAT_NONE,
#define FORMAT(name, ...) FORMAT_##name,
#define DEPTH FORMAT
#define BLOCKS FORMAT
#include "format/formats.def"
#undef BLOCKS
#undef DEPTH
#undef FORMAT
    FORMAT_COUNT,
};

enum channel_type {
    CHANNEL_UNORM,
    CHANNEL_SNORM,
    CHANNEL_UINT,
    CHANNEL_SINT,
    CHANNEL_FLOAT, /* of 32 or 16 bits, or without a sign of 11 or 10 */
    CHANNEL_SHARED_EXPONENT,
};

struct format_channel {
    uint8_t shift; /* in bits from the start of the pixel; a channel never straddles a 32-bit word */
    uint8_t bits;  /* 0 if absent */
};

/* The largest code of a channel that is not absent. */
static inline uint32_t channel_max(struct format_channel channel)
{
    return UINT32_MAX >> (32 - channel.bits);
}

/* The bits that a channel, which is not absent, takes in its word. */
static inline uint32_t channel_mask(struct format_channel channel)
{
    return channel_max(channel) << channel.shift % 32;
}

/* A row of the table, or the layout of a client's pixels. */
struct format_info {
    const char *name;
    uint8_t bytes;                     /* of a pixel, or of a compressed block */
    uint8_t type;                      /* enum channel_type */
    struct format_channel channels[4]; /* red, green, blue, alpha; depth and stencil use the first */
    uint8_t decoded;                   /* the enum format that compressed blocks decode to; else 0 */
    uint8_t block[2];                  /* the width and height of those blocks; else 0 */
    uint32_t depth_scale;              /* the word that stands for depth 1.0; else 0 */
};

extern const struct format_info format_table[FORMAT_COUNT];

/* Which of an image's channels mean something. Luminance and intensity are kept in red. */
enum format_base {
    BASE_RGBA,
    BASE_RGB,
    BASE_RG,
    BASE_RED,
    BASE_ALPHA,
    BASE_LUMINANCE,
    BASE_LUMINANCE_ALPHA,
    BASE_INTENSITY,
    BASE_COUNT,
};

enum swizzle { SWIZZLE_R, SWIZZLE_G, SWIZZLE_B, SWIZZLE_A, SWIZZLE_ZERO, SWIZZLE_ONE };

/* How stored channels become RGBA when sampled or blended with. Other stored channels hold anything. */
extern const uint8_t format_base_swizzle[BASE_COUNT][4];
/* The same when an image is read back: luminance and intensity appear in red alone. */
extern const uint8_t format_readback_swizzle[BASE_COUNT][4];

/* A bit for each stored channel that means something. */
static inline unsigned format_base_channels(enum format_base base)
{
    unsigned channels = 0;
    for (unsigned c = 0; c < 4; c++)
        channels |= BIT(format_base_swizzle[base][c]);
    return channels & 0xf;
}

static inline bool format_is_depth(enum format format)
{
    return format_table[format].depth_scale;
}

static inline bool format_is_compressed(enum format format)
{
    return format_table[format].decoded;
}

/* The format itself, unless it is compressed. */
static inline enum format format_decoded(enum format format)
{
    return format_is_compressed(format) ? format_table[format].decoded : format;
}

static inline bool channel_is_integer(enum channel_type type)
{
    return type == CHANNEL_UINT || type == CHANNEL_SINT;
}

static inline bool format_is_integer(enum format format)
{
    return channel_is_integer(format_table[format].type);
}

/* How many 32-bit words hold a pixel or a block. */
static inline unsigned format_words(enum format format)
{
    return divide_up(format_table[format].bytes, sizeof(uint32_t));
}

/* Every compressed format but ASTC has blocks of this size. */
enum { COMPRESSED_BLOCK_SIZE = 4, COMPRESSED_BLOCK_TEXELS = COMPRESSED_BLOCK_SIZE * COMPRESSED_BLOCK_SIZE };
enum { MAX_COMPRESSED_BLOCK_SIZE = 12 };

static inline bool format_is_astc(enum format format)
{
    return format >= FORMAT_ASTC_4x4 && format <= FORMAT_ASTC_12x12;
}

/* A unit is what takes `bytes`: a pixel, or a block. This is its size in pixels along x, y or z. */
static inline unsigned format_unit_size(enum format format, unsigned axis)
{
    return axis < 2 && format_is_compressed(format) ? format_table[format].block[axis] : 1;
}

/* How many units cover some pixels along an axis. */
static inline size_t format_units(enum format format, unsigned axis, size_t pixels)
{
    return format_is_compressed(format) ? divide_up(pixels, format_unit_size(format, axis)) : pixels;
}

/* The bits of one word of a pixel that belong to any of `channels`, which has a bit for each channel. */
uint32_t format_channel_bits(enum format format, unsigned channels, unsigned word);

/* The size of a unit without padding. Formats that agree in it can view each other's memory. */
unsigned format_unit_bits(enum format format);

/* True if each channel is a normalised byte of its own. */
bool format_has_byte_channels(const struct format_info *format);
/* True if each channel is normalised, has no sign and would fit a byte. */
bool format_fits_bytes(enum format format);
