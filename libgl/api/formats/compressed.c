#include "api/formats/compressed.h"

#include "format/compressed/codec.h"

size_t compressed_size(const struct internal_format *format, int width, int height, int layers)
{
    size_t size = format_units(format->storage, width) * format_units(format->storage, height) *
                  format_table[format->storage].bytes;
    return __builtin_mul_overflow(size, (size_t)layers, &size) ? SIZE_MAX : size;
}

bool compressed_has_encoder(const struct internal_format *format)
{
    return format_has_encoder(format->storage);
}

void compressed_decode(const struct internal_format *format, const uint8_t *blocks, size_t stride,
                       const struct image *to)
{
    blocks_decode((struct transcoding){format->storage, (uint8_t *)blocks, to->pixels, (ptrdiff_t)stride,
                                       to->row_stride, to->width, to->height});
}

void compressed_encode(const struct internal_format *format, const struct image *texels, uint8_t *blocks,
                       size_t stride)
{
    if (!compressed_has_encoder(format))
        return;
    blocks_encode((struct transcoding){format->storage, blocks, texels->pixels, (ptrdiff_t)stride,
                                       texels->row_stride, texels->width, texels->height});
    compressed_decode(format, blocks, stride, texels);
}
