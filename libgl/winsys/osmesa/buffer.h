/*
 * The application's memory as a drawable. Drawing goes to an image of the driver's own, which is loaded from
 * that memory when it is first needed. It is stored there only when the application asks for a flush, since
 * at any other time the memory may have been freed.
 */
#pragma once

#include "api/base/gl.h"
#include "winsys/drawable.h"

struct osmesa_memory {
    void *pixels;
    GLenum type;
    struct format_info layout;
    int row_length; /* 0 for the width */
    bool y_up;
};

/* False if OSMesa has no such pair. */
bool osmesa_find_layout(GLenum format, GLenum type, struct format_info *layout);

/* NULL when memory runs out. `memory` outlives the drawable, and may change while nothing is being drawn. */
struct drawable *osmesa_buffer_create(const struct surface_format *format,
                                      const struct osmesa_memory *memory);
/*
 * After a change to other memory, or to another size. While the size stays, so do depth, stencil and drawing
 * that has not been stored yet.
 */
void osmesa_buffer_reset(struct drawable *drawable, int width, int height);

/*
 * A copy with rows from the bottom up, in 2 or 4 bytes a value, or NULL. From now on each flush brings it up
 * to date. It stays in its place until the buffer grows.
 */
void *osmesa_buffer_read_depth(struct drawable *drawable, int *value_size);
