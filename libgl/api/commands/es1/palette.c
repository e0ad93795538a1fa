/* OES_compressed_paletted_texture. Each level is looked up in the palette and stored as a plain image. */
#include <stdlib.h>

#include "api/commands/es1/es1.h"
#include "api/commands/texture/image.h"

const GLenum paletted_formats[PALETTED_FORMATS] = {
    GL_PALETTE4_RGB8_OES,    GL_PALETTE4_RGBA8_OES,   GL_PALETTE4_R5_G6_B5_OES, GL_PALETTE4_RGBA4_OES,
    GL_PALETTE4_RGB5_A1_OES, GL_PALETTE8_RGB8_OES,    GL_PALETTE8_RGBA8_OES,    GL_PALETTE8_R5_G6_B5_OES,
    GL_PALETTE8_RGBA4_OES,   GL_PALETTE8_RGB5_A1_OES,
};

/* In the order of the formats, which come first with 4-bit and then with 8-bit indices. */
static const struct palette_entry {
    GLenum format, type;
    unsigned bytes;
} entries[] = {
    {GL_RGB, GL_UNSIGNED_BYTE, 3},           {GL_RGBA, GL_UNSIGNED_BYTE, 4},
    {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2},    {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 2},
    {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 2},
};

struct paletted_image {
    const struct palette_entry *entry;
    unsigned index_bits;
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
    size_t offset = (size_t)image->entry->bytes << image->index_bits;
    for (int i = 0; i < level; i++)
        offset += divide_up(
            (size_t)level_size(image->width, i) * level_size(image->height, i) * image->index_bits, 8);
    return offset;
}

static void look_up_level(const struct paletted_image *image, int level, size_t count, uint8_t *texels)
{
    const uint8_t *indices = image->palette + level_offset(image, level);
    const size_t bytes = image->entry->bytes;
    for (size_t i = 0; i < count; i++) {
        unsigned index = image->index_bits == 8 ? indices[i] : indices[i / 2] >> (i % 2 ? 0 : 4) & 0xf;
        memcpy(texels + i * bytes, image->palette + index * bytes, bytes);
    }
}

/* The pixel store does not apply to a compressed image, so this cannot go through glTexImage. */
static bool define_level(struct context *ctx, const struct paletted_image *image, int level)
{
    struct image_slot slot;
    if (!slot_find(ctx, 2, GL_TEXTURE_2D, TARGET_IMAGE, level, &slot))
        return false;

    int width = level_size(image->width, level), height = level_size(image->height, level);
    size_t count = image->palette ? (size_t)width * height : 0;
    uint8_t *texels = count ? malloc(count * image->entry->bytes) : NULL;
    REQUIRE_MEMORY_OR(false, texels || !count);
    if (texels)
        look_up_level(image, level, count, texels);

    struct client_image client;
    client_image_describe(&client, image->entry->format, image->entry->type);
    client_image_wrap(&client, texels, width, height);
    bool defined = slot_define_like(ctx, &slot, &client);
    free(texels);
    return defined;
}

void paletted_tex_image(struct context *ctx, GLenum target, GLint level, GLenum format, GLsizei width,
                        GLsizei height, GLint border, GLsizei size, const void *data)
{
    unsigned number = format - GL_PALETTE4_RGB8_OES;
    struct paletted_image image = {&entries[number % ARRAY_SIZE(entries)],
                                   number < ARRAY_SIZE(entries) ? 4 : 8, NULL, width, height};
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
        succeeded = define_level(ctx, &image, i);
}
