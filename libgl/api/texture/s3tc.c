/* Decoding S3TC blocks, and walking over an image's blocks. */
#include "api/texture/s3tc_block.h"
#include "format/conversion.h"

static enum s3tc_kind kind_of(GLenum format)
{
    bool srgb = format >= GL_COMPRESSED_SRGB_S3TC_DXT1_EXT;
    return format - (srgb ? GL_COMPRESSED_SRGB_S3TC_DXT1_EXT : GL_COMPRESSED_RGB_S3TC_DXT1_EXT);
}

static size_t block_bytes(enum s3tc_kind kind)
{
    return kind >= DXT3 ? 16 : 8;
}

size_t s3tc_size(GLenum format, int width, int height, int layers)
{
    size_t size =
        divide_up(width, S3TC_BLOCK_SIZE) * divide_up(height, S3TC_BLOCK_SIZE) * block_bytes(kind_of(format));
    return __builtin_mul_overflow(size, (size_t)layers, &size) ? SIZE_MAX : size;
}

static struct s3tc_texel expand_565(unsigned end)
{
    unsigned blue = end & 31, green = end >> 5 & 63, red = end >> 11;
    return (struct s3tc_texel){{blue << 3 | blue >> 2, green << 2 | green >> 4, red << 3 | red >> 2},
                               UINT8_MAX};
}

void s3tc_color_palette(enum s3tc_kind kind, const uint16_t ends[2], struct s3tc_texel palette[4])
{
    bool four_colors = kind >= DXT3 || ends[0] > ends[1];
    palette[0] = palette[2] = expand_565(ends[0]);
    palette[1] = palette[3] = expand_565(ends[1]);
    for (unsigned c = 0; c < 3; c++) {
        unsigned first = palette[0].color[c], second = palette[1].color[c];
        palette[2].color[c] = four_colors ? (2 * first + second) / 3 : (first + second) / 2;
        palette[3].color[c] = four_colors ? (first + 2 * second) / 3 : 0;
    }
    if (!four_colors && kind == DXT1_CUTOUT)
        palette[3].alpha = 0;
}

void s3tc_alpha_palette(uint8_t first, uint8_t second, uint8_t palette[8])
{
    palette[0] = first;
    palette[1] = second;
    palette[6] = 0;
    palette[7] = UINT8_MAX;
    unsigned steps = first > second ? 7 : 5;
    for (unsigned i = 1; i < steps; i++)
        palette[1 + i] = ((steps - i) * first + i * second) / steps;
}

static void decode_block(enum s3tc_kind kind, const uint8_t *block,
                         struct s3tc_texel texels[S3TC_BLOCK_TEXELS])
{
    struct s3tc_colors colors;
    struct s3tc_texel palette[4];
    memcpy(&colors, block + block_bytes(kind) - sizeof(colors), sizeof(colors));
    s3tc_color_palette(kind, colors.ends, palette);
    for (unsigned i = 0; i < S3TC_BLOCK_TEXELS; i++)
        texels[i] = palette[colors.indices >> 2 * i & 3];

    uint64_t bits;
    memcpy(&bits, block, sizeof(bits));
    if (kind == DXT3) {
        for (unsigned i = 0; i < S3TC_BLOCK_TEXELS; i++)
            texels[i].alpha = (bits >> 4 * i & 15) * 17;
    } else if (kind == DXT5) {
        uint8_t alphas[8];
        s3tc_alpha_palette(block[0], block[1], alphas);
        for (unsigned i = 0; i < S3TC_BLOCK_TEXELS; i++)
            texels[i].alpha = alphas[bits >> (16 + 3 * i) & 7];
    }
}

/* A block that reaches past the image repeats the last row and column. */
static void load_texels(const struct image *image, int x, int y, struct s3tc_texel texels[S3TC_BLOCK_TEXELS])
{
    for (int i = 0; i < S3TC_BLOCK_TEXELS; i++) {
        int column = MIN(x + i % S3TC_BLOCK_SIZE, image->width - 1),
            row = MIN(y + i / S3TC_BLOCK_SIZE, image->height - 1);
        memcpy(&texels[i], image_pixel(image, column, row, 0), sizeof(texels[i]));
    }
}

static void store_texels(const struct image *image, int x, int y,
                         const struct s3tc_texel texels[S3TC_BLOCK_TEXELS])
{
    int columns = MIN(image->width - x, S3TC_BLOCK_SIZE), rows = MIN(image->height - y, S3TC_BLOCK_SIZE);
    for (int row = 0; row < rows; row++) {
        uint8_t *to = image_pixel(image, x, y + row, 0);
        if (LIKELY(columns == S3TC_BLOCK_SIZE))
            memcpy(to, &texels[row * S3TC_BLOCK_SIZE], S3TC_BLOCK_SIZE * sizeof(texels[0]));
        else
            memcpy(to, &texels[row * S3TC_BLOCK_SIZE], columns * sizeof(texels[0]));
    }
}

struct transcoding {
    enum s3tc_kind kind;
    const struct image *image;
    const uint8_t *blocks;
    uint8_t *encoded; /* the same blocks, if they are to be made first */
    size_t stride;
};

static void transcode_rows(void *data, size_t first, size_t end)
{
    const struct transcoding *work = data;
    for (size_t row = first; row < end; row++) {
        size_t offset = row * work->stride;
        int y = (int)row * S3TC_BLOCK_SIZE;
        for (int x = 0; x < work->image->width; x += S3TC_BLOCK_SIZE, offset += block_bytes(work->kind)) {
            struct s3tc_texel texels[S3TC_BLOCK_TEXELS];
            if (work->encoded) {
                load_texels(work->image, x, y, texels);
                s3tc_encode_block(work->kind, texels, work->encoded + offset);
            }
            decode_block(work->kind, work->blocks + offset, texels);
            store_texels(work->image, x, y, texels);
        }
    }
}

static void transcode(struct transcoding work)
{
    for_each_row(work.image->width * S3TC_BLOCK_SIZE, (int)divide_up(work.image->height, S3TC_BLOCK_SIZE),
                 transcode_rows, &work);
}

void s3tc_decode(GLenum format, const uint8_t *blocks, size_t stride, const struct image *to)
{
    transcode((struct transcoding){kind_of(format), to, blocks, NULL, stride});
}

void s3tc_encode(GLenum format, const struct image *texels, uint8_t *blocks, size_t stride)
{
    transcode((struct transcoding){kind_of(format), texels, blocks, blocks, stride});
}
