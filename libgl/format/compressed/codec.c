/* The walk over an image's blocks. */
#include "format/compressed/codec.h"

#include "base/assert.h"
#include "format/conversion.h"

enum { BLOCK = COMPRESSED_BLOCK_SIZE, MAX_TEXEL_BYTES = sizeof(uint32_t) };

#define FORMAT(...)
#define DEPTH(...)
#define BLOCKS(name, bytes, type, bits, decoded, codec) extern const struct block_codec codec;
#include "format/formats.def"
#undef BLOCKS

static const struct block_codec *const codecs[FORMAT_COUNT] = {
#define BLOCKS(name, bytes, type, bits, decoded, codec) [FORMAT_##name] = &(codec),
#include "format/formats.def"
};

static size_t texel_bytes(enum format format)
{
    const size_t bytes = format_table[format_decoded(format)].bytes;
    ASSERT(bytes <= MAX_TEXEL_BYTES);
    return bytes;
}

static void decode_rows(void *data, size_t first, size_t end)
{
    const struct transcoding image = *(const struct transcoding *)data;
    const size_t bytes = texel_bytes(image.format);
    uint32_t texels[COMPRESSED_BLOCK_TEXELS];

    for (int row = (int)first; row < (int)end; row++) {
        const uint8_t *block = image.blocks + row * image.block_stride;
        const int height = MIN(image.height - row * BLOCK, BLOCK);
        for (int x = 0; x < image.width; x += BLOCK, block += format_table[image.format].bytes) {
            const size_t length = MIN(image.width - x, BLOCK) * bytes;
            codecs[image.format]->decode(image.format, block, texels);
            for (int y = 0; y < height; y++) {
                uint8_t *to = image.texels + (row * BLOCK + y) * image.texel_stride + x * bytes;
                const uint8_t *from = (const uint8_t *)texels + bytes * BLOCK * y;
                /* The usual length is a constant, so that its copy is one move. */
                if (LIKELY(length == BLOCK * sizeof(uint32_t)))
                    memcpy(to, from, BLOCK * sizeof(uint32_t));
                else
                    memcpy(to, from, length);
            }
        }
    }
}

/* A block that reaches past the image repeats the last row and column. */
static void encode_rows(void *data, size_t first, size_t end)
{
    const struct transcoding image = *(const struct transcoding *)data;
    const size_t bytes = texel_bytes(image.format);
    uint32_t texels[COMPRESSED_BLOCK_TEXELS];

    for (int row = (int)first; row < (int)end; row++) {
        uint8_t *block = image.blocks + row * image.block_stride;
        for (int left = 0; left < image.width; left += BLOCK, block += format_table[image.format].bytes) {
            for (int i = 0; i < COMPRESSED_BLOCK_TEXELS; i++) {
                const int x = MIN(left + i % BLOCK, image.width - 1),
                          y = MIN(row * BLOCK + i / BLOCK, image.height - 1);
                memcpy((uint8_t *)texels + i * bytes, image.texels + y * image.texel_stride + x * bytes,
                       bytes);
            }
            codecs[image.format]->encode(image.format, texels, block);
        }
    }
}

void blocks_decode(struct transcoding image)
{
    for_each_row(image.width * BLOCK, (int)divide_up(image.height, BLOCK), decode_rows, &image);
}

bool format_has_encoder(enum format format)
{
    return codecs[format]->encode;
}

void blocks_encode(struct transcoding image)
{
    for_each_row(image.width * BLOCK, (int)divide_up(image.height, BLOCK), encode_rows, &image);
}
