/* Work on the rows of images that never waits for drawing: it is done now if it can be, and else queued. */
#pragma once

#include "api/formats/picture.h"

/* The task's items are the rows of an image of this size. Its count and its grain are set here. */
void run_on_rows(struct device *device, int width, int height, struct task task);

/* As image_copy() and image_resolve(), for images of one size. */
void image_copy_in_turn(struct device *device, const struct image *from, const struct image *to);
void image_resolve_in_turn(struct device *device, const struct image *from, const struct image *to,
                           bool srgb);

static inline struct resource *image_resource(const struct image *image)
{
    return image->storage ? &image->storage->resource : NULL;
}
