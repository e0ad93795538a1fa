#include "winsys/osmesa/buffer.h"

#include <GL/osmesa.h>
#include <stdlib.h>

#include "api/commands/pixel/client_image.h"
#include "api/lifecycle.h"
#include "base/fpmode.h"
#include "format/conversion.h"
#include "winsys/config.h"
#include "winsys/screenshot.h"

struct osmesa_buffer {
    struct drawable drawable;
    const struct osmesa_memory *memory;
    struct image image;
    bool loaded;
    bool unsaved; /* the image has drawing that the memory lacks */
    void *depth_copy;
    size_t depth_capacity;
};

bool osmesa_find_layout(GLenum format, GLenum type, struct format_info *layout)
{
    bool by_channel = type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_FLOAT;
    if (format == OSMESA_RGB_565 ? type != GL_UNSIGNED_SHORT_5_6_5 : !by_channel)
        return false;

    GLenum gl_format = format == OSMESA_BGRA                            ? GL_BGRA
                       : format == OSMESA_BGR                           ? GL_BGR
                       : format == OSMESA_RGBA || format == OSMESA_ARGB ? GL_RGBA
                                                                        : GL_RGB;
    struct client_image client;
    if (!client_image_describe(&client, gl_format, type))
        return false;
    *layout = client.layout;
    for (unsigned i = 0; i < 4 && format == OSMESA_ARGB; i++)
        layout->channels[i] = client.layout.channels[(i + 1) % 4];
    return true;
}

struct transfer {
    const struct osmesa_buffer *buffer;
    struct conversion conversion;
    bool storing;
};

static void transfer_rows(void *data, size_t first, size_t end)
{
    const struct transfer *transfer = data;
    const struct osmesa_memory *memory = transfer->buffer->memory;
    const struct image *image = &transfer->buffer->image;
    int row_length = memory->row_length ? memory->row_length : image->width;

    for (size_t y = first; y < end; y++) {
        size_t row = memory->y_up ? y : image->height - 1 - y;
        uint8_t *theirs = (uint8_t *)memory->pixels + row * row_length * memory->layout.bytes;
        uint8_t *ours = image_pixel(image, 0, (int)y, 0);
        conversion_run(&transfer->conversion, transfer->storing ? ours : theirs,
                       transfer->storing ? theirs : ours, MIN(image->width, row_length));
    }
}

static void transfer_pixels(const struct osmesa_buffer *buffer, bool storing)
{
    const struct format_info *ours = &format_table[buffer->image.format], *theirs = &buffer->memory->layout;
    struct transfer transfer = {
        .buffer = buffer,
        .conversion.from = storing ? ours : theirs,
        .conversion.swizzle = format_base_swizzle[BASE_RGBA],
        .conversion.to = storing ? theirs : ours,
        .storing = storing,
    };
    fp_mode mode = fp_mode_enter();
    conversion_prepare(&transfer.conversion);
    for_each_row(buffer->image.width, buffer->image.height, transfer_rows, &transfer);
    fp_mode_leave(mode);
}

static enum format image_format(GLenum type)
{
    return type == GL_FLOAT ? FORMAT_RGBA32F : type == GL_UNSIGNED_SHORT ? FORMAT_RGBA16 : FORMAT_BGRA8;
}

static struct osmesa_buffer *from_surface(struct surface *surface)
{
    return CONTAINER_OF(surface, struct osmesa_buffer, drawable.surface);
}

static const struct image *color(struct surface *surface, enum surface_buffer which UNUSED)
{
    struct osmesa_buffer *buffer = from_surface(surface);
    if (!buffer->image.storage &&
        !image_create(&buffer->image, image_format(buffer->memory->type), surface->width, surface->height, 1))
        return NULL;
    if (!buffer->loaded && buffer->memory->pixels)
        transfer_pixels(buffer, false);
    buffer->loaded = true;
    return &buffer->image;
}

static void discard(struct surface *surface, enum surface_buffer which UNUSED)
{
    from_surface(surface)->loaded = true;
}

static void show_front(struct surface *surface)
{
    from_surface(surface)->unsaved = true;
}

static void flushed(struct surface *surface, bool finished UNUSED)
{
    struct osmesa_buffer *buffer = from_surface(surface);
    if (buffer->depth_copy) {
        int value_size;
        context_finish(context_current());
        osmesa_buffer_read_depth(&buffer->drawable, &value_size);
    }
    if (buffer->unsaved && buffer->image.storage && buffer->memory->pixels) {
        transfer_pixels(buffer, true);
        screenshot_offer(&buffer->image);
    }
    buffer->unsaved = false;
}

static void destroy(struct drawable *drawable)
{
    struct osmesa_buffer *buffer = from_surface(&drawable->surface);
    image_drop(&buffer->image);
    free(buffer->depth_copy);
    free(buffer);
}

static const struct drawable_class osmesa_class = {
    .hooks = {.color = color, .discard = discard, .show_front = show_front, .flushed = flushed},
    .destroy = destroy,
};

struct drawable *osmesa_buffer_create(const struct surface_format *format, const struct osmesa_memory *memory)
{
    struct osmesa_buffer *buffer = calloc(1, sizeof(*buffer));
    if (!buffer)
        return NULL;
    drawable_init(&buffer->drawable, &osmesa_class, format, 0, 0);
    buffer->memory = memory;
    return &buffer->drawable;
}

void osmesa_buffer_reset(struct drawable *drawable, int width, int height)
{
    struct osmesa_buffer *buffer = from_surface(&drawable->surface);
    const struct image *image = &buffer->image;
    if (image->width != width || image->height != height ||
        image->format != image_format(buffer->memory->type))
        image_drop(&buffer->image);
    buffer->unsaved &= image->storage != NULL;
    buffer->loaded = buffer->unsaved;
    surface_resize(&drawable->surface, width, height);
    drawable->surface.stamp++;
}

void *osmesa_buffer_read_depth(struct drawable *drawable, int *value_size)
{
    struct osmesa_buffer *buffer = from_surface(&drawable->surface);
    int bits = config_depth_bits(&drawable->surface.format);
    const struct image *depth = bits && drawable->surface.width ? surface_depth(&drawable->surface) : NULL;
    if (!depth)
        return NULL;
    resource_wait(&depth->storage->resource, ACCESS_READ);
    *value_size = bits == 16 ? 2 : 4;
    size_t size = (size_t)depth->width * depth->height * *value_size;
    void *copy = size > buffer->depth_capacity ? realloc(buffer->depth_copy, size) : buffer->depth_copy;
    if (!copy)
        return NULL;
    buffer->depth_copy = copy;
    buffer->depth_capacity = MAX(buffer->depth_capacity, size);

    /* As in Mesa, a value has as many bits as the buffer, so the farthest has them all set. */
    uint32_t farthest = format_table[depth->format].depth_scale;
    for (int y = 0, i = 0; y < depth->height; y++) {
        const uint32_t *words = (const uint32_t *)image_pixel(depth, 0, y, 0);
        for (int x = 0; x < depth->width; x++, i++) {
            uint32_t value = bits == 32 ? ((uint64_t)words[x] * UINT32_MAX + farthest / 2) / farthest
                                        : words[x] >> (32 - bits);
            if (bits == 16)
                ((uint16_t *)copy)[i] = value;
            else
                ((uint32_t *)copy)[i] = value;
        }
    }
    return copy;
}
