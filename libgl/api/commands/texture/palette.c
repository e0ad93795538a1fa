/* OES_compressed_paletted_texture. Each level is looked up in the palette and stored as a plain image. */
#include "api/commands/texture/palette.h"

#include <stdlib.h>

#include "api/commands/texture/image.h"

struct paletted_image {
    const struct paletted_format *format;
    uint8_t *palette; /* the indices follow it */
    int width, height;
};

static int level_size(int size, int level)
{
    return size ? MAX(size >> level, 1) : 0;
}

/* Rows are not padded, but each level starts on a byte. */
static size_t level_offset(const struct paletted_image *image, int level)
{
    size_t offset = (size_t)image->format->bytes << image->format->index_bits;
    for (int i = 0; i < level; i++)
        offset += divide_up((size_t)level_size(image->width, i) * level_size(image->height, i) *
                                image->format->index_bits,
                            8);
    return offset;
}

static void look_up_level(const struct paletted_image *image, int level, size_t count, uint8_t *texels)
{
    const uint8_t *indices = image->palette + level_offset(image, level);
    const size_t bytes = image->format->bytes;
    for (size_t i = 0; i < count; i++) {
        unsigned index =
            image->format->index_bits == 8 ? indices[i] : indices[i / 2] >> (i % 2 ? 0 : 4) & 0xf;
        memcpy(texels + i * bytes, image->palette + index * bytes, bytes);
    }
}

/* The pixel store does not apply to a compressed image, so this cannot go through glTexImage. */
static bool define_level(struct context *ctx, struct texture *texture, const struct paletted_image *image,
                         int level)
{
    struct image_slot slot;
    if (!slot_find(ctx, texture, 2, GL_TEXTURE_2D, TARGET_IMAGE, level, &slot))
        return false;

    int width = level_size(image->width, level), height = level_size(image->height, level);
    size_t count = image->palette ? (size_t)width * height : 0;
    uint8_t *texels = count ? malloc(count * image->format->bytes) : NULL;
    REQUIRE_MEMORY_OR(false, texels || !count);
    if (texels)
        look_up_level(image, level, count, texels);

    struct client_image client;
    client_image_describe(&client, image->format->format, image->format->type);
    client_image_wrap(&client, texels, width, height);
    bool defined = slot_define_like(ctx, &slot, &client);
    free(texels);
    return defined;
}

void paletted_tex_image(struct context *ctx, struct texture *texture, GLenum target, GLint level,
                        const struct paletted_format *format, GLsizei width, GLsizei height, GLint border,
                        GLsizei size, const void *data)
{
    struct paletted_image image = {format, NULL, width, height};
    REQUIRE_ENUM(target == GL_TEXTURE_2D, target);
    REQUIRE(MIN(width, height) >= 0 && MAX(width, height) <= MAX_IMAGE_SIZE && border == 0, GL_INVALID_VALUE,
            "there is no image of %d by %d texels with a border of %d", width, height, border);

    /* The level is 0 or negative, and tells how many more levels follow the first. */
    int most_levels = 32 - __builtin_clz(width | height | 1);
    REQUIRE(level <= 0 && level > -most_levels, GL_INVALID_VALUE, "level %d is not from %d to 0", level,
            1 - most_levels);
    int levels = 1 - level;
    REQUIRE(size >= 0 && (size_t)size == level_offset(&image, levels), GL_INVALID_VALUE,
            "imageSize %d is not %zu", size, level_offset(&image, levels));
    bool succeeded = client_bytes_open(ctx, PIXEL_UNPACK, data, size, &image.palette);
    for (int i = 0; succeeded && i < levels; i++)
        succeeded = define_level(ctx, texture, &image, i);
}
