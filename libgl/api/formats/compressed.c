/* The compressed formats' codecs, and the walk over an image's blocks. */
#include "api/formats/compressed.h"

#include "api/formats/etc.h"
#include "api/formats/s3tc.h"
#include "format/conversion.h"

enum { BLOCK = COMPRESSED_BLOCK_SIZE, MAX_TEXEL_BYTES = 8 };

struct codec {
    GLenum name, srgb_name;
    uint8_t block_bytes;
    uint8_t kind; /* for the functions */
    void (*decode)(unsigned kind, const uint8_t *block, void *texels);
    void (*encode)(unsigned kind, const void *texels, uint8_t *block); /* or NULL */
};

/* clang-format off */
#define S3TC(name, srgb_name, bytes, kind) \
    {GL_COMPRESSED_##name##_EXT, GL_COMPRESSED_##srgb_name##_EXT, bytes, kind, s3tc_decode_block, s3tc_encode_block}
#define ETC2(name, srgb_name, bytes, kind) \
    {GL_COMPRESSED_##name, GL_COMPRESSED_##srgb_name, bytes, kind, etc2_decode_block, NULL}
#define EAC(name, bytes, kind) {GL_COMPRESSED_##name, GL_NONE, bytes, kind, eac_decode_block, NULL}

static const struct codec codecs[] = {
    S3TC(RGB_S3TC_DXT1,                 SRGB_S3TC_DXT1,                  8, DXT1_OPAQUE),
    S3TC(RGBA_S3TC_DXT1,                SRGB_ALPHA_S3TC_DXT1,            8, DXT1_CUTOUT),
    S3TC(RGBA_S3TC_DXT3,                SRGB_ALPHA_S3TC_DXT3,           16, DXT3),
    S3TC(RGBA_S3TC_DXT5,                SRGB_ALPHA_S3TC_DXT5,           16, DXT5),
    ETC2(RGB8_ETC2,                     SRGB8_ETC2,                      8, ETC2_OPAQUE),
    ETC2(RGB8_PUNCHTHROUGH_ALPHA1_ETC2, SRGB8_PUNCHTHROUGH_ALPHA1_ETC2,  8, ETC2_PUNCHTHROUGH),
    ETC2(RGBA8_ETC2_EAC,                SRGB8_ALPHA8_ETC2_EAC,          16, ETC2_WITH_ALPHA),
    EAC(R11_EAC,          8, 0),
    EAC(SIGNED_R11_EAC,   8, EAC_SIGNED),
    EAC(RG11_EAC,        16, EAC_WITH_GREEN),
    EAC(SIGNED_RG11_EAC, 16, EAC_WITH_GREEN | EAC_SIGNED),
};
/* clang-format on */

static const struct codec *codec_of(const struct internal_format *format)
{
    const struct codec *codec = codecs;
    while (codec->name != format->name && codec->srgb_name != format->name)
        codec++;
    return codec;
}

size_t compressed_size(const struct internal_format *format, int width, int height, int layers)
{
    size_t size = divide_up(width, BLOCK) * divide_up(height, BLOCK) * codec_of(format)->block_bytes;
    return __builtin_mul_overflow(size, (size_t)layers, &size) ? SIZE_MAX : size;
}

bool compressed_has_encoder(const struct internal_format *format)
{
    return codec_of(format)->encode;
}

/* A block that reaches past the image repeats the last row and column. Encoders take texels of one word. */
static void load_texels(const struct image *image, int x, int y, uint32_t *texels)
{
    for (int i = 0; i < COMPRESSED_BLOCK_TEXELS; i++) {
        int column = MIN(x + i % BLOCK, image->width - 1), row = MIN(y + i / BLOCK, image->height - 1);
        memcpy(&texels[i], image_pixel(image, column, row, 0), sizeof(texels[i]));
    }
}

static void store_texels(const struct image *image, int x, int y, const uint8_t *texels)
{
    const size_t bytes = format_table[image->format].bytes, length = MIN(image->width - x, BLOCK) * bytes;

    for (int row = y; row < MIN(y + BLOCK, image->height); row++, texels += BLOCK * bytes) {
        uint8_t *to = image_pixel(image, x, row, 0);
        if (LIKELY(length == BLOCK * sizeof(uint32_t)))
            memcpy(to, texels, BLOCK * sizeof(uint32_t));
        else
            memcpy(to, texels, length);
    }
}

struct transcoding {
    const struct codec *codec;
    const struct image *image;
    const uint8_t *blocks;
    uint8_t *encoded; /* the same blocks, if they are to be made first */
    size_t stride;
};

static void transcode_rows(void *data, size_t first, size_t end)
{
    const struct transcoding *job = data;
    const struct codec *codec = job->codec;
    uint32_t texels[COMPRESSED_BLOCK_TEXELS * MAX_TEXEL_BYTES / sizeof(uint32_t)];

    for (size_t row = first; row < end; row++) {
        size_t offset = row * job->stride;
        const int y = (int)row * BLOCK;
        for (int x = 0; x < job->image->width; x += BLOCK, offset += codec->block_bytes) {
            if (job->encoded) {
                load_texels(job->image, x, y, texels);
                codec->encode(codec->kind, texels, job->encoded + offset);
            }
            codec->decode(codec->kind, job->blocks + offset, texels);
            store_texels(job->image, x, y, (const uint8_t *)texels);
        }
    }
}

static void transcode(struct transcoding job)
{
    for_each_row(job.image->width * BLOCK, (int)divide_up(job.image->height, BLOCK), transcode_rows, &job);
}

void compressed_decode(const struct internal_format *format, const uint8_t *blocks, size_t stride,
                       const struct image *to)
{
    transcode((struct transcoding){codec_of(format), to, blocks, NULL, stride});
}

void compressed_encode(const struct internal_format *format, const struct image *texels, uint8_t *blocks,
                       size_t stride)
{
    if (compressed_has_encoder(format))
        transcode((struct transcoding){codec_of(format), texels, blocks, blocks, stride});
}
