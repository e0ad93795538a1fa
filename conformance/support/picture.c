/* Reading back what a test drew. */
#include "support/harness.h"

#include <stdlib.h>

#include <png.h>

static uint8_t *read_bytes(int x, int y, int width, int height)
{
    uint8_t *bytes = calloc((size_t)width * height, 4);
    if (!bytes)
        abort();
    glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    return bytes;
}

uint32_t *read_pixels(int x, int y, int width, int height)
{
    uint32_t *pixels = (uint32_t *)read_bytes(x, y, width, height);
    for (size_t i = 0; i < (size_t)width * height; i++)
        pixels[i] = __builtin_bswap32(pixels[i]);
    return pixels;
}

uint32_t read_pixel(int x, int y)
{
    uint32_t pixel = 0;
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return __builtin_bswap32(pixel);
}

float read_depth(int x, int y)
{
    float depth = -1;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

unsigned read_stencil(int x, int y)
{
    GLuint stencil = ~0u;
    glReadPixels(x, y, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, &stencil);
    return stencil;
}

int count_pixels(int x, int y, int width, int height, uint32_t color)
{
    uint32_t *pixels = read_pixels(x, y, width, height);
    int count = 0;
    for (int i = 0; i < width * height; i++)
        count += pixels[i] == color;
    free(pixels);
    return count;
}

static bool colors_near(uint32_t a, uint32_t b, int tolerance)
{
    for (int shift = 0; shift < 32; shift += 8) {
        if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > tolerance)
            return false;
    }
    return true;
}

void check_rect(int x, int y, int width, int height, uint32_t color, int tolerance, const char *file,
                int line)
{
    uint32_t *pixels = read_pixels(x, y, width, height);
    int i = 0;
    while (i < width * height && colors_near(pixels[i], color, tolerance))
        i++;
    bool differs = i < width * height;
    if (differs)
        print_error("pixel (%d, %d) is 0x%08x, not 0x%08x\n", x + i % width, y + i / width, pixels[i], color);
    free(pixels);
    if (differs)
        _fail(file, line);
}

void save_png(const char *path, int width, int height)
{
    uint8_t *bytes = read_bytes(0, 0, width, height);
    for (size_t i = 0; i < (size_t)width * height; i++)
        bytes[4 * i + 3] = 0xff;
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGBA};
    bool written = png_image_write_to_file(&image, path, false, bytes, -4 * width, NULL);
    free(bytes);
    assert_true(written);
}
