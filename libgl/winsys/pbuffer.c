/* Drawables that are never shown. */
#include <stdlib.h>

#include "winsys/drawable.h"
#include "winsys/screenshot.h"

struct pbuffer {
    struct drawable drawable;
    bool one_image;
    struct image images[2];
};

static const struct image *pbuffer_color(struct surface *surface, enum surface_buffer buffer)
{
    static const enum format formats[SURFACE_PRECISION_COUNT] = {[SURFACE_8_BITS] = FORMAT_BGRA8,
                                                                 [SURFACE_10_BITS] = FORMAT_RGB10_A2,
                                                                 [SURFACE_HALF_FLOAT] = FORMAT_RGBA16F};
    struct pbuffer *pbuffer = CONTAINER_OF(surface, struct pbuffer, drawable.surface);
    struct image *image = &pbuffer->images[pbuffer->one_image ? SURFACE_FRONT : buffer];
    pthread_mutex_lock(&pbuffer->drawable.mutex);
    bool exists = image->storage || image_create_lasting(image, formats[surface->format.precision],
                                                         surface->width, surface->height, 1);
    pthread_mutex_unlock(&pbuffer->drawable.mutex);
    return exists ? image : NULL;
}

static void pbuffer_show_front(struct surface *surface)
{
    screenshot_offer(pbuffer_color(surface, SURFACE_FRONT));
}

static void pbuffer_swap(struct drawable *drawable, struct context *ctx)
{
    const struct image *front = pbuffer_color(&drawable->surface, SURFACE_FRONT);
    const struct image *back = pbuffer_color(&drawable->surface, SURFACE_BACK);
    if (front && back && front != back)
        drawable_copy(ctx, back, front);
}

static void pbuffer_destroy(struct drawable *drawable)
{
    struct pbuffer *pbuffer = CONTAINER_OF(drawable, struct pbuffer, drawable);
    image_drop(&pbuffer->images[SURFACE_FRONT]);
    image_drop(&pbuffer->images[SURFACE_BACK]);
    free(pbuffer);
}

static const struct drawable_class pbuffer_class = {
    .hooks = {.color = pbuffer_color},
    .swap = pbuffer_swap,
    .destroy = pbuffer_destroy,
};

/* A flush has to wait for the drawing if there is a front buffer to show, so others do without the hook. */
static const struct drawable_class watched_pbuffer_class = {
    .hooks = {.color = pbuffer_color, .show_front = pbuffer_show_front},
    .swap = pbuffer_swap,
    .destroy = pbuffer_destroy,
};

struct drawable *pbuffer_create(const struct surface_format *format, int width, int height, bool one_image)
{
    struct pbuffer *pbuffer = calloc(1, sizeof(*pbuffer));
    if (!pbuffer)
        return NULL;
    bool watched = !format->double_buffered && screenshots_wanted();
    drawable_init(&pbuffer->drawable, watched ? &watched_pbuffer_class : &pbuffer_class, format, width,
                  height);
    pbuffer->one_image = one_image;
    return &pbuffer->drawable;
}
