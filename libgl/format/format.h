/* The one table of pixel formats. */
#pragma once

#include "base/util.h"

/* Channels are named from the lowest address or bit up. */
enum format {
    FORMAT_NONE,
    FORMAT_BGRA8, /* windows, and every colour format of up to 8 bits a channel */
    FORMAT_RGBA8,
    FORMAT_RGBA16,
    FORMAT_RGBA16F,
    FORMAT_RGBA32F,
    /* Each depth format is a 32-bit word. The smaller ones keep its low bits zero. */
    FORMAT_DEPTH16,
    FORMAT_DEPTH24,
    FORMAT_DEPTH32,
    FORMAT_DEPTH32F, /* the bits of a float in [0, 1], which sort as unsigned words do */
    FORMAT_STENCIL8,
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

/* The bits that a channel, which is not absent, takes in its word. */
static inline uint32_t channel_mask(struct format_channel channel)
{
    return UINT32_MAX >> (32 - channel.bits) << channel.shift % 32;
}

struct format_info {
    const char *name;
    uint8_t bytes;                     /* 1, 2, 4, 8 or 16 in a format that is drawn to */
    uint8_t type;                      /* enum channel_type */
    struct format_channel channels[4]; /* red, green, blue, alpha; depth and stencil use the first */
    uint32_t depth_scale;              /* the word that stands for depth 1.0 */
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
    return format >= FORMAT_DEPTH16 && format <= FORMAT_DEPTH32F;
}

/* True if each channel is a normalised byte of its own. */
bool format_has_byte_channels(const struct format_info *format);

/* A float format also stands in for formats that hold fewer values, or other ones. */
enum range_kind {
    RANGE_FULL,
    RANGE_SIGNED_UNIT,
    RANGE_NOT_NEGATIVE,
    RANGE_UINT, /* each word of FORMAT_RGBA32F holds an integer instead */
    RANGE_SINT,
};

struct color_range {
    uint8_t kind; /* enum range_kind */
    uint8_t bits; /* that an integer is clamped to; see range_bits() */
};

static inline bool range_is_integer(struct color_range range)
{
    return range.kind >= RANGE_UINT;
}

/* The only integers whose channels differ in size. */
enum { RGB10_A2_BITS = 10 };

static inline unsigned range_bits(struct color_range range, unsigned channel)
{
    return range.bits == RGB10_A2_BITS && channel == SWIZZLE_A ? 2 : range.bits;
}

/* For RANGE_SIGNED_UNIT and RANGE_NOT_NEGATIVE. */
static inline float range_low(enum range_kind kind)
{
    return kind == RANGE_SIGNED_UNIT ? -1 : 0;
}

static inline float range_high(enum range_kind kind)
{
    return kind == RANGE_SIGNED_UNIT ? 1 : 65504;
}

extern const struct format_info format_words[2];

/* How the pixels of a format are to be read under a range. */
static inline const struct format_info *format_layout(enum format format, struct color_range range)
{
    return range_is_integer(range) ? &format_words[range.kind == RANGE_SINT] : &format_table[format];
}
