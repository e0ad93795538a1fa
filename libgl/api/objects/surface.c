#include "api/objects/surface.h"

#include "api/formats/image_tasks.h"
#include "api/formats/picture.h"
#include "base/fpmode.h"
#include "core/device.h"

void surface_destroy_buffers(struct surface *surface)
{
    image_drop(&surface->multisampled[SURFACE_FRONT]);
    image_drop(&surface->multisampled[SURFACE_BACK]);
    image_drop(&surface->depth);
    image_drop(&surface->stencil);
    image_drop(&surface->accum);
    surface->front_has_samples = false;
}

void surface_resize(struct surface *surface, int width, int height)
{
    if (surface->width == width && surface->height == height)
        return;
    surface_destroy_buffers(surface);
    surface->width = width;
    surface->height = height;
    atomic_fetch_add(&surface->stamp, 1);
}

void surface_note_new_image(struct surface *surface)
{
    unsigned before = atomic_fetch_add(&surface->stamp, 1);
    if (surface->updated_at == before)
        surface->updated_at = before + 1;
}

void surface_refresh(struct surface *surface)
{
    if (surface->updated_at == atomic_load(&surface->stamp))
        return;
    if (surface->hooks->update)
        surface->hooks->update(surface);
    surface->updated_at = atomic_load(&surface->stamp);
}

static const struct image *provide(const struct surface *surface, struct image *image, enum format format,
                                   unsigned samples)
{
    bool exists =
        image->storage || image_create_lasting(image, format, surface->width, surface->height, samples);
    return exists ? image : NULL;
}

const struct image *surface_depth(struct surface *surface)
{
    return provide(surface, &surface->depth, surface->format.depth, surface->format.samples);
}

const struct image *surface_stencil(struct surface *surface)
{
    return provide(surface, &surface->stencil, FORMAT_STENCIL8, surface->format.samples);
}

const struct image *surface_accum(struct surface *surface)
{
    return provide(surface, &surface->accum, FORMAT_RGBA32F, 1);
}

const struct image *surface_color(struct surface *surface, struct device *device, enum surface_buffer buffer,
                                  bool drawing)
{
    struct image *samples = &surface->multisampled[buffer];
    bool front_resolved = buffer == SURFACE_FRONT && !surface->front_has_samples;

    if (surface->format.samples <= 1 || (front_resolved && !drawing))
        return surface->hooks->color(surface, buffer);
    if (samples->storage && !front_resolved)
        return samples;

    const struct image *color = surface->hooks->color(surface, buffer);
    if (!color || !provide(surface, samples, color->format, surface->format.samples))
        return NULL;
    if (front_resolved) {
        device_sync(device, &color->storage->resource, ACCESS_READ);
        device_sync(device, &samples->storage->resource, ACCESS_WRITE);
        image_copy(color, samples);
        surface->front_has_samples = true;
    }
    return samples;
}

struct resolve {
    struct image samples, color;
    bool srgb;
};

static void run_resolve(void *data, size_t first UNUSED, size_t end UNUSED)
{
    const struct resolve *resolve = data;
    image_resolve(&resolve->samples, &resolve->color, resolve->srgb);
}

static void resolve_samples(const struct resolve *resolve, struct device *device)
{
    const struct task task = {
        .run = run_resolve,
        .count = 1,
        .data = resolve,
        .data_size = sizeof(*resolve),
        .reads = {&resolve->samples.storage->resource},
        .writes = {&resolve->color.storage->resource},
    };
    if (device)
        device_queue_task(device, &task);
    else
        task_run_at_once(&task);
}

const struct image *surface_resolve(struct surface *surface, struct device *device,
                                    enum surface_buffer buffer)
{
    fp_mode mode = fp_mode_enter();
    const struct image *samples = &surface->multisampled[buffer];
    bool has_samples = samples->storage && (buffer == SURFACE_BACK || surface->front_has_samples);
    if (has_samples && surface->hooks->discard)
        surface->hooks->discard(surface, buffer);
    const struct image *color = surface->hooks->color(surface, buffer);
    if (has_samples && color)
        resolve_samples(&(struct resolve){*samples, *color, surface->format.encoding == SURFACE_SRGB},
                        device);

    /* The back buffer is resolved to replace the front, whose samples then no longer tell what it holds. */
    if (buffer == SURFACE_BACK && surface->front_has_samples) {
        surface->front_has_samples = false;
        atomic_fetch_add(&surface->stamp, 1);
    }
    fp_mode_leave(mode);
    return color;
}

const struct image *surface_complete(struct surface *surface, enum surface_buffer buffer)
{
    const struct image *color = surface_resolve(surface, NULL, buffer);
    if (color)
        resource_wait(&color->storage->resource, ACCESS_READ);
    return color;
}
