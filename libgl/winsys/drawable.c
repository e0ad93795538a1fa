#include "winsys/drawable.h"

#include "api/formats/picture.h"
#include "api/lifecycle.h"
#include "winsys/screenshot.h"

void drawable_init(struct drawable *drawable, const struct drawable_class *class,
                   const struct surface_format *format, int width, int height)
{
    *drawable = (struct drawable){
        .surface = {.hooks = &class->hooks, .format = *format},
        .class = class,
        .references = 1,
    };
    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&drawable->mutex, &recursive);
    pthread_mutexattr_destroy(&recursive);
    surface_resize(&drawable->surface, width, height);
}

struct drawable *drawable_retain(struct drawable *drawable)
{
    if (drawable)
        drawable->references++;
    return drawable;
}

void drawable_release(struct drawable *drawable)
{
    if (!drawable || --drawable->references > 0)
        return;
    surface_destroy_buffers(&drawable->surface);
    drawable->class->destroy(drawable);
}

struct drawable_size drawable_current_size(struct drawable *drawable)
{
    if (drawable->class->measure)
        return drawable->class->measure(drawable);
    return (struct drawable_size){drawable->surface.width, drawable->surface.height};
}

const struct image *drawable_complete(struct drawable *drawable, enum surface_buffer buffer)
{
    if (context_current())
        context_flush(context_current());
    return surface_complete(&drawable->surface, buffer);
}

void drawable_swap(struct drawable *drawable, struct context *ctx)
{
    if (context_current())
        context_flush(context_current());
    const struct image *back = drawable->surface.format.double_buffered
                                   ? surface_resolve(&drawable->surface, context_device(ctx), SURFACE_BACK)
                                   : NULL;
    if (!back)
        return;
    drawable->class->swap(drawable, ctx);
    if (ctx)
        context_flush(ctx);
    screenshot_offer(back);
}

struct drawable_copy {
    struct image from, to;
};

static void run_copy(void *data, size_t first UNUSED, size_t end UNUSED)
{
    const struct drawable_copy *pair = data;
    image_copy(&pair->from, &pair->to);
}

void drawable_copy(struct context *ctx, const struct image *from, const struct image *to)
{
    const struct drawable_copy pair = {*from, *to};
    const struct task task = {
        .run = run_copy,
        .count = 1,
        .data = &pair,
        .data_size = sizeof(pair),
        .reads = {&from->storage->resource},
        .writes = {&to->storage->resource},
    };
    if (ctx)
        context_queue_task(ctx, &task);
    else
        task_run_at_once(&task);
}

void drawable_wait_until_shown(struct drawable *drawable)
{
    if (drawable && drawable->class->wait_until_shown)
        drawable->class->wait_until_shown(drawable);
}

void drawable_finish(struct drawable *drawable)
{
    if (drawable->class->hooks.flushed)
        drawable->class->hooks.flushed(&drawable->surface, true);
}
