/* What a texture image, a renderbuffer or a window's buffer holds. */
#pragma once

#include "core/resource.h"

/* A view, like the images in it. Either image may be absent. */
struct picture {
    struct image image; /* colour or depth */
    struct image stencil;
    enum format_base base;
    bool srgb;
};

/* The part of an image from (x, y), which lies inside it. An absent image stays absent. */
static inline struct image image_window(const struct image *image, int x, int y, int width, int height)
{
    struct image window = *image;
    if (window.pixels)
        window.pixels = image_pixel(image, x, y, 0);
    window.width = width;
    window.height = height;
    return window;
}

static inline struct picture picture_window(const struct picture *picture, int x, int y, int width,
                                            int height)
{
    return (struct picture){image_window(&picture->image, x, y, width, height),
                            image_window(&picture->stencil, x, y, width, height), picture->base,
                            picture->srgb};
}
