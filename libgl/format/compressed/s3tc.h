/* One block of EXT_texture_compression_s3tc: 8 bytes of alpha in DXT3 and DXT5, then 8 bytes of colour. */
#pragma once

#include "format/compressed/codec.h"

static inline bool s3tc_has_alpha_block(enum format format)
{
    return format_table[format].bytes > sizeof(uint64_t);
}

/* As FORMAT_BGRA8 stores it. */
struct s3tc_texel {
    uint8_t color[3], alpha;
};

struct s3tc_colors {
    uint16_t ends[2]; /* 5, 6 and 5 bits */
    uint32_t indices; /* 2 bits for each texel */
};

/* In DXT1, ends that do not descend give three colours and black, which may be transparent. */
void s3tc_color_palette(enum format format, const uint16_t ends[2], struct s3tc_texel palette[4]);

/* The texels are struct s3tc_texel, row by row. */
void s3tc_encode_block(enum format format, const void *texels, uint8_t *block);
