/* Decoding S3TC blocks. */
#include "format/compressed/s3tc.h"

#include "format/compressed/ramp.h"

static struct s3tc_texel expand_565(unsigned end)
{
    unsigned blue = end & 31, green = end >> 5 & 63, red = end >> 11;
    return (struct s3tc_texel){{blue << 3 | blue >> 2, green << 2 | green >> 4, red << 3 | red >> 2},
                               UINT8_MAX};
}

void s3tc_color_palette(enum format format, const uint16_t ends[2], struct s3tc_texel palette[4])
{
    bool four_colors = s3tc_has_alpha_block(format) || ends[0] > ends[1];
    palette[0] = palette[2] = expand_565(ends[0]);
    palette[1] = palette[3] = expand_565(ends[1]);
    for (unsigned c = 0; c < 3; c++) {
        unsigned first = palette[0].color[c], second = palette[1].color[c];
        palette[2].color[c] = four_colors ? (2 * first + second) / 3 : (first + second) / 2;
        palette[3].color[c] = four_colors ? (first + 2 * second) / 3 : 0;
    }
    if (!four_colors && format == FORMAT_DXT1_CUTOUT)
        palette[3].alpha = 0;
}

static void decode_block(enum format format, const uint8_t *block, void *decoded)
{
    struct s3tc_texel *texels = decoded;
    struct s3tc_colors colors;
    struct s3tc_texel palette[4];
    memcpy(&colors, block + (s3tc_has_alpha_block(format) ? sizeof(uint64_t) : 0), sizeof(colors));
    s3tc_color_palette(format, colors.ends, palette);
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++)
        texels[i] = palette[colors.indices >> 2 * i & 3];

    uint64_t bits;
    memcpy(&bits, block, sizeof(bits));
    if (format == FORMAT_DXT3) {
        for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++)
            texels[i].alpha = (bits >> 4 * i & 15) * 17;
    } else if (format == FORMAT_DXT5) {
        ramp_decode(block, (uint8_t *)decoded + offsetof(struct s3tc_texel, alpha), sizeof(*texels));
    }
}

const struct block_codec s3tc_codec = {decode_block, s3tc_encode_block};
