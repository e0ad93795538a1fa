/* The walk over an image's blocks. */
#include "format/compressed/codec.h"

#include "base/assert.h"
#include "format/conversion.h"

enum {
    MAX_DECODED_WORDS = MAX_COMPRESSED_BLOCK_SIZE * MAX_COMPRESSED_BLOCK_SIZE,
    MAX_DECODED_BYTES = MAX_DECODED_WORDS * sizeof(uint32_t)
};

#define FORMAT(...)
#define DEPTH(...)
#define BLOCKS(name, width, height, bytes, type, bits, decoded, codec) extern const struct block_codec codec;
#include "format/formats.def"
#undef BLOCKS

static const struct block_codec *const codecs[FORMAT_COUNT] = {
#define BLOCKS(name, width, height, bytes, type, bits, decoded, codec) [FORMAT_##name] = &(codec),
#include "format/formats.def"
};

/* A block as texels. */
struct decoded_layout {
    int width, height;
    size_t texel_bytes;
};

static struct decoded_layout decoded_layout(enum format format)
{
    const struct decoded_layout layout = {format_table[format].block[0], format_table[format].block[1],
                                          format_table[format_decoded(format)].bytes};
    ASSERT(layout.texel_bytes * layout.width * layout.height <= MAX_DECODED_BYTES);
    return layout;
}

static void decode_rows(void *data, size_t first, size_t end)
{
    enum { USUAL_LENGTH = COMPRESSED_BLOCK_SIZE * sizeof(uint32_t) };
    const struct transcoding image = *(const struct transcoding *)data;
    const struct decoded_layout unit = decoded_layout(image.format);
    uint32_t texels[MAX_DECODED_WORDS];

    for (int row = (int)first; row < (int)end; row++) {
        const uint8_t *block = image.blocks + row * image.block_stride;
        const int bottom = row * unit.height, height = MIN(image.height - bottom, unit.height);
        for (int x = 0; x < image.width; x += unit.width, block += format_table[image.format].bytes) {
            const size_t length = MIN(image.width - x, unit.width) * unit.texel_bytes;
            codecs[image.format]->decode(image.format, block, texels);
            for (int y = 0; y < height; y++) {
                uint8_t *to = image.texels + (bottom + y) * image.texel_stride + x * unit.texel_bytes;
                const uint8_t *from = (const uint8_t *)texels + unit.texel_bytes * unit.width * y;
                /* The usual length is a constant, so that its copy is one move. */
                if (LIKELY(length == USUAL_LENGTH))
                    memcpy(to, from, USUAL_LENGTH);
                else
                    memcpy(to, from, length);
            }
        }
    }
}

/* A block that reaches past the image repeats the last row and column. Only blocks of 4x4 are encoded. */
static void encode_rows(void *data, size_t first, size_t end)
{
    enum { BLOCK = COMPRESSED_BLOCK_SIZE };
    const struct transcoding image = *(const struct transcoding *)data;
    const size_t bytes = decoded_layout(image.format).texel_bytes;
    uint32_t texels[MAX_DECODED_WORDS];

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

static void for_each_block_row(struct transcoding *image, void (*run)(void *data, size_t first, size_t end))
{
    for_each_row(image->width * decoded_layout(image->format).height,
                 (int)format_units(image->format, 1, image->height), run, image);
}

void blocks_decode(struct transcoding image)
{
    for_each_block_row(&image, decode_rows);
}

bool format_has_encoder(enum format format)
{
    return codecs[format]->encode;
}

void blocks_encode(struct transcoding image)
{
    for_each_block_row(&image, encode_rows);
}
