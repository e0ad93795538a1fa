#include "picture.h"

#include <png.h>
#include <stdlib.h>

#include "files.h"

struct picture picture_make(unsigned width, unsigned height)
{
    return (struct picture){width, height, allocate((size_t)width * height, 3)};
}

uint8_t *picture_encode_png(const struct picture *picture, size_t *size)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION,
        .width = picture->width,
        .height = picture->height,
        .format = PNG_FORMAT_RGB,
    };
    png_alloc_size_t capacity = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *bytes = allocate(capacity, 1);
    if (!png_image_write_to_memory(&image, bytes, &capacity, false, picture->pixels, 0, NULL))
        fail("cannot make a PNG of %u by %u pixels: %s", picture->width, picture->height, image.message);
    *size = capacity;
    return bytes;
}

void picture_save_png(const struct picture *picture, const char *path)
{
    size_t size;
    uint8_t *bytes = picture_encode_png(picture, &size);
    FILE *file = create_file(path);
    fwrite(bytes, 1, size, file);
    finish_file(file, path);
    free(bytes);
}
