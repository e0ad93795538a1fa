/* What a texture image, a renderbuffer or a window's buffer holds. */
#pragma once

#include "core/device.h"

/* A view, like the images in it. Either image may be absent. */
struct picture {
    struct image image; /* colour or depth */
    struct image stencil;
    enum format_base base;
    bool srgb;
};

static inline const struct format_info *picture_layout(const struct picture *picture)
{
    return &format_table[picture->image.format];
}

static inline bool picture_is_integer(const struct picture *picture)
{
    return format_is_integer(picture->image.format);
}

static inline bool picture_is_floating_point(const struct picture *picture)
{
    return picture_layout(picture)->type == CHANNEL_FLOAT;
}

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

/* The part of a rectangle of any position and size that lies in [0, limit_x) by [0, limit_y). */
static inline struct rect rect_within(int x, int y, int width, int height, int limit_x, int limit_y)
{
    return (struct rect){CLAMP(x, 0, limit_x), CLAMP(y, 0, limit_y), CLAMP((int64_t)x + width, 0, limit_x),
                         CLAMP((int64_t)y + height, 0, limit_y)};
}

/*
 * Makes `image` unless `format` is FORMAT_NONE, and `stencil` if asked. False when memory runs out, and then
 * there is nothing to release.
 */
bool picture_create(struct picture *picture, enum format format, bool stencil, int width, int height,
                    unsigned samples);
void picture_release(struct picture *picture);
/* device_sync() for both images. */
void picture_sync(struct device *device, const struct picture *picture, enum access access);

/* Fills `to` from an image with pixels of the same size, and with as many samples, or with one. */
void image_copy(const struct image *from, const struct image *to);
/* The same for both images of a picture. */
void picture_copy(const struct picture *from, const struct picture *to);
/* Averages the samples of a colour image into one of the same format, as linear values if `srgb`. */
void image_resolve(const struct image *from, const struct image *to, bool srgb);

/* True if the two may share pixels. A copy between such goes through a duplicate, to be repeatable. */
bool pictures_overlap(const struct picture *a, const struct picture *b);
/* Copies every sample into images of their own. False when memory runs out. */
bool picture_duplicate(const struct picture *picture, struct picture *copy);
